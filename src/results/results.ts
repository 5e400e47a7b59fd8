// The results of a run as plain data: what the output files hold.
import type { Case, Probe, Vector } from "../case/types.js";
import { divide } from "../geometry/frame.js";
import type { Grid } from "../geometry/grid.js";
import { norm, rounded, sum } from "../math/portable.js";
import { type Averages, averagesOf } from "../simulation/averaging.js";
import type { Run } from "../simulation/run.js";
import { caseAsRun } from "../simulation/settings.js";
import { timeOf } from "../simulation/state.js";
import { averageField, fieldTable, resolutionOf } from "./field.js";
import { historyStride, historyTable } from "./history.js";
import { type Mesh, meshOf } from "./mesh.js";
import { type NumberTable, selectRows, type Table } from "./table.js";
import { averagingWarnings, resolutionWarnings } from "./warnings.js";

export interface SurfaceTotals {
  area: number;
  force: Vector;
  heat: number;
  force_se?: Vector;
  heat_se?: number;
}

/** kg/s. `net` is into the domain. */
export interface MassFlow {
  in: number;
  out: number;
  net: number;
  in_se?: number;
  out_se?: number;
  net_se?: number;
}

export interface Summary {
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
  surfaces: Record<string, SurfaceTotals>;
  massFlow: Record<string, MassFlow>;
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
}

/** The state at this instant, in the form of averages. */
async function snapshotOf(run: Run): Promise<Averages> {
  const { model, engine, state, walls } = run;
  const field = averageField(model, engine.grid, await engine.snapshot(), 1, state.moleculesPerWeight);
  return { field, ...walls.loads(0, 0), errors: { field: {}, elements: {}, walls: {}, faces: {} } };
}

export async function instantFieldOf(run: Run): Promise<NumberTable> {
  const { field } = await snapshotOf(run);
  return fieldTable(
    run.engine.grid,
    field,
    resolutionOf(run.model, run.engine.grid, field, run.state.timeStep, run.transport),
  );
}

function surfaceTable({ model, walls }: Run, { elements: loads, errors }: Averages): Table {
  const elements = walls.wallElements.map((element) => model.surfaces.elements[element]);
  const column = (value: (element: (typeof elements)[number]) => number): Float64Array =>
    Float64Array.from(elements, value);
  // A face of a one-dimensional domain is a point.
  const length = Number(model.frame.dimensions === 2);
  const end = (point: "from" | "to", axis: number): Float64Array =>
    column((element) => (length ? element[point][axis] : (element.from[axis] + element.to[axis]) / 2));
  return {
    surface: elements.map(({ surface }) => surface),
    s: column(({ sFrom, sTo }) => (length * (sFrom + sTo)) / 2),
    x: column(({ from, to }) => (from[0] + to[0]) / 2),
    y: column(({ from, to }) => (from[1] + to[1]) / 2),
    area: column(({ area }) => area),
    ...loads,
    sFrom: column(({ sFrom }) => length * sFrom),
    sTo: column(({ sTo }) => length * sTo),
    xFrom: end("from", 0),
    yFrom: end("from", 1),
    xTo: end("to", 0),
    yTo: end("to", 1),
    ...errors.elements,
  };
}

/** The values of the cell at each point, leaving out points inside bodies or outside the domain. */
function probeTable({ from, to, points = 200 }: Probe, grid: Grid, field: NumberTable): NumberTable {
  const length = norm(to[0] - from[0], to[1] - from[1]);
  const places = Array.from({ length: points }, (_, index) => {
    const [x, y] = [0, 1].map((axis) => divide(from[axis], to[axis], index, points - 1));
    return {
      distance: divide(0, length, index, points - 1),
      x,
      y,
      cell: grid.solids.bodyAt(x, y) < 0 ? grid.cellAt(x, y) : -1,
    };
  }).filter(({ cell }) => cell >= 0);
  const { x: _x, y: _y, volume: _volume, ...values } = field;
  const column = (name: "distance" | "x" | "y"): Float64Array => Float64Array.from(places, (place) => place[name]);
  return {
    distance: column("distance"),
    x: column("x"),
    y: column("y"),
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

function totalsOf({ model, walls }: Run, averages: Averages): Pick<Summary, "surfaces" | "massFlow"> {
  const surfaces = walls.walls.map((name, row): [string, SurfaceTotals] => {
    const totals = rowOf({ ...averages.walls, ...averages.errors.walls }, row);
    const area = sum(
      walls.wallElements
        .map((element) => model.surfaces.elements[element])
        .map((element) => (element.surface === name ? element.area : 0)),
    );
    const errors =
      totals.heat_se === undefined
        ? {}
        : { force_se: [totals.forceX_se, totals.forceY_se, totals.forceZ_se] as Vector, heat_se: totals.heat_se };
    return [
      name,
      { area: rounded(area, 12), force: [totals.forceX, totals.forceY, totals.forceZ], heat: totals.heat, ...errors },
    ];
  });
  const flows = walls.openFaces.map((name, row) => [name, rowOf({ ...averages.faces, ...averages.errors.faces }, row)]);
  return { surfaces: Object.fromEntries(surfaces), massFlow: Object.fromEntries(flows) };
}

function summaryOf(run: Run, averages: Averages, warnings: string[]): Summary {
  const { model, state, engine } = run;
  const { step, timeStep, averaging } = state;
  const time = timeOf(state);
  const spec = caseAsRun(model);
  const from = averaging && rounded(time - (step - averaging.start) * timeStep, 12);
  const ended = averaging && run.finished && spec.time.end === undefined;
  state.collisions += engine.takeCollisions();
  return {
    steps: step,
    time: rounded(time, 12),
    particleSteps: state.particleSteps,
    loopSeconds: state.loopSeconds,
    particles: engine.count,
    cells: engine.grid.count,
    collisions: state.collisions,
    averaging: averaging && {
      from: from ?? 0,
      steps: step - averaging.start,
      samples: averaging.samples,
      relativeError: averaging.relativeError && rounded(averaging.relativeError),
    },
    ...totalsOf(run, averages),
    warnings,
    case: {
      ...spec,
      solver: { ...spec.solver, timeStep },
      time: ended ? { end: rounded(time, 12), sampleFrom: from, sampleEvery: averaging.every } : spec.time,
    },
  };
}

export async function resultsOf(run: Run): Promise<Results> {
  const { model, state, engine } = run;
  const { grid } = engine;
  await engine.measure();
  const stride = historyStride(state.step);
  const history = historyTable(
    [...state.history.filter(([step]) => step % stride === 0), run.historyRow(engine.count)],
    model.mixture,
  );
  const averages = state.averaging ? averagesOf(run, state.averaging) : await snapshotOf(run);
  const resolution = resolutionOf(model, grid, averages.field, state.timeStep, run.transport);
  const field = { ...fieldTable(grid, averages.field, resolution), ...averages.errors.field };
  const warnings = [
    ...(model.spec.remarks?.warnings ?? []),
    ...averagingWarnings(run),
    ...resolutionWarnings(
      model,
      grid,
      { ...averages.field, ...resolution },
      state.averaging?.samples ?? 1,
      state.timeStep,
    ),
  ];
  return {
    summary: summaryOf(run, averages, warnings),
    history,
    field,
    surface: surfaceTable(run, averages),
    probes: Object.fromEntries(model.spec.probes.map((probe) => [probe.name, probeTable(probe, grid, field)])),
    mesh: meshOf(grid),
  };
}
