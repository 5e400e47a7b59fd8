// The counting sort and the blocks, as in assembly/step/sort.ts, with every thread's histogram taken whole.
import { BLOCK_SIZE, BlockRecord, CELL_COST, COPIES_SHIFT, RUN_MASK } from "../../generated/layout.js";
import type { Context } from "./context.js";

function countsOf({ world }: Context, thread: number): number {
  return (world.counts >>> 2) + thread * world.countStride;
}

function shareStart({ world }: Context, thread: number): number {
  return Math.floor((world.countStride * thread) / world.threadCount);
}

export function clearCounts(context: Context): void {
  const counts = countsOf(context, context.work.thread);
  context.heap.i32.fill(0, counts, counts + context.world.countStride);
}

export function countKeys(context: Context, first: number, end: number, thread: number): void {
  const { i32 } = context.heap;
  const counts = countsOf(context, thread);
  for (let at = (context.world.keys >>> 2) + first, last = at + end - first; at < last; at++) {
    const key = i32[at];
    i32[counts + (key & RUN_MASK)] += 1 + (key >>> COPIES_SHIFT);
  }
}

export function totalShare(context: Context): void {
  const {
    heap: { i32 },
    world,
    work,
  } = context;
  const [first, end] = [shareStart(context, work.thread), shareStart(context, work.thread + 1)];
  let total = 0;
  for (let thread = 0; thread < world.threadCount; thread++)
    for (let at = countsOf(context, thread) + first, last = at + end - first; at < last; at++) total += i32[at];
  i32[(world.shareTotals >>> 2) + work.thread] = total;
}

export function placeRuns(context: Context): void {
  const {
    heap: { i32 },
    world,
    work,
  } = context;
  const { threadCount, countStride } = world;
  const [starts, counts] = [world.starts >>> 2, countsOf(context, 0)];
  let next = 0;
  for (let thread = 0; thread < work.thread; thread++) next += i32[(world.shareTotals >>> 2) + thread];
  for (let run = shareStart(context, work.thread), end = shareStart(context, work.thread + 1); run < end; run++) {
    i32[starts + run] = next;
    for (let thread = 0, at = counts + run; thread < threadCount; thread++, at += countStride) {
      const count = i32[at];
      i32[at] = next;
      next += count;
    }
  }
}

export function rank(context: Context, first: number, end: number): void {
  const {
    heap: { i32 },
    world,
    work,
  } = context;
  const cursors = countsOf(context, work.thread);
  const keys = world.keys >>> 2;
  const places = world.places >>> 2;
  for (let index = first; index < end; index++) {
    const key = i32[keys + index];
    const cursor = cursors + (key & RUN_MASK);
    let place = i32[cursor];
    i32[places + place++] = index;
    for (let copies = key >>> COPIES_SHIFT; copies > 0; copies--) i32[places + place++] = index;
    i32[cursor] = place;
  }
}

export function planBlocks({ heap, world }: Context): void {
  const { cellCount, speciesCount, chunkCells, blocks } = world;
  const startOf = (cell: number): number => heap.i32[(world.starts >>> 2) + cell * speciesCount];
  let count = 0;
  for (let cell = 0; ; count++) {
    const [firstCell, first] = [cell, startOf(cell)];
    const block = BlockRecord.at(heap, blocks, count);
    block.firstCell = firstCell;
    block.first = first;
    if (cell === cellCount) break;
    const last = Math.min((Math.floor(cell / chunkCells) + 1) * chunkCells, cellCount) - 1;
    for (let stride = BLOCK_SIZE / CELL_COST / 2; stride > 0; stride >>= 1) {
      const next = Math.min(cell + stride, last);
      if (startOf(next) - first + (next - firstCell) * CELL_COST < BLOCK_SIZE) cell = next;
    }
    cell++;
  }
  world.cellBlockCount = count;
  world.blockCount = count;
}

export function openBlock({ heap, world, work }: Context, index: number): void {
  const [block, next] = [BlockRecord.at(heap, world.blocks, index), BlockRecord.at(heap, world.blocks, index + 1)];
  work.block = index;
  work.firstCell = block.firstCell;
  work.endCell = next.firstCell;
  work.first = block.first;
  work.end = next.first;
  work.runs = world.starts + 4 * block.firstCell * world.speciesCount;
}
