import type { Case, Method, MixingRule } from "../case/types.js";
import type { Extremes } from "../gas/extremes.js";
import type { Mixture } from "../gas/mixture.js";
import type { Supply } from "../gas/network.js";
import type { Settling } from "../gas/settling.js";
import type { Chambers } from "../geometry/chambers.js";
import type { Frame } from "../geometry/frame.js";
import type { Opening } from "../geometry/openings.js";
import type { AnySpace } from "../geometry/space.js";
import type { Surfaces } from "../geometry/surfaces.js";

/** The numerical settings of a run: the case's own, and chosen ones for those that it leaves out. */
export interface Settings {
  method: Method;
  transport: MixingRule;
  order: number;
  exchange: "single-rate" | "matched";
  particles: number;
  maxParticles: number;
  /** At the start. One that the case leaves out is adapted later. */
  timeStep: number;
  seed: number;
  refine: boolean;
  columns: number;
  rows: number;
  /** Only with a z axis. */
  layers?: number;
  /** Whether flows are counted by species and by name. A run that an earlier release began has only those of whole faces. */
  metered?: boolean;
  /** Whether the run changes the weights of its cells: all alike to hold the count of particles, each to follow the gas, or to be light near the walls. */
  reweighs?: "alike" | "locally" | "walls";
  /** With traces: the molecules in a unit of each species' weight, over those in the others'. */
  shares?: number[];
}

/** What stays the same throughout a run. */
export interface Model {
  spec: Case;
  settings: Settings;
  mixture: Mixture;
  extremes: Extremes;
  frame: Frame;
  space: AnySpace;
  surfaces: Surfaces;
  openings: Opening[];
  chambers: Chambers;
  settling: Settling;
  supply: Supply;
}

export function shareOf({ settings }: { settings: Pick<Settings, "shares"> }, species: number): number {
  return settings.shares?.[species] ?? 1;
}
