// VTK's XML formats, with arrays inline as base64, which ParaView and VisIt open directly.

import { base64Pieces } from "../math/base64.js";
import type { Mesh } from "../results/mesh.js";
import { type NumberTable, numbers, type Table } from "../results/table.js";
import { escapeMarkup } from "./markup.js";
import { cellShapesOf, type Shapes, wallShapesOf } from "./shapes.js";

type Values = Float32Array | Float64Array | Int32Array | Uint8Array;

const CELL_TYPES = { line: 3, polygon: 7, voxel: 11 };
const VECTORS = { velocity: ["ux", "uy", "uz"], heatFlux: ["qx", "qy", "qz"], force: ["forceX", "forceY", "forceZ"] };

function typeOf(values: Values): string {
  if (values instanceof Uint8Array) return "UInt8";
  return values instanceof Int32Array ? "Int32" : `Float${8 * values.BYTES_PER_ELEMENT}`;
}

function* dataArray(name: string, values: Values, components = 1): Generator<string> {
  const shape = `NumberOfComponents="${components}" NumberOfTuples="${values.length / components}"`;
  yield `<DataArray type="${typeOf(values)}" Name="${escapeMarkup(name)}" ${shape} format="binary">`;
  yield* base64Pieces(new Uint8Array(Uint32Array.of(values.byteLength).buffer));
  yield* base64Pieces(new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
  yield "</DataArray>\n";
}

/** Every column, and a vector for each three that make one, with `rows` giving the row of each VTK cell. */
function* cellData(table: Table, rows: Int32Array): Generator<string> {
  yield "<CellData>\n";
  for (const name of Object.keys(table)) {
    const column = numbers(table, name);
    yield* dataArray(
      name,
      new Float32Array(rows.length).map((_, cell) => column[rows[cell]]),
    );
  }
  for (const [name, parts] of Object.entries(VECTORS)) {
    if (!(parts[0] in table)) continue;
    const columns = parts.map((part) => numbers(table, part));
    yield* dataArray(
      name,
      new Float32Array(3 * rows.length).map((_, at) => columns[at % 3][rows[Math.floor(at / 3)]]),
      3,
    );
  }
  yield "</CellData>\n";
}

function* file(
  type: string,
  counts: string,
  fieldData: Iterable<string>,
  ...parts: Iterable<string>[]
): Generator<string> {
  yield `<?xml version="1.0" encoding="UTF-8"?>\n<VTKFile type="${type}" version="1.0" byte_order="LittleEndian" header_type="UInt32">\n<${type}>\n`;
  yield* fieldData;
  yield `<Piece ${counts}>\n`;
  for (const part of parts) yield* part;
  yield `</Piece>\n</${type}>\n</VTKFile>\n`;
}

function* element(tag: string, ...arrays: Iterable<string>[]): Generator<string> {
  yield `<${tag}>\n`;
  for (const array of arrays) yield* array;
  yield `</${tag}>\n`;
}

function listsOf({ connectivity, offsets }: Shapes): Iterable<string>[] {
  return [dataArray("connectivity", connectivity), dataArray("offsets", offsets)];
}

export function* fieldVtu(mesh: Mesh, field: NumberTable): Generator<string> {
  const shapes = cellShapesOf(mesh);
  const { points, offsets, rows } = shapes;
  const types = new Uint8Array(rows.length).map((_, cell) =>
    mesh.spatial
      ? CELL_TYPES.voxel
      : offsets[cell] - (offsets[cell - 1] ?? 0) === 2
        ? CELL_TYPES.line
        : CELL_TYPES.polygon,
  );
  yield* file(
    "UnstructuredGrid",
    `NumberOfPoints="${points.length / 3}" NumberOfCells="${rows.length}"`,
    [],
    element("Points", dataArray("Points", points, 3)),
    element("Cells", ...listsOf(shapes), dataArray("types", types)),
    cellData(field, rows),
  );
}

/**
 * VTK 9.1 crashes on long arrays of strings, so surfaces and parts go by number, and the file's field data has each name's.
 * That of a part is under "<surface>/<part>".
 */
export function surfaceVtp(surface: Table, mesh?: Mesh): Generator<string> {
  const names = surface.surface as string[];
  const labels = {
    surface: names,
    ...("part" in surface && { part: names.map((name, row) => `${name}/${surface.part[row]}`) }),
  };
  const numbered = { ...surface };
  const keys = Object.entries(labels).flatMap(([column, texts]) => {
    const distinct = new Map([...new Set(texts)].map((text, index) => [text, index]));
    numbered[column] = Float32Array.from(texts, (text) => distinct.get(text) ?? 0);
    return [...distinct].map(([text, index]) => dataArray(text, Int32Array.of(index)));
  });
  const shapes = wallShapesOf(surface, mesh);
  const kind = mesh?.spatial ? "Polys" : "Lines";
  return file(
    "PolyData",
    `NumberOfPoints="${shapes.points.length / 3}" NumberOf${kind}="${shapes.rows.length}"`,
    element("FieldData", ...keys),
    element("Points", dataArray("Points", shapes.points, 3)),
    element(kind, ...listsOf(shapes)),
    cellData(numbered, shapes.rows),
  );
}

/** The list of files that ParaView plays as one series. */
export function collectionPvd(steps: { time: number; file: string }[]): string {
  const sets = steps.map(({ time, file }) => `<DataSet timestep="${time}" file="${escapeMarkup(file)}"/>\n`);
  return `<?xml version="1.0"?>\n<VTKFile type="Collection" version="0.1">\n<Collection>\n${sets.join("")}</Collection>\n</VTKFile>\n`;
}
