// Faults of bodies in three dimensions that show only once their walls are known.
import { refuse } from "../case/errors.js";
import type { Case } from "../case/types.js";
import { faceName } from "../geometry/faces.js";
import { showPlace } from "../geometry/outline.js";
import { highOf, lowOf } from "../geometry/spatial/polygons.js";
import type { Room } from "../geometry/spatial/room.js";
import type { SurfaceData } from "../geometry/surfaces.js";

/** Periodic faces must have the same gas on them, to this share of their size. */
const MISMATCH = 1e-5;

export function checkRoom(spec: Case, room: Room, { elements }: SurfaceData): void {
  const { frame } = room;
  if (elements.every(({ area }) => area === 0))
    refuse(
      ["bodies"],
      undefined,
      `They fill the domain, ${showPlace(lowOf(frame))} to ${showPlace(highOf(frame))}. A mesh encloses the solid, unless it has gas: inside. Check their positions and units.`,
    );
  for (const side of [0, 2, 4]) {
    const names = [side, side + 1].map((one) => faceName(frame, one));
    if (spec.boundaries[names[0]]?.type !== "periodic") continue;
    const [low, high] = names.map((name) => elements.find(({ surface }) => surface === name));
    const shifts = [0, 1, 2].map((axis) =>
      axis === side >> 1 ? 0 : (low?.middle?.[axis] ?? 0) - (high?.middle?.[axis] ?? 0),
    );
    const [lowArea, highArea] = [low?.area ?? 0, high?.area ?? 0];
    if (
      Math.abs(lowArea - highArea) > MISMATCH * lowArea ||
      shifts.some((shift) => Math.abs(shift) > MISMATCH * frame.widest)
    )
      refuse(
        ["bodies"],
        undefined,
        `They cover different parts of the periodic faces ${names.join(" and ")}. Make them match, or keep them clear of both.`,
      );
  }
}
