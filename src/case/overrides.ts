// `--set solver.method=dsmc`: changes to a case from outside its file.
import { parseDocument, plainCopy } from "./document.js";
import { amendingProblems, type FieldPath, InputError } from "./errors.js";

export interface Override {
  text: string;
  path: string[];
  /** Undefined removes the key. */
  value: unknown;
}

export function parseOverride(text: string): Override {
  const file = `--set ${text}`;
  const split = text.indexOf("=");
  const path = text
    .slice(0, Math.max(split, 0))
    .replace(/\[(\d+)\]/g, ".$1")
    .trim()
    .split(".");
  if (path.some((step) => step === "" || step === "__proto__")) {
    throw new InputError({ file, message: "Write KEY=VALUE, such as solver.method=dsmc." });
  }
  const value = amendingProblems(
    () => plainCopy(parseDocument(text.slice(split + 1)).data),
    (problem) => ({ ...problem, file, line: undefined }),
  );
  return { text, path, value: value === null || (value === "auto" && path.at(-1) !== "name") ? undefined : value };
}

export function applyOverride(data: unknown, { text, path, value }: Override): void {
  let holder = data;
  for (const [depth, step] of path.entries()) {
    const last = depth === path.length - 1;
    const fail = (message: string): never => {
      throw new InputError({ file: `--set ${text}`, path: path.slice(0, depth), message });
    };
    if (typeof holder !== "object" || holder === null)
      fail(`This holds a single value, so it has no "${step}". Set it as a whole.`);
    if (Array.isArray(holder) && !(/^\d+$/.test(step) && Number(step) <= holder.length)) {
      fail(`This is a list of ${holder.length}. Name an entry by its number, counting from 0.`);
    }
    const keys = holder as Record<string, unknown>;
    if (value === undefined && !Object.hasOwn(keys, step)) return;
    if (last && value !== undefined) keys[step] = value;
    else if (last && Array.isArray(holder)) holder.splice(Number(step), 1);
    else if (last) delete keys[step];
    else if (!Object.hasOwn(keys, step)) keys[step] = /^\d+$/.test(path[depth + 1]) ? [] : {};
    holder = keys[step];
  }
}

/** The last override that set a field, or something within it. */
export function overrideOf(overrides: readonly Override[], field: FieldPath): Override | undefined {
  if (field.length === 0) return undefined;
  return overrides.findLast(({ path }) =>
    path.slice(0, field.length).every((step, depth) => step === String(field[depth])),
  );
}
