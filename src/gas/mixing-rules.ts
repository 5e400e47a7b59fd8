// The two mixing rules of Pfeiffer, Mirza and Nizenkov (2021), section II B. Each gives, for every species s, a part
// yₛ such that the mixture's coefficient is Σχₛyₛ. Written for y rather than χy, the systems stay regular at χ = 0.
import { BOLTZMANN } from "./constants.js";
import type { Mixture } from "./mixture.js";

/** Columns with an entry a cell; those for each species follow one another, `stride` apart. */
export interface MixtureState {
  stride: number;
  temperatureBits: Int32Array;
  inverseTemperature: Float64Array;
  meanInverseMass: Float64Array;
  /** Mole fractions χ. */
  fractions: Float64Array;
  /** 1/μ of the pure species. */
  fluidities: Float64Array;
  viscosityParts: Float64Array;
  conductivityParts: Float64Array;
}

export interface Rule {
  mix(count: number, state: MixtureState): void;
}

/** Eucken's relation for atoms: K = (15/4)·(k/m)·μ. */
function euckenFactor(mass: number): number {
  return (3.75 * BOLTZMANN) / mass;
}

export class WilkeRule implements Rule {
  private readonly denominators: Float64Array;

  constructor(
    private readonly mixture: Mixture,
    stride: number,
  ) {
    this.denominators = new Float64Array(mixture.count * stride);
  }

  mix(count: number, { stride, fractions, fluidities, viscosityParts, conductivityParts }: MixtureState): void {
    const { denominators } = this;
    const { masses } = this.mixture;
    for (let s = 0; s < masses.length; s++) {
      for (let at = s * stride, end = at + count; at < end; at++) denominators[at] = fractions[at];
      for (let r = 0; r < s; r++) {
        const massRatio = masses[s] / masses[r];
        const quarter = 1 / Math.sqrt(Math.sqrt(massRatio));
        const scale = 1 / Math.sqrt(8 * (1 + massRatio));
        for (let a = s * stride, b = r * stride, end = a + count; a < end; a++, b++) {
          const viscosityRatio = fluidities[b] / fluidities[a];
          const root = 1 + Math.sqrt(viscosityRatio) * quarter;
          const phi = root * root * scale;
          denominators[a] += fractions[b] * phi;
          denominators[b] += (fractions[a] * phi * massRatio) / viscosityRatio;
        }
      }
    }
    for (let s = 0; s < masses.length; s++) {
      const eucken = euckenFactor(masses[s]);
      for (let at = s * stride, end = at + count; at < end; at++) {
        viscosityParts[at] = 1 / (fluidities[at] * denominators[at]);
        conductivityParts[at] = eucken * viscosityParts[at];
      }
    }
  }
}

/** What a pair adds to a system, for each unit of 1/(nD): to the diagonals of its two species, and off them. */
interface Coupling {
  first: number;
  second: number;
  across: number;
}

/** One linear system G·y = 1 for each cell. G is a positive definite matrix with scaled rows, so it needs no pivoting. */
class Systems {
  private readonly matrix: Float64Array;

  constructor(
    private readonly size: number,
    private readonly stride: number,
  ) {
    this.matrix = new Float64Array(size * size * stride);
  }

  private at(row: number, column: number): number {
    return (row * this.size + column) * this.stride;
  }

  /** Starts row s with χₛ over the pure species' coefficient, which is `factor`·μₛ. */
  begin(s: number, factor: number, count: number, { fractions, fluidities }: MixtureState, parts: Float64Array): void {
    const { matrix } = this;
    const inverse = 1 / factor;
    for (let at = s * this.stride, end = at + count, diagonal = this.at(s, s); at < end; at++, diagonal++) {
      matrix[diagonal] = fractions[at] * fluidities[at] * inverse;
      parts[at] = 1;
    }
  }

  couple(s: number, r: number, { first, second, across }: Coupling, count: number, fractions: Float64Array, resistance: Float64Array): void {
    const { matrix, stride } = this;
    const ss = this.at(s, s);
    const rr = this.at(r, r);
    const sr = this.at(s, r);
    const rs = this.at(r, s);
    for (let cell = 0; cell < count; cell++) {
      const fromS = fractions[s * stride + cell] * resistance[cell];
      const fromR = fractions[r * stride + cell] * resistance[cell];
      matrix[ss + cell] += fromR * first;
      matrix[rr + cell] += fromS * second;
      matrix[sr + cell] = -fromR * across;
      matrix[rs + cell] = -fromS * across;
    }
  }

  /** Gauss-Jordan elimination, leaving the solution in `parts`. */
  solve(count: number, parts: Float64Array): void {
    const { matrix, size, stride } = this;
    for (let pivot = 0; pivot < size; pivot++) {
      for (let cell = 0, at = this.at(pivot, pivot), own = pivot * stride; cell < count; cell++) {
        matrix[at + cell] = 1 / matrix[at + cell];
        parts[own + cell] *= matrix[at + cell];
      }
      for (let row = 0; row < size; row++) if (row !== pivot) this.eliminate(row, pivot, count, parts);
    }
  }

  private eliminate(row: number, pivot: number, count: number, parts: Float64Array): void {
    const { matrix, stride } = this;
    const lead = this.at(row, pivot);
    const inverse = this.at(pivot, pivot);
    // Rows above the pivot have had their right-hand side divided by their own diagonal, but not their matrix entries.
    const scaled = row < pivot ? this.at(row, row) : -1;
    for (let cell = 0; cell < count; cell++) {
      const factor = scaled < 0 ? matrix[lead + cell] : matrix[lead + cell] * matrix[scaled + cell];
      parts[row * stride + cell] -= factor * parts[pivot * stride + cell];
    }
    for (let column = pivot + 1; column < this.size; column++) {
      const target = this.at(row, column);
      const source = this.at(pivot, column);
      for (let cell = 0; cell < count; cell++) matrix[target + cell] -= matrix[lead + cell] * matrix[inverse + cell] * matrix[source + cell];
    }
  }
}

/**
 * The first Chapman-Enskog approximation (Hirschfelder, Curtiss and Bird, 1954). The paper prints −(5 − 4B) on the
 * diagonal of the conductivity system. It must be +(5 − 4B), or a gas split in two would change its conductivity.
 */
export class CollisionIntegrals implements Rule {
  private readonly viscous: Systems;
  private readonly thermal: Systems;
  private readonly resistance: Float64Array;
  private readonly couplings: { viscous: Coupling; thermal: Coupling }[][];

  constructor(
    private readonly mixture: Mixture,
    stride: number,
  ) {
    this.viscous = new Systems(mixture.count, stride);
    this.thermal = new Systems(mixture.count, stride);
    this.resistance = new Float64Array(stride);
    this.couplings = mixture.pairs.map((row, s) =>
      row.slice(0, s).map(({ omega, viscosityFactor, diffusionFactor }, r) => {
        const a = viscosityFactor / (5 * diffusionFactor);
        const b = ((3.5 - omega) * (0.5 + omega)) / 5;
        const total = mixture.masses[s] + mixture.masses[r];
        const [shareS, shareR] = [mixture.masses[s] / total, mixture.masses[r] / total];
        const viscous = (own: number, other: number): number => (2 + (3 * a * other) / own) / total;
        const thermal = (own: number, other: number): number => (6 * own * own + (5 - 4 * b) * other * other + 8 * own * other * a) / (5 * BOLTZMANN);
        return {
          viscous: { first: viscous(shareS, shareR), second: viscous(shareR, shareS), across: (2 - 3 * a) / total },
          thermal: {
            first: thermal(shareS, shareR),
            second: thermal(shareR, shareS),
            across: (shareS * shareR * (11 - 4 * b - 8 * a)) / (5 * BOLTZMANN),
          },
        };
      }),
    );
  }

  mix(count: number, state: MixtureState): void {
    const { mixture, viscous, thermal, resistance } = this;
    const { temperatureBits, inverseTemperature, fractions } = state;
    for (let s = 0; s < mixture.count; s++) {
      viscous.begin(s, 1, count, state, state.viscosityParts);
      thermal.begin(s, euckenFactor(mixture.masses[s]), count, state, state.conductivityParts);
      for (let r = 0; r < s; r++) {
        // 1/(nD) = 16·m*·Ω⁽¹⁾(1)/3kT, at the mixture's temperature.
        const { reducedMass, diffusionFactor, power } = mixture.pairs[s][r];
        const factor = (16 * reducedMass * diffusionFactor) / (3 * BOLTZMANN);
        for (let cell = 0; cell < count; cell++) resistance[cell] = factor * power.ofBits(temperatureBits[cell]) * inverseTemperature[cell];
        viscous.couple(s, r, this.couplings[s][r].viscous, count, fractions, resistance);
        thermal.couple(s, r, this.couplings[s][r].thermal, count, fractions, resistance);
      }
    }
    viscous.solve(count, state.viscosityParts);
    thermal.solve(count, state.conductivityParts);
  }
}
