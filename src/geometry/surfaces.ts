// Faces and bodies, cut into elements, which record loads, and segments, which particles hit.

import { boundaryOfPart } from "../case/boundaries.js";
import type { Body, Boundary, Case, FaceName, Point, Vector } from "../case/types.js";
import { clamp, norm, sum } from "../math/portable.js";
import type { BaseGrid } from "./cut-grid.js";
import { crossesX, faceName, pointOn, sidesOf, spanOf, stretchesOf } from "./faces.js";
import { depthAt, divide } from "./frame.js";
import { type Line, lengthOf, lineBetween, normalOf, pointAlong } from "./lines.js";
import { momentsOf, type Shape } from "./outline.js";
import { Regions } from "./regions.js";
import { edgesOf } from "./solids.js";
import type { Space } from "./space.js";
import type { Facets } from "./spatial/facets.js";

/** An element as plain data, which a checkpoint stores. */
export interface ElementData {
  /** The name of the body or face. */
  surface: string;
  /** Which side of the domain it is on, or −1 on a body. */
  side: number;
  /** The place in the face's `patches` of the one that holds here, or −1. */
  patch: number;
  /** The point that a planar body spins about. */
  center: Point;
  /** Arc length from the start of the outline or face. On a sheet it goes out along the left side and back along the right. */
  sFrom: number;
  sTo: number;
  from: Point;
  to: Point;
  /** Zero on the axis, and where a body hides a face. */
  area: number;
  /**
   * Only in three dimensions: its centroid and its normal. There, `from` and `to` on a face are
   * the corners of a rectangle, along the two axes that follow the face's own in the cycle x, y, z.
   */
  middle?: Vector;
  facing?: Vector;
  /** The named part of a body that it is in. */
  part?: string;
}

export interface SurfaceElement extends ElementData {
  boundary: Boundary;
  /** The mean unit vector into the gas. */
  normal: Vector;
  middle: Vector;
}

/** The gas is to the right of the way it runs. */
export interface WallSegment extends Line {
  element: number;
}

export interface SurfaceData {
  elements: ElementData[];
  segments: WallSegment[];
  /** In three dimensions these take the place of the segments. */
  facets?: Facets;
}

export interface Surfaces extends SurfaceData {
  elements: SurfaceElement[];
}

const MIRROR: Boundary = { type: "symmetry" };
/** An element ends where the wall has turned by 10°. */
const LEAST_COSINE = 0.985;
const ELEMENTS_A_BODY = { least: 40, most: 4000 };

/** An element for each base cell, cut again at the ends of patches and walls. */
function faceElements(spec: Case, space: Space, side: number, { columns, rows }: BaseGrid): ElementData[] {
  const { frame } = space;
  const [low, high] = spanOf(frame, side);
  const count = crossesX(side) ? rows : columns;
  const gridLines = Array.from({ length: count + 1 }, (_, index) => divide(low, high, index, count));
  const least = (1e-7 * (high - low)) / count;
  return stretchesOf(spec, space, side).flatMap(({ span, patch, boundary }) => {
    const cuts = [span[0], ...gridLines.filter((line) => line > span[0] + least && line < span[1] - least), span[1]];
    return cuts.slice(1).map((end, index): ElementData => {
      const [from, to] = [pointOn(frame, side, cuts[index]), pointOn(frame, side, end)];
      const area = boundary ? (end - cuts[index]) * depthAt(frame, (from[1] + to[1]) / 2) : 0;
      const [sFrom, sTo] = [cuts[index] - low, end - low];
      return { surface: faceName(frame, side), side, patch, center: [0, 0], sFrom, sTo, from, to, area };
    });
  });
}

/** The centroid of a closed outline's area, or of a sheet's length. */
export function centerOf(shape: Shape): Point {
  if (shape.kind !== "sheet") {
    const { area, momentX, momentY } = momentsOf(shape.points);
    if (area !== 0) return [shape.points[0] + momentX / area, shape.points[1] + momentY / area];
  }
  const edges = edgesOf([shape]);
  const mean = (axis: number): number =>
    sum(edges.map((edge) => lengthOf(edge) * pointAlong(edge, 0.5)[axis])) / sum(edges.map(lengthOf));
  return [mean(0), mean(1)];
}

/** One side of a piece of wall, running the way that arc length does. */
interface Flank extends Line {
  start: number;
  gasOnRight: boolean;
  part?: string;
}

function flanksOf(space: Space, body: number): Flank[] {
  const shape = space.solids.shapes[body];
  const pieces = space.walls.filter((wall) => wall.body === body);
  const out = pieces.flatMap(({ x0, y0, x1, y1, start, left }) =>
    left || shape.kind !== "sheet" ? [{ x0, y0, x1, y1, start, gasOnRight: !left }] : [],
  );
  const twice = 2 * sum(edgesOf([shape]).map(lengthOf));
  const back = pieces
    .filter(({ left, right }) => right && (left || shape.kind === "sheet"))
    .map((wall) => ({
      ...lineBetween(pointAlong(wall, 1), pointAlong(wall, 0)),
      start: twice - wall.start - lengthOf(wall),
      gasOnRight: false,
    }));
  return [...out, ...back.reverse()];
}

/** The pieces of a flank between the bounds of its body's parts. */
function partedFlanks(flank: Flank, regions: Regions): Flank[] {
  const [from, to] = [pointAlong(flank, 0), pointAlong(flank, 1)];
  const crossings = regions.bounds
    .filter(
      ([axis, level]) =>
        Math.min(from[axis], to[axis]) + regions.tolerance < level &&
        level < Math.max(from[axis], to[axis]) - regions.tolerance,
    )
    .map(([axis, level]) => (level - from[axis]) / (to[axis] - from[axis]));
  const shares = [...new Set([0, ...crossings, 1])].sort((a, b) => a - b);
  return shares.slice(1).map((end, index) => ({
    ...flank,
    ...lineBetween(pointAlong(flank, shares[index]), pointAlong(flank, end)),
    start: flank.start + shares[index] * lengthOf(flank),
    part: regions.nameAt(pointAlong(flank, (shares[index] + end) / 2)),
  }));
}

/** Long flanks are divided, and short ones share an element, so that elements are about half a base cell long. */
function addBody({ elements, segments }: SurfaceData, space: Space, body: number, given: Body, cell: number): void {
  const [surface, regions] = [given.name, new Regions(given, space.frame)];
  const flanks = flanksOf(space, body).flatMap((flank) => partedFlanks(flank, regions));
  const center = centerOf(space.solids.shapes[body]);
  const wet = sum(flanks.map(lengthOf));
  const size = clamp(cell / 2, wet / ELEMENTS_A_BODY.most, wet / ELEMENTS_A_BODY.least);
  let open: { element: ElementData; normal: Point } | undefined;
  for (const flank of flanks) {
    const [length, normal] = [lengthOf(flank), normalOf(flank)];
    const parts = Math.max(1, Math.ceil(length / size - 1e-9));
    for (let part = 0; part < parts; part++) {
      const [from, to] = [pointAlong(flank, part / parts), pointAlong(flank, (part + 1) / parts)];
      const [sFrom, sTo] = [flank.start + (part / parts) * length, flank.start + ((part + 1) / parts) * length];
      const cosine = open ? open.normal[0] * normal[0] + open.normal[1] * normal[1] : 1;
      const goesOn =
        open &&
        open.element.part === flank.part &&
        Math.abs(sFrom - open.element.sTo) < 1e-6 * size &&
        sTo - open.element.sFrom <= size * (1 + 1e-9) &&
        (cosine >= LEAST_COSINE || (cosine > -0.5 && sFrom - open.element.sFrom <= size / 20));
      if (!open || !goesOn) {
        open = {
          element: { surface, side: -1, patch: -1, center, sFrom, sTo, from, to, area: 0, part: flank.part },
          normal,
        };
        elements.push(open.element);
      }
      const area = open.element.area + (length / parts) * depthAt(space.frame, (from[1] + to[1]) / 2);
      Object.assign(open.element, { sTo, to, area });
      const [[x0, y0], [x1, y1]] = flank.gasOnRight ? [from, to] : [to, from];
      segments.push({ x0, y0, x1, y1, element: elements.length - 1 });
    }
  }
}

export function cutSurfaces(spec: Case, space: Space, base: BaseGrid): SurfaceData {
  const { frame } = space;
  const data = { elements: sidesOf(frame).flatMap((side) => faceElements(spec, space, side, base)), segments: [] };
  const cell = Math.min((frame.x1 - frame.x0) / base.columns, (frame.y1 - frame.y0) / base.rows);
  for (const [body, given] of spec.bodies.entries()) addBody(data, space, body, given, cell);
  return data;
}

/** Gives each element its normal, and the wall or opening that the case has there. */
export function surfacesOf(spec: Case, { elements, segments, facets }: SurfaceData): Surfaces {
  const wallsOf = (body: Body): Map<string | undefined, Boundary> =>
    new Map([undefined, ...Object.keys(body.parts ?? {})].map((name) => [name, boundaryOfPart(body, name)]));
  const walls = new Map(spec.bodies.map((body) => [body.name, wallsOf(body)]));
  const boundaryOf = ({ surface, side, patch, area, part }: ElementData): Boundary | undefined => {
    const face = side < 0 || area === 0 ? undefined : spec.boundaries[surface as FaceName];
    return side < 0
      ? (walls.get(surface)?.get(part) ?? walls.get(surface)?.get(undefined))
      : (face?.patches?.[patch] ?? face);
  };
  const normals = elements.map(({ side }): Point => [[1, -1][side] ?? 0, [1, -1][side - 2] ?? 0]);
  for (const { x0, y0, x1, y1, element } of segments) {
    normals[element][0] += y1 - y0;
    normals[element][1] += x0 - x1;
  }
  return {
    segments,
    facets,
    elements: elements.map((element, index) => {
      const [x, y] = normals[index];
      const { from, to } = element;
      return {
        ...element,
        boundary: boundaryOf(element) ?? MIRROR,
        normal: element.facing ?? [x / (norm(x, y) || 1), y / (norm(x, y) || 1), 0],
        middle: element.middle ?? [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2, 0],
      };
    }),
  };
}
