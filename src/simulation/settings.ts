// Chooses the numerical settings that a case leaves out.

import { isOpen, usualTemperatureOf, wallsOf } from "../case/boundaries.js";
import { refuse } from "../case/errors.js";
import { wantsForcesOnly } from "../case/goals.js";
import { LIMITS } from "../case/limits.js";
import { type Case, type Method, withoutRemarks } from "../case/types.js";
import type { KernelKind } from "../engine/kernel.js";
import { bytesAParticle, KERNEL_MEMORY, kernelBytes, roomOfRanks, type Size } from "../engine/memory.js";
import { type Model, type Settings, shareOf } from "../engine/model.js";
import { changingSpecies } from "../gas/reactions/processes.js";
import type { BaseGrid } from "../geometry/cut-grid.js";
import type { Frame } from "../geometry/frame.js";
import { lengthOf } from "../geometry/lines.js";
import { narrowOpenings, type Opening } from "../geometry/openings.js";
import { highOf, lowOf } from "../geometry/spatial/polygons.js";
import { BOLTZMANN } from "../math/constants.js";
import { clamp, pow, rounded } from "../math/portable.js";
import { AXES, minus } from "../math/vectors.js";
import { chooseWeighting } from "./weighting.js";

/** What is known of a case before it has settings. */
export type Physics = Pick<Model, "spec" | "mixture" | "extremes" | "frame" | "space" | "openings" | "supply">;

/** An opening needs this many cells across it. */
export const CELLS_AN_OPENING = 4;
/** Where the count can change, the room for particles, as a multiple of those wanted. A run may add some to refine its grid. */
const ROOM = { least: 1.2, usual: 4, growing: 16 };

/** The free path of the gas that leaves a body, over its size, above which collisions change its loads by under 0.5 %. */
const FREE_MOLECULAR = 40;

/** What one process holds, with room to spare. */
const MOST_CHOSEN = 45e6;

/** The share of its particles that a run with weights for the walls starts from, if it is to know forces alone. */
const FOR_FORCES = 0.2;

/** Particles in a base cell, which leaves room to refine. */
const PARTICLES_A_CELL = 60;

/** The collisions of one particle in a step, up to which each method stays accurate. */
export function collisionsAStep({ method, order }: Pick<Settings, "method" | "order">, frame: Frame): number {
  if (method === "free") return Number.POSITIVE_INFINITY;
  // A reservoir is run for its history, which must be smooth.
  if (frame.dimensions === 0) return 0.03;
  return method !== "dsmc" && order === 2 ? 1 : 0.2;
}

/** The base cells that a typical particle may cross in a step. */
export function cellsAStep({ method }: Pick<Settings, "method">, frame: Frame): number {
  // Without collisions any step is exact, and a long one brings the most gas to the walls for its cost.
  if (frame.hasZ && method === "free") return 5;
  return frame.dimensions === 1 ? 1 : 0.4;
}

export function baseCellCount({ columns, rows, layers = 1 }: BaseGrid): number {
  return columns * rows * layers;
}

/** That of the largest body, or without any the domain's. */
export function sizeOfBodies({ space, frame }: Physics): number {
  const sizes = space.bodyBoxes.map(({ x0, y0, z0, x1, y1, z1 }) => Math.max(x1 - x0, y1 - y0, z1 - z0));
  return sizes.length > 0 ? Math.max(...sizes) : frame.narrowest;
}

export function baseCellSize(frame: Frame, { columns, rows, layers }: BaseGrid): number {
  return Math.min(
    frame.hasX ? (frame.x1 - frame.x0) / columns : Number.POSITIVE_INFINITY,
    frame.hasY ? (frame.y1 - frame.y0) / rows : Number.POSITIVE_INFINITY,
    layers ? (frame.z1 - frame.z0) / layers : Number.POSITIVE_INFINITY,
  );
}

/**
 * The gas that comes off a cold wall is slow and dense, and shields it. So a body in a stream is in free-molecular flow
 * only once the mean free path is many times its size, and further by the stream's speed over that gas's.
 */
function chooseMethod(physics: Physics): Method {
  const { spec, frame, extremes, mixture } = physics;
  const { method, order, exchange } = spec.solver;
  if (method || order || exchange || !frame.hasZ || !spec.freeStream || spec.bodies.length === 0)
    return method ?? "hybrid";
  const wallSpeed = Math.sqrt(
    (2 * BOLTZMANN * Math.min(...wallsOf(spec).map(usualTemperatureOf))) / mixture.meanMass(extremes.densities),
  );
  const crowding = Math.max(extremes.flowSpeed / wallSpeed, 1);
  return extremes.meanFreePath > FREE_MOLECULAR * crowding * sizeOfBodies(physics) ? "free" : "hybrid";
}

function chooseParticles(spec: Case, frame: Frame, freePaths: number, isAboutLoads: boolean): number {
  const cells = (spec.domain.cells ?? []).reduce((a, b) => a * b, 1);
  const inSpace = freePaths > 0 ? clamp(1e6 * Math.sqrt(freePaths / 20), 100_000, 4e6) : 50_000;
  const wanted = [200_000, 40_000, 200_000 * clamp(Math.sqrt(freePaths / 20), 1, 5), inSpace][frame.dimensions];
  const isLight = wantsForcesOnly(spec) && freePaths > 0 && isAboutLoads;
  return Math.min(rounded(Math.max(isLight ? FOR_FORCES * wanted : wanted, 20 * cells), 2), MOST_CHOSEN);
}

/** Cells that are as near to cubes as the domain allows. Its shortest axis may have too few for that, so it goes first. */
function cubicCells(frame: Frame, count: number): BaseGrid {
  const sizes = minus(highOf(frame), lowOf(frame));
  const order = AXES.toSorted((a, b) => sizes[a] - sizes[b]);
  const counts = [1, 1, 1];
  for (const [place, axis] of order.entries()) {
    const room = order.slice(place).reduce((product: number, other) => product * sizes[other], 1);
    const side = pow(room / (count / (counts[0] * counts[1] * counts[2])), 1 / (3 - place));
    counts[axis] = clamp(Math.round(sizes[axis] / side), 1, LIMITS.cellsAlongAxis);
  }
  return { columns: counts[0], rows: counts[1], layers: counts[2] };
}

function chooseCells({ domain, species }: Case, frame: Frame, particles: number, perFreePath: number): BaseGrid {
  const { cells } = domain;
  if (cells && frame.hasZ) return { columns: cells[0], rows: cells[1], layers: cells[2] };
  if (cells) return { columns: frame.hasX ? cells[0] : 1, rows: frame.hasY ? cells[cells.length - 1] : 1 };
  const most = clamp(
    particles / PARTICLES_A_CELL,
    1,
    Math.min(LIMITS.cells, LIMITS.runs / Object.keys(species).length) / 2,
  );
  const count = Math.ceil(Math.min(Math.max(perFreePath, 50), most, LIMITS.cellsAlongAxis));
  if (frame.dimensions < 2) return { columns: frame.hasX ? count : 1, rows: frame.hasY ? count : 1 };
  if (frame.hasZ) return cubicCells(frame, perFreePath > 0 ? most : 4 * most);
  const columns = Math.round(
    clamp(
      Math.sqrt((most * (frame.x1 - frame.x0)) / (frame.y1 - frame.y0)),
      most / LIMITS.cellsAlongAxis + 0.5,
      Math.min(most, LIMITS.cellsAlongAxis),
    ),
  );
  return { columns, rows: Math.max(Math.round(most / columns), 1) };
}

/** The openings that the base grid is too coarse for. */
export function smallOpenings({ openings, frame }: Physics, base: BaseGrid): Opening[] {
  return frame.dimensions < 2 ? [] : narrowOpenings(openings, CELLS_AN_OPENING * baseCellSize(frame, base));
}

/** Gas from a small opening collides on its way out, so a step may carry it half the opening's width, or half a free path. */
export function stepAtOpenings(physics: Physics, settings: Omit<Settings, "timeStep">): number {
  const { meanFreePath, flowSpeed, thermalSpeed } = physics.extremes;
  const narrowest = Math.min(...(settings.method === "free" ? [] : smallOpenings(physics, settings).map(lengthOf)));
  return Math.max(narrowest, meanFreePath) / (2 * (flowSpeed + 1.6 * thermalSpeed));
}

/** The collisions a step that the method allows, and at which no trace's slip decays by more than about 1. */
export function collisionsAllowed({ mixture, extremes, frame }: Physics, settings: Omit<Settings, "timeStep">): number {
  const { densities, temperature, collisionRate } = extremes;
  const slowings = mixture.ids.map((_, s) =>
    shareOf({ settings }, s) < 1 ? mixture.slowingRate(s, densities, temperature) : 0,
  );
  const allowed = collisionsAStep(settings, frame);
  return settings.method === "free" ? allowed : Math.min(allowed, collisionRate / Math.max(...slowings));
}

function chooseTimeStep(physics: Physics, chosen: Omit<Settings, "timeStep">): number {
  const { spec, frame } = physics;
  const { flowSpeed, thermalSpeed, collisionRate } = physics.extremes;
  const byCrossing = (cellsAStep(chosen, frame) * baseCellSize(frame, chosen)) / (flowSpeed + 1.6 * thermalSpeed);
  const byCollisions = collisionsAllowed(physics, chosen) / collisionRate;
  const byLength = (spec.time.end ?? Number.POSITIVE_INFINITY) / 100;
  const step = Math.min(byCrossing, byCollisions, byLength, stepAtOpenings(physics, chosen));
  const chosenStep = rounded(Number.isFinite(step) ? step : 1 / collisionRate, 2);
  const { end, frames } = spec.time;
  return end && frames ? end / frames / Math.ceil(end / frames / chosenStep - 1e-9) : chosenStep;
}

/** As much room as the count may need, or as the kernel's memory holds. A run that cannot start is refused. */
function chooseRoom(physics: Physics, size: Omit<Size, "maxParticles">, ranks: number): number {
  const { spec, frame, mixture } = physics;
  const { particles } = size;
  // In a closed domain with equal weights the count never changes, apart from rounding each species of each state.
  const varies = isOpen(spec) || frame.axisymmetric || size.reweighs || changingSpecies(spec).size > 0;
  const mayGrow = size.reweighs === "walls" && spec.solver.particles === undefined && !frame.hasZ;
  const wanted = varies
    ? Math.min((mayGrow ? ROOM.growing : ROOM.usual) * particles + 20_000, LIMITS.particleCapacity)
    : particles + (spec.initial.length + Number(spec.startFrom !== undefined)) * mixture.count;
  const least = spec.solver.maxParticles ?? Math.min(wanted, Math.ceil(ROOM.least * particles));
  const { needed, generous } = kernelBytes(physics, { ...size, maxParticles: least }, 1);
  const together = roomOfRanks(physics, { ...size, maxParticles: least }, ranks);
  if (needed > KERNEL_MEMORY && together >= least) return spec.solver.maxParticles ?? Math.min(wanted, together);
  if (needed > KERNEL_MEMORY) {
    const key = spec.solver.maxParticles === undefined ? "particles" : "maxParticles";
    const fitting =
      Math.floor(least - (needed - KERNEL_MEMORY) / bytesAParticle(mixture)) *
      (key === "particles" ? particles / least : 1);
    const fewer =
      fitting > 1e4
        ? `Use at most ${Math.floor(fitting / 1e4) * 1e4}, or fewer domain.cells`
        : "Use fewer domain.cells";
    const more = together > 0 ? `, or run it with --mpi on ${Math.ceil((ranks * least) / together)} ranks or more` : "";
    refuse(
      ["solver", key],
      spec.solver[key] ?? particles,
      `With ${baseCellCount(size)} cells and ${mixture.count} species this needs ${rounded(needed / 2 ** 30)} GiB of kernel memory, and WebAssembly has 4. ${fewer}${more}.`,
    );
  }
  const spare = Math.max(Math.floor((KERNEL_MEMORY - generous) / (1.02 * bytesAParticle(mixture))), 0);
  return spec.solver.maxParticles ?? Math.min(wanted, least + spare);
}

/** The TypeScript kernel has no refinement, so it keeps the base grid unless the case insists. */
export function chooseSettings(physics: Physics, kernel: KernelKind, ranks: number): Settings {
  const { spec, frame, extremes } = physics;
  const method = chooseMethod(physics);
  const { transport = "collision-integrals", seed = 1 } = spec.solver;
  const { order = method === "hybrid" ? 2 : 1, exchange = method === "hybrid" ? "matched" : "single-rate" } =
    spec.solver;
  const freePaths = method === "free" || frame.dimensions === 0 ? 0 : frame.widest / extremes.meanFreePath;
  const halfTheRoom = (spec.solver.maxParticles ?? Number.POSITIVE_INFINITY) / 2;
  const weighting = chooseWeighting(physics, method, kernel !== "ts");
  const wanted = chooseParticles(spec, frame, freePaths, weighting.reweighs === "walls");
  const particles = spec.solver.particles ?? Math.max(Math.min(wanted, halfTheRoom) >>> 0, 1);
  const base = chooseCells(spec, frame, particles, freePaths * (order === 2 ? 1 : 3));
  const needsFinerCells =
    !(frame.hasZ && method === "free") &&
    (spec.bodies.length > 0 || (kernel !== "ts" && smallOpenings(physics, base).length > 0));
  const size = {
    method,
    transport,
    order,
    exchange,
    particles,
    seed,
    refine: spec.solver.refine ?? needsFinerCells,
    ...base,
    metered: true,
    ...weighting,
  };
  const chosen = { ...size, maxParticles: chooseRoom(physics, size, ranks) };
  return { ...chosen, timeStep: spec.solver.timeStep ?? chooseTimeStep(physics, chosen) };
}

/** The case with every choice written in, so that it can be run again as it stands. */
export function caseAsRun({ spec, settings, frame }: Model): Case {
  const { columns, rows, layers, maxParticles: _, metered: _metered, reweighs, shares: _shares, ...solver } = settings;
  const cells = [...(frame.hasX ? [columns] : []), ...(frame.hasY ? [rows] : []), ...(layers ? [layers] : [])];
  return {
    ...withoutRemarks(spec),
    domain: cells.length > 0 ? { ...spec.domain, cells } : spec.domain,
    solver: { ...spec.solver, ...solver, ...(reweighs === "walls" && { weights: reweighs }) },
  };
}
