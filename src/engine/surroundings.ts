// What the quick move knows of the walls around each place: how far off they are, and a plane that has them behind it.

import { GuardRecord, type WorldRecord } from "../generated/layout.js";
import { axesIn, type Box, partOf } from "../geometry/frame.js";
import { distanceToGate, planeOfGate } from "../geometry/gates.js";
import { distanceTo, LineIndex, normalOf, sideOf } from "../geometry/lines.js";
import type { FacetIndex } from "../geometry/spatial/facets.js";
import { boxBetween, highOf, lowOf, type Plane } from "../geometry/spatial/polygons.js";
import { sum } from "../math/portable.js";
import { along, minus, plus, times, type Vector } from "../math/vectors.js";
import type { Heap } from "./heap.js";
import type { Model } from "./model.js";

export const FAR = 1e18;

interface Square {
  clearance: number;
  guard: number;
}

export interface Surroundings {
  /** Near a wall a tile has at least this many squares a side, so that few particles need tracing. */
  squaresNearWalls: number;
  /** A distance from a base cell within which there is no wall, if it is not near one. */
  ofTile(base: number): number | undefined;
  /** The same for a square of one that is near, and the number of its Guard, or zero. */
  ofSquare(base: number, square: Box): Square;
}

/** A tile is near a wall within this share of its shortest side. */
const NEAR = 0.5;
/** In base cells: the flights that guards vouch for, and the distance beyond which walls are not looked for. */
const GUARD_REACH = 0.45;
const HORIZON = 8;

/** The distance from a box to the nearest gate, from below. Gates count only flights that are traced. */
function gateClearance({ spec, frame }: Model): (box: Box) => number {
  const gates = (spec.gates ?? []).map((gate) => planeOfGate(gate, frame));
  if (gates.length === 0) return () => FAR;
  return (box) => {
    const sides = minus(highOf(box), lowOf(box));
    const radius = Math.sqrt(sum(axesIn(frame).map((axis) => sides[axis] * sides[axis]))) / 2;
    return Math.min(...gates.map((gate) => distanceToGate(gate, middleOf(box)))) - radius;
  };
}

function middleOf(box: Box): Vector {
  return times(plus(lowOf(box), highOf(box)), 0.5);
}

/** The walls, with planes measured from the frame's origin. Each reaches `margin` past its corners. */
export type Obstacles = Pick<FacetIndex, "clearanceAt" | "planeOver" | "margin">;

export function planeObstacles({ frame, surfaces }: Model, skin: number): Obstacles | undefined {
  if (surfaces.segments.length === 0) return undefined;
  const walls = new LineIndex(surfaces.segments);
  return {
    margin: skin,
    clearanceAt: ([x, y]) => walls.clearanceAt(x, y),
    planeOver(box) {
      const near = walls.near(box);
      if (near.length === 0) return undefined;
      const [x, y] = middleOf(box);
      // Of the two sides of a sheet, the one that faces the middle.
      const gaps = near.map((wall) => distanceTo(wall, x, y) + (sideOf(wall, x, y) < 0 ? skin : 0));
      const [normalX, normalY] = normalOf(near[gaps.indexOf(gaps.reduce((a, b) => Math.min(a, b)))]);
      const heightOf = (px: number, py: number): number =>
        normalX * (px - frame.originX) + normalY * (py - frame.originY);
      const offset = near.reduce((top, { x0, y0, x1, y1 }) => Math.max(top, heightOf(x0, y0), heightOf(x1, y1)), -FAR);
      return { normal: [normalX, normalY, 0], offset };
    },
  };
}

/** They are found once, for the parts of each base cell, and serve however the grid is refined. This writes the guards. */
export function surroundingsOf(heap: Heap, world: WorldRecord, model: Model, walls?: Obstacles): Surroundings {
  const { frame, settings } = model;
  const toGates = gateClearance(model);
  // A straight path can cut through an inner cylinder with both its ends outside it.
  const innerRadius = frame.axisymmetric && frame.y0 > 0 ? frame.y0 : -FAR;
  const toUnguarded = (box: Box): number => Math.min(toGates(box), box.y0 - innerRadius);
  const counts: Vector = [settings.columns, settings.rows, settings.layers ?? 1];
  const parts: Vector = frame.hasZ ? [2, 2, 2] : [4, 4, 1];
  const first = partOf(frame, 0, counts);
  const sides = axesIn(frame).map((axis) => highOf(first)[axis] - lowOf(first)[axis]);
  const [shortest, radius] = [Math.min(...sides, FAR), Math.sqrt(sum(sides.map((side) => side * side))) / 2];
  const reach = GUARD_REACH * shortest;
  const clearanceOf = (box: Box, own: number): number =>
    Math.min(walls ? walls.clearanceAt(middleOf(box), HORIZON * Math.max(...sides)) - own : FAR, toUnguarded(box)) -
    4 * world.skin;

  const guards: Plane[] = [];
  const describe = (part: Box): Square => {
    const clearance = clearanceOf(part, radius / parts[0]);
    // Without collisions a step in space is far longer than a guard reaches.
    const isTooLong = frame.hasZ && settings.method === "free";
    if (!walls || clearance >= reach || isTooLong || toUnguarded(part) < 1.01 * reach) return { clearance, guard: 0 };
    const plane = walls.planeOver(
      boxBetween(along(lowOf(part), [1, 1, 1], -1.01 * reach), along(highOf(part), [1, 1, 1], 1.01 * reach)),
    );
    return plane && Number.isFinite(plane.offset)
      ? { clearance, guard: guards.push(plane) }
      : { clearance: reach, guard: 0 };
  };
  const tiles: (number | Square[])[] = [];
  const tileAt = (base: number): number | Square[] => {
    if (tiles[base] !== undefined) return tiles[base];
    const box = partOf(frame, base, counts);
    const whole = clearanceOf(box, radius);
    tiles[base] =
      whole >= NEAR * shortest
        ? whole
        : Array.from({ length: parts[0] * parts[1] * parts[2] }, (_, part) => describe(partOf(box, part, parts)));
    return tiles[base];
  };
  for (let base = 0; walls && base < counts[0] * counts[1] * counts[2]; base++) tileAt(base);

  world.guardReach = guards.length > 0 ? reach * reach : 0;
  world.guards = heap.allocate((guards.length + 1) * GuardRecord.size);
  for (const [index, { normal, offset }] of guards.entries()) {
    const record = GuardRecord.at(heap, world.guards, index + 1);
    [record.x, record.y, record.z] = normal;
    // The margin is along each axis, and the kernel's product is in f32.
    record.offset = offset + 2 * (walls?.margin ?? 0) + 4 * world.skin;
  }
  return {
    squaresNearWalls: parts[0],
    ofTile(base) {
      const tile = tileAt(base);
      return typeof tile === "number" ? tile : undefined;
    },
    ofSquare(base, square) {
      const [tile, box, middle] = [tileAt(base), partOf(frame, base, counts), middleOf(square)];
      if (typeof tile === "number") return { clearance: tile, guard: 0 };
      const [low, high] = [lowOf(box), highOf(box)];
      const [x, y, z] = parts.map((count, axis) =>
        Math.floor((count * (middle[axis] - low[axis])) / (high[axis] - low[axis])),
      );
      return tile[x + parts[0] * (y + parts[1] * z)];
    },
  };
}
