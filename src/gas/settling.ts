// How long a flow takes to forget how it started, as far as the case alone tells.
import { vibrationalEnergy } from "../case/heat-capacity.js";
import { type Case, gasStatesOf, modesOf } from "../case/types.js";
import type { Chambers } from "../geometry/chambers.js";
import { type Frame, regionVolume, speedIn } from "../geometry/frame.js";
import { middleOf } from "../geometry/lines.js";
import { areaOfOpening, type Opening } from "../geometry/openings.js";
import type { Surfaces } from "../geometry/surfaces.js";
import { BOLTZMANN } from "../math/constants.js";
import { norm, sum } from "../math/portable.js";
import { rotationNumber, vibrationCoefficient } from "./collision-numbers.js";
import type { Extremes } from "./extremes.js";
import { oneWaySpeed } from "./flux.js";
import type { Mixture } from "./mixture.js";

export interface Settling {
  /** The time in which the slowest disturbance falls by a factor e. */
  time: number;
  /** Where that is far longer than the gas needs to cross the domain: what takes so long, and in which chamber. */
  slow?: { cause: "filling" | "heating"; chamber: number };
}

interface Setting {
  spec: Case;
  frame: Frame;
  mixture: Mixture;
  extremes: Extremes;
  surfaces: Surfaces;
  openings: readonly Opening[];
  chambers: Chambers;
}

/** A chamber counts as slow once it takes this many times as long as the flow across the domain. */
const SLOW = 3;
/** The slowest mode of a tube decays in 4/π² of the time that one volume behind half its resistance would take. */
const TUBE_SHARE = 4 / (Math.PI * Math.PI);
/** Vibration whose energy can change by less than this share of kT is not waited for. */
const FROZEN_SHARE = 1e-3;

function streamVelocities(spec: Case): number[][] {
  return gasStatesOf({ ...spec, initial: [] }).map(({ velocity = [0, 0, 0] }) => velocity);
}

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

/** Chambers, the conductances between them in m³/s, and that from each to the outside. */
interface Network {
  links: Map<number, number>[];
  drains: number[];
}

/**
 * The mean time that gas starting in each chamber needs to leave: the solution of Σ C·(tᵢ − tⱼ) + drainᵢ·tᵢ = Vᵢ. The
 * longest bounds the slowest decay. Chambers are taken out smallest first; the last of a closed group is its outside.
 */
function leavingTimes(volumes: readonly number[], network: Network): number[] {
  const [links, drains, held] = [network.links.map((row) => new Map(row)), [...network.drains], [...volumes]];
  const order = [...volumes.keys()].sort((a, b) => volumes[a] - volumes[b]);
  const totalOf = (chamber: number): number => drains[chamber] + sum(links[chamber].values());
  for (const chamber of order) {
    const total = totalOf(chamber);
    for (const [other, conductance] of links[chamber]) {
      const share = conductance / total;
      links[other].delete(chamber);
      drains[other] += share * drains[chamber];
      held[other] += share * held[chamber];
      for (const [third, onward] of links[chamber])
        if (third !== other) links[other].set(third, (links[other].get(third) ?? 0) + share * onward);
    }
  }
  const times = volumes.map(() => 0);
  for (const chamber of order.reverse()) {
    const onward = sum([...links[chamber]].map(([other, conductance]) => conductance * times[other]));
    times[chamber] = totalOf(chamber) > 0 ? (held[chamber] + onward) / totalOf(chamber) : 0;
  }
  return times;
}

/** Free-molecular conductances of the heaviest species: an orifice's, in series with Knudsen diffusion on either side. */
function networkOf({ spec, frame, surfaces, openings, chambers }: Setting, thermalSpeed: number): Network {
  const velocities = streamVelocities(spec);
  const through = Math.max(0, ...velocities.map((velocity) => speedIn(frame, velocity)));
  const wallAreas = chambers.all.map(() => 0);
  for (const [index, { boundary, area }] of surfaces.elements.entries())
    if (boundary.type === "wall" && chambers.ofElement[index] >= 0) wallAreas[chambers.ofElement[index]] += area;
  const approach = (chamber: number, opening: Opening): number => {
    const { volume, x, y, z = 0 } = chambers.all[chamber];
    const [toX, toY, toZ = 0] = middleOf(opening);
    const distance = norm(toX - x, toY - y, toZ - z);
    const diffusivity = (4 * oneWaySpeed(0, thermalSpeed) * 4 * volume) / (3 * wallAreas[chamber]);
    return (TUBE_SHARE * 2 * distance * distance) / (volume * (diffusivity + through * distance));
  };
  const network: Network = { links: chambers.all.map(() => new Map()), drains: chambers.all.map(() => 0) };
  for (const opening of openings) {
    const side = opening.stretch?.side;
    const ends = chambers.endsOf(opening);
    if (ends.includes(-1) || ends[0] === ends[1]) continue;
    const outward =
      side === undefined ? 0 : Math.max(0, ...velocities.map((v) => v[side >> 1] * (side % 2 === 0 ? -1 : 1)));
    const orifice = areaOfOpening(frame, opening) * oneWaySpeed(outward, thermalSpeed);
    const conductance = 1 / (1 / orifice + sum(ends.map((chamber) => approach(chamber, opening))));
    if (ends.length === 1) network.drains[ends[0]] += conductance;
    else
      for (const [from, to] of [ends, ends.toReversed()])
        network.links[from].set(to, (network.links[from].get(to) ?? 0) + conductance);
  }
  return network;
}

/** The slowest chamber to fill or empty through its openings, or to take on the temperature of its walls. */
function slowestChamber(setting: Setting): Required<Settling> {
  const { mixture, extremes, surfaces, chambers } = setting;
  const thermalSpeed = Math.sqrt((BOLTZMANN * extremes.temperature) / Math.max(...mixture.masses));
  const network = networkOf(setting, thermalSpeed);
  // A molecule that strikes a wall brings 2kT, and the gas holds 1.5kT for each.
  const cooling = [...network.drains];
  for (const [index, { boundary, area }] of surfaces.elements.entries()) {
    if (boundary.type !== "wall" || chambers.ofElement[index] < 0) continue;
    cooling[chambers.ofElement[index]] += (4 / 3) * (boundary.accommodation ?? 1) * area * oneWaySpeed(0, thermalSpeed);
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
