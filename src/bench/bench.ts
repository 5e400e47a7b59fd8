// Times the contenders of a workload in turn, round after round, so that a change in the machine's speed hits all alike.
import type { Case } from "../case/types.js";
import type { Stage } from "../engine/control.js";
import type { Platform } from "../engine/platform.js";
import { rounded } from "../math/portable.js";
import { retuned } from "../simulation/checkpoint.js";
import { Simulation } from "../simulation/simulation.js";
import { type Contender, SPARTA, type Workload } from "./workloads.js";

/** Another solver, which runs the same work and reports nanoseconds a particle-step. */
export interface Peer {
  prepare(workload: Workload): Promise<void>;
  time(): Promise<number>;
}

export interface BenchOptions {
  rounds: number;
  threads: number;
  /** Multiplies the steps of a round. */
  length?: number;
  peer?: Peer;
  onProgress?(message: string): void;
}

export interface Timing {
  name: string;
  threads: number;
  particles?: number;
  /** The median over the rounds of the time for a particle-step, and each round's. */
  nanoseconds: number;
  rounds: number[];
  /** On one thread, from a further round with a clock around each stage. */
  stages?: Record<Stage, number>;
}

export interface BenchResult {
  work: string;
  timings: Timing[];
  /** Ratios of median speeds. */
  ratios: { name: string; ratio: number }[];
  /** Nanoseconds to copy a particle from one buffer to another, for as many as the first contender has. */
  copyNanoseconds: number;
}

interface Entrant {
  contender: Contender;
  simulation: Simulation;
  steps: number;
  rounds: number[];
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function copyTime(particles: number): number {
  let [from, to] = [0, 1].map(() => new Float32Array(8 * particles).fill(1));
  const passes = Math.ceil(5e6 / particles);
  const times = Array.from({ length: 7 }, () => {
    const started = performance.now();
    for (let pass = 0; pass < passes; pass++) {
      to.set(from);
      [from, to] = [to, from];
    }
    return (1e6 * (performance.now() - started)) / (passes * particles);
  });
  return rounded(median(times));
}

async function warmUp(
  platform: Platform,
  spec: Case,
  kernel: Contender["kernel"],
  steps: number,
  threads: number,
): Promise<Uint8Array[]> {
  const simulation = await Simulation.create(platform, spec, { kernel, threads, history: false });
  try {
    await simulation.step(steps);
    return await simulation.checkpoint();
  } finally {
    await simulation.dispose();
  }
}

async function enter(
  platform: Platform,
  workload: Workload,
  { threads, length = 1, onProgress }: BenchOptions,
  entrants: Entrant[],
): Promise<void> {
  let warm: { key: string; parts: Uint8Array[] } | undefined;
  for (const contender of workload.contenders.filter(
    ({ threaded }) => !threaded || (threads > 1 && platform.threads),
  )) {
    onProgress?.(`${workload.name}: warming up ${contender.name}`);
    const key = JSON.stringify([contender.case, contender.kernel]);
    if (warm?.key !== key)
      warm = { key, parts: await warmUp(platform, contender.case, contender.kernel, workload.warmUpSteps, threads) };
    const simulation = await Simulation.resume(platform, retuned(warm.parts, contender.after ?? {}), {
      threads: contender.threaded ? threads : 1,
      history: false,
    });
    const steps = Math.ceil(workload.steps * length * (contender.stepShare ?? 1));
    entrants.push({ contender, simulation, steps, rounds: [] });
    // Lets the engine compile this instance's hot code, and touches its memory.
    await simulation.step(Math.ceil(steps / 4) + 1);
  }
}

async function timeRound({ simulation, steps }: Entrant): Promise<number> {
  const before = simulation.progress.particles;
  const started = performance.now();
  await simulation.step(steps);
  return (2e6 * (performance.now() - started)) / (steps * (before + simulation.progress.particles));
}

async function timingOf({ contender, simulation, steps, rounds }: Entrant): Promise<Timing> {
  const { particles } = simulation.progress;
  const profiled = Math.ceil(steps / 3);
  const seconds = simulation.threads === 1 ? await simulation.profile(profiled) : undefined;
  const stages =
    seconds &&
    (Object.fromEntries(
      Object.entries(seconds).map(([stage, time]) => [stage, rounded((1e9 * time) / (profiled * particles), 2)]),
    ) as Record<Stage, number>);
  return {
    name: contender.name,
    threads: simulation.threads,
    particles,
    nanoseconds: rounded(median(rounds)),
    rounds: rounds.map((time) => rounded(time)),
    stages,
  };
}

function ratiosOf({ comparisons, contenders }: Workload, timings: Timing[]): BenchResult["ratios"] {
  return comparisons.flatMap(({ name, of, simulatedTime }) => {
    const [first, second] = of.map((wanted) => {
      const timing = timings.find((one) => one.name === wanted);
      const contender = contenders.find((one) => one.name === wanted);
      const timeStep = contender?.after?.timeStep ?? contender?.case.solver.timeStep ?? 1;
      return timing && timing.nanoseconds * (simulatedTime ? (timing.particles ?? 1) / timeStep : 1);
    });
    return first && second ? [{ name, ratio: rounded(second / first) }] : [];
  });
}

export async function bench(platform: Platform, workload: Workload, options: BenchOptions): Promise<BenchResult> {
  const peer = workload.sparta && options.peer;
  const entrants: Entrant[] = [];
  const peerRounds: number[] = [];
  try {
    if (peer) options.onProgress?.(`${workload.name}: warming up SPARTA`);
    await peer?.prepare({ ...workload, steps: Math.ceil(workload.steps * (options.length ?? 1)) });
    await enter(platform, workload, options, entrants);
    for (let round = 1; round <= options.rounds; round++) {
      options.onProgress?.(`${workload.name}: round ${round} of ${options.rounds}`);
      for (const entrant of entrants) entrant.rounds.push(await timeRound(entrant));
      if (peer) peerRounds.push(await peer.time());
    }
    const timings: Timing[] = [];
    for (const entrant of entrants) timings.push(await timingOf(entrant));
    if (peer)
      timings.push({
        name: SPARTA,
        threads: 1,
        nanoseconds: rounded(median(peerRounds)),
        rounds: peerRounds.map((time) => rounded(time)),
      });
    return {
      work: workload.name,
      timings,
      ratios: ratiosOf(workload, timings),
      copyNanoseconds: copyTime(timings[0].particles ?? 1),
    };
  } finally {
    await Promise.all(entrants.map(({ simulation }) => simulation.dispose()));
  }
}
