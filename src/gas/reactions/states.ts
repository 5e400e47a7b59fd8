// Counts of the states of a few molecules up to an energy, and the bins of energy that tables of chances have.
import { REACTION_BINS } from "../../generated/layout.js";
import { gamma, pow } from "../../math/portable.js";

/** In kelvin. Bins start this wide, and 32 of them double the energy plus 1024 K: see binOf in assembly/react. */
const GRAIN = 32;
export const BIN_EDGES = Array.from(
  { length: REACTION_BINS + 1 },
  (_, bin) => GRAIN * (32 + (bin & 31)) * (1 << (bin >> 5)) - 1024,
);

export function binOf(energy: number): number {
  const next = BIN_EDGES.findIndex((edge) => edge > energy);
  return next < 0 ? REACTION_BINS - 1 : next - 1;
}

export type Count = (energy: number) => number;

export class StateCounter {
  private readonly known = new Map<string, Float64Array>();
  private readonly length: number;

  /** Counts reach to the last bin above this energy. */
  constructor(highest: number) {
    this.length = Math.ceil((highest + BIN_EDGES[REACTION_BINS]) / GRAIN) + 2;
  }

  /** The count whose density has the Laplace transform Tᵖ times the partition function of the modes: Σ (E − ε)ᵖ/p! over their levels ε. */
  count(power: number, modes: number[]): Count {
    const sums = this.table(power, modes.toSorted());
    return (energy) => {
      const grains = Math.min(Math.max(energy / GRAIN, 0), this.length - 2);
      const whole = Math.floor(grains);
      return sums[whole] + (grains - whole) * (sums[whole + 1] - sums[whole]);
    };
  }

  /** Beyer and Swinehart's sum, one mode at a time. */
  private table(power: number, modes: number[]): Float64Array {
    const key = [power, ...modes].join();
    const known = this.known.get(key);
    if (known) return known;
    const [mode, ...rest] = modes;
    const factorial = gamma(power + 1);
    const sums =
      mode === undefined
        ? new Float64Array(this.length).map((_, grain) => pow(GRAIN * grain, power) / factorial)
        : this.table(power, rest).slice();
    const quantum = mode === undefined ? this.length : Math.max(Math.round(mode / GRAIN), 1);
    for (let grain = quantum; grain < this.length; grain++) sums[grain] += sums[grain - quantum];
    this.known.set(key, sums);
    return sums;
  }
}
