// The results of a run as plain data: what the output files hold.

import { isSolid } from "../case/boundaries.js";
import { type StreamScales, streamScalesOf } from "../case/free-stream.js";
import type { Case, Probe, Vector } from "../case/types.js";
import type { Model } from "../engine/model.js";
import { divide } from "../geometry/frame.js";
import { norm, rounded, sum } from "../math/portable.js";
import { AXES } from "../math/vectors.js";
import type { Averages } from "./averages.js";
import { confinementWarnings } from "./confinement.js";
import type { Regime, RunFacts } from "./facts.js";
import { fieldTable } from "./field.js";
import { type Flows, flowsOf, type MassFlow } from "./flows.js";
import { type Mesh, meshOf } from "./mesh.js";
import { withCoefficients, withMach } from "./ratios.js";
import { type ReactionTotals, reactionsOf, reactionWarnings } from "./reactions.js";
import { type Reference, referenceOf } from "./reference.js";
import { type Coefficients, eachCoefficient, Resultants } from "./resultants.js";
import { type Row, rowsOf } from "./rows.js";
import { framesOf, type PointState, pointsOf, seriesOf, type TimeFrame } from "./series.js";
import { type NumberTable, selectRows, type Table } from "./table.js";
import { Unseen } from "./unseen.js";
import {
  averagingWarnings,
  openingWarnings,
  resolutionWarnings,
  traceStepWarnings,
  traceWarnings,
} from "./warnings.js";

export interface SurfaceTotals {
  area: number;
  force: Vector;
  heat: number;
  force_se?: Vector;
  heat_se?: number;
  /** Where any wall is catalytic: the part of `heat` that recombination gives. */
  catalyticHeat?: number;
  catalyticHeat_se?: number;
  /** About the reference's centre. */
  moment: Vector;
  moment_se?: Vector;
  /** With a free stream that moves. Those of a half model are the whole body's. */
  coefficients?: Coefficients;
  coefficients_se?: Coefficients;
  /** Of a mesh with several named parts. */
  parts?: Record<string, SurfaceTotals>;
}

export type { MassFlow };

export interface Summary extends Flows {
  steps: number;
  time: number;
  particleSteps: number;
  /** The only figure that differs between two runs of one case. */
  loopSeconds: number;
  particles: number;
  cells: number;
  /** DSMC collisions between particles, over the whole run. */
  collisions: number;
  /** Absent until averaging starts. `relativeError` is given by runs that end on it. */
  averaging?: { from: number; steps: number; samples: number; relativeError?: number };
  /** The seeds of the runs that `knudsen merge` pooled. */
  seeds?: number[];
  regime?: Regime;
  /** What the coefficients are measured against, where there are any. */
  freeStream?: StreamScales;
  reference?: Reference;
  surfaces: Record<string, SurfaceTotals>;
  points?: Record<string, PointState>;
  /** One for each partner that M stands for. */
  reactions?: ReactionTotals[];
  warnings: string[];
  case: Case;
}

export interface Results {
  summary: Summary;
  history: NumberTable;
  field: NumberTable;
  surface: Table;
  probes: Record<string, NumberTable>;
  mesh: Mesh;
  /** With `time.frames`: those so far, and a row for each of them. */
  frames?: TimeFrame[];
  series?: NumberTable;
}

function surfaceTable({ model, wallTemperatures }: RunFacts, { elements: loads, errors }: Averages): Table {
  const { wallElements } = rowsOf(model.surfaces);
  const elements = wallElements.map((element) => model.surfaces.elements[element]);
  const column = (value: (element: (typeof elements)[number]) => number): Float64Array =>
    Float64Array.from(elements, value);
  const { hasZ } = model.frame;
  // Only in two dimensions is an element a line.
  const length = Number(model.frame.dimensions === 2);
  const end = (point: "from" | "to", axis: number): Float64Array =>
    column((element) => (length ? element[point][axis] : element.middle[axis]));
  return {
    surface: elements.map(({ surface }) => surface),
    s: column(({ sFrom, sTo }) => (length * (sFrom + sTo)) / 2),
    x: column(({ middle }) => middle[0]),
    y: column(({ middle }) => middle[1]),
    ...(hasZ && { z: column(({ middle }) => middle[2]) }),
    area: column(({ area }) => area),
    ...loads,
    sFrom: column(({ sFrom }) => length * sFrom),
    sTo: column(({ sTo }) => length * sTo),
    xFrom: end("from", 0),
    yFrom: end("from", 1),
    xTo: end("to", 0),
    yTo: end("to", 1),
    ...errors.elements,
    normalX: column(({ normal }) => normal[0]),
    normalY: column(({ normal }) => normal[1]),
    ...(hasZ && { normalZ: column(({ normal }) => normal[2]) }),
    ...((hasZ || elements.some(({ part }) => part)) && { part: elements.map(({ part = "" }) => part) }),
    ...(wallTemperatures && { temperature: Float64Array.from(wallElements, (element) => wallTemperatures[element]) }),
  };
}

/** The values of the cell at each point, leaving out points inside bodies or outside the domain. */
function probeTable({ from, to, points = 200 }: Probe, { grid, model }: RunFacts, field: NumberTable): NumberTable {
  const length = norm(to[0] - from[0], to[1] - from[1], (to[2] ?? 0) - (from[2] ?? 0));
  const places = Array.from({ length: points }, (_, index) => {
    const [x, y, z] = AXES.map((axis) => divide(from[axis] ?? 0, to[axis] ?? 0, index, points - 1));
    return {
      distance: divide(0, length, index, points - 1),
      x,
      y,
      z,
      cell: model.space.isSolid(x, y, z) ? -1 : grid.cellAt(x, y, z),
    };
  }).filter(({ cell }) => cell >= 0);
  const { x: _x, y: _y, z: _z, volume: _volume, ...values } = field;
  const column = (name: "distance" | "x" | "y" | "z"): Float64Array =>
    Float64Array.from(places, (place) => place[name]);
  return {
    distance: column("distance"),
    x: column("x"),
    y: column("y"),
    ...(model.frame.hasZ && { z: column("z") }),
    ...selectRows(
      values,
      places.map(({ cell }) => cell),
    ),
  };
}

function rowOf(table: NumberTable, row: number): Record<string, number> {
  return Object.fromEntries(
    Object.entries(table).map(([name, column]) => [name, rounded(column[row], name.endsWith("_se") ? 4 : 10)]),
  );
}

function totalsOf(model: Model, averages: Averages): Summary["surfaces"] {
  const { walls } = rowsOf(model.surfaces);
  const wallErrors = new Resultants(model).withUnseen(walls, averages.walls, averages.errors.walls);
  const loadsOf = ({ elements }: Row, row: number): SurfaceTotals => {
    const totals = rowOf({ ...averages.walls, ...wallErrors }, row);
    const vector = (load: string, ending = ""): Vector =>
      ["X", "Y", "Z"].map((axis) => totals[`${load}${axis}${ending}`]) as Vector;
    const coefficients = (ending = ""): Coefficients => eachCoefficient((key) => totals[`${key}${ending}`]);
    const own = elements.map((element) => model.surfaces.elements[element]);
    // Errors need two batches, and a column that is newer than the run's checkpoint has had fewer than the rest.
    return {
      area: rounded(sum(own.map(({ boundary, area }) => (isSolid(boundary) ? area : 0))), 12),
      force: vector("force"),
      heat: totals.heat,
      ...("heat_se" in totals ? { force_se: vector("force", "_se"), heat_se: totals.heat_se } : {}),
      ...Object.fromEntries(Object.entries(totals).filter(([key]) => key.startsWith("catalyticHeat"))),
      moment: vector("moment"),
      ...("momentX_se" in totals ? { moment_se: vector("moment", "_se") } : {}),
      ...("drag" in totals ? { coefficients: coefficients() } : {}),
      ...("drag_se" in totals ? { coefficients_se: coefficients("_se") } : {}),
    };
  };
  const rows = walls.map((wall, row) => ({ ...wall, loads: loadsOf(wall, row) }));
  const surfaces = rows
    .filter(({ part }) => part === undefined)
    .map(({ surface, loads }) => {
      const parts = rows
        .filter((row) => row.surface === surface && row.part !== undefined)
        .map((row) => [row.part, row.loads]);
      return [surface, parts.length > 0 ? { ...loads, parts: Object.fromEntries(parts) } : loads];
    });
  return Object.fromEntries(surfaces);
}

function summaryOf(facts: RunFacts, averages: Averages, field: NumberTable, warnings: string[]): Summary {
  const { model, caseAsRun: spec, step, time, timeStep, averaging, work } = facts;
  const from = averaging && rounded(time - (step - averaging.start) * timeStep, 12);
  const ended = averaging && facts.finished && spec.time.end === undefined;
  const freeStream = streamScalesOf(spec);
  return {
    steps: step,
    time: rounded(time, 12),
    particleSteps: work.particleSteps,
    loopSeconds: work.loopSeconds,
    particles: facts.particles,
    cells: facts.grid.count,
    collisions: work.collisions,
    averaging: averaging && {
      from: from ?? 0,
      steps: step - averaging.start,
      samples: averaging.samples,
      relativeError: averaging.relativeError && rounded(averaging.relativeError),
    },
    ...(facts.regime && { regime: facts.regime }),
    ...(freeStream ? { freeStream, reference: referenceOf(model) } : {}),
    surfaces: totalsOf(model, averages),
    ...flowsOf(model, averages),
    ...(spec.points && { points: pointsOf(model, facts.grid, field) }),
    ...(spec.reactions && { reactions: reactionsOf(facts) }),
    warnings,
    case: {
      ...spec,
      solver: { ...spec.solver, timeStep },
      time: ended ? { end: rounded(time, 12), sampleFrom: from, sampleEvery: averaging.every } : spec.time,
    },
  };
}

function assemble(facts: RunFacts, averages: Averages, warnings: string[], mesh: Mesh): Results {
  const { model, grid, resolution, frames } = facts;
  const field = withMach({ ...fieldTable(grid, averages.field, resolution), ...averages.errors.field }, model.spec);
  return {
    summary: summaryOf(facts, averages, field, warnings),
    history: facts.history,
    field,
    surface: withCoefficients(surfaceTable(facts, averages), model.spec),
    probes: Object.fromEntries(model.spec.probes.map((probe) => [probe.name, probeTable(probe, facts, field)])),
    mesh,
    ...(frames && { frames: framesOf(facts, frames), series: seriesOf(facts, frames) }),
  };
}

export function resultsOf(facts: RunFacts): Results {
  const { model, grid, averaging } = facts;
  const unseen = new Unseen(facts);
  const averages = averaging ? { ...facts.averages, errors: unseen.errors(averaging) } : facts.averages;
  const warnings = [
    ...(model.spec.remarks?.warnings ?? []),
    ...facts.warnings,
    ...averagingWarnings(facts),
    ...(averaging ? [...unseen.warnings(), ...openingWarnings(facts), ...confinementWarnings(facts)] : []),
    ...resolutionWarnings(facts),
    ...traceWarnings(facts),
    ...traceStepWarnings(facts),
    ...reactionWarnings(facts),
  ];
  return assemble(facts, averages, warnings, meshOf(grid, model));
}

const previewMeshes = new WeakMap<object, Mesh>();

/** Quicker: it has no warnings, no errors for what no particle visited and no slices, and shares its mesh with the last one. */
export function previewOf(facts: RunFacts): Results {
  const { model, grid, averages } = facts;
  const mesh = previewMeshes.get(grid.leaves) ?? meshOf(grid, model, []);
  previewMeshes.set(grid.leaves, mesh);
  return assemble(facts, averages, [], mesh);
}
