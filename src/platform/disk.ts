// Reading and writing that hold for files of any size, and through a loss of power.
import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, resolve } from "node:path";
import type { ByteSource } from "../simulation/checkpoint-format.js";

/** Node moves less than 2 GiB in one call. */
const PIECE_BYTES = 2 ** 28;
/** How Windows, some network file systems and a folder without read permission decline to sync a folder. */
const CANNOT_SYNC = ["EISDIR", "EPERM", "EACCES", "EINVAL", "EBADF", "ENOTSUP", "ENOSYS"];

/** Whether a system call failed in one of these ways. */
export function hasCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof Error && "code" in error && codes.includes(String(error.code));
}

export function withOpenFile<T>(path: string, flags: string, action: (descriptor: number) => T): T {
  const descriptor = openSync(path, flags);
  try {
    return action(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** A file that is read only where it is asked for. */
export function fileSource(path: string, pieceBytes = PIECE_BYTES): ByteSource {
  return {
    length: statSync(path).size,
    subarray: (from, to) =>
      withOpenFile(path, "r", (descriptor) => {
        const bytes = new Uint8Array(Math.max(to - from, 0));
        for (let at = 0; at < bytes.length; ) {
          const length = readSync(descriptor, bytes, at, Math.min(bytes.length - at, pieceBytes), from + at);
          if (length === 0) return bytes.subarray(0, at);
          at += length;
        }
        return bytes;
      }),
  };
}

/** A file's name is part of its folder, and reaches the disk only when the folder does. */
function syncFolder(folder: string): void {
  try {
    withOpenFile(folder, "r", fsyncSync);
  } catch (error) {
    if (!hasCode(error, ...CANNOT_SYNC)) throw error;
  }
}

/** Makes a folder and any that are missing above it. Returns those that this very call made, innermost first. */
export function makeFolder(folder: string): string[] {
  const path = resolve(folder);
  if (existsSync(path) || path === dirname(path)) return [];
  const above = makeFolder(dirname(path));
  try {
    mkdirSync(path);
  } catch (error) {
    if (hasCode(error, "EEXIST")) return [];
    throw error;
  }
  syncFolder(dirname(path));
  return [path, ...above];
}

/** Writes a file so that a crash at any moment leaves either the old one or the new, whole. */
export function writeAtomically(
  path: string,
  chunks: Iterable<string | Uint8Array>,
  { keepOldAs = "", suffix = ".partial", pieceBytes = PIECE_BYTES } = {},
): void {
  const partial = `${path}${suffix}`;
  withOpenFile(partial, "w", (descriptor) => {
    try {
      for (const chunk of chunks) {
        const bytes = typeof chunk === "string" ? Buffer.from(chunk) : chunk;
        for (let at = 0; at < bytes.length; at += pieceBytes)
          writeFileSync(descriptor, bytes.subarray(at, at + pieceBytes));
      }
      fsyncSync(descriptor);
    } catch (error) {
      rmSync(partial, { force: true });
      throw error;
    }
  });
  if (keepOldAs && existsSync(path)) renameSync(path, keepOldAs);
  renameSync(partial, path);
  syncFolder(dirname(path));
}
