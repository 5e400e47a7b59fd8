// The gas in a box that one-sided walls run through, from the shadows that they cast from a point in the box.
//
// Along a ray from the point, gas starts or ends at each wall. So the gas is the whole box, or none of it, plus or less the
// shadow of each wall. That needs nothing of how the walls join, and a crack costs no more than its own shadow.
import { clamp } from "../../math/portable.js";
import { AXES, eachAxis, minus, type Vector } from "../../math/vectors.js";
import { SIDES } from "../faces.js";
import type { Box } from "../frame.js";
import { ABOVE, clipPolygon, highOf, lowOf, type Polygon } from "./polygons.js";

export interface Shadows {
  volume: number;
  centroid: Vector;
  /** For each side of the box that has gas on it: the side, and the centroid of that gas. */
  openSides: { side: number; point: Vector }[];
}

/** Less than this share of a side is rounding. */
const LEAST_SHARE = 1e-7;

/** Volumes with their moments about the light. */
class Cones {
  /** Six times the volume, and then 24 times its moments. */
  readonly sums = new Float64Array(4);

  /** Adds the cone from the light to a polygon, with each corner's distance times its `stretches`. */
  add(points: Polygon, sign: number, stretchOf: (at: number) => number): void {
    const { sums } = this;
    const first = stretchOf(0);
    const [ax, ay, az] = [points[0] * first, points[1] * first, points[2] * first];
    for (let at = 3; at + 3 < points.length; at += 3) {
      const [second, third] = [stretchOf(at), stretchOf(at + 3)];
      const [bx, by, bz] = [points[at] * second, points[at + 1] * second, points[at + 2] * second];
      const [cx, cy, cz] = [points[at + 3] * third, points[at + 4] * third, points[at + 5] * third];
      const volume = sign * (ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx));
      sums[0] += volume;
      sums[1] += volume * (ax + bx + cx);
      sums[2] += volume * (ay + by + cy);
      sums[3] += volume * (az + bz + cz);
    }
  }
}

/** `light` must be clear of the walls. Each wall is a polygon that faces the gas. */
export function shadowsIn(box: Box, walls: readonly { points: Polygon }[], light: Vector, isLit: boolean): Shadows {
  const ends = [minus(lowOf(box), light), minus(highOf(box), light)];
  const reaches = SIDES.map((side) => ends[side % 2][side >> 1]);
  /** The side of the box through which the ray to a corner leaves. */
  const exitOf = (points: Polygon, at: number): number => {
    let [exit, most] = [0, -1];
    for (let axis = 0; axis < 3; axis++) {
      const side = 2 * axis + Number(points[at + axis] > 0);
      if (points[at + axis] / reaches[side] > most) [exit, most] = [side, points[at + axis] / reaches[side]];
    }
    return exit;
  };
  const towards = (side: number, points: Polygon): Polygon =>
    SIDES.filter((other) => other >> 1 !== side >> 1).reduce((part, other) => {
      const normal = eachAxis((axis) =>
        axis === side >> 1 ? 1 / reaches[side] : axis === other >> 1 ? -1 / reaches[other] : 0,
      );
      return clipPolygon({ normal, offset: 0 }, part, ABOVE);
    }, points);

  const [toWalls, toSides] = [new Cones(), SIDES.map(() => new Cones())];
  const cast = (side: number, points: Polygon): void => {
    if (points.length > 0) toSides[side].add(points, 1, (at) => reaches[side] / points[at + (side >> 1)]);
  };
  for (const wall of walls) {
    const points = wall.points.map((value, at) => value - light[at % 3]);
    toWalls.add(points, -1, () => 1);
    const exit = exitOf(points, 0);
    let isWhole = true;
    for (let at = 3; at < points.length; at += 3) isWhole &&= exitOf(points, at) === exit;
    if (isWhole) cast(exit, points);
    else for (const side of SIDES) cast(side, towards(side, points));
  }

  const size = minus(ends[1], ends[0]);
  const totals = toWalls.sums;
  const openSides = SIDES.flatMap((side) => {
    const { sums } = toSides[side];
    const whole = (2 * size[0] * size[1] * size[2] * Math.abs(reaches[side])) / size[side >> 1];
    if (isLit) {
      sums[0] += whole;
      for (const axis of AXES)
        sums[1 + axis] += 3 * whole * (axis === side >> 1 ? reaches[side] : (ends[0][axis] + ends[1][axis]) / 2);
    }
    for (let at = 0; at < 4; at++) totals[at] += sums[at];
    return sums[0] > LEAST_SHARE * whole
      ? [{ side, point: eachAxis((axis) => light[axis] + sums[1 + axis] / (3 * sums[0])) }]
      : [];
  });
  return {
    volume: clamp(totals[0] / 6, 0, size[0] * size[1] * size[2]),
    centroid: eachAxis(
      (axis) => light[axis] + clamp(totals[1 + axis] / (4 * totals[0]) || 0, ends[0][axis], ends[1][axis]),
    ),
    openSides,
  };
}
