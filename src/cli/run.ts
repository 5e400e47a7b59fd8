// run, resume, sweep, merge and compare: the commands that fill output folders.
import { existsSync, mkdirSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import { InputError } from "../case/errors.js";
import type { KernelKind } from "../engine/kernel.js";
import { createSimulation } from "../node.js";
import { loadCase, writeAtomically, writeOutputs } from "../platform/node-files.js";
import { describeDuration, estimate } from "../simulation/estimate.js";
import type { Simulation } from "../simulation/simulation.js";
import { mergeRuns, type NamedRun } from "../study/merge.js";
import { readRun } from "../study/read-run.js";
import {
  checkFolderIsFree,
  clearFolder,
  drive,
  isFinished,
  recordStart,
  reopen,
  saveCheckpoint,
} from "../study/run-folder.js";
import { gather, openSweep, planSweep, writeSlurmScript } from "../study/sweep.js";
import { say, stopSignal, Terminal } from "./terminal.js";

export interface RunningFlags {
  set: string[];
  threads?: number;
  checkpointSeconds: number;
  checkpoint: boolean;
  quiet?: boolean;
}

async function finish(simulation: Simulation, folder: string, flags: RunningFlags, signal: AbortSignal): Promise<void> {
  const observer = new Terminal(flags.quiet ?? false);
  const { threads, kernel } = simulation;
  if (!flags.quiet)
    say(
      `${simulation.case.name}: ${threads} ${threads === 1 ? "thread" : "threads"}, ${kernel === "ts" ? "TypeScript" : "WebAssembly"} kernel`,
    );
  try {
    const summary = await drive(simulation, folder, {
      checkpointSeconds: flags.checkpoint ? flags.checkpointSeconds : undefined,
      signal,
      observer,
    });
    for (const warning of summary.warnings) observer.warn(warning);
    const speed = ((1e9 * summary.loopSeconds) / Math.max(summary.particleSteps, 1)).toFixed(1);
    if (!flags.quiet)
      say(`${summary.steps} steps in ${describeDuration(summary.loopSeconds)}, ${speed} ns a particle-step.`);
    say(`The results are in ${folder}. Open ${join(folder, "report.html")} for the plots.`);
  } finally {
    observer.close();
  }
}

/** results/NAME, or results/NAME-2 and so on, so that running again never stops on earlier results. */
function freeFolder(source: string): string {
  const stem = join("results", basename(source, extname(source)));
  let folder = stem;
  for (let count = 2; existsSync(folder); count++) folder = `${stem}-${count}`;
  return folder;
}

export async function runCommand(
  source: string,
  flags: RunningFlags & { out?: string; kernel: KernelKind; force?: boolean },
): Promise<void> {
  const spec = loadCase(source, { set: flags.set });
  const folder = flags.out ?? freeFolder(source);
  checkFolderIsFree(folder, flags.force ?? false);
  for (const warning of estimate(spec).warnings) say(`Warning: ${warning}`);
  const signal = stopSignal();
  const simulation = await createSimulation(spec, { threads: flags.threads, kernel: flags.kernel });
  clearFolder(folder);
  recordStart(folder, spec, flags.kernel);
  await finish(simulation, folder, flags, signal);
}

export async function resumeCommand(folder: string, flags: RunningFlags, signal = stopSignal()): Promise<void> {
  const observer = new Terminal(true);
  const simulation = await reopen(folder, flags.set, flags.threads, observer);
  // The new end must outlive a crash before the next checkpoint.
  if (flags.set.length > 0 && flags.checkpoint) await saveCheckpoint(simulation, folder, observer);
  if (!flags.quiet && simulation.progress.step > 0) say(`Resuming at step ${simulation.progress.step}.`);
  await finish(simulation, folder, flags, signal);
}

export interface SweepFlags extends RunningFlags {
  out: string;
  vary: string[];
  seeds?: string;
  member?: number;
  slurm?: boolean;
  gather?: boolean;
}

export async function sweepCommand(source: string | undefined, flags: SweepFlags): Promise<void> {
  if (source === undefined && (flags.vary.length > 0 || flags.set.length > 0 || flags.seeds !== undefined)) {
    throw new InputError({
      message: "--vary, --seeds and --set need a case. Without one, the sweep in the folder goes on as it was planned.",
    });
  }
  const sweep = source === undefined ? openSweep(flags.out) : planSweep(source, flags.out, flags);
  const { folder, members } = sweep;
  if (flags.slurm) {
    const script = writeSlurmScript(sweep, [process.execPath, resolve(process.argv[1])], flags.checkpointSeconds);
    return say(`Planned ${members.length} members. Submit them with: sbatch ${script}`);
  }
  if (flags.member !== undefined && flags.member >= members.length) {
    throw new InputError({
      file: `--member ${flags.member}`,
      message: `The sweep has ${members.length} members. Count from 0 to ${members.length - 1}.`,
    });
  }
  const signal = stopSignal();
  const chosen = flags.gather ? [] : flags.member === undefined ? members : [members[flags.member]];
  const failures: string[] = [];
  for (const { name } of chosen) {
    const done = isFinished(join(folder, name));
    say(`${name}: ${done ? "already done" : "running"}`);
    try {
      if (!done) await resumeCommand(join(folder, name), { ...flags, set: [] }, signal);
    } catch (error) {
      // One member that fails must not cost the rest.
      if (signal.aborted || !(error instanceof Error)) throw error;
      say(error.message);
      failures.push(name);
    }
  }
  say(`${join(folder, "sweep.csv")} has ${gather(sweep)} of the ${members.length} members.`);
  if (failures.length > 0) throw new Error(`These members failed: ${failures.join(", ")}.`);
}

/** Runs go by the names of their folders, or by their whole paths if two of those are alike. */
function readRuns(folders: string[]): NamedRun[] {
  const names = folders.map((folder) => basename(resolve(folder)));
  return folders.map((folder, index) => ({
    name: new Set(names).size === names.length ? names[index] : folder,
    results: readRun(folder),
  }));
}

export async function mergeCommand(
  folders: string[],
  { out, force = false }: { out: string; force?: boolean },
): Promise<void> {
  if (folders.some((folder) => resolve(folder) === resolve(out)))
    throw new InputError({ file: out, message: "This is one of the runs to merge. Give a new folder with --out." });
  checkFolderIsFree(out, force);
  const merged = mergeRuns(readRuns(folders));
  clearFolder(out);
  await writeOutputs(merged, out);
  say(`Pooled ${folders.length} runs into ${out}.`);
}

export async function compareCommand(
  folders: string[],
  { out, force }: { out: string; force?: boolean },
): Promise<void> {
  const file = /\.html?$/i.test(out) ? out : join(out, "comparison.html");
  if (existsSync(file) && !force)
    throw new InputError({ file, message: "This file exists. Choose another with --out, or replace it with --force." });
  const runs = readRuns(folders);
  const { comparisonHtml } = await import("../report/report.js");
  mkdirSync(dirname(file), { recursive: true });
  writeAtomically(file, [comparisonHtml(runs)]);
  say(`The comparison is in ${file}.`);
}
