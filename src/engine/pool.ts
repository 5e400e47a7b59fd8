// The threads of one simulation. The calling thread works too, and waits for the rest after each phase.
import { clamp, sum } from "../math/portable.js";
import { Control, Phase } from "./control.js";
import type { Pipeline } from "./pipeline.js";
import type { Platform, WorkerHandle } from "./platform.js";
import type { WorkerSetup } from "./serve.js";

/** How long to sleep on the workers before letting the event loop tell whether one has died. */
const PATIENCE_MS = 20;

export class Pool {
  private readonly workers: WorkerHandle[] = [];
  private readonly control: Control;
  /** Each pair of threads' share of the blocks. */
  private shares: number[] = [1];
  /** Those that are not parked, with the calling one. */
  private threads = 1;
  /** What the calling thread has waited for the others, in milliseconds. Its reader resets it. */
  waiting = 0;
  private failure: Error | undefined;

  constructor(
    private readonly platform: Platform,
    private readonly own: Pipeline,
  ) {
    this.control = own.control;
  }

  async start(setups: WorkerSetup[]): Promise<void> {
    this.wake(setups.length + 1);
    const startOne = (setup: WorkerSetup): Promise<void> =>
      new Promise((resolve, reject) => {
        const worker = this.platform.startWorker(setup, (report) => {
          if (report === null) return resolve();
          this.failure ??= new Error(
            `A worker thread died (${report}). Check the free memory, or run with one thread.`,
          );
          reject(this.failure);
        });
        this.workers.push(worker);
      });
    await Promise.all(setups.map(startOne));
    for (const worker of this.workers) worker.release();
  }

  /** Runs a phase on every thread. */
  async run(phase: Phase, argument = 0): Promise<void> {
    const { control } = this;
    control.store(Control.ARGUMENT, argument);
    if (this.threads === 1) return this.own.run(phase);
    this.announce(phase);
    this.own.run(phase);
    const done = performance.now();
    for (let pending = control.load(Control.PENDING); pending > 0; pending = control.load(Control.PENDING)) {
      if (this.failure) throw this.failure;
      control.awaitChange(Control.PENDING, pending, this.platform.canBlock ? PATIENCE_MS : 0);
      if (control.load(Control.PENDING) === pending) await this.platform.pause();
    }
    this.waiting += performance.now() - done;
  }

  /** Parks the threads past so many, or wakes those up to there. */
  async resize(threads: number): Promise<void> {
    if (threads < this.threads) {
      this.control.store(Control.AWAKE, threads);
      await this.run(Phase.park, threads);
    }
    this.wake(threads);
  }

  /** Deals blocks out to the pairs of threads, giving more to pairs that finished early last time. */
  deal(blocks: number): void {
    const { control } = this;
    if (this.shares.length > 1) {
      const times = this.shares.map((_, pair) => control.load(Control.pairLine(pair) + Control.MICROSECONDS) + 1);
      const mean = sum(times) / times.length;
      const wanted = this.shares.map((share, pair) =>
        Math.max(share * clamp(0.8 + (0.2 * mean) / times[pair], 0.9, 1.1), 0.05 / times.length),
      );
      const total = sum(wanted);
      this.shares = wanted.map((share) => share / total);
    }
    let dealt = 0;
    for (let pair = 0; pair < this.shares.length; pair++) {
      const line = Control.pairLine(pair);
      control.store(line + Control.CLAIMED, 0);
      control.store(line + Control.FIRST_BLOCK, Math.round(dealt * blocks));
      dealt += this.shares[pair];
      control.store(line + Control.END_BLOCK, Math.round(dealt * blocks));
    }
  }

  async stop(): Promise<void> {
    this.failure ??= new Error("The simulation was disposed of during a step.");
    if (this.workers.length > 0) {
      this.wake(this.workers.length + 1);
      this.announce(Phase.stop);
    }
    await Promise.all(this.workers.splice(0).map((worker) => worker.terminate()));
  }

  private wake(threads: number): void {
    const { control } = this;
    this.threads = threads;
    this.shares = Array.from(
      { length: Math.ceil(threads / 2) },
      (_, pair) => Math.min(2, threads - 2 * pair) / threads,
    );
    control.store(Control.WOKEN_AT, control.load(Control.GENERATION));
    control.store(Control.AWAKE, threads);
    if (this.workers.length > 0) control.notify(Control.AWAKE);
  }

  private announce(phase: Phase): void {
    this.control.store(Control.PHASE, phase);
    this.control.store(Control.PENDING, this.threads - 1);
    this.control.add(Control.GENERATION, 1);
    this.control.notify(Control.GENERATION);
  }
}
