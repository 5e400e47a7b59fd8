// The library's use of the file system.
import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { checkFileSize } from "../case/decode.js";
import { InputError, messageOf } from "../case/errors.js";
import { suggest } from "../case/fields.js";
import type { Case, FileReader } from "../case/types.js";
import { bundledCase, bundledCases } from "../input/bundled.js";
import { type CaseOptions, parseCase } from "../input/load.js";
import { outputFiles } from "../report/files.js";
import type { Results } from "../results/results.js";
import type { Simulation } from "../simulation/simulation.js";
import { makeFolder, writeAtomically } from "./disk.js";

function readInput(path: string): Uint8Array {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new Error("it is not a file");
    checkFileSize(stats.size, path);
    return readFileSync(path);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const reason = existsSync(path) ? messageOf(error) : "there is no such file";
    throw new InputError({
      message: `Cannot read ${path}: ${reason}. Check the name; it is relative to the case file.`,
    });
  }
}

/** Reads a case file, or takes the bundled case of that name if there is no such file. */
export function loadCase(source: string, options: Pick<CaseOptions, "set"> = {}): Case {
  const isFile = statSync(source, { throwIfNoEntry: false })?.isFile();
  const readFile: FileReader = (name) => {
    const path = isAbsolute(name) ? name : join(dirname(source), name);
    return { name: path, bytes: readInput(path) };
  };
  if (!isFile && Object.hasOwn(bundledCases, source)) return bundledCase(source, { ...options, readFile });
  if (!isFile)
    throw new InputError({
      file: source,
      message: `This is neither a file nor a bundled case. ${suggest(source, Object.keys(bundledCases))}`,
    });
  return parseCase(readInput(source), { ...options, file: source, readFile });
}

/** Writes the files of a run into a folder, which must not hold results yet unless `force` is set. */
export async function writeOutputs(results: Results, folder: string, { force = false } = {}): Promise<string[]> {
  const files = await outputFiles(results);
  const taken = force ? undefined : files.find(({ name }) => existsSync(join(folder, name)));
  if (taken)
    throw new InputError({
      file: folder,
      message: `This folder already holds ${taken.name}. Choose another, or pass { force: true }.`,
    });
  makeFolder(folder);
  if (results.frames?.length) makeFolder(join(folder, "frames"));
  for (const { name, chunks } of files) writeAtomically(join(folder, name), chunks());
  return files.map(({ name }) => name);
}

/** Writes a checkpoint atomically. */
export async function writeCheckpoint(simulation: Simulation, path: string): Promise<void> {
  writeAtomically(path, await simulation.checkpoint());
}
