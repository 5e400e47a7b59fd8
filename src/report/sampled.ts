// Which values are known well enough to show. The files hold zeros where no particle went, and a plot must not take those for data.
import { sum } from "../math/portable.js";
import type { NumberColumn, NumberTable } from "../results/table.js";

/** A density or a temperature with a larger relative error is barely sampled. */
const MOST_ERROR = 0.3;
/** So is a species with fewer particles, where there are no errors. */
const FEWEST = 2.5;
/** A species that nowhere has this share of the gas may be a trace, whose particles are more than its share. */
const TRACE = 0.01;
/** A history has no errors. A species' temperature that jumps by more than this from row to row, over many rows, is of a few particles. */
const ROUGH = { jump: 0.03, rows: 100 };
/** What the grid and the method give, whatever the gas. */
const UNSAMPLED = /^(x|y|z|volume|width|height|depth|distance|time|particles)$/;

function particlesOf(table: NumberTable, ending: string): NumberColumn | undefined {
  const own = table[`n${ending}`];
  if (!ending || !own || !table.particles) return table.particles;
  const all = table.n ? [table.n] : Object.keys(table).flatMap((name) => (name.startsWith("n_") ? [table[name]] : []));
  const shares = own.map((density, row) => {
    let total = 0;
    for (const column of all) total += column[row];
    return density / total || 0;
  });
  return shares.some((share) => share > TRACE) ? shares.map((share, row) => share * table.particles[row]) : undefined;
}

function isRough(values: Float64Array): boolean {
  const jumps = values.map((value, row) => Math.abs(value - (values[row - 1] ?? value)));
  return values.length > ROUGH.rows && sum(jumps) > ROUGH.jump * sum(values);
}

/** A column of the field or the history, with NaN where its gas is absent or barely sampled. */
export function sampledValues(table: NumberTable, column: string): Float64Array {
  const values = Float64Array.from(table[column]);
  if (UNSAMPLED.test(column)) return values;
  const [quantity] = column.split("_");
  const ending = column.slice(quantity.length);
  if (table.time && ending && quantity !== "n" && isRough(values)) return values.fill(Number.NaN);
  const witnesses = [`n${ending}`, `T${ending}`, ...(quantity === "Tvib" || quantity === "Trot" ? [column] : [])];
  const isAmount = quantity === "n" || quantity === "dsmcFraction";
  for (const name of witnesses.slice(0, isAmount ? 1 : undefined)) {
    const [witness, errors] = [table[name], table[`${name}_se`]];
    for (let row = 0; witness && row < values.length; row++)
      if (!(witness[row] > 0) || errors?.[row] > MOST_ERROR * witness[row]) values[row] = Number.NaN;
  }
  const particles = isAmount || table.T_se ? undefined : particlesOf(table, ending);
  for (let row = 0; particles && row < values.length; row++) if (particles[row] < FEWEST) values[row] = Number.NaN;
  return values;
}
