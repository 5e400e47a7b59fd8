// A few totals that tell whether a flow is still changing.
import type { Model } from "../engine/model.js";
import type { Grid } from "../geometry/grid.js";
import { sum } from "../math/portable.js";
import type { Field } from "../results/field.js";
import type { Loads } from "../results/wall-loads.js";
import type { Averaging, Monitor } from "./state.js";

export function monitorsOf({ mixture, extremes }: Model, grid: Grid, field: Field, { walls }: Loads): Monitor[] {
  const total = (value: (cell: number) => number): number =>
    grid.volume.reduce((so, volume, cell) => so + volume * value(cell), 0);
  const plain = (name: string, value: number): Monitor => ({ name, value, scale: Math.abs(value) });
  const species = mixture.ids.flatMap((id) => {
    const [n, T] = [field[`n_${id}`], field[`T_${id}`]];
    return [
      plain(
        `amount of ${id}`,
        total((cell) => n[cell]),
      ),
      plain(
        `thermal energy of ${id}`,
        total((cell) => n[cell] * T[cell]),
      ),
    ];
  });
  const force = sum(["forceX", "forceY", "forceZ"].flatMap((name) => [...walls[name]].map(Math.abs)));
  const heat = sum([...walls.heat].map(Math.abs));
  return [
    ...species,
    plain("force on the walls", force),
    { name: "heat into the walls", value: heat, scale: heat + 0.01 * force * extremes.thermalSpeed },
  ];
}

/** Whether, over the last four windows, no monitor has moved steadily one way by more than `tolerance`. */
export function hasSettled(windows: Monitor[][], tolerance: number): boolean {
  const recent = windows.slice(-4);
  if (recent.length < 4) return false;
  return recent[3].every(({ scale }, index) => {
    const changes = [1, 2, 3].map((window) => recent[window][index].value - recent[window - 1][index].value);
    return Math.abs(sum(changes)) <= tolerance * scale || Math.abs(sum(changes.map(Math.sign))) < 3;
  });
}

/** The monitor that differs most between the two halves of the averaging, if by more than noise and 1 %. */
export function driftOf({ batches }: Averaging): { name: string; change: number } | undefined {
  if (batches.length < 8) return undefined;
  const last = batches[batches.length - 1];
  const middle = batches.find(({ steps }) => 2 * steps >= last.steps) ?? last;
  const lengths = batches.map(({ steps }, batch) => steps - (batches[batch - 1]?.steps ?? 0));
  const drifts = last.monitors.flatMap(({ name, value, scale }, index) => {
    const sums = batches.map(({ steps, monitors }) => steps * monitors[index].value);
    const means = sums.map((total, batch) => (total - (sums[batch - 1] ?? 0)) / lengths[batch]);
    // Differences of neighbouring batches see the noise and hardly the drift.
    const pairs = means
      .slice(1)
      .map(
        (mean, batch) =>
          ((mean - means[batch]) * (mean - means[batch]) * lengths[batch + 1]) /
          (1 / lengths[batch] + 1 / lengths[batch + 1]),
      );
    const noise = Math.sqrt((4 * sum(pairs)) / (last.steps - lengths[0]) / last.steps);
    const change = ((value - middle.monitors[index].value) * last.steps) / (last.steps - middle.steps);
    return Math.abs(change) > Math.max(5 * noise, 0.01 * scale) ? [{ name, change: change / scale }] : [];
  });
  return drifts.sort((a, b) => Math.abs(b.change) - Math.abs(a.change))[0];
}
