// Tests and scatters DSMC trials, four at a time. The four come from far apart in the list, and so seldom share a
// particle. Those that do take turns instead, so every trial sees the velocities that the ones before it left.
import { loadEach, storeEach } from "../access";
import { exchangeRotation } from "../inner/rotation";
import { Particle, Trials, world } from "../layout";
import { draw } from "../math/random";
import {
  add,
  all,
  allW,
  allX,
  allY,
  allZ,
  div,
  dot3,
  dots,
  mul,
  mulAdd,
  sub,
  TINY,
  takeW,
  takeX,
  takeY,
  takeZ,
} from "../math/simd";
import { work } from "../workspace";
import { planTrials, trialsAt } from "./plan-trials";
import { LEAST_DIRECTION, pairOf, scatter } from "./scatter";

/** Shares the planned molecules' rotation with their pairs' relative motion, and returns the new g². */
function exchangeFour(trials: Trials, squared: v128, passed: v128): v128 {
  const before = loadEach(trials.inners);
  const takes = v128.and(passed, f32x4.ge(trials.shares, all(0)));
  const after = v128.bitselect(mul(add(before, div(squared, trials.perEnergy)), trials.shares), before, takes);
  storeEach(trials.inners, after);
  return f32x4.pmax(mulAdd(sub(before, after), trials.perEnergy, squared), all(0));
}

/** VSS: turns the random directions to their planned angles from the relative velocities. */
function soften(trials: Trials, x: v128, y: v128, z: v128): void {
  const cosine = trials.cosines;
  const perSpeed = div(all(1), f32x4.sqrt(add(dots(x, y, z, x, y, z), all(TINY))));
  const along = mul(mul(dots(trials.x, trials.y, trials.z, x, y, z), perSpeed), perSpeed);
  const acrossX = sub(trials.x, mul(along, x));
  const acrossY = sub(trials.y, mul(along, y));
  const acrossZ = sub(trials.z, mul(along, z));
  const ahead = mul(mul(cosine, perSpeed), f32x4.sqrt(dots(acrossX, acrossY, acrossZ, acrossX, acrossY, acrossZ)));
  const sine = f32x4.sqrt(f32x4.abs(sub(all(1), mul(cosine, cosine))));
  trials.x = mulAdd(x, ahead, mul(acrossX, sine));
  trials.y = mulAdd(y, ahead, mul(acrossY, sine));
  trials.z = mulAdd(z, ahead, mul(acrossZ, sine));
}

/** `share` is the first particle's part of the change in their relative velocity. */
function recoil(a: Particle, b: Particle, change: v128, share: v128): void {
  const own = mul(change, share);
  a.velocity = add(a.velocity, own);
  b.velocity = add(b.velocity, sub(own, change));
}

function relativeOf(trials: Trials, lane: u32): v128 {
  return sub(trials.first(lane).velocity, trials.second(lane).velocity);
}

/**
 * Every trial is scattered, and the change masked if it fails: that is cheaper than a branch nobody can predict.
 * Returns the first group that must take turns, or `end`.
 */
function runFours(first: u32, end: u32): u32 {
  let collisions = 0;
  let group = first;
  for (; group < end; group++) {
    const trials = trialsAt(group);
    if (trials.takeTurns) break;
    const g0 = relativeOf(trials, 0);
    const g1 = relativeOf(trials, 1);
    const g2 = relativeOf(trials, 2);
    const g3 = relativeOf(trials, 3);
    const x = takeX(g0, g1, g2, g3);
    const y = takeY(g0, g1, g2, g3);
    const z = takeZ(g0, g1, g2, g3);
    let squared = dots(x, y, z, x, y, z);
    const passed = f32x4.ge(add(squared, all(TINY)), trials.least);
    if (world.molecular) squared = exchangeFour(trials, squared, passed);
    if (world.hasSoftPairs) soften(trials, x, y, z);
    const length = add(dots(trials.x, trials.y, trials.z, trials.x, trials.y, trials.z), all(LEAST_DIRECTION));
    const stretch = f32x4.sqrt(div(squared, length));
    const dx = v128.and(sub(mul(trials.x, stretch), x), passed);
    const dy = v128.and(sub(mul(trials.y, stretch), y), passed);
    const dz = v128.and(sub(mul(trials.z, stretch), z), passed);
    const shares = trials.recoils;
    recoil(trials.first(0), trials.second(0), takeX(dx, dy, dz, all(0)), allX(shares));
    recoil(trials.first(1), trials.second(1), takeY(dx, dy, dz, all(0)), allY(shares));
    recoil(trials.first(2), trials.second(2), takeZ(dx, dy, dz, all(0)), allZ(shares));
    recoil(trials.first(3), trials.second(3), takeW(dx, dy, dz, all(0)), allW(shares));
    collisions += popcnt(i32x4.bitmask(passed));
  }
  work.collisions += collisions;
  return group;
}

function runInTurn(trials: Trials, lanes: u32): void {
  for (let lane: u32 = 0; lane < lanes; lane++) {
    const a = trials.first(lane);
    const b = trials.second(lane);
    const relative = sub(a.velocity, b.velocity);
    let squared = dot3(relative, relative);
    if (!(squared + TINY >= trials.lane<f32>(offsetof<Trials>("least"), lane))) continue;
    if (world.molecular) {
      const rates = trials.lane<usize>(offsetof<Trials>("rates"), lane);
      const pick = trials.lane<f32>(offsetof<Trials>("picks"), lane);
      squared = exchangeRotation(a, b, squared, rates, pick, trials.lane<f32>(offsetof<Trials>("exponentials"), lane));
    }
    const pair = pairOf(a, b);
    recoil(a, b, scatter(pair, relative, squared, draw()), all(pair.recoil));
    work.collisions++;
  }
}

export function runTrials(count: u32, logBound: f32): void {
  if (count === 0) return;
  const groups = (count + 3) >> 2;
  const whole = count >> 2;
  planTrials(count, logBound);
  for (let group: u32 = 0; group < groups; group++) {
    group = runFours(group, whole);
    if (group < groups) runInTurn(trialsAt(group), group < whole ? 4 : count & 3);
  }
}
