// What a run will take, from its case alone.

import { fedStatesOf, hasVacuum, usualTemperatureOf, wallsOf } from "../case/boundaries.js";
import type { Case } from "../case/types.js";
import { bytesAParticle } from "../engine/memory.js";
import type { Model } from "../engine/model.js";
import { TallyRecord, TrendRecord } from "../generated/layout.js";
import { BOLTZMANN } from "../math/constants.js";
import { rounded } from "../math/portable.js";
import type { Regime } from "../results/facts.js";
import { describeSlowness, forecastWarnings } from "./forecast.js";
import { modelOf } from "./model.js";
import { averagingSteps, drivesOf, targetErrorOf, weakestDriveOf } from "./noise.js";
import { regimeOf } from "./regime.js";
import { baseCellCount, caseAsRun, collisionsAStep, sizeOfBodies } from "./settings.js";
import { COARSE_SHARE, startsCoarse } from "./wall-weights.js";

/** Settling times that a run without `sampleFrom` waits at least, and averages over at least. */
export const LEAST_TRANSIENT = 5;
export const LEAST_AVERAGING = 3;

/** For estimates only: a particle-step of plain DSMC or ESBGK, and the factors that features add, from whole runs. */
const COST = {
  seconds: 1.7e-8,
  bodies: 1.35,
  order2: 1.3,
  aSpecies: 0.05,
  molecules: 1.2,
  reactions: 1.3,
  weights: 1.2,
};
/** In three dimensions: seconds to set up, and the factors for a refined grid, for light particles on its walls, and for long free flights. */
const IN_SPACE = { setUp: 3, grid: 2.2, walls: 2.2, free: 2.5 };
/** The first step is cautious. It grows by these in a strong flow, and in a plume, whose densest gas has few particles. */
const STEP_GROWTH = { strong: 1.3, plume: 2.5 };
/** The collisions a step, over those allowed, that gas at a wall's temperature may have: its layer is allowed more, and its cells are hotter. */
const AT_COLD_WALLS = 3.6;
const LONG_RUN_SECONDS = 6 * 3600;
/** The Knudsen number, and the drive, below which each is worth blaming for a long run. */
const DENSE = 2e-3;
const WEAK = 0.3;

export interface Estimate {
  /** The case with the solver's choices written in. */
  case: Case;
  /** The keys that the solver chose. */
  chosen: string[];
  /** In the densest gas that the case gives, at the highest temperature to expect. */
  meanFreePath: number;
  /** The mean free path over the size of the largest body, or else of the domain. A reservoir has none. */
  knudsenNumber: number | undefined;
  /** As the summary will have it. */
  regime: Regime | undefined;
  /** The time in which the slowest disturbance falls by a factor e, and what is so slow if it is a chamber. */
  settlingTime: number;
  slowness: string | undefined;
  steps: number;
  memoryBytes: number;
  /** On one core of a current processor, to a factor of two or so. */
  seconds: number;
  warnings: string[];
}

function stepGrowthOf({ spec, settings, extremes }: Model): number {
  const spreads = settings.reweighs === "locally" || fedStatesOf(spec).length > 0;
  if (spreads && hasVacuum(spec)) return STEP_GROWTH.plume;
  return extremes.speedDifference > extremes.thermalSpeed ? STEP_GROWTH.strong : 1;
}

/** The step that the run should come to. Behind a strong shock, the gas at a cold wall is the densest. */
function expectedTimeStep(model: Model): number {
  const { spec, settings, mixture, extremes, frame } = model;
  if (spec.solver.timeStep !== undefined || spec.time.frames || frame.dimensions === 0) return settings.timeStep;
  const growth = stepGrowthOf(model);
  if (settings.reweighs !== "walls") return growth * settings.timeStep;
  const { densities, flowSpeed } = extremes;
  const temperature = Math.min(...wallsOf(spec).map(usualTemperatureOf));
  const compression = (mixture.meanMass(densities) * flowSpeed * flowSpeed) / (BOLTZMANN * temperature);
  const rate = mixture.collisionRate(densities, temperature) * compression;
  return Math.min(growth * settings.timeStep, (AT_COLD_WALLS * collisionsAStep(settings, frame)) / rate);
}

/** Those before averaging starts, and all. */
function stepsOf(model: Model): [transient: number, all: number] {
  const { end, sampleFrom } = model.spec.time;
  const [timeStep, settling] = [expectedTimeStep(model), model.settling.time];
  const transient = sampleFrom ?? 1.4 * LEAST_TRANSIENT * settling;
  const averaging = (): number => Math.max(LEAST_AVERAGING * settling, averagingSteps(model) * model.settings.timeStep);
  return [transient / timeStep, Math.max(Math.round((end ?? transient + averaging()) / timeStep), 1)];
}

function secondsAParticleStep({ spec, settings, mixture, frame }: Model): number {
  const collides = settings.method !== "free";
  const factors = [
    spec.bodies.length > 0 || frame.axisymmetric ? COST.bodies : 1,
    settings.order === 2 || settings.exchange === "matched" ? COST.order2 : 1,
    settings.exchange === "matched" ? 1 + COST.aSpecies * Math.max(mixture.count - 2, 0) : 1,
    mixture.hasMolecules && collides ? COST.molecules : 1,
    frame.hasZ && spec.bodies.length > 0 ? IN_SPACE.grid : 1,
    frame.hasZ && settings.reweighs === "walls" ? IN_SPACE.walls : 1,
    frame.hasZ && !collides ? IN_SPACE.free : 1,
    spec.reactions && collides ? COST.reactions : 1,
    settings.reweighs || settings.shares ? COST.weights : 1,
  ];
  return factors.reduce((product, factor) => product * factor, COST.seconds);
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

/** Of the things that make a run long, the one that does most. */
function causeOfLength(model: Model, steps: number): string {
  const { spec, settings, frame, extremes, settling } = model;
  const automatic = spec.time.end === undefined;
  const knudsen = extremes.meanFreePath / sizeOfBodies(model);
  const mach = extremes.speedDifference / (1.29 * extremes.thermalSpeed);
  const drive = weakestDriveOf(model);
  const noisy = automatic && wallsOf(spec).length > 0 && averagingSteps(model) > steps / 2;
  const byCollisions = settings.timeStep * extremes.collisionRate > 0.3 * collisionsAStep(settings, frame);
  // Steps grow as 1/Kn² through the time step and the settling, and the noise of a closed flow grows with both Kn and the drive.
  if (frame.dimensions > 0 && byCollisions && knudsen < DENSE && !(noisy && drive < knudsen)) {
    const hybrid = settings.order === 2 ? "" : " The hybrid method allows longer steps.";
    return `The gas is too dense for particles: the Knudsen number is ${rounded(knudsen, 2)}, and a step can span only about one collision time.${hybrid} Lower the pressure, shrink the domain, or use a continuum solver.`;
  }
  if (automatic && settling.slow && !noisy)
    return `${describeSlowness(model)}, and the run must wait for that. Use fewer particles, or give time.end to see only the start.`;
  if (noisy && drive < WEAK) {
    const weak =
      drivesOf(model).shear === drive && mach > 0
        ? `The flow is slow (Mach ${rounded(mach, 2)})`
        : `The differences that drive the flow are small (${rounded(100 * drive, 2)} %)`;
    return `${weak}, so its loads are small beside the noise of thermal motion. Raise time.relativeError, or drive it harder and scale the result.`;
  }
  if (noisy)
    return `Nearly all of that is averaging, to a relative error of ${targetErrorOf(spec)}. Raise time.relativeError.`;
  return spec.solver.timeStep === undefined
    ? "Use fewer particles or a shorter run."
    : "Use fewer particles, a shorter run, or a longer solver.timeStep.";
}

function slowRunWarning(model: Model, steps: number, seconds: number): string[] {
  if (seconds < LONG_RUN_SECONDS) return [];
  const length = `${describeDuration(seconds)} on one core (${steps.toExponential(1)} steps)`;
  return [`This run would take about ${length}. ${causeOfLength(model, steps)}`];
}

export function estimateModel(model: Model): Estimate {
  const { spec, settings, frame, mixture, extremes } = model;
  const [transient, steps] = stepsOf(model);
  const spared = startsCoarse(model) ? (1 - COARSE_SHARE) * transient : 0;
  const cells = baseCellCount(settings) + (settings.refine ? settings.particles / 60 : 0);
  const seconds =
    (frame.hasZ ? IN_SPACE.setUp : 0) +
    (steps - spared) * (settings.particles + 5 * cells) * secondsAParticleStep(model);
  const cellBytes =
    mixture.count * (TallyRecord.size + (mixture.hasMolecules ? 190 : 90)) +
    (settings.order === 2 ? TrendRecord.size : 0) +
    450;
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
    knudsenNumber: frame.dimensions === 0 ? undefined : extremes.meanFreePath / sizeOfBodies(model),
    regime: regimeOf(model),
    settlingTime: model.settling.time,
    slowness: describeSlowness(model),
    steps,
    memoryBytes: Math.round(1e8 + settings.particles * bytesAParticle(mixture) + cells * cellBytes),
    seconds,
    warnings: [...(spec.remarks?.warnings ?? []), ...forecastWarnings(model), ...slowRunWarning(model, steps, seconds)],
  };
}

/** The settings that a run of a case would use, and what it would cost. */
export function estimate(spec: Case): Estimate {
  return estimateModel(modelOf(spec));
}
