import { readFileSync } from "node:fs";
import { parseHTML } from "linkedom";
import { beforeAll, expect, test } from "vitest";
import { bundledCase, writeOutputs } from "../../src/node.js";
import { readRun } from "../../src/study/read-run.js";
import { execute, expectNear, knudsen, run, SHORT_SATELLITE, scratch, total } from "../helpers.js";
import { findVtkPython } from "../tools.js";

const at = scratch();
const python = findVtkPython();
const PART = '=<b id="injected">&';
let runs;

function satellite(seed) {
  // With fewer particles the stagnation line may be too barely sampled to plot.
  const spec = bundledCase("satellite", { set: [...SHORT_SATELLITE, "solver.particles=30000", `solver.seed=${seed}`] });
  spec.bodies[0].mesh.parts[2].name = PART;
  return spec;
}

beforeAll(async () => {
  runs = [await run(satellite(1)), await run(satellite(2))];
  for (const [index, results] of runs.entries()) await writeOutputs(results, at(`seed-${index}`));
});

test.skipIf(!python)("VTK reads boxes and triangles, with their sizes, values and parts", async () => {
  const [{ field: cells, surface: elements, summary }] = runs;
  const { stdout, stderr } = await execute(python, ["tests/runs/read-vtk.py", at("seed-0")]);
  expect(stderr).toBe("");
  const { field, surface } = JSON.parse(stdout);
  expect(new Set(field.T)).toEqual(new Set(cells.T));
  // A box that a wall cuts is drawn whole, and so is that of a sliver which has joined a cell, however thin.
  const cellOf = field.x.map((x, box) => String([x, field.y[box], field.z[box]]));
  const isWhole = (box) =>
    cellOf.indexOf(cellOf[box]) === cellOf.lastIndexOf(cellOf[box]) &&
    Math.abs(field.volume[box] / (field.width[box] * field.height[box] * field.depth[box]) - 1) < 1e-5;
  const whole = [...field.T.keys()].filter(isWhole);
  expect(whole.length).toBeGreaterThan(field.T.length / 2);
  expectNear(total(whole.map((box) => field.Volume[box])), total(whole.map((box) => field.volume[box])), 1e-5);
  const over = (values) => total(surface.SurfaceArea.map((area, triangle) => area * values[triangle]));
  expectNear(total(surface.SurfaceArea), total(elements.area), 1e-9);
  expectNear(over(surface.heatFlux), summary.surfaces.satellite.heat, 1e-5);
  expectNear(
    over(surface.part.map((part) => Number(part === surface[`satellite/${PART}`][0]))),
    summary.surfaces.satellite.parts[PART].area,
    1e-9,
  );
});

test("the report shows the body and slices, and keeps the names of parts as text", () => {
  const { document } = parseHTML(readFileSync(at("seed-0", "report.html"), "utf8"));
  expect(document.querySelectorAll("#injected")).toHaveLength(0);
  expect([...document.querySelectorAll("td, figcaption")].map(({ textContent }) => textContent)).toEqual(
    expect.arrayContaining([
      `satellite: ${PART}`,
      "Heat flux into the wall (W/m²), from the front",
      "Temperature (K), at z = 0 m",
      "Temperature (K), stagnation line",
    ]),
  );
  expect(readFileSync(at("seed-0", "surface.csv"), "utf8")).toContain(`,"'=<b id`);
});

test("merge pools the parts and the field, and compare draws both runs", async () => {
  const folders = [at("seed-0"), at("seed-1")];
  expect((await knudsen("merge", ...folders, "--out", at("pooled"))).status).toBe(0);
  const { summary, field, surface } = readRun(at("pooled"));
  const heats = runs.map((results) => results.summary.surfaces.satellite.parts.wings.heat);
  expectNear(summary.surfaces.satellite.parts.wings.heat, total(heats) / 2, 1e-8);
  expect(surface.part).toEqual(runs[0].surface.part);
  const amount = ({ n, volume }) => total(volume.map((own, cell) => own * n[cell]));
  expectNear(amount(field), amount(runs[0].field), 0.1);
  expect((await knudsen("compare", ...folders, "--out", at("both.html"))).status).toBe(0);
  expect(readFileSync(at("both.html"), "utf8")).toContain("seed-1: Heat flux into the wall (W/m²), from the back");
});

test("init writes a bundled case with its mesh", async () => {
  expect((await knudsen("init", at("mine.yaml"), "--from", "satellite")).status).toBe(0);
  expect(readFileSync(at("satellite.obj"), "utf8")).toBe(readFileSync("cases/satellite.obj", "utf8"));
  expect((await knudsen("check", at("mine.yaml"))).stdout).toContain("Free-molecular flow (chosen)");
});
