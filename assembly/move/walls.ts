// What a surface does to a flight.
import { at } from "../access";
import { energyOf, thermalise } from "../inner/state";
import {
  Boundary,
  Contact,
  Element,
  ElementTally,
  Flight,
  KIND_MIRROR,
  KIND_OPEN,
  Particle,
  Species,
  world,
} from "../layout";
import { draw, uniform } from "../math/random";
import { laneW, laneX, laneY, laneZ } from "../math/simd";
import { setVelocity } from "./flight";
import { amountOf, gaugeHit, massOf, record, recordPassage } from "./tallies";

/** In units of kT/m. An exponential deviate can be exactly zero, and the particle must still leave the wall. */
const LEAST_NORMAL_ENERGY: f64 = 1e-12;

export function boundaryOf(element: u32): Boundary {
  return at<Boundary>(world.boundaries, at<Element>(world.elements, element).meter);
}

/** The wall's velocity along a tangent. It cannot move along its normal. */
function slideOf(flight: Flight, wall: Boundary, x: f64, y: f64, z: f64): f64 {
  const spin = world.axisymmetric ? 0 : wall.spin;
  const swirl = world.axisymmetric ? wall.vz + wall.spin * flight.y : wall.vz;
  const vx = wall.vx - spin * (flight.y - wall.centerY);
  return x * vx + y * (wall.vy + spin * (flight.x - wall.centerX)) + z * swirl;
}

/** A molecule that leaves diffusely has the wall's temperature in every mode. Returns the internal energy that it lost. */
function accommodate(particle: Particle, temperature: f32): f32 {
  const before = energyOf(particle);
  thermalise(particle, temperature, temperature);
  return before - energyOf(particle);
}

/** Atoms become half as many molecules, which keeps their mass exactly. Returns the heat of that. */
function recombine(particle: Particle, element: u32, contact: Contact): f64 {
  const heat = amountOf(particle) * contact.heat;
  particle.species = <f32>contact.product;
  particle.weight *= 0.5;
  if (world.numberScale > 0) record(element, offsetof<ElementTally>("catalyticHeat"), heat * world.energyScale);
  return heat;
}

/**
 * In Maxwell's model a particle leaves diffusely or else specularly. In Lord's form of Cercignani and Lampis's (Phys. Fluids
 * A 3, 1991) it keeps a share of each component, and gains a thermal one. Heat is taken in the wall's frame.
 */
function reflect(
  flight: Flight,
  particle: Particle,
  element: u32,
  wall: Boundary,
  normalX: f64,
  normalY: f64,
  normalZ: f64,
): void {
  const vx = flight.vx;
  const vy = flight.vy;
  const vz = flight.vz;
  const normal = normalX * vx + normalY * vy + normalZ * vz;
  if (wall.kind === KIND_MIRROR) {
    setVelocity(flight, vx - 2 * normal * normalX, vy - 2 * normal * normalY, vz - 2 * normal * normalZ);
    return;
  }
  // Two tangents: one in the plane of x and y, and one across it, which is z on the wall of an outline.
  let tangentX = -normalY;
  let tangentY = normalX;
  let lateralZ: f64 = 1;
  if (normalZ !== 0) {
    lateralZ = sqrt(normalX * normalX + normalY * normalY);
    tangentX = lateralZ > 0 ? tangentX / lateralZ : 0;
    tangentY = lateralZ > 0 ? tangentY / lateralZ : 1;
  }
  const lateralX = -normalZ * tangentY;
  const lateralY = normalZ * tangentX;
  const slide = slideOf(flight, wall, tangentX, tangentY, 0);
  const swirl = slideOf(flight, wall, lateralX, lateralY, lateralZ);
  const tangential = tangentX * vx + tangentY * vy - slide;
  const lateral = lateralX * vx + lateralY * vy + lateralZ * vz - swirl;
  let newNormal = -normal;
  let newTangential = tangential;
  let newLateral = lateral;
  let innerLoss: f32 = 0;
  const contact = at<Contact>(wall.contacts, particle.speciesIndex);
  const amount = amountOf(particle);
  const recombines = contact.catalysis > 0 && uniform() < contact.catalysis;
  const released = recombines ? recombine(particle, element, contact) : 0;
  const accommodates = recombines || contact.accommodation === 1 || uniform() < contact.accommodation;
  const temperature = at<Element>(world.elements, element).temperature;
  const speed = sqrt(temperature) * at<Species>(world.species, particle.speciesIndex).speed;
  if (wall.scatters && !recombines) {
    const random = draw();
    const spread = speed * sqrt(contact.normal);
    const ahead = spread * laneZ(random) - sqrt(1 - contact.normal) * normal;
    const across = spread * laneX(draw());
    const slip = speed * sqrt(contact.tangential * (2 - contact.tangential));
    newNormal = sqrt(ahead * ahead + across * across);
    newTangential = (1 - contact.tangential) * tangential + slip * laneX(random);
    newLateral = (1 - contact.tangential) * lateral + slip * laneY(random);
  } else if (accommodates) {
    const random = draw();
    newNormal = speed * sqrt(2 * <f64>laneW(random) + LEAST_NORMAL_ENERGY);
    newTangential = speed * laneX(random);
    newLateral = speed * laneY(random);
  }
  if (accommodates && world.molecular) innerLoss = accommodate(particle, <f32>temperature);
  const along = newTangential + slide;
  const aside = newLateral + swirl;
  setVelocity(
    flight,
    newNormal * normalX + along * tangentX + aside * lateralX,
    newNormal * normalY + along * tangentY + aside * lateralY,
    newNormal * normalZ + aside * lateralZ,
  );
  if (world.numberScale === 0 && !wall.gauged) return;

  const mass = massOf(particle);
  const before = normal * normal + tangential * tangential + lateral * lateral;
  const after = newNormal * newNormal + newTangential * newTangential + newLateral * newLateral;
  const heat = 0.5 * (before - after) * mass + amountOf(particle) * innerLoss + released;
  if (wall.gauged) gaugeHit(element, particle, heat);
  const push = (newNormal - normal) * mass * world.momentumScale;
  const drag = (tangential - newTangential) * mass * world.momentumScale;
  const sideDrag = (lateral - newLateral) * mass * world.momentumScale;
  record(element, offsetof<ElementTally>("number"), amount * world.numberScale);
  record(element, offsetof<ElementTally>("normal"), push);
  record(element, offsetof<ElementTally>("tangential"), drag);
  record(element, offsetof<ElementTally>("forceX"), drag * tangentX + sideDrag * lateralX - push * normalX);
  record(element, offsetof<ElementTally>("forceY"), drag * tangentY + sideDrag * lateralY - push * normalY);
  record(element, offsetof<ElementTally>("forceZ"), sideDrag * lateralZ - push * normalZ);
  record(element, offsetof<ElementTally>("heat"), heat * world.energyScale);
}

/** What sticks leaves the wall all its energy. */
function absorb(flight: Flight, particle: Particle, element: u32, wall: Boundary): void {
  const squaredSpeed = flight.vx * flight.vx + flight.vy * flight.vy + flight.vz * flight.vz;
  const heat = 0.5 * massOf(particle) * squaredSpeed + (world.molecular ? amountOf(particle) * energyOf(particle) : 0);
  if (wall.gauged) gaugeHit(element, particle, heat);
  record(element, offsetof<ElementTally>("number"), amountOf(particle) * world.numberScale);
  record(element, offsetof<ElementTally>("heat"), heat * world.energyScale);
}

/** A particle leaves through the open share of an opening, sticks, or is reflected. Returns whether it stays in the gas. */
export function meet(flight: Flight, particle: Particle, element: u32, normalX: f64, normalY: f64, normalZ: f64): bool {
  const wall = boundaryOf(element);
  const isOpen = wall.kind === KIND_OPEN;
  const chance = isOpen ? wall.openShare : at<Contact>(wall.contacts, particle.speciesIndex).sticking;
  if (chance === 0 || (chance < 1 && uniform() >= chance)) {
    reflect(flight, particle, element, wall, normalX, normalY, normalZ);
    return true;
  }
  if (!isOpen) absorb(flight, particle, element, wall);
  recordPassage(
    flight,
    particle,
    element,
    wall,
    normalX * flight.vx + normalY * flight.vy + normalZ * flight.vz,
    false,
  );
  return false;
}
