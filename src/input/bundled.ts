import { InputError } from "../case/errors.js";
import { suggest } from "../case/fields.js";
import type { Case, FileReader } from "../case/types.js";
import { bundledCaseTexts } from "../generated/bundled-cases.js";
import { bundledFiles } from "../generated/bundled-files.js";
import { fromBase64 } from "../math/base64.js";
import { type CaseOptions, noFiles, parseCase } from "./load.js";

/** The cases that ship with Knudsen, as the text of their files, by name. */
export const bundledCases: Readonly<Record<string, string>> = bundledCaseTexts;

/** A mesh that a bundled case names, if there is one of that name. */
export function bundledFile(name: string): Uint8Array | undefined {
  return Object.hasOwn(bundledFiles, name) ? fromBase64(bundledFiles[name]) : undefined;
}

/** `readFile` reads any other file that `set` brings in. */
export function bundledCase(name: string, options: Omit<CaseOptions, "file"> = {}): Case {
  if (!Object.hasOwn(bundledCases, name))
    throw new InputError({
      file: name,
      message: `There is no such bundled case. ${suggest(name, Object.keys(bundledCases))}`,
    });
  const readFile: FileReader = (file) => {
    const bytes = bundledCases[name].includes(file) ? bundledFile(file) : undefined;
    return bytes ? { name: file, bytes } : (options.readFile ?? noFiles)(file);
  };
  return parseCase(bundledCases[name], { ...options, readFile, file: `${name}.yaml` });
}
