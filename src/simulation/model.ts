// Builds the model of a run from its case.
import { amendingProblems } from "../case/errors.js";
import type { Case } from "../case/types.js";
import type { KernelKind } from "../engine/kernel.js";
import type { Model, Settings } from "../engine/model.js";
import { extremesOf } from "../gas/extremes.js";
import { Mixture } from "../gas/mixture.js";
import { settlingOf } from "../gas/settling.js";
import { Chambers } from "../geometry/chambers.js";
import { frameOf } from "../geometry/frame.js";
import { narrowOpenings, openingsOf } from "../geometry/openings.js";
import { type Shape, shapeOf } from "../geometry/outline.js";
import { Space } from "../geometry/space.js";
import { cutSpatialSurfaces } from "../geometry/spatial/elements.js";
import { Room } from "../geometry/spatial/room.js";
import { spatialOpeningsOf } from "../geometry/spatial/throats.js";
import { cutSurfaces, type SurfaceData, surfacesOf } from "../geometry/surfaces.js";
import { checkRoom } from "../input/check-room.js";
import { baseCellSize, chooseSettings, type Physics } from "./settings.js";

function physicsOf(spec: Case, shapes: readonly Shape[]): Physics {
  const mixture = new Mixture(spec);
  const frame = frameOf(spec.domain);
  const space = frame.hasZ ? Room.of(spec) : Space.of(frame, shapes);
  const openings = space instanceof Room ? spatialOpeningsOf(spec, space) : openingsOf(spec, space);
  return { spec, mixture, frame, space, extremes: extremesOf(spec, mixture), openings };
}

function completed(physics: Physics, settings: Settings, data: SurfaceData): Model {
  const { spec, frame, openings } = physics;
  const surfaces = surfacesOf(spec, data);
  // A gap that is narrower than a base cell parts the cells on its two sides, as the wall around it does.
  const gaps = narrowOpenings(openings, baseCellSize(frame, settings)).filter(({ stretch }) => !stretch);
  const space = physics.space.dividedBy(gaps);
  const parts = { ...physics, space, settings, surfaces, chambers: new Chambers(space, openings, surfaces) };
  return { ...parts, settling: settlingOf(parts, settings.method !== "free", settings.timeStep) };
}

export function modelOf(spec: Case, kernel: KernelKind = "wasm"): Model {
  const physics = physicsOf(spec, spec.domain.z ? [] : spec.bodies.map((body) => shapeOf(body)));
  const settings = chooseSettings(physics, kernel);
  const { space, frame } = physics;
  if (space instanceof Space) return completed(physics, settings, cutSurfaces(spec, space, settings));
  const surfaces = cutSpatialSurfaces(spec, space, settings, baseCellSize(frame, settings));
  checkRoom(spec, space, surfaces);
  return completed(physics, settings, surfaces);
}

/** The same for a case from a file, which a refusal then names. */
export function modelOfFile(spec: Case, file: string, kernel?: KernelKind): Model {
  return amendingProblems(
    () => modelOf(spec, kernel),
    (problem) => ({ ...problem, file }),
  );
}

/** A run that resumes keeps the settings, outlines and wall elements that it began with. */
export function storedModel(spec: Case, settings: Settings, shapes: readonly Shape[], surfaces: SurfaceData): Model {
  return completed(physicsOf(spec, shapes), settings, surfaces);
}
