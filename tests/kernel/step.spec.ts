import { at, get, put } from "../../assembly/access";
import {
  clearCounts,
  collide,
  countKeys,
  gather,
  locate,
  openBlock,
  placeRuns,
  planBlocks,
  push,
  rank,
  relax,
  sumMoments,
} from "../../assembly/index";
import {
  Boundary,
  COPIES_SHIFT,
  Face,
  KIND_PERIODIC,
  METHOD_DSMC,
  METHOD_ESBGK,
  Particle,
  world,
} from "../../assembly/layout";
import { particleAt, work } from "../../assembly/workspace";
import { CELLS, massOf, setUp } from "./scene";

const COUNT: u32 = 403;

function sortAndGather(): void {
  clearCounts();
  countKeys(0, COUNT, 0);
  placeRuns();
  rank(0, COUNT);
  planBlocks();
  openBlock(0);
  gather();
}

function prepare(method: u32, unequalWeights: bool): void {
  setUp(COUNT, unequalWeights);
  world.method = method;
  locate(0, COUNT);
  sortAndGather();
}

/** Momentum (three entries) and energy of each cell, then the sum of every vy. */
function totals(): Float64Array {
  const sums = new Float64Array(4 * CELLS + 1);
  for (let index: u32 = 0; index < COUNT; index++) {
    const p = particleAt(index);
    const entry = 4 * <i32>p.x;
    const vx = <f64>p.vx - 1500;
    sums[entry] += massOf(p) * vx;
    sums[entry + 1] += massOf(p) * p.vy;
    sums[entry + 2] += massOf(p) * p.vz;
    sums[entry + 3] += massOf(p) * (vx * vx + <f64>p.vy * p.vy + <f64>p.vz * p.vz);
    sums[4 * CELLS] += abs(p.vy);
  }
  return sums;
}

function expectConserved(before: Float64Array): void {
  const after = totals();
  for (let cell: u32 = 0; cell < CELLS; cell++) {
    // A cell's Σm|v| is about 250, so this is f32 round-off.
    for (let axis: u32 = 0; axis < 3; axis++)
      expect(abs(after[4 * cell + axis] - before[4 * cell + axis])).toBeLessThan(5e-5);
    expect(abs(after[4 * cell + 3] / before[4 * cell + 3] - 1)).toBeLessThan(5e-7);
  }
  expect(after[4 * CELLS] / before[4 * CELLS]).toBeGreaterThan(1.05, "the narrow axis warms");
}

function relaxOnce(unequalWeights: bool): void {
  prepare(METHOD_ESBGK, unequalWeights);
  const before = totals();
  const slots = sumMoments();
  expect(slots).toBe(CELLS);
  for (let slot: u32 = 0; slot < slots; slot++) {
    put<f32>(work.stressRate, slot, 5e4);
    put<f32>(work.alphaPrandtl, slot, 0.9);
  }
  relax(slots);
  expectConserved(before);
}

function collideOnce(unequalWeights: bool): void {
  prepare(METHOD_DSMC, unequalWeights);
  const before = totals();
  collide();
  expectConserved(before);
}

describe("sorting", () => {
  it("orders by cell, then species, then the old order", () => {
    prepare(METHOD_ESBGK, false);
    expect(work.end).toBe(COUNT);
    let last: f32 = -1;
    for (let index: u32 = 0; index < COUNT; index++) {
      const p = particleAt(index);
      const order = (floor(p.x) * 2 + p.species) * 1000 + p.z;
      expect(order).toBeGreaterThan(last);
      last = order;
    }
  });

  it("makes the copies that a key asks for, and drops removed particles", () => {
    setUp(COUNT, false);
    locate(0, COUNT);
    world.weighted = 1;
    put<u32>(world.keys, 10, get<u32>(world.keys, 10) | (3 << COPIES_SHIFT));
    put<u32>(world.keys, 11, 2 * CELLS);
    sortAndGather();
    let tens = 0;
    for (let index: u32 = 0; index < work.end; index++) {
      expect(particleAt(index).z).not.toBe(11);
      if (particleAt(index).z === 10) tens++;
    }
    expect(tens).toBe(4);
    expect(work.end).toBe(COUNT + 2);
  });
});

describe("a step", () => {
  it("relaxes, keeping each cell's momentum and energy", () => {
    relaxOnce(false);
    relaxOnce(true);
  });

  it("collides, keeping each cell's momentum and energy", () => {
    collideOnce(false);
    collideOnce(true);
  });

  it("moves particles straight, through periodic faces, and keys them by their new cell", () => {
    prepare(METHOD_ESBGK, false);
    world.timeStep = 4e-4;
    at<Boundary>(world.boundaries, 0).kind = KIND_PERIODIC;
    for (let side: u32 = 0; side < 2; side++) {
      at<Face>(world.faces, side).endElement = 1;
      at<Face>(world.faces, side).rowLength = 1;
    }
    push();
    for (let index: u32 = 0; index < COUNT; index++) {
      const p = particleAt(index);
      const flown = <f64>at<Particle>(world.source, <u32>p.z).x + <f64>p.vx * 4e-4;
      expect(<f64>p.x).toBeCloseTo((flown + CELLS) % CELLS, 5);
      expect(get<u32>(world.keys, index)).toBe(2 * <u32>p.x + p.speciesIndex);
    }
  });
});
