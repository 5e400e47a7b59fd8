// The processor time that Linux's control groups allow this process, which Node 20 leaves out of its count of cores.
import { readFileSync } from "node:fs";
import { join, posix } from "node:path";

/** Other systems have none of these files, and a group without a limit may lack some. */
function textOf(...path: string[]): string {
  try {
    return readFileSync(join(...path), "utf8");
  } catch {
    return "";
  }
}

/** In cores. No limit reads "max" in version 2 and -1 in version 1. */
function quotaOf(group: string, unified: boolean): number {
  const [quota, period] = unified
    ? textOf(group, "cpu.max").split(" ")
    : [textOf(group, "cpu.cfs_quota_us"), textOf(group, "cpu.cfs_period_us")];
  const cores = Number(quota) / Number(period);
  return cores > 0 ? cores : Number.POSITIVE_INFINITY;
}

/** mountinfo writes blanks and backslashes in octal. */
function unescaped(path: string): string {
  return path.replace(/\\([0-7]{3})/g, (_, octal: string) => String.fromCharCode(Number.parseInt(octal, 8)));
}

/** The quotas of this process's group and of those above it, as far as one line of mountinfo shows them. See proc(5). */
function quotasUnder(mount: string, memberships: string, root: string): number[] {
  const [place, system = ""] = mount.split(" - ");
  const [type, , options = ""] = system.split(" ");
  const unified = type === "cgroup2";
  if (!unified && !(type === "cgroup" && options.split(",").includes("cpu"))) return [];
  const own = (unified ? /^0::(.*)$/m : /^\d+:(?:[^:\n]*,)?cpu(?:,[^:\n]*)?:(.*)$/m).exec(memberships)?.[1];
  if (own === undefined) return [];
  // A container's mount starts at its own group, not at the top of the hierarchy.
  const [top, mountPoint] = place.split(" ").slice(3, 5).map(unescaped);
  const steps = posix.relative(top, own).split("/").filter(Boolean);
  if (steps[0] === ".." || own.startsWith("/../")) return [];
  return Array.from({ length: steps.length + 1 }, (_, depth) =>
    quotaOf(join(root, mountPoint, ...steps.slice(0, depth)), unified),
  );
}

/**
 * How many of `cores` can be kept busy. A part of a core does not count: threads meet several times a step, so one
 * that is throttled holds up all. `root` is the folder that holds proc and sys.
 */
export function coresWithinQuota(cores: number, root = "/"): number {
  const memberships = textOf(root, "proc/self/cgroup");
  const quotas = textOf(root, "proc/self/mountinfo")
    .split("\n")
    .flatMap((mount) => quotasUnder(mount, memberships, root));
  return Math.max(Math.floor(Math.min(cores, ...quotas)), 1);
}
