// Cuts a grid: halves base cells into leaves, makes a cell of each pocket of gas in each, and joins slivers to neighbours.
import type { Point } from "../case/types.js";
import { DisjointSets } from "./disjoint-sets.js";
import { addForks, type Fork, follow, SOLID } from "./forks.js";
import { areaOf, depthAt, divide, type Frame, type Rect } from "./frame.js";
import { Grid, type GridData } from "./grid.js";
import { Leaves } from "./leaves.js";
import { lineBetween } from "./lines.js";
import { ALONG_X, ALONG_Y, type Axis, type Patch } from "./patch.js";
import type { Door } from "./pockets.js";
import type { Space } from "./space.js";

/** A pocket with less gas than this share of its leaf joins a neighbour. */
export const SLIVER = 0.35;
/** The centroid of a pocket with less than this share is too uncertain to look from, and it must join something. */
const HAIRLINE = 1e-3;

/** Says along which axis to halve a patch, if any. `depths` counts the halvings so far along each. */
export type Splitter = (patch: Patch, depths: readonly [number, number]) => Axis | undefined;

export interface BaseGrid {
  columns: number;
  rows: number;
}

/** Particle weights double each time the radius does, so that every ring holds about as many particles. */
function rowWeightsOf(frame: Frame, rows: number): Float64Array {
  const first = divide(frame.y0, frame.y1, 1, rows);
  return new Float64Array(rows).map((_, row) => {
    let weight = 1;
    while (frame.axisymmetric && weight * (first + frame.y0) < divide(frame.y0, frame.y1, row + 1, rows) * (1 - 1e-9))
      weight *= 2;
    return weight;
  });
}

/** Visits the leaves in order. Halving rows and then columns takes the base cells row by row. */
function forEachLeaf(
  whole: Patch,
  { columns, rows }: BaseGrid,
  splitter: Splitter,
  visit: (leaf: Patch) => void,
): void {
  const refine = (patch: Patch, depthX: number, depthY: number): void => {
    const axis = patch.solid ? undefined : splitter(patch, [depthX, depthY]);
    if (axis === undefined) visit(patch);
    else for (const half of patch.split(axis)) refine(half, depthX + 1 - axis, depthY + axis);
  };
  const halve = (patch: Patch, axis: Axis, first: number, end: number): void => {
    const middle = (first + end) >> 1;
    if (end - first > 1) {
      const at =
        axis === ALONG_X ? divide(whole.x0, whole.x1, middle, columns) : divide(whole.y0, whole.y1, middle, rows);
      const [low, high] = patch.split(axis, at);
      halve(low, axis, first, middle);
      halve(high, axis, middle, end);
    } else if (axis === ALONG_Y) halve(patch, ALONG_X, 0, columns);
    else refine(patch, 0, 0);
  };
  halve(whole, ALONG_Y, 0, rows);
}

/** The leaves of a grid, and their pockets, numbered through. */
export class Pockets {
  readonly leaves: Leaves;
  /** The number of each leaf's first pocket, and then of all. */
  readonly firsts: number[] = [0];
  /** The leaves that a barrier runs through or along. */
  readonly cut = new Map<number, Patch>();
  private readonly forks: Fork[] = [];
  private readonly entries = new Map<number, number>();

  constructor(
    private readonly space: Space,
    base: BaseGrid,
    splitter: Splitter = () => undefined,
  ) {
    const bounds: number[] = [];
    forEachLeaf(space.patchOf(space.frame), base, splitter, (patch) => {
      const leaf = this.firsts.length - 1;
      if (patch.barriers.length > 0) this.cut.set(leaf, patch);
      bounds.push(patch.x0, patch.y0, patch.x1, patch.y1);
      this.firsts.push(this.firsts[leaf] + (patch.clear ? 1 : patch.pockets.length));
    });
    this.leaves = new Leaves(space.frame, base.columns, base.rows, Float64Array.from(bounds));
    for (const [leaf, { division }] of this.cut)
      this.entries.set(
        leaf,
        addForks(this.forks, division, (pocket) => this.firsts[leaf] + pocket),
      );
  }

  get count(): number {
    return this.firsts[this.leaves.count];
  }

  /** The pocket at a point, or −1. */
  at(x: number, y: number): number {
    const leaf = this.leaves.at(x, y);
    if (leaf < 0 || this.firsts[leaf] === this.firsts[leaf + 1]) return SOLID;
    return follow(this.forks, this.entries.get(leaf) ?? this.firsts[leaf], x, y);
  }

  /** The point just beyond the middle of one of a leaf's doors. */
  beyond({ x0, y0, x1, y1 }: Rect, { side, span }: Door): Point {
    const across = [x0, x1, y0, y1][side] + (side % 2 === 0 ? -2 : 2) * this.space.tolerance;
    return side < 2 ? [across, (span[0] + span[1]) / 2] : [(span[0] + span[1]) / 2, across];
  }

  /** Calls `visit` with the number, area and centroid of each pocket, and the leaf that it is in. */
  forEach(visit: (pocket: number, area: number, x: number, y: number, leaf: Rect) => void): void {
    for (let leaf = 0; leaf < this.leaves.count; leaf++) {
      const [first, rect, patch] = [this.firsts[leaf], this.leaves.rect(leaf), this.cut.get(leaf)];
      if (patch) for (const [index, { area, x, y }] of patch.pockets.entries()) visit(first + index, area, x, y, rect);
      else if (this.firsts[leaf + 1] > first)
        visit(first, areaOf(rect), (rect.x0 + rect.x1) / 2, (rect.y0 + rect.y1) / 2, rect);
    }
  }
}

/** A sliver joins the fullest neighbour that it is open to and can see, so that no cell reaches round the end of a wall. */
function joinSlivers(pockets: Pockets, space: Space): DisjointSets {
  const cells = new DisjointSets();
  const members = new Map<number, Point[]>();
  const describe = ([x, y]: Point): { pocket: number; share: number; inside: Point } => {
    const [leaf, pocket] = [pockets.leaves.at(x, y), pockets.at(x, y)];
    if (pocket < 0) return { pocket, share: 0, inside: [x, y] };
    const rect = pockets.leaves.rect(leaf);
    const own = pockets.cut.get(leaf)?.pockets[pocket - pockets.firsts[leaf]];
    return {
      pocket,
      share: own ? own.area / areaOf(rect) : 1,
      inside: own?.inside ?? [(rect.x0 + rect.x1) / 2, (rect.y0 + rect.y1) / 2],
    };
  };
  const membersOf = (pocket: number, inside: Point): Point[] => members.get(cells.rootOf(pocket)) ?? [inside];
  for (const [leaf, patch] of pockets.cut) {
    for (const [index, { area, inside, doors }] of patch.division.pockets.entries()) {
      const [pocket, share] = [pockets.firsts[leaf] + index, area / areaOf(patch)];
      if (share >= SLIVER) continue;
      const own = share < HAIRLINE ? [] : membersOf(pocket, inside);
      const host = doors
        .map((door) => describe(pockets.beyond(patch, door)))
        .filter((other) => other.pocket >= 0 && cells.rootOf(other.pocket) !== cells.rootOf(pocket))
        .sort((a, b) => b.share - a.share)
        .find((other) =>
          membersOf(other.pocket, other.inside).every((to) => own.every((from) => !space.parts(lineBetween(from, to)))),
        );
      if (!host) continue;
      const together = [...membersOf(host.pocket, host.inside), ...own];
      cells.join(pocket, host.pocket);
      members.set(cells.rootOf(pocket), together);
    }
  }
  return cells;
}

function measureCells(pockets: Pockets, cellOf: Int32Array, count: number, roots: DisjointSets, frame: Frame) {
  const [areas, volume, x, y] = [0, 1, 2, 3].map(() => new Float64Array(count));
  const [width, height] = [0, 1].map(() => new Float32Array(count));
  pockets.forEach((pocket, area, centreX, centreY, leaf) => {
    const cell = cellOf[pocket];
    areas[cell] += area;
    volume[cell] += area * depthAt(frame, centreY);
    x[cell] += (area / areas[cell]) * (centreX - x[cell]);
    y[cell] += (area / areas[cell]) * (centreY - y[cell]);
    if (roots.rootOf(pocket) !== pocket) return;
    width[cell] = leaf.x1 - leaf.x0;
    height[cell] = leaf.y1 - leaf.y0;
  });
  return { volume, x, y, width, height };
}

/** A grid that replaces another keeps its `rowWeights`, which the particles and the inflow already have. */
export function cutGrid(space: Space, base: BaseGrid, splitter?: Splitter, rowWeights?: Float64Array): Grid {
  const pockets = new Pockets(space, base, splitter);
  const roots = joinSlivers(pockets, space);
  let count = 0;
  const cellOf = new Int32Array(pockets.count).map((_, pocket) => (roots.rootOf(pocket) === pocket ? count++ : SOLID));
  for (let pocket = 0; pocket < pockets.count; pocket++) cellOf[pocket] = cellOf[roots.rootOf(pocket)];
  const forks: Fork[] = [];
  const entries = new Int32Array(pockets.leaves.count).map((_, leaf) => {
    const [first, patch] = [pockets.firsts[leaf], pockets.cut.get(leaf)];
    if (patch) return addForks(forks, patch.division, (pocket) => cellOf[first + pocket]);
    return pockets.firsts[leaf + 1] > first ? cellOf[first] : SOLID;
  });
  const data: GridData = {
    columns: base.columns,
    rows: base.rows,
    bounds: pockets.leaves.bounds,
    entries,
    forks,
    rowWeights: rowWeights ?? rowWeightsOf(space.frame, base.rows),
    ...measureCells(pockets, cellOf, count, roots, space.frame),
  };
  return new Grid(space.frame, data);
}
