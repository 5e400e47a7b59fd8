import type { Domain, Region } from "../case/types.js";

export interface Rect {
  x0: number;
  y0: number;
  x1: number;
  y1: number;
}

/**
 * A domain as a rectangle, with y standing for the radius in axisymmetric flow. An axis that the domain lacks runs
 * from −0.5 to 0.5, which makes areas and volumes come out per metre.
 */
export interface Frame extends Rect {
  hasX: boolean;
  hasY: boolean;
  axisymmetric: boolean;
  dimensions: number;
  /** The shortest and longest of the domain's own extents. A reservoir has no walls, so both are infinite. */
  narrowest: number;
  widest: number;
  /** The point that particles' positions are measured from: the lower corner, so that a thin annulus keeps its digits. */
  originX: number;
  originY: number;
}

export function frameOf({ x, y, r }: Domain): Frame {
  const [x0, x1] = x ?? [-0.5, 0.5];
  const [y0, y1] = y ?? r ?? [-0.5, 0.5];
  const extents = [x, y ?? r].flatMap((range) => (range ? [range[1] - range[0]] : []));
  return {
    x0,
    y0,
    x1,
    y1,
    hasX: x !== undefined,
    hasY: (y ?? r) !== undefined,
    axisymmetric: r !== undefined,
    dimensions: extents.length,
    narrowest: Math.min(...extents),
    widest: extents.length > 0 ? Math.max(...extents) : Number.POSITIVE_INFINITY,
    originX: x ? x0 : 0,
    originY: (y ?? r) ? y0 : 0,
  };
}

/** The length of the third dimension at a height: a metre, or the circumference. */
export function depthAt(frame: Frame, y: number): number {
  return frame.axisymmetric ? 2 * Math.PI * y : 1;
}

/** The part of a rectangle that lies in a region. It may be empty, with x1 ≤ x0 or y1 ≤ y0. */
export function within(rect: Rect, region: Region = {}): Rect {
  const [x0, x1] = region.x ?? [rect.x0, rect.x1];
  const [y0, y1] = region.y ?? region.r ?? [rect.y0, rect.y1];
  return { x0: Math.max(x0, rect.x0), y0: Math.max(y0, rect.y0), x1: Math.min(x1, rect.x1), y1: Math.min(y1, rect.y1) };
}

export function areaOf({ x0, y0, x1, y1 }: Rect): number {
  return Math.max(x1 - x0, 0) * Math.max(y1 - y0, 0);
}

export function volumeOf(frame: Frame, rect: Rect): number {
  return areaOf(rect) * depthAt(frame, (rect.y0 + rect.y1) / 2);
}

export function regionVolume(frame: Frame, region?: Region): number {
  return volumeOf(frame, within(frame, region));
}

/** Line `index` of `count` even divisions, exact at both ends. */
export function divide(low: number, high: number, index: number, count: number): number {
  return index === count ? high : low + ((high - low) * index) / count;
}

/** The rounding error of a length in f64, with room to spare. Nothing smaller than this is a feature. */
export function roundOff(frame: Frame): number {
  const farthest = Math.max(...[frame.x0, frame.x1, frame.y0, frame.y1].map(Math.abs));
  return Math.max(1e-9 * Math.min(frame.narrowest, 1e3), 1e-14 * farthest);
}

/**
 * How far an f32 position can be from the true one, or from where the kernel's lookup takes it to be, in the direction
 * of a unit vector: a few steps of the largest coordinate.
 */
export function skinAlong(frame: Frame, x: number, y: number): number {
  return 2.5e-7 * Math.max(Math.abs(x) * (frame.x1 - frame.x0), Math.abs(y) * (frame.y1 - frame.y0));
}
