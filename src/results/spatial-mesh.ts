// The shapes of the cells and walls in three dimensions, and slices through them.
import type { Case } from "../case/types.js";
import { levelOf } from "../geometry/faces.js";
import { cellsUnder } from "../geometry/forks.js";
import type { Box, Frame } from "../geometry/frame.js";
import type { Grid } from "../geometry/grid.js";
import type { Ring } from "../geometry/outline.js";
import type { Polygon } from "../geometry/spatial/polygons.js";
import type { Room } from "../geometry/spatial/room.js";
import { sectionAcross } from "../geometry/spatial/sections.js";
import type { Surfaces } from "../geometry/surfaces.js";
import { clamp, rounded } from "../math/portable.js";
import type { Mesh } from "./mesh.js";
import { rowsOf } from "./rows.js";

export interface SpatialMesh {
  /** z0 and z1 of each box. */
  spans: Float64Array;
  /** Nine numbers for each triangle of a wall, anticlockwise as the gas sees it, and its row of the surface table. */
  corners: Float64Array;
  rows: Int32Array;
  /** Across z and across y, through the middle of the largest body. */
  slices: Mesh[];
}

export type Boxes = Pick<Mesh, "rects" | "cells"> & Pick<SpatialMesh, "spans">;

/** A box that a wall parts stands once for each of its cells. */
export function boxesOf({ data: { entries, forks, bounds, spans = new Float64Array() } }: Grid): Boxes {
  const [cells, leaves]: number[][] = [[], []];
  for (const [leaf, entry] of entries.entries())
    for (const cell of cellsUnder(forks, entry)) {
      cells.push(cell);
      leaves.push(leaf);
    }
  return {
    cells: Int32Array.from(cells),
    rects: new Float64Array(4 * cells.length).map((_, at) => bounds[4 * leaves[at >> 2] + (at & 3)]),
    spans: new Float64Array(2 * cells.length).map((_, at) => spans[2 * leaves[at >> 1] + (at & 1)]),
  };
}

export function boxAt({ rects, spans }: Omit<Boxes, "cells">, index: number): Box {
  const at = 4 * index;
  return {
    x0: rects[at],
    y0: rects[at + 1],
    z0: spans[2 * index],
    x1: rects[at + 2],
    y1: rects[at + 3],
    z1: spans[2 * index + 1],
  };
}

/** A mirror that halves the largest body is its middle. */
function middleAlong({ frame, bodyBoxes }: Room, { boundaries }: Case, axis: number): number {
  const sizeOf = ({ x0, y0, z0, x1, y1, z1 }: Box): number => x1 - x0 + y1 - y0 + z1 - z0;
  const [box = frame] = bodyBoxes.toSorted((a, b) => sizeOf(b) - sizeOf(a));
  const [low, high] = [2 * axis, 2 * axis + 1].map((side) => levelOf(frame, side));
  const [from, to] = [2 * axis, 2 * axis + 1].map((side) => levelOf(box, side));
  const [lowFace, highFace] = axis === 1 ? [boundaries.ymin, boundaries.ymax] : [boundaries.zmin, boundaries.zmax];
  if (box !== frame && lowFace?.type === "symmetry" && from <= low) return low;
  if (box !== frame && highFace?.type === "symmetry" && to >= high) return high;
  const middle = (from + to) / 2;
  return clamp(Math.abs(middle) < 1e-3 * (to - from) ? 0 : rounded(middle, 6), low, high);
}

function sliceOf(boxes: Boxes, room: Room, across: number, level: number, grid?: Grid): Mesh {
  const up = 3 - across;
  const way = level < levelOf(room.frame, 2 * across + 1) ? 1 : -1;
  const flat = (points: Polygon): Ring => points.filter((_, at) => at % 3 !== across);
  const [rects, cells, lines]: number[][] = [[], [], []];
  const polygons = new Map<number, Ring[]>();
  for (const [index, cell] of boxes.cells.entries()) {
    const box = boxAt(boxes, index);
    const [low, high] = [levelOf(box, 2 * across), levelOf(box, 2 * across + 1)];
    if (way > 0 ? level < low || level >= high : level > high || level <= low) continue;
    const section = sectionAcross(room, box, across, level, way);
    const pieces = section.pieces.filter(
      ({ inside }) => !grid || section.lines.length === 0 || grid.cellAt(...inside) === cell,
    );
    if (pieces.length === 0) continue;
    if (section.lines.length > 0)
      polygons.set(
        cells.length,
        pieces.map(({ points }) => flat(points)),
      );
    for (const line of section.lines) lines.push(...flat(line));
    rects.push(box.x0, levelOf(box, 2 * up), box.x1, levelOf(box, 2 * up + 1));
    cells.push(cell);
  }
  const [y0, y1] = [2 * up, 2 * up + 1].map((side) => levelOf(room.frame, side));
  const frame: Frame = { ...room.frame, y0, y1, hasZ: false, dimensions: 2 };
  const slice: Mesh["slice"] = { axes: [0, up], level, lines };
  return {
    frame,
    rects: Float64Array.from(rects),
    cells: Int32Array.from(cells),
    polygons,
    outlines: [],
    kinds: [],
    slice,
  };
}

function trianglesOf(surfaces: Surfaces): Pick<SpatialMesh, "corners" | "rows"> {
  const { facets, elements } = surfaces;
  const rowOf = new Int32Array(elements.length).fill(-1);
  for (const [row, element] of rowsOf(surfaces).wallElements.entries()) rowOf[element] = row;
  const all = facets?.elements.subarray(0, facets.wetted).map((element) => rowOf[element]) ?? new Int32Array();
  const rows = all.filter((row) => row >= 0);
  const corners = new Float64Array(9 * rows.length);
  for (let [facet, next] = [0, 0]; facets && facet < all.length; facet++)
    if (all[facet] >= 0) corners.set(facets.corners.subarray(9 * facet, 9 * facet + 9), 9 * next++);
  return { corners, rows };
}

/** With the grid, each side of a wall in a box gets its own cell. */
export function spatialMeshOf(
  boxes: Boxes,
  { room, surfaces, spec }: { room: Room; surfaces: Surfaces; spec: Case },
  grid?: Grid,
  across = [2, 1],
): Mesh {
  const { rects, cells, spans } = boxes;
  const slices = across.map((axis) => sliceOf(boxes, room, axis, middleAlong(room, spec, axis), grid));
  const spatial = { spans, ...trianglesOf(surfaces), slices };
  return { frame: room.frame, rects, cells, polygons: new Map(), outlines: [], kinds: [], spatial };
}
