// What a run hands over, as plain data, for its results to be made from.
import type { Case } from "../case/types.js";
import type { Model } from "../engine/model.js";
import type { Grid } from "../geometry/grid.js";
import type { Averages } from "./averages.js";
import type { Field } from "./field.js";
import type { NumberTable } from "./table.js";

export interface Work {
  particleSteps: number;
  collisions: number;
  loopSeconds: number;
}

export interface AveragingFacts {
  /** The step at which it began, and the steps between samples of the field. */
  start: number;
  every: number;
  samples: number;
  batches: number;
  relativeError: number | undefined;
  /** What shows that the flow is still changing, as a clause. */
  drift: string | undefined;
  /** Whether neighbouring batches are too alike for the standard errors to be trusted. */
  correlated: boolean;
}

export interface FrameFacts {
  time: number;
  field: Field;
  /** The columns of the loads and flows, as means since the frame before. */
  totals: Record<"walls" | "faces", Record<string, number[]>>;
}

/** Of one way of one reaction. `wanted` is the events that its Arrhenius rate asked for. */
export interface ReactionCount {
  events: number;
  molecules: number;
  wanted: number;
}

export type ReactionFacts = Record<"total" | "beforeAveraging", ReactionCount[]>;

/** Of the stream, if bodies stand in one, and then with its Mach number. Otherwise of the densest gas that the case gives. */
export interface Regime {
  knudsenNumber: number;
  meanFreePath: number;
  /** The size of the largest body, or else the domain's least. */
  length: number;
  mach?: number;
}

export interface RunFacts {
  model: Model;
  caseAsRun: Case;
  regime: Regime | undefined;
  grid: Grid;
  moleculesPerWeight: number;
  step: number;
  time: number;
  timeStep: number;
  particles: number;
  work: Work;
  finished: boolean;
  /** Whether the run gave up waiting for a steady state. */
  neverSettled: boolean;
  averaging: AveragingFacts | undefined;
  history: NumberTable;
  averages: Averages;
  resolution: Field;
  frames?: FrameFacts[];
  reactions?: ReactionFacts;
  /** The mean of each element, if any wall's is not one given number. */
  wallTemperatures?: number[];
  /** Those known before the results are. */
  warnings: string[];
}
