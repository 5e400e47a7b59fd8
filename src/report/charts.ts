// Which line plots suit a run, as plain data. The report, the comparison and the page all draw these.

import { frameOf } from "../geometry/frame.js";
import { highOf, lowOf } from "../geometry/spatial/polygons.js";
import { sum } from "../math/portable.js";
import { along, dot, eachAxis, magnitude, minus, plus, times, unit, type Vector } from "../math/vectors.js";
import type { Results } from "../results/results.js";
import { type NumberTable, numbers, rowCount, selectRows, type Table } from "../results/table.js";
import { columnOf, labelOf, WALL_QUANTITIES } from "./quantities.js";
import { sampledValues } from "./sampled.js";

export type RunTables = Omit<Results, "mesh">;

export interface Series {
  name: string;
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  /** Standard errors, drawn as a band of two. */
  se?: ArrayLike<number>;
  /** Series with the same index share a colour, or a pattern of dashes. */
  color: number;
  dash?: number;
  points?: boolean;
  /** Points that have a line through them, and their errors as bars. */
  joined?: boolean;
}

export interface Chart {
  title: string;
  xName: string;
  /** An SI unit without a prefix. */
  xUnit: string;
  series: Series[];
  logarithmic?: boolean;
  xLogarithmic?: boolean;
  xTicks?: number[];
}

export interface Line {
  title: string;
  table: NumberTable;
  /** The column that runs along the line. */
  along: string;
  xName: string;
}

const MOST_SPECIES_SHOWN = 6;
const MOST_SURFACES_SHOWN = 8;

function isOnBody(surface: Table, row: number): boolean {
  return !/^[xyzr]m(in|ax)$/.test(String(surface.surface[row]));
}

/** The cells on the line of constant y through the foremost point of the bodies, or along the axis or the middle. */
function centreLine({ summary, field, surface }: RunTables): Line {
  const frame = frameOf(summary.case.domain);
  const [xs, ys] = [numbers(surface, "x"), numbers(surface, "y")];
  const nose = [...xs.keys()].filter((row) => isOnBody(surface, row)).sort((a, b) => xs[a] - xs[b])[0];
  const level = frame.axisymmetric ? frame.y0 : nose === undefined ? (frame.y0 + frame.y1) / 2 : ys[nose];
  const stagnates =
    nose !== undefined && xs[nose] > frame.x0 && (!frame.axisymmetric || ys[nose] - level < 0.05 * (frame.y1 - level));
  const { x, y, height } = field;
  const rows = [...x.keys()].filter(
    (row) => Math.abs(y[row] - level - 1e-3 * height[row]) <= height[row] / 2 && !(stagnates && x[row] > xs[nose]),
  );
  const title = stagnates ? "stagnation line" : frame.axisymmetric ? "along the axis" : "centre line";
  return {
    title,
    table: selectRows(
      field,
      rows.sort((a, b) => x[a] - x[b]),
    ),
    along: "x",
    xName: "x",
  };
}

/** The cells on the line along the stream to where the bodies' pressure is highest, or else along x through the middle. */
function spatialLine({ summary, field, surface }: RunTables): Line {
  const frame = frameOf(summary.case.domain);
  const stream = summary.case.derived?.stream.velocity;
  const way: Vector = stream && magnitude(stream) > 0 ? unit(stream) : [1, 0, 0];
  const placeIn = (table: Table, row: number): Vector => eachAxis((axis) => Number(table["xyz"[axis]][row]));
  const pressure = numbers(surface, "pressure");
  const [nose] = [...pressure.keys()]
    .filter((row) => summary.freeStream && isOnBody(surface, row))
    .sort((a, b) => pressure[b] - pressure[a] || dot(minus(placeIn(surface, a), placeIn(surface, b)), way));
  const middle = nose === undefined ? times(plus(lowOf(frame), highOf(frame)), 0.5) : placeIn(surface, nose);
  const sizes = [field.width, field.height, field.depth];
  const distance = Float64Array.from(field.x, (_, row) => dot(minus(placeIn(field, row), middle), way));
  const isPierced = (row: number): boolean =>
    minus(placeIn(field, row), along(middle, way, distance[row])).every(
      (gap, axis) => Math.abs(gap - 1e-3 * sizes[axis][row]) <= sizes[axis][row] / 2,
    );
  const rows = [...distance.keys()].filter((row) => (nose === undefined || distance[row] < 0) && isPierced(row));
  const table = selectRows<NumberTable>(
    { ...field, distance },
    rows.sort((a, b) => distance[a] - distance[b]),
  );
  return nose === undefined
    ? { title: "centre line", table, along: "x", xName: "x" }
    : { title: "stagnation line", table, along: "distance", xName: "Distance from the wall" };
}

/** The lines through the field that are worth a profile. */
export function linesOf(run: RunTables): Line[] {
  const { dimensions, hasX } = frameOf(run.summary.case.domain);
  if (dimensions === 0) return [];
  const axis = hasX ? "x" : "y";
  const main =
    dimensions === 1
      ? { title: "profile", table: run.field, along: axis, xName: axis }
      : (dimensions === 2 ? centreLine : spatialLine)(run);
  const probes = Object.entries(run.probes).map(([name, table]) => ({
    title: `probe ${name}`,
    table,
    along: "distance",
    xName: "Distance",
  }));
  return [main, ...probes].filter(({ table }, index) => rowCount(table) > (index === 0 && dimensions > 1 ? 3 : 1));
}

function seriesOf(table: Table, along: string, column: string, name: string, color: number): Series {
  const isOfGas = !("surface" in table);
  const y = isOfGas ? sampledValues(table as NumberTable, column) : numbers(table, column);
  // A wall that no particle struck reads zero, with an error that would fill the plot.
  const se =
    `${column}_se` in table
      ? numbers(table, `${column}_se`).map((error, row) => (y[row] === 0 ? 0 : error))
      : undefined;
  return { name, x: numbers(table, along), y, se, color };
}

/** Without its series that show nothing. A density or pressure that spans decades gets a logarithmic axis. */
export function tidied(chart: Chart, quantity = ""): Chart {
  const series = chart.series.filter(({ y }) => Array.from(y).filter(Number.isFinite).length > 1);
  const values = Array.from(series[0]?.y ?? []).filter((value) => value > 0);
  const spansDecades =
    /^[np]$/.test(quantity) && values.some((value) => values[0] > 1e3 * value || value > 1e3 * values[0]);
  return { ...chart, series, ...(spansDecades && { logarithmic: true }) };
}

export function hasData({ series }: Chart): boolean {
  return series.some(({ y }) => Array.from(y).some((value) => value !== 0 && Number.isFinite(value)));
}

/** The mixture, and beside it each species that the table has the quantity for. T also has the mixture's other modes. */
function withSpecies(table: NumberTable, along: string, quantity: string, ids: string[]): Series[] {
  const names = [undefined, ...(ids.length > 1 || !(quantity in table) ? ids.slice(0, MOST_SPECIES_SHOWN) : [])];
  const own = names.flatMap((id, color) =>
    columnOf(quantity, id) in table
      ? [seriesOf(table, along, columnOf(quantity, id), id ?? (ids.length > 1 ? "mixture" : ids[0]), color)]
      : [],
  );
  const modes = Object.entries(quantity === "T" ? { Trot: "rotation", Tvib: "vibration" } : {})
    .filter(([column]) => column in table)
    .map(([column, name], index) => ({
      ...seriesOf(table, along, column, name, names.length + index),
      dash: index + 1,
    }));
  return [...own, ...modes];
}

export function profileChart(run: RunTables, line: Line, quantity: string): Chart {
  const series = withSpecies(line.table, line.along, quantity, Object.keys(run.summary.case.species));
  return tidied({ title: `${labelOf(quantity)}, ${line.title}`, xName: line.xName, xUnit: "m", series }, quantity);
}

export function historyChart({ summary, history }: RunTables, quantity: string): Chart {
  const series = withSpecies(history, "time", quantity, Object.keys(summary.case.species));
  return tidied({ title: `${labelOf(quantity)}, whole domain`, xName: "Time", xUnit: "s", series });
}

/** Walls with more than one element. In three dimensions there is no arc. */
export function surfaceCharts({ surface }: RunTables): Chart[] {
  const names = "z" in surface ? [] : [...surface.surface];
  const tables = [...new Set(names)]
    .map((name) => ({
      name: String(name),
      table: selectRows(
        surface,
        [...names.keys()].filter((row) => names[row] === name),
      ),
    }))
    .filter(({ table }) => rowCount(table) > 1)
    .slice(0, MOST_SURFACES_SHOWN);
  return (tables.length > 0 ? WALL_QUANTITIES.filter((name) => name in surface) : [])
    .map((quantity) => ({
      title: labelOf(quantity),
      xName: "Arc length s",
      xUnit: "m",
      series: tables.map(({ name, table }, color) => seriesOf(table, "s", quantity, name, color)),
    }))
    .filter(hasData);
}

/** The component of velocity that is largest along a line. */
export function mainVelocity({ table }: Line): string {
  const size = (name: string): number => sum(table[name].map(Math.abs));
  return ["ux", "uy", "uz"].reduce((best, name) => (size(name) > 2 * size(best) ? name : best));
}

export function chartsOf(run: RunTables): Chart[] {
  const profiles = linesOf(run).flatMap((line) =>
    ["T", "n", mainVelocity(line)].map((quantity) => profileChart(run, line, quantity)),
  );
  const counts = run.history.particles;
  const history = ["T", ...(counts.some((count) => count !== counts[0]) ? ["n", "particles"] : [])].map((quantity) =>
    historyChart(run, quantity),
  );
  return [...profiles, ...surfaceCharts(run), ...history].filter(hasData);
}

/** Joins charts of the same title from several runs: a colour for each run, a pattern for each of its series. */
export function overlay(runs: { name: string; charts: Chart[] }[]): Chart[] {
  const joined = new Map<string, Chart>();
  for (const [color, { name, charts }] of runs.entries()) {
    for (const chart of charts) {
      const named = chart.series.map((series, dash) => ({
        ...series,
        name: chart.series.length > 1 ? `${name}: ${series.name}` : name,
        color,
        dash,
      }));
      joined.set(chart.title, { ...chart, series: [...(joined.get(chart.title)?.series ?? []), ...named] });
    }
  }
  return [...joined.values()];
}
