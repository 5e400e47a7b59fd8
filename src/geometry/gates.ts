// A gate as a piece of a plane.
import type { Gate } from "../case/types.js";
import { axisVector, eachAxis, type Vector } from "../math/vectors.js";
import { axesIn, type Frame } from "./frame.js";
import { lineBetween, normalOf } from "./lines.js";

export interface GatePlane {
  /** The way that counts as in: to the right of a line, or else along the axis that the gate lies across. */
  normal: Vector;
  point: Vector;
  /** The corners of the box around it, which has no bounds along an axis that the domain lacks. */
  low: Vector;
  high: Vector;
}

export function planeOfGate(gate: Gate, frame: Frame): GatePlane {
  const [from, to] = [gate.from, gate.to].map((end) => eachAxis((axis) => end[axis] ?? 0));
  const axes: number[] = axesIn(frame);
  const point = eachAxis((axis) => (axes.includes(axis) ? from[axis] : 0));
  const across = axes.find((axis) => from[axis] === to[axis]) ?? 0;
  return {
    normal: axes.length === 2 ? [...normalOf(lineBetween([from[0], from[1]], [to[0], to[1]])), 0] : axisVector(across),
    point,
    low: eachAxis((axis) => (axes.includes(axis) ? Math.min(from[axis], to[axis]) : Number.NEGATIVE_INFINITY)),
    high: eachAxis((axis) => (axes.includes(axis) ? Math.max(from[axis], to[axis]) : Number.POSITIVE_INFINITY)),
  };
}

/** From below. */
export function distanceToGate({ normal, point, low, high }: GatePlane, place: Vector): number {
  const height = Math.abs(normal.reduce((total, part, axis) => total + part * (place[axis] - point[axis]), 0));
  return Math.max(height, ...place.map((value, axis) => Math.max(low[axis] - value, value - high[axis])));
}
