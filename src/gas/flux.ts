// The molecules that enter through a surface.
import { gasOutside, isSolid, usualTemperatureOf } from "../case/boundaries.js";
import type { GasState } from "../case/types.js";
import { type Meter, metersOf } from "../geometry/meters.js";
import type { SurfaceElement, Surfaces } from "../geometry/surfaces.js";
import { BOLTZMANN } from "../math/constants.js";
import { erfc, exp } from "../math/portable.js";
import { dot } from "../math/vectors.js";
import type { Mixture } from "./mixture.js";

/** Against a drift of more thermal speeds than this nothing enters, and sampling what does would take for ever. */
const HOPELESS_DRIFT = 7;

/** The molecules of a drifting Maxwellian that cross a unit area in a second, for each unit of number density. */
export function oneWaySpeed(drift: number, thermalSpeed: number): number {
  if (thermalSpeed === 0) return Math.max(drift, 0);
  const ratio = drift / (Math.SQRT2 * thermalSpeed);
  return Math.max((thermalSpeed * exp(-ratio * ratio)) / Math.sqrt(2 * Math.PI) + (drift * erfc(-ratio)) / 2, 0);
}

export interface Inflow {
  species: number;
  gas: GasState;
  /** The gas outside an opening, or that which a wall feeds or gives off. */
  kind: "outside" | "feed" | "outgassing";
  /** √(kT/m). */
  thermalSpeed: number;
  /** Molecules a second through each unit of area, before any schedule. */
  flux: number;
}

/** What enters through a place on a meter's surface, whose normal points into the gas. */
export function inflowsOf({ boundary, area }: Meter, normal: SurfaceElement["normal"], mixture: Mixture): Inflow[] {
  const each = (kind: Inflow["kind"], gas: GasState, fluxOf: (density: number, speed: number) => number): Inflow[] =>
    mixture.densitiesOf(gas).map((density, species) => {
      const thermalSpeed = Math.sqrt((BOLTZMANN * gas.temperature) / mixture.masses[species]);
      return { species, gas, kind, thermalSpeed, flux: fluxOf(density, thermalSpeed) };
    });
  const inflows: Inflow[] = [];
  const outside = gasOutside(boundary);
  if (outside) {
    const drift = dot(outside.velocity ?? [0, 0, 0], normal);
    inflows.push(
      ...each("outside", outside, (density, speed) =>
        drift < -HOPELESS_DRIFT * speed ? 0 : density * oneWaySpeed(drift, speed),
      ),
    );
  }
  if (boundary.type === "inflow") {
    const gas = { ...boundary.gas, numberDensity: 1 };
    const flux = boundary.massFlow / (area * mixture.meanMass(mixture.densitiesOf(gas)));
    inflows.push(...each("feed", gas, (fraction) => fraction * flux));
  }
  if (isSolid(boundary) && boundary.outgassing) {
    const { rate, fractions } = boundary.outgassing;
    const temperature = usualTemperatureOf(boundary);
    inflows.push(
      ...each(
        "outgassing",
        { numberDensity: 1, temperature, fractions },
        (fraction) => (fraction * rate) / (BOLTZMANN * temperature),
      ),
    );
  }
  return inflows.filter(({ flux }) => flux > 0);
}

/** The same for whole elements, in molecules a second. */
export function elementInflowsOf(surfaces: Surfaces, mixture: Mixture): (Inflow & { element: number; rate: number })[] {
  return metersOf(surfaces).flatMap((meter) =>
    meter.elements.flatMap((element) => {
      const { normal, area } = surfaces.elements[element];
      return inflowsOf(meter, normal, mixture).map((inflow) => ({ ...inflow, element, rate: inflow.flux * area }));
    }),
  );
}
