// The field of another run, carried over to the cells of this one.
import { columnsOf, type FieldColumns } from "../case/starting-field.js";
import type { GasState, StoredField } from "../case/types.js";
import type { Model } from "../engine/model.js";
import type { Grid } from "../geometry/grid.js";
import { neighboursOf } from "../geometry/neighbours.js";
import { BOLTZMANN } from "../math/constants.js";
import { sum } from "../math/portable.js";
import { dot, eachAxis, type Vector } from "../math/vectors.js";

/** For each cell, the state of each species in it. */
export type CellStates = GasState[][];

const known = new WeakMap<Float64Array, CellStates>();

/** The stored rows whose centres are in each cell. A cell with none takes those of the nearest that the gas can reach. */
function rowsOfCells({ space }: Model, grid: Grid, { x, y, z }: FieldColumns): number[][] {
  const rows = Array.from({ length: grid.count }, (): number[] => []);
  for (const row of x.keys())
    if (!space.isSolid(x[row], y[row], z?.[row])) rows[grid.cellAt(x[row], y[row], z?.[row])]?.push(row);
  const neighbours = neighboursOf(grid, space);
  const queue = [...rows.keys()].filter((cell) => rows[cell].length > 0);
  for (const cell of queue)
    for (const other of neighbours[cell])
      if (rows[other].length === 0) {
        rows[other] = rows[cell];
        queue.push(other);
      }
  return rows;
}

/** The rows' mass, momentum and energy are kept. */
function meanState(columns: FieldColumns, rows: number[], id: string, mass: number): GasState {
  const amounts = rows.map((row) => (columns[`n_${id}`]?.[row] ?? 0) * columns.volume[row]);
  const [amount, fractions] = [sum(amounts), { [id]: 1 }];
  if (amount === 0) return { numberDensity: 0, temperature: 0, fractions };
  const meanOf = (value: (row: number) => number): number =>
    sum(rows.map((row, index) => amounts[index] * value(row))) / amount;
  const velocityOf = (row: number): Vector => eachAxis((axis) => columns[`u${"xyz"[axis]}_${id}`][row]);
  const velocity = eachAxis((axis) => meanOf((row) => velocityOf(row)[axis]));
  const spread = Math.max(meanOf((row) => dot(velocityOf(row), velocityOf(row))) - dot(velocity, velocity), 0);
  const [temperature, rotationalTemperature, vibrationalTemperature] = ["T", "Trot", "Tvib"].map((name) =>
    meanOf((row) => (columns[`${name}_${id}`] ?? columns[`T_${id}`])[row]),
  );
  return {
    numberDensity: amount / sum(rows.map((row) => columns.volume[row])),
    temperature: temperature + (mass * spread) / (3 * BOLTZMANN),
    fractions,
    velocity,
    rotationalTemperature,
    vibrationalTemperature,
  };
}

export function startingStates(model: Model, grid: Grid, stored: StoredField): CellStates {
  const { ids, masses } = model.mixture;
  const find = (columns: FieldColumns): CellStates =>
    rowsOfCells(model, grid, columns).map((rows) => ids.map((id, s) => meanState(columns, rows, id, masses[s])));
  const states = known.get(grid.volume) ?? find(columnsOf(stored));
  known.set(grid.volume, states);
  return states;
}
