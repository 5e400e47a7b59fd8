// The way in: text or data becomes a validated Case, or an InputError that names file, line, field, value and remedy.

import type { z } from "zod";
import { dropReplacedKeys } from "../case/alternatives.js";
import { withoutEchoes } from "../case/anchors.js";
import { checkBareTurns } from "../case/body-forms.js";
import { applyOutlineUnits } from "../case/body-schema.js";
import { decodeText, hasLegacyBytes } from "../case/decode.js";
import { type CaseDocument, documentOf, parseDocument, plainCopy, valueAt } from "../case/document.js";
import { amendingProblems, type FieldPath, InputError, MOST_PROBLEMS, type Problem } from "../case/errors.js";
import { checkBareNumbers } from "../case/free-stream.js";
import { applyOverrides, overrideOf, parseOverride, sharedValueWarnings } from "../case/overrides.js";
import { type Finding, withRemarks } from "../case/remarks.js";
import { resolveCase } from "../case/resolve.js";
import { type CaseInput, caseSchema } from "../case/schema.js";
import type { Case, FileReader } from "../case/types.js";
import { bodyWarnings, isBodyWarning } from "./body-warnings.js";
import { checkBodies } from "./check-bodies.js";
import { checkFlows } from "./check-flows.js";
import { checkSettings } from "./check-settings.js";
import { checkSpatialBodies } from "./check-spatial-bodies.js";
import { aroundChambers } from "./fit-domain.js";
import { sizeDomain } from "./size-domain.js";

export interface CaseOptions {
  /** The name that messages give the source. */
  file?: string;
  /** Changes such as "solver.method=dsmc". An empty value or "auto" removes the key. "*name.KEY" follows a YAML anchor. */
  set?: readonly string[];
  /** Reads the mesh, outline and species files that the case names. */
  readFile?: FileReader;
}

function problemsOf(issues: readonly z.core.$ZodIssue[], data: unknown, within: FieldPath = []): Problem[] {
  return issues.slice(0, MOST_PROBLEMS).flatMap((issue): Problem[] => {
    const path = [...within, ...(issue.path as FieldPath)];
    if (issue.code === "unrecognized_keys") {
      const messages = issue.message.split("\n");
      return issue.keys.slice(0, MOST_PROBLEMS).map((key, index) => ({
        path: [...path, key],
        value: valueAt(data, [...path, key]),
        message: messages[index],
      }));
    }
    // Of a union's forms, the one to report is the one whose type the value has.
    const isWrongType = (inner: z.core.$ZodIssue): boolean => inner.code === "invalid_type" && inner.path.length === 0;
    const meant = issue.code === "invalid_union" ? issue.errors.find((form) => !form.some(isWrongType)) : undefined;
    if (meant) return problemsOf(meant, data, path);
    const message =
      issue.message === "Invalid input" ? "Expected a point [x, y] or an arc { to, center }." : issue.message;
    return [{ path, value: valueAt(data, path), message }];
  });
}

export const noFiles: FileReader = (name) => {
  throw new InputError({
    message: `The file "${name}" cannot be read here. Pass readFile, or write its contents into the case.`,
  });
};

/** A file does not say which code page it is in, so a name read from one may not be the name that was typed. */
function guessedNames({ name, bodies, species }: Case): Finding[] {
  const names = [
    ["name", name],
    ...bodies.map((body, index) => [`bodies.${index}.name`, body.name]),
    ...Object.keys(species).map((id) => [`species.${id}`, id]),
  ];
  return names
    .filter(([, text]) => /[^\p{ASCII}]/u.test(text))
    .map(([field, text]) => ({
      field,
      message: `The file is not all UTF-8, and with Windows-1252 for the rest this reads "${text}". If that is wrong, save the file as UTF-8.`,
    }));
}

function build(
  { data: input, lineOf, anchors: findAnchors }: CaseDocument,
  options: CaseOptions,
  isLegacy = false,
): Case {
  let overrides = (options.set ?? []).map(parseOverride);
  return amendingProblems(
    () => {
      const data = plainCopy(input);
      if (data === null || data === undefined)
        throw new InputError({ message: "The case is empty. `knudsen init` writes one to start from." });
      const anchors = overrides.length > 0 ? findAnchors() : [];
      overrides = applyOverrides(data, overrides, anchors);
      dropReplacedKeys(data, overrides);
      const isNew = (key: string): boolean =>
        !valueAt(data, ["derived"]) || !!overrideOf(overrides, ["freeStream", key]);
      const bare = [...checkBareNumbers(data, isNew), ...checkBareTurns(data)];
      const parted = sharedValueWarnings(data, overrides, anchors);
      applyOutlineUnits(data);
      const parsed = caseSchema.safeParse(data);
      if (!parsed.success)
        throw new InputError(
          withoutEchoes(problemsOf(parsed.error.issues, data), findAnchors()).slice(0, MOST_PROBLEMS),
        );
      const { spec, sources, found } = resolveCase(parsed.data, options.readFile ?? noFiles, {
        aroundBodies: sizeDomain,
        aroundChambers,
      });
      const aboutBodies = spec.domain.z
        ? checkSpatialBodies(spec, sources)
        : bodyWarnings(spec, checkBodies(spec, sources));
      checkFlows(spec);
      checkSettings(spec);
      const { remarks } = parsed.data;
      const earlier = { ...remarks, warnings: remarks?.warnings?.filter((warning) => !isBodyWarning(warning)) };
      const warnings = [...found.warnings, ...parted, ...bare, ...(isLegacy ? guessedNames(spec) : [])];
      return withRemarks(spec, earlier, { ...found, warnings }, aboutBodies);
    },
    (problem) => {
      if (problem.file !== undefined) return problem;
      const override = overrideOf(overrides, problem.path ?? []);
      const line = lineOf(problem.path ?? []);
      if (!override) return { ...problem, file: options.file, line };
      return { ...problem, file: `${options.file ?? "case"} (--set ${override.text})` };
    },
  );
}

/** Validates a case given as YAML or JSON. */
export function parseCase(source: string | Uint8Array, options: CaseOptions = {}): Case {
  const file = options.file ?? "case";
  const document = amendingProblems(
    () => parseDocument(decodeText(source, file)),
    (problem) => ({ ...problem, file }),
  );
  return build(document, { ...options, file }, hasLegacyBytes(source));
}

/** Validates a case given as data. A validated case may be passed again, with changes. */
export function defineCase(input: CaseInput | Case, options: CaseOptions = {}): Case {
  return build(documentOf(input), options);
}
