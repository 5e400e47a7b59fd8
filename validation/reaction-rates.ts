// Each reaction of air in a gas in equilibrium, against its Arrhenius rate.
import { type Case, modesOf } from "../src/case/types.js";
import { Mixture } from "../src/gas/mixture.js";
import { type Channel, channelsOf } from "../src/gas/reactions/channels.js";
import { processesOf } from "../src/gas/reactions/processes.js";
import { BIN_EDGES } from "../src/gas/reactions/states.js";
import { gamma, sum } from "../src/math/portable.js";
import type { Results } from "../src/results/results.js";
import { AIR, ratesOf, startOf } from "./air-theory.js";
import { caseOf, holds, rootMeanSquare, type Suite, within } from "./suite.js";

/** Dense enough for three molecules to meet often. */
const DENSITY = 1e27;
const TEMPERATURES = [5000, 10_000, 15_000, 20_000];
const METHODS = { DSMC: { method: "dsmc" }, ESBGK: { method: "esbgk", order: 2, exchange: "matched" } };
/** With these, 5 % is four standard deviations. */
const ENOUGH_EVENTS = 6400;

/** Equal parts of the five species, whose reactions are counted and not carried out. A step is about half a collision. */
export function frozenAir(temperature: number, solver: object, steps: number): Case {
  return caseOf({
    reactions: "air",
    initial: [{ numberDensity: DENSITY, temperature, fractions: Object.fromEntries(AIR.map((id) => [id, 0.2])) }],
    solver: { ...solver, frozen: true, particles: 20_000, timeStep: 6e-13 },
    time: { end: steps * 6e-13 },
  });
}

export interface Counted {
  equation: string;
  events: number;
  /** At the Arrhenius rate, and the share of that which the run says that collisions supply. */
  expected: number;
  supplied: number;
}

/** Each way of each reaction. */
export function countsOf({ summary }: Results): Counted[] {
  const eventsAMolecule = summary.particles / DENSITY;
  return processesOf(summary.case).flatMap((process, row) => {
    const { equation, forward, reverse = forward } = (summary.reactions ?? [])[row];
    return ratesOf(process, startOf(summary.case)).map((rate, way) => {
      const { events, supplied } = [forward, reverse][way];
      return { equation, events, supplied, expected: rate * summary.time * eventsAMolecule };
    });
  });
}

/** Each total energy of vibration that some molecules may have, with its probability. */
function levelsOf(modes: number[], T: number): [energy: number, chance: number][] {
  if (modes.length === 0) return [[0, 1]];
  const [mode, ...rest] = modes;
  return levelsOf(rest, T).flatMap(([energy, chance]) =>
    Array.from({ length: Math.ceil((150_000 + 15 * T - energy) / mode) }, (_, level): [number, number] => [
      energy + level * mode,
      chance * (1 - Math.exp(-mode / T)) * Math.exp((-level * mode) / T),
    ]),
  );
}

/** The rate coefficient that a table of chances gives, summed level by level over Boltzmann's distribution. */
function coefficientOf(mixture: Mixture, { reactants, threshold }: Channel, chances: number[], T: number): number {
  const species = reactants.map((s) => mixture.species[s]);
  const pair = reactants.length === 2 ? mixture.pairs[reactants[0]][reactants[1]] : undefined;
  const shape = (pair ? 2.5 - pair.omega : 3) + sum(species.map(({ rotation }) => (rotation?.degrees ?? 0) / 2));
  const levels = levelsOf(species.flatMap(modesOf), T);
  const mean = sum(
    chances.map((chance, bin) => {
      const energy = threshold + (BIN_EDGES[bin] + BIN_EDGES[bin + 1]) / 2;
      if (energy > threshold + 25 * T) return 0;
      let density = 0;
      for (const [level, share] of levels)
        if (level < energy) density += share * ((energy - level) / T) ** (shape - 1) * Math.exp((level - energy) / T);
      return (chance * density * (BIN_EDGES[bin + 1] - BIN_EDGES[bin])) / T / gamma(shape);
    }),
  );
  const orderings = [1, 1, 2, 6][reactants.length - new Set(reactants).size + 1];
  return (mean * (pair ? pair.collisionFactor * T ** (1 - pair.omega) : 1)) / orderings;
}

/** For each way of each reaction: the rate that the kernel's tables give over the Arrhenius rate, with and without their cut. */
export function tabulatedRates(spec: Case): { given: number; uncut: number }[] {
  const [mixture, processes, state] = [new Mixture(spec), processesOf(spec), startOf(spec)];
  const unit = { ...state, densities: Object.fromEntries(AIR.map((id) => [id, 1])) };
  return channelsOf(mixture, processes).map((channel) => {
    const wanted = ratesOf(processes[channel.process], unit)[Number(channel.isReverse)];
    const whole = channel.chances.map((chance, bin) => chance * channel.shortfalls[bin]);
    const [given, uncut] = [channel.chances, whole].map(
      (chances) => coefficientOf(mixture, channel, chances, state.T) / wanted,
    );
    return { given, uncut };
  });
}

const EACH = Object.entries(METHODS).flatMap(([label, solver]) =>
  TEMPERATURES.map((T) => ({ label, name: `rates-${label}-${T}`, spec: frozenAir(T, solver, 20_000) })),
);

export const reactionRates: Suite = {
  name: "reaction-rates",
  runs: Object.fromEntries(EACH.map(({ name, spec }) => [name, spec])),
  judge(run) {
    const tables = TEMPERATURES.flatMap((T) => tabulatedRates(frozenAir(T, {}, 1)));
    const met = tables.filter(({ given, uncut }) => given > 0.95 * uncut);
    const counted = Object.keys(METHODS).flatMap((method) => {
      const runs = EACH.filter(({ label }) => label === method).map(({ name }) => run(name));
      const all = runs.flatMap((results) =>
        countsOf(results).map((row) => ({
          ...row,
          isSaid: results.summary.warnings.join().includes(`${row.equation} ran at`),
        })),
      );
      const many = all.filter(({ expected, isSaid }) => expected >= ENOUGH_EVENTS && !isSaid);
      const short = all.filter(({ expected, supplied, isSaid }) => expected * supplied >= ENOUGH_EVENTS && isSaid);
      const few = all.filter(({ expected, isSaid }) => expected >= 10 && expected < ENOUGH_EVENTS && !isSaid);
      const scatter = rootMeanSquare(few.map(({ events, expected }) => (events - expected) / Math.sqrt(expected)));
      return [
        within(
          `${method}: the ${many.length} rates with over ${ENOUGH_EVENTS} events`,
          many.map(({ events, expected }) => events / expected - 1),
          5,
        ),
        within(
          `${method}: the ${short.length} such that it warns of, against the share that it gives`,
          short.map(({ events, expected, supplied }) => events / (expected * supplied) - 1),
          5,
        ),
        holds(
          `${method}: scatter of the ${few.length} rarer ones, in standard deviations`,
          scatter.toFixed(2),
          "under 1.5",
          scatter < 1.5,
        ),
      ];
    });
    return {
      checks: [
        within(
          `The tables: the ${met.length} of ${tables.length} rates that collisions can supply`,
          met.map(({ given }) => given - 1),
          5,
        ),
        ...counted,
      ],
      figures: {},
    };
  },
};
