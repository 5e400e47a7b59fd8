// The cells of format 1: leaves with gas, parted up to three times at a thin body, with slivers joined to neighbours.
import { DisjointSets } from "../../geometry/disjoint-sets.js";
import { areaOf, depthAt, divide, type Frame } from "../../geometry/frame.js";
import type { GridData } from "../../geometry/grid.js";
import { Leaves } from "../../geometry/leaves.js";
import { momentsOf, reversed } from "../../geometry/outline.js";
import { ALONG_X, ALONG_Y } from "../../geometry/parcel.js";
import type { Solids } from "../../geometry/solids.js";
import { Patch } from "./patch.js";

const MAX_DEPTH = 6;
const THIN_BODY_DEPTH = 3;
const SLIVER = 0.35;

function weightOfRow(frame: Frame, rows: number, row: number): number {
  const ratio = divide(frame.y0, frame.y1, row + 1, rows) / divide(frame.y0, frame.y1, 1, rows);
  let weight = 1;
  while (frame.axisymmetric && weight < ratio * (1 - 1e-9)) weight *= 2;
  return weight;
}

class Cutter {
  readonly leaves: Leaves;
  readonly groups = new DisjointSets();
  /** For each leaf into which a thin body made a patch divide: that patch. */
  readonly parents = new Map<number, Patch>();
  private readonly cut = new Map<number, Patch>();
  private readonly families: { parent: Patch; first: number; end: number }[] = [];
  private readonly bounds: number[] = [];
  private decided = 0;

  constructor(
    private readonly frame: Frame,
    private readonly columns: number,
    private readonly rows: number,
    private readonly solids: Solids,
    private readonly splits: Uint8Array,
  ) {
    const rings = solids.shapes.map(({ points }) => (momentsOf(points).area < 0 ? reversed(points) : points));
    this.addBaseCells(Patch.of(frame, rings), 0, rows, 0, columns);
    this.leaves = new Leaves(frame, columns, rows, Float64Array.from(this.bounds));
    this.joinFamilies();
    this.joinSlivers();
  }

  patch(leaf: number): Patch {
    const { x0, y0, x1, y1 } = this.leaves.rect(leaf);
    return this.cut.get(leaf) ?? new Patch(x0, y0, x1, y1, []);
  }

  hasGas(leaf: number): boolean {
    return this.cut.get(leaf)?.gasArea !== 0;
  }

  private addBaseCells(patch: Patch, row: number, endRow: number, column: number, endColumn: number): void {
    const { frame } = this;
    if (endRow - row > 1) {
      const middle = (row + endRow) >> 1;
      const [low, high] = patch.split(ALONG_Y, divide(frame.y0, frame.y1, middle, this.rows));
      this.addBaseCells(low, row, middle, column, endColumn);
      this.addBaseCells(high, middle, endRow, column, endColumn);
    } else if (endColumn - column > 1) {
      const middle = (column + endColumn) >> 1;
      const [low, high] = patch.split(ALONG_X, divide(frame.x0, frame.x1, middle, this.columns));
      this.addBaseCells(low, row, endRow, column, middle);
      this.addBaseCells(high, row, endRow, middle, endColumn);
    } else this.refine(patch, 0, 0);
  }

  /** Each patch with gas has a stored decision: the axis to halve it along, or 2 for none. */
  private refine(patch: Patch, depthX: number, depthY: number): void {
    const axis = patch.gasArea > 0 ? this.splits[this.decided++] : undefined;
    if (axis === ALONG_X || axis === ALONG_Y) {
      for (const half of patch.split(axis)) this.refine(half, depthX + 1 - axis, depthY + axis);
      return;
    }
    const first = this.bounds.length / 4;
    this.partThinBodies(patch, Math.min(THIN_BODY_DEPTH, MAX_DEPTH - Math.max(depthX, depthY)));
    if (this.bounds.length / 4 > first + 1) this.families.push({ parent: patch, first, end: this.bounds.length / 4 });
  }

  private partThinBodies(patch: Patch, depth: number): void {
    if (depth > 0 && patch.gasArea > 0 && patch.wallPasses > 1) {
      for (const quarter of patch.split(ALONG_Y).flatMap((half) => half.split(ALONG_X)))
        this.partThinBodies(quarter, depth - 1);
      return;
    }
    if (patch.solids.length > 0 && patch.gasShare < 1) this.cut.set(this.bounds.length / 4, patch);
    this.bounds.push(patch.x0, patch.y0, patch.x1, patch.y1);
  }

  private neighboursOf(leaf: number): number[] {
    const { x0, y0, x1, y1, x, y } = this.patch(leaf);
    const [dx, dy] = [1e-3 * (x1 - x0), 1e-3 * (y1 - y0)];
    const alongY = [y, y0 + dy, y1 - dy].flatMap((level) => [
      this.leaves.at(x0 - dx, level),
      this.leaves.at(x1 + dx, level),
    ]);
    const alongX = [x, x0 + dx, x1 - dx].flatMap((level) => [
      this.leaves.at(level, y0 - dy),
      this.leaves.at(level, y1 + dy),
    ]);
    return [...new Set([...alongY, ...alongX])].filter((other) => other >= 0 && this.hasGas(other));
  }

  private inSight(leaf: number, other: number): boolean {
    const [a, b] = [this.patch(leaf), this.patch(other)];
    return !this.solids.edges.blocks({ x0: a.x, y0: a.y, x1: b.x, y1: b.y });
  }

  private joinFamilies(): void {
    for (const { parent, first, end } of this.families) {
      for (let leaf = first; leaf < end; leaf++) {
        this.parents.set(leaf, parent);
        for (const other of this.hasGas(leaf) ? this.neighboursOf(leaf) : [])
          if (other >= first && other < end && this.inSight(leaf, other)) this.groups.join(leaf, other);
      }
    }
  }

  private joinSlivers(): void {
    const { groups } = this;
    const pieces = new Map<number, { share: number; members: number[] }>();
    for (const leaf of new Set([...this.cut.keys(), ...this.parents.keys()])) {
      if (!this.hasGas(leaf)) continue;
      const piece = pieces.get(groups.rootOf(leaf)) ?? { share: 0, members: [] };
      piece.share += this.patch(leaf).gasArea / areaOf(this.parents.get(leaf) ?? this.leaves.rect(leaf));
      piece.members.push(leaf);
      pieces.set(groups.rootOf(leaf), piece);
    }
    const shares = new Map(
      [...pieces.values()].flatMap(({ share, members }) => members.map((leaf) => [leaf, share] as const)),
    );
    for (const [root, { share, members }] of pieces) {
      if (share >= SLIVER) continue;
      let best = { leaf: -1, score: 0 };
      for (const leaf of members) {
        for (const other of this.neighboursOf(leaf)) {
          const visibility = this.inSight(leaf, other) ? 1 : share < 1e-3 ? 1e-6 : 0;
          const score = groups.rootOf(other) === groups.rootOf(root) ? 0 : visibility * (shares.get(other) ?? 1);
          if (score > best.score) best = { leaf: other, score };
        }
      }
      if (best.leaf >= 0) groups.join(root, best.leaf);
    }
  }
}

export function firstFormatGrid(
  frame: Frame,
  columns: number,
  rows: number,
  solids: Solids,
  splits: Uint8Array,
): GridData {
  const cutter = new Cutter(frame, columns, rows, solids, splits);
  const { leaves, groups } = cutter;
  let count = 0;
  const entries = new Int32Array(leaves.count).map((_, leaf) =>
    cutter.hasGas(leaf) && groups.rootOf(leaf) === leaf ? count++ : -1,
  );
  const [areas, volume, x, y] = [0, 1, 2, 3].map(() => new Float64Array(count));
  const [width, height] = [0, 1].map(() => new Float32Array(count));
  for (let leaf = 0; leaf < leaves.count; leaf++) {
    if (!cutter.hasGas(leaf)) continue;
    const [cell, patch] = [entries[groups.rootOf(leaf)], cutter.patch(leaf)];
    entries[leaf] = cell;
    areas[cell] += patch.gasArea;
    volume[cell] += patch.gasArea * depthAt(frame, patch.y);
    x[cell] += (patch.gasArea / areas[cell]) * (patch.x - x[cell]);
    y[cell] += (patch.gasArea / areas[cell]) * (patch.y - y[cell]);
    if (groups.rootOf(leaf) !== leaf) continue;
    const { x0, y0, x1, y1 } = cutter.parents.get(leaf) ?? patch;
    [width[cell], height[cell]] = [x1 - x0, y1 - y0];
  }
  const rowWeights = new Float64Array(rows).map((_, row) => weightOfRow(frame, rows, row));
  return { columns, rows, bounds: leaves.bounds, entries, forks: [], rowWeights, volume, x, y, width, height };
}
