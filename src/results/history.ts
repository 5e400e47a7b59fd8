// The state of the whole domain against time.

import type { Mixture } from "../gas/mixture.js";
import { BOLTZMANN } from "../math/constants.js";
import { sum } from "../math/portable.js";
import type { NumberTable } from "./table.js";

const MOST_ROWS = 2000;

/** Steps between rows: a power of two, so that a run which is extended has the rows of one that never stopped. */
export function historyStride(steps: number): number {
  let stride = 1;
  while (steps > MOST_ROWS * stride) stride *= 2;
  return stride;
}

function temperatureOf(census: number[][], masses: readonly number[]): number {
  const [mass, px, py, pz, energy] = [0, 1, 2, 3, 4].map((entry) =>
    sum(census.map((sums, s) => masses[s] * sums[entry])),
  );
  return mass > 0
    ? Math.max(
        (energy - (px * px + py * py + pz * pz) / mass) / (3 * BOLTZMANN * sum(census.map(([count]) => count))),
        0,
      )
    : 0;
}

/** The step, then the columns of history.csv. */
export function historyRow(
  step: number,
  time: number,
  particles: number,
  census: number[][],
  { masses }: Mixture,
  volume: number,
): number[] {
  const species = census.map((sums, s) => temperatureOf([sums], [masses[s]]));
  return [step, time, particles, temperatureOf(census, masses), ...species, ...census.map(([count]) => count / volume)];
}

export function historyTable(rows: number[][], { ids }: Mixture): NumberTable {
  const names = ["time", "particles", "T", ...ids.map((id) => `T_${id}`), ...ids.map((id) => `n_${id}`)];
  return Object.fromEntries(names.map((name, index) => [name, Float64Array.from(rows, (row) => row[index + 1])]));
}
