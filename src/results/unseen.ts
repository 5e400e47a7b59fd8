// Gas that the particles did not see. A mean of nothing is zero, and so is its scatter, but it is not known to be zero:
// it gets the error of one particle, and a warning where the case has gas there.

import { fedStatesOf, gasOutside, gasStatesOf, isOpenBoundary, isSolid } from "../case/boundaries.js";
import { type Boundary, modesOf } from "../case/types.js";
import { shareOf } from "../engine/model.js";
import { oneWaySpeed } from "../gas/flux.js";
import { showPlace } from "../geometry/outline.js";
import type { SurfaceElement } from "../geometry/surfaces.js";
import { BOLTZMANN } from "../math/constants.js";
import { ln, rounded, sum } from "../math/portable.js";
import type { Averages } from "./averages.js";
import type { AveragingFacts, RunFacts } from "./facts.js";
import { flowRowsOf } from "./flow-rows.js";
import { type Row, rowsOf } from "./rows.js";
import type { NumberTable } from "./table.js";

/** With fewer, a species or a chamber is counted to no better than several per cent at any time. */
export const FEWEST_PARTICLES = 30;
/** A chamber with less of the gas's volume than this is a crevice, and goes unmentioned. */
const NOTABLE_VOLUME = 1e-3;
const MOST_CHAMBERS_NAMED = 3;

/** The particles of each species in each chamber. */
function censusOf({ model, grid, averages: { field }, moleculesPerWeight }: RunFacts, owners: Int32Array): number[][] {
  const counts = model.chambers.all.map(() => model.mixture.ids.map(() => 0));
  for (const [s, id] of model.mixture.ids.entries()) {
    const n = field[`n_${id}`];
    for (const [cell, chamber] of owners.entries())
      if (chamber >= 0)
        counts[chamber][s] +=
          (n[cell] * grid.volume[cell]) / (moleculesPerWeight * grid.weightOf(cell) * shareOf(model, s));
  }
  return counts;
}

export class Unseen {
  private readonly owners: Int32Array;
  private readonly census: number[][];

  constructor(private readonly facts: RunFacts) {
    this.owners = facts.model.chambers.ofCells(facts.grid);
    this.census = censusOf(facts, this.owners);
  }

  warnings(): string[] {
    const { model, particles } = this.facts;
    const { mixture, chambers, spec } = model;
    const few = Math.min(FEWEST_PARTICLES, particles / 100);
    const given = mixture.ids.map((_, s) =>
      [...gasStatesOf(spec), ...fedStatesOf(spec)].some(({ fractions }) => fractions[mixture.ids[s]] > 0),
    );
    const traces = mixture.ids.flatMap((id, s) => {
      const count = sum(this.census.map((counts) => counts[s]));
      if (!given[s] || count >= few) return [];
      return [
        `The particles cannot represent ${id}: the domain holds ${rounded(count, 2)} of them on average, so its values are noise or zero. Raise solver.particles or its fraction.`,
      ];
    });
    const volume = sum(chambers.all.map((chamber) => chamber.volume));
    const empty = chambers.all.flatMap(({ x, y, z, volume: own }, chamber) => {
      const count = sum(this.census[chamber]);
      if (count >= few || own < NOTABLE_VOLUME * volume) return [];
      return [
        `The chamber around ${showPlace(z === undefined ? [x, y] : [x, y, z], 3)} holds ${rounded(count, 2)} particles on average. Any gas in it below about ${rounded(FEWEST_PARTICLES * this.oneIn(chamber), 1)} m^-3 is not represented, nor are its loads. Raise solver.particles, or run that chamber alone.`,
      ];
    });
    const nothing =
      particles === 0
        ? ["No particle is left in the domain, so the gas that remains is not represented. End the run sooner."]
        : [];
    return [...nothing, ...traces, ...empty.slice(0, MOST_CHAMBERS_NAMED)];
  }

  /** The standard errors, with those of what no particle visited raised from zero. */
  errors(averaging: AveragingFacts): Averages["errors"] {
    const { errors } = this.facts.averages;
    if (!errors.field.n_se) return errors;
    const duration = (this.facts.step - averaging.start) * this.facts.timeStep;
    return { field: this.fieldErrors(averaging.samples), ...this.loadErrors(duration) };
  }

  /** The number density of one particle in a chamber. */
  private oneIn(chamber: number): number {
    const { model, grid, moleculesPerWeight } = this.facts;
    const { volume, y } = model.chambers.all[chamber];
    const cell = grid.data.weights ? this.owners.indexOf(chamber) : -1;
    return (moleculesPerWeight * (cell < 0 ? grid.rowWeightAt(y) : grid.weightOf(cell))) / volume;
  }

  /** The density that a chamber could hold unseen, of one species or of all: that of one particle, if it has none. */
  private missedIn(chamber: number, species?: number): number {
    if (chamber < 0) return 0;
    return (species === undefined ? sum(this.census[chamber]) : this.census[chamber][species]) > 0
      ? 0
      : this.oneIn(chamber) * shareOf(this.facts.model, species ?? -1);
  }

  /** A velocity or temperature that was never measured is uncertain by all that the case has. */
  private fieldErrors(samples: number): NumberTable {
    const { model, grid, averages, moleculesPerWeight } = this.facts;
    const { temperature, thermalSpeed, flowSpeed } = model.extremes;
    const errors = { ...averages.errors.field };
    const speed = flowSpeed + thermalSpeed;
    const pressure = BOLTZMANN * temperature;
    const own = { n: [1, 0], T: [0, temperature], ux: [0, speed], uy: [0, speed], uz: [0, speed] };
    const mixed = {
      ...own,
      Tx: own.T,
      Ty: own.T,
      Tz: own.T,
      p: [pressure, 0],
      pxy: [pressure, 0],
      pyz: [pressure, 0],
      pzx: [pressure, 0],
      qx: [pressure * speed, 0],
      qy: [pressure * speed, 0],
      qz: [pressure * speed, 0],
    };
    for (const species of [undefined, ...model.mixture.ids.keys()]) {
      const suffix = species === undefined ? "" : `_${model.mixture.ids[species]}`;
      const n = averages.field[`n${suffix}`];
      if (!n.includes(0)) continue;
      const floorAt = (cell: number): number =>
        Math.max(
          (moleculesPerWeight * grid.weightOf(cell) * shareOf(model, species ?? -1)) / (grid.volume[cell] * samples),
          this.missedIn(this.owners[cell], species),
        );
      for (const [name, [perDensity, plain]] of Object.entries(species === undefined ? mixed : own))
        errors[`${name}${suffix}_se`] = errors[`${name}${suffix}_se`].map((error, cell) =>
          n[cell] > 0 ? error : perDensity * floorAt(cell) + plain,
        );
    }
    return { ...errors, ...this.innerErrors(samples) };
  }

  /** Where no quantum of vibration was seen, the temperature may be up to that at which one would have been. */
  private innerErrors(samples: number): NumberTable {
    const { model, averages } = this.facts;
    const { ids, species } = model.mixture;
    const { field, errors } = averages;
    const raised = Object.keys(field).flatMap((name) => {
      const [, kind, id] = /^T(rot|vib)(?:_(.*))?$/s.exec(name) ?? [];
      if (!kind) return [];
      const modes = (id === undefined ? species : [species[ids.indexOf(id)]]).flatMap(modesOf);
      const density = field[id === undefined ? "n" : `n_${id}`];
      const unseen = (cell: number): number => {
        if (density[cell] === 0) return model.extremes.temperature;
        const seen = (samples * field.particles[cell] * density[cell]) / field.n[cell];
        return kind === "vib" ? Math.min(...modes) / ln(2 + seen) : 0;
      };
      return [
        [`${name}_se`, errors.field[`${name}_se`].map((error, cell) => (field[name][cell] > 0 ? error : unseen(cell)))],
      ];
    });
    return Object.fromEntries(raised);
  }

  private loadErrors(duration: number): Omit<Averages["errors"], "field"> {
    const { model, grid, averages, moleculesPerWeight } = this.facts;
    const { surfaces, extremes, mixture, chambers, frame } = model;
    const { wallElements, walls } = rowsOf(surfaces);
    const [mass, speed] = [mixture.meanMass(extremes.densities), extremes.flowSpeed + extremes.thermalSpeed];
    const perHit = { momentum: Math.sqrt(2 * Math.PI) * mass * speed, energy: 2 * mass * speed * speed };
    /** Molecules a second that could have reached some elements unseen. */
    const missedOn = (elements: number[]): number => {
      const weightOn = ({ to, middle, normal }: SurfaceElement): number =>
        grid.data.weights ? grid.weightBefore(middle, normal) : grid.rowWeightAt(to[1]);
      const heaviest = elements.reduce((most, index) => Math.max(most, weightOn(surfaces.elements[index])), 0);
      const thin = sum(
        elements.map((index) => this.missedIn(chambers.ofElement[index]) * surfaces.elements[index].area),
      );
      return Math.max((moleculesPerWeight * heaviest) / duration, thin * oneWaySpeed(0, extremes.thermalSpeed));
    };
    const raised = (errors: NumberTable, missed: number[], factors: Record<string, number>): NumberTable =>
      Object.fromEntries(
        Object.entries(errors).map(([name, column]) => [
          name,
          column.map((error, row) => error || missed[row] * (factors[name.slice(0, -3)] ?? 0)),
        ]),
      );
    const { incidentFlux } = averages.elements;
    const { momentum, energy } = perHit;
    const forces = { forceX: momentum, forceY: momentum, forceZ: momentum };
    const struck = new Set(wallElements.filter((_, row) => incidentFlux[row] > 0));
    const elementsOf = ({ elements }: Pick<Row, "elements">, isMeant: (boundary: Boundary) => unknown): number[] =>
      elements.filter((index) => isMeant(surfaces.elements[index].boundary));
    const missedThrough = (isMeant: (boundary: Boundary) => unknown): number[] =>
      flowRowsOf(model).map((row) =>
        row.kind === "gate"
          ? (moleculesPerWeight * grid.heaviestWeight) / duration
          : missedOn(elementsOf(row, isMeant)),
      );
    const leaving = missedThrough((boundary) => isOpenBoundary(boundary) || boundary.type === "pump");
    const entering = missedThrough(gasOutside);
    return {
      elements: raised(
        averages.errors.elements,
        wallElements.map((index, row) =>
          incidentFlux[row] > 0 ? 0 : missedOn([index]) / surfaces.elements[index].area,
        ),
        { ...forces, pressure: momentum, shear: momentum, heatFlux: energy, incidentFlux: 1 },
      ),
      walls: raised(
        averages.errors.walls,
        walls.map((row) => (row.elements.some((index) => struck.has(index)) ? 0 : missedOn(elementsOf(row, isSolid)))),
        { ...(frame.axisymmetric ? { forceX: momentum } : forces), heat: energy },
      ),
      faces: raised(raised(averages.errors.faces, entering, { in: mass }), leaving, {
        out: mass,
        net: mass,
        number: 1,
      }),
    };
  }
}
