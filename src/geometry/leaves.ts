// The rectangles that the base grid is divided into, and the lookup from a point to its rectangle.
import { clamp } from "../math/portable.js";
import type { Frame, Rect } from "./frame.js";

/** A base cell of more than one leaf: its even division into squares, and the leaf under each. */
export interface Tile {
  columns: number;
  rows: number;
  squares: Int32Array;
}

export class Leaves {
  readonly count: number;
  readonly tiles = new Map<number, Tile>();
  private readonly firstLeaves: Int32Array;

  /** `bounds` has x0, y0, x1 and y1 of each leaf. Those of a base cell stand together, and base cells go row by row. */
  constructor(
    readonly frame: Frame,
    readonly columns: number,
    readonly rows: number,
    readonly bounds: Float64Array,
  ) {
    this.count = bounds.length / 4;
    this.firstLeaves = new Int32Array(columns * rows + 1).fill(this.count);
    for (let leaf = this.count - 1; leaf >= 0; leaf--) {
      const { x0, y0, x1, y1 } = this.rect(leaf);
      this.firstLeaves[this.rowAt((y0 + y1) / 2) * columns + this.columnAt((x0 + x1) / 2)] = leaf;
    }
    for (let base = 0; base < columns * rows; base++) {
      const [first, end] = [this.firstLeaves[base], this.firstLeaves[base + 1]];
      if (end > first + 1) this.tiles.set(base, this.paintTile(first, end));
    }
  }

  rect(leaf: number): Rect {
    const { bounds } = this;
    return { x0: bounds[4 * leaf], y0: bounds[4 * leaf + 1], x1: bounds[4 * leaf + 2], y1: bounds[4 * leaf + 3] };
  }

  rowAt(y: number): number {
    return clamp(Math.floor(((y - this.frame.y0) / (this.frame.y1 - this.frame.y0)) * this.rows), 0, this.rows - 1);
  }

  /** The leaf at a point, or −1 outside the domain. */
  at(x: number, y: number): number {
    const { frame, columns, rows } = this;
    if (!(x >= frame.x0 && x <= frame.x1 && y >= frame.y0 && y <= frame.y1)) return -1;
    const [column, row] = [this.columnAt(x), this.rowAt(y)];
    const tile = this.tiles.get(row * columns + column);
    if (!tile) return this.firstLeaves[row * columns + column];
    const across = ((x - frame.x0) / (frame.x1 - frame.x0)) * columns - column;
    const up = ((y - frame.y0) / (frame.y1 - frame.y0)) * rows - row;
    const squareColumn = Math.min(Math.floor(across * tile.columns), tile.columns - 1);
    return tile.squares[Math.min(Math.floor(up * tile.rows), tile.rows - 1) * tile.columns + squareColumn];
  }

  private columnAt(x: number): number {
    const { frame, columns } = this;
    return clamp(Math.floor(((x - frame.x0) / (frame.x1 - frame.x0)) * columns), 0, columns - 1);
  }

  private paintTile(first: number, end: number): Tile {
    const rects = Array.from({ length: end - first }, (_, index) => this.rect(first + index));
    // Halving lists the lower corner first and the upper one last.
    const [{ x0: left, y0: bottom }, { x1: right, y1: top }] = [rects[0], rects[rects.length - 1]];
    const [width, height] = [right - left, top - bottom];
    const columns = Math.round(width / rects.reduce((least, { x0, x1 }) => Math.min(least, x1 - x0), width));
    const rows = Math.round(height / rects.reduce((least, { y0, y1 }) => Math.min(least, y1 - y0), height));
    const squares = new Int32Array(columns * rows);
    for (const [index, rect] of rects.entries()) {
      const [from, to] = [rect.x0, rect.x1].map((x) => Math.round(((x - left) / width) * columns));
      const [low, high] = [rect.y0, rect.y1].map((y) => Math.round(((y - bottom) / height) * rows));
      for (let row = low; row < high; row++) squares.fill(first + index, row * columns + from, row * columns + to);
    }
    return { columns, rows, squares };
  }
}
