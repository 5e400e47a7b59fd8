// The report of a sweep: each result against each thing that was varied.

import { type Dimension, readQuantity, splitNumber, UNITS } from "../case/units.js";
import { sum } from "../math/portable.js";
import { COEFFICIENTS } from "../results/resultants.js";
import type { Summary } from "../results/results.js";
import { forcesOn, streamOf } from "./answer.js";
import { type Chart, hasData } from "./charts.js";
import { chartFigure } from "./figures.js";
import { figures, notesOf, page, section, table, warningsOf } from "./html.js";
import { perExtent, withError } from "./quantities.js";

export interface SweepRow {
  name: string;
  /** What was varied, as it was written, and the results by their columns in sweep.csv. */
  values: Record<string, string>;
  figures: Record<string, number | undefined>;
  summary: Summary;
}

const SEED = "solver.seed";
const MOST = { series: 8, charts: 36, columns: 5, rows: 500, warnings: 20 };

/** A result's title, from its column. Those about the run itself have none. `per` follows the units of totals. */
function titleOf(column: string, per: string): string | undefined {
  if (column === "conductance") return `Conductance (m³/s${per})`;
  const [, species] = /^final\.T(?:_(.*))?$/s.exec(column) ?? [];
  if (/^final\.T(_|$)/.test(column)) return `Final temperature${species ? ` of ${species}` : ""} (K)`;
  const [, place, key] = /^(.*)\.(\w+)$/s.exec(column) ?? [];
  const axis = key?.at(-1)?.toLowerCase();
  if (key === "Drag" || key === "Lift") return `${key} on ${place} (N${per})`;
  if (/^force[XYZ]$/.test(key)) return `Force ${axis} on ${place} (N${per})`;
  if (/^moment[XYZ]$/.test(key)) return `Moment ${axis} on ${place} (N m${per})`;
  if (COEFFICIENTS.some((name) => name === key)) return `C ${key} of ${place}`;
  return {
    heat: `Heat into ${place} (W${per})`,
    massFlow: `Net flow at ${place} (kg/s${per})`,
    p: `Pressure at ${place} (Pa)`,
  }[key];
}

/** Numbers in one unit stay in it, and those in several go to SI. Anything else is counted off. */
function placesOf(texts: string[]): { places: number[]; unit?: string } {
  const parts = texts.map(splitNumber);
  const dimension = (Object.keys(UNITS) as Dimension[]).find((one) =>
    texts.every((text) => typeof readQuantity(text, one) === "number"),
  );
  if (!dimension) return { places: texts.map((_, index) => index + 1) };
  if (parts.every((part) => part?.rest === parts[0]?.rest))
    return { places: parts.map((part) => part?.value ?? 0), unit: parts[0]?.rest };
  return { places: texts.map((text) => Number(readQuantity(text, dimension))), unit: Object.keys(UNITS[dimension])[0] };
}

function spansDecades(values: number[]): boolean {
  const finite = values.filter(Number.isFinite);
  return Math.min(...finite) > 0 && Math.max(...finite) > 50 * Math.min(...finite);
}

/** The mean over seeds, and its standard error. */
function pooled(rows: SweepRow[], column: string): [number, number] {
  const errors = rows.map(({ figures }) => figures[`${column}_se`] ?? 0);
  const mean = sum(rows.map(({ figures }) => figures[column] ?? Number.NaN)) / rows.length;
  return [mean, Math.sqrt(sum(errors.map((error) => error * error))) / rows.length];
}

function sectionOn(key: string, rows: SweepRow[], columns: [string, string][]): string {
  const texts = [...new Set(rows.map(({ values }) => values[key]))];
  if (texts.length < 2) return "";
  const { places, unit } = placesOf(texts);
  const order = [...texts.keys()].sort((a, b) => places[a] - places[b]);
  const groups = new Map<string, SweepRow[]>();
  for (const row of rows) {
    const others = Object.entries(row.values).filter(([other]) => other !== key && other !== SEED);
    const name = others.map(([other, value]) => `${other} = ${value}`).join(", ");
    groups.set(name, [...(groups.get(name) ?? []), row]);
  }
  const charts = columns.map(([column, title]): Chart => {
    const series = [...groups].slice(0, MOST.series).map(([name, members], color) => {
      const points = order.map((index) =>
        pooled(
          members.filter(({ values }) => values[key] === texts[index]),
          column,
        ),
      );
      const [y, se] = [0, 1].map((part) => points.map((point) => point[part]));
      return {
        name: name || "each member",
        x: order.map((index) => places[index]),
        y,
        se,
        color,
        points: true,
        joined: true,
      };
    });
    return {
      title,
      xName: `${key.replace(/[^\w.*-]/g, "")}${unit ? ` (${unit})` : ""}`,
      xUnit: "",
      series,
      logarithmic: spansDecades(series.flatMap(({ y }) => y)),
      ...(unit === undefined ? { xTicks: places.slice(0, 12) } : { xLogarithmic: spansDecades(places) }),
    };
  });
  const notes = [
    ...(unit === undefined ? [texts.map((text, index) => `${index + 1}: ${text}`).join("; ")] : []),
    ...(groups.size > MOST.series ? [`The first ${MOST.series} of ${groups.size} curves are drawn.`] : []),
  ];
  return section(`Against ${key}`, notesOf(notes) + figures(charts.filter(hasData).map(chartFigure), "charts"));
}

/** In a stream, drag and lift lead. What passes the domain's faces, and its mean temperature, say nothing of the body. */
function aboutBodies(row: SweepRow): SweepRow {
  const { case: spec, surfaces } = row.summary;
  if (!streamOf(spec)) return row;
  const forces = Object.entries(surfaces).flatMap(([name, totals]) =>
    forcesOn(totals, spec).flatMap(({ label, value, error }) => [
      [`${name}.${label}`, value],
      [`${name}.${label}_se`, error],
    ]),
  );
  const others = Object.entries(row.figures).filter(
    ([name]) => !/^(final\.T|[xyzr]m(in|ax)\.massFlow)|\.forceX$/.test(name),
  );
  const leading = others.filter(([name]) => /\.(heat|drag)$/.test(name));
  return { ...row, figures: Object.fromEntries([...forces, ...leading, ...others]) };
}

export function sweepHtml(members: SweepRow[], planned: number): string {
  const rows = members.map(aboutBodies);
  const spec = rows.at(0)?.summary.case;
  const per = spec ? perExtent(spec) : "";
  const keys = Object.keys(rows[0]?.values ?? {});
  // What symmetry makes zero is lost in its noise in every member.
  const isKnown = (column: string): boolean =>
    rows.some(({ figures }) => Math.abs(figures[column] ?? 0) > 4 * (figures[`${column}_se`] ?? 0));
  const columns = [...new Set(rows.flatMap(({ figures }) => Object.keys(figures)))]
    .filter((column) => !column.endsWith("_se") && isKnown(column))
    .flatMap((column): [string, string][] => [titleOf(column, per) ?? []].flat().map((name) => [column, name]))
    .slice(0, MOST.charts);
  const listed = columns.slice(0, MOST.columns);
  const cellsOf = ({ values, figures, summary }: SweepRow): string[] => [
    ...keys.map((key) => values[key]),
    ...listed.map(([column]) =>
      figures[column] === undefined ? "" : withError(figures[column], figures[`${column}_se`]),
    ),
    String(summary.warnings.length),
  ];
  const warnings = rows.flatMap(({ name, summary }) => summary.warnings.map((warning) => `${name}: ${warning}`));
  return page(`Sweep of ${spec?.name ?? "a case"}`, [
    notesOf([
      `${rows.length} of ${planned} members are done. sweep.csv has every figure, and each member's folder its report.`,
    ]),
    warningsOf(warnings.slice(0, MOST.warnings)),
    ...keys.filter((key) => key !== SEED || keys.length === 1).map((key) => sectionOn(key, rows, columns)),
    section(
      "Members",
      table([...keys, ...listed.map(([, name]) => name), "Warnings"], rows.slice(0, MOST.rows).map(cellsOf)),
    ),
  ]);
}
