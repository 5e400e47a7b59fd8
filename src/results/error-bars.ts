// Standard errors of time averages, by batch means, from the running averages alone.
//
// When a batch of length ℓ takes the total from L′ to L and moves a running average by d, e = d·√(L·L′/ℓ) has the
// variance σ² for which the average's own is σ²/L. This needs no sums for each batch, and it holds to first order
// for ratios such as temperature. Batches grow with the run and count by their length, so the short early ones fade.
// What correlation remains between neighbouring batches is measured over all rows, and widens the errors.
import { clamp } from "../math/portable.js";
import type { NumberTable } from "./table.js";

const MOST_CORRELATION = 0.8;

export interface ErrorBarState {
  batches: number;
  length: number;
  /** The total length of the batches behind the scatter: all but the first. */
  weight: number;
  /** For each column: sums of eᵢ·eᵢ₋₁ and of their mean square, each over its row's variance. */
  lags: Record<string, [number, number]>;
}

export class ErrorBars {
  /** For each column and row: the last average, the root mean square of e, and the last e. */
  memory: Float32Array = new Float32Array(0);
  state: ErrorBarState = { batches: 0, length: 0, weight: 0, lags: {} };

  /** Takes the averages over everything so far, which covers `length`. */
  add(averages: NumberTable, length: number): void {
    const { state } = this;
    const columns = Object.entries(averages);
    const rows = columns[0][1].length;
    if (state.batches === 0) this.memory = new Float32Array(3 * columns.length * rows);
    const { memory } = this;
    const batch = length - state.length;
    const toDeviate = Math.sqrt((length * state.length) / batch);
    const share = state.batches === 0 ? 0 : batch / (state.weight + batch);
    for (const [index, [name, values]] of columns.entries()) {
      let [product, square] = state.lags[name] ?? [0, 0];
      for (let row = 0, at = 3 * index * rows; row < rows; row++, at += 3) {
        const mean = Math.fround(values[row]);
        const deviate = (mean - memory[at]) * toDeviate;
        const variance = (1 - share) * memory[at + 1] * memory[at + 1] + share * deviate * deviate;
        const last = memory[at + 2];
        if (state.batches > 1 && variance > 0) {
          product += (batch * deviate * last) / variance;
          square += (batch * (deviate * deviate + last * last)) / (2 * variance);
        }
        memory[at] = mean;
        memory[at + 1] = Math.sqrt(variance);
        memory[at + 2] = deviate;
      }
      state.lags[name] = [product, square];
    }
    if (state.batches > 0) state.weight += batch;
    state.batches++;
    state.length = length;
  }

  /** Between neighbouring batches. Near 1, the average is drifting or far too short. */
  correlation(name: string): number {
    const [product, square] = this.state.lags[name] ?? [0, 0];
    return square > 0 ? product / square : 0;
  }

  /** A `<name>_se` for each column of averages over `length`. There are none before the second batch. */
  errors(averages: NumberTable, length: number): Record<string, Float32Array> {
    if (this.state.batches < 2) return {};
    const entries = Object.entries(averages).map(([name, { length: rows }], index) => {
      const correlation = clamp(this.correlation(name), 0, MOST_CORRELATION);
      const factor = Math.sqrt((1 + correlation) / (1 - correlation) / length);
      return [`${name}_se`, new Float32Array(rows).map((_, row) => factor * this.memory[3 * (index * rows + row) + 1])];
    });
    return Object.fromEntries(entries);
  }
}
