// The state at named points, and the frames of a run with its series against time.
import type { Model } from "../engine/model.js";
import type { Grid } from "../geometry/grid.js";
import { BOLTZMANN } from "../math/constants.js";
import { rounded } from "../math/portable.js";
import type { FrameFacts, RunFacts } from "./facts.js";
import { fieldTable } from "./field.js";
import { flowRowsOf } from "./flow-rows.js";
import { throughputTemperatureOf } from "./flows.js";
import { withMach } from "./ratios.js";
import { rowsOf } from "./rows.js";
import type { NumberTable } from "./table.js";

export interface TimeFrame {
  time: number;
  /** The columns of field.csv, without errors or measures of resolution. */
  field: NumberTable;
}

/** p, n, T and the velocity in the cell around a point, each with its `_se`, and the density of each species. */
export type PointState = Record<string, number>;

export function pointCells({ spec }: Model, grid: Grid): { name: string; cell: number }[] {
  return (spec.points ?? []).map(({ name, at }) => ({ name, cell: grid.cellAt(at[0], at[1], at[2]) }));
}

export function pointsOf(model: Model, grid: Grid, field: NumberTable): Record<string, PointState> {
  const names = ["p", "n", "T", "ux", "uy", "uz", ...model.mixture.ids.map((id) => `n_${id}`)];
  const stateOf = (cell: number): PointState =>
    Object.fromEntries(
      [...names, ...names.map((name) => `${name}_se`)].flatMap((name) =>
        field[name] ? [[name, rounded(field[name][cell], name.endsWith("_se") ? 4 : 7)]] : [],
      ),
    );
  return Object.fromEntries(pointCells(model, grid).map(({ name, cell }) => [name, stateOf(cell)]));
}

export function framesOf({ model, grid }: RunFacts, frames: FrameFacts[]): TimeFrame[] {
  return frames.map(({ time, field }) => ({
    time: rounded(time, 12),
    field: withMach(fieldTable(grid, field, {}), model.spec),
  }));
}

/** A column is named for its quantity and then its place, as `p.gauge` and `forceX.nozzle` are. */
export function seriesOf({ model, grid }: RunFacts, frames: FrameFacts[]): NumberTable {
  const { ids } = model.mixture;
  const column = (name: string, value: (frame: FrameFacts) => number): [string, Float64Array] => [
    name,
    Float64Array.from(frames, value),
  ];
  const perMolecule = BOLTZMANN * throughputTemperatureOf(model.spec);
  const points = pointCells(model, grid).flatMap(({ name, cell }) =>
    ["p", "n", "T"].map((key) => column(`${key}.${name}`, ({ field }) => field[key][cell])),
  );
  const loads = rowsOf(model.surfaces).walls.flatMap(({ surface, part }, row) =>
    ["forceX", "forceY", "forceZ", "heat"].map((key) =>
      column([key, surface, ...(part ? [part] : [])].join("."), ({ totals }) => totals.walls[key][row]),
    ),
  );
  const flows = flowRowsOf(model).flatMap(({ kind, name, body }, row) => {
    const place = body === undefined ? name : `${body}.${name}`;
    if (kind === "end") return [];
    return [
      column(`massFlow.${place}`, ({ totals }) => totals.faces.net[row]),
      column(`throughput.${place}`, ({ totals }) => perMolecule * totals.faces.number[row]),
      ...(ids.length > 1 ? ids : []).map((id) =>
        column(`massFlow_${id}.${place}`, ({ totals }) => totals.faces[`net:${id}`][row]),
      ),
    ];
  });
  return Object.fromEntries([column("time", ({ time }) => rounded(time, 12)), ...points, ...loads, ...flows]);
}
