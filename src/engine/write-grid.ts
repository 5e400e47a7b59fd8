// Writes a grid's lookup tables into the kernel's memory: base cell → tile → square → cell.
import { SquareRecord, TileRecord, type WorldRecord } from "../generated/layout.js";
import { divide, type Rect } from "../geometry/frame.js";
import type { Grid } from "../geometry/grid.js";
import { Clearances } from "../geometry/solids.js";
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

/** Rounding can put a particle a hair inside a solid leaf. It then belongs to the gas next door. */
function cellForLeaf(grid: Grid, leaf: number): number {
  const cell = grid.cellOfLeaf[leaf];
  return cell >= 0 ? cell : (grid.cellOfLeaf[grid.neighboursOf(leaf)[0]] ?? 0);
}

export function writeLookup(heap: Heap, world: WorldRecord, { frame, surfaces }: Model, grid: Grid): void {
  const walls = new Clearances(surfaces.segments.filter(({ element }) => element >= 0));
  // A straight path can cut through an inner cylinder with both its ends outside it.
  const innerRadius = frame.axisymmetric && frame.y0 > 0 ? frame.y0 : -FAR;
  const clearanceOf = ({ x0, y0, x1, y1 }: Rect): number =>
    Math.min(walls.at((x0 + x1) / 2, (y0 + y1) / 2) - norm(x1 - x0, y1 - y0) / 2, y0 - innerRadius, FAR) -
    4 * world.skin;

  const plans = Array.from({ length: grid.columns * grid.rows }, (_, base): TilePlan => {
    const [column, row] = [base % grid.columns, Math.floor(base / grid.columns)];
    const [x0, x1] = [column, column + 1].map((line) => divide(frame.x0, frame.x1, line, grid.columns));
    const [y0, y1] = [row, row + 1].map((line) => divide(frame.y0, frame.y1, line, grid.rows));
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
      const cell = cellForLeaf(grid, grid.leaves.at((x0 + x1) / 2, (y0 + y1) / 2));
      const clearance = plan.clearance ?? clearanceOf({ x0, y0, x1, y1 });
      const square = SquareRecord.at(heap, world.squares, next++);
      square.firstRun = cell * world.speciesCount;
      square.clearance = clearance > 0 ? clearance * clearance : -1;
      square.ceiling = world.weighted ? grid.weightAt(grid.y[cell]) : FAR;
    }
  }
}
