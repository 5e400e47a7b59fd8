// Bodies that can be simulated, but probably not as their author meant.
import type { Body, Case, Point, Vector } from "../case/types.js";
import type { Frame } from "../geometry/frame.js";
import { type Line, lengthOf, normalOf, pointAlong } from "../geometry/lines.js";
import { boundsOf } from "../geometry/solids.js";
import type { Space } from "../geometry/space.js";
import { centerOf } from "../geometry/surfaces.js";
import { norm, rounded } from "../math/portable.js";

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

export function sizeWarning(subject: string, size: number, { widest, narrowest }: Frame): string | undefined {
  const remedy = "If its numbers are in another unit, give the body that unit, such as unit: mm.";
  const across = `${subject} is ${rounded(size)} m across`;
  if (size > FAR_LARGER * widest) return `${across}, ${rounded(size / widest, 2)} times the domain's size. ${remedy}`;
  if (size < narrowest / FAR_SMALLER)
    return `${across}, 1/${rounded(narrowest / size, 2)} of the domain's size. ${remedy}`;
  return undefined;
}

/** The largest normal velocity at the edges' ends, if it is more than `share` of the speed there. */
function normalSpeed(edges: Line[], velocityAt: (point: Point) => Point, share: number): number | undefined {
  let [normal, speed] = [0, 0];
  for (const edge of edges) {
    const [normalX, normalY] = normalOf(edge);
    for (const [vx, vy] of [0, 1].map((end) => velocityAt(pointAlong(edge, end)))) {
      normal = Math.max(normal, Math.abs(vx * normalX + vy * normalY));
      speed = Math.max(speed, norm(vx, vy));
    }
  }
  return normal > share * speed ? rounded(normal) : undefined;
}

const DROPPED =
  "along the wall's normal, which is dropped: a wall only slides along itself, and the body stays where it is.";

/** `normal` is the most that a wall's velocity has along its normal. */
export function droppedVelocity(normal: number, velocity: Vector): string | undefined {
  if (normal <= NORMAL_VELOCITY * norm(...velocity)) return undefined;
  return `Its velocity has up to ${rounded(normal)} m/s ${DROPPED} For a body in flight, move the gas, not the body: remove this velocity, and add [${velocity.map((part) => -part + 0).join(", ")}] to the gas's.`;
}

function motionWarning({ wall }: Body, body: number, space: Space): string | undefined {
  const { velocity: [vx, vy] = [0, 0, 0] } = wall;
  const spin = space.frame.axisymmetric ? 0 : (wall.spin ?? 0);
  if (vx === 0 && vy === 0 && spin === 0) return undefined;
  // A last point may repeat the first but for rounding, and the edge between them has no direction.
  const edges = space.walls.filter((piece) => piece.body === body && lengthOf(piece) > space.tolerance);
  const sliding = droppedVelocity(normalSpeed(edges, () => [vx, vy], 0) ?? 0, [vx, vy, 0]);
  if (sliding) return sliding;
  const [centerX, centerY] = centerOf(space.solids.shapes[body]);
  const turning = normalSpeed(edges, ([x, y]) => [spin * (centerY - y), spin * (x - centerX)], NORMAL_SPIN);
  if (turning === undefined) return undefined;
  return `Its outline is no circle about its centroid, so its spin has up to ${turning} m/s ${DROPPED} Remove the spin, or draw a whole circle.`;
}

export function bodyWarnings({ bodies }: Case, space: Space): string[] {
  const sizes = space.solids.shapes.map(boundsOf).map(({ x0, y0, x1, y1 }) => Math.max(x1 - x0, y1 - y0));
  return bodies.flatMap((body, index) =>
    [sizeWarning("Its outline", sizes[index], space.frame), motionWarning(body, index, space)]
      .filter((warning) => warning !== undefined)
      .map((warning) => `Body "${body.name}": ${warning}`),
  );
}
