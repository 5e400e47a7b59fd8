// The sort key of one particle. push.ts does the same for four at a time.
import { at, put } from "../access";
import { Cell, COPIES_SHIFT, Fork, MAX_COPIES, Particle, Square, Tile, world } from "../layout";

function indexBelow(value: f32, count: i32): i32 {
  return max(0, min(<i32>value, count - 1));
}

/** The cell of a particle in a square that walls part. */
function cellBeyond(entry: i32, particle: Particle): u32 {
  let next = entry;
  do {
    const fork = at<Fork>(world.forks, -2 - next);
    let height = fork.normalX * (<f64>particle.x - fork.x0) + fork.normalY * (<f64>particle.y - fork.y0);
    if (world.layers) height += fork.normalZ * (<f64>particle.z - fork.z0);
    next = height > 0 ? fork.above : fork.below;
  } while (next < 0);
  return next;
}

/** Also splits a particle that is too heavy for its cell: the key asks the sort for the copies. */
export function keyOf(particle: Particle): u32 {
  const across = particle.x * world.columnScale;
  const up = particle.y * world.rowScale;
  const column = indexBelow(across, world.columns);
  const row = indexBelow(up, world.rows);
  const deep = world.layers ? particle.z * world.layerScale : 0;
  const layer = world.layers ? indexBelow(deep, world.layers) : 0;
  const base = (layer * world.rows + row) * world.columns + column;
  if (!world.mapped) return base * world.speciesCount + particle.speciesIndex;

  const tile = at<Tile>(world.tiles, base);
  const squareColumn = indexBelow((across - <f32>column) * tile.columns, <i32>tile.columns);
  let squareRow = indexBelow((up - <f32>row) * tile.rows, <i32>tile.rows);
  if (world.layers) squareRow += indexBelow((deep - <f32>layer) * tile.layers, <i32>tile.layers) * <i32>tile.rows;
  const square = at<Square>(world.squares, tile.firstSquare + squareRow * <i32>tile.columns + squareColumn);
  let firstRun = square.firstRun;
  let ceiling = square.ceiling;
  if (square.fork < 0) {
    const cell = cellBeyond(square.fork, particle);
    firstRun = cell * world.speciesCount;
    if (world.weighted) ceiling = at<Cell>(world.cells, cell).weight;
  }
  let copies: u32 = 1;
  while (particle.weight > ceiling && copies < MAX_COPIES) {
    particle.weight *= 0.5;
    copies *= 2;
  }
  return (firstRun + particle.speciesIndex) | ((copies - 1) << COPIES_SHIFT);
}

/** Keys for particles that the host has put in the source buffer. */
export function locate(first: u32, end: u32): void {
  for (let index = first; index < end; index++) put<u32>(world.keys, index, keyOf(at<Particle>(world.source, index)));
}
