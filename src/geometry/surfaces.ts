// Faces and bodies, cut into elements, which record loads, and segments, which particles hit.
import type { Boundary, Case, Point } from "../case/types.js";
import { clamp, norm, sum } from "../math/portable.js";
import { coveredParts, crossesX, edgeTolerance, faceName, pointOn, SIDES, spanOf } from "./faces.js";
import { depthAt, divide, type Frame } from "./frame.js";
import { momentsOf } from "./outline.js";
import type { Edge, Solids } from "./solids.js";

export interface SurfaceElement {
  /** The name of the body or face. */
  surface: string;
  boundary: Boundary;
  /** The point that a planar body spins about. */
  center: Point;
  /** Which side of the domain it is on, or −1 on a body. */
  side: number;
  /** Arc length from the start of the outline or face. */
  sFrom: number;
  sTo: number;
  from: Point;
  to: Point;
  area: number;
}

/** The gas is to the right of the way it runs. */
export interface WallSegment {
  x0: number;
  y0: number;
  x1: number;
  y1: number;
  /** −1 outside the domain. */
  element: number;
}

const MIRROR: Boundary = { type: "symmetry" };
/** An element ends where the wall has turned by 10°. */
const LEAST_COSINE = 0.985;

/** The shares of an edge's length at which it enters and leaves the domain. */
function wetRange(frame: Frame, { x0, y0, x1, y1 }: Edge): [number, number] {
  const tolerance = edgeTolerance(frame);
  let [enters, leaves] = [0, 1];
  for (const [start, end] of [
    [x0 - frame.x0, x1 - frame.x0],
    [frame.x1 - x0, frame.x1 - x1],
    [y0 - frame.y0, y1 - frame.y0],
    [frame.y1 - y0, frame.y1 - y1],
  ]) {
    if (start <= tolerance && end <= tolerance) return [1, 1];
    if (start < 0) enters = Math.max(enters, start / (start - end));
    if (end < 0) leaves = Math.min(leaves, start / (start - end));
  }
  return enters < leaves ? [enters, leaves] : [1, 1];
}

export class Surfaces {
  readonly elements: SurfaceElement[] = [];
  readonly segments: WallSegment[] = [];

  constructor(
    private readonly spec: Case,
    private readonly frame: Frame,
    private readonly solids: Solids,
    private readonly columns: number,
    private readonly rows: number,
  ) {
    for (const side of SIDES) if (crossesX(side) ? frame.hasX : frame.hasY) this.addFace(side);
    let first = 0;
    for (const [body, ring] of solids.outlines.entries()) {
      this.addBody(body, solids.edges.slice(first, first + ring.length / 2));
      first += ring.length / 2;
    }
  }

  /** An element for each base cell, cut again at the ends of patches and bodies. Hidden ones have no area. */
  private addFace(side: number): void {
    const { frame } = this;
    const surface = faceName(frame, side);
    const face = this.spec.boundaries[surface];
    const [low, high] = spanOf(frame, side);
    const count = crossesX(side) ? this.rows : this.columns;
    const covered = coveredParts(frame, this.solids, side);
    const patches = (face?.patches ?? []).map((patch) => ({
      patch,
      range: Object.values(patch.region)[0] as [number, number],
    }));
    const gridLines = Array.from({ length: count + 1 }, (_, index) => divide(low, high, index, count));
    const cuts = [...gridLines, ...covered.flat(), ...patches.flatMap(({ range }) => range)].map((cut) =>
      clamp(cut, low, high),
    );
    let start = low;
    for (const end of cuts.sort((a, b) => a - b)) {
      if (end - start < 1e-7 * ((high - low) / count)) continue;
      const middle = (start + end) / 2;
      const holds = ([from, to]: [number, number]): boolean => from < middle && middle < to;
      const hidden = !face || covered.some(holds);
      const boundary = hidden ? MIRROR : (patches.findLast(({ range }) => holds(range))?.patch ?? face);
      const [from, to] = [pointOn(frame, side, start), pointOn(frame, side, end)];
      const area = hidden ? 0 : (end - start) * depthAt(frame, (from[1] + to[1]) / 2);
      this.elements.push({
        surface,
        boundary,
        center: [0, 0],
        side,
        sFrom: start - low,
        sTo: end - low,
        from,
        to,
        area,
      });
      start = end;
    }
  }

  /** Long edges are divided, and short ones share an element, so that elements are about half a base cell long. */
  private addBody(body: number, edges: Edge[]): void {
    const { frame, elements } = this;
    const { name: surface, wall } = this.spec.bodies[body];
    const boundary: Boundary = { type: "wall", ...wall };
    const ring = this.solids.outlines[body];
    const { area, momentX, momentY } = momentsOf(ring);
    const center: Point = [ring[0] + momentX / area, ring[1] + momentY / area];
    const lengths = edges.map(({ x0, y0, x1, y1 }) => norm(x1 - x0, y1 - y0));
    const ranges = edges.map((edge) => wetRange(frame, edge));
    const wet = sum(ranges.map(([enters, leaves], index) => (leaves - enters) * lengths[index]));
    const cell = Math.min((frame.x1 - frame.x0) / this.columns, (frame.y1 - frame.y0) / this.rows);
    const size = clamp(cell / 2, wet / 4000, wet / 40);

    let open: { element: SurfaceElement; directionX: number; directionY: number } | undefined;
    let distance = 0;
    for (const [index, edge] of edges.entries()) {
      const length = lengths[index];
      const [directionX, directionY] = [(edge.x1 - edge.x0) / length, (edge.y1 - edge.y0) / length];
      const pointAt = (share: number): Point =>
        share === 1
          ? [edge.x1, edge.y1]
          : [edge.x0 + share * (edge.x1 - edge.x0), edge.y0 + share * (edge.y1 - edge.y0)];
      const addSegment = (start: number, end: number, element: number): void => {
        const [[x0, y0], [x1, y1]] = area > 0 ? [pointAt(start), pointAt(end)] : [pointAt(end), pointAt(start)];
        if (x0 !== x1 || y0 !== y1) this.segments.push({ x0, y0, x1, y1, element });
      };
      const [enters, leaves] = ranges[index];
      const parts = leaves > enters ? Math.max(1, Math.ceil(((leaves - enters) * length) / size - 1e-9)) : 0;
      addSegment(0, enters, -1);
      if (enters > 0) open = undefined;
      for (let part = 0; part < parts; part++) {
        const [start, end] = [divide(enters, leaves, part, parts), divide(enters, leaves, part + 1, parts)];
        const [from, to] = [pointAt(start), pointAt(end)];
        const [sFrom, sTo] = [distance + start * length, distance + end * length];
        const turned =
          open &&
          open.directionX * directionX + open.directionY * directionY < LEAST_COSINE &&
          sFrom - open.element.sFrom > size / 20;
        if (!open || turned || sTo - open.element.sFrom > size * (1 + 1e-9)) {
          open = {
            element: { surface, boundary, center, side: -1, sFrom, sTo, from, to, area: 0 },
            directionX,
            directionY,
          };
          elements.push(open.element);
        }
        Object.assign(open.element, {
          sTo,
          to,
          area: open.element.area + (sTo - sFrom) * depthAt(frame, (from[1] + to[1]) / 2),
        });
        addSegment(start, end, elements.length - 1);
      }
      addSegment(leaves, 1, -1);
      if (leaves < 1) open = undefined;
      distance += length;
    }
  }
}
