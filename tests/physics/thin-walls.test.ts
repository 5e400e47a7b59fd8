import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { defineCase, estimate } from "../../src/node.js";
import {
  A,
  BOLTZMANN,
  BOX,
  CAN,
  expectNear,
  faces,
  fault,
  finish,
  GAS_A,
  MIRROR,
  onSurface,
  particlesOf,
  run,
  schemes,
  stream,
  total,
  using,
  WALL,
  warningsOf,
} from "../helpers.js";

const wall = { temperature: 300 };
const specular = { temperature: 300, accommodation: 0 };
const box = (x0, y0, x1, y1) => [
  [x0, y0],
  [x1, y0],
  [x1, y1],
  [x0, y1],
];
const energyOf = (particles) =>
  total(particles.map(({ weight, velocity }) => weight * total(velocity.map((v) => v * v))));

test("a specular foil of 10 μm keeps 900 K from 300 K, in every cell", async () => {
  const results = await run(fault("thin-foil-leaks-heat", "time={ end: 0.02, sampleFrom: 0.005 }"));
  const { x, T } = results.field;
  // The noise of a cut cell is about 1 %. The leak brought both sides to 602 K.
  for (const [cell, place] of x.entries()) expectNear(T[cell], place < 0.0503 ? 900 : 300, 0.05, `at ${place}`);
  expect(warningsOf(results)).toBe("");
});

describe.each(schemes)("with %s, no particle and no energy passes", (_, scheme) => {
  const slanted = ({ x, y }) => x < 0.031 + 0.7 * y;
  test.each([
    [
      "a plate on a grid line",
      "y",
      [
        {
          outline: [
            [0.05, 0],
            [0.05, 0.05],
          ],
        },
      ],
      ({ x }) => x < 0.05,
    ],
    [
      "a slanted plate",
      "y",
      [
        {
          outline: [
            [0.031, 0],
            [0.066, 0.05],
          ],
        },
      ],
      slanted,
    ],
    [
      "a wall a picometre thick",
      "y",
      [
        {
          outline: [
            [0.024, -0.01],
            [0.024 + 1e-12, -0.01],
            [0.073 + 1e-12, 0.06],
            [0.073, 0.06],
          ],
        },
      ],
      slanted,
    ],
    [
      "a bent sheet",
      "y",
      [
        {
          closed: false,
          outline: [
            [0.023, 0],
            [0.023, 0.027],
            [0, 0.027],
          ],
        },
      ],
      ({ x, y }) => x < 0.023 && y < 0.027,
    ],
    [
      "two plates that cross",
      "y",
      [
        {
          outline: [
            [0.023, -1],
            [0.023, 0.04],
          ],
        },
        {
          outline: [
            [-1, 0.027],
            [0.07, 0.027],
          ],
        },
      ],
      ({ x, y }) => x < 0.023 && y < 0.027,
    ],
    [
      "a plate that ends on a block",
      "y",
      [
        { outline: box(0.01, -1, 0.04, 0.013) },
        {
          outline: [
            [0.023, 0.013],
            [0.023, 0.05],
          ],
        },
      ],
      ({ x }) => x < 0.023,
    ],
    [
      "a thin cone",
      "r",
      [
        {
          outline: [
            [0.031, 0],
            [0.066, 0.05],
          ],
        },
      ],
      slanted,
    ],
    [
      "a thin tube",
      "r",
      [
        {
          outline: [
            [0, 0.0213],
            [0.1, 0.0213],
          ],
        },
      ],
      ({ y }) => y < 0.0213,
    ],
  ])("%s", async (_, axis, bodies, isHot) => {
    const input = {
      domain: { x: [0, 0.1], [axis]: [0, 0.05], cells: [6, axis === "r" ? 1 : 3] },
      boundaries: faces(MIRROR, ...(axis === "y" ? BOX : CAN)),
      initial: [GAS_A],
      bodies: bodies.map((body, index) => ({ name: `wall-${index}`, wall: specular, ...body })),
      solver: { ...scheme, particles: 1500, timeStep: 2e-5, refine: false },
      time: { end: 0.02, sampleFrom: 0.01 },
    };
    await using(input, async (simulation) => {
      const seeded = await particlesOf(simulation);
      const heated = (await simulation.particles()).data.map((value, at) =>
        at % 8 >= 4 && at % 8 < 7 && isHot(seeded[at >> 3]) ? 2 * value : value,
      );
      await simulation.setParticles(heated);
      const before = (await particlesOf(simulation)).filter(isHot);
      const { field } = await finish(simulation);
      const after = (await particlesOf(simulation)).filter(isHot);
      expect(after.length).toBe(before.length);
      expectNear(energyOf(after), energyOf(before), 1e-4);
      const hot = (A.mass * energyOf(before)) / (3 * BOLTZMANN * before.length);
      // Each cell is one side's: the hot one is four times as hot, and the noise of the smallest cell is 3 %.
      for (const T of field.T) expect(Math.min(Math.abs(T / hot - 1), Math.abs(T / 300 - 1))).toBeLessThan(0.2);
    });
  });
});

test("an outline of two points is a plate with gas on both sides", async () => {
  const { summary, surface, field } = await run(
    fault("zero-thickness-plate", "solver={ particles: 20000, method: free }", "time={ end: 0.15, sampleFrom: 0.01 }"),
  );
  const flux = A.flux / 1000;
  expectNear(summary.surfaces.foil.area, 2, 1e-12);
  expectNear(total(field.volume), 2, 1e-12);
  // Each molecule that strikes gives up the stream's momentum. The noise is 0.25 %.
  expectNear(summary.surfaces.foil.force[0], 2 * flux * A.mass * 700, 0.012);
  expect(Array.from(surface.normalY)).toEqual(Array.from(surface.s, (s) => (s < 1 ? 1 : -1)));
});

test("a plate across a free-molecular stream has each side's own pressure", async () => {
  const ratio = 1;
  const gas = { ...GAS_A, velocity: [ratio * Math.sqrt((2 * BOLTZMANN * 300) / A.mass), 0, 0] };
  const { surface } = await run({
    domain: { x: [-1, 1], y: [-1, 1], cells: [7, 7] },
    boundaries: faces(stream(gas), ...BOX),
    initial: [gas],
    bodies: [
      {
        name: "plate",
        wall,
        outline: [
          [0, -0.5],
          [0, 0.5],
        ],
      },
    ],
    solver: { method: "free", particles: 20_000, timeStep: 4e-4, refine: false },
    time: { end: 0.4, sampleFrom: 0.04 },
  });
  const fluxOn = (way) =>
    total(surface.incidentFlux.map((flux, row) => (surface.normalX[row] === way ? flux * surface.area[row] : 0)));
  // The noises are 0.09 % and 0.6 %.
  expectNear(fluxOn(-1), 3.634 * A.flux, 0.005);
  expectNear(fluxOn(1), 0.0891 * A.flux, 0.025);
});

describe("bodies that touch or overlap act as one solid", () => {
  const chamber = { outline: box(1, 1, 9, 9), gas: "inside" };
  test.each([
    ["overlapping", [{ outline: box(1, 1, 4, 4) }, { outline: box(3, 3, 6, 6) }], 100 - 17, [10, 10]],
    ["side by side", [{ outline: box(1, 1, 4, 4) }, { outline: box(4, 2, 6, 3) }], 100 - 11, [11, 5]],
    [
      "side by side but for rounding",
      [{ outline: box(1, 1, 4.3, 4) }, { outline: box(4.3 + 1e-13, 1, 6, 4) }],
      100 - 15,
      [9.6, 6.4],
    ],
    ["corner to corner", [{ outline: box(1, 1, 4, 4) }, { outline: box(4, 4, 6, 6) }], 100 - 13, [12, 8]],
    ["one over another's edge", [{ outline: box(1, 1, 4, 4) }, { outline: box(2, 1, 6, 2) }], 100 - 11, [9, 7]],
    [
      "a sheet on a solid",
      [
        { outline: box(1, 1, 4, 4) },
        {
          outline: [
            [2, 4],
            [6, 4],
          ],
        },
      ],
      100 - 9,
      [10, 6],
    ],
    ["a solid in a chamber", [chamber, { outline: box(0, 4, 3, 5) }], 64 - 2, [31, 5]],
    [
      "two chambers that overlap",
      [
        { ...chamber, outline: box(1, 1, 4, 4) },
        { ...chamber, outline: box(3, 3, 6, 6) },
      ],
      17,
      [10, 10],
    ],
    [
      "a cavity in a solid",
      [{ outline: box(1, 1, 9, 9) }, { ...chamber, outline: box(2, 2, 8, 8) }],
      100 - 64 + 36,
      [32, 24],
    ],
  ])("%s", async (_, bodies, volume, areas) => {
    const results = await run({
      domain: { x: [0, 10], y: [0, 10], cells: [7, 9] },
      boundaries: faces(WALL, ...BOX),
      initial: [GAS_A],
      bodies: bodies.map((body, index) => ({ name: `b${index}`, wall, ...body })),
      solver: { method: "free", particles: 6000, timeStep: 2e-3 },
      time: { end: 1.5, sampleFrom: 0.1 },
    });
    expectNear(total(results.field.volume), volume, 1e-9);
    expect(results.summary.particles).toBe(6000);
    for (const [index, area] of areas.entries()) {
      expectNear(results.summary.surfaces[`b${index}`].area, area, 1e-9);
      // The smallest surface takes 40,000 hits.
      expectNear(onSurface(results, `b${index}`, "pressure"), A.pressure, 0.025);
    }
  });

  test("and one that no gas reaches, or that lies along a face, is warned of", () => {
    const warnings = (...outlines) =>
      estimate(
        defineCase({
          domain: { x: [0, 10], y: [0, 10] },
          boundaries: faces(MIRROR, ...BOX),
          initial: [{ ...GAS_A, numberDensity: 1e18 }],
          bodies: outlines.map((outline, index) => ({
            name: `b${index}`,
            wall,
            outline,
            closed: outline.length === 4,
          })),
        }),
      ).warnings.join();
    expect(warnings(box(1, 1, 5, 5), box(2, 2, 3, 3))).toMatch(/No gas reaches "b1"/);
    expect(
      warnings([
        [2, 0],
        [4, 0],
        [5, 3],
      ]),
    ).toMatch(/"b0" lies along the face ymin, whose type, symmetry/);
  });
});

test("random sheets and solids, on and off the grid's lines, leave the right gas and let no particle through", async () => {
  const place = fc.oneof(
    fc.integer({ min: 0, max: 8 }).map((eighths) => eighths / 8),
    fc.integer({ min: 1, max: 999 }).map((value) => value / 1000),
  );
  const rectangle = fc
    .tuple(place, place, place, place)
    .filter(([x0, y0, x1, y1]) => x0 < x1 && y0 < y1 && (x1 - x0) * (y1 - y0) < 0.3);
  const scene = fc.record({
    blocks: fc.array(rectangle, { maxLength: 3 }),
    // Each sheet runs right across the domain, so the side of it that a particle is on can never change.
    sheets: fc.array(
      fc
        .record({ from: place, to: place, upright: fc.boolean() })
        .filter(({ from, to }) => from !== to || (from > 0 && from < 1)),
      { minLength: 1, maxLength: 4 },
    ),
    cells: fc.constantFrom([1, 1], [4, 8], [8, 8], [5, 7]),
    refine: fc.boolean(),
    accommodation: fc.constantFrom(0, 1),
  });
  await fc.assert(
    fc.asyncProperty(scene, async ({ blocks, sheets, cells, refine, accommodation }) => {
      const inBlock = (x, y) => blocks.some(([x0, y0, x1, y1]) => x > x0 && x < x1 && y > y0 && y < y1);
      const [xs, ys] = [0, 1].map((axis) =>
        [0, 1, ...blocks.flatMap((block) => [block[axis], block[axis + 2]])].sort((a, b) => a - b),
      );
      const gas = total(
        xs
          .slice(1)
          .flatMap((x, i) =>
            ys.slice(1).map((y, j) => (inBlock((x + xs[i]) / 2, (y + ys[j]) / 2) ? 0 : (x - xs[i]) * (y - ys[j]))),
          ),
      );
      const outlines = [
        ...blocks.map((block) => box(...block)),
        ...sheets.map(({ from, to, upright }) =>
          upright
            ? [
                [from, 0],
                [to, 1],
              ]
            : [
                [0, from],
                [1, to],
              ],
        ),
      ];
      const sidesOf = ({ x, y }) =>
        inBlock(x, y)
          ? "solid"
          : sheets
              .map(({ from, to, upright }) => (upright ? x < from + (to - from) * y : y < from + (to - from) * x))
              .join();
      const input = {
        domain: { x: [0, 1], y: [0, 1], cells },
        boundaries: faces(MIRROR, ...BOX),
        initial: [{ ...GAS_A, numberDensity: 1e19 }],
        bodies: outlines.map((outline, index) => ({ name: `b${index}`, wall: { ...wall, accommodation }, outline })),
        solver: { method: "dsmc", particles: 1000, timeStep: 2e-4, refine },
        time: { end: 0.03, sampleFrom: 0.025 },
      };
      await using(input, async (simulation) => {
        const before = (await particlesOf(simulation)).map(sidesOf).sort();
        const { field } = await finish(simulation);
        expectNear(total(field.volume), gas, 1e-8);
        expect(before).toHaveLength(1000);
        expect(before).not.toContain("solid");
        expect((await particlesOf(simulation)).map(sidesOf).sort()).toEqual(before);
      });
    }),
    { seed: 1, numRuns: 50 },
  );
});

test.each(["wasm", "ts"])(
  "an annulus a micrometre wide and a metre across keeps its gas even, on the %s kernel",
  async (kernel) => {
    const results = await run(fault("thin-annulus"), { kernel });
    // The noise is 0.8 % in a cell, and 0.3 % on a wall.
    for (const n of results.field.n) expectNear(n, 1e25, 0.04);
    for (const name of ["rmin", "rmax"]) expectNear(onSurface(results, name, "pressure"), 41_420, 0.015);
  },
);
