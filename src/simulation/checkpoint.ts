// Saves everything that a run needs to go on as if it had never stopped, and takes it up again. Random streams are
// keyed on the step, so they have no state to store.
import { InputError } from "../case/errors.js";
import { parseOverride } from "../case/overrides.js";
import type { Case } from "../case/types.js";
import { Engine } from "../engine/engine.js";
import type { KernelKind } from "../engine/kernel.js";
import type { Model, Settings } from "../engine/model.js";
import type { Platform } from "../engine/platform.js";
import { RECORDS } from "../generated/layout.js";
import { Grid } from "../geometry/grid.js";
import { Space } from "../geometry/space.js";
import { defineCase } from "../input/load.js";
import { FIELDS } from "../results/wall-loads.js";
import { decodeContainer, encodeContainer } from "./checkpoint-format.js";
import { Clock } from "./clock.js";
import { type FirstHeader, migrateFirstFormat } from "./format-1/migrate.js";
import { storedModel } from "./model.js";
import { aligned, bytesOf, copyRecords, countOf, packedLayout, type RecordLayout } from "./records.js";
import { type Machinery, Run } from "./run.js";
import { type Header, packRun, type StoredRun, type Tables, unpackRun } from "./stored-run.js";

export interface Checkpoint {
  stored: StoredRun;
  model: Model;
}

const ORIGINS = packedLayout("f32", ["vx", "vy", "vz", "isSet"]);
const CHANGEABLE = ["time.end", "time.relativeError", "solver.maxParticles"];

function innerLayoutOf({ world }: Engine): RecordLayout {
  const fields = Object.entries(RECORDS.Inner.fields).slice(0, world.innerWords);
  return { size: 4 * fields.length, fields: Object.fromEntries(fields) };
}

function moleculeTablesOf({ engine }: Run): Partial<Tables> {
  const { heap, world, runCount } = engine;
  const { InnerTally, Warmth, Relaxation } = RECORDS;
  return {
    innerTallies: { layout: InnerTally, bytes: bytesOf(engine.tallies().inner) },
    warmths: { layout: Warmth, bytes: heap.bytes(world.warmths, world.ratesVary * world.cellCount * Warmth.size) },
    relaxations: {
      layout: Relaxation,
      bytes: heap.bytes(world.relaxations, world.ratesVary * runCount * Relaxation.size),
    },
  };
}

function flowTablesOf({ engine, model, ensemble: { walls, steering } }: Run): Partial<Tables> {
  const { heap, world } = engine;
  const { FlowTally, Gauge, Current, Tally, InnerTally } = RECORDS;
  const exposure = model.spec.time.frames ? engine.tallies("exposure") : undefined;
  return {
    ...(model.settings.metered && {
      flowPending: { layout: FlowTally, bytes: bytesOf(walls.flows.pending()) },
      flowTotals: { layout: packedLayout("f64", ["entered", "left"]), bytes: bytesOf(walls.flows.totals) },
    }),
    ...(!steering.isIdle && { gauges: { layout: Gauge, bytes: bytesOf(steering.gauges) } }),
    ...(world.traces > 0 && {
      currents: { layout: Current, bytes: heap.bytes(world.currents, world.cellCount * Current.size) },
    }),
    ...(exposure && {
      exposure: { layout: Tally, bytes: bytesOf(exposure.sums) },
      exposureOrigins: { layout: ORIGINS, bytes: bytesOf(exposure.origins) },
      innerExposure: { layout: InnerTally, bytes: bytesOf(exposure.inner) },
    }),
  };
}

/** The tables that are stored just as they lie in memory. */
function tablesOf(run: Run): Omit<Tables, "particles" | "starts"> {
  const { engine, model, ensemble } = run;
  const { heap, world } = engine;
  const { sums, origins } = engine.tallies();
  const { Trend, DepthTrend, Tally, ElementTally } = RECORDS;
  return {
    credits: {
      layout: packedLayout("f32", ["credit"]),
      bytes: heap.bytes(world.credits, world.weighted ? 4 * engine.runCount : 0),
    },
    trends: { layout: Trend, bytes: heap.bytes(world.trends, engine.keepsTrends ? world.cellCount * Trend.size : 0) },
    tallies: { layout: Tally, bytes: bytesOf(sums) },
    tallyOrigins: { layout: ORIGINS, bytes: bytesOf(origins) },
    wallPending: {
      layout: ElementTally,
      bytes: heap.bytes(world.elementTallies, model.surfaces.elements.length * ElementTally.size),
    },
    wallTotals: { layout: packedLayout("f64", FIELDS), bytes: bytesOf(ensemble.walls.totals) },
    ...flowTablesOf(run),
    ...(world.molecular ? moleculeTablesOf(run) : {}),
    ...(world.layers && engine.keepsTrends
      ? { depthTrends: { layout: DepthTrend, bytes: heap.bytes(world.depthTrends, world.cellCount * DepthTrend.size) } }
      : {}),
  };
}

/** The pieces are views of the run's memory, and hold until its next step. */
export async function saveRun(run: Run, kernel: KernelKind, ownTransport: boolean): Promise<Uint8Array[]> {
  const { model, engine } = run;
  const particles = { layout: RECORDS.Particle, bytes: bytesOf(await engine.measure()) };
  const inner = engine.world.molecular
    ? { inner: { layout: innerLayoutOf(engine), bytes: bytesOf(engine.measuredInner) } }
    : {};
  const starts = {
    layout: packedLayout("u32", ["first"]),
    bytes: engine.heap.bytes(engine.world.starts, 4 * (engine.runCount + 1)),
  };
  return encodeContainer(
    packRun({
      case: model.spec,
      settings: model.settings,
      kernel,
      ownTransport,
      moleculesPerWeight: engine.moleculesPerWeight,
      state: run.save(),
      shapes: model.space instanceof Space ? model.space.solids.shapes : [],
      surfaces: model.surfaces,
      grid: engine.grid.data,
      tables: { particles, ...inner, starts, ...tablesOf(run) },
    }),
  );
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

function readRun(parts: readonly Uint8Array[], file: string): StoredRun {
  const { version, header, sections } = decodeContainer<unknown>(parts, file);
  return version === 1
    ? migrateFirstFormat({ header: header as FirstHeader, sections })
    : unpackRun({ header: header as Header, sections });
}

export function openCheckpoint(parts: readonly Uint8Array[], file: string, set: readonly string[]): Checkpoint {
  const stored = readRun(parts, file);
  const spec = set.length > 0 ? changeRunningCase(stored.case, set) : stored.case;
  const { end } = spec.time;
  const clock = new Clock(stored.state.clock);
  if (end !== undefined && end !== stored.case.time.end && clock.stepAt(end) < clock.step) {
    throw new InputError({
      file,
      path: ["time", "end"],
      value: end,
      message: `The run is already at step ${clock.step}, past this. Give a later end.`,
    });
  }
  // A run that was to find its own steady state keeps doing so if it has found it.
  if (stored.case.time.sampleFrom === undefined && stored.state.transient?.settledAt !== undefined)
    spec.time.sampleFrom = undefined;
  const settings = { ...stored.settings, maxParticles: spec.solver.maxParticles ?? stored.settings.maxParticles };
  return { stored, model: storedModel(spec, settings, stored.shapes, stored.surfaces) };
}

/** For benchmarks: a checkpoint that goes on with another time step or mixing rule, so that one warm-up serves several. */
export function retuned(
  parts: readonly Uint8Array[],
  changes: Partial<Pick<Settings, "timeStep" | "transport">>,
): Uint8Array[] {
  const stored = readRun(parts, "checkpoint");
  const clock = new Clock(stored.state.clock);
  clock.changeTimeStep(changes.timeStep ?? clock.timeStep);
  const state = { ...stored.state, clock: clock.save() };
  return encodeContainer(packRun({ ...stored, settings: { ...stored.settings, ...changes }, state }));
}

export function restoreRun(platform: Platform, { stored, model }: Checkpoint, options: Machinery): Promise<Run> {
  if (stored.ownTransport && !options.transport) {
    throw new InputError({
      message: "This run has a transport function of its own. Resume it from a script, and pass the same function.",
    });
  }
  return Engine.using(platform, model, options, async (engine) => {
    const { particles, inner, starts } = stored.tables;
    engine.setGrid(new Grid(model.frame, stored.grid), stored.moleculesPerWeight);
    copyRecords(particles, { layout: RECORDS.Particle, bytes: bytesOf(engine.inbox(countOf(particles))) }, "particles");
    if (inner)
      copyRecords(
        inner,
        { layout: innerLayoutOf(engine), bytes: bytesOf(engine.innerInbox(countOf(particles))) },
        "internal states",
      );
    const run = new Run(model, engine, options, stored.state);
    for (const [name, table] of Object.entries(tablesOf(run)))
      copyRecords((stored.tables as Required<Tables>)[name as keyof Tables], table, name);
    engine.loadSorted(new Uint32Array(aligned(starts.bytes)));
    return run;
  });
}
