// Which runs give their particles unequal weights: by species, and by place.

import { boundariesOf, fedStatesOf, isOpen, outsideStatesOf } from "../case/boundaries.js";
import type { GasState } from "../case/types.js";
import type { Settings } from "../engine/model.js";
import { changingSpecies } from "../gas/reactions/processes.js";
import { narrowOpenings, type Opening } from "../geometry/openings.js";
import { rounded, sum } from "../math/portable.js";
import type { Physics } from "./settings.js";

/** A species that is nowhere more of the gas than this is a trace, and has up to a quarter as many particles as the rest. */
const TRACE = 1e-3;
const TRACE_PARTICLES = 0.25;
/** Weights follow the gas where its densities differ by more than this. */
const WIDE_RANGE = 100;
/** Gas spreads from an opening that is narrower than this share of the domain. */
const NARROW = 1 / 8;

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

/** `mayChoose` is false for the TypeScript kernel, which has even weights unless the case insists. */
export function chooseWeighting(physics: Physics, mayChoose: boolean): Pick<Settings, "reweighs" | "shares"> {
  const { spec } = physics;
  const { weights } = spec.solver;
  const isLocal = weights === "local" || (weights === undefined && mayChoose && spansDecades(physics));
  return {
    reweighs: isLocal ? "locally" : spec.time.frames && isOpen(spec) ? "alike" : undefined,
    shares: weights !== "even" && mayChoose ? sharesOf(physics) : undefined,
  };
}
