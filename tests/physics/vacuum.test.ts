import { describe, expect, test } from "vitest";
import { forcedChannel, reducedRate, tabulatedRate } from "../../validation/poiseuille.js";
import {
  atOnePressure,
  decayErrors,
  drum,
  FEED,
  meanOver,
  PUMP_SPEED,
  pumpDown,
  unrestOf,
} from "../../validation/vessels.js";
import {
  A,
  BOLTZMANN,
  BOX,
  expectNear,
  faces,
  GAS_A,
  MIRROR,
  run,
  stream,
  total,
  VACUUM,
  WALL,
  warningsOf,
} from "../helpers.js";

const argonAt = (pressure) => ({ pressure, temperature: 300, fractions: "argon" });

describe("a pressure opening", () => {
  test.each([
    [2, false, 1.5],
    [20, true, 0.2],
  ])(
    "at both ends leaves the gas at rest, with %i particles a cell (from empty: %s)",
    async (perCell, isEmpty, end) => {
      const { pressure, temperature, speed } = unrestOf(await run(atOnePressure(perCell, isEmpty, end)));
      expect(Math.max(Math.abs(pressure), Math.abs(temperature))).toBeLessThan(0.02);
      expect(Math.abs(speed)).toBeLessThan(0.12);
    },
  );

  test("holds the whole drop along a channel, where streams lose part of it", async () => {
    const channel = (type) => ({
      domain: { x: [0, 0.06], y: [0, 0.005], cells: [30, 2] },
      initial: [argonAt(1.5)],
      boundaries: { xmin: { type, gas: argonAt(2) }, xmax: { type, gas: argonAt(1) }, ymin: MIRROR, ymax: WALL },
      gates: [{ name: "middle", from: [0.031, 0], to: [0.031, 0.005] }],
      solver: { particles: 4000 },
      time: { end: 0.03, sampleFrom: 0.005 },
    });
    const dropOf = ({ field }) =>
      total(Array.from(field.p, (p, cell) => (field.x[cell] < 0.002 ? p : field.x[cell] > 0.058 ? -p : 0))) / 2;
    const [held, streams] = [await run(channel("pressure")), await run(channel("stream"))];
    expectNear(dropOf(held), 29 / 30, 0.04);
    expect(dropOf(streams)).toBeLessThan(0.88);
    const { massFlow, conductance } = held.summary;
    expectNear(massFlow.middle.net, massFlow.xmin.net, 0.01);
    expect(conductance).toMatchObject({ from: "xmin", to: "xmax", pressures: [2, 1] });
    expectNear(conductance.value, (massFlow.xmin.net / A.mass) * BOLTZMANN * 300, 1e-6);
  });

  test("that a supersonic stream leaves through says that it cannot hold", async () => {
    const gas = { ...GAS_A, velocity: [2000, 0, 0] };
    const results = await run({
      domain: { x: [0, 0.01] },
      boundaries: { xmin: stream(gas), xmax: { type: "pressure", gas: argonAt(0.01) } },
      solver: { particles: 2000 },
      time: { end: 3e-4 },
    });
    expect(warningsOf(results)).toMatch(/pressure at xmax is not held: it is .* too high/);
  });
});

describe("a feed fills a closed box at its rate and composition", () => {
  const wall = { temperature: 300 };
  const feed = { ...FEED, region: { x: [0.03, 0.04] } };
  const time = { end: 2e-3 };
  const solver = { particles: 4000 };
  const fedBy = (shape) => [{ name: "nozzle", ...shape, wall, parts: { feed } }];
  test.each([
    ["a face", { domain: { x: [0, 0.1] }, boundaries: { xmin: FEED, xmax: WALL } }],
    [
      "a patch around an axis",
      {
        domain: { x: [0, 0.1], r: [0, 0.05] },
        boundaries: { ...faces(WALL, "xmin", "xmax"), rmax: { ...WALL, patches: [feed] } },
      },
    ],
    [
      "part of an outline",
      {
        domain: { x: [0, 0.1], y: [0, 0.1] },
        boundaries: faces(WALL, ...BOX),
        bodies: fedBy({ circle: { radius: 0.02, center: [0.05, 0.05] } }),
      },
    ],
    ["part of a chamber in space", { bodies: fedBy({ sphere: { radius: 0.05 }, gas: "inside" }) }],
  ])("through %s", async (_, spec) => {
    const { field, summary } = await run({ ...spec, solver, time: { ...time, sampleFrom: 1.96e-3, sampleEvery: 1 } });
    const [helium, argon] = ["He", "Ar"].map((id) => meanOver(field, field[`n_${id}`]) * total(field.volume));
    expectNear(helium * 6.65e-27 + argon * A.mass, (FEED.massFlow * (summary.time + summary.averaging.from)) / 2, 0.03);
    expectNear(helium, argon, 0.04);
  });
});

describe("a pump", () => {
  test.each([1e-3, 0.3])("empties a vessel from %f Pa as exp(−St/V)", async (pressure) => {
    const results = await run({ ...pumpDown(pressure, 12_000), solver: { particles: 12_000, timeStep: 1e-4 } });
    expect(results.frames).toHaveLength(12);
    for (const error of decayErrors(results, pressure)) expect(Math.abs(error)).toBeLessThan(0.07);
    expect(results.summary.particles).toBeGreaterThan(3000);
  });

  test("holds what the walls give off at Q/S", async () => {
    const spec = drum({
      initial: [argonAt(1e-3)],
      solver: { particles: 3000, timeStep: 2e-4 },
      time: { end: 1.2, sampleFrom: 0.4 },
    });
    spec.bodies[0].wall.outgassing = { rate: 3e-4, fractions: { Ar: 1 } };
    const { field, summary } = await run(spec);
    const throughput = 3e-4 * (summary.surfaces.drum.area - summary.surfaces.drum.parts.pump.area);
    expectNear(meanOver(field, field.p), throughput / PUMP_SPEED, 0.04);
    expectNear(-summary.massFlow.drum.parts.pump.throughput, throughput, 0.04);
  });
});

test("a wall keeps its share of each species, and a gate counts each way", async () => {
  const gas = { numberDensity: 1e18, temperature: 300, fractions: { Ar: 0.5, He: 0.5 } };
  const { summary } = await run({
    domain: { x: [0, 0.01] },
    boundaries: { xmin: stream(gas), xmax: { ...WALL, sticking: { Ar: 0.6 } } },
    gates: [{ name: "half", from: [0.00503, 0], to: [0.00503, 0] }],
    solver: { method: "free", particles: 5000 },
    time: { end: 3e-3 },
  });
  const { Ar, He } = summary.massFlow.half.species;
  expectNear(Ar.in, (A.mass * A.flux) / 200, 0.02);
  expectNear(Ar.net / Ar.in, 0.6, 0.02);
  expectNear(summary.massFlow.xmax.species.Ar.out, Ar.net, 0.01);
  expect(summary.massFlow.xmax.species.He.out).toBe(0);
  expectNear(He.out, He.in, 0.01);
});

test.each([
  ["around an axis", { r: [0, 0.02] }, ["rmax"], [0.005, 0], [0.015, 0.02]],
  ["in space", { y: [0, 0.02], z: [0, 0.02] }, ["ymin", "ymax", "zmin", "zmax"], [0.011, 0, 0], [0.011, 0.02, 0.02]],
])("all that enters a duct passes a gate across it, %s", async (_, across, sides, from, to) => {
  const { summary } = await run({
    domain: { x: [0, 0.02], ...across },
    boundaries: { xmin: stream(GAS_A), xmax: VACUUM, ...faces(WALL, ...sides) },
    gates: [{ name: "across", from, to }],
    solver: { particles: 4000, weights: "even" },
    time: { end: 4e-3, sampleFrom: 1e-3 },
  });
  expectNear(summary.massFlow.across.net, summary.massFlow.xmin.net, 0.02);
});

test("a body force drives Poiseuille's flow", async () => {
  const results = await run(forcedChannel(2, "solver.particles=4000", "time={ end: 1.5e-3, sampleFrom: 1e-4 }"));
  expectNear(reducedRate(results), tabulatedRate(2), 0.06);
});
