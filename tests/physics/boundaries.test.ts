import { describe, expect, test } from "vitest";
import {
  A,
  BOLTZMANN,
  BOX,
  CAN,
  expectNear,
  faces,
  GAS_A,
  mean,
  onSurface,
  PERIODIC,
  run,
  schemesAndFree,
  stream,
  total,
  VACUUM,
  WALL,
} from "../helpers.js";

const THERMAL_SPEED = Math.sqrt((2 * BOLTZMANN * 300) / A.mass);

function expectEquilibriumWall(results, name, tolerance) {
  expectNear(onSurface(results, name, "pressure"), A.pressure, tolerance, `${name} pressure`);
  expectNear(onSurface(results, name, "incidentFlux"), A.flux, tolerance, `${name} flux`);
  expect(Math.abs(onSurface(results, name, "heatFlux"))).toBeLessThan(tolerance * A.flux * 2 * BOLTZMANN * 300);
}

const ringMeans = ({ field }, rings) =>
  Array.from({ length: rings }, (_, ring) =>
    mean(field.n.subarray((ring * field.n.length) / rings, ((ring + 1) * field.n.length) / rings)),
  );

describe.each(schemesAndFree)("%s", (_, scheme) => {
  test.each([
    [4000, 1e-5, 0.02],
    [1000, 3e-5, 0.09],
  ])(
    "a wall reads p, Γ and no heat with %i particles, steps of %f s and %f s of averaging",
    async (particles, timeStep, window) => {
      const box = {
        domain: { x: [0, 0.06], y: [0, 0.04], cells: [3, 2] },
        boundaries: faces(WALL, ...BOX),
        initial: [GAS_A],
      };
      const results = await run({
        ...box,
        solver: { ...scheme, particles, timeStep },
        time: { end: window + 0.001, sampleFrom: 0.001 },
      });
      for (const name of BOX) expectEquilibriumWall(results, name, 0.012);
      expectNear(results.summary.surfaces.xmax.force[0], A.pressure * 0.04, 0.012);
    },
  );

  test("the side and ends of a closed cylinder all read p and Γ, and it keeps its gas", async () => {
    const can = {
      domain: { x: [0, 0.06], r: [0, 0.04], cells: [3, 6] },
      boundaries: faces(WALL, ...CAN),
      initial: [GAS_A],
    };
    const results = await run({
      ...can,
      solver: { ...scheme, particles: 5000, timeStep: 1e-5 },
      time: { end: 0.03, sampleFrom: 0.001 },
    });
    for (const name of CAN) expectEquilibriumWall(results, name, 0.012);
    expect(Math.max(...results.history.n_Ar.map((n) => Math.abs(n / 1e20 - 1)))).toBeLessThan(0.003);
  });

  test("a cylinder open to the gas on all sides has its density in every ring, the axis included", async () => {
    const can = { domain: { x: [0, 0.04], r: [0, 0.04], cells: [2, 4] }, boundaries: faces(stream(GAS_A), ...CAN) };
    const results = await run({
      ...can,
      solver: { ...scheme, particles: 3000, timeStep: 1e-5 },
      time: { end: 0.025, sampleFrom: 0.003 },
    });
    for (const density of ringMeans(results, 4)) expectNear(density, 1e20, 0.015);
  });
});

test.each([1, 0.6, 0.25])(
  "plates with diffuse fraction %f pass a/(2 − a) of the free-molecular heat flux",
  async (accommodation) => {
    const [cold, hot] = [200, 800];
    const boundaries = {
      ymin: { ...WALL, temperature: cold, accommodation },
      ymax: { ...WALL, temperature: hot, accommodation },
    };
    const results = await run({
      domain: { y: [0, 0.01], cells: [2] },
      boundaries,
      initial: [GAS_A],
      solver: { method: "free", particles: 4000, timeStep: 2e-5 },
      time: { end: 0.03, sampleFrom: 0.005 },
    });
    // Per molecule that strikes, a diffuse wall takes 2kΔT.
    const perMolecule = onSurface(results, "ymin", "heatFlux") / onSurface(results, "ymin", "incidentFlux");
    expectNear(perMolecule, (2 * BOLTZMANN * (hot - cold) * accommodation) / (2 - accommodation), 0.012);
    expectNear(-onSurface(results, "ymax", "heatFlux"), onSurface(results, "ymin", "heatFlux"), 0.005);
  },
);

test("inflow at a hundredth of a particle an element and step is the flux of a drifting Maxwellian on every face", async () => {
  const gas = { ...GAS_A, velocity: [THERMAL_SPEED, 0, 0] };
  const box = {
    domain: { x: [0, 1], y: [0, 1], cells: [100, 100] },
    boundaries: faces(stream(gas), ...BOX),
    initial: [gas],
  };
  const { summary } = await run({
    ...box,
    solver: { method: "free", particles: 200, timeStep: 5e-5 },
    time: { end: 3, sampleFrom: 0, sampleEvery: 1000 },
  });
  const expected = { xmin: [3.634, 0.01], xmax: [0.0891, 0.05], ymin: [1, 0.018], ymax: [1, 0.018] };
  for (const [name, [ratio, tolerance]] of Object.entries(expected))
    expectNear(summary.massFlow[name].in, ratio * A.flux * A.mass, tolerance, name);
});

describe("a free-molecular tube as long as it is wide takes in ΓA and passes 0.514 of it", () => {
  const settings = {
    solver: { method: "free", particles: 20_000, timeStep: 4e-6, refine: false },
    time: { end: 0.006, sampleFrom: 0.002 },
  };
  const tube = {
    name: "tube",
    wall: { temperature: 300 },
    outline: [
      [0, 0.01],
      [0.02, 0.01],
      [0.02, 0.03],
      [0, 0.03],
    ],
  };
  const inlet = { ...WALL, patches: [{ ...stream(GAS_A), region: { r: [0, 0.01] } }] };
  test.each([
    [
      "made of a face",
      {
        domain: { x: [0, 0.02], r: [0, 0.01], cells: [8, 4] },
        boundaries: { xmin: stream(GAS_A), xmax: VACUUM, rmax: WALL },
      },
    ],
    [
      "made of a body on grid lines",
      {
        domain: { x: [0, 0.02], r: [0, 0.02], cells: [8, 8] },
        boundaries: { xmin: stream(GAS_A), xmax: VACUUM, rmax: VACUUM },
        bodies: [tube],
      },
    ],
    [
      "fed through a patch",
      {
        domain: { x: [0, 0.02], r: [0, 0.023], cells: [8, 8] },
        boundaries: { xmin: inlet, xmax: VACUUM, rmax: VACUUM },
        bodies: [tube],
      },
    ],
  ])("%s", async (_, geometry) => {
    const { massFlow } = (await run({ ...geometry, ...settings })).summary;
    expectNear(massFlow.xmin.in, A.flux * A.mass * Math.PI * 1e-4, 0.005);
    expectNear(massFlow.xmax.out / massFlow.xmin.in, 0.514, 0.008);
  });
});

test("an annulus whose walls spin together turns the gas as a solid", async () => {
  const spinning = { ...WALL, spin: 2000 };
  const ring = {
    domain: { x: [0, 0.01], r: [0.02, 0.05], cells: [1, 6] },
    boundaries: { ...faces(PERIODIC, "xmin", "xmax"), rmin: spinning, rmax: spinning },
    initial: [GAS_A],
  };
  const { field } = await run({
    ...ring,
    solver: { method: "dsmc", particles: 6000, timeStep: 1e-5 },
    time: { end: 0.03, sampleFrom: 0.004 },
  });
  for (const [cell, radius] of field.y.entries()) expect(Math.abs(field.uz[cell] - 2000 * radius)).toBeLessThan(2.5);
  expectNear(total(field.volume), Math.PI * (0.05 ** 2 - 0.02 ** 2) * 0.01, 1e-12);
});

test("running out of particle memory is an error that says what to change", async () => {
  const filling = {
    domain: { x: [0, 0.1], cells: [5] },
    boundaries: { xmin: stream(GAS_A), xmax: WALL },
    solver: { method: "free", particles: 1000, maxParticles: 1200, timeStep: 1e-5 },
  };
  await expect(run({ ...filling, time: { end: 0.02, sampleFrom: 0 } })).rejects.toThrow(
    /Out of particle memory.*solver\.maxParticles/,
  );
  expectNear(
    (
      await run({
        ...filling,
        solver: { ...filling.solver, maxParticles: 9000 },
        time: { end: 0.02, sampleFrom: 0.01 },
      })
    ).summary.particles,
    1000,
    0.3,
  );
});
