// Standard errors of time averages, by batch means, from the running averages alone.
//
// When a batch of length ℓ takes the total from L′ to L and moves a running average by d, e = d·√(L·L′/ℓ) has the
// variance σ² for which the average's own is σ²/L. This needs no sums for each batch, and it holds to first order
// for ratios such as temperature. Batches grow with the run and count by their length, so the short early ones fade.
// What correlation remains between neighbouring batches is measured over all rows, and widens the errors.
import { clamp } from "../math/portable.js";
import type { NumberColumn, NumberTable } from "./table.js";

const MOST_CORRELATION = 0.8;

/** What is remembered of one column. */
export interface ColumnState {
  batches: number;
  length: number;
  /** The total length of the batches behind the scatter: all but the first. */
  weight: number;
  /** Sums of eᵢ·eᵢ₋₁ and of their mean square, each over its row's variance. */
  product: number;
  square: number;
  /** For each row: the last average, the root mean square of e, and the last e. */
  memory: Float32Array;
}

function addBatch(state: ColumnState, values: NumberColumn, length: number): void {
  const { memory } = state;
  const batch = length - state.length;
  const toDeviate = Math.sqrt((length * state.length) / batch);
  const share = state.batches === 0 ? 0 : batch / (state.weight + batch);
  for (let row = 0, at = 0; row < values.length; row++, at += 3) {
    const mean = Math.fround(values[row]);
    const deviate = (mean - memory[at]) * toDeviate;
    const variance = (1 - share) * memory[at + 1] * memory[at + 1] + share * deviate * deviate;
    const last = memory[at + 2];
    if (state.batches > 1 && variance > 0) {
      state.product += (batch * deviate * last) / variance;
      state.square += (batch * (deviate * deviate + last * last)) / (2 * variance);
    }
    memory[at] = mean;
    memory[at + 1] = Math.sqrt(variance);
    memory[at + 2] = deviate;
  }
  if (state.batches > 0) state.weight += batch;
  state.batches++;
  state.length = length;
}

export class ErrorBars {
  constructor(readonly columns: Record<string, ColumnState>) {}

  /** Takes the averages over everything so far, which covers `length`. */
  add(averages: NumberTable, length: number): void {
    for (const [name, values] of Object.entries(averages)) {
      this.columns[name] ??= {
        batches: 0,
        length: 0,
        weight: 0,
        product: 0,
        square: 0,
        memory: new Float32Array(3 * values.length),
      };
      addBatch(this.columns[name], values, length);
    }
  }

  /** Between neighbouring batches. Near 1, the average is drifting or far too short. */
  correlation(name: string): number {
    const { product = 0, square = 0 } = this.columns[name] ?? {};
    return square > 0 ? product / square : 0;
  }

  /** A `<name>_se` for each column of averages over `length`. A column has none before its second batch. */
  errors(averages: NumberTable, length: number): Record<string, Float32Array> {
    const entries = Object.entries(averages).flatMap(([name, { length: rows }]) => {
      if (!(this.columns[name]?.batches >= 2)) return [];
      const { memory } = this.columns[name];
      const correlation = clamp(this.correlation(name), 0, MOST_CORRELATION);
      const factor = Math.sqrt((1 + correlation) / (1 - correlation) / length);
      return [[`${name}_se`, new Float32Array(rows).map((_, row) => factor * memory[3 * row + 1])]];
    });
    return Object.fromEntries(entries);
  }
}
