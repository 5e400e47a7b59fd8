// The collisions of trace species with the rest of the gas, in every method. docs/theory.md gives the reasons.
//
// A trace particle stands for far fewer molecules than its partner, which is therefore left as it was. What the traces of a
// cell gain is then taken from all its other particles together.
import { at, from, get } from "../access";
import { relaxationsOf } from "../inner/rates";
import { exchangeRotation } from "../inner/rotation";
import { energyOf, innerOf, moleculeOf, thermalise } from "../inner/state";
import { Cell, Current, Gas, Pair, Particle, Relaxation, Species, Warmth, world } from "../layout";
import { below, draw, randomBits, uniform } from "../math/random";
import {
  add,
  all,
  dot3,
  expOf,
  laneW,
  larger,
  logOf,
  mulAdd,
  scale,
  smaller,
  sub,
  TINY,
  withW,
  xyz,
} from "../math/simd";
import { particleAt, runsOf, work } from "../workspace";
import { logOfLooseBound, logRateOf } from "./cross-section";
import { measureCell } from "./moments";
import { pairOf, scatter } from "./scatter";

/** The recent mean covers this share of the lasting one's particles. */
const RECENT: f32 = 1 / 16;
/** The two differ by this many times the variance of the recent one only if the flow has changed. */
const NEWS: f32 = 30;

/** More than twins give is a change in the flow. */
const MOST_UNREST: f32 = 12;
/** The trapezoidal rule asks for no end of collisions as a trace's slip decays by 2 in a step. */
const MOST_DECAY: f32 = 1.8;

/** What the cell's traces have gained so far: Σw·m·c, and in the last lane Σw·(m·c²/2 + ε). */
let gained = all(0);

function updated(mean: v128, gas: Gas, memory: f32): v128 {
  const count = <f32>(<i32>(gas.end - gas.first));
  const samples = larger(count, smaller(laneW(mean) + count, memory));
  return withW(mulAdd(sub(gas.velocity, mean), all(count / samples), mean), samples);
}

/** The velocity of the gas with less noise than its present particles have, and in the last lane its unrest. */
function currentOf(gas: Gas): v128 {
  const current = at<Current>(world.currents, gas.cell);
  const memory = smaller(world.currentMemory, world.currentSteps * <f32>(<i32>(gas.end - gas.first)));
  current.recent = updated(current.recent, gas, RECENT * memory);
  current.lasting = updated(current.lasting, gas, memory);
  const gap = sub(current.recent, current.lasting);
  if (dot3(gap, gap) * laneW(current.recent) * gas.mass > NEWS * gas.energy) current.lasting = current.recent;
  const slip = sub(gas.velocity, current.lasting);
  const count = <f32>(<i32>(gas.end - gas.first));
  // The inverse of an energy of 3(N − 1) degrees has the mean of one with two fewer.
  const unrest =
    gas.energy > 0 ? smaller((dot3(slip, slip) * gas.mass * larger(count - 1.667, 0.5)) / gas.energy, MOST_UNREST) : 1;
  current.unrest += ((unrest - current.unrest) * count) / laneW(current.lasting);
  return withW(current.lasting, current.unrest);
}

function noteGain(gas: Gas, trace: Particle, change: v128, innerGain: f32): void {
  const species = at<Species>(world.species, trace.speciesIndex);
  const impulse = scale(change, species.mass);
  const energy = dot3(impulse, add(sub(trace.velocity, gas.velocity), scale(change, 0.5))) + innerGain;
  gained = mulAdd(withW(impulse, energy), all(trace.weight * <f32>species.share), gained);
}

/** The partner keeps its own motion within the cell, and takes the current in place of the cell's mean. */
function collideOne(gas: Gas, trace: Particle, partner: Particle, current: v128, logBound: f32): void {
  const part = (partner.weight * at<Species>(world.species, partner.speciesIndex).mass) / gas.mass;
  const stretch = sqrt<f32>(1 + (laneW(current) * part) / (1 - part));
  const relative = xyz(
    sub(
      trace.velocity,
      part < 0.9 ? mulAdd(sub(partner.velocity, gas.velocity), all(stretch), current) : partner.velocity,
    ),
  );
  const squaredSpeed = dot3(relative, relative);
  const pair = pairOf(trace, partner);
  if (logRateOf(pair, squaredSpeed) < logBound - laneW(draw())) return;
  let after = squaredSpeed;
  let innerGain: f32 = 0;
  if (world.molecular) {
    const kept = innerOf(partner).rotation;
    innerGain = -innerOf(trace).rotation;
    after = exchangeRotation(trace, partner, squaredSpeed, relaxationsOf(gas.cell), uniform(), laneW(draw()));
    innerGain += innerOf(trace).rotation;
    innerOf(partner).rotation = kept;
  }
  const change = scale(scatter(pair, relative, after, draw()), pair.recoil);
  noteGain(gas, trace, change, innerGain);
  trace.velocity = add(trace.velocity, change);
}

/**
 * Colliding and moving in turn, a trace whose slip decays by x in a step diffuses (x/2)·coth(x/2) times too fast. With this
 * many times the collisions it loses the share x/(1 + x/2), and diffuses as it should.
 */
function hasteOf(gas: Gas, trace: u32): f32 {
  const runs = runsOf(gas.cell);
  const temperature = gas.energy > 0 ? gas.temperature : TINY;
  let rate: f32 = 0;
  for (let s: u32 = 0; s < world.speciesCount; s++) {
    const count = <f32>(<i32>(get<u32>(runs, s + 1) - get<u32>(runs, s)));
    const pair = at<Pair>(world.pairs, trace * world.speciesCount + s);
    const squaredSpeed: f32 = (2 * temperature) / (pair.recoil * at<Species>(world.species, trace).mass);
    // The first factor is Γ(5/2 + e)/Γ(5/2), to 1 %.
    const slowing: f32 =
      ((1 + pair.exponent * (0.7 + 0.6 * pair.exponent)) * 2 * pair.inverseAlpha) / (1 + pair.inverseAlpha);
    rate += count * slowing * pair.recoil * expOf(logRateOf(pair, squaredSpeed));
  }
  const density = (gas.weight / <f32>(<i32>(gas.end - gas.first))) * at<Cell>(world.cells, gas.cell).density;
  const decay = smaller(rate * density * <f32>world.timeStep, MOST_DECAY);
  return decay < 0.05 ? 1 : logOf((2 + decay) / (2 - decay)) / decay;
}

/** A molecule's vibration is drawn afresh at its rate of relaxation, at the cell's recent temperature. */
function relaxVibration(gas: Gas, trace: Particle, exposure: f32): void {
  if (moleculeOf(trace.speciesIndex).modeCount === 0) return;
  const rate = at<Relaxation>(relaxationsOf(gas.cell), trace.speciesIndex).vibrationRate;
  if (laneW(draw()) >= rate * exposure) return;
  const before = energyOf(trace);
  const rotation = innerOf(trace).rotation;
  thermalise(trace, 0, at<Warmth>(world.warmths, gas.cell).recent);
  innerOf(trace).rotation = rotation;
  noteGain(gas, trace, all(0), energyOf(trace) - before);
}

function takeFromTheRest(gas: Gas): void {
  const shift = xyz(scale(gained, -1 / gas.mass));
  const loss = gas.energy > 0 ? smaller((2 * laneW(gained) + dot3(shift, shift) * gas.mass) / gas.energy, 1) : 0;
  const stretch = xyz(all(-loss / (1 + sqrt<f32>(1 - loss))));
  for (let index = gas.first; index < gas.end; index++) {
    const particle = particleAt(index);
    particle.velocity = add(particle.velocity, mulAdd(sub(particle.velocity, gas.velocity), stretch, shift));
  }
}

/** The first part of the block must be in hand: see step/parts.ts. */
export function collideTraces(): void {
  const species = world.speciesCount;
  const logBound = logOfLooseBound();
  const bound = expOf(logBound);
  const gas = at<Gas>(work.gases, 0);
  for (let cell = work.firstCell; cell < work.endCell; cell++) {
    if (get<u32>(runsOf(cell), 0) === get<u32>(runsOf(cell), species)) continue;
    if (!measureCell(cell, 0)) gas.energy = 0;
    const current = currentOf(gas);
    const traces = from(work.otherRuns, (cell - work.firstCell) * species);
    const exposure = gas.weight * at<Cell>(world.cells, cell).density * <f32>world.timeStep;
    gained = all(0);
    for (let s: u32 = 0; s < species; s++) {
      const end = get<u32>(traces, s + 1);
      if (get<u32>(traces, s) === end) continue;
      const trials = exposure * bound * hasteOf(gas, s);
      // Each particle has its own number of trials, as it would among a Poisson process's.
      for (let index = get<u32>(traces, s); index < end; index++) {
        for (let time = laneW(draw()); time < trials; time += laneW(draw())) {
          const pick = i32x4.extract_lane(below(i32x4.splat(gas.end - gas.first), randomBits()), 0);
          collideOne(gas, particleAt(index), particleAt(gas.first + pick), current, logBound);
        }
        if (world.ratesVary) relaxVibration(gas, particleAt(index), exposure);
      }
    }
    if (get<u32>(traces, species) > get<u32>(traces, 0)) takeFromTheRest(gas);
  }
}
