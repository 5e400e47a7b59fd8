// From the points and arcs of an outline to a polygon.
import { type FieldPath, refuse } from "../case/errors.js";
import { LIMITS } from "../case/limits.js";
import type { Arc, Body, Place, Point } from "../case/types.js";
import { atan2, cos, norm, rounded, sin } from "../math/portable.js";
import { turnOf } from "../math/vectors.js";

/** A polygon or polyline: x and y of each vertex in turn. */
export type Ring = number[];

/** A solid has gas around it, a chamber has gas within it, and a sheet has no thickness and gas on both sides. */
export interface Shape {
  kind: "solid" | "chamber" | "sheet";
  /** In the order that the case gives them. Only a sheet's last point is not joined to its first. */
  points: Ring;
}

/** Chords of one degree miss 5e-5 of a circle's area. */
const CHORD_ANGLE = Math.PI / 180;

export function showPoint(x: number, y: number, digits = 6): string {
  return `(${rounded(x, digits)}, ${rounded(y, digits)})`;
}

export function showPlace([x, y, z]: Place, digits = 6): string {
  return z === undefined ? showPoint(x, y, digits) : `${showPoint(x, y, digits).slice(0, -1)}, ${rounded(z, digits)})`;
}

function arcPoints([fromX, fromY]: Point, arc: Arc, path: FieldPath): Point[] {
  const [centerX, centerY] = arc.center;
  const [ax, ay, bx, by] = [fromX - centerX, fromY - centerY, arc.to[0] - centerX, arc.to[1] - centerY];
  const [start, end] = [norm(ax, ay), norm(bx, by)];
  if (!(start > 0) || Math.abs(start - end) > 5e-3 * start) {
    refuse(
      [...path, "center"],
      arc.center,
      `The arc's ends are ${rounded(start, 5)} and ${rounded(end, 5)} m from its centre. Move the centre or an end.`,
    );
  }
  let sweep = atan2(ax * by - ay * bx, ax * bx + ay * by);
  const closed = Math.abs(sweep) < 1e-9;
  if (arc.clockwise === undefined && (closed || Math.PI - Math.abs(sweep) < 1e-6)) {
    refuse(
      path,
      arc,
      `This is a ${closed ? "full" : "half"} circle, so it has no shorter way round. Add clockwise: true or false.`,
    );
  }
  if (arc.clockwise !== undefined && (closed || arc.clockwise !== sweep < 0))
    sweep += arc.clockwise ? -2 * Math.PI : 2 * Math.PI;
  const chords = Math.max(1, Math.ceil(Math.abs(sweep) / CHORD_ANGLE - 1e-6));
  return Array.from({ length: chords }, (_, index): Point => {
    const share = (index + 1) / chords;
    const stretch = 1 + (end / start - 1) * share;
    const [cosine, sine] = [stretch * cos(sweep * share), stretch * sin(sweep * share)];
    return share === 1 ? arc.to : [centerX + cosine * ax - sine * ay, centerY + sine * ax + cosine * ay];
  });
}

function pointsOf(outline: Body["outline"], path: FieldPath): Ring {
  const ring: Ring = [];
  for (const [index, item] of outline.entries()) {
    if (index === 0 && !Array.isArray(item))
      refuse([...path, 0], item, "An arc needs a point before it. Start the outline with a point [x, y].");
    const last: Point = [ring[ring.length - 2], ring[ring.length - 1]];
    for (const [x, y] of Array.isArray(item) ? [item] : arcPoints(last, item, [...path, index])) {
      if (x !== ring[ring.length - 2] || y !== ring[ring.length - 1]) ring.push(x, y);
    }
    if (ring.length > 2 * LIMITS.outlinePoints)
      refuse(
        path,
        undefined,
        `With a point for each degree of arc, this has over ${LIMITS.outlinePoints}. Simplify it.`,
      );
  }
  if (ring.length < 4) refuse(path, outline, "An outline needs at least two different points. Add some.");
  return ring;
}

/** The outline's polygon, in the order given, without repeated points. */
export function ringOf(outline: Body["outline"], path: FieldPath = []): Ring {
  const ring = pointsOf(outline, path);
  // A last point that repeats the first, even with a script's rounding error, only closes the outline.
  const last = ring.length - 2;
  if (
    last >= 4 &&
    norm(ring[last] - ring[0], ring[last + 1] - ring[1]) <= 1e-9 * norm(ring[2] - ring[0], ring[3] - ring[1])
  )
    ring.length = last;
  return ring;
}

/** Before the body is turned and shifted. `path` is its place in the case, for messages. */
export function drawnShapeOf({ outline, closed, gas }: Body, path: FieldPath = []): Shape {
  const points = (closed === false ? pointsOf : ringOf)(outline, [...path, "outline"]);
  if (closed !== false && points.length >= 6) return { kind: gas === "inside" ? "chamber" : "solid", points };
  if (closed)
    refuse([...path, "closed"], closed, "Two points enclose nothing. Remove this for a plate, or add points.");
  if (gas) refuse([...path, "gas"], gas, "An open outline has gas on both sides. Remove this, or close the outline.");
  return { kind: "sheet", points };
}

export function shapeOf(body: Body, path: FieldPath = []): Shape {
  const { kind, points } = drawnShapeOf(body, path);
  if (!body.rotate && !body.translate) return { kind, points };
  const [[cosine, sine], [x, y]] = [turnOf(body.rotate?.[2] ?? 0), body.translate ?? [0, 0]];
  const moved = (value: number, at: number): number =>
    at % 2 === 0 ? x + cosine * value - sine * points[at + 1] : y + sine * points[at - 1] + cosine * value;
  return { kind, points: points.map(moved) };
}

export interface AreaMoments {
  /** Positive if the ring runs anticlockwise. */
  area: number;
  /** ∫x dA and ∫y dA, measured from the origin given. */
  momentX: number;
  momentY: number;
}

export function momentsOf(ring: Ring, originX = ring[0], originY = ring[1]): AreaMoments {
  let area = 0;
  let momentX = 0;
  let momentY = 0;
  for (let at = 0, before = ring.length - 2; at < ring.length; before = at, at += 2) {
    const ax = ring[before] - originX;
    const ay = ring[before + 1] - originY;
    const bx = ring[at] - originX;
    const by = ring[at + 1] - originY;
    const cross = ax * by - bx * ay;
    area += cross / 2;
    momentX += (cross * (ax + bx)) / 6;
    momentY += (cross * (ay + by)) / 6;
  }
  return { area, momentX, momentY };
}

export function reversed(ring: Ring): Ring {
  return ring.map((_, at) => ring[ring.length - 2 - at + 2 * (at % 2)]);
}
