// The weight of the particles in each cell, where weights follow the gas. docs/theory.md gives the reasons.

import { hasVacuum, isOpenBoundary, isSolid, peakOf } from "../case/boundaries.js";
import { type Model, shareOf } from "../engine/model.js";
import { elementInflowsOf } from "../gas/flux.js";
import type { Grid } from "../geometry/grid.js";
import { lengthOf } from "../geometry/lines.js";
import { neighboursOf } from "../geometry/neighbours.js";
import { distanceToOpening } from "../geometry/openings.js";
import { ln, pow, sum } from "../math/portable.js";
import type { Field } from "../results/field.js";
import { FURTHEST, filled, graded, levelOf, smoothed, steadyWeights, weightAtLevel } from "./levels.js";
import { spreadingOpenings } from "./weighting.js";

/** In levels: the most that a cell is lowered for its thinner neighbours, and that the lightest is below the heaviest. */
const MOST_LOWERING = 4;
const RANGE = 26;
/** In widths of the domain. */
const LONGEST_FREE_PATH = 10;
/** The fringe's particles, where the other claims have 4, and the mean free paths in a cell that is most in it. */
const FRINGE = { share: 4, collisions: 0.3 };
/** The particles that enter in this many steps must fit in `solver.particles`. */
const STEPS_OF_INFLOW = 20;
const MOST_OPENINGS = 20;
/** The count may come to this multiple of that wanted, by the rounding of levels. */
const EXCESS = 1.2;

/** The molecules that each cell holds, with a trace's counted as its weights count them. */
export function amountsOf(model: Model, grid: Grid, field: Field): Float64Array {
  const columns = model.mixture.ids.map((id) => field[`n_${id}`]);
  return grid.volume.map(
    (volume, cell) => volume * columns.reduce((total, n, s) => total + n[cell] / shareOf(model, s), 0),
  );
}

/** What depends on the cells alone. */
interface Layout {
  /** The molecules a second that enter each cell at most, and those that they make it hold at least. */
  entering: Float64Array;
  least: Float64Array;
  /** In proportion to the particles that each should have for being near a narrow opening. */
  nearness: Float64Array;
}

const layouts = new WeakMap<Float64Array, Layout>();

function layoutOf(model: Model, grid: Grid): Layout {
  const known = layouts.get(grid.volume);
  if (known) return known;
  const { surfaces, mixture, frame, extremes } = model;
  const [entering, least] = [new Float64Array(grid.count), new Float64Array(grid.count)];
  for (const { element, species, rate, thermalSpeed } of elementInflowsOf(surfaces, mixture)) {
    const { middle, normal, boundary, area } = surfaces.elements[element];
    const cell = grid.cellBefore(middle, normal);
    if (cell < 0 || !(isSolid(boundary) || isOpenBoundary(boundary))) continue;
    const amount = (peakOf(boundary) * rate) / shareOf(model, species);
    entering[cell] += amount;
    least[cell] +=
      (amount * Math.min(grid.volume[cell] / area, grid.longestSideOf(cell))) / (extremes.flowSpeed + 2 * thermalSpeed);
  }
  const narrow = spreadingOpenings(model)
    .sort((a, b) => lengthOf(a) - lengthOf(b))
    .slice(0, MOST_OPENINGS);
  const nearness = grid.volume.map((volume, cell) => {
    const distance = Math.min(
      ...narrow.map((opening) => lengthOf(opening) + distanceToOpening(opening, grid.centerOf(cell))),
    );
    return volume / grid.rowWeightAt(grid.y[cell]) / (distance * distance * (frame.hasZ ? distance : 1));
  });
  layouts.set(grid.volume, { entering, least, nearness });
  return { entering, least, nearness };
}

/** The mean free path times the density. */
function columnOf({ extremes }: Model): number {
  return sum(extremes.densities) * extremes.meanFreePath;
}

/**
 * In proportion to the particles that each cell should have for being where gas thins out steeply on its way to a vacuum,
 * and collides for the last time. Those collisions decide what reaches the thinnest places, such as behind a nozzle's lip.
 */
function fringeOf(model: Model, grid: Grid, molecules: Float64Array, neighbours: number[][]): Float64Array {
  const [densities, thinnest] = [molecules.map((amount, cell) => amount / grid.volume[cell]), thinnestToSplit(model)];
  const own = densities.map((density, cell) => {
    if (!(thinnest > 0 && density > thinnest)) return 0;
    const least = Math.min(density, ...neighbours[cell].map((other) => densities[other]));
    const [fall, collisions] = [1 - least / density, (grid.longestSideOf(cell) * density) / columnOf(model)];
    const ratio = collisions / FRINGE.collisions;
    return (fall * fall * fall * collisions) / (1 + ratio * ratio);
  });
  return smoothed(own, neighbours, 3);
}

/** Particles go by the amount of gas, by room, and by nearness to narrow openings. A cell without gas has no level. */
function wantedLevels(grid: Grid, amounts: Float64Array, { nearness }: Layout): Float64Array {
  const perRow = (values: Float64Array): Float64Array =>
    values.map((value, cell) => value / grid.rowWeightAt(grid.y[cell]));
  const claims = [perRow(amounts), perRow(grid.volume), nearness].map((claim) =>
    claim.map((value, cell) => (amounts[cell] > 0 ? value : 0)),
  );
  const factors = claims.map((claim, kind) => (sum(claim) > 0 ? [1, 1, 2][kind] / sum(claim) : 0));
  return amounts.map((amount, cell) =>
    amount > 0
      ? ln(amount / claims.reduce((total, claim, kind) => total + factors[kind] * claim[cell], 0)) / Math.LN2
      : Number.NaN,
  );
}

/** The density below which twins leave for a vacuum before anything parts them, so that more of them tell no more. */
function thinnestToSplit(model: Model): number {
  return hasVacuum(model.spec) ? columnOf(model) / (LONGEST_FREE_PATH * model.frame.widest) : 0;
}

export interface Weighing {
  grid: Grid;
  amounts: Float64Array;
  moleculesPerWeight: number;
  timeStep: number;
  /** The most particles that the new weights may give. */
  mostParticles: number;
}

/** If the grid has weights, the new ones are near them. */
export function localWeights(
  model: Model,
  { grid, amounts: held, moleculesPerWeight, timeStep, mostParticles }: Weighing,
): Float32Array {
  const layout = layoutOf(model, grid);
  const neighbours = neighboursOf(grid, model.space);
  const amounts = held.map((amount, cell) => Math.max(amount, layout.least[cell]) / moleculesPerWeight);
  const entering = layout.entering.map((rate) => (rate * STEPS_OF_INFLOW * timeStep) / moleculesPerWeight);
  const countAt = (weights: ArrayLike<number>): number =>
    Math.max(
      ...[amounts, entering].map((values) => values.reduce((total, value, cell) => total + value / weights[cell], 0)),
    );
  const wanted = wantedLevels(grid, amounts, layout);
  const thinnest = thinnestToSplit(model);
  const lowered = graded(wanted, neighbours, 1).map((level, cell) =>
    Math.max(level, wanted[cell] - (held[cell] < thinnest * grid.volume[cell] ? 0 : MOST_LOWERING)),
  );
  const fringe = fringeOf(model, grid, held, neighbours);
  const perClaim = FRINGE.share / sum(fringe);
  const claimed = lowered.map((level, cell) =>
    fringe[cell] > 0 ? Math.min(level, ln(amounts[cell] / (perClaim * fringe[cell])) / Math.LN2) : level,
  );
  const shape = graded(filled(claimed, neighbours), neighbours, -2);
  const floor = shape.reduce((a, b) => Math.max(a, b)) - RANGE;
  const levels = shape.map((level) => Math.max(level, floor));
  const weightsAt = (offset: number): Float32Array =>
    steadyWeights(
      levels.map((level) => level + offset),
      grid.data.weights,
    );
  const { particles } = model.settings;
  const count = countAt(levels.map((level) => pow(2, level)));
  if (count === 0) return grid.data.weights ?? weightsAt(0);
  const first = ln(count / particles) / Math.LN2;
  for (let offset = first; ; offset += 0.25) {
    const weights = weightsAt(offset);
    if (offset > first + 4 || countAt(weights) <= Math.min(EXCESS * particles, mostParticles)) return weights;
  }
}

/** The grid's weights, all doubled or all halved if that brings the count of particles nearer to that wanted. */
export function alikeWeights(
  model: Model,
  { grid, moleculesPerWeight, timeStep, mostParticles }: Omit<Weighing, "amounts">,
  count: number,
): Float32Array | undefined {
  const entering = layoutOf(model, grid).entering.reduce((total, rate, cell) => total + rate / grid.weightOf(cell), 0);
  const load = Math.max(count, (entering * STEPS_OF_INFLOW * timeStep) / moleculesPerWeight);
  const step =
    load > mostParticles
      ? 1
      : load > 0 && load < Math.min(0.5 * model.settings.particles, 0.4 * mostParticles)
        ? -1
        : 0;
  const lightest = levelOf(grid.weightOf(0)) + step;
  if (step === 0 || Math.abs(lightest) > FURTHEST) return undefined;
  return new Float32Array(grid.count).map((_, cell) => grid.weightOf(cell) * weightAtLevel(step));
}

/** The grid's weights, with the lightest raised until the `particles` in its cells would be few enough. */
export function raisedWeights(grid: Grid, particles: Float32Array, most: number): Float32Array {
  const weights = particles.map((_, cell) => grid.weightOf(cell));
  const countAt = (least: number): number =>
    particles.reduce((total, count, cell) => total + count * Math.min(weights[cell] / least, 1), 0);
  let level = -FURTHEST;
  while (level < FURTHEST && countAt(weightAtLevel(level)) > most) level++;
  return weights.map((weight) => Math.max(weight, weightAtLevel(level)));
}

/** A new grid, with the weights that the old one has at its cells. */
export function withWeightsOf(old: Grid, grid: Grid, { space }: Model): Grid {
  if (!old.data.weights) return grid;
  const levels = grid.volume.map((_, cell) => {
    const center = grid.centerOf(cell);
    const there = grid.cellAt(...center) === cell ? old.cellAt(...center) : -1;
    return there < 0 ? Number.NaN : levelOf(old.weightOf(there));
  });
  return grid.withWeights(Float32Array.from(filled(levels, neighboursOf(grid, space)), weightAtLevel));
}
