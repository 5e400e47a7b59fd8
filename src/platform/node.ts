import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import type { Platform } from "../engine/platform.js";
import { workerSource } from "../generated/node-worker.js";
import { coresWithinQuota } from "./cpu-quota.js";

export const nodePlatform: Platform = {
  cores: coresWithinQuota(availableParallelism()),
  threads: true,
  canBlock: true,
  startWorker(setup, report) {
    // The worker is one self-contained script, and must not inherit loaders or flags meant for the main thread.
    const worker = new Worker(workerSource, { eval: true, workerData: setup, execArgv: [] });
    worker.on("message", report);
    worker.on("error", (error) => report(error.message));
    worker.on("exit", (code) => report(`it exited with status ${code}`));
    return {
      release: () => worker.unref(),
      async terminate() {
        worker.ref();
        await worker.terminate();
      },
    };
  },
  pause: () => setImmediate(),
};
