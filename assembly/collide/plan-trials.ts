// Prepares listed DSMC trials, four at a time: their pairs and all their random numbers. None of it depends on a velocity.
// Each stage is a short loop, whose rounds the processor can overlap.
import { at, from, get, getFour, loadEach, particlesAt } from "../access";
import { InelasticPair, Pair, Relaxation, Trials, world } from "../layout";
import { below, exponentialOf, fillWithBits, makeExponential, uniformOf } from "../math/random";
import {
  add,
  all,
  cos,
  div,
  exp,
  mul,
  mulAdd,
  sin,
  sub,
  takeW,
  takeX,
  takeY,
  takeZ,
  wholeToInteger,
} from "../math/simd";
import { work } from "../workspace";

export function trialsAt(group: u32): Trials {
  return at<Trials>(work.trials, group);
}

/** The entries of a group's lanes, which are a quarter of the list apart. What is left over follows as a last group. */
function spread(list: usize, group: u32, quarter: u32, count: u32): v128 {
  const first = from(list, group < quarter ? group : 4 * quarter);
  if (group < quarter)
    return i32x4(
      get<i32>(first, 0),
      get<i32>(first, quarter),
      get<i32>(first, 2 * quarter),
      get<i32>(first, 3 * quarter),
    );
  const isListed = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count & 3));
  return v128.bitselect(getFour(first, 0), i32x4.splat(get<i32>(first, 0)), isListed);
}

function turned(lanes: v128): v128 {
  return v128.shuffle<u32>(lanes, lanes, 1, 2, 3, 0);
}

function shareAParticle(firsts: v128, seconds: v128): bool {
  const a = turned(firsts);
  const b = turned(seconds);
  const farB = turned(b);
  const near = v128.or(
    v128.or(i32x4.eq(firsts, a), i32x4.eq(firsts, b)),
    v128.or(i32x4.eq(seconds, a), i32x4.eq(seconds, b)),
  );
  const far = v128.or(v128.or(i32x4.eq(firsts, turned(a)), i32x4.eq(firsts, farB)), i32x4.eq(seconds, farB));
  return v128.any_true(v128.or(near, far));
}

/** Picks two different particles of its cell for each trial. */
function pickPairs(groups: u32, count: u32): void {
  const bits = work.trialBits;
  const buffer = world.target;
  const quarter = count >> 2;
  fillWithBits(bits, 2 * groups);
  let group: u32 = 0;
  do {
    const first = spread(work.trialStarts, group, quarter, count);
    const size = spread(work.trialSizes, group, quarter, count);
    const one = below(size, get<v128>(bits, 2 * group));
    const other = below(i32x4.sub(size, i32x4.splat(1)), get<v128>(bits, 2 * group + 1));
    const firsts = particlesAt(buffer, i32x4.add(first, one));
    const seconds = particlesAt(buffer, i32x4.add(first, i32x4.sub(other, i32x4.ge_s(other, one))));
    const trials = trialsAt(group);
    trials.firsts = firsts;
    trials.seconds = seconds;
    trials.takeTurns = <u32>shareAParticle(firsts, seconds) | world.hasTops;
    if (world.molecular) trials.rates = spread(work.trialRates, group, quarter, count);
  } while (++group < groups);
}

/** The addresses of four pairs' records in a table of 16 bytes a pair, from their species as f32. */
function recordsOf(table: usize, first: v128, second: v128): v128 {
  const index = wholeToInteger(mulAdd(first, all(<f32>(<i32>world.speciesCount)), second));
  return i32x4.add(i32x4.splat(<i32>table), i32x4.shl(index, 4));
}

/** A trial passes with probability σg over its bound, that is if ln σg + E ≥ ln bound for an exponential E. */
function setTests(groups: u32, logBound: f32): void {
  const levels = work.trialBits;
  fillWithBits(levels, groups);
  makeExponential(levels, groups);
  let group: u32 = 0;
  do {
    const trials = trialsAt(group);
    const speciesA = takeW(
      trials.first(0).velocity,
      trials.first(1).velocity,
      trials.first(2).velocity,
      trials.first(3).velocity,
    );
    const speciesB = takeW(
      trials.second(0).velocity,
      trials.second(1).velocity,
      trials.second(2).velocity,
      trials.second(3).velocity,
    );
    const pairs = recordsOf(world.pairs, speciesA, speciesB);
    const p = changetype<Pair>(i32x4.extract_lane(pairs, 0)).word;
    const q = changetype<Pair>(i32x4.extract_lane(pairs, 1)).word;
    const r = changetype<Pair>(i32x4.extract_lane(pairs, 2)).word;
    const s = changetype<Pair>(i32x4.extract_lane(pairs, 3)).word;
    trials.least = div(sub(sub(all(logBound), get<v128>(levels, group)), takeX(p, q, r, s)), takeY(p, q, r, s));
    trials.recoils = takeZ(p, q, r, s);
    trials.cosines = takeW(p, q, r, s);
    trials.speciesA = speciesA;
    trials.speciesB = speciesB;
  } while (++group < groups);
  group = 0;
  do trialsAt(group).least = exp(trialsAt(group).least);
  while (++group < groups);
}

/** Each direction is given a length that varies: rounding a unit vector errs to one side, and would heat the gas. */
function aim(groups: u32): void {
  const bits = work.trialBits;
  fillWithBits(bits, 2 * groups);
  let group: u32 = 0;
  do {
    const height = mul(f32x4.convert_i32x4_s(get<v128>(bits, 2 * group)), all(<f32>(1.0 / 2147483648)));
    const turn = get<v128>(bits, 2 * group + 1);
    const angle = mul(f32x4.convert_i32x4_s(i32x4.shl(turn, 1)), all(<f32>(Math.PI / 4294967296)));
    const length = add(height, all(2));
    const radius = mul(f32x4.sqrt(sub(all(1), mul(height, height))), length);
    const trials = trialsAt(group);
    trials.x = mul(radius, sin(angle));
    trials.y = v128.xor(mul(radius, cos(angle)), v128.and(turn, i32x4.splat(0x80000000)));
    trials.z = mul(height, length);
  } while (++group < groups);
}

/** VSS: cos χ = 2·U^(1/α) − 1. */
function deflect(groups: u32): void {
  const bits = work.trialBits;
  fillWithBits(bits, groups);
  for (let group: u32 = 0; group < groups; group++) {
    const trials = trialsAt(group);
    const power = exp(f32x4.neg(mul(exponentialOf(get<v128>(bits, group)), trials.cosines)));
    trials.cosines = mulAdd(power, all(2), all(-1));
  }
}

function chancesOf(rates: v128, species: v128): v128 {
  return loadEach(i32x4.add(rates, i32x4.mul(wholeToInteger(species), i32x4.splat(<i32>offsetof<Relaxation>()))));
}

/** What `exchangeRotation` decides, for linear molecules and atoms. Where both of a pair would exchange, the four take turns. */
function planRotation(groups: u32): void {
  const bits = work.trialBits;
  fillWithBits(bits, 2 * groups);
  makeExponential(bits, groups);
  let group: u32 = 0;
  do {
    const trials = trialsAt(group);
    const forth = recordsOf(world.inelasticPairs, trials.speciesA, trials.speciesB);
    const back = recordsOf(world.inelasticPairs, trials.speciesB, trials.speciesA);
    const p = changetype<InelasticPair>(i32x4.extract_lane(forth, 0)).word;
    const q = changetype<InelasticPair>(i32x4.extract_lane(forth, 1)).word;
    const r = changetype<InelasticPair>(i32x4.extract_lane(forth, 2)).word;
    const s = changetype<InelasticPair>(i32x4.extract_lane(forth, 3)).word;
    const shareA = takeW(p, q, r, s);
    const chanceA = mul(takeZ(p, q, r, s), chancesOf(trials.rates, trials.speciesA));
    let shareB = shareA;
    let chanceB = chanceA;
    if (world.speciesCount > 1) {
      shareB = loadEach(i32x4.add(back, i32x4.splat(<i32>offsetof<InelasticPair>("halfShare"))));
      const reach = loadEach(i32x4.add(back, i32x4.splat(<i32>offsetof<InelasticPair>("reach"))));
      chanceB = mul(reach, chancesOf(trials.rates, trials.speciesB));
    }
    const overlap = div(f32x4.pmax(sub(add(chanceA, chanceB), all(1)), all(0)), sub(all(1), add(shareA, shareB)));
    const picks = uniformOf(get<v128>(bits, groups + group));
    const takesA = f32x4.lt(picks, mulAdd(overlap, shareB, chanceA));
    const takesB = f32x4.le(sub(all(1), picks), mulAdd(overlap, shareA, chanceB));
    const offsets = i32x4.sub(v128.bitselect(trials.firsts, trials.seconds, takesA), i32x4.splat(<i32>world.target));
    const words = i32x4.mul(i32x4.shr_u(offsets, 3), i32x4.splat(world.innerWords));
    const exponentials = get<v128>(bits, group);
    trials.takeTurns |= <u32>v128.any_true(v128.and(takesA, takesB));
    trials.picks = picks;
    trials.exponentials = exponentials;
    trials.inners = i32x4.add(i32x4.splat(<i32>world.innerTarget), words);
    trials.perEnergy = takeX(p, q, r, s);
    trials.shares = v128.bitselect(f32x4.neg(div(exponentials, takeY(p, q, r, s))), all(1), v128.or(takesA, takesB));
  } while (++group < groups);
  group = 0;
  do trialsAt(group).shares = sub(all(1), exp(trialsAt(group).shares));
  while (++group < groups);
}

export function planTrials(count: u32, logBound: f32): void {
  const groups = (count + 3) >> 2;
  pickPairs(groups, count);
  setTests(groups, logBound);
  if (world.molecular) planRotation(groups);
  if (world.hasTops) return;
  aim(groups);
  if (world.hasSoftPairs) deflect(groups);
}
