// The words in shared memory through which the main thread hands out phases of a step.
import type { Heap } from "./heap.js";

export const Phase = {
  stop: 0,
  locate: 1,
  step: 2,
  measure: 3,
  total: 4,
  place: 5,
  rank: 6,
  count: 7,
  park: 8,
} as const;
export type Phase = (typeof Phase)[keyof typeof Phase];

export const STAGES = ["sort", "gather", "moments", "transport", "relax", "collide", "push", "sample"] as const;
export type Stage = (typeof STAGES)[number];

/** Words that different threads write are a cache line apart. */
const LINE = 32;
const SPINS = 20_000;

export class Control {
  static readonly GENERATION = 0;
  static readonly PHASE = 1;
  /** The number of particles to locate or count, or of threads that are not to park. */
  static readonly ARGUMENT = 2;
  /** A parked thread sleeps until it is among so many, and then takes up the phases after this generation. */
  static readonly AWAKE = 3;
  static readonly WOKEN_AT = 4;
  static readonly PENDING = LINE;

  /**
   * Threads work in pairs on a range of blocks, one from each end, until they meet. Each then holds one unbroken
   * range, as the sort needs, and neither waits for the other. These are offsets within a pair's line.
   */
  static readonly CLAIMED = 0;
  static readonly FIRST_BLOCK = 1;
  static readonly END_BLOCK = 2;
  static readonly MICROSECONDS = 3;

  constructor(
    private readonly heap: Heap,
    readonly address: number,
  ) {}

  static bytes(threads: number): number {
    return 4 * LINE * (2 + Math.ceil(threads / 2));
  }

  static pairLine(pair: number): number {
    return LINE * (2 + pair);
  }

  load(word: number): number {
    return Atomics.load(this.heap.i32, (this.address >>> 2) + word);
  }

  store(word: number, value: number): void {
    Atomics.store(this.heap.i32, (this.address >>> 2) + word, value);
  }

  /** Returns the value before. */
  add(word: number, amount: number): number {
    return Atomics.add(this.heap.i32, (this.address >>> 2) + word, amount);
  }

  notify(word: number): void {
    Atomics.notify(this.heap.i32, (this.address >>> 2) + word);
  }

  /** Waits until a word is no longer `value`. Most waits are shorter than a sleep and a wake-up, so it spins first. */
  awaitChange(word: number, value: number, milliseconds: number): void {
    for (let spin = 0; spin < SPINS; spin++) if (this.load(word) !== value) return;
    if (milliseconds > 0) Atomics.wait(this.heap.i32, (this.address >>> 2) + word, value, milliseconds);
  }
}
