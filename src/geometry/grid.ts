// Cells: the leaves that hold gas, with slivers joined to their neighbours.
import { areaOf, depthAt, divide, type Frame, type Rect } from "./frame.js";
import { Leaves, type Splitter } from "./leaves.js";
import type { Solids } from "./solids.js";

/** A cut cell with less gas than this share of its rectangle joins a neighbour. */
const SLIVER = 0.35;

/** Disjoint sets of leaves. Only leaves that have been joined are stored. */
class Groups {
  private readonly parents = new Map<number, number>();

  rootOf(leaf: number): number {
    let root = leaf;
    for (let parent = this.parents.get(root); parent !== undefined; parent = this.parents.get(root)) root = parent;
    if (root !== leaf) this.parents.set(leaf, root);
    return root;
  }

  /** The root of `host` stays the root. */
  join(leaf: number, host: number): void {
    const [from, to] = [this.rootOf(leaf), this.rootOf(host)];
    if (from !== to) this.parents.set(from, to);
  }
}

/** Particle weights double each time the radius does, so that every ring holds about as many particles. */
export function weightOfRow(frame: Frame, rows: number, row: number): number {
  if (!frame.axisymmetric) return 1;
  const ratio = divide(frame.y0, frame.y1, row + 1, rows) / divide(frame.y0, frame.y1, 1, rows);
  let weight = 1;
  while (weight < ratio * (1 - 1e-9)) weight *= 2;
  return weight;
}

export class Grid {
  readonly leaves: Leaves;
  /** The cell of each leaf, or −1 if it is solid. */
  readonly cellOfLeaf: Int32Array;
  readonly count: number;
  readonly volume: Float64Array;
  /** The centroid of the cell's gas in the plane. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** The rectangle that the cell is built around. */
  readonly width: Float32Array;
  readonly height: Float32Array;
  private readonly groups = new Groups();
  private readonly parents = new Map<number, Rect>();

  constructor(
    readonly frame: Frame,
    readonly columns: number,
    readonly rows: number,
    readonly solids: Solids,
    splitter?: Splitter,
  ) {
    this.leaves = new Leaves(frame, columns, rows, solids.rings, splitter);
    this.joinFamilies();
    this.joinSlivers();
    this.cellOfLeaf = new Int32Array(this.leaves.count).fill(-1);
    let count = 0;
    for (let leaf = 0; leaf < this.leaves.count; leaf++) {
      if (this.hasGas(leaf) && this.groups.rootOf(leaf) === leaf) this.cellOfLeaf[leaf] = count++;
    }
    this.count = count;
    this.volume = new Float64Array(count);
    this.x = new Float64Array(count);
    this.y = new Float64Array(count);
    this.width = new Float32Array(count);
    this.height = new Float32Array(count);
    this.measureCells();
  }

  /** Whether the cells are anything but the base grid with equal weights. */
  get mapped(): boolean {
    return this.frame.axisymmetric || this.solids.rings.length > 0 || this.leaves.tiles.size > 0;
  }

  /** The cell at a point, or −1 where there is none. */
  cellAt(x: number, y: number): number {
    const leaf = this.leaves.at(x, y);
    return leaf < 0 ? -1 : this.cellOfLeaf[leaf];
  }

  weightAt(y: number): number {
    return weightOfRow(this.frame, this.rows, this.leaves.rowAt(y));
  }

  /** The leaves with gas just beyond a leaf's edges. */
  neighboursOf(leaf: number): number[] {
    const { x0, y0, x1, y1, x, y } = this.leaves.patch(leaf);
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

  private hasGas(leaf: number): boolean {
    return this.leaves.cut.get(leaf)?.gasArea !== 0;
  }

  private inSight(leaf: number, other: number): boolean {
    const [a, b] = [this.leaves.patch(leaf), this.leaves.patch(other)];
    return !this.solids.blocks({ x0: a.x, y0: a.y, x1: b.x, y1: b.y });
  }

  /** Puts a patch that a thin body parts back together, as one cell for each side. */
  private joinFamilies(): void {
    for (const { parent, first, end } of this.leaves.families) {
      for (let leaf = first; leaf < end; leaf++) {
        this.parents.set(leaf, parent);
        if (!this.hasGas(leaf)) continue;
        for (const other of this.neighboursOf(leaf))
          if (other >= first && other < end && this.inSight(leaf, other)) this.groups.join(leaf, other);
      }
    }
  }

  private joinSlivers(): void {
    const { leaves, groups } = this;
    const pieces = new Map<number, { share: number; members: number[] }>();
    for (const leaf of new Set([...leaves.cut.keys(), ...this.parents.keys()])) {
      if (!this.hasGas(leaf)) continue;
      const piece = pieces.get(groups.rootOf(leaf)) ?? { share: 0, members: [] };
      piece.share += leaves.patch(leaf).gasArea / areaOf(this.parents.get(leaf) ?? leaves.rect(leaf));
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
          // The centroid of a hair-thin sliver is too uncertain to look from, and it must join something.
          const visibility = this.inSight(leaf, other) ? 1 : share < 1e-3 ? 1e-6 : 0;
          const score = groups.rootOf(other) === groups.rootOf(root) ? 0 : visibility * (shares.get(other) ?? 1);
          if (score > best.score) best = { leaf: other, score };
        }
      }
      if (best.leaf >= 0) groups.join(root, best.leaf);
    }
  }

  private measureCells(): void {
    const areas = new Float64Array(this.count);
    for (let leaf = 0; leaf < this.leaves.count; leaf++) {
      if (!this.hasGas(leaf)) continue;
      const root = this.groups.rootOf(leaf);
      const cell = this.cellOfLeaf[root];
      const patch = this.leaves.patch(leaf);
      this.cellOfLeaf[leaf] = cell;
      areas[cell] += patch.gasArea;
      this.volume[cell] += patch.gasArea * depthAt(this.frame, patch.y);
      this.x[cell] += (patch.gasArea / areas[cell]) * (patch.x - this.x[cell]);
      this.y[cell] += (patch.gasArea / areas[cell]) * (patch.y - this.y[cell]);
      if (leaf !== root) continue;
      const { x0, y0, x1, y1 } = this.parents.get(leaf) ?? patch;
      this.width[cell] = x1 - x0;
      this.height[cell] = y1 - y0;
    }
  }
}
