// The bodies of a case together: which points are solid, however their shells touch, overlap or nest.
import { along, type Vector } from "../../math/vectors.js";
import { BoxTree, boxOfPoints } from "./box-tree.js";
import { polygonOf } from "./edges.js";
import type { PlacedBody } from "./placed.js";
import { middleOfPolygon, type Polygon } from "./polygons.js";

/** Triangles that edges join. */
export interface Shell {
  body: number;
  /** A casing is the outside of a chamber's thick wall, and plays no part. */
  kind: "solid" | "chamber" | "casing";
  volume: number;
  box: Float64Array;
  /** One of its triangles, by its number among all. */
  first: number;
  /** For a chamber: the solids that it is a cavity in. */
  hollows: Shell[];
}

/** Directions that no drawing favours. A ray that grazes an edge gives way to the next. */
const RAYS: Vector[] = [
  [0.4371, 0.5923, 0.6768],
  [-0.7193, 0.3617, 0.5931],
  [0.2843, -0.8461, 0.4507],
  [0.6113, 0.4759, -0.6323],
];
const GRAZING = 1e-9;
/** A shell that fills more than this share of the chamber around it is the inside of that chamber's wall. */
const LINING = 0.5;

function holds(outer: Float64Array, inner: Float64Array): boolean {
  return outer.every((bound, at) => (at < 3 ? bound <= inner[at] : bound >= inner[at]));
}

/** 1 or −1 by the way in which a ray passes through a triangle, 0 if it misses, and NaN if it is too close to tell. */
function passageOf(points: Polygon, [x, y, z]: Vector, [dx, dy, dz]: Vector): number {
  const [ax, ay, az] = [points[0] - x, points[1] - y, points[2] - z];
  const [bx, by, bz] = [points[3] - x, points[4] - y, points[5] - z];
  const [cx, cy, cz] = [points[6] - x, points[7] - y, points[8] - z];
  const [px, py, pz] = [by * cz - bz * cy, bz * cx - bx * cz, bx * cy - by * cx];
  const u = dx * px + dy * py + dz * pz;
  const v = dx * (cy * az - cz * ay) + dy * (cz * ax - cx * az) + dz * (cx * ay - cy * ax);
  const w = dx * (ay * bz - az * by) + dy * (az * bx - ax * bz) + dz * (ax * by - ay * bx);
  const [total, least] = [
    u + v + w,
    Math.min(Math.sign(u + v + w) * u, Math.sign(u + v + w) * v, Math.sign(u + v + w) * w),
  ];
  if (least < -GRAZING * Math.abs(total) || (ax * px + ay * py + az * pz) * total <= 0) return 0;
  return least < GRAZING * Math.abs(total) ? Number.NaN : Math.sign(total);
}

export class SpatialSolids {
  /** The triangles are numbered through the bodies. This has the body of each, and `firsts` each body's first. */
  readonly bodyOf: Uint16Array;
  readonly firsts: number[] = [0];
  readonly tree: BoxTree;
  /** Those that enclose something, by their first triangle. */
  readonly shells = new Map<number, Shell>();
  /** Whether some chamber is no cavity, so that all around the chambers is solid. */
  private readonly enclosed: boolean;

  constructor(readonly bodies: readonly PlacedBody[]) {
    for (const [body, { partOf }] of bodies.entries()) this.firsts.push(this.firsts[body] + partOf.length);
    this.bodyOf = new Uint16Array(this.firsts[bodies.length]);
    for (const body of bodies.keys()) this.bodyOf.fill(body, this.firsts[body]);
    this.tree = new BoxTree(this.bodyOf.length, (triangle, box) => boxOfPoints(this.polygonOf(triangle), box));
    for (const body of bodies.keys()) this.addShells(body);
    if (bodies.some(({ kind }) => kind === "chamber")) this.nest();
    this.enclosed = [...this.shells.values()].some(({ kind, hollows }) => kind === "chamber" && hollows.length === 0);
  }

  polygonOf(triangle: number): Polygon {
    const body = this.bodyOf[triangle];
    return polygonOf(this.bodies[body], triangle - this.firsts[body]);
  }

  /** The shell that a triangle bounds. A sheet bounds none, even where it is joined to one. */
  shellOf(triangle: number): Shell | undefined {
    const body = this.bodyOf[triangle];
    const { skinOf, shellOf } = this.bodies[body];
    const own = triangle - this.firsts[body];
    return skinOf[2 * own] === skinOf[2 * own + 1] ? undefined : this.shells.get(this.firsts[body] + shellOf[own]);
  }

  /** Those with a skin that winds around a point, by the crossings of a ray. */
  shellsAround(point: Vector): Shell[] {
    const windings = new Map<number, number>();
    const cross = (triangle: number, ray: Vector, mayGiveUp: boolean): boolean => {
      const passage = passageOf(this.polygonOf(triangle), point, ray);
      if (passage === 0 || !this.shellOf(triangle)) return false;
      const first = 2 * this.firsts[this.bodyOf[triangle]];
      for (const side of [0, 1]) {
        const skin = first + this.bodies[this.bodyOf[triangle]].skinOf[2 * triangle - first + side];
        windings.set(skin, (windings.get(skin) ?? 0) + (side === 0 ? 1 : -1) * (passage || 0));
      }
      return mayGiveUp && Number.isNaN(passage);
    };
    for (const [index, ray] of this.shells.size > 0 ? RAYS.entries() : []) {
      windings.clear();
      if (
        !this.tree.someAlong(point, ray, Number.MAX_VALUE, (triangle) => cross(triangle, ray, index < RAYS.length - 1))
      )
        break;
    }
    const around: Shell[] = [];
    for (const [skin, winding] of windings) {
      const shell = winding !== 0 && this.shellOf(skin >> 1);
      if (shell && !around.includes(shell)) around.push(shell);
    }
    return around;
  }

  /** Whether a place that is in these shells, and in no others, is solid. */
  isSolidWithin(shells: readonly Shell[]): boolean {
    if (this.enclosed && !shells.some(({ kind }) => kind === "chamber")) return true;
    return shells.some((shell) => shell.kind === "solid" && !shells.some(({ hollows }) => hollows.includes(shell)));
  }

  isSolid(point: Vector): boolean {
    return this.isSolidWithin(this.shellsAround(point));
  }

  private addShells(body: number): void {
    const { kind, skinOf, shellOf, volumes } = this.bodies[body];
    if (kind === "sheet") return;
    const box = new Float64Array(6);
    for (let own = 0; own < shellOf.length; own++) {
      if (skinOf[2 * own] === skinOf[2 * own + 1]) continue;
      const first = this.firsts[body] + own;
      boxOfPoints(this.polygonOf(first), box);
      const shell = this.shells.get(this.firsts[body] + shellOf[own]) ?? {
        body,
        kind,
        volume: 0,
        box: box.slice(),
        first,
        hollows: [],
      };
      this.shells.set(this.firsts[body] + shellOf[own], shell);
      shell.volume = Math.max(shell.volume, volumes.get(skinOf[2 * own]) ?? 0, volumes.get(skinOf[2 * own + 1]) ?? 0);
      for (let at = 0; at < 6; at++) shell.box[at] = (at < 3 ? Math.min : Math.max)(shell.box[at], box[at]);
    }
  }

  /** Of a chamber's own shells, one within another is a solid, or the lining of its wall. Within another body it is a cavity. */
  private nest(): void {
    const chambers = [...this.shells.values()]
      .filter(({ kind }) => kind === "chamber")
      .sort((a, b) => b.volume - a.volume);
    for (const shell of chambers) {
      const onIt = middleOfPolygon(this.polygonOf(shell.first));
      const middle = middleOfPolygon(shell.box);
      // A little towards its middle, since it may stand on the shell around it.
      const point = along(along(onIt, onIt, -1e-5), middle, 1e-5);
      const around = this.shellsAround(point).filter(
        (other) => other.volume > shell.volume && holds(other.box, shell.box),
      );
      const [parent] = around.filter(({ body }) => body === shell.body).sort((a, b) => a.volume - b.volume);
      if (parent?.kind === "chamber" && shell.volume > LINING * parent.volume) parent.kind = "casing";
      else if (parent) shell.kind = "solid";
      if (shell.kind === "chamber") shell.hollows = around.filter(({ body }) => this.bodies[body].kind === "solid");
    }
  }
}
