// Transport coefficients of one gas, outside any simulation.

import { gasStatesOf } from "../case/boundaries.js";
import { refuse } from "../case/errors.js";
import { internalCapacity } from "../case/heat-capacity.js";
import type { Case, GasState } from "../case/types.js";
import { frameOf, regionVolume } from "../geometry/frame.js";
import { BOLTZMANN } from "../math/constants.js";
import { sum } from "../math/portable.js";
import { Mixture } from "./mixture.js";
import { GasTransport, type TransportChoice } from "./transport.js";

export interface TransportCoefficients {
  /** Pa s. */
  viscosity: number;
  /** W/(m K), with the internal modes in equilibrium. */
  conductivity: number;
  prandtl: number;
  /** Brull's mass factor Σχₛ·m/mₛ, with χₛ weighted by heat capacity. ESBGK relaxes at ν = α·Pr·p/μ. */
  alpha: number;
}

interface Part {
  density: number;
  mass: number;
  state: GasState;
}

/** The temperature of several Maxwellians together, about their common mass-averaged velocity. */
function temperatureOf(parts: Part[]): number {
  const density = sum(parts.map((part) => part.density));
  const massDensity = sum(parts.map((part) => part.density * part.mass));
  if (density === 0) return 0;
  let energy = sum(parts.map((part) => 3 * BOLTZMANN * part.density * part.state.temperature));
  for (const axis of [0, 1, 2]) {
    const speed = ({ state }: Part): number => state.velocity?.[axis] ?? 0;
    const mean = sum(parts.map((part) => part.density * part.mass * speed(part))) / massDensity;
    energy += sum(parts.map((part) => part.density * part.mass * (speed(part) - mean) * (speed(part) - mean)));
  }
  return energy / (3 * BOLTZMANN * density);
}

/** The coefficients of a case's initial gas, with all its states mixed; or of its first stream, if it starts empty. */
export function transportOf(
  spec: Case,
  model: TransportChoice = spec.solver.transport ?? "collision-integrals",
): TransportCoefficients {
  const mixture = new Mixture(spec);
  const frame = frameOf(spec.domain);
  const filled = spec.initial.filter((state) => state.numberDensity > 0);
  const states = filled.length > 0 ? filled : [{ ...gasStatesOf(spec)[0], region: undefined }];
  const parts = mixture.masses.map((mass, s) =>
    states.map((state) => ({
      mass,
      state,
      density: (mixture.densitiesOf(state)[s] * regionVolume(frame, state.region)) / regionVolume(frame),
    })),
  );
  const temperature = temperatureOf(parts.flat());
  if (!(temperature > 0))
    refuse(["initial"], undefined, "A gas at 0 K has no transport coefficients. Give it a temperature.");
  const densities = parts.map((own) => sum(own.map((part) => part.density)));
  const transport = new GasTransport(mixture, model);
  transport.sample.temperature = temperature;
  transport.sample.numberDensities.set(densities);
  transport.sample.speciesTemperatures.set(parts.map(temperatureOf));
  transport.evaluate();
  transport.addInternalModes();
  const { viscosity, conductivity, alphaPrandtl } = transport;
  const internal =
    sum(mixture.species.map((one, s) => densities[s] * internalCapacity(one, temperature))) / sum(densities);
  const prandtl = ((2.5 + internal) * BOLTZMANN * viscosity) / (mixture.meanMass(densities) * conductivity);
  return { viscosity, conductivity, prandtl, alpha: alphaPrandtl / prandtl };
}
