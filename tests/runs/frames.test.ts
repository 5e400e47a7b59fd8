import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { defineCase, loadCase, resumeSimulation, writeOutputs } from "../../src/node.js";
import { parseTable } from "../../src/output/read.js";
import {
  A,
  expectNear,
  expectSameTexts,
  finish,
  GAS_A,
  knudsen,
  MIRROR,
  mean,
  run,
  scratch,
  stream,
  textsOf,
  total,
  using,
  VACUUM,
  WALL,
} from "../helpers.js";

const path = scratch();
const FEED = { type: "inflow", massFlow: 1e-6, gas: { temperature: 300, fractions: { Ar: 1 } } };
const BOX = { domain: { x: [0, 0.1], cells: [20] }, solver: { particles: 4000 } };

test("a pulse that is shorter than a step gives all its gas, in each period", async () => {
  const schedule = [
    [1e-4, 0],
    [1.005e-4, 1],
    [1.01e-4, 0],
  ];
  const { series, frames } = await run({
    ...BOX,
    boundaries: { xmin: { ...FEED, schedule, period: 1e-3 }, xmax: WALL },
    solver: { particles: 40_000, timeStep: 1e-5 },
    time: { end: 2e-3, frames: 4 },
  });
  const masses = Array.from(series["massFlow.xmin"], (flow) => flow * 5e-4);
  expect([masses[1], masses[3]]).toEqual([0, 0]);
  for (const mass of [masses[0], masses[2]]) expectNear(mass, 5e-13, 0.02);
  expectNear(mean(frames[3].field.n) * 0.1 * A.mass, 1e-12, 0.02);
});

test("a valve holds the gas until it opens, and a wall follows its table", async () => {
  const { series, frames } = await run({
    ...BOX,
    initial: [GAS_A],
    boundaries: {
      xmin: {
        type: "wall",
        temperature: {
          time: [
            [2e-3, 300],
            [2e-3, 600],
          ],
        },
      },
      xmax: {
        type: "vacuum",
        open: [
          [4e-3, 0],
          [4e-3, 1],
        ],
      },
    },
    points: [{ name: "gauge", at: [0.05, 0] }],
    time: { end: 6e-3, frames: 3 },
  });
  expect(Array.from(series.time)).toEqual([2e-3, 4e-3, 6e-3]);
  expect(Array.from(series["massFlow.xmax"], Math.sign)).toEqual([0, 0, -1]);
  expectNear(mean(frames[0].field.T), 300, 0.05);
  expect(mean(frames[1].field.T)).toBeGreaterThan(380);
  expect(series["p.gauge"][2]).toBeLessThan(0.3 * A.pressure);
  expectNear(-series["massFlow.xmax"][2] * 2e-3, 0.1 * A.mass * (1e20 - mean(frames[2].field.n)), 0.03);
  expectNear(-series["forceX.xmin"][0], A.pressure, 0.05);
});

/** It has every kind of steering, a trace, local weights, a gate and frames. */
const BUSY = {
  domain: { x: [0, 0.1], y: [0, 0.04], cells: [16, 8] },
  boundaries: {
    xmin: {
      type: "pressure",
      gas: { pressure: 0.3, temperature: 300, fractions: { N2: 0.99999, He: 1e-5 } },
      schedule: [
        [0, 0.5],
        [1e-3, 1],
      ],
    },
    xmax: { type: "pump", speed: 2 },
    ymin: MIRROR,
    ymax: { type: "wall", temperature: "adiabatic" },
  },
  bodies: [
    {
      name: "baffle",
      outline: [
        [0.05, 0.005],
        [0.05, 0.04],
      ],
      wall: { emissivity: 0.01, model: "cll", normalAccommodation: 0.5 },
    },
  ],
  gates: [{ name: "=gap <1>", from: [0.05, 0], to: [0.05, 0.005] }],
  points: [{ name: "gauge", at: [0.08, 0.02] }],
  solver: { particles: 9000, weights: "local" },
  time: { end: 1.2e-3, frames: 3, exposure: 2e-4 },
};

test("such a run has the same bytes on two threads, and across a restart within an exposure", async () => {
  const whole = await run(BUSY);
  const parts = await using(
    BUSY,
    async (simulation) => {
      await simulation.step(Math.round((2 * whole.summary.steps) / 3) + 3);
      return (await simulation.checkpoint()).map((part) => part.slice());
    },
    { threads: 2 },
  );
  const resumed = await resumeSimulation(parts, { threads: 1 });
  expectSameTexts(await textsOf(await finish(resumed)), await textsOf(whole));
  await resumed.dispose();
});

test("frames are written as a series, pooled by merge, and cleared by --force", async () => {
  writeFileSync(path("busy.json"), JSON.stringify(BUSY));
  for (const seed of [1, 2])
    expect(
      (await knudsen("run", path("busy.json"), "--set", `solver.seed=${seed}`, "--out", path(`seed${seed}`))).status,
    ).toBe(0);
  expect((await knudsen("merge", path("seed1"), path("seed2"), "--out", path("both"))).status).toBe(0);
  const read = (folder, name) => readFileSync(path(folder, name), "utf8");
  expect(read("both", "field.pvd")).toContain('<DataSet timestep="0.0008" file="frames/field-0002.vtu"/>');
  for (const [file, column] of [
    ["frames/field-0002.csv", "n"],
    ["series.csv", "massFlow.=gap <1>"],
  ]) {
    const [first, second, both] = ["seed1", "seed2", "both"].map((folder) =>
      total(parseTable(read(folder, file))[column]),
    );
    expect(first).not.toBe(second);
    expectNear(both, (first + second) / 2, 1e-5);
  }
  const [first, second, both] = ["seed1", "seed2", "both"].map(
    (folder) => JSON.parse(read(folder, "summary.json")).massFlow.xmin.species.He,
  );
  expectNear(both.in, (first.in + second.in) / 2, 1e-6);
  expectNear(both.in_se, Math.hypot(first.in_se, second.in_se) / 2, 1e-3);
  expect(read("both", "report.html")).not.toContain("<1>");

  await knudsen("run", path("busy.json"), "--set", "time={ end: 1e-4, frames: 1 }", "--out", path("seed1"), "--force");
  expect(readdirSync(path("seed1", "frames"))).toEqual(["field-0001.csv", "field-0001.vtu"]);
  expect(existsSync(path("seed1", "field.pvd"))).toBe(true);
});

test("a run starts from another's field, on other cells, and keeps it once that is gone", async () => {
  const boundaries = { xmin: stream({ ...GAS_A, fractions: { Ar: 0.5, N2: 0.5 } }), xmax: VACUUM };
  const first = await run({ ...BOX, boundaries, time: { end: 6e-3 } });
  await writeOutputs(first, path("first"));
  writeFileSync(
    path("next.json"),
    JSON.stringify({
      domain: { x: [0, 0.1], cells: [50] },
      boundaries,
      startFrom: "first",
      solver: { particles: 50_000 },
      time: { end: 1e-3 },
    }),
  );
  const start = await using(defineCase(JSON.parse(JSON.stringify(loadCase(path("next.json"))))), (simulation) =>
    simulation.snapshot(),
  );
  for (const name of ["n_Ar", "n_N2", "ux", "T", "Trot"])
    expectNear(mean(start[name]), mean(first.field[name]), 0.02, name);
  expectNear(start.n[0] / start.n[49], first.field.n[0] / first.field.n[19], 0.02);
});
