// Which runs give their particles unequal weights: by species, and by place.

import { boundariesOf, fedStatesOf, isDuct, isOpen, outsideStatesOf } from "../case/boundaries.js";
import type { GasState, Method } from "../case/types.js";
import type { Settings } from "../engine/model.js";
import { changingSpecies } from "../gas/reactions/processes.js";
import { narrowOpenings, type Opening } from "../geometry/openings.js";
import { BOLTZMANN } from "../math/constants.js";
import { rounded, sum } from "../math/portable.js";
import { magnitude } from "../math/vectors.js";
import type { Physics } from "./settings.js";

/** A species that is nowhere more of the gas than this is a trace, and has up to a quarter as many particles as the rest. */
const TRACE = 1e-3;
const TRACE_PARTICLES = 0.25;
/** Weights follow the gas where its densities differ by more than this. */
const WIDE_RANGE = 100;
/** Gas spreads from an opening that is narrower than this share of the domain. */
const NARROW = 1 / 8;
/** In √(kT/m): Mach 2 or a little more. The loads in a slower stream are small beside the noise that thinning adds. */
const SUPERSONIC = 2.6;

/** The species' densities in each gas that the case gives. Initial states add to those that fill the domain. */
function givenDensities({ spec, mixture }: Physics): number[][] {
  const together = (states: GasState[]): number[] =>
    mixture.ids.map((_, s) => sum(states.map((state) => mixture.densitiesOf(state)[s])));
  const everywhere = spec.initial.filter(({ region }) => !region);
  return [
    everywhere,
    ...spec.initial.flatMap((state) => (state.region ? [[...everywhere, state]] : [])),
    ...[...outsideStatesOf(spec), ...(spec.startFrom?.states ?? [])].map((state) => [state]),
  ]
    .map(together)
    .filter((densities) => sum(densities) > 0);
}

/** The minor gases of an atmosphere are not what its user is asking about. A species that reacts has the weight of its partners. */
function sharesOf(physics: Physics): number[] | undefined {
  const { spec, mixture } = physics;
  const gases = [
    ...givenDensities(physics),
    ...fedStatesOf(spec).map((state) => mixture.densitiesOf({ ...state, numberDensity: 1 })),
  ];
  const changing = changingSpecies(spec);
  const fractions = mixture.ids.map((id, s) =>
    changing.has(id) ? 1 : Math.max(...gases.map((densities) => densities[s] / sum(densities))),
  );
  const isTrace = (fraction: number): boolean => fraction > 0 && fraction < TRACE;
  const count = fractions.filter(isTrace).length;
  if (count === 0 || spec.freeStream?.altitude !== undefined) return undefined;
  return fractions.map((fraction) =>
    isTrace(fraction) ? rounded(fraction / Math.min(TRACE_PARTICLES, 1 / count), 2) : 1,
  );
}

export function spreadingOpenings({ openings, frame }: Pick<Physics, "openings" | "frame">): Opening[] {
  return frame.dimensions < 2 ? [] : narrowOpenings(openings, NARROW * frame.widest);
}

function spansDecades(physics: Physics): boolean {
  const { spec, frame, supply } = physics;
  if (spec.freeStream || frame.dimensions === 0) return false;
  const densities = [...givenDensities(physics).map(sum), ...supply.densities.filter((density) => density > 0)];
  const types = boundariesOf(spec).map(({ type }) => type);
  const narrow = spreadingOpenings(physics);
  return (
    Math.max(...densities) > WIDE_RANGE * Math.min(...densities) ||
    (types.includes("vacuum") && narrow.length > 0) ||
    (types.includes("pump") && narrow.some(({ stretch }) => !stretch))
  );
}

/** A body in a supersonic stream, in a run that ends on its loads' errors. */
function isAboutLoads({ spec, frame, mixture }: Physics, method: Method): boolean {
  const streams = outsideStatesOf(spec);
  const isFast = (gas: GasState): boolean =>
    magnitude(gas.velocity ?? [0, 0, 0]) >
    SUPERSONIC * Math.sqrt((BOLTZMANN * gas.temperature) / mixture.meanMass(mixture.densitiesOf(gas)));
  return (
    spec.time.end === undefined &&
    spec.bodies.length > 0 &&
    frame.dimensions > 1 &&
    (method === "hybrid" || method === "dsmc") &&
    !isDuct(spec) &&
    !spec.time.quantities?.includes("field") &&
    streams.length > 0 &&
    streams.every(isFast)
  );
}

function reweighingOf(physics: Physics, method: Method, mayChoose: boolean): Settings["reweighs"] {
  const { spec } = physics;
  const { weights } = spec.solver;
  const chooses = weights === undefined && mayChoose;
  if (weights === "local" || (chooses && spansDecades(physics))) return "locally";
  if (weights === "walls" || (chooses && isAboutLoads(physics, method))) return "walls";
  return spec.time.frames && isOpen(spec) ? "alike" : undefined;
}

/** `mayChoose` is false for the TypeScript kernel, which has even weights unless the case insists. */
export function chooseWeighting(
  physics: Physics,
  method: Method,
  mayChoose: boolean,
): Pick<Settings, "reweighs" | "shares"> {
  return {
    reweighs: reweighingOf(physics, method, mayChoose),
    shares: physics.spec.solver.weights !== "even" && mayChoose ? sharesOf(physics) : undefined,
  };
}
