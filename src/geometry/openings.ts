// The narrow places that gas must pass: open parts of faces, and gaps between walls.

import { isOpenBoundary } from "../case/boundaries.js";
import type { Case, Place, Point } from "../case/types.js";
import { norm } from "../math/portable.js";
import { along, magnitude, minus, type Vector } from "../math/vectors.js";
import { pointOn, type Stretch, sidesOf, spanOf, stretchesOf } from "./faces.js";
import { depthAt, type Frame } from "./frame.js";
import {
  cross,
  distanceTo,
  type Line,
  LineIndex,
  lengthOf,
  lineBetween,
  middleOf,
  nearestShare,
  normalOf,
  pointAlong,
} from "./lines.js";
import { weldDistance } from "./solids.js";
import type { Space } from "./space.js";
import type { Throat } from "./spatial/throats.js";

/** The line across a narrow place. */
export interface Opening extends Line {
  /** The part of a face that it is. A gap between walls has none. */
  stretch?: Pick<Stretch, "side" | "patch" | "boundary"> & { isWhole: boolean };
  /** Only in three dimensions. */
  throat?: Throat;
  /** For a feed, a pump or an opening in a body: one of its elements, and the area of all. */
  mouth?: { element: number; area: number };
}

/** A gap wider than this share of the domain holds nothing back. */
const WIDEST_GAP = 1 / 3;
/** Bounds on the search, for an outline that is all bumps. */
const MOST_GAPS = 1000;
const MOST_PAIRS = 2_000_000;

export function areaOfOpening(frame: Frame, opening: Opening): number {
  return (
    opening.mouth?.area ?? opening.throat?.area ?? lengthOf(opening) * depthAt(frame, (opening.y0 + opening.y1) / 2)
  );
}

/** Along the way through it. */
export function normalOfOpening(opening: Opening): Vector {
  return opening.throat?.normal ?? [...normalOf(opening), 0];
}

/** A place so far along that way from its middle. */
export function placeBeside(opening: Opening, distance: number): Vector {
  const [x, y, z = 0] = middleOf(opening);
  return along([x, y, z], normalOfOpening(opening), distance);
}

/** In space an opening counts as a ball. */
export function distanceToOpening(opening: Opening, [x, y, z = 0]: Place): number {
  if (!opening.throat) return distanceTo(opening, x, y);
  return Math.max(magnitude(minus(placeBeside(opening, 0), [x, y, z])) - Math.sqrt(opening.throat.area) / 2, 0);
}

function lineOf(frame: Frame, { side, span }: Stretch): Line {
  return lineBetween(pointOn(frame, side, span[0]), pointOn(frame, side, span[1]));
}

/** A vertex of the walls, and the unit vectors along those that leave it. */
interface Vertex {
  point: Point;
  ways: Point[];
}

function verticesOf(walls: readonly Line[]): Vertex[] {
  const index = new LineIndex(walls);
  const wayFrom = (line: Line, [x, y]: Point): Point[] => {
    const [normalX, normalY] = normalOf(line);
    if (line.x0 === x && line.y0 === y) return [[-normalY, normalX]];
    return line.x1 === x && line.y1 === y ? [[normalY, -normalX]] : [];
  };
  return walls.flatMap((wall, at) => {
    const next = walls[at + 1];
    const goesOn = next?.x0 === wall.x1 && next.y0 === wall.y1;
    return (goesOn ? [0] : [0, 1]).map((end) => {
      const point = pointAlong(wall, end);
      return { point, ways: index.around(...point, 0).flatMap((line) => wayFrom(line, point)) };
    });
  });
}

/** Whether every wall that leaves a vertex leads away from a point, so that the vertex is the nearest place to it. */
function faces({ point, ways }: Vertex, [x, y]: Point): boolean {
  const [dx, dy] = [x - point[0], y - point[1]];
  return ways.every(([wayX, wayY]) => wayX * dx + wayY * dy <= 1e-6 * norm(dx, dy));
}

/** A box around all that a vertex faces. On a smooth wall that is a ray, or on a straight one two. */
function fieldOfView({ point: [x, y], ways }: Vertex, reach: number): Line {
  const edges = ways.flatMap(([wayX, wayY]): Point[] => [
    [wayY, -wayX],
    [-wayY, wayX],
  ]);
  const directions: Point[] = [...edges, [1, 0], [-1, 0], [0, 1], [0, -1]];
  const seen = directions.filter((direction) => faces({ point: [0, 0], ways }, direction));
  const [xs, ys] = [0, 1].map((axis) => [0, ...seen.map((direction) => reach * direction[axis])]);
  return { x0: x + Math.min(...xs), y0: y + Math.min(...ys), x1: x + Math.max(...xs), y1: y + Math.max(...ys) };
}

/** A gap is a line through the gas that is the shortest between the walls at its two ends. */
function gapsOf(space: Space, closedFaces: Line[]): Line[] {
  const { frame, walls } = space;
  const [least, reach] = [weldDistance(frame), WIDEST_GAP * frame.widest];
  const bounds = new LineIndex<Line>([...walls, ...closedFaces]);
  const inDomain = ([x, y]: Point): boolean =>
    Math.min(x - frame.x0, frame.x1 - x, y - frame.y0, frame.y1 - y) > space.tolerance;
  const isNearest = (from: Point, to: Point): boolean => {
    const width = norm(to[0] - from[0], to[1] - from[1]);
    const nearness = (line: Line): number => lengthOf(lineBetween(from, pointAlong(line, nearestShare(line, ...from))));
    return bounds.around(...to, least).every((line) => nearness(line) >= width * (1 - 1e-9));
  };
  const gaps: Line[] = [];
  let pairs = 0;
  for (const vertex of verticesOf(walls).filter(({ point }) => inDomain(point))) {
    const near = bounds.near(fieldOfView(vertex, reach), least);
    pairs += near.length;
    if (pairs > MOST_PAIRS) break;
    for (const line of near) {
      const far = pointAlong(line, nearestShare(line, ...vertex.point));
      const gap = lineBetween(vertex.point, far);
      if (lengthOf(gap) <= least || lengthOf(gap) > reach || !faces(vertex, far) || !isNearest(vertex.point, far))
        continue;
      const middle = lineBetween(pointAlong(gap, 1e-3), pointAlong(gap, 1 - 1e-3));
      if (!space.isSolid(...pointAlong(gap, 0.5)) && !space.blocks(middle)) gaps.push(gap);
    }
  }
  return gaps;
}

/** The narrowest of the gaps that cross each other or stand side by side. */
function distinct(gaps: Line[]): Line[] {
  const kept: Line[] = [];
  for (const gap of gaps.sort((a, b) => lengthOf(a) - lengthOf(b))) {
    const apart = (other: Line): number => lengthOf(lineBetween(pointAlong(gap, 0.5), pointAlong(other, 0.5)));
    if (!kept.some((other) => cross(gap, other) || apart(other) < lengthOf(gap) / 2)) kept.push(gap);
    if (kept.length === MOST_GAPS) break;
  }
  return kept;
}

export function openingsOf(spec: Case, space: Space): Opening[] {
  const { frame } = space;
  const stretches = sidesOf(frame).flatMap((side) => stretchesOf(spec, space, side));
  const closed = stretches.filter(({ boundary }) => !isOpenBoundary(boundary) && boundary?.type !== "periodic");
  const open = stretches.filter(({ boundary }) => isOpenBoundary(boundary));
  const closedFaces = closed.map((stretch) => lineOf(frame, stretch));
  const isWhole = ({ side, span }: Stretch): boolean => spanOf(frame, side).every((end, index) => end === span[index]);
  return [
    ...open.map((stretch) => ({ ...lineOf(frame, stretch), stretch: { ...stretch, isWhole: isWhole(stretch) } })),
    ...(space.walls.length > 0 ? distinct(gapsOf(space, closedFaces)) : []),
  ];
}

/** Those that are not a whole face, and are narrower than a length. */
export function narrowOpenings(openings: readonly Opening[], length: number): Opening[] {
  return openings.filter((opening) => lengthOf(opening) < length && !opening.stretch?.isWhole);
}
