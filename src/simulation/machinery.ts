// The threads and the kernel that a run takes.
import { InputError } from "../case/errors.js";
import { LIMITS } from "../case/limits.js";
import type { KernelKind } from "../engine/kernel.js";
import { KERNEL_MEMORY, kernelBytes } from "../engine/memory.js";
import type { Model } from "../engine/model.js";
import type { Platform } from "../engine/platform.js";
import type { TransportModel } from "../gas/transport.js";
import { clamp } from "../math/portable.js";
import type { Machinery } from "./run.js";

export interface SimulationOptions {
  /** Default: the cores available, or fewer for a small case. The results do not depend on it. */
  threads?: number;
  /** "ts" runs the hot loops in plain TypeScript, for comparison. */
  kernel?: KernelKind;
  /** Replaces the mixing rule. A function cannot be sent to a worker, so the run takes one thread. */
  transport?: TransportModel;
  /** Default true. Without it the history holds only the present state. */
  history?: boolean;
}

/** With fewer particles each, threads spend more time waiting than working. */
const PARTICLES_A_THREAD = 8000;

export function machineryOf(
  platform: Platform,
  model: Model,
  { threads, kernel = "wasm", transport, history = true }: SimulationOptions,
): Machinery {
  const { settings, frame } = model;
  const fail = (key: string, value: unknown, message: string): never => {
    throw new InputError({ path: [key], value, message });
  };
  if (kernel !== "wasm" && kernel !== "ts") fail("kernel", kernel, "Use wasm or ts.");
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1 && threads <= LIMITS.threads))
    fail("threads", threads, `Use a whole number from 1 to ${LIMITS.threads}.`);
  if (transport && (threads ?? 1) > 1)
    fail("threads", threads, "A transport function runs on the calling thread only. Use one thread.");
  if (platform.ranks && kernel === "ts")
    fail("kernel", kernel, "The TypeScript kernel lacks MPI. Use the wasm kernel.");
  if ((platform.ranks?.size ?? 1) > 1 && frame.dimensions === 0)
    fail("domain", undefined, "A reservoir is one cell, which ranks cannot share. Run it without --mpi.");
  let useful =
    frame.dimensions === 0
      ? 1
      : clamp(
          Math.floor(settings.particles / (platform.ranks?.size ?? 1) / PARTICLES_A_THREAD),
          1,
          Math.min(platform.cores, LIMITS.threads),
        );
  while (useful > 1 && !platform.ranks && kernelBytes(model, settings, useful).needed > KERNEL_MEMORY) useful--;
  return { threads: platform.threads && !transport ? (threads ?? useful) : 1, kernel, transport, history };
}
