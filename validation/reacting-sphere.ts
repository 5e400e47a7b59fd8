// A sphere in reacting air at 7.5 km/s, against SPARTA, and with a catalytic wall.
import { reactingSphere } from "../src/bench/reacting-sphere.js";
import type { Results } from "../src/results/results.js";
import { binsOf, loadPanels, reference, surfaceIn } from "./bins.js";
import { catalyticPlate, heatOfLostAtoms, plateTheory } from "./catalysis.js";
import { type Suite, within } from "./suite.js";

/** SPARTA's, N. */
const DRAG = 10.873;
const TIME = "time={ end: 8e-4, sampleFrom: 4e-4 }";
const DSMC = [TIME, "solver={ method: dsmc, particles: 300000, timeStep: 1e-7 }", "domain.cells=[110, 70]"];
const VARIANTS = {
  DSMC: DSMC,
  Hybrid: [TIME],
  "DSMC, no reactions": [...DSMC, "reactions=[]"],
  "DSMC, catalytic": [...DSMC, "bodies.0.wall.catalysis=1"],
};
const nameOf = (label: string): string => `air-sphere-${label.toLowerCase().replace(/\W+/g, "-")}`;

export const airSphere: Suite = {
  name: "reacting-sphere",
  runs: {
    ...Object.fromEntries(Object.entries(VARIANTS).map(([label, set]) => [nameOf(label), reactingSphere(...set)])),
    "catalytic-plate": catalyticPlate(5e-3),
  },
  judge(run) {
    const sparta = reference("reacting-sphere");
    const bands = binsOf(sparta, "s");
    const [dsmc, hybrid, , catalytic] = Object.keys(VARIANTS).map((label) => run(nameOf(label)));
    const dragOf = ({ summary }: Results): number => summary.surfaces.sphere.force[0];
    const noseOf = (results: Results): number => surfaceIn(results, "heatFlux", bands)[0];
    const [plate, theory] = [run("catalytic-plate").summary.surfaces.xmax, plateTheory()];
    const { heat, catalyticHeat = 0 } = catalytic.summary.surfaces.sphere;
    const checks = [
      within("DSMC: drag against SPARTA", [dragOf(dsmc) / DRAG - 1], 2, `${dragOf(dsmc).toPrecision(4)} N`),
      within(
        "DSMC: stagnation heat flux against SPARTA",
        [noseOf(dsmc) / sparta.heatFlux[0] - 1],
        10,
        `${(noseOf(dsmc) / 1000).toFixed(0)} kW/m²`,
      ),
      within("Hybrid: drag against DSMC", [dragOf(hybrid) / dragOf(dsmc) - 1], 5),
      within("Hybrid: stagnation heat flux against DSMC", [noseOf(hybrid) / noseOf(dsmc) - 1], 5),
      within(
        "Catalytic sphere: the heat of recombination against the atoms that the gas loses",
        [catalyticHeat / heatOfLostAtoms(catalytic.summary) - 1],
        2,
        `${((100 * catalyticHeat) / heat).toFixed(0)} % of all`,
      ),
      within(
        "Catalytic plate: the heat of recombination against the flux of atoms",
        [(plate.catalyticHeat ?? 0) / theory.catalytic - 1],
        0.5,
      ),
      within("Catalytic plate: all its heat", [plate.heat / theory.whole - 1], 0.5),
    ];
    const panels = loadPanels(
      sparta,
      Object.keys(VARIANTS).map((label) => ({ label, results: run(nameOf(label)) })),
    );
    return { checks, figures: { "reacting-sphere": { panels, columns: 2 } } };
  },
};
