// The cells of a run, and the cell at a point.
import { type Fork, follow, SOLID } from "./forks.js";
import type { Frame } from "./frame.js";
import { Leaves } from "./leaves.js";

/** A grid as plain data, which a checkpoint stores. It owes nothing to the code that cut it. */
export interface GridData {
  columns: number;
  rows: number;
  /** x0, y0, x1 and y1 of each leaf, and what it holds: see forks.ts. */
  bounds: Float64Array;
  entries: Int32Array;
  forks: Fork[];
  /** The weight of a particle in each row of base cells. */
  rowWeights: Float64Array;
  /** Of each cell: its volume, the centroid of its gas in the plane, and the rectangle that it is built around. */
  volume: Float64Array;
  x: Float64Array;
  y: Float64Array;
  width: Float32Array;
  height: Float32Array;
}

export class Grid {
  readonly leaves: Leaves;
  readonly count: number;
  readonly volume: Float64Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly width: Float32Array;
  readonly height: Float32Array;

  constructor(
    readonly frame: Frame,
    readonly data: GridData,
  ) {
    this.leaves = new Leaves(frame, data.columns, data.rows, data.bounds);
    this.count = data.volume.length;
    ({ volume: this.volume, x: this.x, y: this.y, width: this.width, height: this.height } = data);
  }

  /** The cell at a point, or −1 where there is none. Within a body, a point beside the gas gives that gas's cell. */
  cellAt(x: number, y: number): number {
    const leaf = this.leaves.at(x, y);
    return leaf < 0 ? SOLID : follow(this.data.forks, this.data.entries[leaf], x, y);
  }

  weightAt(y: number): number {
    return this.data.rowWeights[this.leaves.rowAt(y)];
  }
}
