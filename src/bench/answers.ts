// Steady flows for timing an answer: ours with automatic settings, and SPARTA's at the cheapest that were found to meet
// the same limits, which docs/performance.md lists.
import type { CaseInput } from "../case/schema.js";
import type { Case, Vector } from "../case/types.js";
import { bundledCase } from "../input/bundled.js";
import { defineCase } from "../input/load.js";

/** What a user of SPARTA must choose. */
export interface Plan {
  cells: [number, number];
  /** Those that the domain would hold of the free stream alone. */
  particles: number;
  timeStep: number;
  /** In steps. */
  transient: number;
  averaging: number;
  /** During the transient, the cells with more particles than this are quartered, up to so many times. */
  refine?: { particles: number; times: number };
}

export interface Answer {
  name: string;
  make(): Case;
  sparta?: Plan;
}

/** Lofthouse, Boyd and Wright's case (Phys. Fluids 19, 2007), at a Knudsen number of 0.01. */
export function denseCylinder(...set: string[]): Case {
  const velocity: Vector = [2634.1, 0, 0];
  const gas = { numberDensity: 3.856e20, temperature: 200, velocity, fractions: { Ar: 1 } };
  const radius = 0.1524;
  const input: CaseInput = {
    name: "Half a cylinder in argon at Mach 10",
    species: { Ar: { mass: 6.63e-26, diameter: 3.595e-10, omega: 0.734, referenceTemperature: 1000 } },
    domain: { x: [-0.3, 0.6], y: [0, 0.6] },
    initial: [gas],
    boundaries: {
      xmin: { type: "stream", gas },
      ymax: { type: "stream", gas },
      ymin: { type: "symmetry" },
      xmax: { type: "vacuum" },
    },
    bodies: [
      {
        name: "cylinder",
        wall: { temperature: 500 },
        outline: [[-radius, 0], { to: [0, radius], center: [0, 0] }, { to: [radius, 0], center: [0, 0] }],
      },
    ],
  };
  return defineCase(input, { set });
}

export const ANSWERS: Answer[] = [
  { name: "Cylinder", make: () => denseCylinder() },
  {
    name: "Cylinder, drag alone",
    make: () => denseCylinder("time.quantities=[drag]"),
    sparta: {
      cells: [90, 60],
      particles: 100_000,
      timeStep: 7e-7,
      transient: 1600,
      averaging: 500,
      refine: { particles: 10, times: 5 },
    },
  },
  {
    name: "Cone, case 3",
    make: () => bundledCase("cone-3", { set: ["domain.cells=", "solver=", "time="] }),
    sparta: {
      cells: [90, 50],
      particles: 200_000,
      timeStep: 6e-8,
      transient: 2800,
      averaging: 1200,
      refine: { particles: 10, times: 4 },
    },
  },
  {
    name: "Nitrogen cone",
    make: () => bundledCase("cone-nitrogen"),
    sparta: {
      cells: [90, 50],
      particles: 60_000,
      timeStep: 2e-7,
      transient: 1000,
      averaging: 1200,
      refine: { particles: 16, times: 2 },
    },
  },
];
