// Where a flight meets the bodies, and whether a point is inside one.
import { at, get, put } from "../access";
import { Branch, Segment, world } from "../layout";
import { all } from "../math/simd";
import { work } from "../workspace";
import { lowestY, vx, vy, vz, x, y, yAfter } from "./flight";

/** The segment that `timeToBody` found. */
export let struck = changetype<Segment>(0);
/** Whether the flight that `timeToBody` was asked about ends within the skin of a wall's line. */
export let grazing = false;

function nearbySegment(index: u32): Segment {
  return at<Segment>(world.segments, get<u32>(work.nearby, index));
}

/** Lists the segments whose boxes touch a box, and returns how many. The tree's boxes include the skin. */
function findSegments(lowX: f64, lowY: f64, highX: f64, highY: f64): u32 {
  const left = all(<f32>lowX);
  const right = all(<f32>highX);
  const bottom = all(<f32>lowY);
  const top = all(<f32>highY);
  const branches = world.branchCount;
  const stack = work.stack;
  let found: u32 = 0;
  let depth: u32 = 1;
  put<u32>(stack, 0, 0);
  while (depth > 0) {
    const node = get<u32>(stack, --depth);
    const branch = at<Branch>(world.branches, node);
    const acrossX = v128.and(f32x4.le(branch.lowX, right), f32x4.ge(branch.highX, left));
    const acrossY = v128.and(f32x4.le(branch.lowY, top), f32x4.ge(branch.highY, bottom));
    for (let touched = i32x4.bitmask(v128.and(acrossX, acrossY)); touched !== 0; touched &= touched - 1) {
      const child: u32 = 4 * node + 1 + ctz(touched);
      if (child < branches) put<u32>(stack, depth++, child);
      else put<u32>(work.nearby, found++, child - branches);
    }
  }
  return found;
}

/** Distance from a segment's line, positive on the side of the gas. */
function height(segment: Segment, pointX: f64, pointY: f64): f64 {
  return segment.normalX * (pointX - segment.x0) + segment.normalY * (pointY - segment.y0);
}

/** Whether the flight, at this time, is on the segment and heading into the body. */
function entersAt(segment: Segment, time: f64): bool {
  const pointX = x + vx * time;
  const pointY = yAfter(time);
  const skin = world.skin;
  const along = segment.normalX * (pointY - segment.y0) - segment.normalY * (pointX - segment.x0);
  if (along < -skin || along > segment.length + skin || abs(height(segment, pointX, pointY)) > skin) return false;
  let climb = vy;
  if (world.axisymmetric) {
    const squaredSpeed = vy * vy + vz * vz;
    climb = pointY > 0 ? (y * vy + squaredSpeed * time) / pointY : sqrt(squaredSpeed);
  }
  return segment.normalX * vx + segment.normalY * climb < 0;
}

/**
 * A segment sweeps a cone about the axis, nᵧ·r(t) = a + b·t. Squaring gives a quadratic in t, whose discriminant
 * is factored here so that it stays exact for a flat disc, where the two roots meet.
 */
function timeToCone(segment: Segment, limit: f64): f64 {
  const a = segment.normalY * segment.y0 - segment.normalX * (x - segment.x0);
  const b = -segment.normalX * vx;
  const k = segment.normalY * segment.normalY;
  const constant = k * y * y - a * a;
  const twist = a * vy - b * y;
  const discriminant = k * (twist * twist - vz * vz * constant);
  if (discriminant < 0) return limit;
  const half = k * y * vy - a * b;
  const q = -half - copysign(sqrt(discriminant), half);
  const one = constant / q;
  const other = q / (k * (vy * vy + vz * vz) - b * b);
  let time = limit;
  if (one >= 0 && one < time && entersAt(segment, one)) time = one;
  if (other >= 0 && other < time && entersAt(segment, other)) time = other;
  return time;
}

function timeToSegment(segment: Segment, limit: f64): f64 {
  const start = height(segment, x, y);
  // Rounding can leave a particle just behind a wall. It meets the wall at once if it is heading deeper.
  if (start <= 0 && start >= -world.skin && entersAt(segment, 0)) return 0;
  if (world.axisymmetric) return timeToCone(segment, limit);
  const time = -start / (segment.normalX * vx + segment.normalY * vy);
  return time >= 0 && time < limit && entersAt(segment, time) ? time : limit;
}

/** The time at which the flight first meets a body, or `limit` if it meets none before. */
export function timeToBody(limit: f64): f64 {
  const endX = x + vx * limit;
  const endY = yAfter(limit);
  const count = findSegments(min(x, endX), lowestY(limit, endY), max(x, endX), max(y, endY));
  let earliest = limit;
  grazing = false;
  for (let index: u32 = 0; index < count; index++) {
    const segment = nearbySegment(index);
    if (segment.element < 0) continue;
    if (abs(height(segment, endX, endY)) <= world.skin) grazing = true;
    const time = timeToSegment(segment, earliest);
    if (time < earliest) {
      earliest = time;
      struck = segment;
    }
  }
  return earliest;
}

/** Counts the outlines' crossings of a ray towards +y. */
export function isInsideBody(pointX: f64, pointY: f64): bool {
  let inside = false;
  for (let index: u32 = 0, count = findSegments(pointX, pointY, pointX, f32.MAX_VALUE); index < count; index++) {
    const segment = nearbySegment(index);
    if (segment.x0 <= pointX === segment.x1 <= pointX) continue;
    if (height(segment, pointX, pointY) * segment.normalY < 0) inside = !inside;
  }
  return inside;
}
