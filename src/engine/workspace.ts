// Allocates the buffers of particles, and the scratch space that each thread owns.

import { gasColumns, MODE_COLUMNS, pairCount } from "../gas/gas-columns.js";
import * as Layout from "../generated/layout.js";
import type { Heap } from "./heap.js";
import { arrivalWords } from "./mail.js";

/** Trials are listed, and then read, four at a time, so each can run up to four entries past the capacity. */
const TRIAL_ENTRIES = Layout.TRIAL_CAPACITY + 8;

export function allocateWorkspace(heap: Heap, world: Layout.WorldRecord, thread: number): Layout.WorkspaceRecord {
  const species = world.speciesCount;
  const cells = Layout.MAX_BLOCK_CELLS;
  const words = (count: number): number => heap.allocate(4 * count);
  const work = new Layout.WorkspaceRecord(heap, heap.allocate(Layout.WorkspaceRecord.size));
  Object.assign(work, {
    thread,
    thinnedRuns: words(cells * species + 1),
    otherThinnedRuns: words(world.traces ? cells * species + 1 : 0),
    partRuns: words(world.traces ? 2 * (cells * species + 1) : 0),
    counters: words(world.mostThreads),
    draws: words(4 * Layout.DRAW_COUNT),
    rawDraws: words(4 * Layout.DRAW_COUNT),
    logTable: words(1 << Layout.LOG_TABLE_BITS),
    trialStarts: words(TRIAL_ENTRIES),
    trialSizes: words(TRIAL_ENTRIES),
    trialBits: words(2 * TRIAL_ENTRIES),
    trials: words((TRIAL_ENTRIES / 4) * Layout.TrialsWords.size),
    roundings: words(cells),
    reaches: words(species),
    targetBits: words(4 * Layout.TARGET_BITS),
    doubtful: words(Layout.MOVE_GROUPS + 4),
    moves: words(Layout.MOVE_GROUPS * Math.max(Layout.MoveWords.size, Layout.LeapWords.size)),
    flight: words(Layout.FlightWords.size),
    stack: words(Layout.TREE_STACK_DEPTH),
    nearby: words(world.segmentCount),
    gases: words(cells * Layout.GasWords.size),
    shapes: words(cells * Layout.ShapeWords.size),
    gasQuads: words((cells / 4) * Layout.GasQuadWords.size),
    speciesQuads: words((cells / 4) * species * Layout.SpeciesQuadWords.size),
    probabilities: words(cells * species),
    gaps: words(cells * species),
    skips: words(cells * species),
    kappas: words(cells),
    drags: words(cells * pairCount(species)),
    surpluses: words(cells),
    components: words(cells * species * Layout.ComponentWords.size),
    speciesTargets: words(species * Layout.SpeciesTargetWords.size),
  });
  gasColumns(cells, species, (name, length) => {
    Object.assign(work, { [name]: words(length) });
    return new Float32Array(0);
  });
  if (world.molecular) {
    Object.assign(work, { trialRates: words(TRIAL_ENTRIES), channels: words(2 * species), members: words(3) });
    for (const name of MODE_COLUMNS) work[name] = words(cells * species);
  }
  return work;
}

export function allocateBuffers(heap: Heap, world: Layout.WorldRecord, meters: number, hasMail: boolean): void {
  const { mostThreads: threads, capacity, rankCount } = world;
  const words = (count: number): number => heap.allocate(4 * count);
  // Eight FlowTallies fill a cache line.
  world.flowStride = 8 * Math.ceil(((meters + world.gateCount) * world.speciesCount) / 8);
  Object.assign(world, {
    reactionTallies: words(threads * world.channelCount * Layout.ReactionTallyWords.size),
    flowTallies: words(threads * world.flowStride * Layout.FlowTallyWords.size),
    shareTotals: words(threads),
    spans: words(threads * Layout.SpanWords.size),
    arrivals: words(arrivalWords(rankCount)),
    source: words(capacity * Layout.ParticleWords.size),
    target: words(capacity * Layout.ParticleWords.size),
    keys: words(capacity),
    places: words(capacity),
    innerSource: words(world.innerWords * capacity),
    innerTarget: words(world.innerWords * capacity),
  });
  if (!hasMail) return;
  Object.assign(world, {
    rankRuns: words(rankCount + 1),
    mailCounts: words(Layout.MAIL_KINDS * rankCount),
    mailCursors: words(rankCount + 1),
    leavers: words(capacity),
    mailKeys: words(capacity),
  });
}

/** What the blocks and cells of the present grid need. */
export function allocateBlocks(heap: Heap, world: Layout.WorldRecord, chunkCount: number): void {
  const { capacity, cellCount } = world;
  const cellBlocks = Math.ceil((capacity + Layout.CELL_COST * cellCount) / Layout.BLOCK_SIZE) + chunkCount + 2;
  Object.assign(world, {
    starts: heap.allocate(4 * world.countStride),
    blocks: heap.allocate((cellBlocks + Math.ceil(capacity / Layout.INFLOW_BLOCK_SIZE)) * Layout.BlockRecord.size),
    censuses: heap.allocate(cellBlocks * world.speciesCount * Layout.CensusRecord.size),
    newborns: heap.allocate(world.channelCount > 0 ? 4 * cellBlocks : 0),
    cells: heap.allocate(cellCount * Layout.CellRecord.size),
    innerCensuses: heap.allocate(world.molecular * cellBlocks * world.speciesCount * Layout.InnerTallyRecord.size),
  });
}
