// Runs a SPARTA binary on a benchmark's case.

import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { InputError, messageOf } from "../case/errors.js";
import type { Case } from "../case/types.js";
import { frameOf } from "../geometry/frame.js";
import { norm, rounded, sum } from "../math/portable.js";
import type { Plan } from "./answers.js";
import type { Peer } from "./bench.js";
import { dataFilesOf, inputOf } from "./sparta-input.js";
import type { Workload } from "./workloads.js";

/** A line of the body, with its mean loads. */
interface Strip {
  length: number;
  area: number;
  pressure: number;
  heatFlux: number;
  drag: number;
}

function stripsOf(dump: string, isRound: boolean): Strip[] {
  const lines = dump.slice(dump.lastIndexOf("ITEM: SURFS")).trim().split("\n").slice(1);
  const rows = lines.map((line) => line.trim().split(/\s+/).map(Number)).sort((a, b) => a[0] - b[0]);
  return rows.map(([, x0, y0, x1, y1, pressure, heatFlux, drag]) => {
    const length = norm(x1 - x0, y1 - y0);
    return { length, area: length * (isRound ? Math.PI * (y0 + y1) : 1), pressure, heatFlux, drag };
  });
}

/** Warms up once into a restart file, from which each round is timed. The time is SPARTA's own for its loop. */
export class Sparta implements Peer {
  private readonly folder = mkdtempSync(join(tmpdir(), "knudsen-bench-"));

  constructor(private readonly binary: string) {}

  async prepare({ sparta, warmUpSteps, steps }: Workload): Promise<void> {
    if (!sparta) return;
    const { setUp, rules } = inputOf(sparta.case, sparta.reorder);
    this.write({
      ...dataFilesOf(sparta.case),
      "warm.in": ["seed 1", ...setUp, ...rules, `run ${warmUpSteps}`, "write_restart warm.restart"],
      "round.in": ["read_restart warm.restart", ...rules, `run ${steps}`],
    });
    await this.run("warm.in");
  }

  async time(): Promise<number> {
    const output = await this.run("round.in");
    const [seconds, moves] = [/Loop time of (\S+)/, /Particle moves\s*= (\d+)/].map((pattern) =>
      Number(pattern.exec(output)?.[1]),
    );
    if (!(seconds > 0 && moves > 0)) throw new Error(`${this.binary} printed no loop time. Check that it is SPARTA.`);
    return (1e9 * seconds) / moves;
  }

  /** A whole run of a case with one body in two dimensions, timed from the program's start. */
  async answer(spec: Case, plan: Plan): Promise<{ seconds: number; drag: number; heat: number; strips: Strip[] }> {
    const { cells, particles, timeStep, transient, averaging, refine = { particles: 0, times: 0 } } = plan;
    const { setUp, rules } = inputOf(
      { ...spec, domain: { ...spec.domain, cells }, solver: { particles, timeStep } },
      10,
    );
    const stretch = `run ${Math.round(transient / (2 * refine.times + 2))}`;
    const refining = Array.from({ length: refine.times }, () => [
      stretch,
      `adapt_grid all refine particle ${refine.particles} 0`,
    ]);
    this.write({
      ...dataFilesOf(spec, frameOf(spec.domain).widest / cells[0]),
      "answer.in": [
        "seed 1",
        ...setUp,
        ...rules,
        ...refining.flat(),
        `run ${transient} upto`,
        "reset_timestep 0",
        "compute loads surf all all press etot fx",
        `fix means ave/surf all 1 ${averaging} ${averaging} c_loads[*]`,
        `dump out surf all ${averaging} loads.txt id v1x v1y v2x v2y f_means[*]`,
        `run ${averaging}`,
      ],
    });
    const started = performance.now();
    await this.run("answer.in");
    const seconds = rounded((performance.now() - started) / 1000);
    const strips = stripsOf(readFileSync(join(this.folder, "loads.txt"), "utf8"), spec.domain.r !== undefined);
    const [drag, heat] = [sum(strips.map((one) => one.drag)), sum(strips.map((one) => one.area * one.heatFlux))];
    return { seconds, drag, heat, strips };
  }

  dispose(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }

  private write(files: Record<string, string[]>): void {
    for (const [name, lines] of Object.entries(files)) writeFileSync(join(this.folder, name), `${lines.join("\n")}\n`);
  }

  private async run(input: string): Promise<string> {
    const program = this.binary.includes("/") ? resolve(this.binary) : this.binary;
    try {
      return (await promisify(execFile)(program, ["-in", input, "-log", "none"], { cwd: this.folder })).stdout;
    } catch (error) {
      const { code, stdout = "" } = error as { code?: unknown; stdout?: string };
      if (typeof code === "string")
        throw new InputError({
          file: `--sparta ${this.binary}`,
          message: `This cannot be run (${code}). Give the path of a SPARTA binary.`,
        });
      throw new Error(`SPARTA failed: ${/ERROR.*/.exec(stdout)?.[0] ?? messageOf(error)}`);
    }
  }
}
