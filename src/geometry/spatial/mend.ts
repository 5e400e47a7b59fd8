// Repairs those faults of a mesh that have one meaning: triangles that repeat or have no area, and hairline cracks.
import type { Triangles } from "../../case/meshes/triangles.js";
import { norm } from "../../math/portable.js";
import { Triples } from "../../math/triples.js";
import { along, dot, magnitude, minus, vectorAt } from "../../math/vectors.js";
import { BoxTree, boxOfPoints } from "./box-tree.js";
import { freeEdgesOf, Groups, nextCorner, pointAt, polygonOf, ringsOf, triangleOf } from "./edges.js";
import { areaOfPolygon } from "./polygons.js";

/** A crack is at most this share of the mesh's diagonal wide, and this share of the size of the triangles beside it. */
export const HAIRLINE = 1e-4;
const BESIDE = 0.25;
/** A triangle whose height is under this share of its length is a line, but for the rounding of an f32. */
const FLAT = 1e-7;
/** A pass of stitching divides one edge of each triangle. */
const MOST_PASSES = 6;

export interface Repairs {
  repeated: number;
  flat: number;
  /** The free edges that were closed, and the width of the widest crack. */
  closed: number;
  widest: number;
}

export interface MendedMesh extends Triangles {
  rings: Int32Array;
  repairs: Repairs;
}

function lengthOfEdge(mesh: Triangles, edge: number): number {
  const { points, corners } = mesh;
  const [from, to] = [3 * corners[edge], 3 * corners[nextCorner(edge)]];
  return norm(points[to] - points[from], points[to + 1] - points[from + 1], points[to + 2] - points[from + 2]);
}

/**
 * Of the triangles that repeat, those that solids which touch each have their own of. With them as many edges run one way
 * as the other along each of their edges. Without them that fails where the solids meet.
 */
function neededRepeats({ corners }: Triangles, kept: Uint8Array, repeats: number[]): number[] {
  const pairs = new Triples();
  const pairOf = (edge: number): number =>
    pairs.numberOf(
      Math.min(corners[edge], corners[nextCorner(edge)]),
      Math.max(corners[edge], corners[nextCorner(edge)]),
      0,
    );
  const wayOf = (edge: number): number => Math.sign(corners[edge] - corners[nextCorner(edge)]);
  const [counts, balances, dropped, users] = [0, 1, 2, 3].map(() => new Int32Array(corners.length));
  for (let edge = 0; edge < corners.length; edge++) {
    if (!kept[triangleOf(edge)]) continue;
    counts[pairOf(edge)]++;
    balances[pairOf(edge)] += wayOf(edge);
  }
  const patches = new Groups(kept.length);
  const edges = repeats.flatMap((triangle) => [3 * triangle, 3 * triangle + 1, 3 * triangle + 2]);
  for (const edge of edges) {
    dropped[pairOf(edge)] += wayOf(edge);
    users[pairOf(edge)] ||= triangleOf(edge);
    patches.join(triangleOf(edge), users[pairOf(edge)]);
  }
  const patchesWith = (holds: (pair: number) => boolean): Set<number> =>
    new Set(edges.filter((edge) => holds(pairOf(edge))).map((edge) => patches.rootOf(triangleOf(edge))));
  const stray = patchesWith((pair) => counts[pair] < 2 || balances[pair] + dropped[pair] !== 0);
  const joining = patchesWith((pair) => counts[pair] > 2 && balances[pair] !== 0);
  return repeats.filter((triangle) => joining.has(patches.rootOf(triangle)) && !stray.has(patches.rootOf(triangle)));
}

function withoutWaste(mesh: Triangles, repairs: Repairs): Triangles {
  const { corners, partOf } = mesh;
  const seen = new Triples();
  const repeats: number[] = [];
  const kept = new Uint8Array(partOf.length).map((_, triangle) => {
    const at = 3 * triangle;
    const longest = Math.max(lengthOfEdge(mesh, at), lengthOfEdge(mesh, at + 1), lengthOfEdge(mesh, at + 2));
    if (2 * areaOfPolygon(polygonOf(mesh, triangle)) <= FLAT * longest * longest) {
      repairs.flat++;
      return 0;
    }
    const [a, b, c, known] = [corners[at], corners[at + 1], corners[at + 2], seen.count];
    const [low, high] = [Math.min(a, b, c), Math.max(a, b, c)];
    const isNew = seen.numberOf(low, a + b + c - low - high, high) === known;
    if (!isNew) repeats.push(triangle);
    return Number(isNew);
  });
  if (seen.count === partOf.length) return mesh;
  const needed = repeats.length > 0 ? neededRepeats(mesh, kept, repeats) : [];
  for (const triangle of needed) kept[triangle] = 1;
  repairs.repeated += repeats.length - needed.length;
  return {
    ...mesh,
    corners: corners.filter((_, corner) => kept[triangleOf(corner)]),
    partOf: partOf.filter((_, triangle) => kept[triangle]),
  };
}

/** The points at the ends of some edges. */
class Ends {
  readonly points: number[] = [];
  /** For each point of the mesh, the shortest of those edges that it ends. */
  readonly shortest: Float64Array;
  readonly tree: BoxTree;

  constructor(mesh: Triangles, edges: number[]) {
    this.shortest = new Float64Array(mesh.points.length / 3).fill(Number.POSITIVE_INFINITY);
    for (const edge of edges)
      for (const point of [mesh.corners[edge], mesh.corners[nextCorner(edge)]]) {
        if (this.shortest[point] === Number.POSITIVE_INFINITY) this.points.push(point);
        this.shortest[point] = Math.min(this.shortest[point], lengthOfEdge(mesh, edge));
      }
    this.tree = new BoxTree(this.points.length, (item, box) =>
      boxOfPoints(vectorAt(mesh.points, this.points[item]), box),
    );
  }
}

/** Makes one point of those on free edges that all but coincide. */
function welded(mesh: Triangles, free: number[], hairline: number, repairs: Repairs): Triangles {
  const { points, shortest, tree } = new Ends(mesh, free);
  const groups = new Groups(shortest.length);
  let changed = false;
  for (const point of points) {
    const place = vectorAt(mesh.points, point);
    const reach = Math.min(hairline, BESIDE * shortest[point]);
    tree.someNear(place, reach, (item) => {
      const other = points[item];
      const gap = magnitude(minus(vectorAt(mesh.points, other), place));
      if (other >= point || gap > Math.min(reach, BESIDE * shortest[other])) return;
      groups.join(point, other);
      repairs.widest = Math.max(repairs.widest, gap);
      changed = true;
    });
  }
  return changed ? { ...mesh, corners: mesh.corners.map((point) => groups.rootOf(point)) } : mesh;
}

/** Divides free edges at the points of other free edges that lie beside them, so that both sides of a crack have the same. */
function stitched(mesh: Triangles, free: number[], hairline: number, repairs: Repairs): Triangles {
  const { points, tree } = new Ends(mesh, free);
  const corners = mesh.corners.slice();
  const [added, addedParts]: number[][] = [[], []];
  let lastDivided = -1;
  for (const edge of free) {
    const triangle = triangleOf(edge);
    if (triangle === lastDivided) continue;
    const own = [edge, nextCorner(edge), nextCorner(nextCorner(edge))].map((corner) => corners[corner]);
    const [from, to] = [pointAt(mesh, edge), pointAt(mesh, nextCorner(edge))];
    const way = minus(to, from);
    const reach = Math.min(hairline, (BESIDE * 2 * areaOfPolygon(polygonOf(mesh, triangle))) / magnitude(way));
    const stops: { point: number; share: number }[] = [];
    const box = boxOfPoints([...from, ...to]).map((bound, at) => bound + (at < 3 ? -reach : reach));
    tree.someIn(box, (item) => {
      const offset = minus(vectorAt(mesh.points, points[item]), from);
      const share = dot(offset, way) / dot(way, way);
      const gap = magnitude(along(offset, way, -share));
      // A point that is nearer to an end than to the edge belongs to the next edge.
      if (gap > reach || Math.min(share, 1 - share) * magnitude(way) <= gap || own.includes(points[item])) return;
      stops.push({ point: points[item], share });
      repairs.widest = Math.max(repairs.widest, gap);
    });
    if (stops.length === 0) continue;
    const chain = [...stops.sort((a, b) => a.share - b.share).map(({ point }) => point), own[1]];
    corners[nextCorner(edge)] = chain[0];
    for (let index = 1; index < chain.length; index++) {
      added.push(chain[index - 1], chain[index], own[2]);
      addedParts.push(mesh.partOf[triangle]);
    }
    lastDivided = triangle;
  }
  return added.length === 0 ? mesh : withMore({ ...mesh, corners }, added, addedParts);
}

export function withMore(mesh: Triangles, corners: number[], partOf: number[]): Triangles {
  const joined = (first: Uint32Array, second: number[]): Uint32Array => {
    const all = new Uint32Array(first.length + second.length);
    all.set(first);
    all.set(second, first.length);
    return all;
  };
  return { ...mesh, corners: joined(mesh.corners, corners), partOf: joined(mesh.partOf, partOf) };
}

export function diagonalOf(box: ArrayLike<number>): number {
  return norm(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
}

export function mend(given: Triangles): MendedMesh {
  const repairs = { repeated: 0, flat: 0, closed: 0, widest: 0 };
  let mesh = withoutWaste(given, repairs);
  let rings = ringsOf(mesh);
  let free = freeEdgesOf(rings);
  const before = free.length;
  const hairline = HAIRLINE * diagonalOf(boxOfPoints(mesh.points));
  for (let pass = 0; pass <= MOST_PASSES && free.length > 0; pass++) {
    const next = (pass === 0 ? welded : stitched)(mesh, free, hairline, repairs);
    if (next === mesh && pass > 0) break;
    if (next === mesh) continue;
    mesh = withoutWaste(next, repairs);
    rings = ringsOf(mesh);
    free = freeEdgesOf(rings);
  }
  repairs.closed = Math.max(before - free.length, 0);
  return { ...mesh, rings, repairs };
}
