// What the quick move knows of the walls around each place: how far off they are, and in space a plane that has them behind it.

import { GuardRecord, type WorldRecord } from "../generated/layout.js";
import { axesIn, type Box, partOf } from "../geometry/frame.js";
import { distanceToGate, planeOfGate } from "../geometry/gates.js";
import { LineIndex } from "../geometry/lines.js";
import type { FacetIndex } from "../geometry/spatial/facets.js";
import { boxBetween, highOf, lowOf, type Plane } from "../geometry/spatial/polygons.js";
import { norm, sum } from "../math/portable.js";
import { along, magnitude, minus, plus, times, type Vector } from "../math/vectors.js";
import type { Heap } from "./heap.js";
import type { Model } from "./model.js";

export const FAR = 1e18;

export interface Surroundings {
  /** Near a wall a tile has at least this many squares a side, so that few particles need tracing. */
  squaresNearWalls: number;
  /** A distance from a base cell within which there is no wall, if it is not near one. */
  ofTile(base: number): number | undefined;
  /** The same for a square of one that is near, and the number of its Guard, or zero. */
  ofSquare(base: number, square: Box): { clearance: number; guard: number };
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

export function planeSurroundings(model: Model, skin: number): Surroundings {
  const { frame, surfaces, settings } = model;
  const toGates = gateClearance(model);
  const walls = new LineIndex(surfaces.segments);
  // A straight path can cut through an inner cylinder with both its ends outside it.
  const innerRadius = frame.axisymmetric && frame.y0 > 0 ? frame.y0 : -FAR;
  const clearanceOf = (box: Box): number => {
    const { x0, y0, x1, y1 } = box;
    const toWalls = walls.clearanceAt((x0 + x1) / 2, (y0 + y1) / 2) - norm(x1 - x0, y1 - y0) / 2;
    return Math.min(toWalls, y0 - innerRadius, toGates(box)) - 4 * skin;
  };
  return {
    squaresNearWalls: 4,
    ofTile(base) {
      const box = partOf(frame, base, [settings.columns, settings.rows, 1]);
      const clearance = clearanceOf(box);
      return clearance < NEAR * Math.min(box.x1 - box.x0, box.y1 - box.y0) ? undefined : clearance;
    },
    ofSquare: (_, square) => ({ clearance: clearanceOf(square), guard: 0 }),
  };
}

/** These are found once, for the eighths of each base cell, and serve however the grid is refined. It writes the guards. */
export function spatialSurroundings(heap: Heap, world: WorldRecord, model: Model, walls: FacetIndex): Surroundings {
  const { frame, settings } = model;
  const toGates = gateClearance(model);
  const counts: Vector = [settings.columns, settings.rows, settings.layers ?? 1];
  const first = partOf(frame, 0, counts);
  const sides = minus(highOf(first), lowOf(first));
  const reach = GUARD_REACH * Math.min(...sides);
  const clearanceOf = (box: Box, radius: number): number =>
    Math.min(
      walls.members.length === 0 ? FAR : walls.clearanceAt(middleOf(box), HORIZON * Math.max(...sides)) - radius,
      toGates(box),
    ) -
    4 * world.skin;
  const guards: Plane[] = [];
  const eighths = new Map<number, ReturnType<Surroundings["ofSquare"]>[]>();
  const tiles = new Float64Array(counts[0] * counts[1] * counts[2]).map((_, base) => {
    const box = partOf(frame, base, counts);
    const whole = clearanceOf(box, magnitude(sides) / 2);
    if (whole >= NEAR * Math.min(...sides)) return whole;
    const own = Array.from({ length: 8 }, (_, eighth) => {
      const part = partOf(box, eighth, [2, 2, 2]);
      const clearance = clearanceOf(part, magnitude(sides) / 4);
      const around = boxBetween(
        along(lowOf(part), [1, 1, 1], -1.01 * reach),
        along(highOf(part), [1, 1, 1], 1.01 * reach),
      );
      if (clearance >= reach) return { clearance, guard: 0 };
      // Without collisions a step is far longer than a guard reaches.
      if (settings.method === "free" || toGates(part) < 1.01 * reach) return { clearance, guard: 0 };
      const plane = walls.planeOver(around);
      return plane && Number.isFinite(plane.offset)
        ? { clearance, guard: guards.push(plane) }
        : { clearance: reach, guard: 0 };
    });
    eighths.set(base, own);
    return whole;
  });
  world.guardReach = reach * reach;
  world.guards = heap.allocate((guards.length + 1) * GuardRecord.size);
  for (const [index, { normal, offset }] of guards.entries()) {
    const record = GuardRecord.at(heap, world.guards, index + 1);
    [record.x, record.y, record.z] = normal;
    // A facet reaches a margin past its corners along each axis, and the kernel's product is in f32.
    record.offset = offset + 2 * walls.margin + 4 * world.skin;
  }
  return {
    squaresNearWalls: 2,
    ofTile: (base) => (eighths.has(base) ? undefined : tiles[base]),
    ofSquare(base, square) {
      const [x, y, z] = minus(middleOf(square), middleOf(partOf(frame, base, counts)));
      return eighths.get(base)?.[Number(x > 0) + 2 * Number(y > 0) + 4 * Number(z > 0)] ?? { clearance: 0, guard: 0 };
    },
  };
}
