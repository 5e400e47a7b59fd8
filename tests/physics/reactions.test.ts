import { describe, expect, test } from "vitest";
import { catalyticPlate, plateTheory } from "../../validation/catalysis.js";
import {
  denseAir,
  equilibriumErrors,
  historyErrors,
  lauxAir,
  lossesOver,
  SIDES,
} from "../../validation/reacting-box.js";
import { countsOf, frozenAir, tabulatedRates } from "../../validation/reaction-rates.js";
import {
  CAN,
  expectNear,
  faces,
  finish,
  MIRROR,
  particlesOf,
  run,
  SCHEMES,
  total,
  using,
  WALL,
  warningsOf,
} from "../helpers.js";

const METHODS = ["dsmc", "esbgk, order 2, matched"].map((name) => [name, SCHEMES[name]]);

/** Poisson's noise, and a per cent for the tables and the gas's own temperature. */
function expectCounts(rows) {
  for (const { equation, events, expected, supplied } of rows) {
    const due = expected * supplied;
    expect(Math.abs(events - due), `${equation}: ${events} against ${due}`).toBeLessThan(
      5 * Math.sqrt(due) + 0.03 * due + 3,
    );
  }
}

test.each([3000, 12_000])("the tables give every rate of air at %i K, both ways", (temperature) => {
  for (const { uncut } of tabulatedRates(frozenAir(temperature, {}, 1))) expectNear(uncut, 1, 0.02);
});

describe.each(METHODS)("%s", (_, solver) => {
  test("reacts at the Arrhenius rates, and says which ones collisions cannot supply", async () => {
    const results = await run(frozenAir(15_000, solver, 300));
    expectCounts(countsOf(results));
    expect(warningsOf(results)).toMatch(/cannot supply.*NO \+ O <=> N \+ O \+ O ran at (9|10)\b/);
    expect(warningsOf(results)).not.toMatch(/N2 \+ N2/);
  });

  test("keeps each element and the energy", () =>
    using(denseAir(SIDES.molecules, solver, 300), async (simulation) => {
      const { energy, N, O } = await lossesOver(simulation, 300);
      expect([N, O]).toEqual([0, 0]);
      expect(Math.abs(energy)).toBeLessThan(1e-6);
      expect(simulation.progress.particles).toBeGreaterThan(13_000);
    }));

  test("follows the rate equations from 30,000 K", async () => {
    const results = await run(lauxAir({ ...solver, particles: 60_000 }));
    for (const name of ["T", "n_N2", "n_O"])
      expect(Math.max(...historyErrors(results, name).map(Math.abs)), name).toBeLessThan(0.1);
  });
});

test.each(Object.keys(SIDES))("air ends in equilibrium, from %s", async (side) => {
  const { composition, temperatures } = equilibriumErrors(
    await run(denseAir(SIDES[side], { method: "dsmc", particles: 3000 }, 8000)),
  );
  const [N2, , , N, O] = composition;
  for (const error of [N2, N, O, ...temperatures]) expect(Math.abs(error)).toBeLessThan(0.04);
});

describe("unequal weights", () => {
  const withUnequalWeights = (spec, action) =>
    using(spec, async (simulation) => {
      const { data, internal } = await simulation.particles();
      const changed = data.map((value, at) => (at % 8 === 3 ? value * (at % 16 === 3 ? 0.5 : 1.5) : value));
      await simulation.setParticles(changed, internal.data);
      return action(simulation);
    });

  test("in a cell react at the same rates", () =>
    withUnequalWeights(frozenAir(15_000, { method: "dsmc" }, 300), async (simulation) => {
      const results = await finish(simulation);
      const { reactions, particles } = results.summary;
      const ways = reactions.flatMap(({ forward, reverse }) => [forward, reverse]);
      const rows = countsOf(results).map((row, way) => ({ ...row, events: (ways[way].molecules * particles) / 1e27 }));
      expectCounts(rows);
    }));

  test("in a cell keep each element and the energy", () =>
    withUnequalWeights(denseAir(SIDES.molecules, { method: "dsmc" }, 100), async (simulation) => {
      for (const change of Object.values(await lossesOver(simulation, 100)))
        expect(Math.abs(change)).toBeLessThan(1e-5);
    }));

  test("around an axis react as a reservoir does", async () => {
    const box = lauxAir({ method: "dsmc", particles: 40_000 });
    const can = { ...box, domain: { x: [0, 1e-4], r: [0, 1e-4], cells: [8, 16] }, boundaries: faces(MIRROR, ...CAN) };
    const [ours, theirs] = [(await run(can)).history, (await run(box)).history];
    for (const name of ["T", "n_N2", "n_N", "n_O"]) expectNear(ours[name].at(-1), theirs[name].at(-1), 0.04, name);
  });
});

test("a gas that reacts too slowly to wait for is warned of", async () => {
  const results = await run({
    reactions: [{ equation: "O2 + Ar => O + O + Ar", A: 1e-18, activationTemperature: 60_000 }],
    initial: [{ numberDensity: 1e22, temperature: 30_000, fractions: { O2: 0.5, Ar: 0.5 } }],
    solver: { method: "dsmc", particles: 20_000, timeStep: 1e-7 },
    time: { sampleFrom: 0, relativeError: 0.1 },
  });
  expect(warningsOf(results)).toMatch(/still reacting/);
});

test("a run that has no room for its products says so", async () => {
  await expect(run(denseAir(SIDES.molecules, { method: "dsmc", maxParticles: 10_500 }, 300))).rejects.toThrow(
    /Out of particle memory/,
  );
});

describe("a catalytic wall", () => {
  test("takes the heat of the atoms that recombine on it", async () => {
    const { summary, surface } = await run(catalyticPlate(1e-3));
    const { catalytic, whole } = plateTheory();
    expectNear(surface.catalyticHeatFlux[0], catalytic, 0.01);
    expectNear(summary.surfaces.xmax.heat - summary.surfaces.xmax.catalyticHeat, whole - catalytic, 0.05);
  });

  test("turns a closed vessel's atoms into as much mass of molecules", () =>
    using(
      {
        domain: { x: [0, 0.01], cells: [4] },
        initial: [{ numberDensity: 1e19, temperature: 300, fractions: { O: 1 } }],
        boundaries: { xmin: WALL, xmax: { ...WALL, catalysis: 0.5 } },
        solver: { particles: 4000 },
        time: { end: 3e-3 },
      },
      async (simulation) => {
        await simulation.run();
        const particles = await particlesOf(simulation);
        expect(Object.keys(simulation.case.species)).toEqual(["O", "O2"]);
        expect(particles.filter(({ species }) => species === 0).length).toBeLessThan(5);
        expect(Math.abs(total(particles.map(({ weight, species }) => weight * (1 + species))) - 4000)).toBeLessThan(9);
      },
    ));
});
