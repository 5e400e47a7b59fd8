// Settings that contradict each other, would be ignored, or would make a run hang.

import { boundariesOf, fedStatesOf, gasStatesOf, isSolid, passesGas, streamDirectionOf } from "../case/boundaries.js";
import { refuse } from "../case/errors.js";
import { LIMITS } from "../case/limits.js";
import type { Case } from "../case/types.js";
import { extremesOf } from "../gas/extremes.js";
import { Mixture } from "../gas/mixture.js";
import { processesOf } from "../gas/reactions/processes.js";
import { frameOf } from "../geometry/frame.js";
import { rounded } from "../math/portable.js";
import { checkMolecules } from "./check-molecules.js";

/** Work in a step grows with the collisions and wall hits in it. Far below these, results already mean nothing. */
const MOST_COLLISIONS = 1000;
const MOST_CROSSINGS = 200;

function checkTimeStep(spec: Case, timeStep: number): void {
  const path = ["solver", "timeStep"];
  const { speed, collisionRate } = extremesOf(spec, new Mixture(spec));
  const { narrowest } = frameOf(spec.domain);
  if (speed * timeStep > MOST_CROSSINGS * narrowest) {
    refuse(
      path,
      timeStep,
      `Particles would cross the domain many times in a step. Use less than ${rounded(narrowest / speed, 1)} s, or leave it out.`,
    );
  }
  const { method = "hybrid" } = spec.solver;
  if (method === "dsmc" && collisionRate * timeStep > MOST_COLLISIONS) {
    refuse(
      path,
      timeStep,
      `DSMC must resolve the time between collisions. Use less than ${rounded(0.3 / collisionRate, 1)} s, or leave it out.`,
    );
  }
  const { end, sampleFrom } = spec.time;
  if (end !== undefined && end < 0.5 * timeStep)
    refuse(["time", "end"], end, `This is less than one step of ${timeStep} s. Lengthen it.`);
  if ((end ?? sampleFrom ?? 0) / timeStep > LIMITS.steps)
    refuse(path, timeStep, `The run would take over ${LIMITS.steps} steps. Lengthen the step or shorten the run.`);
}

function checkQuantities(spec: Case): void {
  const { end, quantities = [] } = spec.time;
  const boundaries = boundariesOf(spec);
  for (const [index, goal] of quantities.entries()) {
    const path = ["time", "quantities", index];
    if (end !== undefined) refuse(path, goal, "time.end already says when to stop. Keep one of them.");
    if (goal === "flow" && !boundaries.some(passesGas) && !spec.gates)
      refuse(path, goal, "The case has no opening or gate for gas to flow through. Name field or a load instead.");
    if (goal !== "flow" && goal !== "field" && !boundaries.some(isSolid))
      refuse(path, goal, "The case has no wall to bear a load. Name field or flow instead.");
    if ((goal === "drag" || goal === "lift") && !streamDirectionOf(spec))
      refuse(path, goal, "The case has no moving stream to measure this by. Name pressure or shear instead.");
  }
}

export function checkSettings(spec: Case): void {
  checkMolecules(spec);
  const { method, order, exchange, particles, maxParticles, timeStep, refine } = spec.solver;
  const { end, sampleFrom, relativeError } = spec.time;
  if (gasStatesOf(spec).length + fedStatesOf(spec).length === 0)
    refuse(
      ["initial"],
      undefined,
      "There is no gas. Give an initial state with a density above zero, or an opening or a feed that brings some.",
    );
  if (method === "dsmc" || method === "free") {
    if (order === 2) refuse(["solver", "order"], order, `This applies to esbgk and hybrid, not ${method}. Remove it.`);
    if (exchange === "matched")
      refuse(["solver", "exchange"], exchange, `This applies to esbgk and hybrid, not ${method}. Remove it.`);
  }
  if (refine && frameOf(spec.domain).dimensions === 0)
    refuse(["solver", "refine"], refine, "A reservoir has no grid to refine. Remove this.");
  if (maxParticles !== undefined && maxParticles < (particles ?? 0))
    refuse(["solver", "maxParticles"], maxParticles, `This is below solver.particles. Use at least ${particles}.`);
  if ((spec.domain.cells ?? []).reduce((a, b) => a * b, Object.keys(spec.species).length) > LIMITS.runs) {
    refuse(
      ["domain", "cells"],
      spec.domain.cells,
      `Cells times species may be at most ${LIMITS.runs}. Use fewer cells.`,
    );
  }
  if (end !== undefined && relativeError !== undefined)
    refuse(["time", "relativeError"], relativeError, "time.end already says when to stop. Keep one of them.");
  if (end !== undefined && sampleFrom !== undefined && sampleFrom > end) {
    refuse(
      ["time", "sampleFrom"],
      sampleFrom,
      `Averaging would start after the run ends. Use less than time.end, ${end} s.`,
    );
  }
  if (end !== undefined && timeStep !== undefined && (spec.time.frames ?? 0) > end / timeStep + 0.5)
    refuse(
      ["time", "frames"],
      spec.time.frames,
      `The run has only ${Math.round(end / timeStep)} steps. Use at most so many frames.`,
    );
  const { frames, exposure } = spec.time;
  if (exposure !== undefined && exposure > (frames && end ? (1.000001 * end) / frames : 0))
    refuse(
      ["time", "exposure"],
      exposure,
      frames
        ? `This is longer than the time between frames. Use at most ${(end ?? 0) / frames} s.`
        : "There are no frames. Add time.frames, or remove this.",
    );
  if (spec.solver.frozen && !spec.reactions)
    refuse(["solver", "frozen"], true, "The case has no reactions to count. Add some, or remove this.");
  if (processesOf(spec).length > LIMITS.reactions)
    refuse(["reactions"], undefined, `With one for each partner, there are over ${LIMITS.reactions}. Use fewer.`);
  if (spec.solver.weights === "local" && frameOf(spec.domain).dimensions === 0)
    refuse(["solver", "weights"], "local", "A reservoir has only one place. Remove this.");
  if (spec.solver.weights === "walls" && (spec.bodies.length === 0 || !streamDirectionOf(spec) || frames))
    refuse(["solver", "weights"], "walls", "This is for a body in a stream, in a run without time.frames. Remove it.");
  checkQuantities(spec);
  if (timeStep !== undefined) checkTimeStep(spec, timeStep);
}
