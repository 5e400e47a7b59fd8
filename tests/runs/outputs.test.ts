import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { parseHTML } from "linkedom";
import { beforeAll, expect, test } from "vitest";
import { bundledCase, writeOutputs } from "../../src/node.js";
import { formatNumber } from "../../src/output/csv.js";
import { execute, expectNear, run, SHORT_COUETTE, scratch, total } from "../helpers.js";
import { findVtkPython } from "../tools.js";
import { hostileCase, NAMES } from "./hostile-case.js";

const at = scratch();
const python = findVtkPython();
let results;

beforeAll(async () => {
  results = await run(hostileCase());
  await writeOutputs(results, at("cone"));
});

test("a number in a CSV file is rounded as the language rounds it", () => {
  const decimals = fc.tuple(fc.integer({ min: -2e8, max: 2e8 }), fc.integer({ min: -45, max: 30 }));
  const values = fc.oneof(
    fc.float(),
    fc.double(),
    decimals.map(([whole, power]) => Number(`${whole}e${power}`)),
  );
  const property = fc.property(values, fc.constantFrom(4, 7), (value, digits) => {
    fc.pre(!Number.isInteger(value) || Math.abs(value) >= 1e9);
    const short = Number(value.toPrecision(digits));
    return formatNumber(value, digits) === (Math.abs(short) >= 1e9 ? short.toExponential() : String(short));
  });
  fc.assert(property, { seed: 1, numRuns: 30_000 });
});

test("names stay text in the CSV files", () => {
  const [surface, field] = ["surface.csv", "field.csv"].map((name) =>
    parse(readFileSync(at("cone", name)), { columns: true }),
  );
  expect(surface[0].surface).toBe(`'${NAMES.body}`);
  expectNear(Number(field[7][`T_${NAMES.species}`]), results.field[`T_${NAMES.species}`][7], 1e-6);
  expect(Number(field[0].x)).toBeLessThan(0);
});

test("the report holds the plots that suit a cone, asks for nothing outside, and keeps names as text", () => {
  const { document } = parseHTML(readFileSync(at("cone", "report.html"), "utf8"));
  expect(document.querySelectorAll("script, img, #injected")).toHaveLength(0);
  expect(document.querySelector("h1").textContent).toBe(NAMES.case);
  expect([...document.querySelectorAll("td, li")].map(({ textContent }) => textContent)).toEqual(
    expect.arrayContaining([NAMES.body, NAMES.species]),
  );
  const captions = [...document.querySelectorAll("figcaption")].map(({ textContent }) => textContent);
  expect(captions).toEqual(
    expect.arrayContaining([
      "Temperature (K)",
      "Temperature (K), stagnation line",
      "Surface pressure (Pa)",
      "Heat flux into the wall (W/m²)",
      "Temperature (K), whole domain",
    ]),
  );
  expect(
    new Set([...document.querySelectorAll("[href], [src]")].map((element) => element.getAttribute("href").slice(0, 5))),
  ).toEqual(new Set(["data:"]));
});

test("the report of a single gas plots its density against time, and names the rest of a body that has parts", async () => {
  const set = ["solver.particles=2000", "time.end=1e-4", "bodies.0.parts.feed.gas.fractions=argon"];
  await writeOutputs(await run(bundledCase("chamber", { set: [...set, "bodies.0.parts.pump.speed=0.6"] })), at("drum"));
  const { document } = parseHTML(readFileSync(at("drum", "report.html"), "utf8"));
  const caption = [...document.querySelectorAll("figcaption")].find(({ textContent }) =>
    /Number density.*whole domain/.test(textContent),
  );
  expect(caption.parentElement.querySelectorAll('[aria-label="line"] path')).toHaveLength(1);
  expect([...document.querySelectorAll("td")].map(({ textContent }) => textContent)).toContain("chamber: the rest");
});

test("a probe gives the cells along its line", () => {
  const rows = parse(readFileSync(at("cone", "probe-stagnation.csv")), { columns: true });
  expect([rows[0].distance, rows[0].x]).toEqual(["0", "-0.03"]);
  expectNear(Number(rows[0].T), results.field.T[0], 1e-6);
  expect(Number(rows.at(-2).n)).toBeGreaterThan(2 * Number(rows[0].n));
});

test("results are not overwritten unasked", () =>
  expect(writeOutputs(results, at("cone"))).rejects.toThrow(/already holds/));

const readVtk = async (name) => {
  const { stdout, stderr } = await execute(python, ["tests/runs/read-vtk.py", at(name)]);
  expect(stderr).toBe("");
  return JSON.parse(stdout);
};

test.skipIf(!python)("VTK reads the field and the surface, with the right shapes, values and names", async () => {
  const { field, surface } = await readVtk("cone");
  expectNear(
    total(field.Area),
    total(results.field.volume.map((volume, cell) => volume / (2 * Math.PI * results.field.y[cell]))),
    1e-5,
  );
  expect(new Set(field[`T_${NAMES.species}`])).toEqual(new Set(results.field[`T_${NAMES.species}`]));
  expect(field.velocity.slice(0, 2)).toEqual([results.field.ux[0], results.field.uy[0]]);
  expectNear(total(surface.Length), results.surface.sTo.at(-1), 1e-3);
  expect(surface.heatFlux).toEqual([...Float32Array.from(results.surface.heatFlux)]);
  expect(new Set(surface.surface)).toEqual(new Set(surface[NAMES.body]));
  expect(surface[NAMES.body]).toEqual([0]);
});

test.skipIf(!python)("VTK reads a one-dimensional field as lines", async () => {
  await writeOutputs(await run(bundledCase("couette-n50-o50", { set: SHORT_COUETTE })), at("couette"));
  expectNear(total((await readVtk("couette")).field.Length), 1, 1e-12);
});
