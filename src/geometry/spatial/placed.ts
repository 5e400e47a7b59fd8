// A body's triangles, mended and in their place in the domain.
import { type FieldPath, refuse } from "../../case/errors.js";
import { restoreMesh, type Triangles } from "../../case/meshes/triangles.js";
import type { Body, Case } from "../../case/types.js";
import { UNITS } from "../../case/units.js";
import { turnOf, vectorAt } from "../../math/vectors.js";
import { faceName, levelOf, SIDES } from "../faces.js";
import { type Frame, frameOf } from "../frame.js";
import { boxOfPoints } from "./box-tree.js";
import { type Rim, rimsOf, ringsOf, triangleOf } from "./edges.js";
import { type MendedMesh, mend, withMore } from "./mend.js";
import { middleOfPolygon } from "./polygons.js";
import { type Skins, skinsOf } from "./skins.js";
import { tessellate } from "./tessellate.js";

export interface PlacedBody extends MendedMesh, Skins {
  /** What the case says that it is. A solid may yet have sheets, or be one. */
  kind: "solid" | "chamber" | "sheet";
  /** Those that stay open. */
  rims: Rim[];
  box: Float64Array;
}

/** Mending a large mesh takes seconds, and both reading a case and running it need it. */
const mended = new WeakMap<object, MendedMesh>();

function mendedOf(body: Body, path: FieldPath): MendedMesh {
  const mesh = body.mesh
    ? (mended.get(body.mesh) ?? mend(restoreMesh(body.mesh, [...path, "mesh"])))
    : mend(tessellate(body, path));
  if (mesh.partOf.length === 0)
    refuse(
      [...path, body.mesh ? "mesh" : "outline"],
      body.mesh?.file,
      "The body is empty: none of its triangles has any area. Check its model.",
    );
  if (body.mesh) mended.set(body.mesh, mesh);
  return mesh;
}

/** The unit, then the turns about x, y and z, then the shift. */
function movedPoints({ unit = "m", rotate = [0, 0, 0], translate }: Body, given: Float64Array): Float64Array {
  const points = given.map((value) => value * UNITS.length[unit]);
  for (const [axis, angle] of rotate.entries()) {
    const [cosine, sine] = turnOf(angle);
    for (let at = 0; angle !== 0 && at < points.length; at += 3) {
      const [u, v] = [at + ((axis + 1) % 3), at + ((axis + 2) % 3)];
      [points[u], points[v]] = [cosine * points[u] - sine * points[v], sine * points[u] + cosine * points[v]];
    }
  }
  return translate ? points.map((value, at) => value + (translate[at % 3] ?? 0)) : points;
}

/** The low and high corners of the box around a body. */
export function boxOfBody(body: Body, path: FieldPath = []): Float64Array {
  const { points, corners } = mendedOf(body, path);
  const moved = movedPoints(body, points);
  const used = new Uint8Array(points.length / 3);
  for (const point of corners) used[point] = 1;
  return boxOfPoints(moved.filter((_, at) => used[triangleOf(at)]));
}

/** Walls this close to each other or to a face are meant to touch: it is a few steps of the f32 that an STL file has. */
export function touchingDistance(frame: Frame, boxes: readonly Float64Array[]): number {
  const reach = boxes.reduce((most, box) => box.reduce((far, bound) => Math.max(far, Math.abs(bound)), most), 0);
  return 5e-7 * Math.min(frame.widest, reach || frame.widest);
}

/**
 * A rim that lies on a face of the domain, or beyond it, is closed there: on a mirror always, and on any other face if the
 * case says which side has the gas.
 */
function closesAt(spec: Case, { gas, closed }: Body, points: Float64Array, rim: Rim): boolean {
  const frame = frameOf(spec.domain);
  return SIDES.some(
    (side) =>
      (gas !== undefined || closed === true || spec.boundaries[faceName(frame, side)]?.type === "symmetry") &&
      rim.points.every(
        (point) => (side % 2 === 0 ? -1 : 1) * (points[3 * point + (side >> 1)] - levelOf(frame, side)) >= 0,
      ),
  );
}

/** A lid is a fan about the middle of its rim. */
function withLids(mesh: Triangles, rims: Rim[]): Triangles {
  const points = new Float64Array(mesh.points.length + 3 * rims.length);
  points.set(mesh.points);
  const corners = rims.flatMap((rim, index) => {
    const hub = mesh.points.length / 3 + index;
    const first = vectorAt(points, rim.points[0]);
    // Measured from a point of the rim, the mean stays exactly on the face that all of them are on.
    const offsets = rim.points.flatMap((point) => vectorAt(points, point).map((value, axis) => value - first[axis]));
    points.set(
      middleOfPolygon(offsets).map((value, axis) => value + first[axis]),
      3 * hub,
    );
    return rim.points.flatMap((point, at) => [hub, rim.points[(at + 1) % rim.points.length], point]);
  });
  return withMore(
    { ...mesh, points },
    corners,
    rims.flatMap(({ points, edge }) => points.map(() => mesh.partOf[triangleOf(edge)])),
  );
}

/** `sources` gives each body's place in the case file's list, for messages. */
export function placeBodies(spec: Case, sources: readonly number[] = []): { bodies: PlacedBody[]; touching: number } {
  const frame = frameOf(spec.domain);
  const paths = spec.bodies.map((_, index) => ["bodies", sources[index] ?? index]);
  const boxes = spec.bodies.map((body, index) => boxOfBody(body, paths[index]));
  const touching = touchingDistance(frame, boxes);
  const levels = SIDES.map((side) => levelOf(frame, side));
  const bodies = spec.bodies.map((body, index): PlacedBody => {
    const given = mendedOf(body, paths[index]);
    const points = movedPoints(body, given.points).map((value, at) => {
      const [low, high] = [levels[2 * (at % 3)], levels[2 * (at % 3) + 1]];
      return Math.abs(value - low) <= touching ? low : Math.abs(value - high) <= touching ? high : value;
    });
    const kind = body.gas === "inside" ? "chamber" : body.closed === false ? "sheet" : "solid";
    const rims = rimsOf(given, given.rings);
    const closing = new Set(kind === "sheet" ? [] : rims.filter((rim) => closesAt(spec, body, points, rim)));
    const mesh = closing.size > 0 ? withLids({ ...given, points }, [...closing]) : { ...given, points };
    const rings = closing.size > 0 ? ringsOf(mesh) : given.rings;
    return {
      ...given,
      ...mesh,
      rings,
      ...skinsOf(mesh, rings),
      kind,
      rims: rims.filter((rim) => !closing.has(rim)),
      box: boxes[index],
    };
  });
  return { bodies, touching };
}
