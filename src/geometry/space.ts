// The room that the gas has in up to two dimensions: the domain less the bodies, with the walls that bound it.
import type { Place, Point } from "../case/types.js";
import { type Box, type Frame, type Rect, roundOff, skinAlong } from "./frame.js";
import { distanceTo, type Line, LineIndex, normalOf } from "./lines.js";
import type { Shape } from "./outline.js";
import { type Medium, Patch } from "./patch.js";
import type { Barrier } from "./pockets.js";
import { boundsOf, Solids, welded } from "./solids.js";
import type { Room } from "./spatial/room.js";
import { type WallPiece, wallsOf } from "./walls.js";

/** The eight ways out of a point, for one that must leave a wall. */
const WAYS: Point[] = [-1, 0, 1].flatMap((x) => [-1, 0, 1].flatMap((y): Point[] => (x || y ? [[x, y]] : [])));

/** In up to two dimensions, or in three. */
export type AnySpace = Space | Room;

export class Space implements Medium {
  readonly tolerance: number;
  private readonly barriers: LineIndex<Barrier>;
  private readonly wallIndex: LineIndex<Line>;

  private constructor(
    readonly frame: Frame,
    readonly solids: Solids,
    readonly walls: readonly WallPiece[],
    dividers: readonly Line[],
    wallIndex?: LineIndex<Line>,
  ) {
    this.tolerance = roundOff(frame);
    this.barriers = new LineIndex([
      ...walls.map(({ x0, y0, x1, y1, left, right }) => ({ x0, y0, x1, y1, solidSide: Number(right) - Number(left) })),
      ...dividers.map(({ x0, y0, x1, y1 }) => ({ x0, y0, x1, y1, solidSide: 0 })),
    ]);
    this.wallIndex = wallIndex ?? this.barriers;
  }

  static of(frame: Frame, shapes: readonly Shape[]): Space {
    const solids = new Solids(welded(shapes, frame));
    return new Space(frame, solids, wallsOf(solids, frame), []);
  }

  /** Around an axis, each is that of the whole body. */
  get bodyBoxes(): Box[] {
    return this.solids.shapes
      .map(boundsOf)
      .map((rect) => ({ ...rect, y0: this.frame.axisymmetric ? -rect.y1 : rect.y0, z0: 0, z1: 0 }));
  }

  /** The same, with lines that part its pockets as walls do, though particles pass them. They may cross no other. */
  dividedBy(dividers: readonly Line[]): Space {
    return dividers.length === 0 ? this : new Space(this.frame, this.solids, this.walls, dividers, this.wallIndex);
  }

  readonly isSolid = (x: number, y: number, _z?: number): boolean => this.solids.isSolid(x, y);

  /** Whether a wall meets a line. */
  blocks(line: Line): boolean {
    return this.wallIndex.blocks(line);
  }

  /** Whether a wall or a divider does. */
  parts(line: Line): boolean {
    return this.barriers.blocks(line);
  }

  patchOf(rect: Rect): Patch {
    return Patch.of(rect, this.barriers.near(rect, this.tolerance), this);
  }

  /** Whether a particle may be here: in the gas, and far enough from every wall for f32 to tell which side it is on. */
  admits(x: number, y: number, _z?: number): boolean {
    const touches = (wall: Line): boolean => distanceTo(wall, x, y) <= skinAlong(this.frame, ...normalOf(wall));
    return !this.wallIndex.around(x, y, skinAlong(this.frame, 1, 1)).some(touches) && !this.isSolid(x, y);
  }

  /**
   * A place for a particle that may lie on a wall: the same, or one a few skins away. Both are in f32, from the frame's
   * origin. There is none for a particle within a body.
   */
  placeNear(x: number, y: number, _z?: number): Place | undefined {
    const { frame } = this;
    const admits = ([px, py]: Point): boolean => this.admits(px + frame.originX, py + frame.originY);
    if (this.walls.length === 0 || admits([x, y])) return [x, y];
    const [skinX, skinY] = [skinAlong(frame, 1, 0), skinAlong(frame, 0, 1)];
    const wasSolid = this.isSolid(x + frame.originX, y + frame.originY);
    const places = [3, 8, 24]
      .flatMap((skins) =>
        WAYS.map(([i, j]): Point => [Math.fround(x + i * skins * skinX), Math.fround(y + j * skins * skinY)]),
      )
      .filter(
        (place) =>
          place[0] >= 0 &&
          place[0] <= frame.x1 - frame.x0 &&
          place[1] >= 0 &&
          place[1] <= frame.y1 - frame.y0 &&
          admits(place),
      );
    const inSight = ([px, py]: Point): boolean =>
      !this.blocks({ x0: x + frame.originX, y0: y + frame.originY, x1: px + frame.originX, y1: py + frame.originY });
    return (wasSolid ? undefined : places.find(inSight)) ?? places[0];
  }
}
