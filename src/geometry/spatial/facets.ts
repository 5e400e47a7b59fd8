// The triangles that particles hit, as plain data, and an index of them.
import { norm } from "../../math/portable.js";
import { dot, minus, type Vector, vectorAt } from "../../math/vectors.js";
import type { Box } from "../frame.js";
import { BoxTree, boxOfPoints } from "./box-tree.js";
import { diagonalOf } from "./mend.js";
import {
  distanceBeyond,
  heightOver,
  highOf,
  lowOf,
  middleOfPolygon,
  type Plane,
  type Polygon,
  planeThrough,
} from "./polygons.js";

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
/** A group of facets that is under this share of a box is as high as its own box. */
const FINENESS = 1 / 40;

/** Some facets, with their corners measured from an origin. */
export class FacetIndex {
  readonly tree: BoxTree;

  constructor(
    private readonly facets: Facets,
    readonly members: Int32Array,
    private readonly origin: Vector,
    readonly margin: number,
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
    return this.tree.distanceFrom(point, cap, 1 / FAR_AWAY, (member) => this.distanceTo(member, point));
  }

  /**
   * A plane that has behind it all that lies in a box of the domain, with its offset from the origin. It faces as the
   * facet that is nearest to the middle does. There is none for a box with nothing in it.
   */
  planeOver(box: Box): Plane | undefined {
    const bounds = [...minus(lowOf(box), this.origin), ...minus(highOf(box), this.origin)];
    const [middle, size] = [middleOfPolygon(bounds), diagonalOf(bounds)];
    let [nearest, least] = [-1, size];
    this.tree.distanceFrom(middle, size / 2, 0, (member) => {
      // Of the two sides of a sheet, the one that faces the middle.
      const isBehind = dot(this.normalOf(member), minus(middle, vectorAt(this.cornersOf(member), 0))) < 0;
      const distance = this.distanceTo(member, middle) + (isBehind ? 1e-6 * size : 0);
      if (distance < least) [nearest, least] = [member, distance];
      return distance;
    });
    if (nearest < 0) return undefined;
    const normal = this.normalOf(nearest);
    const offset = this.tree.highestIn(bounds, normal, FINENESS * size, (member) => this.topAlong(member, normal));
    return { normal, offset };
  }

  /** It makes no vectors, since that would slow the setting up of a run. */
  private topAlong(member: number, way: Vector): number {
    const { origin } = this;
    const { corners } = this.facets;
    let top = Number.NEGATIVE_INFINITY;
    for (let at = 9 * this.members[member], end = at + 9; at < end; at += 3)
      top = Math.max(
        top,
        way[0] * (corners[at] - origin[0]) +
          way[1] * (corners[at + 1] - origin[1]) +
          way[2] * (corners[at + 2] - origin[2]),
      );
    return top;
  }

  private distanceTo(member: number, point: Vector): number {
    const [points, normal] = [this.cornersOf(member), this.normalOf(member)];
    const height = heightOver(planeThrough(vectorAt(points, 0), normal), point);
    return norm(height, Math.max(distanceBeyond(points, normal, point), 0));
  }
}
