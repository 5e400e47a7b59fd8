// Vectors of three components.
import { cos, norm, sin } from "./portable.js";

export type Vector = [x: number, y: number, z: number];
type Given = Readonly<Vector>;

export const AXES = [0, 1, 2] as const;

export function eachAxis(make: (axis: number) => number): Vector {
  return [make(0), make(1), make(2)];
}

export function plus(a: Given, b: Given): Vector {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
}

export function minus(a: Given, b: Given): Vector {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function times(a: Given, factor: number): Vector {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

/** a + b·factor. */
export function along(a: Given, b: Given, factor: number): Vector {
  return [a[0] + b[0] * factor, a[1] + b[1] * factor, a[2] + b[2] * factor];
}

export function dot(a: Given, b: Given): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Given, b: Given): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function magnitude(a: Given): number {
  return norm(a[0], a[1], a[2]);
}

/** The zero vector stays as it is. */
export function unit(a: Given): Vector {
  const length = magnitude(a) || 1;
  return [a[0] / length, a[1] / length, a[2] / length];
}

export function axisVector(axis: number, length = 1): Vector {
  return [axis === 0 ? length : 0, axis === 1 ? length : 0, axis === 2 ? length : 0];
}

/** Two unit vectors that make a right-handed set with a unit vector. */
export function tangentsOf(normal: Given): [Vector, Vector] {
  const first = unit(cross(axisVector(Math.abs(normal[2]) < 0.9 ? 2 : 0), normal));
  return [first, cross(normal, first)];
}

/** The vector at an index of a list of x, y and z in turn. */
export function vectorAt(list: ArrayLike<number>, index: number): Vector {
  return [list[3 * index], list[3 * index + 1], list[3 * index + 2]];
}

/** The cosine and sine of an angle, exact at right angles. */
export function turnOf(angle: number): [cosine: number, sine: number] {
  const exact = (value: number): number =>
    Math.abs(value - Math.round(value)) < 1e-15 ? Math.round(value) + 0 : value;
  return [exact(cos(angle)), exact(sin(angle))];
}
