// The careful move, in f64, for a particle that may meet a face or a body.
import { at } from "../access";
import { Element, Face, Flight, KIND_OPEN, KIND_PERIODIC, Particle, Segment, world } from "../layout";
import { particleAt, removedRun, work } from "../workspace";
import { timeToBody } from "./bodies";
import { fly, squaredCrossSpeed, takeOff } from "./flight";
import { keyOf } from "./locate";
import { boundaryOf, recordExit, reflect } from "./walls";

export const XMIN: u32 = 0;
export const XMAX: u32 = 1;
export const YMIN: u32 = 2;
export const YMAX: u32 = 3;
const NO_FACE: u32 = 4;

/** A particle caught in a sharp corner stops for the rest of the step after this many legs. */
const MAX_LEGS = 10000;
/** Only a particle that all but slides along a wall needs more. */
const MAX_STEPS_IN_SKIN = 100;

function nearer(flight: Flight, time: f64, limit: f64, face: u32): f64 {
  if (!(time < limit)) return limit;
  flight.face = face;
  return max(time, 0);
}

function timeToCylinders(flight: Flight, limit: f64): f64 {
  const y = flight.y;
  const squaredSpeed = squaredCrossSpeed(flight);
  const half = y * flight.vy;
  if (world.bottom > 0 && flight.vy < 0) {
    const discriminant = half * half - squaredSpeed * (y - world.bottom) * (y + world.bottom);
    if (discriminant > 0) return nearer(flight, (-half - sqrt(discriminant)) / squaredSpeed, limit, YMIN);
  }
  const discriminant = half * half + squaredSpeed * max((world.top - y) * (world.top + y), 0);
  return nearer(flight, (sqrt(discriminant) - half) / squaredSpeed, limit, YMAX);
}

/** The time at which the flight reaches a face, which it notes as `face`, or `limit`. */
function timeToFace(flight: Flight, limit: f64): f64 {
  const vx = flight.vx;
  const vy = flight.vy;
  let time = limit;
  flight.face = NO_FACE;
  if (world.columnScale > 0 && vx !== 0)
    time = nearer(flight, ((vx > 0 ? world.width : 0) - flight.x) / vx, time, vx > 0 ? XMAX : XMIN);
  if (world.axisymmetric) return timeToCylinders(flight, time);
  if (world.rowScale === 0 || vy === 0) return time;
  return nearer(flight, ((vy > 0 ? world.top : world.bottom) - flight.y) / vy, time, vy > 0 ? YMAX : YMIN);
}

/** Puts the flight exactly on a face, at `along` in the other coordinate. */
export function placeOnFace(flight: Flight, side: u32, along: f64): void {
  flight.x = side >= YMIN ? along : side === XMIN ? 0 : world.width;
  flight.y = side < YMIN ? along : side === YMIN ? world.bottom : world.top;
}

function elementOn(side: u32, along: f64): u32 {
  const range = at<Face>(world.faces, side);
  let low = range.firstElement;
  let high = range.endElement - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (along < at<Element>(world.elements, middle).upTo) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Returns false if the particle leaves the domain. */
function meetFace(flight: Flight, particle: Particle): bool {
  const face = flight.face;
  const along = face < YMIN ? flight.y : flight.x;
  const element = elementOn(face, along);
  const kind = boundaryOf(element).kind;
  if (kind === KIND_OPEN) {
    recordExit(element, particle);
    return false;
  }
  placeOnFace(flight, kind === KIND_PERIODIC ? face ^ 1 : face, along);
  if (kind === KIND_PERIODIC) return true;
  const inward: f64 = face & 1 ? -1 : 1;
  reflect(flight, particle, element, face < YMIN ? inward : 0, face < YMIN ? 0 : inward);
  return true;
}

/** Returns false if the particle leaves the domain. */
function flyFor(flight: Flight, particle: Particle, duration: f64): bool {
  let left = duration;
  for (let leg = 0; leg < MAX_LEGS; leg++) {
    const toFace = timeToFace(flight, left);
    const time = world.segmentCount > 0 ? timeToBody(flight, toFace) : toFace;
    fly(flight, time);
    left -= time;
    if (time < toFace) {
      const struck = changetype<Segment>(flight.struck);
      reflect(flight, particle, struck.element, struck.normalX, struck.normalY);
    } else if (flight.face === NO_FACE) return true;
    else if (!meetFace(flight, particle)) return false;
  }
  flight.grazing = 1;
  return true;
}

/**
 * As `flyFor`, but a particle that would end within a wall's skin takes further steps until it is out. Seen only when
 * outside the skin, a uniform gas is still uniform, and a particle too slow to cross the skin in a step still gets through.
 */
export function flyAmongWalls(flight: Flight, particle: Particle, duration: f64): bool {
  flight.grazing = 0;
  let stays = flyFor(flight, particle, duration);
  for (let step = 0; stays && flight.grazing && step < MAX_STEPS_IN_SKIN; step++)
    stays = flyFor(flight, particle, world.timeStep);
  return stays;
}

/** Stores a flight and returns its sort key. One that is still within a wall's skin keeps the place that it started from. */
export function land(flight: Flight, particle: Particle): u32 {
  if (!flight.grazing) {
    particle.x = <f32>min(max(flight.x, 0), world.width);
    particle.y = <f32>(min(max(flight.y, world.bottom), world.top) - world.bottom);
  }
  particle.vx = <f32>flight.vx;
  particle.vy = <f32>flight.vy;
  particle.vz = <f32>flight.vz;
  return keyOf(particle);
}

/** Moves one particle through a whole step and returns its sort key. */
export function trace(index: u32): u32 {
  const particle = particleAt(index);
  const flight = changetype<Flight>(work.flight);
  takeOff(flight, particle);
  return flyAmongWalls(flight, particle, world.timeStep) ? land(flight, particle) : removedRun();
}
