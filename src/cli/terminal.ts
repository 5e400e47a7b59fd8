// What the commands print while they work. All of it goes to standard error.
import { SingleBar } from "cli-progress";
import type { Progress } from "../simulation/simulation.js";
import type { Observer } from "../study/run-folder.js";

/** Users' text may hold control characters, which a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, " ");
}

export function say(message: string): void {
  process.stderr.write(`${printable(message)}\n`);
}

export function formatTable(rows: string[][]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => (row[column] ?? "").length)));
  return rows
    .map((row) =>
      row
        .map((cell, column) => printable(cell).padEnd(widths[column]))
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}

/** A bar in a terminal, and a line every ten seconds in a log. */
export class Terminal implements Observer {
  private bar: SingleBar | undefined;

  constructor(private readonly quiet: boolean) {}

  progress({ step, time, particles, phase, fraction }: Progress): void {
    if (this.quiet) return;
    const share = fraction === undefined ? "" : `${Math.floor(100 * fraction)} %, `;
    const status = `${share}${phase}, step ${step}, t = ${time.toExponential(2)} s, ${particles} particles`;
    if (this.bar) this.bar.update(fraction ?? 0, { status });
    else {
      this.bar = new SingleBar({
        format: "[{bar}] {status}, {duration_formatted}",
        barsize: 20,
        noTTYOutput: true,
        notTTYSchedule: 10_000,
        gracefulExit: false,
      });
      this.bar.start(1, fraction ?? 0, { status });
    }
    if (phase === "finished") this.close();
  }

  warn(message: string): void {
    this.close();
    say(`Warning: ${message}`);
  }

  close(): void {
    this.bar?.stop();
    this.bar = undefined;
  }
}

/**
 * The first SIGINT or SIGTERM asks the run to stop and save. A second ends the process at once. SIGUSR2, a
 * scheduler's notice of its time limit, asks the same, and does not count as the first.
 */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  let stoppedAt: number | undefined;
  for (const name of ["SIGINT", "SIGTERM"] as const) {
    process.on(name, () => {
      stoppedAt ??= process.uptime();
      controller.abort(name);
      // npm and Slurm may each pass one signal on twice, within moments.
      if (process.uptime() - stoppedAt > 1) process.exit(1);
    });
  }
  process.on("SIGUSR2", () => controller.abort("SIGUSR2"));
  return controller.signal;
}
