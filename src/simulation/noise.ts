// How noisy a case's results will be beside what drives them, and so how long it must average.

import { hasVacuum, isDuct, isOpen, isSolid, outsideStatesOf } from "../case/boundaries.js";
import type { Case } from "../case/types.js";
import type { Model } from "../engine/model.js";
import { oneWaySpeed } from "../gas/flux.js";
import { type Frame, regionVolume } from "../geometry/frame.js";
import { sum } from "../math/portable.js";
import { baseCellCount } from "./settings.js";

const DEFAULT_RELATIVE_ERROR = 0.01;
/** Roughly how many times noisier than such a count a duct's flows and local pressures are. */
const DUCT_NOISE = 20;
/** Weights for the walls bring them this many times the hits. */
const MORE_HITS = 2;
/** A load is judged against at least this share of what thermal motion carries, times its drive. */
export const LEAST_LOAD = 0.02;
/**
 * Between walls, in units of p and √(kT/m). A drive of 1 gives the load `free` without collisions, and the share x/(1 + x) of that with
 * them, where x is `perKnudsen` times Kn. Its mean over H hits has the variance `variance`/H, times the same share.
 */
const BETWEEN_WALLS = {
  shear: { free: 0.4, perKnudsen: 2, variance: 0.32 },
  heat: { free: 0.8, perKnudsen: 3.75, variance: 0.64 },
};
/** Two standard errors, squared, and the factor by which runs take longer than that to be sure of them. */
const SURE = 4 * 1.4;

/** How many times the target a local value's error may be. In space an element is a spot, where in the plane it is a strip. */
export function localSlack({ hasZ }: Frame): number {
  return hasZ ? 5 : 1;
}

export function targetErrorOf(spec: Case): number {
  return spec.time.relativeError ?? DEFAULT_RELATIVE_ERROR;
}

function temperatureDriveOf({ hottest, coldest }: Model["extremes"]): number {
  return hottest > 0 ? 1 - coldest / hottest : 0;
}

/** How far the case drives shear and heat flux, each as a share of what thermal motion carries. */
export function drivesOf({ spec, extremes }: Model): {
  shear: number;
  heat: number;
} {
  const densities = outsideStatesOf(spec).map(({ numberDensity }) => numberDensity);
  const pressure = hasVacuum(spec) ? 1 : densities.length > 1 ? 1 - Math.min(...densities) / Math.max(...densities) : 0;
  const mach = extremes.speedDifference / extremes.thermalSpeed;
  return {
    shear: Math.max(mach, pressure),
    heat: Math.max(temperatureDriveOf(extremes), mach > 0.5 ? mach : 0),
  };
}

/** Of those that are not zero, and at most 1. */
export function weakestDriveOf(model: Model): number {
  return Math.min(1, ...Object.values(drivesOf(model)).filter((value) => value > 0));
}

/** A flow is known as well as the particles that have passed are counted, and those are renewed in a settling time. */
function ductSteps({ spec, settings, settling }: Model): number {
  const precision = targetErrorOf(spec) / 2;
  return (DUCT_NOISE * settling.time) / (settings.timeStep * settings.particles * precision * precision);
}

function knowsLocalLoads({ time }: Case): boolean {
  return time.quantities?.some((goal) => goal === "pressure" || goal === "heatFlux") ?? true;
}

/** The hits that make the loads of a closed flow known, for a target of 1. */
function hitsBetweenWalls(model: Model, spots: number): number {
  const { settings, frame, extremes } = model;
  const { shear, heat } = BETWEEN_WALLS;
  const drives = drivesOf(model);
  const knudsen = settings.method === "free" ? Number.POSITIVE_INFINITY : extremes.meanFreePath / frame.narrowest;
  const [viscous, conductive] = [shear, heat].map(({ perKnudsen }) => 1 / (1 + 1 / (perKnudsen * knudsen)));
  const stress = shear.free * viscous * drives.shear;
  const conducted = heat.free * conductive * temperatureDriveOf(extremes);
  const judged = (load: number, drive: number): number =>
    drive === 0 ? 1 : Math.max(load, LEAST_LOAD * Math.min(drive, 1));
  // Each wall takes half of the heat of friction.
  const heatFlux = judged(Math.max(conducted, (stress * drives.shear) / 2), drives.heat);
  const ofStress = judged(stress, drives.shear);
  // Local loads are judged by their root mean square, which is mostly from near the corners, where they are as without collisions.
  return Math.max(
    (SURE * shear.variance * viscous) / (ofStress * ofStress),
    (Math.max(SURE * conductive, spots * viscous) * heat.variance) / (heatFlux * heatFlux),
  );
}

/** Steps of averaging for the wall loads, or the field, to meet the target. */
export function averagingSteps(model: Model): number {
  const { spec, settings, frame, extremes, surfaces } = model;
  const target = targetErrorOf(spec);
  const walls = surfaces.elements.filter(({ boundary }) => isSolid(boundary));
  if (isDuct(spec)) return ductSteps(model);
  if (walls.length === 0) return (4 * baseCellCount(settings)) / (settings.particles * target * target);
  const strikingSpeed = oneWaySpeed(isOpen(spec) ? extremes.flowSpeed / 2 : 0, extremes.thermalSpeed);
  const hitsAStep =
    (settings.particles * sum(walls.map(({ area }) => area)) * strikingSpeed * settings.timeStep) / regionVolume(frame);
  const drive = weakestDriveOf(model);
  const slack = localSlack(frame);
  const spots = knowsLocalLoads(spec) ? walls.length / (slack * slack) : 0;
  // A total is held to two standard errors, and a local load to one.
  const hits = isOpen(spec)
    ? Math.max(spots, 16) / (drive * drive)
    : hitsBetweenWalls(model, frame.dimensions > 1 ? spots : 0);
  return hits / (target * target * hitsAStep * (settings.reweighs === "walls" ? MORE_HITS : 1));
}
