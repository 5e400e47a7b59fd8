// The boxes that the base grid is divided into, and the lookup from a point to its box.
import { clamp } from "../math/portable.js";
import type { Box, Frame } from "./frame.js";

/** A base cell of more than one leaf: its even division into squares, and the leaf under each. */
export interface Tile {
  columns: number;
  rows: number;
  layers: number;
  squares: Int32Array;
}

function indexAt(value: number, low: number, high: number, count: number): number {
  return clamp(Math.floor(((value - low) / (high - low)) * count), 0, count - 1);
}

export class Leaves {
  readonly count: number;
  readonly tiles = new Map<number, Tile>();
  private readonly firstLeaves: Int32Array;

  /**
   * `bounds` has x0, y0, x1 and y1 of each leaf, and with a z axis `spans` has z0 and z1. Those of a base cell stand
   * together, and base cells go row by row, and then layer by layer.
   */
  constructor(
    readonly frame: Frame,
    readonly columns: number,
    readonly rows: number,
    readonly bounds: Float64Array,
    readonly layers = 1,
    readonly spans?: Float64Array,
  ) {
    this.count = bounds.length / 4;
    this.firstLeaves = new Int32Array(columns * rows * layers + 1).fill(this.count);
    for (let leaf = this.count - 1; leaf >= 0; leaf--) {
      const { x0, y0, z0, x1, y1, z1 } = this.rect(leaf);
      const row = indexAt((z0 + z1) / 2, frame.z0, frame.z1, layers) * rows + this.rowAt((y0 + y1) / 2);
      this.firstLeaves[row * columns + indexAt((x0 + x1) / 2, frame.x0, frame.x1, columns)] = leaf;
    }
    for (let base = 0; base < columns * rows * layers; base++) {
      const [first, end] = [this.firstLeaves[base], this.firstLeaves[base + 1]];
      if (end > first + 1) this.tiles.set(base, this.paintTile(first, end));
    }
  }

  rect(leaf: number): Box {
    const { bounds, spans, frame } = this;
    return {
      x0: bounds[4 * leaf],
      y0: bounds[4 * leaf + 1],
      z0: spans ? spans[2 * leaf] : frame.z0,
      x1: bounds[4 * leaf + 2],
      y1: bounds[4 * leaf + 3],
      z1: spans ? spans[2 * leaf + 1] : frame.z1,
    };
  }

  rowAt(y: number): number {
    return indexAt(y, this.frame.y0, this.frame.y1, this.rows);
  }

  /** The leaf at a point, or −1 outside the domain. */
  at(x: number, y: number, z = 0): number {
    const { columns, rows, layers } = this;
    const { x0, y0, z0, x1, y1, z1 } = this.frame;
    if (!(x >= x0 && x <= x1 && y >= y0 && y <= y1 && z >= z0 && z <= z1)) return -1;
    const column = indexAt(x, x0, x1, columns);
    const row = this.rowAt(y);
    const layer = indexAt(z, z0, z1, layers);
    const base = (layer * rows + row) * columns + column;
    const tile = this.tiles.get(base);
    if (!tile) return this.firstLeaves[base];
    const across = indexAt(((x - x0) / (x1 - x0)) * columns - column, 0, 1, tile.columns);
    const up = indexAt(((y - y0) / (y1 - y0)) * rows - row, 0, 1, tile.rows);
    const deep = indexAt(((z - z0) / (z1 - z0)) * layers - layer, 0, 1, tile.layers);
    return tile.squares[(deep * tile.rows + up) * tile.columns + across];
  }

  private paintTile(first: number, end: number): Tile {
    const [across, up, deep] = [0, 1, 2].map((axis) => this.linesOf(first, end, axis));
    // Halving lists the lower corner first and the upper one last.
    const [columns, rows, layers] = [across, up, deep].map((lines) => lines[lines.length - 1]);
    const squares = new Int32Array(columns * rows * layers);
    for (let leaf = first, at = 0; leaf < end; leaf++, at += 2)
      for (let layer = deep[at]; layer < deep[at + 1]; layer++)
        for (let row = layer * rows + up[at]; row < layer * rows + up[at + 1]; row++)
          for (let column = across[at]; column < across[at + 1]; column++) squares[row * columns + column] = leaf;
    return { columns, rows, layers, squares };
  }

  /** Where each leaf of a base cell starts and ends along an axis, counted in the smallest of them. */
  private linesOf(first: number, end: number, axis: number): number[] {
    const { bounds, spans } = this;
    const levels: number[] = [];
    let least = Number.POSITIVE_INFINITY;
    for (let leaf = first; leaf < end; leaf++) {
      const low = axis < 2 ? bounds[4 * leaf + axis] : (spans?.[2 * leaf] ?? 0);
      const high = axis < 2 ? bounds[4 * leaf + 2 + axis] : (spans?.[2 * leaf + 1] ?? 1);
      levels.push(low, high);
      least = Math.min(least, high - low);
    }
    return levels.map((level) => Math.round((level - levels[0]) / least));
  }
}
