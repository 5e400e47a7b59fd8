// Saves everything that a run needs to go on as if it had never stopped, and takes it up again. Random streams are
// keyed on the step, so they have no state to store.

import { InputError } from "../case/errors.js";
import { parseOverride } from "../case/overrides.js";
import type { Case } from "../case/types.js";
import { Engine } from "../engine/engine.js";
import type { Model, Settings } from "../engine/model.js";
import type { Platform } from "../engine/platform.js";
import { RECORDS } from "../generated/layout.js";
import { Grid } from "../geometry/grid.js";
import { Space } from "../geometry/space.js";
import { defineCase } from "../input/load.js";
import { FIELDS } from "../results/wall-loads.js";
import {
  allOf,
  type ByteSource,
  containerPieces,
  decodeContainer,
  encodeContainer,
  joinSources,
  openContainer,
} from "./checkpoint-format.js";
import { Clock } from "./clock.js";
import { type FirstHeader, migrateFirstFormat } from "./format-1/migrate.js";
import { Leader } from "./leader.js";
import { storedModel } from "./model.js";
import {
  aligned,
  bytesOf,
  copyRecords,
  copySomeRecords,
  packedLayout,
  type RecordLayout,
  type RecordTable,
} from "./records.js";
import { type Machinery, Run } from "./run.js";
import { type Header, packRun, type StoredRun, type Tables, unpackRun } from "./stored-run.js";

export interface Checkpoint {
  stored: StoredRun;
  model: Model;
}

const ORIGINS = packedLayout("f32", ["vx", "vy", "vz", "isSet"]);
export const CHANGEABLE = ["time.end", "time.relativeError", "time.quantities", "solver.maxParticles"];

function innerLayoutOf({ world }: Engine): RecordLayout {
  const fields = Object.entries(RECORDS.Inner.fields).slice(0, world.innerWords);
  return { size: 4 * fields.length, fields: Object.fromEntries(fields) };
}

function moleculeTablesOf({ engine }: Run): Partial<Tables> {
  const { heap, world, runCount } = engine;
  const { InnerTally, Warmth, Relaxation } = RECORDS;
  return {
    innerTallies: { layout: InnerTally, bytes: bytesOf(engine.cellTables.tallies().inner) },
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
  const exposure = model.spec.time.frames ? engine.cellTables.tallies("exposure") : undefined;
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
  const { engine, ensemble } = run;
  const { heap, world } = engine;
  const { sums, origins } = engine.cellTables.tallies();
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
      bytes: bytesOf(ensemble.walls.pending()),
    },
    wallTotals: { layout: packedLayout("f64", FIELDS), bytes: bytesOf(ensemble.walls.totals) },
    ...flowTablesOf(run),
    ...(world.molecular ? moleculeTablesOf(run) : {}),
    ...(world.layers && engine.keepsTrends
      ? { depthTrends: { layout: DepthTrend, bytes: heap.bytes(world.depthTrends, world.cellCount * DepthTrend.size) } }
      : {}),
  };
}

/** This process's part of the two tables that have an entry for each particle, once they are measured. */
export function ownParticleBytes(engine: Engine): Record<"particles" | "inner", Uint8Array> {
  return { particles: bytesOf(engine.measured), inner: bytesOf(engine.measuredInner) };
}

/** Those of all ranks, of which the others' are fetched as they are read. */
function particleTablesOf(engine: Engine): Pick<Tables<ByteSource>, "particles" | "inner"> {
  const bounds = engine.division.boundsOfParts(engine.ownCount);
  const leader = Leader.of(engine.division.ranks);
  const tableOf = (section: "particles" | "inner", layout: RecordLayout): RecordTable<ByteSource> => {
    const others = bounds.slice(2).map((end, index) => ({
      length: (end - bounds[index + 1]) * layout.size,
      subarray(from: number, to: number): Uint8Array {
        const bytes = new Uint8Array(to - from);
        leader?.borrow({ kind: "lend", rank: index + 1, section, from, to }, bytes);
        return bytes;
      },
    }));
    return { layout, bytes: joinSources([ownParticleBytes(engine)[section], ...others]) };
  };
  return {
    particles: tableOf("particles", RECORDS.Particle),
    ...(engine.world.molecular && { inner: tableOf("inner", innerLayoutOf(engine)) }),
  };
}

/** The pieces are views of the run's memory, and hold until its next step. Every rank calls this, and the first reads them. */
export async function saveRun(run: Run): Promise<Iterable<Uint8Array>> {
  const { model, engine, options } = run;
  await engine.measure();
  engine.cellTables.shareMemories();
  const starts = { layout: packedLayout("u32", ["first"]), bytes: bytesOf(engine.allStarts()) };
  return containerPieces(
    packRun({
      case: model.spec,
      settings: model.settings,
      kernel: options.kernel,
      ownTransport: options.transport !== undefined,
      moleculesPerWeight: engine.moleculesPerWeight,
      state: run.save(),
      shapes: model.space instanceof Space ? model.space.solids.shapes : [],
      surfaces: model.surfaces,
      grid: engine.grid.data,
      tables: { ...particleTablesOf(engine), starts, ...tablesOf(run) },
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
  const dropped = sets("end")
    ? ["time.relativeError=", "time.quantities="]
    : sets("relativeError") || sets("quantities")
      ? ["time.end="]
      : [];
  return defineCase(spec, { set: [...dropped, ...set] });
}

function readRun(source: ByteSource, file: string, isChecked = false): StoredRun {
  const { version, header, sections } = openContainer<Header>(source, file, isChecked);
  return version === 1
    ? migrateFirstFormat(decodeContainer<FirstHeader>([source], file))
    : unpackRun({ header, sections });
}

export function openCheckpoint(
  source: ByteSource,
  file: string,
  set: readonly string[],
  { isChecked = false } = {},
): Checkpoint {
  const stored = readRun(source, file, isChecked);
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
  const stored = readRun(joinSources(parts), "checkpoint");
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
    const [first, end] = engine.adoptSorted(new Uint32Array(aligned(allOf(starts.bytes))));
    copySomeRecords(
      particles,
      first,
      { layout: RECORDS.Particle, bytes: bytesOf(engine.inbox(end - first)) },
      "particles",
    );
    if (inner)
      copySomeRecords(
        inner,
        first,
        { layout: innerLayoutOf(engine), bytes: bytesOf(engine.innerInbox(end - first)) },
        "internal states",
      );
    const run = new Run(model, engine, options, stored.state);
    for (const [name, table] of Object.entries(tablesOf(run))) {
      const { layout, bytes } = (stored.tables as Required<Tables<ByteSource>>)[name as keyof Tables];
      copyRecords({ layout, bytes: allOf(bytes) }, table, name);
    }
    return run;
  });
}
