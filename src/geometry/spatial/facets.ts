// The triangles that particles hit, as plain data, and an index of them.
import { norm } from "../../math/portable.js";
import { minus, type Vector, vectorAt } from "../../math/vectors.js";
import { BoxTree, boxOfPoints } from "./box-tree.js";
import { distanceBeyond, heightOver, type Polygon, planeThrough } from "./polygons.js";

/** One side of each triangle of the faces and walls. Faces come first. */
export interface Facets {
  /** Nine numbers for each, and the three of its unit normal, which points into the gas. */
  corners: Float64Array;
  normals: Float64Array;
  elements: Int32Array;
  /** So many, from the first, make up the elements' areas. The rest coincide with those, or seal joints. */
  wetted: number;
}

/** Seen from this many times its size, a group of facets is as near as its box. */
const FAR_AWAY = 3;

/** Some facets, with their corners measured from an origin. */
export class FacetIndex {
  readonly tree: BoxTree;

  constructor(
    private readonly facets: Facets,
    readonly members: Int32Array,
    private readonly origin: Vector,
    margin: number,
  ) {
    this.tree = new BoxTree(members.length, (member, box) => boxOfPoints(this.cornersOf(member), box), margin);
  }

  cornersOf(member: number): Polygon {
    const points: Polygon = [];
    for (let at = 0; at < 9; at++)
      points.push(this.facets.corners[9 * this.members[member] + at] - this.origin[at % 3]);
    return points;
  }

  normalOf(member: number): Vector {
    return vectorAt(this.facets.normals, this.members[member]);
  }

  /** The distance from a point of the domain to the nearest of them, from below, and at most `cap`. */
  clearanceAt(place: Vector, cap: number): number {
    const point = minus(place, this.origin);
    return this.tree.distanceFrom(point, cap, 1 / FAR_AWAY, (member) => {
      const [points, normal] = [this.cornersOf(member), this.normalOf(member)];
      const height = heightOver(planeThrough(vectorAt(points, 0), normal), point);
      return norm(height, Math.max(distanceBeyond(points, normal, point), 0));
    });
  }
}
