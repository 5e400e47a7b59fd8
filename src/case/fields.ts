// Building blocks of the schema. Each carries its description, which serves as the remedy in error messages, as the
// JSON Schema's documentation and as the text of the reference page.
import { distance } from "fastest-levenshtein";
import { z } from "zod";
import { MOST_PROBLEMS } from "./errors.js";
import { LIMITS } from "./limits.js";
import { type Dimension, readQuantity, UNITS } from "./units.js";

/** " Did you mean …?" if one of the choices is close to the word, else a list of them all. */
export function suggest(word: string, choices: readonly string[]): string {
  const plain = (text: string): string => text.slice(0, 80).toLowerCase().replace(/[-_ ]/g, "");
  const gap = (choice: string): number => {
    const [typed, known] = [plain(word), plain(choice)];
    const contained = typed.length > 3 && known.length > 2 && (known.includes(typed) || typed.includes(known));
    return Math.min(distance(typed, known), contained ? 2 : Number.POSITIVE_INFINITY);
  };
  const best = [...choices].sort((a, b) => gap(a) - gap(b))[0];
  const close = best !== undefined && gap(best) <= Math.max(1, Math.ceil(Math.min(word.length, 12) / 3));
  return close ? `Did you mean "${best}"?` : `Use one of: ${choices.join(", ")}.`;
}

function remedyFor(description: string): (issue: { input?: unknown }) => string {
  const wanted = `${description[0].toLowerCase()}${description.slice(1)}`;
  return ({ input }) =>
    input === undefined || input === null ? `This is missing. Give ${wanted}` : `Expected ${wanted}`;
}

interface Range {
  min: number;
  max: number;
  whole?: boolean;
  /** More help for a value out of range. */
  hint?: (value: number) => string | undefined;
}

export function quantity(dimension: Dimension, range: Range, description: string): z.ZodType<number, number | string> {
  const unit = Object.keys(UNITS[dimension])[0];
  const show = (value: number): string =>
    Math.abs(value) >= 1e7 && !range.whole ? value.toExponential() : String(value);
  const allowed =
    `${range.whole ? "a whole number" : "a value"} from ${show(range.min)} to ${show(range.max)} ${unit}`.trim();
  const number = z.number().meta({ minimum: range.min, maximum: range.max });
  return z
    .union([number, z.string()], { error: remedyFor(description) })
    .meta({ description: unit ? `${description} Unit: ${unit}.` : description })
    .transform((input, context) => {
      const value = typeof input === "number" ? input : readQuantity(input.slice(0, 100), dimension);
      const fail = (message: string): never => {
        context.issues.push({ code: "custom", input, message });
        return z.NEVER;
      };
      if (typeof value !== "number") return fail(value.problem);
      if (value >= range.min && value <= range.max && (!range.whole || Number.isInteger(value))) return value + 0;
      return fail(`Out of range. ${range.hint?.(value) ?? `Use ${allowed}.`}`);
    });
}

/** One of some words, in any letter case. */
export function choice<const T extends readonly [string, ...string[]]>(
  choices: T,
  description: string,
): z.ZodType<T[number], T[number]> {
  const error = ({ input }: { input?: unknown }): string =>
    typeof input === "string" ? `Not a choice here. ${suggest(input, choices)}` : `Give one of: ${choices.join(", ")}.`;
  const spelt = (input: T[number]): unknown =>
    choices.find(
      (known) => typeof input === "string" && known.toLowerCase() === input.normalize("NFKC").trim().toLowerCase(),
    ) ?? input;
  return z.preprocess(spelt, z.enum(choices, { error })).meta({ description });
}

export function text(description: string): z.ZodType<string, string | number> {
  return z
    .union(
      [z.string().min(1, remedyFor(description)({})).max(500, "Too long. Use at most 500 characters."), z.number()],
      {
        error: remedyFor(description),
      },
    )
    .meta({ description })
    .transform(String);
}

/** Text that may be empty or blank, which gives "". */
export function title(description: string): z.ZodType<string, string | number> {
  return z
    .union([z.string().max(500, "Too long. Use at most 500 characters."), z.number()], {
      error: remedyFor(description),
    })
    .meta({ description })
    .transform((input) => (String(input).trim() === "" ? "" : String(input)));
}

export function flag(description: string): z.ZodBoolean {
  return z.boolean({ error: "Write true or false." }).meta({ description });
}

export function list<T extends z.ZodType>(
  item: T,
  description: string,
  most: number = LIMITS.listLength,
): z.ZodArray<T> {
  return z
    .array(item, { error: remedyFor(description) })
    .max(most, `Too many entries. The limit is ${most}.`)
    .meta({ description });
}

export function pair<T extends z.ZodType>(item: T, description: string): z.ZodTuple<[T, T], null> {
  return z.tuple([item, item], { error: remedyFor(description) }).meta({ description });
}

export function triple<T extends z.ZodType>(item: T, description: string): z.ZodTuple<[T, T, T], null> {
  return z.tuple([item, item, item], { error: remedyFor(description) }).meta({ description });
}

export function table<T extends z.ZodType>(item: T, description: string): z.ZodRecord<z.ZodString, T> {
  return z.record(z.string(), item, { error: remedyFor(description) }).meta({ description });
}

function unknownKey(key: string, known: string[]): string {
  if (/^\d/.test(key)) return "Unknown key. Inside { }, a comma ends a value: write decimals with a point.";
  if (key.includes(":")) return "Unknown key. Put a space after the colon.";
  return `Unknown key. ${suggest(key, known)}`;
}

/** A mapping with fixed keys. The message for unknown keys has a line for each. */
export function group<T extends z.core.$ZodLooseShape>(shape: T, description: string): z.ZodObject<T, z.core.$strict> {
  const known = Object.keys(shape);
  const error = (issue: z.core.$ZodRawIssue): string =>
    issue.code === "unrecognized_keys"
      ? issue.keys
          .slice(0, MOST_PROBLEMS)
          .map((key) => unknownKey(key, known))
          .join("\n")
      : `${remedyFor(description)(issue)} Its keys are ${known.join(", ")}.`;
  return (z.strictObject(shape, { error }) as z.ZodObject<T, z.core.$strict>).meta({ description });
}
