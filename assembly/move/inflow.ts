// Particles that enter through openings and feeds. They follow the sorted ones in the buffer, in blocks of their own.
import { at, put } from "../access";
import { thermalise } from "../inner/state";
import { Block, Boundary, Emitter, Flight, INFLOW_BLOCK_SIZE, Inlet, Port, world } from "../layout";
import { draw, openStream, uniform } from "../math/random";
import { laneW, laneX, laneY, laneZ } from "../math/simd";
import { entrantAt, particleAt, removedRun, work } from "../workspace";
import { setVelocity } from "./flight";
import { recordPassage } from "./tallies";
import { flyAmongWalls, land, nextAxis, placeOnFace } from "./trace";

/** Half a step of `uniform`. It keeps a launch off the ends of its element, where a wall may stand. */
const HALF_STEP: f64 = 0.5 / 16777216;
/** A random stream that no block has. */
const PLANNING_STREAM: u32 = 0x3fffffff;
const MOST_ENTRANTS: f64 = 2e9;
/** The multiples of each are spread evenly between whole numbers. */
const BY_STEP: f64 = 0.6180339887498949;
const BY_EMITTER: f64 = 0.7548776662466927;

/** Draws how many particles each emitter gives, as the arrivals of one Poisson process, so no fraction of one is lost. */
function countEntrants(most: u32): u32 {
  openStream(PLANNING_STREAM);
  let end: u32 = 0;
  let untilArrival = <f64>laneW(draw());
  for (let index: u32 = 0; index < world.emitterCount; index++) {
    const emitter = at<Emitter>(world.emitters, index);
    const expected = emitter.rate * world.timeStep * changetype<Boundary>(emitter.boundary).strength;
    if (<f64>end + expected > <f64>most) return most;
    if (emitter.isEven) {
      const phase = BY_STEP * <f64>world.step + BY_EMITTER * (<f64>index + <f64>(world.seed & 0xffff));
      end += <u32>floor(expected + phase - floor(phase));
    } else untilArrival -= expected;
    for (; untilArrival < 0; untilArrival += laneW(draw())) end++;
    emitter.end = end;
  }
  return end;
}

/** Ranks share the blocks of entrants evenly. Returns this one's particles with them; blocks are added only if they fit. */
export function planInflow(): u32 {
  let count = world.cellBlockCount;
  const first = at<Block>(world.blocks, count).first;
  if (world.emitterCount === 0) return first;
  const entrants = countEntrants(<u32>min(2 * <f64>world.capacity * world.rankCount + 1000, MOST_ENTRANTS));
  const blocks = <u64>((entrants + INFLOW_BLOCK_SIZE - 1) / INFLOW_BLOCK_SIZE);
  world.firstEntrant = <u32>((blocks * world.rank) / world.rankCount) * INFLOW_BLOCK_SIZE;
  const endEntrant = min(<u32>((blocks * (world.rank + 1)) / world.rankCount) * INFLOW_BLOCK_SIZE, entrants);
  const end = first + max(endEntrant, world.firstEntrant) - world.firstEntrant;
  if (end > world.capacity || entrants >= <u32>MOST_ENTRANTS) return max(end, world.capacity + 1);
  for (let start = first; start < end; start += INFLOW_BLOCK_SIZE) {
    const next = at<Block>(world.blocks, ++count);
    next.firstCell = world.endCell;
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

/** Both launches return the speed into the gas. */
function launchFromFace(flight: Flight, emitter: Emitter, index: u32): f64 {
  const across = emitter.face >> 1;
  const along = world.layers ? nextAxis(across) : 1 - across;
  const last = 3 - across - along;
  placeOnFace(flight, emitter.face);
  if (world.layers) placeInTriangle(flight, at<Inlet>(world.inlets, index), along);
  else placeOnLine(flight, emitter, along);

  const speed = enteringSpeed(emitter);
  flight.setSpeed(across, speed);
  const random = draw();
  flight.setSpeed(along, emitter.drift(along) + emitter.thermalSpeed * laneX(random));
  flight.setSpeed(last, emitter.drift(last) + emitter.thermalSpeed * laneY(random));
  return abs(speed);
}

function placeOnPort(flight: Flight, port: Port): void {
  let first = <f64>uniform() + HALF_STEP;
  let second = world.layers ? <f64>uniform() + HALF_STEP / 2 : 0;
  if (first + second > 1) {
    first = 1 - first;
    second = 1 - second;
  }
  // Around an axis the radius is drawn evenly in its square. This is its share of the way, with no small difference in it.
  if (world.axisymmetric) {
    const both = first * (2 * port.y + port.firstY);
    first = both / (port.y + sqrt(max(port.y * port.y + both * port.firstY, 0)));
  }
  flight.x = port.x + first * port.firstX + second * port.secondX;
  flight.y = port.y + first * port.firstY + second * port.secondY;
  flight.z = port.z + first * port.firstZ + second * port.secondZ;
}

function launchFromBody(flight: Flight, emitter: Emitter, port: Port): f64 {
  placeOnPort(flight, port);
  const thermal = emitter.thermalSpeed;
  const drift = emitter.vx * port.normalX + emitter.vy * port.normalY + emitter.vz * port.normalZ;
  const speed = thermal > 0 ? thermal * fluxSpeed(drift / thermal) : drift;
  const random = draw();
  const vx = emitter.vx + thermal * laneX(random);
  const vy = emitter.vy + thermal * laneY(random);
  const vz = emitter.vz + thermal * laneZ(random);
  const lack = speed - (vx * port.normalX + vy * port.normalY + vz * port.normalZ);
  setVelocity(flight, vx + lack * port.normalX, vy + lack * port.normalY, vz + lack * port.normalZ);
  return speed;
}

export function emit(): void {
  const flight = changetype<Flight>(work.flight);
  let index: u32 = 0;
  for (let place = work.first; place < work.end; place++) {
    while (at<Emitter>(world.emitters, index).end <= entrantAt(place)) index++;
    const emitter = at<Emitter>(world.emitters, index);
    const particle = particleAt(place);
    const boundary = changetype<Boundary>(emitter.boundary);
    const speed = emitter.port
      ? launchFromBody(flight, emitter, changetype<Port>(emitter.port))
      : launchFromFace(flight, emitter, index);
    particle.position = f32x4(0, 0, 0, emitter.weight);
    particle.species = <f32>emitter.species;
    if (world.molecular) thermalise(particle, emitter.rotationalTemperature, emitter.vibrationalTemperature);
    recordPassage(flight, particle, emitter.element, boundary, speed, true);
    const stays = flyAmongWalls(flight, particle, uniform() * world.timeStep);
    // One that is still within a wall's skin has no earlier place to keep, so it leaves as it came.
    if (stays && flight.grazing) recordPassage(flight, particle, emitter.element, boundary, -speed, false);
    put<u32>(world.keys, place, stays && !flight.grazing ? land(flight, particle) : removedRun());
  }
}
