// Cuts a grid: halves base cells into leaves, makes a cell of each pocket of gas in each, and joins slivers to neighbours.
import type { Place } from "../case/types.js";
import { DisjointSets } from "./disjoint-sets.js";
import { levelOf } from "./faces.js";
import { type Fork, follow, SOLID } from "./forks.js";
import { type Box, depthAt, divide, type Frame, sizeOfBox } from "./frame.js";
import { Grid, type GridData } from "./grid.js";
import { Leaves } from "./leaves.js";
import { lineBetween } from "./lines.js";
import { ALONG_X, ALONG_Z, type Axis, type Parcel } from "./parcel.js";
import type { AnySpace } from "./space.js";

/** A pocket with less gas than this share of its leaf joins a neighbour. */
export const SLIVER = 0.35;
/** The centroid of a pocket with less than this share is too uncertain to look from, and it must join something. */
const HAIRLINE = 1e-3;

/** Says along which axis to halve a parcel, if any. `depths` counts the halvings so far along each. */
export type Splitter = (parcel: Parcel, depths: readonly number[]) => Axis | undefined;

export interface BaseGrid {
  columns: number;
  rows: number;
  /** Only with a z axis. */
  layers?: number;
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

/** Visits the leaves in order. Halving layers, then rows and then columns takes the base cells row by row. */
function forEachLeaf(
  whole: Parcel,
  { columns, rows, layers = 1 }: BaseGrid,
  splitter: Splitter,
  visit: (leaf: Parcel) => void,
): void {
  const counts = [columns, rows, layers];
  const refine = (parcel: Parcel, depths: number[]): void => {
    const axis = parcel.solid ? undefined : splitter(parcel, depths);
    if (axis === undefined) visit(parcel);
    else for (const half of parcel.split(axis)) refine(half, depths.with(axis, depths[axis] + 1));
  };
  const halve = (parcel: Parcel, axis: Axis, first: number, end: number): void => {
    const middle = (first + end) >> 1;
    if (end - first > 1) {
      const [low, high] = parcel.split(
        axis,
        divide(levelOf(whole, 2 * axis), levelOf(whole, 2 * axis + 1), middle, counts[axis]),
      );
      halve(low, axis, first, middle);
      halve(high, axis, middle, end);
    } else if (axis === ALONG_X) refine(parcel, [0, 0, 0]);
    else halve(parcel, (axis - 1) as Axis, 0, counts[axis - 1]);
  };
  halve(whole, ALONG_Z, 0, layers);
}

/** The leaves of a grid, and their pockets, numbered through. */
export class Pockets {
  readonly leaves: Leaves;
  /** The number of each leaf's first pocket, and then of all. */
  readonly firsts: number[] = [0];
  /** The leaves that a barrier runs through or along. */
  readonly cut = new Map<number, Parcel>();
  private readonly forks: Fork[] = [];
  private readonly entries = new Map<number, number>();

  constructor(space: AnySpace, base: BaseGrid, splitter: Splitter = () => undefined) {
    const { frame } = space;
    const [bounds, spans]: number[][] = [[], []];
    forEachLeaf(space.patchOf(frame), base, splitter, (parcel) => {
      const leaf = this.firsts.length - 1;
      if (parcel.hasWalls) this.cut.set(leaf, parcel);
      bounds.push(parcel.x0, parcel.y0, parcel.x1, parcel.y1);
      if (frame.hasZ) spans.push(parcel.z0, parcel.z1);
      this.firsts.push(this.firsts[leaf] + (parcel.clear ? 1 : parcel.pockets.length));
    });
    const inDepth = frame.hasZ ? Float64Array.from(spans) : undefined;
    this.leaves = new Leaves(frame, base.columns, base.rows, Float64Array.from(bounds), base.layers, inDepth);
    for (const [leaf, parcel] of this.cut)
      this.entries.set(
        leaf,
        parcel.addForks(this.forks, (pocket) => this.firsts[leaf] + pocket),
      );
  }

  get count(): number {
    return this.firsts[this.leaves.count];
  }

  /** The pocket at a point, or −1. */
  at(x: number, y: number, z?: number): number {
    const leaf = this.leaves.at(x, y, z);
    if (leaf < 0 || this.firsts[leaf] === this.firsts[leaf + 1]) return SOLID;
    return follow(this.forks, this.entries.get(leaf) ?? this.firsts[leaf], x, y, z);
  }

  /** Calls `visit` with the number, size and centroid of each pocket, and the leaf that it is in. */
  forEach(visit: (pocket: number, size: number, x: number, y: number, z: number, leaf: Box) => void): void {
    for (let leaf = 0; leaf < this.leaves.count; leaf++) {
      const [first, box, parcel] = [this.firsts[leaf], this.leaves.rect(leaf), this.cut.get(leaf)];
      if (parcel)
        for (const [index, { size, x, y, z = 0 }] of parcel.pockets.entries()) visit(first + index, size, x, y, z, box);
      else if (this.firsts[leaf + 1] > first)
        visit(first, sizeOfBox(box), (box.x0 + box.x1) / 2, (box.y0 + box.y1) / 2, (box.z0 + box.z1) / 2, box);
    }
  }
}

/** A sliver joins the fullest neighbour that it is open to and can see, so that no cell reaches round the end of a wall. */
function joinSlivers(pockets: Pockets, space: AnySpace): DisjointSets {
  const cells = new DisjointSets();
  const members = new Map<number, Place[]>();
  const describe = (door: Place): { pocket: number; share: number; inside: Place } => {
    const [leaf, pocket] = [pockets.leaves.at(...door), pockets.at(...door)];
    if (pocket < 0) return { pocket, share: 0, inside: door };
    const box = pockets.leaves.rect(leaf);
    const own = pockets.cut.get(leaf)?.pockets[pocket - pockets.firsts[leaf]];
    return {
      pocket,
      share: own ? own.size / sizeOfBox(box) : 1,
      inside: own?.inside ?? [(box.x0 + box.x1) / 2, (box.y0 + box.y1) / 2, (box.z0 + box.z1) / 2],
    };
  };
  const membersOf = (pocket: number, inside: Place): Place[] => members.get(cells.rootOf(pocket)) ?? [inside];
  for (const [leaf, parcel] of pockets.cut) {
    for (const [index, { size, inside }] of parcel.pockets.entries()) {
      const [pocket, share] = [pockets.firsts[leaf] + index, size / sizeOfBox(parcel)];
      if (share >= SLIVER) continue;
      const own = share < HAIRLINE ? [] : membersOf(pocket, inside);
      const host = parcel
        .doorsOf(index)
        .map(describe)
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

type Measures = Pick<GridData, "volume" | "x" | "y" | "z" | "width" | "height" | "depth">;

function measureCells(
  pockets: Pockets,
  cellOf: Int32Array,
  count: number,
  roots: DisjointSets,
  frame: Frame,
): Measures {
  const [sizes, volume, x, y] = [0, 1, 2, 3].map(() => new Float64Array(count));
  const [width, height] = [0, 1].map(() => new Float32Array(count));
  const third = frame.hasZ ? { z: new Float64Array(count), depth: new Float32Array(count) } : undefined;
  pockets.forEach((pocket, size, centreX, centreY, centreZ, leaf) => {
    const cell = cellOf[pocket];
    sizes[cell] += size;
    volume[cell] += size * depthAt(frame, centreY);
    x[cell] += (size / sizes[cell]) * (centreX - x[cell]);
    y[cell] += (size / sizes[cell]) * (centreY - y[cell]);
    if (third) third.z[cell] += (size / sizes[cell]) * (centreZ - third.z[cell]);
    if (roots.rootOf(pocket) !== pocket) return;
    width[cell] = leaf.x1 - leaf.x0;
    height[cell] = leaf.y1 - leaf.y0;
    if (third) third.depth[cell] = leaf.z1 - leaf.z0;
  });
  return { volume, x, y, width, height, ...third };
}

/** A grid that replaces another keeps its `rowWeights`, which the particles and the inflow already have. */
export function cutGrid(space: AnySpace, base: BaseGrid, splitter?: Splitter, rowWeights?: Float64Array): Grid {
  const pockets = new Pockets(space, base, splitter);
  const roots = joinSlivers(pockets, space);
  let count = 0;
  const cellOf = new Int32Array(pockets.count).map((_, pocket) => (roots.rootOf(pocket) === pocket ? count++ : SOLID));
  for (let pocket = 0; pocket < pockets.count; pocket++) cellOf[pocket] = cellOf[roots.rootOf(pocket)];
  const forks: Fork[] = [];
  const entries = new Int32Array(pockets.leaves.count).map((_, leaf) => {
    const [first, parcel] = [pockets.firsts[leaf], pockets.cut.get(leaf)];
    if (parcel) return parcel.addForks(forks, (pocket) => cellOf[first + pocket]);
    return pockets.firsts[leaf + 1] > first ? cellOf[first] : SOLID;
  });
  const data: GridData = {
    columns: base.columns,
    rows: base.rows,
    bounds: pockets.leaves.bounds,
    ...(space.frame.hasZ ? { layers: base.layers, spans: pockets.leaves.spans } : {}),
    entries,
    forks,
    rowWeights: rowWeights ?? rowWeightsOf(space.frame, base.rows),
    ...measureCells(pockets, cellOf, count, roots, space.frame),
  };
  return new Grid(space.frame, data);
}
