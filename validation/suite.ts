// What a validation suite is made of.

import type { Case } from "../src/case/types.js";
import { defineCase } from "../src/input/load.js";
import type { Chart } from "../src/report/charts.js";
import type { Results } from "../src/results/results.js";

export interface Check {
  what: string;
  measured: string;
  limit: string;
  passed: boolean;
}

/** Panels side by side, or a finished SVG. */
export type Figure = { panels: Chart[]; columns: number } | string;

export interface Outcome {
  checks: Check[];
  figures: Record<string, Figure>;
}

export interface Suite {
  name: string;
  /** By the name of their folder. Suites may share a run. */
  runs: Record<string, Case>;
  judge(run: (name: string) => Results): Outcome | Promise<Outcome>;
}

/** For a case that is put together from parts, which only its reading checks. */
export function caseOf(input: object, options: { set?: string[] } = {}): Case {
  return defineCase(input as Case, options);
}

export function percent(share: number): string {
  return `${share >= 0 ? "+" : "−"}${Math.abs(100 * share).toFixed(Math.abs(share) < 0.01 ? 2 : 1)} %`;
}

export function worst(errors: number[]): number {
  return errors.reduce((a, b) => (Number.isNaN(a) || Math.abs(a) >= Math.abs(b) ? a : b));
}

export function holds(what: string, measured: string, limit: string, passed: boolean): Check {
  return { what, measured, limit, passed };
}

/** The largest of some relative errors, against a limit in per cent. */
export function within(what: string, errors: number[], limit: number, detail = ""): Check {
  const error = worst(errors);
  return holds(what, `${detail}${detail && ", "}${percent(error)}`, `${limit} %`, Math.abs(error) <= limit / 100);
}

/** A known error of ESBGK, held on both sides of its size. The bounds are in per cent. */
export function knownError(what: string, error: number, [low, high]: [number, number], detail = ""): Check {
  const limit = `${percent(low / 100)} to ${percent(high / 100)}`;
  return holds(what, `${detail}${detail && ", "}${percent(error)}`, limit, error >= low / 100 && error <= high / 100);
}

export function rootMeanSquare(values: number[]): number {
  return Math.sqrt(values.reduce((total, value) => total + value * value, 0) / values.length);
}
