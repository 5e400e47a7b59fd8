// The line plots of a run, alone or beside those of other methods.
import {
  type Chart,
  hasData,
  historyChart,
  type Line,
  linesOf,
  mainVelocity,
  overlay,
  profileChart,
  surfaceCharts,
} from "../../report/charts.js";
import { drawChart, swatch } from "../../report/draw-chart.js";
import { seriesCharts } from "../../report/series-charts.js";
import type { Results } from "../../results/results.js";
import { make } from "../dom.js";

export interface Choice {
  quantity: string;
  species: string | undefined;
}

/** The first is of the chosen quantity. Those that have nothing to show are left out. */
function chartsFor(results: Results, { quantity }: Choice, own?: Line): Chart[] {
  const [line] = own ? [own] : linesOf(results);
  const histories = [quantity, "T", "n", "particles"].map((name) => historyChart(results, name));
  const profiles = line
    ? [quantity, "T", "n", mainVelocity(line)].map((name) => profileChart(results, line, name))
    : [];
  const inTime =
    results.mesh.frame.dimensions === 0
      ? histories.slice(0, 2)
      : seriesCharts(results).filter(({ xUnit }) => xUnit === "s");
  const all = [...profiles.slice(0, 1), ...surfaceCharts(results).slice(0, 2), ...inTime.slice(0, 2), ...profiles];
  return [...new Map(all.filter(hasData).map((chart) => [chart.title, chart])).values()];
}

/** Beside other methods there is room for one series of each: the chosen species, or else the first. */
export function chartsOn(
  current: Results,
  others: Map<string, Results>,
  method: string,
  choice: Choice,
  own?: Line,
): Chart[] {
  const charts = chartsFor(current, choice, own);
  const narrowed = (chart: Chart): Chart => ({
    ...chart,
    series: [chart.series.find(({ name }) => name === choice.species) ?? chart.series[0]],
  });
  if (others.size < 2) return charts;
  const joined = overlay(
    [...others].map(([name, results]) => ({
      name,
      charts: (name === method ? charts : chartsFor(results, choice)).map(narrowed),
    })),
  );
  return charts.map((chart) => joined.find(({ title }) => title === chart.title) ?? chart);
}

/** Fills a figure. `height` is that of the plot itself. */
export function showChart(figure: HTMLElement, chart: Chart | undefined, height: number): void {
  figure.hidden = !chart;
  if (!chart) return;
  const entries = chart.series.map((series) =>
    make("li", { innerHTML: `<svg width="22" height="8" aria-hidden="true">${swatch(series)}</svg>` }, series.name),
  );
  figure.replaceChildren(
    make("figcaption", {}, chart.title),
    drawChart(chart, document, { width: Math.max(figure.clientWidth, 200), height }, true),
    make("ul", { className: "legend" }, ...entries),
  );
}
