// Signs that a run's results are not to be trusted, each with its place and its remedy.
import type { Model } from "../engine/model.js";
import type { Grid } from "../geometry/grid.js";
import { ALONG_X, ALONG_Y } from "../geometry/patch.js";
import { rounded, sum } from "../math/portable.js";
import { driftOf } from "../simulation/monitors.js";
import type { Run } from "../simulation/run.js";
import type { Field } from "./field.js";
import { Gradients } from "./gradients.js";

/** A fault in cells that hold less of the particles than this is left unsaid. */
const NOTABLE_SHARE = 0.005;
/** Across a cell that changes less than this, its size does no harm. */
const NOTABLE_CHANGE = 0.02;

interface Finding {
  cell: number;
  share: number;
}

function placeOf({ frame, x, y }: Grid, cell: number): string {
  const parts = [
    ...(frame.hasX ? [`x = ${rounded(x[cell])}`] : []),
    ...(frame.hasY ? [`${frame.axisymmetric ? "r" : "y"} = ${rounded(y[cell])}`] : []),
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

export function resolutionWarnings(
  { settings: { method, order, refine }, mixture, frame }: Model,
  grid: Grid,
  field: Field,
  samples: number,
  timeStep: number,
): string[] {
  if (method === "free") return [];
  const { particles, nuDt, meanFreePath, dsmcFraction } = field;
  // A hybrid cell takes DSMC only where that is the more accurate, so order 2's limits hold for it too.
  const secondOrder = (cell: number): boolean => order === 2 && (method === "hybrid" || dsmcFraction[cell] < 0.5);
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

  const gradients = new Gradients(grid, field, mixture);
  const freePaths = (cell: number): number => {
    const axes = [
      [ALONG_X, frame.hasX ? grid.width[cell] : 0],
      [ALONG_Y, frame.hasY ? grid.height[cell] : 0],
    ] as const;
    const noise = 3 / Math.sqrt(particles[cell] * Math.max(samples / 10, 1));
    const matters = axes.filter(
      ([axis, size]) =>
        size > meanFreePath[cell] &&
        size * gradients.at(grid.x[cell], grid.y[cell], axis, size) > NOTABLE_CHANGE + noise,
    );
    return Math.max(0, ...matters.map(([, size]) => size / meanFreePath[cell]));
  };
  const coarse = find(particles, (cell) =>
    meanFreePath[cell] > 0 ? freePaths(cell) / (secondOrder(cell) ? 4 : 1.2) : 0,
  );
  if (coarse) {
    const remedy = refine
      ? "Raise solver.particles, so that the grid can refine further"
      : "Raise domain.cells or set solver.refine";
    warnings.push(
      `The grid is too coarse: a cell spans ${rounded(freePaths(coarse.cell), 2)} mean free paths of changing flow ${extent(coarse)}. ${remedy}${better}.`,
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

export function averagingWarnings({ state, errorBars, finished }: Run): string[] {
  const { averaging, neverSettled } = state;
  if (!averaging)
    return ["Averaging has not started: the field is a single snapshot, and the wall loads are zero. Run on."];
  const warnings = finished ? [] : ["The run has not reached its end. Resume it."];
  if (neverSettled)
    warnings.push(
      "The flow never became steady, so the averages are over a changing flow. Give time.sampleFrom and time.end.",
    );
  if (errorBars.field.state.batches < 2)
    return [
      ...warnings,
      "The averaging is too short for standard errors, so there are no _se columns. Start time.sampleFrom earlier.",
    ];
  const drift = driftOf(averaging);
  const remedy = "If it should be steady, make time.sampleFrom and time.end later, or leave both out.";
  if (drift) {
    warnings.push(
      `The flow is not steady: the ${drift.name} changed by ${rounded(100 * drift.change, 2)} % between the first and second half of the averaging. ${remedy}`,
    );
  } else if (
    averaging.batches.length >= 12 &&
    ["n", "ux", "T"].some((name) => errorBars.field.correlation(name) > 0.75)
  ) {
    warnings.push(
      `The field is not steady, or is averaged too briefly to tell: it drifts from batch to batch, so its standard errors may be too small. ${remedy}`,
    );
  }
  return warnings;
}
