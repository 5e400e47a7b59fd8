// The hot loops in plain TypeScript on typed arrays, to compare with the WebAssembly kernel and to check it.
// They work on the same memory. The few particles that meet a face, enter or change weight are left to WebAssembly.
import type { Heap } from "../heap.js";
import type { Kernel } from "../kernel.js";
import { collide } from "./collide.js";
import { Context } from "./context.js";
import { relax, sumMoments } from "./esbgk.js";
import { countKeys, gather, noteRanges, push, pushAroundAxis, rank } from "./move.js";
import { sample } from "./sample.js";

export function typeScriptKernel(wasm: Kernel, heap: Heap, workspace: number): Kernel {
  const context = new Context(heap, workspace);
  return {
    ...wasm,
    openBlock(block) {
      wasm.openBlock(block);
      context.random.open(context.world.seed, context.world.step, block);
    },
    gather() {
      gather(context);
      if (context.world.takingCensus || context.world.weighted) noteRanges(context, context.work.end);
    },
    sample: () => sample(context),
    sumMoments: () => sumMoments(context),
    relax: (slots) => relax(context, slots),
    collide: () => collide(context, wasm),
    push: () => (context.world.axisymmetric ? pushAroundAxis : push)(context, wasm),
    countKeys: (first, end) => countKeys(context, first, end),
    rank: (first, end) => rank(context, first, end),
  };
}
