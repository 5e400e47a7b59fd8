// A stable counting sort by (cell, species), in stages that threads can share.
// Each thread counts and ranks one unbroken range of particles, and the ranges follow the order of the threads,
// so the result is that of a single thread. Only indices move here; `gather` moves the particles.
import { at, from, get, getFour, put, putFour } from "../access";
import { BLOCK_SIZE, Block, CELL_COST, COPIES_SHIFT, RUN_MASK, Span, world } from "../layout";
import { countsOf, endOwnRun, firstOwnRun, work } from "../workspace";

/** With fewer threads, each reaches most runs anyway, and noting which would cost more than it spares. */
const THREADS_FOR_SPANS: u32 = 3;

function spanOf(thread: u32): Span {
  return at<Span>(world.spans, thread);
}

/** Past the own runs come the removed particles, those that leave for another rank, and the end of the table. */
function tailStart(): u32 {
  return endOwnRun() & ~3;
}

function tailEnd(): u32 {
  return (endOwnRun() + 6) & ~3;
}

/** The first of the runs that a thread adds up. The last thread also has the tail. */
function shareStart(thread: u32): u32 {
  return firstOwnRun() + ((<u32>((<u64>((tailStart() - firstOwnRun()) >> 2) * thread) / world.threadCount)) << 2);
}

function clearBetween(counts: usize, first: u32, end: u32): void {
  for (let run = first; run < end; run += 4) putFour(counts, run, i32x4.splat(0));
}

function reaches(thread: u32, first: u32, end: u32): bool {
  return spanOf(thread).first < end && spanOf(thread).end > first;
}

/** The last sort left cursors in every share that this thread's span reached. */
export function clearCounts(): void {
  const counts = countsOf(work.thread);
  for (let share: u32 = 0; share < world.threadCount; share++)
    if (reaches(work.thread, shareStart(share), shareStart(share + 1)))
      clearBetween(counts, shareStart(share), shareStart(share + 1));
  clearBetween(counts, tailStart(), tailEnd());
  const span = spanOf(work.thread);
  span.first = world.threadCount < THREADS_FOR_SPANS ? 0 : RUN_MASK;
  span.end = world.threadCount < THREADS_FOR_SPANS ? RUN_MASK : 0;
}

function widen(span: Span, first: u32, end: u32): void {
  const tail = i32x4.splat(tailStart());
  let low = i32x4.splat(span.first);
  let high = i32x4.splat(span.end);
  for (let index = first; index < end; index += 4) {
    const runs = v128.and(getFour(world.keys, index), i32x4.splat(RUN_MASK));
    const isOwn = v128.and(i32x4.lt_s(runs, tail), i32x4.lt_u(i32x4(0, 1, 2, 3), i32x4.splat(end - index)));
    low = i32x4.min_u(low, v128.or(runs, v128.not(isOwn)));
    high = i32x4.max_u(high, v128.and(i32x4.add(runs, i32x4.splat(1)), isOwn));
  }
  low = i32x4.min_u(low, v128.shuffle<u64>(low, low, 1, 0));
  high = i32x4.max_u(high, v128.shuffle<u64>(high, high, 1, 0));
  span.first = min<u32>(i32x4.extract_lane(low, 0), i32x4.extract_lane(low, 1));
  span.end = max<u32>(i32x4.extract_lane(high, 0), i32x4.extract_lane(high, 1));
}

function bump(counts: usize, run: u32, amount: u32): u32 {
  const before = get<u32>(counts, run);
  put<u32>(counts, run, before + amount);
  return before;
}

function countCopies(counts: usize, key: u32): void {
  bump(counts, key & RUN_MASK, 1 + (key >> COPIES_SHIFT));
}

/** Adds the particles from `first` up to `end` to a thread's histogram. */
export function countKeys(first: u32, end: u32, thread: u32): void {
  if (world.threadCount >= THREADS_FOR_SPANS) widen(spanOf(thread), first, end);
  const counts = countsOf(thread);
  let keys = from(world.keys, first);
  const left = end - first;
  // Neighbours mostly share a counter and must wait for each other, so four distant stretches take turns.
  const quarter = left >> 2;
  const last = from(keys, quarter);
  for (; keys < last; keys = from(keys, 1)) {
    const a = get<u32>(keys, 0);
    const b = get<u32>(keys, quarter);
    const c = get<u32>(keys, 2 * quarter);
    const d = get<u32>(keys, 3 * quarter);
    if ((a | b | c | d) <= RUN_MASK) {
      bump(counts, a, 1);
      bump(counts, b, 1);
      bump(counts, c, 1);
      bump(counts, d, 1);
    } else {
      countCopies(counts, a);
      countCopies(counts, b);
      countCopies(counts, c);
      countCopies(counts, d);
    }
  }
  for (let index: u32 = 4 * quarter; index < left; index++) countCopies(counts, get<u32>(world.keys, first + index));
}

/** Lists the threads whose histograms may hold some of these runs, and returns how many. */
function listCounters(first: u32, end: u32): u32 {
  let count: u32 = 0;
  for (let thread: u32 = 0; thread < world.threadCount; thread++)
    if (first >= tailStart() || reaches(thread, first, end)) put<usize>(work.counters, count++, countsOf(thread));
  return count;
}

function runningSums(values: v128): v128 {
  const zero = i32x4.splat(0);
  const pairs = i32x4.add(values, v128.shuffle<u32>(zero, values, 3, 4, 5, 6));
  return i32x4.add(pairs, v128.shuffle<u64>(zero, pairs, 0, 2));
}

export function totalShare(): void {
  const first = shareStart(work.thread);
  const end = shareStart(work.thread + 1);
  let totals = i32x4.splat(0);
  for (let counter: u32 = 0, counters = listCounters(first, end); counter < counters; counter++) {
    const counts = get<usize>(work.counters, counter);
    for (let run = first; run < end; run += 4) totals = i32x4.add(totals, getFour(counts, run));
  }
  put<u32>(world.shareTotals, work.thread, i32x4.extract_lane(runningSums(totals), 3));
}

/** Returns the particles up to the end, given those before the first. */
function placeBetween(first: u32, end: u32, before: u32): u32 {
  const count = listCounters(first, end);
  const counters = work.counters;
  const starts = world.starts;
  let carry = i32x4.splat(before);
  for (let run = first; run < end; run += 4) {
    let sizes = i32x4.splat(0);
    for (let counter: u32 = 0; counter < count; counter++)
      sizes = i32x4.add(sizes, getFour(get<usize>(counters, counter), run));
    const ends = i32x4.add(carry, runningSums(sizes));
    let cursors = i32x4.sub(ends, sizes);
    putFour(starts, run, cursors);
    for (let counter: u32 = 0; counter < count; counter++) {
      const counts = getFour(get<usize>(counters, counter), run);
      putFour(get<usize>(counters, counter), run, cursors);
      cursors = i32x4.add(cursors, counts);
    }
    carry = v128.shuffle<u32>(ends, ends, 3, 3, 3, 3);
  }
  return i32x4.extract_lane(carry, 0);
}

/** Turns this thread's share of the histograms into the start of each run and each thread's cursor in it. */
export function placeRuns(): void {
  let before: u32 = 0;
  for (let thread: u32 = 0; thread < work.thread; thread++) before += get<u32>(world.shareTotals, thread);
  before = placeBetween(shareStart(work.thread), shareStart(work.thread + 1), before);
  if (work.thread === world.threadCount - 1) placeBetween(tailStart(), tailEnd(), before);
}

/** Writes each particle's index into its sorted place, and into one more place for each copy. */
export function rank(first: u32, end: u32): void {
  const cursors = countsOf(work.thread);
  const places = world.places;
  let keys = from(world.keys, first);
  for (let index = first; index < end; index++, keys = from(keys, 1)) {
    for (; index + 4 < end; index += 4, keys = from(keys, 4)) {
      const a = get<u32>(keys, 0);
      const b = get<u32>(keys, 1);
      const c = get<u32>(keys, 2);
      const d = get<u32>(keys, 3);
      if ((a | b | c | d) > RUN_MASK) break;
      // All four read their cursors first, so that none waits for its neighbour's store.
      const placeA = get<u32>(cursors, a);
      const placeB = get<u32>(cursors, b) + <u32>(b === a);
      const placeC = get<u32>(cursors, c) + (<u32>(c === a) + <u32>(c === b));
      const placeD = get<u32>(cursors, d) + (<u32>(d === a) + <u32>(d === b) + <u32>(d === c));
      put<u32>(cursors, a, placeA + 1);
      put<u32>(cursors, b, placeB + 1);
      put<u32>(cursors, c, placeC + 1);
      put<u32>(cursors, d, placeD + 1);
      put<u32>(places, placeA, index);
      put<u32>(places, placeB, index + 1);
      put<u32>(places, placeC, index + 2);
      put<u32>(places, placeD, index + 3);
    }
    const key = get<u32>(keys, 0);
    for (let copy: u32 = 0; copy <= key >> COPIES_SHIFT; copy++)
      put<u32>(places, bump(cursors, key & RUN_MASK, 1), index);
  }
}

/** Cuts the cells into blocks that fit the cache. No block crosses a chunk, so the cuts never depend on threads or ranks. */
export function planBlocks(): void {
  const species = world.speciesCount;
  const starts = world.starts;
  let count: u32 = 0;
  let cell = world.firstCell;
  let chunkEnd = cell;
  while (cell < world.endCell) {
    if (cell === chunkEnd) chunkEnd = min(cell + world.chunkCells, world.endCell);
    const block = at<Block>(world.blocks, count++);
    const firstCell = cell;
    const first = get<u32>(starts, cell * species);
    block.firstCell = firstCell;
    block.first = first;
    for (let stride = BLOCK_SIZE / CELL_COST / 2; stride > 0; stride >>= 1) {
      const next = min(cell + stride, chunkEnd - 1);
      const cost = get<u32>(starts, next * species) - first + (next - firstCell) * CELL_COST;
      cell = select<u32>(next, cell, cost < BLOCK_SIZE);
    }
    cell++;
  }
  const closing = at<Block>(world.blocks, count);
  closing.firstCell = world.endCell;
  closing.first = get<u32>(starts, endOwnRun());
  world.cellBlockCount = count;
  world.blockCount = count;
}
