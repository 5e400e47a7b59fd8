// The weight of the particles in each cell, where weights follow the gas. It is a power of two, and a level is its
// logarithm. docs/theory.md gives the reasons.
import { isOpenBoundary, isSolid, peakOf } from "../case/boundaries.js";
import { type Model, shareOf } from "../engine/model.js";
import { elementInflowsOf } from "../gas/flux.js";
import type { Grid } from "../geometry/grid.js";
import { lengthOf } from "../geometry/lines.js";
import { neighboursOf } from "../geometry/neighbours.js";
import { distanceToOpening } from "../geometry/openings.js";
import { clamp, ln, pow, sum } from "../math/portable.js";
import type { Field } from "../results/field.js";
import { spreadingOpenings } from "./weighting.js";

/** In levels: the most that a cell is lowered for its thinner neighbours, that it falls at once, and that the lightest is below the heaviest. */
const MOST_LOWERING = 4;
const MOST_FALL = 4;
const RANGE = 26;
/** Beyond this level either way, the square of a weight is not safe in f32. */
const FURTHEST = 40;
/** A cell keeps its level until it wants one that is this far off. */
const SLACK = 0.65;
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

/** Moves levels until none is more than `step` above (for a negative step, below) a neighbour's. */
function graded(levels: Float64Array, neighbours: number[][], step: number): Float64Array {
  const result = levels.slice();
  const queue = [...levels.keys()]
    .filter((cell) => !Number.isNaN(levels[cell]))
    .sort((a, b) => step * (levels[a] - levels[b]));
  for (const cell of queue)
    for (const other of neighbours[cell])
      if (step * (result[other] - result[cell] - step) > 0.01) {
        result[other] = result[cell] + step;
        queue.push(other);
      }
  return result;
}

/** A cell without a level takes that of the nearest with one. Gas that comes to it is then neither split nor thinned. */
function filled(levels: Float64Array, neighbours: number[][]): Float64Array {
  const result = levels.slice();
  const queue = [...levels.keys()].filter((cell) => !Number.isNaN(levels[cell])).sort((a, b) => levels[b] - levels[a]);
  const heaviest = queue.length > 0 ? levels[queue[0]] : 0;
  for (const cell of queue)
    for (const other of neighbours[cell])
      if (Number.isNaN(result[other])) {
        result[other] = result[cell];
        queue.push(other);
      }
  return result.map((level) => (Number.isNaN(level) ? heaviest : level));
}

const POWERS = Float32Array.from({ length: 2 * FURTHEST + 1 }, (_, index) => pow(2, index - FURTHEST));

function weightAtLevel(level: number): number {
  return POWERS[clamp(level, -FURTHEST, FURTHEST) + FURTHEST];
}

function levelOf(weight: number): number {
  return Math.round(ln(weight) / Math.LN2);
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
  const lowered = graded(wanted, neighbours, 1).map((level, cell) => Math.max(level, wanted[cell] - MOST_LOWERING));
  const shape = graded(filled(lowered, neighbours), neighbours, -2);
  const floor = shape.reduce((a, b) => Math.max(a, b)) - RANGE;
  const levels = shape.map((level) => Math.max(level, floor));
  const old = grid.data.weights?.map(levelOf);
  const weightsAt = (offset: number): Float32Array =>
    Float32Array.from(levels, (level, cell) => {
      const now = old?.[cell] ?? Number.NEGATIVE_INFINITY;
      return weightAtLevel(
        Math.abs(level + offset - now) < SLACK ? now : Math.max(Math.round(level + offset), now - MOST_FALL),
      );
    });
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
