// The species of a case and the constants of each pair, for variable hard and soft spheres (VHS, VSS).
import { type Case, type CollisionData, type GasState, hasMolecules, type Species } from "../case/types.js";
import { BOLTZMANN } from "../math/constants.js";
import { gamma, pow, sum } from "../math/portable.js";
import { PowerTable } from "../math/power-table.js";

export type MixtureSpec = Pick<Case, "species" | "pairs">;

/** Everything that follows from the collision data of two species. Each `…Factor` multiplies T^(1 − ω). */
export class Pair {
  readonly omega: number;
  readonly alpha: number;
  readonly reducedMass: number;
  /** σg = sweepFactor · (g²)^(1 − ω). */
  readonly sweepFactor: number;
  /** The mean of σg in equilibrium. */
  readonly collisionFactor: number;
  /** The collision integrals Ω⁽¹⁾(1) and Ω⁽²⁾(2) (Stephani, Goldstein and Varghese, 2012, with VSS's factors). */
  readonly diffusionFactor: number;
  readonly viscosityFactor: number;
  /** T^(1 − ω). */
  readonly power: PowerTable;

  constructor(massA: number, massB: number, { diameter, omega, referenceTemperature, alpha = 1 }: CollisionData) {
    this.omega = omega;
    this.alpha = alpha;
    this.reducedMass = (massA * massB) / (massA + massB);
    const area = Math.PI * diameter * diameter;
    const perMass = BOLTZMANN / this.reducedMass;
    this.sweepFactor = (area * pow(2 * perMass * referenceTemperature, omega - 0.5)) / gamma(2.5 - omega);
    const flux = area * Math.sqrt(perMass / (2 * Math.PI)) * pow(referenceTemperature, omega - 0.5);
    this.collisionFactor = 4 * flux;
    this.diffusionFactor = (flux * (2.5 - omega)) / (alpha + 1);
    this.viscosityFactor = (flux * (2.5 - omega) * (3.5 - omega) * 2 * alpha) / ((alpha + 1) * (alpha + 2));
    this.power = PowerTable.of(1 - omega);
  }
}

function meanData(a: Species, b: Species): CollisionData {
  return {
    diameter: (a.diameter + b.diameter) / 2,
    omega: (a.omega + b.omega) / 2,
    referenceTemperature: (a.referenceTemperature + b.referenceTemperature) / 2,
    alpha: ((a.alpha ?? 1) + (b.alpha ?? 1)) / 2,
  };
}

export class Mixture {
  readonly ids: string[];
  readonly count: number;
  readonly species: Species[];
  readonly masses: number[];
  readonly hasMolecules: boolean;
  /** pairs[s][r], symmetric. */
  readonly pairs: Pair[][];

  constructor({ species, pairs }: MixtureSpec) {
    this.ids = Object.keys(species);
    this.count = this.ids.length;
    this.species = Object.values(species);
    this.masses = this.species.map(({ mass }) => mass);
    this.hasMolecules = hasMolecules({ species });
    this.pairs = this.ids.map((a) =>
      this.ids.map((b) => {
        const given = a === b ? undefined : pairs.find((pair) => pair.species.includes(a) && pair.species.includes(b));
        return new Pair(species[a].mass, species[b].mass, { ...meanData(species[a], species[b]), ...given });
      }),
    );
  }

  /** The number density of each species in a state. */
  densitiesOf({ numberDensity, fractions }: GasState): number[] {
    const total = sum(Object.values(fractions));
    return this.ids.map((id) => (Object.hasOwn(fractions, id) ? (numberDensity * fractions[id]) / total : 0));
  }

  meanMass(densities: readonly number[]): number {
    return sum(densities.map((density, s) => density * this.masses[s])) / sum(densities);
  }

  /** Collisions a second of one molecule of species s, in equilibrium. */
  speciesCollisionRate(s: number, densities: readonly number[], temperature: number): number {
    let rate = 0;
    for (const [r, pair] of this.pairs[s].entries())
      rate += densities[r] * pair.collisionFactor * pair.power.at(temperature);
    return rate;
  }

  /** The rate at which collisions stop the drift of a few molecules of species s. */
  slowingRate(s: number, densities: readonly number[], temperature: number): number {
    const rates = this.pairs[s].map(
      ({ reducedMass, diffusionFactor, power }, r) =>
        densities[r] * reducedMass * diffusionFactor * power.at(temperature),
    );
    return (16 * sum(rates)) / (3 * this.masses[s]);
  }

  collisionRate(densities: readonly number[], temperature: number): number {
    return (
      sum(densities.map((density, s) => density * this.speciesCollisionRate(s, densities, temperature))) /
      sum(densities)
    );
  }

  meanFreePath(densities: readonly number[], temperature: number): number {
    const meanSpeed = (s: number): number => Math.sqrt((8 * BOLTZMANN * temperature) / (Math.PI * this.masses[s]));
    return (
      sum(
        densities.map((density, s) => (density * meanSpeed(s)) / this.speciesCollisionRate(s, densities, temperature)),
      ) / sum(densities)
    );
  }
}
