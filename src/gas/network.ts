// The chambers of a case as a network of free-molecular conductances: how long gas stays in each, and how dense feeds make it.
import { isSolid, outsideStatesOf, peakOf, valueFor } from "../case/boundaries.js";
import type { BySpecies, Case } from "../case/types.js";
import type { Chambers } from "../geometry/chambers.js";
import { type Frame, speedIn } from "../geometry/frame.js";
import { middleOf } from "../geometry/lines.js";
import { areaOfOpening, type Opening } from "../geometry/openings.js";
import type { Surfaces } from "../geometry/surfaces.js";
import { norm, sum } from "../math/portable.js";
import { elementInflowsOf, oneWaySpeed } from "./flux.js";
import type { Mixture } from "./mixture.js";

export interface Plumbing {
  spec: Case;
  frame: Frame;
  mixture: Mixture;
  surfaces: Surfaces;
  openings: readonly Opening[];
  chambers: Chambers;
}

/** The slowest mode of a tube decays in 4/π² of the time that one volume behind half its resistance would take. */
const TUBE_SHARE = 4 / (Math.PI * Math.PI);

export function streamVelocities(spec: Case): number[][] {
  return outsideStatesOf(spec).map(({ velocity = [0, 0, 0] }) => velocity);
}

/** Chambers, the conductances between them in m³/s, and that from each to the outside. */
export interface Network {
  links: Map<number, number>[];
  drains: number[];
}

/**
 * The mean time that gas starting in each chamber needs to leave: the solution of Σ C·(tᵢ − tⱼ) + drainᵢ·tᵢ = Vᵢ. The
 * longest bounds the slowest decay. Chambers are taken out smallest first; the last of a closed group is its outside.
 */
export function leavingTimes(volumes: readonly number[], network: Network): number[] {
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

/** The least of a wall's speeds or sticking shares, among the species that it removes at all. */
function slowestOf(values: BySpecies | undefined, { ids }: Mixture): number {
  const positive = ids.map((id) => valueFor(values, id, 0)).filter((value) => value > 0);
  return positive.length > 0 ? Math.min(...positive) : 0;
}

/** Free-molecular conductances of the heaviest species: an orifice's, in series with Knudsen diffusion on either side. */
export function networkOf(
  { spec, frame, mixture, surfaces, openings, chambers }: Plumbing,
  thermalSpeed: number,
): Network {
  const velocities = streamVelocities(spec);
  const through = Math.max(0, ...velocities.map((velocity) => speedIn(frame, velocity)));
  const wallAreas = chambers.all.map(() => 0);
  for (const [index, { boundary, area }] of surfaces.elements.entries())
    if (isSolid(boundary) && chambers.ofElement[index] >= 0) wallAreas[chambers.ofElement[index]] += area;
  const approach = (chamber: number, opening: Opening): number => {
    const { volume, x, y, z = 0 } = chambers.all[chamber];
    const [toX, toY, toZ = 0] = middleOf(opening);
    const distance = norm(toX - x, toY - y, toZ - z);
    const diffusivity = (4 * oneWaySpeed(0, thermalSpeed) * 4 * volume) / (3 * wallAreas[chamber]);
    return (TUBE_SHARE * 2 * distance * distance) / (volume * (diffusivity + through * distance));
  };
  const network: Network = { links: chambers.all.map(() => new Map()), drains: chambers.all.map(() => 0) };
  for (const opening of openings) {
    const { side = -1, boundary } = opening.stretch ?? {};
    const ends = chambers.endsOf(opening);
    if (ends.includes(-1) || ends[0] === ends[1] || boundary?.type === "inflow") continue;
    const outward = side < 0 ? 0 : Math.max(0, ...velocities.map((v) => v[side >> 1] * (side % 2 === 0 ? -1 : 1)));
    const orifice =
      boundary?.type === "pump"
        ? slowestOf(boundary.speed, mixture)
        : areaOfOpening(frame, opening) * oneWaySpeed(outward, thermalSpeed);
    const conductance = 1 / (1 / orifice + sum(ends.map((chamber) => approach(chamber, opening))));
    if (ends.length === 1) network.drains[ends[0]] += conductance;
    else
      for (const [from, to] of [ends, ends.toReversed()])
        network.links[from].set(to, (network.links[from].get(to) ?? 0) + conductance);
  }
  for (const [index, { boundary, area }] of surfaces.elements.entries())
    if (isSolid(boundary) && boundary.sticking && chambers.ofElement[index] >= 0)
      network.drains[chambers.ofElement[index]] +=
        slowestOf(boundary.sticking, mixture) * area * oneWaySpeed(0, thermalSpeed);
  return network;
}

/** What feeds and outgassing build up by the end of the run. */
export interface Supply {
  /** In each chamber. */
  densities: number[];
  /** Of each species, where the gas is densest. That may be right at a feed. */
  densest: number[];
}

export function supplyOf(plumbing: Plumbing): Supply {
  const { spec, mixture, surfaces, chambers } = plumbing;
  const [rates, bySpecies] = [chambers.all.map(() => 0), mixture.ids.map(() => 0)];
  const atFeeds = new Float64Array(surfaces.elements.length);
  let slowness = 0;
  for (const { kind, element, species, rate, flux, thermalSpeed } of elementInflowsOf(surfaces, mixture)) {
    const { boundary } = surfaces.elements[element];
    if (kind === "outside" || !isSolid(boundary) || chambers.ofElement[element] < 0) continue;
    const peak = peakOf(boundary);
    rates[chambers.ofElement[element]] += peak * rate;
    bySpecies[species] += peak * rate;
    slowness += (peak * rate) / thermalSpeed;
    atFeeds[element] += (peak * flux) / (2 * oneWaySpeed(0, thermalSpeed));
  }
  const total = sum(rates);
  if (total === 0) return { densities: rates, densest: bySpecies };
  const { links, drains } = networkOf(plumbing, total / slowness);
  const filling = chambers.all.map(
    ({ volume }, chamber) => drains[chamber] + volume / (spec.time.end ?? Number.POSITIVE_INFINITY),
  );
  const densities = leavingTimes(rates, { links, drains: filling });
  const most = atFeeds.reduce((a, b) => Math.max(a, b), Math.max(...densities));
  return { densities, densest: bySpecies.map((rate) => (most * rate) / total) };
}
