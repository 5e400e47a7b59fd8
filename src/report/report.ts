// Self-contained HTML pages: the report of one run, and the comparison of several.

import { Document, isScalar, visit } from "yaml";
import type { Case } from "../case/types.js";
import { changingSpecies } from "../gas/reactions/processes.js";
import { rounded } from "../math/portable.js";
import { escapeMarkup } from "../output/markup.js";
import type { Results, Summary } from "../results/results.js";
import { headlinesOf, regimeFigures, verdictOf } from "./answer.js";
import { type Chart, chartsOf, overlay } from "./charts.js";
import { VIEWS } from "./draw-body.js";
import { bodyFigure, chartFigure, mapFigure } from "./figures.js";
import { describeFlows, flowTable, pointTable } from "./flows.js";
import { figures, notesOf, page, section, table, warningsOf } from "./html.js";
import { describeReference, loadTables } from "./loads.js";
import { columnOf, describeMethod, formatFigure, labelOf, WALL_QUANTITIES } from "./quantities.js";
import { compositionCharts, reactionTable } from "./reactions.js";
import { sampledValues } from "./sampled.js";
import { seriesCharts, someFrames } from "./series-charts.js";

const MOST_OUTLINE_POINTS = 40;

function describeRun({ case: spec, steps, particles, cells, time, averaging }: Summary): string {
  const averaged = averaging ? `, averaged from ${formatFigure(averaging.from)} s` : "";
  return `${describeMethod(spec.solver)}. ${particles} particles in ${cells} ${cells === 1 ? "cell" : "cells"}, ${steps} steps to ${formatFigure(time)} s${averaged}.`;
}

/** The tables of loads, and what the coefficients refer to. With several runs, each row starts with its run's name. */
function loadsOf(runs: { name?: string; summary: Summary }[]): string {
  const tables = (["forces", "moments", "coefficients"] as const).map((kind) => {
    const each = runs.map(({ name, summary }) => ({ name, ...loadTables(summary)[kind] }));
    const rows = each.flatMap(({ name, rows }) => rows.map((row) => (name === undefined ? row : [name, ...row])));
    if (kind === "moments" && each.every(({ rows }) => rows.every((row) => row.slice(1).every((cell) => cell === "0"))))
      return "";
    return table([...(runs[0].name === undefined ? [] : ["Run"]), ...each[0].header], rows);
  });
  const notes = runs.flatMap(({ name, summary }) =>
    describeReference(summary).map((note) => (name === undefined ? note : `${name}: ${note}`)),
  );
  return tables.join("") + notesOf(notes);
}

function mapsOf(
  { mesh, field, summary }: Results,
  columns = ["T", "p", "n", "mach", "ux", "cellOverMeanFreePath"],
  prefix = "",
): string[] {
  const { method } = summary.case.solver;
  const isMixed = method === "hybrid" && new Set(sampledValues(field, "dsmcFraction").filter(Number.isFinite)).size > 1;
  const shown = [
    ...columns.filter((column) => method !== "free" || column !== "cellOverMeanFreePath"),
    ...(columns.length > 1 ? ["Trot", "Tvib"].filter((column) => column in field) : []),
    ...(isMixed && columns.length > 1 ? ["dsmcFraction"] : []),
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
        mapFigure(`${labelOf("n")} at ${formatFigure(time, 3)} s`, flat, field, "n"),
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
  const document = new Document({ ...spec, bodies, startFrom: startFrom?.file }, { aliasDuplicateObjects: false });
  visit(document, {
    Scalar(_, node) {
      if (typeof node.value !== "number" || (Number.isInteger(node.value) && Math.abs(node.value) < 1e10)) return;
      node.value = rounded(node.value, 6);
      if (/e/.test(formatFigure(node.value as number))) node.format = "EXP";
    },
    Seq(_, node) {
      node.flow = node.items.every(isScalar);
    },
  });
  const lines = document
    .toString({ flowCollectionPadding: false })
    .replace(/(\de)\+(?=\d)/g, "$1")
    .split("\n");
  return `<details><summary>The case as run</summary><pre>${lines.map(escapeMarkup).join("\n")}</pre>${notesOf(["Numbers are in SI units, to six digits. summary.json has them whole."])}</details>`;
}

function answerOf(results: Results): string {
  const { isSound, text } = verdictOf(results.summary);
  const cards = [...(results.summary.averaging ? headlinesOf(results) : []), ...regimeFigures(results)].map(
    ({ label, text }) => `<div><dt>${escapeMarkup(label)}</dt><dd>${text}</dd></div>`,
  );
  return `<dl class="answer">${cards.join("")}</dl><p class="${isSound ? "sound" : "warning"}"><b>${text}</b></p>`;
}

export function reportHtml(results: Results): string {
  const { summary } = results;
  const [flows, points, reactions] = [
    flowTable(summary, !summary.freeStream),
    pointTable(summary),
    reactionTable(summary),
  ];
  const charts = (all: Chart[]): string => figures(all.map(chartFigure), "charts");
  const onWalls = WALL_QUANTITIES.filter((name) => name in results.surface);
  return page(summary.case.name, [
    answerOf(results),
    warningsOf(summary.warnings),
    notesOf([describeRun(summary)]),
    section("Loads", loadsOf([{ summary }])),
    section("Mass flow", table(flows.header, flows.rows) + notesOf(describeFlows(summary))),
    section("Points", table(points.header, points.rows)),
    section("Walls", figures(bodiesOf(results, onWalls), "maps")),
    section("Field", figures(mapsOf(results), "maps")),
    section("Plots", charts(chartsOf(results))),
    section("Against time", charts(seriesCharts(results)) + figures(frameMaps(results), "maps")),
    section("Composition", charts(compositionCharts(results)) + figures(atomMaps(results), "maps")),
    section("Reactions", table(reactions.header, reactions.rows)),
    caseText(summary.case),
  ]);
}

export function comparisonHtml(runs: { name: string; results: Results }[]): string {
  const summaries = runs.map(({ name, results }) => ({ name, summary: results.summary }));
  return page(`Comparison of ${runs.map(({ name }) => name).join(", ")}`, [
    notesOf(summaries.map(({ name, summary }) => `${name}: ${summary.case.name}. ${describeRun(summary)}`)),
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
        "charts",
      ),
    ),
    section(
      "Walls",
      figures(
        runs.flatMap(({ name, results }) => bodiesOf(results, ["heatFlux"], `${name}: `)),
        "maps",
      ),
    ),
    section(
      "Field",
      figures(
        runs.flatMap(({ name, results }) => mapsOf(results, ["T"], `${name}: `)),
        "maps",
      ),
    ),
  ]);
}
