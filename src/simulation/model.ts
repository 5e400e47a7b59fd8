// Builds the model of a run from its case.
import { fedStatesOf } from "../case/boundaries.js";
import { amendingProblems } from "../case/errors.js";
import type { Case } from "../case/types.js";
import type { KernelKind } from "../engine/kernel.js";
import type { Model, Settings } from "../engine/model.js";
import { extremesOf } from "../gas/extremes.js";
import { Mixture } from "../gas/mixture.js";
import { supplyOf } from "../gas/network.js";
import { settlingOf } from "../gas/settling.js";
import { Chambers } from "../geometry/chambers.js";
import { frameOf } from "../geometry/frame.js";
import { mouthsOf } from "../geometry/mouths.js";
import { narrowOpenings, openingsOf } from "../geometry/openings.js";
import { type Shape, shapeOf } from "../geometry/outline.js";
import { Space } from "../geometry/space.js";
import { cutSpatialSurfaces } from "../geometry/spatial/elements.js";
import { Room } from "../geometry/spatial/room.js";
import { spatialOpeningsOf } from "../geometry/spatial/throats.js";
import { cutSurfaces, type SurfaceData, type Surfaces, surfacesOf } from "../geometry/surfaces.js";
import { checkRoom } from "../input/check-room.js";
import { checkPlumbing } from "./check-plumbing.js";
import { baseCellSize, chooseSettings, type Physics } from "./settings.js";

/** Until the surfaces are cut, feeds are taken to make a gas that is too thin to collide. */
const THIN = 1e10;

function physicsOf(spec: Case, shapes: readonly Shape[]): Physics {
  const mixture = new Mixture(spec);
  const frame = frameOf(spec.domain);
  const space = frame.hasZ ? Room.of(spec) : Space.of(frame, shapes);
  const openings = space instanceof Room ? spatialOpeningsOf(spec, space) : openingsOf(spec, space);
  const [fed] = fedStatesOf(spec);
  const supply = { densities: [], densest: fed ? mixture.densitiesOf({ ...fed, numberDensity: THIN }) : [] };
  return { spec, mixture, frame, space, extremes: extremesOf(spec, mixture, supply.densest), openings, supply };
}

function completed(physics: Physics, settings: Settings, data: SurfaceData): Model {
  const { spec, frame, mixture } = physics;
  const surfaces = surfacesOf(spec, data);
  const openings = [...physics.openings, ...mouthsOf(frame, surfaces)];
  // A gap that is narrower than a base cell parts the cells on its two sides, as the wall around it does.
  const gaps = narrowOpenings(openings, baseCellSize(frame, settings)).filter(({ stretch }) => !stretch);
  const space = physics.space.dividedBy(gaps);
  const plumbing = {
    ...physics,
    space,
    settings,
    surfaces,
    openings,
    chambers: new Chambers(space, openings, surfaces),
  };
  const supply = supplyOf(plumbing);
  const parts = {
    ...plumbing,
    supply,
    extremes: supply.densest.some(Boolean) ? extremesOf(spec, mixture, supply.densest) : physics.extremes,
  };
  return { ...parts, settling: settlingOf(parts, settings.method !== "free", settings.timeStep) };
}

function modelWith(physics: Physics, settings: Settings): Model {
  const { spec, space, frame } = physics;
  if (space instanceof Space) return completed(physics, settings, cutSurfaces(spec, space, settings));
  const surfaces = cutSpatialSurfaces(spec, space, settings, baseCellSize(frame, settings));
  checkRoom(spec, space, surfaces);
  return completed(physics, settings, surfaces);
}

/** The settings decide how the surfaces are cut, and those tell how wide the mouths are and how dense the feeds make the gas. */
export function modelOf(spec: Case, kernel: KernelKind = "wasm", ranks = 1): Model {
  const physics = physicsOf(spec, spec.domain.z ? [] : spec.bodies.map((body) => shapeOf(body)));
  const first = modelWith(physics, chooseSettings(physics, kernel, ranks));
  const { openings, extremes, supply } = first;
  checkPlumbing(first);
  if (openings.length === physics.openings.length && extremes === physics.extremes) return first;
  return modelWith(physics, chooseSettings({ ...physics, openings, extremes, supply }, kernel, ranks));
}

/** The same for a case from a file, which a refusal then names. */
export function modelOfFile(spec: Case, file: string, kernel?: KernelKind, ranks?: number): Model {
  return amendingProblems(
    () => modelOf(spec, kernel, ranks),
    (problem) => ({ ...problem, file }),
  );
}

/** A run that resumes keeps the settings, outlines and wall elements that it began with. */
export function storedModel(spec: Case, settings: Settings, shapes: readonly Shape[], surfaces: SurfaceData): Model {
  return completed(physicsOf(spec, shapes), settings, surfaces);
}

/** The walls of a run in three dimensions. Its case as run gives the same triangles and elements again. */
export function spatialWallsOf(spec: Case): { room: Room; surfaces: Surfaces } {
  const [room, [columns, rows, layers] = []] = [Room.of(spec), spec.domain.cells];
  const base = { columns, rows, layers };
  return { room, surfaces: surfacesOf(spec, cutSpatialSurfaces(spec, room, base, baseCellSize(room.frame, base))) };
}
