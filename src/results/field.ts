// The flow field from the kernel's sums over time. Nothing here averages temperatures, which would read low by 1/N.
import type { Tallies } from "../engine/cell-tables.js";
import type { Model } from "../engine/model.js";
import type { Mixture } from "../gas/mixture.js";
import { GasTransport, type TransportModel } from "../gas/transport.js";
import { InnerTallyWords, TallyWords } from "../generated/layout.js";
import type { Grid } from "../geometry/grid.js";
import { BOLTZMANN } from "../math/constants.js";
import { sum } from "../math/portable.js";
import { InnerTemperatures } from "./inner-temperatures.js";
import type { NumberTable } from "./table.js";

export type Field = Record<string, Float32Array>;

const MIXTURE_COLUMNS = ["n", "ux", "uy", "uz", "T", "p"];
const SPECIES_COLUMNS = ["n", "ux", "uy", "uz", "T"];
const FURTHER_COLUMNS = ["Tx", "Ty", "Tz", "pxy", "pyz", "pzx", "qx", "qy", "qz", "particles", "dsmcFraction"];

/** Places within a Tally, in f64. */
const [LINEAR, WEIGHT, DIAGONAL, PARTICLES, CROSS, COLLIDED, CUBIC, SIZE] = (
  ["cx", "weight", "cxx", "particles", "cxy", "collided", "qx", "size"] as const
).map((name) => TallyWords[name] / 2);
const INNER_FLUXES = [InnerTallyWords.qx / 2, InnerTallyWords.qy / 2, InnerTallyWords.qz / 2];

export function averagedColumns(ids: readonly string[]): string[] {
  return [
    ...MIXTURE_COLUMNS,
    ...ids.flatMap((id) => SPECIES_COLUMNS.map((name) => `${name}_${id}`)),
    ...FURTHER_COLUMNS,
  ];
}

class FieldBuilder {
  readonly columns: Float32Array[];
  /** The cell's tallies, each times its species' mass, added up. The weight and counts are not multiplied. */
  private readonly totals = new Float64Array(SIZE);
  private readonly drift = new Float64Array(3);
  private mass = 0;

  constructor(
    private readonly masses: readonly number[],
    private readonly tallies: Tallies,
    names: readonly string[],
    cells: number,
  ) {
    this.columns = names.map(() => new Float32Array(cells));
  }

  /** `perWeight` is the mean number density that a unit of tallied weight stands for. */
  addCell(cell: number, perWeight: number, samples: number): void {
    this.totals.fill(0);
    this.mass = 0;
    for (let s = 0; s < this.masses.length; s++) this.addSpecies(cell, s, perWeight);
    if (this.mass > 0) this.addMixture(cell, perWeight, samples);
  }

  private addSpecies(cell: number, s: number, perWeight: number): void {
    const { totals, columns } = this;
    const { sums, origins } = this.tallies;
    const at = (cell * this.masses.length + s) * SIZE;
    const weight = sums[at + WEIGHT];
    if (weight === 0) return;
    const mass = this.masses[s];
    const first = MIXTURE_COLUMNS.length + s * SPECIES_COLUMNS.length;
    let variance = 0;
    for (let axis = 0; axis < 3; axis++) {
      const mean = sums[at + LINEAR + axis] / weight;
      variance += sums[at + DIAGONAL + axis] / weight - mean * mean;
      columns[first + 1 + axis][cell] = origins[4 * cell + axis] + mean;
      totals[LINEAR + axis] += mass * sums[at + LINEAR + axis];
      totals[DIAGONAL + axis] += mass * sums[at + DIAGONAL + axis];
      totals[CROSS + axis] += mass * sums[at + CROSS + axis];
      totals[CUBIC + axis] += mass * sums[at + CUBIC + axis];
    }
    columns[first][cell] = weight * perWeight;
    columns[first + 4][cell] = Math.max((mass * variance) / (3 * BOLTZMANN), 0);
    totals[WEIGHT] += weight;
    totals[PARTICLES] += sums[at + PARTICLES];
    totals[COLLIDED] += sums[at + COLLIDED];
    this.mass += mass * weight;
  }

  private addMixture(cell: number, perWeight: number, samples: number): void {
    const { totals, columns, drift, mass } = this;
    const further = columns.length - FURTHER_COLUMNS.length;
    let trace = 0;
    let driftSquared = 0;
    for (let axis = 0; axis < 3; axis++) {
      drift[axis] = totals[LINEAR + axis] / mass;
      trace += totals[DIAGONAL + axis];
      driftSquared += drift[axis] * drift[axis];
    }
    for (let axis = 0; axis < 3; axis++) {
      const next = (axis + 1) % 3;
      const last = (axis + 2) % 3;
      const stretched =
        totals[DIAGONAL + axis] * drift[axis] + totals[CROSS + axis] * drift[next] + totals[CROSS + last] * drift[last];
      columns[1 + axis][cell] = this.tallies.origins[4 * cell + axis] + drift[axis];
      columns[further + axis][cell] = Math.max(
        (totals[DIAGONAL + axis] - mass * drift[axis] * drift[axis]) / (BOLTZMANN * totals[WEIGHT]),
        0,
      );
      columns[further + 3 + axis][cell] = perWeight * (totals[CROSS + axis] - mass * drift[axis] * drift[next]);
      columns[further + 6 + axis][cell] =
        0.5 * perWeight * (totals[CUBIC + axis] - 2 * stretched + (2 * mass * driftSquared - trace) * drift[axis]);
    }
    const energy = Math.max(trace - mass * driftSquared, 0);
    columns[0][cell] = totals[WEIGHT] * perWeight;
    columns[4][cell] = energy / (3 * BOLTZMANN * totals[WEIGHT]);
    columns[5][cell] = (energy * perWeight) / 3;
    columns[further + 9][cell] = totals[PARTICLES] / samples;
    columns[further + 10][cell] = totals[COLLIDED] / totals[PARTICLES];
  }
}

/** Adds the internal energy's flux to the heat flux, and the columns of its temperatures. */
function withInternalEnergy(field: Field, mixture: Mixture, { sums, inner, origins }: Tallies): Field {
  const temperatures = new InnerTemperatures(mixture);
  const columns = temperatures.names.map(() => new Float32Array(field.n.length));
  const [fluxes, velocities] = ["q", "u"].map((name) => ["x", "y", "z"].map((axis) => field[name + axis]));
  const [weights, rotation, vibration] = [0, 1, 2].map(() => new Float64Array(mixture.count));
  const carried = new Float64Array(3);
  for (let cell = 0; cell < field.n.length; cell++) {
    if (field.n[cell] === 0) continue;
    carried.fill(0);
    for (let s = 0, run = cell * mixture.count; s < mixture.count; s++, run++) {
      const at = (run * InnerTallyWords.size) / 2;
      weights[s] = sums[run * SIZE + WEIGHT];
      rotation[s] = inner[at + InnerTallyWords.rotation / 2];
      vibration[s] = inner[at + InnerTallyWords.vibration / 2];
      for (let axis = 0; axis < 3; axis++) carried[axis] += inner[at + INNER_FLUXES[axis]];
    }
    const values = temperatures.of(weights, rotation, vibration);
    for (let index = 0; index < columns.length; index++) columns[index][cell] = values[index];
    const energy = sum(rotation) + sum(vibration);
    const perWeight = (BOLTZMANN * field.n[cell]) / sum(weights);
    for (let axis = 0; axis < 3; axis++)
      fluxes[axis][cell] += perWeight * (carried[axis] - energy * (velocities[axis][cell] - origins[4 * cell + axis]));
  }
  return { ...field, ...Object.fromEntries(temperatures.names.map((name, index) => [name, columns[index]])) };
}

/** The tallies with a trace's weights in the units of the others'. */
function inOneUnit({ sums, origins, inner }: Tallies, shares: number[]): Tallies {
  const scaled = (table: Float64Array, size: number, counts: number[]): Float64Array =>
    table.map((value, at) =>
      counts.includes(at % size) ? value : value * shares[Math.floor(at / size) % shares.length],
    );
  return {
    sums: scaled(sums, SIZE, [PARTICLES, COLLIDED]),
    origins,
    inner: scaled(inner, InnerTallyWords.size / 2, []),
  };
}

/** The averaged columns of field.csv. A cell that no particle visited holds zeros. */
export function averageField(
  { mixture, settings: { shares } }: Model,
  grid: Grid,
  given: Tallies,
  samples: number,
  moleculesPerWeight: number,
): Field {
  const tallies = shares ? inOneUnit(given, shares) : given;
  const names = averagedColumns(mixture.ids);
  const builder = new FieldBuilder(mixture.masses, tallies, names, grid.count);
  for (let cell = 0; cell < grid.count; cell++)
    builder.addCell(cell, moleculesPerWeight / (grid.volume[cell] * samples), samples);
  const field = Object.fromEntries(names.map((name, index) => [name, builder.columns[index]]));
  return mixture.hasMolecules ? withInternalEnergy(field, mixture, tallies) : field;
}

/** αPr and the measures of resolution, from the averaged state of each cell. */
export function resolutionOf(
  { mixture, settings }: Model,
  grid: Grid,
  field: Field,
  timeStep: number,
  transport?: TransportModel,
): Field {
  const gas = new GasTransport(mixture, transport ?? settings.transport);
  const [alphaPrandtl, nuDt, meanFreePath, cellOverMeanFreePath] = [0, 1, 2, 3].map(() => new Float32Array(grid.count));
  const [speciesDensities, speciesTemperatures] = ["n", "T"].map((name) =>
    mixture.ids.map((id) => field[`${name}_${id}`]),
  );
  for (let cell = 0; cell < grid.count; cell++) {
    const temperature = field.T[cell];
    if (!(temperature > 1e-6)) continue;
    const densities = speciesDensities.map((column) => column[cell]);
    gas.sample.temperature = temperature;
    gas.sample.numberDensities.set(densities);
    gas.sample.speciesTemperatures.set(speciesTemperatures.map((column) => column[cell]));
    gas.evaluate();
    gas.addInternalModes();
    alphaPrandtl[cell] = gas.alphaPrandtl;
    nuDt[cell] =
      timeStep *
      (field.dsmcFraction[cell] > 0.5
        ? mixture.collisionRate(densities, temperature)
        : gas.stressRate * gas.alphaPrandtl);
    meanFreePath[cell] = mixture.meanFreePath(densities, temperature);
    cellOverMeanFreePath[cell] = grid.longestSideOf(cell) / meanFreePath[cell];
  }
  return { alphaPrandtl, nuDt, meanFreePath, cellOverMeanFreePath };
}

/** All of field.csv but its standard errors. */
export function fieldTable(grid: Grid, field: Field, resolution: Field): NumberTable {
  const { x, y, volume, frame } = grid;
  const { z, depth } = grid.data;
  const none = new Float32Array(grid.count);
  return {
    x,
    y,
    ...(z && { z }),
    volume,
    ...field,
    ...resolution,
    width: frame.hasX ? grid.width : none,
    height: frame.hasY ? grid.height : none,
    ...(depth && { depth }),
  };
}
