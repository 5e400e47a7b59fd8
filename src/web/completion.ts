// What may be typed at a place in a case, from the schema. The text is unfinished there, so no parser can be asked.
import { caseJsonSchema } from "../case/schema.js";

interface Schema {
  description?: string;
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  items?: Schema | Schema[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  allOf?: Schema[];
  enum?: unknown[];
  type?: string;
}

export interface Suggestion {
  label: string;
  /** What is typed for it. */
  apply: string;
  info?: string;
}

let root: Schema | undefined;

/** The forms that a value may take. A list stands for its entries, so paths need no numbers. */
function formsOf(schema: Schema): Schema[] {
  const { anyOf = [], oneOf = [], allOf = [], items = [] } = schema;
  return [schema, ...[anyOf, oneOf, allOf, items].flat().flatMap(formsOf)];
}

function formsAt(path: string[]): Schema[] {
  root ??= caseJsonSchema();
  return path.reduce(
    (forms, key) =>
      forms.flatMap(({ properties = {}, additionalProperties: other }) =>
        Object.hasOwn(properties, key) ? formsOf(properties[key]) : typeof other === "object" ? formsOf(other) : [],
      ),
    formsOf(root),
  );
}

/** The keys that are open at the end of some text, and whether a value of the last comes next. */
function placeAfter(text: string): { path: string[]; wantsValue: boolean } {
  const blocks: { key: string; indent: number }[] = [];
  /** For each open bracket, the key within it whose value is being written. */
  const flows: (string | undefined)[] = [];
  const lines = text.split("\n");
  let wantsValue = false;
  for (const [number, line] of lines.entries()) {
    const indent = /^[\s-]*/.exec(line)?.[0].length ?? 0;
    const code = line.replace(/(^|\s)#.*/, "");
    if (flows.length === 0 && (code.trim() !== "" || number === lines.length - 1)) {
      while ((blocks.at(-1)?.indent ?? -1) >= indent) blocks.pop();
      wantsValue = false;
    }
    for (const [token, key] of code.matchAll(/"?([^\s"{}[\],:]+)"?:(?=\s|$)|"[^"]*"|[{}[\],]/g)) {
      if (key !== undefined && flows.length === 0) blocks.push({ key, indent });
      else if (key !== undefined || token === ",") flows.splice(-1, 1, ...(flows.length > 0 ? [key] : []));
      else if (token === "{" || token === "[") flows.push(undefined);
      else if (token === "}" || token === "]") flows.pop();
      wantsValue = key !== undefined || token === "[" || (token === "," && wantsValue && /\[[^{]*$/.test(code));
    }
  }
  return { path: [...blocks.map(({ key }) => key), ...flows.filter((key) => key !== undefined)], wantsValue };
}

/** `before` is the text up to the word that is being typed. */
export function suggestionsAfter(before: string): Suggestion[] {
  if (/(^|\s)#[^\n]*$/.test(before)) return [];
  const { path, wantsValue } = placeAfter(before);
  const found = formsAt(path).flatMap(({ properties = {}, enum: choices = [], type }): Suggestion[] =>
    wantsValue
      ? [...choices, ...(type === "boolean" ? [true, false] : [])].map(String).map((label) => ({ label, apply: label }))
      : Object.entries(properties).map(([label, { description }]) => ({
          label,
          apply: `${label}: `,
          info: description,
        })),
  );
  const isOwn = ({ label }: Suggestion): boolean => path.length === 0 && /^(derived|remarks|\$schema)$/.test(label);
  return [...new Map(found.filter((one) => !isOwn(one)).map((one) => [one.label, one])).values()];
}
