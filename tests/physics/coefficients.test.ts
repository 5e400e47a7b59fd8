// Bodies in a free stream. The closed forms are those of free-molecular flow over diffuse walls.

import { beforeAll, describe, expect, test } from "vitest";
import { erfc } from "../../src/math/portable.js";
import { outputFiles } from "../../src/node.js";
import { withError } from "../../src/report/quantities.js";
import { mergeRuns } from "../../src/study/merge.js";
import { sphereDrag } from "../../validation/closed-forms.js";
import { A, BOLTZMANN, expectNear, GAS_A, MIRROR, mean, run, warningsOf } from "../helpers.js";

const RATIO = 2;
const SPEED = RATIO * Math.sqrt((2 * BOLTZMANN * 300) / A.mass);
const DYNAMIC = 0.5 * 1e20 * A.mass * SPEED ** 2;
const ROOT_PI = Math.sqrt(Math.PI);
const HALF = [[-0.5, 0], { to: [0.5, 0], center: [0, 0], clockwise: true }];

/** Pressure, shear and heat flux on a wall as warm as the stream, which comes at it with this share of its speed. */
function onWall(inward) {
  const s = RATIO * inward;
  const [bell, tail] = [Math.exp(-s * s), erfc(-s)];
  const flux = bell + ROOT_PI * s * tail;
  return {
    pressure: ((s / ROOT_PI) * bell + (0.5 + s * s) * tail + flux / 2) / RATIO ** 2,
    shear: (Math.sqrt(1 - inward * inward) * flux) / (ROOT_PI * RATIO),
    heat: ((RATIO ** 2 + 0.5) * flux - bell / 2) / (2 * ROOT_PI * RATIO ** 3),
  };
}

const free = (domain, outline, { stream = {}, wall = {}, ...rest } = {}) => ({
  freeStream: { ...GAS_A, speed: SPEED, ...stream },
  domain,
  bodies: [{ name: "body", wall: { temperature: 300, ...wall }, outline }],
  solver: { method: "free", particles: 6000, timeStep: 1e-4, refine: false },
  time: { sampleFrom: 0.01, end: 0.07 },
  ...rest,
});

/** Within 4.5 standard errors, which must themselves be small enough for that to mean something. */
function expectWithin(value, error, expected, scale = Math.abs(expected)) {
  expect(Math.abs(value - expected), `${value} ± ${error} against ${expected}`).toBeLessThanOrEqual(4.5 * error);
  expect(error).toBeLessThan(0.015 * scale);
}

describe("a plate at incidence", () => {
  const angle = Math.PI / 6;
  const [sine, cosine] = [Math.sin(angle), Math.cos(angle)];
  const [front, back] = [onWall(sine), onWall(-sine)];
  const [normal, along] = [front.pressure - back.pressure, front.shear + back.shear];
  const plate = (rest) =>
    free(
      "planar",
      [
        [0, 0],
        [2, 0],
      ],
      { stream: { angleOfAttack: "30 deg" }, ...rest },
    );

  test.each([[[0, 0]], [[3, -0.5, 0.7]]])("has its drag, lift and moments about %j", async (center) => {
    const { summary } = await run(plate({ reference: { center } }));
    const { coefficients: mean, coefficients_se: error, moment, moment_se } = summary.surfaces.body;
    const [x, y, z = 0] = center;
    expect(summary.reference).toEqual({ area: 2, length: 2, center: [x, y, z] });
    expectWithin(mean.drag, error.drag, along * cosine + normal * sine);
    expectWithin(mean.lift, error.lift, normal * cosine - along * sine, 1);
    expectWithin(mean.side, error.side, 0, 1);
    // The load is even, so it acts at the middle. Lift behind the centre pushes the nose down.
    const [aboutX, aboutY, aboutZ] = [z * normal, -z * along, (1 - x) * normal + y * along];
    expectWithin(mean.pitch, error.pitch, -aboutZ / 2, 1);
    expectWithin(mean.roll, error.roll, aboutX / 2, 1);
    expectWithin(mean.yaw, error.yaw, aboutY / 2, 1);
    expectWithin(moment[2], moment_se[2], 2 * DYNAMIC * aboutZ, 4 * DYNAMIC);
  });

  test("in sideslip has its friction along the stream, and none of it is side force", async () => {
    const { coefficients: mean, coefficients_se: error } = (await run(plate({ stream: { sideslip: "40 deg" } })))
      .summary.surfaces.body;
    expectWithin(mean.drag, error.drag, 2 * onWall(0).shear);
    expectWithin(mean.side, error.side, 0, 1);
  });
});

describe("a sphere", () => {
  const input = free("axisymmetric", HALF, {
    probes: [{ name: "line", from: [-0.55, 0.55], to: [0.55, 0.55] }],
    reference: { center: [0, 2], length: 1 },
  });
  let results;
  beforeAll(async () => {
    results = await run(input);
  });

  test("has its drag", () => {
    const { coefficients, coefficients_se } = results.summary.surfaces.body;
    expectWithin(coefficients.drag, coefficients_se.drag, sphereDrag(RATIO, 1));
    expect([coefficients.lift, coefficients.roll]).toEqual([0, 0]);
    expectNear(coefficients.pitch, -2 * coefficients.drag, 1e-8);
    expect(results.summary.warnings).toEqual([]);
  });

  test("has its coefficients from the stagnation point to the shoulder, in the last columns", () => {
    const { surface } = results;
    const rows = [...surface.x.keys()].filter((row) => surface.normalX[row] < 0);
    for (const [column, expected] of [
      ["pressureCoefficient", (inward) => onWall(inward).pressure - 1 / RATIO ** 2],
      ["frictionCoefficient", (inward) => onWall(inward).shear],
      ["heatCoefficient", (inward) => onWall(inward).heat],
    ]) {
      // The size of a shear that is nearly zero is biased by its noise.
      const judged = column === "frictionCoefficient" ? rows.slice(4) : rows;
      const deviates = judged.map(
        (row) => (surface[column][row] - expected(-surface.normalX[row])) / surface[`${column}_se`][row],
      );
      expect(Math.abs(mean(deviates)), column).toBeLessThan(4.5 / Math.sqrt(judged.length));
      expect(Math.abs(Math.log(mean(deviates.map((deviate) => deviate * deviate)))), column).toBeLessThan(1.7);
    }
    expect(Object.keys(surface).indexOf("pressureCoefficient")).toBe(Object.keys(surface).indexOf("normalY") + 1);
  });

  test("is pooled with another seed, and reported", async () => {
    const other = await run({ ...input, solver: { ...input.solver, seed: 2 } });
    const merged = mergeRuns([results, other].map((one, index) => ({ name: `run${index}`, results: one })));
    const [a, b, pooled] = [results, other, merged].map(({ summary }) => summary.surfaces.body);
    expectNear(pooled.coefficients.drag, (a.coefficients.drag + b.coefficients.drag) / 2, 1e-9);
    expectNear(pooled.coefficients_se.drag, Math.hypot(a.coefficients_se.drag, b.coefficients_se.drag) / 2, 1e-3);
    expectNear(pooled.moment_se[2], Math.hypot(a.moment_se[2], b.moment_se[2]) / 2, 1e-3);
    for (const { mach, ux, uy, uz, T } of [merged.field, merged.probes.line])
      expectNear(mach[5], Math.hypot(ux[5], uy[5], uz[5]) / Math.sqrt((5 * BOLTZMANN * T[5]) / (3 * A.mass)), 5e-4);
    expect(Object.keys(merged.field).at(-1)).toBe("mach");
    const report = (await outputFiles(merged)).find(({ name }) => name === "report.html");
    expect([...report.chunks()].join("")).toContain(
      `<td>${withError(pooled.coefficients.drag, pooled.coefficients_se.drag)}`,
    );
  });
});

test("a disc that spins is braked by the molecules that it sends off", async () => {
  const { summary } = await run(
    free(
      "axisymmetric",
      [
        [0, 0],
        [0, 0.5],
      ],
      { stream: { speed: 0 }, wall: { spin: 2000 } },
    ),
  );
  const { moment, moment_se, coefficients } = summary.surfaces.body;
  expectWithin(moment[0], moment_se[0], -Math.PI * 0.5 ** 4 * 2000 * A.flux * A.mass);
  expect(coefficients).toBeUndefined();
});

test("a half model has the forces of the half, and the coefficients of the whole", async () => {
  const wedge = [
    [0, 0],
    [1, 0.5],
    [1, 0],
  ];
  const { summary } = await run(free("planar", wedge, { boundaries: { ymin: MIRROR } }));
  const { force, coefficients, coefficients_se } = summary.surfaces.body;
  const flank = onWall(1 / Math.sqrt(5));
  expectWithin(coefficients.drag, coefficients_se.drag, flank.pressure + 2 * flank.shear - onWall(-1).pressure);
  expectNear(2 * force[0], coefficients.drag * DYNAMIC, 1e-3);
  expect([summary.reference.area, coefficients.lift, coefficients.pitch, force[1] < 0]).toEqual([1, 0, 0, true]);
});

test("a domain that cuts the bow shock draws a warning, and one that is chosen or has no collisions does not", async () => {
  const dense = (domain, method = "dsmc", numberDensity = 1e19) =>
    run(
      free(domain, HALF, {
        stream: { numberDensity },
        boundaries: { ymin: MIRROR },
        solver: { method, particles: 5000, timeStep: 1.5e-4, refine: false },
        time: { sampleFrom: 0.02, end: 0.05 },
      }),
    ).then(warningsOf);
  const tight = { x: [-1, 3], y: [0, 3] };
  expect(await dense(tight)).toMatch(/domain is too small.* as far as xmin, .*write domain: planar/);
  expect(await dense("planar")).not.toMatch(/too small/);
  expect(await dense(tight, "free")).not.toMatch(/too small/);
  expect(await dense(tight, "dsmc", 1e15)).not.toMatch(/too small/);
});
