// Reads the output folder of a finished run from the disk.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type OutputFolder, resultsIn, summaryIn } from "../output/read.js";
import type { Results, Summary } from "../results/results.js";

function onDisk(name: string): OutputFolder {
  return { name, read: (file) => (existsSync(join(name, file)) ? readFileSync(join(name, file), "utf8") : undefined) };
}

export function readSummary(folder: string): Summary {
  return summaryIn(onDisk(folder));
}

export function readRun(folder: string): Results {
  return resultsIn(onDisk(folder));
}
