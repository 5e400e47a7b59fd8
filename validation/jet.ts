// A jet into vacuum: the hybrid method against our DSMC at half the time step.
import { bundledCase } from "../src/input/bundled.js";
import { labelOf } from "../src/report/quantities.js";
import type { Results } from "../src/results/results.js";
import { type Bin, fieldIn, relativeErrors, seriesOver } from "./bins.js";
import { holds, type Suite, within } from "./suite.js";

const EDGES = [0, 0.5, 1, 2, 3, 5, 8, 12, 18, 26, 38, 50, 55].map((millimetres) => millimetres / 1000);
const BINS = EDGES.slice(1).map((to, index): Bin => [EDGES[index], to]);

/** Within a tube about the axis that widens with the jet. */
function alongAxis(results: Results, column: string): number[] {
  return BINS.flatMap((bin) => fieldIn(results, column, "x", [bin], Math.ceil(bin[0] / 0.002 + 1e-9) * 0.0005));
}

export const jet: Suite = {
  name: "jet",
  runs: {
    "jet-hybrid": bundledCase("jet"),
    "jet-dsmc": bundledCase("jet", { set: ["solver.method=dsmc", "solver.timeStep=2e-8"] }),
  },
  judge(run) {
    const [hybrid, dsmc] = [run("jet-hybrid"), run("jet-dsmc")];
    const errors = (column: string): number[] => relativeErrors(alongAxis(hybrid, column), alongAxis(dsmc, column));
    const densities = alongAxis(hybrid, "n");
    const decades = Math.log10(8e22 / densities[densities.length - 1]);
    const panels = ["n", "ux", "T"].map((column) => ({
      title: labelOf(column),
      xName: "x",
      xUnit: "m",
      logarithmic: column !== "ux",
      series: [
        seriesOver(BINS, "DSMC", alongAxis(dsmc, column), 0, { points: true }),
        seriesOver(BINS, "Hybrid", alongAxis(hybrid, column), 3),
      ],
    }));
    return {
      checks: [
        holds(
          "Decades of density from the orifice to the end of the axis",
          decades.toFixed(1),
          "4 or more",
          decades >= 4,
        ),
        within(
          "Hybrid against our DSMC: mass flow",
          [hybrid.summary.massFlow.xmin.net / dsmc.summary.massFlow.xmin.net - 1],
          2,
        ),
        within("Hybrid against our DSMC: density along the axis", errors("n"), 5),
        within("Hybrid against our DSMC: velocity along the axis", errors("ux"), 2),
        within("Hybrid against our DSMC: temperature along the axis", errors("T"), 10),
      ],
      figures: { jet: { panels, columns: 3 } },
    };
  },
};
