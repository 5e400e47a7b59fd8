// The cells of a run, and the cell at a point.
import type { Place } from "../case/types.js";
import { along, type Vector } from "../math/vectors.js";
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
  /** Where weights follow the gas: that in each cell, in place of its row's. */
  weights?: Float32Array;
  /** Of each cell: its volume, the centroid of its gas in the plane, and the rectangle that it is built around. */
  volume: Float64Array;
  x: Float64Array;
  y: Float64Array;
  width: Float32Array;
  height: Float32Array;
  /** Only with a z axis: the layers of base cells, z0 and z1 of each leaf, and each cell's centroid and size along z. */
  layers?: number;
  spans?: Float64Array;
  z?: Float64Array;
  depth?: Float32Array;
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
    leaves?: Leaves,
  ) {
    this.leaves = leaves ?? new Leaves(frame, data.columns, data.rows, data.bounds, data.layers, data.spans);
    this.count = data.volume.length;
    ({ volume: this.volume, x: this.x, y: this.y, width: this.width, height: this.height } = data);
  }

  /** The cell at a point, or −1 where there is none. Within a body, a point beside the gas gives that gas's cell. */
  cellAt(x: number, y: number, z?: number): number {
    const leaf = this.leaves.at(x, y, z);
    return leaf < 0 ? SOLID : follow(this.data.forks, this.data.entries[leaf], x, y, z);
  }

  centerOf(cell: number): Place {
    const { x, y, z } = this.data;
    return z ? [x[cell], y[cell], z[cell]] : [x[cell], y[cell]];
  }

  /** Zero along an axis that the domain lacks. */
  sizeOf(cell: number, axis: number): number {
    const { hasX, hasY } = this.frame;
    if (axis === 2) return this.data.depth?.[cell] ?? 0;
    return (axis === 0 ? hasX : hasY) ? (axis === 0 ? this.width : this.height)[cell] : 0;
  }

  longestSideOf(cell: number): number {
    return Math.max(this.sizeOf(cell, 0), this.sizeOf(cell, 1), this.sizeOf(cell, 2));
  }

  get heaviestWeight(): number {
    const { weights, rowWeights } = this.data;
    return weights?.reduce((a, b) => Math.max(a, b)) ?? rowWeights[rowWeights.length - 1];
  }

  weightOf(cell: number): number {
    return this.data.weights?.[cell] ?? this.rowWeightAt(this.y[cell]);
  }

  /** The cell in front of a point of a wall or a face. */
  cellBefore(point: Vector, normal: Vector): number {
    return this.cellAt(...along(point, normal, 1e-6 * this.frame.widest));
  }

  weightBefore(point: Vector, normal: Vector): number {
    const cell = this.data.weights ? this.cellBefore(point, normal) : SOLID;
    return cell < 0 ? this.rowWeightAt(point[1]) : this.weightOf(cell);
  }

  withWeights(weights: Float32Array): Grid {
    return new Grid(this.frame, { ...this.data, weights }, this.leaves);
  }

  rowWeightAt(y: number): number {
    return this.data.rowWeights[this.leaves.rowAt(y)];
  }
}
