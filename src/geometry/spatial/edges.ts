// How the triangles of a mesh meet. Edge h of the mesh runs from corner h to the next corner of triangle ⌊h/3⌋.
import type { Triangles } from "../../case/meshes/triangles.js";
import { Triples } from "../../math/triples.js";
import { type Vector, vectorAt } from "../../math/vectors.js";
import type { Polygon } from "./polygons.js";

export function nextCorner(corner: number): number {
  return corner % 3 === 2 ? corner - 2 : corner + 1;
}

export function triangleOf(edge: number): number {
  return Math.floor(edge / 3);
}

export function pointAt({ points, corners }: Triangles, corner: number): Vector {
  return vectorAt(points, corners[corner]);
}

export function polygonOf({ points, corners }: Pick<Triangles, "points" | "corners">, triangle: number): Polygon {
  const [a, b, c] = [3 * corners[3 * triangle], 3 * corners[3 * triangle + 1], 3 * corners[3 * triangle + 2]];
  return [
    points[a],
    points[a + 1],
    points[a + 2],
    points[b],
    points[b + 1],
    points[b + 2],
    points[c],
    points[c + 1],
    points[c + 2],
  ];
}

/** For each edge, the next in the ring of those between the same two points. One that no other shares is its own. */
export function ringsOf({ corners }: Triangles): Int32Array {
  const pairs = new Triples();
  const firsts = new Int32Array(corners.length).fill(-1);
  const rings = new Int32Array(corners.length);
  for (let edge = 0; edge < corners.length; edge++) {
    const [from, to] = [corners[edge], corners[nextCorner(edge)]];
    const pair = pairs.numberOf(Math.min(from, to), Math.max(from, to), 0);
    if (firsts[pair] < 0) firsts[pair] = rings[edge] = edge;
    rings[edge] = rings[firsts[pair]];
    rings[firsts[pair]] = edge;
  }
  return rings;
}

/** Whether exactly one other edge is the same. */
export function isPaired(rings: Int32Array, edge: number): boolean {
  return rings[edge] !== edge && rings[rings[edge]] === edge;
}

export function freeEdgesOf(rings: Int32Array): number[] {
  const free: number[] = [];
  for (let edge = 0; edge < rings.length; edge++) if (rings[edge] === edge) free.push(edge);
  return free;
}

/** A closed loop of free edges: its points in order, and one edge that runs the way that it does. */
export interface Rim {
  points: number[];
  edge: number;
}

/** Free edges that end on other triangles, as those of a fin do, make no rim. */
export function rimsOf({ corners }: Triangles, rings: Int32Array): Rim[] {
  const free = freeEdgesOf(rings);
  const meeting = new Map<number, number[]>();
  for (const edge of free)
    for (const point of [corners[edge], corners[nextCorner(edge)]])
      meeting.set(point, [...(meeting.get(point) ?? []), edge]);
  const used = new Set<number>();
  return free.flatMap((first) => {
    const points = [corners[first]];
    for (let edge: number | undefined = first; edge !== undefined && !used.has(edge); ) {
      used.add(edge);
      const point: number = corners[edge] + corners[nextCorner(edge)] - points[points.length - 1];
      if (point === points[0]) return [{ points, edge: first }];
      points.push(point);
      edge = meeting.get(point)?.find((other) => !used.has(other));
    }
    return [];
  });
}

/** Disjoint sets of the numbers below a count. The root of a set is its least member. */
export class Groups {
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.parents = new Int32Array(count).map((_, index) => index);
  }

  rootOf(member: number): number {
    const { parents } = this;
    let root = member;
    while (parents[root] !== root) root = parents[root] = parents[parents[root]];
    return root;
  }

  join(a: number, b: number): void {
    const [first, second] = [this.rootOf(a), this.rootOf(b)];
    this.parents[Math.max(first, second)] = Math.min(first, second);
  }

  roots(): Int32Array {
    return this.parents.map((_, member) => this.rootOf(member));
  }
}
