import { expect, test, vi } from "vitest";
import { WORKLOADS } from "../../src/bench/workloads.js";
import { Governor } from "../../src/engine/governor.js";
import { bundledCase, defineCase } from "../../src/node.js";
import { expectSameTexts, mean, run, SHORT_CONE, textsOf, using } from "../helpers.js";

const kernelCalls = vi.hoisted(() => []);
vi.mock("../../src/engine/kernel.js", async (original) => ({
  async instantiateKernel(...given) {
    const kernel = await (await original()).instantiateKernel(...given);
    const noting =
      (name) =>
      (...args) => {
        if (!kernelCalls.includes(name)) kernelCalls.push(name);
        return kernel[name](...args);
      };
    return Object.fromEntries(Object.keys(kernel).map((name) => [name, noting(name)]));
  },
}));

/** The threads of each step on a pretended machine, which gives a step's time and waiting for so many. */
function governed(governor, machine, steps) {
  return Array.from({ length: steps }, () => {
    governor.note(...machine(governor.threads), 1000);
    return governor.threads;
  });
}

const quiet = (threads) => [4 / threads, 0.02];
const busy = (threads) => (threads > 2 ? [3 * threads, 2 * threads] : quiet(threads));

test("a quiet machine keeps all its threads", () =>
  expect(new Set(governed(new Governor(8), quiet, 5000))).toEqual(new Set([8])));

test("a busy machine loses the threads that hold it up, and gets them back once it is quiet", () => {
  const governor = new Governor(8);
  expect(mean(governed(governor, busy, 20_000))).toBeLessThan(2.2);
  expect(governed(governor, quiet, 5000).at(-1)).toBe(8);
});

test("a thread that is slow for a while after each waking is still kept", () => {
  let awake = 0;
  const waking = (threads) => {
    awake = threads > 1 ? awake + 1 : 0;
    return threads > 1 && awake < 40 ? [5, 2] : quiet(threads);
  };
  const governor = new Governor(2);
  expect(governed(governor, () => (governor.threads > 1 ? [9, 5] : quiet(1)), 150)).toContain(1);
  expect(governed(governor, waking, 5000).at(-1)).toBe(2);
});

test("threads that come and go change no byte", async () => {
  const spec = bundledCase("cone-2", { set: SHORT_CONE });
  const expected = await textsOf(await run(spec));
  let steps = 0;
  const note = vi.spyOn(Governor.prototype, "note").mockImplementation(function () {
    this.threads = [4, 1, 3, 2, 4, 2][Math.floor(++steps / 7) % 6];
  });
  expectSameTexts(await textsOf(await run(spec, { threads: 4 })), expected);
  note.mockRestore();
});

test.each(["couette", "box"])(
  "a step of the TypeScript kernel on the benchmark's %s calls no WebAssembly",
  async (work) => {
    for (const { case: spec } of WORKLOADS[work]().contenders.filter(({ kernel }) => kernel === "ts")) {
      const small = defineCase(spec, { set: ["solver.particles=20000"] });
      await using(
        small,
        async (simulation) => {
          expect(kernelCalls).toContain("locate");
          kernelCalls.length = 0;
          await simulation.step(20);
          expect([kernelCalls, simulation.progress.particles]).toEqual([[], 20_000]);
        },
        { kernel: "ts", history: false },
      );
    }
  },
);
