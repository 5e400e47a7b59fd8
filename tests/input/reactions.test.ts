import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bundledCase, defineCase, estimate, InputError, parseCase } from "../../src/node.js";
import { BOLTZMANN, expectNear, WALL } from "../helpers.js";

const HOT = { initial: [{ numberDensity: 1e22, temperature: 9000, fractions: "air" }] };
const AVOGADRO = 6.02214076e23;
const OXYGEN = { equation: "O2 + M <=> O + O + M", A: 3.32e-9, b: -1.5, activationTemperature: 59360 };

const listing = (change, rest = {}) => defineCase({ ...HOT, reactions: [{ ...OXYGEN, ...change }], ...rest });
const reading = (name, text) =>
  defineCase({ ...HOT, reactions: name }, { readFile: () => ({ name, bytes: new TextEncoder().encode(text) }) });

const TCE = `# air
O2 + N2 --> O + O + N2
D A 1.0 8.197e-19 3.321e-9 -1.5 -8.197e-19

NO + O --> O2 + N
E A 0.0 2.684e-19 1.389e-17 0.0 -2.684e-19

N + N --> N2+ + e
I A 0.0 9.319e-19 3.387e-17 0.0 -9.319e-19

O + O --> O2 + N2
R A 0.0 0.0 3e-45 0.0 8.197e-19
O + O --> O2 + atom
R A 0.0 0.0 2e-45 0.0 8.197e-19
O + O --> O2
R A 0.0 0.0 1e-45 0.0 8.197e-19
`;

const CANTERA = `units: {length: cm, quantity: mol, activation-energy: cal/mol}
reactions:
- equation: 2 O + M <=> O2 + M
  type: three-body
  rate-constant: {A: 1.2e+17, b: -1.0, Ea: 0.0}
  efficiencies: {AR: 0.83, C2H6: 3}
- equation: N + NO = N2 + O
  rate-constant: [2.7e+13, 0.0, 355.0]
- equation: N + O2 => NO + O
  rate-constant: {A: 9e6 m^3/kmol/s, b: 1.0, Ea: 27.2 kJ/mol}
  duplicate: true
- equation: N + O <=> NO+ + E
  type: two-temperature-plasma
`;

describe("reactions: air", () => {
  const spec = defineCase({ ...HOT, reactions: "air" });

  test("brings its products, and makes a case that is valid as it stands", () => {
    expect(Object.keys(spec.species)).toEqual(["N2", "O2", "Ar", "O", "N", "NO"]);
    expect(defineCase(JSON.parse(JSON.stringify(spec)))).toEqual(spec);
  });

  test("ends the warning of dissociation, until the gas ionises", () => {
    const warningsAt = (...set) => estimate(bundledCase("reentry", { set })).warnings.join();
    expect(warningsAt("reactions=", "bodies.0.wall.catalysis=")).toMatch(/can dissociate.*reactions: air/);
    expect(warningsAt()).toBe("");
    expect(warningsAt("freeStream.speed=11 km/s")).toMatch(/ionises/);
  });
});

test.each(["O2+M<=>O+O+M", "o2 + M = 2 O + M", "O2 + M ⇌ 2O + M", "oxygen +M <-> O+ O + M"])("%s is read", (equation) =>
  expect(listing({ equation }).reactions[0].equation).toBe(OXYGEN.equation),
);

test.each(["2e21 cm^3/mol/s", "2e21 cm3/(mol s)", "2e18 m^3 kmol^-1 s^-1", "3.321e-3 cm^3/s"])("A may be %s", (A) =>
  expectNear(listing({ A }).reactions[0].A, 3.321e-9, 1e-4),
);

test("a .tce file gives its neutral reactions, with the partners that SPARTA would take", () => {
  const { reactions, remarks } = reading("air.tce", TCE);
  expect(reactions[0]).toEqual({
    equation: "O2 + N2 => O + O + N2",
    A: 3.321e-9,
    b: -1.5,
    activationTemperature: 8.197e-19 / BOLTZMANN,
  });
  const partners = reactions
    .slice(3)
    .map(({ efficiencies }) => Object.keys(efficiencies).filter((id) => efficiencies[id]));
  expect(reactions[2].equation).toBe("O + O + N2 => O2 + N2");
  expect(partners).toEqual([
    ["Ar", "O", "N"],
    ["O2", "NO"],
  ]);
  expect(remarks.warnings.join()).toMatch(/leaves out the reaction with ions.*heat for NO \+ O => O2 \+ N disagrees/);
});

test("a Cantera file is read in its units", () => {
  const { reactions, remarks } = reading("air.yaml", CANTERA);
  expect(reactions.map(({ equation }) => equation)).toEqual([
    "O + O + M <=> O2 + M",
    "N + NO <=> N2 + O",
    "N + O2 => NO + O",
  ]);
  const expected = [1.2e5 / AVOGADRO ** 2, 2.7e7 / AVOGADRO, 9e3 / AVOGADRO];
  for (const [index, A] of expected.entries()) expectNear(reactions[index].A, A, 1e-12);
  expectNear(reactions[1].activationTemperature, 355 / 1.98720426, 1e-8);
  expectNear(reactions[2].activationTemperature, 27200 / 8.314462618, 1e-8);
  expect(reactions[0].efficiencies).toEqual({ Ar: 0.83 });
  expect(remarks.warnings.join()).toMatch(/with ions/);
});

test.each([
  [
    /reactions\.0\.equation.*does not balance: 2 O on the left become 1/,
    () => listing({ equation: "O2 + M => O + M" }),
  ],
  [/reactions\.0\.equation.*Qq is an unknown species/, () => listing({ equation: "O2 + Qq => O + O + Qq" })],
  [/reactions\.0\.A.*wrong unit for the order.*two reactants/, () => listing({ A: "1e17 cm^6/mol^2/s" })],
  [/reactions\.0\.A.*wrong unit for the order/, () => listing({ A: 2e21 })],
  [/reactions\.0\.A.*three reactants/, () => listing({ equation: "O + O + M => O2 + M" })],
  [/not of 1 to 2.*needs a partner/, () => listing({ equation: "O2 => O + O" })],
  [/falloff/, () => listing({ equation: "O2 (+M) <=> 2 O (+M)" })],
  [/once on each side/, () => listing({ equation: "O2 + M => O + O" })],
  [/one arrow/, () => listing({ equation: "O2 + M" })],
  [/efficiencies\.Nn2.*Did you mean "N2"/, () => listing({ efficiencies: { Nn2: 2 } })],
  [/activationTemperature.*For joules/, () => listing({ activationTemperature: 8.2e-19 })],
  [/does not balance.*kg/, () => listing({}, { species: { O: { mass: "14 amu" } } })],
  [
    /species\.C\.chemistry\.formationEnergy/,
    () =>
      listing(
        { equation: "CO + M => C + O + M" },
        { species: { C: { mass: "12 amu", diameter: 3e-10, omega: 0.8, referenceTemperature: 273 } } },
      ),
  ],
  [/a\.tce:5: .*does not balance/, () => reading("a.tce", TCE.replace("O2 + N\n", "O2 + O\n"))],
  [/a\.tce:3: .*quantum-kinetic/, () => reading("a.tce", TCE.replace("D A", "D Q"))],
  [/a\.tce:3: .*five numbers/, () => reading("a.tce", TCE.replace(" -1.5", ""))],
  [/a\.yaml:4: .*only elementary and three-body/, () => reading("a.yaml", CANTERA.replace("three-body", "Chebyshev"))],
  [/a\.yaml:7: .*Zz is an unknown species/, () => reading("a.yaml", CANTERA.replace("N + NO =", "Zz + NO ="))],
  [/a\.yaml:10: .*wrong unit/, () => reading("a.yaml", CANTERA.replace("m^3/kmol/s", "1/s"))],
  [/a\.yaml:1: .*furlong/, () => reading("a.yaml", CANTERA.replace("cm,", "furlong,"))],
  [/SPARTA \.tce file/, () => defineCase({ ...HOT, reactions: "mars" })],
  [
    /xmin\.catalysis.*no atoms/,
    () => defineCase({ ...HOT, domain: { x: [0, 1] }, boundaries: { xmin: { ...WALL, catalysis: 1 }, xmax: WALL } }),
  ],
  [/solver\.frozen/, () => defineCase({ ...HOT, solver: { frozen: true } })],
])("%s", (message, load) => {
  expect(load).toThrow(InputError);
  expect(load).toThrow(message);
});

test("a bad reaction in a case file is named by its line", () => {
  const text = `initial: ${JSON.stringify(HOT.initial)}\nreactions:\n- ${JSON.stringify(OXYGEN)}\n- { equation: N2 + M => N + M, A: 1e-15 }\n`;
  expect(() => parseCase(text, { file: "hot.yaml" })).toThrow(/^hot\.yaml:4: /);
});

test.each([
  [/no cross-section falls as fast/, { b: -3, A: 1e-4 }],
  [/below the energy that it takes/, { activationTemperature: 40_000 }],
])("a rate that no chance can give is warned of: %s", (message, change) =>
  expect(estimate(listing(change)).warnings.join()).toMatch(message),
);

test.each([
  ["a.tce", TCE],
  ["a.yaml", CANTERA],
])("a damaged %s is read or refused, and nothing worse", (name, text) => {
  const edit = fc.tuple(
    fc.nat(text.length),
    fc.nat(12),
    fc.constantFrom("", " ", "\n", "+", "-", "9e999", "{", ": ", "M", "null"),
  );
  const outcome = ([at, length, insert]) => {
    try {
      const { reactions = [] } = reading(name, text.slice(0, at) + insert + text.slice(at + length));
      return reactions.every(({ A, b, activationTemperature }) => Number.isFinite(A + b + activationTemperature));
    } catch (error) {
      return error instanceof InputError;
    }
  };
  fc.assert(fc.property(edit, outcome), { seed: 14, numRuns: 300 });
});
