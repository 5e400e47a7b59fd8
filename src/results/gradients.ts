import type { Place } from "../case/types.js";
import type { Model } from "../engine/model.js";
import type { Grid } from "../geometry/grid.js";
import type { Axis } from "../geometry/parcel.js";
import { BOLTZMANN } from "../math/constants.js";
import { norm } from "../math/portable.js";
import type { Field } from "./field.js";

function relative(a: number, b: number): number {
  return (2 * Math.abs(a - b)) / (a + b);
}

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
    const a = this.cellBeside(place, axis, -reach);
    const b = this.cellBeside(place, axis, reach);
    if (a === b || a < 0 || b < 0 || !(T[a] > 0 && T[b] > 0)) return 0;
    const slip =
      (2 * norm(ux[a] - ux[b], uy[a] - uy[b], uz[a] - uz[b])) / (this.thermalSpeeds[a] + this.thermalSpeeds[b]);
    const places = axis === 0 ? grid.x : axis === 1 ? grid.y : (grid.data.z ?? grid.y);
    return (
      Math.max(relative(n[a], n[b]), relative(T[a], T[b]), slip) / Math.max(Math.abs(places[a] - places[b]), reach)
    );
  }

  /** That of the point itself, if the other has no gas or is behind a wall. */
  private cellBeside(place: Place, axis: Axis, offset: number): number {
    const x0 = place[0];
    const y0 = place[1];
    const z0 = place[2] ?? 0;
    const x1 = axis === 0 ? x0 + offset : x0;
    const y1 = axis === 1 ? y0 + offset : y0;
    const z1 = axis === 2 ? z0 + offset : z0;
    const cell = this.grid.cellAt(x1, y1, z1);
    const isOpen = cell >= 0 && this.field.T[cell] > 0 && !this.model.space.blocks({ x0, y0, z0, x1, y1, z1 });
    return isOpen ? cell : this.grid.cellAt(x0, y0, z0);
  }
}
