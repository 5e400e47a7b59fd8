// Particles that enter through stream faces. They follow the sorted ones in the buffer, in blocks of their own.
import { at, put } from "../access";
import { thermalise } from "../inner/state";
import { Block, Emitter, Flight, INFLOW_BLOCK_SIZE, Inlet, Particle, world } from "../layout";
import { draw, openStream, uniform } from "../math/random";
import { laneW, laneX, laneY } from "../math/simd";
import { particleAt, removedRun, work } from "../workspace";
import { flyAmongWalls, land, nextAxis, placeOnFace } from "./trace";
import { recordEntry, recordExit } from "./walls";

/** Half a step of `uniform`. It keeps a launch off the ends of its element, where a wall may stand. */
const HALF_STEP: f64 = 0.5 / 16777216;
/** A random stream that no block has. */
const PLANNING_STREAM: u32 = 0x3fffffff;

/**
 * Draws how many particles each emitter gives this step, as the arrivals of one Poisson process, so that no
 * fraction of a particle is lost. Returns the particles in the step with them; blocks are added only if they fit.
 */
export function planInflow(capacity: u32): u32 {
  let count = world.cellBlockCount;
  const first = at<Block>(world.blocks, count).first;
  if (world.emitterCount === 0) return first;
  openStream(PLANNING_STREAM);
  let end = first;
  let untilArrival = <f64>laneW(draw());
  for (let index: u32 = 0; index < world.emitterCount; index++) {
    const emitter = at<Emitter>(world.emitters, index);
    untilArrival -= emitter.rate * world.timeStep;
    for (; untilArrival < 0; untilArrival += laneW(draw())) if (++end > capacity) return end;
    emitter.end = end;
  }
  for (let start = first; start < end; start += INFLOW_BLOCK_SIZE) {
    const next = at<Block>(world.blocks, ++count);
    next.firstCell = world.cellCount;
    next.first = min(start + INFLOW_BLOCK_SIZE, end);
  }
  world.blockCount = count;
  return end;
}

/**
 * A speed z > 0 with density ∝ z·exp(−(z − drift)²/2), in thermal speeds √(kT/m): the flux of a drifting
 * Maxwellian. Exact rejection sampling, with the envelope (|z − drift| + max(drift, 0))·exp(−(z − drift)²/2).
 */
export function fluxSpeed(drift: f64): f64 {
  const gaussianShare = drift * sqrt(2 * Math.PI);
  let speed: f64 = 0;
  let envelope: f64 = 0;
  do {
    const random = draw();
    let thermal = <f64>laneX(random);
    if (drift <= 0) thermal = sqrt(drift * drift + 2 * <f64>laneW(random));
    else if (uniform() * (gaussianShare + 2) > gaussianShare) thermal = copysign(sqrt(2 * <f64>laneW(random)), thermal);
    speed = drift + thermal;
    envelope = abs(thermal) + max(drift, 0);
  } while (uniform() * envelope >= speed);
  return speed;
}

/** A speed into the domain, along the axis that a face crosses. */
function enteringSpeed(emitter: Emitter): f64 {
  const inward: f64 = emitter.face & 1 ? -1 : 1;
  const speed = emitter.thermalSpeed;
  const drift = inward * emitter.drift(emitter.face >> 1);
  return inward * (speed > 0 ? speed * fluxSpeed(drift / speed) : drift);
}

function placeOnLine(flight: Flight, emitter: Emitter, axis: u32): void {
  const share = <f64>uniform() + HALF_STEP;
  const from = emitter.from;
  const to = emitter.to;
  const onDisc = axis === 1 && world.axisymmetric !== 0;
  flight.setPlace(axis, onDisc ? sqrt(from * from + share * (to * to - from * from)) : from + share * (to - from));
}

/** A point of the parallelogram beyond the triangle is folded back into it. */
function placeInTriangle(flight: Flight, inlet: Inlet, axis: u32): void {
  let first = <f64>uniform() + HALF_STEP;
  let second = <f64>uniform() + HALF_STEP / 2;
  if (first + second > 1) {
    first = 1 - first;
    second = 1 - second;
  }
  flight.setPlace(axis, inlet.u + first * inlet.firstU + second * inlet.secondU);
  flight.setPlace(nextAxis(axis), inlet.v + first * inlet.firstV + second * inlet.secondV);
}

function launch(flight: Flight, particle: Particle, index: u32): void {
  const emitter = at<Emitter>(world.emitters, index);
  const across = emitter.face >> 1;
  const along = world.layers ? nextAxis(across) : 1 - across;
  const last = 3 - across - along;
  placeOnFace(flight, emitter.face);
  if (world.layers) placeInTriangle(flight, at<Inlet>(world.inlets, index), along);
  else placeOnLine(flight, emitter, along);

  flight.setSpeed(across, enteringSpeed(emitter));
  const random = draw();
  flight.setSpeed(along, emitter.drift(along) + emitter.thermalSpeed * laneX(random));
  flight.setSpeed(last, emitter.drift(last) + emitter.thermalSpeed * laneY(random));
  particle.position = f32x4(0, 0, 0, emitter.weight);
  particle.species = <f32>emitter.species;
  if (world.molecular) thermalise(particle, emitter.rotationalTemperature, emitter.vibrationalTemperature);
}

export function emit(): void {
  const flight = changetype<Flight>(work.flight);
  let index: u32 = 0;
  for (let place = work.first; place < work.end; place++) {
    while (at<Emitter>(world.emitters, index).end <= place) index++;
    const emitter = at<Emitter>(world.emitters, index);
    const particle = particleAt(place);
    launch(flight, particle, index);
    recordEntry(emitter.element, particle);
    const stays = flyAmongWalls(flight, particle, uniform() * world.timeStep);
    // One that is still within a wall's skin has no earlier place to keep, so it leaves as it came.
    if (stays && flight.grazing) recordExit(emitter.element, particle);
    put<u32>(world.keys, place, stays && !flight.grazing ? land(flight, particle) : removedRun());
  }
}
