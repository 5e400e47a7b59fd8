// Draws a chart as SVG. Names given by users never enter the SVG: captions and legends are built beside it.

import * as Plot from "@observablehq/plot";
import type { Chart, Series } from "./charts.js";
import { ticksOf } from "./color-scale.js";
import { formatFigure, formatTick, prefixed, withError } from "./quantities.js";

/** Okabe and Ito's colours, which stay apart for colour-blind readers, after that of the text for the mixture. */
const COLORS = ["currentColor", "#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#8a8a8a"];
const DASHES = ["", "6,3", "1.5,3", "8,3,1.5,3"];
const MOST_POINTS = 1000;

export interface Size {
  width: number;
  height: number;
}

function strokeOf({ color, dash = 0 }: Series): { color: string; dashes: string } {
  return { color: COLORS[color % COLORS.length], dashes: DASHES[dash % DASHES.length] };
}

/** The sample of a series' line or marker in a legend, 22 by 8 pixels. */
export function swatch(series: Series): string {
  const { color, dashes } = strokeOf(series);
  const shape = series.points
    ? '<circle cx="11" cy="4" r="2.6" fill="none"'
    : `<path d="M0 4H22" stroke-dasharray="${dashes}"`;
  return `${shape} stroke="${color}" stroke-width="1.6"/>`;
}

export const PLOT_STYLE = {
  fontSize: "11px",
  fontFamily: "system-ui, sans-serif",
  background: "transparent",
  color: "var(--plot, #2b3646)",
};

/** An axis spans at least this share of its values, so that its labels differ. */
const LEAST_SPAN = 1e-3;

function extentOf(values: number[]): [number, number] {
  const finite = values.filter(Number.isFinite);
  return [finite.reduce((a, b) => Math.min(a, b), Infinity), finite.reduce((a, b) => Math.max(a, b), -Infinity)];
}

/** That of the values, with room for their errors up to a quarter more. What is never negative does not go below zero. */
function rangeOf(series: Series[], logarithmic: boolean): [number, number] {
  const values = series.flatMap(({ y }) => Array.from(y));
  const [low, high] = extentOf(logarithmic ? values.filter((value) => value > 0) : values);
  if (!(low <= high)) return [0, 1];
  if (logarithmic) return [low / 1.5, Math.max(high * 1.5, 30 * low)];
  const bands = series.flatMap(({ y, se }) =>
    se ? Array.from(y).flatMap((value, row) => [value - 2 * se[row], value + 2 * se[row]]) : [],
  );
  const [lowest, highest] = extentOf([...bands, low, high]);
  const room = series.some(({ points }) => points) ? Infinity : (high - low) / 4;
  const least = (LEAST_SPAN * Math.abs(high) || Number(high === low)) / 2;
  const middle = (low + high) / 2;
  return [
    Math.max(Math.min(Math.max(lowest, low - room), middle - least), low < 0 ? -Infinity : 0),
    Math.max(Math.min(highest, high + room), middle + least),
  ];
}

function marksOf(series: Series, factor: number, [lowest, highest]: [number, number], tips: boolean): Plot.Markish[] {
  const { x, y, se } = series;
  const stride = Math.ceil(x.length / MOST_POINTS);
  const rows = Array.from({ length: Math.ceil(x.length / stride) }, (_, index) => index * stride);
  const { color, dashes } = strokeOf(series);
  const place = { x: (row: number) => x[row] * factor, y: (row: number) => (y[row] >= lowest ? y[row] : Number.NaN) };
  const band = {
    x: place.x,
    y1: (row: number) => Math.max(lowest, place.y(row) - 2 * (se?.[row] ?? 0)),
    y2: (row: number) => Math.min(highest, place.y(row) + 2 * (se?.[row] ?? 0)),
  };
  const line = Plot.line(rows, { ...place, stroke: color, strokeWidth: 1.5, strokeDasharray: dashes || undefined });
  const title = (row: number): string => `${withError(y[row], se?.[row])} at ${formatFigure(x[row] * factor)}`;
  const tip = tips ? Plot.tip(rows, Plot.pointer({ ...place, title, maxRadius: 12 })) : undefined;
  if (!series.points) return [se && Plot.areaY(rows, { ...band, fill: color, fillOpacity: 0.15 }), line, tip];
  const dots = Plot.dot(rows, { ...place, stroke: color, r: 2.6, strokeWidth: 1.2 });
  return series.joined ? [Plot.ruleX(rows, { ...band, stroke: color }), line, dots] : [dots];
}

function logarithmicAxis([low, high]: [number, number]): Plot.ScaleOptions {
  return { type: "log", ticks: ticksOf({ low, high, logarithmic: true }), nice: false };
}

/** With `tips`, it shows the value under the pointer. */
export function drawChart(chart: Chart, document: Document, { width, height }: Size, tips = false): Element {
  const { xName, xUnit, series, logarithmic = false } = chart;
  const along = extentOf(series.flatMap(({ x }) => Array.from(x)));
  const { unit, factor } = xUnit ? prefixed(xUnit, Math.max(...along.map(Math.abs))) : { unit: "", factor: 1 };
  const range = rangeOf(series, logarithmic);
  const isNarrow = range[1] - range[0] < 0.1 * Math.abs(range[1]);
  return Plot.plot({
    document,
    width,
    height,
    marginLeft: isNarrow ? 72 : 58,
    marginRight: 20,
    marginTop: 10,
    marginBottom: 36,
    style: PLOT_STYLE,
    x: {
      label: unit ? `${xName} (${unit})` : xName,
      labelAnchor: "center",
      labelArrow: false,
      tickFormat: formatTick,
      ticks: chart.xTicks ?? Math.max(3.5, (width - 80) / 80),
      inset: series.some(({ joined }) => joined) ? 8 : 0,
      ...(chart.xLogarithmic && logarithmicAxis(along)),
    },
    y: {
      label: null,
      grid: true,
      domain: range,
      nice: true,
      tickFormat: formatTick,
      ticks: Math.max(3, height / 45),
      ...(logarithmic && logarithmicAxis(range)),
    },
    marks: [Plot.frame({ strokeOpacity: 0.4 }), ...series.flatMap((one) => marksOf(one, factor, range, tips))],
  });
}
