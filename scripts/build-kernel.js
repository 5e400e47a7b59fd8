// Compiles the kernel twice: for shared memory, and for pages that have none.
import asc from "assemblyscript/asc";
import { Transform } from "assemblyscript/transform";

/**
 * Inlines every kernel function that has no loop. Node 20 does not inline WebAssembly calls, and a call spills
 * every vector register. The @inline decorator would do the same, but on a function it is not TypeScript, and no
 * linter could read the kernel.
 */
class InlineSmallFunctions extends Transform {
  afterCompile(module) {
    this.binaryen.setOptimizeLevel(3);
    this.binaryen.setShrinkLevel(0);
    this.binaryen.setAlwaysInlineMaxSize(30);
    this.binaryen.setFlexibleInlineMaxSize(2000);
    this.binaryen.setOneCallerInlineMaxSize(100);
    for (let round = 0; round < 4; round++) module.runPasses(["inlining-optimizing"]);
  }
}

export async function buildKernel(target) {
  const { error, stderr } = await asc.main(["--target", target, "--debug", "--textFile", `build/kernel-${target}.wat`], {
    transforms: [InlineSmallFunctions],
  });
  if (error) throw new Error(`The ${target} kernel does not compile:\n${stderr}`);
}
