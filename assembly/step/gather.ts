// Taking up a block: copy its particles into sorted order, and thin those that are too light for their cell.
import { at, from, get, particleAfter, put } from "../access";
import { innerAt, innerIn } from "../inner/state";
import { BLOCK_SIZE, Block, Cell, INFLOW_BLOCK_SIZE, Particle, world } from "../layout";
import { openStream, uniform } from "../math/random";
import { all, laneW } from "../math/simd";
import { entrantAt, particleAt, removedRun, work } from "../workspace";

/** Fewer particles than this stay in cache from step to step. */
const CACHED_PARTICLES = 100_000;

/** Above the number of any cell. */
const INFLOW_STREAMS: u32 = 0x10000000;

export function openBlock(index: u32): void {
  const block = at<Block>(world.blocks, index);
  const next = at<Block>(world.blocks, index + 1);
  work.block = index;
  work.firstCell = block.firstCell;
  work.endCell = next.firstCell;
  work.first = block.first;
  work.end = next.first;
  work.runs = from(world.starts, block.firstCell * world.speciesCount);
  // Neither key depends on how ranks share the blocks.
  openStream(
    index < world.cellBlockCount ? block.firstCell : INFLOW_STREAMS + entrantAt(block.first) / INFLOW_BLOCK_SIZE,
  );
}

/**
 * Reads ahead, in order, the particles that blocks a row further on will gather. The processor fetches ahead
 * of reads in order, but not ahead of the gather's own, which jump about.
 */
function prefetch(): void {
  const total = <i32>at<Block>(world.blocks, world.cellBlockCount).first;
  const slices = <i32>(world.rows * max(world.layers, 1));
  if (total < CACHED_PARTICLES || slices === 1) return;
  const ahead = select<i32>(-1, 1, work.thread & 1) * (total / slices + <i32>BLOCK_SIZE);
  const end = min(<i32>work.end + ahead, total - 4);
  const source = world.source;
  const words = world.innerWords;
  const innerSource = world.innerSource;
  let seen: u32 = 0;
  for (let index = max(<i32>work.first + ahead, 0); index < end; index += 4) {
    const particle = at<Particle>(source, index);
    seen |= reinterpret<u32>(particle.x) | reinterpret<u32>(particleAfter(particle, 2).x);
    if (words) seen |= reinterpret<u32>(innerIn(innerSource, index, words).rotation);
  }
  work.prefetched = seen;
}

/** A loop for each size keeps the test of it out of the loop. Two words, as in air, move as one. */
function gatherInner(): void {
  const places = world.places;
  const words = world.innerWords;
  const source = world.innerSource;
  const target = world.innerTarget;
  const end = work.end;
  let index = work.first;
  if (words === 1) for (; index < end; index++) put<u32>(target, index, get<u32>(source, get<u32>(places, index)));
  else if (words === 2) for (; index < end; index++) put<u64>(target, index, get<u64>(source, get<u32>(places, index)));
  else for (; index < end; index++) innerIn(target, index, 3).copyFrom(innerIn(source, get<u32>(places, index), 3), 3);
}

/** Also notes the range of velocities and weights, which costs nothing while waiting on memory. */
export function gather(): void {
  prefetch();
  const source = world.source;
  const places = world.places;
  let lowVelocity = all(f32.MAX_VALUE);
  let highVelocity = all(-f32.MAX_VALUE);
  let lowPosition = lowVelocity;
  let highPosition = highVelocity;
  let copy = particleAt(work.first);
  for (let index = work.first, end = work.end; index < end; index++) {
    const original = at<Particle>(source, get<u32>(places, index));
    const position = original.position;
    const velocity = original.velocity;
    copy.position = position;
    copy.velocity = velocity;
    copy = particleAfter(copy, 1);
    lowVelocity = f32x4.pmin(velocity, lowVelocity);
    highVelocity = f32x4.pmax(velocity, highVelocity);
    lowPosition = f32x4.pmin(position, lowPosition);
    highPosition = f32x4.pmax(position, highPosition);
  }
  work.lowVelocity = lowVelocity;
  work.highVelocity = highVelocity;
  work.lowWeight = laneW(lowPosition);
  work.highWeight = laneW(highPosition);
  if (world.innerWords) gatherInner();
}

function heaviestCellWeight(): f32 {
  let heaviest: f32 = 0;
  for (let cell = work.firstCell; cell < work.endCell; cell++) {
    const weight = at<Cell>(world.cells, cell).weight;
    if (weight > heaviest) heaviest = weight;
  }
  return heaviest;
}

/**
 * A light particle pays its weight into its run's credit, and survives, with the cell's weight, when the credit
 * covers that. The credit starts at random, so each survives with the right probability; it carries over between
 * steps, so a run's mass is never wrong by a whole particle, where independent draws would let it wander.
 */
function survives(particle: Particle, run: u32, cellWeight: f32): bool {
  let credit = get<f32>(world.credits, run);
  if (credit === 0) credit = 1 - uniform();
  credit += particle.weight / cellWeight;
  const paid = credit > 1;
  put<f32>(world.credits, run, paid ? credit - 1 : credit);
  particle.weight = cellWeight;
  return paid;
}

export function thin(): void {
  const heaviest = heaviestCellWeight();
  if (work.lowWeight >= heaviest) return;
  const species = world.speciesCount;
  const runs = work.runs;
  const thinned = work.thinnedRuns;
  const words = world.innerWords;
  let kept = work.first;
  let index = kept;
  let local: u32 = 0;
  let lightest = heaviest;
  for (let cell = work.firstCell; cell < work.endCell; cell++) {
    const cellWeight = at<Cell>(world.cells, cell).weight;
    lightest = min(lightest, cellWeight);
    for (let s: u32 = 0; s < species; s++) {
      put<u32>(thinned, local++, kept);
      for (const end = get<u32>(runs, local); index < end; index++) {
        const particle = particleAt(index);
        if (particle.weight < cellWeight && !survives(particle, cell * species + s, cellWeight)) continue;
        if (words) innerAt(kept).copyFrom(innerAt(index), words);
        const copy = particleAt(kept++);
        copy.position = particle.position;
        copy.velocity = particle.velocity;
      }
    }
  }
  put<u32>(thinned, local, kept);
  for (; kept < work.end; kept++) put<u32>(world.keys, kept, removedRun());
  work.runs = thinned;
  work.lowWeight = max(work.lowWeight, lightest);
  work.highWeight = max(work.highWeight, heaviest);
}
