// The Knudsen and Mach numbers by which a run is quoted.
import { outsideStatesOf } from "../case/boundaries.js";
import { scalesOf } from "../case/free-stream.js";
import type { Model } from "../engine/model.js";
import { rounded } from "../math/portable.js";
import type { Regime } from "../results/facts.js";
import { sizeOfBodies } from "./settings.js";

/** A reservoir has none. */
export function regimeOf(model: Model): Regime | undefined {
  const { spec, mixture, extremes, frame } = model;
  const streams = spec.bodies.length > 0 ? outsideStatesOf(spec) : [];
  const stream = streams.find(
    ({ velocity, temperature, numberDensity }) => velocity?.some(Boolean) && temperature * numberDensity > 0,
  );
  const meanFreePath = stream
    ? mixture.meanFreePath(mixture.densitiesOf(stream), stream.temperature)
    : extremes.meanFreePath;
  if (frame.dimensions === 0 || !Number.isFinite(meanFreePath)) return undefined;
  const length = sizeOfBodies(model);
  const mach = stream && scalesOf(stream, spec.species).mach;
  return {
    knudsenNumber: rounded(meanFreePath / length, 4),
    meanFreePath: rounded(meanFreePath, 4),
    length: rounded(length, 4),
    ...(mach && { mach: rounded(mach, 4) }),
  };
}
