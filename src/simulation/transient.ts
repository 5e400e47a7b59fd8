// Before averaging starts, the run measures itself in windows and adapts its grid, time step and particle weight.
// The last stretch of the transient is left alone, so that the flow settles on what will be averaged.
import { isOpen } from "../case/types.js";
import { Grid } from "../geometry/grid.js";
import { BOLTZMANN } from "../math/constants.js";
import { clamp, norm, rounded } from "../math/portable.js";
import { Random } from "../math/random.js";
import { averageField, type Field, resolutionOf } from "../results/field.js";
import { DEFAULT_RELATIVE_ERROR, LEAST_TRANSIENT, settlingTime } from "./estimate.js";
import { hasSettled, monitorsOf } from "./monitors.js";
import { refinementOf } from "./refine.js";
import type { Run } from "./run.js";
import { resample } from "./seeding.js";
import { baseCellSize, cellsAStep, collisionsAStep } from "./settings.js";
import { stepAt, timeOf, type Window } from "./state.js";

/** With a given `sampleFrom`, the transient is twelve windows long, and the run adapts after the first eight. */
const WINDOWS = 12;
const ADAPTING_WINDOWS = 8;
const SHORTEST_WINDOW = 10;
const SAMPLES_A_WINDOW = 48;
/** Settling times after which a run stops waiting for a steady state. */
const LONGEST_TRANSIENT = 300;
const RESAMPLING_STREAM = -2;

export function planWindow({ model, state }: Run): Window | undefined {
  const { spec, settings } = model;
  const { sampleFrom } = spec.time;
  const adapts = settings.refine || spec.solver.timeStep === undefined || isOpen(spec) || sampleFrom === undefined;
  if (!adapts || state.settledAt !== undefined) return undefined;
  const duration =
    sampleFrom === undefined ? Math.max(settlingTime(model) / 2, timeOf(state) / 8) : sampleFrom / WINDOWS;
  const end = state.step + Math.max(Math.round(duration / state.timeStep), SHORTEST_WINDOW);
  if (sampleFrom !== undefined && end > stepAt(state, (sampleFrom * (ADAPTING_WINDOWS + 0.5)) / WINDOWS))
    return undefined;
  return { start: state.step, end, samples: 0 };
}

/** The field is sampled in the second half of a window. */
export function samplesWindow({ start, end }: Window, step: number): boolean {
  return 2 * step >= start + end && (end - 1 - step) % Math.ceil((end - start) / (2 * SAMPLES_A_WINDOW)) === 0;
}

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

function adaptTimeStep({ model, state }: Run, field: Field, nuDt: Float32Array): void {
  const { spec, settings, frame, mixture } = model;
  const densities = mixture.ids.map((id) => field[`n_${id}`]);
  const speeds = field.T.map((temperature, cell) => {
    const thermal =
      temperature > 0
        ? Math.sqrt((BOLTZMANN * temperature) / mixture.meanMass(densities.map((column) => column[cell])))
        : 0;
    return norm(frame.hasX ? field.ux[cell] : 0, frame.hasY ? field.uy[cell] : 0) + 1.6 * thermal;
  });
  const byCrossing = (cellsAStep(frame) * baseCellSize(frame, settings)) / topOf(speeds, field.particles, 0.02);
  const byCollisions = (collisionsAStep(settings, frame) * state.timeStep) / topOf(nuDt, field.particles, 0.002);
  const byLength = (spec.time.sampleFrom ?? Number.POSITIVE_INFINITY) / 50;
  const ratio = Math.min(byCrossing, byCollisions, byLength) / state.timeStep;
  if (!Number.isFinite(ratio) || (ratio > 0.85 && ratio < 1.15)) return;
  Object.assign(state, {
    epochTime: timeOf(state),
    epochStep: state.step,
    timeStep: rounded(state.timeStep * Math.min(ratio, 2), 2),
  });
}

/** Multiplies the particles by `ratio`, and their weight by its inverse, on a new grid if one is given. */
async function redistribute({ model, engine, state }: Run, ratio: number, grid?: Grid): Promise<void> {
  const particles = await engine.measure();
  const inbox = engine.inbox(Math.ceil(engine.count * ratio));
  const count = resample(particles, inbox, ratio, new Random(model.settings.seed, state.step, RESAMPLING_STREAM));
  state.moleculesPerWeight /= ratio;
  if (grid) engine.setGrid(grid, state.moleculesPerWeight);
  else engine.setMoleculesPerWeight(state.moleculesPerWeight);
  await engine.load(count);
}

/** What brings an open domain back to `solver.particles`. A closed one keeps the particles it was given. */
function wantedRatio({ model, engine }: Run): number {
  const ratio = model.settings.particles / engine.count;
  const slack = 0.08 + 4 / Math.sqrt(model.settings.particles);
  return !isOpen(model.spec) || engine.count === 0 || Math.abs(ratio - 1) < slack ? 1 : clamp(ratio, 0, 2);
}

function checkSettled(run: Run, field: Field, window: Window): void {
  const { model, state, engine, walls } = run;
  const loads = walls.loads((window.end - window.start) * state.timeStep, state.moleculesPerWeight);
  state.windows = [...state.windows.slice(-3), monitorsOf(model, engine.grid, field, loads)];
  const elapsed = timeOf(state) / settlingTime(model);
  const tolerance = (model.spec.time.relativeError ?? DEFAULT_RELATIVE_ERROR) / 2;
  if (elapsed < LEAST_TRANSIENT || !(hasSettled(state.windows, tolerance) || elapsed > LONGEST_TRANSIENT)) return;
  state.neverSettled = !hasSettled(state.windows, tolerance);
  state.settledAt = 1.3 * timeOf(state);
}

async function closeWindow(run: Run, window: Window): Promise<void> {
  const { model, state, engine } = run;
  const { spec, settings, frame, solids } = model;
  const field = averageField(model, engine.grid, engine.tallies(), window.samples, state.moleculesPerWeight);
  const { nuDt, meanFreePath } = resolutionOf(model, engine.grid, field, state.timeStep, run.transport);
  if (spec.time.sampleFrom === undefined) checkSettled(run, field, window);
  if (spec.solver.timeStep === undefined) adaptTimeStep(run, field, nuDt);
  const ratio = wantedRatio(run);
  if (settings.refine) {
    const splitter = refinementOf(model, engine.grid, field, meanFreePath, state.moleculesPerWeight / ratio);
    await redistribute(run, ratio, new Grid(frame, settings.columns, settings.rows, solids, splitter));
  } else if (ratio !== 1) await redistribute(run, ratio);
  run.clearTallies();
  state.window = planWindow(run);
}

/** Whether `adapt` has anything to do after this step of the transient. */
export function needsAdapting({ state, engine, model }: Run): boolean {
  return (
    state.step === state.window?.end || (engine.count > 1.6 * model.settings.particles + 1000 && isOpen(model.spec))
  );
}

export async function adapt(run: Run): Promise<void> {
  const { state } = run;
  if (state.step === state.window?.end) return closeWindow(run, state.window);
  // The domain is filling faster than the windows follow. Sums taken with the old weight are of no more use.
  await redistribute(run, wantedRatio(run));
  run.clearTallies();
  if (state.window) state.window = { ...state.window, start: state.step, samples: 0 };
}
