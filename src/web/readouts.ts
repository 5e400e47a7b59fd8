// The figures of a run: its answer, whether to trust it, its progress, and the tables of its loads and flows.
import { headlinesOf, regimeFigures, verdictOf } from "../report/answer.js";
import { describeFlows, flowTable, pointTable } from "../report/flows.js";
import { describeReference, loadTables } from "../report/loads.js";
import { formatFigure, prefixed } from "../report/quantities.js";
import { byId, type Message, make, showMessages, tableRows } from "./dom.js";
import type { Frame } from "./protocol.js";

function showFigures(id: string, figures: { label: string; text: string }[]): void {
  byId(id).replaceChildren(
    ...figures.map(({ label, text }) => make("div", {}, make("dt", {}, label), make("dd", {}, text))),
  );
}

function verdictOn({ results: { summary }, progress, running }: Frame): Message[] {
  if (progress.step === 0) return [];
  if (!summary.averaging)
    return [["note", "The flow is still forming. Its figures get error bars once averaging starts."]];
  if (running) return [["note", "Averaging. ± is two standard errors. Pause to see whether the run has warnings."]];
  const { isSound, text } = verdictOf(summary);
  const unfinished: Message[] = progress.phase === "finished" ? [] : [["note", "The run has not finished."]];
  return [
    ...unfinished,
    [isSound ? "sound" : "warning", text],
    ...summary.warnings.map((warning): Message => ["warning", warning]),
  ];
}

function factsOf({ progress, results, threads, drawingShare }: Frame): { label: string; text: string }[] {
  const { cells, loopSeconds, particleSteps } = results.summary;
  const { unit, factor } = prefixed("s", progress.time || 1);
  const facts = {
    Step: String(progress.step),
    Time: `${formatFigure(progress.time * factor, 3)} ${unit}`,
    Particles: String(progress.particles),
    Cells: String(cells),
    ...(particleSteps > 0 && { "A particle-step": `${((1e9 * loopSeconds) / particleSteps).toFixed(1)} ns` }),
    ...(threads > 0 && {
      Threads: `${threads}${crossOriginIsolated ? "" : " (the page is not cross-origin isolated)"}`,
    }),
    ...(drawingShare && { Drawing: `${(100 * drawingShare).toFixed(0)} % of the solver's time` }),
  };
  return [...regimeFigures(results), ...Object.entries(facts).map(([label, text]) => ({ label, text }))];
}

function tablesOf({ results: { summary } }: Frame): HTMLElement[] {
  const flows = summary.freeStream ? [] : [flowTable(summary, true)];
  const tables = [...Object.values(loadTables(summary)), ...flows, pointTable(summary)].filter(
    ({ rows }) => rows.length > 0,
  );
  return [
    ...tables.map(({ header, rows }) => make("table", {}, ...tableRows(header, rows))),
    ...[...describeReference(summary), ...describeFlows(summary)].map((note) =>
      make("p", { className: "quiet" }, note),
    ),
  ];
}

/** Without a frame, it clears them. */
export function showReadouts(frame: Frame | undefined): void {
  const isNew = frame?.progress.step === 0;
  showFigures(
    "answer",
    frame ? headlinesOf(frame.results).map(({ label, text }) => ({ label, text: isNew ? "–" : text })) : [],
  );
  showFigures("facts", frame ? factsOf(frame) : []);
  showMessages("verdict", frame ? verdictOn(frame) : []);
  byId("loads").replaceChildren(...(frame && !isNew ? tablesOf(frame) : []));
  byId<HTMLProgressElement>("progress").value = frame?.progress.fraction ?? 0;
}
