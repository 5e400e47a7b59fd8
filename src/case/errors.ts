export type FieldPath = readonly (string | number)[];

/** One thing wrong with the input, and what to do about it. */
export interface Problem {
  /** What is wrong, then the remedy. */
  message: string;
  file?: string;
  line?: number;
  path?: FieldPath;
  value?: unknown;
}

/** Finding the line and the remedy takes time, so a file that is wrong throughout is not told of in full. */
export const MOST_PROBLEMS = 30;
const MOST_SHOWN = 12;

function showValue(value: unknown): string {
  const isFarFromOne = typeof value === "number" && value !== 0 && (Math.abs(value) >= 1e9 || Math.abs(value) < 1e-3);
  if (isFarFromOne) return value.toExponential().replace("e+", "e");
  const text = typeof value === "number" ? String(value) : (JSON.stringify(value) ?? "nothing");
  return text.length > 70 ? `${text.slice(0, 67)}...` : text;
}

/** `file:line: field = value: message`, with control characters made visible. */
export function describeProblem({ message, file, line, path, value }: Problem): string {
  const place = file === undefined ? "" : `${file}${line === undefined ? "" : `:${line}`}: `;
  const field = path?.length ? `${path.join(".")}${value === undefined ? "" : ` = ${showValue(value)}`}: ` : "";
  return `${place}${field}${message}`.replace(/\p{Cc}/gu, (character) => JSON.stringify(character).slice(1, -1));
}

/** Bad input. The command line exits with status 2 on this, and with 1 on any other error. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly problems: readonly Problem[];

  constructor(problems: Problem | readonly Problem[]) {
    const all = "message" in problems ? [problems] : problems;
    const lines = all.slice(0, MOST_SHOWN).map(describeProblem);
    if (all.length > MOST_SHOWN) lines.push("...and more.");
    super(lines.join("\n"));
    this.problems = all;
  }
}

export function refuse(path: FieldPath, value: unknown, message: string): never {
  throw new InputError({ path, value, message });
}

/** Runs `action`, and lets `amend` add to each problem of an InputError that it throws. */
export function amendingProblems<T>(action: () => T, amend: (problem: Problem) => Problem): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.problems.map(amend)) : error;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
