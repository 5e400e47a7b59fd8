// Where a leaf holds more than one cell, a tree of lines, or in space of planes, tells which one a point is in.
import type { Box } from "./frame.js";
import type { Division, Trapezoid } from "./pockets.js";

/** An entry is a cell, from 0 up; or SOLID; or a fork, from −2 down. */
export const SOLID = -1;

/** A fork sends a point to its entry `above` if normalX·(x − x0) + normalY·(y − y0) + normalZ·(z − z0) > 0, and else to `below`. */
export const FORK_FIELDS = ["x0", "y0", "z0", "normalX", "normalY", "normalZ", "below", "above"] as const;
export type Fork = Record<(typeof FORK_FIELDS)[number], number>;

/** Also the reverse: the entry of a fork's index. */
export function forkIndex(entry: number): number {
  return -2 - entry;
}

function heightOver(fork: Fork, x: number, y: number, z: number): number {
  return fork.normalX * (x - fork.x0) + fork.normalY * (y - fork.y0) + fork.normalZ * (z - fork.z0);
}

export function follow(forks: readonly Fork[], entry: number, x: number, y: number, z = 0): number {
  let next = entry;
  while (next < SOLID) {
    const fork = forks[forkIndex(next)];
    next = heightOver(fork, x, y, z) > 0 ? fork.above : fork.below;
  }
  return next;
}

/** The entry that serves a part of a leaf: a plain cell, if all of that part leads to one. */
export function narrowed(forks: readonly Fork[], entry: number, rect: Box): number {
  if (entry >= SOLID) return entry;
  const fork = forks[forkIndex(entry)];
  const heightAtCorner = (way: number): number =>
    heightOver(
      fork,
      way * fork.normalX > 0 ? rect.x1 : rect.x0,
      way * fork.normalY > 0 ? rect.y1 : rect.y0,
      way * fork.normalZ > 0 ? rect.z1 : rect.z0,
    );
  if (heightAtCorner(-1) >= 0) return narrowed(forks, fork.above, rect);
  if (heightAtCorner(1) <= 0) return narrowed(forks, fork.below, rect);
  const below = narrowed(forks, fork.below, rect);
  return below === narrowed(forks, fork.above, rect) ? below : entry;
}

/** Adds the forks of a leaf in the plane, first between its slabs and then within each, and returns its entry. */
export function addForks(forks: Fork[], { slabs, pockets }: Division, cellOf: (pocket: number) => number): number {
  if (pockets.length === 1) return cellOf(0);
  /** A balanced tree over items in order. `under` gives the line that parts an item from those before it. */
  const treeOf = <T>(
    items: T[],
    entryOf: (item: T) => number,
    under: (item: T) => Pick<Fork, "x0" | "y0" | "normalX" | "normalY">,
  ): number => {
    if (items.length < 2) return items.length === 0 ? SOLID : entryOf(items[0]);
    const half = items.length >> 1;
    const below = treeOf(items.slice(0, half), entryOf, under);
    const above = treeOf(items.slice(half), entryOf, under);
    if (below === above) return below;
    const { x0, y0, normalX, normalY } = under(items[half]);
    return forkIndex(forks.push({ x0, y0, z0: 0, normalX, normalY, normalZ: 0, below, above }) - 1);
  };
  const floorOf = ({ x0, x1, floor }: Trapezoid) => ({
    x0,
    y0: floor.left,
    normalX: floor.left - floor.right,
    normalY: x1 - x0,
  });
  return treeOf(
    slabs.map((slab) => slab.filter(({ pocket }) => cellOf(pocket) !== SOLID)).filter((slab) => slab.length > 0),
    (slab) => treeOf(slab, ({ pocket }) => cellOf(pocket), floorOf),
    ([{ x0 }]) => ({ x0, y0: 0, normalX: 1, normalY: 0 }),
  );
}

/** The cells that an entry can lead to. */
export function cellsUnder(forks: readonly Fork[], entry: number): number[] {
  if (entry >= SOLID) return entry === SOLID ? [] : [entry];
  const { below, above } = forks[forkIndex(entry)];
  return [...new Set([...cellsUnder(forks, below), ...cellsUnder(forks, above)])];
}
