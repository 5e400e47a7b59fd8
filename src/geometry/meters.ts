// The parts of the surfaces that have one boundary each. The kernel counts the flow through each of them, and then through each gate.
import type { Boundary } from "../case/types.js";
import { sum } from "../math/portable.js";
import type { SurfaceElement, Surfaces } from "./surfaces.js";

export interface Meter extends Pick<SurfaceElement, "surface" | "side" | "patch" | "part"> {
  boundary: Boundary;
  elements: number[];
  area: number;
}

const known = new WeakMap<Surfaces, Meter[]>();

export function grouped<Key>(indices: Iterable<number>, keyOf: (index: number) => Key): Map<Key, number[]> {
  const groups = new Map<Key, number[]>();
  for (const index of indices) {
    const key = keyOf(index);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(index);
  }
  return groups;
}

function findMeters({ elements }: Surfaces): Meter[] {
  const keyOf = ({ surface, patch, part, boundary }: SurfaceElement): string =>
    JSON.stringify([surface, patch, part, boundary.type]);
  return [...grouped(elements.keys(), (index) => keyOf(elements[index])).values()].map((own) => {
    const { surface, side, patch, part, boundary } = elements[own[0]];
    return { surface, side, patch, part, boundary, elements: own, area: sum(own.map((index) => elements[index].area)) };
  });
}

export function metersOf(surfaces: Surfaces): Meter[] {
  const meters = known.get(surfaces) ?? findMeters(surfaces);
  known.set(surfaces, meters);
  return meters;
}

/** For messages. */
export function describeMeter({ surface, part, patch, boundary }: Meter): string {
  if ("name" in boundary) return `"${boundary.name}"`;
  return part ? `"${part}" of "${surface}"` : patch < 0 ? surface : `patch ${patch} of ${surface}`;
}
