// How precise the averages are, in the terms of `time.relativeError`.
import { fedStatesOf, isDuct, streamDirectionOf } from "../case/boundaries.js";
import type { Goal } from "../case/goals.js";
import type { FaceName } from "../case/types.js";
import type { Model } from "../engine/model.js";
import type { Grid } from "../geometry/grid.js";
import { sum } from "../math/portable.js";
import { dot, magnitude, type Vector } from "../math/vectors.js";
import type { Averages } from "../results/averages.js";
import { windAxesOf } from "../results/resultants.js";
import { rowsOf } from "../results/rows.js";
import { pointCells } from "../results/series.js";
import type { NumberColumn, NumberTable } from "../results/table.js";
import { drivesOf, LEAST_LOAD, localSlack } from "./noise.js";
import { sizeOfBodies } from "./settings.js";

/** A total that is near zero, as lift is head-on, is judged against this share of the largest of its kind. */
const SLIGHT_TOTAL = 0.1;

type Measure = (model: Model, grid: Grid, averages: Averages) => number;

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

function amountsIn(grid: Grid, { field }: Averages): Float64Array {
  return grid.volume.map((volume, cell) => volume * field.n[cell]);
}

/** Against the largest flow. One that nothing drives is zero, and is judged against what passes each way. */
const flowError: Measure = (model, _, { faces, errors }) => {
  const largest = (column: NumberColumn): number => Math.max(0, ...Array.from(column, Math.abs));
  const isDriven = drivesOf(model).shear > 0 || fedStatesOf(model.spec).length > 0 || model.spec.acceleration;
  const flow = Math.max(largest(faces.net), isDriven ? 0 : largest(faces.in));
  return flow > 0 ? (2 * largest(errors.faces.net_se)) / flow : 0;
};

/** Of the flows; of the pressure, at named points too; and of the velocity that a body force drives. */
const ductError: Measure = (model, grid, averages) => {
  const { spec, extremes } = model;
  const { field, errors } = averages;
  const amounts = amountsIn(grid, averages);
  const driven = ["ux", "uy", "uz"].filter((_, axis) => spec.acceleration?.[axis]);
  const slowest = driven.map((name) =>
    (spec.boundaries[`${name[1]}min` as FaceName]?.type ?? "periodic") === "periodic" ? 0 : extremes.thermalSpeed,
  );
  return Math.max(
    flowError(model, grid, averages),
    localError(field.p, errors.field.p_se, amounts) / localSlack(model.frame),
    ...pointCells(model, grid).map(({ cell }) => errors.field.p_se[cell] / (field.p[cell] || 1)),
    ...driven.map((name, index) => localError(field[name], errors.field[`${name}_se`], amounts, slowest[index])),
  );
};

const fieldError: Measure = (_, grid, averages) => {
  const [{ field, errors }, amounts] = [averages, amountsIn(grid, averages)];
  return Math.max(...["n", "T"].map((name) => localError(field[name], errors.field[`${name}_se`], amounts)));
};

function wallAreasOf({ surfaces }: Model): number[] {
  return rowsOf(surfaces).wallElements.map((element) => surfaces.elements[element].area);
}

/** For a unit of area. A load that nothing drives is zero, and is judged against what thermal motion carries. */
function floorsOf(model: Model, { elements }: Averages): Record<"pressure" | "shear" | "heatFlux", number> {
  const pressure = rootMeanSquare(elements.pressure, wallAreasOf(model));
  const floorOf = (drive: number): number => pressure * (drive === 0 ? 1 : LEAST_LOAD * Math.min(drive, 1));
  const { shear, heat } = drivesOf(model);
  return { pressure: 0, shear: floorOf(shear), heatFlux: floorOf(heat) * model.extremes.thermalSpeed };
}

function errorAlongWalls(name: "pressure" | "shear" | "heatFlux"): Measure {
  return (model, _, averages) => {
    const { elements, errors } = averages;
    const loads = [elements[name], errors.elements[`${name}_se`], wallAreasOf(model)] as const;
    const floor = floorsOf(model, averages)[name];
    const local = name === "shear" ? 0 : localError(...loads, floor) / localSlack(model.frame);
    return Math.max(integralError(...loads, floor), local);
  };
}

/** The rows of whole bodies and faces. */
function wholeWalls({ surfaces }: Model): number[] {
  return rowsOf(surfaces).walls.flatMap(({ part }, row) => (part === undefined ? [row] : []));
}

function vectorAt(table: NumberTable, name: string, row: number, ending = ""): Vector {
  return ["X", "Y", "Z"].map((axis) => table[`${name}${axis}${ending}`]?.[row] ?? Number.POSITIVE_INFINITY) as Vector;
}

function largestForce(model: Model, { walls }: Averages): number {
  return Math.max(...wholeWalls(model).map((row) => magnitude(vectorAt(walls, "force", row))));
}

/** Two standard errors of the least known wall's total. */
function totalError(model: Model, floor: number, totalOf: (row: number) => [value: number, error: number]): number {
  const totals = wholeWalls(model).map(totalOf);
  return Math.max(...totals.map(([value, error]) => (2 * error) / (Math.max(Math.abs(value), floor) || 1)));
}

/** Along one of the wind's axes. The components' errors are added as if they went together, which bounds the true one. */
function forceError(axis: number): Measure {
  return (model, _, averages) => {
    const direction = windAxesOf(streamDirectionOf(model.spec) ?? [1, 0, 0])[axis];
    return totalError(model, SLIGHT_TOTAL * largestForce(model, averages), (row) => [
      dot(direction, vectorAt(averages.walls, "force", row)),
      dot(direction.map(Math.abs) as Vector, vectorAt(averages.errors.walls, "force", row, "_se")),
    ]);
  };
}

const momentError: Measure = (model, _, averages) =>
  totalError(model, SLIGHT_TOTAL * largestForce(model, averages) * sizeOfBodies(model), (row) => [
    magnitude(vectorAt(averages.walls, "moment", row)),
    magnitude(vectorAt(averages.errors.walls, "moment", row, "_se")),
  ]);

const heatError: Measure = (model, _, averages) => {
  const { walls, errors } = averages;
  const largest = Math.max(...wholeWalls(model).map((row) => Math.abs(walls.heat[row])));
  const floor = Math.max(SLIGHT_TOTAL * largest, floorsOf(model, averages).heatFlux * sum(wallAreasOf(model)));
  return totalError(model, floor, (row) => [walls.heat[row], errors.walls.heat_se[row]]);
};

const MEASURES: Record<Goal, Measure> = {
  drag: forceError(0),
  lift: forceError(1),
  moment: momentError,
  heat: heatError,
  pressure: errorAlongWalls("pressure"),
  shear: errorAlongWalls("shear"),
  heatFlux: errorAlongWalls("heatFlux"),
  flow: flowError,
  field: fieldError,
};

/** Twins strike neighbouring elements together, so with weights for the walls the elements' errors do not add up to the totals'. */
function usualGoals({ settings }: Model, { elements }: Averages): Goal[] {
  if (sum(elements.incidentFlux) === 0) return ["field"];
  return ["pressure", "shear", "heatFlux", ...(settings.reweighs === "walls" ? (["drag", "heat"] as const) : [])];
}

/** The largest of the errors that `time.relativeError` limits: of what the case names, of a duct, of the wall loads or of the field. */
export function relativeErrorOf(model: Model, grid: Grid, averages: Averages): number {
  const { quantities } = model.spec.time;
  if (!quantities && isDuct(model.spec)) return ductError(model, grid, averages);
  return Math.max(...(quantities ?? usualGoals(model, averages)).map((goal) => MEASURES[goal](model, grid, averages)));
}
