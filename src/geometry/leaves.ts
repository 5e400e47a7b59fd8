// The boxes that the base grid is divided into, and the lookup from a point to its box.
import { clamp } from "../math/portable.js";
import { levelOf } from "./faces.js";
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
    const [column, row, layer] = [indexAt(x, x0, x1, columns), this.rowAt(y), indexAt(z, z0, z1, layers)];
    const base = (layer * rows + row) * columns + column;
    const tile = this.tiles.get(base);
    if (!tile) return this.firstLeaves[base];
    const across = indexAt(((x - x0) / (x1 - x0)) * columns - column, 0, 1, tile.columns);
    const up = indexAt(((y - y0) / (y1 - y0)) * rows - row, 0, 1, tile.rows);
    const deep = indexAt(((z - z0) / (z1 - z0)) * layers - layer, 0, 1, tile.layers);
    return tile.squares[(deep * tile.rows + up) * tile.columns + across];
  }

  private paintTile(first: number, end: number): Tile {
    const boxes = Array.from({ length: end - first }, (_, index) => this.rect(first + index));
    const [[columns, acrossOf], [rows, upOf], [layers, deepOf]] = [0, 2, 4].map((side) => {
      // Halving lists the lower corner first and the upper one last.
      const start = levelOf(boxes[0], side);
      const size = levelOf(boxes[boxes.length - 1], side + 1) - start;
      const count = Math.round(
        size / boxes.reduce((least, box) => Math.min(least, levelOf(box, side + 1) - levelOf(box, side)), size),
      );
      const rangeOf = (box: Box): number[] =>
        [0, 1].map((way) => Math.round(((levelOf(box, side + way) - start) / size) * count));
      return [count, rangeOf] as const;
    });
    const squares = new Int32Array(columns * rows * layers);
    for (const [index, box] of boxes.entries()) {
      const [[from, to], [low, high], [near, far]] = [acrossOf(box), upOf(box), deepOf(box)];
      for (let layer = near; layer < far; layer++)
        for (let row = layer * rows + low; row < layer * rows + high; row++)
          squares.fill(first + index, row * columns + from, row * columns + to);
    }
    return { columns, rows, layers, squares };
  }
}
