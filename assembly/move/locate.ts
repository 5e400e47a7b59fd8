// The sort key of one particle. push.ts does the same for four at a time.
import { at, put } from "../access";
import { COPIES_SHIFT, MAX_COPIES, Particle, Square, Tile, world } from "../layout";

function indexBelow(value: f32, count: i32): i32 {
  return max(0, min(<i32>value, count - 1));
}

/** Also splits a particle that is too heavy for its cell: the key asks the sort for the copies. */
export function keyOf(particle: Particle): u32 {
  const across = particle.x * world.columnScale;
  const up = (particle.y - <f32>world.bottom) * world.rowScale;
  const column = indexBelow(across, world.columns);
  const row = indexBelow(up, world.rows);
  const base = row * world.columns + column;
  if (!world.mapped) return base * world.speciesCount + particle.speciesIndex;

  const tile = at<Tile>(world.tiles, base);
  const squareColumn = indexBelow((across - <f32>column) * tile.columns, <i32>tile.columns);
  const squareRow = indexBelow((up - <f32>row) * tile.rows, <i32>tile.rows);
  const square = at<Square>(world.squares, tile.firstSquare + squareRow * <i32>tile.columns + squareColumn);
  let copies: u32 = 1;
  while (particle.weight > square.ceiling && copies < MAX_COPIES) {
    particle.weight *= 0.5;
    copies *= 2;
  }
  return (square.firstRun + particle.speciesIndex) | ((copies - 1) << COPIES_SHIFT);
}

/** Keys for particles that the host has put in the source buffer. */
export function locate(first: u32, end: u32): void {
  for (let index = first; index < end; index++) put<u32>(world.keys, index, keyOf(at<Particle>(world.source, index)));
}
