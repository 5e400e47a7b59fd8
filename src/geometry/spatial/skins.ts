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

/** The rings of the edges that are free, or that more than two triangles share. */
function junctionsOf(rings: Int32Array): number[][] {
  const done = new Uint8Array(rings.length);
  const junctions: number[][] = [];
  for (let edge = 0; edge < rings.length; edge++) {
    if (done[edge] || isPaired(rings, edge)) continue;
    const ring: number[] = [];
    for (let next = edge; !done[next]; next = rings[next]) done[ring[ring.push(next) - 1]] = 1;
    junctions.push(ring);
  }
  return junctions;
}

/** A panel is loose if it has an edge that only loose ones share. It faces the way that most of its triangles do. */
function panelsOf(
  { partOf }: Triangles,
  junctions: number[][],
  panelOf: Int32Array,
): { isLoose(edge: number): boolean; outwardSide(triangle: number): number } {
  const panelAt = (edge: number): number => Math.min(panelOf[2 * triangleOf(edge)], panelOf[2 * triangleOf(edge) + 1]);
  const ringsAt = new Map<number, number[][]>();
  for (const ring of junctions)
    for (const edge of ring) if (!ringsAt.get(panelAt(edge))?.push(ring)) ringsAt.set(panelAt(edge), [ring]);
  const loose = new Set<number>();
  const pending = [...junctions];
  for (let ring = pending.pop(); ring; ring = pending.pop()) {
    const firm = ring.filter((edge) => !loose.has(panelAt(edge)));
    if (firm.length !== 1) continue;
    loose.add(panelAt(firm[0]));
    for (const other of ringsAt.get(panelAt(firm[0])) ?? []) pending.push(other);
  }
  const fronts = new Int32Array(panelOf.length);
  for (let triangle = 0; triangle < partOf.length; triangle++) fronts[panelOf[2 * triangle]]++;
  return {
    isLoose: (edge) => loose.has(panelAt(edge)),
    outwardSide(triangle) {
      const [front, back] = [panelOf[2 * triangle], panelOf[2 * triangle + 1]];
      return 2 * triangle + Number((fronts[back] - fronts[front] || front - back) > 0);
    },
  };
}

export function skinsOf(mesh: Triangles, rings: Int32Array): Skins {
  const count = mesh.partOf.length;
  const [sides, shells] = [new Groups(2 * count), new Groups(count)];
  for (let edge = 0; edge < rings.length; edge++) {
    shells.join(triangleOf(edge), triangleOf(rings[edge]));
    if (isPaired(rings, edge)) sides.join(leadingSide(mesh, edge), leadingSide(mesh, rings[edge]) ^ 1);
  }
  const panelOf = sides.roots();
  const shellOf = shells.roots();
  const junctions = junctionsOf(rings);
  const { isLoose, outwardSide } = panelsOf(mesh, junctions, panelOf);
  const firm = junctions.map((ring) => ring.filter((edge) => !isLoose(edge)));
  const risesOut = (edge: number): boolean => leadingSide(mesh, edge) === outwardSide(triangleOf(edge));
  const unsure = new Set(
    firm.filter((ring) => 2 * ring.filter(risesOut).length !== ring.length).map(([edge]) => shellOf[triangleOf(edge)]),
  );
  const join = (one: number, next: number): void => sides.join(leadingSide(mesh, one), leadingSide(mesh, next) ^ 1);
  for (const [index, ring] of junctions.entries()) {
    const own = firm[index];
    for (const edge of ring.filter(isLoose)) join(edge, edge);
    if (own.length === 0) continue;
    if (unsure.has(shellOf[triangleOf(ring[0])])) {
      const ordered = inTurn(mesh, own, panelOf);
      for (const [at, edge] of ordered.entries()) join(edge, ordered[(at + 1) % ordered.length]);
      continue;
    }
    // Solids that touch or overlap, and all face one way: any pairing that keeps to that gives skins that wind around them.
    const panelAt = (edge: number): number => panelOf[outwardSide(triangleOf(edge))];
    const [rising, falling] = [true, false].map((way) =>
      own.filter((edge) => risesOut(edge) === way).sort((a, b) => panelAt(a) - panelAt(b)),
    );
    for (const [at, edge] of rising.entries()) {
      join(edge, falling[at]);
      join(falling[at], edge);
    }
  }
  const skinOf = sides.roots();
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
