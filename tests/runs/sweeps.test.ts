import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { bundledCases } from "../../src/node.js";
import { withLock } from "../../src/study/folder-lock.js";
import { knudsen, scratch } from "../helpers.js";
import { contentsOf, ENDLESS_TIME, eventually, locksIn, start, startKnudsen, TINY } from "./processes.js";

const at = scratch();
const textOf = (...path) => readFileSync(at(...path), "utf8");
const namesIn = (folder) => JSON.parse(textOf(folder, "sweep.json")).members.map(({ name }) => name);
const finishedIn = (folder) =>
  namesIn(folder).flatMap((name, number) => (existsSync(at(folder, name, "summary.json")) ? [number] : []));
const rowsIn = (folder) => parse(textOf(folder, "sweep.csv"), { columns: true });
const countOf = (words, text) => text.split(words).length - 1;
const TEMPERATURES = ["--vary", "initial.0.temperature=9000,8000"];

async function sweep(folder, ...given) {
  const { status, stderr } = await knudsen("sweep", ...given, "--out", at(folder), "--quiet");
  expect(status, stderr).toBe(0);
  return stderr;
}

describe("a sweep folder of the released version", () => {
  test.each([
    ["as planned", [], 4],
    ["with its case given again", [...TINY, ...TEMPERATURES, "--seeds", "1-2"], 4],
    ["grown", [...TINY, ...TEMPERATURES, "--seeds", "1-3"], 6],
  ])("goes on %s", async (folder, given, count) => {
    cpSync("tests/fixtures/format-1/sweep", at(folder), { recursive: true });
    const [names, [row]] = [namesIn(folder), rowsIn(folder)];
    const done = contentsOf(at(folder, names[0]));
    expect(countOf(": running", await sweep(folder, ...given))).toBe(count - 1);
    expect(namesIn(folder).slice(0, 4)).toEqual(names);
    expect(rowsIn(folder)).toHaveLength(count);
    expect(rowsIn(folder)[0]).toEqual(row);
    expect(contentsOf(at(folder, names[0]))).toEqual(done);
  });
});

test("members keep their numbers when later lists leave them out, and a damaged plan is made anew", async () => {
  await sweep("shrunk", ...TINY, "--seeds", "1-2", "--gather");
  expect(await sweep("shrunk", ...TINY, "--seeds", "3,2")).toContain("leave out 1 of");
  expect(namesIn("shrunk").map((name) => name.split("_")[0])).toEqual([1, 2, 3].map((seed) => `solver.seed-${seed}`));
  expect(finishedIn("shrunk")).toEqual([1, 2]);
  expect(await sweep("shrunk", "--member", "0")).toMatch(/^solver\.seed-1_\w+: running/);
  expect(rowsIn("shrunk").map((row) => row["solver.seed"])).toEqual(["3", "2"]);
  writeFileSync(at("shrunk", "sweep.json"), "{");
  expect(await sweep("shrunk", ...TINY, "--seeds", "1-3")).toMatch(/numbered anew[\s\S]*has 3 of the 3/);
});

test("two sweeps that start together run each member once", async () => {
  const logs = await Promise.all([1, 2].map(() => sweep("shared", ...TINY, "--seeds", "1-6")));
  expect(countOf(": running", logs.join())).toBe(6);
  for (const log of logs) expect(log).toContain("has 6 of the 6");
  expect(locksIn(at("shared"))).toEqual([]);
});

test("a member that is held is refused, skipped or waited for, and the table follows a plan that grew", async () => {
  await sweep("held", ...TINY, "--seeds", "1-2", "--gather");
  const waiting = await withLock(at("held", namesIn("held")[0]), {}, async () => {
    expect(await knudsen("sweep", "--out", at("held"), "--member", "0")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("in use"),
    });
    const waiting = startKnudsen("sweep", "--out", at("held"));
    await waiting.says(`Waiting for process ${process.pid}`);
    expect(finishedIn("held")).toEqual([1]);
    expect(await sweep("held", ...TINY, "--seeds", "1-3", "--skip-busy")).toContain("has 2 of the 3");
    return waiting;
  });
  expect(await waiting.ended).toEqual({ status: 0, output: expect.stringContaining("has 3 of the 3") });
});

describe("a warning about the case", () => {
  const remarked = () => {
    writeFileSync(at("remarked.yaml"), `${bundledCases["reservoir-ar-he"]}\nremarks: { warnings: [Mind the gap.] }\n`);
    return [at("remarked.yaml"), ...TINY.slice(1)];
  };

  test("is printed once by a sweep, for whichever members have it", async () => {
    const lists = ["--vary", "remarks.warnings.1=First.,Second.", "--seeds", "1-2"];
    for (const flags of [["--slurm"], []]) {
      const log = await sweep("warned", ...remarked(), ...lists, ...flags);
      expect(["Mind the gap.", "First.", "Second."].map((text) => countOf(`Warning: ${text}`, log))).toEqual([1, 1, 1]);
    }
  });

  test("is printed once by a run: at the end of a short one, and at the start of a long one", async () => {
    const { stderr } = await knudsen("run", ...remarked(), "--out", at("short"));
    expect(stderr).toMatch(/100 %[\s\S]*Mind the gap/);
    expect(countOf("Mind the gap", stderr)).toBe(1);
    const long = startKnudsen("run", ...remarked(), "--set", ENDLESS_TIME, "--out", at("long"));
    await long.says("kernel");
    const { output } = await long.stop("SIGTERM");
    expect(output).toMatch(/Mind the gap[\s\S]*kernel/);
    expect(countOf("Mind the gap", output)).toBe(1);
  });
});

describe("the Slurm script", () => {
  /** An environment whose scontrol prints `config`, and notes how it was called. */
  function cluster(name, config = "") {
    mkdirSync(at(`${name}-bin`));
    const script = `#!/bin/sh\necho "$@" >>"$0.calls"\necho '${config}'\n`;
    writeFileSync(at(`${name}-bin`, "scontrol"), script, { mode: 0o755 });
    writeFileSync(at(`${name}-bin`, "scontrol.calls"), "");
    return { ...process.env, PATH: `${at(`${name}-bin`)}:${process.env.PATH}`, SLURM_ARRAY_JOB_ID: "77" };
  }
  const task = (script, number, env = process.env) =>
    start("sh", [script], { env: { ...env, SLURM_ARRAY_TASK_ID: String(number) } });

  test.each([
    ["MaxArraySize            = 3", [], "0-2"],
    ["MaxArraySize = 9\nSchedulerParameters = bf_window=9,max_array_tasks=2", [], "0-1"],
    ["MaxArraySize = 3", ["--array-size", "4"], "0-3"],
  ])("on a cluster with %j and flags %j has tasks %s", async (config, flags, range) => {
    const given = ["dist/cli.js", "sweep", ...TINY, "--seeds", "1-5", "--out", at(range), "--slurm", ...flags];
    await start(process.execPath, given, { env: cluster(range, config) }).ended;
    expect(textOf(range, "sweep.sbatch")).toContain(`#SBATCH --array=${range}\n`);
  });

  test("shares members among its tasks, and a queued copy keeps its members when the lists change", async () => {
    await sweep("array", ...TINY, ...TEMPERATURES, "--seeds", "1-2", "--slurm", "--array-size", "2");
    const names = namesIn("array");
    cpSync(at("array", "sweep.sbatch"), at("queued.sbatch"));
    await sweep("array", ...TINY, ...TEMPERATURES, "--seeds", "2-3", "--slurm", "--array-size", "2");
    expect((await task(at("queued.sbatch"), 1).ended).status).toBe(0);
    expect(finishedIn("array")).toEqual([1, 3]);
    expect(textOf("array", "member-3.log")).toContain(`${names[3]}: running`);
    expect((await task(at("array", "sweep.sbatch"), 0).ended).status).toBe(0);
    expect(finishedIn("array")).toEqual([1, 3, 4]);
  });

  test("goes on after a member that fails, and then fails", async () => {
    await sweep("failing", ...TINY, "--seeds", "1-2", "--slurm", "--array-size", "1");
    writeFileSync(at("failing", namesIn("failing")[0], "start.json"), "{");
    expect((await task(at("failing", "sweep.sbatch"), 0).ended).status).toBe(1);
    expect(finishedIn("failing")).toEqual([1]);
  });

  test.each([
    ["saves and requeues itself at its time limit", "SIGUSR2", true, 0, "requeue 77_0\n"],
    ["is not requeued if it cannot save", "SIGUSR2", false, 1, ""],
    ["saves and ends when it is cancelled or pre-empted", "SIGTERM", true, 1, ""],
  ])("%s", async (folder, signal, canSave, status, calls) => {
    await sweep(folder, ...TINY, "--set", ENDLESS_TIME, "--seeds", "1-2", "--slurm", "--array-size", "1");
    const [name] = namesIn(folder);
    if (!canSave) mkdirSync(at(folder, name, "checkpoint.bin.partial"));
    const running = task(at(folder, "sweep.sbatch"), 0, cluster(folder));
    await eventually(() => expect(textOf(folder, "member-0.log")).toContain("kernel"));
    expect((await running.stop(signal)).status).toBe(status);
    expect(textOf(folder, "member-0.log")).toContain(`Stopped by ${signal}`);
    expect(existsSync(at(folder, name, "checkpoint.bin"))).toBe(canSave);
    expect(textOf(`${folder}-bin`, "scontrol.calls")).toBe(calls);
    expect(existsSync(at(folder, "member-1.log"))).toBe(false);
    expect(locksIn(at(folder))).toEqual([]);
  });
});
