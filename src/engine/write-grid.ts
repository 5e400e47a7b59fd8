// Writes a grid's lookup tables into the kernel's memory: base cell → tile → square → cell, through forks where walls part a square.
import { ForkRecord, SquareRecord, TileRecord, type WorldRecord } from "../generated/layout.js";
import { narrowed, SOLID } from "../geometry/forks.js";
import { type Box, partOf } from "../geometry/frame.js";
import type { Grid } from "../geometry/grid.js";
import { norm } from "../math/portable.js";
import type { Vector } from "../math/vectors.js";
import type { Heap } from "./heap.js";
import type { Model } from "./model.js";

/** The distance from a point to the nearest wall, from below. It need not look further than `cap`. */
export type Clearance = (point: Vector, cap: number) => number;

/** Near a wall a tile has at least this many squares a side, so that few particles need tracing. */
const SQUARES_NEAR_WALLS = 4;
const FAR = 1e18;

interface TilePlan {
  box: Box;
  counts: Vector;
  /** For a tile far from walls: the clearance of all its squares. */
  clearance: number | undefined;
}

export function writeLookup(
  heap: Heap,
  world: WorldRecord,
  { frame }: Model,
  grid: Grid,
  clearanceAt: Clearance,
): void {
  const { entries, forks } = grid.data;
  const { leaves } = grid;
  // A straight path can cut through an inner cylinder with both its ends outside it.
  const innerRadius = frame.axisymmetric && frame.y0 > 0 ? frame.y0 : -FAR;
  const middleOf = ({ x0, y0, z0, x1, y1, z1 }: Box): Vector => [(x0 + x1) / 2, (y0 + y1) / 2, (z0 + z1) / 2];
  const clearanceOf = (box: Box): number => {
    const { x0, y0, z0, x1, y1, z1 } = box;
    const radius = norm(x1 - x0, y1 - y0, frame.hasZ ? z1 - z0 : 0) / 2;
    return Math.min(clearanceAt(middleOf(box), FAR) - radius, y0 - innerRadius, FAR) - 4 * world.skin;
  };

  const plans = Array.from({ length: leaves.columns * leaves.rows * leaves.layers }, (_, base): TilePlan => {
    const box = partOf(frame, base, [leaves.columns, leaves.rows, leaves.layers]);
    const clearance = clearanceOf(box);
    const near = clearance < 0.5 * Math.min(box.x1 - box.x0, box.y1 - box.y0, frame.hasZ ? box.z1 - box.z0 : FAR);
    const { columns = 1, rows = 1, layers = 1 } = leaves.tiles.get(base) ?? {};
    const least = near ? SQUARES_NEAR_WALLS : 1;
    const counts: Vector = [Math.max(columns, least), Math.max(rows, least), Math.max(layers, frame.hasZ ? least : 1)];
    return { box, counts, clearance: near ? undefined : clearance };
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
    for (let index = 0; index < columns * rows * layers; index++) {
      const box = partOf(plan.box, index, plan.counts);
      const entry = narrowed(forks, entries[leaves.at(...middleOf(box))], box);
      // No particle comes to rest in a solid square, so any cell serves for it.
      const cell = Math.max(entry, 0);
      const clearance = entry < 0 ? 0 : (plan.clearance ?? clearanceOf(box));
      const square = SquareRecord.at(heap, world.squares, next++);
      square.firstRun = cell * world.speciesCount;
      square.clearance = clearance > 0 ? clearance * clearance : -1;
      square.fork = entry < SOLID ? entry : 0;
      square.ceiling = world.weighted ? grid.weightAt(grid.y[cell]) : FAR;
    }
  }
}
