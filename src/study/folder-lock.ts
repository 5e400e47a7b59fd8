// One process at a time writes to an output folder, also when the folder is shared between machines.
//
// The lock is a folder with one file in it, which has a unique name and describes the holder. It is taken by renaming
// such a folder into place, which fails while another is there. It is broken by removing the dead holder's file by
// name, so of several processes that break it at once none can remove the lock of the one that then takes it.
import { randomUUID } from "node:crypto";
import {
  existsSync,
  fstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { InputError, messageOf } from "../case/errors.js";
import { hasCode, withOpenFile } from "../platform/disk.js";
import { describeHolder, fateOf, type Holder, parseHolder, thisProcess } from "./lock-holder.js";

const LOCK = "knudsen.lock";
/** Long enough for a file server that stalls, and short beside the time that a requeued task waits anyway. */
const PATIENCE_SECONDS = 30;
const BEATS_IN_PATIENCE = 15;

/** A thread of its own touches the holder's file, since a large set-up or checkpoint keeps the main one busy. */
const HEARTBEAT = `
const { file, milliseconds } = require("node:worker_threads").workerData;
setInterval(() => {
  try {
    require("node:fs").utimesSync(file, new Date(), new Date());
  } catch {}
}, milliseconds);`;

/** Another process is at work in the folder. */
export class FolderInUse extends InputError {}

export interface FolderLock {
  readonly folder: string;
  /** Call it before writing. It throws if the lock was broken, as it is when a machine sleeps. */
  confirm(): void;
}

export interface LockOptions {
  /** Hears why taking the lock takes a while. */
  tell?: (message: string) => void;
  signal?: AbortSignal;
  /** Wait for a live holder to finish, instead of throwing FolderInUse. */
  wait?: boolean;
  /** For how long a holder on another machine must be silent to count as dead. */
  patienceSeconds?: number;
}

export function hasLock(folder: string): boolean {
  return existsSync(join(folder, LOCK));
}

export function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch (error) {
    if (!hasCode(error, "ENOENT", "ENOTEMPTY", "EEXIST", "ENOTDIR")) throw error;
  }
}

function unlessGone<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (hasCode(error, "ENOENT", "ESTALE")) return undefined;
    throw error;
  }
}

/** Opening the file makes NFS ask its server, where a plain stat may answer from a cache. */
function lastBeatOf(file: string): number | undefined {
  return unlessGone(() => withOpenFile(file, "r", (descriptor) => fstatSync(descriptor).mtimeMs));
}

/** Watches for a change, rather than for age, so that the machines' clocks need not agree. */
async function beatsAgain(file: string, { signal, patienceSeconds = PATIENCE_SECONDS }: LockOptions): Promise<boolean> {
  const first = lastBeatOf(file);
  const looks = 4 * BEATS_IN_PATIENCE;
  for (let look = 0; look < looks; look++) {
    await sleep((1000 * patienceSeconds) / looks);
    signal?.throwIfAborted();
    const beat = lastBeatOf(file);
    if (beat === undefined) return false;
    if (beat !== first) return true;
  }
  return false;
}

/** Describes the live holder of a folder's lock, or else removes what a dead one left. */
async function liveHolderOf(folder: string, options: LockOptions): Promise<string | undefined> {
  const lock = join(folder, LOCK);
  for (const name of unlessGone(() => readdirSync(lock)) ?? []) {
    const file = join(lock, name);
    const text = unlessGone(() => readFileSync(file, "utf8"));
    if (text === undefined) continue;
    const holder = parseHolder(text);
    const [fate, who] = [fateOf(holder, folder), describeHolder(holder)];
    if (fate === "unknown")
      options.tell?.(
        `${folder} is locked by ${who}. Waiting up to ${options.patienceSeconds ?? PATIENCE_SECONDS} s to see whether that still runs.`,
      );
    if (fate === "alive" || (fate === "unknown" && (await beatsAgain(file, options)))) return who;
    rmSync(file, { force: true });
  }
  removeIfEmpty(lock);
  return undefined;
}

/** Returns the holder's file, or nothing if another process was quicker. */
function tryToTake(folder: string, holder: Holder): string | undefined {
  const name = randomUUID();
  const [lock, draft] = [resolve(folder, LOCK), resolve(folder, `${LOCK}.${name}`)];
  try {
    mkdirSync(draft);
    writeFileSync(join(draft, name), JSON.stringify(holder));
    renameSync(draft, lock);
    return join(lock, name);
  } catch (error) {
    // Windows answers EPERM to a rename onto any folder.
    if (hasCode(error, "ENOTEMPTY", "EEXIST") || (hasCode(error, "EPERM") && hasLock(folder))) return undefined;
    throw new Error(`${folder}: Nothing can be written here (${messageOf(error)}). Check the space and permissions.`);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

async function take(folder: string, options: LockOptions): Promise<string> {
  for (let round = 0; ; round++) {
    options.signal?.throwIfAborted();
    const who = await liveHolderOf(folder, round === 0 ? options : { ...options, tell: undefined });
    const file = who === undefined ? tryToTake(folder, thisProcess(folder)) : undefined;
    if (file) return file;
    if (who !== undefined && !options.wait)
      throw new FolderInUse({
        file: folder,
        message: `This folder is in use by ${who}. Wait for that to end, stop it, or use another folder.`,
      });
    if (who !== undefined && round === 0) options.tell?.(`Waiting for ${who}, which is at work in ${folder}.`);
    await sleep(200);
  }
}

/** Runs `action` as the only process at work in `folder`, which must exist. */
export async function withLock<T>(
  folder: string,
  options: LockOptions,
  action: (lock: FolderLock) => T | Promise<T>,
): Promise<T> {
  const file = await take(folder, options);
  const release = (): void => {
    rmSync(file, { force: true });
    removeIfEmpty(resolve(file, ".."));
  };
  const confirm = (): void => {
    if (lastBeatOf(file) !== undefined) return;
    throw new Error(
      `${folder}: This run's lock was taken over or removed, so it stops without writing. If no other process is at work here, go on with \`knudsen resume\`.`,
    );
  };
  const milliseconds = (1000 * (options.patienceSeconds ?? PATIENCE_SECONDS)) / BEATS_IN_PATIENCE;
  let heart: Worker | undefined;
  process.once("exit", release);
  try {
    heart = new Worker(HEARTBEAT, { eval: true, workerData: { file, milliseconds }, execArgv: [] });
    heart.on("error", (error) => options.tell?.(`The lock on ${folder} cannot be kept fresh: ${error.message}`));
    return await action({ folder, confirm });
  } finally {
    process.off("exit", release);
    release();
    await heart?.terminate();
  }
}
