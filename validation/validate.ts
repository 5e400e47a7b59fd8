// `npm run validate`: runs the cases at full size, judges them, and rewrites the tables and figures of the docs.

import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { Command } from "commander";
import type { Case } from "../src/case/types.js";
import { formatTable } from "../src/cli/terminal.js";
import { nodePlatform } from "../src/platform/node.js";
import type { Results } from "../src/results/results.js";
import { estimate } from "../src/simulation/estimate.js";
import { readRun } from "../src/study/read-run.js";
import { clearFolder, isFinished, readStart, recordStart } from "../src/study/run-folder.js";
import { closedBoxes } from "./closed-box.js";
import { concave } from "./concave.js";
import { cones } from "./cone.js";
import { coneInSpace } from "./cone-3d.js";
import { coneNitrogen } from "./cone-nitrogen.js";
import { couette } from "./couette.js";
import { cylinder } from "./cylinder.js";
import { diffusion } from "./diffusion.js";
import { figureSvg } from "./draw.js";
import { freeMolecular } from "./free-molecular.js";
import { jet } from "./jet.js";
import { nitrogen } from "./nitrogen.js";
import { plume } from "./plume.js";
import { poiseuille } from "./poiseuille.js";
import { reactingBox } from "./reacting-box.js";
import { airSphere } from "./reacting-sphere.js";
import { reactionRates } from "./reaction-rates.js";
import { relaxation } from "./relaxation.js";
import { reservoir } from "./reservoir.js";
import { shockTube } from "./shock-tube.js";
import { sphere } from "./sphere.js";
import type { Check, Suite } from "./suite.js";
import { traces } from "./traces.js";
import { vessels } from "./vessels.js";
import { walls } from "./walls.js";

const SUITES = [
  reservoir,
  closedBoxes,
  couette,
  diffusion,
  ...cones,
  jet,
  relaxation,
  nitrogen,
  coneNitrogen,
  cylinder,
  freeMolecular,
  sphere,
  coneInSpace,
  concave,
  poiseuille,
  vessels,
  walls,
  traces,
  plume,
  shockTube,
  reactionRates,
  reactingBox,
  airSphere,
];
const FOLDER = "results/validation";
const PAGE = "docs/validation.md";

const command = new Command("npm run validate --")
  .argument("[suites...]", `any of ${SUITES.map(({ name }) => name).join(", ")}; default all`)
  .option("--reuse", "keep finished runs of the same case, instead of running them again")
  .option("--jobs <count>", "runs at a time", Number, nodePlatform.cores)
  .option("--cli <path>", "the command line to run them with", "dist/cli.js")
  .parse();
const flags = command.opts<{ reuse?: boolean; cli: string; jobs: number }>();
const chosen = command.args.map(
  (wanted) => SUITES.find(({ name }) => name === wanted) ?? command.error(`There is no suite "${wanted}". See --help.`),
);

async function execute(name: string, spec: Case): Promise<void> {
  const folder = join(FOLDER, name);
  if (flags.reuse && isFinished(folder) && JSON.stringify(readStart(folder)?.case) === JSON.stringify(spec)) return;
  clearFolder(folder);
  recordStart(folder, spec, "wasm");
  const started = Date.now();
  await promisify(execFile)(process.execPath, [
    flags.cli,
    "resume",
    folder,
    "--threads",
    "1",
    "--no-checkpoint",
    "--quiet",
  ]);
  console.error(`${name}: ${Math.round((Date.now() - started) / 1000)} s`);
}

/** A run on each core is more efficient than all cores on each run. The longest go first. */
async function executeAll(suites: Suite[]): Promise<void> {
  const runs = suites
    .flatMap(({ runs }) => Object.entries(runs))
    .map(([name, spec]) => ({ name, spec, seconds: estimate(spec).seconds }));
  runs.sort((a, b) => b.seconds - a.seconds);
  const work = async (): Promise<void> => {
    for (let run = runs.shift(); run; run = runs.shift()) await execute(run.name, run.spec);
  };
  await Promise.all(Array.from({ length: flags.jobs }, work));
}

function verdict({ passed }: Check): string {
  return passed ? "pass" : "FAIL";
}

function rewriteTable(suite: string, checks: Check[]): void {
  const rows = checks.map((check) => `| ${check.what} | ${check.measured} | ${check.limit} | ${verdict(check)} |`);
  const table = ["| Check | Measured | Limit | |", "|---|---|---|---|", ...rows].join("\n");
  const between = new RegExp(`(<!-- ${suite} -->\\n)[^]*?(<!-- end -->)`);
  writeFileSync(
    PAGE,
    readFileSync(PAGE, "utf8").replace(between, (_, start, end) => `${start}${table}\n${end}`),
  );
}

async function judge(suite: Suite): Promise<Check[]> {
  const read = new Map<string, Results>();
  const { checks, figures } = await suite.judge(
    (name) => read.get(name) ?? (read.set(name, readRun(join(FOLDER, name))).get(name) as Results),
  );
  for (const [name, figure] of Object.entries(figures)) writeFileSync(`docs/figures/${name}.svg`, figureSvg(figure));
  rewriteTable(suite.name, checks);
  console.log(
    `\n${formatTable([[suite.name, "", "measured", "limit"], ...checks.map((check) => [verdict(check), check.what, check.measured, check.limit])])}`,
  );
  return checks;
}

const suites = chosen.length > 0 ? chosen : SUITES;
await executeAll(suites);
const checks: Check[] = [];
for (const suite of suites) checks.push(...(await judge(suite)));
const failed = checks.filter(({ passed }) => !passed).length;
console.log(`\n${checks.length - failed} checks passed, ${failed} failed.`);
process.exitCode = failed > 0 ? 1 : 0;
