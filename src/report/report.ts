// Self-contained HTML pages: the report of one run, and the comparison of several.

import { stringify } from "yaml";
import type { Case } from "../case/types.js";
import { changingSpecies } from "../gas/reactions/processes.js";
import { version } from "../generated/version.js";
import { rounded } from "../math/portable.js";
import { escapeMarkup } from "../output/markup.js";
import type { Results, Summary } from "../results/results.js";
import { chartsOf, overlay } from "./charts.js";
import { VIEWS } from "./draw-body.js";
import { bodyFigure, chartFigure, mapFigure } from "./figures.js";
import { describeFlows, flowTable, pointTable } from "./flows.js";
import { describeReference, loadTables } from "./loads.js";
import { columnOf, describeMethod, formatTick, labelOf, WALL_QUANTITIES } from "./quantities.js";
import { compositionCharts, reactionTable } from "./reactions.js";
import { seriesCharts, someFrames } from "./series-charts.js";

const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; color: #1d2733; margin: 0 auto; padding: 24px; max-width: 1300px; }
h1 { font-size: 24px; margin: 0 0 4px; overflow-wrap: anywhere; }
h2 { font-size: 13px; letter-spacing: 0.06em; text-transform: uppercase; color: #5a6777; margin: 28px 0 10px; border-bottom: 1px solid #d8dee6; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
table + table { margin-top: 10px; }
th, td { padding: 3px 22px 3px 0; text-align: left; } th { font-weight: 600; }
figure { margin: 0; } figcaption { font-size: 13px; font-weight: 600; margin-left: 12px; }
pre { background: #f4f6f9; padding: 12px; overflow: auto; font-size: 13px; }
.figures { display: flex; flex-wrap: wrap; gap: 18px 14px; }
.legend { display: flex; flex-wrap: wrap; gap: 0 14px; max-width: 340px; list-style: none; margin: 0 0 0 58px; padding: 0; font-size: 12px; }
.legend svg { margin-right: 5px; }
.warning { border-left: 4px solid #d55e00; background: #fdf3ec; padding: 6px 12px; margin: 6px 0; }
.quiet { color: #5a6777; margin: 0; } table + .quiet { margin-top: 6px; }`;

const MOST_OUTLINE_POINTS = 40;

function page(title: string, parts: string[]): string {
  const policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>${escapeMarkup(title)}</title><style>${STYLE}</style></head>
<body><h1>${escapeMarkup(title)}</h1>
${parts.join("\n")}
<p class="quiet">Bands and ± are two standard errors. Made by Knudsen ${version}.</p></body></html>
`;
}

function section(title: string, content: string): string {
  return content === "" ? "" : `<h2>${title}</h2>${content}`;
}

function figures(items: string[]): string {
  return items.length === 0 ? "" : `<div class="figures">${items.join("\n")}</div>`;
}

function table(header: string[], rows: string[][]): string {
  const row = (cells: string[], tag: string): string =>
    `<tr>${cells.map((cell) => `<${tag}>${escapeMarkup(cell)}</${tag}>`).join("")}</tr>`;
  return rows.length === 0
    ? ""
    : `<table>${row(header, "th")}${rows.map((cells) => row(cells, "td")).join("")}</table>`;
}

function warningsOf(warnings: string[]): string {
  return warnings.map((warning) => `<p class="warning">${escapeMarkup(warning)}</p>`).join("");
}

function notesOf(notes: string[]): string {
  return notes.map((note) => `<p class="quiet">${escapeMarkup(note)}</p>`).join("");
}

function describeRun({ case: spec, steps, particles, cells, time, averaging }: Summary): string {
  const averaged = averaging ? `, averaged from ${formatTick(averaging.from)} s` : "";
  return `${describeMethod(spec.solver)}. ${particles} particles in ${cells} ${cells === 1 ? "cell" : "cells"}, ${steps} steps to ${formatTick(time)} s${averaged}.`;
}

/** The tables of loads, and what the coefficients refer to. With several runs, each row starts with its run's name. */
function loadsOf(runs: { name?: string; summary: Summary }[]): string {
  const tables = (["forces", "moments", "coefficients"] as const).map((kind) => {
    const each = runs.map(({ name, summary }) => ({ name, ...loadTables(summary)[kind] }));
    const rows = each.flatMap(({ name, rows }) => rows.map((row) => (name === undefined ? row : [name, ...row])));
    return table([...(runs[0].name === undefined ? [] : ["Run"]), ...each[0].header], rows);
  });
  const notes = runs.flatMap(({ name, summary }) =>
    describeReference(summary).map((note) => (name === undefined ? note : `${name}: ${note}`)),
  );
  return tables.join("") + notesOf(notes);
}

function mapsOf(
  { mesh, field, summary }: Results,
  columns = ["T", "n", "ux", "cellOverMeanFreePath"],
  prefix = "",
): string[] {
  const shown = [
    ...columns,
    ...(columns.length > 1 ? ["Trot", "Tvib"].filter((column) => column in field) : []),
    ...(summary.freeStream && columns.length > 1 ? ["mach"] : []),
    ...(summary.case.solver.method === "hybrid" && columns.length > 1 ? ["dsmcFraction"] : []),
  ];
  return mesh.frame.dimensions < 2
    ? []
    : shown.flatMap((column) =>
        (mesh.spatial?.slices ?? [mesh]).map((flat) => mapFigure(`${prefix}${labelOf(column)}`, flat, field, column)),
      );
}

function frameMaps({ mesh, frames = [] }: Results): string[] {
  const flat = mesh.spatial?.slices[0] ?? mesh;
  return mesh.frame.dimensions < 2
    ? []
    : someFrames(frames).map(({ time, field }) =>
        mapFigure(`${labelOf("n")} at ${formatTick(rounded(time))} s`, flat, field, "n"),
      );
}

function atomMaps({ mesh, field, summary: { case: spec } }: Results): string[] {
  const flat = mesh.spatial?.slices[0] ?? mesh;
  const atoms = [...changingSpecies(spec)].filter(
    (id) => Object.hasOwn(spec.species, id) && !spec.species[id].rotation,
  );
  return mesh.frame.dimensions < 2
    ? []
    : atoms.map((id) => mapFigure(labelOf("n", id), flat, field, columnOf("n", id)));
}

function bodiesOf({ mesh: { spatial: mesh }, surface, summary }: Results, columns: string[], prefix = ""): string[] {
  if (!mesh || mesh.rows.length === 0 || !summary.averaging) return [];
  return columns.flatMap((column) =>
    Object.entries(VIEWS).map(([side, toEye]) =>
      bodyFigure(`${prefix}${labelOf(column)}, from the ${side}`, { mesh, surface, column, toEye }),
    ),
  );
}

function caseText({ derived: _, startFrom, ...spec }: Case): string {
  const bodies = spec.bodies.map(({ outline, mesh, ...body }) => ({
    ...body,
    ...(outline.length > 0 && {
      outline: outline.length > MOST_OUTLINE_POINTS ? `${outline.length} points: see summary.json` : outline,
    }),
    ...(mesh && { mesh: mesh.file }),
  }));
  return `<pre>${escapeMarkup(stringify({ ...spec, bodies, startFrom: startFrom?.file }, { aliasDuplicateObjects: false }).replaceAll("\n", "\u2028")).replaceAll("\u2028", "\n")}</pre>`;
}

export function reportHtml(results: Results): string {
  const { summary } = results;
  const [flows, points, reactions] = [
    flowTable(summary, !summary.freeStream),
    pointTable(summary),
    reactionTable(summary),
  ];
  return page(summary.case.name, [
    `<p class="quiet">${escapeMarkup(describeRun(summary))}</p>`,
    section("Warnings", warningsOf(summary.warnings)),
    section("Loads", loadsOf([{ summary }])),
    section("Mass flow", table(flows.header, flows.rows) + notesOf(describeFlows(summary))),
    section("Points", table(points.header, points.rows)),
    section("Reactions", table(reactions.header, reactions.rows)),
    section("Composition", figures([...compositionCharts(results).map(chartFigure), ...atomMaps(results)])),
    section("Against time", figures([...seriesCharts(results).map(chartFigure), ...frameMaps(results)])),
    section(
      "Walls",
      figures(
        bodiesOf(
          results,
          WALL_QUANTITIES.filter((name) => name in results.surface),
        ),
      ),
    ),
    section("Field", figures(mapsOf(results))),
    section("Plots", figures(chartsOf(results).map(chartFigure))),
    section("The case as run", caseText(summary.case)),
  ]);
}

export function comparisonHtml(runs: { name: string; results: Results }[]): string {
  const summaries = runs.map(({ name, results }) => ({ name, summary: results.summary }));
  return page(`Comparison of ${runs.map(({ name }) => name).join(", ")}`, [
    table(
      ["Run", "Case", "Settings"],
      summaries.map(({ name, summary }) => [name, summary.case.name, describeRun(summary)]),
    ),
    section(
      "Warnings",
      warningsOf(summaries.flatMap(({ name, summary }) => summary.warnings.map((warning) => `${name}: ${warning}`))),
    ),
    section("Loads", loadsOf(summaries)),
    section(
      "Plots",
      figures(
        overlay(
          runs.map(({ name, results }) => ({
            name,
            charts: [...seriesCharts(results), ...chartsOf(results), ...compositionCharts(results)],
          })),
        ).map(chartFigure),
      ),
    ),
    section("Walls", figures(runs.flatMap(({ name, results }) => bodiesOf(results, ["heatFlux"], `${name}: `)))),
    section("Field", figures(runs.flatMap(({ name, results }) => mapsOf(results, ["T"], `${name}: `)))),
  ]);
}
