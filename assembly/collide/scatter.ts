// The new relative velocity of a pair that collides. trials.ts does the same for four pairs at a time.
import { at } from "../access";
import { Pair, Particle, world } from "../layout";
import { add, dot3, expOf, laneW, scale, sub, TINY, xyz } from "../math/simd";

/** Keeps a direction of zero length from dividing by zero. Unlike TINY, it leaves g² over it within f32. */
export const LEAST_DIRECTION: f32 = 1e-20;

export function pairOf(a: Particle, b: Particle): Pair {
  return at<Pair>(world.pairs, a.speciesIndex * world.speciesCount + b.speciesIndex);
}

/** VSS: cos χ = 2·U^(1/α) − 1 from the old direction, about which `random` picks the plane. */
function softDirection(relative: v128, random: v128, inverseAlpha: f32): v128 {
  const cosine: f32 = 2 * expOf(-laneW(random) * inverseAlpha) - 1;
  const along = scale(relative, 1 / sqrt(dot3(relative, relative) + TINY));
  const across = sub(random, scale(along, dot3(random, along)));
  return add(scale(along, cosine * sqrt(dot3(across, across))), scale(across, sqrt(abs(<f32>1 - cosine * cosine))));
}

/**
 * The change in relative velocity. The new direction has a random length until it is scaled to the old speed:
 * rounding a unit vector errs to one side, and would heat the gas over many collisions.
 */
export function scatter(pair: Pair, relative: v128, squaredSpeed: f32, random: v128): v128 {
  const direction = pair.inverseAlpha === 1 ? random : softDirection(relative, random, pair.inverseAlpha);
  return xyz(sub(scale(direction, sqrt(squaredSpeed / (dot3(direction, direction) + LEAST_DIRECTION))), relative));
}
