// How precise the averages are, in the terms of `time.relativeError`.
import type { Model } from "../engine/model.js";
import type { Grid } from "../geometry/grid.js";
import { sum } from "../math/portable.js";
import type { Averages } from "../results/averages.js";
import { rowsOf } from "../results/rows.js";
import type { NumberColumn } from "../results/table.js";
import { drivesOf, localSlack } from "./estimate.js";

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
export function relativeErrorOf(model: Model, grid: Grid, { field, elements, errors }: Averages): number {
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
