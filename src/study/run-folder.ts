// A run that lives in a folder: it starts, saves checkpoints as it goes, resumes, and leaves its results there.
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { InputError, messageOf } from "../case/errors.js";
import type { Case } from "../case/types.js";
import type { KernelKind } from "../engine/kernel.js";
import type { Platform } from "../engine/platform.js";
import { defineCase } from "../input/load.js";
import { fileSource, makeFolder, writeAtomically } from "../platform/disk.js";
import { writeOutputs } from "../platform/node-files.js";
import type { Summary } from "../results/results.js";
import { changeRunningCase } from "../simulation/checkpoint.js";
import { DamagedCheckpoint } from "../simulation/checkpoint-format.js";
import { type Progress, Simulation } from "../simulation/simulation.js";
import { type FolderLock, type LockOptions, removeIfEmpty, withLock } from "./folder-lock.js";

const CHECKPOINT = "checkpoint.bin";
const PREVIOUS_CHECKPOINT = "checkpoint-previous.bin";
/** The case, written before the first step, so that a run killed before its first checkpoint can start again. */
const START = "start.json";
const OWN_FILES =
  /^((history|series)\.csv|field\.(csv|vtu|pvd)|frames\/field-\d{4}\.(csv|vtu)|surface\.(csv|vtp)|probe-[\w-]+\.csv|summary\.json|report\.html|start\.json|checkpoint(-previous)?\.bin)(\.partial)?$/;

export interface Observer {
  progress(progress: Progress): void;
  warn(message: string): void;
}

export interface DriveOptions {
  /** Seconds between checkpoints, or undefined for none at all. */
  checkpointSeconds: number | undefined;
  signal: AbortSignal;
  observer: Observer;
}

/** A signal ended a run before its time. */
export class Stopped extends Error {
  constructor(
    message: string,
    readonly signal: unknown,
    /** Whether the run can go on from where it stopped. */
    readonly saved: boolean,
  ) {
    super(message);
  }
}

/** A folder for results, and the folders that were made for it, innermost first. */
export interface Destination {
  folder: string;
  made: string[];
}

interface Start {
  case: Case;
  kernel: KernelKind;
}

function refuseFile(folder: string): void {
  if (existsSync(folder) && !statSync(folder).isDirectory())
    throw new InputError({ file: folder, message: "This is a file. Give a folder for the results." });
}

/** The files in a folder that a run would replace. */
export function resultsIn(folder: string): string[] {
  refuseFile(folder);
  const namesIn = (path: string): string[] =>
    statSync(path, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(path) : [];
  return [...namesIn(folder), ...namesIn(join(folder, "frames")).map((name) => `frames/${name}`)].filter((name) =>
    OWN_FILES.test(name),
  );
}

function checkFolderIsFree(folder: string, force: boolean): void {
  const [taken] = resultsIn(folder);
  if (taken === undefined || force) return;
  throw new InputError({
    file: folder,
    message: `This folder holds results (${taken}). Choose another with --out, replace them with --force, or go on with \`knudsen resume\`.`,
  });
}

export function destinationAt(folder: string): Destination {
  refuseFile(folder);
  return { folder, made: makeFolder(folder) };
}

/** `stem`, or `stem`-2 and so on. Only one process can make a folder, so no two are given the same. */
export function newDestination(stem: string): Destination {
  for (let count = 1; ; count++) {
    const folder = count === 1 ? stem : `${stem}-${count}`;
    const made = makeFolder(folder);
    if (made.length > 0) return { folder, made };
  }
}

/** Locks a folder for new results. If `action` writes none, no new folder is left behind. */
export async function fillFolder(
  { folder, made }: Destination,
  { force = false, ...options }: LockOptions & { force?: boolean },
  action: (lock: FolderLock) => Promise<void>,
): Promise<void> {
  try {
    await withLock(folder, options, (lock) => {
      checkFolderIsFree(folder, force);
      return action(lock);
    });
  } catch (error) {
    made.forEach(removeIfEmpty);
    throw error;
  }
}

/** Removes earlier results, and nothing else. */
export function clearFolder(folder: string): void {
  makeFolder(folder);
  for (const name of resultsIn(folder)) rmSync(join(folder, name));
  removeIfEmpty(join(folder, "frames"));
}

export function recordStart(folder: string, spec: Case, kernel: KernelKind): void {
  makeFolder(folder);
  writeAtomically(join(folder, START), [JSON.stringify({ case: spec, kernel } satisfies Start)]);
}

export function readStart(folder: string): Start | undefined {
  const file = join(folder, START);
  if (!existsSync(file)) return undefined;
  try {
    const start: Start = JSON.parse(readFileSync(file, "utf8"));
    return { kernel: start.kernel, case: defineCase(start.case) };
  } catch (error) {
    throw new InputError({ file, message: `This is damaged (${messageOf(error)}). Run the case again.` });
  }
}

export function isFinished(folder: string): boolean {
  return existsSync(join(folder, "summary.json"));
}

function noRunIn(folder: string): InputError {
  return new InputError({
    file: folder,
    message: "There is no run to resume here. Give the folder that `knudsen run` wrote to.",
  });
}

/** Locks the folder of a run that was started earlier. */
export async function revisitFolder(
  folder: string,
  options: LockOptions,
  action: (lock: FolderLock) => Promise<void>,
): Promise<void> {
  if (!existsSync(folder) || !statSync(folder).isDirectory()) throw noRunIn(folder);
  await withLock(folder, options, action);
}

/** Takes up the newest checkpoint that is whole. With none written yet, starts the run again. */
export async function reopen(
  platform: Platform,
  folder: string,
  { set, threads }: { set: string[]; threads?: number },
  observer: Observer,
): Promise<Simulation> {
  const damaged: DamagedCheckpoint[] = [];
  for (const file of [CHECKPOINT, PREVIOUS_CHECKPOINT].map((name) => join(folder, name)).filter(existsSync)) {
    try {
      const simulation = await Simulation.resume(platform, fileSource(file), { file, set, threads });
      if (damaged.length > 0) {
        observer.warn(
          `${CHECKPOINT} is cut short or damaged. Going on from ${PREVIOUS_CHECKPOINT}, at step ${simulation.progress.step}.`,
        );
        // Otherwise the next checkpoint would put the damaged file in the place of the good one.
        rmSync(join(folder, CHECKPOINT));
      }
      return simulation;
    } catch (error) {
      if (!(error instanceof DamagedCheckpoint)) throw error;
      damaged.push(error);
    }
  }
  if (damaged.length > 0) throw new InputError(damaged.flatMap(({ problems }) => problems));
  const start = readStart(folder);
  if (!start) throw noRunIn(folder);
  return Simulation.create(platform, changeRunningCase(start.case, set), { threads, kernel: start.kernel });
}

/** A checkpoint that cannot be written must not end the run, whose results may yet be. Returns whether it was. */
export async function saveCheckpoint(simulation: Simulation, lock: FolderLock, observer: Observer): Promise<boolean> {
  const { folder } = lock;
  const parts = await simulation.checkpointPieces();
  lock.confirm();
  try {
    writeAtomically(join(folder, CHECKPOINT), parts, { keepOldAs: join(folder, PREVIOUS_CHECKPOINT) });
    return true;
  } catch (error) {
    observer.warn(
      `The checkpoint could not be written (${messageOf(error)}). Earlier ones are kept. Check the space and permissions in ${folder}.`,
    );
    return false;
  }
}

/** Runs to the end and writes the results. If `signal` stops it first, it saves a checkpoint and throws. */
export async function drive(
  simulation: Simulation,
  lock: FolderLock,
  { checkpointSeconds, signal, observer }: DriveOptions,
): Promise<Summary> {
  const { folder } = lock;
  const save = async (): Promise<boolean> =>
    checkpointSeconds !== undefined && (await saveCheckpoint(simulation, lock, observer));
  let savedAt = performance.now();
  try {
    await simulation.run({
      signal,
      async onProgress(progress) {
        observer.progress(progress);
        if (
          progress.phase === "finished" ||
          performance.now() - savedAt < 1000 * (checkpointSeconds ?? Number.POSITIVE_INFINITY)
        )
          return;
        await save();
        savedAt = performance.now();
      },
    });
    const saved = await save();
    const results = await simulation.results();
    await simulation.dispose();
    lock.confirm();
    await writeOutputs(results, folder, { force: true });
    if (saved) rmSync(join(folder, PREVIOUS_CHECKPOINT), { force: true });
    return results.summary;
  } catch (error) {
    if (!signal.aborted || error !== signal.reason) throw error;
    const saved = await save();
    const where = saved ? "from here" : "from its last checkpoint, or its start";
    throw new Stopped(
      `Stopped by ${signal.reason} at step ${simulation.progress.step}. \`knudsen resume ${folder}\` goes on ${where}.`,
      signal.reason,
      saved,
    );
  } finally {
    await simulation.dispose();
  }
}
