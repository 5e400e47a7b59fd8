import { readdirSync, readFileSync } from "node:fs";
import { parseHTML } from "linkedom";
import { describe, expect, test } from "vitest";
import { momentsOf } from "../../src/geometry/outline.js";
import { bundledCase } from "../../src/node.js";
import { resultsIn } from "../../src/output/read.js";
import { withError } from "../../src/report/quantities.js";
import { sampledValues } from "../../src/report/sampled.js";
import { knudsen, run, SHORT_CONE, scratch, sets, textsOf, total } from "../helpers.js";

const at = scratch();
const allIn = (html, selector) =>
  [...parseHTML(html).document.querySelectorAll(selector)].map(({ textContent }) => textContent);

test.each([
  [36.7412, 0.0617, "36.74 ± 0.12"],
  [-1234.5, 61, "−1230 ± 120"],
  [2.25761e-6, 1.04e-8, "(2.258 ± 0.021)e-6"],
  [1e-4, 0.005, "0.000 ± 0.010"],
  [1.23456, undefined, "1.235"],
])("%f with an error of %f reads %s", (value, error, text) => expect(withError(value, error)).toBe(text));

test("what is empty or barely sampled has no value to plot", () => {
  const shown = (table, column) => [...sampledValues(table, column)];
  const averaged = { n: [5, 0, 5], n_se: [0.1, 1, 3], T: [300, 0, 900], T_se: [3, 500, 80] };
  expect(shown(averaged, "T")).toEqual([300, Number.NaN, Number.NaN]);
  const instant = { n: [10, 10], n_He: [5, 0.2], T_He: [300, 40], particles: [50, 50] };
  expect(shown(instant, "T_He")).toEqual([300, Number.NaN]);
  const time = [...Array(200).keys()];
  const history = { time, T_N: time.map((row) => (row % 2 ? 900 : 5000)), T_O: time.map((row) => 5000 - 20 * row) };
  expect(shown(history, "T_N").filter(Number.isFinite)).toEqual([]);
  expect(shown(history, "T_O")).toEqual(history.T_O);
});

describe("the files of a cone", async () => {
  const results = await run(bundledCase("cone-nitrogen", { set: SHORT_CONE }));
  const texts = await textsOf(results);

  test("have a report that leads with the answer and ends with the case, folded", () => {
    const html = texts["report.html"];
    const { force, force_se, heat, heat_se } = results.summary.surfaces.cone;
    expect(allIn(html, "h1 + .answer dd").slice(0, 2)).toEqual([
      withError(force[0], force_se[0]),
      withError(heat, heat_se),
    ]);
    expect(allIn(html, ".answer dt").join()).toMatch(/Knudsen number.*Mach number/);
    expect(allIn(html, ".answer + p")[0]).toMatch(/Read the .*warning/);
    expect(allIn(html, ".maps figcaption")).toEqual(expect.arrayContaining(["Pressure (Pa)", "Mach number"]));
    const [text] = allIn(html, "details:not([open]) pre");
    expect(text).toContain("method:");
    expect(text).not.toMatch(/\d{11}/);
    expect(html.lastIndexOf("<figure")).toBeLessThan(html.indexOf("<details"));
  });

  test("give back a map with no cracks", () => {
    const read = (name) => (name === "summary.json" ? JSON.stringify(results.summary) : texts[name]);
    const areaOf = ({ rects, polygons }) =>
      total(
        Array.from({ length: rects.length / 4 }, (_, box) => {
          const rings = polygons.get(box);
          const [x0, y0, x1, y1] = rects.subarray(4 * box);
          return rings ? total(rings.map((ring) => Math.abs(momentsOf(ring).area))) : (x1 - x0) * (y1 - y0);
        }),
      );
    expect(areaOf(resultsIn({ name: "cone", read }).mesh) / areaOf(results.mesh)).toBeCloseTo(1, 6);
  });
});

test("a sweep names its folders by the whole key, and plots each result against it", async () => {
  const small = sets("solver.particles=500", "domain.cells=[10]", "time={ end: 0.004, sampleFrom: 0.001 }");
  const key = "boundaries.ymax.temperature";
  const given = ["couette-ar50-he50", ...small, "--vary", `${key}=900 K,600 K`, "--out", at("sweep"), "--quiet"];
  expect((await knudsen("sweep", ...given)).status).toBe(0);
  expect(readdirSync(at("sweep")).filter((name) => name.startsWith(`${key}-`))).toHaveLength(2);
  const html = readFileSync(at("sweep", "sweep.html"), "utf8");
  expect(allIn(html, "figcaption")).toContain("Heat into ymax (W/m²)");
  expect(allIn(html, "svg text")).toContain(`${key} (K)`);
});
