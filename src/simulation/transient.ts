// Before averaging starts, the run measures itself in windows and adapts its grid, time step and particle weight.
// The last stretch of the transient is left alone, so that the flow settles on what will be averaged.
import { isOpen } from "../case/boundaries.js";
import type { Model } from "../engine/model.js";
import { SAMPLE_BEFORE, SAMPLE_NONE } from "../generated/layout.js";
import { BOLTZMANN } from "../math/constants.js";
import { clamp, norm, rounded } from "../math/portable.js";
import type { Field } from "../results/field.js";
import type { Clock } from "./clock.js";
import type { Ensemble } from "./ensemble.js";
import { LEAST_TRANSIENT, targetErrorOf } from "./estimate.js";
import { hasSettled, type Monitor, monitorsOf } from "./monitors.js";
import { refinedGrid } from "./refine.js";
import { baseCellSize, cellsAStep, collisionsAllowed, stepAtOpenings } from "./settings.js";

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

/** The value that only `share` of the particles are in cells above. */
function topOf(values: Float32Array, particles: Float32Array, share: number): number {
  const order = Array.from(values.keys()).sort((a, b) => values[b] - values[a] || a - b);
  let left = share * particles.reduce((total, count) => total + count, 0);
  const cell = order.find((index) => {
    left -= particles[index];
    return left < 0;
  });
  return cell === undefined ? 0 : values[cell];
}

/** The time step that suits a measured field, or the present one if that is near enough. */
function suitableTimeStep(model: Model, field: Field, nuDt: Float32Array, timeStep: number): number {
  const { spec, settings, frame, mixture } = model;
  const densities = mixture.ids.map((id) => field[`n_${id}`]);
  const speeds = field.T.map((temperature, cell) => {
    const mass = mixture.meanMass(densities.map((column) => column[cell]));
    const thermal = temperature > 0 ? Math.sqrt((BOLTZMANN * temperature) / mass) : 0;
    return (
      norm(frame.hasX ? field.ux[cell] : 0, frame.hasY ? field.uy[cell] : 0, frame.hasZ ? field.uz[cell] : 0) +
      1.6 * thermal
    );
  });
  const byCrossing =
    (cellsAStep(settings, frame) * baseCellSize(frame, settings)) / topOf(speeds, field.particles, 0.02);
  const byCollisions = (collisionsAllowed(model, settings) * timeStep) / topOf(nuDt, field.particles, 0.002);
  const byLength = (spec.time.sampleFrom ?? Number.POSITIVE_INFINITY) / 50;
  const ratio = Math.min(byCrossing, byCollisions, byLength, stepAtOpenings(model, settings)) / timeStep;
  return !Number.isFinite(ratio) || (ratio > 0.85 && ratio < 1.15)
    ? timeStep
    : rounded(timeStep * Math.min(ratio, 2), 2);
}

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
    this.state = state ? structuredClone(state) : { windows: [] };
    if (!state) this.state.window = this.planWindow();
  }

  /** When averaging is to start, if that is known yet. */
  get end(): number | undefined {
    return this.model.spec.time.sampleFrom ?? this.state.settledAt;
  }

  /** Whether a window is under way, at whose end the run will adapt again. */
  get isAdapting(): boolean {
    return this.state.window !== undefined;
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
    const duration = sampleFrom === undefined ? Math.max(settling.time / 2, clock.time / 8) : sampleFrom / WINDOWS;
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
    state.settledAt = LAST_STRETCH * clock.time;
  }

  private async closeWindow({ start, end, samples }: Window): Promise<void> {
    const { model, clock, ensemble } = this;
    const means = ensemble.means(samples, (end - start) * clock.timeStep);
    const { field } = means;
    const { nuDt, meanFreePath } = ensemble.resolutionOf(field, clock.timeStep);
    if (model.spec.time.sampleFrom === undefined) this.judge(monitorsOf(model, ensemble.grid, means));
    const timeStep =
      model.spec.solver.timeStep === undefined ? suitableTimeStep(model, field, nuDt, clock.timeStep) : clock.timeStep;
    if (timeStep !== clock.timeStep) clock.changeTimeStep(timeStep);
    if (model.settings.reweighs) await ensemble.reweigh(field);
    const ratio = this.wantedRatio();
    const measured = {
      grid: ensemble.grid,
      field,
      meanFreePath,
      moleculesPerWeight: ensemble.moleculesPerWeight / ratio,
    };
    const grid = model.settings.refine ? refinedGrid(model, measured) : undefined;
    if (grid || ratio !== 1) await ensemble.redistribute(ratio, grid);
    ensemble.clearTallies();
    this.state.window = this.planWindow();
  }

  /** Sums taken with the old weight are of no more use. */
  private async thinOut(): Promise<void> {
    const { state, clock, ensemble } = this;
    await ensemble.redistribute(this.wantedRatio());
    ensemble.clearTallies();
    if (state.window) state.window = { ...state.window, start: clock.step, samples: 0 };
  }
}
