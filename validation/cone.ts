// The 70° blunted cone: the paper's section IV C.
import { bundledCase } from "../src/input/bundled.js";
import type { Results } from "../src/results/results.js";
import { binsOf, fieldIn, reference, relativeErrors, surfaceIn } from "./bins.js";
import { coneFigures } from "./cone-figures.js";
import { HANDS_OFF } from "./couette.js";
import { type Check, finding, goal, holds, percent, rootMeanSquare, type Suite, within, worst } from "./suite.js";

const CASES = [1, 2, 3];
/** SPARTA's drag, N. */
const DRAG: Record<number, number> = { 1: 0.0631, 2: 0.1337 };
const DSMC_STEPS: Record<number, number> = { 1: 1e-7, 2: 7.5e-8, 3: 5e-8 };
/** The reference's stagnation line is the mean within this distance of the axis. */
export const STAGNATION_RADIUS = 0.002;

/** Case 3 at ever finer settings, [particles, time step], to find the cheapest at which each method meets its limits. */
const LADDERS = {
  "Order 1": {
    set: ["solver.order=1"],
    limits: [3, 10],
    rungs: [
      [130e3, 3e-7],
      [190e3, 2.5e-7],
      [280e3, 2e-7],
    ],
  },
  "Order 2": {
    set: ["solver.order=2"],
    limits: [3, 5],
    rungs: [
      [130e3, 4e-7],
      [190e3, 4e-7],
      [280e3, 3e-7],
    ],
  },
  DSMC: {
    set: ["solver.method=dsmc"],
    limits: [2, 5],
    rungs: [
      [280e3, 2e-7],
      [450e3, 1.2e-7],
    ],
  },
};

type Lookup = (variant: string) => Results;

function shieldErrors(number: number, results: Results, column: string): number[] {
  const sparta = reference(`cone-${number}-shield`);
  return relativeErrors(surfaceIn(results, column, binsOf(sparta, "s")), sparta[column]);
}

/** Ours less SPARTA's in each bin of the stagnation line, over SPARTA's peak mixture temperature. */
function temperatureErrors(number: number, results: Results, column = "T"): number[] {
  const sparta = reference(`cone-${number}-stagnation`);
  const peak = Math.max(...sparta.T);
  return fieldIn(results, column, "x", binsOf(sparta, "x"), STAGNATION_RADIUS).map(
    (value, bin) => (value - sparta[column][bin]) / peak,
  );
}

function loadChecks(
  number: number,
  label: string,
  results: Results,
  pressureLimit: number,
  heatLimit: number,
): Check[] {
  const drag = results.summary.surfaces.cone.force[0];
  return [
    within(`Case ${number}, ${label}: shield pressure`, shieldErrors(number, results, "pressure"), pressureLimit),
    within(`Case ${number}, ${label}: shield heat flux`, shieldErrors(number, results, "heatFlux"), heatLimit),
    ...(number in DRAG
      ? [within(`Case ${number}, ${label}: drag`, [drag / DRAG[number] - 1], 2, `${drag.toPrecision(4)} N`)]
      : []),
  ];
}

/** Case 3 has a second SPARTA run, with random pairing on an even grid, to tell which of the two is the odd one out. */
function secondOpinion(ours: number[], first: ArrayLike<number>): Check {
  const { T } = reference("cone-3-stagnation-random-pairing");
  const distance = (values: ArrayLike<number>): string =>
    `${rootMeanSquare(Array.from(values, (value, bin) => value - T[bin])).toFixed(0)} K`;
  return finding(
    "Case 3: root-mean-square distance from SPARTA with random pairing, of our DSMC; of the reference",
    `${distance(ours)}; ${distance(first)}`,
  );
}

function dsmcChecks(number: number, results: Results): Check[] {
  const sparta = reference(`cone-${number}-stagnation`);
  const bins = binsOf(sparta, "x");
  const [ours, errors] = ["T", "T_se"].map((column) => fieldIn(results, column, "x", bins, STAGNATION_RADIUS));
  const scatter = rootMeanSquare(
    ours.map((value, bin) => (value - sparta.T[bin]) / Math.hypot(errors[bin], sparta.T_se[bin])),
  );
  const stagnation = `${scatter.toFixed(1)} standard errors; at most ${percent(worst(temperatureErrors(number, results)))} of the peak`;
  const checks = [
    ...loadChecks(number, "DSMC", results, 2, 5),
    goal(holds(`Case ${number}, DSMC: stagnation-line temperature, root mean square`, stagnation, "2", scatter <= 2)),
  ];
  if (!(number in DRAG)) return [...checks, secondOpinion(ours, sparta.T)];
  const sting = (name: string): number[] => {
    const sparta = reference(`cone-${number}-${name}`);
    return relativeErrors(surfaceIn(results, "pressure", binsOf(sparta, "s")), sparta.pressure).slice(-3);
  };
  const stored = within(`Case ${number}, DSMC: sting pressure`, sting("aft"), 15);
  if (number === 2) return [...checks, stored];
  return [
    ...checks,
    goal(stored),
    within("Case 1, DSMC: sting pressure against SPARTA with random pairing", sting("sting-random-pairing"), 15),
  ];
}

function esbgkChecks(number: number, run: Lookup): Check[] {
  const sparta = reference(`cone-${number}-stagnation`);
  const peakError = (variant: string): number =>
    Math.max(...fieldIn(run(variant), "T", "x", binsOf(sparta, "x"), STAGNATION_RADIUS)) / Math.max(...sparta.T) - 1;
  const peak = within(`Case ${number}, ESBGK: peak stagnation-line temperature`, [peakError("esbgk")], 5);
  const others = (): Check =>
    finding(
      "Case 2: the same peak by our DSMC; by ESBGK with matched exchange",
      `${percent(peakError("dsmc"))}; ${percent(peakError("matched"))}`,
    );
  const meanHeat = (variant: string): string =>
    percent(shieldErrors(number, run(variant), "heatFlux").reduce((total, error) => total + error / 5, 0));
  return [
    ...loadChecks(number, "ESBGK", run("esbgk"), 3, 10),
    ...(number === 2 ? [goal(peak), others()] : [peak]),
    ...(number > 1
      ? [
          finding(
            `Case ${number}: mean error in shield heat flux, collision integrals; Wilke`,
            `${meanHeat("esbgk")}; ${meanHeat("wilke")}`,
          ),
        ]
      : []),
  ];
}

function hybridChecks(number: number, label: string, results: Results): Check[] {
  return [
    ...loadChecks(number, label, results, 3, 5),
    within(
      `Case ${number}, ${label}: stagnation-line temperature at every point, of the peak`,
      temperatureErrors(number, results),
      5,
    ),
  ];
}

function speciesCheck(run: Lookup): Check {
  const error = (variant: string): number =>
    100 * rootMeanSquare(["T_Ar", "T_He"].flatMap((column) => temperatureErrors(2, run(variant), column)));
  const [matched, paper, hybrid] = ["matched", "esbgk", "hybrid"].map(error);
  const measured = `${(matched / paper).toFixed(2)} (${matched.toFixed(1)} against ${paper.toFixed(1)} % of the peak; hybrid ${hybrid.toFixed(1)} %)`;
  return goal(
    holds(
      "Case 2, matched: error in species temperatures over ESBGK's, root mean square",
      measured,
      "0.5",
      matched <= paper / 2,
    ),
  );
}

function alphaPrandtlFinding({ field }: Results): Check {
  const values = Array.from(field.alphaPrandtl)
    .filter((_, cell) => field.particles[cell] > 5)
    .sort((a, b) => a - b);
  const inside = values.filter((value) => value >= 0.7 && value <= 0.8).length / values.length;
  return finding(
    "Case 3, ESBGK: αPr in cells with over five particles",
    `${values[0].toFixed(3)} to ${values.at(-1)?.toFixed(3)}; ${(100 * inside).toFixed(1)} % between 0.7 and 0.8`,
  );
}

function rungName(label: string, rung: number): string {
  return `${label.toLowerCase().replace(" ", "-")}-rung-${rung}`;
}

function ladderChecks(run: Lookup): Check[] {
  const cheapest = Object.entries(LADDERS).map(([label, { limits, rungs }]) => {
    const candidates = [
      ...rungs.map((_, rung) => run(rungName(label, rung))),
      ...(label === "DSMC" ? [run("dsmc")] : []),
    ];
    const errorsOf = (results: Results): number[] =>
      ["pressure", "heatFlux"].map((column) => worst(shieldErrors(3, results, column)));
    const best = candidates.find((results) =>
      errorsOf(results).every((error, index) => Math.abs(error) <= limits[index] / 100),
    );
    const { particles, timeStep } = best?.summary.case.solver ?? {};
    const measured = best
      ? `${particles} particles, ${timeStep} s: heat flux ${percent(errorsOf(best)[1])}, in ${best.summary.loopSeconds.toFixed(0)} s`
      : "none";
    return {
      seconds: best?.summary.loopSeconds ?? Number.NaN,
      check: finding(`Case 3, ${label}: cheapest settings tried that keep heat flux within ${limits[1]} %`, measured),
    };
  });
  const ratio = cheapest[1].seconds / cheapest[0].seconds;
  return [
    ...cheapest.map(({ check }) => check),
    holds("Case 3: order 2's time for 5 % over order 1's for 10 %", ratio.toFixed(2), "1", ratio < 1),
  ];
}

function variantsOf(number: number): Record<string, string[]> {
  const ladders = Object.entries(LADDERS).flatMap(([label, { set, rungs }]) =>
    rungs.map(([particles, timeStep], rung) => [
      rungName(label, rung),
      [...set, `solver.particles=${particles}`, `solver.timeStep=${timeStep}`],
    ]),
  );
  return {
    dsmc: ["solver.method=dsmc", `solver.timeStep=${DSMC_STEPS[number]}`],
    esbgk: [],
    hybrid: ["solver.method=hybrid"],
    ...(number > 1 ? { wilke: ["solver.transport=wilke"] } : {}),
    ...(number === 2 ? { matched: ["solver.exchange=matched"] } : { automatic: HANDS_OFF }),
    ...(number === 3 ? Object.fromEntries(ladders) : {}),
  };
}

export const cones: Suite[] = CASES.map((number) => ({
  name: `cone-${number}`,
  runs: Object.fromEntries(
    Object.entries(variantsOf(number)).map(([variant, set]) => [
      `cone-${number}-${variant}`,
      bundledCase(`cone-${number}`, { set }),
    ]),
  ),
  judge(all) {
    const run: Lookup = (variant) => all(`cone-${number}-${variant}`);
    const checks = [
      ...dsmcChecks(number, run("dsmc")),
      ...esbgkChecks(number, run),
      ...hybridChecks(number, "hybrid", run("hybrid")),
      ...(number === 2 ? [speciesCheck(run)] : hybridChecks(number, "automatic settings", run("automatic"))),
      ...(number === 3 ? [alphaPrandtlFinding(run("esbgk")), ...ladderChecks(run)] : []),
    ];
    return { checks, figures: coneFigures(number, run, STAGNATION_RADIUS) };
  },
}));
