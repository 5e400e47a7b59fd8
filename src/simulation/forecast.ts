// What the case alone shows will be wrong with its results. `check` tells of these, and so does the summary.

import { fedStatesOf, outsideStatesOf, passesGas } from "../case/boundaries.js";
import { type Model, shareOf } from "../engine/model.js";
import { cutGrid } from "../geometry/cut-grid.js";
import { faceName, pointOn, sidesOf } from "../geometry/faces.js";
import { lengthOf } from "../geometry/lines.js";
import { showPlace } from "../geometry/outline.js";
import { Space } from "../geometry/space.js";
import { rounded, sum } from "../math/portable.js";
import { FEWEST_PARTICLES } from "../results/unseen.js";
import { firstMoleculesPerWeight, withFirstWeights } from "./first-weights.js";
import { hotMoleculeWarnings } from "./hot-molecules.js";
import { roomOf } from "./places.js";
import { reactionForecast } from "./reaction-forecast.js";
import { twinWarnings } from "./twins.js";

/** Averaging that starts within this many settling times still has a twentieth of the start in it. */
const TOO_SOON = 3;
/** Cells along an axis that are enough to count particles by: their weights are those of the real grid to a factor. */
const MOST_CELLS = 64;
/** A step should span this many steps of an f32 position, or rounding shows in the motion. */
const LEAST_FLIGHT = 20 * 2 ** -24;

/** What takes a slow case so long, as the start of a sentence. */
export function describeSlowness({ settling, chambers }: Model): string | undefined {
  if (!settling.slow) return undefined;
  const { x, y, z } = chambers.all[settling.slow.chamber];
  const gas = chambers.all.length > 1 ? `The gas around ${showPlace([x, y, z], 3)}` : "The gas";
  const needs =
    settling.slow.cause === "filling"
      ? "to fill or empty through its openings"
      : "to take on the temperature of its walls";
  return `${gas} needs about ${rounded(settling.time, 2)} s ${needs}`;
}

function earlyAveraging(model: Model): string[] {
  const { sampleFrom } = model.spec.time;
  const slowness = describeSlowness(model);
  if (!slowness || sampleFrom === undefined || sampleFrom >= TOO_SOON * model.settling.time) return [];
  return [
    `${slowness}, and averaging starts at ${rounded(sampleFrom)} s, so the results still show how it began. For the steady state, leave out time.sampleFrom and time.end.`,
  ];
}

/** Each species of each initial state that gets too few particles to stand for it. */
function scarceGases(model: Model): string[] {
  const { spec, settings, mixture, space } = model;
  if (spec.initial.length === 0) return [];
  const [columns, rows] = [settings.columns, settings.rows].map((cells) => Math.min(cells, MOST_CELLS));
  // In space cutting a grid is slow, and only weights that follow the gas need one.
  const base =
    settings.layers && settings.reweighs !== "locally"
      ? undefined
      : cutGrid(space, { columns, rows, layers: settings.layers });
  const moleculesPerWeight = firstMoleculesPerWeight(model, base);
  const grid = base && withFirstWeights(model, base, moleculesPerWeight);
  const streams = [...outsideStatesOf(spec), ...fedStatesOf(spec)];
  return spec.initial.flatMap((state, index) => {
    const room = roomOf(model, grid, state.region) / moleculesPerWeight;
    const densities = mixture.densitiesOf(state);
    if (sum(densities) > 0 && room === 0)
      return [`initial.${index} lies wholly within the bodies, and adds no gas. Check its region.`];
    return mixture.ids.flatMap((id, s) => {
      const count = (densities[s] * room) / shareOf(model, s);
      // What a stream brings is judged once the run has seen it.
      if (
        count === 0 ||
        count >= Math.min(FEWEST_PARTICLES, settings.particles / 100) ||
        streams.some((gas) => gas.fractions[id] > 0 && !state.region)
      )
        return [];
      const enough = rounded((settings.particles * FEWEST_PARTICLES) / count, 1);
      return [
        `The particles cannot represent the ${id} of initial.${index}: it comes to ${rounded(count, 2)} of them, so its density is wrong or zero, and so are the loads from it. It needs solver.particles of about ${enough.toExponential(0).replace("+", "")}, or a run of its own.`,
      ];
    });
  });
}

function idleBodies({ spec, space, frame }: Model): string[] {
  const wetted = new Set(space.walls.map(({ body }) => body));
  const hidden = spec.bodies.filter((_, body) => !wetted.has(body));
  const alongFaces = sidesOf(frame).flatMap((side) => {
    if (!(space instanceof Space)) return [];
    const name = faceName(frame, side);
    const level = pointOn(frame, side, 0)[side >> 1];
    const face = spec.boundaries[name];
    const lying = space.solids.edges.all.find(
      (edge) =>
        space.solids.shapes[edge.body].kind !== "solid" &&
        lengthOf(edge) > 0 &&
        (side < 2 ? [edge.x0, edge.x1] : [edge.y0, edge.y1]).every((end) => end === level),
    );
    // A chamber that ends on a stream is plainly meant to be fed by it.
    if (
      !lying ||
      !face ||
      (space.solids.shapes[lying.body].kind === "chamber" && passesGas(face) && face.type !== "vacuum")
    )
      return [];
    return [
      `Part of "${spec.bodies[lying.body].name}" lies along the face ${name}, whose type, ${face.type}, holds there instead. If it is meant as a wall, move the face away from it.`,
    ];
  });
  return [
    ...hidden.map(
      ({ name }) =>
        `No gas reaches "${name}": other bodies cover it, or it is all outside the domain. Check its position.`,
    ),
    ...alongFaces,
  ];
}

function crawling({ frame, settings, extremes }: Model): string[] {
  const flight = (extremes.flowSpeed + extremes.thermalSpeed) * settings.timeStep;
  if (frame.dimensions === 0 || flight >= LEAST_FLIGHT * frame.widest) return [];
  return [
    `A particle moves ${rounded(flight, 2)} m in a step, and positions in a domain of ${rounded(frame.widest)} m are rounded to ${rounded(frame.widest * 2 ** -24, 2)} m, so the gas moves wrongly or not at all. Lengthen solver.timeStep, or shrink the domain.`,
  ];
}

/** They cost a grid, and both the estimate and the run ask for them. */
const known = new WeakMap<Model, string[]>();

export function forecastWarnings(model: Model): string[] {
  const warnings = known.get(model) ?? [
    ...idleBodies(model),
    ...scarceGases(model),
    ...earlyAveraging(model),
    ...crawling(model),
    ...twinWarnings(model),
    ...hotMoleculeWarnings(model),
    ...reactionForecast(model),
  ];
  known.set(model, warnings);
  return warnings;
}
