// The syntax of PICLas's .ini files: KEY = VALUE, in any letter case, with blanks anywhere and "$" for every number.
import { readNumber } from "../units.js";
import { type Place, rowsOf, type SourceFile } from "./entries.js";

export interface Option extends Place {
  /** As written, without blanks. */
  key: string;
  value: string;
  /** An earlier line of the same file that gave another value. */
  replaces?: Option;
}

/** By key, in lower case. */
export type Options = Map<string, Option>;

export function readOptions(file: SourceFile): Options {
  const options: Options = new Map();
  for (const { line, text } of rowsOf(file, /[!#].*/)) {
    const split = text.indexOf("=");
    const key = text.slice(0, Math.max(split, 0)).replace(/\s/g, "");
    const value = text
      .slice(split + 1)
      .replace(/\s;.*|;\s*$|\(\/|\/\)|["']/g, "")
      .trim();
    if (key === "" || value === "") continue;
    const name = key
      .toLowerCase()
      .replace(/(?<=[a-z])0+(?=\d)/, "")
      .replace(/-omegavhs$/, "-omega");
    const earlier = options.get(name);
    options.set(name, { file, line, key, value, replaces: earlier?.value === value ? undefined : earlier });
  }
  return options;
}

/** The option of one species or collision, such as ("species", "2", "dref"), or else the one for them all. */
export function optionOf(options: Options, group: string, number: string, key: string): Option | undefined {
  return options.get(`part-${group}${number}-${key}`) ?? options.get(`part-${group}$-${key}`);
}

export function numbersIn(options: Options, group: string): string[] {
  const pattern = new RegExp(`^part-${group}(\\d+)-`);
  return [...new Set([...options.keys()].flatMap((key) => pattern.exec(key)?.[1] ?? []))];
}

/** PICLas's regression files list several values, of which PICLas itself reads the first. */
export function firstOf(option: Option | undefined): string | undefined {
  return option?.value.split(",")[0].trim();
}

/** A Fortran real, whose exponent may have the letter E, D or Q, or none: 4.05-10. */
export function readReal(text = ""): number | undefined {
  return readNumber(text.replace(/\s/g, "").replace(/(?<=[\d.])(?:q|(?=[-+]\d+$))/i, "e"));
}

export function flagOf(option: Option | undefined): boolean | undefined {
  const letter = /^\.?([tf])/i.exec(option?.value ?? "")?.[1];
  return letter === undefined ? undefined : letter.toLowerCase() === "t";
}
