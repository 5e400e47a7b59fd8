// VTK's XML formats, with arrays inline as base64, which ParaView and VisIt open directly.
import type { Mesh } from "../results/mesh.js";
import { type NumberTable, numbers, rowCount, type Table } from "../results/table.js";
import { base64Pieces, escapeMarkup } from "./markup.js";

type Values = Float32Array | Float64Array | Int32Array | Uint8Array;

const CELL_TYPES = { line: 3, polygon: 7 };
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

/** Calls `visit` with the corners and the field row of each VTK cell: a line, a rectangle, or the gas of a cut one. */
function forEachShape({ frame, rects, cells, polygons }: Mesh, visit: (corners: number[], row: number) => void): void {
  for (const [index, row] of cells.entries()) {
    const [x0, y0, x1, y1] = rects.subarray(4 * index, 4 * index + 4);
    const whole =
      frame.dimensions === 2 ? [x0, y0, x1, y0, x1, y1, x0, y1] : frame.hasX ? [x0, 0, x1, 0] : [0, y0, 0, y1];
    for (const corners of polygons.get(index) ?? [whole]) visit(corners, row);
  }
}

export function* fieldVtu(mesh: Mesh, field: NumberTable): Generator<string> {
  let [cellCount, pointCount] = [0, 0];
  forEachShape(mesh, (corners) => {
    cellCount++;
    pointCount += corners.length / 2;
  });
  const points = new Float64Array(3 * pointCount);
  const [offsets, rows, types] = [new Int32Array(cellCount), new Int32Array(cellCount), new Uint8Array(cellCount)];
  let [cell, point] = [0, 0];
  forEachShape(mesh, (corners, row) => {
    for (let at = 0; at < corners.length; at += 2) points.set([corners[at], corners[at + 1]], 3 * point++);
    offsets[cell] = point;
    rows[cell] = row;
    types[cell++] = corners.length === 4 ? CELL_TYPES.line : CELL_TYPES.polygon;
  });
  const connectivity = new Int32Array(pointCount).map((_, index) => index);
  const cells = element(
    "Cells",
    dataArray("connectivity", connectivity),
    dataArray("offsets", offsets),
    dataArray("types", types),
  );
  yield* file(
    "UnstructuredGrid",
    `NumberOfPoints="${pointCount}" NumberOfCells="${cellCount}"`,
    [],
    element("Points", dataArray("Points", points, 3)),
    cells,
    cellData(field, rows),
  );
}

/** VTK 9.1 crashes on long arrays of strings, so surfaces go by number, and the file's field data has each name's. */
export function surfaceVtp(surface: Table): Generator<string> {
  const names = Array.from(surface.surface as string[]);
  const distinct = [...new Set(names)];
  const numbered = { ...surface, surface: Float32Array.from(names, (name) => distinct.indexOf(name)) };
  const key = element("FieldData", ...distinct.map((name, index) => dataArray(name, Int32Array.of(index))));
  const count = rowCount(surface);
  const ends = [
    ["xFrom", "yFrom"],
    ["xTo", "yTo"],
  ].map((names) => names.map((name) => numbers(surface, name)));
  const points = new Float64Array(6 * count).map(
    (_, at) => ends[Math.floor(at / 3) % 2][at % 3]?.[Math.floor(at / 6)] ?? 0,
  );
  const counting = (length: number, value: (index: number) => number): Int32Array =>
    new Int32Array(length).map((_, index) => value(index));
  const lines = element(
    "Lines",
    dataArray(
      "connectivity",
      counting(2 * count, (index) => index),
    ),
    dataArray(
      "offsets",
      counting(count, (index) => 2 * index + 2),
    ),
  );
  return file(
    "PolyData",
    `NumberOfPoints="${2 * count}" NumberOfLines="${count}"`,
    key,
    element("Points", dataArray("Points", points, 3)),
    lines,
    cellData(
      numbered,
      counting(count, (index) => index),
    ),
  );
}
