import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ringOf } from "../../src/geometry/outline.js";
import { Solids } from "../../src/geometry/solids.js";
import { bundledCase } from "../../src/node.js";
import { binsOf, reference, surfaceIn } from "../../validation/bins.js";
import {
  A,
  BOLTZMANN,
  BOX,
  CAN,
  expectNear,
  faces,
  finish,
  GAS_A,
  MIRROR,
  mean,
  onSurface,
  particlesOf,
  run,
  stream,
  total,
  using,
  WALL,
} from "../helpers.js";

const wall = { temperature: 300 };
const circle = (radius, clockwise = true) => [[-radius, 0], { to: [-radius, 0], center: [0, 0], clockwise }];

/** By winding, independently of the solver's own test. */
function isInside(points, { x, y }) {
  const angles = points.map(([px, py]) => Math.atan2(py - y, px - x));
  const turn = (a, b) => ((b - a + 3 * Math.PI) % (2 * Math.PI)) - Math.PI;
  return Math.abs(total(angles.map((angle, index) => turn(angle, angles[(index + 1) % angles.length])))) > Math.PI;
}

test.each([
  [0, 1],
  [1e-12, 1],
  [-1e-12, 1],
  [0, 1e-6],
  [1e-12, 1e-6],
])(
  "a rectangle on grid lines, shifted by %f and scaled by %f, leaves the right gas and holds none",
  async (shift, scale) => {
    const outline = [
      [0.2, 0.3],
      [0.7, 0.3],
      [0.7, 0.6],
      [0.2, 0.6],
    ].map((point) => point.map((value) => (value + shift) * scale));
    const box = {
      domain: { x: [0, scale], y: [0, scale], cells: [10, 10] },
      boundaries: faces(WALL, ...BOX),
      initial: [{ ...GAS_A, numberDensity: 1e19 / scale }],
      bodies: [{ name: "block", wall, outline }],
    };
    await using(
      {
        ...box,
        solver: { method: "dsmc", particles: 5000, timeStep: 1e-4 * scale },
        time: { end: 0.1 * scale, sampleFrom: 0.02 * scale },
      },
      async (simulation) => {
        const results = await finish(simulation);
        expectNear(total(results.field.volume), 0.85 * scale * scale, 1e-9);
        expectNear(onSurface(results, "block", "pressure") * scale, A.pressure / 10, 0.02);
        const particles = await particlesOf(simulation);
        expect(particles).toHaveLength(5000);
        expect(particles.filter((particle) => isInside(outline, particle))).toEqual([]);
      },
    );
  },
);

test("random outlines on random grids have the exact gas volume, and no particle is lost or enters them", async () => {
  const number = (min, max) => fc.integer({ min: 1000 * min, max: 1000 * max }).map((value) => value / 1000);
  const shape = fc.record({
    radii: fc.array(number(0.02, 0.45), { minLength: 3, maxLength: 14 }),
    twist: number(0, 6),
    columns: fc.integer({ min: 1, max: 24 }),
    rows: fc.integer({ min: 1, max: 24 }),
    axisymmetric: fc.boolean(),
    accommodation: fc.constantFrom(0, 1),
    refine: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(shape, async ({ radii, twist, columns, rows, axisymmetric, accommodation, refine }) => {
      const outline = radii.map((radius, index) =>
        [Math.cos, Math.sin].map((part) => 0.5 + radius * part(twist + (2 * Math.PI * index) / radii.length)),
      );
      const slices = outline.map(([x0, y0], index) => {
        const [x1, y1] = outline[(index + 1) % outline.length];
        return ((x0 * y1 - x1 * y0) / 2) * (axisymmetric ? (2 * Math.PI * (y0 + y1)) / 3 : 1);
      });
      const domain = { x: [0, 1], [axisymmetric ? "r" : "y"]: [0, 1], cells: [columns, rows] };
      const input = {
        domain,
        boundaries: faces(MIRROR, ...(axisymmetric ? CAN : BOX)),
        initial: [{ ...GAS_A, numberDensity: 1e19 }],
        bodies: [{ name: "star", wall: { ...wall, accommodation }, outline }],
      };
      await using(
        {
          ...input,
          solver: { method: "dsmc", particles: 1500, timeStep: 2e-4, refine },
          time: { end: 0.01, sampleFrom: 0.008 },
        },
        async (simulation) => {
          const before = await particlesOf(simulation);
          const { field, history } = await finish(simulation);
          const after = await particlesOf(simulation);
          expectNear(total(field.volume), (axisymmetric ? Math.PI : 1) - total(slices), 1e-9);
          expect(after.filter((particle) => isInside(outline, particle))).toEqual([]);
          // Radial weights split and thin particles, which keeps their mass to a fraction of one in each cell.
          if (axisymmetric && rows > 1) expectNear(history.n_Ar.at(-1), history.n_Ar[0], 0.03);
          else expect(after).toHaveLength(before.length);
        },
      );
    }),
    { seed: 1, numRuns: 80 },
  );
});

test("no particle leaks into a specular cone in 1e9 moves, starting from its vertices, its faces and the axis", async () => {
  const { domain, bodies } = bundledCase("cone-1");
  const ring = ringOf(bodies[0].outline);
  const solids = new Solids([{ kind: "solid", points: ring }]);
  const input = {
    domain: { ...domain, cells: [45, 25] },
    boundaries: faces(MIRROR, ...CAN),
    initial: [GAS_A],
    bodies: [{ ...bodies[0], wall: { ...wall, accommodation: 0 } }],
  };
  await using(
    {
      ...input,
      solver: { method: "free", particles: 20_000, timeStep: 4e-7, refine: false },
      time: { end: 1, sampleFrom: 1 },
    },
    async (simulation) => {
      const data = (await simulation.particles()).data.slice();
      const vertices = Array.from({ length: ring.length / 2 - 2 }, (_, index) => [
        ring[2 * index],
        ring[2 * index + 1],
      ]);
      const faces = vertices
        .slice(1)
        .map(([x, y], index) => [(x + vertices[index][0]) / 2, (y + vertices[index][1]) / 2]);
      const starts = [...vertices, ...faces, [-0.01, 0], [-0.03, 0], [-0.03, 0.05], [0.06, 0.00625]];
      for (let index = 0; index < 8 * starts.length; index++)
        data.set([starts[index >> 3][0] + 0.03, starts[index >> 3][1]], 8 * index);
      await simulation.setParticles(data);
      const mass = async () => total((await particlesOf(simulation)).map(({ weight }) => weight));
      const before = await mass();
      // A particle that got in would take over 200 steps to cross the cone.
      for (let moves = 0; moves < 1e9; moves += 200 * simulation.progress.particles) {
        await simulation.step(200);
        const { data: now } = await simulation.particles();
        for (let p = 0; p < now.length; p += 8) {
          if (now[p + 1] < 0.026 && solids.isSolid(now[p] - 0.03, now[p + 1]))
            throw new Error(`Inside at ${now.subarray(p, p + 8)}`);
        }
      }
      expectNear(await mass(), before, 1e-3);
    },
    { history: false },
  );
});

test.each([true, false])(
  "a free-molecular sphere at speed ratio 2 has drag coefficient 3.060 (clockwise: %s)",
  async (clockwise) => {
    const speed = 2 * Math.sqrt((2 * BOLTZMANN * 300) / A.mass);
    const gas = { ...GAS_A, velocity: [speed, 0, 0] };
    const outline = [[clockwise ? -1 : 1, 0], { to: [clockwise ? 1 : -1, 0], center: [0, 0], clockwise }];
    const input = {
      domain: { x: [-1.3, 1.3], r: [0, 1.3], cells: [13, 7] },
      boundaries: faces(stream(gas), ...CAN),
      initial: [gas],
      bodies: [{ name: "sphere", wall, outline }],
    };
    const { summary } = await run({
      ...input,
      solver: { method: "free", particles: 20_000, timeStep: 4e-4 },
      time: { end: 0.2, sampleFrom: 0.02 },
    });
    expectNear(summary.surfaces.sphere.force[0] / (0.5 * 1e20 * A.mass * speed * speed * Math.PI), 3.06, 0.008);
  },
);

describe("in free-molecular gas at rest", () => {
  const around = (body, axis = "y") => ({
    domain: { x: [-1.5, 1.5], [axis]: [axis === "y" ? -1.5 : 0, 1.5], cells: [10, 10] },
    boundaries: faces(stream(GAS_A), ...(axis === "y" ? BOX : CAN)),
    initial: [GAS_A],
    bodies: [{ name: "rotor", ...body }],
    solver: { method: "free", particles: 10_000, timeStep: 1e-3, refine: false },
    time: { end: 0.6, sampleFrom: 0.02 },
  });
  test("a spinning cylinder feels the shear mΓ·ΩR", async () => {
    expectNear(
      onSurface(await run(around({ wall: { ...wall, spin: 400 }, outline: circle(1) })), "rotor", "shear"),
      A.mass * A.flux * 400,
      0.015,
    );
  });
  test("a spinning sphere feels mΓ·Ωr against its swirl", async () => {
    const results = await run(around({ wall: { ...wall, spin: 400 }, outline: circle(1) }, "r"));
    expectNear(onSurface(results, "rotor", "forceZ"), (-A.mass * A.flux * 400 * Math.PI) / 4, 0.015);
    expectNear(results.summary.surfaces.rotor.area, 4 * Math.PI, 1e-4);
  });
  test("a belt that slides along x is dragged back on its top and bottom only", async () => {
    const results = await run(
      around({
        wall: { ...wall, velocity: [400, 0, 0] },
        outline: [
          [-1, -0.5],
          [1, -0.5],
          [1, 0.5],
          [-1, 0.5],
        ],
      }),
    );
    expectNear(results.summary.surfaces.rotor.force[0], -4 * A.mass * A.flux * 400, 0.02);
  });
});

test.each(["esbgk", "dsmc"])("with %s, a plate much thinner than a cell keeps hot gas from cold", async (method) => {
  const plate = {
    name: "plate",
    wall: { ...wall, accommodation: 0 },
    outline: [
      [0.05, -1],
      [0.053, -1],
      [0.053, 1],
      [0.05, 1],
    ],
  };
  const initial = [
    { ...GAS_A, temperature: 900, region: { x: [0, 0.051] } },
    { ...GAS_A, region: { x: [0.052, 0.1] } },
  ];
  const input = {
    domain: { x: [0, 0.1], y: [0, 0.02], cells: [5, 1] },
    boundaries: faces(MIRROR, ...BOX),
    initial,
    bodies: [plate],
  };
  const { field } = await run({
    ...input,
    solver: { method, particles: 2000, timeStep: 1e-5, refine: false },
    time: { end: 0.01 },
  });
  expectNear(field.T[0], 900, 0.03);
  expectNear(field.T.at(-1), 300, 0.03);
});

describe("the nose of cone case 1", () => {
  const forebody = [
    "domain={ x: [-0.024, 0.012], r: [0, 0.036], cells: [24, 24] }",
    "solver.particles=30000",
    "solver.timeStep=2.5e-7",
    "time={ sampleFrom: 1.5e-4 }",
  ];
  const sparta = reference("cone-1-shield");
  // By 0.9 ms the heat at the nose has a noise of 1.6 %. The hybrid method is 3 % high on this grid, and so runs longer.
  test.each([
    ["dsmc", 0.06, 9e-4],
    ["esbgk", 0.1, 9e-4],
    ["hybrid", 0.06, 2.4e-3],
  ])("has SPARTA's loads with %s, and no dip or spike at the axis", async (method, tolerance, end) => {
    const set = [...forebody, `solver.method=${method}`, `time.end=${end}`];
    const results = await run(bundledCase("cone-1", { set }));
    for (const [column, limit] of [
      ["pressure", 0.03],
      ["heatFlux", tolerance],
    ]) {
      for (const [band, value] of surfaceIn(results, column, binsOf(sparta, "s")).entries())
        expectNear(value, sparta[column][band], limit, `${column} ${band}`);
    }
    const [axis, beside] = surfaceIn(results, "heatFlux", [
      [0, 0.001],
      [0.001, 0.003],
    ]);
    expectNear(axis, 1.03 * beside, 0.09);
    expect(results.summary.cells).toBeGreaterThan(1.3 * 24 * 24);
    expectNear(results.summary.particles, 30_000, 0.15);
    if (method !== "hybrid")
      expect(mean(results.field.dsmcFraction.filter((_, cell) => results.field.n[cell] > 0))).toBe(
        Number(method === "dsmc"),
      );
  });
});
