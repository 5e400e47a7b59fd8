// Weights for a body in a supersonic stream. Its loads are known by the particles that are near its walls, so those are
// light, and the rest are as heavy as the grid allows. docs/theory.md gives the reasons.
import { isSolid } from "../case/boundaries.js";
import type { Model } from "../engine/model.js";
import { axesIn, depthAt } from "../geometry/frame.js";
import type { Grid } from "../geometry/grid.js";
import { neighboursOf } from "../geometry/neighbours.js";
import { clamp, ln, norm, sum } from "../math/portable.js";
import { cellLimitOf, changeToResolve, spansOf } from "../results/cell-limits.js";
import { Gradients } from "../results/gradients.js";
import { FURTHEST, graded, smoothed, steadyWeights, weightAtLevel } from "./levels.js";
import { aimsOf, fewestOf, LONGEST_ASPECT, largestSideAt, type Measured, mostHalvings } from "./refine.js";
import { baseCellSize } from "./settings.js";
import { amountsOf } from "./weights.js";

/** The share of the particles that carry the transient. */
export const COARSE_SHARE = 0.25;
/** The weights start to rise at so many mean free paths from the walls, and no nearer than a base cell. */
const NEAR_FREE_PATHS = 4;
/** Below this share of the highest pressure, the weights rise as the noise of the loads falls. */
const LOADED = 0.4;
/** A cell that is to be made gets this multiple of the particles that refinement asks for, since levels are whole. */
const MARGIN = 2.2;
/** Refinement ends once less than this share of the particles are in cells above this share of that size. */
const SAFE = { size: 0.9, share: 0.003 };
/** A window's samples are far apart, and each counts as this many of an average's. */
const SPACED = 20;
/** The shares of the particles that go to the grid and its resolution at most, and to the walls at least. */
const SHARES = { grid: 0.6, resolution: 0.8, walls: 0.5 };
/** Levels are whole, so the count may come to this multiple of that wanted. */
const EXCESS = 1.35;
/** The levels by which the walls' weights may be under even ones. */
const MOST_SPLITTING = 6;

const log2 = (value: number): number => ln(value) / Math.LN2;

/** The least sum of `costOf` times the way, from each cell to a wall. */
function reachOf({ surfaces, space }: Model, grid: Grid, costOf: (cell: number) => number): Float64Array {
  const [reach, neighbours] = [new Float64Array(grid.count).fill(Number.POSITIVE_INFINITY), neighboursOf(grid, space)];
  const { x, y, z = new Float64Array(grid.count) } = grid.data;
  const costs = reach.map((_, cell) => costOf(cell));
  const queue: number[] = [];
  for (const { boundary, middle, normal, area } of surfaces.elements) {
    const cell = isSolid(boundary) && area > 0 ? grid.cellBefore(middle, normal) : -1;
    if (cell < 0 || reach[cell] === 0) continue;
    reach[cell] = 0;
    queue.push(cell);
  }
  for (const cell of queue)
    for (const other of neighbours[cell]) {
      const length = norm(x[other] - x[cell], y[other] - y[cell], z[other] - z[cell]);
      const way = reach[cell] + (length * (costs[cell] + costs[other])) / 2;
      if (!(way < 0.95 * reach[other])) continue;
      reach[other] = way;
      queue.push(other);
    }
  return reach;
}

/** Twins part only by colliding, and the noise of gas that is far from the walls spreads over many of their elements. */
function levelsForWalls(model: Model, { grid, field, meanFreePath }: Measured, distances: Float64Array): Float64Array {
  const freePaths = reachOf(model, grid, (cell) =>
    meanFreePath[cell] > 0 ? 1 / (NEAR_FREE_PATHS * meanFreePath[cell]) : 0,
  );
  const pressures = smoothed(Float64Array.from(field.p), neighboursOf(grid, model.space));
  const highest = pressures.reduce((a, b) => Math.max(a, b));
  return distances.map((distance, cell) => {
    const remoteness = Math.max(Math.min(distance, freePaths[cell]), 1);
    const slightness = Math.sqrt(Math.max((LOADED * highest) / pressures[cell] || 1, 1));
    return log2(grid.rowWeightAt(grid.y[cell]) * Math.min(remoteness * slightness, 1e6));
  });
}

function baseSidesOf({ frame, settings }: Model): number[] {
  const { x0, x1, y0, y1, z0, z1 } = frame;
  return [(x1 - x0) / settings.columns, (y1 - y0) / settings.rows, (z1 - z0) / (settings.layers ?? 1)];
}

/** The level at which a box of these sides, at a cell, holds so many particles. */
function levelToHold(model: Model, grid: Grid, cell: number, density: number, sides: number[], count: number): number {
  const size = axesIn(model.frame).reduce((product: number, axis) => product * sides[axis], 1);
  return log2((density * size * depthAt(model.frame, grid.y[cell])) / count);
}

/** What lets refinement make cells too small to draw a warning. */
function levelsForResolution(
  model: Model,
  measured: Measured,
  densities: Float64Array,
  distances: Float64Array,
): Float64Array {
  const { grid, field, samples } = measured;
  const [gradients, base, axes] = [new Gradients(grid, field, model), baseSidesOf(model), axesIn(model.frame)];
  const most = mostHalvings(model.frame).flow;
  return densities.map((density, cell) => {
    const allowed = largestSideAt(model, measured, cell);
    if (!(allowed > 0 && allowed < Math.max(...base))) return Number.POSITIVE_INFINITY;
    const change = changeToResolve(field.particles[cell], SPACED * samples);
    // Over a base cell, or one that was halved would look gentler than it did before.
    const changes = base.map((side, axis) =>
      axis < axes.length ? side * gradients.at(grid.centerOf(cell), axes[axis], side) : 0,
    );
    if (!(Math.max(...changes) > change)) return Number.POSITIVE_INFINITY;
    const sides = base.map((side, axis) =>
      changes[axis] > change / 2 ? side / weightAtLevel(clamp(Math.ceil(log2(side / allowed)), 0, most)) : side,
    );
    const longest = LONGEST_ASPECT * Math.min(...axes.map((axis) => sides[axis]));
    const count =
      MARGIN * (distances[cell] < 1 ? aimsOf(model, field.dsmcFraction[cell] > 0.5).particles : fewestOf(model));
    const box = sides.map((side) => Math.min(side, longest));
    return levelToHold(model, grid, cell, density, box, count);
  });
}

/** Whether a grid is safely short of a warning that it is too coarse. */
export function isResolved(model: Model, { grid, field, meanFreePath, samples, slack = 1 }: Measured): boolean {
  const spans = spansOf(model, grid, { ...field, meanFreePath }, SPACED * samples);
  const isCoarse = (cell: number): boolean =>
    spans[cell] > SAFE.size * slack * cellLimitOf(model.settings, field.dsmcFraction[cell]);
  const share = sum(field.particles.filter((_, cell) => isCoarse(cell))) / sum(field.particles);
  return !(share > SAFE.share);
}

/** The weights for the last grid, which may take so many particles, or else for a coarse run that carries the transient. */
export function wallWeights(model: Model, measured: Measured, room?: number): Float32Array {
  const { spec, settings, space } = model;
  const { grid, field, moleculesPerWeight } = measured;
  const neighbours = neighboursOf(grid, space);
  const amounts = amountsOf(model, grid, field).map((amount) => amount / moleculesPerWeight);
  const densities = smoothed(
    amounts.map((amount, cell) => amount / grid.volume[cell]),
    neighbours,
  );
  const countAt = (levels: Float64Array): number =>
    levels.reduce((total, level, cell) => total + amounts[cell] / weightAtLevel(Math.round(level)), 0);
  /** Some levels, lowered to a claim that is first raised from `offset` until the particles are few enough. */
  const granted = (claim: Float64Array, most: number, levels?: Float64Array, offset = 0): Float64Array => {
    const lowered = claim.map((level, cell) => Math.min(level + offset, levels?.[cell] ?? FURTHEST));
    return offset > FURTHEST || countAt(lowered) <= most ? lowered : granted(claim, most, levels, offset + 1);
  };

  const wanted = settings.particles * (room ? 1 : COARSE_SHARE);
  const [fewest, base] = [fewestOf(model), baseSidesOf(model)];
  const distances = reachOf(model, grid, () => 1 / baseCellSize(model.frame, settings));
  const forGrid = densities.map((density, cell) =>
    Math.max(levelToHold(model, grid, cell, density, base, fewest), log2(grid.rowWeightAt(grid.y[cell]))),
  );
  let levels = granted(forGrid, SHARES.grid * wanted);
  if (room) {
    const mayGrow = spec.solver.particles === undefined;
    const most = mayGrow ? room - SHARES.walls * wanted : SHARES.resolution * wanted;
    const claim = levelsForResolution(model, measured, densities, distances);
    levels = granted(claim, Math.max(most, countAt(levels)), levels);
  }
  const most = Math.min(EXCESS * Math.max(wanted, countAt(levels)), room ?? settings.particles);
  levels = granted(levelsForWalls(model, measured, distances), most, levels, -MOST_SPLITTING);
  return steadyWeights(graded(levels, neighbours, 1), grid.data.weights);
}

/** Whether a run starts coarse. One that is told when to average would not know when to refine. */
export function startsCoarse({ spec, settings }: Model): boolean {
  return settings.reweighs === "walls" && spec.time.sampleFrom === undefined;
}

/** At time zero the gas is even, and so are its weights. */
export function coarseWeights(grid: Grid): Float32Array {
  return Float32Array.from(grid.y, (y) => grid.rowWeightAt(y) / COARSE_SHARE);
}
