// A stable counting sort by (cell, species), in stages that threads can share.
// Each thread counts and ranks one unbroken range of particles, and the ranges follow the order of the threads,
// so the result is that of a single thread. Only indices move here; `gather` moves the particles.
import { at, from, get, getFour, put, putFour } from "../access";
import { BLOCK_SIZE, Block, CELL_COST, COPIES_SHIFT, RUN_MASK, world } from "../layout";
import { countsOf, removedRun, work } from "../workspace";

export function clearCounts(): void {
  const counts = countsOf(work.thread);
  for (let run: u32 = 0, end = world.countStride; run < end; run += 4) putFour(counts, run, i32x4.splat(0));
}

function bump(counts: usize, run: u32, amount: u32): u32 {
  const before = get<u32>(counts, run);
  put<u32>(counts, run, before + amount);
  return before;
}

/** Whether none of four particles asks for copies, which is nearly always so. */
function areSingle(keys: usize): bool {
  return (get<u32>(keys, 0) | get<u32>(keys, 1) | get<u32>(keys, 2) | get<u32>(keys, 3)) <= RUN_MASK;
}

/** Adds the particles from `first` up to `end` to this thread's histogram. */
export function countKeys(first: u32, end: u32): void {
  const counts = countsOf(work.thread);
  let keys = from(world.keys, first);
  let left = end - first;
  if (!world.weighted && left >= 4) {
    // Neighbours mostly share a counter and must wait for each other, so four distant stretches take turns.
    const quarter = left >> 2;
    const last = from(keys, quarter);
    do {
      const a = get<u32>(keys, 0);
      const b = get<u32>(keys, quarter);
      const c = get<u32>(keys, 2 * quarter);
      const d = get<u32>(keys, 3 * quarter);
      bump(counts, a, 1);
      bump(counts, b, 1);
      bump(counts, c, 1);
      bump(counts, d, 1);
      keys = from(keys, 1);
    } while (keys < last);
    keys = from(keys, 3 * quarter);
    left &= 3;
  }
  for (; left > 0; left--, keys = from(keys, 1)) {
    for (; left > 4 && areSingle(keys); left -= 4, keys = from(keys, 4)) {
      const a = get<u32>(keys, 0);
      const b = get<u32>(keys, 1);
      const c = get<u32>(keys, 2);
      const d = get<u32>(keys, 3);
      bump(counts, a, 1);
      bump(counts, b, 1);
      bump(counts, c, 1);
      bump(counts, d, 1);
    }
    bump(counts, get<u32>(keys, 0) & RUN_MASK, 1 + (get<u32>(keys, 0) >> COPIES_SHIFT));
  }
}

/** The first of the runs that a thread adds up. */
function shareStart(thread: u32): u32 {
  return (<u32>((<u64>(world.countStride >> 2) * thread) / world.threadCount)) << 2;
}

export function totalShare(): void {
  const first = shareStart(work.thread);
  const end = shareStart(work.thread + 1);
  let totals = i32x4.splat(0);
  for (let thread: u32 = 0; thread < world.threadCount; thread++) {
    const counts = countsOf(thread);
    for (let run = first; run < end; run += 4) totals = i32x4.add(totals, getFour(counts, run));
  }
  put<u32>(world.shareTotals, work.thread, i32x4.extract_lane(runningSums(totals), 3));
}

function runningSums(values: v128): v128 {
  const zero = i32x4.splat(0);
  const pairs = i32x4.add(values, v128.shuffle<u32>(zero, values, 3, 4, 5, 6));
  return i32x4.add(pairs, v128.shuffle<u64>(zero, pairs, 0, 2));
}

/** Turns this thread's share of the histograms into the start of each run and each thread's cursor in it. */
export function placeRuns(): void {
  const threads = world.threadCount;
  const starts = world.starts;
  let before: u32 = 0;
  for (let thread: u32 = 0; thread < work.thread; thread++) before += get<u32>(world.shareTotals, thread);
  let carry = i32x4.splat(before);
  for (let run = shareStart(work.thread), end = shareStart(work.thread + 1); run < end; run += 4) {
    let sizes = i32x4.splat(0);
    for (let thread: u32 = 0; thread < threads; thread++) sizes = i32x4.add(sizes, getFour(countsOf(thread), run));
    const ends = i32x4.add(carry, runningSums(sizes));
    let cursors = i32x4.sub(ends, sizes);
    putFour(starts, run, cursors);
    for (let thread: u32 = 0; thread < threads; thread++) {
      const counts = getFour(countsOf(thread), run);
      putFour(countsOf(thread), run, cursors);
      cursors = i32x4.add(cursors, counts);
    }
    carry = v128.shuffle<u32>(ends, ends, 3, 3, 3, 3);
  }
}

/** Writes each particle's index into its sorted place, and into one more place for each copy. */
export function rank(first: u32, end: u32): void {
  const cursors = countsOf(work.thread);
  const places = world.places;
  let keys = from(world.keys, first);
  for (let index = first; index < end; index++, keys = from(keys, 1)) {
    for (; index + 4 < end && areSingle(keys); index += 4, keys = from(keys, 4)) {
      const a = get<u32>(keys, 0);
      const b = get<u32>(keys, 1);
      const c = get<u32>(keys, 2);
      const d = get<u32>(keys, 3);
      put<u32>(places, bump(cursors, a, 1), index);
      put<u32>(places, bump(cursors, b, 1), index + 1);
      put<u32>(places, bump(cursors, c, 1), index + 2);
      put<u32>(places, bump(cursors, d, 1), index + 3);
    }
    const key = get<u32>(keys, 0);
    for (let copy: u32 = 0; copy <= key >> COPIES_SHIFT; copy++)
      put<u32>(places, bump(cursors, key & RUN_MASK, 1), index);
  }
}

/** Cuts the cells into blocks that fit the cache. The cuts depend on the particles alone, never on the threads. */
export function planBlocks(): void {
  const cells = world.cellCount;
  const species = world.speciesCount;
  const starts = world.starts;
  let count: u32 = 0;
  let cell: u32 = 0;
  while (cell < cells) {
    const block = at<Block>(world.blocks, count++);
    const firstCell = cell;
    const first = get<u32>(starts, cell * species);
    block.firstCell = firstCell;
    block.first = first;
    for (let stride = BLOCK_SIZE / CELL_COST / 2; stride > 0; stride >>= 1) {
      const next = min(cell + stride, cells - 1);
      const cost = get<u32>(starts, next * species) - first + (next - firstCell) * CELL_COST;
      cell = select<u32>(next, cell, cost < BLOCK_SIZE);
    }
    cell++;
  }
  const closing = at<Block>(world.blocks, count);
  closing.firstCell = cells;
  closing.first = get<u32>(starts, removedRun());
  world.cellBlockCount = count;
  world.blockCount = count;
}
