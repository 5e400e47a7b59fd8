// The reactions of a run as a table, and its composition as plots.
import { changingSpecies } from "../gas/reactions/processes.js";
import { sum } from "../math/portable.js";
import type { ReactionWay } from "../results/reactions.js";
import type { Summary } from "../results/results.js";
import type { NumberTable } from "../results/table.js";
import { type Chart, hasData, linesOf, type RunTables } from "./charts.js";
import type { LoadTable } from "./loads.js";
import { perExtent, withError } from "./quantities.js";

const MOST_SHOWN = 8;

/** A row for each reaction that happened. */
export function reactionTable({ reactions = [], case: spec }: Summary): LoadTable {
  const rateOf = (way?: ReactionWay): string => (way ? withError(way.rate, way.rate_se) : "");
  const unit = `(1/s${perExtent(spec)})`;
  return {
    header: ["Reaction", `Forward ${unit}`, `Reverse ${unit}`, "Events among the particles"],
    rows: reactions
      .filter(({ forward, reverse }) => forward.events + (reverse?.events ?? 0) > 0)
      .map(({ equation, forward, reverse }) => [
        equation,
        rateOf(forward),
        rateOf(reverse),
        reverse ? `${forward.events} and ${reverse.events}` : String(forward.events),
      ]),
  };
}

function fractionsOf(table: NumberTable, ids: string[]): NumberTable {
  const totals = Array.from(table[`n_${ids[0]}`], (_, row) => sum(ids.map((id) => table[`n_${id}`][row])));
  return Object.fromEntries(
    ids.map((id) => [id, Float32Array.from(totals, (total, row) => table[`n_${id}`][row] / total)]),
  );
}

/** The mole fractions along each line and against time, if anything changes them. */
export function compositionCharts(run: RunTables): Chart[] {
  const { case: spec } = run.summary;
  if (changingSpecies(spec).size === 0) return [];
  const ids = Object.keys(spec.species);
  const lines = [
    ...linesOf(run).map((line) => ({ ...line, xUnit: "m" })),
    { title: "whole domain", table: run.history, along: "time", xName: "Time", xUnit: "s" },
  ];
  return lines
    .map(({ title, table, along, xName, xUnit }) => ({
      title: `Mole fractions, ${title}`,
      xName,
      xUnit,
      series: Object.entries(fractionsOf(table, ids))
        .slice(0, MOST_SHOWN)
        .map(([name, y], place) => ({ name, x: table[along], y, color: place + 1 })),
    }))
    .filter(hasData);
}
