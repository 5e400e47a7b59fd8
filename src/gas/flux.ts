import type { SurfaceElement } from "../geometry/surfaces.js";
import { BOLTZMANN } from "../math/constants.js";
import { erfc, exp } from "../math/portable.js";
import type { Mixture } from "./mixture.js";

/** The molecules of a drifting Maxwellian that cross a unit area in a second, for each unit of number density. */
export function oneWaySpeed(drift: number, thermalSpeed: number): number {
  if (thermalSpeed === 0) return Math.max(drift, 0);
  const ratio = drift / (Math.SQRT2 * thermalSpeed);
  return Math.max((thermalSpeed * exp(-ratio * ratio)) / Math.sqrt(2 * Math.PI) + (drift * erfc(-ratio)) / 2, 0);
}

export interface Inflow {
  species: number;
  /** √(kT/m). */
  thermalSpeed: number;
  /** Molecules a second. */
  rate: number;
}

/** What enters through an element of a face. */
export function inflowsOf({ boundary, side, area }: SurfaceElement, mixture: Mixture): Inflow[] {
  if (boundary.type !== "stream") return [];
  const { temperature, velocity = [0, 0, 0] } = boundary.gas;
  const drift = velocity[side >> 1] * (side % 2 === 0 ? 1 : -1);
  return mixture
    .densitiesOf(boundary.gas)
    .map((density, species) => {
      const thermalSpeed = Math.sqrt((BOLTZMANN * temperature) / mixture.masses[species]);
      // Against a stream this fast nothing enters, and sampling what does would take for ever.
      return {
        species,
        thermalSpeed,
        rate: drift < -7 * thermalSpeed ? 0 : density * area * oneWaySpeed(drift, thermalSpeed),
      };
    })
    .filter(({ rate }) => rate > 0);
}
