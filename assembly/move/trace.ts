// The careful move, in f64, for a particle that may meet a face or a body.
import { at } from "../access";
import { Element, Face, Facet, Flight, KIND_PERIODIC, Particle, Segment, world } from "../layout";
import { particleAt, removedRun, work } from "../workspace";
import { timeToBody } from "./bodies";
import { timeToFacet } from "./facets";
import { fly, squaredCrossSpeed, takeOff } from "./flight";
import { countCrossings } from "./gates";
import { keyOf } from "./locate";
import { boundaryOf, meet } from "./walls";

export const XMIN: u32 = 0;
export const XMAX: u32 = 1;
export const YMIN: u32 = 2;
export const YMAX: u32 = 3;
const ZMIN: u32 = 4;
const ZMAX: u32 = 5;
const NO_FACE: u32 = 6;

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
  const vz = flight.vz;
  if (world.layers && vz !== 0)
    time = nearer(flight, ((vz > 0 ? world.depth : 0) - flight.z) / vz, time, vz > 0 ? ZMAX : ZMIN);
  if (world.rowScale === 0 || vy === 0) return time;
  return nearer(flight, ((vy > 0 ? world.top : world.bottom) - flight.y) / vy, time, vy > 0 ? YMAX : YMIN);
}

/** Puts the flight exactly on a face. */
export function placeOnFace(flight: Flight, side: u32): void {
  if (side < YMIN) flight.x = side === XMIN ? 0 : world.width;
  else if (side < ZMIN) flight.y = side === YMIN ? world.bottom : world.top;
  else flight.z = side === ZMIN ? 0 : world.depth;
}

/** The axis after another, in the cycle x, y, z. */
export function nextAxis(axis: u32): u32 {
  return axis === 2 ? 0 : axis + 1;
}

/** The first element of the row that holds a place, on a face of a domain with a z axis. */
function rowOn(face: Face, across: f64): u32 {
  let low: u32 = 0;
  let high = (face.endElement - face.firstElement) / face.rowLength - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (across < at<Element>(world.elements, face.firstElement + middle * face.rowLength).rowUpTo) high = middle;
    else low = middle + 1;
  }
  return face.firstElement + low * face.rowLength;
}

function elementUnder(flight: Flight, side: u32): u32 {
  const face = at<Face>(world.faces, side);
  const axis = world.layers ? nextAxis(side >> 1) : 1 - (side >> 1);
  const along = flight.place(axis);
  let low = world.layers ? rowOn(face, flight.place(nextAxis(axis))) : face.firstElement;
  let high = low + face.rowLength - 1;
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
  const element = elementUnder(flight, face);
  const wraps = boundaryOf(element).kind === KIND_PERIODIC;
  placeOnFace(flight, wraps ? face ^ 1 : face);
  const inward: f64 = face & 1 ? -1 : 1;
  const axis = face >> 1;
  return (
    wraps || meet(flight, particle, element, axis === 0 ? inward : 0, axis === 1 ? inward : 0, axis === 2 ? inward : 0)
  );
}

function meetBody(flight: Flight, particle: Particle): bool {
  if (world.layers) {
    const facet = changetype<Facet>(flight.struck);
    const normal = facet.plane(0);
    return meet(flight, particle, facet.element, normal.x, normal.y, normal.z);
  }
  const segment = changetype<Segment>(flight.struck);
  return meet(flight, particle, segment.element, segment.normalX, segment.normalY, 0);
}

/** Returns false if the particle leaves the domain. */
function flyFor(flight: Flight, particle: Particle, duration: f64): bool {
  let left = duration;
  for (let leg = 0; leg < MAX_LEGS; leg++) {
    const toFace = timeToFace(flight, left);
    let time = toFace;
    if (world.segmentCount > 0) time = timeToBody(flight, toFace);
    else if (world.facetCount > 0) time = timeToFacet(flight, toFace);
    if (world.gateCount > 0) countCrossings(flight, particle, time);
    fly(flight, time);
    left -= time;
    if (time === toFace && flight.face === NO_FACE) return true;
    if (!(time < toFace ? meetBody(flight, particle) : meetFace(flight, particle))) return false;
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
    if (world.layers) particle.z = <f32>min(max(flight.z, 0), world.depth);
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
