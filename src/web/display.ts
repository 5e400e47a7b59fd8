// Draws a frame of a run: the readouts, the map, and three plots.
import {
  type Chart,
  historyChart,
  linesOf,
  mainVelocity,
  overlay,
  profileChart,
  surfaceCharts,
} from "../report/charts.js";
import type { Raster } from "../report/color-scale.js";
import { drawChart, type Size, swatch } from "../report/draw-chart.js";
import { describeSlice, drawMap } from "../report/draw-map.js";
import { columnOf, formatTick, labelOf, perExtent, prefixed, withError } from "../report/quantities.js";
import type { Results } from "../results/results.js";
import { byId, make } from "./dom.js";
import type { Frame } from "./protocol.js";

export interface Choice {
  quantity: string;
  species: string | undefined;
}

const CAPTION_HEIGHT = 24;
const LEGEND_HEIGHT = 32;
/** The share of each new snapshot in what is shown, before averaging starts. */
const FRESHNESS = 0.45;

function canvasAddress({ width, height, pixels }: Raster): string {
  const canvas = make("canvas", { width, height });
  canvas.getContext("2d", { willReadFrequently: true })?.putImageData(new ImageData(pixels, width, height), 0, 0);
  return canvas.toDataURL();
}

function roomIn(figure: Element, reserved: number): Size {
  return {
    width: Math.max(figure.clientWidth - 12, 160),
    height: Math.max(figure.clientHeight - CAPTION_HEIGHT - reserved, 90),
  };
}

function showChart(figure: Element, chart: Chart | string): void {
  if (typeof chart === "string") {
    figure.replaceChildren(make("p", { className: "empty" }, chart));
    return;
  }
  const entries = chart.series.map((series) =>
    make("li", { innerHTML: `<svg width="22" height="8" aria-hidden="true">${swatch(series)}</svg>` }, series.name),
  );
  figure.replaceChildren(
    make("figcaption", {}, chart.title),
    drawChart(chart, document, roomIn(figure, LEGEND_HEIGHT)),
    make("ul", { className: "legend" }, ...entries),
  );
}

/** Three plots that suit the case. One that has no data yet is a sentence. */
function chartsFor(results: Results, { quantity }: Choice): (Chart | string)[] {
  const [line] = linesOf(results);
  if (!line) return ["T", "n", "particles"].map((name) => historyChart(results, name));
  const others = ["T", "n", mainVelocity(line)]
    .filter((name) => name !== quantity)
    .map((name) => profileChart(results, line, name));
  const hasWalls = results.mesh.frame.dimensions === 2 && results.surface.s.length > 1;
  const [
    pressure = "Surface pressure appears once averaging starts.",
    heatFlux = "Heat flux appears once averaging starts.",
  ] = surfaceCharts(results);
  return [profileChart(results, line, quantity), ...(hasWalls ? [pressure, heatFlux] : others.slice(0, 2))];
}

/** Beside other methods there is room for one series of each: the chosen species, or else the first. */
function comparedCharts(runs: Map<string, Results>, current: Results, choice: Choice): (Chart | string)[] {
  const own = chartsFor(current, choice);
  if (runs.size < 2) return own;
  const narrowed = (chart: Chart): Chart => ({
    ...chart,
    series: [chart.series.find(({ name }) => name === choice.species) ?? chart.series[0]],
  });
  const all = [...runs].map(([name, results]) => ({ name, charts: chartsFor(results, choice) }));
  return own.map((chart, index) => {
    const drawn = overlay(
      all.map(({ name, charts }) => ({
        name,
        charts: [charts[index]].filter((one) => typeof one !== "string").map(narrowed),
      })),
    );
    return drawn.find(({ title }) => typeof chart === "string" || title === chart.title) ?? chart;
  });
}

/** Blends a snapshot of the transient with the last, which takes the edge off the noise. */
export function steady(results: Results, earlier: Results | undefined): void {
  if (
    !earlier ||
    results.summary.averaging ||
    earlier.summary.cells !== results.summary.cells ||
    earlier.summary.steps === 0
  )
    return;
  for (const [name, column] of Object.entries(results.field)) {
    if (!(column instanceof Float32Array)) continue;
    for (let cell = 0; cell < column.length; cell++)
      column[cell] += (1 - FRESHNESS) * (earlier.field[name][cell] - column[cell]);
  }
}

export function showReadouts({ progress, results: { summary }, running, threads }: Frame): void {
  const { unit, factor } = prefixed("s", progress.time || 1);
  const [name, loads] = Object.entries(summary.surfaces).at(-1) ?? [];
  const texts = {
    state: running || progress.phase === "finished" ? progress.phase : progress.step === 0 ? "ready" : "paused",
    step: String(progress.step),
    time: `${formatTick(Number((progress.time * factor).toPrecision(3)))} ${unit}`,
    particles: String(progress.particles),
    cells: String(summary.cells),
    speed: summary.particleSteps > 0 ? ((1e9 * summary.loopSeconds) / summary.particleSteps).toFixed(1) : "–",
    "load-name": name === undefined ? "Force x" : `Force x on ${name} (N${perExtent(summary.case)})`,
    load: loads && summary.averaging ? withError(loads.force[0], loads.force_se?.[0]) : "–",
    platform: `WebAssembly SIMD · ${threads} ${threads === 1 ? "thread" : "threads"}${crossOriginIsolated ? "" : " (not cross-origin isolated)"}`,
  };
  for (const [id, text] of Object.entries(texts)) byId(id).textContent = text;
  byId<HTMLProgressElement>("progress").value = progress.fraction ?? 0;
}

/** `runs` holds the latest results of each method that has run on this case, `results` among them. */
export function showResults(results: Results, runs: Map<string, Results>, choice: Choice): void {
  const figure = byId("map");
  const charts = comparedCharts(runs, results, choice);
  if (results.mesh.frame.dimensions === 0)
    showChart(figure, charts.splice(0, 1, "A reservoir is one cell, so it has a history and no map.")[0]);
  else {
    const column = columnOf(choice.quantity, choice.species);
    const flat = results.mesh.spatial?.slices[0] ?? results.mesh;
    const map = drawMap(flat, results.field, column, document, roomIn(figure, 2), canvasAddress);
    map.setAttribute("role", "img");
    map.setAttribute("aria-label", `Map of ${labelOf(choice.quantity, choice.species)}`);
    figure.replaceChildren(
      make(
        "figcaption",
        {},
        `${labelOf(choice.quantity, choice.species)}${describeSlice(flat)}, ${results.summary.averaging ? "time average" : "now"}`,
      ),
      map,
    );
  }
  for (const [index, holder] of [...byId("charts").children].entries()) showChart(holder, charts[index]);
}
