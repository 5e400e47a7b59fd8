// Figures for the docs: SVG files with their titles and legend drawn in.
import { escapeMarkup } from "../src/output/markup.js";
import { type Size, swatch } from "../src/report/draw-chart.js";
import { chartSvg, mapSvg } from "../src/report/figures.js";
import type { Results } from "../src/results/results.js";
import type { Figure } from "./suite.js";

const PANEL = { width: 380, height: 230 };
const MAP = { width: 620, height: 316 };
const TITLE = 24;
const LEGEND = 28;

function sheet(
  panels: { title: string; svg: string }[],
  size: Size,
  columns: number,
  legend = "",
  legendWidth = 0,
): string {
  const top = legend ? LEGEND : 0;
  const [width, height] = [
    Math.max(columns * size.width, 460, Math.ceil(legendWidth)),
    top + Math.ceil(panels.length / columns) * (size.height + TITLE),
  ];
  const placed = panels.map(({ title, svg }, index) => {
    const [x, y] = [(index % columns) * size.width, top + Math.floor(index / columns) * (size.height + TITLE)];
    return `<text x="${x + 50}" y="${y + 18}" font-weight="600">${escapeMarkup(title)}</text><g transform="translate(${x},${y + TITLE})">${svg}</g>`;
  });
  const frame = `xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`;
  return `<svg ${frame} font-family="system-ui, sans-serif" font-size="12"><rect width="100%" height="100%" fill="#fff"/>\n${legend}\n${placed.join("\n")}\n</svg>\n`;
}

export function mapsSvg(maps: { title: string; results: Results; column: string }[]): string {
  return sheet(
    maps.map(({ title, results, column }) => ({ title, svg: mapSvg(results.mesh, results.field, column, MAP) })),
    MAP,
    maps.length,
  );
}

export function figureSvg(figure: Figure): string {
  if (typeof figure === "string") return figure;
  let x = 50;
  const legend = [...new Map(figure.panels[0].series.map((series) => [series.name, series])).values()].map((series) => {
    const entry = `<g transform="translate(${x},10)">${swatch(series)}<text x="27" y="8">${escapeMarkup(series.name)}</text></g>`;
    x += 48 + 6.6 * series.name.length;
    return entry;
  });
  return sheet(
    figure.panels.map((chart) => ({ title: chart.title, svg: chartSvg(chart, PANEL) })),
    PANEL,
    figure.columns,
    legend.join(""),
    x,
  );
}
