// A gas at ten parts in a million, against kinetic theory.

import type { Case } from "../src/case/types.js";
import { BOLTZMANN } from "../src/math/constants.js";
import { sum } from "../src/math/portable.js";
import { createSimulation } from "../src/node.js";
import type { Results } from "../src/results/results.js";
import { caseOf, holds, type Suite, within } from "./suite.js";
import { meanOver } from "./vessels.js";

export type Pair = readonly [trace: string, host: string];

const FRACTION = 1e-5;
const DENSITY = 1e20;
/** The reference temperature of the built-in species. */
const TEMPERATURE = 273;
const HOTTER = 2;
const PAIRS: Pair[] = [
  ["Xe", "He"],
  ["He", "Ar"],
];
const METHODS = ["dsmc", "hybrid"];

function gasesOf([trace, host]: Pair, changes: object = {}): object[] {
  return [
    { numberDensity: DENSITY, temperature: TEMPERATURE, fractions: { [host]: 1 } },
    { numberDensity: FRACTION * DENSITY, temperature: TEMPERATURE, fractions: { [trace]: 1 }, ...changes },
  ];
}

/** Chapman and Enskog's first two approximations to the diffusion coefficient of a VHS trace, and its temperature's relaxation time. */
export function theoryOf(pair: Pair): {
  first: number;
  second: number;
  time: number;
  omega: number;
  lightness: number;
} {
  const { species } = caseOf({ initial: gasesOf(pair) });
  const [s, r] = pair.map((id) => species[id]);
  const [omega, area] = [(s.omega + r.omega) / 2, Math.PI * ((s.diameter + r.diameter) / 2) ** 2];
  const first =
    (3 * Math.sqrt((2 * Math.PI * BOLTZMANN * TEMPERATURE * (s.mass + r.mass)) / (s.mass * r.mass))) /
    (8 * (2.5 - omega) * DENSITY * area);
  // The ratios of collision integrals A* and C* are equal for VHS.
  const [a, ratio] = [(3.5 - omega) / 3, s.mass / r.mass];
  const correction = (6 * a - 5) ** 2 / (30 * ratio * ratio + 16 * ratio * a + 25 - 12 * a * (0.5 + omega));
  const time = ((s.mass + r.mass) * first) / (2 * BOLTZMANN * TEMPERATURE);
  return { first, second: first / (1 - correction), time, omega, lightness: r.mass / (s.mass + r.mass) };
}

export function cooling(pair: Pair, method: string, particles: number): Case {
  const { time } = theoryOf(pair);
  return caseOf({
    initial: gasesOf(pair, { temperature: HOTTER * TEMPERATURE }),
    solver: { method, particles },
    time: { end: time / 2 },
  });
}

/** Between two Maxwellians the rate goes as their mean relative energy to the power 1 − ω. Returns the time over theory's. */
export function timeOverTheory({ history }: Results, pair: Pair): number {
  const { time, omega, lightness } = theoryOf(pair);
  const excesses = Array.from(history[`T_${pair[0]}`], (temperature) => temperature / TEMPERATURE - 1);
  const expected = sum(
    excesses
      .slice(1)
      .map(
        (excess, row) => ((history.time[row + 1] - history.time[row]) / time) * (1 + lightness * excess) ** (1 - omega),
      ),
  );
  return expected / Math.log(excesses[0] / excesses[excesses.length - 1]);
}

/** The trace starts in one half of a channel, which is so many times as wide as it diffuses while it relaxes. */
export function spreading(pair: Pair, method: string, particles: number, width: number): Case {
  const { first, time } = theoryOf(pair);
  const length = width * Math.sqrt(first * time);
  return caseOf({
    domain: { x: [0, length] },
    initial: gasesOf(pair, { region: { x: [0, length / 2] } }),
    boundaries: { xmin: { type: "symmetry" }, xmax: { type: "symmetry" } },
    solver: { method, particles },
    time: { end: (0.8 * length * length) / (Math.PI * Math.PI * first), frames: 1, exposure: time },
  });
}

/** From the decay of the first Fourier mode, which starts late by the time mD/kT in which the trace gets up to speed. */
export function diffusionOverTheory({ frames = [], summary }: Results, pair: Pair): number {
  const [{ time, field }] = frames;
  const wavenumber = Math.PI / (summary.case.domain.x?.[1] ?? 0);
  const n = field[`n_${pair[0]}`];
  const amplitude = sum(Array.from(n, (density, cell) => density * Math.cos(wavenumber * field.x[cell]))) / sum(n);
  const { second } = theoryOf(pair);
  const delay = (summary.case.species[pair[0]].mass * second) / (BOLTZMANN * TEMPERATURE);
  return Math.log(2 / Math.PI / amplitude) / (wavenumber * wavenumber * (time - delay)) / second;
}

/** A can with a baffle, whose hole draws the particles to it. Weights differ by radius, by place and by species. */
export function baffledCan(method: string, particles: number, end: number): Case {
  const wall = { type: "wall", temperature: TEMPERATURE };
  return caseOf({
    domain: { x: [0, 0.1], r: [0, 0.05] },
    initial: [
      {
        numberDensity: 5 * DENSITY,
        temperature: TEMPERATURE,
        fractions: { Ar: 0.5, He: 0.5 - FRACTION, Xe: FRACTION },
      },
    ],
    boundaries: { xmin: wall, xmax: wall, rmax: wall },
    bodies: [
      {
        name: "baffle",
        outline: [
          [0.05, 0.004],
          [0.05, 0.05],
        ],
        wall: { temperature: TEMPERATURE },
      },
    ],
    solver: { method, particles, weights: "local", ...(method === "esbgk" && { order: 2, exchange: "matched" }) },
    time: { end, sampleFrom: end / 4 },
  });
}

/** The relative change of each species' mass, and the relative error of its temperature near the hole, around it and far off. */
export function restOf({ history, field }: Results): { masses: number[]; temperatures: number[] } {
  const ids = ["Ar", "He", "Xe"];
  const zoneOf = (cell: number): number =>
    [0.006, 0.02, 1].findIndex((reach) => Math.hypot(field.x[cell] - 0.05, field.y[cell]) < reach);
  const zones = [0, 1, 2].map((zone) => ({
    volume: field.volume.map((volume, cell) => (zoneOf(cell) === zone ? volume : 0)),
  }));
  return {
    masses: ids.map((id) => (history[`n_${id}`].at(-1) ?? 0) / history[`n_${id}`][0] - 1),
    temperatures: ids.flatMap((id) => zones.map((zone) => meanOver(zone, field[`T_${id}`]) / TEMPERATURE - 1)),
  };
}

export async function shareOfParticles(pair: Pair): Promise<number> {
  const simulation = await createSimulation(cooling(pair, "hybrid", 10_000));
  const { data, count, stride } = await simulation.particles();
  const species = Object.keys(simulation.case.species).indexOf(pair[0]);
  const own = data.filter((value, at) => at % stride === stride - 1 && value === species).length;
  await simulation.dispose();
  return own / count;
}

const EACH = PAIRS.flatMap((pair) =>
  METHODS.map((method) => ({ pair, method, name: `${pair.join("-in-")}-${method}` })),
);
const CAN_METHODS = ["esbgk", "hybrid", "dsmc"];

export const traces: Suite = {
  name: "traces",
  runs: Object.fromEntries([
    ...EACH.flatMap(({ pair, method, name }) => [
      [`cooling-${name}`, cooling(pair, method, 2e6)],
      [`spreading-${name}`, spreading(pair, method, 400_000, pair[0] === "He" ? 30 : 20)],
    ]),
    ...CAN_METHODS.map((method) => [`baffled-can-${method}`, baffledCan(method, 60_000, 0.02)]),
  ]),
  async judge(run) {
    const transport = EACH.flatMap(({ pair, method, name }) => {
      const what = `${pair.join(" in ")}, ${method === "dsmc" ? "DSMC" : method}`;
      return [
        within(`${what}: relaxation time`, [timeOverTheory(run(`cooling-${name}`), pair) - 1], 5),
        within(`${what}: diffusion coefficient`, [diffusionOverTheory(run(`spreading-${name}`), pair) - 1], 5),
      ];
    });
    const share = Math.min(...(await Promise.all(PAIRS.map(shareOfParticles))));
    const closed = CAN_METHODS.flatMap((method) => {
      const { masses, temperatures } = restOf(run(`baffled-can-${method}`));
      return [
        within(`Closed can, ${method}: each species' mass`, masses, 1),
        within(`Closed can, ${method}: each species' temperature, by zone`, temperatures, 1),
      ];
    });
    return {
      checks: [
        holds("The trace's share of the particles", share.toFixed(2), "0.1 or more", share >= 0.1),
        ...transport,
        ...closed,
      ],
      figures: {},
    };
  },
};
