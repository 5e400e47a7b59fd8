// A run in progress: the engine, what the host keeps beside it, and the order of things in a step.
import { LIMITS } from "../case/limits.js";
import { Engine, type EngineOptions } from "../engine/engine.js";
import type { Model } from "../engine/model.js";
import type { Platform } from "../engine/platform.js";
import type { TransportModel } from "../gas/transport.js";
import { SAMPLE_BEFORE, SAMPLE_NONE } from "../generated/layout.js";
import { Grid } from "../geometry/grid.js";
import { sum } from "../math/portable.js";
import { ErrorBars } from "../results/error-bars.js";
import { historyRow, historyStride } from "../results/history.js";
import { WallTallies } from "../results/wall-loads.js";
import { type AverageTable, beginAveraging, closeBatch, samplingAt } from "./averaging.js";
import { DEFAULT_RELATIVE_ERROR, LEAST_AVERAGING, settlingTime } from "./estimate.js";
import { firstMoleculesPerWeight, seed } from "./seeding.js";
import { type RunState, stepAt, timeOf } from "./state.js";
import { adapt, needsAdapting, planWindow, samplesWindow } from "./transient.js";

/** Error bars from fewer batches are too uncertain to stop on. */
const LEAST_BATCHES = 20;

export class Run {
  readonly walls: WallTallies;
  readonly errorBars: Record<AverageTable, ErrorBars> = {
    field: new ErrorBars(),
    elements: new ErrorBars(),
    walls: new ErrorBars(),
    faces: new ErrorBars(),
  };
  /** Whether history rows are taken. A benchmark against a solver that takes none turns them off. */
  keepsHistory = true;
  private readonly volume: number;

  /** The engine must have its grid. */
  constructor(
    readonly model: Model,
    readonly engine: Engine,
    readonly state: RunState,
    readonly transport: TransportModel | undefined,
  ) {
    this.walls = new WallTallies(model, engine);
    this.volume = sum(new Grid(model.frame, 1, 1, model.solids).volume);
    if (state.averaging || model.spec.time.sampleFrom === undefined) this.walls.enable();
  }

  static async start(platform: Platform, model: Model, options: EngineOptions): Promise<Run> {
    const { frame, settings, solids } = model;
    const grid = new Grid(frame, settings.columns, settings.rows, solids);
    const moleculesPerWeight = firstMoleculesPerWeight(model, grid);
    const state = {
      step: 0,
      timeStep: settings.timeStep,
      epochStep: 0,
      epochTime: 0,
      moleculesPerWeight,
      particleSteps: 0,
      collisions: 0,
      loopSeconds: 0,
      history: [],
      windows: [],
    };
    return Engine.using(platform, model, options, async (engine) => {
      engine.setGrid(grid, moleculesPerWeight);
      await engine.load(seed(model, grid, moleculesPerWeight, (count) => engine.inbox(count)));
      const run = new Run(model, engine, state, options.transport);
      run.state.window = planWindow(run);
      return run;
    });
  }

  /** Unknown while the run is to end on its error bars. */
  get endStep(): number | undefined {
    const { end } = this.model.spec.time;
    return end === undefined ? undefined : Math.max(stepAt(this.state, end), 1);
  }

  get targetError(): number {
    return this.model.spec.time.relativeError ?? DEFAULT_RELATIVE_ERROR;
  }

  get finished(): boolean {
    const { step, averaging, timeStep } = this.state;
    if (step >= Math.min(this.endStep ?? LIMITS.steps, LIMITS.steps)) return true;
    if (
      averaging?.relativeError === undefined ||
      averaging.relativeError > this.targetError ||
      this.endStep !== undefined
    )
      return false;
    const { batches } = averaging;
    return (
      batches.length >= LEAST_BATCHES &&
      batches[batches.length - 1].steps * timeStep >= LEAST_AVERAGING * settlingTime(this.model)
    );
  }

  clearTallies(): void {
    this.engine.clearTallies();
    this.walls.clear();
  }

  /** A row for the state that the engine last took a census of. */
  historyRow(particles: number): number[] {
    return historyRow(
      this.state.step,
      timeOf(this.state),
      particles,
      this.engine.census(),
      this.model.mixture,
      this.volume,
    );
  }

  async advance(): Promise<void> {
    const { state, engine } = this;
    const { step, timeStep } = state;
    if (!state.averaging && step >= this.averagingStep()) this.startAveraging();
    const { averaging, window } = state;
    const sampling = averaging
      ? samplingAt(averaging, step)
      : window && samplesWindow(window, step)
        ? SAMPLE_BEFORE
        : SAMPLE_NONE;
    const stride = historyStride(Math.max(step, (this.model.spec.solver.timeStep !== undefined && this.endStep) || 0));
    const takingCensus = this.keepsHistory && step % stride === 0;

    await engine.step({ step, timeStep, sampling, takingCensus });
    if (takingCensus) this.recordHistory(stride);
    state.particleSteps += engine.count;
    await engine.sort();

    state.step++;
    const sampled = averaging ?? window;
    if (sampled && sampling !== SAMPLE_NONE) sampled.samples++;
    if (averaging && state.step === averaging.batchEnd) closeBatch(this, averaging);
    if (!averaging && needsAdapting(this)) await adapt(this);
  }

  /** The last step is always averaged, so that every finished run has results. */
  private averagingStep(): number {
    const from = this.model.spec.time.sampleFrom ?? this.state.settledAt;
    return Math.min(from === undefined ? LIMITS.steps : stepAt(this.state, from), (this.endStep ?? LIMITS.steps) - 1);
  }

  private startAveraging(): void {
    const { state } = this;
    if (state.window?.samples) this.engine.clearTallies();
    this.walls.clear();
    this.walls.enable();
    state.window = undefined;
    state.averaging = beginAveraging(state.step, this.model.spec.time.sampleEvery);
  }

  private recordHistory(stride: number): void {
    const { state } = this;
    if (state.history.length > 1 && state.history[1][0] % stride !== 0)
      state.history = state.history.filter(([step]) => step % stride === 0);
    state.history.push(this.historyRow(this.engine.count));
  }
}
