// Bodies that can be simulated, but probably not as their author meant.
import { type Box, boxAround, clipSegment, type Segment, segmentsOf, signedArea } from "../case/outlines/plane.js";
import type { Body, Case, Point } from "../case/types.js";
import { type Frame, frameOf } from "../geometry/frame.js";
import { ringOf } from "../geometry/outline.js";
import { norm, rounded, sum } from "../math/portable.js";

/** A body a tenth of the domain's size, drawn in centimetres or inches and read in metres, is about this much larger. */
const FAR_LARGER = 4;
/** Under a third of a cell of an ordinary base grid. */
const FAR_SMALLER = 300;
/** The share of a wall's speed that may point along its normal: rounding in a sloping wall's velocity. */
const NORMAL_VELOCITY = 0.02;
/** The same for spin. At the corners of a regular polygon of 32 sides it is just under this. */
const NORMAL_SPIN = 0.1;

/** These warnings follow from the case alone, so those of an earlier reading are dropped. */
export function isBodyWarning(warning: string): boolean {
  return warning.startsWith('Body "');
}

function pointsOf({ outline }: Body): Point[] {
  if (outline.every((item) => Array.isArray(item))) return outline;
  const ring = ringOf(outline);
  return Array.from({ length: ring.length / 2 }, (_, index) => [ring[2 * index], ring[2 * index + 1]]);
}

function sizeWarning(points: Point[], { widest, narrowest }: Frame): string | undefined {
  const size = Math.max(...boxAround(points).map(([low, high]) => high - low));
  const remedy = "If its numbers are in another unit, give the body that unit, such as unit: mm.";
  const across = `Its outline is ${rounded(size)} m across`;
  if (size > FAR_LARGER * widest) return `${across}, ${rounded(size / widest, 2)} times the domain's size. ${remedy}`;
  if (size < narrowest / FAR_SMALLER)
    return `${across}, 1/${rounded(narrowest / size, 2)} of the domain's size. ${remedy}`;
  return undefined;
}

/** The parts of the edges that gas can reach: within the domain, and not along one of its faces. */
function wettedEdges(points: Point[], isClosed: boolean, box: Box): Segment[] {
  const alongFace = ([from, to]: Segment): boolean =>
    box.some(([low, high], axis) => {
      const near = (face: number): boolean =>
        Math.abs(from[axis] - face) + Math.abs(to[axis] - face) < 1e-9 * (high - low);
      return near(low) || near(high);
    });
  // A last point may repeat the first but for rounding, and the edge between them has no direction.
  const least = 1e-9 * Math.max(...boxAround(points).map(([low, high]) => high - low));
  return segmentsOf(isClosed ? [...points, points[0]] : points)
    .map((edge) => clipSegment(edge, box))
    .filter((edge) => edge !== undefined)
    .filter((edge) => !alongFace(edge) && norm(edge[1][0] - edge[0][0], edge[1][1] - edge[0][1]) > least);
}

function centroidOf(points: Point[]): Point {
  const fan = segmentsOf(points).map((edge) => [points[0], ...edge]);
  const areas = fan.map(signedArea);
  const area = sum(areas);
  const [x, y] = boxAround(points).map(([low, high], axis) =>
    area === 0
      ? (low + high) / 2
      : sum(fan.map((corners, index) => areas[index] * sum(corners.map((corner) => corner[axis])))) / (3 * area),
  );
  return [x, y];
}

/** The largest normal velocity at the edges' ends, if it is more than `share` of the speed there. */
function normalSpeed(edges: Segment[], velocityAt: (point: Point) => Point, share: number): number | undefined {
  let [normal, speed] = [0, 0];
  for (const [from, to] of edges) {
    const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
    for (const [vx, vy] of [from, to].map(velocityAt)) {
      normal = Math.max(normal, Math.abs(vx * dy - vy * dx) / norm(dx, dy));
      speed = Math.max(speed, norm(vx, vy));
    }
  }
  return normal > share * speed ? rounded(normal) : undefined;
}

function motionWarning({ wall, closed }: Body, points: Point[], frame: Frame): string | undefined {
  const { velocity: [vx, vy] = [0, 0, 0] } = wall;
  const spin = frame.axisymmetric ? 0 : (wall.spin ?? 0);
  if (vx === 0 && vy === 0 && spin === 0) return undefined;
  const edges = wettedEdges(points, closed !== false, [
    [frame.x0, frame.x1],
    [frame.y0, frame.y1],
  ]);
  const dropped =
    "along the wall's normal, which is dropped: a wall only slides along itself, and the body stays where it is.";
  const sliding = normalSpeed(edges, () => [vx, vy], NORMAL_VELOCITY);
  if (sliding !== undefined)
    return `Its velocity has up to ${sliding} m/s ${dropped} For a body in flight, move the gas, not the body: remove this velocity, and add [${-vx + 0}, ${-vy + 0}, 0] to the gas's.`;
  const [centerX, centerY] = centroidOf(points);
  const turning = normalSpeed(edges, ([x, y]) => [spin * (centerY - y), spin * (x - centerX)], NORMAL_SPIN);
  if (turning === undefined) return undefined;
  return `Its outline is no circle about its centroid, so its spin has up to ${turning} m/s ${dropped} Remove the spin, or draw a whole circle.`;
}

/** The bodies must have passed `checkBodies`. */
export function bodyWarnings(spec: Case): string[] {
  const frame = frameOf(spec.domain);
  return spec.bodies.flatMap((body) => {
    const points = pointsOf(body);
    return [sizeWarning(points, frame), motionWarning(body, points, frame)]
      .filter((warning) => warning !== undefined)
      .map((warning) => `Body "${body.name}": ${warning}`);
  });
}
