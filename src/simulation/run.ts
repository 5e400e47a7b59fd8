// A run in progress: the order of things in a step, and the passage from transient to averaging to the end.

import { LIMITS } from "../case/limits.js";
import type { EngineOptions } from "../engine/assemble.js";
import { Engine } from "../engine/engine.js";
import type { Model } from "../engine/model.js";
import type { Platform } from "../engine/platform.js";
import { SAMPLE_NONE } from "../generated/layout.js";
import { type Averages, forEachTable } from "../results/averages.js";
import type { ReactionFacts, RunFacts, Work } from "../results/facts.js";
import { fieldTable } from "../results/field.js";
import { History, historyStride } from "../results/history.js";
import { withMach } from "../results/ratios.js";
import type { NumberTable } from "../results/table.js";
import { type WallScales, wallScalesOf } from "../results/wall-loads.js";
import { Averaging, type SavedAveraging } from "./averaging.js";
import { Clock, type ClockState } from "./clock.js";
import { Ensemble } from "./ensemble.js";
import { firstMoleculesPerWeight, withFirstWeights } from "./first-weights.js";
import { forecastWarnings } from "./forecast.js";
import { Frames, type SavedFrames } from "./frames.js";
import { ReactionCounts } from "./reaction-counts.js";
import { baseGrid, startingGrid } from "./refine.js";
import { regimeOf } from "./regime.js";
import { seed } from "./seeding.js";
import { caseAsRun } from "./settings.js";
import type { SteeringState } from "./steering/steering.js";
import { Transient, type TransientState } from "./transient.js";

/** The host's share of a run's state. */
export interface RunState {
  clock: ClockState;
  work: Work;
  wallScales: WallScales;
  history: number[][];
  transient?: TransientState;
  averaging?: SavedAveraging;
  steering?: SteeringState;
  frames?: SavedFrames;
  reactions?: ReactionFacts;
  /** The steps of each averaging that found a drift, and was thrown away. */
  falseStarts: number[];
  /** Faults that the run has from the version in which it began. */
  warnings: string[];
}

export interface Progress {
  step: number;
  time: number;
  particles: number;
  phase: "transient" | "averaging" | "finished";
  /** From 0 to 1. Without `time.end` it is an estimate, and unknown until there are error bars. */
  fraction: number | undefined;
}

export interface Machinery extends EngineOptions {
  /** Whether history rows are taken. A benchmark against a solver that takes none turns them off. */
  history: boolean;
}

/** Each doubles the time, so a flow that still drifts after these is taken to be unsteady. */
const MOST_FALSE_STARTS = 5;
const LEAST_SHOWN_SAMPLES = 4;
const STEPS_A_WEIGHING = 25;
const STEPS_FOR_LOADS = 16_000;

export class Run {
  private readonly clock: Clock;
  readonly ensemble: Ensemble;
  private readonly history: History;
  private readonly transient: Transient;
  private averaging: Averaging | undefined;
  private readonly frames: Frames | undefined;
  private readonly reactions: ReactionCounts | undefined;
  private readonly work: Work;
  private readonly falseStarts: number[];
  private readonly warnings: string[];
  private readonly forecast: string[];

  /** The engine must have its grid and particles. */
  constructor(
    readonly model: Model,
    readonly engine: Engine,
    readonly options: Machinery,
    state: RunState,
  ) {
    this.clock = new Clock(state.clock);
    this.ensemble = new Ensemble(model, engine, this.clock, state, options.transport);
    this.history = new History(model, state.history);
    this.transient = new Transient(model, this.clock, this.ensemble, state.transient);
    this.averaging = state.averaging && new Averaging(model, this.clock, this.ensemble, state.averaging);
    this.frames = model.spec.time.frames
      ? new Frames(model, engine, this.clock, this.ensemble, state.frames)
      : undefined;
    this.reactions = engine.world.channelCount > 0 ? new ReactionCounts(engine, state.reactions) : undefined;
    this.work = { ...state.work };
    this.falseStarts = [...state.falseStarts];
    this.warnings = state.warnings;
    this.forecast = forecastWarnings(model);
    const steersByLoads = model.spec.time.sampleFrom === undefined || model.settings.reweighs === "walls";
    if (this.averaging || this.frames || steersByLoads) this.ensemble.walls.enable();
    if (this.clock.step === 0) this.ensemble.walls.firstStep = 0;
  }

  static async start(platform: Platform, model: Model, options: Machinery): Promise<Run> {
    const base = baseGrid(model);
    const moleculesPerWeight = firstMoleculesPerWeight(model, base);
    const grid = withFirstWeights(model, startingGrid(model, base, moleculesPerWeight), moleculesPerWeight);
    return Engine.using(platform, model, options, async (engine) => {
      engine.setGrid(grid, moleculesPerWeight);
      await engine.load(seed(model, grid, moleculesPerWeight, engine));
      return new Run(model, engine, options, {
        clock: { step: 0, timeStep: model.settings.timeStep, epochStep: 0, epochTime: 0 },
        work: { particleSteps: 0, collisions: 0, loopSeconds: 0 },
        wallScales: wallScalesOf(model, grid.heaviestWeight),
        history: [],
        falseStarts: [],
        warnings: [],
      });
    });
  }

  get finished(): boolean {
    const { endStep } = this;
    if (this.clock.step >= Math.min(endStep ?? LIMITS.steps, LIMITS.steps)) return true;
    return endStep === undefined && this.averaging?.isDone === true;
  }

  get progress(): Progress {
    const { averaging, finished } = this;
    const { step, time } = this.clock;
    const last = this.endStep ?? averaging?.expectedEnd;
    return {
      step,
      time,
      particles: this.engine.count,
      phase: finished ? "finished" : averaging ? "averaging" : "transient",
      fraction: finished ? 1 : last === undefined ? undefined : Math.min(step / last, 0.9999),
    };
  }

  async advance(): Promise<void> {
    const { clock, engine, ensemble, transient, frames } = this;
    const { step, timeStep } = clock;
    if (!this.averaging && step >= this.averagingStep()) this.startAveraging();
    const { sampling } = this.averaging ?? transient;
    const stride = historyStride(Math.max(step, this.leastSteps));
    const takingCensus = this.options.history && step % stride === 0;

    ensemble.steering.beforeStep();
    await engine.step({ step, timeStep, sampling, takingCensus });
    if (takingCensus) this.history.record(stride, { step, time: clock.time, particles: engine.count }, engine.census());
    this.reactions?.collect();
    this.work.particleSteps += engine.count;
    await engine.sort();

    clock.tick();
    if (this.averaging) this.afterAveragedStep(this.averaging, sampling !== SAMPLE_NONE);
    else await transient.afterStep(sampling !== SAMPLE_NONE);
    if (frames) await frames.afterStep();
    // The weights that suit one instant are too noisy to keep for a whole average.
    if (this.mustReweigh) await (frames || transient.followsTheGas ? ensemble.reweigh() : ensemble.thinLightest());
  }

  addLoopSeconds(seconds: number): void {
    this.work.loopSeconds += seconds;
  }

  /** The columns of field.csv for this instant. */
  async instantField(): Promise<NumberTable> {
    const field = await this.ensemble.snapshot();
    const table = fieldTable(this.engine.grid, field, this.ensemble.resolutionOf(field, this.clock.timeStep));
    return withMach(table, this.model.spec);
  }

  /** Whether the transient's last window has ended, and the next has too little to show in its place. */
  get isBetweenWindows(): boolean {
    const { window } = this.transient;
    return window !== undefined && window.start > 0 && window.samples < LEAST_SHOWN_SAMPLES;
  }

  /** The same as `facts`, but until averaging starts with what was measured lately. From the first call on, the walls count. */
  async latestFacts(): Promise<RunFacts> {
    if (this.averaging) return this.facts();
    const [{ ensemble }, { walls }, { window }, { step, timeStep }] = [this, this.ensemble, this.transient, this.clock];
    walls.enable();
    const duration = (step - (walls.firstStep ?? step)) * timeStep;
    const means =
      window && window.samples >= LEAST_SHOWN_SAMPLES
        ? ensemble.means(window.samples, duration)
        : { field: await ensemble.snapshot(), ...walls.loads(duration) };
    // Outside a window or a frame nobody else reads them.
    if (!window && !this.frames) {
      walls.clear();
      walls.firstStep = step;
    }
    return this.facts({ ...means, errors: forEachTable(() => ({})) });
  }

  /** All that the results are made from. Before averaging starts, the averages are the present state, unless others are given. */
  async facts(latest?: Averages): Promise<RunFacts> {
    const { model, engine, ensemble, averaging } = this;
    const { step, time, timeStep } = this.clock;
    await engine.measure();
    const history = this.history.table({ step, time, particles: engine.count }, engine.census());
    const averages = averaging?.averages() ??
      latest ?? {
        field: await ensemble.snapshot(),
        ...ensemble.walls.loads(0),
        errors: forEachTable(() => ({})),
      };
    return {
      model,
      caseAsRun: caseAsRun(model),
      regime: regimeOf(model),
      grid: engine.grid,
      moleculesPerWeight: engine.moleculesPerWeight,
      step,
      time,
      timeStep,
      particles: engine.count,
      work: this.totalWork(),
      finished: this.finished,
      neverSettled: this.transient.gaveUp,
      averaging: averaging?.facts(),
      history,
      averages,
      resolution: ensemble.resolutionOf(averages.field, timeStep),
      frames: this.frames?.facts(),
      reactions: this.reactions?.save(),
      wallTemperatures: ensemble.steering.temperatures(),
      warnings: [...this.warnings, ...this.forecast, ...(averaging ? ensemble.steering.warnings() : [])],
    };
  }

  /** It shares arrays with the run, and holds until the next step. */
  save(): RunState {
    return {
      clock: this.clock.save(),
      work: this.totalWork(),
      wallScales: this.ensemble.walls.scales,
      history: this.history.rows,
      transient: this.transient.save(),
      averaging: this.averaging?.save(),
      steering: this.ensemble.steering.save(),
      frames: this.frames?.save(),
      reactions: this.reactions?.save(),
      falseStarts: this.falseStarts,
      warnings: this.warnings,
    };
  }

  /** Unknown while the run is to end on its error bars. */
  private get endStep(): number | undefined {
    const { end } = this.model.spec.time;
    return end === undefined ? undefined : Math.max(this.clock.stepAt(end), 1);
  }

  /** The steps that the history is spaced for from the first. A run about its loads has little use for a close one. */
  private get leastSteps(): number {
    const { spec, settings } = this.model;
    if (settings.reweighs === "walls") return STEPS_FOR_LOADS;
    return (spec.solver.timeStep !== undefined && this.endStep) || 0;
  }

  /** A steady run changes its weights at the ends of its windows. One with frames has none, and follows its gas all along. */
  private get mustReweigh(): boolean {
    const { ensemble, frames, clock } = this;
    if (!this.model.settings.reweighs) return false;
    return ensemble.count > ensemble.mostParticles || (frames !== undefined && clock.step % STEPS_A_WEIGHING === 0);
  }

  /** The last step is always averaged, so that every finished run has results. */
  private averagingStep(): number {
    const { end } = this.transient;
    return Math.min(end === undefined ? LIMITS.steps : this.clock.stepAt(end), (this.endStep ?? LIMITS.steps) - 1);
  }

  private startAveraging(): void {
    this.frames?.carryOver();
    this.reactions?.startAveraging();
    this.transient.finish();
    this.ensemble.steering.update();
    this.ensemble.steering.clear();
    this.ensemble.walls.enable();
    this.averaging = Averaging.begin(this.model, this.clock, this.ensemble, 2 * (this.falseStarts.at(-1) ?? 0));
  }

  /** A run that chose when to average, and finds that it chose too soon, goes back to waiting. */
  private afterAveragedStep(averaging: Averaging, sampled: boolean): void {
    const { transient, falseStarts } = this;
    const closedBatch = averaging.afterStep(sampled);
    const { sampleFrom, end } = this.model.spec.time;
    if (sampleFrom !== undefined || end !== undefined || transient.gaveUp || falseStarts.length >= MOST_FALSE_STARTS)
      return;
    if (!transient.isOverfull && !(closedBatch && averaging.isRipe && averaging.drift())) return;
    falseStarts.push(averaging.steps);
    this.averaging = undefined;
    transient.reopen();
  }

  private totalWork(): Work {
    this.work.collisions += this.engine.takeCollisions();
    return { ...this.work };
  }
}
