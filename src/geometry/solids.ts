import Flatbush from "flatbush";
import { orient2d } from "robust-predicates";
import { norm } from "../math/portable.js";
import { momentsOf, type Ring, reversed } from "./outline.js";

export interface Edge {
  body: number;
  /** Its place in the body's ring. */
  index: number;
  x0: number;
  y0: number;
  x1: number;
  y1: number;
}

type Line = Pick<Edge, "x0" | "y0" | "x1" | "y1">;

function side(line: Line, x: number, y: number): number {
  return Math.sign(orient2d(line.x0, line.y0, line.x1, line.y1, x, y));
}

/** Whether two lines whose boxes overlap share a point. Exact. */
export function meet(a: Line, b: Line): boolean {
  return side(a, b.x0, b.y0) * side(a, b.x1, b.y1) <= 0 && side(b, a.x0, a.y0) * side(b, a.x1, a.y1) <= 0;
}

function indexOf(lines: readonly Line[]): Flatbush | undefined {
  if (lines.length === 0) return undefined;
  const index = new Flatbush(lines.length, 8);
  for (const { x0, y0, x1, y1 } of lines)
    index.add(Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1));
  index.finish();
  return index;
}

/** The bodies of a case, indexed for questions about points and lines. */
export class Solids {
  readonly edges: Edge[];
  /** Each body's ring, anticlockwise. */
  readonly rings: Ring[];
  private readonly index: Flatbush | undefined;

  /** `outlines` are the rings in the order that the case gives them. */
  constructor(readonly outlines: Ring[]) {
    this.rings = outlines.map((ring) => (momentsOf(ring).area < 0 ? reversed(ring) : ring));
    this.edges = outlines.flatMap((ring, body) =>
      Array.from({ length: ring.length / 2 }, (_, index) => {
        const next = (2 * index + 2) % ring.length;
        return { body, index, x0: ring[2 * index], y0: ring[2 * index + 1], x1: ring[next], y1: ring[next + 1] };
      }),
    );
    this.index = indexOf(this.edges);
  }

  /** The edges whose boxes touch the line's. */
  near({ x0, y0, x1, y1 }: Line): Edge[] {
    return (this.index?.search(Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1)) ?? []).map(
      (at) => this.edges[at],
    );
  }

  /** The body that a point is in, other than `except`, or −1. */
  bodyAt(x: number, y: number, except = -1): number {
    const crossed = new Set<number>();
    for (const edge of this.near({ x0: x, y0: y, x1: x, y1: Number.MAX_VALUE })) {
      if (edge.body === except || edge.x0 <= x === edge.x1 <= x || side(edge, x, y) * (edge.x1 - edge.x0) <= 0)
        continue;
      if (!crossed.delete(edge.body)) crossed.add(edge.body);
    }
    return crossed.values().next().value ?? -1;
  }

  blocks(line: Line): boolean {
    return this.near(line).some((edge) => meet(edge, line));
  }
}

/** Distances to a set of short lines, from below: to their boxes. */
export class Clearances {
  private readonly index: Flatbush | undefined;

  constructor(private readonly lines: readonly Line[]) {
    this.index = indexOf(lines);
  }

  at(x: number, y: number): number {
    if (!this.index) return Number.POSITIVE_INFINITY;
    const { x0, y0, x1, y1 } = this.lines[this.index.neighbors(x, y, 1)[0]];
    const gap = (value: number, a: number, b: number): number =>
      Math.max(Math.min(a, b) - value, value - Math.max(a, b), 0);
    return norm(gap(x, x0, x1), gap(y, y0, y1));
  }
}
