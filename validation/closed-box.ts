// Gases at rest, at 40 particles a cell: argon and helium in a closed box, and argon around an axis.
import type { CaseInput } from "../src/case/schema.js";
import type { Case } from "../src/case/types.js";
import { defineCase } from "../src/input/load.js";
import { sum } from "../src/math/portable.js";
import type { Results } from "../src/results/results.js";
import { holds, knownError, type Suite } from "./suite.js";

const PARTICLES = 2560;
/** The limits on the split, in kelvin, are four times its noise. */
const WAYS = {
  esbgk: { label: "ESBGK", solver: { method: "esbgk" }, limit: 0.3 },
  matched: { label: "Order 2, matched", solver: { method: "esbgk", order: 2, exchange: "matched" }, limit: 0.3 },
  hybrid: { label: "Hybrid", solver: { method: "hybrid" }, limit: 0.3 },
  dsmc: { label: "DSMC", solver: { method: "dsmc" }, limit: 0.4 },
} as const;

/** A periodic box keeps its momentum, so there the history's T measures its energy. */
export function closedBox(solver: CaseInput["solver"], type: "periodic" | "symmetry" = "periodic"): Case {
  return defineCase({
    domain: { x: [0, 0.2], y: [0, 0.2], cells: [8, 8] },
    boundaries: { xmin: { type }, xmax: { type }, ymin: { type }, ymax: { type } },
    initial: [{ numberDensity: 1e20, temperature: 300, fractions: { Ar: 0.5, He: 0.5 } }],
    solver: { ...solver, particles: PARTICLES, timeStep: 6e-5 },
    time: { end: 6, sampleFrom: 0.01 },
  });
}

/**
 * Argon's temperature less helium's. Each axis along which the box keeps its momentum takes T·mₛ/3Σm from each species, so that is
 * put back. Sampling about the cell's own mean, as the paper does, would split them by 7 K.
 */
export function splitOf({ field, summary }: Results): number {
  const { Ar, He } = summary.case.species;
  const axes = summary.case.boundaries.xmin?.type === "periodic" ? 3 : 1;
  const held = (axes * 300 * (Ar.mass - He.mass)) / (1.5 * PARTICLES * (Ar.mass + He.mass));
  return (sum(field.T_Ar) - sum(field.T_He)) / field.T.length + held;
}

const PIPE = { radius: 0.025, rows: 8, temperature: 273 };

/** Its cells span seven mean free paths, where little conducts away any heat that the changes of weight bring to the axis. */
export function restingPipe(end: number): Case {
  return defineCase({
    domain: { x: [0, 4 * PIPE.radius], r: [0, PIPE.radius], cells: [4 * PIPE.rows, PIPE.rows] },
    boundaries: {
      xmin: { type: "periodic" },
      xmax: { type: "periodic" },
      rmax: { type: "wall", temperature: PIPE.temperature },
    },
    initial: [{ numberDensity: 3e21, temperature: PIPE.temperature, fractions: { Ar: 1 } }],
    solver: { method: "hybrid", particles: 40 * 4 * PIPE.rows * PIPE.rows, timeStep: 2e-6, refine: false },
    time: { end, sampleFrom: 2e-3 },
  });
}

/** How much hotter than the wall the cells on the axis are, as a share. */
export function excessOnAxis({ field }: Results): number {
  const onAxis = field.T.filter((_, cell) => field.y[cell] < PIPE.radius / PIPE.rows);
  return sum(onAxis) / onAxis.length / PIPE.temperature - 1;
}

export const closedBoxes: Suite = {
  name: "closed-box",
  runs: Object.fromEntries([
    ...Object.entries(WAYS).map(([name, { solver }]) => [`closed-box-${name}`, closedBox(solver)]),
    ["resting-pipe", restingPipe(0.2)],
  ]),
  judge(run) {
    const checks = Object.entries(WAYS).flatMap(([name, { label, limit }]) => {
      const results = run(`closed-box-${name}`);
      const [split, { T }] = [splitOf(results), results.history];
      const drift = T[T.length - 1] / T[0] - 1;
      return [
        holds(
          `${label}: argon's temperature less helium's`,
          `${split.toFixed(2)} K`,
          `${limit} K`,
          Math.abs(split) < limit,
        ),
        holds(`${label}: drift of energy`, drift.toExponential(1), "1e-4", Math.abs(drift) < 1e-4),
      ];
    });
    const axis = knownError("Pipe, hybrid: temperature on the axis", excessOnAxis(run("resting-pipe")), [0.3, 2.5]);
    return { checks: [...checks, axis], figures: {} };
  },
};
