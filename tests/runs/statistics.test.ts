import { expect, test } from "vitest";
import { bundledCase, defineCase, estimate } from "../../src/node.js";
import { mergeRuns } from "../../src/study/merge.js";
import { wallShear } from "../../validation/couette.js";
import { expectNear, faces, GAS_A, mean, PERIODIC, run, stream, VACUUM, WALL } from "../helpers.js";

const couette = (...set) => bundledCase("couette-ar50-he50", { set });

test.each(["esbgk", "dsmc"])(
  "with %s, over 40 seeds, 90 to 99 per cent of the two-sigma intervals hold the long-run mean",
  async (method) => {
    const runs = [];
    for (let seed = 1; seed <= 40; seed++) {
      const set = [
        "domain={ y: [-0.15, 0.15], cells: [10] }",
        "solver.particles=600",
        "solver.timeStep=2e-5",
        "time={ end: 0.13, sampleFrom: 0.03 }",
        `solver.method=${method}`,
        `solver.seed=${seed}`,
      ];
      runs.push(await run(couette(...set)));
    }
    const coverage = (table, name) => {
      const means = runs[0][table][name].map((_, row) => mean(runs.map((results) => results[table][name][row])));
      return mean(
        runs.flatMap((results) =>
          Array.from(means, (value, row) =>
            Number(Math.abs(results[table][name][row] - value) < 2 * results[table][`${name}_se`][row]),
          ),
        ),
      );
    };
    const walls = mean(["pressure", "forceX", "heatFlux", "incidentFlux"].map((name) => coverage("surface", name)));
    const shares = [...["n", "ux", "T", "T_He", "n_Ar", "pxy", "qy"].map((name) => coverage("field", name)), walls];
    // Cells wander together, so one quantity's share has a noise of up to 0.035, and the mean of them all of 0.008.
    expect(mean(shares)).toBeGreaterThanOrEqual(0.9);
    expect(mean(shares)).toBeLessThanOrEqual(0.99);
    expect(Math.min(...shares)).toBeGreaterThan(0.79);
    expect(runs.filter(({ summary }) => /not steady/.test(summary.warnings.join())).length).toBeLessThan(3);

    const merged = mergeRuns(runs.slice(0, 16).map((results, index) => ({ name: `run ${index}`, results })));
    expectNear(mean(merged.field.T_se), mean(runs.map(({ field }) => mean(field.T_se))) / 4, 0.12);
    expectNear(mean(merged.field.T), mean(runs.slice(0, 16).map(({ field }) => mean(field.T))), 1e-4);
  },
);

test("a case that states only the physics finds its steady state and meets its target", async () => {
  const results = await run(couette("domain.cells=", "solver={}", "time={ relativeError: 0.04 }"));
  const { averaging, surfaces, warnings, case: spec } = results.summary;
  expect(averaging.relativeError).toBeLessThanOrEqual(0.04);
  expect(surfaces.ymin.force_se[0] / surfaces.ymin.force[0]).toBeLessThan(0.04);
  expectNear(wallShear(results), 0.01561, 0.06);
  expect(warnings).toEqual([]);
  expect(spec.time.sampleFrom).toBeGreaterThan(0.08);
});

test("without walls, the target is on the field", async () => {
  const { summary, field } = await run({
    domain: { x: [0, 0.1] },
    boundaries: { xmin: stream(GAS_A), xmax: VACUUM },
    solver: { particles: 3000 },
  });
  expect(summary.averaging.relativeError).toBeLessThanOrEqual(0.01);
  const rootMeanSquare = (column) =>
    Math.sqrt(mean(column.map((value, cell) => (value / 1e20) ** 2 * (field.n[cell] / 1e20))));
  expect(rootMeanSquare(field.n_se) / rootMeanSquare(field.n)).toBeLessThanOrEqual(0.01);
  expectNear(summary.massFlow.xmax.out, summary.massFlow.xmin.net, 0.01);
});

test("averaging over the transient is warned of", async () => {
  const { summary } = await run(couette("solver.particles=40000", "time={ end: 0.012, sampleFrom: 0 }"));
  expect(summary.warnings.join()).toMatch(/not steady: the .* changed by .*time\.sampleFrom/);
});

test("too few particles for ESBGK are warned of", async () => {
  const input = {
    domain: { x: [0, 1], cells: [200] },
    boundaries: faces(PERIODIC, "xmin", "xmax"),
    initial: [GAS_A],
    solver: { method: "esbgk", particles: 400, timeStep: 1e-5 },
    time: { end: 1e-3 },
  };
  expect((await run(input)).summary.warnings.join()).toMatch(/too few particles.*x = .*solver\.particles/);
});

test("a slow flow is told at once that it would take days", () => {
  const slow = (speed) =>
    estimate(
      couette(
        "solver={}",
        "time=",
        `boundaries={ ymin: ${JSON.stringify(WALL)}, ymax: { type: wall, temperature: 300, velocity: [${speed}, 0, 0] } }`,
        "initial.0.temperature=300",
      ),
    ).warnings;
  expect(slow(1).join()).toMatch(/days.*flow is slow/);
  expect(slow(500)).toEqual([]);
});

test("the steps that a closed flow needs are foretold to a factor of two", async () => {
  const plates = defineCase({
    domain: { y: [0, 1], cells: [40] },
    initial: [{ numberDensity: 3e19, temperature: 300, fractions: { Ar: 1 } }],
    boundaries: { ymin: { type: "wall", temperature: 250 }, ymax: { type: "wall", temperature: 370 } },
    solver: { particles: 4000 },
    time: { relativeError: 0.02 },
  });
  // Where one run stops varies by a fifth.
  const steps = [];
  for (const seed of [1, 2, 3])
    steps.push((await run({ ...plates, solver: { ...plates.solver, seed } })).summary.steps);
  expect(Math.abs(Math.log2(estimate(plates).steps / mean(steps)))).toBeLessThan(1);
});
