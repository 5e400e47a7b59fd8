// The two mixing rules of Pfeiffer, Mirza and Nizenkov (2021), section II B. Each gives, for every species s, a part
// yₛ such that the mixture's coefficient is Σχₛyₛ. Written for y rather than χy, the systems stay regular at χ = 0.

import { BOLTZMANN } from "../math/constants.js";
import type { PowerTable } from "../math/power-table.js";
import type { Mixture, Pair } from "./mixture.js";

/** One cell's gas, and the parts that a rule fills in. */
export interface MixtureState {
  temperature: number;
  /** Mole fractions χ. */
  fractions: Float64Array;
  /** 1/μ of the pure species. */
  fluidities: Float64Array;
  viscosityParts: Float64Array;
  conductivityParts: Float64Array;
}

export type Rule = (state: MixtureState) => void;

/** Eucken's relation for atoms: K = (15/4)·(k/m)·μ. */
export function euckenFactor(mass: number): number {
  return (3.75 * BOLTZMANN) / mass;
}

/** 1/μ = 8Ω⁽²⁾(2)/5kT of a pure species is this times T^−ω. */
export function fluidityFactor({ viscosityFactor }: Pair): number {
  return (8 * viscosityFactor) / (5 * BOLTZMANN);
}

/** What a pair adds to a linear system, for each unit of 1/(nD): to the diagonals of its two species, and off them. */
export interface Coupling {
  first: number;
  second: number;
  across: number;
}

/** The constants of species s and r in both rules. */
export class PairTerms {
  /** Wilke's φₛᵣ = scale·(1 + quarter·√(μₛ/μᵣ))², and φᵣₛ = φₛᵣ·massRatio·μᵣ/μₛ. */
  readonly massRatio: number;
  readonly quarter: number;
  readonly scale: number;
  /** 1/(nD) = 16·m*·Ω⁽¹⁾(1)/3kT is this times `power`(T)/T. */
  readonly resistance: number;
  readonly power: PowerTable;
  readonly viscous: Coupling;
  readonly thermal: Coupling;

  constructor({ masses, pairs }: Mixture, s: number, r: number) {
    const { omega, viscosityFactor, diffusionFactor, reducedMass, power } = pairs[s][r];
    this.massRatio = masses[s] / masses[r];
    this.quarter = 1 / Math.sqrt(Math.sqrt(this.massRatio));
    this.scale = 1 / Math.sqrt(8 * (1 + this.massRatio));
    this.resistance = (16 * reducedMass * diffusionFactor) / (3 * BOLTZMANN);
    this.power = power;

    // The paper prints −(5 − 4B) on the diagonal of the conductivity system. It must be +(5 − 4B), or a gas split
    // in two would change its conductivity.
    const a = viscosityFactor / (5 * diffusionFactor);
    const b = ((3.5 - omega) * (0.5 + omega)) / 5;
    const total = masses[s] + masses[r];
    const [shareS, shareR] = [masses[s] / total, masses[r] / total];
    const viscous = (own: number, other: number): number => (2 + (3 * a * other) / own) / total;
    const thermal = (own: number, other: number): number =>
      (6 * own * own + (5 - 4 * b) * other * other + 8 * own * other * a) / (5 * BOLTZMANN);
    const thermalAcross = (shareS * shareR * (11 - 4 * b - 8 * a)) / (5 * BOLTZMANN);
    this.viscous = { first: viscous(shareS, shareR), second: viscous(shareR, shareS), across: (2 - 3 * a) / total };
    this.thermal = { first: thermal(shareS, shareR), second: thermal(shareR, shareS), across: thermalAcross };
  }
}

function termsOf(mixture: Mixture): PairTerms[][] {
  return mixture.pairs.map((row, s) => row.slice(0, s).map((_, r) => new PairTerms(mixture, s, r)));
}

export function wilkeRule(mixture: Mixture): Rule {
  const terms = termsOf(mixture);
  const denominators = new Float64Array(mixture.count);
  return ({ fractions, fluidities, viscosityParts, conductivityParts }) => {
    for (let s = 0; s < mixture.count; s++) {
      denominators[s] = fractions[s];
      for (let r = 0; r < s; r++) {
        const { quarter, scale, massRatio } = terms[s][r];
        const viscosityRatio = fluidities[r] / fluidities[s];
        const root = 1 + quarter * Math.sqrt(viscosityRatio);
        denominators[s] += fractions[r] * scale * root * root;
        denominators[r] += (fractions[s] * scale * root * root * massRatio) / viscosityRatio;
      }
    }
    for (let s = 0; s < mixture.count; s++) {
      viscosityParts[s] = 1 / (fluidities[s] * denominators[s]);
      conductivityParts[s] = euckenFactor(mixture.masses[s]) * viscosityParts[s];
    }
  };
}

/** Solves G·y = 1 by Gauss's elimination. G is a positive definite matrix with scaled rows, so it needs no pivoting. */
function solveForOnes(matrix: Float64Array, size: number, solution: Float64Array): void {
  for (let row = 0; row < size; row++) solution[row] = 1;
  for (let pivot = 0; pivot < size; pivot++) {
    for (let row = pivot + 1; row < size; row++) {
      const factor = matrix[row * size + pivot] / matrix[pivot * size + pivot];
      for (let column = pivot + 1; column < size; column++)
        matrix[row * size + column] -= factor * matrix[pivot * size + column];
      solution[row] -= factor * solution[pivot];
    }
  }
  for (let row = size - 1; row >= 0; row--) {
    for (let column = row + 1; column < size; column++) solution[row] -= matrix[row * size + column] * solution[column];
    solution[row] /= matrix[row * size + row];
  }
}

/** The first Chapman-Enskog approximation (Hirschfelder, Curtiss and Bird, 1954). Pair terms take the mixture's temperature. */
export function collisionIntegralRule(mixture: Mixture): Rule {
  const terms = termsOf(mixture);
  const size = mixture.count;
  const [viscous, thermal] = [new Float64Array(size * size), new Float64Array(size * size)];
  const couple = (
    matrix: Float64Array,
    s: number,
    r: number,
    { first, second, across }: Coupling,
    fromS: number,
    fromR: number,
  ): void => {
    matrix[s * size + s] += fromR * first;
    matrix[r * size + r] += fromS * second;
    matrix[s * size + r] = -fromR * across;
    matrix[r * size + s] = -fromS * across;
  };
  return ({ temperature, fractions, fluidities, viscosityParts, conductivityParts }) => {
    for (let s = 0; s < size; s++) {
      viscous[s * size + s] = fractions[s] * fluidities[s];
      thermal[s * size + s] = viscous[s * size + s] / euckenFactor(mixture.masses[s]);
      for (let r = 0; r < s; r++) {
        const pair = terms[s][r];
        const resistance = (pair.resistance * pair.power.at(temperature)) / temperature;
        couple(viscous, s, r, pair.viscous, fractions[s] * resistance, fractions[r] * resistance);
        couple(thermal, s, r, pair.thermal, fractions[s] * resistance, fractions[r] * resistance);
      }
    }
    solveForOnes(viscous, size, viscosityParts);
    solveForOnes(thermal, size, conductivityParts);
  };
}
