// The shapes of the cells, for pictures and VTK files.

import type { Model } from "../engine/model.js";
import { SOLID } from "../geometry/forks.js";
import type { Frame } from "../geometry/frame.js";
import type { Grid } from "../geometry/grid.js";
import type { Ring, Shape } from "../geometry/outline.js";
import { polygonsOf } from "../geometry/pockets.js";
import { Room } from "../geometry/spatial/room.js";
import { boxesOf, type SpatialMesh, spatialMeshOf } from "./spatial-mesh.js";

export interface Mesh {
  frame: Frame;
  /** x0, y0, x1, y1 of the rectangle around each pocket of gas, and the row of the field that it belongs to. */
  rects: Float64Array;
  cells: Int32Array;
  /** For rectangles that a wall cuts: the polygons of that pocket. */
  polygons: Map<number, Ring[]>;
  /** Each body's points, and what kind of body they make. */
  outlines: Ring[];
  kinds: Shape["kind"][];
  /** Only in three dimensions, where the rectangles are the boxes' sections and there are no polygons or outlines. */
  spatial?: SpatialMesh;
  /** Only for a slice through three: the axes that its x and y stand for, where it lies, and x0, y0, x1, y1 of each wall in it. */
  slice?: { axes: [number, number]; level: number; lines: number[] };
}

export function outlinesOf(shapes: readonly Shape[]): Pick<Mesh, "outlines" | "kinds"> {
  return { outlines: shapes.map(({ points }) => points), kinds: shapes.map(({ kind }) => kind) };
}

/** In three dimensions it has a slice across each of `across`. */
export function meshOf(
  grid: Grid,
  { space, surfaces, spec }: Pick<Model, "space" | "surfaces" | "spec">,
  across?: number[],
): Mesh {
  if (space instanceof Room) return spatialMeshOf(boxesOf(grid), { room: space, surfaces, spec }, grid, across);
  const { frame, leaves, data } = grid;
  const cells: number[] = [];
  const owners: number[] = [];
  const polygons = new Map<number, Ring[]>();
  for (const [leaf, entry] of data.entries.entries()) {
    if (entry === SOLID) continue;
    const patch = space.patchOf(leaves.rect(leaf));
    const whole = patch.pockets.length === 1 && patch.gasShare > 1 - 1e-12;
    for (const [pocket, { inside }] of patch.pockets.entries()) {
      if (!whole) polygons.set(cells.length, polygonsOf(patch.division, pocket));
      cells.push(grid.cellAt(...inside));
      owners.push(leaf);
    }
  }
  const rects = new Float64Array(4 * owners.length).map((_, at) => data.bounds[4 * owners[at >> 2] + (at & 3)]);
  return { frame, rects, cells: Int32Array.from(cells), polygons, ...outlinesOf(space.solids.shapes) };
}
