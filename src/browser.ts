// The package's entry point in browsers and their workers.
import type { Case } from "./case/types.js";
import { browserPlatform } from "./platform/browser.js";
import {
  type CheckpointBytes,
  type ResumeOptions,
  Simulation,
  type SimulationOptions,
} from "./simulation/simulation.js";

export * from "./library.js";

/** Sets up a run of a case. Threads need a page that is cross-origin isolated; without that the run takes one. */
export function createSimulation(spec: Case, options: SimulationOptions = {}): Promise<Simulation> {
  return Simulation.create(browserPlatform(), spec, options);
}

/** Takes up a run from the bytes of its checkpoint. */
export function resumeSimulation(checkpoint: CheckpointBytes, options: ResumeOptions = {}): Promise<Simulation> {
  return Simulation.resume(browserPlatform(), checkpoint, options);
}
