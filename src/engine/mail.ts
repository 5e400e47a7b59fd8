// The particles that join a sort from outside the threads' own ranges: those that reactions made, and those of other ranks.
//
// One process has, in each run, first the particles that were in cells, in the order of those cells, then those that entered,
// and then those that were made. Ranks keep that order, so a run has the same bytes on any number of them.
import { MAIL_KINDS, ParticleWords, type WorldRecord } from "../generated/layout.js";
import { sum } from "../math/portable.js";
import type { Heap } from "./heap.js";
import type { Kernel } from "./kernel.js";
import { boundsOf, type Ranks } from "./ranks.js";

type Range = [first: number, end: number];

/** The first thread ranks the `early` ones before its own, and the last thread the `late` ones after its own. */
interface Arrivals {
  early: Range[];
  late: Range[];
}

/** The words of a table that holds the number of early ranges, that of all, and then each. */
export function arrivalWords(ranks: number): number {
  return 2 + 2 * (MAIL_KINDS * ranks + 1);
}

export function readArrivals({ u32 }: Heap, world: WorldRecord, which: keyof Arrivals): Range[] {
  const table = world.arrivals >>> 2;
  const [from, to] = which === "early" ? [0, u32[table]] : [u32[table], u32[table + 1]];
  const ranges: Range[] = [];
  for (let range = from; range < to; range++) ranges.push([u32[table + 2 + 2 * range], u32[table + 3 + 2 * range]]);
  return ranges;
}

export class Mail {
  constructor(
    private readonly heap: Heap,
    private readonly world: WorldRecord,
    private readonly kernel: Kernel,
    private readonly ranks: Ranks | undefined,
    private readonly checkRoom: (count: number) => void,
  ) {}

  /** The source buffer has the three kinds up to these ends. The threads have counted the first two. */
  deliver(ends: [moved: number, entered: number, made: number]): void {
    const { heap, world, kernel, ranks } = this;
    const made: Range = [ends[1], ends[2]];
    if (ranks) kernel.markLeavers(made[0], made[1], true);
    const { early, late } = ranks ? this.exchange(ranks, ends) : { early: [], late: [] };
    const [before, after] = [early, [made, ...late]].map((ranges) => ranges.filter(([first, end]) => end > first));
    for (const [first, end] of before) kernel.countKeys(first, end, 0);
    for (const [first, end] of after) kernel.countKeys(first, end, world.threadCount - 1);
    heap.u32.set(
      [before.length, before.length + after.length, ...before.flat(), ...after.flat()],
      world.arrivals >>> 2,
    );
  }

  private exchange(ranks: Ranks, ends: number[]): Arrivals {
    const { heap, world, kernel } = this;
    const counts = new Uint32Array(heap.buffer, world.mailCounts, MAIL_KINDS * ranks.size).fill(0);
    const listed = ends.reduce((count, end, kind) => kernel.listLeavers(ends[kind - 1] ?? 0, end, kind, count), 0);
    const coming = ranks.swap(counts);
    const [sent, received] = [counts, coming].map((table) =>
      Array.from({ length: ranks.size }, (_, rank) => sum(table.subarray(MAIL_KINDS * rank, MAIL_KINDS * (rank + 1)))),
    );
    const [start, total] = [ends[2], sum(received)];
    this.checkRoom(start + total);
    heap.u32.set(boundsOf(sent), world.mailCursors >>> 2);
    kernel.packLeavers(listed);
    const tables = [
      [world.target, world.source, ParticleWords.size],
      [world.mailKeys, world.keys, 1],
      [world.innerTarget, world.innerSource, world.innerWords],
    ];
    for (const [from, to, words] of tables.filter(([, , words]) => words > 0))
      ranks.exchange(
        new Uint32Array(heap.buffer, from, words * listed),
        sent.map((count) => words * count),
        new Uint32Array(heap.buffer, to + 4 * words * start, words * total),
        received.map((count) => words * count),
      );
    const bounds = boundsOf(coming);
    const [moved, ...others] = ends.map((_, kind) =>
      sent.map(
        (_, rank): Range => [start + bounds[MAIL_KINDS * rank + kind], start + bounds[MAIL_KINDS * rank + kind + 1]],
      ),
    );
    return { early: moved.slice(0, ranks.rank), late: [...moved.slice(ranks.rank), ...others.flat()] };
  }
}
