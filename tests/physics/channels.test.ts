// Short versions of the validation's channel flows. Each tolerance is its limit there, plus three times the noise here.
import { expect, test } from "vitest";
import { builtInSpecies, bundledCase } from "../../src/node.js";
import { fieldIn } from "../../validation/bins.js";
import { wallShear } from "../../validation/couette.js";
import { diffusionOverTheory, interdiffusion, plates, separation } from "../../validation/diffusion.js";
import { BOLTZMANN, expectNear, faces, mean, PERIODIC, run, WALL } from "../helpers.js";

const SHORT = ["solver.particles=8000", "time={ end: 0.17, sampleFrom: 0.06 }"];
const ORDER_2 = ["solver.order=2", "domain.cells=[50]", "solver.timeStep=4e-5", "time.end=0.6"];
const middle = (results) => fieldIn(results, "T", "y", [[-0.1, 0.1]])[0];
const couette = (name, ...set) => bundledCase(`couette-${name}`, { set: [...SHORT, ...set] });

test.each([
  ["ar50-he50", ["solver.transport=collision-integrals"], 305.9, 0.01682],
  ["ar50-he50", ["solver.method=dsmc"], 304.2, 0.01612],
  ["ar50-he50", ORDER_2, 303.35, 0.01561],
  ["ar75-he25", [...ORDER_2, "solver.exchange=matched"], 322.9, 0.0162],
  ["n50-o50", [...ORDER_2, "solver.method=hybrid"], 305.0, 0.01703],
])("Couette %s with %j has the reference temperature and shear", async (name, set, temperature, shear) => {
  const results = await run(couette(name, ...set));
  expectNear(middle(results), temperature, 0.012);
  expectNear(wallShear(results), shear, set.length > 1 ? 0.045 : 0.07);
  // The walls take their own work back as heat, less what the gas has gained. The history's rows leave 0.2 % of noise.
  const { history, summary } = results;
  const warming = history.T.at(-1) - history.T[history.time.findIndex((time) => time >= 0.06)];
  const stored = (1.5 * BOLTZMANN * summary.case.initial[0].numberDensity * warming) / (summary.time - 0.06);
  expectNear(summary.surfaces.ymin.heat + summary.surfaces.ymax.heat + stored, 700 * wallShear(results), 0.01);
  // With order 2 the particles' motion carries all the stress and heat. Otherwise mixing within cells carries some.
  if (!set.includes("solver.order=2")) return;
  expectNear(-mean(results.field.pxy), wallShear(results), 0.04);
  // The heat flux rises evenly across the channel. The noise of a slope fitted to all the cells is about 5 %.
  const { y, qy } = results.field;
  expectNear(
    mean(y.map((place, cell) => place * qy[cell])) / mean(y.map((place) => place * place)),
    700 * wallShear(results),
    0.2,
  );
});

test("order 1 on the coarse grid is far too viscous, and says so", async () => {
  const results = await run(couette("ar50-he50", ...ORDER_2, "solver.order=1", "time.end=0.3"));
  expectNear(wallShear(results), 0.02169, 0.06);
  expect(results.summary.warnings.join("\n")).toMatch(
    /time step is too long.*solver\.timeStep[\s\S]*grid is too coarse.*y = .*domain\.cells/,
  );
});

test("order 2 says when νΔt is beyond its range", async () => {
  const { summary } = await run(couette("ar50-he50", ...ORDER_2, "solver.timeStep=1e-4", "time.end=0.1"));
  expect(summary.warnings.join()).toMatch(/beyond the range of order 2/);
});

test("one gas split in two gives the single gas's Couette flow", async () => {
  const species = `species={ A: ${JSON.stringify(builtInSpecies.Ar)}, B: ${JSON.stringify(builtInSpecies.Ar)} }`;
  const [one, two] = [
    await run(couette("ar50-he50", ...ORDER_2, species, "initial.0.fractions={ A: 1 }")),
    await run(couette("ar50-he50", ...ORDER_2, species, "initial.0.fractions={ A: 0.5, B: 0.5 }")),
  ];
  expectNear(middle(two), middle(one), 0.012);
  expectNear(wallShear(two), wallShear(one), 0.05);
});

// Uncorrected for their number, these particles conduct 18 % too little with matched exchange. The noise is 0.9 %.
test.each([
  ["single-rate", 20],
  ["matched", 35],
])("order 2, %s, conducts with %i particles a cell as with 500", async (exchange, few) => {
  const heatFlux = async (each) => {
    const columns = Math.round(500 / each);
    const { summary } = await run({
      domain: { x: [0, columns * 1e-4], y: [0, 3e-3], cells: [columns, 30] },
      initial: [{ numberDensity: 2e22, temperature: 650, fractions: { N: 0.34, O: 0.33, Ar: 0.33 } }],
      boundaries: { ...faces(PERIODIC, "xmin", "xmax"), ymin: WALL, ymax: { ...WALL, temperature: 1000 } },
      solver: { method: "esbgk", order: 2, exchange, particles: 15_000, timeStep: 1.2e-7 },
      time: { end: 5e-4, sampleFrom: 8e-5 },
    });
    return (summary.surfaces.ymin.heat - summary.surfaces.ymax.heat) / summary.surfaces.ymin.area;
  };
  expectNear(await heatFlux(few), await heatFlux(500), 0.04);
});

const MATCHED = ["solver.exchange=matched", "solver.order=2", "domain.cells=[50]", "solver.timeStep=2.5e-5"];

test("matched exchange gives the Chapman-Enskog diffusion coefficient", async () => {
  expectNear(diffusionOverTheory(await run(interdiffusion(...MATCHED, "solver.particles=60000"))), 1, 0.05);
});

test("matched exchange moves helium to the hot plate", async () => {
  // DSMC gives 0.059: see docs/validation.md.
  expectNear(separation(await run(plates(...MATCHED, "solver.particles=8000"))), 0.059, 0.3);
});

test("in a hot boundary layer, the hybrid method takes DSMC only where the cells resolve it", async () => {
  const sharesOn = async (cells) => {
    const { field } = await run({
      domain: { x: [0, 0.25], cells: [cells] },
      initial: [{ numberDensity: 1e20, temperature: 700, fractions: { Ar: 1 } }],
      boundaries: { xmin: WALL, xmax: { ...WALL, temperature: 1500 } },
      solver: { particles: 10_000, timeStep: 4e-6 },
      time: { end: 0.008, sampleFrom: 0.004 },
    });
    return [mean(field.cellOverMeanFreePath), mean(field.dsmcFraction)];
  };
  const [[coarse, inCoarse], [fine, inFine]] = [await sharesOn(8), await sharesOn(50)];
  expect([coarse > 1.2, fine < 0.4]).toEqual([true, true]);
  expect(inCoarse).toBeLessThan(0.2);
  expect(inFine).toBeGreaterThan(0.7);
});
