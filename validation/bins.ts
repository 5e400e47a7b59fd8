// Our results, averaged into the bins of the reference files in the way that those were made.
import { readFileSync } from "node:fs";
import { parseTable } from "../src/output/read.js";
import type { Chart, Series } from "../src/report/charts.js";
import { labelOf } from "../src/report/quantities.js";
import type { Results } from "../src/results/results.js";
import { type NumberTable, numbers } from "../src/results/table.js";

export type Bin = [from: number, to: number];

export function reference(name: string): NumberTable {
  return parseTable(readFileSync(new URL(`reference/${name}.csv`, import.meta.url), "utf8")) as NumberTable;
}

export function binsOf(table: NumberTable, axis: string): Bin[] {
  return Array.from(table[`${axis}From`], (from, row) => [from, table[`${axis}To`][row]]);
}

function weighted(values: ArrayLike<number>, weights: number[], isError: boolean): number {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const terms = weights.map((weight, row) => (weight * values[row]) / total);
  return isError ? Math.hypot(...terms.filter((term) => term !== 0)) : terms.reduce((sum, term) => sum + term, 0);
}

/** By volume for densities, and by molecules for the rest. Only cells within `radius` of the axis count. */
export function fieldIn(
  { field }: Results,
  column: string,
  axis: "x" | "y",
  bins: Bin[],
  radius = Number.POSITIVE_INFINITY,
): number[] {
  const density = column.startsWith("n")
    ? undefined
    : (field[column.replace(/_se$/, "").replace(/^[^_]+/, "n")] ?? field.n);
  const between = (from: number, to: number): number[] =>
    Array.from(field.volume, (volume, cell) =>
      field[axis][cell] >= from && field[axis][cell] < to && field.y[cell] < radius
        ? volume * (density?.[cell] ?? 1)
        : 0,
    );
  return bins.map(([from, to]) => {
    const own = between(from, to);
    // A bin that falls between the centres of wider cells takes those on both sides.
    const weights = own.some((weight) => weight > 0) ? own : between(1.5 * from - 0.5 * to, 1.5 * to - 0.5 * from);
    return weighted(field[column], weights, column.endsWith("_se"));
  });
}

/** By area. */
export function surfaceIn({ surface }: Results, column: string, bins: Bin[]): number[] {
  const [starts, ends, areas] = ["sFrom", "sTo", "area"].map((name) => numbers(surface, name));
  return bins.map(([from, to]) => {
    const overlap = (row: number): number =>
      Math.max(Math.min(to, ends[row]) - Math.max(from, starts[row]), 0) / (ends[row] - starts[row]);
    return weighted(
      numbers(surface, column),
      Array.from(areas, (area, row) => area * overlap(row)),
      false,
    );
  });
}

export function relativeErrors(values: number[], expected: ArrayLike<number>): number[] {
  return values.map((value, row) => value / expected[row] - 1);
}

export function seriesOver(
  bins: Bin[],
  name: string,
  y: ArrayLike<number>,
  color: number,
  style: Partial<Series> = {},
): Series {
  return { name, x: bins.map(([from, to]) => (from + to) / 2), y, color, ...style };
}

/** Heat flux and pressure along a body, beside SPARTA's. */
export function loadPanels(sparta: NumberTable, ours: { label: string; results: Results }[]): Chart[] {
  const bands = binsOf(sparta, "s");
  return ["heatFlux", "pressure"].map((column) => ({
    title: labelOf(column),
    xName: "Arc length s",
    xUnit: "m",
    series: [
      seriesOver(bands, "SPARTA", sparta[column], 0, { points: true }),
      ...ours.map(({ label, results }, index) =>
        seriesOver(bands, label, surfaceIn(results, column, bands), index + 1, { dash: index }),
      ),
    ],
  }));
}
