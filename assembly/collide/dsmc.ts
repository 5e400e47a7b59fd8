// DSMC by Bird's no-time-counter scheme: list trial pairs, test each, scatter those that pass.
import { at, from, get, particlesAt, put, putFour } from "../access";
import { relaxationsOf } from "../inner/rates";
import { exchangeRotation } from "../inner/rotation";
import { innerOf } from "../inner/state";
import { Cell, DRAW_COUNT, Gas, Pair, Particle, Species, TRIAL_CAPACITY, world } from "../layout";
import {
  below,
  draw,
  drawn,
  fillWithBits,
  fractionOf,
  makeExponential,
  randomBits,
  refillDraws,
  setDrawn,
  uniform,
} from "../math/random";
import { add, all, dot3, expOf, laneW, larger, scale, sub, TINY, xyz } from "../math/simd";
import { particleAt, work } from "../workspace";
import { payForInner } from "./conserve";
import { logOfBound, logRateOf } from "./cross-section";
import { measureCell } from "./moments";
import { takesDsmc } from "./trend";

/** Keeps a direction of zero length from dividing by zero. Unlike TINY, it leaves g² over it within f32. */
const LEAST_DIRECTION: f32 = 1e-20;

export function pairOf(a: Particle, b: Particle): Pair {
  return at<Pair>(world.pairs, a.speciesIndex * world.speciesCount + b.speciesIndex);
}

/** VSS: cos χ = 2·U^(1/α) − 1 from the old direction, about which `random` picks the plane. */
function softDirection(relative: v128, random: v128, inverseAlpha: f32): v128 {
  const cosine: f32 = 2 * expOf(-laneW(random) * inverseAlpha) - 1;
  const along = scale(relative, 1 / sqrt(dot3(relative, relative) + TINY));
  const across = sub(random, scale(along, dot3(random, along)));
  return add(scale(along, cosine * sqrt(dot3(across, across))), scale(across, sqrt(abs(<f32>1 - cosine * cosine))));
}

/**
 * The change in relative velocity. The new direction has a random length until it is scaled to the old speed:
 * rounding a unit vector errs to one side, and would heat the gas over many collisions.
 */
export function scatter(pair: Pair, relative: v128, squaredSpeed: f32, random: v128): v128 {
  const direction = pair.inverseAlpha === 1 ? random : softDirection(relative, random, pair.inverseAlpha);
  return xyz(sub(scale(direction, sqrt(squaredSpeed / (dot3(direction, direction) + LEAST_DIRECTION))), relative));
}

/** Picks two different particles of its cell for each listed trial, and draws the level that tests them. */
function pickPairs(count: u32): void {
  const groups = (count + 3) >> 2;
  const starts = work.trialStarts;
  const sizes = work.trialSizes;
  const firsts = work.trialFirsts;
  const seconds = work.trialSeconds;
  const bits = work.trialBits;
  fillWithBits(work.trialLevels, groups);
  makeExponential(work.trialLevels, groups);
  fillWithBits(bits, 2 * groups);
  const buffer = world.target;
  let group: u32 = 0;
  do {
    const first = get<v128>(starts, group);
    const size = get<v128>(sizes, group);
    const one = below(size, get<v128>(bits, 2 * group));
    const other = below(i32x4.sub(size, i32x4.splat(1)), get<v128>(bits, 2 * group + 1));
    put<v128>(firsts, group, particlesAt(buffer, i32x4.add(first, one)));
    put<v128>(seconds, group, particlesAt(buffer, i32x4.add(first, i32x4.sub(other, i32x4.ge_s(other, one)))));
  } while (++group < groups);
}

/**
 * A trial passes with probability σg over its bound, that is if ln σg + E ≥ ln bound for an exponential E.
 * Every trial is scattered, and the change masked if it fails: that is cheaper than a branch nobody can predict.
 */
function runAtomicTrials(count: u32, logBound: f32): void {
  let trial: u32 = 0;
  let collisions = 0;
  do {
    if (drawn === DRAW_COUNT) refillDraws();
    const firsts = work.trialFirsts;
    const seconds = work.trialSeconds;
    const levels = work.trialLevels;
    const draws = work.draws;
    let next = drawn;
    do {
      const a = changetype<Particle>(get<usize>(firsts, trial));
      const b = changetype<Particle>(get<usize>(seconds, trial));
      const pair = pairOf(a, b);
      const relative = sub(a.velocity, b.velocity);
      const squaredSpeed = dot3(relative, relative);
      const passed = f32x4.ge(all(logRateOf(pair, squaredSpeed) + get<f32>(levels, trial++)), all(logBound));
      const change = v128.and(scatter(pair, relative, squaredSpeed, get<v128>(draws, next)), passed);
      const recoil = scale(change, pair.recoil);
      a.velocity = add(a.velocity, recoil);
      b.velocity = add(b.velocity, sub(recoil, change));
      next -= i32x4.extract_lane(passed, 0);
    } while (trial < count && next < DRAW_COUNT);
    collisions += next - drawn;
    setDrawn(next);
  } while (trial < count);
  work.collisions += collisions;
}

/** With molecules a collision costs enough to be worth a branch. */
function runMolecularTrials(count: u32, logBound: f32): void {
  const picks = work.trialBits;
  fillWithBits(picks, (count + 3) >> 2);
  let trial: u32 = 0;
  let collisions = 0;
  do {
    const a = changetype<Particle>(get<usize>(work.trialFirsts, trial));
    const b = changetype<Particle>(get<usize>(work.trialSeconds, trial));
    const pair = pairOf(a, b);
    const relative = sub(a.velocity, b.velocity);
    const squaredSpeed = dot3(relative, relative);
    // An exponential deviate that passes a level exceeds it by another, which serves for the exchange.
    const excess = get<f32>(work.trialLevels, trial) - larger(logBound - logRateOf(pair, squaredSpeed), 0);
    if (excess < 0) continue;
    const pick = fractionOf(get<u32>(picks, trial));
    const after = exchangeRotation(a, b, squaredSpeed, get<usize>(work.trialRates, trial), pick, excess);
    const change = scatter(pair, relative, after, draw());
    const recoil = scale(change, pair.recoil);
    a.velocity = add(a.velocity, recoil);
    b.velocity = add(b.velocity, sub(recoil, change));
    collisions++;
  } while (++trial < count);
  work.collisions += collisions;
}

function runTrials(count: u32, logBound: f32): void {
  if (count === 0) return;
  pickPairs(count);
  if (world.molecular) runMolecularTrials(count, logBound);
  else runAtomicTrials(count, logBound);
}

function rotationOf(particle: Particle): f32 {
  return world.molecular ? innerOf(particle).rotation : 0;
}

/** Each partner takes its part with probability (other's weight)/(heaviest), and the cell is then restored. */
function collideUnequal(cell: u32, trials: u32, heaviest: f32, logBound: f32): void {
  if (trials === 0 || !measureCell(cell, 0)) return;
  const gas = at<Gas>(work.gases, 0);
  const size = gas.end - gas.first;
  let momentumGain = all(0);
  let energyGain: f32 = 0;
  let innerGain: f32 = 0;
  for (let trial: u32 = 0; trial < trials; trial++) {
    const picks = below(i32x4(size, size - 1, 0, 0), randomBits());
    const one = <u32>i32x4.extract_lane(picks, 0);
    const a = particleAt(gas.first + one);
    const b = particleAt(gas.first + ((one + 1 + i32x4.extract_lane(picks, 1)) % size));
    const pair = pairOf(a, b);
    const relative = xyz(sub(a.velocity, b.velocity));
    const squaredSpeed = dot3(relative, relative);
    if (logRateOf(pair, squaredSpeed) < logBound - laneW(draw())) continue;
    const rotationA = rotationOf(a);
    const rotationB = rotationOf(b);
    const after = world.molecular
      ? exchangeRotation(a, b, squaredSpeed, relaxationsOf(cell), uniform(), laneW(draw()))
      : squaredSpeed;
    const change = scatter(pair, relative, after, draw());
    const level = uniform() * heaviest;
    for (let side = 0; side < 2; side++) {
      const particle = side === 0 ? a : b;
      const rotation = side === 0 ? rotationA : rotationB;
      if (level >= (side === 0 ? b : a).weight) {
        if (world.molecular) innerOf(particle).rotation = rotation;
        continue;
      }
      innerGain += particle.weight * (rotationOf(particle) - rotation);
      const recoil = scale(change, pair.recoil - <f32>side);
      const impulse = scale(recoil, particle.weight * at<Species>(world.species, particle.speciesIndex).mass);
      momentumGain = add(momentumGain, impulse);
      energyGain += dot3(impulse, add(scale(sub(particle.velocity, gas.velocity), 2), recoil));
      particle.velocity = add(particle.velocity, recoil);
      work.collisions += 0.5;
    }
  }
  payForInner(gas, momentumGain, energyGain, innerGain);
}

/** The heaviest weight among the particles, negated if they are not all alike. */
export function commonWeight(first: u32, end: u32): f32 {
  let low = particleAt(first).position;
  let high = low;
  for (let index = first + 1; index < end; index++) {
    low = f32x4.pmin(particleAt(index).position, low);
    high = f32x4.pmax(particleAt(index).position, high);
  }
  return laneW(low) === laneW(high) ? laneW(high) : -laneW(high);
}

export function collide(): void {
  if (work.end - work.first < 2) return;
  const logBound = logOfBound();
  const halfSweep = <f32>(0.5 * world.timeStep) * expOf(logBound);
  const allAlike = work.lowWeight === work.highWeight;
  const species = world.speciesCount;
  const starts = work.trialStarts;
  const sizes = work.trialSizes;
  const molecular = world.molecular;
  let listed: u32 = 0;
  const firstCell = work.firstCell;
  fillWithBits(work.roundings, (work.endCell - firstCell + 3) >> 2);
  for (
    let cell = firstCell, endCell = work.endCell, runs = work.runs;
    cell < endCell;
    cell++, runs = from(runs, species)
  ) {
    const first = get<u32>(runs, 0);
    const size = get<u32>(runs, species) - first;
    if (size < 2 || !takesDsmc(cell)) continue;
    const weight = allAlike ? work.highWeight : commonWeight(first, first + size);
    const count = <f32>(<i32>size);
    const expected = halfSweep * at<Cell>(world.cells, cell).density * abs(weight) * count * (count - 1);
    const rounding = fractionOf(get<u32>(work.roundings, cell - firstCell));
    let trials = <u32>(<i32>(expected + rounding));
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
      putFour(starts, listed, i32x4.splat(first));
      putFour(sizes, listed, i32x4.splat(size));
      if (molecular) putFour(work.trialRates, listed, i32x4.splat(<i32>relaxationsOf(cell)));
      const written = min<u32>(trials, 4);
      listed += written;
      trials -= written;
    } while (trials > 0);
  }
  runTrials(listed, logBound);
}
