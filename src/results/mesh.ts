// The shapes of the cells, for pictures and VTK files.
import { difference, FillRule, isPositive } from "clipper2-ts";
import type { Frame } from "../geometry/frame.js";
import type { Grid } from "../geometry/grid.js";
import type { Ring } from "../geometry/outline.js";
import type { Patch } from "../geometry/patch.js";

export interface Mesh {
  frame: Frame;
  /** x0, y0, x1, y1 of each rectangle that holds gas, and the row of the field that it belongs to. */
  rects: Float64Array;
  cells: Int32Array;
  /** For rectangles that a wall cuts: the polygons of their gas. */
  polygons: Map<number, Ring[]>;
  outlines: Ring[];
}

/** The clipper works on whole numbers: this many across a cell. */
const LATTICE = 2 ** 22;

function gasPolygons({ x0, y0, x1, y1, solids }: Patch): Ring[] {
  const toPath = (ring: Ring) =>
    Array.from({ length: ring.length / 2 }, (_, index) => ({
      x: Math.round(((ring[2 * index] - x0) / (x1 - x0)) * LATTICE),
      y: Math.round(((ring[2 * index + 1] - y0) / (y1 - y0)) * LATTICE),
    }));
  return difference([toPath([x0, y0, x1, y0, x1, y1, x0, y1])], solids.map(toPath), FillRule.NonZero)
    .filter(isPositive)
    .map((path) => path.flatMap(({ x, y }) => [x0 + (x / LATTICE) * (x1 - x0), y0 + (y / LATTICE) * (y1 - y0)]));
}

export function meshOf({ frame, leaves, cellOfLeaf, solids }: Grid): Mesh {
  const cells = cellOfLeaf.filter((cell) => cell >= 0);
  const rects = new Float64Array(4 * cells.length);
  const polygons = new Map<number, Ring[]>();
  for (let leaf = 0, index = 0; leaf < leaves.count; leaf++) {
    if (cellOfLeaf[leaf] < 0) continue;
    const { x0, y0, x1, y1 } = leaves.rect(leaf);
    const cut = leaves.cut.get(leaf);
    if (cut) polygons.set(index, gasPolygons(cut));
    rects.set([x0, y0, x1, y1], 4 * index++);
  }
  return { frame, rects, cells, polygons, outlines: solids.outlines };
}
