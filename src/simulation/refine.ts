// Where to halve cells: where the flow changes across a cell that is large beside the mean free path, for as long as
// both halves keep enough particles. Cells are halved along one axis at a time, across the steeper gradient.
import type { Model } from "../engine/model.js";
import { depthAt } from "../geometry/frame.js";
import type { Grid } from "../geometry/grid.js";
import type { Splitter } from "../geometry/leaves.js";
import { ALONG_X, type Axis, type Patch } from "../geometry/patch.js";
import type { Field } from "../results/field.js";
import { Gradients } from "../results/gradients.js";
import { baseCellSize } from "./settings.js";

/** A smaller relative change across a cell is no reason to halve it, and a larger one always is. */
const SLIGHT_CHANGE = 0.01;
const STEEP_CHANGE = 0.3;
const LONGEST_ASPECT = 4;

/** The largest cell in mean free paths, and the fewest particles in one. */
function aimsOf(
  { settings: { method, order }, mixture }: Model,
  takesDsmc: boolean,
): { size: number; particles: number } {
  if (method === "free") return { size: Number.POSITIVE_INFINITY, particles: 12 };
  if (takesDsmc) return { size: 0.4, particles: method === "dsmc" ? 6 : 7 * mixture.count };
  return order === 2
    ? { size: 0.8, particles: Math.max(7 * mixture.count, 30) }
    : { size: 0.3, particles: Math.max(7 * mixture.count, 14) };
}

export function refinementOf(
  model: Model,
  grid: Grid,
  field: Field,
  meanFreePaths: Float32Array,
  moleculesPerWeight: number,
): Splitter {
  const { frame, settings, mixture } = model;
  const gradients = new Gradients(grid, field, mixture);
  // Differences over less than this would be mostly noise.
  const leastReach = baseCellSize(frame, settings) / 2;
  const sizeOf = (patch: Patch, axis: Axis): number => (axis === ALONG_X ? patch.x1 - patch.x0 : patch.y1 - patch.y0);
  const particlesIn = ({ x, y, gasArea }: Patch): number => {
    const cell = grid.cellAt(x, y);
    return cell < 0 ? 0 : (field.n[cell] * gasArea * depthAt(frame, y)) / (moleculesPerWeight * grid.weightAt(y));
  };

  return (patch, allowed) => {
    const cell = grid.cellAt(patch.x, patch.y);
    if (cell < 0) return undefined;
    const aims = aimsOf(model, field.dsmcFraction[cell] > 0.5);
    if (particlesIn(patch) < 1.5 * aims.particles) return undefined;
    const wanted = allowed.flatMap((axis) => {
      const size = sizeOf(patch, axis);
      const oldSize = (axis === ALONG_X ? grid.width : grid.height)[cell];
      const change = size * gradients.at(patch.x, patch.y, axis, Math.max(size, oldSize, leastReach));
      const tooThin = frame.dimensions === 2 && LONGEST_ASPECT * size < 1.9 * sizeOf(patch, axis === ALONG_X ? 1 : 0);
      const needed = change > STEEP_CHANGE || (change > SLIGHT_CHANGE && size > aims.size * meanFreePaths[cell]);
      // A patch that is as thin as it may be is halved the other way first.
      return needed ? [{ axis: tooThin ? allowed.find((other) => other !== axis) : axis, error: change * size }] : [];
    });
    // A half that is mostly solid will join a neighbour, so it needs no particles of its own.
    const suffices = (half: Patch): boolean =>
      half.gasShare < 0.35 || particlesIn(half) >= aims.particles * Math.min(1, half.gasShare + 0.2);
    return wanted
      .sort((a, b) => b.error - a.error)
      .find(({ axis }) => axis !== undefined && patch.split(axis).every(suffices))?.axis;
  };
}
