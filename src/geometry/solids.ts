// The bodies of a case together: which points are solid, however their outlines touch, overlap or nest.
import { type Frame, type Rect, roundOff } from "./frame.js";
import { type Line, LineIndex, sideOf } from "./lines.js";
import { momentsOf, type Shape } from "./outline.js";

export interface Edge extends Line {
  body: number;
  /** Its place in the body's outline. */
  index: number;
}

/** Bodies that come this close to each other or to a face are meant to touch: no f32 position fits between them. */
export function weldDistance(frame: Frame): number {
  return Math.max(1e-7 * Math.min(frame.narrowest, 1e3), roundOff(frame));
}

export function edgesOf(shapes: readonly Shape[]): Edge[] {
  return shapes.flatMap(({ kind, points }, body) =>
    Array.from({ length: points.length / 2 - Number(kind === "sheet") }, (_, index) => {
      const next = (2 * index + 2) % points.length;
      return { body, index, x0: points[2 * index], y0: points[2 * index + 1], x1: points[next], y1: points[next + 1] };
    }),
  );
}

export function boundsOf({ points }: Shape): Rect {
  const box = { x0: points[0], y0: points[1], x1: points[0], y1: points[1] };
  for (let at = 2; at < points.length; at += 2) {
    box.x0 = Math.min(box.x0, points[at]);
    box.x1 = Math.max(box.x1, points[at]);
    box.y0 = Math.min(box.y0, points[at + 1]);
    box.y1 = Math.max(box.y1, points[at + 1]);
  }
  return box;
}

/** Moves each vertex onto a face, or onto a vertex of an earlier body, that it all but touches. */
export function welded(shapes: readonly Shape[], frame: Frame): Shape[] {
  const reach = weldDistance(frame);
  const faces = [
    [frame.x0, frame.x1],
    [frame.y0, frame.y1],
  ];
  const moved = shapes.map(({ kind, points }) => ({
    kind,
    points: points.map((value, at) => faces[at % 2].find((face) => Math.abs(value - face) <= reach) ?? value),
  }));
  if (moved.length < 2) return moved;
  const vertices = moved.flatMap(({ points }, body) =>
    Array.from({ length: points.length / 2 }, (_, index) => {
      const [x, y] = [points[2 * index], points[2 * index + 1]];
      return { body, at: 2 * index, x0: x, y0: y, x1: x, y1: y };
    }),
  );
  const index = new LineIndex(vertices);
  for (const { body, at, x0, y0 } of vertices) {
    const host = index.around(x0, y0, reach).find((other) => other.body < body);
    if (host) moved[body].points.splice(at, 2, ...moved[host.body].points.slice(host.at, host.at + 2));
  }
  return moved;
}

export class Solids {
  readonly edges: LineIndex<Edge>;
  /** For each closed outline: whether it runs anticlockwise, and so has its inside to the left. */
  readonly anticlockwise: boolean[];
  /** For each chamber: the solids that it is a cavity in. */
  private readonly hollowed: number[][];
  /** Whether some chamber is no cavity, so that all around the chambers is solid. */
  private readonly enclosed: boolean;

  constructor(readonly shapes: readonly Shape[]) {
    this.edges = new LineIndex(edgesOf(shapes));
    this.anticlockwise = shapes.map(({ points }) => momentsOf(points).area > 0);
    const boxes = shapes.map(boundsOf);
    const holds = (outer: Rect, { x0, y0, x1, y1 }: Rect): boolean =>
      outer.x0 <= x0 && outer.y0 <= y0 && outer.x1 >= x1 && outer.y1 >= y1;
    this.hollowed = shapes.map(({ kind, points }, body) => {
      if (kind !== "chamber") return [];
      const around = new Set(points.flatMap((x, at) => (at % 2 === 0 ? this.outlinesAround(x, points[at + 1]) : [])));
      return [...around].filter((other) => shapes[other].kind === "solid" && holds(boxes[other], boxes[body]));
    });
    this.enclosed = shapes.some(({ kind }, body) => kind === "chamber" && this.hollowed[body].length === 0);
  }

  /** The closed outlines that a point is in, by the crossings of a ray towards +y. */
  outlinesAround(x: number, y: number): number[] {
    const crossed = new Set<number>();
    for (const edge of this.edges.near({ x0: x, y0: y, x1: x, y1: Number.MAX_VALUE })) {
      if (edge.x0 <= x === edge.x1 <= x || sideOf(edge, x, y) * (edge.x1 - edge.x0) <= 0) continue;
      if (this.shapes[edge.body].kind !== "sheet" && !crossed.delete(edge.body)) crossed.add(edge.body);
    }
    return [...crossed];
  }

  /** Whether a place that is in these outlines, and in no others, is solid. */
  isSolidWithin(outlines: readonly number[]): boolean {
    const chambers = outlines.filter((body) => this.shapes[body].kind === "chamber");
    if (this.enclosed && chambers.length === 0) return true;
    return outlines.some(
      (body) => this.shapes[body].kind === "solid" && !chambers.some((inner) => this.hollowed[inner].includes(body)),
    );
  }

  isSolid(x: number, y: number): boolean {
    return this.shapes.length > 0 && this.isSolidWithin(this.outlinesAround(x, y));
  }
}
