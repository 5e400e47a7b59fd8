// What twins spoil where local weights change steeply. docs/theory.md has the sizes, which are from a gas at rest.

import { hasVacuum } from "../case/boundaries.js";
import type { Model } from "../engine/model.js";
import { baseCellSize } from "./settings.js";

/** The mean free paths in a base cell above which the heat that twins bring is conducted away too slowly. */
const COARSE = 4;
/** The Knudsen number of the domain below which a trace's slight drift tells against its diffusion. */
const SLOW_DIFFUSION = 0.3;

/** ESBGK's corrections for few particles take no account of twins. */
function inEsbgk({ settings: { method, exchange } }: Model): string | false {
  return (
    (method === "esbgk" || (method === "hybrid" && exchange === "single-rate")) &&
    "ESBGK alone or at one rate gets temperatures wrong by up to 3.5 %. Use the default method, or solver.weights: even."
  );
}

/** A flow into vacuum carries the heat off. */
function inDenseGas({ spec, settings, frame, extremes }: Model): string | false {
  return (
    settings.method === "hybrid" &&
    baseCellSize(frame, settings) > COARSE * extremes.meanFreePath &&
    !hasVacuum(spec) &&
    "slow gas in cells of several mean free paths is up to 2.5 % too hot. Use more particles, or solver.weights: even."
  );
}

function inTraces({ settings, frame, extremes }: Model): string | false {
  return (
    settings.shares !== undefined &&
    extremes.meanFreePath < SLOW_DIFFUSION * frame.narrowest &&
    "a heavy trace in slow gas is up to 10 % too thin. To know it there, make it 1 % of the gas with solver.weights: even, and scale the result."
  );
}

export function twinWarnings(model: Model): string[] {
  if (model.settings.reweighs !== "locally" || model.settings.method === "free") return [];
  return [inEsbgk(model), inDenseGas(model), inTraces(model)].flatMap((fault) =>
    fault ? [`Where the weights change steeply, as at a narrow opening, ${fault}`] : [],
  );
}
