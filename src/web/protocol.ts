// The messages between the page and the worker that runs the solver.
import type { BenchResult } from "../bench/bench.js";
import type { Case } from "../case/types.js";
import type { Results } from "../results/results.js";
import type { Progress } from "../simulation/simulation.js";

export type Order =
  | { type: "load"; case: Case }
  | { type: "run" }
  | { type: "pause" }
  | { type: "files" }
  | { type: "bench"; work: string };

export interface Frame {
  progress: Progress;
  results: Results;
  running: boolean;
  threads: number;
}

export interface DownloadFile {
  name: string;
  blob: Blob;
}

export type Notice =
  | { type: "frame"; frame: Frame }
  | { type: "files"; files: DownloadFile[] }
  | { type: "bench-progress"; message: string }
  | { type: "bench"; result: BenchResult }
  | { type: "error"; message: string };
