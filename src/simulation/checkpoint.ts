// Everything that a run needs to go on as if it had never stopped. Random streams are keyed on the step, so they
// have no state to store.
import { InputError } from "../case/errors.js";
import { parseOverride } from "../case/overrides.js";
import type { Case } from "../case/types.js";
import { Engine, type EngineOptions } from "../engine/engine.js";
import type { KernelKind } from "../engine/kernel.js";
import type { Model, Settings } from "../engine/model.js";
import type { Platform } from "../engine/platform.js";
import { ParticleRecord, TrendRecord } from "../generated/layout.js";
import { Grid } from "../geometry/grid.js";
import { replay } from "../geometry/leaves.js";
import { defineCase } from "../input/load.js";
import type { ErrorBarState } from "../results/error-bars.js";
import { AVERAGE_TABLES, type AverageTable } from "./averaging.js";
import { type Container, decodeContainer, encodeContainer, joinBytes } from "./checkpoint-format.js";
import { Run } from "./run.js";
import { modelOf } from "./settings.js";
import { type RunState, stepAt, timeOf } from "./state.js";

interface Header {
  case: Case;
  settings: Settings;
  kernel: KernelKind;
  /** Whether the run had a transport function, which cannot be stored. */
  ownTransport: boolean;
  state: RunState;
  errorBars: Record<AverageTable, ErrorBarState>;
}

export interface Checkpoint extends Container<Header> {
  model: Model;
}

const CHANGEABLE = ["time.end", "time.relativeError", "solver.maxParticles"];

function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** A copy that starts on a boundary fit for any typed array. */
function aligned(bytes: Uint8Array): ArrayBuffer {
  return new Uint8Array(bytes).buffer;
}

/** The tables that are stored just as they lie in memory. */
function tablesOf({ engine, walls }: Run): Record<string, Uint8Array> {
  const { heap, world } = engine;
  const { sums, origins } = engine.tallies();
  return {
    credits: heap.bytes(world.credits, world.weighted ? 4 * engine.runCount : 0),
    trends: heap.bytes(world.trends, engine.keepsTrends ? world.cellCount * TrendRecord.size : 0),
    tallies: bytesOf(sums),
    tallyOrigins: bytesOf(origins),
    wallPending: bytesOf(walls.pending()),
    wallTotals: bytesOf(walls.totals),
  };
}

/** The pieces are views of the run's memory, and hold until its next step. */
export async function saveRun(run: Run, kernel: KernelKind): Promise<Uint8Array[]> {
  const { model, engine, state, errorBars } = run;
  state.collisions += engine.takeCollisions();
  const header = {
    case: model.spec,
    settings: model.settings,
    kernel,
    ownTransport: run.transport !== undefined,
    state,
    errorBars: Object.fromEntries(AVERAGE_TABLES.map((table) => [table, errorBars[table].state])),
  };
  const sections = {
    splits: engine.grid.leaves.splits,
    particles: bytesOf(await engine.measure()),
    starts: engine.heap.bytes(engine.world.starts, 4 * (engine.runCount + 1)),
    ...tablesOf(run),
    ...Object.fromEntries(AVERAGE_TABLES.map((table) => [`errors.${table}`, bytesOf(errorBars[table].memory)])),
  };
  return encodeContainer({ header, sections });
}

/** Applies changes to the case of a run under way. Setting one way to end the run drops the other. */
export function changeRunningCase(spec: Case, set: readonly string[]): Case {
  const overrides = set.map(parseOverride);
  const fixed = overrides.find(({ path }) => !CHANGEABLE.includes(path.join(".")));
  if (fixed)
    throw new InputError({
      file: `--set ${fixed.text}`,
      message: `A run under way can change only ${CHANGEABLE.join(", ")}. Start a new run for this.`,
    });
  const sets = (key: string): boolean => overrides.some(({ path, value }) => path[1] === key && value !== undefined);
  const dropped = sets("end") ? ["time.relativeError="] : sets("relativeError") ? ["time.end="] : [];
  return defineCase(spec, { set: [...dropped, ...set] });
}

export function openCheckpoint(bytes: Uint8Array, file: string, set: readonly string[]): Checkpoint {
  const { header, sections } = decodeContainer<Header>(bytes, file);
  const spec = set.length > 0 ? changeRunningCase(header.case, set) : header.case;
  const { end } = spec.time;
  if (end !== undefined && end !== header.case.time.end && stepAt(header.state, end) < header.state.step) {
    throw new InputError({
      file,
      path: ["time", "end"],
      value: end,
      message: `The run is already at step ${header.state.step}, past this. Give a later end.`,
    });
  }
  // A run that was to find its own steady state keeps doing so if it has found it.
  if (header.case.time.sampleFrom === undefined && header.state.settledAt !== undefined)
    spec.time.sampleFrom = undefined;
  const settings = { ...header.settings, maxParticles: spec.solver.maxParticles ?? header.settings.maxParticles };
  return { header, sections, model: modelOf(spec, settings) };
}

/** For benchmarks: a checkpoint that goes on with another time step or mixing rule, so that one warm-up serves several. */
export function retuned(
  parts: readonly Uint8Array[],
  changes: Partial<Pick<Settings, "timeStep" | "transport">>,
): Uint8Array {
  const { header, sections } = decodeContainer<Header>(joinBytes(parts), "checkpoint");
  const { state } = header;
  Object.assign(header.settings, changes);
  Object.assign(state, {
    epochTime: timeOf(state),
    epochStep: state.step,
    timeStep: changes.timeStep ?? state.timeStep,
  });
  return joinBytes(encodeContainer({ header, sections }));
}

export function restoreRun(
  platform: Platform,
  { header, sections, model }: Checkpoint,
  options: EngineOptions,
): Promise<Run> {
  if (header.ownTransport && !options.transport) {
    throw new InputError({
      message: "This run has a transport function of its own. Resume it from a script, and pass the same function.",
    });
  }
  const { frame, settings, solids } = model;
  return Engine.using(platform, model, options, async (engine) => {
    const splitter = sections.splits.length > 0 ? replay(sections.splits) : undefined;
    engine.setGrid(new Grid(frame, settings.columns, settings.rows, solids, splitter), header.state.moleculesPerWeight);
    bytesOf(engine.inbox(sections.particles.length / ParticleRecord.size)).set(sections.particles);
    engine.loadSorted(new Uint32Array(aligned(sections.starts)));
    const run = new Run(model, engine, header.state, options.transport);
    for (const [name, bytes] of Object.entries(tablesOf(run))) bytes.set(sections[name]);
    for (const table of AVERAGE_TABLES) {
      Object.assign(run.errorBars[table], {
        state: header.errorBars[table],
        memory: new Float32Array(aligned(sections[`errors.${table}`])),
      });
    }
    return run;
  });
}
