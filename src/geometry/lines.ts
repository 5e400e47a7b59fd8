// Straight lines in the plane, and an index for finding those near a place.
import Flatbush from "flatbush";
import { orient2d } from "robust-predicates";
import type { Place, Point } from "../case/types.js";
import { clamp, norm } from "../math/portable.js";

/** From (x0, y0) to (x1, y1). Only one in space has z0 and z1, and only its length and middle are asked for here. */
export interface Line {
  x0: number;
  y0: number;
  x1: number;
  y1: number;
  z0?: number;
  z1?: number;
}

export function lineBetween([x0, y0, z0]: Place, [x1, y1, z1]: Place): Line {
  return z0 === undefined ? { x0, y0, x1, y1 } : { x0, y0, x1, y1, z0, z1 };
}

export function lengthOf({ x0, y0, x1, y1, z0 = 0, z1 = 0 }: Line): number {
  return norm(x1 - x0, y1 - y0, z1 - z0);
}

export function middleOf(line: Line): Place {
  const { z0, z1 = 0 } = line;
  return z0 === undefined ? pointAlong(line, 0.5) : [...pointAlong(line, 0.5), (z0 + z1) / 2];
}

/** Exact at both ends. */
export function pointAlong({ x0, y0, x1, y1 }: Line, share: number): Point {
  return share === 1 ? [x1, y1] : [x0 + share * (x1 - x0), y0 + share * (y1 - y0)];
}

/** The unit vector to the right of the way that a line runs. */
export function normalOf(line: Line): Point {
  const length = lengthOf(line);
  return [(line.y1 - line.y0) / length, (line.x0 - line.x1) / length];
}

/** The share of a line's length at which it is nearest to a point. */
export function nearestShare({ x0, y0, x1, y1 }: Line, x: number, y: number): number {
  const [dx, dy] = [x1 - x0, y1 - y0];
  return clamp(((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1), 0, 1);
}

export function distanceTo(line: Line, x: number, y: number): number {
  const [nearX, nearY] = pointAlong(line, nearestShare(line, x, y));
  return norm(x - nearX, y - nearY);
}

/** 1 if the point is to the right of the line, −1 to the left, and 0 on it. Exact. */
export function sideOf(line: Line, x: number, y: number): number {
  return Math.sign(orient2d(line.x0, line.y0, line.x1, line.y1, x, y));
}

/** Whether two lines whose boxes overlap share a point. Exact. */
export function meet(a: Line, b: Line): boolean {
  return sideOf(a, b.x0, b.y0) * sideOf(a, b.x1, b.y1) <= 0 && sideOf(b, a.x0, a.y0) * sideOf(b, a.x1, a.y1) <= 0;
}

/** Whether each line has its ends strictly on either side of the other. Exact. */
export function cross(a: Line, b: Line): boolean {
  return sideOf(a, b.x0, b.y0) * sideOf(a, b.x1, b.y1) < 0 && sideOf(b, a.x0, a.y0) * sideOf(b, a.x1, a.y1) < 0;
}

/** The point of `a` where `b` meets it, or its end if they are parallel. */
export function crossingOf(a: Line, b: Line): Point {
  const turn = (a.x1 - a.x0) * (b.y1 - b.y0) - (a.y1 - a.y0) * (b.x1 - b.x0);
  const reach = (b.x0 - a.x0) * (b.y1 - b.y0) - (b.y0 - a.y0) * (b.x1 - b.x0);
  return pointAlong(a, turn === 0 ? 1 : clamp(reach / turn, 0, 1));
}

export class LineIndex<T extends Line> {
  private readonly index: Flatbush | undefined;

  constructor(readonly all: readonly T[]) {
    if (all.length === 0) return;
    this.index = new Flatbush(all.length, 8);
    for (const { x0, y0, x1, y1 } of all)
      this.index.add(Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1));
    this.index.finish();
  }

  /** The lines whose boxes come within `margin` of a line's or a rectangle's. */
  near({ x0, y0, x1, y1 }: Line, margin = 0): T[] {
    const found = this.index?.search(
      Math.min(x0, x1) - margin,
      Math.min(y0, y1) - margin,
      Math.max(x0, x1) + margin,
      Math.max(y0, y1) + margin,
    );
    return found ? found.map((at) => this.all[at]) : [];
  }

  around(x: number, y: number, margin: number): T[] {
    return this.near({ x0: x, y0: y, x1: x, y1: y }, margin);
  }

  blocks(line: Line): boolean {
    return this.near(line).some((other) => meet(other, line));
  }

  /** The distance to the nearest line, from below: to its box. */
  clearanceAt(x: number, y: number): number {
    if (!this.index) return Number.POSITIVE_INFINITY;
    const { x0, y0, x1, y1 } = this.all[this.index.neighbors(x, y, 1)[0]];
    const gap = (value: number, a: number, b: number): number =>
      Math.max(Math.min(a, b) - value, value - Math.max(a, b), 0);
    return norm(gap(x, x0, x1), gap(y, y0, y1));
  }
}
