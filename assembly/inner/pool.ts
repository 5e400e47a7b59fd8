// Exchange between single molecules and the thermal motion of their whole cell: of vibration in every method, and of
// rotation in ESBGK. Exchanges come at random, one after another, so they follow de/dt = (e(T) − e)·ν/Z over a step of any
// length, with all modes drawing on one T.
import { at, get, put } from "../access";
import { payForInner } from "../collide/conserve";
import { measureCell } from "../collide/moments";
import { LEAST_WARMTH, takesDsmc, variationAt } from "../collide/trend";
import { Cell, Gas, Relaxation, world } from "../layout";
import { below, randomBits, uniform, uniformOf } from "../math/random";
import { all, laneW, laneX, larger, smaller, sub } from "../math/simd";
import { particleAt, runsOf, work } from "../workspace";
import { relaxationsOf } from "./rates";
import { drawShare } from "./share";
import { innerAt, moleculeOf, topLevelOf } from "./state";

/** After this many exchanges in a step a mode has forgotten its start, and more would only cost time. */
const MOST_EXCHANGES: f32 = 6;
/** Half the degrees of freedom in the relative motion of two particles. */
const LEAST_POOL: f32 = 1.5;

function meanWeightIn(cell: u32, first: u32, end: u32): f32 {
  if (world.weighted) return at<Cell>(world.cells, cell).weight;
  if (work.lowWeight === work.highWeight) return work.highWeight;
  let total: f64 = 0;
  for (let index = first; index < end; index++) total += particleAt(index).weight;
  return <f32>(total / <f64>(end - first));
}

/**
 * Fills `channels`, and draws the number of exchanges. One exchange moves a mode of heat capacity c only the share
 * a/(a + c) of the way to a pool of capacity a, so there are that many more.
 */
function countExchanges(cell: u32, withRotation: bool): u32 {
  const runs = runsOf(cell);
  const first = get<u32>(runs, 0);
  const end = get<u32>(runs, world.speciesCount);
  const others = <f32>(<i32>(end - first - 1));
  const exposure = others * meanWeightIn(cell, first, end) * at<Cell>(world.cells, cell).density * <f32>world.timeStep;
  const perPool: f32 = 1 / (LEAST_POOL * others);
  const relaxations = relaxationsOf(cell);
  let expected: f32 = 0;
  for (let s: u32 = 0; s < world.speciesCount; s++) {
    const molecule = moleculeOf(s);
    const relaxation = at<Relaxation>(relaxations, s);
    const count = <f32>(<i32>(get<u32>(runs, s + 1) - get<u32>(runs, s)));
    const rotation = relaxation.rotationRate * (1 + 0.5 * <f32>molecule.rotationDegrees * perPool);
    const vibration = relaxation.vibrationRate * (1 + relaxation.vibrationCapacity * perPool);
    if (withRotation) expected += count * smaller(rotation * exposure, MOST_EXCHANGES);
    put<f32>(work.channels, 2 * s, expected);
    expected += count * <f32>molecule.modeCount * smaller(vibration * exposure, MOST_EXCHANGES);
    put<f32>(work.channels, 2 * s + 1, expected);
  }
  return expected > 0 ? <u32>(<i32>(expected + uniform())) : 0;
}

/** In order 2, rotation goes to the temperature where the particle is, or it would carry heat across the cell. */
function warmthAt(gas: Gas, index: u32): f32 {
  if (world.order !== 2) return 1;
  return larger(1 + laneW(variationAt(gas, sub(particleAt(index).position, gas.centroid))), LEAST_WARMTH);
}

/** These two return what the particle gained, given the energy and the capacity of the pool for each unit of its weight. */
function exchangeRotation(gas: Gas, index: u32, degrees: u32, pool: f32, capacity: f32): f32 {
  const inner = innerAt(index);
  const before = inner.rotation;
  const stake = pool + before;
  inner.rotation = smaller(drawShare(stake, capacity, degrees, 0, stake) * warmthAt(gas, index), stake);
  return inner.rotation - before;
}

function exchangeVibration(index: u32, species: u32, mode: u32, pool: f32, capacity: f32): f32 {
  const molecule = moleculeOf(species);
  const inner = innerAt(index);
  const quantum = get<f32>(molecule.modes, mode);
  const before = <i32>inner.level(mode, molecule.levelBits);
  const after = drawShare(pool + <f32>before * quantum, capacity, 2, quantum, quantum * topLevelOf(molecule));
  const quanta = <i32>nearest(after / quantum) - before;
  inner.addQuanta(mode, molecule.levelBits, quanta);
  return <f32>quanta * quantum;
}

function exchangeIn(gas: Gas, exchanges: u32): void {
  const runs = runsOf(gas.cell);
  const expected = get<f32>(work.channels, 2 * world.speciesCount - 1);
  const capacity = LEAST_POOL * (gas.weight - gas.grain);
  const heat = <f64>capacity * gas.temperature;
  let gained: f64 = 0;
  let left = exchanges;
  do {
    const bits = randomBits();
    const pick = laneX(uniformOf(bits)) * expected;
    let channel: u32 = 0;
    while (get<f32>(work.channels, channel) <= pick && get<f32>(work.channels, channel) < expected) channel++;
    const species = channel >> 1;
    const molecule = moleculeOf(species);
    const first = get<u32>(runs, species);
    const picks = below(i32x4(0, get<u32>(runs, species + 1) - first, molecule.modeCount, 0), bits);
    const index = first + i32x4.extract_lane(picks, 1);
    const weight = particleAt(index).weight;
    const pool = larger(<f32>(heat - gained) / weight, 0);
    const ownCapacity = larger(capacity / weight, LEAST_POOL);
    const gain =
      channel & 1
        ? exchangeVibration(index, species, i32x4.extract_lane(picks, 2), pool, ownCapacity)
        : exchangeRotation(gas, index, molecule.rotationDegrees, pool, ownCapacity);
    gained += weight * gain;
  } while (--left > 0);
  if (gained !== 0) payForInner(gas, all(0), 0, <f32>gained);
}

/** Follows ESBGK, whose slots it uses. */
export function exchangeRelaxed(slots: u32): void {
  for (let slot: u32 = 0; slot < slots; slot++) {
    const gas = at<Gas>(work.gases, slot);
    const exchanges = takesDsmc(gas.cell) ? 0 : countExchanges(gas.cell, true);
    if (exchanges > 0) exchangeIn(gas, exchanges);
  }
}

/** Follows DSMC. Most cells have no exchange of vibration in a step, and are not measured. */
export function exchangeCollided(): void {
  for (let cell = work.firstCell; cell < work.endCell; cell++) {
    const runs = runsOf(cell);
    if (get<u32>(runs, world.speciesCount) - get<u32>(runs, 0) < 2 || !takesDsmc(cell)) continue;
    const exchanges = countExchanges(cell, false);
    if (exchanges > 0 && measureCell(cell, 0)) exchangeIn(at<Gas>(work.gases, 0), exchanges);
  }
}
