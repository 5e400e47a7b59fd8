// Draws a chart as SVG. Names given by users never enter the SVG: captions and legends are built beside it.
import * as Plot from "@observablehq/plot";
import type { Chart, Series } from "./charts.js";
import { formatTick, prefixed } from "./quantities.js";

/** Okabe and Ito's colours, which stay apart for colour-blind readers, after a near-black for the mixture. */
const COLORS = ["#1d2733", "#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#8a8a8a"];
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
  color: "#3c4858",
};

/** How far error bands may reach. Those of a species with a few stray particles would otherwise flatten every line. */
function reachOf(series: Series[]): [number, number] {
  const values = series.flatMap(({ y }) => Array.from(y)).filter(Number.isFinite);
  const low = values.reduce((a, b) => Math.min(a, b), Infinity);
  const high = values.reduce((a, b) => Math.max(a, b), -Infinity);
  return [low - (high - low) / 4, high + (high - low) / 4];
}

function marksOf(series: Series, factor: number, [lowest, highest]: [number, number]): Plot.Markish[] {
  const { x, y, se } = series;
  const stride = Math.ceil(x.length / MOST_POINTS);
  const rows = Array.from({ length: Math.ceil(x.length / stride) }, (_, index) => index * stride);
  const { color, dashes } = strokeOf(series);
  const place = { x: (row: number) => x[row] * factor, y: (row: number) => y[row] };
  if (series.points) return [Plot.dot(rows, { ...place, stroke: color, r: 2.6, strokeWidth: 1.2 })];
  const band =
    se &&
    Plot.areaY(rows, {
      x: place.x,
      y1: (row: number) => Math.max(lowest, y[row] - 2 * se[row]),
      y2: (row: number) => Math.min(highest, y[row] + 2 * se[row]),
      fill: color,
      fillOpacity: 0.15,
    });
  return [band, Plot.line(rows, { ...place, stroke: color, strokeWidth: 1.5, strokeDasharray: dashes || undefined })];
}

/** The powers of ten within the values of some series. */
function decades(series: Series[]): number[] {
  const values = series.flatMap(({ y }) => Array.from(y)).filter((value) => value > 0);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return Array.from({ length: 60 }, (_, index) => Number(`1e${index - 30}`)).filter(
    (tick) => tick >= low && tick <= high,
  );
}

export function drawChart(
  { xName, xUnit, series }: Chart,
  document: Document,
  { width, height }: Size,
  logarithmic = false,
): Element {
  const largest = Math.max(0, ...series.flatMap(({ x }) => [Math.abs(x[0]), Math.abs(x[x.length - 1])]));
  const { unit, factor } = xUnit ? prefixed(xUnit, largest) : { unit: "", factor: 1 };
  const reach = reachOf(series);
  return Plot.plot({
    document,
    width,
    height,
    marginLeft: 58,
    marginRight: 16,
    marginTop: 10,
    marginBottom: 36,
    style: PLOT_STYLE,
    x: {
      label: unit ? `${xName} (${unit})` : xName,
      labelAnchor: "center",
      labelArrow: false,
      tickFormat: formatTick,
      ticks: Math.max(3, width / 80),
    },
    y: {
      label: null,
      grid: true,
      nice: !logarithmic,
      ...(logarithmic
        ? { type: "log", tickFormat: formatTick, ticks: decades(series) }
        : { tickFormat: formatTick, ticks: Math.max(3, height / 45) }),
    },
    marks: [Plot.frame({ strokeOpacity: 0.4 }), ...series.flatMap((one) => marksOf(one, factor, reach))],
  });
}
