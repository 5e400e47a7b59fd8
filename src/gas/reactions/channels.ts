// The chance that molecules which meet with some total energy react, so that a gas in equilibrium shows the Arrhenius rate.
// docs/theory.md derives it.

import { modesOf } from "../../case/types.js";
import { LUMPING, REACTION_BINS } from "../../generated/layout.js";
import { exp, pow, sum } from "../../math/portable.js";
import type { Mixture } from "../mixture.js";
import { type Process, statesRatioOf } from "./processes.js";
import { BIN_EDGES, binOf, type Count, StateCounter } from "./states.js";

/** One way of a process. */
export interface Channel {
  process: number;
  isReverse: boolean;
  reactants: number[];
  products: number[];
  /** The energy from which the bins are counted, and that which the reaction takes. */
  threshold: number;
  cost: number;
  /** By bin. For two reactants it is the share of their collisions, and for three a rate coefficient in m⁶/s. */
  chances: number[];
  /** The chance that the rate asks for, over the one that collisions allow. */
  shortfalls: number[];
  /** Only for three reactants: one chance for all bins up to each, which gives the same rate at twice that energy. */
  lumped: number[];
}

/** Where a rate cannot be met at every temperature, it is met at this one. */
export const MATCHED_TEMPERATURE = 8000;
/** Below this power of the energy the chance would be all in spikes, and below zero there is none. */
const LEAST_POWER = 0.5;

/** Half the degrees of freedom in the relative motion and the rotation of some molecules. */
function halfFreedomOf(mixture: Mixture, side: number[]): number {
  return 1.5 * (side.length - 1) + sum(side.map((s) => (mixture.species[s].rotation?.degrees ?? 0) / 2));
}

function indicesOf({ ids }: Mixture, side: string[]): number[] {
  return side.map((id) => ids.indexOf(id));
}

/** The least b that a chance can give. */
export function leastExponentOf(mixture: Mixture, { reactants }: Process): number {
  return LEAST_POWER - halfFreedomOf(mixture, indicesOf(mixture, reactants));
}

function thresholdOf({ activationTemperature, cost }: Process): number {
  return Math.max(activationTemperature, cost, 0);
}

function byBin(count: Count): number[] {
  return Array.from({ length: REACTION_BINS }, (_, bin) => count(BIN_EDGES[bin + 1]) - count(BIN_EDGES[bin]));
}

function middleOf(bin: number): number {
  return (BIN_EDGES[bin] + BIN_EDGES[bin + 1]) / 2;
}

class Tabulator {
  private readonly counter: StateCounter;

  constructor(
    private readonly mixture: Mixture,
    processes: Process[],
  ) {
    this.counter = new StateCounter(Math.max(...processes.map((one) => thresholdOf(one) - Math.min(one.cost, 0))));
  }

  /** The reacting states in each bin. Those that the rate puts below the heat of reaction are moved to just above it. */
  reacting(process: Process): number[] {
    const b = Math.max(process.b, leastExponentOf(this.mixture, process));
    const A = process.A * pow(MATCHED_TEMPERATURE, process.b - b);
    const side = indicesOf(this.mixture, process.reactants);
    const count = this.countOf(side, b);
    const lack = thresholdOf(process) - process.activationTemperature;
    const width = Math.max(lack, BIN_EDGES[2]);
    const slices = Array.from({ length: 16 }, (_, slice) => slice / 16);
    const gain = (share: number): number => exp((lack * (1 - share - 1 / 32)) / MATCHED_TEMPERATURE);
    const below = sum(slices.map((share) => (count(lack * (share + 1 / 16)) - count(lack * share)) * gain(share)));
    const moved = (below * width) / MATCHED_TEMPERATURE / (1 - exp(-width / MATCHED_TEMPERATURE));
    return byBin((energy) => A * (count(energy + lack) + moved * Math.min(energy / width, 1)));
  }

  /** The states in each bin in which they meet. Those of a pair count by its σg. */
  meeting(side: number[], threshold: number): number[] {
    const pair = side.length === 2 ? this.mixture.pairs[side[0]][side[1]] : undefined;
    const count = this.countOf(side, pair ? 1 - pair.omega : 0);
    const orderings = side.reduce((total, s, place) => total * side.slice(place).filter((r) => r === s).length, 1);
    return byBin((energy) => ((pair?.collisionFactor ?? 1) * count(energy + threshold)) / orderings);
  }

  private countOf(side: number[], exponent: number): Count {
    const modes = side.flatMap((s) => modesOf(this.mixture.species[s]));
    return this.counter.count(halfFreedomOf(this.mixture, side) + exponent, modes);
  }
}

export function meetingKeyOf({ reactants }: Pick<Channel, "reactants">): string {
  return reactants.toSorted((a, b) => a - b).join();
}

/** The level that the largest chances are cut to, so that all add up to 1. A slow reaction does not pay for a fast one. */
function levelFor(chances: number[]): number {
  let left = 1;
  for (const [place, chance] of chances.toSorted((a, b) => a - b).entries()) {
    if (chance * (chances.length - place) > left) return left / (chances.length - place);
    left -= chance;
  }
  return Number.POSITIVE_INFINITY;
}

function shortfallsOf(channel: Channel, all: Channel[]): number[] {
  const rivals = all.filter((other) => meetingKeyOf(other) === meetingKeyOf(channel));
  return channel.chances.map((chance, bin) => {
    if (channel.reactants.length === 3) return 1;
    const energy = channel.threshold + middleOf(bin);
    const wanted = rivals.map(({ threshold, chances }) =>
      energy < threshold ? 0 : chances[binOf(energy - threshold)],
    );
    return Math.max(chance / levelFor(wanted), 1);
  });
}

function lumpedOf(chances: number[], meeting: number[]): number[] {
  return chances.map((_, last) => {
    const temperature = BIN_EDGES[last + 1] * LUMPING;
    const weights = meeting.slice(0, last + 1).map((states, bin) => states * exp(-middleOf(bin) / temperature));
    return sum(weights.map((weight, bin) => weight * chances[bin])) / sum(weights);
  });
}

/** Both ways of a process have the same reacting states and the same shortfalls, so they balance in every bin. */
export function channelsOf(mixture: Mixture, processes: Process[]): Channel[] {
  const tabulator = new Tabulator(mixture, processes);
  const species = Object.fromEntries(mixture.ids.map((id, s) => [id, mixture.species[s]]));
  const wanted = processes.flatMap((process, index) => {
    const reacting = tabulator.reacting(process);
    const sides = [process.reactants, process.products].map((side) => indicesOf(mixture, side));
    return (process.reversible ? [false, true] : [false]).map((isReverse) => {
      const [reactants, products] = isReverse ? sides.toReversed() : sides;
      const threshold = thresholdOf(process) - (isReverse ? process.cost : 0);
      const factor = isReverse ? 1 / statesRatioOf(process, species) : 1;
      const meeting = tabulator.meeting(reactants, threshold);
      const chances = reacting.map((states, bin) => (factor * states) / meeting[bin]);
      const cost = isReverse ? -process.cost : process.cost;
      return {
        process: index,
        isReverse,
        reactants,
        products,
        threshold,
        cost,
        chances,
        meeting,
        shortfalls: [],
        lumped: [],
      };
    });
  });
  const own = wanted.map((channel) => shortfallsOf(channel, wanted));
  return wanted.map(({ meeting, ...channel }) => {
    const ways = own.filter((_, other) => wanted[other].process === channel.process);
    const shortfalls = channel.chances.map((_, bin) => Math.max(...ways.map((way) => way[bin])));
    const chances = channel.chances.map((chance, bin) => chance / shortfalls[bin]);
    return {
      ...channel,
      chances,
      shortfalls,
      lumped: channel.reactants.length === 3 ? lumpedOf(chances, meeting) : [],
    };
  });
}
