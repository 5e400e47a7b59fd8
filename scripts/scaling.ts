// `npm run scaling`: models the speed-up on many threads and ranks, from one timed and counted step of the benchmark's 3D cone.
// docs/performance.md and docs/mpi.md give the models and their assumptions.
import { WORKLOADS } from "../src/bench/workloads.js";
import { formatTable } from "../src/cli/terminal.js";
import type { Engine } from "../src/engine/engine.js";
import { ParticleRecord, RUN_MASK } from "../src/generated/layout.js";
import { sum } from "../src/math/portable.js";
import { nodePlatform } from "../src/platform/node.js";
import { machineryOf } from "../src/simulation/machinery.js";
import { modelOf } from "../src/simulation/model.js";
import { Run } from "../src/simulation/run.js";

const TIMED_STEPS = 20;
/** Assumed, not measured: a barrier of many threads, and a network's latency and bandwidth for each rank. */
const BARRIER_SECONDS = 5e-6;
const NETWORKS = {
  InfiniBand: { latency: 2e-6, bytesASecond: 2e8 },
  Ethernet: { latency: 3e-5, bytesASecond: 2e7 },
};
/** A step has four phases on the threads. On ranks it has a broadcast, a sum, and three exchanges of all with all. */
const [BARRIERS, TREES, EXCHANGES] = [4, 2, 3];

/** Each particle's run before and after a step, in the sorted order before it. */
interface Moves {
  from: Uint32Array;
  to: Uint32Array;
}

async function countedStep(run: Run): Promise<Moves> {
  const { engine } = run;
  const starts = engine.allStarts().slice();
  const from = new Uint32Array(engine.count);
  for (let index = 0; index < engine.runCount; index++) from.fill(index, starts[index], starts[index + 1]);
  await run.advance();
  return { from, to: new Uint32Array(engine.heap.buffer, engine.world.keys, from.length).map((key) => key & RUN_MASK) };
}

function timed(action: () => void): number {
  const started = performance.now();
  for (let round = 0; round < TIMED_STEPS; round++) action();
  return (performance.now() - started) / 1000 / TIMED_STEPS;
}

/** The work of one thread alone: for each entry of its histogram, and in planning the next step. */
function overheadsOf(engine: Engine): { entry: number; serial: number } {
  const { kernel } = engine.pipeline;
  const serial = timed(() => {
    kernel.planBlocks();
    kernel.planInflow();
  });
  const histogram = timed(() => {
    kernel.clearCounts();
    kernel.totalShare();
    kernel.placeRuns();
  });
  return { entry: histogram / engine.runCount, serial };
}

/** The most entries that one thread clears, or adds up: whole shares of the runs, wherever a thread's particles reach. */
function entriesOf({ to }: Moves, runs: number, threads: number): number {
  const reached = new Array<number>(threads).fill(0);
  const cleared = reached.map((_, thread) => {
    const own = to.subarray((thread * to.length) / threads, ((thread + 1) * to.length) / threads);
    const shares = own.filter((run) => run < runs).map((run) => (run * threads) / runs);
    const [first, last] = [shares.reduce((a, b) => Math.min(a, b)), shares.reduce((a, b) => Math.max(a, b))];
    for (let share = first; share <= last; share++) reached[share]++;
    return last - first + 1;
  });
  return (Math.max(...cleared, ...reached) * runs) / threads;
}

/** The most particles that one rank sends in a step, as a share of a rank's, and the most ranks that it sends to. */
function trafficOf({ from, to }: Moves, runs: number, ranks: number): { leaving: number; partners: number } {
  const owners = new Int32Array(runs).fill(-1);
  for (const [index, run] of from.entries()) owners[run] = Math.floor((index * ranks) / from.length);
  for (let run = 0; run < runs; run++) if (owners[run] < 0) owners[run] = owners[run - 1] ?? 0;
  const sent = Array.from({ length: ranks }, () => ({ count: 0, partners: new Set<number>() }));
  for (const [index, run] of to.entries()) {
    if (run >= runs || owners[run] === owners[from[index]]) continue;
    sent[owners[from[index]]].count++;
    sent[owners[from[index]]].partners.add(owners[run]);
  }
  return {
    leaving: (Math.max(...sent.map(({ count }) => count)) * ranks) / from.length,
    partners: Math.max(...sent.map(({ partners }) => partners.size)),
  };
}

const { contenders, warmUpSteps } = WORKLOADS["cone-3d"]();
const model = modelOf(contenders[0].case);
const run = await Run.start(nodePlatform, model, machineryOf(nodePlatform, model, { threads: 1, history: false }));
const { engine } = run;
for (let step = 0; step < warmUpSteps; step++) await run.advance();
const started = performance.now();
for (let step = 0; step < TIMED_STEPS; step++) await run.advance();
const step = (performance.now() - started) / 1000 / TIMED_STEPS;
const moves = await countedStep(run);
const [particles, runs, blocks] = [moves.from.length, engine.runCount, engine.world.blockCount];
const { entry, serial } = overheadsOf(engine);
const shared = step - serial - entry * runs;
const micro = (seconds: number): string => (1e6 * seconds).toFixed(0);
console.log(`${particles} particles, ${runs} runs and ${blocks} blocks. A step takes ${micro(step)} μs.\n`);

const threadRows = [2, 4, 8, 16, 32, 64].map((threads) => {
  // A pair of threads shares its blocks, and ends up to one block apart.
  const parts = [shared / threads + shared / blocks, entry * entriesOf(moves, runs, threads), serial];
  const total = sum(parts) + BARRIERS * BARRIER_SECONDS;
  return [String(threads), ...parts.map(micro), (step / total).toFixed(1)];
});
console.log(formatTable([["Threads", "particles, μs", "histograms, μs", "serial, μs", "speed-up"], ...threadRows]));

const rankRows = [2, 8, 32, 128, 1000].map((ranks) => {
  const { leaving, partners } = trafficOf(moves, runs, ranks);
  const efficiencies = [particles / ranks, 1e6].flatMap((own) =>
    Object.values(NETWORKS).map(({ latency, bytesASecond }) => {
      const work = (step * own) / particles;
      const messages = (TREES + EXCHANGES) * Math.log2(ranks) + 2 * partners;
      const bytes = leaving * own * (ParticleRecord.size + 4);
      // A leaver is packed, and then counted and ranked again where it arrives: about half a step's work.
      return (work / (work * (1 + leaving / 2) + latency * messages + bytes / bytesASecond)).toFixed(2);
    }),
  );
  return [String(ranks), (100 * leaving).toFixed(1), String(partners), ...efficiencies];
});
const networks = ["this case", "a million a rank"].flatMap((size) =>
  Object.keys(NETWORKS).map((name) => `${size}, ${name}`),
);
console.log(`\n${formatTable([["Ranks", "leaving, %", "partners", ...networks], ...rankRows])}`);
await engine.stop();
