// Finds what a mesh encloses from how its triangles meet, whichever way each of them faces.
//
// Triangle t has two sides: 2t, which its normal points to, and 2t + 1. Sides that face each other across an edge are
// joined, and what is joined is a skin: a closed surface with one region before it. A solid has a skin outside and one
// within. A sheet has one skin, which wraps round its free edges and so encloses nothing.
import type { Triangles } from "../../case/meshes/triangles.js";
import { atan2 } from "../../math/portable.js";
import { dot, minus, tangentsOf, unit, vectorAt } from "../../math/vectors.js";
import { Groups, isPaired, nextCorner, pointAt, polygonOf, triangleOf } from "./edges.js";
import { areaVectorOf } from "./polygons.js";

/** Triangles around an edge within this angle of each other lie in one plane. */
const SAME_ANGLE = 1e-5;

export interface Skins {
  /** For each side, the least side of its skin. */
  skinOf: Int32Array;
  /** The same with only those edges joined that two triangles share. Such a stretch of triangles is a panel. */
  panelOf: Int32Array;
  /** For each triangle, the least of those that edges join it to: its shell. */
  shellOf: Int32Array;
  /** By its least side, the volume that a skin encloses. It is negative if the skin faces inwards. */
  volumes: Map<number, number>;
}

/** The side of an edge's triangle that faces anticlockwise about the edge, as it runs from its lower point to its higher. */
function leadingSide({ corners }: Triangles, edge: number): number {
  return 2 * triangleOf(edge) + Number(corners[edge] > corners[nextCorner(edge)]);
}

/** Panels that coincide are ordered as if each were moved a little towards one side, so that all their edges agree. */
function inTurn(mesh: Triangles, edges: number[], panelOf: Int32Array): number[] {
  const ends = [edges[0], nextCorner(edges[0])].map((corner) => mesh.corners[corner]).sort((a, b) => a - b);
  const [from, to] = ends.map((point) => vectorAt(mesh.points, point));
  const [first, second] = tangentsOf(unit(minus(to, from)));
  const ranked = edges.map((edge) => {
    const way = minus(pointAt(mesh, nextCorner(nextCorner(edge))), from);
    const [x, y] = [dot(way, first), dot(way, second)];
    const [leading, trailing] = [0, 1].map((other) => panelOf[leadingSide(mesh, edge) ^ other]);
    // The angle is measured from a direction that no drawing favours, since its jump must not part equal ones.
    return {
      edge,
      angle: atan2(0.8 * y - 0.6 * x, 0.8 * x + 0.6 * y + 0.0123 * y),
      shift: leading < trailing ? leading + 1 : -trailing - 1,
    };
  });
  ranked.sort((a, b) => (Math.abs(a.angle - b.angle) > SAME_ANGLE ? a.angle - b.angle : a.shift - b.shift));
  return ranked.map(({ edge }) => edge);
}

export function skinsOf(mesh: Triangles, rings: Int32Array): Skins {
  const count = mesh.partOf.length;
  const [sides, shells] = [new Groups(2 * count), new Groups(count)];
  for (let edge = 0; edge < rings.length; edge++) {
    shells.join(triangleOf(edge), triangleOf(rings[edge]));
    if (isPaired(rings, edge)) sides.join(leadingSide(mesh, edge), leadingSide(mesh, rings[edge]) ^ 1);
  }
  const panelOf = sides.roots();
  const done = new Uint8Array(rings.length);
  for (let edge = 0; edge < rings.length; edge++) {
    if (done[edge] || isPaired(rings, edge)) continue;
    const ring: number[] = [];
    for (let next = edge; !done[next]; next = rings[next]) done[ring[ring.push(next) - 1]] = 1;
    const ordered = ring.length > 2 ? inTurn(mesh, ring, panelOf) : ring;
    for (const [index, one] of ordered.entries())
      sides.join(leadingSide(mesh, one), leadingSide(mesh, ordered[(index + 1) % ordered.length]) ^ 1);
  }
  const [skinOf, shellOf] = [sides.roots(), shells.roots()];
  const volumes = new Map<number, number>();
  for (let triangle = 0; triangle < count; triangle++) {
    const [front, back] = [skinOf[2 * triangle], skinOf[2 * triangle + 1]];
    if (front === back) continue;
    const offset = minus(pointAt(mesh, 3 * triangle), pointAt(mesh, 3 * shellOf[triangle]));
    const cone = dot(areaVectorOf(polygonOf(mesh, triangle)), offset) / 3;
    volumes.set(front, (volumes.get(front) ?? 0) + cone);
    volumes.set(back, (volumes.get(back) ?? 0) - cone);
  }
  return { skinOf, panelOf, shellOf, volumes };
}
