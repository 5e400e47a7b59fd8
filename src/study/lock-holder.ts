// Who holds a folder's lock, and what this machine can tell of whether that process still runs.
import { readFileSync, readlinkSync, statSync } from "node:fs";
import { hostname } from "node:os";
import { z } from "zod";
import { hasCode } from "../platform/disk.js";

const holderSchema = z.object({
  host: z.string(),
  pid: z.int32().positive(),
  /** Within one scope, a process's number means the same to all. */
  scope: z.string(),
  /** Tells it from a later process with its number. Only Linux gives this. */
  birth: z.string().optional(),
});

export type Holder = z.infer<typeof holderSchema>;

function ifPossible<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** The machine, its boot and the container. The folder counts too, since a copy of it has a copy of the lock. */
function scopeOf(folder: string): string {
  const boot = ifPossible(() => readFileSync("/proc/sys/kernel/random/boot_id", "utf8").trim());
  const container = ifPossible(() => readlinkSync("/proc/self/ns/pid"));
  return [hostname(), boot, container, statSync(folder, { bigint: true }).ino].join(" ");
}

/** Fields 3 and 22 of /proc/PID/stat, which follow a name in brackets. See proc(5). */
function statusOf(pid: number): { state: string; birth: string } | undefined {
  const text = ifPossible(() => readFileSync(`/proc/${pid}/stat`, "utf8"));
  const fields = text?.slice(text.lastIndexOf(")") + 2).split(" ");
  return fields && { state: fields[0], birth: fields[19] };
}

export function thisProcess(folder: string): Holder {
  return { host: hostname(), pid: process.pid, scope: scopeOf(folder), birth: statusOf(process.pid)?.birth };
}

/** A loss of power may leave the holder's file empty. */
export function parseHolder(text: string): Holder | undefined {
  return ifPossible(() => holderSchema.parse(JSON.parse(text)));
}

export function describeHolder(holder: Holder | undefined): string {
  return holder ? `process ${holder.pid} on ${holder.host}` : "another process";
}

/** A process that is suspended is alive, and one that has ended is dead before its parent has noticed. */
export function fateOf(holder: Holder | undefined, folder: string): "alive" | "dead" | "unknown" {
  if (holder?.scope !== scopeOf(folder)) return "unknown";
  try {
    process.kill(holder.pid, 0);
  } catch (error) {
    if (hasCode(error, "ESRCH")) return "dead";
  }
  const status = statusOf(holder.pid);
  if (!status || holder.birth === undefined) return "unknown";
  return status.birth === holder.birth && status.state !== "Z" ? "alive" : "dead";
}
