// A rectangle with the barriers that lie in it. Halving one clips them, so a whole grid costs n·log n.
import type { Point } from "../case/types.js";
import { clamp } from "../math/portable.js";
import { addForks, type Fork } from "./forks.js";
import { areaOf, type Rect } from "./frame.js";
import { ALONG_X, ALONG_Y, type Axis, type Parcel, type PocketMeasures } from "./parcel.js";
import { type Barrier, type Division, divideGas } from "./pockets.js";

/** What all the patches of a domain share. */
export interface Medium {
  isSolid(x: number, y: number): boolean;
  /** A barrier this close to a patch's edge lies on it. */
  tolerance: number;
}

/** The barriers on one side of a line (−1 below it, 1 above), with those that lie along it. */
function clip(barriers: readonly Barrier[], axis: Axis, at: number, side: number, tolerance: number): Barrier[] {
  const kept: Barrier[] = [];
  for (const line of barriers) {
    const start = side * ((axis === ALONG_X ? line.x0 : line.y0) - at);
    const end = side * ((axis === ALONG_X ? line.x1 : line.y1) - at);
    if (start > tolerance && end > tolerance) kept.push(line);
    else if (Math.max(start, end) > tolerance || Math.min(start, end) >= -tolerance) {
      const [from, to] = axis === ALONG_X ? [line.y0, line.y1] : [line.x0, line.x1];
      const cut = from + (to - from) * clamp(start / (start - end), 0, 1);
      const [a0, b0] =
        start > tolerance ? [axis === ALONG_X ? line.x0 : line.y0, from] : [at, start < -tolerance ? cut : from];
      const [a1, b1] = end > tolerance ? [axis === ALONG_X ? line.x1 : line.y1, to] : [at, end < -tolerance ? cut : to];
      const { solidSide } = line;
      kept.push(
        axis === ALONG_X
          ? { x0: a0, y0: b0, x1: a1, y1: b1, solidSide }
          : { x0: b0, y0: a0, x1: b1, y1: a1, solidSide },
      );
    }
  }
  return kept;
}

export class Patch implements Parcel {
  readonly z0 = -0.5;
  readonly z1 = 0.5;
  private divided: Division | undefined;

  private constructor(
    readonly x0: number,
    readonly y0: number,
    readonly x1: number,
    readonly y1: number,
    readonly barriers: readonly Barrier[],
    private readonly medium: Medium,
    /** Whether it is solid throughout. Its parts inherit that, and so need not ask. */
    readonly solid = barriers.length === 0 && medium.isSolid((x0 + x1) / 2, (y0 + y1) / 2),
  ) {}

  static of({ x0, y0, x1, y1 }: Rect, barriers: readonly Barrier[], medium: Medium): Patch {
    const { tolerance } = medium;
    const inX = clip(clip(barriers, ALONG_X, x0, 1, tolerance), ALONG_X, x1, -1, tolerance);
    return new Patch(x0, y0, x1, y1, clip(clip(inX, ALONG_Y, y0, 1, tolerance), ALONG_Y, y1, -1, tolerance), medium);
  }

  get hasWalls(): boolean {
    return this.barriers.length > 0;
  }

  /** Whether it is one whole rectangle of gas, with no wall even on its edges. */
  get clear(): boolean {
    return this.barriers.length === 0 && !this.solid;
  }

  get division(): Division {
    const isSolid = this.barriers.length > 0 ? this.medium.isSolid : () => this.solid;
    this.divided ??= divideGas(this, this.barriers, isSolid, this.medium.tolerance);
    return this.divided;
  }

  /** The measures of each pocket, which cost little where there is no wall. */
  get pockets(): readonly PocketMeasures[] {
    if (this.barriers.length > 0) return this.division.pockets;
    const [x, y] = [(this.x0 + this.x1) / 2, (this.y0 + this.y1) / 2];
    return this.solid ? [] : [{ size: areaOf(this), x, y, inside: [x, y] }];
  }

  get gasShare(): number {
    return this.pockets.reduce((total, { size }) => total + size, 0) / areaOf(this);
  }

  sizeAlong(axis: Axis): number {
    return axis === ALONG_X ? this.x1 - this.x0 : this.y1 - this.y0;
  }

  /** Beyond the middle of each stretch of its sides that the pocket is open through. */
  doorsOf(pocket: number): Point[] {
    return this.division.pockets[pocket].doors.map(({ side, span }) => {
      const across = [this.x0, this.x1, this.y0, this.y1][side] + (side % 2 === 0 ? -2 : 2) * this.medium.tolerance;
      return side < 2 ? [across, (span[0] + span[1]) / 2] : [(span[0] + span[1]) / 2, across];
    });
  }

  addForks(forks: Fork[], cellOf: (pocket: number) => number): number {
    return addForks(forks, this.division, cellOf);
  }

  split(axis: Axis, at = axis === ALONG_X ? (this.x0 + this.x1) / 2 : (this.y0 + this.y1) / 2): [Patch, Patch] {
    const { x0, y0, x1, y1, barriers, medium } = this;
    const solid = barriers.length === 0 ? this.solid : undefined;
    const part = (side: number): readonly Barrier[] =>
      barriers.length === 0 ? barriers : clip(barriers, axis, at, side, medium.tolerance);
    return axis === ALONG_X
      ? [new Patch(x0, y0, at, y1, part(-1), medium, solid), new Patch(at, y0, x1, y1, part(1), medium, solid)]
      : [new Patch(x0, y0, x1, at, part(-1), medium, solid), new Patch(x0, at, x1, y1, part(1), medium, solid)];
  }
}
