// The four sides of the domain, numbered xmin, xmax, ymin, ymax as in the kernel.
import type { FaceName, Interval, Point } from "../case/types.js";
import type { Frame } from "./frame.js";
import type { Solids } from "./solids.js";

export const SIDES = [0, 1, 2, 3];

export function crossesX(side: number): boolean {
  return side < 2;
}

export function faceName(frame: Frame, side: number): FaceName {
  return `${crossesX(side) ? "x" : frame.axisymmetric ? "r" : "y"}${side % 2 === 0 ? "min" : "max"}`;
}

/** The range of the coordinate that runs along a side. */
export function spanOf(frame: Frame, side: number): Interval {
  return crossesX(side) ? [frame.y0, frame.y1] : [frame.x0, frame.x1];
}

/** Anything this close to a side counts as lying on it. */
export function edgeTolerance(frame: Frame): number {
  return 1e-9 * frame.narrowest;
}

export function pointOn(frame: Frame, side: number, along: number, inset = 0): Point {
  const across = [frame.x0 + inset, frame.x1 - inset, frame.y0 + inset, frame.y1 - inset][side];
  return crossesX(side) ? [across, along] : [along, across];
}

/** The stretches of a side that bodies hide from the gas. */
export function coveredParts(frame: Frame, solids: Solids, side: number): Interval[] {
  const [low, high] = spanOf(frame, side);
  const [x0, y0] = pointOn(frame, side, -Number.MAX_VALUE, 2 * edgeTolerance(frame));
  const [x1, y1] = pointOn(frame, side, Number.MAX_VALUE, 2 * edgeTolerance(frame));
  const level = crossesX(side) ? x0 : y0;
  const crossings = solids.near({ x0, y0, x1, y1 }).flatMap((edge) => {
    const [from, to, start, end] = crossesX(side)
      ? [edge.x0, edge.x1, edge.y0, edge.y1]
      : [edge.y0, edge.y1, edge.x0, edge.x1];
    return from <= level === to <= level ? [] : [start + ((end - start) * (level - from)) / (to - from)];
  });
  crossings.sort((a, b) => a - b);
  return crossings
    .flatMap((start, index): Interval[] =>
      index % 2 === 0 ? [[Math.max(start, low), Math.min(crossings[index + 1], high)]] : [],
    )
    .filter(([start, end]) => end - start > 1e3 * edgeTolerance(frame));
}
