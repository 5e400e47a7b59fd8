// Before averaging starts, the run measures itself in windows and adapts its grid, time step and particle weight.
// The last stretch of the transient is left alone, so that the flow settles on what will be averaged.

import { isOpen } from "../case/boundaries.js";
import type { Model } from "../engine/model.js";
import { SAMPLE_BEFORE, SAMPLE_NONE } from "../generated/layout.js";
import { clamp } from "../math/portable.js";
import { slackForForces } from "../results/cell-limits.js";
import type { Field } from "../results/field.js";
import type { Loads } from "../results/wall-loads.js";
import type { Clock } from "./clock.js";
import { AFTER_THINNING, type Ensemble } from "./ensemble.js";
import { LEAST_TRANSIENT } from "./estimate.js";
import { hasSettled, type Monitor, monitorsOf } from "./monitors.js";
import { targetErrorOf } from "./noise.js";
import { type Measured, refinedGrid } from "./refine.js";
import { suitableTimeStep } from "./time-step.js";
import { COARSE_SHARE, isResolved, startsCoarse, wallWeights } from "./wall-weights.js";

/** A stretch of the transient, at whose end the run adapts to what it measured. */
interface Window {
  start: number;
  end: number;
  samples: number;
}

export interface TransientState {
  window?: Window;
  /** The monitors of the last four windows. */
  windows: Monitor[][];
  /** When a run that finds its own steady state starts to average. */
  settledAt?: number;
  /** When it last went back to waiting, because the averages drifted. */
  reopenedAt?: number;
  /** Whether it gave up waiting. */
  neverSettled?: boolean;
  /** With weights for the walls: whether few particles still carry the flow, and then the times that it has refined since. */
  isCoarse?: boolean;
  refinements?: number;
}

/** With a given `sampleFrom`, the transient is twelve windows long, and the run adapts after the first eight. */
const WINDOWS = 12;
const ADAPTING_WINDOWS = 8;
const SHORTEST_WINDOW = 10;
const SAMPLES_A_WINDOW = 48;
/** Settling times after which a run stops waiting for a steady state. */
const LONGEST_TRANSIENT = 300;
/** A drift shows that the settling time was too short, so after one the run waits at least this many times as long again. */
const SECOND_CHANCE = 10;
/** Once the flow looks steady, the time by which it is let settle on the final grid, as a multiple of the time so far. */
const LAST_STRETCH = 1.3;
/** After a coarse run only the gas near the walls must settle again. Its windows and its last stretch, in settling times. */
const AFTER_COARSE = { window: 1 / 4, stretch: 1 / 2 };
/** It then refines until its grid is resolved, at most so many times. */
const MOST_REFINEMENTS = 6;
/** A coarse run may have this many times the collisions in a step. */
const COARSE_STEP = 1.5;
/** After so many settling times a coarse run keeps its grid, unless its particles pass this multiple of their share. */
const FORMED = { times: 2.2, growth: 1.6 };

export class Transient {
  private state: TransientState;
  private readonly open: boolean;

  constructor(
    private readonly model: Model,
    private readonly clock: Clock,
    private readonly ensemble: Ensemble,
    state?: TransientState,
  ) {
    this.open = isOpen(model.spec);
    this.state = state ? structuredClone(state) : { windows: [], ...(startsCoarse(model) && { isCoarse: true }) };
    if (!state) this.state.window = this.planWindow();
  }

  /** When averaging is to start, if that is known yet. */
  get end(): number | undefined {
    return this.model.spec.time.sampleFrom ?? this.state.settledAt;
  }

  /** Whether weights that follow the gas will be set again, at the end of a window. */
  get followsTheGas(): boolean {
    return this.state.window !== undefined && this.model.settings.reweighs === "locally";
  }

  get window(): Readonly<Window> | undefined {
    return this.state.window;
  }

  get gaveUp(): boolean {
    return this.state.neverSettled ?? false;
  }

  /** The field is sampled in the second half of a window. */
  get sampling(): number {
    const { window } = this.state;
    const { step } = this.clock;
    if (!window || 2 * step < window.start + window.end) return SAMPLE_NONE;
    const stride = Math.ceil((window.end - window.start) / (2 * SAMPLES_A_WINDOW));
    return (window.end - 1 - step) % stride === 0 ? SAMPLE_BEFORE : SAMPLE_NONE;
  }

  /** Whether gas has entered faster than the windows follow, or than the memory holds. */
  get isOverfull(): boolean {
    return this.open && !this.model.settings.reweighs && this.ensemble.count > this.ensemble.mostParticles;
  }

  /** Follows each step. There is a promise to wait for only when the run adapts. */
  afterStep(sampled: boolean): Promise<void> | undefined {
    const { window } = this.state;
    if (window && sampled) window.samples++;
    if (this.clock.step === window?.end) return this.closeWindow(window);
    return this.isOverfull ? this.thinOut() : undefined;
  }

  /** Ends the window in progress, and forgets what it measured. */
  finish(): void {
    if (this.state.window?.samples) this.ensemble.clearTallies();
    else this.ensemble.walls.clear();
    this.state.window = undefined;
  }

  /** Goes back to waiting for a steady state. */
  reopen(): void {
    this.ensemble.clearTallies();
    this.state = { windows: [], reopenedAt: this.clock.time };
    this.state.window = this.planWindow();
  }

  save(): TransientState {
    return this.state;
  }

  private planWindow(): Window | undefined {
    const { clock } = this;
    const { spec, settings, settling } = this.model;
    const { sampleFrom } = spec.time;
    const adapts =
      settings.refine ||
      spec.solver.timeStep === undefined ||
      this.open ||
      settings.reweighs ||
      sampleFrom === undefined;
    if (!adapts || spec.time.frames || this.state.settledAt !== undefined) return undefined;
    const waiting = this.state.refinements
      ? AFTER_COARSE.window * settling.time
      : Math.max(settling.time / 2, clock.time / 8);
    const duration = sampleFrom === undefined ? waiting : sampleFrom / WINDOWS;
    const end = clock.step + Math.max(Math.round(duration / clock.timeStep), SHORTEST_WINDOW);
    if (sampleFrom !== undefined && end > clock.stepAt((sampleFrom * (ADAPTING_WINDOWS + 0.5)) / WINDOWS))
      return undefined;
    return { start: clock.step, end, samples: 0 };
  }

  /** What brings an open domain back to `solver.particles`. A closed one keeps the particles it was given. */
  private wantedRatio(): number {
    const { particles } = this.model.settings;
    const ratio = particles / this.ensemble.count;
    const slack = this.isOverfull ? 0 : 0.08 + 4 / Math.sqrt(particles);
    return !this.open || this.model.settings.reweighs || this.ensemble.count === 0 || Math.abs(ratio - 1) < slack
      ? 1
      : clamp(ratio, 0, 2);
  }

  private judge(monitors: Monitor[]): void {
    const { model, state, clock } = this;
    state.windows = [...state.windows.slice(-3), monitors];
    const elapsed = clock.time / model.settling.time;
    const settled = hasSettled(state.windows, targetErrorOf(model.spec) / 2);
    const hopeless = elapsed > LONGEST_TRANSIENT && clock.time > SECOND_CHANCE * (state.reopenedAt ?? 0);
    if (elapsed < LEAST_TRANSIENT || !(settled || hopeless)) return;
    state.neverSettled = !settled;
    if (state.isCoarse) Object.assign(state, { isCoarse: false, refinements: 0 });
    else state.settledAt = LAST_STRETCH * clock.time;
  }

  /** Whether a coarse run's flow has formed, so that its grid and weights need no more changes. */
  private get isFormed(): boolean {
    const { settling, settings } = this.model;
    return (
      this.state.isCoarse === true &&
      this.clock.time > FORMED.times * settling.time &&
      this.ensemble.count < FORMED.growth * COARSE_SHARE * settings.particles
    );
  }

  /** Returns whether the grid is to be kept. */
  private weighForWalls(measured: Measured): boolean {
    const { model, state, clock, ensemble } = this;
    const room = state.isCoarse ? undefined : AFTER_THINNING * ensemble.mostParticles;
    const isFine = (state.refinements ?? 0) > 0 && isResolved(model, measured);
    if (!isFine) ensemble.setWeights(wallWeights(model, measured, room));
    if (state.refinements !== undefined && (isFine || ++state.refinements === MOST_REFINEMENTS))
      state.settledAt = clock.time + AFTER_COARSE.stretch * model.settling.time;
    return isFine;
  }

  private async closeWindow({ start, end, samples }: Window): Promise<void> {
    const { model, state, clock, ensemble } = this;
    const { sampleFrom } = model.spec.time;
    const means = ensemble.means(samples, (end - start) * clock.timeStep);
    if (sampleFrom === undefined && !state.refinements) this.judge(monitorsOf(model, ensemble.grid, means));
    if (!this.isFormed) await this.adapt(means, samples);
    ensemble.clearTallies();
    state.window = this.planWindow();
  }

  private async adapt(means: Loads & { field: Field }, samples: number): Promise<void> {
    const { model, clock, ensemble } = this;
    const { field } = means;
    const leeway = this.state.isCoarse ? COARSE_STEP : 1;
    const { nuDt, meanFreePath } = ensemble.resolutionOf(field, clock.timeStep / leeway);
    const timeStep =
      model.spec.solver.timeStep === undefined
        ? suitableTimeStep(model, ensemble.grid, field, nuDt, clock.timeStep)
        : clock.timeStep;
    if (timeStep !== clock.timeStep) clock.changeTimeStep(timeStep);
    const ratio = this.wantedRatio();
    const { reweighs } = model.settings;
    const measured = {
      grid: ensemble.grid,
      field,
      samples,
      meanFreePath,
      moleculesPerWeight: ensemble.moleculesPerWeight / ratio,
      ...(reweighs === "walls" && !this.state.isCoarse && { slack: slackForForces(model, means) }),
    };
    if (reweighs === "walls" && this.weighForWalls(measured)) return;
    if (reweighs && reweighs !== "walls") await ensemble.reweigh(field);
    const grid = model.settings.refine ? refinedGrid(model, { ...measured, grid: ensemble.grid }) : undefined;
    if (grid || ratio !== 1) await ensemble.redistribute(ratio, grid);
  }

  /** Sums taken with the old weight are of no more use. */
  private async thinOut(): Promise<void> {
    const { state, clock, ensemble } = this;
    await ensemble.redistribute(this.wantedRatio());
    ensemble.clearTallies();
    if (state.window) state.window = { ...state.window, start: clock.step, samples: 0 };
  }
}
