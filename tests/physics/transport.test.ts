import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { test } from "vitest";
import { gasColumns } from "../../src/gas/gas-columns.js";
import { Mixture } from "../../src/gas/mixture.js";
import { BlockTransport, GasTransport } from "../../src/gas/transport.js";
import { PowerTable } from "../../src/math/power-table.js";
import { builtInSpecies, bundledCase, defineCase, transportOf } from "../../src/node.js";
import { BOLTZMANN, expectNear, GAS_A } from "../helpers.js";

const PAPER_SPECIES = Object.assign(
  {},
  ...["reservoir-ar-ne", "cone-2", "cone-3"].map((name) => bundledCase(name).species),
);
const RULES = ["wilke", "collision-integrals"];
const gas = (species, fractions, temperature = 300, more = {}) =>
  defineCase({ species, initial: [{ ...GAS_A, temperature, fractions }], ...more });

test.each(parse(readFileSync("validation/reference/transport.csv"), { columns: true }))(
  "$mixture at $temperature K by $model matches the reference to 1e-6",
  (row) => {
    const fractions = Object.fromEntries(row.mixture.split(" ").map((part) => part.split(":")));
    const species = Object.fromEntries(Object.keys(fractions).map((id) => [id, PAPER_SPECIES[id]]));
    const { viscosity, conductivity, alpha, prandtl } = transportOf(
      gas(species, fractions, row.temperature),
      row.model,
    );
    expectNear(viscosity, Number(row.viscosity), 1e-6);
    expectNear(conductivity, Number(row.conductivity), 1e-6);
    expectNear(alpha * prandtl, Number(row.alphaPrandtl), 1e-6);
  },
);

test.each(RULES)("by %s, one gas split in two is the same gas", (rule) => {
  const split = transportOf(gas({ A: PAPER_SPECIES.Ar, B: PAPER_SPECIES.Ar }, { A: 0.3, B: 0.7 }), rule);
  expectNear(split.conductivity, 0.01812702, 1e-6);
  expectNear(split.prandtl, 2 / 3, 1e-9);
});

test("the built-in noble gases have their measured viscosities at 273 K", () => {
  const measured = { He: 1.865e-5, Ne: 2.975e-5, Ar: 2.117e-5, Kr: 2.328e-5, Xe: 2.107e-5 };
  for (const [id, viscosity] of Object.entries(measured))
    expectNear(transportOf(gas({}, { [id]: 1 }, 273)).viscosity, viscosity, 0.006, id);
});

test("VSS follows Koura and Matsumoto's viscosity", () => {
  const { mass, diameter, omega } = builtInSpecies.Ar;
  const expected =
    (5 * 2.4 * 3.4 * Math.sqrt((mass * BOLTZMANN * 273) / Math.PI)) /
    (4 * 1.4 * (5 - 2 * omega) * (7 - 2 * omega) * diameter ** 2);
  expectNear(transportOf(gas({ Ar: { alpha: 1.4 } }, { Ar: 1 }, 273)).viscosity, expected, 1e-6);
});

test("with unequal ω, a binary mixture has the textbook's closed-form viscosity", () => {
  const { Ar, He } = builtInSpecies;
  const temperature = 2000;
  const viscosityOf = (mass, diameter, omega) =>
    ((15 * Math.sqrt((mass * BOLTZMANN * 273) / Math.PI)) / (2 * (5 - 2 * omega) * (7 - 2 * omega) * diameter ** 2)) *
    (temperature / 273) ** omega;
  const omega = (Ar.omega + He.omega) / 2;
  const [x1, x2, ratio] = [0.4, 0.6, Ar.mass / He.mass];
  const [mu1, mu2] = [Ar, He].map((own) => viscosityOf(own.mass, own.diameter, own.omega));
  const mu12 = viscosityOf((2 * Ar.mass * He.mass) / (Ar.mass + He.mass), (Ar.diameter + He.diameter) / 2, omega);
  // Hirschfelder, Curtiss and Bird's (1 + Z)/(X + Y), with 3A*/5 for VHS.
  const a = (3.5 - omega) / 5;
  const q = (1 + ratio) ** 2 / (4 * ratio);
  const X = (x1 * x1) / mu1 + (2 * x1 * x2) / mu12 + (x2 * x2) / mu2;
  const Y = a * ((x1 * x1 * ratio) / mu1 + (2 * x1 * x2 * q * mu12) / (mu1 * mu2) + (x2 * x2) / (mu2 * ratio));
  const Z = a * (x1 * x1 * ratio + 2 * x1 * x2 * (q * (mu12 / mu1 + mu12 / mu2) - 1) + (x2 * x2) / ratio);
  expectNear(transportOf(gas({}, { Ar: x1, He: x2 }, temperature)).viscosity, (1 + Z) / (X + Y), 1e-6);
});

test("pure-species terms take each species' own temperature", () => {
  const parts = [
    ["Ar", 9000],
    ["He", 1000],
  ].map(([id, temperature]) => ({
    mass: PAPER_SPECIES[id].mass,
    mu: transportOf(gas({ [id]: PAPER_SPECIES[id] }, { [id]: 1 }, temperature)).viscosity,
  }));
  const phi = (a, b) =>
    (1 + Math.sqrt(a.mu / b.mu) * (b.mass / a.mass) ** 0.25) ** 2 / Math.sqrt(8 * (1 + a.mass / b.mass));
  const [argon, helium] = parts.map((own) => own.mu / (phi(own, parts[0]) + phi(own, parts[1])));
  expectNear(transportOf(bundledCase("reservoir-ar-he")).viscosity, argon + helium, 1e-6);
});

test("the closed forms for up to three species agree with the general rules", () => {
  const number = (min, max) => fc.double({ min, max, noNaN: true });
  const species = fc.record({
    mass: number(2e-27, 2e-25),
    diameter: number(2e-10, 6e-10),
    omega: number(0.5, 1),
    alpha: number(1, 2),
    density: fc.oneof(fc.constant(0), number(1e10, 1e26)),
    own: fc.oneof(fc.constant(0), number(10, 1e4)),
  });
  fc.assert(
    fc.property(
      fc.array(species, { minLength: 1, maxLength: 3 }),
      fc.constantFrom(...RULES),
      number(10, 1e4),
      (list, rule, temperature) => {
        fc.pre(list.some(({ density }) => density > 0));
        const mixture = new Mixture({
          species: Object.fromEntries(list.map((data, s) => [`s${s}`, { ...data, referenceTemperature: 273 }])),
          pairs: [],
        });
        const columns = gasColumns(1, list.length, (_, length) => new Float32Array(length));
        columns.temperature[0] = temperature;
        columns.speciesDensity.set(list.map(({ density }) => density));
        columns.speciesTemperature.set(list.map(({ own }) => own));
        const general = new GasTransport(mixture, rule);
        general.sample.temperature = columns.temperature[0];
        general.sample.numberDensities.set(columns.speciesDensity);
        general.sample.speciesTemperatures.set(columns.speciesTemperature);
        general.evaluate();
        new BlockTransport(mixture, rule, columns).evaluate(1);
        expectNear(columns.stressRate[0], general.stressRate, 1e-6);
        expectNear(columns.alphaPrandtl[0], general.alphaPrandtl, 1e-6);
        if (list.length > 1)
          for (const s of list.keys())
            expectNear(columns.heatShare[s], general.state.conductivityParts[s] / general.conductivity, 1e-6);
      },
    ),
    { seed: 1, numRuns: 150 },
  );
});

test("tabulated powers match Math.pow", () => {
  for (let x = Math.fround(1e-6); x < 1e9; x = Math.fround(x * 1.0713))
    expectNear(PowerTable.of(0.37).at(x), x ** 0.37, 1.5e-7);
});
