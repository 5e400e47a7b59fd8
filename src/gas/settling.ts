// How long a flow takes to forget how it started, as far as the case alone tells.

import { isSolid, largestOf } from "../case/boundaries.js";
import { vibrationalEnergy } from "../case/heat-capacity.js";
import { modesOf } from "../case/types.js";
import { regionVolume, speedIn } from "../geometry/frame.js";
import { BOLTZMANN } from "../math/constants.js";
import { sum } from "../math/portable.js";
import { rotationNumber, vibrationCoefficient } from "./collision-numbers.js";
import type { Extremes } from "./extremes.js";
import { oneWaySpeed } from "./flux.js";
import { leavingTimes, networkOf, type Plumbing, streamVelocities } from "./network.js";

export interface Settling {
  /** The time in which the slowest disturbance falls by a factor e. */
  time: number;
  /** Where that is far longer than the gas needs to cross the domain: what takes so long, and in which chamber. */
  slow?: { cause: "filling" | "heating"; chamber: number };
}

interface Setting extends Plumbing {
  extremes: Extremes;
}

/** A chamber counts as slow once it takes this many times as long as the flow across the domain. */
const SLOW = 3;
/** Vibration whose energy can change by less than this share of kT is not waited for. */
const FROZEN_SHARE = 1e-3;

/** By through-flow, by escape or by diffusion. */
function crossingTime({ spec, frame, extremes, surfaces }: Setting, collides: boolean): number {
  const { thermalSpeed, meanFreePath } = extremes;
  const length = frame.widest;
  const freePath = collides ? Math.min(meanFreePath, length) : length;
  const diffusion = thermalSpeed / (length * (1 + length / (8 * freePath)));
  const streamSpeed = Math.max(0, ...streamVelocities(spec).map((velocity) => speedIn(frame, velocity)));
  const vacuum = sum(surfaces.elements.map(({ boundary, area }) => (boundary.type === "vacuum" ? area : 0)));
  const escaping = Math.min((vacuum * oneWaySpeed(0, thermalSpeed)) / regionVolume(frame), thermalSpeed / length);
  return 1 / (diffusion + Math.max(escaping, streamSpeed / length));
}

/** The slowest chamber to fill or empty through its openings, or to take on the temperature of its walls. */
function slowestChamber(setting: Setting): Required<Settling> {
  const { mixture, extremes, surfaces, chambers } = setting;
  const thermalSpeed = Math.sqrt((BOLTZMANN * extremes.temperature) / Math.max(...mixture.masses));
  const network = networkOf(setting, thermalSpeed);
  // A molecule that strikes a wall brings 2kT, and the gas holds 1.5kT for each.
  const cooling = [...network.drains];
  for (const [index, { boundary, area }] of surfaces.elements.entries()) {
    if (!isSolid(boundary) || boundary.temperature === "adiabatic" || chambers.ofElement[index] < 0) continue;
    cooling[chambers.ofElement[index]] +=
      (4 / 3) *
      largestOf(boundary.normalAccommodation ?? boundary.accommodation ?? 1) *
      area *
      oneWaySpeed(0, thermalSpeed);
  }
  const volumes = chambers.all.map(({ volume }) => volume);
  const causes = { filling: network, heating: { ...network, drains: cooling } };
  return (["filling", "heating"] as const)
    .flatMap((cause) =>
      leavingTimes(volumes, causes[cause]).map((time, chamber) => ({ time, slow: { cause, chamber } })),
    )
    .reduce((slowest, other) => (other.time > slowest.time ? other : slowest));
}

/** The longest time in which a reservoir's molecules relax. Vibration counts only if it has energy to gain or lose. */
function relaxationTime({ spec, mixture, extremes: { densities, temperature } }: Setting): number {
  const times = mixture.species.flatMap((species, s) => {
    if (!species.rotation || densities[s] === 0) return [];
    const modes = modesOf(species);
    const energies = [
      temperature,
      ...spec.initial.map((state) => state.vibrationalTemperature ?? state.temperature),
    ].map((one) => vibrationalEnergy(modes, one));
    const moves = Math.max(...energies) - Math.min(...energies) > FROZEN_SHARE * temperature;
    // Hot vibration that must warm a colder gas starts at that gas's slow rate, and cold vibration cools the gas as it goes.
    const coolest = Math.max(Math.min(...spec.initial.map((state) => state.temperature)), temperature / 2);
    const vibration = sum(densities.map((density, r) => density * vibrationCoefficient(mixture, s, r, coolest)));
    const rotation = mixture.speciesCollisionRate(s, densities, temperature) / rotationNumber(mixture, s, temperature);
    return [1 / rotation, ...(moves ? [1 / vibration] : [])];
  });
  return Math.max(0, ...times.filter(Number.isFinite));
}

/** A reservoir that does not collide has settled after one step. */
export function settlingOf(setting: Setting, collides: boolean, timeStep: number): Settling {
  const { frame, mixture, extremes } = setting;
  const exchange = Math.max(...mixture.masses) / Math.min(...mixture.masses) / extremes.collisionRate;
  if (frame.dimensions === 0) return { time: collides ? Math.max(exchange, relaxationTime(setting)) : timeStep };
  const [crossing, chamber] = [crossingTime(setting, collides), slowestChamber(setting)];
  return chamber.time > SLOW * crossing ? chamber : { time: Math.max(crossing, chamber.time) };
}
