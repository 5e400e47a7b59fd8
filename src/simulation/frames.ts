// The flow against time: at even intervals a field, averaged over a short exposure, and the loads and flows since the last.
import { LIMITS } from "../case/limits.js";
import type { Engine } from "../engine/engine.js";
import type { Model } from "../engine/model.js";
import type { FrameFacts } from "../results/facts.js";
import { averageField, type Field } from "../results/field.js";
import type { Columns, Loads } from "../results/wall-loads.js";
import type { Clock } from "./clock.js";
import type { Ensemble } from "./ensemble.js";
import { baseCellSize } from "./settings.js";

type Totals = FrameFacts["totals"];

export interface FramesState {
  /** The interval, and the steps of an exposure on each side of its frame. A run that is extended keeps both. */
  interval: number;
  reach: number;
  /** In the exposure under way. */
  samples: number;
  /** The integrals over time of the loads and flows, as far as earlier frames have taken them from the wall's sums. */
  taken?: Totals;
  frames: Omit<FrameFacts, "field">[];
}

export interface SavedFrames {
  state: FramesState;
  fields: Field[];
}

const MOST_SAMPLES = 64;
/** Frames that sound crosses the domain between show no waves, and are averaged over this share of their interval. */
const SLOW_EXPOSURE = 1 / 20;

function firstState({ spec: { time }, settings, frame, extremes }: Model): FramesState {
  const interval = (time.end ?? 0) / (time.frames ?? 1);
  const speed = extremes.flowSpeed + extremes.thermalSpeed;
  const sharp = frame.dimensions === 0 ? 0 : baseCellSize(frame, settings) / speed;
  const exposure =
    time.exposure ??
    Math.max(sharp, interval * speed > frame.widest && frame.dimensions > 0 ? SLOW_EXPOSURE * interval : 0);
  const reach = Math.min(
    Math.round(exposure / settings.timeStep / 2),
    Math.floor((interval / settings.timeStep - 2) / 2),
  );
  return { interval, reach: Math.max(reach, 0), samples: 0, frames: [] };
}

function combined(
  loads: Pick<Loads, keyof Totals>,
  taken: Totals | undefined,
  change: (value: number, taken: number) => number,
): Totals {
  const each = (columns: Columns, before?: Record<string, number[]>): Record<string, number[]> =>
    Object.fromEntries(
      Object.entries(columns).map(([name, column]) => [
        name,
        Array.from(column, (value, row) => change(value, before?.[name][row] ?? 0)),
      ]),
    );
  return { walls: each(loads.walls, taken?.walls), faces: each(loads.faces, taken?.faces) };
}

export class Frames {
  private readonly state: FramesState;
  private readonly fields: Field[];

  constructor(
    private readonly model: Model,
    private readonly engine: Engine,
    private readonly clock: Clock,
    private readonly ensemble: Ensemble,
    saved?: SavedFrames,
  ) {
    this.state = saved ? structuredClone(saved.state) : firstState(model);
    this.fields = [...(saved?.fields ?? [])];
  }

  async afterStep(): Promise<void> {
    const { state, clock, fields, engine } = this;
    if (state.frames.length < LIMITS.frames && clock.step >= this.stepOf(state.frames.length)) this.closeInterval();
    const offset = clock.step - this.stepOf(fields.length);
    if (offset < -state.reach || fields.length === LIMITS.frames) return;
    if (offset % Math.ceil((2 * state.reach + 1) / MOST_SAMPLES) === 0) {
      await engine.sampleInto("exposure");
      state.samples++;
    }
    if (offset < state.reach) return;
    fields.push(this.exposed());
    engine.cellTables.clear("exposure");
    state.samples = 0;
  }

  /** Must come before the walls' sums are cleared. */
  carryOver(): void {
    this.state.taken = combined(this.ensemble.walls.loads(1), this.state.taken, (value, taken) => taken - value);
  }

  /** The last exposure is cut short where the run stands. */
  facts(): FrameFacts[] {
    return this.state.frames.map((frame, index) => ({ ...frame, field: this.fields[index] ?? this.exposed() }));
  }

  save(): SavedFrames {
    return { state: this.state, fields: this.fields };
  }

  private stepOf(frame: number): number {
    return Math.max(this.clock.stepAt((frame + 1) * this.state.interval), frame + 1);
  }

  private exposed(): Field {
    const { model, engine, state } = this;
    return averageField(
      model,
      engine.grid,
      engine.cellTables.tallies("exposure"),
      state.samples,
      engine.moleculesPerWeight,
    );
  }

  private closeInterval(): void {
    const { state, clock } = this;
    const integrals = this.ensemble.walls.loads(1);
    const duration = clock.time - (state.frames.at(-1)?.time ?? 0);
    state.frames.push({
      time: clock.time,
      totals: combined(integrals, state.taken, (value, taken) => (value - taken) / duration),
    });
    state.taken = combined(integrals, undefined, (value) => value);
  }
}
