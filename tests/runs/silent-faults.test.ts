// Cases whose results could mislead: each gets the right answer, or a warning that names the cause.
import { describe, expect, test } from "vitest";
import { defineCase, estimate } from "../../src/node.js";
import {
  A,
  BOX,
  CAN,
  expectNear,
  faces,
  fault,
  GAS_A,
  MIRROR,
  mean,
  run,
  stream,
  total,
  using,
  VACUUM,
  WALL,
  warningsOf,
} from "../helpers.js";

const THIN = { ...GAS_A, numberDensity: 1e18 };
const ONE_WAY_SPEED = A.flux / GAS_A.numberDensity;
const meanDensity = ({ field }, holds = () => true) =>
  total(field.n.map((n, cell) => (holds(field.x[cell]) ? n * field.volume[cell] : 0))) /
  total(field.volume.filter((_, cell) => holds(field.x[cell])));

describe("a vessel that fills through a small hole", () => {
  const wider = ["boundaries.xmin.patches.0.region={ r: [0, 3 mm] }", "solver.particles=1500"];

  test("has its filling time in the estimate", () => {
    const { settlingTime, slowness, steps, case: spec } = estimate(fault("false-steady-vessel"));
    expectNear(settlingTime, 1.25, 0.01);
    expect(slowness).toMatch(/1\.3 s to fill or empty/);
    expect(steps * spec.solver.timeStep).toBeGreaterThan(8 * 1.25);
  });

  test("ends at the density outside, with no net inflow", async () => {
    const results = await run(fault("false-steady-vessel", ...wider, "time.relativeError=0.03"));
    // 1500 particles, renewed three times, give 2.1 %.
    expectNear(meanDensity(results), 2e18, 0.08);
    const { net, in: entering } = results.summary.massFlow.xmin;
    expect(Math.abs(net / entering)).toBeLessThan(0.06);
    expect(warningsOf(results)).toBe("");
  });

  test("warns if it is averaged while it fills, before the run and from its balance", async () => {
    const spec = fault("false-steady-vessel", ...wider, "time={ end: 0.01, sampleFrom: 0.002 }");
    expect(estimate(spec).warnings.join()).toMatch(/needs about 0\.035 s to fill.*leave out time\.sampleFrom/);
    expect(warningsOf(await run(spec))).toMatch(/to fill[\s\S]*not steady/);
  });
});

describe("two chambers that a hole joins", () => {
  const plate = (name, from, to) => ({
    name,
    wall: { temperature: 300 },
    outline: [
      [0.05, from],
      [0.05, to],
    ],
  });
  const input = {
    domain: { x: [0, 0.1], y: [0, 0.05] },
    boundaries: faces(WALL, ...BOX),
    initial: [{ ...THIN, region: { x: [0, 0.05] } }],
    bodies: [plate("lower", 0, 0.0245), plate("upper", 0.0255, 0.05)],
    solver: { particles: 2000 },
    time: { relativeError: 0.05 },
  };

  test("are waited for, though the domain's totals never change", async () => {
    expectNear(estimate(defineCase(input)).settlingTime, 0.0025 / (0.001 * ONE_WAY_SPEED), 0.05);
    const results = await run(input);
    for (const holds of [(x) => x < 0.05, (x) => x > 0.05]) expectNear(meanDensity(results, holds), 5e17, 0.06);
    expect(warningsOf(results)).toBe("");
  });
});

test("gas between walls that hardly accommodate is waited for until it has their temperature", async () => {
  const wall = { ...WALL, temperature: 600, accommodation: 0.005 };
  const input = {
    domain: { x: [0, 0.05] },
    boundaries: faces(wall, "xmin", "xmax"),
    initial: [GAS_A],
    solver: { particles: 1500 },
    time: { relativeError: 0.05 },
  };
  expect(estimate(defineCase(input)).slowness).toMatch(/temperature of its walls/);
  expectNear(mean((await run(input)).field.T), 600, 0.06);
});

describe("an automatic run goes on by itself", () => {
  const between = (wall) => ({ domain: { x: [0, 0.01], cells: [20] }, boundaries: faces(wall, "xmin", "xmax") });

  test("if its flow is far slower than the estimate", async () => {
    // This gas conducts a thirtieth of what the estimate counts on.
    const transport = () => ({ viscosity: 7e-7, conductivity: 5.5e-4 });
    const input = {
      ...between({ ...WALL, temperature: 900 }),
      initial: [{ ...GAS_A, numberDensity: 3e20 }],
      solver: { method: "esbgk", order: 2, particles: 12_000, timeStep: 2.5e-7 },
      time: { relativeError: 0.15 },
    };
    const results = await run(input, { transport });
    // The noise is 0.6 %. After the estimate's five settling times the gas has 750 K.
    expectNear(mean(results.field.T), 900, 0.03);
    expect(warningsOf(results)).not.toMatch(/time\./);
  });

  test("if it finds a drift while it averages", async () => {
    const input = {
      ...between({ ...WALL, accommodation: 0.1 }),
      initial: [GAS_A],
      solver: { particles: 4000 },
      time: { relativeError: 0.3 },
    };
    await using(input, async (simulation) => {
      const phases = [];
      while (phases.at(-1) !== "finished") {
        await simulation.step(5);
        if (simulation.progress.phase === phases.at(-1)) continue;
        phases.push(simulation.progress.phase);
        if (phases.length !== 2) continue;
        const { data } = await simulation.particles();
        await simulation.setParticles(data.map((value, at) => (at % 8 >= 4 && at % 8 < 7 ? 2 * value : value)));
      }
      const results = await simulation.results();
      expect(phases.slice(0, 4)).toEqual(["transient", "averaging", "transient", "averaging"]);
      // The noise is 0.8 %. With the heated gas in them, the averages would have 500 K.
      expectNear(mean(results.field.T), 300, 0.035);
      expect(warningsOf(results)).toBe("");
    });
  });
});

describe("a small opening", () => {
  test("gets a grid that resolves it, with no body and no setting", async () => {
    const results = await run(fault("orifice-unresolved"));
    const { xmin, xmax, rmax } = results.summary.massFlow;
    expectNear(xmin.out / xmin.in, 0.027, 0.2);
    expectNear(xmax.out / (xmax.out + rmax.out), 0.542, 0.02);
    expect(warningsOf(results)).not.toMatch(/opening/);
  });

  test("is warned of on a grid that must stay as it is", async () => {
    const brief = ["solver.particles=3000", "time={ end: 0.1 ms }"];
    const pattern = /does not resolve the opening of 0\.0005 m at \(0, 0\.00025\).*solver\.refine/;
    expect(warningsOf(await run(fault("orifice-unresolved", ...brief, "solver.refine=false")))).toMatch(pattern);
    expect(
      warningsOf(await run(fault("orifice-unresolved", ...brief, "solver.method=dsmc"), { kernel: "ts" })),
    ).toMatch(pattern);
  });

  test("in a thin plate is resolved too", async () => {
    const dense = { ...GAS_A, numberDensity: 3e21 };
    const { field } = await run({
      domain: { x: [-0.003, 0.03], r: [0, 0.01], cells: [16, 5] },
      boundaries: { xmin: stream(dense), xmax: VACUUM, rmax: WALL },
      initial: [{ ...dense, region: { x: [-0.003, 0] } }],
      bodies: [
        {
          name: "plate",
          wall: { temperature: 300 },
          outline: [
            [0, 0.001],
            [0, 0.01],
          ],
        },
      ],
      solver: { particles: 30_000 },
      time: { end: 1e-4 },
    });
    const near = [...field.x.keys()].filter(
      (cell) => field.x[cell] < 0 && field.x[cell] > -0.0005 && field.y[cell] < 0.001,
    );
    expect(Math.max(...near.map((cell) => field.width[cell]))).toBeLessThan(0.0006);
    expect(near.length).toBeGreaterThan(1);
  });
});

describe("a scarce gas gets weights of its own", () => {
  test("a trace", async () => {
    const spec = fault("trace-species-lost", "time={ end: 1 ms }");
    expect(estimate(spec).warnings).toEqual([]);
    const { field, summary } = await run(spec);
    expect(summary.warnings).toEqual([]);
    expectNear(mean(field.n_He), 1e15, 2e-3);
    expectNear(mean(field.T_He), mean(field.T_Ar), 0.02);
  });

  test("a nearly empty chamber", async () => {
    const { summary } = await run(fault("thin-side-lost"));
    expect(summary.warnings).toEqual([]);
    expectNear(summary.surfaces.xmax.force[0], 2.07e-7, 0.04);
    expectNear(-summary.surfaces.xmin.force[0], 2.07e-2, 0.04);
  });
});

describe("with even weights, gas that the particles cannot represent is warned of, and its error covers it", () => {
  test("a trace", async () => {
    const spec = fault("trace-species-lost", "time={ end: 1 ms }", "solver.weights=even");
    expect(estimate(spec).warnings.join()).toMatch(
      /cannot represent the He of initial\.0: it comes to 0\.4 of them.*solver\.particles of about 3e6/,
    );
    const results = await run(spec);
    expect(warningsOf(results)).toMatch(/cannot represent He/);
    for (const [cell, error] of results.field.n_He_se.entries())
      expect(Math.abs(results.field.n_He[cell] - 1e15)).toBeLessThan(error);
    expect(Math.min(...results.field.T_He_se)).toBeGreaterThan(300);
  });

  test("a trace that is rounded to a few particles", () => {
    const spec = fault(
      "trace-species-lost",
      "initial.0.fractions={ Ar: 0.9999, He: 0.0001 }",
      "solver.particles=15000",
      "solver.weights=even",
    );
    expect(estimate(spec).warnings.join()).toMatch(/He of initial\.0: it comes to 1\.5 of them/);
  });

  test("a trace that a stream brings", async () => {
    const gas = { ...THIN, fractions: { Ar: 0.999999, He: 1e-6 } };
    const results = await run({
      domain: { x: [0, 0.1] },
      boundaries: { xmin: stream(gas), xmax: VACUUM },
      solver: { particles: 3000, weights: "even" },
      time: { end: 0.004 },
    });
    expect(warningsOf(results)).toMatch(/cannot represent He/);
  });

  test("a nearly empty chamber", async () => {
    const results = await run(fault("thin-side-lost", "solver.weights=even"));
    expect(warningsOf(results)).toMatch(/Ar of initial\.1[\s\S]*chamber around \(0\.0775, 0\.025\) holds 0 particles/);
    const { force, force_se } = results.summary.surfaces.xmax;
    expect(Math.abs(force[0] - 2.07e-7)).toBeLessThan(force_se[0]);
    expect(force_se[0]).toBeLessThan(1e-4 * -results.summary.surfaces.xmin.force[0]);
    for (const table of [results.field, results.surface])
      for (const name of ["n_se", "T_se", "p_se", "pressure_se", "incidentFlux_se"])
        expect(table[name] ?? []).not.toContain(0);
  });
});

describe("check", () => {
  const couette = (gas, speed = 300) => ({
    domain: { y: [0, 0.01] },
    boundaries: { ymin: WALL, ymax: { ...WALL, velocity: [speed, 0, 0] } },
    initial: [{ temperature: 300, fractions: { Ar: 1 }, ...gas }],
  });

  test("blames the Knudsen number for a long run at one atmosphere, and the speed only in a slow flow", () => {
    const warnings = (...given) => estimate(defineCase(couette(...given))).warnings.join();
    expect(warnings({ pressure: "1 atm" })).toMatch(/too dense.*Knudsen number is 0\.000005/);
    expect(warnings({ pressure: "1 atm" }, 1)).not.toMatch(/slow/);
    expect(warnings({ pressure: "1 Pa" }, 0.3)).toMatch(/flow is slow/);
  });

  test("warns of a step that is lost in the rounding of positions", () => {
    const input = { ...couette({ pressure: "1 Pa" }), solver: { timeStep: 1e-12 }, time: { end: 1e-8 } };
    expect(estimate(defineCase(input)).warnings.join()).toMatch(/moves wrongly or not at all.*solver\.timeStep/);
  });

  describe("accepts only what the kernel's memory holds", () => {
    const large = (solver, face = stream(THIN)) =>
      defineCase({
        domain: { x: [0, 1], r: [0, 1], cells: [1600, 1600] },
        boundaries: faces(face, ...CAN),
        initial: [{ ...THIN, fractions: { Ar: 0.5, He: 0.5 } }],
        solver,
      });
    test("by reserving less room for particles", () =>
      expect(estimate(large({ particles: 13e6 })).case.solver.particles).toBe(13e6));
    test("or refusing, with the most that fits", () => {
      expect(() => estimate(large({ particles: 13e6, maxParticles: 50e6 }))).toThrow(
        /solver\.maxParticles = 50000000.*4\.\d+ GiB.*at most 4\d{7}/,
      );
      expect(() => estimate(large({ particles: 44e6 }, MIRROR))).toThrow(
        /solver\.particles = 44000000.*at most 3\d{7}/,
      );
    });
  });
});
