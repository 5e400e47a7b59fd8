import type { Ranks } from "./ranks.js";
import type { WorkerReport, WorkerSetup } from "./serve.js";

export interface WorkerHandle {
  /** The worker has started, and need no longer keep the process alive. */
  release(): void;
  terminate(): Promise<void>;
}

/** All that the engine needs of Node or a browser. */
export interface Platform {
  cores: number;
  /** The processes that share the domain, if this is one of several. */
  ranks?: Ranks;
  /** Whether threads can share memory here. */
  threads: boolean;
  /** Whether the calling thread may sleep on an atomic. A page's main thread may not. */
  canBlock: boolean;
  /** `report` also hears of the worker's death. */
  startWorker(setup: WorkerSetup, report: (report: WorkerReport) => void): WorkerHandle;
  /** Lets the event loop run. */
  pause(): Promise<void>;
}
