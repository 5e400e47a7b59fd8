// Reads the output folder of a finished run back into results.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { InputError, messageOf } from "../case/errors.js";
import { frameOf } from "../geometry/frame.js";
import { shapeOf } from "../geometry/outline.js";
import { frameName } from "../report/files.js";
import { type Mesh, outlinesOf } from "../results/mesh.js";
import type { Results, Summary } from "../results/results.js";
import { spatialMeshOf } from "../results/spatial-mesh.js";
import type { NumberTable, Table } from "../results/table.js";
import { spatialWallsOf } from "../simulation/model.js";

function readPart<T>(folder: string, name: string, read: (text: string) => T): T {
  const file = join(folder, name);
  if (!existsSync(file))
    throw new InputError({
      file: folder,
      message: `There is no ${name} here. Give the output folder of a finished run.`,
    });
  try {
    return read(readFileSync(file, "utf8"));
  } catch (error) {
    throw new InputError({
      file,
      message: `This is not as Knudsen wrote it (${messageOf(error)}). \`knudsen resume\` writes it again.`,
    });
  }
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

/** The cells' rectangles follow from their sizes. The slivers that were joined to them are lost, which a picture can bear. */
function meshFrom({ case: spec }: Summary, { x, y, z, width, height, depth }: NumberTable): Mesh {
  const frame = frameOf(spec.domain);
  const rects = new Float64Array(4 * x.length);
  const span = (centre: number, size: number, low: number, high: number): number[] =>
    size > 0 ? [0, 1].map((side) => low + (Math.floor((centre - low) / size) + side) * size) : [low, high];
  for (const cell of x.keys()) {
    const [[x0, x1], [y0, y1]] = [
      span(x[cell], width[cell], frame.x0, frame.x1),
      span(y[cell], height[cell], frame.y0, frame.y1),
    ];
    rects.set([x0, y0, x1, y1], 4 * cell);
  }
  const cells = Int32Array.from(x.keys());
  if (frame.hasZ) {
    const spans = Float64Array.from(
      Array.from(z, (centre, cell) => span(centre, depth[cell], frame.z0, frame.z1)).flat(),
    );
    return spatialMeshOf({ rects, cells, spans }, { ...spatialWallsOf(spec), spec });
  }
  return {
    frame,
    rects,
    cells,
    polygons: new Map(),
    ...outlinesOf(spec.bodies.map((body) => shapeOf(body))),
  };
}

export function readSummary(folder: string): Summary {
  return readPart(folder, "summary.json", (text) => {
    const summary: Summary = JSON.parse(text);
    if (!summary.case?.solver || !summary.surfaces) throw new Error("it has no case");
    return summary;
  });
}

export function readRun(folder: string): Results {
  const summary = readSummary(folder);
  const table = (name: string, ...required: string[]): NumberTable =>
    readPart(folder, `${name}.csv`, (text) => parseTable(text, required)) as NumberTable;
  const field = table("field", "x", "y", "width", "height", "n", "T");
  const probes = Object.fromEntries(summary.case.probes.map(({ name }) => [name, table(`probe-${name}`, "distance")]));
  const series = summary.case.time.frames ? table("series", "time") : undefined;
  return {
    summary,
    history: table("history", "time", "particles"),
    field,
    surface: table("surface", "surface", "s"),
    probes,
    mesh: meshFrom(summary, field),
    ...(series && {
      series,
      frames: Array.from(series.time, (time, index) => ({ time, field: table(frameName(index), "x", "n") })),
    }),
  };
}
