// Faces and bodies in three dimensions, cut into elements, which record loads, and facets, which particles hit.

import { isSolid } from "../../case/boundaries.js";
import type { Body, Case, Interval, Point } from "../../case/types.js";
import { clamp, sum } from "../../math/portable.js";
import { along, axisVector, times, unit, type Vector } from "../../math/vectors.js";
import type { BaseGrid } from "../cut-grid.js";
import { faceName, levelOf, SIDES } from "../faces.js";
import { divide } from "../frame.js";
import { Regions } from "../regions.js";
import type { ElementData, SurfaceData } from "../surfaces.js";
import { boxOfPoints, longestAxis } from "./box-tree.js";
import type { Facets } from "./facets.js";
import { diagonalOf } from "./mend.js";
import {
  ABOVE,
  ACROSS,
  areaOfPolygon,
  axisPlane,
  boxBetween,
  fanOf,
  middleOfPolygon,
  type Polygon,
  placeAgainst,
  reversedPolygon,
  splitPolygon,
} from "./polygons.js";
import type { Room } from "./room.js";
import { sectionAcross } from "./sections.js";
import type { Wall } from "./walls.js";

/** One side of a piece of wall. One that is not `wetted` has no area of its own, but particles may hit it. */
interface Piece {
  points: Polygon;
  normal: Vector;
  wetted: boolean;
}

/** Squares of the elements' size that a body's area comes to. Elements are smaller than that, so there are more. */
const SQUARES_A_BODY = { least: 250, most: 3000 };
/** Dividing long triangles adds at most about this many pieces to a body. */
const MOST_ADDED = 600_000;
/** The range of a component of the normals in an element: 20°, or 60° in one that is tiny, with this share of a square. */
const BEND = { usual: 0.35, tiny: 1, tinyShare: 1 / 16 };
/** A piece that is shorter than this share of an element goes to one whole. */
const UNDIVIDED = 0.3;
const MOST_ALONG_FACE = 32;

class SurfaceBuilder {
  readonly elements: ElementData[] = [];
  private readonly kept: { element: number; pieces: Piece[] }[] = [];

  add(data: Pick<ElementData, "surface"> & Partial<ElementData>, pieces: Piece[]): void {
    let area = 0;
    let [moment, facing]: Vector[] = [
      [0, 0, 0],
      [0, 0, 0],
    ];
    for (const { points, normal, wetted } of pieces) {
      for (const triangle of wetted ? fanOf(points) : []) {
        const own = areaOfPolygon(triangle);
        area += own;
        moment = along(moment, middleOfPolygon(triangle), own);
        facing = along(facing, normal, own);
      }
    }
    const middle = times(moment, 1 / (area || 1));
    const flat: Point = [middle[0], middle[1]];
    const plain = { side: -1, patch: -1, center: [0, 0] as Point, sFrom: 0, sTo: 0, from: flat, to: flat };
    this.elements.push({ ...plain, ...data, area, middle, facing: unit(facing) });
    this.keep(pieces);
  }

  /** They belong to the last element. */
  keep(pieces: Piece[]): void {
    this.kept.push({ element: this.elements.length - 1, pieces });
  }

  facets(): Facets {
    let [count, wetted] = [0, 0];
    for (const { pieces } of this.kept)
      for (const piece of pieces) {
        count += piece.points.length / 3 - 2;
        if (piece.wetted) wetted += piece.points.length / 3 - 2;
      }
    const facets = {
      corners: new Float64Array(9 * count),
      normals: new Float64Array(3 * count),
      elements: new Int32Array(count),
      wetted,
    };
    let [nextShown, nextHidden] = [0, wetted];
    for (const { element, pieces } of this.kept)
      for (const piece of pieces)
        for (const triangle of fanOf(piece.points)) {
          const facet = piece.wetted ? nextShown++ : nextHidden++;
          facets.corners.set(triangle, 9 * facet);
          facets.normals.set(piece.normal, 3 * facet);
          facets.elements[facet] = element;
        }
    return facets;
  }
}

/** Rows of rectangles, cut at the edges of patches. A face with a wall or a pressure is cut as the base grid is, or more coarsely. */
function addFace(builder: SurfaceBuilder, spec: Case, room: Room, side: number, base: BaseGrid): void {
  const { frame } = room;
  const surface = faceName(frame, side);
  const face = spec.boundaries[surface];
  const patches = face?.patches ?? [];
  const axes = [1, 2].map((step) => ((side >> 1) + step) % 3);
  const rangeOf = (patch: number, axis: number): Interval =>
    patches[patch]?.region[(["x", "y", "z"] as const)[axis]] ?? [
      levelOf(frame, 2 * axis),
      levelOf(frame, 2 * axis + 1),
    ];
  const hasWall = [face, ...patches].some((part) => isSolid(part) || part?.type === "pressure");
  const [columns, rows] = axes.map((axis) => {
    const [low, high] = rangeOf(-1, axis);
    const count = hasWall ? Math.min([base.columns, base.rows, base.layers ?? 1][axis], MOST_ALONG_FACE) : 1;
    const edges = [
      low,
      high,
      ...patches.flatMap((_, patch) => rangeOf(patch, axis).map((end) => clamp(end, low, high))),
    ];
    const even = Array.from({ length: count }, (_, line) => divide(low, high, line, count)).filter((line) =>
      edges.every((edge) => Math.abs(line - edge) > (1e-3 * (high - low)) / count),
    );
    return [...new Set([...edges, ...even])].sort((a, b) => a - b);
  });
  const inward = side % 2 === 0 ? 1 : -1;
  const normal = axisVector(side >> 1, inward);
  for (let row = 1; row < rows.length; row++)
    for (let column = 1; column < columns.length; column++) {
      const [from, to] = [1, 0].map((back): Point => [columns[column - back], rows[row - back]]);
      const [low, high] = [from, to].map(([u, v]) => [0, 0, 0].with(axes[0], u).with(axes[1], v));
      const patch = patches.findLastIndex((_, index) =>
        axes.every((axis) => rangeOf(index, axis)[0] <= low[axis] && high[axis] <= rangeOf(index, axis)[1]),
      );
      const { pieces } = sectionAcross(room, boxBetween(low, high), side >> 1, levelOf(frame, side), inward);
      builder.add(
        { surface, side, patch, from, to },
        pieces.map(({ points }) => ({ points: inward > 0 ? points : reversedPolygon(points), normal, wetted: true })),
      );
    }
}

function sidesOf(walls: readonly Wall[], wetted: boolean): Piece[] {
  const pieces: Piece[] = [];
  for (const { points, normal, twoSided } of walls) {
    pieces.push({ points, normal, wetted });
    if (twoSided) pieces.push({ points: reversedPolygon(points), normal: times(normal, -1), wetted });
  }
  return pieces;
}

function boundsOf(pieces: Piece[], key: "points" | "normal"): Float64Array {
  const [bounds, own] = [boxOfPoints(pieces[0][key]), new Float64Array(6)];
  for (const piece of pieces) {
    boxOfPoints(piece[key], own);
    for (let at = 0; at < 3; at++) {
      if (own[at] < bounds[at]) bounds[at] = own[at];
      if (own[at + 3] > bounds[at + 3]) bounds[at + 3] = own[at + 3];
    }
  }
  return bounds;
}

function wettedArea(pieces: Piece[]): number {
  return sum(pieces.map(({ points, wetted }) => (wetted ? areaOfPolygon(points) : 0)));
}

/** Two parts of some pieces that are too large or too bent for one element: by place first, and then by the way they face. */
function halve(pieces: Piece[], size: number): Piece[][] | undefined {
  const halves: Piece[][] = [[], []];
  const box = boundsOf(pieces, "points");
  const axis = longestAxis(box);
  if (box[axis + 3] - box[axis] > size) {
    const plane = axisPlane(axis, (box[axis] + box[axis + 3]) / 2);
    for (const piece of pieces) {
      const { points, normal, wetted } = piece;
      const place = placeAgainst(plane, points, 1e-3 * size);
      const own = place === ACROSS ? boxOfPoints(points) : undefined;
      if (own && own[axis + 3] - own[axis] > UNDIVIDED * size)
        for (const [half, part] of splitPolygon(plane, points, 1e-3 * size).entries())
          halves[half].push({ points: part, normal, wetted });
      else halves[Number(own ? own[axis] + own[axis + 3] > 2 * plane.offset : place === ABOVE)].push(piece);
    }
    return halves;
  }
  const normals = boundsOf(pieces, "normal");
  const bent = longestAxis(normals);
  const bend = normals[bent + 3] - normals[bent];
  if (bend <= BEND.usual || (bend <= BEND.tiny && wettedArea(pieces) < BEND.tinyShare * size * size)) return undefined;
  for (const piece of pieces) halves[Number(2 * piece.normal[bent] > normals[bent] + normals[bent + 3])].push(piece);
  return halves;
}

/** The pieces of a wall between the bounds of its body's parts. */
function partedWalls(wall: Wall, { bounds, tolerance }: Regions): Wall[] {
  return bounds.reduce(
    (pieces, [axis, level]) =>
      pieces.flatMap((piece) =>
        placeAgainst(axisPlane(axis, level), piece.points, tolerance) === ACROSS
          ? splitPolygon(axisPlane(axis, level), piece.points, tolerance).map((points) => ({ ...piece, points }))
          : [piece],
      ),
    [wall],
  );
}

/** Large triangles are divided, and small ones share an element, so that elements are about half a base cell across. */
function addBody(builder: SurfaceBuilder, room: Room, body: number, given: Body, cell: number): void {
  const [surface, regions] = [given.name, new Regions(given, room.frame)];
  const [wetted, covered, buried] = (["wetted", "covered", "buried"] as const).map((kind) =>
    room.allWalls[kind].filter((wall) => wall.body === body),
  );
  const area = sum(wetted.map(({ points, twoSided }) => areaOfPolygon(points) * (twoSided ? 2 : 1)));
  const length = sum(wetted.map(({ points }) => diagonalOf(boxOfPoints(points))));
  const even = clamp(cell / 2, Math.sqrt(area / SQUARES_A_BODY.most), Math.sqrt(area / SQUARES_A_BODY.least));
  const { parts } = room.solids.bodies[body];
  const size = Math.max(even, length / (wetted.length + MOST_ADDED));
  const spare = sidesOf(buried, false);
  const byPart = new Map(
    [...parts, ...Object.keys(given.parts ?? {})].map((name): [string, Wall[][]] => [name, [[], []]]),
  );
  for (const [kind, walls] of [wetted, covered].entries())
    for (const wall of regions.bounds.length > 0 ? walls.flatMap((whole) => partedWalls(whole, regions)) : walls)
      byPart.get((given.parts && regions.nameAt(middleOfPolygon(wall.points))) ?? parts[wall.part])?.[kind].push(wall);
  for (const [part, [shown, hidden]] of byPart) {
    const pending = [sidesOf(shown, true).concat(sidesOf(hidden, false))];
    for (let pieces = pending.pop(); pieces; pieces = pending.pop()) {
      if (!pieces.some((piece) => piece.wetted)) {
        for (const piece of pieces) spare.push(piece);
        continue;
      }
      const halves = halve(pieces, size);
      if (halves) pending.push(halves[1], halves[0]);
      else if (wettedArea(pieces) > room.tolerance * size) builder.add({ surface, part }, pieces);
      else for (const piece of pieces) spare.push({ ...piece, wetted: false });
    }
  }
  // What particles all but never hit gives its loads to any element.
  if (area > 0) builder.keep(spare);
}

export function cutSpatialSurfaces(spec: Case, room: Room, base: BaseGrid, cell: number): SurfaceData {
  const builder = new SurfaceBuilder();
  for (const side of SIDES) addFace(builder, spec, room, side, base);
  for (const [body, given] of spec.bodies.entries()) addBody(builder, room, body, given, cell);
  return { elements: builder.elements, segments: [], facets: builder.facets() };
}

/** The faces alone, in as few elements as their patches allow. */
export function cutSpatialFaces(spec: Case, room: Room): SurfaceData {
  const builder = new SurfaceBuilder();
  for (const side of SIDES) addFace(builder, spec, room, side, { columns: 1, rows: 1 });
  return { elements: builder.elements, segments: [] };
}
