// How precise the averages are, in the terms of `time.relativeError`.
import { fedStatesOf } from "../case/boundaries.js";
import type { FaceName } from "../case/types.js";
import type { Model } from "../engine/model.js";
import type { Grid } from "../geometry/grid.js";
import { sum } from "../math/portable.js";
import type { Averages } from "../results/averages.js";
import { rowsOf } from "../results/rows.js";
import { pointCells } from "../results/series.js";
import type { NumberColumn } from "../results/table.js";
import { drivesOf, isDuct, localSlack } from "./estimate.js";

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

/** Of the flows, against the largest; of the pressure at named points; and of the velocity that a body force drives. */
function ductError(model: Model, grid: Grid, { field, faces, errors }: Averages): number {
  const { spec, extremes } = model;
  const amounts = grid.volume.map((volume, cell) => volume * field.n[cell]);
  const largest = (column: NumberColumn): number => Math.max(0, ...Array.from(column, Math.abs));
  // A flow that nothing drives is zero, and is judged against what passes each way.
  const isDriven = drivesOf(model).shear > 0 || fedStatesOf(spec).length > 0 || spec.acceleration;
  const flow = Math.max(largest(faces.net), isDriven ? 0 : largest(faces.in));
  const driven = ["ux", "uy", "uz"].filter((_, axis) => spec.acceleration?.[axis]);
  const slowest = driven.map((name) =>
    (model.spec.boundaries[`${name[1]}min` as FaceName]?.type ?? "periodic") === "periodic" ? 0 : extremes.thermalSpeed,
  );
  return Math.max(
    flow > 0 ? (2 * largest(errors.faces.net_se)) / flow : 0,
    localError(field.p, errors.field.p_se, amounts) / localSlack(model.frame),
    ...pointCells(model, grid).map(({ cell }) => errors.field.p_se[cell] / (field.p[cell] || 1)),
    ...driven.map((name, index) => localError(field[name], errors.field[`${name}_se`], amounts, slowest[index])),
  );
}

/** The largest of the errors that `time.relativeError` limits: of a duct's flows, of the wall loads or, without any, of the field. */
export function relativeErrorOf(model: Model, grid: Grid, averages: Averages): number {
  const { field, elements, errors } = averages;
  if (isDuct(model.spec)) return ductError(model, grid, averages);
  if (sum(elements.incidentFlux) === 0) {
    const amounts = grid.volume.map((volume, cell) => volume * field.n[cell]);
    return Math.max(...["n", "T"].map((name) => localError(field[name], errors.field[`${name}_se`], amounts)));
  }
  const areas = rowsOf(model.surfaces).wallElements.map((element) => model.surfaces.elements[element].area);
  const pressure = rootMeanSquare(elements.pressure, areas);
  // A load that nothing drives is zero, and is judged against what thermal motion carries.
  const floorOf = (drive: number): number => pressure * (drive === 0 ? 1 : 0.02 * Math.min(drive, 1));
  const { shear, heat } = drivesOf(model);
  const floors = { pressure: 0, shear: floorOf(shear), heatFlux: floorOf(heat) * model.extremes.thermalSpeed };
  const measures = Object.entries(floors).flatMap(([name, floor]) =>
    [integralError, ...(name === "shear" ? [] : [localError])].map(
      (measure) =>
        measure(elements[name], errors.elements[`${name}_se`], areas, floor) /
        (measure === localError ? localSlack(model.frame) : 1),
    ),
  );
  return Math.max(...measures);
}
