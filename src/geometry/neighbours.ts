// Which cells gas can fly straight between.
import { axesIn } from "./frame.js";
import type { Grid } from "./grid.js";
import type { AnySpace } from "./space.js";

const known = new WeakMap<Float64Array, number[][]>();

function findNeighbours(grid: Grid, space: AnySpace): number[][] {
  const neighbours = Array.from({ length: grid.count }, (): number[] => []);
  for (const [cell, own] of neighbours.entries()) {
    const [x0, y0, z0 = 0] = grid.centerOf(cell);
    for (const axis of axesIn(grid.frame))
      for (const way of [-0.7, 0.7]) {
        const [x1, y1, z1] = [x0, y0, z0].map((place, other) =>
          other === axis ? place + way * grid.sizeOf(cell, axis) : place,
        );
        const other = grid.cellAt(x1, y1, z1);
        if (other < 0 || other === cell || own.includes(other) || space.blocks({ x0, y0, z0, x1, y1, z1 })) continue;
        own.push(other);
        neighbours[other].push(cell);
      }
  }
  return neighbours;
}

export function neighboursOf(grid: Grid, space: AnySpace): number[][] {
  const neighbours = known.get(grid.volume) ?? findNeighbours(grid, space);
  known.set(grid.volume, neighbours);
  return neighbours;
}
