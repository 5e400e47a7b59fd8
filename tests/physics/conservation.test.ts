import { describe, expect, test } from "vitest";
import { builtInSpecies } from "../../src/node.js";
import { closedBox, excessOnAxis, restingPipe, splitOf } from "../../validation/closed-box.js";
import {
  A,
  AR_HE,
  BOLTZMANN,
  CAN,
  expectNear,
  faces,
  finish,
  GAS_A,
  MIRROR,
  mean,
  PERIODIC,
  particlesOf,
  run,
  schemes,
  total,
  using,
} from "../helpers.js";

const MASSES = [builtInSpecies.Ar.mass, builtInSpecies.He.mass];
const square = ({ velocity }) => total(velocity.map((v) => v * v));
const energyOf = (particles) => total(particles.map((p) => p.weight * MASSES[p.species] * square(p)));
const momentumOf = (particles, axis) => total(particles.map((p) => p.weight * MASSES[p.species] * p.velocity[axis]));

describe.each(schemes)("%s", (_, scheme) => {
  test.each([
    [12, false],
    [12, true],
    [50_000, false],
    [50_000, true],
  ])("a step keeps the momentum and energy of %i particles (unequal weights: %s)", async (particles, unequal) => {
    const initial = [
      { ...GAS_A, temperature: 900, velocity: [700, 0, 0] },
      { ...GAS_A, fractions: { He: 1 }, velocity: [500, 300, 0] },
    ];
    await using({ initial, solver: { ...scheme, particles, timeStep: 2e-5 }, time: { end: 1 } }, async (simulation) => {
      if (unequal)
        await simulation.setParticles(
          (await simulation.particles()).data.map((value, at) => (at % 8 === 3 ? 0.3 + ((at * 7) % 11) / 8 : value)),
        );
      const before = await particlesOf(simulation);
      await simulation.step();
      const after = await particlesOf(simulation);
      expect(after.filter((p, index) => square(p) !== square(before[index])).length).toBeGreaterThan(particles / 5);
      // Summing the changes of 50,000 particles in f32 leaves 1.7e-7, in root mean square.
      expectNear(energyOf(after), energyOf(before), particles > 12 ? 8e-7 : 3e-7);
      for (const axis of [0, 1, 2])
        expect(Math.abs(momentumOf(after, axis) - momentumOf(before, axis))).toBeLessThan(3e-7 * momentumOf(before, 0));
    });
  });

  test("five particles a cell, drifting at 1000 m/s, read 300 K throughout", async () => {
    const line = {
      domain: { x: [0, 4], cells: [400] },
      boundaries: faces(PERIODIC, "xmin", "xmax"),
      initial: [{ ...GAS_A, velocity: [1000, 0, 0] }],
    };
    const { field, history } = await run({
      ...line,
      solver: { ...scheme, particles: 2000, timeStep: 1e-5 },
      time: { end: 0.04, sampleFrom: 0 },
    });
    expectNear(mean(field.T), 300, 1e-3);
    expectNear(history.T.at(-1), 300, 1e-4);
  });

  test("a beam at 0 K, and cells of 0, 1 and 2 particles, stay as they are", async () => {
    const beam = {
      domain: { x: [0, 1], cells: [300] },
      boundaries: faces(PERIODIC, "xmin", "xmax"),
      initial: [{ ...AR_HE, temperature: 0, velocity: [812.5, 3, 0] }],
    };
    await using(
      { ...beam, solver: { ...scheme, particles: 300, timeStep: 1e-5 }, time: { end: 1e-3 } },
      async (simulation) => {
        const { field } = await finish(simulation);
        expect(new Set((await particlesOf(simulation)).map(({ velocity }) => velocity.join()))).toEqual(
          new Set(["812.5,3,0"]),
        );
        expect(Object.values(field).every((column) => column.every(Number.isFinite))).toBe(true);
      },
    );
  });

  test.each([0, 1, 2].flatMap((axis) => [1, 1.6].map((alpha) => [axis, alpha])))(
    "cold beams along axis %i, with alpha %f, end at mU²/3k on every axis",
    async (axis, alpha) => {
      const initial = [1000, -1000].map((speed) => ({
        ...GAS_A,
        temperature: 0,
        velocity: [0, 0, 0].with(axis, speed),
      }));
      const { field } = await run({
        species: { Ar: { alpha } },
        initial,
        solver: { ...scheme, particles: 20_000, timeStep: 3e-6 },
        time: { end: 9e-4, sampleFrom: 3e-4 },
      });
      const expected = (A.mass * 1e6) / (3 * BOLTZMANN);
      expectNear(field.T[0], expected, 1e-5);
      for (const name of ["Tx", "Ty", "Tz"]) expectNear(field[name][0], expected, 0.012, name);
    },
  );
});

// The validation runs this box by every method.
test("a closed box keeps its energy over 100,000 steps, with no split between the species", async () => {
  await using(closedBox({ method: "hybrid" }, "symmetry"), async (simulation) => {
    const before = energyOf(await particlesOf(simulation));
    const results = await finish(simulation);
    expect(results.summary.steps).toBe(100_000);
    expectNear(energyOf(await particlesOf(simulation)), before, 1e-4);
    // Four times the noise.
    expect(Math.abs(splitOf(results))).toBeLessThan(0.3);
  });
});

describe("matched exchange with few particles", () => {
  const line = (fractions, particles) => ({
    domain: { x: [0, 25], cells: [1000] },
    boundaries: faces(PERIODIC, "xmin", "xmax"),
    initial: [{ ...GAS_A, fractions }],
    solver: { method: "esbgk", order: 2, exchange: "matched", particles, timeStep: 2e-5 },
    time: { end: 1 },
  });

  test("keeps the tails of a Maxwellian, which carry the heat", async () => {
    await using(line(AR_HE.fractions, 20_000), async (simulation) => {
      const squares = [[], []];
      for (let sample = 0; sample < 100; sample++) {
        await simulation.step(20);
        for (const particle of await particlesOf(simulation)) squares[particle.species].push(square(particle));
      }
      // The noise is 0.06 %. Targets without their uncertainty, and heat without its noise, lose 2 to 3 %.
      for (const own of squares) expectNear(mean(own.map((value) => value * value)) / mean(own) ** 2, 5 / 3, 0.01);
    });
  });

  test("keeps energy where species are alone, absent or too cold to pay for a kick", async () => {
    await using(line(AR_HE.fractions, 3000), async (simulation) => {
      const before = energyOf(await particlesOf(simulation));
      await simulation.step(200);
      // With three particles a cell, the same few masses round the same way: allow one f32 rounding a step.
      expectNear(energyOf(await particlesOf(simulation)), before, 200 * 2 ** -24);
    });
  });
});

test("turning about the axis adds no energy, even in steps too small for f32's cosine", async () => {
  const can = {
    domain: { x: [0, 0.1], r: [0, 0.1], cells: [1, 1] },
    boundaries: faces(MIRROR, ...CAN),
    initial: [GAS_A],
  };
  await using(
    { ...can, solver: { method: "free", particles: 200, timeStep: 5e-8 }, time: { end: 5e-3, sampleFrom: 5e-3 } },
    async (simulation) => {
      const before = energyOf(await particlesOf(simulation));
      await simulation.run();
      expectNear(energyOf(await particlesOf(simulation)), before, 1e-5);
    },
  );
});

test("changes of weight do not heat the axis of a dense gas at rest", async () => {
  // It is 1.4 % hot, with a noise of 0.5 %. Slopes of T that take no account of twins make that 5.5 %.
  expect(Math.abs(excessOnAxis(await run(restingPipe(0.05))))).toBeLessThan(0.035);
});
