// Chooses the numerical settings that a case leaves out, and builds the model of a run.
import { LIMITS } from "../case/limits.js";
import { type Case, isOpen, withoutRemarks } from "../case/types.js";
import type { Model, Settings } from "../engine/model.js";
import { type Extremes, extremesOf } from "../gas/extremes.js";
import { Mixture } from "../gas/mixture.js";
import { type Frame, frameOf } from "../geometry/frame.js";
import { ringOf } from "../geometry/outline.js";
import { Solids } from "../geometry/solids.js";
import { Surfaces } from "../geometry/surfaces.js";
import { clamp, rounded } from "../math/portable.js";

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
export function cellsAStep(frame: Frame): number {
  return frame.dimensions === 1 ? 1 : 0.4;
}

export function baseCellSize(frame: Frame, { columns, rows }: Pick<Settings, "columns" | "rows">): number {
  return Math.min(
    frame.hasX ? (frame.x1 - frame.x0) / columns : Number.POSITIVE_INFINITY,
    frame.hasY ? (frame.y1 - frame.y0) / rows : Number.POSITIVE_INFINITY,
  );
}

function chooseParticles({ domain }: Case, frame: Frame, freePaths: number): number {
  const cells = (domain.cells ?? []).reduce((a, b) => a * b, 1);
  const wanted = [200_000, 40_000, 200_000 * clamp(Math.sqrt(freePaths / 20), 1, 5)][frame.dimensions];
  return Math.min(rounded(Math.max(wanted, 20 * cells), 2), LIMITS.particles);
}

function chooseCells(
  { domain, species }: Case,
  frame: Frame,
  particles: number,
  perFreePath: number,
): [number, number] {
  if (domain.cells) return [frame.hasX ? domain.cells[0] : 1, frame.hasY ? domain.cells[domain.cells.length - 1] : 1];
  const most = clamp(
    particles / PARTICLES_A_CELL,
    1,
    Math.min(LIMITS.cells, LIMITS.runs / Object.keys(species).length) / 2,
  );
  const count = Math.ceil(Math.min(Math.max(perFreePath, 50), most, LIMITS.cellsAlongAxis));
  if (frame.dimensions < 2) return [frame.hasX ? count : 1, frame.hasY ? count : 1];
  const columns = Math.round(
    clamp(
      Math.sqrt((most * (frame.x1 - frame.x0)) / (frame.y1 - frame.y0)),
      most / LIMITS.cellsAlongAxis + 0.5,
      Math.min(most, LIMITS.cellsAlongAxis),
    ),
  );
  return [columns, Math.max(Math.round(most / columns), 1)];
}

function chooseTimeStep({ time }: Case, frame: Frame, extremes: Extremes, chosen: Omit<Settings, "timeStep">): number {
  const { flowSpeed, thermalSpeed, collisionRate } = extremes;
  const byCrossing = (cellsAStep(frame) * baseCellSize(frame, chosen)) / (flowSpeed + 1.6 * thermalSpeed);
  const byCollisions = collisionsAStep(chosen, frame) / collisionRate;
  const byLength = (time.end ?? Number.POSITIVE_INFINITY) / 100;
  const step = Math.min(byCrossing, byCollisions, byLength);
  return rounded(Number.isFinite(step) ? step : 1 / collisionRate, 2);
}

export function chooseSettings(spec: Case, frame: Frame, extremes: Extremes): Settings {
  const {
    method = "hybrid",
    transport = "collision-integrals",
    seed = 1,
    refine = spec.bodies.length > 0,
  } = spec.solver;
  const { order = method === "hybrid" ? 2 : 1, exchange = method === "hybrid" ? "matched" : "single-rate" } =
    spec.solver;
  const freePaths = method === "free" || frame.dimensions === 0 ? 0 : frame.widest / extremes.meanFreePath;
  const particles =
    spec.solver.particles ??
    Math.min(chooseParticles(spec, frame, freePaths), (spec.solver.maxParticles ?? Number.POSITIVE_INFINITY) / 2) >>> 0;
  const [columns, rows] = chooseCells(spec, frame, particles, freePaths * (order === 2 ? 1 : 3));
  // In a closed domain with equal weights the count never changes, apart from rounding each species of each state.
  const room =
    isOpen(spec) || frame.axisymmetric
      ? 4 * particles + 20_000
      : particles + spec.initial.length * Object.keys(spec.species).length;
  const maxParticles = spec.solver.maxParticles ?? Math.min(room, LIMITS.particleCapacity);
  const chosen = {
    method,
    transport,
    order,
    exchange,
    particles: Math.max(particles, 1),
    maxParticles,
    seed,
    refine,
    columns,
    rows,
  };
  return { ...chosen, timeStep: spec.solver.timeStep ?? chooseTimeStep(spec, frame, extremes, chosen) };
}

/** A resumed run passes the settings that it began with. */
export function modelOf(spec: Case, stored?: Settings): Model {
  const mixture = new Mixture(spec);
  const frame = frameOf(spec.domain);
  const extremes = extremesOf(spec, mixture);
  const settings = stored ?? chooseSettings(spec, frame, extremes);
  const solids = new Solids(spec.bodies.map(({ outline }) => ringOf(outline)));
  return {
    spec,
    settings,
    mixture,
    extremes,
    frame,
    solids,
    surfaces: new Surfaces(spec, frame, solids, settings.columns, settings.rows),
  };
}

/** The case with every choice written in, so that it can be run again as it stands. */
export function caseAsRun({ spec, settings, frame }: Model): Case {
  const { columns, rows, maxParticles: _, ...solver } = settings;
  const cells = [...(frame.hasX ? [columns] : []), ...(frame.hasY ? [rows] : [])];
  return {
    ...withoutRemarks(spec),
    domain: cells.length > 0 ? { ...spec.domain, cells } : spec.domain,
    solver: { ...spec.solver, ...solver },
  };
}
