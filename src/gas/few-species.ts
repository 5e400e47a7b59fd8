// The rules of mixing-rules.ts written out for one, two and three species, which is nearly every case. With no inner
// loops and the systems solved in closed form they take a quarter of the time. Tests hold them to the general rules.
//
// Species are numbered 0, 1, 2. For each, x is the mole fraction and f = 1/μ. Both rules come to a matrix G for
// viscosity and H for conductivity, with G·y = 1 and μ = Σxy; Wilke's are diagonal.
import type { MixingRule } from "../case/types.js";
import { BOLTZMANN } from "../math/constants.js";
import type { PowerTable } from "../math/power-table.js";
import { bitsOf, type GasColumns, LEAST_TEMPERATURE_SHARE } from "./gas-columns.js";
import { euckenFactor, fluidityFactor, PairTerms } from "./mixing-rules.js";
import type { Mixture } from "./mixture.js";

class PureTerms {
  readonly inverseMass: number;
  readonly inverseEucken: number;
  private readonly factor: number;
  private readonly power: PowerTable;
  private readonly temperatures: Float32Array;
  private readonly temperatureBits: Int32Array;

  constructor({ masses, pairs }: Mixture, s: number, { speciesTemperature, stride }: GasColumns) {
    this.inverseMass = 1 / masses[s];
    this.inverseEucken = 1 / euckenFactor(masses[s]);
    this.factor = fluidityFactor(pairs[s][s]);
    this.power = pairs[s][s].power;
    this.temperatures = speciesTemperature.subarray(s * stride);
    this.temperatureBits = bitsOf(this.temperatures);
  }

  /** Fills a column with 1/μ. */
  fluidities(count: number, mixtureTemperatures: Float32Array, into: Float64Array): void {
    const { factor, power, temperatures, temperatureBits } = this;
    for (let cell = 0; cell < count; cell++) {
      if (!(temperatures[cell] > LEAST_TEMPERATURE_SHARE * mixtureTemperatures[cell]))
        temperatures[cell] = mixtureTemperatures[cell];
      into[cell] = (factor * power.ofBits(temperatureBits[cell])) / temperatures[cell];
    }
  }
}

export class FewSpecies {
  private readonly wilke: boolean;
  private readonly pure: PureTerms[];
  /** (1, 0), (2, 0) and (2, 1), as far as there are any. */
  private readonly pairs: PairTerms[];
  private readonly fluidities: Float64Array[];
  private readonly temperatureBits: Int32Array;

  constructor(
    mixture: Mixture,
    rule: MixingRule,
    private readonly gas: GasColumns,
  ) {
    this.wilke = rule === "wilke";
    this.pure = mixture.masses.map((_, s) => new PureTerms(mixture, s, gas));
    this.pairs = mixture.masses.flatMap((_, s) => Array.from({ length: s }, (_, r) => new PairTerms(mixture, s, r)));
    this.fluidities = mixture.masses.map(() => new Float64Array(gas.stride));
    this.temperatureBits = bitsOf(gas.temperature);
  }

  evaluate(count: number): void {
    const { pure } = this;
    for (let s = 0; s < pure.length; s++) pure[s].fluidities(count, this.gas.temperature, this.fluidities[s]);
    if (pure.length === 1) this.one(count);
    else if (pure.length === 2) this.two(count);
    else if (this.wilke) this.threeByWilke(count);
    else this.threeByIntegrals(count);
  }

  private one(count: number): void {
    const { temperature, speciesDensity, stressRate, alphaPrandtl } = this.gas;
    const fluidities = this.fluidities[0];
    for (let cell = 0; cell < count; cell++) {
      stressRate[cell] = BOLTZMANN * speciesDensity[cell] * temperature[cell] * fluidities[cell];
      alphaPrandtl[cell] = 2 / 3;
    }
  }

  /** Densities stand in for mole fractions: the sums Σxy do not change when all x are scaled alike. */
  private two(count: number): void {
    const { stride, temperature, speciesDensity, stressRate, alphaPrandtl, heatShare } = this.gas;
    const { wilke, temperatureBits } = this;
    const fluidities0 = this.fluidities[0],
      fluidities1 = this.fluidities[1];
    const { inverseMass: inverseMass0, inverseEucken: inverseEucken0 } = this.pure[0];
    const { inverseMass: inverseMass1, inverseEucken: inverseEucken1 } = this.pure[1];
    const { quarter, scale, massRatio, resistance, power, viscous, thermal } = this.pairs[0];
    for (let cell = 0; cell < count; cell++) {
      const x0 = speciesDensity[cell],
        x1 = speciesDensity[stride + cell],
        f0 = fluidities0[cell],
        f1 = fluidities1[cell];
      let g00 = x0 * f0,
        g11 = x1 * f1,
        g01 = 0,
        g10 = 0,
        h00: number,
        h11: number,
        h01 = 0,
        h10 = 0;
      if (wilke) {
        const root = 1 + quarter * Math.sqrt(f0 / f1);
        const term = scale * root * root * f1;
        g00 += x1 * term * massRatio;
        g11 += x0 * term;
        h00 = g00 * inverseEucken0;
        h11 = g11 * inverseEucken1;
      } else {
        const term = (resistance * power.ofBits(temperatureBits[cell])) / temperature[cell];
        const from0 = x0 * term,
          from1 = x1 * term;
        h00 = g00 * inverseEucken0 + from1 * thermal.second;
        h11 = g11 * inverseEucken1 + from0 * thermal.first;
        h01 = from1 * thermal.across;
        h10 = from0 * thermal.across;
        g00 += from1 * viscous.second;
        g11 += from0 * viscous.first;
        g01 = from1 * viscous.across;
        g10 = from0 * viscous.across;
      }
      const density = x0 + x1;
      const viscosity = (x0 * (g11 + g01) + x1 * (g00 + g10)) / (g00 * g11 - g01 * g10);
      const perHeat = 1 / (x0 * (h11 + h01) + x1 * (h00 + h10));
      stressRate[cell] = (BOLTZMANN * density * temperature[cell]) / viscosity;
      alphaPrandtl[cell] =
        (2.5 * BOLTZMANN * (x0 * inverseMass0 + x1 * inverseMass1) * viscosity * (h00 * h11 - h01 * h10) * perHeat) /
        density;
      heatShare[cell] = (h11 + h01) * perHeat * density;
      heatShare[stride + cell] = (h00 + h10) * perHeat * density;
    }
  }

  private threeByWilke(count: number): void {
    const { stride, speciesDensity } = this.gas;
    const fluidities0 = this.fluidities[0],
      fluidities1 = this.fluidities[1],
      fluidities2 = this.fluidities[2];
    const p10 = this.pairs[0],
      p20 = this.pairs[1],
      p21 = this.pairs[2];
    const e0 = 1 / this.pure[0].inverseEucken,
      e1 = 1 / this.pure[1].inverseEucken,
      e2 = 1 / this.pure[2].inverseEucken;
    for (let cell = 0; cell < count; cell++) {
      const x0 = speciesDensity[cell],
        x1 = speciesDensity[stride + cell],
        x2 = speciesDensity[2 * stride + cell];
      const f0 = fluidities0[cell],
        f1 = fluidities1[cell],
        f2 = fluidities2[cell];
      const r10 = 1 + p10.quarter * Math.sqrt(f0 / f1),
        r20 = 1 + p20.quarter * Math.sqrt(f0 / f2),
        r21 = 1 + p21.quarter * Math.sqrt(f1 / f2);
      const t10 = p10.scale * r10 * r10 * f1,
        t20 = p20.scale * r20 * r20 * f2,
        t21 = p21.scale * r21 * r21 * f2;
      const y0 = 1 / (x0 * f0 + x1 * t10 * p10.massRatio + x2 * t20 * p20.massRatio);
      const y1 = 1 / (x1 * f1 + x0 * t10 + x2 * t21 * p21.massRatio);
      const y2 = 1 / (x2 * f2 + x0 * t20 + x1 * t21);
      this.finishThree(cell, x0, x1, x2, x0 * y0 + x1 * y1 + x2 * y2, e0 * y0, e1 * y1, e2 * y2);
    }
  }

  private threeByIntegrals(count: number): void {
    const { stride, temperature, speciesDensity } = this.gas;
    const fluidities0 = this.fluidities[0],
      fluidities1 = this.fluidities[1],
      fluidities2 = this.fluidities[2];
    const p10 = this.pairs[0],
      p20 = this.pairs[1],
      p21 = this.pairs[2];
    for (let cell = 0; cell < count; cell++) {
      const x0 = speciesDensity[cell],
        x1 = speciesDensity[stride + cell],
        x2 = speciesDensity[2 * stride + cell];
      const bits = this.temperatureBits[cell],
        inverse = 1 / temperature[cell];
      const t10 = p10.resistance * p10.power.ofBits(bits) * inverse;
      const t20 = p20.resistance * p20.power.ofBits(bits) * inverse;
      const t21 = p21.resistance * p21.power.ofBits(bits) * inverse;
      let viscosity = 0;
      for (let system = 0; system < 2; system++) {
        const heat = system === 1;
        const c10 = heat ? p10.thermal : p10.viscous,
          c20 = heat ? p20.thermal : p20.viscous,
          c21 = heat ? p21.thermal : p21.viscous;
        const g00 =
          x0 * fluidities0[cell] * (heat ? this.pure[0].inverseEucken : 1) +
          x1 * t10 * c10.second +
          x2 * t20 * c20.second;
        const g11 =
          x1 * fluidities1[cell] * (heat ? this.pure[1].inverseEucken : 1) +
          x0 * t10 * c10.first +
          x2 * t21 * c21.second;
        const g22 =
          x2 * fluidities2[cell] * (heat ? this.pure[2].inverseEucken : 1) +
          x0 * t20 * c20.first +
          x1 * t21 * c21.first;
        // The entry in row s and column r is −xᵣ·aₛᵣ. Row 0 is eliminated, and two unknowns remain.
        const a10 = t10 * c10.across,
          a20 = t20 * c20.across,
          a21 = t21 * c21.across;
        const pivot = 1 / g00,
          lift1 = x0 * a10 * pivot,
          lift2 = x0 * a20 * pivot;
        const m11 = g11 - lift1 * x1 * a10,
          m12 = x2 * (a21 + lift1 * a20);
        const m22 = g22 - lift2 * x2 * a20,
          m21 = x1 * (a21 + lift2 * a10);
        const perDeterminant = 1 / (m11 * m22 - m12 * m21);
        const y1 = ((1 + lift1) * m22 + (1 + lift2) * m12) * perDeterminant;
        const y2 = ((1 + lift2) * m11 + (1 + lift1) * m21) * perDeterminant;
        const y0 = (1 + x1 * a10 * y1 + x2 * a20 * y2) * pivot;
        if (heat) this.finishThree(cell, x0, x1, x2, viscosity, y0, y1, y2);
        else viscosity = x0 * y0 + x1 * y1 + x2 * y2;
      }
    }
  }

  /** `y` are the parts of the conductivity. */
  private finishThree(
    cell: number,
    x0: number,
    x1: number,
    x2: number,
    viscosity: number,
    y0: number,
    y1: number,
    y2: number,
  ): void {
    const { stride, temperature, stressRate, alphaPrandtl, heatShare } = this.gas;
    const { pure } = this;
    const density = x0 + x1 + x2;
    const perHeat = 1 / (x0 * y0 + x1 * y1 + x2 * y2);
    stressRate[cell] = (BOLTZMANN * density * temperature[cell]) / viscosity;
    alphaPrandtl[cell] =
      (2.5 *
        BOLTZMANN *
        (x0 * pure[0].inverseMass + x1 * pure[1].inverseMass + x2 * pure[2].inverseMass) *
        viscosity *
        perHeat) /
      density;
    heatShare[cell] = y0 * perHeat * density;
    heatShare[stride + cell] = y1 * perHeat * density;
    heatShare[2 * stride + cell] = y2 * perHeat * density;
  }
}
