import { describe, expect, test } from "vitest";
import { builtInSpecies, bundledCase, defineCase, transportOf } from "../../src/node.js";
import { crossingTime } from "../../validation/reservoir.js";
import { A, expectNear, faces, finish, GAS_A, PERIODIC, run, schemes, using } from "../helpers.js";

const line = (cells) => ({ domain: { x: [0, 1], cells: [cells] }, boundaries: faces(PERIODIC, "xmin", "xmax") });
const rateOf = ({ summary }) => (2 * summary.collisions) / (summary.particles * summary.time);

describe.each(["wasm", "ts"])("the DSMC collision rate on the %s kernel", (kernel) => {
  test.each([
    ["many trials a step", 10, 1e-5, 200],
    ["far under one trial a cell and step", 2000, 1e-6, 2000],
  ])("is right with %s", async (_, cells, timeStep, steps) => {
    const results = await run(
      {
        ...line(cells),
        initial: [GAS_A],
        solver: { method: "dsmc", particles: 10_000, timeStep: cells > 10 ? 3 * timeStep : timeStep },
        time: { end: steps * timeStep },
      },
      { kernel },
    );
    expectNear(rateOf(results), A.collisionRate, 0.008);
  });

  test("is right whatever the fastest particle makes of the bound on σg", async () => {
    // One particle at 10 km/s, too light to matter, raises the bound.
    await using(
      {
        ...line(10),
        initial: [GAS_A],
        solver: { method: "dsmc", particles: 1000, timeStep: 1e-5 },
        time: { end: 0.02 },
      },
      async (simulation) => {
        const data = (await simulation.particles()).data.slice();
        data.set([1e-5, 0, 1e4, 0], 3);
        await simulation.setParticles(data);
        expectNear(rateOf(await finish(simulation)), A.collisionRate, 0.01);
      },
      { kernel },
    );
  });
});

const relaxationTime = ({ history }, column = "T_Ar") => crossingTime(history.time, history[column], 6471.5);
const reservoir = (partner, ...set) =>
  bundledCase(`reservoir-ar-${partner}`, { set: ["solver.particles=150000", "time={ end: 4.5e-8 }", ...set] });

test.each([
  ["ne", "esbgk", "wasm", 2.26103e-8, 0.03],
  ["he", "esbgk", "wasm", 1.23369e-8, 0.03],
  ["he", "esbgk", "ts", 1.23369e-8, 0.03],
  ["ne", "dsmc", "wasm", 2.18689e-8, 0.04],
  ["he", "dsmc", "wasm", 3.88548e-8, 0.04],
  ["he", "dsmc", "ts", 3.88548e-8, 0.04],
])("argon with %s by %s on %s relaxes in the paper's time", async (partner, method, kernel, expected, tolerance) => {
  expectNear(relaxationTime(await run(reservoir(partner, `solver.method=${method}`), { kernel })), expected, tolerance);
});

test.each([
  ["ne", 2.18689e-8],
  ["he", 3.88548e-8],
])("with matched exchange, argon with %s relaxes in DSMC's time", async (partner, expected) => {
  expectNear(relaxationTime(await run(reservoir(partner, "solver.exchange=matched"))), expected, 0.05);
});

test.each(schemes)("%s gives the same with species reordered, or one split in many", async (_, scheme) => {
  const { species, initial, time } = reservoir("he");
  // With collision integrals, unlike pairs take the mixture's temperature, so splitting a cold species would change it.
  const solver = { ...scheme, transport: "wilke", particles: 200_000, timeStep: 1e-9 };
  const plain = relaxationTime(await run({ species, initial, solver, time }));
  const reordered = await run({
    species: { He: species.He, Ar: species.Ar },
    initial: initial.toReversed(),
    solver,
    time,
  });
  const helium = Array.from({ length: 16 }, (_, part) => `He${part}`);
  const split = await run({
    species: { Ar: species.Ar, ...Object.fromEntries(helium.map((id) => [id, species.He])) },
    initial: [initial[0], { ...initial[1], fractions: Object.fromEntries(helium.map((id) => [id, 1 / 16])) }],
    solver,
    time,
  });
  expectNear(relaxationTime(reordered), plain, 0.03);
  expectNear(relaxationTime(split), plain, 0.03);
});

describe("stress decays at p/μ", () => {
  const decay = async (input, options = {}) => {
    const spec = defineCase({ ...input, initial: [GAS_A], time: { end: 1 } });
    const anisotropy = async (simulation) => {
      const { Tx, T } = await simulation.snapshot();
      return Tx[0] / T[0] - 1;
    };
    return using(
      spec,
      async (simulation) => {
        const stretch = [1, 1, 1, 1, Math.sqrt(1.4), Math.sqrt(0.8), Math.sqrt(0.8), 1];
        await simulation.setParticles((await simulation.particles()).data.map((value, at) => value * stretch[at % 8]));
        const before = await anisotropy(simulation);
        await simulation.step(20);
        return (Math.log(before / (await anisotropy(simulation))) / 4e-5) * (transportOf(spec).viscosity / A.pressure);
      },
      options,
    );
  };
  const solver = (method) => ({ method, particles: 400_000, timeStep: 2e-6 });

  test.each(
    ["esbgk", "dsmc"].flatMap((method) => [
      [method, 1, "wasm"],
      [method, 1.66, "wasm"],
      [method, 1.66, "ts"],
    ]),
  )("%s with alpha %f on %s", async (method, alpha, kernel) => {
    expectNear(
      await decay({ species: { Ar: { ...builtInSpecies.Ar, alpha } }, solver: solver(method) }, { kernel }),
      1,
      0.04,
    );
  });

  test("or at the rate of the user's own transport model", async () => {
    const { viscosity, conductivity } = transportOf(defineCase({ initial: [GAS_A] }));
    const transport = ({ temperature }) => ({
      viscosity: (600 * viscosity) / temperature,
      conductivity: 2 * conductivity,
    });
    expectNear(await decay({ solver: solver("esbgk") }, { transport }), 0.5, 0.06);
    await expect(
      decay({ solver: solver("esbgk") }, { transport: () => ({ viscosity: Number.NaN, conductivity: 1 }) }),
    ).rejects.toThrow(/must be positive/);
  });
});
