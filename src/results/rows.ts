// What the rows of the loads stand for.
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
  openFaces: Row[];
}

const known = new WeakMap<Surfaces, Rows>();

function grouped(indices: readonly number[], keyOf: (index: number) => string): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  for (const index of indices) {
    if (!groups.has(keyOf(index))) groups.set(keyOf(index), []);
    groups.get(keyOf(index))?.push(index);
  }
  return groups;
}

function findRows({ elements }: Surfaces): Rows {
  const all = [...elements.keys()];
  const surfaces = [...grouped(all, (index) => elements[index].surface)].map(([surface, own]) => ({
    surface,
    elements: own,
  }));
  const having = (...types: string[]): Row[] =>
    surfaces.filter((row) => row.elements.some((index) => types.includes(elements[index].boundary.type)));
  const parts = having("wall").flatMap(({ surface, elements: own }) => {
    const groups = [...grouped(own, (index) => elements[index].part ?? "")];
    return groups.length > 1 ? groups.map(([part, members]) => ({ surface, part, elements: members })) : [];
  });
  return {
    wallElements: all.filter((index) => elements[index].boundary.type === "wall"),
    walls: [...having("wall"), ...parts],
    openFaces: having("stream", "vacuum"),
  };
}

export function rowsOf(surfaces: Surfaces): Rows {
  const rows = known.get(surfaces) ?? findRows(surfaces);
  known.set(surfaces, rows);
  return rows;
}
