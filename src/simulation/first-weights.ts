// The weights at time zero, from the gas that the case starts with and brings in.

import { type Model, shareOf } from "../engine/model.js";
import { elementInflowsOf } from "../gas/flux.js";
import { speedIn } from "../geometry/frame.js";
import type { Grid } from "../geometry/grid.js";
import { sum } from "../math/portable.js";
import { forEachPlace, roomOf } from "./places.js";
import { startingStates } from "./starting-gas.js";
import { coarseWeights, startsCoarse } from "./wall-weights.js";
import { localWeights } from "./weights.js";

/** The sum of the species' densities, with a trace's counted as its weights count it. */
function counted(model: Model, densities: readonly number[]): number {
  return sum(densities.map((density, s) => density / shareOf(model, s)));
}

/** The molecules of the field that the run starts from, in each cell. */
function storedAmounts(model: Model, grid: Grid): Float64Array {
  const states = model.spec.startFrom && startingStates(model, grid, model.spec.startFrom);
  return grid.volume.map((volume, cell) =>
    states
      ? volume *
        counted(
          model,
          states[cell].map(({ numberDensity }) => numberDensity),
        )
      : 0,
  );
}

/** Enough that the initial gas, or what the streams and feeds will hold in the domain, comes to `solver.particles`. */
export function firstMoleculesPerWeight(model: Model, grid?: Grid): number {
  const { spec, settings, frame, mixture, surfaces, supply, chambers } = model;
  const weightAt = (y: number): number => grid?.rowWeightAt(y) ?? 1;
  const initial = spec.initial.map(
    (state) =>
      (settings.shares ? counted(model, mixture.densitiesOf(state)) : state.numberDensity) *
      roomOf(model, grid, state.region),
  );
  const stored =
    grid && spec.startFrom ? storedAmounts(model, grid).map((amount, cell) => amount / grid.weightOf(cell)) : [];
  const passing = elementInflowsOf(surfaces, mixture).map(
    ({ element, species, gas, rate, thermalSpeed }) =>
      ((rate / shareOf(model, species) / weightAt(surfaces.elements[element].middle[1])) * frame.widest) /
      (speedIn(frame, gas.velocity ?? [0, 0, 0]) + 1.6 * thermalSpeed),
  );
  const fed = supply.densities.map(
    (density, chamber) => (density * chambers.all[chamber].volume) / weightAt(chambers.all[chamber].y),
  );
  // A run that changes its weights has its particles from the first, and one that cannot must leave room for the feeds.
  return (
    (Math.max(sum(initial) + sum(stored), sum(passing), settings.reweighs ? 0 : sum(fed)) || 1) / settings.particles
  );
}

export function withFirstWeights(model: Model, grid: Grid, moleculesPerWeight: number): Grid {
  const { spec, settings, mixture } = model;
  if (startsCoarse(model)) return grid.withWeights(coarseWeights(grid));
  if (settings.reweighs !== "locally") return grid;
  const amounts = storedAmounts(model, grid);
  const plain = grid.withWeights(new Float32Array(grid.count).fill(1));
  for (const state of spec.initial) {
    const density = counted(model, mixture.densitiesOf(state));
    forEachPlace(model, plain, state.region, ({ cell = 0, room }) => {
      amounts[cell] += density * room;
    });
  }
  const { timeStep, particles } = settings;
  return grid.withWeights(
    localWeights(model, { grid, amounts, moleculesPerWeight, timeStep, mostParticles: particles }),
  );
}
