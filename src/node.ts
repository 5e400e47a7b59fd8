// The package's entry point in Node.
import type { Case } from "./case/types.js";
import { nodePlatform } from "./platform/node.js";
import {
  type CheckpointBytes,
  type ResumeOptions,
  Simulation,
  type SimulationOptions,
} from "./simulation/simulation.js";

export * from "./library.js";
export { loadCase, writeCheckpoint, writeOutputs } from "./platform/node-files.js";

/** Sets up a run of a case. */
export function createSimulation(spec: Case, options: SimulationOptions = {}): Promise<Simulation> {
  return Simulation.create(nodePlatform, spec, options);
}

/** Takes up a run from the bytes of its checkpoint. */
export function resumeSimulation(checkpoint: CheckpointBytes, options: ResumeOptions = {}): Promise<Simulation> {
  return Simulation.resume(nodePlatform, checkpoint, options);
}
