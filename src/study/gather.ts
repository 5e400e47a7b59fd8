// The table and the report of a sweep, from the members that are done.
import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { csvText, formatNumber } from "../output/csv.js";
import { parseTable } from "../output/read.js";
import { writeAtomically } from "../platform/disk.js";
import { COEFFICIENTS } from "../results/resultants.js";
import type { Summary } from "../results/results.js";
import { readSummary } from "./read-run.js";
import { isFinished } from "./run-folder.js";
import { type Member, openSweep, type Sweep } from "./sweep.js";

function figuresOf(summary: Summary, folder: string): Record<string, number | undefined> {
  const history = parseTable(readFileSync(join(folder, "history.csv"), "utf8"));
  const final = Object.entries(history).flatMap(([name, column]) =>
    /^T(_|$)/.test(name) ? [[`final.${name}`, column.at(-1)]] : [],
  );
  const loads = Object.entries(summary.surfaces).flatMap(([name, { force, force_se, heat, heat_se }]) => [
    ...["X", "Y", "Z"].flatMap((axis, index) => [
      [`${name}.force${axis}`, force[index]],
      [`${name}.force${axis}_se`, force_se?.[index]],
    ]),
    [`${name}.heat`, heat],
    [`${name}.heat_se`, heat_se],
  ]);
  const flows = Object.entries(summary.massFlow).flatMap(([name, { net, net_se }]) => [
    [`${name}.massFlow`, net],
    [`${name}.massFlow_se`, net_se],
  ]);
  const { points = {}, conductance } = summary;
  const readings = [
    ...Object.entries(points).flatMap(([name, { p, p_se }]) => [
      [`${name}.p`, p],
      [`${name}.p_se`, p_se],
    ]),
    ...(conductance
      ? [
          ["conductance", conductance.value],
          ["conductance_se", conductance.value_se],
        ]
      : []),
  ];
  // A member that an earlier version ran has no moments.
  const resultants = Object.entries(summary.surfaces).flatMap(
    ([name, { moment, moment_se, coefficients, coefficients_se }]) => [
      ...(moment ?? []).flatMap((value, axis) => [
        [`${name}.moment${"XYZ"[axis]}`, value],
        [`${name}.moment${"XYZ"[axis]}_se`, moment_se?.[axis]],
      ]),
      ...(coefficients ? COEFFICIENTS : []).flatMap((key) => [
        [`${name}.${key}`, coefficients?.[key]],
        [`${name}.${key}_se`, coefficients_se?.[key]],
      ]),
    ],
  );
  const { steps, particles, loopSeconds, warnings } = summary;
  return {
    steps,
    particles,
    loopSeconds,
    warnings: warnings.length,
    ...Object.fromEntries([...loads, ...flows, ...final, ...resultants, ...readings]),
  };
}

function finishedIn({ folder, members, listed }: Sweep): Member[] {
  return listed.map((number) => members[number]).filter(({ name }) => isFinished(join(folder, name)));
}

/** Writes sweep.csv, a row for each finished member, and sweep.html. It reads the plan anew, which may have grown while one ran. */
export async function gather(sweepFolder: string): Promise<{ finished: number; listed: number }> {
  const { sweepHtml } = await import("../report/sweep-report.js");
  const sweep = openSweep(sweepFolder);
  const finished = finishedIn(sweep);
  const members = finished.map((member) => {
    const folder = join(sweep.folder, member.name);
    const summary = readSummary(folder);
    return { ...member, figures: figuresOf(summary, folder), summary };
  });
  const rows = members.map(
    ({ name, values, figures }): Record<string, string | number | undefined> => ({
      member: name,
      ...values,
      ...figures,
    }),
  );
  const header = [...new Set(["member", ...rows.flatMap(Object.keys)])];
  const cell = (value: string | number = ""): string =>
    typeof value === "number"
      ? formatNumber(value, 10)
      : /^-[\d.eE+-]+$/.test(value) && Number.isFinite(Number(value))
        ? value
        : csvText(value);
  const lines = [header.map(csvText), ...rows.map((row) => header.map((name) => cell(row[name])))].map(
    (cells) => `${cells.join(",")}\n`,
  );
  // Members on other machines gather too. If one finished meanwhile, this table may have replaced a fuller one.
  const options = { suffix: `.${randomUUID()}.partial` };
  writeAtomically(join(sweep.folder, "sweep.csv"), lines, options);
  writeAtomically(join(sweep.folder, "sweep.html"), [sweepHtml(members, sweep.listed.length)], options);
  const isCurrent = JSON.stringify(finishedIn(openSweep(sweepFolder))) === JSON.stringify(finished);
  return isCurrent ? { finished: finished.length, listed: sweep.listed.length } : gather(sweepFolder);
}
