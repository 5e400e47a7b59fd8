// What a surface does to a flight, and what it records.
import { at } from "../access";
import { energyOf, thermalise } from "../inner/state";
import { Boundary, Element, ElementTally, Flight, KIND_WALL, Particle, Species, world } from "../layout";
import { draw, uniform } from "../math/random";
import { laneW, laneX, laneY } from "../math/simd";
import { setVelocity } from "./flight";

/** In units of kT/m. An exponential deviate can be exactly zero, and the particle must still leave the wall. */
const LEAST_NORMAL_ENERGY: f64 = 1e-12;

export function boundaryOf(element: u32): Boundary {
  return at<Boundary>(world.boundaries, at<Element>(world.elements, element).boundary);
}

function record(element: u32, field: usize, counts: f64): void {
  const address = changetype<usize>(at<ElementTally>(world.elementTallies, element)) + field;
  const whole = <i64>nearest(counts);
  if (ASC_FEATURE_THREADS) atomic.add<i64>(address, whole);
  else store<i64>(address, load<i64>(address) + whole);
}

function massOf(particle: Particle): f64 {
  return <f64>particle.weight * at<Species>(world.species, particle.speciesIndex).mass;
}

export function recordEntry(element: u32, particle: Particle): void {
  record(element, offsetof<ElementTally>("massIn"), massOf(particle) * world.massScale);
}

export function recordExit(element: u32, particle: Particle): void {
  record(element, offsetof<ElementTally>("massOut"), massOf(particle) * world.massScale);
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

/** Maxwell's model: diffuse with the probability `accommodation`, else specular. Heat is taken in the wall's frame. */
export function reflect(
  flight: Flight,
  particle: Particle,
  element: u32,
  normalX: f64,
  normalY: f64,
  normalZ: f64,
): void {
  const wall = boundaryOf(element);
  const vx = flight.vx;
  const vy = flight.vy;
  const vz = flight.vz;
  const normal = normalX * vx + normalY * vy + normalZ * vz;
  if (wall.kind !== KIND_WALL) {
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
  if (wall.accommodation === 1 || uniform() < wall.accommodation) {
    const random = draw();
    const speed = sqrt(wall.temperature) * at<Species>(world.species, particle.speciesIndex).speed;
    newNormal = speed * sqrt(2 * <f64>laneW(random) + LEAST_NORMAL_ENERGY);
    newTangential = speed * laneX(random);
    newLateral = speed * laneY(random);
    if (world.molecular) innerLoss = accommodate(particle, <f32>wall.temperature);
  }
  const along = newTangential + slide;
  const aside = newLateral + swirl;
  setVelocity(
    flight,
    newNormal * normalX + along * tangentX + aside * lateralX,
    newNormal * normalY + along * tangentY + aside * lateralY,
    newNormal * normalZ + aside * lateralZ,
  );
  if (world.numberScale === 0) return;

  const mass = massOf(particle);
  const push = (newNormal - normal) * mass * world.momentumScale;
  const drag = (tangential - newTangential) * mass * world.momentumScale;
  const sideDrag = (lateral - newLateral) * mass * world.momentumScale;
  const before = normal * normal + tangential * tangential + lateral * lateral;
  const after = newNormal * newNormal + newTangential * newTangential + newLateral * newLateral;
  record(element, offsetof<ElementTally>("number"), particle.weight * world.numberScale);
  record(element, offsetof<ElementTally>("normal"), push);
  record(element, offsetof<ElementTally>("tangential"), drag);
  record(element, offsetof<ElementTally>("forceX"), drag * tangentX + sideDrag * lateralX - push * normalX);
  record(element, offsetof<ElementTally>("forceY"), drag * tangentY + sideDrag * lateralY - push * normalY);
  record(element, offsetof<ElementTally>("forceZ"), sideDrag * lateralZ - push * normalZ);
  record(
    element,
    offsetof<ElementTally>("heat"),
    (0.5 * (before - after) * mass + <f64>particle.weight * innerLoss) * world.energyScale,
  );
}
