/// <reference lib="esnext.disposable" preserve="true" />
// The library's handle on a run.

import { InputError } from "../case/errors.js";
import type { Case } from "../case/types.js";
import type { Stage } from "../engine/control.js";
import { PARTICLE_WORDS } from "../engine/engine.js";
import type { KernelKind } from "../engine/kernel.js";
import type { Model } from "../engine/model.js";
import type { Platform } from "../engine/platform.js";
import { originOf } from "../geometry/frame.js";
import type { FieldTable, TypedResults } from "../results/columns.js";
import type { RunFacts } from "../results/facts.js";
import { previewOf, type Results, resultsOf } from "../results/results.js";
import { checkCase, checkCheckpoint, checkOptions } from "./check-arguments.js";
import { checkedParticles, scaleWeights } from "./check-particles.js";
import { openCheckpoint, restoreRun, saveRun } from "./checkpoint.js";
import { type ByteSource, joinSources } from "./checkpoint-format.js";
import { type InternalStates, packInner, unpackInner } from "./inner-states.js";
import { Leader, type Order, STEP } from "./leader.js";
import { machineryOf, type SimulationOptions } from "./machinery.js";
import { modelOf } from "./model.js";
import { type Machinery, type Progress, Run } from "./run.js";

export type { Progress, SimulationOptions };

export interface ResumeOptions extends Omit<SimulationOptions, "kernel"> {
  /** Changes to time.end, time.relativeError, time.quantities or solver.maxParticles, such as "time.end=2". */
  set?: readonly string[];
  /** The name that messages give the checkpoint. */
  file?: string;
}

/** The bytes of a checkpoint, whole or in the pieces that `checkpoint` gives. */
export type CheckpointBytes = Uint8Array | readonly Uint8Array[];

export interface RunOptions {
  /** Called between steps, several times a second, and at the end. The run waits for a promise that it returns. */
  onProgress?: (progress: Progress) => void | Promise<void>;
  /** Stops the run between two steps, and rejects with the signal's reason. The simulation can go on afterwards. */
  signal?: AbortSignal;
}

/** A view of the kernel's memory. */
export interface Particles {
  count: number;
  /** Eight numbers a particle: x, y, z (unused without a z axis), weight, vx, vy, vz, and the index of its species in the case. */
  data: Float32Array;
  stride: number;
  /** Add this to (x, y), or with a z axis to (x, y, z), for the case's coordinates. */
  origin: [number, number] & { 2?: number };
  moleculesPerWeight: number;
  /** Only with molecules. Unlike `data`, it is a copy. */
  internal?: InternalStates;
}

const SLICE_MS = 100;

/** Has the other ranks do the same, if there are any. */
function led<T>(platform: Platform, order: Order, action: () => Promise<T>): Promise<T> {
  return Leader.of(platform.ranks)?.lead(order, action) ?? action();
}

export class Simulation {
  readonly case: Case;
  readonly threads: number;
  readonly kernel: KernelKind;
  private current: Run | undefined;
  /** Calls take turns: each waits for the one before. */
  private queue: Promise<unknown> = Promise.resolve();
  private failure: unknown;

  private constructor(
    private readonly platform: Platform,
    run: Run,
    { threads, kernel }: Machinery,
  ) {
    this.current = run;
    this.case = run.model.spec;
    this.threads = threads;
    this.kernel = kernel;
  }

  /** @internal Use `createSimulation`. */
  static async create(platform: Platform, spec: Case, options: SimulationOptions): Promise<Simulation> {
    checkCase(spec);
    checkOptions(options);
    return Simulation.start(platform, modelOf(spec, options.kernel, platform.ranks?.size), options);
  }

  /** @internal For a caller that has built the model, to estimate the run. */
  static async start(platform: Platform, model: Model, options: SimulationOptions): Promise<Simulation> {
    const chosen = machineryOf(platform, model, options);
    const order: Order = { kind: "start", spec: model.spec, threads: options.threads, kernel: chosen.kernel };
    return new Simulation(platform, await led(platform, order, () => Run.start(platform, model, chosen)), chosen);
  }

  /** @internal Use `resumeSimulation`. */
  static async resume(
    platform: Platform,
    bytes: CheckpointBytes | ByteSource,
    options: ResumeOptions,
  ): Promise<Simulation> {
    checkCheckpoint(bytes);
    checkOptions(options);
    const { file = "checkpoint", set = [], threads } = options;
    const checkpoint = openCheckpoint("subarray" in bytes ? bytes : joinSources(bytes), file, set);
    const chosen = machineryOf(platform, checkpoint.model, { ...options, kernel: checkpoint.stored.kernel });
    const order: Order = { kind: "resume", file, set, threads };
    return new Simulation(platform, await led(platform, order, () => restoreRun(platform, checkpoint, chosen)), chosen);
  }

  get progress(): Progress {
    return this.live().progress;
  }

  /** Takes steps, even past the end of the case. */
  async step(count = 1): Promise<void> {
    if (!(Number.isInteger(count) && count >= 0))
      throw new InputError({ path: ["count"], value: count, message: "Give a whole number of steps." });
    let left = count;
    while (left > 0) {
      await this.inTurn((run) => this.advance(run, () => left-- > 0));
      if (left > 0) await this.platform.pause();
    }
  }

  /** Runs to the end of the case. */
  async run({ onProgress, signal }: RunOptions = {}): Promise<void> {
    do {
      signal?.throwIfAborted();
      await this.inTurn((run) => this.advance(run, () => !run.finished && !signal?.aborted));
      await onProgress?.(this.progress);
      await this.platform.pause();
    } while (!this.live().finished);
  }

  /** The time averages so far, or before averaging starts the present state. They outlive the simulation. */
  results(): Promise<TypedResults> {
    const factsOf = (run: Run): Promise<RunFacts> => led(this.platform, { kind: "facts" }, () => run.facts());
    return this.inTurn(async (run) => resultsOf(await factsOf(run)) as TypedResults);
  }

  /** @internal For watching a run: the results without warnings, and until averaging starts with the latest field and loads. */
  preview(): Promise<Results> {
    return this.inTurn(async (run) => previewOf(await run.latestFacts()));
  }

  /** @internal Whether a preview now would be noisier than one a little later. */
  get isBetweenWindows(): boolean {
    return this.live().isBetweenWindows;
  }

  /** The columns of field.csv for this instant alone. */
  snapshot(): Promise<FieldTable> {
    return this.inTurn(async (run) => (await run.instantField()) as FieldTable);
  }

  /** The particles, sorted by cell, without a copy for the caller. The view holds until the next call. */
  particles(): Promise<Particles> {
    return this.inTurn(async ({ engine, model: { frame, mixture, settings } }) => {
      const data = await engine.measure();
      scaleWeights(data, settings.shares);
      return {
        data,
        count: engine.count,
        stride: PARTICLE_WORDS,
        origin: originOf(frame).slice(0, frame.hasZ ? 3 : 2) as Particles["origin"],
        moleculesPerWeight: engine.moleculesPerWeight,
        ...(mixture.hasMolecules ? { internal: unpackInner(engine.measuredInner, data, mixture) } : {}),
      };
    });
  }

  /** Replaces all particles with these, laid out as `particles` gives them. Weights may differ. Molecules need `internal`. */
  setParticles(data: Float32Array, internal?: Float32Array): Promise<void> {
    return this.inTurn(async ({ engine, model }) => {
      const checked = checkedParticles(data, model, engine.world.skin);
      const inner = packInner(internal, checked, model.mixture);
      const count = data.length / PARTICLE_WORDS;
      engine.inbox(count).set(checked);
      scaleWeights(
        engine.inbox(count),
        model.settings.shares?.map((share) => 1 / share),
      );
      engine.innerInbox(count).set(inner);
      await engine.load(count);
    });
  }

  /** A checkpoint in pieces, to be written one after another before the next call. `resumeSimulation` reads it. */
  checkpoint(): Promise<Uint8Array[]> {
    return this.inTurn(async (run) => [...(await saveRun(run))]);
  }

  /** @internal The same, with each piece made as it is read. */
  checkpointPieces(): Promise<Iterable<Uint8Array>> {
    return this.inTurn((run) => led(this.platform, { kind: "checkpoint" }, () => saveRun(run)));
  }

  /** Takes steps while timing each stage, and returns the calling thread's seconds in them. */
  async profile(steps: number): Promise<Record<Stage, number>> {
    const { pipeline } = this.live().engine;
    for (const stage of Object.keys(pipeline.stageSeconds) as Stage[]) pipeline.stageSeconds[stage] = 0;
    pipeline.profiling = true;
    await this.step(steps);
    pipeline.profiling = false;
    return { ...pipeline.stageSeconds };
  }

  /** Stops the workers and lets go of the memory. Calling it again does nothing. */
  async dispose(): Promise<void> {
    const run = this.current;
    this.current = undefined;
    await this.queue;
    Leader.of(this.platform.ranks)?.stop();
    await run?.engine.stop();
  }

  /** For `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.dispose();
  }

  private live(): Run {
    if (!this.current) throw new Error("This simulation has been disposed of. Create a new one.");
    return this.current;
  }

  private inTurn<T>(action: (run: Run) => Promise<T>): Promise<T> {
    const result = this.queue.then(() => {
      if (this.failure) throw this.failure;
      return action(this.live());
    });
    // The queue must not hold on to a result, which may be a view of the whole memory.
    const forget = (): void => undefined;
    this.queue = result.then(forget, forget);
    return result;
  }

  /** Takes steps for a slice of time. A step that fails leaves the particles half moved, so nothing may follow it. */
  private async advance(run: Run, goOn: () => boolean): Promise<void> {
    const started = performance.now();
    try {
      while (performance.now() - started < SLICE_MS && goOn()) await led(this.platform, STEP, () => run.advance());
    } catch (error) {
      this.failure = error;
      throw error;
    }
    run.addLoopSeconds((performance.now() - started) / 1000);
  }
}
