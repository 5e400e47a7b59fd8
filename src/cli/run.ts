// run, resume, merge and compare: the commands that fill output folders.

import { existsSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import { InputError } from "../case/errors.js";
import type { KernelKind } from "../engine/kernel.js";
import type { Platform } from "../engine/platform.js";
import { makeFolder, writeAtomically } from "../platform/disk.js";
import { loadCase, writeOutputs } from "../platform/node-files.js";
import { describeFlows, flowTable, pointTable } from "../report/flows.js";
import { describeReference, loadTables } from "../report/loads.js";
import type { Summary } from "../results/results.js";
import { describeDuration, estimateModel } from "../simulation/estimate.js";
import { modelOfFile } from "../simulation/model.js";
import { Simulation } from "../simulation/simulation.js";
import type { FolderLock } from "../study/folder-lock.js";
import { mergeRuns, type NamedRun } from "../study/merge.js";
import { readRun } from "../study/read-run.js";
import {
  clearFolder,
  destinationAt,
  drive,
  fillFolder,
  newDestination,
  recordStart,
  reopen,
  revisitFolder,
  saveCheckpoint,
} from "../study/run-folder.js";
import { onRanks } from "./ranks.js";
import { formatTable, say, stopSignal, Terminal } from "./terminal.js";

/** A run that is expected to take longer gives its warnings before it starts, and a shorter one at its end. */
const SHORT_RUN_SECONDS = 10;
const MOST_SURFACES_SHOWN = 12;

export interface RunningFlags {
  set: string[];
  threads?: number;
  checkpointSeconds: number;
  checkpoint: boolean;
  quiet?: boolean;
  mpi?: boolean;
}

/** What the runs of one command share. */
export interface Invocation {
  platform: Platform;
  flags: RunningFlags;
  signal: AbortSignal;
  /** The warnings that the command gave before they began. */
  warned: readonly string[];
}

export function sayWarnings(warnings: readonly string[]): void {
  for (const warning of new Set(warnings)) say(`Warning: ${warning}`);
}

/** The loads, flows and points, without the columns that the geometry makes zero. */
function sayLoads(summary: Summary): void {
  const { forces, coefficients } = loadTables(summary);
  // The flows through the faces around a body in a stream are nobody's question.
  const asksFlows = !summary.freeStream || summary.case.gates;
  const tables = [forces, coefficients, ...(asksFlows ? [flowTable(summary, false)] : []), pointTable(summary)].filter(
    (table) => table.rows.length > 0,
  );
  for (const { header, rows } of tables) {
    const used = [...header.keys()].filter((column) => rows.some((row) => row[column] !== "0"));
    const lines = [header, ...rows.slice(0, MOST_SURFACES_SHOWN)].map((row) => used.map((column) => row[column]));
    say(`\n${formatTable(lines)}`);
  }
  if (tables.length === 0) return;
  const more = Math.max(...tables.map(({ rows }) => rows.length)) - MOST_SURFACES_SHOWN;
  const notes = [
    ...(more > 0 ? [`summary.json has ${more} more.`] : []),
    ...describeReference(summary),
    ...(asksFlows ? describeFlows(summary) : []),
    ...(tables.some(({ rows }) => rows.flat().some((cell) => cell.includes("±"))) ? ["± is two standard errors."] : []),
  ];
  say(`${notes.map((note) => `\n${note}`).join("")}\n`);
}

async function finish(
  simulation: Simulation,
  lock: FolderLock,
  { platform: { ranks }, flags, signal, warned }: Invocation,
  withheld: readonly string[] = [],
): Promise<void> {
  const { folder } = lock;
  const observer = new Terminal(flags.quiet ?? false);
  const { threads, kernel } = simulation;
  if (!flags.quiet)
    say(
      `${simulation.case.name}: ${ranks ? `${ranks.size} ${ranks.size === 1 ? "rank" : "ranks"} of ` : ""}${threads} ${threads === 1 ? "thread" : "threads"}, ${kernel === "ts" ? "TypeScript" : "WebAssembly"} kernel`,
    );
  try {
    const summary = await drive(simulation, lock, {
      checkpointSeconds: flags.checkpoint ? flags.checkpointSeconds : undefined,
      signal,
      observer,
    });
    const news = summary.warnings.filter((warning) => !warned.includes(warning));
    for (const warning of new Set([...withheld, ...news])) observer.warn(warning);
    if (news.length < summary.warnings.length)
      say(`The warnings given at the start still hold. ${join(folder, "summary.json")} lists them.`);
    const speed = ((1e9 * summary.loopSeconds) / Math.max(summary.particleSteps, 1)).toFixed(1);
    if (!flags.quiet)
      say(`${summary.steps} steps in ${describeDuration(summary.loopSeconds)}, ${speed} ns a particle-step.`);
    if (!flags.quiet) sayLoads(summary);
    say(`The results are in ${folder}. Open ${join(folder, "report.html")} for the plots.`);
  } finally {
    observer.close();
  }
}

type RunFlags = RunningFlags & { out?: string; kernel: KernelKind; force?: boolean };

export function runCommand(source: string, flags: RunFlags): Promise<void> {
  return onRanks(flags.mpi, (platform) => runOn(platform, source, flags));
}

async function runOn(platform: Platform, source: string, flags: RunFlags): Promise<void> {
  const spec = loadCase(source, { set: flags.set });
  const model = modelOfFile(spec, source, flags.kernel, platform.ranks?.size);
  const { warnings, seconds } = estimateModel(model);
  const destination =
    flags.out === undefined
      ? newDestination(join("results", basename(source, extname(source))))
      : destinationAt(flags.out);
  await fillFolder(destination, { force: flags.force, tell: say }, async (lock) => {
    const [warned, withheld] = seconds > SHORT_RUN_SECONDS ? [warnings, []] : [[], warnings];
    sayWarnings(warned);
    const signal = stopSignal();
    try {
      const simulation = await Simulation.start(platform, model, { threads: flags.threads, kernel: flags.kernel });
      lock.confirm();
      clearFolder(lock.folder);
      recordStart(lock.folder, spec, flags.kernel);
      await finish(simulation, lock, { platform, flags, signal, warned }, withheld);
    } catch (error) {
      sayWarnings(withheld);
      throw error;
    }
  });
}

/** Takes the run in a locked folder to its end. */
export async function goOn(lock: FolderLock, invocation: Invocation): Promise<void> {
  const { platform, flags } = invocation;
  const observer = new Terminal(true);
  const simulation = await reopen(platform, lock.folder, flags, observer);
  // The new end must outlive a crash before the next checkpoint.
  if (flags.set.length > 0 && flags.checkpoint) await saveCheckpoint(simulation, lock, observer);
  if (!flags.quiet && simulation.progress.step > 0) say(`Resuming at step ${simulation.progress.step}.`);
  await finish(simulation, lock, invocation);
}

export function resumeCommand(folder: string, flags: RunningFlags): Promise<void> {
  return onRanks(flags.mpi, (platform) =>
    revisitFolder(folder, { tell: say }, (lock) => goOn(lock, { platform, flags, signal: stopSignal(), warned: [] })),
  );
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
  await fillFolder(destinationAt(out), { force, tell: say }, async (lock) => {
    const merged = mergeRuns(readRuns(folders));
    lock.confirm();
    clearFolder(out);
    await writeOutputs(merged, out);
  });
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
  makeFolder(dirname(file));
  writeAtomically(file, [comparisonHtml(runs)]);
  say(`The comparison is in ${file}.`);
}
