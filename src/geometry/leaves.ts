// The rectangles that the base grid is divided into, and the lookup from a point to its rectangle.
import { clamp } from "../math/portable.js";
import { divide, type Frame, type Rect } from "./frame.js";
import type { Ring } from "./outline.js";
import { ALONG_X, ALONG_Y, type Axis, Patch } from "./patch.js";

/** A base cell is halved at most this often along each axis. */
export const MAX_DEPTH = 6;
/** Further halvings that tell the two sides of a thin body apart. */
const THIN_BODY_DEPTH = 3;

/** Says along which axis to halve a patch, if any. `allowed` lists the axes that may still be halved. */
export type Splitter = (patch: Patch, allowed: readonly Axis[]) => Axis | undefined;

const NO_SPLIT = 2;

/** Repeats the decisions that `Leaves.splits` recorded. */
export function replay(splits: Uint8Array): Splitter {
  let next = 0;
  return () => {
    const split = splits[next++];
    return split === ALONG_X || split === ALONG_Y ? split : undefined;
  };
}

/** A list of numbers that grows without the memory that a JavaScript array would take to. */
class Column {
  values = new Float64Array(0);
  length = 0;

  constructor(capacity: number) {
    this.values = new Float64Array(capacity);
  }

  push(value: number): void {
    if (this.length === this.values.length) {
      const longer = new Float64Array(2 * this.length);
      longer.set(this.values);
      this.values = longer;
    }
    this.values[this.length++] = value;
  }
}

export interface Tile {
  firstLeaf: number;
  /** The tile's even division into squares, and the leaf under each. */
  columns: number;
  rows: number;
  squares: Int32Array;
}

export class Leaves {
  /** The splitter's decisions, in order. With the case they rebuild the grid. */
  readonly splits: Uint8Array;
  /** Leaves with any solid in them. */
  readonly cut = new Map<number, Patch>();
  /** The leaves into which a thin body made a patch divide, with that patch. */
  readonly families: { parent: Patch; first: number; end: number }[] = [];
  /** Base cells of more than one leaf. */
  readonly tiles = new Map<number, Tile>();
  private readonly bounds: Column;
  private readonly firstLeaves: Int32Array;
  private readonly decisions: number[] = [];

  constructor(
    readonly frame: Frame,
    readonly columns: number,
    readonly rows: number,
    solids: readonly Ring[],
    private readonly splitter?: Splitter,
  ) {
    this.bounds = new Column(4 * columns * rows);
    this.firstLeaves = new Int32Array(columns * rows);
    this.addBaseCells(Patch.of(frame, solids), 0, rows, 0, columns);
    this.splits = Uint8Array.from(this.decisions);
  }

  get count(): number {
    return this.bounds.length / 4;
  }

  rect(leaf: number): Rect {
    const { values } = this.bounds;
    return { x0: values[4 * leaf], y0: values[4 * leaf + 1], x1: values[4 * leaf + 2], y1: values[4 * leaf + 3] };
  }

  patch(leaf: number): Patch {
    const { x0, y0, x1, y1 } = this.rect(leaf);
    return this.cut.get(leaf) ?? new Patch(x0, y0, x1, y1, []);
  }

  rowAt(y: number): number {
    return clamp(Math.floor(((y - this.frame.y0) / (this.frame.y1 - this.frame.y0)) * this.rows), 0, this.rows - 1);
  }

  /** The leaf at a point, or −1 outside the domain. */
  at(x: number, y: number): number {
    const { frame, columns, rows } = this;
    if (!(x >= frame.x0 && x <= frame.x1 && y >= frame.y0 && y <= frame.y1)) return -1;
    const across = ((x - frame.x0) / (frame.x1 - frame.x0)) * columns;
    const up = ((y - frame.y0) / (frame.y1 - frame.y0)) * rows;
    const column = Math.min(Math.floor(across), columns - 1);
    const row = Math.min(Math.floor(up), rows - 1);
    const tile = this.tiles.get(row * columns + column);
    if (!tile) return this.firstLeaves[row * columns + column];
    const squareColumn = Math.min(Math.floor((across - column) * tile.columns), tile.columns - 1);
    return tile.squares[Math.min(Math.floor((up - row) * tile.rows), tile.rows - 1) * tile.columns + squareColumn];
  }

  /** Halves rows, then columns, which visits the base cells row by row. */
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
    } else {
      const first = this.count;
      this.firstLeaves[row * this.columns + column] = first;
      this.refine(patch, 0, 0);
      if (this.count > first + 1) this.tiles.set(row * this.columns + column, this.paintTile(patch, first));
    }
  }

  private refine(patch: Patch, depthX: number, depthY: number): void {
    if (this.splitter && patch.gasArea > 0) {
      const allowed: Axis[] = [];
      if (this.frame.hasX && depthX < MAX_DEPTH) allowed.push(ALONG_X);
      if (this.frame.hasY && depthY < MAX_DEPTH) allowed.push(ALONG_Y);
      const axis = this.splitter(patch, allowed);
      this.decisions.push(axis ?? NO_SPLIT);
      if (axis !== undefined) {
        for (const half of patch.split(axis)) this.refine(half, depthX + 1 - axis, depthY + axis);
        return;
      }
    }
    const first = this.count;
    this.partThinBodies(patch, Math.min(THIN_BODY_DEPTH, MAX_DEPTH - Math.max(depthX, depthY)));
    if (this.count > first + 1) this.families.push({ parent: patch, first, end: this.count });
  }

  private partThinBodies(patch: Patch, depth: number): void {
    if (depth > 0 && patch.gasArea > 0 && patch.wallPasses > 1) {
      for (const quarter of patch.split(ALONG_Y).flatMap((half) => half.split(ALONG_X)))
        this.partThinBodies(quarter, depth - 1);
      return;
    }
    if (patch.solids.length > 0 && patch.gasShare < 1) this.cut.set(this.count, patch);
    for (const bound of [patch.x0, patch.y0, patch.x1, patch.y1]) this.bounds.push(bound);
  }

  private paintTile(base: Rect, firstLeaf: number): Tile {
    const rects = Array.from({ length: this.count - firstLeaf }, (_, index) => this.rect(firstLeaf + index));
    const [width, height] = [base.x1 - base.x0, base.y1 - base.y0];
    const columns = Math.round(width / rects.reduce((least, { x0, x1 }) => Math.min(least, x1 - x0), width));
    const rows = Math.round(height / rects.reduce((least, { y0, y1 }) => Math.min(least, y1 - y0), height));
    const squares = new Int32Array(columns * rows);
    for (const [index, rect] of rects.entries()) {
      const [left, right] = [rect.x0, rect.x1].map((x) => Math.round(((x - base.x0) / width) * columns));
      const [bottom, top] = [rect.y0, rect.y1].map((y) => Math.round(((y - base.y0) / height) * rows));
      for (let row = bottom; row < top; row++)
        squares.fill(firstLeaf + index, row * columns + left, row * columns + right);
    }
    return { firstLeaf, columns, rows, squares };
  }
}
