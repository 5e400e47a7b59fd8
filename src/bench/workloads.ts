// The work that the benchmark times. No contender samples or keeps a history, since SPARTA's inputs do neither.

import type { Case, MixingRule } from "../case/types.js";
import type { KernelKind } from "../engine/kernel.js";
import { bundledCase } from "../input/bundled.js";
import { defineCase } from "../input/load.js";
import { reactingSphere } from "./reacting-sphere.js";

export interface Contender {
  name: string;
  case: Case;
  kernel?: KernelKind;
  /** Whether it takes all the cores, not one. */
  threaded?: boolean;
  /** Settings to switch to after the warm-up. Contenders with the same case share one warm-up. */
  after?: { timeStep?: number; transport?: MixingRule };
  /** Its steps in a round, as a share of the workload's. */
  stepShare?: number;
}

export interface Comparison {
  name: string;
  /** The ratio is the first contender's speed over the second's. */
  of: [string, string];
  /** Speed is in particle-steps a second, unless it is in simulated time a second. */
  simulatedTime?: boolean;
}

export interface Workload {
  name: string;
  warmUpSteps: number;
  steps: number;
  contenders: Contender[];
  comparisons: Comparison[];
  /** The case that SPARTA runs, if it takes part, and the steps between its reorderings of the particles. */
  sparta?: { case: Case; reorder: number };
}

export const SPARTA = "SPARTA DSMC";
const NEVER = "time={ end: 1, sampleFrom: 1 }";

function couette(...set: string[]): Case {
  return bundledCase("couette-ar50-he50", { set: [NEVER, ...set] });
}

/** The Couette gas in a closed square of mirrors, at 25 particles in each 1 cm cell. */
function box(particles: number, ...set: string[]): Case {
  const cells = Math.round(Math.sqrt(particles / 25));
  const mirror = { type: "symmetry" } as const;
  const domain = {
    x: [0, cells / 100] as [number, number],
    y: [0, cells / 100] as [number, number],
    cells: [cells, cells],
  };
  const boundaries = { xmin: mirror, xmax: mirror, ymin: mirror, ymax: mirror };
  return defineCase(
    { ...couette(), name: "Closed box", domain, boundaries, solver: { particles, timeStep: 4e-6 } },
    { set },
  );
}

/** Both methods on both kernels, and on all the cores. */
function matrix(name: string, make: (...set: string[]) => Case, steps: number, reorder: number): Workload {
  const methods = ["ESBGK", "DSMC"].map((label) => ({ label, spec: make(`solver.method=${label.toLowerCase()}`) }));
  const improved = make("solver.method=esbgk", "solver.order=2", "solver.exchange=matched");
  return {
    name,
    warmUpSteps: Math.ceil(steps / 3),
    steps,
    contenders: [
      ...methods.flatMap(({ label, spec }): Contender[] => [
        { name: label, case: spec },
        { name: `${label}, threads`, case: spec, threaded: true },
        { name: `${label}, TypeScript`, case: spec, kernel: "ts", stepShare: 0.5 },
      ]),
      { name: "ESBGK, order 2, matched", case: improved },
    ],
    comparisons: [
      ...methods.flatMap(({ label }): Comparison[] => [
        { name: `${label} against SPARTA`, of: [label, SPARTA] },
        { name: `${label}, WASM against TypeScript`, of: [label, `${label}, TypeScript`] },
        { name: `${label}, threads against one`, of: [`${label}, threads`, label] },
      ]),
      { name: "ESBGK against DSMC", of: ["ESBGK", "DSMC"] },
      { name: "ESBGK against order 2, matched", of: ["ESBGK", "ESBGK, order 2, matched"] },
    ],
    sparta: { case: methods[1].spec, reorder },
  };
}

/** A cone whose grid is frozen after 1400 steps, and which starts no averaging for 700 more. */
function cone(name: string, timeStep: number, ...set: string[]): Case {
  return bundledCase(name, {
    set: [`solver.timeStep=${timeStep}`, `time={ end: 1, sampleFrom: ${2100 * timeStep} }`, ...set],
  });
}

function roundCone(source: string): Case {
  return cone(source, 1e-7, "solver.method=dsmc", "solver.particles=250000", "domain.cells=[90, 50]");
}

/** The settings of SPARTA's reference run. Its grid is frozen after 600 steps. */
function spatialCone(): Case {
  return cone(
    "cone-3d",
    2e-7,
    "time.sampleFrom=1.8e-4",
    "solver.method=dsmc",
    "solver.particles=1800000",
    "domain.cells=[48, 60, 60]",
  );
}

/** Its grid is frozen after 2000 steps. */
function airSphere(): Case {
  return reactingSphere(
    "solver={ method: dsmc, particles: 300000, timeStep: 1e-7 }",
    "domain.cells=[110, 70]",
    "time={ end: 1, sampleFrom: 3e-4 }",
  );
}

function bodyByDsmc(name: string, spec: Case, warmUpSteps = 1410, steps = 120): Workload {
  return {
    name,
    warmUpSteps,
    steps,
    contenders: [
      { name: "DSMC", case: spec },
      { name: "DSMC, threads", case: spec, threaded: true },
    ],
    comparisons: [
      { name: "DSMC against SPARTA", of: ["DSMC", SPARTA] },
      { name: "DSMC, threads against one", of: ["DSMC, threads", "DSMC"] },
    ],
    sparta: { case: spec, reorder: 10 },
  };
}

/** The paper's settings. DSMC warms up at the longer step too, since only its cost afterwards is of interest. */
function coneThree(): Workload {
  const spec = (...set: string[]): Case => cone("cone-3", 1.5e-7, "time.sampleFrom=1.8e-4", ...set);
  const dsmc = "DSMC, 2e-8 s, twice the particles";
  return {
    name: "cone-3",
    warmUpSteps: 810,
    steps: 30,
    contenders: [
      { name: "ESBGK", case: spec() },
      { name: "ESBGK, Wilke", case: spec(), after: { transport: "wilke" } },
      { name: "Hybrid", case: spec("solver.method=hybrid") },
      {
        name: dsmc,
        case: spec("solver.method=dsmc", "solver.particles=2000000"),
        after: { timeStep: 2e-8 },
        stepShare: 0.7,
      },
    ],
    comparisons: [
      { name: "Wilke's rules against collision integrals", of: ["ESBGK, Wilke", "ESBGK"] },
      { name: "ESBGK against DSMC, to the same time", of: ["ESBGK", dsmc], simulatedTime: true },
      { name: "Hybrid against DSMC, to the same time", of: ["Hybrid", dsmc], simulatedTime: true },
    ],
  };
}

function scale(): Workload {
  const methods = ["ESBGK", "DSMC"];
  return {
    name: "scale",
    warmUpSteps: 5,
    steps: 40,
    contenders: methods.flatMap((label) =>
      [1, 10].map((millions) => ({
        name: `${label}, ${millions} million`,
        case: box(millions * 1e6, `solver.method=${label.toLowerCase()}`),
        stepShare: 1 / millions,
      })),
    ),
    comparisons: methods.map((label) => ({
      name: `${label}, 1 million against 10`,
      of: [`${label}, 1 million`, `${label}, 10 million`],
    })),
  };
}

export const WORKLOADS: Record<string, () => Workload> = {
  couette: () => matrix("couette", couette, 1200, 20),
  box: () => matrix("box", (...set) => box(1e6, ...set), 30, 10),
  cone: () => bodyByDsmc("cone", roundCone("cone-1")),
  "cone-nitrogen": () => bodyByDsmc("cone-nitrogen", roundCone("cone-nitrogen")),
  "cone-3d": () => bodyByDsmc("cone-3d", spatialCone(), 610, 30),
  "sphere-air": () => bodyByDsmc("sphere-air", airSphere(), 2010),
  "cone-3": coneThree,
  scale,
};
