// The triangles of bodies that have no file: simple shapes, and outlines that are revolved or extruded.
import { type FieldPath, refuse } from "../../case/errors.js";
import { LIMITS } from "../../case/limits.js";
import { TriangleList, type Triangles } from "../../case/meshes/triangles.js";
import type { Body, Interval, Place } from "../../case/types.js";
import { turnOf, type Vector } from "../../math/vectors.js";
import { drawnShapeOf, type Ring, showPoint } from "../outline.js";

/** Around an axis. Chords of 2.5° miss 0.03 % of a circle's area, and a multiple of four has corners on both other axes. */
const SECTORS = 144;

/** Joins each point of a ring to the next, in each of some copies of it. Triangles that would have no area are left out. */
function sweep(list: TriangleList, ring: Ring, isClosed: boolean, copies: ((x: number, y: number) => Vector)[]): void {
  const count = ring.length / 2;
  const rows = copies.map((copy) =>
    Array.from({ length: count }, (_, at) => list.point(...copy(ring[2 * at], ring[2 * at + 1]))),
  );
  const add = (a: number, b: number, c: number): void => {
    if (a !== b && b !== c && c !== a) list.add(a, b, c);
  };
  for (let at = 0; at < count - Number(!isClosed); at++)
    for (let row = 1; row < rows.length; row++) {
      const next = (at + 1) % count;
      add(rows[row - 1][at], rows[row - 1][next], rows[row][next]);
      add(rows[row - 1][at], rows[row][next], rows[row][at]);
    }
}

function revolved(ring: Ring, isClosed: boolean, [x0, y0, z0 = 0]: Place = [0, 0]): Triangles {
  const list = new TriangleList();
  const copies = Array.from({ length: SECTORS + 1 }, (_, sector) => {
    const [cosine, sine] = turnOf((2 * Math.PI * (sector % SECTORS)) / SECTORS);
    return (x: number, radius: number): Vector => [x0 + x, y0 + radius * cosine, z0 + radius * sine];
  });
  sweep(list, ring, isClosed, copies);
  return list.finish();
}

function extruded(ring: Ring, isClosed: boolean, range: Interval): Triangles {
  const list = new TriangleList();
  sweep(
    list,
    ring,
    isClosed,
    range.map(
      (z) =>
        (x: number, y: number): Vector => [x, y, z],
    ),
  );
  for (const z of isClosed ? range : [])
    list.addPolygon(Array.from({ length: ring.length / 2 }, (_, at): Vector => [ring[2 * at], ring[2 * at + 1], z]));
  return list.finish();
}

function rectangle(x0: number, y0: number, x1: number, y1: number): Ring {
  return [x0, y0, x1, y0, x1, y1, x0, y1];
}

/** An outline may be drawn on either side of the axis. */
function profileOf(ring: Ring, path: FieldPath): Ring {
  const size = ring.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const profile = ring.map((value, at) => (at % 2 === 1 && Math.abs(value) < 1e-9 * size ? 0 : value));
  const below = profile.findIndex((value, at) => at % 2 === 1 && value < 0);
  if (below >= 0 && profile.some((value, at) => at % 2 === 1 && value > 0))
    refuse(
      [...path, "revolve"],
      true,
      `The outline crosses the x axis, to ${showPoint(ring[below - 1], ring[below])}. Draw only the half above it.`,
    );
  if (ring.length * SECTORS > LIMITS.triangles)
    refuse(
      [...path, "outline"],
      undefined,
      `Revolved, this has over ${LIMITS.triangles} triangles. Thin out its points.`,
    );
  return profile;
}

/** Before the body is turned and shifted. `path` is its place in the case, for messages. */
export function tessellate(body: Body, path: FieldPath): Triangles {
  const { sphere, cylinder, box, extrude } = body;
  if (sphere) {
    const halfTurn = Array.from({ length: SECTORS / 2 + 1 }, (_, at) => turnOf((2 * Math.PI * at) / SECTORS));
    return revolved(
      halfTurn.flat().map((share) => share * sphere.radius),
      true,
      sphere.center,
    );
  }
  if (cylinder)
    return revolved(rectangle(-cylinder.length / 2, 0, cylinder.length / 2, cylinder.radius), true, cylinder.center);
  if (box) {
    const [x, y, z] = box.size.map(
      (size, axis): Interval => [(box.center?.[axis] ?? 0) - size / 2, (box.center?.[axis] ?? 0) + size / 2],
    );
    return extruded(rectangle(x[0], y[0], x[1], y[1]), true, z);
  }
  const { kind, points } = drawnShapeOf({ ...body, gas: undefined }, path);
  return extrude ? extruded(points, kind !== "sheet", extrude) : revolved(profileOf(points, path), kind !== "sheet");
}
