// A cylinder in argon at Mach 10 and a Knudsen number of 0.01, with automatic settings.
import { denseCylinder } from "../src/bench/answers.js";
import { holds, type Suite, within } from "./suite.js";

/** On the whole cylinder, N/m, as published from a run of SPARTA. */
const DRAG = 36.74;

export const cylinder: Suite = {
  name: "cylinder",
  runs: { cylinder: denseCylinder(), "cylinder-drag": denseCylinder("time.quantities=[drag]") },
  judge(run) {
    const dragOf = (label: string, name: string): ReturnType<typeof within> => {
      const drag = 2 * run(name).summary.surfaces.cylinder.force[0];
      return within(label, [drag / DRAG - 1], 2, `${drag.toPrecision(4)} N/m`);
    };
    const { warnings } = run("cylinder").summary;
    const checks = [
      dragOf("Drag", "cylinder"),
      holds("Warnings", String(warnings.length), "0", warnings.length === 0),
      dragOf("Drag, where it alone is asked for", "cylinder-drag"),
    ];
    return { checks, figures: {} };
  },
};
