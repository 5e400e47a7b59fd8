// What the rows of the loads stand for.
import { isSolid } from "../case/boundaries.js";
import { grouped } from "../geometry/meters.js";
import type { Surfaces } from "../geometry/surfaces.js";

/** A body or face, or a named part of a body, with its elements. */
export interface Row {
  surface: string;
  part?: string;
  elements: number[];
}

export interface Rows {
  /** The elements that are walls. */
  wallElements: number[];
  /** Those with a wall, and after them the parts of each body that has several. */
  walls: Row[];
}

const known = new WeakMap<Surfaces, Rows>();

function findRows({ elements }: Surfaces): Rows {
  const all = [...elements.keys()];
  const surfaces = [...grouped(all, (index) => elements[index].surface)].map(([surface, own]) => ({
    surface,
    elements: own,
  }));
  const isWall = (index: number): boolean => isSolid(elements[index].boundary);
  const walls = surfaces.filter((row) => row.elements.some(isWall));
  const parts = walls.flatMap(({ surface, elements: own }) => {
    const groups = [...grouped(own, (index) => elements[index].part ?? "")];
    return groups.length > 1 ? groups.map(([part, members]) => ({ surface, part, elements: members })) : [];
  });
  return { wallElements: all.filter(isWall), walls: [...walls, ...parts] };
}

export function rowsOf(surfaces: Surfaces): Rows {
  const rows = known.get(surfaces) ?? findRows(surfaces);
  known.set(surfaces, rows);
  return rows;
}
