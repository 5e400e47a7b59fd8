import * as fs from "node:fs";
import { dirname } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { bundledCase, createSimulation, resumeSimulation } from "../../src/node.js";
import { coresWithinQuota } from "../../src/platform/cpu-quota.js";
import { fileSource, makeFolder, writeAtomically } from "../../src/platform/disk.js";
import { nodePlatform } from "../../src/platform/node.js";
import { reopen } from "../../src/study/run-folder.js";
import { expectSameTexts, finish, SHORT_COUETTE, scratch, textsOf } from "../helpers.js";

vi.mock("node:fs", async (original) => {
  const real = await original();
  const watched = ["fsyncSync", "readFileSync", "writeFileSync"];
  return { ...real, ...Object.fromEntries(watched.map((name) => [name, vi.fn(real[name])])) };
});
afterEach(() => vi.resetAllMocks());

const at = scratch();
const failure = (code) => Object.assign(new Error(code), { code });

test("a checkpoint is written and read in pieces, and resumes to the same bytes", async () => {
  const simulation = await createSimulation(bundledCase("couette-ar50-he50", { set: SHORT_COUETTE }), { threads: 1 });
  await simulation.step(150);
  const parts = await simulation.checkpoint();
  const whole = Buffer.concat(parts);
  writeAtomically(at("checkpoint.bin"), parts, { pieceBytes: 1001 });
  expect(Math.max(...fs.writeFileSync.mock.calls.map(([, bytes]) => bytes.length))).toBe(1001);
  const file = fileSource(at("checkpoint.bin"), 101);
  const pieces = Array.from({ length: Math.ceil(file.length / 997) }, (_, piece) =>
    file.subarray(997 * piece, 997 * (piece + 1)),
  );
  expect(Buffer.concat(pieces).equals(whole)).toBe(true);

  const expected = await textsOf(await finish(simulation));
  expectSameTexts(await textsOf(await finish(await resumeSimulation(pieces, { threads: 1 }))), expected);
  fs.readFileSync.mockImplementation(() => {
    throw failure("ERR_FS_FILE_TOO_LARGE");
  });
  expect((await reopen(nodePlatform, at(), { set: [], threads: 1 }, {})).progress.step).toBe(150);
});

describe("durability", () => {
  function watch(onFolder = () => {}) {
    const events = [];
    fs.fsyncSync.mockImplementation((descriptor) => {
      const stats = fs.fstatSync(descriptor);
      events.push(stats.isDirectory() ? stats.ino : "file");
      if (stats.isDirectory()) onFolder();
    });
    return events;
  }
  const inode = (...names) => fs.statSync(at(...names)).ino;

  test("the file is synced, then renamed, and then its folder is synced", () => {
    const events = watch(() => events.push(fs.readFileSync(at("a.txt"), "utf8")));
    writeAtomically(at("a.txt"), ["é", "b"], { pieceBytes: 1 });
    expect(events).toEqual(["file", inode(), "éb"]);
  });

  test("the folder above each new folder is synced", () => {
    const events = watch();
    expect(makeFolder(at("b", "c"))).toEqual([at("b", "c"), at("b")]);
    expect(events).toEqual([inode(), inode("b")]);
    expect(makeFolder(at("b", "c"))).toEqual([]);
  });

  test("a system that cannot sync a folder still writes, and a failing disk is reported", () => {
    const writeWith = (code) => () => {
      watch(() => {
        throw failure(code);
      });
      writeAtomically(at("d.txt"), [code]);
    };
    for (const code of ["EINVAL", "EPERM"]) expect(writeWith(code)).not.toThrow();
    expect(writeWith("EIO")).toThrow("EIO");
  });
});

describe("the CPU quota", () => {
  const V2 = "30 23 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw\n";
  const v1 = (top, place = "cpu,cpuacct") =>
    `35 32 0:32 ${top} /sys/fs/cgroup/cpuset rw - cgroup cgroup rw,cpuset\n33 32 0:30 ${top} /sys/fs/cgroup/${place} rw - cgroup cgroup rw,cpu,cpuacct\n`;
  const cfs = (group, quota) => ({
    [`${group}/cpu.cfs_quota_us`]: `${quota}\n`,
    [`${group}/cpu.cfs_period_us`]: "50000\n",
  });
  const max = (group, quota) => ({ [`${group}/cpu.max`]: `${quota} 100000\n` });

  test.each([
    ["v2 in a container", 2, "0::/\n", V2, max(".", 200000)],
    ["v2 without a limit", 16, "0::/\n", V2, max(".", "max")],
    ["v2 above the cores", 16, "0::/\n", V2, max(".", 6400000)],
    ["v2 with part of a core", 2, "0::/\n", V2, max(".", 250000)],
    ["v2 under one core", 1, "0::/\n", V2, max(".", 10000)],
    ["v2 limited further up", 3, "0::/a/b/c\n", V2, { ...max("a", 300000), ...max("a/b/c", 800000) }],
    ["v2 limited at the leaf", 4, "0::/a/b:c\n", V2, { ...max("a", 900000), ...max("a/b:c", 400000) }],
    ["v2 beside a limited group", 16, "0::/a\n", V2, max("b", 100000)],
    ["v2 outside the mount", 16, "0::/../a\n", V2, max(".", 100000)],
    ["v1 in a container", 3, "4:cpu,cpuacct:/docker/x\n", v1("/docker/x"), cfs("cpu,cpuacct", 150000)],
    ["v1 without a limit", 16, "4:cpu,cpuacct:/\n", v1("/"), cfs("cpu,cpuacct", -1)],
    [
      "v1 nested, beside v2",
      5,
      "5:cpuset:/z\n4:cpuacct,cpu:/x/a/b\n0::/\n",
      V2 + v1("/x", "my\\040cpu"),
      { ...cfs("my cpu/a", 250000), ...cfs("my cpu/a/b", -1), ...cfs("my cpu/z", 50000) },
    ],
    ["files that make no sense", 16, "0::/\n", `nonsense\n${V2}`, { "cpu.max": "a b" }],
  ])("%s gives %i of 16 cores", (name, cores, cgroup, mountinfo, groups) => {
    const files = [
      ["proc/self/cgroup", cgroup],
      ["proc/self/mountinfo", mountinfo],
      ...Object.entries(groups).map(([path, text]) => [`sys/fs/cgroup/${path}`, text]),
    ];
    for (const [path, text] of files) {
      makeFolder(dirname(at(name, path)));
      fs.writeFileSync(at(name, path), text);
    }
    expect(coresWithinQuota(16, at(name))).toBe(cores);
  });

  test("a system without control groups has all its cores", () => expect(coresWithinQuota(16, at("none"))).toBe(16));

  test("sets the default number of threads", async () => {
    vi.resetModules();
    vi.doMock("node:os", async (original) => ({ ...(await original()), availableParallelism: () => 16 }));
    const files = { "/proc/self/cgroup": "0::/", "/proc/self/mountinfo": V2, "/sys/fs/cgroup/cpu.max": "3 1" };
    fs.readFileSync.mockImplementation((path) => files[path]);
    expect((await import("../../src/platform/node.js")).nodePlatform.cores).toBe(3);
  });
});
