// A few totals that tell whether a flow is still changing. What the domain holds of a species, or of its energy,
// changes by just what enters less what leaves, so these are the balances, each against the amount held.

import { vibrationalEnergy } from "../case/heat-capacity.js";
import { modesOf } from "../case/types.js";
import { type Model, shareOf } from "../engine/model.js";
import type { Grid } from "../geometry/grid.js";
import { showPlace } from "../geometry/outline.js";
import { BOLTZMANN } from "../math/constants.js";
import { exp, norm, sum } from "../math/portable.js";
import { dot, magnitude } from "../math/vectors.js";
import type { Field } from "../results/field.js";
import type { Loads } from "../results/wall-loads.js";

/** A total over the domain or its walls, with the size against which a change in it is judged. */
export interface Monitor {
  name: string;
  value: number;
  scale: number;
  /** The particles behind it. It wanders by one over their root, and as slowly as the flow settles. */
  particles?: number;
}

/** The monitors' running averages, once averaging has gone on for some steps. */
export interface Batch {
  steps: number;
  monitors: Monitor[];
}

/** A change below this share is round-off, or the rounding of a few particles. */
const NO_CHANGE = 1e-4;
/** A drift must be this many standard errors, since it is looked for in many monitors and after every batch. */
export const SIGNIFICANT = 5;
/** It must also be this many times what a steady flow of so few particles wanders by. */
const BEYOND_WANDERING = 3;
/** Or else it must hold its rate over this many batches, with a Student's t that chance passes once in 300 times. */
const SLOPES = 16;
const BEYOND_CHANCE = 3.5;

/** The number of equal particles that would make a total as noisy. Each cell's part of it is shared by those of one density. */
function carriersOf({ particles, n }: Field, parts: Float64Array, density: Float32Array): number {
  const squares = sum(
    parts.map((part, cell) => (part > 0 ? (part * part * n[cell]) / (particles[cell] * density[cell]) : 0)),
  );
  return squares > 0 ? (sum(parts) * sum(parts)) / squares : 0;
}

/** With weights for the walls, the gas wanders as the stream's heavy particles do, however many twins they become. */
function withoutTwins({ settings }: Model, grid: Grid, field: Field): Field {
  if (settings.reweighs !== "walls") return field;
  const weights = field.particles.map((_, cell) => grid.weightOf(cell) / grid.rowWeightAt(grid.y[cell]));
  const heaviest = weights.reduce((a, b) => Math.max(a, b));
  return { ...field, particles: field.particles.map((count, cell) => (count * weights[cell]) / heaviest) };
}

/** Along the body force. Thermal motion makes it wander as if the gas had fewer particles, by its Mach number squared. */
function momentumOf(
  { spec: { acceleration = [0, 0, 0] }, extremes }: Model,
  grid: Grid,
  { n, ux, uy, uz }: Field,
  particles: number,
): Monitor {
  const amounts = grid.volume.map((volume, cell) => volume * n[cell]);
  const speed =
    sum(amounts.map((amount, cell) => amount * dot([ux[cell], uy[cell], uz[cell]], acceleration))) /
    (sum(amounts) * magnitude(acceleration) || 1);
  const scale = Math.abs(speed) + extremes.thermalSpeed / Math.sqrt(particles);
  const mach = scale / extremes.thermalSpeed;
  return { name: "speed of the gas", value: speed, scale, particles: particles * mach * mach };
}

export function monitorsOf(model: Model, grid: Grid, { field, walls }: Loads & { field: Field }): Monitor[] {
  const { mixture, extremes, chambers, settling } = model;
  const sources = withoutTwins(model, grid, field);
  const plain = (name: string, value: number, particles: number): Monitor => ({
    name,
    value,
    scale: Math.abs(value),
    particles,
  });
  const contents = (place: string, volumes: Float64Array): Monitor[] =>
    mixture.ids.flatMap((id, s) => {
      const [n, T] = [field[`n_${id}`], field[`T_${id}`]];
      const count =
        carriersOf(
          sources,
          volumes.map((volume, cell) => volume * n[cell]),
          n,
        ) / shareOf(model, s);
      const held = (each: (cell: number) => number): number =>
        sum(volumes.map((volume, cell) => volume * n[cell] * each(cell)));
      // About the mixture's velocity. About its own, a species that few particles have would seem to warm as samples add up.
      const [ux, uy, uz] = ["ux", "uy", "uz"].map((name) => field[`${name}_${id}`]);
      const slipAt = (cell: number): number =>
        norm(ux[cell] - field.ux[cell], uy[cell] - field.uy[cell], uz[cell] - field.uz[cell]);
      const energyAt = (cell: number): number =>
        T[cell] + (mixture.masses[s] * slipAt(cell) * slipAt(cell)) / (3 * BOLTZMANN);
      const carriers =
        carriersOf(
          sources,
          volumes.map((volume, cell) => volume * n[cell] * energyAt(cell)),
          n,
        ) / shareOf(model, s);
      const thermal = plain(
        `${mixture.count > 1 ? "energy" : "thermal energy"} of ${id}${place}`,
        held(energyAt),
        carriers,
      );
      const [Trot, Tvib, modes] = [field[`Trot_${id}`], field[`Tvib_${id}`], modesOf(mixture.species[s])];
      // A few quanta in a cold gas come and go without mattering, so they are judged against the thermal energy.
      const inner = (kind: string, value: number): Monitor => ({
        ...plain(`${kind} energy of ${id}${place}`, value, carriers),
        scale: Math.max(value, thermal.value),
      });
      return [
        plain(
          `amount of ${id}${place}`,
          held(() => 1),
          count,
        ),
        thermal,
        ...(Trot
          ? [
              inner(
                "rotational",
                held((cell) => Trot[cell]),
              ),
            ]
          : []),
        ...(Tvib
          ? [
              inner(
                "vibrational",
                held((cell) => vibrationalEnergy(modes, Tvib[cell])),
              ),
            ]
          : []),
      ];
    });
  // Gas that moves between chambers changes no total, so the slowest chamber has monitors of its own.
  const slow = chambers.all.length > 1 ? settling.slow : undefined;
  const owners = slow && chambers.ofCells(grid);
  const own = slow && grid.volume.map((volume, cell) => (owners?.[cell] === slow.chamber ? volume : 0));
  const centre = chambers.all[slow?.chamber ?? 0];
  const force = sum(["forceX", "forceY", "forceZ"].flatMap((name) => [...walls[name]].map(Math.abs)));
  const particles = carriersOf(
    field,
    grid.volume.map((volume, cell) => volume * field.p[cell]),
    field.n,
  );
  const heat = sum([...walls.heat].map(Math.abs));
  return [
    ...contents("", grid.volume),
    ...(own ? contents(` in the chamber around ${showPlace([centre.x, centre.y, centre.z], 3)}`, own) : []),
    ...(model.spec.acceleration ? [momentumOf(model, grid, field, particles)] : []),
    plain("force on the walls", force, particles),
    { name: "heat into the walls", value: heat, scale: heat + 0.01 * force * extremes.thermalSpeed, particles },
  ];
}

/** Each of the last list's monitors that all the lists have, with its value in each. */
function seriesOf(lists: Monitor[][]): (Monitor & { values: number[] })[] {
  return lists[lists.length - 1].flatMap((monitor) => {
    const values = lists.flatMap((list) => list.find(({ name }) => name === monitor.name)?.value ?? []);
    return values.length === lists.length ? [{ ...monitor, values }] : [];
  });
}

/**
 * Whether, over the last four windows, no monitor has moved steadily one way: by more than `tolerance` and its wandering, or at a pace
 * so even that it shows no sign of ending.
 */
export function hasSettled(windows: Monitor[][], tolerance: number): boolean {
  if (windows.length < 4) return false;
  return seriesOf(windows.slice(-4)).every(({ scale, values, particles = Number.POSITIVE_INFINITY }) => {
    const changes = [1, 2, 3].map((window) => values[window] - values[window - 1]);
    const sizes = changes.map(Math.abs);
    const even = Math.min(...sizes) > 0.6 * Math.max(...sizes);
    return (
      Math.abs(sum(changes.map(Math.sign))) < 3 ||
      sum(sizes) <= (even ? NO_CHANGE : Math.max(tolerance, BEYOND_WANDERING / Math.sqrt(particles))) * scale
    );
  });
}

/**
 * For a quantity of unit variance that forgets itself exponentially: the variance of the difference between its means over
 * the two halves of so many decay times.
 */
function varianceBetweenHalves(times: number): number {
  const half = times / 2;
  return half < 0.01 ? (4 * half) / 3 : (2 * (2 * half - 3 + 4 * exp(-half) - exp(-2 * half))) / (half * half);
}

/** Whether the last batches' means rise or fall at one rate, by more than a random walk's would. */
function hasOneSlope(means: number[], lengths: number[]): boolean {
  const slopes = means
    .slice(1)
    .map((mean, batch) => (mean - means[batch]) / (lengths[batch] + lengths[batch + 1]))
    .slice(-SLOPES);
  const mean = sum(slopes) / slopes.length;
  const variance = sum(slopes.map((slope) => (slope - mean) * (slope - mean))) / (slopes.length - 1);
  return Math.abs(mean) > BEYOND_CHANCE * Math.sqrt(variance / slopes.length);
}

/**
 * The monitor that differs most between the two halves of the averaging, if by more than noise and `tolerance`. Batches
 * shorter than `settlingSteps` cannot show how far a total wanders, so that is reckoned from its particles.
 */
export function driftOf(
  batches: Batch[],
  tolerance: number,
  settlingSteps: number,
): { name: string; change: number } | undefined {
  if (batches.length < 8) return undefined;
  const last = batches[batches.length - 1];
  const middle = Math.min(
    batches.findIndex(({ steps }) => 2 * steps >= last.steps),
    batches.length - 2,
  );
  const lengths = batches.map(({ steps }, batch) => steps - (batches[batch - 1]?.steps ?? 0));
  const drifts = seriesOf(batches.map(({ monitors }) => monitors)).flatMap(
    ({ name, value, scale, values, particles = Number.POSITIVE_INFINITY }) => {
      const sums = batches.map(({ steps }, batch) => steps * values[batch]);
      const means = sums.map((total, batch) => (total - (sums[batch - 1] ?? 0)) / lengths[batch]);
      // Differences of neighbouring batches see the noise and hardly the drift.
      const pairs = means.slice(1).map((mean, batch) => {
        const difference = mean - means[batch];
        return (difference * difference * lengths[batch + 1]) / (1 / lengths[batch] + 1 / lengths[batch + 1]);
      });
      const noise = Math.sqrt((4 * sum(pairs)) / (last.steps - lengths[0]) / last.steps);
      const change = ((value - values[middle]) * last.steps) / (last.steps - batches[middle].steps);
      const wandering = Math.sqrt(varianceBetweenHalves(last.steps / settlingSteps) / particles);
      const wanders = Math.abs(change) <= BEYOND_WANDERING * wandering * scale && !hasOneSlope(means, lengths);
      return wanders || Math.abs(change) <= Math.max(SIGNIFICANT * noise, tolerance * scale)
        ? []
        : [{ name, change: change / scale }];
    },
  );
  return drifts.sort((a, b) => Math.abs(b.change) - Math.abs(a.change))[0];
}
