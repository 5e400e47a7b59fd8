// The time step that suits a field that a run has measured.
import type { Model } from "../engine/model.js";
import type { Grid } from "../geometry/grid.js";
import { BOLTZMANN } from "../math/constants.js";
import { norm, rounded } from "../math/portable.js";
import type { Field } from "../results/field.js";
import { baseCellSize, cellsAStep, collisionsAllowed, stepAtOpenings } from "./settings.js";

/**
 * Weights for the walls resolve a thin, dense layer on them, which even weights blur. It may collide this many times as
 * often as is allowed elsewhere, which is short of a warning, as long as it holds no more than this share of the gas.
 */
const WALL_LAYER = { collisions: 1.8, share: 0.05 };

/** The value that only `share` of the amounts are in cells above. */
function topOf(values: Float32Array, amounts: Float32Array, share: number): number {
  const order = Array.from(values.keys()).sort((a, b) => values[b] - values[a] || a - b);
  let left = share * amounts.reduce((total, count) => total + count, 0);
  const cell = order.find((index) => {
    left -= amounts[index];
    return left < 0;
  });
  return cell === undefined ? 0 : values[cell];
}

/** The νΔt that is held to the method's limit. */
function rulingCollisions({ settings }: Model, grid: Grid, { particles, n }: Field, nuDt: Float32Array): number {
  if (settings.reweighs !== "walls") return topOf(nuDt, particles, 0.002);
  const amounts = n.map((density, cell) => density * grid.volume[cell]);
  return Math.max(topOf(nuDt, particles, 0.0005) / WALL_LAYER.collisions, topOf(nuDt, amounts, WALL_LAYER.share));
}

/** The present step, if that is near enough. */
export function suitableTimeStep(model: Model, grid: Grid, field: Field, nuDt: Float32Array, timeStep: number): number {
  const { spec, settings, frame, mixture } = model;
  const densities = mixture.ids.map((id) => field[`n_${id}`]);
  const speeds = field.T.map((temperature, cell) => {
    const mass = mixture.meanMass(densities.map((column) => column[cell]));
    const thermal = temperature > 0 ? Math.sqrt((BOLTZMANN * temperature) / mass) : 0;
    return (
      norm(frame.hasX ? field.ux[cell] : 0, frame.hasY ? field.uy[cell] : 0, frame.hasZ ? field.uz[cell] : 0) +
      1.6 * thermal
    );
  });
  const byCrossing =
    (cellsAStep(settings, frame) * baseCellSize(frame, settings)) / topOf(speeds, field.particles, 0.02);
  const byCollisions = (collisionsAllowed(model, settings) * timeStep) / rulingCollisions(model, grid, field, nuDt);
  const byLength = (spec.time.sampleFrom ?? Number.POSITIVE_INFINITY) / 50;
  const ratio = Math.min(byCrossing, byCollisions, byLength, stepAtOpenings(model, settings)) / timeStep;
  const least = settings.reweighs === "walls" ? 0.95 : 0.85;
  return !Number.isFinite(ratio) || (ratio > least && ratio < 1.15)
    ? timeStep
    : rounded(timeStep * Math.min(ratio, 2), 2);
}
