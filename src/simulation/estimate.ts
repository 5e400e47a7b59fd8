// What a run will take, from its case alone.
import { type Case, gasStatesOf, isOpen, wallsOf } from "../case/types.js";
import type { Model } from "../engine/model.js";
import { oneWaySpeed } from "../gas/flux.js";
import { ParticleRecord, TallyRecord, TrendRecord } from "../generated/layout.js";
import { regionVolume } from "../geometry/frame.js";
import { norm, rounded, sum } from "../math/portable.js";
import { caseAsRun, modelOf } from "./settings.js";

export const DEFAULT_RELATIVE_ERROR = 0.01;
/** Settling times that a run without `sampleFrom` waits at least, and averages over at least. */
export const LEAST_TRANSIENT = 5;
export const LEAST_AVERAGING = 3;

/** For estimates only: a round figure from the benchmarks in docs/performance.md. */
const SECONDS_A_PARTICLE_STEP = 2e-8;
const LONG_RUN_SECONDS = 6 * 3600;

export interface Estimate {
  /** The case with the solver's choices written in. */
  case: Case;
  /** The keys that the solver chose. */
  chosen: string[];
  /** In the densest gas that the case gives, at the highest temperature to expect. */
  meanFreePath: number;
  /** The mean free path over the size of the largest body, or else of the domain. A reservoir has none. */
  knudsenNumber: number | undefined;
  steps: number;
  memoryBytes: number;
  /** On one core of a current processor, to a factor of two or so. */
  seconds: number;
  warnings: string[];
}

/** The time in which the slowest disturbance falls by a factor e: by through-flow, by escape or by diffusion. */
export function settlingTime({ spec, settings, frame, extremes, surfaces, mixture }: Model): number {
  const { thermalSpeed, meanFreePath, collisionRate } = extremes;
  const exchange = (0.5 * Math.max(...mixture.masses)) / Math.min(...mixture.masses) / collisionRate;
  if (frame.dimensions === 0) return settings.method === "free" ? settings.timeStep : 2 * exchange;
  const length = frame.widest;
  const freePath = settings.method === "free" ? length : Math.min(meanFreePath, length);
  const diffusion = thermalSpeed / (length * (1 + length / (8 * freePath)));
  const streamSpeeds = gasStatesOf({ ...spec, initial: [] }).map(({ velocity = [0, 0, 0] }) =>
    norm(velocity[0], velocity[1]),
  );
  const vacuum = sum(surfaces.elements.map(({ boundary, area }) => (boundary.type === "vacuum" ? area : 0)));
  const escaping = Math.min((vacuum * oneWaySpeed(0, thermalSpeed)) / regionVolume(frame), thermalSpeed / length);
  return 1 / (diffusion + Math.max(escaping, Math.max(0, ...streamSpeeds) / length));
}

/** How far the case drives shear and heat flux, each as a share of what thermal motion carries. */
export function drivesOf({ spec, extremes: { speedDifference, thermalSpeed, hottest, coldest } }: Model): {
  shear: number;
  heat: number;
} {
  const densities = gasStatesOf({ ...spec, initial: [] }).map(({ numberDensity }) => numberDensity);
  const emptied = Object.values(spec.boundaries).some(
    ({ type, patches = [] }) => type === "vacuum" || patches.some((patch) => patch.type === "vacuum"),
  );
  const pressure = emptied ? 1 : densities.length > 1 ? 1 - Math.min(...densities) / Math.max(...densities) : 0;
  const mach = speedDifference / thermalSpeed;
  return {
    shear: Math.max(mach, pressure),
    heat: Math.max(hottest > 0 ? 1 - coldest / hottest : 0, mach > 0.5 ? mach : 0),
  };
}

/** Steps of averaging for the wall loads, or the field, to meet the target. */
function averagingSteps(model: Model): number {
  const { spec, settings, frame, extremes, surfaces } = model;
  const target = spec.time.relativeError ?? DEFAULT_RELATIVE_ERROR;
  const walls = surfaces.elements.filter(({ boundary }) => boundary.type === "wall");
  const drive = Math.min(1, ...Object.values(drivesOf(model)).filter((value) => value > 0));
  if (walls.length === 0) return (4 * settings.columns * settings.rows) / (settings.particles * target * target);
  const strikingSpeed = oneWaySpeed(isOpen(spec) ? extremes.flowSpeed / 2 : 0, extremes.thermalSpeed);
  const hitsAStep =
    (settings.particles * sum(walls.map(({ area }) => area)) * strikingSpeed * settings.timeStep) / regionVolume(frame);
  // Between collisions a wall's loads are small beside the noise by a further factor of the Knudsen number.
  const knudsen =
    settings.method === "free" || isOpen(spec) ? 1 : Math.min(1, (4 * extremes.meanFreePath) / frame.narrowest);
  const precision = (target * drive * knudsen) / 2;
  return Math.max(walls.length, 4) / (precision * precision * hitsAStep);
}

function stepsOf(model: Model): number {
  const { end, sampleFrom } = model.spec.time;
  const { timeStep } = model.settings;
  if (end !== undefined) return Math.max(Math.round(end / timeStep), 1);
  const settling = settlingTime(model);
  return Math.round(
    (sampleFrom ?? 1.5 * LEAST_TRANSIENT * settling) / timeStep +
      Math.max((LEAST_AVERAGING * settling) / timeStep, averagingSteps(model)),
  );
}

export function describeDuration(seconds: number): string {
  const units = [
    [86400 * 365, "years"],
    [86400, "days"],
    [3600, "hours"],
    [60, "minutes"],
  ] as const;
  const [size, name] = units.find(([length]) => seconds >= 2 * length) ?? [1, "seconds"];
  return `${rounded(seconds / size, 2)} ${name}`;
}

function sizeOf({ solids, frame }: Model): number {
  const extent = (ring: number[], axis: number): number => {
    let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    for (let at = axis; at < ring.length; at += 2) [low, high] = [Math.min(low, ring[at]), Math.max(high, ring[at])];
    return frame.axisymmetric && axis === 1 ? 2 * high : high - low;
  };
  return solids.rings.length > 0
    ? Math.max(...solids.rings.map((ring) => Math.max(extent(ring, 0), extent(ring, 1))))
    : frame.narrowest;
}

function slowRunWarning(model: Model, steps: number, seconds: number): string[] {
  if (seconds < LONG_RUN_SECONDS) return [];
  const { spec, extremes } = model;
  const mach = rounded(extremes.speedDifference / (1.29 * extremes.thermalSpeed), 2);
  const slow = spec.time.end === undefined && wallsOf(spec).length > 0 && averagingSteps(model) > steps / 2;
  const remedy = slow
    ? `The flow is slow (Mach ${mach}), so its loads are small beside the noise of thermal motion. Raise time.relativeError, or run a faster flow and scale the result.`
    : "Use fewer particles, a shorter run, or the hybrid method, which allows longer steps.";
  return [
    `This run would take about ${describeDuration(seconds)} on one core (${steps.toExponential(1)} steps). ${remedy}`,
  ];
}

export function estimateModel(model: Model): Estimate {
  const { spec, settings, frame, mixture, extremes } = model;
  const steps = stepsOf(model);
  const cells = settings.columns * settings.rows + (settings.refine ? settings.particles / 60 : 0);
  const seconds = steps * (settings.particles + 5 * cells) * SECONDS_A_PARTICLE_STEP;
  const cellBytes = mixture.count * (TallyRecord.size + 90) + (settings.order === 2 ? TrendRecord.size : 0) + 450;
  const keys = {
    "domain.cells": frame.dimensions === 0 || spec.domain.cells,
    "solver.method": spec.solver.method,
    "solver.particles": spec.solver.particles,
    "solver.timeStep": spec.solver.timeStep,
    "time.sampleFrom": spec.time.sampleFrom,
    "time.end": spec.time.end,
  };
  return {
    case: caseAsRun(model),
    chosen: Object.entries(keys).flatMap(([key, value]) => (value === undefined ? [key] : [])),
    meanFreePath: extremes.meanFreePath,
    knudsenNumber: frame.dimensions === 0 ? undefined : extremes.meanFreePath / sizeOf(model),
    steps,
    memoryBytes: Math.round(1e8 + settings.particles * (2 * ParticleRecord.size + 8) + cells * cellBytes),
    seconds,
    warnings: [...(spec.remarks?.warnings ?? []), ...slowRunWarning(model, steps, seconds)],
  };
}

/** The settings that a run of a case would use, and what it would cost. */
export function estimate(spec: Case): Estimate {
  return estimateModel(modelOf(spec));
}
