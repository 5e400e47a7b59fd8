import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { buildSync } from "esbuild";
import { beforeAll, describe, expect, test } from "vitest";
import { FolderInUse, withLock } from "../../src/study/folder-lock.js";
import { thisProcess } from "../../src/study/lock-holder.js";
import { CLI, execute, knudsen, scratch } from "../helpers.js";
import { contentsOf, ENDLESS_TIME, locksIn, start, startKnudsen, TINY } from "./processes.js";

const at = scratch();
const endless = (folder, ...flags) => startKnudsen("run", ...TINY, "--set", ENDLESS_TIME, "--out", folder, ...flags);

test("a second run, resume or merge is refused and changes nothing, and kill -9 does not bar resume", async () => {
  await knudsen("run", ...TINY, "--out", at("done"));
  const first = endless(at("busy"));
  await first.says("kernel");
  const before = contentsOf(at("busy"));
  for (const command of [
    ["run", ...TINY, "--out", at("busy")],
    ["run", ...TINY, "--force", "--out", at("busy")],
    ["resume", at("busy"), "--set", "time.end=2e-8"],
    ["merge", at("done"), "--force", "--out", at("busy")],
  ])
    expect(await knudsen(...command)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`${at("busy")}: This folder is in use by process ${first.pid} on `),
    });
  expect(contentsOf(at("busy"))).toEqual(before);

  await first.stop("SIGKILL");
  expect(locksIn(at("busy"))).not.toEqual([]);
  const { status, stderr } = await knudsen("resume", at("busy"), "--set", "time.end=2e-8");
  expect([status, stderr]).toEqual([0, expect.not.stringContaining("Waiting")]);
  expect([...locksIn(at("busy")), ...locksIn(at("done"))]).toEqual([]);
});

test("a run that has lost its lock writes nothing more, and leaves the new holder's lock alone", async () => {
  const first = endless(at("lost"));
  await first.says("kernel");
  rmSync(at("lost", "knudsen.lock"), { recursive: true });
  await withLock(at("lost"), {}, async () => {
    const before = contentsOf(at("lost"));
    expect(await first.stop("SIGTERM")).toEqual({ status: 1, output: expect.stringContaining("taken over") });
    expect(contentsOf(at("lost"))).toEqual(before);
  });
});

test("runs that start together without --out get folders of their own", async () => {
  mkdirSync(at("plain"));
  const run = (...given) => execute(process.execPath, [CLI, "run", ...given], { cwd: at("plain") });
  expect((await run("cone-1", "--kernel", "ts")).status).toBe(2);
  expect(readdirSync(at("plain"))).toEqual([]);
  const runs = await Promise.all([1, 2, 3].map((seed) => run(...TINY, "--set", `solver.seed=${seed}`)));
  expect(runs.map(({ status }) => status)).toEqual([0, 0, 0]);
  const seeds = ["", "-2", "-3"].map(
    (suffix) =>
      JSON.parse(readFileSync(at("plain", "results", `reservoir-ar-he${suffix}`, "summary.json"))).case.solver.seed,
  );
  expect(seeds.sort()).toEqual([1, 2, 3]);
});

describe("the lock", () => {
  const BRIEF = { patienceSeconds: 0.2 };
  const script = (body, ...args) =>
    start(process.execPath, ["-e", `const { withLock } = require(process.argv[1]); ${body}`, at("lock.cjs"), ...args]);
  beforeAll(() => {
    buildSync({ entryPoints: ["src/study/folder-lock.ts"], bundle: true, platform: "node", outfile: at("lock.cjs") });
  });

  function leaveLock(name, text) {
    mkdirSync(at(name, "knudsen.lock"), { recursive: true });
    writeFileSync(at(name, "knudsen.lock", "holder"), text(thisProcess(at(name))));
  }
  const changed = (changes) => (holder) => JSON.stringify({ ...holder, ...changes });

  test.each([
    ["a dead machine", changed({ host: "node7", scope: "elsewhere" }), /locked by process \d+ on node7/],
    ["a loss of power", () => "", /locked by another process/],
    ["a process whose number is in use again", changed({ birth: "1" }), /^$/],
  ])("left by %s is taken over, even with a date in the future", async (name, text, message) => {
    leaveLock(name, text);
    utimesSync(at(name, "knudsen.lock", "holder"), new Date(2100, 0), new Date(2100, 0));
    const told = [];
    expect(await withLock(at(name), { ...BRIEF, tell: (line) => told.push(line) }, () => "in")).toBe("in");
    expect(told.join()).toMatch(message);
    expect(readdirSync(at(name))).toEqual([]);
  });

  test("does not hold in a copy of its folder", async () => {
    mkdirSync(at("original"));
    await withLock(at("original"), {}, async () => {
      cpSync(at("original"), at("copy"), { recursive: true });
      expect(await withLock(at("copy"), BRIEF, () => "in")).toBe("in");
    });
  });

  test("is kept by a holder whose event loop is blocked, seen from here or from another machine", async () => {
    mkdirSync(at("blocked"));
    const holder = script(
      `withLock(process.argv[2], { patienceSeconds: 1 }, () => {
        require("fs").writeSync(1, "in");
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
      })`,
      at("blocked"),
    );
    await holder.says("in");
    process.kill(holder.pid, "SIGSTOP");
    await expect(withLock(at("blocked"), BRIEF, () => {})).rejects.toThrow(FolderInUse);
    process.kill(holder.pid, "SIGCONT");
    const file = at("blocked", "knudsen.lock", readdirSync(at("blocked", "knudsen.lock"))[0]);
    writeFileSync(file, changed({ scope: "elsewhere" })(JSON.parse(readFileSync(file))));
    await expect(withLock(at("blocked"), {}, () => {})).rejects.toThrow(FolderInUse);
    expect(existsSync(file)).toBe(true);
  });

  test("admits one at a time of many that break it together", async () => {
    leaveLock("crowd", changed({ scope: "elsewhere" }));
    const inside = [];
    let count = 0;
    const enter = () =>
      withLock(at("crowd"), { ...BRIEF, wait: true }, async ({ confirm }) => {
        inside.push(++count);
        await sleep(30);
        confirm();
        count--;
      });
    await Promise.all(Array.from({ length: 5 }, enter));
    expect(inside).toEqual([1, 1, 1, 1, 1]);
  });
});
