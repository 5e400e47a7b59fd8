// Convex polyhedra, as planes cut them from a box.
import { along, axisVector, dot, magnitude, minus, plus, tangentsOf, times, type Vector } from "../../math/vectors.js";
import { levelOf, SIDES } from "../faces.js";
import type { Box } from "../frame.js";
import {
  ACROSS,
  areaOfPolygon,
  BELOW,
  clipPolygon,
  fanOf,
  heightOver,
  highOf,
  lowOf,
  middleOfPolygon,
  type Plane,
  type Polygon,
  placeAgainst,
  rectangleAcross,
} from "./polygons.js";

/** Its plane's normal points out of the polyhedron. Its corners may run either way. */
export interface Side extends Plane {
  points: Polygon;
}

export type Polyhedron = Side[];

export function polyhedronOf(box: Box): Polyhedron {
  return SIDES.map((side) => {
    const outward = side % 2 === 0 ? -1 : 1;
    const level = levelOf(box, side);
    return {
      normal: axisVector(side >> 1, outward),
      offset: outward * level,
      points: rectangleAcross(box, side >> 1, level),
    };
  });
}

/** BELOW, ABOVE or ACROSS. */
export function placeOfPolyhedron(plane: Plane, sides: Polyhedron, tolerance: number): number {
  return sides.reduce((place, { points }) => place | placeAgainst(plane, points, tolerance), 0) || BELOW;
}

/** The parts below and above a plane that it lies across. `box` is any that holds it. */
export function splitPolyhedron(plane: Plane, sides: Polyhedron, box: Box): Polyhedron[] {
  const { normal, offset } = plane;
  const middle = times(plus(lowOf(box), highOf(box)), 0.5);
  const foot = along(middle, normal, -heightOver(plane, middle));
  const [u, v] = tangentsOf(normal).map((way) => times(way, magnitude(minus(highOf(box), lowOf(box)))));
  const square = [plus(foot, u), plus(foot, v), minus(foot, u), minus(foot, v)].flat();
  const cut = sides.reduce((part, side) => clipPolygon(side, part, BELOW), square);
  return [BELOW, ACROSS - BELOW].map((half) =>
    [
      ...sides.map((side) => ({
        normal: side.normal,
        offset: side.offset,
        points: clipPolygon(plane, side.points, half),
      })),
      half === BELOW ? { normal, offset, points: cut } : { normal: times(normal, -1), offset: -offset, points: cut },
    ].filter(({ points }) => points.length > 0),
  );
}

export function measurePolyhedron(sides: Polyhedron): { volume: number; area: number; centroid: Vector } {
  const apex = middleOfPolygon(sides.flatMap(({ points }) => middleOfPolygon(points)));
  let [volume, area] = [0, 0];
  let moment: Vector = [0, 0, 0];
  for (const side of sides)
    for (const triangle of fanOf(side.points)) {
      const base = areaOfPolygon(triangle);
      const cone = (base * (side.offset - dot(side.normal, apex))) / 3;
      area += base;
      volume += cone;
      moment = along(moment, minus(middleOfPolygon(triangle), apex), 0.75 * cone);
    }
  return { volume, area, centroid: volume > 0 ? along(apex, moment, 1 / volume) : apex };
}
