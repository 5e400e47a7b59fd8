import type { Domain, Region } from "../case/types.js";
import { norm } from "../math/portable.js";
import { AXES, type Vector } from "../math/vectors.js";
import type { Axis } from "./parcel.js";

export interface Rect {
  x0: number;
  y0: number;
  x1: number;
  y1: number;
}

export interface Box extends Rect {
  z0: number;
  z1: number;
}

/**
 * A domain as a box, with y standing for the radius in axisymmetric flow. An axis that the domain lacks runs
 * from −0.5 to 0.5, which makes areas and volumes come out per metre.
 */
export interface Frame extends Box {
  hasX: boolean;
  hasY: boolean;
  hasZ: boolean;
  axisymmetric: boolean;
  dimensions: number;
  /** The shortest and longest of the domain's own extents. A reservoir has no walls, so both are infinite. */
  narrowest: number;
  widest: number;
  /** The point that particles' positions are measured from: the lower corner, so that a thin annulus keeps its digits. */
  originX: number;
  originY: number;
  originZ: number;
}

export function frameOf({ x, y, z, r }: Domain): Frame {
  const [x0, x1] = x ?? [-0.5, 0.5];
  const [y0, y1] = y ?? r ?? [-0.5, 0.5];
  const [z0, z1] = z ?? [-0.5, 0.5];
  const extents = [x, y ?? r, z].flatMap((range) => (range ? [range[1] - range[0]] : []));
  return {
    x0,
    y0,
    z0,
    x1,
    y1,
    z1,
    hasX: x !== undefined,
    hasY: (y ?? r) !== undefined,
    hasZ: z !== undefined,
    axisymmetric: r !== undefined,
    dimensions: extents.length,
    narrowest: Math.min(...extents),
    widest: extents.length > 0 ? Math.max(...extents) : Number.POSITIVE_INFINITY,
    originX: x ? x0 : 0,
    originY: (y ?? r) ? y0 : 0,
    originZ: z ? z0 : 0,
  };
}

export function originOf({ originX, originY, originZ }: Frame): Vector {
  return [originX, originY, originZ];
}

/** The y from which the kernel measures flights and walls. */
export function baseOf(frame: Frame): number {
  return frame.axisymmetric ? 0 : frame.originY;
}

/** The axes that the domain has, from 0 for x. */
export function axesIn({ hasX, hasY, hasZ }: Frame): Axis[] {
  return AXES.filter((axis) => [hasX, hasY, hasZ][axis]);
}

/** The speed at which a velocity carries gas through the domain. */
export function speedIn({ hasZ }: Frame, [x, y, z]: readonly number[]): number {
  return norm(x, y, hasZ ? z : 0);
}

/** What turns a size in the domain into a volume at a height: around an axis the circumference, and else 1. */
export function depthAt(frame: Frame, y: number): number {
  return frame.axisymmetric ? 2 * Math.PI * y : 1;
}

/** The part of a box that lies in a region. It may be empty, with a high bound that is not above the low one. */
export function within(rect: Box, region: Region = {}): Box {
  const [z0, z1] = region.z ?? [rect.z0, rect.z1];
  const [x0, x1] = region.x ?? [rect.x0, rect.x1];
  const [y0, y1] = region.y ?? region.r ?? [rect.y0, rect.y1];
  return {
    x0: Math.max(x0, rect.x0),
    y0: Math.max(y0, rect.y0),
    z0: Math.max(z0, rect.z0),
    x1: Math.min(x1, rect.x1),
    y1: Math.min(y1, rect.y1),
    z1: Math.min(z1, rect.z1),
  };
}

export function areaOf({ x0, y0, x1, y1 }: Rect): number {
  return Math.max(x1 - x0, 0) * Math.max(y1 - y0, 0);
}

/** Its area in the plane, where it is a metre deep, and its volume in space. */
export function sizeOfBox(box: Box): number {
  return areaOf(box) * Math.max(box.z1 - box.z0, 0);
}

export function volumeOf(frame: Frame, rect: Box): number {
  return sizeOfBox(rect) * depthAt(frame, (rect.y0 + rect.y1) / 2);
}

export function regionVolume(frame: Frame, region?: Region): number {
  return volumeOf(frame, within(frame, region));
}

/** Line `index` of `count` even divisions, exact at both ends. */
export function divide(low: number, high: number, index: number, count: number): number {
  return index === count ? high : low + ((high - low) * index) / count;
}

/** One of the even parts of a box, which are numbered along x first and along z last. */
export function partOf({ x0, y0, z0, x1, y1, z1 }: Box, index: number, [columns, rows, layers]: Vector): Box {
  const column = index % columns;
  const row = Math.floor(index / columns) % rows;
  const layer = Math.floor(index / (columns * rows));
  return {
    x0: divide(x0, x1, column, columns),
    y0: divide(y0, y1, row, rows),
    z0: divide(z0, z1, layer, layers),
    x1: divide(x0, x1, column + 1, columns),
    y1: divide(y0, y1, row + 1, rows),
    z1: divide(z0, z1, layer + 1, layers),
  };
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
export function skinAlong(frame: Frame, x: number, y: number, z = 0): number {
  return (
    2.5e-7 *
    Math.max(
      Math.abs(x) * (frame.x1 - frame.x0),
      Math.abs(y) * (frame.y1 - frame.y0),
      Math.abs(z) * (frame.z1 - frame.z0),
    )
  );
}
