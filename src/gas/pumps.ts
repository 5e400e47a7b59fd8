// A pump is a wall that keeps some of the molecules which strike it. docs/theory.md derives the share.
import { isSolid, usualTemperatureOf, valueFor } from "../case/boundaries.js";
import type { BySpecies } from "../case/types.js";
import type { Chambers } from "../geometry/chambers.js";
import { type Meter, metersOf } from "../geometry/meters.js";
import type { Surfaces } from "../geometry/surfaces.js";
import { BOLTZMANN } from "../math/constants.js";
import { sum } from "../math/portable.js";
import { oneWaySpeed } from "./flux.js";
import type { Mixture } from "./mixture.js";

export interface Pump {
  meter: Meter;
  /** That of the gas, as the other walls of its chamber make it. */
  temperature: number;
  /** For each species, in m³/s: its speed, and that of a hole of its area. */
  speeds: number[];
  limits: number[];
  /** Its share of all the walls of its chamber. */
  coverage: number;
}

/** The Knudsen number of a hole at which Sampson's viscous flow through it equals its free-molecular flow. */
const VISCOUS = 1 / 7;

interface Setting {
  mixture: Mixture;
  surfaces: Surfaces;
  chambers: Chambers;
}

function pumpOf({ mixture, surfaces, chambers }: Setting, meter: Meter, speed: BySpecies): Pump {
  const chamber = chambers.ofElement[meter.elements[0]];
  const walls = surfaces.elements.flatMap(({ boundary, area }, index) =>
    isSolid(boundary) && chambers.ofElement[index] === chamber ? [{ boundary, area }] : [],
  );
  const others = walls.filter(({ boundary }) => boundary.type !== "pump");
  const around = others.length > 0 ? others : walls;
  const temperature =
    sum(around.map(({ boundary, area }) => area * usualTemperatureOf(boundary))) / sum(around.map(({ area }) => area));
  return {
    meter,
    temperature,
    speeds: mixture.ids.map((id) => valueFor(speed, id, 0)),
    limits: mixture.masses.map((mass) => meter.area * oneWaySpeed(0, Math.sqrt((BOLTZMANN * temperature) / mass))),
    coverage: Math.min(meter.area / sum(walls.map(({ area }) => area)), 0.5),
  };
}

export function pumpsOf(setting: Setting): Pump[] {
  return metersOf(setting.surfaces).flatMap((meter) =>
    meter.boundary.type === "pump" && meter.area > 0 ? [pumpOf(setting, meter, meter.boundary.speed)] : [],
  );
}

/**
 * The share of each species to keep. Gas that drifts towards a pump strikes it more often than gas at rest of the same
 * density. That matters as far as the gas collides near the pump, or the pump is much of the chamber.
 */
export function stickingOf({ speeds, limits, coverage }: Pump, factor: number, knudsen: number): number[] {
  const drifting = 2 * coverage + (1 - 2 * coverage) / (1 + knudsen / VISCOUS);
  return speeds.map((speed, s) => {
    const atRest = (factor * speed) / limits[s];
    return atRest / (1 + (drifting * atRest) / 2);
  });
}
