// Where a flight meets the bodies.
//
// A wall of any thickness keeps its sides apart by two rules. Each segment stands a clearance in front of its wall, far
// more than f64's error, so the two sides of a sheet never coincide. And a particle comes to rest only where f32 cannot
// mistake which side it is on.
import { at, get, put } from "../access";
import { Branch, Flight, Segment, world } from "../layout";
import { all } from "../math/simd";
import { work } from "../workspace";
import { lowestY, squaredCrossSpeed, yAfter } from "./flight";

function nearbySegment(index: u32): Segment {
  return at<Segment>(world.segments, get<u32>(work.nearby, index));
}

/** Lists the segments whose boxes touch a box, and returns how many. The tree's boxes include the skin. */
function findSegments(lowX: f64, lowY: f64, highX: f64, highY: f64): u32 {
  const left = all(<f32>lowX);
  const right = all(<f32>highX);
  const bottom = all(<f32>(lowY - world.bottom));
  const top = all(<f32>(highY - world.bottom));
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
function height(segment: Segment, x: f64, y: f64): f64 {
  return segment.normalX * (x - segment.x0) + segment.normalY * (y - segment.y0);
}

/** Segments reach a skin past their ends, which seals the joints between them. */
function isAbreast(segment: Segment, x: f64, y: f64): bool {
  const along = segment.normalX * (y - segment.y0) - segment.normalY * (x - segment.x0);
  return along >= -world.skin && along <= segment.length + world.skin;
}

/** Whether the flight, at this time, is on the segment and heading into the body. */
function entersAt(flight: Flight, segment: Segment, time: f64): bool {
  const x = flight.x + flight.vx * time;
  const y = yAfter(flight, time);
  if (!isAbreast(segment, x, y) || abs(height(segment, x, y)) > world.skin) return false;
  let climb = flight.vy;
  if (world.axisymmetric) {
    const squaredSpeed = squaredCrossSpeed(flight);
    climb = y > 0 ? (flight.y * flight.vy + squaredSpeed * time) / y : sqrt(squaredSpeed);
  }
  return segment.normalX * flight.vx + segment.normalY * climb < 0;
}

/**
 * A segment sweeps a cone about the axis, nᵧ·r(t) = a + b·t. Squaring gives a quadratic in t, whose discriminant
 * is factored here so that it stays exact for a flat disc, where the two roots meet.
 */
function timeToCone(flight: Flight, segment: Segment, limit: f64): f64 {
  const y = flight.y;
  const vy = flight.vy;
  const vz = flight.vz;
  const a = segment.normalY * segment.y0 - segment.normalX * (flight.x - segment.x0);
  const b = -segment.normalX * flight.vx;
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
  if (one >= 0 && one < time && entersAt(flight, segment, one)) time = one;
  if (other >= 0 && other < time && entersAt(flight, segment, other)) time = other;
  return time;
}

function timeToSegment(flight: Flight, segment: Segment, limit: f64): f64 {
  const start = height(segment, flight.x, flight.y);
  // Rounding can leave a flight just behind a segment, though still in front of its wall. It meets the wall at once.
  if (start <= 0 && start > -world.clearance && entersAt(flight, segment, 0)) return 0;
  if (world.axisymmetric) return timeToCone(flight, segment, limit);
  const time = -start / (segment.normalX * flight.vx + segment.normalY * flight.vy);
  return time >= 0 && time < limit && entersAt(flight, segment, time) ? time : limit;
}

/** The time at which the flight first meets a body, which it notes as `struck`, or `limit` if it meets none before. */
export function timeToBody(flight: Flight, limit: f64): f64 {
  const endX = flight.x + flight.vx * limit;
  const endY = yAfter(flight, limit);
  const count = findSegments(
    min(flight.x, endX),
    lowestY(flight, limit, endY),
    max(flight.x, endX),
    max(flight.y, endY),
  );
  let earliest = limit;
  let grazing = false;
  for (let index: u32 = 0; index < count; index++) {
    const segment = nearbySegment(index);
    if (abs(height(segment, endX, endY)) <= segment.skin && isAbreast(segment, endX, endY)) grazing = true;
    const time = timeToSegment(flight, segment, earliest);
    if (time < earliest) {
      earliest = time;
      flight.struck = changetype<usize>(segment);
    }
  }
  flight.grazing = <u32>grazing;
  return earliest;
}
