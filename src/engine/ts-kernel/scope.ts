// The TypeScript kernel is there to be timed on the benchmark's works, and refuses the rest by name.
import { InputError } from "../../case/errors.js";
import type { KernelKind } from "../kernel.js";
import type { Model } from "../model.js";

export function checkKernelSuits({ spec, settings, mixture }: Model, kernel: KernelKind): void {
  const features = {
    bodies: spec.bodies.length > 0,
    "a z axis": spec.domain.z,
    molecules: mixture.hasMolecules,
    "the hybrid method": settings.method === "hybrid",
    "order 2": settings.order === 2,
    "matched exchange": settings.exchange === "matched",
    refinement: settings.refine,
    gates: spec.gates?.length,
    acceleration: spec.acceleration,
    frames: spec.time.frames,
    "local weights": settings.reweighs,
  };
  const lacking = Object.entries(features).flatMap(([name, isUsed]) => (isUsed ? [name] : []));
  if (kernel !== "ts" || lacking.length === 0) return;
  throw new InputError({
    path: ["kernel"],
    value: kernel,
    message: `The TypeScript kernel runs methods esbgk (order 1, single-rate), dsmc and free, and lacks what this case has: ${lacking.join(", ")}. Change the case, or use the wasm kernel.`,
  });
}
