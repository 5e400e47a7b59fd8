// Wavefront OBJ files: their points, faces, and the names of their objects and groups.
import { vectorAt } from "../../math/vectors.js";
import { LIMITS } from "../limits.js";
import { Scanner } from "./scanner.js";
import { tooManyTriangles } from "./stl.js";
import { TriangleList, type Triangles } from "./triangles.js";

/** Statements that say nothing of the surface's shape. */
const IGNORED = ["vn", "vt", "vp", "s", "l", "p", "mg", "mtllib", "usemap", "maplib", "lod", "shadow_obj", "trace_obj"];
const CURVED = ["cstype", "curv", "curv2", "surf"];
const MOST_CORNERS = 10_000;
const AGAIN = "The file is truncated or damaged. Copy or export it again.";

function cornersOf(scanner: Scanner, points: number): number[] {
  const corners: number[] = [];
  while (scanner.nextOnLine()) {
    const given = scanner.index();
    const index = given < 0 ? points + given : given - 1;
    if (!(index >= 0 && index < points))
      scanner.fail(`A face names the point "${scanner.word}", and there are ${points} so far. ${AGAIN}`);
    if (corners.push(index) > MOST_CORNERS) scanner.fail(`A face has over ${MOST_CORNERS} corners. Export triangles.`);
  }
  if (corners.length < 3) scanner.fail(`A face has ${corners.length} corners, and needs 3. ${AGAIN}`);
  return corners;
}

export function readObj(bytes: Uint8Array, file: string): Triangles {
  const scanner = new Scanner(bytes, file);
  const points: number[] = [];
  // The whole file is checked before any of it is built, which takes longer.
  const [faces, sizes]: number[][] = [[], []];
  const names = new Map<number, string>();
  let [triangles, hasGroups] = [0, false];
  for (; scanner.next(); scanner.skipLine()) {
    if (scanner.is("v")) points.push(scanner.coordinate(), scanner.coordinate(), scanner.coordinate());
    else if (scanner.is("f")) {
      const corners = cornersOf(scanner, points.length / 3);
      faces.push(...corners);
      sizes.push(corners.length);
      triangles += corners.length - 2;
      if (triangles > LIMITS.triangles) scanner.fail(tooManyTriangles(triangles));
    } else if (scanner.is("o") || scanner.is("g")) {
      hasGroups = true;
      names.set(sizes.length, scanner.restOfLine());
    } else if (scanner.is("usemtl")) {
      if (!hasGroups) names.set(sizes.length, scanner.restOfLine());
    } else if (CURVED.some((word) => scanner.is(word)))
      scanner.fail("This is a free-form surface. Export the model as a mesh of polygons.");
    else if (!IGNORED.some((word) => scanner.is(word)) && !scanner.word.startsWith("#"))
      scanner.fail(`"${scanner.word}" is not a statement of OBJ. ${AGAIN}`);
  }
  const list = new TriangleList();
  const pointAt = (at: number): number => list.point(...vectorAt(points, faces[at]));
  for (let face = 0, at = 0; face < sizes.length; at += sizes[face++]) {
    const name = names.get(face);
    if (name !== undefined) list.startPart(name);
    if (sizes[face] === 3) list.add(pointAt(at), pointAt(at + 1), pointAt(at + 2));
    else list.addPolygon(faces.slice(at, at + sizes[face]).map((point) => vectorAt(points, point)));
  }
  return list.finish();
}
