// The flow of each species through openings and gates, from the kernel's fixed-point tallies.
import type { Engine } from "../engine/engine.js";
import { type Model, shareOf } from "../engine/model.js";
import { metersOf } from "../geometry/meters.js";
import { sum } from "../math/portable.js";
import { flowRowsOf } from "./flow-rows.js";
import type { Columns } from "./wall-loads.js";

export class FlowTallies {
  /** Flushed sums, in counts: what entered and what left, for each meter and species. */
  readonly totals: Float64Array;

  constructor(
    private readonly model: Model,
    private readonly engine: Engine,
  ) {
    this.totals = new Float64Array(
      2 * (metersOf(model.surfaces).length + engine.world.gateCount) * model.mixture.count,
    );
  }

  /** The kernel's sums since the last flush, once those of all threads have been moved to the first. */
  pending(): BigInt64Array {
    const { heap, world } = this.engine;
    const stride = 2 * world.flowStride;
    const all = new BigInt64Array(heap.buffer, world.flowTallies, stride * world.mostThreads);
    for (let at = stride; at < all.length; at++) all[at % stride] += all[at];
    all.fill(0n, stride);
    return this.engine.division.summed(all.subarray(0, this.totals.length));
  }

  clear(): void {
    this.totals.fill(0);
    this.pending().fill(0n);
  }

  flush(): void {
    const pending = this.pending();
    for (const [at, counts] of pending.entries()) this.totals[at] += Number(counts);
    pending.fill(0n);
  }

  /** In kg/s, with molecules a second as `number`, for each of `flowRowsOf`. `perCount` is the molecules a second of one count. */
  flows(perCount: number): Columns {
    const { model, totals } = this;
    const { ids, masses } = model.mixture;
    const [pending, rows] = [this.pending(), flowRowsOf(model)];
    const [entered, left] = [0, 1].map((way) =>
      ids.map((_, s) =>
        Float64Array.from(rows, ({ meters }) => {
          const counts = meters
            .map((meter) => 2 * (meter * ids.length + s) + way)
            .map((at) => totals[at] + Number(pending[at]));
          return sum(counts) * perCount * shareOf(model, s);
        }),
      ),
    );
    const net = entered.map((column, s) => column.map((rate, row) => rate - left[s][row]));
    const added = (columns: Float64Array[], factors: readonly number[]): Float64Array =>
      Float64Array.from(rows, (_, row) => sum(columns.map((column, s) => factors[s] * column[row])));
    const ways = Object.entries({ in: entered, out: left, net });
    return Object.fromEntries([
      ...ways.map(([way, columns]) => [way, added(columns, masses)]),
      [
        "number",
        added(
          net,
          ids.map(() => 1),
        ),
      ],
      ...ways.flatMap(([way, columns]) => ids.map((id, s) => [`${way}:${id}`, added([columns[s]], [masses[s]])])),
    ]);
  }
}
