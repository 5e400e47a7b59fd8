import type { Place } from "../case/types.js";
import type { Model } from "../engine/model.js";
import type { Grid } from "../geometry/grid.js";
import { lineBetween } from "../geometry/lines.js";
import type { Axis } from "../geometry/parcel.js";
import { BOLTZMANN } from "../math/constants.js";
import { norm } from "../math/portable.js";
import type { Field } from "./field.js";

/** How fast a field changes: the largest of the relative changes in n and T, and the change in u over √(kT/m). */
export class Gradients {
  private readonly thermalSpeeds: Float32Array;

  constructor(
    private readonly grid: Grid,
    private readonly field: Field,
    private readonly model: Pick<Model, "mixture" | "space">,
  ) {
    const { mixture } = model;
    const columns = mixture.ids.map((id) => field[`n_${id}`]);
    this.thermalSpeeds = field.T.map((temperature, cell) =>
      temperature > 0
        ? Math.sqrt((BOLTZMANN * temperature) / mixture.meanMass(columns.map((column) => column[cell])))
        : 0,
    );
  }

  /** Per metre, between the cells `reach` to either side of a point, or on one side at a wall. */
  at(place: Place, axis: Axis, reach: number): number {
    const { grid } = this;
    const { n, T, ux, uy, uz } = this.field;
    const here = grid.cellAt(...place);
    const [a, b] = [-reach, reach].map((offset) => {
      const beside = place.with(axis, (place[axis] ?? 0) + offset) as Place;
      const cell = grid.cellAt(...beside);
      return cell >= 0 && T[cell] > 0 && !this.model.space.blocks(lineBetween(place, beside)) ? cell : here;
    });
    if (a === b || a < 0 || b < 0 || !(T[a] > 0 && T[b] > 0)) return 0;
    const relative = (column: Float32Array): number => (2 * Math.abs(column[a] - column[b])) / (column[a] + column[b]);
    const slip =
      (2 * norm(ux[a] - ux[b], uy[a] - uy[b], uz[a] - uz[b])) / (this.thermalSpeeds[a] + this.thermalSpeeds[b]);
    const places = [grid.x, grid.y, grid.data.z ?? grid.y][axis];
    return Math.max(relative(n), relative(T), slip) / Math.max(Math.abs(places[a] - places[b]), reach);
  }
}
