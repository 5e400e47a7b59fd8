// The wall elements of format 1.
import type { Case, Interval, Point } from "../../case/types.js";
import { crossesX, faceName, pointOn, sidesOf, spanOf } from "../../geometry/faces.js";
import { depthAt, divide, type Frame } from "../../geometry/frame.js";
import { lengthOf, lineBetween, pointAlong } from "../../geometry/lines.js";
import { momentsOf } from "../../geometry/outline.js";
import type { Edge, Solids } from "../../geometry/solids.js";
import type { ElementData, SurfaceData } from "../../geometry/surfaces.js";
import { clamp, sum } from "../../math/portable.js";

const LEAST_COSINE = 0.985;

function edgeTolerance(frame: Frame): number {
  return 1e-9 * frame.narrowest;
}

function coveredParts(frame: Frame, solids: Solids, side: number): Interval[] {
  const [low, high] = spanOf(frame, side);
  const level = pointOn(frame, side, 0, 2 * edgeTolerance(frame))[side >> 1];
  const crossings = solids.edges.all.flatMap(({ x0, y0, x1, y1 }) => {
    const [from, to, start, end] = crossesX(side) ? [x0, x1, y0, y1] : [y0, y1, x0, x1];
    return from <= level === to <= level ? [] : [start + ((end - start) * (level - from)) / (to - from)];
  });
  return crossings
    .sort((a, b) => a - b)
    .flatMap((start, index): Interval[] =>
      index % 2 === 0 ? [[Math.max(start, low), Math.min(crossings[index + 1], high)]] : [],
    )
    .filter(([start, end]) => end - start > 1e3 * edgeTolerance(frame));
}

function faceElements(spec: Case, frame: Frame, solids: Solids, side: number, count: number): ElementData[] {
  const surface = faceName(frame, side);
  const face = spec.boundaries[surface];
  const [low, high] = spanOf(frame, side);
  const covered = coveredParts(frame, solids, side);
  const ranges = (face?.patches ?? []).map(({ region }) => Object.values(region)[0] as Interval);
  const gridLines = Array.from({ length: count + 1 }, (_, index) => divide(low, high, index, count));
  const cuts = [...gridLines, ...covered.flat(), ...ranges.flat()].map((cut) => clamp(cut, low, high));
  const elements: ElementData[] = [];
  let start = low;
  for (const end of cuts.sort((a, b) => a - b)) {
    if (end - start < 1e-7 * ((high - low) / count)) continue;
    const holds = ([from, to]: Interval): boolean => from < (start + end) / 2 && (start + end) / 2 < to;
    const [from, to] = [pointOn(frame, side, start), pointOn(frame, side, end)];
    const area = !face || covered.some(holds) ? 0 : (end - start) * depthAt(frame, (from[1] + to[1]) / 2);
    elements.push({
      surface,
      side,
      patch: ranges.findLastIndex(holds),
      center: [0, 0],
      sFrom: start - low,
      sTo: end - low,
      from,
      to,
      area,
    });
    start = end;
  }
  return elements;
}

/** The shares of an edge's length at which it enters and leaves the domain. */
function wetRange(frame: Frame, { x0, y0, x1, y1 }: Edge): Interval {
  let [enters, leaves] = [0, 1];
  for (const [start, end] of [
    [x0 - frame.x0, x1 - frame.x0],
    [frame.x1 - x0, frame.x1 - x1],
    [y0 - frame.y0, y1 - frame.y0],
    [frame.y1 - y0, frame.y1 - y1],
  ]) {
    if (Math.max(start, end) <= edgeTolerance(frame)) return [1, 1];
    if (start < 0) enters = Math.max(enters, start / (start - end));
    if (end < 0) leaves = Math.min(leaves, start / (start - end));
  }
  return enters < leaves ? [enters, leaves] : [1, 1];
}

function addBody(
  { elements, segments }: SurfaceData,
  frame: Frame,
  solids: Solids,
  body: number,
  surface: string,
  cell: number,
): void {
  const ring = solids.shapes[body].points;
  const edges = solids.edges.all.filter((edge) => edge.body === body);
  const { area, momentX, momentY } = momentsOf(ring);
  const center: Point = [ring[0] + momentX / area, ring[1] + momentY / area];
  const ranges = edges.map((edge) => wetRange(frame, edge));
  const wet = sum(ranges.map(([enters, leaves], index) => (leaves - enters) * lengthOf(edges[index])));
  const size = clamp(cell / 2, wet / 4000, wet / 40);
  let open: { element: ElementData; way: Point } | undefined;
  let distance = 0;
  for (const [index, edge] of edges.entries()) {
    const [length, [enters, leaves]] = [lengthOf(edge), ranges[index]];
    const way: Point = [(edge.x1 - edge.x0) / length, (edge.y1 - edge.y0) / length];
    const parts = leaves > enters ? Math.max(1, Math.ceil(((leaves - enters) * length) / size - 1e-9)) : 0;
    if (enters > 0) open = undefined;
    for (let part = 0; part < parts; part++) {
      const [start, end] = [divide(enters, leaves, part, parts), divide(enters, leaves, part + 1, parts)];
      const [from, to] = [pointAlong(edge, start), pointAlong(edge, end)];
      const [sFrom, sTo] = [distance + start * length, distance + end * length];
      const turned =
        open && open.way[0] * way[0] + open.way[1] * way[1] < LEAST_COSINE && sFrom - open.element.sFrom > size / 20;
      if (!open || turned || sTo - open.element.sFrom > size * (1 + 1e-9)) {
        open = { element: { surface, side: -1, patch: -1, center, sFrom, sTo, from, to, area: 0 }, way };
        elements.push(open.element);
      }
      Object.assign(open.element, {
        sTo,
        to,
        area: open.element.area + (sTo - sFrom) * depthAt(frame, (from[1] + to[1]) / 2),
      });
      const line = area > 0 ? lineBetween(from, to) : lineBetween(to, from);
      if (lengthOf(line) > 0) segments.push({ ...line, element: elements.length - 1 });
    }
    if (leaves < 1) open = undefined;
    distance += length;
  }
}

export function firstFormatSurfaces(
  spec: Case,
  frame: Frame,
  solids: Solids,
  columns: number,
  rows: number,
): SurfaceData {
  const elements = sidesOf(frame).flatMap((side) =>
    faceElements(spec, frame, solids, side, crossesX(side) ? rows : columns),
  );
  const data = { elements, segments: [] };
  const cell = Math.min((frame.x1 - frame.x0) / columns, (frame.y1 - frame.y0) / rows);
  for (const [body, { name }] of spec.bodies.entries()) addBody(data, frame, solids, body, name, cell);
  return data;
}
