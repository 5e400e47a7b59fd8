// How large a cell may be, for refinement to aim at and for warnings to hold it to.

import { wantsForcesOnly } from "../case/goals.js";
import type { Model, Settings } from "../engine/model.js";
import { axesIn } from "../geometry/frame.js";
import type { Grid } from "../geometry/grid.js";
import { norm, sum } from "../math/portable.js";
import type { Field } from "./field.js";
import { Gradients } from "./gradients.js";
import { rowsOf } from "./rows.js";
import type { Loads } from "./wall-loads.js";

/** Across a cell that changes less than this, its size does no harm. */
const NOTABLE_CHANGE = 0.02;
const MOST_SLACK = 4;

/** A hybrid cell takes DSMC only where that is the more accurate, so order 2's limits hold for it too. */
export function isSecondOrder({ method, order }: Settings, dsmcFraction: number): boolean {
  return order === 2 && (method === "hybrid" || dsmcFraction < 0.5);
}

/** The mean free paths of changing flow that a cell may span. */
export function cellLimitOf(settings: Settings, dsmcFraction: number): number {
  return isSecondOrder(settings, dsmcFraction) ? 4 : 1.2;
}

/** The least change across a cell that matters, and is not the noise of so many samples of its particles. */
export function changeToResolve(particles: number, samples: number): number {
  return NOTABLE_CHANGE + 3 / Math.sqrt(particles * Math.max(samples / 10, 1));
}

/** For each cell, the mean free paths that it spans along an axis where the flow changes. `field` includes its resolution. */
export function spansOf(model: Model, grid: Grid, field: Field, samples: number): Float32Array {
  const [gradients, axes] = [new Gradients(grid, field, model), axesIn(model.frame)];
  return field.meanFreePath.map((freePath, cell) => {
    if (!(freePath > 0 && field.particles[cell] > 0)) return 0;
    const change = changeToResolve(field.particles[cell], samples);
    const spans = axes.map((axis) => {
      const size = grid.sizeOf(cell, axis);
      return size > freePath && size * gradients.at(grid.centerOf(cell), axis, size) > change ? size / freePath : 0;
    });
    return Math.max(0, ...spans);
  });
}

/**
 * The factor by which cells may pass their limit, where the case asks for forces alone. Coarse cells spoil the shear and
 * hardly the pressure, with an error that grows as the square of their size, so it is one over the root of the shear's share.
 */
export function slackForForces({ spec, surfaces }: Model, { elements }: Loads): number {
  if (!wantsForcesOnly(spec)) return 1;
  const areas = rowsOf(surfaces).wallElements.map((element) => surfaces.elements[element].area);
  const total = (name: string): number => sum(areas.map((area, row) => area * elements[name][row]));
  const force = spec.domain.r ? Math.abs(total("forceX")) : norm(total("forceX"), total("forceZ"));
  return Math.min(Math.max(Math.sqrt(force / total("shear")) || 1, 1), MOST_SLACK);
}
