// Which cells are this rank's, and how the ranks come to agree on what each knows only a part of.
// A process that is alone has every cell, and nothing here costs it anything.
import { RUN_MASK, type WorldRecord } from "../generated/layout.js";
import { clamp, sum } from "../math/portable.js";
import type { Heap } from "./heap.js";
import { boundsOf, type Ranks } from "./ranks.js";

/** A chunk of cells holds about this many particles. Ranks have whole chunks, and a block lies within one. */
const CHUNK_PARTICLES = 4096;
const STEPS_A_BALANCE = 50;
/** The cuts move once that would take this share off the busiest rank. */
const WORTH_MOVING = 0.03;
/** A rank's particles count for at most this many times the mean, however slow it is, which bounds its neighbours' memory. */
const MOST_COST = 1.4;

/** A table with so many bytes for each cell. */
export type CellTable = [address: number, bytes: number];

export class Division {
  /** The first chunk of each rank, and the end of the last. */
  private cuts: number[] = [0];
  private busy = 0;
  /** Sums that every rank now holds whole, by address. Before the kernel adds more, all but one must forget them. */
  private readonly whole = new Map<number, number>();

  constructor(
    private readonly heap: Heap,
    private readonly world: WorldRecord,
    readonly ranks: Ranks | undefined,
  ) {}

  get chunkCount(): number {
    return Math.ceil(this.world.cellCount / this.world.chunkCells);
  }

  /** The first cell of each rank, and the end of the last. */
  get cellBounds(): number[] {
    return this.cuts.map((chunk) => Math.min(chunk * this.world.chunkCells, this.world.cellCount));
  }

  /** For a new grid. Chunks have whole vectors of runs. */
  reset(particles: number): void {
    const { world, ranks } = this;
    world.chunkCells = 4 * Math.ceil((CHUNK_PARTICLES * world.cellCount) / (4 * particles));
    this.setCuts(ranks ? this.cutsFor(new Float64Array(this.chunkCount).fill(1)) : [0, this.chunkCount]);
  }

  /** Cuts the cells to suit some particles that have their keys, wherever those are now. */
  suitKeys(count: number): void {
    const { heap, world, ranks } = this;
    if (!ranks) return;
    const [loads, runs] = [new Float64Array(this.chunkCount), world.chunkCells * world.speciesCount];
    for (let at = world.keys >>> 2, end = at + count; at < end; at++)
      loads[Math.floor((heap.u32[at] & RUN_MASK) / runs)]++;
    ranks.add(loads);
    this.setCuts(this.cutsFor(loads));
  }

  /** The same for all the domain's particles, sorted. */
  suitStarts(starts: Uint32Array): void {
    if (this.ranks) this.setCuts(this.cutsFor(this.loadsOf(starts, 0, this.chunkCount)));
  }

  noteBusy(milliseconds: number): void {
    this.busy += milliseconds;
  }

  /** Comes before a step, whose sort then hands the particles over. Returns the old bounds of the cells, if they moved. */
  rebalance(step: number, ownCount: number): number[] | undefined {
    const { heap, world, ranks, cuts } = this;
    if (!ranks || step % STEPS_A_BALANCE !== STEPS_A_BALANCE - 1) return undefined;
    const starts = new Uint32Array(heap.buffer, world.starts, world.cellCount * world.speciesCount + 1);
    const loads = this.loadsOf(starts, cuts[ranks.rank], cuts[ranks.rank + 1]);
    const totals = Float64Array.of(this.busy, ownCount);
    ranks.add(totals);
    const cost = clamp(this.busy / ownCount / (totals[0] / totals[1]) || 1, 1 / MOST_COST, MOST_COST);
    this.busy = 0;
    const costs = loads.map((load) => load * cost);
    ranks.add(costs);
    const better = this.cutsFor(costs);
    const [now, then] = [cuts, better].map((all) =>
      Math.max(...all.slice(1).map((end, rank) => sum(costs.subarray(all[rank], end)))),
    );
    if (!(then < (1 - WORTH_MOVING) * now)) return undefined;
    const old = this.cellBounds;
    this.setCuts(better);
    return old;
  }

  /** Gives every rank the entries of all cells, from the ranks that have them by these bounds. */
  shareCells(tables: CellTable[], bounds = this.cellBounds): void {
    for (const [address, bytes] of tables)
      if (bytes > 0)
        this.ranks?.share(
          new Uint32Array(this.heap.buffer, address, (bytes * this.world.cellCount) / 4),
          bounds.map((cell) => (bytes * cell) / 4),
        );
  }

  /** A table of whole numbers that the kernel adds to, with the parts of all ranks in it. */
  summed(table: BigInt64Array): BigInt64Array {
    if (!this.ranks || table.length === 0 || this.whole.has(table.byteOffset)) return table;
    this.ranks.add(table);
    this.whole.set(table.byteOffset, table.byteLength);
    return table;
  }

  beforeAdding(): void {
    if (this.ranks?.rank) for (const [address, bytes] of this.whole) this.heap.clear(address, bytes);
    this.whole.clear();
  }

  total(own: number): number {
    if (!this.ranks) return own;
    const values = Float64Array.of(own);
    this.ranks.add(values);
    return values[0];
  }

  /** Where each rank's part starts in a list of all their parts, and where the last ends. */
  boundsOfParts(ownLength: number): number[] {
    const { ranks } = this;
    return boundsOf(ranks ? ranks.swap(new Uint32Array(ranks.size).fill(ownLength)) : [ownLength]);
  }

  private loadsOf(starts: Uint32Array, firstChunk: number, endChunk: number): Float64Array {
    const { chunkCells, cellCount, speciesCount } = this.world;
    const startOf = (chunk: number): number => starts[Math.min(chunk * chunkCells, cellCount) * speciesCount];
    const loads = new Float64Array(this.chunkCount);
    for (let chunk = firstChunk; chunk < endChunk; chunk++) loads[chunk] = startOf(chunk + 1) - startOf(chunk);
    return loads;
  }

  /** The last chunk is the last rank's, so that every rank's cells start on a whole vector. */
  private cutsFor(loads: Float64Array): number[] {
    const size = this.ranks?.size ?? 1;
    const before = boundsOf(loads);
    let chunk = 0;
    const starts = Array.from({ length: size }, (_, rank) => {
      while (chunk < loads.length - 1 && before[chunk] + loads[chunk] / 2 < (rank * before[loads.length]) / size)
        chunk++;
      return chunk;
    });
    return [...starts, loads.length];
  }

  private setCuts(cuts: number[]): void {
    const { heap, world } = this;
    const [rank, old] = [this.ranks?.rank ?? 0, [world.firstCell, world.endCell]];
    this.cuts = cuts;
    const bounds = this.cellBounds;
    [world.firstCell, world.endCell] = [bounds[rank], bounds[rank + 1]];
    if (!this.ranks) return;
    heap.u32.set(
      bounds.map((cell) => cell * world.speciesCount),
      world.rankRuns >>> 2,
    );
    if (old[0] !== world.firstCell || old[1] !== world.endCell) clearHistograms(heap, world);
  }
}

/** Each thread clears only what the last sort wrote, which it can no longer tell once the threads or the cells have changed. */
export function clearHistograms(heap: Heap, world: WorldRecord): void {
  heap.clear(world.counts, 4 * world.countStride * world.mostThreads);
}
