// The sweep command: it plans the members, and runs them here or hands them to Slurm.

import { join, resolve } from "node:path";
import { InputError } from "../case/errors.js";
import { nodePlatform } from "../platform/node.js";
import { FolderInUse, hasLock } from "../study/folder-lock.js";
import { gather } from "../study/gather.js";
import { isFinished, revisitFolder, Stopped } from "../study/run-folder.js";
import { clusterArraySize, writeSlurmScript } from "../study/slurm.js";
import { openSweep, planSweep, type Sweep, type SweepLists } from "../study/sweep.js";
import { goOn, type Invocation, type RunningFlags, sayWarnings } from "./run.js";
import { say, stopSignal } from "./terminal.js";

export interface SweepFlags extends RunningFlags, SweepLists {
  out: string;
  member?: number;
  skipBusy?: boolean;
  slurm?: boolean;
  arraySize?: number;
  gather?: boolean;
}

function checkFlags(source: string | undefined, { vary, set, seeds, slurm, arraySize }: SweepFlags): void {
  if (source === undefined && (vary.length > 0 || set.length > 0 || seeds !== undefined))
    throw new InputError({
      message: "--vary, --seeds and --set need a case. Without one, the sweep in the folder goes on as it was planned.",
    });
  if (arraySize !== undefined && !slurm)
    throw new InputError({ file: `--array-size ${arraySize}`, message: "This sizes a job array. Add --slurm." });
}

function handToSlurm(sweep: Sweep, { checkpointSeconds, arraySize = clusterArraySize() }: SweepFlags): void {
  const program = [process.execPath, resolve(process.argv[1])];
  const { path, tasks } = writeSlurmScript(sweep, { program, checkpointSeconds, arraySize });
  const sharing = tasks < sweep.members.length ? `, for ${tasks} tasks to share` : "";
  say(`Planned ${sweep.listed.length} members${sharing}. Submit them with: sbatch ${path}`);
}

function chosenIn({ members, listed }: Sweep, { member, gather }: SweepFlags): string[] {
  if (member !== undefined && member >= members.length)
    throw new InputError({
      file: `--member ${member}`,
      message: `The sweep has ${members.length} members. Count from 0 to ${members.length - 1}.`,
    });
  return (gather ? [] : member === undefined ? listed : [member]).map((number) => members[number].name);
}

async function runMember(sweep: Sweep, name: string, invocation: Invocation, wait: boolean): Promise<void> {
  const folder = join(sweep.folder, name);
  if (isFinished(folder) && !hasLock(folder)) return say(`${name}: already done`);
  await revisitFolder(folder, { tell: say, signal: invocation.signal, wait }, async (lock) => {
    const done = isFinished(folder);
    say(`${name}: ${done ? "already done" : "running"}`);
    if (!done) await goOn(lock, invocation);
  });
}

/**
 * Returns the names of the members that failed. Those that another process holds come last, and are waited for, so
 * that all are done at the end even if that process dies.
 */
async function runMembers(sweep: Sweep, flags: SweepFlags, warned: string[]): Promise<string[]> {
  const turns = chosenIn(sweep, flags).map((name) => ({ name, wait: false }));
  const signal = stopSignal();
  const failures: string[] = [];
  for (const { name, wait } of turns) {
    try {
      await runMember(sweep, name, { platform: nodePlatform, flags: { ...flags, set: [] }, signal, warned }, wait);
    } catch (error) {
      if (signal.aborted && error === signal.reason)
        throw new Stopped(`Stopped by ${error} before ${name}. Run the sweep again to go on.`, error, true);
      if (signal.aborted || !(error instanceof Error)) throw error;
      if (error instanceof FolderInUse) {
        if (flags.member !== undefined && !flags.skipBusy) throw error;
        say(`${name}: left to the process that is running it`);
        if (!flags.skipBusy) turns.push({ name, wait: true });
      } else {
        // One member that fails must not cost the rest.
        say(error.message);
        failures.push(name);
      }
    }
  }
  return failures;
}

export async function sweepCommand(source: string | undefined, flags: SweepFlags): Promise<void> {
  checkFlags(source, flags);
  const { sweep, warnings } =
    source === undefined
      ? { sweep: openSweep(flags.out), warnings: [] }
      : await planSweep(source, flags.out, flags, { tell: say });
  sayWarnings(warnings);
  const leftOut = sweep.members.length - sweep.listed.length;
  if (source !== undefined && leftOut > 0)
    say(`These lists leave out ${leftOut} of the earlier members. They keep their folders and numbers.`);
  if (flags.slurm) return handToSlurm(sweep, flags);
  const failures = await runMembers(sweep, flags, warnings);
  const { finished, listed } = await gather(sweep.folder);
  say(
    `${join(sweep.folder, "sweep.csv")} has ${finished} of the ${listed} members. Open ${join(sweep.folder, "sweep.html")} for the plots.`,
  );
  if (failures.length > 0) throw new Error(`These members failed: ${failures.join(", ")}.`);
}
