import { describe, expect, test } from "vitest";
import { openCheckpoint } from "../../src/simulation/checkpoint.js";
import { joinSources } from "../../src/simulation/checkpoint-format.js";
import { estimate } from "../../src/simulation/estimate.js";
import {
  baffledCan,
  cooling,
  diffusionOverTheory,
  restOf,
  shareOfParticles,
  spreading,
  timeOverTheory,
} from "../../validation/traces.js";
import { expectNear, particlesOf, run, stream, total, using, VACUUM, WALL, warningsOf } from "../helpers.js";

describe.each([
  ["Xe", "He"],
  ["He", "Ar"],
])("%s at 1e-5 in %s", (...pair) => {
  test("has a fifth of the particles", async () => {
    expectNear(await shareOfParticles(pair), 0.2, 0.01);
  });

  test.each(["dsmc", "hybrid"])("cools at the rate of kinetic theory (%s)", async (method) => {
    expectNear(timeOverTheory(await run(cooling(pair, method, pair[0] === "Xe" ? 100_000 : 200_000)), pair), 1, 0.08);
  });

  test("diffuses as Chapman and Enskog have it", async () => {
    expectNear(diffusionOverTheory(await run(spreading(pair, "hybrid", 50_000, 12)), pair), 1, 0.15);
  });
});

test("a closed can with unequal weights keeps its gases, at one temperature", async () => {
  const { masses, temperatures } = restOf(await run(baffledCan("hybrid", 15_000, 2e-3)));
  for (const change of masses) expect(Math.abs(change)).toBeLessThan(0.04);
  for (const error of temperatures) expect(Math.abs(error)).toBeLessThan(0.035);
});

test("what steep weights spoil is warned of, and only that", () => {
  const warnings = (method, denser, solver = {}) => {
    const can = baffledCan(method, 15_000, 2e-3);
    const initial = can.initial.map((gas) => ({ ...gas, numberDensity: denser * gas.numberDensity }));
    const all = estimate({ ...can, initial, solver: { ...can.solver, ...solver } }).warnings;
    return all.flatMap((warning) => warning.match(/ESBGK alone|too hot|heavy trace/) ?? []);
  };
  expect(warnings("hybrid", 0.1)).toEqual([]);
  expect(warnings("esbgk", 0.1)).toEqual(["ESBGK alone"]);
  expect(warnings("hybrid", 1)).toEqual(["heavy trace"]);
  expect(warnings("hybrid", 10)).toEqual(["too hot", "heavy trace"]);
  expect(warnings("hybrid", 10, { weights: "even" })).toEqual([]);
});

test("a trace's particles have their true weights outside the kernel, and go back in with them", async () => {
  await using(cooling(["He", "Ar"], "dsmc", 5000), async (simulation) => {
    const fraction = async () => {
      const particles = await particlesOf(simulation);
      return (
        total(particles.map(({ weight, species }) => weight * species)) / total(particles.map(({ weight }) => weight))
      );
    };
    expectNear(await fraction(), 1e-5, 2e-3);
    await simulation.setParticles((await simulation.particles()).data.slice());
    expectNear(await fraction(), 1e-5, 2e-3);
  });
});

const HOLE = { ...stream({ numberDensity: 1e18, temperature: 300, fractions: { Ar: 1 } }), region: { r: [0, 5e-4] } };
const EFFUSION = {
  domain: { x: [0, 0.1], r: [0, 0.1] },
  boundaries: { xmin: { type: "vacuum", patches: [HOLE] }, xmax: VACUUM, rmax: VACUUM },
  solver: { method: "free", particles: 10_000 },
  time: { end: 0.012, sampleFrom: 0.004 },
};

test("a burst that overfills an average raises the lightest weights, and leaves the pattern of the rest", () =>
  using(EFFUSION, async (simulation) => {
    const weights = async () => openCheckpoint(joinSources(await simulation.checkpoint()), "", []).stored.grid.weights;
    while (simulation.progress.phase === "transient") await simulation.step(50);
    const before = await weights();
    const { data } = await simulation.particles();
    await simulation.setParticles(Float32Array.from([...data, ...data]));
    await simulation.step(2);
    const after = await weights();
    const least = Math.min(...after);
    expect(least).toBeGreaterThan(Math.min(...before));
    expect(after).toEqual(before.map((weight) => Math.max(weight, least)));
  }));

test("effusion is resolved far from its hole, where the gas is 1e-5 as dense", async () => {
  const { field } = await run(EFFUSION);
  const far = [...field.x.keys()].filter((cell) => Math.hypot(field.x[cell], field.y[cell]) > 0.05);
  const exact = (cell) => (1e18 * 5e-4 ** 2 * field.x[cell]) / (4 * Math.hypot(field.x[cell], field.y[cell]) ** 3);
  expectNear(
    total(far.map((cell) => field.n[cell] * field.volume[cell])),
    total(far.map((cell) => exact(cell) * field.volume[cell])),
    0.05,
  );
});

test("a trace that becomes much of the gas is warned of", async () => {
  const results = await run({
    domain: { x: [0, 0.01] },
    initial: [{ numberDensity: 1e19, temperature: 300, fractions: { Ar: 0.9995, He: 0.0005 } }],
    boundaries: { xmin: WALL, xmax: { ...WALL, sticking: { Ar: 0.5 } } },
    solver: { particles: 20_000 },
    time: { end: 1.6e-3, frames: 1 },
  });
  expect(warningsOf(results)).toMatch(/He was taken for a trace, and has become .* of the gas/);
});
