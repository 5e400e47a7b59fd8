// The benchmark's whole jobs. Each has a process to itself, so that its peak of memory is its own.

import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { JOBS, type Job, type JobResult, timeJob } from "../bench/jobs.js";
import type { Sparta } from "../bench/sparta.js";
import { formatJson } from "../output/json.js";
import { nodePlatform } from "../platform/node.js";
import { formatTable } from "./terminal.js";

export type MeasuredJob = JobResult & { peakMegabytes?: number };

export const JOB_COMMAND = "bench-job";

export async function jobCommand(name: string, threads: string): Promise<void> {
  for (const job of Object.values(JOBS).flat()) {
    if (job.name !== name) continue;
    const timed = await timeJob(nodePlatform, job, Number(threads));
    process.stdout.write(formatJson({ ...timed, peakMegabytes: Math.round(process.resourceUsage().maxRSS / 1024) }));
  }
}

/** Ours, and SPARTA's if it takes part. */
export async function measureApart(job: Job, threads: number, peer: Sparta | undefined): Promise<MeasuredJob[]> {
  const command = [...process.execArgv, process.argv[1], JOB_COMMAND, job.name, String(job.threads ?? threads)];
  const own: MeasuredJob = JSON.parse((await promisify(execFile)(process.execPath, command)).stdout);
  if (!peer || !job.sparta) return [own];
  const { seconds, drag, heat } = await peer.answer(job.prepare()(), job.sparta);
  return [own, { name: `${job.name}, by SPARTA`, threads: 1, seconds, drag, heat }];
}

export function formatJobs(jobs: MeasuredJob[]): string {
  const rows = jobs.map(({ name, threads, seconds, peakMegabytes, drag, dragError, heat }) => [
    name,
    String(threads),
    seconds.toFixed(1),
    String(peakMegabytes ?? ""),
    `${drag?.toPrecision(4) ?? ""}${dragError ? ` ± ${(100 * dragError).toFixed(2)} %` : ""}`,
    heat?.toPrecision(4) ?? "",
  ]);
  return `${formatTable([["Job", "threads", "seconds", "peak MiB", "drag, N", "heat, W"], ...rows])}\n\n`;
}
