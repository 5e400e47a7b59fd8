// Charts and maps as HTML text, with no browser at hand.
import { encode } from "fast-png";
import { parseHTML } from "linkedom";
import { base64Pieces } from "../math/base64.js";
import { escapeMarkup } from "../output/markup.js";
import type { Mesh } from "../results/mesh.js";
import type { NumberTable } from "../results/table.js";
import type { Chart } from "./charts.js";
import type { Raster } from "./color-scale.js";
import { drawBody } from "./draw-body.js";
import { drawChart, type Size, swatch } from "./draw-chart.js";
import { describeSlice, drawMap, shownOf } from "./draw-map.js";
import { sampledValues } from "./sampled.js";

export const CHART_SIZE = { width: 400, height: 250 };
export const MAP_SIZE = { width: 640, height: 480 };
/** A domain that is longer than this many times its height takes the page's whole width. */
const WIDE = { aspect: 3, width: 1290 };
const LEAST_FILLED = 0.005;

function pngAddress({ width, height, pixels }: Raster): string {
  return `data:image/png;base64,${[...base64Pieces(encode({ width, height, data: pixels }))].join("")}`;
}

const NUMBERED = /plot-(clip|marker)-\d+/g;

/** Plot numbers clip paths and markers across the whole process. Naming them after the figure makes it repeatable. */
function svgText(draw: (document: Document) => Element): string {
  const text = draw(parseHTML("<html></html>").document).outerHTML;
  const figure = text.replace(NUMBERED, "").length;
  const names = [...new Set(text.match(NUMBERED))];
  return text
    .replace(NUMBERED, (name, kind: string) => `${kind}-${figure}-${names.indexOf(name)}`)
    .replace(/\d\.\d{3}\d+(?=[,)"])/g, (number) => number.slice(0, 5));
}

export function chartSvg(chart: Chart, size: Size = CHART_SIZE): string {
  return svgText((document) => drawChart(chart, document, size));
}

export function mapSvg(mesh: Mesh, field: NumberTable, column: string, size: Size = MAP_SIZE): string {
  return svgText((document) => drawMap(mesh, field, column, document, size, pngAddress));
}

export function bodySvg(view: Parameters<typeof drawBody>[0], size: Size = MAP_SIZE): string {
  return svgText((document) => drawBody(view, document, size, pngAddress));
}

export function bodyFigure(caption: string, view: Parameters<typeof drawBody>[0]): string {
  return `<figure><figcaption>${escapeMarkup(caption)}</figcaption>${bodySvg(view)}</figure>`;
}

export function chartFigure(chart: Chart): string {
  const legend = chart.series.map(
    (series) =>
      `<li><svg width="22" height="8" aria-hidden="true">${swatch(series)}</svg>${escapeMarkup(series.name)}</li>`,
  );
  return `<figure><figcaption>${escapeMarkup(chart.title)}</figcaption>${chartSvg(chart)}<ul class="legend">${legend.join("")}</ul></figure>`;
}

/** There is none of a field that has next to nothing to show. */
export function mapFigure(caption: string, mesh: Mesh, field: NumberTable, column: string): string {
  const values = Array.from(shownOf(mesh, sampledValues(field, column)));
  if (values.filter(Number.isFinite).length <= LEAST_FILLED * values.length) return "";
  const { x0, y0, x1, y1 } = mesh.frame;
  const isWide = x1 - x0 > WIDE.aspect * (y1 - y0);
  const map = mapSvg(mesh, field, column, isWide ? { ...MAP_SIZE, width: WIDE.width } : MAP_SIZE);
  return `<figure${isWide ? ' class="wide"' : ""}><figcaption>${escapeMarkup(caption + describeSlice(mesh))}</figcaption>${map}</figure>`;
}
