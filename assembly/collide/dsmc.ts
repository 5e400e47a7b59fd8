// DSMC by Bird's no-time-counter scheme: list trial pairs, test each, scatter those that pass.
//
// The bound on σg comes afresh each step from the range of velocities in the block. It is a true bound, so the
// collision rate depends on no first guess and no history.
import {
  at,
  Cell,
  Gas,
  get,
  getFour,
  LOG_TABLE_BITS,
  Pair,
  Particle,
  put,
  putFour,
  Species,
  TRIAL_CAPACITY,
  world,
} from "../layout";
import { draw, logUniforms, randomBelow, uniform, uniforms } from "../math/random";
import { add, all, dot3, expOf, laneW, laneX, logOf, scale, sub, xyz } from "../math/simd";
import { particleAt, runsOf, work } from "../workspace";
import { restore } from "./conserve";
import { measureCell } from "./moments";
import { takesDsmc } from "./trend";

const TABLE_SHIFT = 23 - LOG_TABLE_BITS;
const TABLE_SIZE: u32 = 1 << LOG_TABLE_BITS;

export function fillLogTable(): void {
  for (let index: u32 = 0; index < TABLE_SIZE; index++) {
    put<f32>(work.logTable, index, logOf(1 + (<f32>index + 0.5) / <f32>TABLE_SIZE) - <f32>(127 * Math.LN2));
  }
}

/** The logarithm to ±5e-4, with no mean error. */
export function quickLog(value: f32): f32 {
  const bits = reinterpret<u32>(value);
  return <f32>(<i32>(bits >> 23)) * <f32>Math.LN2 + get<f32>(work.logTable, (bits >> TABLE_SHIFT) & (TABLE_SIZE - 1));
}

function pairOf(a: Particle, b: Particle): Pair {
  return at<Pair>(world.pairs, a.speciesIndex * world.speciesCount + b.speciesIndex);
}

function logRateOf(pair: Pair, squaredSpeed: f32): f32 {
  return pair.logRate + pair.exponent * quickLog(squaredSpeed);
}

/** VSS: cos χ = 2·U^(1/α) − 1 from the old direction, about which `random` picks the plane. */
function softDirection(relative: v128, squaredSpeed: f32, random: v128, inverseAlpha: f32): v128 {
  const cosine: f32 = 2 * expOf(-laneW(random) * inverseAlpha) - 1;
  const along = scale(relative, 1 / sqrt(squaredSpeed + 1e-30));
  const across = sub(xyz(random), scale(along, dot3(random, along)));
  return add(scale(along, cosine * sqrt(dot3(across, across))), scale(across, sqrt(abs(<f32>1 - cosine * cosine))));
}

/**
 * The change in relative velocity. The new direction has a random length until it is scaled to the old speed:
 * rounding a unit vector errs to one side, and would heat the gas over many collisions.
 */
function scatter(pair: Pair, relative: v128, squaredSpeed: f32): v128 {
  let direction = draw();
  if (pair.inverseAlpha !== 1) direction = softDirection(relative, squaredSpeed, direction, pair.inverseAlpha);
  const squaredLength = dot3(direction, direction);
  if (squaredLength < 1e-20) return all(0);
  return xyz(sub(scale(direction, sqrt(squaredSpeed / squaredLength)), relative));
}

/** The trial lists hold each cell's first particle and size; this replaces them with two distinct particles. */
function pickPairs(count: u32, logBound: f32): void {
  for (let trial: u32 = 0; trial < count; trial += 4) {
    const firsts = getFour(work.trialFirsts, trial);
    const sizes = getFour(work.trialSeconds, trial);
    const one = randomBelow(sizes);
    const other = randomBelow(i32x4.sub(sizes, i32x4.splat(1)));
    putFour(work.trialFirsts, trial, i32x4.add(firsts, one));
    putFour(work.trialSeconds, trial, i32x4.add(firsts, i32x4.sub(other, i32x4.ge_s(other, one))));
    putFour(work.trialLevels, trial, add(logUniforms(), all(logBound)));
  }
}

function runTrials(count: u32, logBound: f32): void {
  pickPairs(count, logBound);
  const firsts = work.trialFirsts;
  const seconds = work.trialSeconds;
  const levels = work.trialLevels;
  let collisions = 0;
  for (let trial: u32 = 0; trial < count; trial++) {
    const a = particleAt(get<u32>(firsts, trial));
    const b = particleAt(get<u32>(seconds, trial));
    const pair = pairOf(a, b);
    const relative = sub(a.velocity, b.velocity);
    const squaredSpeed = dot3(relative, relative);
    if (logRateOf(pair, squaredSpeed) < get<f32>(levels, trial)) continue;
    const change = scatter(pair, xyz(relative), squaredSpeed);
    a.velocity = add(a.velocity, scale(change, pair.recoil));
    b.velocity = sub(b.velocity, scale(change, 1 - pair.recoil));
    collisions++;
  }
  work.collisions += collisions;
}

/** Each partner takes its recoil with probability (other's weight)/(heaviest), and the cell is then restored. */
function collideUnequal(cell: u32, trials: u32, heaviest: f32, logBound: f32): void {
  if (trials === 0 || !measureCell(cell, 0)) return;
  const gas = at<Gas>(work.gases, 0);
  const size = gas.end - gas.first;
  let momentumGain = all(0);
  let energyGain: f32 = 0;
  for (let trial: u32 = 0; trial < trials; trial++) {
    const picks = randomBelow(i32x4(size, size - 1, 0, 0));
    const one = <u32>i32x4.extract_lane(picks, 0);
    const a = particleAt(gas.first + one);
    const b = particleAt(gas.first + ((one + 1 + i32x4.extract_lane(picks, 1)) % size));
    const pair = pairOf(a, b);
    const relative = xyz(sub(a.velocity, b.velocity));
    const squaredSpeed = dot3(relative, relative);
    if (logRateOf(pair, squaredSpeed) < logBound + laneX(logUniforms())) continue;
    const change = scatter(pair, relative, squaredSpeed);
    const level = uniform() * heaviest;
    for (let side = 0; side < 2; side++) {
      const particle = side === 0 ? a : b;
      if (level >= (side === 0 ? b : a).weight) continue;
      const recoil = scale(change, pair.recoil - <f32>side);
      const impulse = scale(recoil, particle.weight * at<Species>(world.species, particle.speciesIndex).mass);
      momentumGain = add(momentumGain, impulse);
      energyGain += dot3(impulse, add(scale(sub(particle.velocity, gas.velocity), 2), recoil));
      particle.velocity = add(particle.velocity, recoil);
      work.collisions += 0.5;
    }
  }
  restore(gas, momentumGain, energyGain);
}

/** The heaviest weight among the particles, negated if they are not all alike. */
function commonWeight(first: u32, end: u32): f32 {
  let low = particleAt(first).position;
  let high = low;
  for (let index = first + 1; index < end; index++) {
    low = f32x4.pmin(particleAt(index).position, low);
    high = f32x4.pmax(particleAt(index).position, high);
  }
  return laneW(low) === laneW(high) ? laneW(high) : -laneW(high);
}

function logOfRateBound(): f32 {
  const range = sub(work.highVelocity, work.lowVelocity);
  // The margin is for speeds that collisions within the step add.
  const squaredSpeed = <f32>1.1 * dot3(range, range);
  let bound = -f32.MAX_VALUE;
  for (let index: u32 = 0; index < world.speciesCount * world.speciesCount; index++) {
    bound = max(bound, logRateOf(at<Pair>(world.pairs, index), squaredSpeed));
  }
  return bound;
}

export function collide(): void {
  if (work.end - work.first < 2) return;
  const logBound = logOfRateBound();
  const halfSweep = <f32>(0.5 * world.timeStep) * expOf(logBound);
  const allAlike = work.lowWeight === work.highWeight;
  const species = world.speciesCount;
  const firsts = work.trialFirsts;
  const sizes = work.trialSeconds;
  let listed: u32 = 0;
  let rounding = all(0);
  for (let cell = work.firstCell, endCell = work.endCell, turn = 0; cell < endCell; cell++, turn++) {
    rounding = (turn & 3) === 0 ? uniforms() : v128.shuffle<f32>(rounding, rounding, 1, 2, 3, 0);
    const runs = runsOf(cell);
    const first = get<u32>(runs, 0);
    const size = get<u32>(runs, species) - first;
    if (size < 2 || !takesDsmc(cell)) continue;
    const weight = allAlike ? work.highWeight : commonWeight(first, first + size);
    const count = <f32>(<i32>size);
    const expected = halfSweep * at<Cell>(world.cells, cell).density * abs(weight) * count * (count - 1);
    let trials = <u32>(<i32>(expected + laneX(rounding)));
    if (weight < 0) {
      collideUnequal(cell, trials, -weight, logBound);
      continue;
    }
    // Writing four entries whatever the number of trials spares most cells a branch that cannot be predicted.
    do {
      if (listed >= TRIAL_CAPACITY) {
        runTrials(listed, logBound);
        listed = 0;
      }
      putFour(firsts, listed, i32x4.splat(first));
      putFour(sizes, listed, i32x4.splat(size));
      const written = min<u32>(trials, 4);
      listed += written;
      trials -= written;
    } while (trials > 0);
  }
  runTrials(listed, logBound);
}
