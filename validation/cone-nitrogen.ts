// The 70° cone in nitrogen: Allègre, Bisch and Lengrand's condition 1.
import { bundledCase } from "../src/input/bundled.js";
import { binsOf, loadPanels, reference, relativeErrors, surfaceIn } from "./bins.js";
import { type Suite, within } from "./suite.js";

/** SPARTA's, N. */
const DRAG = 0.06286;
/** Arc length and heat flux at the four gauges (J. Spacecraft and Rockets 34, 1997), as PICLas's tutorial gives them. */
const ALLEGRE = { x: [0, 0.0065, 0.013, 0.0195], y: [10230, 8390, 6330, 5120] };

const VARIANTS = {
  dsmc: {
    label: "DSMC",
    set: ["solver={ method: dsmc, particles: 250000, timeStep: 1e-7 }", "time={ end: 8e-4, sampleFrom: 3e-4 }"],
  },
  automatic: { label: "Automatic settings", set: [] },
};

export const coneNitrogen: Suite = {
  name: "cone-nitrogen",
  runs: Object.fromEntries(
    Object.entries(VARIANTS).map(([variant, { set }]) => [
      `cone-nitrogen-${variant}`,
      bundledCase("cone-nitrogen", { set }),
    ]),
  ),
  judge(run) {
    const sparta = reference("cone-nitrogen-shield");
    const bands = binsOf(sparta, "s");
    const ours = Object.entries(VARIANTS).map(([variant, { label }]) => ({
      label,
      results: run(`cone-nitrogen-${variant}`),
    }));
    const checks = ours.flatMap(({ label, results }) => {
      const errors = (column: string): number[] => relativeErrors(surfaceIn(results, column, bands), sparta[column]);
      const [drag] = results.summary.surfaces.cone.force;
      return [
        within(`${label}: shield pressure`, errors("pressure"), 2),
        within(`${label}: shield heat flux`, errors("heatFlux"), 4),
        within(`${label}: drag`, [drag / DRAG - 1], 1.5, `${drag.toPrecision(4)} N`),
      ];
    });
    const panels = loadPanels(sparta, ours);
    panels[0].series.push({ name: "Allègre, measured", ...ALLEGRE, color: 3, points: true });
    return { checks, figures: { "cone-nitrogen": { panels, columns: 2 } } };
  },
};
