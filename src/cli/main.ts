#!/usr/bin/env node
// The command line. Exit status: 0 done, 2 bad input, 75 saved and stopped by SIGUSR2, 1 any other failure.

import { fileURLToPath } from "node:url";
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { InputError, messageOf } from "../case/errors.js";
import { LIMITS } from "../case/limits.js";
import { version } from "../generated/version.js";
import { CHANGEABLE } from "../simulation/checkpoint.js";
import { Stopped } from "../study/run-folder.js";
import { TRY_AGAIN } from "../study/slurm.js";
import { benchCommand } from "./bench.js";
import { JOB_COMMAND, jobCommand } from "./bench-jobs.js";
import { casesCommand, checkCommand, initCommand, schemaCommand, transportCommand } from "./inspect.js";
import { compareCommand, mergeCommand, resumeCommand, runCommand } from "./run.js";
import { serveCommand } from "./serve.js";
import { sweepCommand } from "./sweep.js";
import { say } from "./terminal.js";

const CASE = "a YAML or JSON case file, or the name of a bundled case";

const MPI = "divide the domain between the processes that mpirun or srun started";

function numberFrom(min: number, max: number, whole = true): (text: string) => number {
  return (text) => {
    const value = Number(text);
    if (text.trim() !== "" && value >= min && value <= max && (!whole || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(`Use a ${whole ? "whole " : ""}number from ${min} to ${max}.`);
  };
}

function repeatable(flags: string, description: string): Option {
  return new Option(flags, `${description}; may be repeated`)
    .argParser((value, earlier: string[]) => [...earlier, value])
    .default([], "none");
}

const setOption = (keys = "a key of the case, such as solver.method=dsmc"): Option =>
  repeatable("--set <key=value>", `change ${keys}`);
const threadsOption = (): Option =>
  new Option("--threads <count>", "threads to use (default: the cores available)").argParser(
    numberFrom(1, LIMITS.threads),
  );

const program = new Command("knudsen")
  .description("Particle solver for rarefied gas mixtures: ESBGK, DSMC and their hybrid.")
  .version(version)
  .showSuggestionAfterError()
  .exitOverride();

function runningCommand(name: string, description: string, keys?: string): Command {
  return program
    .command(name)
    .description(description)
    .addOption(setOption(keys))
    .addOption(threadsOption())
    .option("--checkpoint-seconds <seconds>", "time between checkpoints", numberFrom(0, 1e9, false), 300)
    .option("--no-checkpoint", "write no checkpoints")
    .option("--quiet", "show no progress");
}

runningCommand("run", "run a case")
  .argument("<case>", CASE)
  .option("--out <folder>", "where to write the results (default: a new folder in results/)")
  .addOption(new Option("--kernel <kind>", "the kernel to use").choices(["wasm", "ts"]).default("wasm"))
  .option("--force", "replace results that the folder holds")
  .option("--mpi", MPI)
  .action(runCommand);

runningCommand("resume", "continue a run, or extend it with --set time.end=...", `one of ${CHANGEABLE.join(", ")}`)
  .argument("<folder>", "the run's output folder")
  .option("--mpi", MPI)
  .action((folder, flags) => resumeCommand(folder, flags));

program
  .command("check")
  .description("validate a case and estimate its run")
  .argument("<case>", CASE)
  .addOption(setOption())
  .option("--ranks <count>", "the MPI ranks that it would run on", numberFrom(1, 1e6))
  .option("--json", "print JSON")
  .action(checkCommand);

program
  .command("transport")
  .description("print the transport coefficients of the initial gas")
  .argument("<case>", CASE)
  .addOption(setOption())
  .option("--json", "print JSON")
  .action(transportCommand);

program
  .command("init")
  .description("write a commented case to start from")
  .argument("[file]", "the file to write", "case.yaml")
  .option("--from <name>", "start from a bundled case")
  .option("--force", "replace the file")
  .action(initCommand);

program.command("cases").description("list the bundled cases").action(casesCommand);

program.command("schema").description("print the JSON Schema of case files").action(schemaCommand);

runningCommand("sweep", "run a case over lists of values and seeds, and gather one table and one report")
  .argument("[case]", `${CASE}; leave out to go on with the sweep in the folder`)
  .requiredOption("--out <folder>", "the sweep's folder")
  .addOption(repeatable("--vary <key=a,b,c>", "values to sweep over"))
  .option("--seeds <list>", "seeds to sweep over, such as 1-8")
  .option("--slurm", "write a Slurm job array instead of running")
  .option("--array-size <tasks>", "with --slurm: the most tasks (default: what the cluster allows)", numberFrom(1, 1e7))
  .option("--member <index>", "run only this member, counting from 0", numberFrom(0, 1e6))
  .option("--skip-busy", "leave members that another process is running to it, and do not wait")
  .option("--gather", "only gather the table and the report")
  .action(sweepCommand);

program
  .command("merge")
  .description("pool runs of one case with different seeds")
  .argument("<folders...>", "their output folders")
  .requiredOption("--out <folder>", "where to write the pooled results")
  .option("--force", "replace results that the folder holds")
  .action(mergeCommand);

program
  .command("compare")
  .description("overlay runs in one HTML page")
  .argument("<folders...>", "their output folders")
  .option("--out <file>", "the page to write", "comparison.html")
  .option("--force", "replace the page")
  .action(compareCommand);

program
  .command("bench")
  .description("time the kernels, methods and threads against each other")
  .option(
    "--work <names>",
    "any of couette, box, cone, cone-nitrogen, cone-3, cone-3d, sphere-air, scale, meshes, satellite and answers, or all",
    "couette,box",
  )
  .option("--rounds <count>", "rounds to take the median of", numberFrom(1, 1000), 5)
  .option("--quick", "rounds a tenth as long")
  .addOption(threadsOption())
  .option("--sparta <path>", "a SPARTA binary to run on the same work")
  .option("--json", "print JSON instead of tables")
  .option("--out <file>", "also write the JSON to a file")
  .action(benchCommand);

program.command(JOB_COMMAND, { hidden: true }).arguments("<name> <threads>").action(jobCommand);

program
  .command("serve")
  .description("serve the browser page on this machine")
  .option("--port <number>", "the port on 127.0.0.1, or 0 for any free one", numberFrom(0, 65535), 8421)
  .option("--no-isolation", "send no cross-origin isolation headers, as on a plain file host")
  .option("--export <folder>", "copy the page into a folder for any file host, instead of serving it")
  .option("--force", "with --export: replace the page's files")
  .action((flags) => serveCommand(fileURLToPath(new URL("web", import.meta.url)), flags));

function exitStatusOf(error: unknown): number {
  if (error instanceof CommanderError) return Math.min(2 * error.exitCode, 2);
  if (error instanceof Stopped && error.signal === "SIGUSR2" && error.saved) return TRY_AGAIN;
  return error instanceof InputError ? 2 : 1;
}

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) say(messageOf(error));
  if (process.env.KNUDSEN_DEBUG) console.error(error);
  process.exitCode = exitStatusOf(error);
}
