// What the readers of outline files have in common.
import { contentLines, type NumberedLine } from "../decode.js";
import { InputError } from "../errors.js";
import { LIMITS } from "../limits.js";

/** A comment starts with #, but a spreadsheet's #N/A or #DIV/0! is a value that has gone wrong. */
const COMMENT = /#(?!N\/A|[A-Z/0]+[!?]).*/;

export interface OutlineFile {
  /** The name for errors. */
  file: string;
  text: string;
  /** The body's `unit`. */
  unit?: string;
  warn(message: string): void;
}

export function fail(file: string, line: number | undefined, message: string): never {
  throw new InputError({ file, line, message });
}

export function linesOf({ text, file }: OutlineFile, most: number): NumberedLine[] {
  const lines: NumberedLine[] = [];
  for (const line of contentLines(text, COMMENT)) {
    if (lines.length > most + 100) fail(file, line.line, `More than ${LIMITS.outlinePoints} points. Thin them out.`);
    if (line.text.length > 2000)
      fail(file, line.line, "This line is over 2000 characters long. Give one point a line.");
    lines.push(line);
  }
  return lines;
}
