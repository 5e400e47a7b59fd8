// The cells and walls of a run as lists of points and of the shapes between them.
import { Triples } from "../math/triples.js";
import type { Mesh } from "../results/mesh.js";
import { boxAt, type SpatialMesh } from "../results/spatial-mesh.js";
import { numbers, rowCount, type Table } from "../results/table.js";

export interface Shapes {
  points: Float64Array;
  /** The points of each shape in turn, where each shape ends in that list, and its row of the table. */
  connectivity: Int32Array;
  offsets: Int32Array;
  rows: Int32Array;
}

function counting(length: number, value = (index: number): number => index): Int32Array {
  return new Int32Array(length).map((_, index) => value(index));
}

/** Calls `visit` with the corners and the field row of each line, rectangle, or gas of a cut one. */
function forEachShape({ frame, rects, cells, polygons }: Mesh, visit: (corners: number[], row: number) => void): void {
  for (const [index, row] of cells.entries()) {
    const [x0, y0, x1, y1] = rects.subarray(4 * index, 4 * index + 4);
    const whole =
      frame.dimensions === 2 ? [x0, y0, x1, y0, x1, y1, x0, y1] : frame.hasX ? [x0, 0, x1, 0] : [0, y0, 0, y1];
    for (const corners of polygons.get(index) ?? [whole]) visit(corners, row);
  }
}

/** A box's corners go along x first and along z last. */
function boxShapesOf({ rects, cells }: Mesh, { spans }: SpatialMesh): Shapes {
  const points = new Triples();
  const connectivity = counting(8 * cells.length, (corner) => {
    const { x0, y0, z0, x1, y1, z1 } = boxAt({ rects, spans }, corner >> 3);
    return points.numberOf(corner & 1 ? x1 : x0, corner & 2 ? y1 : y0, corner & 4 ? z1 : z0);
  });
  return { points: points.all, connectivity, offsets: counting(cells.length, (box) => 8 * box + 8), rows: cells };
}

export function cellShapesOf(mesh: Mesh): Shapes {
  if (mesh.spatial) return boxShapesOf(mesh, mesh.spatial);
  let [cellCount, pointCount] = [0, 0];
  forEachShape(mesh, (corners) => {
    cellCount++;
    pointCount += corners.length / 2;
  });
  const points = new Float64Array(3 * pointCount);
  const [offsets, rows] = [new Int32Array(cellCount), new Int32Array(cellCount)];
  let [cell, point] = [0, 0];
  forEachShape(mesh, (corners, row) => {
    for (let at = 0; at < corners.length; at += 2) points.set([corners[at], corners[at + 1]], 3 * point++);
    offsets[cell] = point;
    rows[cell++] = row;
  });
  return { points, connectivity: counting(pointCount), offsets, rows };
}

/** A line for each element, or in three dimensions its triangles. */
export function wallShapesOf(surface: Table, mesh?: Mesh): Shapes {
  if (mesh?.spatial) {
    const { corners, rows } = mesh.spatial;
    const points = new Triples();
    const connectivity = counting(3 * rows.length, (at) =>
      points.numberOf(corners[3 * at], corners[3 * at + 1], corners[3 * at + 2]),
    );
    return { points: points.all, connectivity, offsets: counting(rows.length, (index) => 3 * index + 3), rows };
  }
  const count = rowCount(surface);
  const ends = [
    ["xFrom", "yFrom"],
    ["xTo", "yTo"],
  ].map((names) => names.map((name) => numbers(surface, name)));
  const points = new Float64Array(6 * count).map(
    (_, at) => ends[Math.floor(at / 3) % 2][at % 3]?.[Math.floor(at / 6)] ?? 0,
  );
  return {
    points,
    connectivity: counting(2 * count),
    offsets: counting(count, (index) => 2 * index + 2),
    rows: counting(count),
  };
}
