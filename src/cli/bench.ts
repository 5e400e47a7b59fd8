import { writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { type BenchResult, bench } from "../bench/bench.js";
import { JOBS } from "../bench/jobs.js";
import { Sparta } from "../bench/sparta.js";
import { WORKLOADS } from "../bench/workloads.js";
import { InputError } from "../case/errors.js";
import { suggest } from "../case/fields.js";
import { STAGES } from "../engine/control.js";
import { formatJson } from "../output/json.js";
import { nodePlatform } from "../platform/node.js";
import { formatJobs, type MeasuredJob, measureApart } from "./bench-jobs.js";
import { formatTable, say } from "./terminal.js";

export interface BenchFlags {
  work: string;
  rounds: number;
  quick?: boolean;
  threads?: number;
  sparta?: string;
  json?: boolean;
  out?: string;
}

function formatResult({ work, timings, ratios, copyNanoseconds }: BenchResult): string {
  const rows = timings.map(({ name, threads, nanoseconds, stages }) => [
    name,
    String(threads),
    nanoseconds.toFixed(1),
    ...STAGES.map((stage) => stages?.[stage].toFixed(1) ?? ""),
  ]);
  const heading = `${work}: nanoseconds a particle-step. Copying a particle takes ${copyNanoseconds}.`;
  const ratioRows = ratios.map(({ name, ratio }) => [name, `${ratio.toFixed(2)} ×`]);
  return `${heading}\n${formatTable([["", "threads", "total", ...STAGES], ...rows])}\n\n${formatTable([["Speed", ""], ...ratioRows])}\n\n`;
}

export async function benchCommand(flags: BenchFlags): Promise<void> {
  const known = [...Object.keys(JOBS), ...Object.keys(WORKLOADS)];
  const names = flags.work === "all" ? known : flags.work.split(",");
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new InputError({
      file: `--work ${unknown}`,
      message: `There is no such work. ${suggest(unknown, [...known, "all"])}`,
    });
  const peer = flags.sparta === undefined ? undefined : new Sparta(flags.sparta);
  const options = {
    rounds: flags.rounds,
    threads: flags.threads ?? nodePlatform.cores,
    length: flags.quick ? 0.1 : 1,
    peer,
    onProgress: say,
  };
  const results: BenchResult[] = [];
  const jobs: MeasuredJob[] = [];
  try {
    for (const job of names.flatMap((name) => JOBS[name] ?? [])) {
      say(job.name);
      jobs.push(...(await measureApart(job, options.threads, peer)));
    }
    if (jobs.length > 0 && !flags.json) process.stdout.write(formatJobs(jobs));
    for (const name of names.filter((one) => one in WORKLOADS)) {
      results.push(await bench(nodePlatform, WORKLOADS[name](), options));
      if (!flags.json) process.stdout.write(formatResult(results[results.length - 1]));
    }
  } finally {
    peer?.dispose();
  }
  const report = formatJson({
    machine: { processor: cpus()[0]?.model, cores: nodePlatform.cores, node: process.version },
    results,
    ...(jobs.length > 0 && { jobs }),
  });
  if (flags.json) process.stdout.write(report);
  if (flags.out) writeFileSync(flags.out, report);
}
