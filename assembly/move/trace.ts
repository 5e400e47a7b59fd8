// The careful move, in f64, for a particle that may meet a face or a body.
import { at } from "../access";
import { Element, Face, KIND_OPEN, KIND_PERIODIC, Particle, world } from "../layout";
import { particleAt, removedRun } from "../workspace";
import { grazing, isInsideBody, struck, timeToBody } from "./bodies";
import { fly, setPosition, takeOff, vx, vy, vz, x, y } from "./flight";
import { keyOf } from "./locate";
import { boundaryOf, recordExit, reflect } from "./walls";

export const XMIN: u32 = 0;
export const XMAX: u32 = 1;
export const YMIN: u32 = 2;
export const YMAX: u32 = 3;
const NO_FACE: u32 = 4;

/** A particle caught in a sharp corner stops for the rest of the step after this many legs. */
const MAX_LEGS = 10000;

let face = NO_FACE;

function nearer(time: f64, limit: f64, candidate: u32): f64 {
  if (!(time < limit)) return limit;
  face = candidate;
  return max(time, 0);
}

function timeToCylinders(limit: f64): f64 {
  const squaredSpeed = vy * vy + vz * vz;
  const half = y * vy;
  if (world.bottom > 0 && vy < 0) {
    const discriminant = half * half - squaredSpeed * (y * y - world.bottom * world.bottom);
    if (discriminant > 0) return nearer((-half - sqrt(discriminant)) / squaredSpeed, limit, YMIN);
  }
  const discriminant = half * half + squaredSpeed * max(world.top * world.top - y * y, 0);
  return nearer((sqrt(discriminant) - half) / squaredSpeed, limit, YMAX);
}

/** The time at which the flight reaches `face`, or `limit`. */
function timeToFace(limit: f64): f64 {
  let time = limit;
  face = NO_FACE;
  if (world.columnScale > 0 && vx !== 0) {
    time = vx > 0 ? nearer((world.width - x) / vx, time, XMAX) : nearer(-x / vx, time, XMIN);
  }
  if (world.axisymmetric) return timeToCylinders(time);
  if (world.rowScale === 0 || vy === 0) return time;
  return vy > 0 ? nearer((world.top - y) / vy, time, YMAX) : nearer((world.bottom - y) / vy, time, YMIN);
}

/** Puts the flight exactly on a face, at `along` in the other coordinate. */
export function placeOnFace(side: u32, along: f64): void {
  if (side < YMIN) setPosition(side === XMIN ? 0 : world.width, along);
  else setPosition(along, side === YMIN ? world.bottom : world.top);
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
function meetFace(particle: Particle): bool {
  const along = face < YMIN ? y : x;
  const element = elementOn(face, along);
  const kind = boundaryOf(element).kind;
  if (kind === KIND_OPEN) {
    recordExit(element, particle);
    return false;
  }
  placeOnFace(kind === KIND_PERIODIC ? face ^ 1 : face, along);
  if (kind === KIND_PERIODIC) return true;
  const inward: f64 = face & 1 ? -1 : 1;
  reflect(particle, element, face < YMIN ? inward : 0, face < YMIN ? 0 : inward);
  return true;
}

/**
 * Flies the particle that is in flight for a time, stores it, and returns its sort key.
 * If rounding to f32 would put it inside a body, it keeps its old position, which is known to be in the gas.
 */
export function finishFlight(particle: Particle, duration: f64): u32 {
  let left = duration;
  let doubtful = false;
  for (let leg = 0; leg < MAX_LEGS; leg++) {
    const toFace = timeToFace(left);
    const time = world.segmentCount > 0 ? timeToBody(toFace) : toFace;
    fly(time);
    left -= time;
    if (time < toFace) {
      reflect(particle, struck.element, struck.normalX, struck.normalY);
      doubtful = true;
    } else if (face === NO_FACE) break;
    else if (!meetFace(particle)) return removedRun();
  }
  const endX = <f32>min(max(x, 0), world.width);
  const endY = <f32>min(max(y, world.bottom), world.top);
  if (!((doubtful || grazing) && isInsideBody(endX, endY))) {
    particle.x = endX;
    particle.y = endY;
  }
  particle.vx = <f32>vx;
  particle.vy = <f32>vy;
  particle.vz = <f32>vz;
  return keyOf(particle);
}

/** Moves one particle through a whole step and returns its sort key. */
export function trace(index: u32): u32 {
  const particle = particleAt(index);
  takeOff(particle);
  return finishFlight(particle, world.timeStep);
}
