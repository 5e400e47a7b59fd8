// The room that the gas has in three dimensions: the domain less the bodies, with the walls that bound it.
import type { Case, Place } from "../../case/types.js";
import { norm } from "../../math/portable.js";
import { along, dot, minus, plus, type Vector } from "../../math/vectors.js";
import { type Box, type Frame, frameOf, originOf, skinAlong } from "../frame.js";
import type { Line } from "../lines.js";
import type { Opening } from "../openings.js";
import { Block } from "./block.js";
import { BoxTree, boxOfPoints } from "./box-tree.js";
import { placeBodies } from "./placed.js";
import { boxBetween, distanceBeyond, heightOver, highOf, lowOf } from "./polygons.js";
import { SpatialSolids } from "./solids.js";
import { type Wall, type Walls, wallsOf } from "./walls.js";

/** The ways out of a point, for one that must leave a wall. */
const WAYS = Array.from(
  { length: 27 },
  (_, way): Vector => [(way % 3) - 1, (Math.floor(way / 3) % 3) - 1, Math.floor(way / 9) - 1],
);

export class WallIndex {
  readonly tree: BoxTree;

  /** Each wall reaches `seal` past its edges. */
  constructor(
    readonly all: readonly Wall[],
    private readonly seal: number,
  ) {
    this.tree = new BoxTree(all.length, (wall, box) => boxOfPoints(all[wall].points, box), seal);
  }

  near(box: Box): Wall[] {
    const found: Wall[] = [];
    this.tree.someIn([...lowOf(box), ...highOf(box)], (wall) => found.push(this.all[wall]));
    return found;
  }

  /** The first wall that the points from + t·way meet for t up to `limit`, and that t. */
  firstAlong(from: Vector, way: Vector, limit: number): { wall: Wall; at: number } | undefined {
    let first: { wall: Wall; at: number } | undefined;
    this.tree.someAlong(from, way, limit, (index) => {
      const wall = this.all[index];
      const at = -heightOver(wall, from) / dot(wall.normal, way);
      if (
        at >= 0 &&
        at <= (first?.at ?? limit) &&
        distanceBeyond(wall.points, wall.normal, along(from, way, at)) <= this.seal
      )
        first = { wall, at };
    });
    return first;
  }

  blocks({ x0, y0, z0 = 0, x1, y1, z1 = 0 }: Line): boolean {
    return this.firstAlong([x0, y0, z0], minus([x1, y1, z1], [x0, y0, z0]), 1) !== undefined;
  }

  touches(point: Vector, reach: number): boolean {
    return this.tree.someNear(point, reach, (wall) => this.distanceTo(wall, point) <= reach);
  }

  private distanceTo(index: number, point: Vector): number {
    const wall = this.all[index];
    return norm(heightOver(wall, point), Math.max(distanceBeyond(wall.points, wall.normal, point), 0));
  }
}

export class Room {
  readonly wallIndex: WallIndex;
  private readonly dividers: WallIndex;

  private constructor(
    readonly frame: Frame,
    readonly solids: SpatialSolids,
    readonly allWalls: Walls,
    /** Walls this close together are one. */
    readonly tolerance: number,
    dividers: readonly Wall[],
    wallIndex?: WallIndex,
  ) {
    this.wallIndex = wallIndex ?? new WallIndex(allWalls.wetted, 2 * tolerance);
    this.dividers = new WallIndex(dividers, 2 * tolerance);
  }

  static of(spec: Case): Room {
    const frame = frameOf(spec.domain);
    const { bodies, touching } = placeBodies(spec);
    const solids = new SpatialSolids(bodies);
    return new Room(frame, solids, wallsOf(solids, frame, touching), touching, []);
  }

  get walls(): readonly Wall[] {
    return this.allWalls.wetted;
  }

  get bodyBoxes(): Box[] {
    return this.solids.bodies.map(({ box }) => boxBetween(box, box.subarray(3)));
  }

  /** The same, with lids over some throats that part its pockets as walls do, though particles pass them. */
  dividedBy(openings: readonly Opening[]): Room {
    const lids = openings.flatMap(({ throat }) => throat?.lid ?? []);
    return lids.length === 0
      ? this
      : new Room(this.frame, this.solids, this.allWalls, this.tolerance, lids, this.wallIndex);
  }

  isSolid(x: number, y: number, z = 0): boolean {
    return this.solids.isSolid([x, y, z]);
  }

  /** Whether a wall meets a line. */
  blocks(line: Line): boolean {
    return this.wallIndex.blocks(line);
  }

  /** Whether a wall or a divider does. */
  parts(line: Line): boolean {
    return this.wallIndex.blocks(line) || this.dividers.blocks(line);
  }

  /** Whether a wall or a divider comes so near to a point that its side of them is in doubt. */
  isBesideWall(point: Vector): boolean {
    return this.wallIndex.touches(point, 3 * this.tolerance) || this.dividers.touches(point, 3 * this.tolerance);
  }

  patchOf(box: Box): Block {
    return Block.of(box, this.wallIndex.near(box).concat(this.dividers.near(box)), this);
  }

  /** Whether a particle may be here: in the gas, and far enough from every wall for f32 to tell which side it is on. */
  admits(x: number, y: number, z = 0): boolean {
    return !this.wallIndex.touches([x, y, z], skinAlong(this.frame, 1, 1, 1)) && !this.isSolid(x, y, z);
  }

  /**
   * A place for a particle that may lie on a wall: the same, or one a few skins away. Both are in f32, from the frame's
   * origin. There is none for a particle within a body.
   */
  placeNear(x: number, y: number, z = 0): Place | undefined {
    const { frame } = this;
    const [origin, size] = [originOf(frame), minus(highOf(frame), lowOf(frame))];
    const admits = (place: Vector): boolean => this.admits(...plus(place, origin));
    if (admits([x, y, z])) return [x, y, z];
    const [x0, y0, z0] = plus([x, y, z], origin);
    const places = [3, 8, 24]
      .flatMap((skins) =>
        WAYS.map((way) => along([x, y, z], way, skins * skinAlong(frame, 1, 1, 1)).map(Math.fround) as Vector),
      )
      .filter((place) => place.every((value, axis) => value >= 0 && value <= size[axis]) && admits(place));
    const inSight = (place: Vector): boolean => {
      const [x1, y1, z1] = plus(place, origin);
      return !this.blocks({ x0, y0, z0, x1, y1, z1 });
    };
    return places.find(inSight) ?? places[0];
  }
}
