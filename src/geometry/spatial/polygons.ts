// Flat, convex polygons in space.
import { norm } from "../../math/portable.js";
import { axisVector, cross, dot, magnitude, minus, type Vector, vectorAt } from "../../math/vectors.js";
import type { Box } from "../frame.js";

/** x, y and z of each corner in turn, anticlockwise as seen from where the polygon's normal points. */
export type Polygon = number[];

/** The points p with normal·p = offset. The normal is a unit vector, and points to what is above. */
export interface Plane {
  normal: Vector;
  offset: number;
}

export function planeThrough(point: Vector, normal: Vector): Plane {
  return { normal, offset: dot(normal, point) };
}

export function axisPlane(axis: number, offset: number): Plane {
  return { normal: axisVector(axis), offset };
}

export function heightOver({ normal, offset }: Plane, points: ArrayLike<number>, at = 0): number {
  return normal[0] * points[at] + normal[1] * points[at + 1] + normal[2] * points[at + 2] - offset;
}

/** Where a polygon lies. Corners within a tolerance of the plane count as on it, and ON is for one that has no others. */
export const [ON, BELOW, ABOVE, ACROSS] = [0, 1, 2, 3];

// These two take most of the time that cutting a grid does. They work out heights themselves, since `heightOver` is handed
// so many kinds of array that the engine makes no quick code for it.

export function placeAgainst({ normal, offset }: Plane, points: Polygon, tolerance: number): number {
  const x = normal[0];
  const y = normal[1];
  const z = normal[2];
  let place = ON;
  for (let at = 0; at < points.length; at += 3) {
    const height = x * points[at] + y * points[at + 1] + z * points[at + 2] - offset;
    if (height > tolerance) place |= ABOVE;
    else if (height < -tolerance) place |= BELOW;
  }
  return place;
}

/** The parts below and above a plane, of a polygon that lies across it. It also parts a line, given by its two ends. */
export function splitPolygon({ normal, offset }: Plane, points: Polygon, tolerance: number): [Polygon, Polygon] {
  const x = normal[0];
  const y = normal[1];
  const z = normal[2];
  const below: Polygon = [];
  const above: Polygon = [];
  const isLine = points.length === 6;
  for (let at = 0; at < points.length; at += 3) {
    const next = (at + 3) % points.length;
    const here = x * points[at] + y * points[at + 1] + z * points[at + 2] - offset;
    const there = x * points[next] + y * points[next + 1] + z * points[next + 2] - offset;
    if (here <= tolerance) below.push(points[at], points[at + 1], points[at + 2]);
    if (here >= -tolerance) above.push(points[at], points[at + 1], points[at + 2]);
    if (Math.min(here, there) >= -tolerance || Math.max(here, there) <= tolerance || (isLine && next === 0)) continue;
    for (let axis = 0; axis < 3; axis++) {
      const value = points[at + axis] + (points[next + axis] - points[at + axis]) * (here / (here - there));
      below.push(value);
      above.push(value);
    }
  }
  // A copy has no spare room.
  return [below.slice(), above.slice()];
}

/** The part on one side of a plane, BELOW or ABOVE, which may be empty. */
export function clipPolygon(plane: Plane, points: Polygon, side: number, tolerance = 0): Polygon {
  const place = placeAgainst(plane, points, tolerance);
  return place === ACROSS ? splitPolygon(plane, points, tolerance)[side - BELOW] : place === side ? points : [];
}

/** The ends of the line in which a polygon meets a plane, if it does in more than a point. */
export function sectionOf(plane: Plane, points: Polygon, tolerance: number): Polygon | undefined {
  const place = placeAgainst(plane, points, tolerance);
  if (place === ON) return undefined;
  const part = place === ACROSS ? splitPolygon(plane, points, tolerance)[0] : points;
  const reach = place === ACROSS ? 2 * tolerance : tolerance;
  const on: Vector[] = [];
  for (let at = 0; at < part.length; at += 3)
    if (Math.abs(heightOver(plane, part, at)) <= reach) on.push(vectorAt(part, at / 3));
  if (on.length < 2) return undefined;
  const farthestFrom = (from: Vector): Vector =>
    on.reduce((a, b) => (magnitude(minus(b, from)) > magnitude(minus(a, from)) ? b : a));
  const end = farthestFrom(on[0]);
  return [...end, ...farthestFrom(end)];
}

/** The normal times the area. */
export function areaVectorOf(points: Polygon): Vector {
  let x = 0;
  let y = 0;
  let z = 0;
  for (let at = 3; at + 3 < points.length; at += 3) {
    const ax = points[at] - points[0];
    const ay = points[at + 1] - points[1];
    const az = points[at + 2] - points[2];
    const bx = points[at + 3] - points[0];
    const by = points[at + 4] - points[1];
    const bz = points[at + 5] - points[2];
    x += (ay * bz - az * by) / 2;
    y += (az * bx - ax * bz) / 2;
    z += (ax * by - ay * bx) / 2;
  }
  return [x, y, z];
}

/** One of a list of triangles that has nine numbers for each. */
export function triangleAt(all: Float64Array, triangle: number): Polygon {
  const at = 9 * triangle;
  return [
    all[at],
    all[at + 1],
    all[at + 2],
    all[at + 3],
    all[at + 4],
    all[at + 5],
    all[at + 6],
    all[at + 7],
    all[at + 8],
  ];
}

export function areaOfPolygon(points: Polygon): number {
  return magnitude(areaVectorOf(points));
}

/** The mean of the corners: a point well within, and a triangle's centroid. */
export function middleOfPolygon(points: ArrayLike<number>): Vector {
  const middle: Vector = [0, 0, 0];
  for (let at = 0; at < points.length; at++) middle[at % 3] += (3 * points[at]) / points.length;
  return middle;
}

/**
 * A point well within what some corners span, in a place that no drawing favours. The middle of a solid is often on the
 * joint between two of its parts, where it is in neither.
 */
export function offMiddleOf(points: Polygon): Vector {
  const point: Vector = [0, 0, 0];
  let total = 0;
  for (let at = 0; at < points.length; at += 3) {
    const weight = 1 + Math.sqrt(at + 2) / 10;
    total += weight;
    for (let axis = 0; axis < 3; axis++) point[axis] += (weight / total) * (points[at + axis] - point[axis]);
  }
  return point;
}

/** The triangles that fan out from the first corner. */
export function fanOf(points: Polygon): Polygon[] {
  if (points.length === 9) return [points];
  const first = points.slice(0, 3);
  return Array.from({ length: points.length / 3 - 2 }, (_, index) =>
    first.concat(points.slice(3 * index + 3, 3 * index + 9)),
  );
}

export function reversedPolygon(points: Polygon): Polygon {
  return points.map((_, at) => points[points.length - 3 - at + 2 * (at % 3)]);
}

/** For each edge, the upright plane through it that has the polygon above. */
export function fencesOf(points: Polygon, normal: Vector): Plane[] {
  const count = points.length / 3;
  const fences: Plane[] = [];
  for (let corner = 0; corner < count; corner++) {
    const from = vectorAt(points, corner);
    const [x, y, z] = cross(normal, minus(vectorAt(points, (corner + 1) % count), from));
    const length = norm(x, y, z);
    if (length > 0) fences.push(planeThrough(from, [x / length, y / length, z / length]));
  }
  return fences;
}

/** How far a point lies beyond the edge that it is furthest beyond, as seen along the normal. It is negative within. */
export function distanceBeyond(points: Polygon, [nx, ny, nz]: Vector, [x, y, z]: Vector): number {
  let most = Number.NEGATIVE_INFINITY;
  for (let to = 0, from = points.length - 3; to < points.length; from = to, to += 3) {
    const [ex, ey, ez] = [
      points[to] - points[from],
      points[to + 1] - points[from + 1],
      points[to + 2] - points[from + 2],
    ];
    const outward =
      (ey * nz - ez * ny) * (x - points[to]) +
      (ez * nx - ex * nz) * (y - points[to + 1]) +
      (ex * ny - ey * nx) * (z - points[to + 2]);
    const distance = outward / norm(ex, ey, ez);
    if (distance > most) most = distance;
  }
  return most;
}

export function lowOf({ x0, y0, z0 }: Box): Vector {
  return [x0, y0, z0];
}

export function highOf({ x1, y1, z1 }: Box): Vector {
  return [x1, y1, z1];
}

export function boxBetween(low: ArrayLike<number>, high: ArrayLike<number>): Box {
  return { x0: low[0], y0: low[1], z0: low[2], x1: high[0], y1: high[1], z1: high[2] };
}

/** The box's section at a level along an axis. Its normal points along the axis. */
export function rectangleAcross(box: Box, axis: number, level: number): Polygon {
  const ends = [lowOf(box), highOf(box)];
  return [0, 1, 2, 3].flatMap((corner) => {
    const point = axisVector(axis, level);
    point[(axis + 1) % 3] = ends[(corner ^ (corner >> 1)) & 1][(axis + 1) % 3];
    point[(axis + 2) % 3] = ends[corner >> 1][(axis + 2) % 3];
    return point;
  });
}

/**
 * Parts a polygon by lines that lie in it, each given by its two ends, until none runs through a piece. A line parts only
 * the pieces that it is in, though each of those from edge to edge.
 */
export function partByLines(points: Polygon, normal: Vector, lines: Polygon[], tolerance: number): Polygon[] {
  const pieces: Polygon[] = [];
  const pending = [{ points, lines }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (next.lines.length === 0) {
      pieces.push(next.points);
      continue;
    }
    const chosen = next.lines[next.lines.length >> 1];
    const [plane] = fencesOf(chosen, normal);
    const others = next.lines.filter((line) => line !== chosen);
    if (!plane || placeAgainst(plane, next.points, tolerance) !== ACROSS) {
      pending.push({ points: next.points, lines: others });
      continue;
    }
    for (const [index, half] of splitPolygon(plane, next.points, tolerance).entries()) {
      const within = others.map((line) => clipPolygon(plane, line, BELOW + index, tolerance));
      pending.push({ points: half, lines: within.filter((line) => line.length > 0) });
    }
  }
  return pieces;
}
