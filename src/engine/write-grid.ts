// Writes a grid's lookup tables into the kernel's memory: base cell → tile → square → cell, through forks where walls part a square.
import { ForkRecord, SquareRecord, TileRecord, type WorldRecord } from "../generated/layout.js";
import { narrowed, SOLID } from "../geometry/forks.js";
import { divide, type Rect } from "../geometry/frame.js";
import type { Grid } from "../geometry/grid.js";
import { LineIndex } from "../geometry/lines.js";
import { norm } from "../math/portable.js";
import type { Heap } from "./heap.js";
import type { Model } from "./model.js";

/** Near a wall a tile has at least this many squares a side, so that few particles need tracing. */
const SQUARES_NEAR_WALLS = 4;
const FAR = 1e18;

interface TilePlan extends Rect {
  columns: number;
  rows: number;
  /** For a tile far from walls: the clearance of all its squares. */
  clearance: number | undefined;
}

export function writeLookup(heap: Heap, world: WorldRecord, { frame, surfaces }: Model, grid: Grid): void {
  const walls = new LineIndex(surfaces.segments);
  const { columns: baseColumns, rows: baseRows, entries, forks } = grid.data;
  // A straight path can cut through an inner cylinder with both its ends outside it.
  const innerRadius = frame.axisymmetric && frame.y0 > 0 ? frame.y0 : -FAR;
  const clearanceOf = ({ x0, y0, x1, y1 }: Rect): number =>
    Math.min(walls.clearanceAt((x0 + x1) / 2, (y0 + y1) / 2) - norm(x1 - x0, y1 - y0) / 2, y0 - innerRadius, FAR) -
    4 * world.skin;

  const plans = Array.from({ length: baseColumns * baseRows }, (_, base): TilePlan => {
    const [column, row] = [base % baseColumns, Math.floor(base / baseColumns)];
    const [x0, x1] = [column, column + 1].map((line) => divide(frame.x0, frame.x1, line, baseColumns));
    const [y0, y1] = [row, row + 1].map((line) => divide(frame.y0, frame.y1, line, baseRows));
    const clearance = clearanceOf({ x0, y0, x1, y1 });
    const near = clearance < 0.5 * Math.min(x1 - x0, y1 - y0);
    const { columns = 1, rows = 1 } = grid.leaves.tiles.get(base) ?? {};
    const least = near ? SQUARES_NEAR_WALLS : 1;
    return {
      x0,
      y0,
      x1,
      y1,
      columns: Math.max(columns, least),
      rows: Math.max(rows, least),
      clearance: near ? undefined : clearance,
    };
  });

  world.tiles = heap.allocate(plans.length * TileRecord.size);
  world.squares = heap.allocate(
    plans.reduce((total, { columns, rows }) => total + columns * rows, 0) * SquareRecord.size,
  );
  world.forks = heap.allocate(forks.length * ForkRecord.size);
  for (const [index, fork] of forks.entries())
    Object.assign(ForkRecord.at(heap, world.forks, index), fork, {
      x0: fork.x0 - frame.originX,
      y0: fork.y0 - frame.originY,
    });
  let next = 0;
  for (const [base, plan] of plans.entries()) {
    const { columns, rows } = plan;
    Object.assign(TileRecord.at(heap, world.tiles, base), { firstSquare: next, columns, rows });
    for (let index = 0; index < columns * rows; index++) {
      const [column, row] = [index % columns, Math.floor(index / columns)];
      const x0 = divide(plan.x0, plan.x1, column, columns);
      const x1 = divide(plan.x0, plan.x1, column + 1, columns);
      const y0 = divide(plan.y0, plan.y1, row, rows);
      const y1 = divide(plan.y0, plan.y1, row + 1, rows);
      const entry = narrowed(forks, entries[grid.leaves.at((x0 + x1) / 2, (y0 + y1) / 2)], { x0, y0, x1, y1 });
      // No particle comes to rest in a solid square, so any cell serves for it.
      const cell = Math.max(entry, 0);
      const clearance = plan.clearance ?? clearanceOf({ x0, y0, x1, y1 });
      const square = SquareRecord.at(heap, world.squares, next++);
      square.firstRun = cell * world.speciesCount;
      square.clearance = clearance > 0 && entry >= 0 ? clearance * clearance : -1;
      square.fork = entry < SOLID ? entry : 0;
      square.ceiling = world.weighted ? grid.weightAt(grid.y[cell]) : FAR;
    }
  }
}
