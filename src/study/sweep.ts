// A case run over lists of values. Each member is an ordinary run in a folder of its own.
import { createHash, randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { isSeq, parseDocument } from "yaml";
import { InputError, messageOf } from "../case/errors.js";
import { withoutRemarks } from "../case/types.js";
import { csvText, formatNumber } from "../output/csv.js";
import { loadCase, writeAtomically } from "../platform/node-files.js";
import type { Summary } from "../results/results.js";
import { parseTable, readSummary } from "./read-run.js";
import { isFinished, readStart, recordStart } from "./run-folder.js";

const PLAN = "sweep.json";
const MOST_MEMBERS = 10_000;

export interface Member {
  /** The name of its folder, within the sweep's. */
  name: string;
  values: Record<string, string>;
}

export interface Sweep {
  folder: string;
  members: Member[];
}

/** KEY=A,B,C. The values are read as the entries of a YAML list, so they may hold brackets with commas in them. */
function parseVariation(text: string): [string, string[]] {
  const split = text.indexOf("=");
  const source = `[${text.slice(split + 1)}]`;
  const { contents, errors } = parseDocument(source);
  if (split < 1 || errors.length > 0 || !isSeq(contents) || contents.items.length === 0) {
    throw new InputError({
      file: `--vary ${text}`,
      message: "Write KEY=A,B,C, such as initial.0.temperature=300,600.",
    });
  }
  return [text.slice(0, split), [...new Set(contents.items.map(({ range }) => source.slice(range[0], range[1])))]];
}

/** A list such as 1,2,7 or 1-8. */
function parseSeeds(text: string): string[] {
  const seeds = text.split(",").flatMap((part) => {
    const [, first, last = first] = /^\s*(\d+)(?:-(\d+))?\s*$/.exec(part) ?? [];
    const length = Number(last) - Number(first) + 1;
    if (!(length >= 1 && length <= MOST_MEMBERS))
      throw new InputError({
        file: `--seeds ${text}`,
        message: `Write a list such as 1,2,7 or a range such as 1-8, of up to ${MOST_MEMBERS}.`,
      });
    return Array.from({ length }, (_, index) => String(Number(first) + index));
  });
  return [...new Set(seeds)];
}

/** Readable, safe in any file system and shell, and the same whatever else the sweep holds. */
function nameOf(values: Record<string, string>): string {
  const words = Object.entries(values).map(([key, value]) => `${key.split(".").at(-1)}-${value}`);
  return `${words
    .join("_")
    .replace(/[^\w.-]+/g, "")
    .replace(/^[-.]+/, "")
    .slice(0, 80)}_${createHash("sha256").update(JSON.stringify(values)).digest("hex").slice(0, 6)}`;
}

/** Validates every member before it writes anything. Members that an earlier sweep made are kept, if they are the same. */
export function planSweep(
  source: string,
  folder: string,
  { vary, seeds, set }: { vary: string[]; seeds?: string; set: string[] },
): Sweep {
  const lists = [
    ...vary.map(parseVariation),
    ...(seeds === undefined ? [] : [["solver.seed", parseSeeds(seeds)] as const]),
  ];
  const count = lists.reduce((total, [, values]) => total * values.length, 1);
  if (lists.length === 0)
    throw new InputError({ message: "There is nothing to sweep over. Give --vary KEY=A,B,C or --seeds 1-8." });
  if (new Set(lists.map(([key]) => key)).size < lists.length)
    throw new InputError({ message: "A key is varied twice. Give all its values in one list." });
  if (count > MOST_MEMBERS)
    throw new InputError({ message: `The sweep would have ${count} members. Use at most ${MOST_MEMBERS}.` });
  const combinations = lists.reduce<Record<string, string>[]>(
    (sofar, [key, values]) => sofar.flatMap((chosen) => values.map((value) => ({ ...chosen, [key]: value }))),
    [{}],
  );
  const members = combinations.map((values) => ({ name: nameOf(values), values }));
  const caseOf = ({ values }: Member) =>
    loadCase(source, { set: [...set, ...Object.entries(values).map(([key, value]) => `${key}=${value}`)] });
  const fresh = members.filter((member) => {
    const [spec, earlier] = [caseOf(member), readStart(join(folder, member.name))];
    if (!earlier || JSON.stringify(withoutRemarks(earlier.case)) === JSON.stringify(withoutRemarks(spec)))
      return !earlier;
    throw new InputError({
      file: join(folder, member.name),
      message: "This member was started from a different case. Sweep into a new folder, or remove the old one.",
    });
  });
  mkdirSync(folder, { recursive: true });
  for (const member of fresh) recordStart(join(folder, member.name), caseOf(member), "wasm");
  writeAtomically(join(folder, PLAN), [`${JSON.stringify({ members }, null, 2)}\n`]);
  return { folder, members };
}

export function openSweep(folder: string): Sweep {
  const file = join(folder, PLAN);
  if (!existsSync(file))
    throw new InputError({ file: folder, message: "There is no sweep here yet. Give a case, with --vary or --seeds." });
  try {
    const { members }: Pick<Sweep, "members"> = JSON.parse(readFileSync(file, "utf8"));
    if (!members.every(({ name }) => /^\w[\w.-]*$/.test(name)))
      throw new Error("a member's name is not a plain folder name");
    return { folder, members };
  } catch (error) {
    throw new InputError({
      file,
      message: `This is damaged (${messageOf(error)}). Give the case and its lists again.`,
    });
  }
}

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
  const { steps, particles, loopSeconds, warnings } = summary;
  return {
    steps,
    particles,
    loopSeconds,
    warnings: warnings.length,
    ...Object.fromEntries([...loads, ...flows, ...final]),
  };
}

/** Writes sweep.csv, a row for each finished member, and returns how many those are. */
export function gather(sweep: Sweep): number {
  const finished = (): Member[] => sweep.members.filter(({ name }) => isFinished(join(sweep.folder, name)));
  const rows = finished().map(({ name, values }): Record<string, string | number | undefined> => {
    const folder = join(sweep.folder, name);
    return { member: name, ...values, ...figuresOf(readSummary(folder), folder) };
  });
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
  writeAtomically(join(sweep.folder, "sweep.csv"), lines, { suffix: `.${randomUUID()}.partial` });
  return finished().length === rows.length ? rows.length : gather(sweep);
}

function shellWord(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** Writes a job array with a task for each member. A task that is pre-empted is requeued, and resumes. */
export function writeSlurmScript({ folder, members }: Sweep, program: string[], checkpointSeconds: number): string {
  const command = [...program, "sweep", "--out", resolve(folder), "--checkpoint-seconds", String(checkpointSeconds)]
    .map(shellWord)
    .join(" ");
  const path = join(folder, "sweep.sbatch");
  writeAtomically(path, [
    `#!/bin/sh
#SBATCH --job-name=knudsen
#SBATCH --array=0-${members.length - 1}
#SBATCH --requeue
#SBATCH --output=/dev/null
# Give the partition, time limit and cores on the command line: sbatch --time=60 --cpus-per-task=8 sweep.sbatch
# exec hands Slurm's SIGTERM to the solver, which saves a checkpoint.
exec ${command} --member "$SLURM_ARRAY_TASK_ID" --threads "\${SLURM_CPUS_PER_TASK:-1}" \\
  >> ${shellWord(resolve(folder))}/"member-$SLURM_ARRAY_TASK_ID.log" 2>&1
`,
  ]);
  return path;
}
