// The plots of a run with frames: its series against time, and profiles at some of its frames.

import { rounded } from "../math/portable.js";
import type { TimeFrame } from "../results/series.js";
import { type Chart, hasData, linesOf, mainVelocity, type RunTables } from "./charts.js";
import { formatTick, labelOf, perExtent } from "./quantities.js";
import { sampledValues } from "./sampled.js";

const MOST_FRAMES_SHOWN = 4;
const MOST_SERIES_SHOWN = 8;

/** Evenly spaced, and ending with the last. */
export function someFrames(frames: TimeFrame[]): TimeFrame[] {
  const count = Math.min(frames.length, MOST_FRAMES_SHOWN);
  return Array.from({ length: count }, (_, index) => frames[Math.round(((index + 1) * frames.length) / count) - 1]);
}

function profileCharts(run: RunTables): Chart[] {
  const lines = someFrames(run.frames ?? []).flatMap(({ time, field }) =>
    linesOf({ ...run, field, probes: {} }).map((line) => ({ ...line, time })),
  );
  const last = lines.at(-1);
  return (last ? ["n", "p", mainVelocity(last)] : []).map((quantity) => ({
    title: `${labelOf(quantity)}, ${lines[0].title}, in frames`,
    xName: lines[0].xName,
    xUnit: "m",
    series: lines.map(({ time, table, along }, color) => ({
      name: `${formatTick(rounded(time))} s`,
      x: table[along],
      y: sampledValues(table, quantity),
      color,
    })),
  }));
}

export function seriesCharts(run: RunTables): Chart[] {
  const { series } = run;
  if (!series) return [];
  const per = perExtent(run.summary.case);
  const titles = {
    p: labelOf("p"),
    massFlow: `Net flow in (kg/s${per})`,
    forceX: `Force x (N${per})`,
    heat: `Heat into the wall (W${per})`,
  };
  const charts = Object.entries(titles).map(([quantity, title]) => ({
    title: `${title}, against time`,
    xName: "Time",
    xUnit: "s",
    series: Object.keys(series)
      .filter((name) => name.startsWith(`${quantity}.`) && series[name].some(Boolean))
      .slice(0, MOST_SERIES_SHOWN)
      .map((name, color) => ({ name: name.slice(quantity.length + 1), x: series.time, y: series[name], color })),
  }));
  return [...charts.filter((chart) => series.time.length > 1 && hasData(chart)), ...profileCharts(run).filter(hasData)];
}
