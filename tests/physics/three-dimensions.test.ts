import { describe, expect, test } from "vitest";
import { bundledCase, defineCase, estimate } from "../../src/node.js";
import { plateDrag, sphereDrag } from "../../validation/closed-forms.js";
import {
  A,
  AR_HE,
  BOLTZMANN,
  BOX,
  CUBE,
  expectNear,
  faces,
  GAS_A,
  MIRROR,
  mean,
  onSurface,
  PERIODIC,
  run,
  schemes,
  stream,
  total,
  VACUUM,
  WALL,
} from "../helpers.js";
import { quad, textStl, UNIT_CUBE, withMeshes } from "../meshes.js";

const RATIO = 3;
const SPEED = RATIO * Math.sqrt((2 * BOLTZMANN * 300) / A.mass);
const wall = { temperature: 300 };

/** Within four standard errors, which are small enough to mean something. */
function expectWithin(value, error, expected, precision = 0.01) {
  expect(error).toBeLessThan(precision * Math.abs(expected));
  expect(Math.abs(value - expected), `${value} ± ${error} against ${expected}`).toBeLessThan(4.5 * error);
}

describe("without collisions", () => {
  const flying = (body, more = {}) =>
    run({
      freeStream: { ...GAS_A, speed: SPEED },
      domain: "3d",
      bodies: [{ name: "body", wall, ...body }],
      solver: { method: "free", particles: 5000 },
      time: { end: 0.3, sampleFrom: 0.03 },
      ...more,
    });

  test("a sphere has its drag and frontal area, and its elements each their pressure", async () => {
    const { summary, surface } = await flying({ sphere: { radius: 0.5 } });
    const { coefficients, coefficients_se } = summary.surfaces.body;
    expectNear(summary.reference.area, Math.PI / 4, 1e-3);
    expectWithin(coefficients.drag, coefficients_se.drag, sphereDrag(RATIO, 1));
    const nose = [...surface.x.keys()].filter((row) => surface.normalX[row] < -0.97);
    expectNear(
      mean(nose.map((row) => surface.pressure[row])),
      A.pressure * (2 * RATIO ** 2 * 0.97 + 1 + Math.sqrt(Math.PI) * RATIO),
      0.04,
    );
  });

  test("a turned plate has its drag, and no moment about its middle", async () => {
    const body = {
      outline: [
        [-0.5, 0],
        [0.5, 0],
      ],
      extrude: [-0.5, 0.5],
      rotate: ["90 deg", "30 deg", 0],
    };
    const { summary } = await flying(body, { reference: { area: 1 } });
    const { coefficients, coefficients_se } = summary.surfaces.body;
    expectWithin(coefficients.drag, coefficients_se.drag, plateDrag(RATIO, 1, Math.PI / 6));
    for (const name of ["lift", "roll", "pitch", "yaw"])
      expect(Math.abs(coefficients[name])).toBeLessThan(4.5 * coefficients_se[name]);
    expect(coefficients.side).toBeGreaterThan(0.1);
  });

  test("a quarter of a sphere between two mirrors has a quarter of the force, and the coefficients of the whole", async () => {
    const domain = { x: [-0.6, 0.6], y: [0, 0.6], z: [-0.6, 0] };
    const { summary } = await flying(
      { sphere: { radius: 0.5 } },
      { domain, boundaries: faces(MIRROR, "ymin", "zmax"), time: { end: 0.15, sampleFrom: 0.03 } },
    );
    const { force, coefficients, coefficients_se } = summary.surfaces.body;
    expectWithin(coefficients.drag, coefficients_se.drag, sphereDrag(RATIO, 1));
    expectNear(4 * force[0], coefficients.drag * summary.freeStream.dynamicPressure * (Math.PI / 4), 1e-3);
    expect([coefficients.lift, coefficients.side]).toEqual([0, 0]);
  });

  test("a tube along z passes Clausing's share", async () => {
    const { summary } = await run({
      initial: [{ ...GAS_A, numberDensity: 5e19 }],
      domain: { x: [-0.6, 0.6], y: [-0.6, 0.6], z: [-1, 0] },
      boundaries: { ...faces(VACUUM, ...CUBE), zmax: stream(GAS_A) },
      bodies: [
        {
          outline: [
            [0, 0.5],
            [1, 0.5],
          ],
          revolve: true,
          rotate: [0, "90 deg", 0],
          gas: "inside",
          wall,
        },
      ],
      solver: { method: "free", particles: 10000 },
      time: { end: 0.25, sampleFrom: 0.05 },
    });
    expectWithin(summary.massFlow.zmin.out, summary.massFlow.zmin.out_se, 0.5142 * A.flux * A.mass * (Math.PI / 4));
  });

  test("is chosen for a satellite, and not for a capsule", () => {
    expect(["satellite", "capsule"].map((name) => estimate(bundledCase(name)).case.solver.method)).toEqual([
      "free",
      "hybrid",
    ]);
  });
});

test("the named parts of a chamber have their own walls and loads", async () => {
  const files = {
    "a.stl": textStl({ heater: UNIT_CUBE.slice(0, 2), sink: UNIT_CUBE.slice(2, 4), sides: UNIT_CUBE.slice(4) }),
  };
  const parts = { heater: { wall: { temperature: 1200 } }, sides: { wall: { temperature: 300, accommodation: 0 } } };
  const input = {
    initial: [GAS_A],
    domain: { x: [-0.1, 1.1], y: [-0.1, 1.1], z: [-0.1, 1.1] },
    boundaries: faces(VACUUM, ...CUBE),
    bodies: [{ name: "chamber", mesh: "a.stl", gas: "inside", wall, parts }],
    solver: { method: "free", particles: 5000 },
    time: { end: 0.4, sampleFrom: 0.1 },
  };
  const { summary, surface } = await run(withMeshes(input, files));
  const { heater, sink, sides } = summary.surfaces.chamber.parts;
  // Between plates at 300 K and 1200 K, a third of the gas is from the hot one.
  const heat = 2 * BOLTZMANN * 900 * ((4 / 3) * A.flux);
  expectWithin(sink.heat, sink.heat_se, heat, 0.02);
  expectWithin(heater.heat, heater.heat_se, -heat, 0.02);
  expect([sides.heat, sides.area]).toEqual([0, expect.closeTo(4, 9)]);
  expect(summary.surfaces.chamber.heat).toBeCloseTo(sink.heat + heater.heat, 5);
  // Twelve triangles are divided into many elements.
  expect(surface.part.filter((name) => name === "sink").length).toBeGreaterThan(30);
});

test.each(schemes)(
  "a sheet across the cells keeps two gases apart, each at its own pressure, by %s",
  async (_, solver) => {
    const sheet = quad([0.41, -1, -1], [0.47, 2, -1], [0.53, 2, 2], [0.47, -1, 2]);
    const input = {
      initial: [
        { ...GAS_A, numberDensity: 1e19, region: { x: [0, 0.4] } },
        { numberDensity: 3e19, temperature: 600, fractions: { He: 1 }, region: { x: [0.6, 1] } },
      ],
      domain: { x: [0, 1], y: [0, 1], z: [0, 1], cells: [3, 3, 3] },
      boundaries: faces(MIRROR, ...CUBE),
      bodies: [{ name: "sheet", mesh: "a.stl", wall: { temperature: 300, accommodation: 0 } }],
      solver: { ...solver, particles: 12000, timeStep: 2e-5, refine: false },
      time: { end: 0.016, sampleFrom: 0.008 },
    };
    const { field } = await run(withMeshes(input, { "a.stl": textStl(sheet) }));
    expect(field.n).toHaveLength(36);
    expect(field.n_Ar.filter((n, cell) => n > 0 && field.n_He[cell] > 0)).toHaveLength(0);
    for (const [id, temperature, volume] of [
      ["Ar", 300, 0.47],
      ["He", 600, 0.53],
    ]) {
      const cells = [...field.n.keys()].filter((cell) => field[`n_${id}`][cell] > 0);
      expectNear(total(cells.map((cell) => field.volume[cell])), volume, 1e-6);
      expectNear(total(cells.map((cell) => field.T[cell] * field.volume[cell])) / volume, temperature, 0.02);
    }
  },
);

// Cells of two free paths, where the slopes of order 2 count.
test.each(schemes)("Couette flow across z is that across y, by %s", async (_, solver) => {
  const common = {
    initial: [{ ...AR_HE, numberDensity: 4e19 }],
    solver: { ...solver, particles: 8000, timeStep: 2e-5 },
    time: { end: 0.08, sampleFrom: 0.02 },
  };
  const moving = (speed) => ({ ...WALL, velocity: [speed, 0, 0] });
  const flat = await run({
    ...common,
    domain: { y: [0, 1], cells: [10] },
    boundaries: { ymin: moving(-400), ymax: moving(400) },
  });
  const deep = await run({
    ...common,
    domain: { x: [0, 1], y: [0, 1], z: [0, 1], cells: [1, 1, 10] },
    boundaries: { ...faces(PERIODIC, ...BOX), zmin: moving(-400), zmax: moving(400) },
  });
  const [one, other] = [flat.summary.surfaces.ymin, deep.summary.surfaces.zmin];
  expectWithin(other.force[0], Math.hypot(one.force_se[0], other.force_se[0]), one.force[0], 0.03);
  expectNear(mean(deep.field.T), mean(flat.field.T), 0.015);
});

test("a patch lets gas in through its rectangle, and a probe crosses the box", async () => {
  const results = await run({
    initial: [{ ...GAS_A, numberDensity: 1e18 }],
    domain: { x: [0, 1], y: [0, 1], z: [0, 1], cells: [5, 5, 5] },
    boundaries: {
      ...faces(VACUUM, ...CUBE),
      ymin: { ...WALL, patches: [{ ...stream(GAS_A), region: { x: [0.1, 0.3], z: [0.55, 0.85] } }] },
    },
    probes: [{ name: "across", from: [0.2, 0.1, 0], to: [0.2, 0.1, 1], points: 11 }],
    solver: { method: "free", particles: 5000 },
    time: { end: 0.1, sampleFrom: 0.03 },
  });
  const { massFlow, surfaces } = results.summary;
  expectWithin(massFlow.ymin.in, massFlow.ymin.in_se, 0.06 * A.flux * A.mass);
  expect(surfaces.ymin.area).toBeCloseTo(0.94, 12);
  expect(onSurface(results, "ymin", "pressure")).toBe(0);
  const { z, n } = results.probes.across;
  expect(z[n.indexOf(Math.max(...n))]).toBeCloseTo(0.65, 0.6);
});

test("a circle is an outline in the plane", async () => {
  const input = {
    freeStream: { ...GAS_A, speed: SPEED },
    domain: "planar",
    bodies: [{ name: "rod", circle: { radius: 0.01 }, wall }],
  };
  const { summary } = await run(defineCase({ ...input, solver: { particles: 500 }, time: { end: 1e-6 } }));
  expectNear(summary.surfaces.rod.area, 0.02 * Math.PI, 1e-4);
});
