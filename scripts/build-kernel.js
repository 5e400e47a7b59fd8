// Compiles the kernel, with more inlining, for the way V8 turns WebAssembly into machine code.
import { readFileSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { Transform } from "assemblyscript/transform";

/**
 * Inlines every function that has no loop. Node 20 does not inline WebAssembly calls, and a call spills every
 * vector register. The @inline decorator would do the same, but on a function it is not TypeScript, and no linter
 * could read the kernel.
 */
class InlineSmallFunctions extends Transform {
  afterCompile(module) {
    this.binaryen.setOptimizeLevel(3);
    this.binaryen.setShrinkLevel(0);
    this.binaryen.setAllowInliningFunctionsWithLoops(false);
    this.binaryen.setAlwaysInlineMaxSize(30);
    this.binaryen.setFlexibleInlineMaxSize(2000);
    this.binaryen.setOneCallerInlineMaxSize(100);
    for (let round = 0; round < 4; round++) module.runPasses(["inlining-optimizing"]);
  }
}

/** Builds one target of asconfig.json into build/. */
export async function buildKernel(target) {
  const name = `build/kernel-${target}`;
  const { error, stderr } = await asc.main(["--target", target, "--textFile", `${name}.wat`], {
    transforms: [InlineSmallFunctions],
  });
  if (error) throw new Error(`The ${target} kernel does not compile:\n${stderr}`);
  const module = binaryen.parseText(readFileSync(`${name}.wat`, "utf8"));
  module.setFeatures(
    binaryen.Features.SIMD128 |
      binaryen.Features.Atomics |
      binaryen.Features.NontrappingFPToInt |
      binaryen.Features.SignExt |
      binaryen.Features.BulkMemory |
      binaryen.Features.MutableGlobals,
  );
  if (!module.validate()) throw new Error(`The ${target} kernel is not valid WebAssembly.`);
  // Function names cost a kilobyte and make profiles readable.
  binaryen.setDebugInfo(true);
  writeFileSync(`${name}.wasm`, module.emitBinary());
  module.dispose();
}
