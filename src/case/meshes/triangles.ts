// Triangles that share their corners, and the form in which a validated case holds them.
import earcut from "earcut";
import { base64Pieces, fromBase64 } from "../../math/base64.js";
import { Triples } from "../../math/triples.js";
import { cross, dot, minus, plus, tangentsOf, unit, type Vector } from "../../math/vectors.js";
import { type FieldPath, refuse } from "../errors.js";
import { LIMITS } from "../limits.js";
import type { StoredMesh } from "../types.js";

export interface Triangles {
  /** x, y and z of each point in turn, and the three points of each triangle. */
  points: Float64Array;
  corners: Uint32Array;
  /** The place in `parts` of each triangle's name. */
  partOf: Uint32Array;
  parts: string[];
}

/** Beyond this a coordinate is a sign of damage, in any unit. */
export const FARTHEST = 1e12;

export class TriangleList {
  private readonly points = new Triples();
  private readonly corners: number[] = [];
  private readonly partOf: number[] = [];
  private readonly parts = new Map<string, number>();
  private name = "";
  private part: number | undefined;

  get count(): number {
    return this.partOf.length;
  }

  /** Names the triangles that follow. */
  startPart(name: string): void {
    this.name = name;
    this.part = this.parts.get(name);
  }

  point(x: number, y: number, z: number): number {
    return this.points.numberOf(x, y, z);
  }

  add(a: number, b: number, c: number): void {
    if (this.part === undefined) {
      this.part = this.parts.size;
      this.parts.set(this.name, this.part);
    }
    this.corners.push(a, b, c);
    this.partOf.push(this.part);
  }

  /** A polygon of any shape that is about flat. Its triangles run the way that it does. */
  addPolygon(polygon: readonly Vector[]): void {
    const numbers = polygon.map(([x, y, z]) => this.point(x, y, z));
    const offsets = polygon.map((corner) => minus(corner, polygon[0]));
    const normal = offsets.slice(1).reduce((area, next, index) => plus(area, cross(offsets[index], next)), offsets[0]);
    const tangents = tangentsOf(unit(normal));
    const picks =
      polygon.length === 3 ? [0, 1, 2] : earcut(offsets.flatMap((offset) => tangents.map((way) => dot(offset, way))));
    for (let at = 0; at < picks.length; at += 3)
      this.add(numbers[picks[at]], numbers[picks[at + 1]], numbers[picks[at + 2]]);
  }

  finish(): Triangles {
    return {
      points: this.points.all.slice(),
      corners: Uint32Array.from(this.corners),
      partOf: Uint32Array.from(this.partOf),
      parts: [...this.parts.keys()],
    };
  }
}

function encode({ buffer }: Float32Array | Float64Array | Uint32Array): string {
  return [...base64Pieces(new Uint8Array(buffer))].join("");
}

/** The triangles of each part come together. A file whose numbers are f32 keeps them so, at half the size. */
export function storeMesh({ points, corners, partOf, parts }: Triangles, file: string): StoredMesh {
  const counts = parts.map(() => 0);
  for (const part of partOf) counts[part]++;
  let total = 0;
  const cursors = counts.map((count) => {
    total += count;
    return total - count;
  });
  const sorted = new Uint32Array(corners.length);
  for (let triangle = 0; triangle < partOf.length; triangle++) {
    const place = cursors[partOf[triangle]]++;
    for (let corner = 0; corner < 3; corner++) sorted[3 * place + corner] = corners[3 * triangle + corner];
  }
  const isShort = points.every((value) => Math.fround(value) === value);
  return {
    file,
    bits: isShort ? 32 : 64,
    points: encode(isShort ? Float32Array.from(points) : points),
    corners: encode(sorted),
    parts:
      parts.length > LIMITS.listLength
        ? [{ name: "", triangles: total }]
        : parts.map((name, part) => ({ name, triangles: counts[part] })),
  };
}

export function restoreMesh({ bits, points, corners, parts }: StoredMesh, path: FieldPath = []): Triangles {
  const fail = (): never =>
    refuse(path, undefined, "This mesh is not as Knudsen wrote it. Give the name of its STL or OBJ file instead.");
  let mesh: Triangles;
  try {
    const { buffer } = fromBase64(points);
    const numbers = new Uint32Array(fromBase64(corners).buffer);
    mesh = {
      points: bits === 32 ? Float64Array.from(new Float32Array(buffer)) : new Float64Array(buffer),
      corners: numbers,
      partOf: new Uint32Array(Math.floor(numbers.length / 3)),
      parts: parts.map(({ name }) => name),
    };
  } catch {
    return fail();
  }
  let first = 0;
  for (const [part, { triangles }] of parts.entries()) {
    mesh.partOf.fill(part, first, first + triangles);
    first += triangles;
  }
  const isWhole =
    first > 0 &&
    3 * first === mesh.corners.length &&
    mesh.corners.every((point) => 3 * point + 2 < mesh.points.length) &&
    mesh.points.every((value) => Math.abs(value) <= FARTHEST);
  return isWhole ? mesh : fail();
}
