// check, transport, cases and init: the commands that run nothing.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../case/errors.js";
import { scalesOf } from "../case/free-stream.js";
import { caseJsonSchema } from "../case/schema.js";
import { speciesSources } from "../case/species/sources.js";
import { transportOf } from "../gas/coefficients.js";
import { bundledCase, bundledCases, bundledFile } from "../input/bundled.js";
import { formatJson } from "../output/json.js";
import { loadCase } from "../platform/node-files.js";
import { estimateRows } from "../report/estimate-rows.js";
import { estimateModel } from "../simulation/estimate.js";
import { modelOfFile } from "../simulation/model.js";
import { STARTING_CASE } from "./starting-case.js";
import { formatTable, say } from "./terminal.js";

const SCHEMA_FILE = "knudsen.schema.json";

interface Flags {
  set: string[];
  json?: boolean;
  ranks?: number;
}

function print(rows: string[][]): void {
  process.stdout.write(`${formatTable(rows)}\n`);
}

export function checkCommand(source: string, { set, json, ranks }: Flags): void {
  const given = loadCase(source, { set });
  const result = estimateModel(modelOfFile(given, source, "wasm", ranks));
  const freeStream = given.derived && scalesOf(given.derived.stream, given.species);
  if (json) process.stdout.write(formatJson({ ...result, speciesSources: speciesSources(given), freeStream }));
  else print(estimateRows(given, result));
  for (const warning of result.warnings) say(`Warning: ${warning}`);
}

export function transportCommand(source: string, { set, json }: Flags): void {
  const spec = loadCase(source, { set });
  const coefficients = transportOf(spec);
  const units: Record<string, string> = { viscosity: "Pa s", conductivity: "W/(m K)" };
  if (json) process.stdout.write(formatJson(coefficients));
  else
    print(Object.entries(coefficients).map(([name, value]) => [name, `${value.toPrecision(6)} ${units[name] ?? ""}`]));
  for (const warning of spec.remarks?.warnings ?? []) say(`Warning: ${warning}`);
}

export function casesCommand(): void {
  print(Object.keys(bundledCases).map((name) => [name, bundledCase(name).name]));
}

export function schemaCommand(): void {
  process.stdout.write(formatJson(caseJsonSchema()));
}

export function initCommand(file: string, { from, force }: { from?: string; force?: boolean }): void {
  const meshes = (from === undefined ? [] : bundledCase(from).bodies).flatMap(({ mesh }) =>
    mesh ? [{ path: join(dirname(file), mesh.file), bytes: bundledFile(mesh.file) ?? new Uint8Array() }] : [],
  );
  if (existsSync(file) && !force)
    throw new InputError({ file, message: "This file exists. Give another name, or replace it with --force." });
  const taken = meshes.find(({ path, bytes }) => existsSync(path) && !readFileSync(path).equals(bytes));
  if (taken && !force)
    throw new InputError({
      file: taken.path,
      message: "The case has a mesh of this name. Use another folder, or replace it with --force.",
    });
  if (!existsSync(dirname(file)))
    throw new InputError({ file, message: `There is no folder ${dirname(file)}. Make it first.` });
  writeFileSync(
    file,
    `# yaml-language-server: $schema=./${SCHEMA_FILE}\n${from === undefined ? STARTING_CASE : bundledCases[from]}`,
  );
  for (const { path, bytes } of meshes) writeFileSync(path, bytes);
  writeFileSync(join(dirname(file), SCHEMA_FILE), formatJson(caseJsonSchema()));
  say(
    `Wrote ${[file, ...meshes.map(({ path }) => path)].join(", ")}, and ${SCHEMA_FILE} for your editor. Next: knudsen check ${file}`,
  );
}
