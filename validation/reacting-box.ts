// Air in a closed box: what it keeps, where it ends, and how it gets there.
import { type Case, modesOf } from "../src/case/types.js";
import { processesOf } from "../src/gas/reactions/processes.js";
import { BOLTZMANN } from "../src/math/constants.js";
import { createSimulation, type Simulation } from "../src/node.js";
import type { Results } from "../src/results/results.js";
import { AIR, equilibriumOf, followRates, startOf } from "./air-theory.js";
import { caseOf, holds, type Suite, within } from "./suite.js";

const METHODS = { DSMC: { method: "dsmc" }, ESBGK: { method: "esbgk", order: 2, exchange: "matched" } };
export const SIDES = {
  molecules: { numberDensity: 1e27, temperature: 25_000, fractions: { N2: 0.79, O2: 0.21 } },
  atoms: { numberDensity: 2e27, temperature: 300, fractions: { N: 0.79, O: 0.21 } },
};

/** So dense that it recombines within a thousand collisions. */
export function denseAir(gas: object, solver: object, steps: number): Case {
  return caseOf({
    reactions: "air",
    initial: [gas],
    solver: { particles: 10_000, timeStep: 4e-13, ...solver },
    time: { end: steps * 4e-13, sampleFrom: 0.4 * steps * 4e-13 },
  });
}

export function equilibriumErrors({ summary, field }: Results): { composition: number[]; temperatures: number[] } {
  const { T, densities } = equilibriumOf(startOf(summary.case));
  return {
    composition: AIR.map((id) => field[`n_${id}`][0] / densities[id] - 1),
    temperatures: ["T", "Trot", "Tvib"].map((name) => field[name][0] / T - 1),
  };
}

/** The weight of each element, and the energy with that of formation, over k. */
export async function holdingsOf(simulation: Simulation): Promise<Record<string, number>> {
  const { data, count, stride, internal } = await simulation.particles();
  const species = Object.values(simulation.case.species);
  const totals: Record<string, number> = { energy: 0 };
  for (let index = 0; index < count; index++) {
    const [, , , weight, vx, vy, vz, s] = data.subarray(stride * index);
    const { mass, chemistry: { formationEnergy = 0, elements = {} } = {} } = species[s];
    const [rotation, ...levels] = internal?.data.subarray(internal.stride * index, internal.stride * (index + 1)) ?? [
      0,
    ];
    const inner = modesOf(species[s]).reduce((total, mode, place) => total + mode * levels[place], rotation);
    totals.energy += weight * ((mass * (vx * vx + vy * vy + vz * vz)) / (2 * BOLTZMANN) + inner + formationEnergy);
    for (const [element, atoms] of Object.entries(elements)) totals[element] = (totals[element] ?? 0) + weight * atoms;
  }
  return totals;
}

/** The relative change of each. */
export async function lossesOver(simulation: Simulation, steps: number): Promise<Record<string, number>> {
  const before = await holdingsOf(simulation);
  await simulation.step(steps);
  const after = await holdingsOf(simulation);
  return Object.fromEntries(Object.keys(before).map((key) => [key, after[key] / before[key] - 1]));
}

/** Laux's rates of 1995, as PICLas's species database has them, and the fastest relaxation that these species allow. */
export function lauxAir(solver: object): Case {
  const dissociation = (
    equation: string,
    A: number,
    atoms: number,
    b: number,
    activationTemperature: number,
  ): object => ({
    equation,
    A,
    b,
    activationTemperature,
    efficiencies: { N: atoms / A, O: atoms / A },
  });
  const fast = { rotation: { collisionNumber: 1.95 }, vibration: { collisionNumber: 1 } };
  return caseOf({
    species: { N2: fast, O2: fast, NO: fast },
    reactions: [
      dissociation("O2 + M <=> O + O + M", 4.58e-11, 1.375e-10, -1, 59_500),
      dissociation("N2 + M <=> N + N + M", 6.17e-9, 1.85e-8, -1.6, 113_200),
      dissociation("NO + M <=> N + O + M", 3.83e-13, 7.66e-13, -0.5, 75_500),
      { equation: "NO + O <=> O2 + N", A: 3.6e-22, b: 1.29, activationTemperature: 19_600 },
      { equation: "N2 + O <=> NO + N", A: 5.3e-17, b: 0.1, activationTemperature: 37_700 },
    ],
    initial: [{ numberDensity: 2.45e23, temperature: 30_000, fractions: { N2: 0.79, O2: 0.21 } }],
    solver: { timeStep: 2e-10, ...solver },
    time: { end: 1e-7 },
  });
}

/** PICLas's regression case CHEM_EQUI_TCE_Air_5Spec, at six of its times. Its temperature is that of all modes together. */
const PICLAS: Record<string, number[]> = {
  time: [8e-9, 2e-8, 4e-8, 6e-8, 8e-8, 1e-7],
  T: [28100, 25900, 23300, 21400, 19900, 18900],
  n_N2: [1.88e23, 1.76e23, 1.57e23, 1.42e23, 1.31e23, 1.24e23],
  n_N: [9.34e21, 2.92e22, 6.47e22, 9.44e22, 1.17e23, 1.33e23],
  n_O: [3.84e22, 7.31e22, 9e22, 9.32e22, 9.49e22, 9.61e22],
};
const FOLLOWED = ["T", "n_N2", "n_N", "n_O"];

export function theoryFor({ summary, history }: Results): Record<string, number[]> {
  const states = followRates(processesOf(summary.case), startOf(summary.case), history.time, 1e-10);
  return Object.fromEntries(
    FOLLOWED.map((name) => [name, states.map(({ T, densities }) => (name === "T" ? T : densities[name.slice(2)]))]),
  );
}

/** From 4 ns on, when there are atoms enough to count. */
export function historyErrors(results: Results, name: string, theory = theoryFor(results)): number[] {
  return theory[name].flatMap((value, row) =>
    results.history.time[row] < 4e-9 ? [] : [results.history[name][row] / value - 1],
  );
}

/** O2 ends as about ten particles, and takes so long to be known to 0.7 %. */
const STEPS = 150_000;
const EACH = Object.entries(METHODS);

export const reactingBox: Suite = {
  name: "reacting-box",
  runs: Object.fromEntries(
    EACH.flatMap(([label, solver]) => [
      ...Object.entries(SIDES).map(([side, gas]) => [`air-from-${side}-${label}`, denseAir(gas, solver, STEPS)]),
      [`laux-${label}`, lauxAir({ ...solver, particles: 400_000 })],
    ]),
  ),
  async judge(run) {
    const theory = theoryFor(run("laux-DSMC"));
    const checks = [];
    for (const [label, solver] of EACH) {
      const simulation = await createSimulation(denseAir(SIDES.molecules, solver, 2000));
      const { energy, N, O } = await lossesOver(simulation, 2000);
      await simulation.dispose();
      const ends = Object.keys(SIDES).map((side) => equilibriumErrors(run(`air-from-${side}-${label}`)));
      checks.push(
        holds(`${label}: change of N and of O in 2000 steps`, `${N}, ${O}`, "0", N === 0 && O === 0),
        holds(`${label}: change of the energy`, energy.toExponential(1), "1e-6", Math.abs(energy) < 1e-6),
        within(
          `${label}: each species at the end, from either side`,
          ends.flatMap(({ composition }) => composition),
          3,
        ),
        within(
          `${label}: T, Trot and Tvib there`,
          ends.flatMap(({ temperatures }) => temperatures),
          1,
        ),
        ...FOLLOWED.map((name) =>
          within(
            `${label}, from 30,000 K: ${name.replace("n_", "")} against the rate equations`,
            historyErrors(run(`laux-${label}`), name, theory),
            10,
          ),
        ),
      );
    }
    const { time } = run("laux-DSMC").history;
    const panels = FOLLOWED.map((name) => ({
      title: name === "T" ? "Temperature (K)" : `Number density of ${name.slice(2)} (m⁻³)`,
      xName: "Time",
      xUnit: "s",
      series: [
        { name: "Rate equations", x: time, y: theory[name], color: 0 },
        ...EACH.map(([label], index) => ({
          name: label,
          x: time,
          y: run(`laux-${label}`).history[name],
          color: index + 1,
          dash: index + 1,
        })),
        { name: "PICLas", x: PICLAS.time, y: PICLAS[name], color: 3, points: true },
      ],
    }));
    return { checks, figures: { "reacting-box": { panels, columns: 2 } } };
  },
};
