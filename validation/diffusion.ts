// Ordinary and thermal diffusion of argon and helium.

import type { Case } from "../src/case/types.js";
import { bundledCase } from "../src/input/bundled.js";
import { BOLTZMANN } from "../src/math/constants.js";
import type { Results } from "../src/results/results.js";
import { type Bin, fieldIn, seriesOver } from "./bins.js";
import { knownError, type Suite, within } from "./suite.js";

/** Of the channel between the plates, and of the wider one in which the gases mix: 25 and 100 mean free paths. */
const WIDTH = 0.5;
const MIXING_WIDTH = 2;
const DENSITY = 1.3e20;
const TEMPERATURE = 273;

const METHODS = {
  dsmc: { label: "DSMC", set: ["solver.method=dsmc", "domain.cells=[300]", "solver.timeStep=5e-6"] },
  paper: { label: "ESBGK", set: ["domain.cells=[200]", "solver.timeStep=5e-6"] },
  matched: { label: "ESBGK, matched", set: ["solver.exchange=matched", "domain.cells=[200]", "solver.timeStep=5e-6"] },
  "order-2": {
    label: "Order 2, matched",
    set: ["solver.exchange=matched", "solver.order=2", "domain.cells=[60]", "solver.timeStep=2e-5"],
  },
};
type Method = keyof typeof METHODS;

function channel(width: number, ...set: string[]): Case {
  return bundledCase("couette-ar50-he50", { set: [`domain.y=[0, ${width}]`, ...set] });
}

/** Each gas starts in its own half of a channel of mirrors. */
export function interdiffusion(...set: string[]): Case {
  const half = (id: string, from: number): string =>
    `{ numberDensity: ${DENSITY}, temperature: ${TEMPERATURE}, fractions: { ${id}: 1 }, region: { y: [${from}, ${from + MIXING_WIDTH / 2}] } }`;
  const walls = "boundaries={ ymin: { type: symmetry }, ymax: { type: symmetry } }";
  return channel(
    MIXING_WIDTH,
    `initial=[${half("Ar", 0)}, ${half("He", MIXING_WIDTH / 2)}]`,
    walls,
    "solver.particles=150000",
    "time={ end: 0.026, sampleFrom: 0.025 }",
    ...set,
  );
}

/** From the decay of the first Fourier mode of the mole fraction, over the first Chapman-Enskog approximation for VHS. */
export function diffusionOverTheory({ field, summary }: Results): number {
  const { Ar, He } = summary.case.species;
  const reducedMass = (Ar.mass * He.mass) / (Ar.mass + He.mass);
  const area = Math.PI * ((Ar.diameter + He.diameter) / 2) ** 2;
  const theory =
    (3 * Math.sqrt((2 * Math.PI * BOLTZMANN * TEMPERATURE) / reducedMass)) / (8 * (2.5 - Ar.omega) * DENSITY * area);
  const wavenumber = Math.PI / MIXING_WIDTH;
  const amplitude =
    Array.from(field.y).reduce(
      (total, y, cell) => total + (2 * Math.cos(wavenumber * y) * field.n_Ar[cell]) / field.n[cell],
      0,
    ) / field.y.length;
  const time = (summary.time + (summary.averaging?.from ?? 0)) / 2;
  return Math.log(2 / Math.PI / amplitude) / (wavenumber * wavenumber * time) / theory;
}

export function plates(...set: string[]): Case {
  const walls = "boundaries={ ymin: { type: wall, temperature: 200 }, ymax: { type: wall, temperature: 600 } }";
  return channel(
    WIDTH,
    walls,
    "initial.0.temperature=380",
    "solver.particles=24000",
    "time={ end: 0.2, sampleFrom: 0.03 }",
    ...set,
  );
}

function heliumIn(results: Results, bins: Bin[]): number[] {
  const all = fieldIn(results, "n", "y", bins);
  return fieldIn(results, "n_He", "y", bins).map((density, bin) => density / all[bin]);
}

/** The mole fraction of helium in the hottest fifth, less that in the coldest. */
export function separation(results: Results): number {
  const [cold, hot] = heliumIn(results, [
    [0, 0.2 * WIDTH],
    [0.8 * WIDTH, WIDTH],
  ]);
  return hot - cold;
}

const PLATE_METHODS: Method[] = ["dsmc", "paper", "order-2"];

export const diffusion: Suite = {
  name: "diffusion",
  runs: Object.fromEntries([
    ...Object.entries(METHODS).map(([method, { set }]) => [`interdiffusion-${method}`, interdiffusion(...set)]),
    ...PLATE_METHODS.map((method) => [`plates-${method}`, plates(...METHODS[method].set)]),
  ]),
  judge(run) {
    const ordinary = (Object.keys(METHODS) as Method[]).map((method) => {
      const what = `${METHODS[method].label}: diffusion coefficient against Chapman-Enskog`;
      const error = diffusionOverTheory(run(`interdiffusion-${method}`)) - 1;
      return method === "paper" ? knownError(what, error, [1, 7]) : within(what, [error], 5);
    });
    const [dsmc, paper, matched] = PLATE_METHODS.map((method) => separation(run(`plates-${method}`)));
    const bins = Array.from({ length: 20 }, (_, index): Bin => [(index * WIDTH) / 20, ((index + 1) * WIDTH) / 20]);
    const series = PLATE_METHODS.map((method, index) =>
      seriesOver(bins, METHODS[method].label, heliumIn(run(`plates-${method}`), bins), index + 1),
    );
    return {
      checks: [
        ...ordinary,
        within(
          "Order 2, matched: separation between plates at 200 and 600 K against our DSMC",
          [matched / dsmc - 1],
          25,
          `${matched.toFixed(4)} against ${dsmc.toFixed(4)}`,
        ),
        knownError("ESBGK: the same separation", paper / dsmc - 1, [-110, -75], paper.toFixed(4)),
      ],
      figures: {
        "thermal-diffusion": {
          panels: [
            { title: "Mole fraction of helium between plates at 200 and 600 K", xName: "y", xUnit: "m", series },
          ],
          columns: 1,
        },
      },
    };
  },
};
