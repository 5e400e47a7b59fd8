// Viscosity and conductivity of a mixture, for many cells at once. Each loop runs over the cells, with one species
// or pair fixed, so that it is long, free of branches and the same for any number of species.
import type { MixingRule } from "../case/types.js";
import { BOLTZMANN } from "./constants.js";
import { CollisionIntegrals, type MixtureState, type Rule, WilkeRule } from "./mixing-rules.js";
import type { Mixture } from "./mixture.js";

/** The gas in one cell. The arrays follow the order of the case's species, and are reused from call to call. */
export interface GasSample {
  temperature: number;
  numberDensities: Float64Array;
  speciesTemperatures: Float64Array;
}

/** A transport model of the user's own: viscosity in Pa s and conductivity in W/(m K). */
export type TransportModel = (gas: GasSample) => { viscosity: number; conductivity: number };

/** Columns with an entry a cell, `stride` apart for each species or pair. Workspace in layout.ts describes them. */
export interface GasColumns {
  stride: number;
  temperature: Float32Array;
  speciesDensity: Float32Array;
  speciesTemperature: Float32Array;
  pairTemperature: Float32Array;
  stressRate: Float32Array;
  alphaPrandtl: Float32Array;
  friction: Float32Array;
  heatShare: Float32Array;
}

export function pairCount(species: number): number {
  return (species * (species - 1)) / 2;
}

/** Builds the columns from a function that gives the named one, with room for a number of entries. */
export function gasColumns(stride: number, species: number, column: (name: Exclude<keyof GasColumns, "stride">, length: number) => Float32Array): GasColumns {
  return {
    stride,
    temperature: column("temperature", stride),
    speciesDensity: column("speciesDensity", stride * species),
    speciesTemperature: column("speciesTemperature", stride * species),
    pairTemperature: column("pairTemperature", stride * pairCount(species)),
    stressRate: column("stressRate", stride),
    alphaPrandtl: column("alphaPrandtl", stride),
    friction: column("friction", stride * pairCount(species)),
    heatShare: column("heatShare", stride * species),
  };
}

function bitsOf(values: Float32Array): Int32Array {
  return new Int32Array(values.buffer, values.byteOffset, values.length);
}

class UserRule implements Rule {
  private readonly sample: GasSample;

  constructor(
    private readonly mixture: Mixture,
    private readonly model: TransportModel,
    private readonly gas: GasColumns,
  ) {
    this.sample = { temperature: 0, numberDensities: new Float64Array(mixture.count), speciesTemperatures: new Float64Array(mixture.count) };
  }

  mix(count: number, state: MixtureState): void {
    const { gas, sample, mixture } = this;
    for (let cell = 0; cell < count; cell++) {
      sample.temperature = gas.temperature[cell];
      for (let s = 0; s < mixture.count; s++) {
        sample.numberDensities[s] = gas.speciesDensity[s * gas.stride + cell];
        sample.speciesTemperatures[s] = gas.speciesTemperature[s * gas.stride + cell];
      }
      const { viscosity, conductivity } = this.model(sample);
      if (!(viscosity > 0 && conductivity > 0 && Number.isFinite(viscosity + conductivity))) {
        const values = `viscosity ${viscosity} and conductivity ${conductivity} at ${sample.temperature} K`;
        throw new RangeError(`The transport model gave ${values}. Both must be positive numbers.`);
      }
      for (let s = 0; s < mixture.count; s++) {
        state.viscosityParts[s * gas.stride + cell] = viscosity;
        state.conductivityParts[s * gas.stride + cell] = conductivity / (mixture.masses[s] * state.meanInverseMass[cell]);
      }
    }
  }
}

export class Transport {
  readonly viscosity: Float64Array;
  readonly conductivity: Float64Array;
  readonly density: Float64Array;
  readonly state: MixtureState;
  private readonly rule: Rule;
  private readonly speciesTemperatureBits: Int32Array;
  private readonly pairTemperatureBits: Int32Array;

  constructor(
    private readonly mixture: Mixture,
    model: MixingRule | TransportModel,
    readonly gas: GasColumns,
  ) {
    const column = (copies = 1): Float64Array => new Float64Array(gas.stride * copies);
    this.viscosity = column();
    this.conductivity = column();
    this.density = column();
    this.speciesTemperatureBits = bitsOf(gas.speciesTemperature);
    this.pairTemperatureBits = bitsOf(gas.pairTemperature);
    this.state = {
      stride: gas.stride,
      temperatureBits: bitsOf(gas.temperature),
      inverseTemperature: column(),
      meanInverseMass: column(),
      fractions: column(mixture.count),
      fluidities: column(mixture.count),
      viscosityParts: column(mixture.count),
      conductivityParts: column(mixture.count),
    };
    if (typeof model === "function") this.rule = new UserRule(mixture, model, gas);
    else this.rule = model === "wilke" ? new WilkeRule(mixture, gas.stride) : new CollisionIntegrals(mixture, gas.stride);
  }

  /** Fills `stressRate` and `alphaPrandtl` for the first `count` cells. */
  evaluate(count: number): void {
    const { gas, state, density, viscosity, conductivity } = this;
    const { stride, speciesDensity, temperature, stressRate, alphaPrandtl } = gas;
    const { fractions, viscosityParts, conductivityParts, inverseTemperature, meanInverseMass } = state;
    const end = this.mixture.count * stride;
    for (let cell = 0; cell < count; cell++) {
      let total = 0;
      for (let at = cell; at < end; at += stride) total += speciesDensity[at];
      density[cell] = total;
      inverseTemperature[cell] = 1 / temperature[cell];
      meanInverseMass[cell] = 0;
    }
    for (let s = 0; s < this.mixture.count; s++) this.describeSpecies(s, count);
    this.rule.mix(count, state);
    for (let cell = 0; cell < count; cell++) {
      let mu = 0;
      let kappa = 0;
      for (let at = cell; at < end; at += stride) {
        mu += fractions[at] * viscosityParts[at];
        kappa += fractions[at] * conductivityParts[at];
      }
      viscosity[cell] = mu;
      conductivity[cell] = kappa;
      stressRate[cell] = (density[cell] * BOLTZMANN * temperature[cell]) / mu;
      // α = m·Σχ/mₛ and Pr = (5k/2m)·μ/K, so the mean mass m drops out.
      alphaPrandtl[cell] = (2.5 * BOLTZMANN * meanInverseMass[cell] * mu) / kappa;
    }
  }

  /** After `evaluate`: fills `friction` and `heatShare`, which matched exchange needs. */
  evaluateExchange(count: number): void {
    const { stride, friction, heatShare } = this.gas;
    const { conductivity, pairTemperatureBits } = this;
    const { conductivityParts } = this.state;
    let column = 0;
    for (let s = 0; s < this.mixture.count; s++) {
      for (let cell = 0, at = s * stride; cell < count; cell++, at++) heatShare[at] = conductivityParts[at] / conductivity[cell];
      for (let r = 0; r < s; r++, column += stride) {
        const { reducedMass, diffusionFactor, power } = this.mixture.pairs[s][r];
        const factor = ((16 / 3) * reducedMass * diffusionFactor) / BOLTZMANN;
        for (let at = column; at < column + count; at++) friction[at] = factor * power.ofBits(pairTemperatureBits[at]);
      }
    }
  }

  /** Mole fraction and 1/μₛ = 8Ω⁽²⁾(2)/5kT, at the species' own temperature or, if it has none, the mixture's. */
  private describeSpecies(s: number, count: number): void {
    const { density, speciesTemperatureBits } = this;
    const { stride, speciesDensity, speciesTemperature, temperature } = this.gas;
    const { fractions, fluidities, meanInverseMass } = this.state;
    const { viscosityFactor, power } = this.mixture.pairs[s][s];
    const factor = (8 * viscosityFactor) / (5 * BOLTZMANN);
    const inverseMass = 1 / this.mixture.masses[s];
    for (let cell = 0, at = s * stride; cell < count; cell++, at++) {
      if (!(speciesTemperature[at] > 1e-5 * temperature[cell])) speciesTemperature[at] = temperature[cell];
      const fraction = speciesDensity[at] / density[cell];
      fractions[at] = fraction;
      meanInverseMass[cell] += fraction * inverseMass;
      fluidities[at] = (factor * power.ofBits(speciesTemperatureBits[at])) / speciesTemperature[at];
    }
  }
}
