// Writes a grid's lookup tables into the kernel's memory: base cell → tile → square → cell, through forks where walls part a square.
import { ForkRecord, SquareRecord, SquareWords, TileRecord, type WorldRecord } from "../generated/layout.js";
import { narrowed, SOLID } from "../geometry/forks.js";
import { type Box, partOf } from "../geometry/frame.js";
import type { Grid } from "../geometry/grid.js";
import type { Vector } from "../math/vectors.js";
import type { Heap } from "./heap.js";
import type { Model } from "./model.js";
import { FAR, type Surroundings } from "./surroundings.js";

interface TilePlan {
  box: Box;
  counts: Vector;
  /** For a tile far from walls: the clearance of all its squares. */
  clearance: number | undefined;
}

/** Returns the number of squares. */
export function writeLookup(
  heap: Heap,
  world: WorldRecord,
  { frame }: Model,
  grid: Grid,
  surroundings: Surroundings,
): number {
  const { entries, forks } = grid.data;
  const { leaves } = grid;
  const plans = Array.from({ length: leaves.columns * leaves.rows * leaves.layers }, (_, base): TilePlan => {
    const box = partOf(frame, base, [leaves.columns, leaves.rows, leaves.layers]);
    const clearance = surroundings.ofTile(base);
    const { columns = 1, rows = 1, layers = 1 } = leaves.tiles.get(base) ?? {};
    const least = clearance === undefined ? surroundings.squaresNearWalls : 1;
    const counts: Vector = [Math.max(columns, least), Math.max(rows, least), Math.max(layers, frame.hasZ ? least : 1)];
    return { box, counts, clearance };
  });

  world.tiles = heap.allocate(plans.length * TileRecord.size);
  world.squares = heap.allocate(
    plans.reduce((total, { counts: [a, b, c] }) => total + a * b * c, 0) * SquareRecord.size,
  );
  world.forks = heap.allocate(forks.length * ForkRecord.size);
  for (const [index, fork] of forks.entries())
    Object.assign(ForkRecord.at(heap, world.forks, index), fork, {
      x0: fork.x0 - frame.originX,
      y0: fork.y0 - frame.originY,
      z0: fork.z0 - frame.originZ,
    });
  let next = 0;
  for (const [base, plan] of plans.entries()) {
    const [columns, rows, layers] = plan.counts;
    Object.assign(TileRecord.at(heap, world.tiles, base), { firstSquare: next, columns, rows, layers });
    const tile = leaves.tiles.get(base);
    for (let index = 0; index < columns * rows * layers; index++) {
      const box = plan.clearance === undefined || forks.length > 0 ? partOf(plan.box, index, plan.counts) : plan.box;
      const leaf =
        plan.clearance === undefined || !tile
          ? leaves.at((box.x0 + box.x1) / 2, (box.y0 + box.y1) / 2, (box.z0 + box.z1) / 2)
          : tile.squares[index];
      const entry = narrowed(forks, entries[leaf], box);
      // No particle comes to rest in a solid square, so any cell serves for it.
      const cell = Math.max(entry, 0);
      const { clearance = 0, guard } =
        entry >= 0 && plan.clearance === undefined
          ? surroundings.ofSquare(base, box)
          : { clearance: entry < 0 ? 0 : plan.clearance, guard: 0 };
      const square = SquareRecord.at(heap, world.squares, next++);
      square.firstRun = cell * world.speciesCount;
      square.clearance = clearance > 0 ? clearance * clearance : -1;
      square.fork = entry < SOLID ? entry : guard;
      square.ceiling = FAR;
    }
  }
  return next;
}

/** Gives each of so many squares the weight of its cell. */
export function writeCeilings(heap: Heap, world: WorldRecord, squares: number, weights: Float32Array): void {
  const { firstRun, ceiling, size } = SquareWords;
  const { u32, f32 } = heap;
  const { speciesCount } = world;
  for (let index = 0, at = world.squares >>> 2; index < squares; index++, at += size)
    f32[at + ceiling] = weights[u32[at + firstRun] / speciesCount];
}
