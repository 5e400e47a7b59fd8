import { build } from "esbuild";
import { afterEach, expect, test } from "vitest";
import { Heap } from "../../src/engine/heap.js";
import { bundledCase } from "../../src/node.js";
import { expectSameTexts, run, SHORT_COUETTE, textsOf } from "../helpers.js";
import { CHROMIUM, launch } from "../package/browsers.js";

const MIB = 2 ** 20;
const { Memory } = WebAssembly;
afterEach(() => {
  WebAssembly.Memory = Memory;
});

/** Acts as a browser that cannot reserve more than this. It also runs inside a page. */
function refuseOver(mebibytes) {
  WebAssembly.Memory = new Proxy(WebAssembly.Memory, {
    construct(Real, [sizes]) {
      if (sizes.maximum > 16 * mebibytes) throw new RangeError("could not allocate memory");
      return new Real(sizes);
    },
  });
}

test.each([4096, 2048, 1024, 64])("a browser that allows %i MiB gives a heap of that limit", (mebibytes) => {
  refuseOver(mebibytes);
  const heap = Heap.create(true, 20 * MIB);
  expect([heap.limit, heap.buffer.byteLength]).toEqual([mebibytes * MIB, 20 * MIB]);
});

test("running out names the true limit", () => {
  expect(() => Heap.create(false, MIB).allocate(5119 * MIB)).toThrow(/over 5 GiB .*the limit is 4 GiB/);
  refuseOver(300);
  const heap = Heap.create(false, 1000 * MIB);
  heap.allocate(255 * MIB);
  expect(() => heap.allocate(45 * MIB)).toThrow(/over 301 MiB .*the limit here is 256 MiB.*solver\.particles/);
});

test("a refusal to grow within the limit is not blamed on the limit", () => {
  const heap = new Heap(new Memory({ initial: 16, maximum: 16 }));
  expect(() => heap.allocate(9 * MIB)).toThrow(/system refused .* 1 MiB/);
});

test("a browser that refuses all memory gets a remedy", () => {
  refuseOver(1);
  expect(() => Heap.create(false, MIB)).toThrow(/Not even 64 MiB .*Close other tabs/);
});

test("a run on threads in a smaller memory has the same bytes", async () => {
  const spec = bundledCase("couette-ar50-he50", { set: SHORT_COUETTE });
  const expected = await textsOf(await run(spec));
  refuseOver(256);
  expectSameTexts(await textsOf(await run(spec, { threads: 2 })), expected);
});

test.skipIf(!CHROMIUM)(
  "in Chromium, a small case runs in a smaller memory and a large one is told why not",
  async () => {
    const bundle = await build({ entryPoints: ["src/browser.ts"], bundle: true, globalName: "knudsen", write: false });
    const browser = await launch();
    try {
      const page = await browser.newPage();
      await page.evaluate(refuseOver, 256);
      await page.addScriptTag({ content: bundle.outputFiles[0].text });
      const stepsWith = (set) =>
        page.evaluate(async (set) => {
          const simulation = await knudsen.createSimulation(knudsen.bundledCase("couette-ar50-he50", { set }));
          await simulation.run();
          return simulation.progress.step;
        }, set);
      expect(await stepsWith(SHORT_COUETTE)).toBe(300);
      await expect(stepsWith(["solver.particles=5e6"])).rejects.toThrow("the limit here is 256 MiB");
    } finally {
      await browser.close();
    }
  },
);
