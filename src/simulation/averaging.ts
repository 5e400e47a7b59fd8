// The time averages of a run, their standard errors, and whether they are yet precise and steady.
// Nothing here depends on when the run will end, so a run that is extended matches one that never stopped.

import type { Model } from "../engine/model.js";
import { SAMPLE_AFTER, SAMPLE_BEFORE, SAMPLE_NONE } from "../generated/layout.js";
import { clamp, rounded, sum } from "../math/portable.js";
import { AVERAGE_TABLES, type Averages, type AverageTable, forEachTable } from "../results/averages.js";
import { type ColumnState, ErrorBars } from "../results/error-bars.js";
import type { AveragingFacts } from "../results/facts.js";
import { flowRowsOf } from "../results/flow-rows.js";
import type { Clock } from "./clock.js";
import type { Ensemble } from "./ensemble.js";
import { LEAST_AVERAGING } from "./estimate.js";
import { type Batch, driftOf, monitorsOf, SIGNIFICANT } from "./monitors.js";
import { targetErrorOf } from "./noise.js";
import { relativeErrorOf } from "./precision.js";

export interface AveragingState {
  start: number;
  every: number;
  samples: number;
  /** The step at which the batch in progress ends. */
  batchEnd: number;
  batches: Batch[];
  /** What `time.relativeError` limits, after the last batch. */
  relativeError?: number;
  /** The `time.quantities` that it is of. */
  quantities?: string;
  /** The fewest steps to average over. After a drift, twice those that showed it. */
  leastSteps?: number;
  /** The steps averaged when the errors first met their target. */
  preciseAt?: number;
}

export interface SavedAveraging {
  state: AveragingState;
  errorBars: Record<AverageTable, Record<string, ColumnState>>;
}

/** Error bars from fewer batches are too uncertain to stop on. */
const LEAST_BATCHES = 20;
/** Above this correlation between neighbouring batches, they are too short for the slowest changes in the field. */
const MOST_CORRELATION = 0.75;
/** With fewer, correlations and the errors of flows are too uncertain to warn on. */
const MANY_BATCHES = 12;
/** To be rid of that correlation, a run averages up to this many times as long as its precision needs. */
const PATIENCE = 8;
/** A drift under this share is let pass, unless the case asks for more precision. */
const SLIGHT_DRIFT = 0.01;

export class Averaging {
  private readonly state: AveragingState;
  private readonly errorBars: Record<AverageTable, ErrorBars>;

  constructor(
    private readonly model: Model,
    private readonly clock: Clock,
    private readonly ensemble: Ensemble,
    { state, errorBars }: SavedAveraging,
  ) {
    const quantities = model.spec.time.quantities?.join();
    const isStale = quantities !== state.quantities;
    this.state = { ...state, ...(isStale && { quantities, relativeError: undefined, preciseAt: undefined }) };
    this.errorBars = forEachTable((table) => new ErrorBars(errorBars[table]));
  }

  static begin(model: Model, clock: Clock, ensemble: Ensemble, leastSteps?: number): Averaging {
    const start = clock.step;
    const every = model.spec.time.sampleEvery ?? clamp(Math.floor(start / 250), 1, 4);
    const state = { start, every, samples: 0, batchEnd: start + 2 * every, batches: [], leastSteps };
    return new Averaging(model, clock, ensemble, { state, errorBars: forEachTable(() => ({})) });
  }

  get steps(): number {
    return this.clock.step - this.state.start;
  }

  /** Samples alternate between before and after the collisions, because the fluxes that move the gas are their mean. */
  get sampling(): number {
    if (this.steps % this.state.every !== 0) return SAMPLE_NONE;
    return this.state.samples % 2 === 0 ? SAMPLE_BEFORE : SAMPLE_AFTER;
  }

  /** Whether the closed batches are enough to judge by. */
  get isRipe(): boolean {
    return this.state.batches.length >= LEAST_BATCHES && this.closedSteps >= this.leastSteps;
  }

  /** Whether a run without an end may stop. */
  get isDone(): boolean {
    return this.isPrecise && !(this.isCorrelated && this.closedSteps < PATIENCE * (this.state.preciseAt ?? 0));
  }

  /** The step at which the errors should meet their target. They fall as the root of the time averaged. */
  get expectedEnd(): number | undefined {
    const { start, relativeError } = this.state;
    const excess = (relativeError ?? 0) / targetErrorOf(this.model.spec);
    return excess > 0 ? start + Math.max(this.closedSteps * excess * excess, this.leastSteps) : undefined;
  }

  /** Follows each step. Returns whether it closed a batch. */
  afterStep(sampled: boolean): boolean {
    if (sampled) this.state.samples++;
    if (this.clock.step !== this.state.batchEnd) return false;
    this.closeBatch();
    return true;
  }

  averages(): Averages {
    const means = this.ensemble.means(this.state.samples, this.steps * this.clock.timeStep);
    return this.withErrors(means);
  }

  /** What shows that the flow is still changing, if anything does. */
  drift(): string | undefined {
    const tolerance = Math.min(SLIGHT_DRIFT, targetErrorOf(this.model.spec));
    const drift = driftOf(this.state.batches, tolerance, this.settlingSteps);
    if (drift)
      return `the ${drift.name} changed by ${rounded(100 * drift.change, 2)} % between the first and second half of the averaging`;
    const { faces } = this.ensemble.walls.loads(this.steps * this.clock.timeStep);
    const { net_se } = this.errorBars.faces.errors(faces, this.steps);
    if (!net_se || !this.hasManyBatches) return undefined;
    const rows = flowRowsOf(this.model);
    const total = (column: ArrayLike<number>): number =>
      sum(rows.map(({ kind }, row) => (kind === "surface" ? column[row] : 0)));
    const [net, gross] = [total(faces.net), Math.max(total(faces.in), total(faces.out))];
    const noise = Math.sqrt(total(net_se.map((error) => error * error)));
    if (Math.abs(net) <= Math.max(SIGNIFICANT * noise, 2 * tolerance * gross)) return undefined;
    return `${rounded((100 * Math.abs(net)) / gross, 2)} % of the gas that ${net > 0 ? "enters stays in" : "leaves is not replaced"}`;
  }

  facts(): AveragingFacts {
    const { start, every, samples, batches, relativeError } = this.state;
    const [drift, correlated] = [this.drift(), this.isCorrelated];
    return { start, every, samples, batches: batches.length, relativeError, drift, correlated };
  }

  save(): SavedAveraging {
    return { state: this.state, errorBars: forEachTable((table) => this.errorBars[table].columns) };
  }

  private get settlingSteps(): number {
    return this.model.settling.time / this.clock.timeStep;
  }

  private get leastSteps(): number {
    return Math.max(this.state.leastSteps ?? 0, LEAST_AVERAGING * this.settlingSteps);
  }

  private get closedSteps(): number {
    return this.state.batches.at(-1)?.steps ?? 0;
  }

  private get hasManyBatches(): boolean {
    return this.state.batches.length >= MANY_BATCHES;
  }

  private get isPrecise(): boolean {
    return (this.state.relativeError ?? Number.POSITIVE_INFINITY) <= targetErrorOf(this.model.spec) && this.isRipe;
  }

  private get isCorrelated(): boolean {
    return (
      this.hasManyBatches && ["n", "ux", "T"].some((name) => this.errorBars.field.correlation(name) > MOST_CORRELATION)
    );
  }

  private withErrors(means: Omit<Averages, "errors">): Averages {
    return { ...means, errors: forEachTable((table) => this.errorBars[table].errors(means[table], this.steps)) };
  }

  /** Batches grow from two samples to a twelfth of the run. */
  private closeBatch(): void {
    const { model, state, ensemble, steps } = this;
    ensemble.walls.flush();
    const means = ensemble.means(state.samples, steps * this.clock.timeStep);
    for (const table of AVERAGE_TABLES) this.errorBars[table].add(means[table], steps);
    state.batches = [...state.batches, { steps, monitors: monitorsOf(model, ensemble.grid, means) }];
    const open = model.spec.time.end === undefined && state.batches.length > 1;
    state.relativeError = open ? relativeErrorOf(model, ensemble.grid, this.withErrors(means)) : undefined;
    state.preciseAt = this.isPrecise ? (state.preciseAt ?? steps) : undefined;
    const pairs = Math.max(Math.round(state.samples / 24), clamp(Math.floor(state.samples / 6), 1, 8));
    state.batchEnd = this.clock.step + 2 * pairs * state.every;
  }
}
