// Where a flight meets the bodies in three dimensions. The rules of bodies.ts hold here too: each facet stands a clearance
// in front of its wall, reaches a little past its edges, which seals the joints, and has a skin in which nothing rests.
import { at, get, put } from "../access";
import { Bough, Facet, Flight, world } from "../layout";
import { all, mul, sub } from "../math/simd";
import { work } from "../workspace";

/** Stands in for a speed of zero, which has no inverse. */
const LEAST_SPEED: f64 = 1e-20;

function inverseOf(speed: f64): v128 {
  return all(1 / <f32>copysign(max(abs(speed), LEAST_SPEED), speed));
}

function isOver(facet: Facet, flight: Flight, time: f64): bool {
  const x = flight.x + flight.vx * time;
  const y = flight.y + flight.vy * time;
  const z = flight.z + flight.vz * time;
  return (
    facet.plane(1).heightOf(x, y, z) >= 0 &&
    facet.plane(2).heightOf(x, y, z) >= 0 &&
    facet.plane(3).heightOf(x, y, z) >= 0
  );
}

/** The time at which the flight meets a facet, or `limit`. It notes if the flight would end in the facet's skin. */
function timeToOne(flight: Flight, facet: Facet, limit: f64): f64 {
  const own = facet.plane(0);
  const start = own.heightOf(flight.x, flight.y, flight.z);
  const climb = own.x * flight.vx + own.y * flight.vy + own.z * flight.vz;
  const end = start + climb * limit;
  if (abs(end) <= world.skin && isOver(facet, flight, limit)) flight.grazing = 1;
  // Rounding can leave a flight just behind a facet, though still in front of its wall. It meets the wall at once.
  if (end >= 0 || climb >= 0 || start <= -world.clearance) return limit;
  const time = max(-start / climb, 0);
  if (time >= limit || !isOver(facet, flight, time)) return limit;
  flight.struck = changetype<usize>(facet);
  return time;
}

/** The time at which the flight first meets a body, which it notes as `struck`, or `limit` if it meets none before. */
export function timeToFacet(flight: Flight, limit: f64): f64 {
  const x = all(<f32>flight.x);
  const y = all(<f32>flight.y);
  const z = all(<f32>flight.z);
  const perX = inverseOf(flight.vx);
  const perY = inverseOf(flight.vy);
  const perZ = inverseOf(flight.vz);
  const stack = work.stack;
  let earliest = limit;
  let depth: u32 = 1;
  flight.grazing = 0;
  put<u32>(stack, 0, 0);
  do {
    // The flight is in a box from when it has entered the box's range along every axis until it leaves one.
    const bough = at<Bough>(world.boughs, get<u32>(stack, --depth));
    const lowX = mul(sub(bough.lowX, x), perX);
    const highX = mul(sub(bough.highX, x), perX);
    const lowY = mul(sub(bough.lowY, y), perY);
    const highY = mul(sub(bough.highY, y), perY);
    const lowZ = mul(sub(bough.lowZ, z), perZ);
    const highZ = mul(sub(bough.highZ, z), perZ);
    const enters = f32x4.pmax(
      f32x4.pmax(f32x4.pmin(lowX, highX), f32x4.pmin(lowY, highY)),
      f32x4.pmax(f32x4.pmin(lowZ, highZ), all(0)),
    );
    const leaves = f32x4.pmin(
      f32x4.pmin(f32x4.pmax(lowX, highX), f32x4.pmax(lowY, highY)),
      f32x4.pmin(f32x4.pmax(lowZ, highZ), all(<f32>earliest)),
    );
    // No child is the root, so a zero marks a lane without one.
    const met = v128.andnot(f32x4.le(enters, leaves), i32x4.eq(bough.children, i32x4.splat(0)));
    for (let touched = i32x4.bitmask(met); touched !== 0; touched &= touched - 1) {
      const child = bough.child(ctz(touched));
      if (child > 0) put<u32>(stack, depth++, child);
      else earliest = timeToOne(flight, at<Facet>(world.facets, ~child), earliest);
    }
  } while (depth > 0);
  return earliest;
}
