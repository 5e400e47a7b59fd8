// Reads the output files of a finished run back into results.
import { parse } from "csv-parse/sync";
import { InputError, messageOf } from "../case/errors.js";
import { rebuiltMesh } from "../results/rebuilt-mesh.js";
import type { Results, Summary } from "../results/results.js";
import type { NumberTable, Table } from "../results/table.js";
import { spatialWallsOf } from "../simulation/model.js";
import { frameName } from "./frame-name.js";

export interface OutputFolder {
  /** For messages. */
  name: string;
  /** The text of a file, if the folder has it. */
  read(file: string): string | undefined;
}

function readPart<T>(folder: OutputFolder, name: string, read: (text: string) => T): T {
  try {
    const text = folder.read(name);
    if (text !== undefined) return read(text);
  } catch (error) {
    throw new InputError({
      file: `${folder.name.replace(/\/$/, "")}/${name}`,
      message: `This is not as Knudsen wrote it (${messageOf(error)}). \`knudsen resume\` writes it again.`,
    });
  }
  throw new InputError({
    file: folder.name,
    message: `There is no ${name} here. Give the output folder of a finished run.`,
  });
}

export function parseTable(text: string, required: string[] = []): Table {
  const [header, ...rows] = parse(text, { bom: true });
  const missing = required.find((name) => !header.includes(name));
  if (missing) throw new Error(`it has no column ${missing}`);
  const columnOf = (name: string, index: number): Float64Array | string[] => {
    if (name === "surface" || name === "part") return rows.map((row) => row[index].replace(/^'(?=[=+\-@])/, ""));
    const values = Float64Array.from(rows, (row) => Number(row[index]));
    if (values.some(Number.isNaN))
      throw new Error(`line ${values.findIndex(Number.isNaN) + 2} has no number for ${name}`);
    return values;
  };
  return Object.fromEntries(header.map((name, index) => [name, columnOf(name, index)]));
}

export function summaryIn(folder: OutputFolder): Summary {
  return readPart(folder, "summary.json", (text) => {
    const summary: Summary = JSON.parse(text);
    if (!summary.case?.solver || !summary.surfaces) throw new Error("it has no case");
    return summary;
  });
}

export function resultsIn(folder: OutputFolder): Results {
  const summary = summaryIn(folder);
  const { case: spec } = summary;
  const table = (name: string, ...required: string[]): NumberTable =>
    readPart(folder, `${name}.csv`, (text) => parseTable(text, required)) as NumberTable;
  const field = table("field", "x", "y", "width", "height", "n", "T");
  const probes = Object.fromEntries(spec.probes.map(({ name }) => [name, table(`probe-${name}`, "distance")]));
  const series = spec.time.frames ? table("series", "time") : undefined;
  return {
    summary,
    history: table("history", "time", "particles"),
    field,
    surface: table("surface", "surface", "s"),
    probes,
    mesh: rebuiltMesh(spec, field, spec.domain.z && spatialWallsOf(spec)),
    ...(series && {
      series,
      frames: Array.from(series.time, (time, index) => ({ time, field: table(frameName(index), "x", "n") })),
    }),
  };
}
