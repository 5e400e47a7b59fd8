import { InputError } from "../case/errors.js";
import { suggest } from "../case/fields.js";
import type { Case } from "../case/types.js";
import { bundledCaseTexts } from "../generated/bundled-cases.js";
import { type CaseOptions, parseCase } from "./load.js";

/** The cases that ship with Knudsen, as the text of their files, by name. */
export const bundledCases: Readonly<Record<string, string>> = bundledCaseTexts;

export function bundledCase(name: string, options: Pick<CaseOptions, "set"> = {}): Case {
  if (!Object.hasOwn(bundledCases, name))
    throw new InputError({
      file: name,
      message: `There is no such bundled case. ${suggest(name, Object.keys(bundledCases))}`,
    });
  return parseCase(bundledCases[name], { ...options, file: `${name}.yaml` });
}
