// Where the gas is on a rectangle across one axis: a part of a face of the domain, or of a slice through it.
import { along, axisVector, type Vector } from "../../math/vectors.js";
import type { Box } from "../frame.js";
import {
  ABOVE,
  axisPlane,
  BELOW,
  boxBetween,
  clipPolygon,
  highOf,
  lowOf,
  offMiddleOf,
  type Polygon,
  partByLines,
  rectangleAcross,
  sectionOf,
} from "./polygons.js";
import type { Room } from "./room.js";

export interface Section {
  /** The convex pieces that have gas, each with its normal along the axis, and a point of that gas beside each. */
  pieces: { points: Polygon; inside: Vector }[];
  /** The lines in which walls meet the rectangle. */
  lines: Polygon[];
}

/** The section of a box at a level. Its gas is that just above it along the axis, or with `way` = −1 just below. */
export function sectionAcross(room: Room, box: Box, axis: number, level: number, way = 1): Section {
  const [low, high] = [lowOf(box).with(axis, level), highOf(box).with(axis, level)];
  const snap = room.tolerance / 8;
  const within = (line: Polygon): Polygon =>
    [(axis + 1) % 3, (axis + 2) % 3].reduce(
      (part, other) =>
        clipPolygon(
          axisPlane(other, high[other] + snap),
          clipPolygon(axisPlane(other, low[other] - snap), part, ABOVE),
          BELOW,
        ),
      line,
    );
  const lines = room.wallIndex
    .near(boxBetween(low, high))
    .map(({ points }) => within(sectionOf(axisPlane(axis, level), points, snap) ?? []))
    .filter((line) => line.length > 0);
  const normal = axisVector(axis);
  const pieces = partByLines(rectangleAcross(box, axis, level), normal, lines, snap)
    .map((points) => ({ points, inside: along(offMiddleOf(points), normal, way * snap) }))
    .filter(({ inside }) => !room.solids.isSolid(inside));
  return { pieces, lines };
}
