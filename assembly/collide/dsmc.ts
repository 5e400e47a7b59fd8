// DSMC by Bird's no-time-counter scheme: how many pairs each cell tries. trials.ts tests and scatters them.
import { at, from, get, putFour } from "../access";
import { relaxationsOf } from "../inner/rates";
import { exchangeRotation } from "../inner/rotation";
import { innerOf } from "../inner/state";
import { Cell, Gas, Particle, Species, TRIAL_CAPACITY, world } from "../layout";
import { below, draw, fillWithBits, fractionOf, randomBits, uniform } from "../math/random";
import { add, all, dot3, expOf, laneW, scale, sub, xyz } from "../math/simd";
import { particleAt, work } from "../workspace";
import { payForInner } from "./conserve";
import { logOfBound, logRateOf } from "./cross-section";
import { measureCell } from "./moments";
import { pairOf, scatter } from "./scatter";
import { takesDsmc } from "./trend";
import { runTrials } from "./trials";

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
