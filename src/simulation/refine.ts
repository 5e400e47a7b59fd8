// Where to halve cells: at small openings, and where the flow changes across a cell that is large beside the mean free
// path, for as long as both halves keep enough particles. Cells are halved along one axis at a time.

import { gasOutside } from "../case/boundaries.js";
import type { Place } from "../case/types.js";
import type { Model } from "../engine/model.js";
import { cutGrid, SLIVER, type Splitter } from "../geometry/cut-grid.js";
import { axesIn, depthAt, type Frame } from "../geometry/frame.js";
import type { Grid } from "../geometry/grid.js";
import { LineIndex, lengthOf } from "../geometry/lines.js";
import { distanceToOpening, type Opening } from "../geometry/openings.js";
import type { Axis, Parcel } from "../geometry/parcel.js";
import { norm, sum } from "../math/portable.js";
import { cellLimitOf } from "../results/cell-limits.js";
import type { Field } from "../results/field.js";
import { Gradients } from "../results/gradients.js";
import { baseCellSize, CELLS_AN_OPENING, smallOpenings } from "./settings.js";
import { withWeightsOf } from "./weights.js";

/** A smaller relative change across a cell is no reason to halve it, and a larger one always is. */
const SLIGHT_CHANGE = 0.01;
const STEEP_CHANGE = 0.3;
/** In mean free paths. Local weights fill thinner gas with twins that fly together, and their rays are no gradient. */
const LEAST_LOCAL_CELL = 1e-3;
export const LONGEST_ASPECT = 4;
/** Away from an opening, a cell may be this share of its distance. */
const GRADING = 1 / 3;

/** With weights for the walls: the particles that a cell keeps however far off it is, and those for each species... */
const FEWEST = { all: 11, each: 6 };
/** ...and the share of the size that draws a warning to which it is halved with no more than those. */
const SHORT_OF_WARNING = 0.8;

/** What a window of the transient measured. */
export interface Measured {
  grid: Grid;
  field: Field;
  samples: number;
  meanFreePath: Float32Array;
  /** As it will be on the new grid. */
  moleculesPerWeight: number;
  /** With weights for the walls, on the last grid: the factor by which cells may pass their limit. */
  slack?: number;
}

/** A base cell is halved at most this often along each axis: its lookup table grows as the square or cube of its finest part. */
export function mostHalvings({ hasZ }: Frame): { flow: number; opening: number } {
  return hasZ ? { flow: 4, opening: 6 } : { flow: 6, opening: 8 };
}

/** The first of them, if they are alike. */
function longestOf(patch: Parcel, axes: readonly Axis[]): Axis | undefined {
  return axes.toSorted((a, b) => patch.sizeAlong(b) - patch.sizeAlong(a))[0];
}

/** The largest cell in mean free paths, and the fewest particles in one. */
export function aimsOf(
  { settings: { method, order }, mixture }: Model,
  takesDsmc: boolean,
): { size: number; particles: number } {
  if (method === "free") return { size: Number.POSITIVE_INFINITY, particles: 12 };
  if (takesDsmc) return { size: 0.4, particles: method === "dsmc" ? 6 : 7 * mixture.count };
  return order === 2
    ? { size: 0.8, particles: Math.max(7 * mixture.count, 30) }
    : { size: 0.3, particles: Math.max(7 * mixture.count, 14) };
}

export function fewestOf({ mixture }: Model): number {
  return Math.max(FEWEST.all, FEWEST.each * mixture.count);
}

export function largestSideAt({ settings }: Model, { field, meanFreePath, slack }: Measured, cell: number): number {
  const limit = cellLimitOf(settings, field.dsmcFraction[cell]) * meanFreePath[cell];
  return slack === undefined ? Number.POSITIVE_INFINITY : SHORT_OF_WARNING * slack * limit;
}

/** The longest axis of a patch that is too large for an opening near it. */
function splitterAtOpenings(model: Model): Splitter {
  const small = new LineIndex(smallOpenings(model, model.settings));
  return (patch, depths) => {
    const axis = small.all.length > 0 ? longestOf(patch, axesIn(model.frame)) : undefined;
    if (axis === undefined) return undefined;
    const [size, x, y] = [patch.sizeAlong(axis), (patch.x0 + patch.x1) / 2, (patch.y0 + patch.y1) / 2];
    const isTooLargeFor = (opening: Opening): boolean =>
      size >
      Math.max(
        lengthOf(opening) / CELLS_AN_OPENING,
        GRADING * distanceToOpening(opening, [x, y, (patch.z0 + patch.z1) / 2]),
      );
    return depths[axis] < mostHalvings(model.frame).opening && small.around(x, y, size / GRADING).some(isTooLargeFor)
      ? axis
      : undefined;
  };
}

/** Whether both halves keep enough particles. One that is mostly solid will join a neighbour, and needs none. */
function halvesSuffice(patch: Parcel, axis: Axis, particlesIn: (half: Parcel) => number, least: number): boolean {
  return patch
    .split(axis)
    .every((half) => half.gasShare < SLIVER || particlesIn(half) >= least * Math.min(1, half.gasShare + 0.2));
}

function counterOf(
  model: Model,
  grid: Grid,
  moleculesPerWeight: number,
  densityAt: (place: Place) => number,
): (patch: Parcel) => number {
  return ({ pockets }) =>
    pockets.reduce((count, { size, y, inside }) => {
      const cell = grid.data.weights ? grid.cellAt(inside[0], inside[1], inside[2]) : -1;
      const weight = cell < 0 ? grid.rowWeightAt(y) : grid.weightOf(cell);
      return count + (densityAt(inside) * size * depthAt(model.frame, y)) / (moleculesPerWeight * weight);
    }, 0);
}

export function baseGrid(model: Model): Grid {
  return cutGrid(model.space, model.settings);
}

/** Before anything is measured, only openings are refined, for the thinnest gas that is sure to be there. */
export function startingGrid(model: Model, base: Grid, moleculesPerWeight: number): Grid {
  const { spec, settings, frame } = model;
  const small = smallOpenings(model, settings);
  if (!settings.refine || small.length === 0) return base;
  const everywhere = sum(spec.initial.map(({ region, numberDensity }) => (region ? 0 : numberDensity)));
  // Effusion gives half the stream's density at the opening, and thins as the gas spreads.
  const effused = (opening: Opening, place: Place): number => {
    const nearness = lengthOf(opening) / norm(lengthOf(opening), 2 * distanceToOpening(opening, place));
    const density = gasOutside(opening.stretch?.boundary)?.numberDensity ?? 0;
    return (density / 2) * nearness * (frame.axisymmetric || frame.hasZ ? nearness : 1);
  };
  const streams = small.filter(({ stretch }) => stretch);
  const particlesIn = counterOf(model, base, moleculesPerWeight, (place) =>
    Math.max(everywhere, sum(streams.map((opening) => effused(opening, place)))),
  );
  const [atOpenings, { particles }] = [splitterAtOpenings(model), aimsOf(model, settings.method === "dsmc")];
  return cutGrid(model.space, settings, (patch, depths) => {
    const axis = atOpenings(patch, depths);
    // Weights that follow the gas will put particles near the openings, and a run with frames gets no second chance.
    return axis !== undefined &&
      (settings.reweighs !== undefined ||
        (particlesIn(patch) >= 1.5 * particles && halvesSuffice(patch, axis, particlesIn, particles)))
      ? axis
      : undefined;
  });
}

export function refinedGrid(model: Model, measured: Measured): Grid {
  const { grid, field, meanFreePath, moleculesPerWeight } = measured;
  const { frame, settings } = model;
  const gradients = new Gradients(grid, field, model);
  // Differences over less than this would be mostly noise.
  const leastReach = baseCellSize(frame, settings) / 2;
  const particlesIn = counterOf(
    model,
    grid,
    moleculesPerWeight,
    (place) => field.n[grid.cellAt(place[0], place[1], place[2])] ?? 0,
  );
  const atOpenings = splitterAtOpenings(model);
  const axes = axesIn(frame);
  const [collidingAims, relaxingAims] = [aimsOf(model, true), aimsOf(model, false)];
  const most = mostHalvings(frame).flow;
  const smallest = settings.reweighs === "locally" || settings.reweighs === "walls" ? LEAST_LOCAL_CELL : 0;

  /** A patch that is as thin as it may be is halved another way first. */
  const insteadOf = (patch: Parcel, axis: Axis, depths: readonly number[]): Axis | undefined => {
    const size = patch.sizeAlong(axis);
    const longer = axes.filter((other) => other !== axis && LONGEST_ASPECT * size < 1.9 * patch.sizeAlong(other));
    return longer.length === 0
      ? axis
      : longestOf(
          patch,
          longer.filter((other) => depths[other] < most),
        );
  };

  const splitter: Splitter = (patch, depths) => {
    if (patch.pockets.length === 0) return undefined;
    const { inside } = patch.pockets.reduce((a, b) => (b.size > a.size ? b : a));
    const cell = grid.cellAt(inside[0], inside[1], inside[2]);
    if (cell < 0) return undefined;
    const aims = field.dsmcFraction[cell] > 0.5 ? collidingAims : relaxingAims;
    const largest = largestSideAt(model, measured, cell);
    const leastFor = (axis: Axis): number =>
      patch.sizeAlong(axis) > largest ? Math.min(fewestOf(model), aims.particles) : aims.particles;
    if (particlesIn(patch) < 1.5 * Math.min(...axes.map(leastFor))) return undefined;
    const suffices = (axis?: Axis): boolean =>
      axis !== undefined && halvesSuffice(patch, axis, particlesIn, leastFor(axis));
    const atOpening = atOpenings(patch, depths);
    if (suffices(atOpening)) return atOpening;
    const wanted: { axis?: Axis; error: number }[] = [];
    for (const axis of axes) {
      const size = patch.sizeAlong(axis);
      if (depths[axis] >= most || size < smallest * meanFreePath[cell]) continue;
      const change = size * gradients.at(inside, axis, Math.max(size, grid.sizeOf(cell, axis), leastReach));
      if (change > STEEP_CHANGE || (change > SLIGHT_CHANGE && size > aims.size * meanFreePath[cell]))
        wanted.push({ axis: insteadOf(patch, axis, depths), error: change * size });
    }
    return wanted.sort((a, b) => b.error - a.error).find(({ axis }) => suffices(axis))?.axis;
  };
  return withWeightsOf(grid, cutGrid(model.space, settings, splitter, grid.data.rowWeights), model);
}
