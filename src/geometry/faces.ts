// The sides of the domain, numbered xmin, xmax, ymin, ymax, zmin, zmax as in the kernel.
import type { Boundary, Case, FaceName, Interval, Point } from "../case/types.js";
import { clamp } from "../math/portable.js";
import type { Box, Frame } from "./frame.js";
import type { Space } from "./space.js";

export const SIDES = [0, 1, 2, 3, 4, 5];

export function crossesX(side: number): boolean {
  return side < 2;
}

export function sidesOf(frame: Frame): number[] {
  return SIDES.filter((side) => [frame.hasX, frame.hasY, frame.hasZ][side >> 1]);
}

export function faceName(frame: Frame, side: number): FaceName {
  return `${crossesX(side) ? "x" : side > 3 ? "z" : frame.axisymmetric ? "r" : "y"}${side % 2 === 0 ? "min" : "max"}`;
}

/** Where a side of a box is, along the axis that it crosses. */
export function levelOf({ x0, x1, y0, y1, z0, z1 }: Box, side: number): number {
  return side < 2 ? (side === 0 ? x0 : x1) : side < 4 ? (side === 2 ? y0 : y1) : side === 4 ? z0 : z1;
}

/** In the plane: the range of the coordinate that runs along a side. */
export function spanOf(frame: Frame, side: number): Interval {
  return crossesX(side) ? [frame.y0, frame.y1] : [frame.x0, frame.x1];
}

export function pointOn(frame: Frame, side: number, along: number, inset = 0): Point {
  const across = [frame.x0 + inset, frame.x1 - inset, frame.y0 + inset, frame.y1 - inset][side];
  return crossesX(side) ? [across, along] : [along, across];
}

/** A part of a side that is all of one kind, with no wall ending on it. */
export interface Stretch {
  side: number;
  span: Interval;
  /** The place in the face's `patches` of the one that holds here, or −1 for the face itself. */
  patch: number;
  /** Undefined on the axis, and where a body hides the face from the gas. */
  boundary: Boundary | undefined;
}

/** In rising order along the side. */
export function stretchesOf({ boundaries }: Pick<Case, "boundaries">, space: Space, side: number): Stretch[] {
  const { frame, tolerance } = space;
  const face = boundaries[faceName(frame, side)];
  const [low, high] = spanOf(frame, side);
  const ranges = (face?.patches ?? []).map(({ region }) => Object.values(region)[0] as Interval);
  const level = levelOf(frame, side);
  const feet: number[] = [];
  for (const { x0, y0, x1, y1 } of space.walls) {
    if (Math.abs((crossesX(side) ? x0 : y0) - level) <= tolerance) feet.push(crossesX(side) ? y0 : x0);
    if (Math.abs((crossesX(side) ? x1 : y1) - level) <= tolerance) feet.push(crossesX(side) ? y1 : x1);
  }
  const cuts = [...feet, ...ranges.flat()].map((cut) => clamp(cut, low, high)).sort((a, b) => a - b);
  const stretches: Stretch[] = [];
  let start = low;
  for (const end of [...cuts.filter((cut) => high - cut > tolerance), high]) {
    if (end - start <= tolerance) continue;
    const middle = (start + end) / 2;
    const patch = ranges.findLastIndex(([from, to]) => from < middle && middle < to);
    const hidden = space.isSolid(...pointOn(frame, side, middle, 2 * tolerance));
    stretches.push({
      side,
      span: [start, end],
      patch,
      boundary: hidden ? undefined : (face?.patches?.[patch] ?? face),
    });
    start = end;
  }
  return stretches;
}
