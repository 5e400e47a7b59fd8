// A cell's weight is a power of two, and its level is the logarithm of that.
import { clamp, ln, pow } from "../math/portable.js";

/** Beyond this level either way, the square of a weight is not safe in f32. */
export const FURTHEST = 40;
/** A cell keeps its level until it wants one that is this far off, and falls by at most so many at once. */
const SLACK = 0.65;
const MOST_FALL = 4;

/** Moves levels until none is more than `step` above (for a negative step, below) a neighbour's. */
export function graded(levels: Float64Array, neighbours: number[][], step: number): Float64Array {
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
export function filled(levels: Float64Array, neighbours: number[][]): Float64Array {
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

export function weightAtLevel(level: number): number {
  return POWERS[clamp(level, -FURTHEST, FURTHEST) + FURTHEST];
}

export function levelOf(weight: number): number {
  return Math.round(ln(weight) / Math.LN2);
}

/** The weights for some levels, which keep to those that the cells have, if any. */
export function steadyWeights(levels: Float64Array, old: Float32Array | undefined): Float32Array {
  return Float32Array.from(levels, (level, cell) => {
    const now = old ? levelOf(old[cell]) : Number.NEGATIVE_INFINITY;
    return weightAtLevel(Math.abs(level - now) < SLACK ? now : Math.max(Math.round(level), now - MOST_FALL));
  });
}

/** Noise in the density would otherwise make a patchwork of levels, which splits and thins all that passes. */
export function smoothed(values: Float64Array, neighbours: number[][], passes = 2): Float64Array {
  if (passes === 0) return values;
  const means = values.map((value, cell) => {
    let total = value;
    for (const other of neighbours[cell]) total += values[other];
    return total / (1 + neighbours[cell].length);
  });
  return smoothed(means, neighbours, passes - 1);
}
