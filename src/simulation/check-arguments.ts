// What a program in plain JavaScript may pass to `createSimulation` and `resumeSimulation` by mistake.
import { InputError } from "../case/errors.js";

/** Validation writes all of these in, whatever the case leaves out. */
const CASE_KEYS = ["species", "pairs", "domain", "initial", "boundaries", "bodies", "probes", "solver", "time"];

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

function remedyFor(spec: unknown): string {
  if (typeof spec === "string")
    return "This is text. Pass bundledCase(name), loadCase(path), or for YAML or JSON parseCase(text).";
  if (spec instanceof Promise) return "This is a promise. Await it first.";
  if (spec instanceof Uint8Array)
    return "These are bytes. Pass parseCase(bytes), or give a checkpoint to resumeSimulation.";
  return isObject(spec)
    ? "This has not been validated. Pass defineCase(data)."
    : "Pass what defineCase, parseCase, bundledCase or loadCase gives.";
}

export function checkCase(spec: unknown): void {
  if (!isObject(spec) || !CASE_KEYS.every((key) => isObject(spec[key])))
    throw new InputError({ message: `createSimulation takes a Case. ${remedyFor(spec)}` });
}

export function checkCheckpoint(bytes: unknown): void {
  if (isObject(bytes) && ("subarray" in bytes || (Array.isArray(bytes) && bytes.every(ArrayBuffer.isView)))) return;
  throw new InputError({
    message:
      "resumeSimulation takes the bytes of a checkpoint. Pass a Uint8Array of its file, or what `await simulation.checkpoint()` gives.",
  });
}

export function checkOptions(options: unknown): void {
  if (!isObject(options))
    throw new InputError({ path: ["options"], value: options, message: "Pass an object, such as { threads: 2 }." });
}
