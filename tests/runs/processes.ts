import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { CLI, sets } from "../helpers.js";

/** A case that is over at once, and the change that makes it run until it is stopped. */
export const TINY = ["reservoir-ar-he", ...sets("solver.particles=200", "time={ end: 1e-8, sampleFrom: 5e-9 }")];
export const ENDLESS_TIME = "time.end=0.1";

export const eventually = (check) => vi.waitFor(check, { timeout: 120_000, interval: 20 });

/** Starts a program, which is killed with its children when the test ends. */
export function start(program, args, options = {}) {
  const child = spawn(program, args, { detached: true, ...options });
  let output = "";
  for (const stream of [child.stdout, child.stderr])
    stream.on("data", (text) => {
      output += text;
    });
  const ended = once(child, "close").then(([status]) => ({ status, output }));
  onTestFinished(async () => {
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, "SIGKILL");
    await ended;
  });
  return {
    pid: child.pid,
    ended,
    says: (words) =>
      eventually(() => {
        if (!output.includes(words)) throw new Error(`No "${words}" in: ${output}`);
      }),
    stop(signal) {
      child.kill(signal);
      return ended;
    },
  };
}

export const startKnudsen = (...args) => start(process.execPath, [CLI, ...args]);

/** Every name under a folder, with each file's bytes. */
export const contentsOf = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true }).map((name) => [
      name,
      statSync(join(folder, name)).isFile() ? readFileSync(join(folder, name), "latin1") : "",
    ]),
  );

export const locksIn = (folder) => readdirSync(folder, { recursive: true }).filter((name) => name.includes(".lock"));
