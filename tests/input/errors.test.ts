import { describe, expect, test } from "vitest";
import { bundledCase, bundledCases, defineCase, InputError, parseCase } from "../../src/node.js";
import { BOX, faces, GAS_A, MIRROR, PERIODIC } from "../helpers.js";

function messageOf(action) {
  try {
    action();
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return error.message;
  }
  return "accepted";
}

const COUETTE = bundledCases["couette-ar50-he50"];

test.each([
  [
    "an unknown key",
    "timeStep",
    "timestep",
    /^c\.yaml:11: solver\.timestep = 1e-5: Unknown key\. Did you mean "timeStep"\?$/,
  ],
  [
    "a missing field",
    "numberDensity: 1.3e20, temperature: 273,",
    "numberDensity: 1.3e20,",
    /^c\.yaml:7: initial\.0\.temperature: This is missing\. Give the temperature/,
  ],
  [
    "a negative density",
    "1.3e20",
    "-1.3e20",
    /^c\.yaml:7: initial\.0\.numberDensity = -1\.3e20: Out of range\. Use a value from 0/,
  ],
  ["fractions that do not sum to 1", "He: 0.5", "He: 0.4", /^c\.yaml:7: initial\.0\.fractions = .*sum to 0\.9\. Make/],
  [
    "an unknown species",
    "He: 0.5",
    "Arr: 0.5",
    /^c\.yaml:7: initial\.0\.fractions\.Arr = "Arr": Unknown species\. Did you mean "Ar"\?/,
  ],
  ["an ion", "He: 0.5", "N2+: 0.5", /^c\.yaml:7: .*N2\+ is a charged particle/],
  ["a molecule without data", "He: 0.5", "sf6: 0.5", /^c\.yaml:7: .*SF6 is not a built-in species\. Give .* rotation/],
  [
    "ω in PICLas's convention",
    "omega: 0.77",
    "omega: 0.27",
    /^c\.yaml:3: species\.Ar\.omega = 0\.27: .*0\.77 is probably meant/,
  ],
  ["a mass in atomic units", "6.63e-26", "39.95", /write "39\.95 amu"/],
  [
    "a unit of the wrong kind",
    "[-0.5, 0.5]",
    "[-0.5, 5 Pa]",
    /^c\.yaml:5: domain\.y\.1 = "5 Pa": "Pa" is not a unit of length/,
  ],
  ["an ambiguous comma", "particles: 32500", 'particles: "32,500"', /thousands or decimals\. Write 32500 or 32\.500/],
  ["a decimal comma inside braces", "temperature: 273, f", "temperature: 273,15, f", /write decimals with a point/],
  ["a misspelt choice", "method: esbgk", "method: dmsc", /solver\.method = "dmsc": .*(Did you mean "dsmc"|Use one of)/],
  ["a key given twice", "seed: 1", "seed: 1, seed: 2", /^c\.yaml:11: seed: This key is given twice/],
  ["broken syntax", "cells: [100] }", "cells: [100 }", /^c\.yaml:5: .*syntax/],
  ["a missing face", "  ymax:", "  # ymax:", /^c\.yaml:8: boundaries\.ymax: This is missing/],
  [
    "a wall that moves along its normal",
    "[350, 0, 0]",
    "[350, 1, 0]",
    /^c\.yaml:10: boundaries\.ymax\.velocity .*only slide/,
  ],
  ["averaging after the end", "sampleFrom: 0.2", "sampleFrom: 2", /^c\.yaml:12: time\.sampleFrom = 2: /],
  [
    "a step that would hang the run",
    "timeStep: 1e-5",
    "timeStep: 0.9",
    /solver\.timeStep = 0\.9: Particles would cross/,
  ],
])("%s is refused with its file, line, field, value and remedy", (_, from, to, pattern) => {
  expect(messageOf(() => parseCase(COUETTE.replace(from, to), { file: "c.yaml" }))).toMatch(pattern);
});

test("an error in an aliased state is told once, at the anchor's line", () => {
  expect(messageOf(() => parseCase(bundledCases["cone-1"].replace("13.3", "-13.3")))).toMatch(
    /^case:9: initial\.0\.temperature.*$/,
  );
});

test("an error from --set names the change", () => {
  expect(messageOf(() => bundledCase("cone-1", { set: ["solver.particles=many"] }))).toMatch(
    /--set solver\.particles=many.*not a number/,
  );
  expect(messageOf(() => bundledCase("cone-1", { set: ["initial.5.temperature=1"] }))).toMatch(/list of 1/);
  expect(messageOf(() => bundledCase("cone-1", { set: ["__proto__.polluted=1"] }))).toMatch(/KEY=VALUE/);
});

describe("outlines", () => {
  const square = (x, y, size) => [
    [x, y],
    [x + size, y],
    [x + size, y + size],
    [x, y + size],
  ];
  const withBodies =
    (outlines, boundaries = faces(MIRROR, ...BOX)) =>
    () =>
      defineCase({
        domain: { x: [0, 10], y: [0, 10] },
        boundaries,
        initial: [GAS_A],
        bodies: outlines.map((outline, index) => ({ name: `b${index}`, wall: { temperature: 300 }, outline })),
      });
  test.each([
    [
      "crosses itself",
      [
        [
          [1, 1],
          [3, 3],
          [3, 1],
          [1, 3],
        ],
      ],
      /bodies\.0\.outline: .*crosses itself at \(2, 2\)/,
    ],
    [
      "doubles back",
      [
        [
          [1, 1],
          [5, 1],
          [3, 1],
          [3, 3],
        ],
      ],
      /crosses itself/,
    ],
    ["lies outside the domain", [square(20, 1, 2)], /starts at \(20, 1\) and lies outside the domain/],
    ["fills the domain", [square(-1, -1, 20)], /fills the domain/],
    [
      "has one point",
      [
        [
          [1, 1],
          [1, 1],
        ],
      ],
      /at least two different points/,
    ],
    ["has an arc off its centre", [[[1, 1], { to: [3, 1], center: [1.5, 2] }]], /outline\.1\.center .*from its centre/],
    ["has a half circle with no direction", [[[1, 1], { to: [3, 1], center: [2, 1] }]], /Add clockwise/],
    [
      "has a point of three numbers",
      [
        [
          [1, 1, 1],
          [2, 2],
          [3, 1],
        ],
      ],
      /outline\.0 = \[1,1,1\]: Expected a point/,
    ],
  ])("one that %s is refused, with the place", (_, outlines, pattern) => {
    expect(messageOf(withBodies(outlines))).toMatch(pattern);
  });

  test("one that covers only one of two periodic faces is refused", () => {
    expect(messageOf(withBodies([square(-1, 1, 2)], faces(PERIODIC, ...BOX)))).toMatch(/periodic faces xmin and xmax/);
    expect(messageOf(withBodies([square(-1, 1, 2), square(9, 1, 2)], faces(PERIODIC, ...BOX)))).toBe("accepted");
  });
});

describe("limits", () => {
  const laughs = Array.from(
    { length: 9 },
    (_, level) => `a${level + 1}: &a${level + 1} [${Array(9).fill(`*a${level}`)}]`,
  );
  test.each([
    ["size", `name: ${"x".repeat(400_000)}`, /may have 300000 characters/],
    ["nesting", `name: ${"[".repeat(100_000)}`, /Nested more than 32/],
    ["nesting in long JSON", `{"name": ${"[".repeat(200_000)}${"]".repeat(200_000)}}`, /Nested more than 32|not JSON/],
    ["aliases that multiply", ["a0: &a0 [x]", ...laughs].join("\n"), /alias/],
    ["an alias of itself", "initial: &a [*a]", /contains itself|alias/],
    ["cells", COUETTE.replace("[100]", "[1e9]"), /domain\.cells\.0 = 1e9: .* to 100000/],
    ["cells in all", bundledCases["cone-1"].replace("[90, 50]", "[9e4, 5e4]"), /Too many cells.*4000000/],
    ["particles", COUETTE.replace("32500", "1e10"), /solver\.particles .* to 1000000000/],
    ["species", `species: {${Array.from({ length: 33 }, (_, index) => `s${index}: {}`)}}`, /at most 32/],
  ])("past the limit on %s, a case is refused", (_, text, pattern) => {
    expect(messageOf(() => parseCase(text))).toMatch(pattern);
  });

  test("a file that is wrong throughout gets its first few problems", () => {
    const text = Array.from({ length: 5000 }, (_, index) => `key${index}: 1`).join("\n");
    expect(() => parseCase(text)).toThrow(
      expect.objectContaining({ problems: expect.objectContaining({ length: 30 }) }),
    );
  });

  test("past the limit on points, an outline is refused", () => {
    const readFile = (name) => ({ name, bytes: new TextEncoder().encode("1,2\n".repeat(300_000)) });
    expect(messageOf(() => parseCase(bundledCases.cylinder, { set: ["bodies.0.outline=long.csv"], readFile }))).toMatch(
      /^long\.csv:\d+: More than 250000 points/,
    );
  });
});
