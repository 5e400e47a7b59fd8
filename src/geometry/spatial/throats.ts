// The narrow places that gas must pass in three dimensions: open parts of faces, holes in sheets, and ducts in solids.

import { isOpenBoundary } from "../../case/boundaries.js";
import type { Case } from "../../case/types.js";
import { sum } from "../../math/portable.js";
import {
  AXES,
  along,
  axisVector,
  cross,
  dot,
  magnitude,
  minus,
  plus,
  tangentsOf,
  times,
  turnOf,
  unit,
  type Vector,
  vectorAt,
} from "../../math/vectors.js";
import { levelOf } from "../faces.js";
import { lengthOf, lineBetween } from "../lines.js";
import { type Opening, placeBeside } from "../openings.js";
import { type ElementData, surfacesOf } from "../surfaces.js";
import { boxOfPoints } from "./box-tree.js";
import { cutSpatialFaces } from "./elements.js";
import { diagonalOf } from "./mend.js";
import { areaOfPolygon, areaVectorOf, highOf, lowOf, middleOfPolygon, planeThrough } from "./polygons.js";
import type { Room } from "./room.js";
import type { Wall } from "./walls.js";

export interface Throat {
  area: number;
  /** Along the way through it. */
  normal: Vector;
  /** Triangles that close it, and reach a little into the walls around it. An opening in a face has none. */
  lid: Wall[];
}

/** A throat wider than this share of the domain holds nothing back. */
const WIDEST = 1 / 3;
/** Walls that are looked across from, and throats that are kept. */
const MOST_LOOKS = 4000;
const MOST_THROATS = 200;
/** Rays around a place that must all meet a wall, and how far a lid reaches past where they do. */
const SPOKES = 16;
const OVERLAP = 1.1;
/** Walls face each other up to this cosine. */
const OPPOSITE = -0.9;
/** A throat opens out to this multiple of its area, or is only a part of a chamber. */
const FLARE = 2;

/** The line across is that of a square or circle of the same area, or of a slit. */
function openingAt(middle: Vector, width: number, throat: Throat): Opening {
  const [way] = tangentsOf(throat.normal);
  return { ...lineBetween(along(middle, way, -width / 2), along(middle, way, width / 2)), throat };
}

/** The throat that a loop of points goes around. */
function throatWithin(loop: Vector[]): Opening {
  const middle = middleOfPolygon(loop.flat());
  const area = areaVectorOf(loop.flat());
  const next = (index: number): Vector => loop[(index + 1) % loop.length];
  const beyond = (point: Vector): Vector => along(middle, minus(point, middle), OVERLAP);
  const lid = loop.flatMap((point, index) => {
    const points = [...middle, ...beyond(point), ...beyond(next(index))];
    const { normal, offset } = planeThrough(middle, unit(areaVectorOf(points)));
    return areaOfPolygon(points) > 0 ? [{ normal, offset, points, twoSided: true, body: -1, part: 0 }] : [];
  });
  const perimeter = sum(loop.map((point, index) => magnitude(minus(next(index), point))));
  return openingAt(middle, (4 * magnitude(area)) / perimeter, { area: magnitude(area), normal: unit(area), lid });
}

/** Where rays around an axis meet walls or closed faces, if all of them do within the reach of a throat. */
function loopAround(room: Room, middle: Vector, normal: Vector, closedSides: number[]): Vector[] | undefined {
  const [u, v] = tangentsOf(normal);
  const reach = WIDEST * room.frame.widest;
  const loop: Vector[] = [];
  for (let spoke = 0; spoke < SPOKES; spoke++) {
    const [cosine, sine] = turnOf((2 * Math.PI * (spoke + 0.3)) / SPOKES);
    const way = along(times(u, cosine), v, sine);
    const toFaces = closedSides
      .map((side) => (levelOf(room.frame, side) - middle[side >> 1]) / way[side >> 1])
      .filter((at) => at > 0);
    const distance = Math.min(
      room.wallIndex.firstAlong(middle, way, reach)?.at ?? Number.POSITIVE_INFINITY,
      ...toFaces,
    );
    if (distance > reach) return undefined;
    loop.push(along(middle, way, distance));
  }
  return loop;
}

function isWithin({ frame }: Room, point: Vector): boolean {
  return Math.min(...minus(point, lowOf(frame)), ...minus(highOf(frame), point)) > 0;
}

/** Whether the passage through a throat widens, or leaves the domain, before it ends: on both sides. */
function opensOut(room: Room, middle: Vector, { area, normal }: Throat, closedSides: number[]): boolean {
  return [1, -1].every((way) => {
    const ahead = times(normal, way);
    const end = room.wallIndex.firstAlong(middle, ahead, room.frame.widest)?.at ?? Number.POSITIVE_INFINITY;
    for (let distance = Math.sqrt(area) / 2; distance < end; distance *= 1.5) {
      const place = along(middle, ahead, distance);
      const loop = isWithin(room, place) ? loopAround(room, place, normal, closedSides) : undefined;
      if (!loop || areaOfPolygon(loop.flat()) > FLARE * area) return true;
    }
    return false;
  });
}

/** A wall that faces another across a short way may be a duct's, which runs along one of the wall's own edges. */
function ductsOf(room: Room, closedSides: number[]): Opening[] {
  const { walls, wallIndex, frame, tolerance } = room;
  const stride = Math.ceil(walls.length / MOST_LOOKS);
  return walls.flatMap(({ points, normal, twoSided }, index) =>
    (index % stride > 0 ? [] : twoSided ? [normal, times(normal, -1)] : [normal]).flatMap((way) => {
      const from = along(middleOfPolygon(points), way, 2 * tolerance);
      const across = wallIndex.firstAlong(from, way, WIDEST * frame.widest);
      const facing = across ? dot(across.wall.normal, way) : 0;
      if (!across || across.at < 100 * tolerance || (across.wall.twoSided ? -Math.abs(facing) : facing) > OPPOSITE)
        return [];
      const middle = along(from, way, across.at / 2);
      const turn = cross(way, across.wall.normal);
      const edges = AXES.map((corner) =>
        minus(vectorAt(points, (corner + 1) % (points.length / 3)), vectorAt(points, corner)),
      );
      const [narrowest] = [...edges, ...(magnitude(turn) > 1e-3 ? [turn] : [])]
        .flatMap((axis) => [loopAround(room, middle, unit(axis), closedSides) ?? []].filter((loop) => loop.length > 0))
        .sort((a, b) => areaOfPolygon(a.flat()) - areaOfPolygon(b.flat()));
      const opening = narrowest && throatWithin(narrowest);
      return opening?.throat && opensOut(room, middle, opening.throat, closedSides) ? [opening] : [];
    }),
  );
}

/** A rim is a hole if there is gas just within it all round. The outer edge of a plate has the plate there. */
function holesOf(room: Room): Opening[] {
  return room.solids.bodies.flatMap(({ rims, points }) =>
    rims.slice(0, MOST_LOOKS).flatMap((rim) => {
      const stride = Math.ceil(rim.points.length / (2 * SPOKES));
      const all = rim.points.map((point) => vectorAt(points, point));
      const middle = middleOfPolygon(all.flat());
      const size = diagonalOf(boxOfPoints(all.flat()));
      const isClear = all.every((point, index) => {
        const within = along(point, minus(middle, point), 0.05);
        return (
          index % stride > 0 ||
          (isWithin(room, within) && !room.wallIndex.touches(within, 1e-3 * size) && !room.isSolid(...within))
        );
      });
      return isClear && areaOfPolygon(all.flat()) > 0
        ? [throatWithin(all.filter((_, index) => index % stride === 0))]
        : [];
    }),
  );
}

/** One for each face or patch that is open, as far as gas reaches it. */
function openFacesOf(spec: Case, room: Room): { open: Opening[]; closedSides: number[] } {
  const { elements } = surfacesOf(spec, cutSpatialFaces(spec, room));
  const groups = new Map<string, typeof elements>();
  for (const element of elements.filter(({ boundary }) => isOpenBoundary(boundary)))
    groups.set(`${element.side} ${element.patch}`, [
      ...(groups.get(`${element.side} ${element.patch}`) ?? []),
      element,
    ]);
  const open = [...groups.values()].map((members) => {
    const [{ side, patch, boundary }] = members;
    const area = sum(members.map((member) => member.area));
    const middle = members.reduce(
      (mean: Vector, member) => plus(mean, times(member.middle, member.area / area)),
      [0, 0, 0],
    );
    const spanOf = (along: number): number =>
      Math.max(...members.map(({ to }: ElementData) => to[along])) -
      Math.min(...members.map(({ from }) => from[along]));
    const size = minus(highOf(room.frame), lowOf(room.frame));
    const isWhole = area > (0.5 * size[0] * size[1] * size[2]) / size[side >> 1];
    const opening = openingAt(middle, Math.min(spanOf(0), spanOf(1), Math.sqrt(area)), {
      area,
      normal: axisVector(side >> 1),
      lid: [],
    });
    return { ...opening, stretch: { side, patch, boundary, isWhole } };
  });
  const isClosed = (side: number): boolean =>
    elements.every(
      (element) => element.side !== side || !(isOpenBoundary(element.boundary) || element.boundary.type === "periodic"),
    );
  return { open, closedSides: [0, 1, 2, 3, 4, 5].filter(isClosed) };
}

/** The narrowest of the throats that stand close together. */
function distinct(room: Room, throats: Opening[]): Opening[] {
  const kept: Opening[] = [];
  for (const opening of throats.sort((a, b) => lengthOf(a) - lengthOf(b))) {
    const isNear = (other: Opening): boolean =>
      magnitude(minus(placeBeside(opening, 0), placeBeside(other, 0))) < lengthOf(opening);
    if (lengthOf(opening) < WIDEST * room.frame.widest && !kept.some(isNear)) kept.push(opening);
    if (kept.length === MOST_THROATS) break;
  }
  return kept;
}

export function spatialOpeningsOf(spec: Case, room: Room): Opening[] {
  const { open, closedSides } = openFacesOf(spec, room);
  return [...open, ...distinct(room, [...holesOf(room), ...ductsOf(room, closedSides)])];
}
