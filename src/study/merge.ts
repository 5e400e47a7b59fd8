// Pools runs of one case with different seeds.
import Flatbush from "flatbush";
import { InputError } from "../case/errors.js";
import type { Case } from "../case/types.js";
import { BoxTree, boxOfPoints } from "../geometry/spatial/box-tree.js";
import { rounded, sum } from "../math/portable.js";
import { magnitude, minus, type Vector } from "../math/vectors.js";
import { withMach } from "../results/ratios.js";
import type { Results, Summary } from "../results/results.js";
import { type NumberTable, numbers, rowCount, selectRows, type Table } from "../results/table.js";

export interface NamedRun {
  name: string;
  results: Results;
}

/** Columns that say where a row is, and come from the first run. */
const PLACES = /^(x|y|z|s|time|distance|volume|area|width|height|depth|normal[XYZ]|[sxy](From|To))$/;

/** The numbers in a summary's totals that are not measured. */
const GIVEN = ["area"];

/** The first path at which two values differ. */
function difference(a: unknown, b: unknown, path: string[] = []): string[] | undefined {
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return a === b ? undefined : path;
  for (const key of new Set([...Object.keys(a), ...Object.keys(b)])) {
    const found = difference(Reflect.get(a, key), Reflect.get(b, key), [...path, key]);
    if (found) return found;
  }
  return undefined;
}

/** What runs must share. Those that end on their error bars each find their own times. */
function essenceOf({ case: spec, averaging }: Summary): Partial<Case> {
  const { seed: _seed, maxParticles: _room, timeStep, ...solver } = spec.solver;
  const automatic = averaging?.relativeError !== undefined;
  return {
    ...spec,
    name: "",
    solver: { ...solver, timeStep: automatic ? undefined : timeStep },
    time: automatic ? {} : spec.time,
  };
}

function checkAlike(runs: NamedRun[]): void {
  for (const [index, { name, results }] of runs.entries()) {
    const { seed } = results.summary.case.solver;
    const path = difference(essenceOf(runs[0].results.summary), essenceOf(results.summary));
    if (path)
      throw new InputError({
        file: name,
        path,
        message: `This differs from ${runs[0].name}. Merge only runs of one case; \`knudsen compare\` overlays different ones.`,
      });
    const seedsOf = ({ summary }: Results): (number | undefined)[] => summary.seeds ?? [summary.case.solver.seed];
    const twin = runs
      .slice(0, index)
      .find((other) => seedsOf(other.results).some((used) => seedsOf(results).includes(used)));
    if (twin)
      throw new InputError({
        file: name,
        path: ["solver", "seed"],
        value: seed,
        message: `${twin.name} has this seed too, so it adds nothing. Run with another seed.`,
      });
  }
}

/** A velocity or temperature counts by the gas that it was measured on. */
function densityFor(table: Table, column: string): ArrayLike<number> | undefined {
  const density = /^(T|Trot|Tvib|u[xyz])(_|$)/.test(column)
    ? table[column.replace(/^[^_]+/, "n")]
    : /^T[xyz]$/.test(column)
      ? table.n
      : undefined;
  return Array.isArray(density) ? undefined : density;
}

function poolTables<T extends Table>(tables: T[], weights: number[]): T {
  const pooled: Table = {};
  for (const [name, first] of Object.entries(tables[0])) {
    if (!tables.every((table) => name in table)) continue;
    const isError = name.endsWith("_se");
    const densities = tables.map((table) => densityFor(table, name.replace(/_se$/, "")));
    const columns = Array.isArray(first) || PLACES.test(name) ? undefined : tables.map((table) => numbers(table, name));
    pooled[name] = !columns
      ? first
      : Float32Array.from(columns[0], (_, row) => {
          const shares = weights.map((weight, run) => weight * (densities[run]?.[row] ?? 1));
          const terms = shares.map((share, run) => (share * columns[run][row]) / (sum(shares) || 1));
          return isError ? Math.sqrt(sum(terms.map((term) => term * term))) : sum(terms);
        });
  }
  return pooled as T;
}

function nearestInSpace(first: NumberTable, other: NumberTable): number[] {
  const placeOf = ({ x, y, z }: NumberTable, row: number): Vector => [x[row], y[row], z[row]];
  const tree = new BoxTree(rowCount(other), (row, box) => boxOfPoints(placeOf(other, row), box));
  return Array.from(first.x, (_, row) => {
    let nearest = { row: 0, distance: Number.POSITIVE_INFINITY };
    tree.distanceFrom(placeOf(first, row), Number.MAX_VALUE, 0, (one) => {
      const distance = magnitude(minus(placeOf(other, one), placeOf(first, row)));
      if (distance < nearest.distance) nearest = { row: one, distance };
      return distance;
    });
    return nearest.row;
  });
}

/** Seeds refine their grids a little differently. Each then gives the cell nearest to each of the first run's. */
function onGridOf(first: NumberTable, other: NumberTable): NumberTable {
  if (
    rowCount(first) === rowCount(other) &&
    first.x.every((x, row) => x === other.x[row] && first.y[row] === other.y[row] && first.z?.[row] === other.z?.[row])
  )
    return other;
  if (first.z) return selectRows(other, nearestInSpace(first, other));
  const index = new Flatbush(rowCount(other));
  for (const [row, x] of other.x.entries()) index.add(x, other.y[row]);
  index.finish();
  return selectRows(
    other,
    Array.from(first.x, (x, row) => index.neighbors(x, first.y[row], 1)[0]),
  );
}

/**
 * Pools every number within a part of the summaries, as a mean or as a standard error. What some run lacks is left out: one
 * from an earlier version has no moments, and a short one has no errors.
 */
function poolTotals(values: unknown[], shares: number[], key = "", isError = false): unknown {
  const [first] = values;
  if (values.includes(undefined)) return undefined;
  if (typeof first === "object" && first !== null) {
    const entries = Object.keys(first).map((name) => {
      const own = values.map((value) => Reflect.get(Object(value), name));
      // A table's keys may be the user's names, which say nothing of what they hold.
      const isField = !["parts", "species", ""].includes(key);
      return [
        name,
        poolTotals(own, shares, isField ? name : "entry", isError || (isField && name.endsWith("_se"))),
      ] as const;
    });
    return Array.isArray(first)
      ? entries.map(([, value]) => value)
      : Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }
  if (typeof first !== "number" || GIVEN.includes(key)) return first;
  const terms = values.map((value, run) => shares[run] * Number(value));
  return isError ? rounded(Math.sqrt(sum(terms.map((term) => term * term))), 4) : rounded(sum(terms), 10);
}

function poolSummaries(summaries: Summary[], weights: number[]): Summary {
  const [first] = summaries;
  const shares = weights.map((weight) => weight / sum(weights));
  const pooled = <Key extends "surfaces" | "massFlow" | "points" | "conductance" | "reactions">(
    key: Key,
  ): Summary[Key] =>
    poolTotals(
      summaries.map((summary) => summary[key]),
      shares,
      key === "conductance" ? key : "",
    ) as Summary[Key];
  const total = (key: "particleSteps" | "loopSeconds" | "collisions"): number =>
    sum(summaries.map((summary) => summary[key]));
  return {
    ...first,
    particleSteps: total("particleSteps"),
    loopSeconds: total("loopSeconds"),
    collisions: total("collisions"),
    seeds: summaries.flatMap(({ seeds, case: spec }) => seeds ?? [spec.solver.seed ?? 1]),
    surfaces: pooled("surfaces"),
    massFlow: pooled("massFlow"),
    ...(first.points && { points: pooled("points") }),
    ...(first.reactions && { reactions: pooled("reactions") }),
    ...(first.conductance && { conductance: pooled("conductance") }),
    warnings: [...new Set(summaries.flatMap(({ warnings }) => warnings))],
  };
}

/** Each run counts by the time that it averaged over. */
export function mergeRuns(runs: NamedRun[]): Results {
  checkAlike(runs);
  const all = runs.map(({ results }) => results);
  const [first] = all;
  const weights = all.map(
    ({ summary: { time, averaging, seeds } }) => (time - (averaging?.from ?? 0)) * (seeds?.length ?? 1),
  );
  const sameTimes = all.every(
    ({ history: { time } }) => time.length === first.history.time.length && time.at(-1) === first.history.time.at(-1),
  );
  // The Mach number is that of the pooled state.
  const poolFields = (fields: NumberTable[]): NumberTable => withMach(poolTables(fields, weights), first.summary.case);
  return {
    summary: poolSummaries(
      all.map(({ summary }) => summary),
      weights,
    ),
    history: sameTimes
      ? poolTables(
          all.map(({ history }) => history),
          weights,
        )
      : first.history,
    field: poolFields(all.map(({ field }) => onGridOf(first.field, field))),
    surface: poolTables(
      all.map(({ surface }) => surface),
      weights,
    ),
    probes: Object.fromEntries(
      Object.keys(first.probes).map((name) => [name, poolFields(all.map(({ probes }) => probes[name]))]),
    ),
    mesh: first.mesh,
    ...(first.frames && {
      frames: first.frames.map(({ time }, index) => ({
        time,
        field: poolFields(all.map(({ frames = [] }) => frames[index].field)),
      })),
      series: poolTables(
        all.map(({ series = {} }) => series),
        weights,
      ),
    }),
  };
}
