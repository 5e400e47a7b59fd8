// The messages between the page and the workers that check and run its cases.
import type { BenchResult } from "../bench/bench.js";
import type { Problem } from "../case/errors.js";
import type { Mesh } from "../results/mesh.js";
import type { Results } from "../results/results.js";
import type { Progress } from "../simulation/simulation.js";

export type Files = Map<string, Blob>;

/** A case as its user has it: the text, and the files that it may name. */
export interface Source {
  text: string;
  files: Files;
}

/** The name that problems give the text. */
export const CASE_FILE = "case";

export type Order =
  | { type: "check"; source: Source }
  | { type: "load"; source: Source; threads?: number }
  | { type: "resume"; checkpoint: Blob; threads?: number }
  | { type: "read"; name: string; outputs: Files }
  | { type: "run" | "pause" | "files" }
  | { type: "threads"; threads?: number }
  /** What the page has spent on drawing since it last said so, and whether it wants particles. */
  | { type: "drawn"; milliseconds: number; particles: boolean }
  | { type: "bench"; work: string };

export interface Checked {
  problems: readonly Problem[];
  /** What `knudsen check` prints. */
  rows: string[][];
  warnings: string[];
}

export interface Frame {
  progress: Progress;
  results: Results;
  running: boolean;
  /** None for results that were opened. */
  threads: number;
  /** x, y, z, vx, vy and vz of some particles, as dense as the gas is. */
  particles?: Float32Array;
  /** The time that frames and their drawing have taken, over the solver's. */
  drawingShare?: number;
}

/** A mesh that the page has already is not sent again. */
export type SentFrame = Omit<Frame, "results"> & { results: Omit<Results, "mesh"> & { mesh?: Mesh } };

export type Notice =
  | { type: "checked"; checked: Checked }
  | { type: "frame"; frame: SentFrame }
  | { type: "saved"; checkpoint: Blob }
  /** Follows each pause, and its checkpoint. */
  | { type: "idle" }
  | { type: "files"; files: Files }
  | { type: "bench-progress"; message: string }
  | { type: "bench"; result: BenchResult }
  | { type: "error"; message: string };
