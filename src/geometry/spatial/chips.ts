// Divides a box that walls run through into chips, each all gas or all solid or beside one smooth wall, by a tree of planes.
import { clamp, sum } from "../../math/portable.js";
import { along, axisVector, dot, eachAxis, minus, plus, times, unit, type Vector } from "../../math/vectors.js";
import { levelOf, SIDES } from "../faces.js";
import type { Box } from "../frame.js";
import { longestAxis } from "./box-tree.js";
import {
  ABOVE,
  ACROSS,
  areaOfPolygon,
  areaVectorOf,
  axisPlane,
  BELOW,
  highOf,
  lowOf,
  middleOfPolygon,
  ON,
  offMiddleOf,
  type Plane,
  placeAgainst,
  splitPolygon,
} from "./polygons.js";
import { measurePolyhedron, type Polyhedron, placeOfPolyhedron, polyhedronOf, splitPolyhedron } from "./polyhedra.js";
import type { Room } from "./room.js";
import { shadowsIn } from "./shadows.js";
import type { Wall } from "./walls.js";

export type Medium = Pick<Room, "solids" | "tolerance" | "isBesideWall">;

/** The gas of a chip. */
export interface Chip {
  volume: number;
  centroid: Vector;
  /** A point that is in it. */
  inside: Vector;
  /** Whether it is so thin that it could reach through a joint between walls. */
  isThin: boolean;
  /** Points just outside it, in gas that it is open to. */
  doors(): Vector[];
}

/** A solid chip is undefined. */
export type Cut = Chip | undefined | { plane: Plane; below: Cut; above: Cut };

/** A wall is smooth while its normals stay within 30° of their mean. It then has all the gas on one side. */
const SMOOTH = 0.866;
/** A box with more pieces of wall than this is halved, up to so many times, before their own planes divide it. */
const MOST_PIECES = 16;
const MOST_HALVINGS = 12;
/** Places in a box that no drawing favours, as shares of its sides. */
const LIGHTS: Vector[] = [
  [0.5413, 0.4679, 0.5197],
  [0.3571, 0.6229, 0.4133],
  [0.6491, 0.3853, 0.6637],
  [0.2711, 0.2903, 0.7307],
];

/** Corners this close to a plane, in units of the room's tolerance, lie on it. */
const SNAP = 1e-3;

/** The walls below and above a plane. One that lies in it goes to each side that it has gas on, if it is to be kept. */
export function splitWalls(plane: Plane, walls: readonly Wall[], { tolerance }: Medium, keepsLevel: boolean): Wall[][] {
  const [below, above]: Wall[][] = [[], []];
  const snap = SNAP * tolerance;
  for (const wall of walls) {
    const place = placeAgainst(plane, wall.points, snap);
    if (place === BELOW) below.push(wall);
    else if (place === ABOVE) above.push(wall);
    else if (place === ACROSS) {
      const { normal, offset, twoSided, body, part } = wall;
      const [low, high] = splitPolygon(plane, wall.points, snap);
      below.push({ normal, offset, points: low, twoSided, body, part });
      above.push({ normal, offset, points: high, twoSided, body, part });
    } else if (keepsLevel) {
      const facesUp = dot(plane.normal, wall.normal) > 0;
      if (!facesUp || wall.twoSided) below.push(wall);
      if (facesUp || wall.twoSided) above.push(wall);
    }
  }
  return [below, above];
}

export function halvesOf({ x0, y0, z0, x1, y1, z1 }: Box, axis: number, level: number): [Box, Box] {
  return [
    { x0, y0, z0, x1: axis === 0 ? level : x1, y1: axis === 1 ? level : y1, z1: axis === 2 ? level : z1 },
    { x0: axis === 0 ? level : x0, y0: axis === 1 ? level : y0, z0: axis === 2 ? level : z0, x1, y1, z1 },
  ];
}

function doorsOf(medium: Medium, sides: { point: Vector; outward: Vector }[]): Vector[] {
  return sides
    .map(({ point, outward }) => along(point, outward, 2 * medium.tolerance))
    .filter((door) => !medium.isBesideWall(door));
}

function outwardOf(side: number): Vector {
  return axisVector(side >> 1, side % 2 === 0 ? -1 : 1);
}

function placeIn({ x0, y0, z0, x1, y1, z1 }: Box, [x, y, z]: Vector): Vector {
  return [x0 + x * (x1 - x0), y0 + y * (y1 - y0), z0 + z * (z1 - z0)];
}

/** For a box that no wall runs through. */
export function isSolidBox(box: Box, { solids }: Medium): boolean {
  return solids.isSolid(placeIn(box, LIGHTS[0]));
}

export function wholeChip(box: Box, medium: Medium): Chip {
  const [x, y, z] = minus(highOf(box), lowOf(box));
  const centroid = times(plus(lowOf(box), highOf(box)), 0.5);
  const doors = (): Vector[] =>
    doorsOf(
      medium,
      SIDES.map((side) => ({
        point: centroid.with(side >> 1, levelOf(box, side)) as Vector,
        outward: outwardOf(side),
      })),
    );
  return { volume: x * y * z, centroid, inside: centroid, isThin: false, doors };
}

function largestOf(walls: readonly Wall[]): Wall {
  const areas = walls.map(({ points }) => areaOfPolygon(points));
  return walls[areas.reduce((best, area, index) => (area > areas[best] ? index : best), 0)];
}

function isSmooth(walls: readonly Wall[]): boolean {
  if (walls.some(({ twoSided }) => twoSided)) return false;
  const mean = unit(walls.reduce((total: Vector, { points }) => plus(total, areaVectorOf(points)), [0, 0, 0]));
  return walls.every(({ normal }) => dot(normal, mean) >= SMOOTH);
}

/** Most boxes on a finely meshed body are such, and their cost grows only as their walls do. */
function smoothChip(box: Box, walls: readonly Wall[], medium: Medium, light: Vector): Chip | undefined {
  const { solids, tolerance } = medium;
  const { volume, centroid, openSides } = shadowsIn(box, walls, light, !solids.isSolid(light));
  const [low, high] = [lowOf(box), highOf(box)];
  if (volume <= 1e-12 * wholeChip(box, medium).volume) return undefined;
  const besideWall = (): Vector => {
    const { points, normal } = largestOf(walls);
    const point = along(middleOfPolygon(points), normal, 4 * tolerance);
    return eachAxis((axis) => clamp(point[axis], low[axis] + SNAP * tolerance, high[axis] - SNAP * tolerance));
  };
  const doors = (): Vector[] =>
    doorsOf(
      medium,
      openSides.map(({ side, point }) => ({ point, outward: outwardOf(side) })),
    ).filter((door) => !solids.isSolid(door));
  return { volume, centroid, inside: solids.isSolid(centroid) ? besideWall() : centroid, isThin: false, doors };
}

function cutByPlanes(sides: Polyhedron, walls: readonly Wall[], box: Box, medium: Medium): Cut {
  if (walls.length === 0) {
    const { volume, area, centroid } = measurePolyhedron(sides);
    if (!(volume > 0) || medium.solids.isSolid(offMiddleOf(sides.flatMap(({ points }) => points)))) return undefined;
    const doors = (): Vector[] =>
      doorsOf(
        medium,
        sides.map(({ points, normal }) => ({ point: middleOfPolygon(points), outward: normal })),
      );
    return { volume, centroid, inside: centroid, isThin: 2 * volume < medium.tolerance * area, doors };
  }
  const chosen = largestOf(walls);
  const plane = { normal: chosen.normal, offset: chosen.offset };
  const parts = splitWalls(
    plane,
    walls.filter((wall) => wall !== chosen),
    medium,
    false,
  );
  const place = placeOfPolyhedron(plane, sides, SNAP * medium.tolerance);
  if (place !== ACROSS) return cutByPlanes(sides, parts[place - BELOW], box, medium);
  const [below, above] = splitPolyhedron(plane, sides, box).map((half, index) =>
    cutByPlanes(half, parts[index], box, medium),
  );
  return { plane, below, above };
}

export function cutBox(box: Box, walls: readonly Wall[], medium: Medium, halvings = 0): Cut {
  const [low, high] = [lowOf(box), highOf(box)];
  if (walls.length === 0) return isSolidBox(box, medium) ? undefined : wholeChip(box, medium);
  const lights = isSmooth(walls) ? LIGHTS : [];
  const light = lights.find((shares) => !medium.isBesideWall(placeIn(box, shares)));
  if (light) return smoothChip(box, walls, medium, placeIn(box, light));
  const isFlat = (plane: Plane): boolean =>
    sum(walls.map(({ points }) => Number(placeAgainst(plane, points, SNAP * medium.tolerance) === ON))) >
    walls.length - MOST_PIECES;
  if (walls.length <= MOST_PIECES || halvings === MOST_HALVINGS || isFlat(largestOf(walls)))
    return cutByPlanes(polyhedronOf(box), walls, box, medium);
  const axis = longestAxis([...low, ...high]);
  const plane = axisPlane(axis, (low[axis] + high[axis]) / 2);
  const parts = splitWalls(plane, walls, medium, true);
  const [below, above] = halvesOf(box, axis, plane.offset).map((half, index) =>
    cutBox(half, parts[index], medium, halvings + 1),
  );
  return { plane, below, above };
}
