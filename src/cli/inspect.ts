// check, transport, cases and init: the commands that run nothing.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { isDerived } from "../case/derived.js";
import { axesOf } from "../case/domain.js";
import { InputError } from "../case/errors.js";
import { scalesOf } from "../case/free-stream.js";
import { caseJsonSchema } from "../case/schema.js";
import { speciesSources } from "../case/species/sources.js";
import type { Case } from "../case/types.js";
import { transportOf } from "../gas/coefficients.js";
import { bundledCase, bundledCases, bundledFile } from "../input/bundled.js";
import { rounded } from "../math/portable.js";
import { formatJson } from "../output/json.js";
import { loadCase } from "../platform/node-files.js";
import { describeMethod, formatTick } from "../report/quantities.js";
import { describeDuration, estimateModel } from "../simulation/estimate.js";
import { modelOfFile } from "../simulation/model.js";
import { STARTING_CASE } from "./starting-case.js";
import { formatTable, say } from "./terminal.js";

const SCHEMA_FILE = "knudsen.schema.json";
const MOST_REACTIONS_SHOWN = 6;

interface Flags {
  set: string[];
  json?: boolean;
  ranks?: number;
}

function print(rows: string[][]): void {
  process.stdout.write(`${formatTable(rows)}\n`);
}

function streamRows(spec: Case): string[][] {
  if (!spec.derived) return [];
  const { stream } = spec.derived;
  const { density, pressure, speed, mach } = scalesOf(stream, spec.species);
  const number = (value: number): string => formatTick(rounded(value, 4));
  const numbers = (values: readonly number[]): string => values.map(number).join(", ");
  const shares = Object.entries(stream.fractions).map(([id, share]) => `${number(100 * share)} % ${id}`);
  const axes = axesOf(spec.domain).map(
    (axis) =>
      `${axis} from ${spec.domain[axis]?.map(number).join(" to ")} m${isDerived(spec, `domain.${axis}`) ? " (chosen)" : ""}`,
  );
  const direction = stream.velocity?.[0] === speed ? "" : `, as (${numbers(stream.velocity ?? [])})`;
  return [
    [
      "Free stream",
      `${number(stream.numberDensity)} m^-3, ${number(density)} kg/m^3, ${number(pressure)} Pa, ${number(stream.temperature)} K`,
    ],
    ["Composition", shares.join(", ")],
    ["Speed", `${number(speed)} m/s${direction}${mach === undefined ? "" : `, Mach ${number(mach)}`}`],
    ...(axes.length > 0 ? [["Domain", axes.join(", ")]] : []),
  ];
}

function reactionRows({ reactions = [] }: Case): string[][] {
  const more = reactions.length - MOST_REACTIONS_SHOWN;
  const lines = [
    ...reactions.slice(0, MOST_REACTIONS_SHOWN).map(({ equation }) => equation),
    ...(more > 0 ? [`and ${more} more`] : []),
  ];
  return lines.map((line, index) => [index === 0 ? "Reactions" : "", line]);
}

export function checkCommand(source: string, { set, json, ranks }: Flags): void {
  const given = loadCase(source, { set });
  const result = estimateModel(modelOfFile(given, source, "wasm", ranks));
  const sources = speciesSources(given);
  const { case: spec, chosen, knudsenNumber } = result;
  const { solver, time, domain } = spec;
  const row = (label: string, value: string, key = ""): string[] => [
    label,
    chosen.includes(key) ? `${value} (chosen)` : value,
  ];
  const number = (value: number): string => formatTick(rounded(value));
  const adapted = chosen.includes("solver.timeStep") ? " at first" : "";
  const freeStream = given.derived && scalesOf(given.derived.stream, given.species);
  if (json) process.stdout.write(formatJson({ ...result, speciesSources: sources, freeStream }));
  else {
    print([
      row("Case", spec.name),
      row("Species", Object.keys(spec.species).join(", ")),
      ...Object.entries(sources).map(([id, source]) => row(`Data of ${id}`, source)),
      ...reactionRows(spec),
      ...streamRows(given),
      row("Mean free path", `${number(result.meanFreePath)} m`),
      ...(knudsenNumber === undefined ? [] : [row("Knudsen number", number(knudsenNumber))]),
      row("Method", describeMethod(solver), "solver.method"),
      row("Cells", `${(domain.cells ?? [1]).join(" × ")}${solver.refine ? ", then refined" : ""}`, "domain.cells"),
      row("Particles", String(solver.particles), "solver.particles"),
      row("Time step", `${number(solver.timeStep ?? 0)} s${adapted}`, "solver.timeStep"),
      row("Settling time", `${number(result.settlingTime)} s${result.slowness ? `. ${result.slowness}.` : ""}`),
      row(
        "Averaging",
        time.sampleFrom === undefined ? "once the flow is steady" : `from ${number(time.sampleFrom)} s`,
        "time.sampleFrom",
      ),
      row(
        "End",
        time.end === undefined
          ? `once the relative error${time.quantities ? ` of ${time.quantities.join(", ")}` : ""} is within ${100 * (time.relativeError ?? 0.01)} %`
          : `${number(time.end)} s`,
        "time.end",
      ),
      row("Steps", `${time.end === undefined || adapted ? "about " : ""}${result.steps}`),
      row("Memory", `about ${rounded(result.memoryBytes / 1e6, 2)} MB`),
      row("Run time", `about ${describeDuration(result.seconds)} on one core`),
    ]);
  }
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
