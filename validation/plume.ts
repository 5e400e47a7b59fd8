// The backflow behind a nozzle, with weights that follow the gas and with even ones.
import { bundledCase } from "../src/input/bundled.js";
import type { Results } from "../src/results/results.js";
import { holds, type Suite, within } from "./suite.js";
import { meanOver } from "./vessels.js";

const TIME = "time={ end: 4.5 ms, sampleFrom: 0.9 ms }";

/** The particle-steps of averaging at which two standard errors of the backflow would be 5 % of it. */
function costOf({ summary: { massFlow, particleSteps, averaging, steps } }: Results, flow: number): number {
  return (
    ((particleSteps * (averaging?.steps ?? 0)) / steps) *
    ((2 * (massFlow.backflow.net_se ?? Number.NaN)) / (0.05 * flow)) ** 2
  );
}

export const plume: Suite = {
  name: "plume",
  runs: {
    "nozzle-local": bundledCase("nozzle", { set: [TIME] }),
    "nozzle-even": bundledCase("nozzle", { set: [TIME, "solver.weights=even"] }),
  },
  judge(run) {
    const [local, even] = [run("nozzle-local"), run("nozzle-even")];
    const [ours, theirs] = [local, even].map(({ summary }) => summary.massFlow.backflow);
    const { feed, throat } = local.summary.massFlow;
    const { x, y, n, volume } = local.field;
    const behind = volume.map((size, cell) => (x[cell] < -2e-3 && y[cell] > 2.3e-3 ? size : 0));
    const decades = Math.log10(Math.max(...n) / meanOver({ volume: behind }, n));
    const error = (2 * (ours.net_se ?? Number.NaN)) / ours.net;
    const gain = costOf(even, ours.net) / costOf(local, ours.net);
    const apart = Math.abs(ours.net - theirs.net) / Math.hypot(ours.net_se ?? 0, theirs.net_se ?? 0);
    return {
      checks: [
        holds(
          "Decades of density from the feed to the space behind the nozzle",
          decades.toFixed(1),
          "6 or more",
          decades >= 6,
        ),
        within("Flow through the throat against the feed", [throat.net / feed.net - 1], 1),
        within(
          "Two standard errors of the backflow",
          [error],
          5,
          `${(ours.net / feed.net).toExponential(2)} of the feed`,
        ),
        holds("Particle-steps for 5 %: even weights over local ones", gain.toFixed(0), "10 or more", gain >= 10),
        holds("The two backflows differ by, in standard errors", apart.toFixed(1), "3", apart <= 3),
      ],
      figures: {},
    };
  },
};
