// The parts of the bodies' triangles that the gas can reach. Where triangles cross or coincide they are cut apart first.
import { sum } from "../../math/portable.js";
import { along, dot, magnitude, minus, times, unit, type Vector, vectorAt } from "../../math/vectors.js";
import { levelOf, SIDES } from "../faces.js";
import type { Frame } from "../frame.js";
import { boxOfPoints } from "./box-tree.js";
import { Groups, isPaired, triangleOf } from "./edges.js";
import {
  ABOVE,
  areaOfPolygon,
  areaVectorOf,
  axisPlane,
  BELOW,
  clipPolygon,
  distanceBeyond,
  fencesOf,
  heightOver,
  middleOfPolygon,
  ON,
  type Plane,
  type Polygon,
  partByLines,
  placeAgainst,
  planeThrough,
  reversedPolygon,
  sectionOf,
} from "./polygons.js";
import type { SpatialSolids } from "./solids.js";

/** Its plane's normal points into the gas. */
export interface Wall extends Plane {
  points: Polygon;
  /** Whether there is gas behind it too. */
  twoSided: boolean;
  body: number;
  part: number;
}

export interface Walls {
  /** No two of these cross or coincide. */
  wetted: Wall[];
  /** What coincides with one of those, and takes its body and part. A particle may meet either of the two. */
  covered: Wall[];
  /** What lies within a solid, beside a joint. It seals the joint, where rounding leaves a gap. */
  buried: Wall[];
}

/** A panel is searched for crossings with itself until it has cost this many pairs of triangles, and this many for each. */
const MOST_OWN_PAIRS = { fixed: 4e6, each: 20 };
/** Coincident triangles are parallel to within this cosine. */
const PARALLEL = 0.999;

function planeOf(points: Polygon): Plane {
  return planeThrough(vectorAt(points, 0), unit(areaVectorOf(points)));
}

/** The part of a line or polygon that is at least `depth` within all fences. */
function within(fences: Plane[], points: Polygon, depth: number): Polygon {
  let part = points;
  for (const { normal, offset } of fences) part = clipPolygon({ normal, offset: offset + depth }, part, ABOVE);
  return part;
}

class WallFinder {
  readonly walls: Walls = { wetted: [], covered: [], buried: [] };
  private readonly faces: Plane[];
  private ownPairsLeft: number;

  constructor(
    private readonly solids: SpatialSolids,
    frame: Frame,
    private readonly touching: number,
  ) {
    this.faces = SIDES.map((side) => axisPlane(side >> 1, levelOf(frame, side)));
    this.ownPairsLeft = MOST_OWN_PAIRS.fixed + MOST_OWN_PAIRS.each * solids.bodyOf.length;
  }

  /** Triangles that nothing touches have the gas on the same sides as their neighbours, so one of them speaks for all. */
  addBody(body: number): void {
    const { solids } = this;
    const { rings, panelOf, partOf } = solids.bodies[body];
    const first = solids.firsts[body];
    const areas = new Float64Array(partOf.length);
    for (let own = 0; own < areas.length; own++) {
      const whole = solids.polygonOf(first + own);
      const points = this.inDomain(whole);
      const lines = points.length > 0 ? this.linesOn(first + own, whole) : undefined;
      if (lines) this.addTouched(first + own, whole, points, lines);
      else areas[own] = areaOfPolygon(points);
    }
    const regions = new Groups(areas.length);
    for (let edge = 0; edge < rings.length; edge++) {
      const [one, other] = [triangleOf(edge), triangleOf(rings[edge])];
      if (isPaired(rings, edge) && areas[one] > 0 && areas[other] > 0 && this.isEdgeInDomain(first + one, edge % 3))
        regions.join(one, other);
    }
    const regionOf = regions.roots();
    const largest = regionOf.slice();
    for (const [own, region] of regionOf.entries()) if (areas[own] > areas[largest[region]]) largest[region] = own;
    const known = new Map<number, boolean[]>();
    for (const [own, region] of regionOf.entries()) {
      if (areas[own] === 0) continue;
      const speaker = first + largest[region];
      if (!known.has(region)) {
        const whole = solids.polygonOf(speaker);
        known.set(region, this.gasBeside(speaker, middleOfPolygon(this.inDomain(whole)), planeOf(whole).normal));
      }
      const [front, back] = known.get(region) ?? [];
      const isTurned = panelOf[2 * own] !== panelOf[2 * largest[region]];
      const whole = solids.polygonOf(first + own);
      if (front || back)
        this.walls.wetted.push(
          this.wallOf(first + own, this.inDomain(whole), planeOf(whole), isTurned ? [back, front] : [front, back]),
        );
    }
  }

  /** One that lies along a face gives way to the face. */
  private inDomain(whole: Polygon): Polygon {
    let points = whole;
    for (let side = 0; side < 6; side++) points = clipPolygon(this.faces[side], points, side % 2 === 0 ? ABOVE : BELOW);
    return points;
  }

  private isEdgeInDomain(triangle: number, corner: number): boolean {
    const points = this.solids.polygonOf(triangle);
    return this.inDomain([...vectorAt(points, corner), ...vectorAt(points, (corner + 1) % 3)]).length > 0;
  }

  private panelOf(triangle: number): number {
    const { bodies, bodyOf, firsts } = this.solids;
    const [{ panelOf }, first] = [bodies[bodyOf[triangle]], 2 * firsts[bodyOf[triangle]]];
    return first + Math.min(panelOf[2 * triangle - first], panelOf[2 * triangle - first + 1]);
  }

  /** The lines in which others cross a triangle or end on it. There is no list if nothing but its neighbours touches it. */
  private linesOn(triangle: number, points: Polygon): Polygon[] | undefined {
    const { solids } = this;
    const reach = 2 * this.touching;
    const plane = planeOf(points);
    const fences = fencesOf(points, plane.normal);
    const panel = this.panelOf(triangle);
    let lines: Polygon[] | undefined;
    const box = boxOfPoints(points).map((bound, at) => bound + (at < 3 ? -reach : reach));
    solids.tree.someIn(box, (other) => {
      const isOwn = this.panelOf(other) === panel;
      if (other === triangle || (isOwn && this.ownPairsLeft-- < 0)) return;
      const corners = solids.polygonOf(other);
      // A neighbour on the same panel counts only if it reaches well within the triangle.
      const depth = isOwn ? reach : -reach;
      for (const fence of fences)
        if (Math.max(heightOver(fence, corners), heightOver(fence, corners, 3), heightOver(fence, corners, 6)) <= depth)
          return;
      const isLevel = placeAgainst(plane, corners, reach) === ON;
      const section = isLevel ? corners : sectionOf(plane, corners, reach);
      if (!section || within(fences, section, depth).length === 0) return;
      const edges = isLevel
        ? [0, 1, 2].map((at) => [...vectorAt(corners, at), ...vectorAt(corners, (at + 1) % 3)])
        : [section];
      lines ??= [];
      for (const line of edges.map((edge) => within(fences, edge, 0)))
        if (line.length > 0 && magnitude(minus(vectorAt(line, 0), vectorAt(line, 1))) > this.touching / 8)
          lines.push(line);
    });
    return lines;
  }

  private addTouched(triangle: number, whole: Polygon, points: Polygon, lines: Polygon[]): void {
    const plane = planeOf(whole);
    for (const piece of partByLines(points, plane.normal, lines, this.touching / 8)) {
      const middle = middleOfPolygon(piece);
      const gas = this.gasBeside(triangle, middle, plane.normal);
      if (gas.length === 0) continue;
      const owner = gas.includes(true) ? this.ownerAt(triangle, middle, plane.normal) : -1;
      if (owner < 0) this.walls.buried.push(this.wallOf(triangle, piece, plane, [true, true]));
      else this.walls[owner === triangle ? "wetted" : "covered"].push(this.wallOf(owner, piece, plane, gas));
    }
  }

  /** Whether there is gas in front and behind. There is no answer where a chamber's wall lies within another chamber. */
  private gasBeside(triangle: number, middle: Vector, normal: Vector): boolean[] {
    const { solids } = this;
    const shells = [1, -1].map((way) => solids.shellsAround(along(middle, normal, way * this.touching)));
    const gas = shells.map((around) => !solids.isSolidWithin(around));
    const own = solids.shellOf(triangle);
    const isOpen =
      own?.kind === "chamber" && gas[0] && gas[1] && sum(shells.map((around) => Number(around.includes(own)))) === 1;
    return isOpen ? [] : gas;
  }

  /** Of the triangles that coincide at a point, a sheet covers a solid, and a later one an earlier. */
  private ownerAt(triangle: number, point: Vector, normal: Vector): number {
    const { solids } = this;
    const rankOf = (one: number): number => one + (solids.shellOf(one) ? 0 : solids.bodyOf.length);
    let owner = triangle;
    solids.tree.someNear(point, this.touching, (other) => {
      if (rankOf(other) <= rankOf(owner)) return;
      const points = solids.polygonOf(other);
      const plane = planeOf(points);
      const isLevel =
        Math.abs(heightOver(plane, point)) < this.touching && Math.abs(dot(plane.normal, normal)) > PARALLEL;
      if (isLevel && distanceBeyond(points, plane.normal, point) <= 0) owner = other;
    });
    return owner;
  }

  private wallOf(owner: number, points: Polygon, { normal, offset }: Plane, [front, back]: boolean[]): Wall {
    const body = this.solids.bodyOf[owner];
    return {
      normal: front ? normal : times(normal, -1),
      offset: front ? offset : -offset,
      points: front ? points : reversedPolygon(points),
      twoSided: front && back,
      body,
      part: this.solids.bodies[body].partOf[owner - this.solids.firsts[body]],
    };
  }
}

export function wallsOf(solids: SpatialSolids, frame: Frame, touching: number): Walls {
  const finder = new WallFinder(solids, frame, touching);
  for (const body of solids.bodies.keys()) finder.addBody(body);
  return finder.walls;
}
