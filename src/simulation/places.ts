// Where the gas of an initial state goes: the pockets of a grid that lie within a region.

import type { Region } from "../case/types.js";
import type { Model } from "../engine/model.js";
import { SOLID } from "../geometry/forks.js";
import { type Box, depthAt, sizeOfBox, within } from "../geometry/frame.js";
import type { Grid } from "../geometry/grid.js";
import { Patch } from "../geometry/patch.js";
import type { Trapezoid } from "../geometry/pockets.js";
import { highOf, lowOf } from "../geometry/spatial/polygons.js";
import { Room } from "../geometry/spatial/room.js";
import { sum } from "../math/portable.js";

/** Where a state fills one pocket of gas. `room` is its volume over the weight there. */
export interface Place {
  /** For a pocket that walls bound: its trapezoids. Otherwise it is the whole rectangle. */
  trapezoids?: Trapezoid[];
  /** In space: whether walls run through the box. */
  isCut?: boolean;
  rect: Box;
  room: number;
  weight: number;
  /** In space, where the cells do not differ, the pockets of a box are one place without a cell. */
  cell?: number;
}

/** Cutting a box in space costs too much to do again for each species. */
const cutVolumes = new WeakMap<Grid, Map<string, (number | undefined)[]>>();

function isCutIn(room: Room, rect: Box): boolean {
  return room.wallIndex.tree.someIn([...lowOf(rect), ...highOf(rect)], () => true);
}

function placeInSpace(room: Room, grid: Grid, region: Region | undefined): (leaf: number, rect: Box) => Place {
  const known = cutVolumes.get(grid) ?? new Map<string, number[]>();
  const volumes = known.get(JSON.stringify(region ?? {})) ?? [];
  cutVolumes.set(grid, known.set(JSON.stringify(region ?? {}), volumes));
  return (leaf, rect) => {
    const isCut = isCutIn(room, rect);
    volumes[leaf] ??= isCut || region ? sum(room.patchOf(rect).pockets.map(({ size }) => size)) : sizeOfBox(rect);
    return { isCut, rect, room: volumes[leaf] / grid.weightOf(0), weight: grid.weightOf(0) };
  };
}

export function forEachPlace(
  { space, spec }: Model,
  grid: Grid,
  region: Region | undefined,
  visit: (place: Place) => void,
): void {
  const isEven = grid.data.weights?.every((weight) => weight === grid.weightOf(0)) ?? true;
  const whole = space instanceof Room && isEven && !spec.startFrom ? placeInSpace(space, grid, region) : undefined;
  for (let leaf = 0; leaf < grid.leaves.count; leaf++) {
    const rect = within(grid.leaves.rect(leaf), region);
    if (grid.data.entries[leaf] === SOLID || sizeOfBox(rect) === 0) continue;
    if (whole) {
      visit(whole(leaf, rect));
      continue;
    }
    const patch = space.patchOf(rect);
    for (const [index, { size, y, inside }] of patch.pockets.entries()) {
      const cell = grid.cellAt(inside[0], inside[1], inside[2]);
      if (cell < 0) continue;
      const weight = grid.weightOf(cell);
      const shape =
        patch instanceof Patch
          ? {
              trapezoids: patch.clear
                ? undefined
                : patch.division.slabs.flat().filter(({ pocket }) => pocket === index),
            }
          : { isCut: space instanceof Room && isCutIn(space, rect) };
      visit({ ...shape, rect, room: (size * depthAt(grid.frame, y)) / weight, weight, cell });
    }
  }
}

/** The particles that a gas in a region takes, for each unit of number density over the molecules in a unit of weight. With
 * no grid, all weights are alike. */
export function roomOf(model: Model, grid: Grid | undefined, region?: Region): number {
  if (!grid) {
    const box = within(model.frame, region);
    if (!region) return sum(model.chambers.all.map(({ volume }) => volume));
    return sizeOfBox(box) > 0 ? sum(model.space.patchOf(box).pockets.map(({ size }) => size)) : 0;
  }
  if (!region) return sum(grid.volume.map((volume, cell) => volume / grid.weightOf(cell)));
  let total = 0;
  forEachPlace(model, grid, region, ({ room }) => {
    total += room;
  });
  return total;
}
