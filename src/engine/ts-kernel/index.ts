// The loops of a step in plain TypeScript on typed arrays, to compare with the WebAssembly kernel and to check it. They
// work on the same memory. A step of the benchmark's works calls no WebAssembly. In other cases that takes the history, and
// the few particles that meet a face, enter or change weight.
import { BlockRecord } from "../../generated/layout.js";
import type { Heap } from "../heap.js";
import type { Kernel } from "../kernel.js";
import { collide } from "./collide.js";
import { Context } from "./context.js";
import { relax, sumMoments } from "./esbgk.js";
import { type PlainFace, plainFacesOf } from "./faces.js";
import { gather, noteRanges, push, pushAroundAxis } from "./move.js";
import { sample } from "./sample.js";
import { clearCounts, countKeys, openBlock, placeRuns, planBlocks, rank, totalShare } from "./sort.js";

export function typeScriptKernel(wasm: Kernel, heap: Heap, workspace: number): Kernel {
  const context = new Context(heap, workspace);
  const { world } = context;
  let faces: PlainFace[] | undefined;
  return {
    ...wasm,
    planInflow: () =>
      world.emitterCount > 0 ? wasm.planInflow() : BlockRecord.at(heap, world.blocks, world.cellBlockCount).first,
    clearCounts() {
      clearCounts(context);
      // Walls may change between steps, and each thread's step starts here.
      faces = world.numberScale === 0 ? plainFacesOf(context) : undefined;
    },
    openBlock(block) {
      if (faces) openBlock(context, block);
      else wasm.openBlock(block);
      context.random.open(world.seed, world.step, block);
    },
    gather() {
      gather(context);
      if (world.takingCensus || world.weighted) noteRanges(context, context.work.end);
    },
    sample: () => sample(context),
    sumMoments: () => sumMoments(context),
    relax: (slots) => relax(context, slots),
    collide: () => collide(context, wasm),
    push: () => (world.axisymmetric ? pushAroundAxis(context, wasm) : push(context, wasm, faces)),
    countKeys: (first, end, thread) => countKeys(context, first, end, thread),
    totalShare: () => totalShare(context),
    placeRuns: () => placeRuns(context),
    rank: (first, end) => rank(context, first, end),
    planBlocks: () => planBlocks(context),
  };
}
