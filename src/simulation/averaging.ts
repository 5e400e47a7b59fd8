// The time averages of a run, their standard errors, and whether they are yet precise enough.
import { SAMPLE_AFTER, SAMPLE_BEFORE, SAMPLE_NONE } from "../generated/layout.js";
import { clamp, sum } from "../math/portable.js";
import { averageField, type Field } from "../results/field.js";
import type { NumberColumn, NumberTable } from "../results/table.js";
import type { Loads } from "../results/wall-loads.js";
import { drivesOf } from "./estimate.js";
import { monitorsOf } from "./monitors.js";
import type { Run } from "./run.js";
import type { Averaging } from "./state.js";

export const AVERAGE_TABLES = ["field", "elements", "walls", "faces"] as const;
export type AverageTable = (typeof AVERAGE_TABLES)[number];

export interface Averages extends Loads {
  field: Field;
  /** The `_se` columns of each table. */
  errors: Record<AverageTable, NumberTable>;
}

/** Nothing here depends on when the run will end, so a run that is extended matches one that never stopped. */
export function beginAveraging(start: number, sampleEvery: number | undefined): Averaging {
  const every = sampleEvery ?? clamp(Math.floor(start / 250), 1, 4);
  return { start, every, samples: 0, batchEnd: start + 2 * every, batches: [] };
}

/** Samples alternate between before and after the collisions, because the fluxes that move the gas are their mean. */
export function samplingAt({ start, every, samples }: Averaging, step: number): number {
  if ((step - start) % every !== 0) return SAMPLE_NONE;
  return samples % 2 === 0 ? SAMPLE_BEFORE : SAMPLE_AFTER;
}

function meansOf({ model, engine, state, walls }: Run, { start, samples }: Averaging): Omit<Averages, "errors"> {
  const field = averageField(model, engine.grid, engine.tallies(), samples, state.moleculesPerWeight);
  return { field, ...walls.loads((state.step - start) * state.timeStep, state.moleculesPerWeight) };
}

export function averagesOf(run: Run, averaging: Averaging, means = meansOf(run, averaging)): Averages {
  const errors = AVERAGE_TABLES.map((table) => [
    table,
    run.errorBars[table].errors(means[table], run.state.step - averaging.start),
  ]);
  return { ...means, errors: Object.fromEntries(errors) };
}

function rootMeanSquare(values: NumberColumn, weights: ArrayLike<number>): number {
  let [squares, total] = [0, 0];
  for (let row = 0; row < values.length; row++) {
    squares += weights[row] * values[row] * values[row];
    total += weights[row];
  }
  return total > 0 ? Math.sqrt(squares / total) : 0;
}

/** Two standard errors of a load's integral over the walls, relative to the integral of its size, or to `floor`. */
function integralError(values: NumberColumn, errors: NumberColumn, areas: number[], floor: number): number {
  const error = Math.sqrt(sum(areas.map((area, row) => area * errors[row] * area * errors[row])));
  return (2 * error) / (Math.max(sum(areas.map((area, row) => area * Math.abs(values[row]))), floor * sum(areas)) || 1);
}

/** One standard error of the local values, relative to them or to `floor`, both in root mean square. */
function localError(values: NumberColumn, errors: NumberColumn, weights: ArrayLike<number>, floor = 0): number {
  return rootMeanSquare(errors, weights) / (Math.max(rootMeanSquare(values, weights), floor) || 1);
}

/** The largest of the errors that `time.relativeError` limits: of the wall loads or, without any, of the field. */
function relativeErrorOf({ model, engine, walls }: Run, { field, elements, errors }: Averages): number {
  if (sum(elements.incidentFlux) === 0) {
    const amounts = engine.grid.volume.map((volume, cell) => volume * field.n[cell]);
    return Math.max(...["n", "T"].map((name) => localError(field[name], errors.field[`${name}_se`], amounts)));
  }
  const areas = walls.wallElements.map((element) => model.surfaces.elements[element].area);
  const pressure = rootMeanSquare(elements.pressure, areas);
  // A load that nothing drives is zero, and is judged against what thermal motion carries.
  const floorOf = (drive: number): number => pressure * (drive === 0 ? 1 : 0.02 * Math.min(drive, 1));
  const { shear, heat } = drivesOf(model);
  const floors = { pressure: 0, shear: floorOf(shear), heatFlux: floorOf(heat) * model.extremes.thermalSpeed };
  const measures = Object.entries(floors).flatMap(([name, floor]) =>
    [integralError, ...(name === "shear" ? [] : [localError])].map((measure) =>
      measure(elements[name], errors.elements[`${name}_se`], areas, floor),
    ),
  );
  return Math.max(...measures);
}

/** Batches grow from two samples to a twelfth of the run. */
export function closeBatch(run: Run, averaging: Averaging): void {
  const { model, state, engine, walls, errorBars } = run;
  const steps = state.step - averaging.start;
  walls.flush();
  const means = meansOf(run, averaging);
  for (const table of AVERAGE_TABLES) errorBars[table].add(means[table], steps);
  averaging.batches.push({ steps, monitors: monitorsOf(model, engine.grid, means.field, means) });
  const open = model.spec.time.end === undefined && averaging.batches.length > 1;
  averaging.relativeError = open ? relativeErrorOf(run, averagesOf(run, averaging, means)) : undefined;
  const pairs = Math.max(Math.round(averaging.samples / 24), clamp(Math.floor(averaging.samples / 6), 1, 8));
  averaging.batchEnd = state.step + 2 * pairs * averaging.every;
}
