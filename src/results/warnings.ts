// Signs that a run's results are not to be trusted, each with its place and its remedy.

import { gasOutside } from "../case/boundaries.js";
import { shareOf } from "../engine/model.js";
import type { Grid } from "../geometry/grid.js";
import { lengthOf, middleOf } from "../geometry/lines.js";
import { narrowOpenings, type Opening, placeBeside } from "../geometry/openings.js";
import { showPlace } from "../geometry/outline.js";
import { rounded, sum } from "../math/portable.js";
import { cellLimitOf, isSecondOrder, slackForForces, spansOf } from "./cell-limits.js";
import type { RunFacts } from "./facts.js";

/** A fault in cells that hold less of the particles than this is left unsaid. */
const NOTABLE_SHARE = 0.005;

/** Above this Knudsen number, gas passes an opening with too few collisions for the cells there to matter. */
const FREE_OPENING = 10;

const RICHEST_TRACE = 0.03;

interface Finding {
  cell: number;
  share: number;
}

function placeOf({ frame, x, y, data: { z } }: Grid, cell: number): string {
  const parts = [
    ...(frame.hasX ? [`x = ${rounded(x[cell])}`] : []),
    ...(frame.hasY ? [`${frame.axisymmetric ? "r" : "y"} = ${rounded(y[cell])}`] : []),
    ...(z ? [`z = ${rounded(z[cell])}`] : []),
  ];
  return parts.length > 0 ? `at ${parts.join(", ")} m` : "in the reservoir";
}

/** The cell where `excess` is greatest, if cells where it is above 1 hold a notable share of the particles. */
function find(particles: Float32Array, excess: (cell: number) => number, notable = NOTABLE_SHARE): Finding | undefined {
  let worst = { cell: -1, excess: 1 };
  let affected = 0;
  for (let cell = 0; cell < particles.length; cell++) {
    const value = particles[cell] > 0 ? excess(cell) : 0;
    if (value > 1) affected += particles[cell];
    if (value > worst.excess) worst = { cell, excess: value };
  }
  const share = affected / sum(particles);
  return share > notable ? { cell: worst.cell, share } : undefined;
}

export function resolutionWarnings({ model, grid, averages, resolution, averaging, timeStep }: RunFacts): string[] {
  const { mixture } = model;
  const { method, order, refine } = model.settings;
  const [field, samples] = [{ ...averages.field, ...resolution }, averaging?.samples ?? 1];
  if (method === "free") return [];
  const { particles, nuDt, dsmcFraction } = field;
  const secondOrder = (cell: number): boolean => isSecondOrder(model.settings, dsmcFraction[cell]);
  const extent = ({ cell, share }: Finding): string =>
    `${placeOf(grid, cell)}, and ${rounded(100 * share, 2)} % of the particles are in such cells`;
  const better =
    method === "hybrid" || order === 2
      ? ""
      : method === "dsmc"
        ? ", or use solver.method: hybrid"
        : ", or use solver.order: 2";
  const warnings: string[] = [];

  const stepLimit = (cell: number): number => (secondOrder(cell) ? 2 : 0.5);
  const long = find(particles, (cell) => nuDt[cell] / stepLimit(cell), order === 2 ? 0.0005 : NOTABLE_SHARE);
  if (long) {
    const fault = secondOrder(long.cell) ? "is beyond the range of order 2" : "is too long";
    const shorter = rounded((0.8 * timeStep * stepLimit(long.cell)) / nuDt[long.cell], 2);
    warnings.push(
      `The time step ${fault}: νΔt is ${rounded(nuDt[long.cell], 2)} ${extent(long)}. Viscosity and conductivity come out too high. Lower solver.timeStep to ${shorter} s${better}.`,
    );
  }

  const spans = spansOf(model, grid, field, samples);
  const coarserThan = (slack: number): Finding | undefined =>
    find(particles, (cell) => spans[cell] / (slack * cellLimitOf(model.settings, dsmcFraction[cell])));
  const coarse = coarserThan(1);
  if (coarse) {
    const span = `a cell spans ${rounded(spans[coarse.cell], 2)} mean free paths of changing flow ${extent(coarse)}`;
    const slack = slackForForces(model, averages);
    const remedy = refine
      ? "Raise solver.particles, so that the grid can refine further"
      : "Raise domain.cells or set solver.refine";
    warnings.push(
      slack > 1 && !coarserThan(slack)
        ? `The grid suits the forces alone: ${span}. To trust the heat flux, the shear and the field there, add heat to time.quantities.`
        : `The grid is too coarse: ${span}. ${remedy}${better}.`,
    );
  }

  const sparse = find(
    particles,
    (cell) => (dsmcFraction[cell] < 0.5 && nuDt[cell] > 0.01 ? (4 * mixture.count) / particles[cell] : 0),
    0.1,
  );
  if (sparse) {
    warnings.push(
      `ESBGK has too few particles: a cell holds ${rounded(particles[sparse.cell], 2)} ${extent(sparse)}. It needs 6 or 7 a species. Raise solver.particles, or lower domain.cells.`,
    );
  }
  return warnings;
}

/** The opening that is smallest beside its cells, among those where the gas collides. */
export function openingWarnings({ model, grid, resolution }: RunFacts): string[] {
  const { settings, frame, mixture } = model;
  if (settings.method === "free" || frame.dimensions < 2) return [];
  const coarseness = (opening: Opening): number => {
    const width = lengthOf(opening);
    const cells = [-0.01, 0.01]
      .map((step) => grid.cellAt(...placeBeside(opening, step * width)))
      .filter((cell) => cell >= 0);
    const gas = gasOutside(opening.stretch?.boundary);
    const freePaths = [
      ...cells.map((cell) => resolution.meanFreePath[cell]),
      gas ? mixture.meanFreePath(mixture.densitiesOf(gas), gas.temperature) : 0,
    ].filter((length) => length > 0);
    const size = Math.max(...cells.map((cell) => grid.longestSideOf(cell)));
    return Math.min(...freePaths) < FREE_OPENING * width ? size / width : 0;
  };
  const [worst] = narrowOpenings(model.openings, frame.widest)
    .map((opening) => ({ opening, ratio: coarseness(opening) }))
    .sort((a, b) => b.ratio - a.ratio);
  if (!worst || worst.ratio <= 1.001) return [];
  const remedy = settings.refine
    ? "Raise solver.particles or domain.cells"
    : "Set solver.refine, or raise domain.cells";
  return [
    `The grid does not resolve the opening of ${rounded(lengthOf(worst.opening), 2)} m at ${showPlace(middleOf(worst.opening), 3)}: a cell there is ${rounded(worst.ratio, 2)} times as large. Collisions near it are missed, so its flow and jet are wrong. ${remedy}.`,
  ];
}

/** A trace collides with the rest of the gas and not with itself, which is right only while it is a small part of it. */
export function traceWarnings({ model: { mixture, settings }, grid, averages: { field } }: RunFacts): string[] {
  return mixture.ids.flatMap((id, s) => {
    if (settings.method === "free" || shareOf({ settings }, s) === 1) return [];
    const fractionAt = (cell: number): number => field[`n_${id}`][cell] / field.n[cell];
    const rich = find(field.particles, (cell) => (fractionAt(cell) < 1 ? fractionAt(cell) / RICHEST_TRACE : 0), 0.05);
    if (!rich) return [];
    return [
      `${id} was taken for a trace, and has become ${rounded(100 * fractionAt(rich.cell), 2)} % of the gas ${placeOf(grid, rich.cell)}. Its collisions with itself are missed there. Set solver.weights: even.`,
    ];
  });
}

/** A light trace collides more often than the gas that sets the time step. */
export function traceStepWarnings({ model, averages: { field }, timeStep, grid }: RunFacts): string[] {
  const { mixture, settings } = model;
  return mixture.ids.flatMap((id, s) => {
    if (settings.method === "free" || shareOf(model, s) === 1) return [];
    const densitiesIn = (cell: number): number[] => mixture.ids.map((other) => field[`n_${other}`][cell]);
    const decayIn = (cell: number): number => timeStep * mixture.slowingRate(s, densitiesIn(cell), field.T[cell] || 1);
    const long = find(field.particles, (cell) => decayIn(cell) / 2, 0.05);
    if (!long) return [];
    return [
      `The time step is too long for the trace of ${id} ${placeOf(grid, long.cell)}, so it diffuses too fast. Lower solver.timeStep to ${rounded((1.5 * timeStep) / decayIn(long.cell), 2)} s.`,
    ];
  });
}

/** What to do about a flow that still changes, in terms of the times that the case gave. */
function unsteadyRemedy({ model, finished }: RunFacts): string {
  const { sampleFrom, end } = model.spec.time;
  if (sampleFrom === undefined)
    return finished
      ? "The run went on for longer and it did not stop. For an unsteady flow, give time.sampleFrom and time.end."
      : "The run will go on until it is.";
  return end === undefined
    ? "If it should be steady, make time.sampleFrom later, or leave it out."
    : "If it should be steady, make time.sampleFrom and time.end later, or leave both out.";
}

export function averagingWarnings(facts: RunFacts): string[] {
  const { averaging, neverSettled, finished } = facts;
  if (!averaging)
    return ["Averaging has not started: the field is a single snapshot, and the wall loads are zero. Run on."];
  const warnings = finished ? [] : ["The run has not reached its end. Resume it."];
  if (neverSettled)
    return [
      ...warnings,
      "The flow never became steady, so the averages are over a changing flow. Give time.sampleFrom and time.end.",
    ];
  if (averaging.batches < 2)
    return [
      ...warnings,
      "The averaging is too short for standard errors, so there are no _se columns. Start time.sampleFrom earlier.",
    ];
  if (facts.frames) return warnings;
  if (averaging.drift) warnings.push(`The flow is not steady: ${averaging.drift}. ${unsteadyRemedy(facts)}`);
  else if (averaging.correlated)
    warnings.push(
      `The field is not steady, or is averaged too briefly to tell: it drifts from batch to batch, so its standard errors may be too small. ${unsteadyRemedy(facts)}`,
    );
  return warnings;
}
