// Format 1 stores how its grid was halved, and not the grid. This folder cuts cells and wall elements exactly as the
// version that wrote format 1 did, to find what the stored sums belong to. Its results must never change.
//
// A rectangle with the solid that lies in it.
import { areaOf, type Rect } from "../../geometry/frame.js";
import { momentsOf, type Ring } from "../../geometry/outline.js";
import { ALONG_X, ALONG_Y, type Axis } from "../../geometry/parcel.js";

/** Gas that is less of a patch than this is round-off. */
const NO_GAS = 1e-10;

/** Sutherland and Hodgman's clip to one side of a line. Pieces stay joined along the line, which adds no area. */
function clip(ring: Ring, axis: Axis, at: number, side: number): Ring {
  const kept: Ring = [];
  for (let to = 0, from = ring.length - 2; to < ring.length; from = to, to += 2) {
    const before = side * (ring[from + axis] - at);
    const after = side * (ring[to + axis] - at);
    if (before * after < 0) {
      const other = ring[from + 1 - axis] + ((ring[to + 1 - axis] - ring[from + 1 - axis]) * before) / (before - after);
      if (axis === ALONG_X) kept.push(at, other);
      else kept.push(other, at);
    }
    if (after >= 0) kept.push(ring[to], ring[to + 1]);
  }
  return kept;
}

function clipAll(rings: readonly Ring[], axis: Axis, at: number, side: number): readonly Ring[] {
  return rings.length === 0
    ? rings
    : rings.map((ring) => clip(ring, axis, at, side)).filter((ring) => ring.length >= 6);
}

export class Patch implements Rect {
  readonly gasArea: number;
  /** The centroid of the gas. */
  readonly x: number;
  readonly y: number;

  /** `solids` run anticlockwise, and lie within the rectangle. */
  constructor(
    readonly x0: number,
    readonly y0: number,
    readonly x1: number,
    readonly y1: number,
    readonly solids: readonly Ring[],
  ) {
    const [middleX, middleY] = [(x0 + x1) / 2, (y0 + y1) / 2];
    const whole = areaOf(this);
    let area = whole;
    let momentX = 0;
    let momentY = 0;
    for (const ring of solids) {
      const solid = momentsOf(ring, middleX, middleY);
      area -= solid.area;
      momentX -= solid.momentX;
      momentY -= solid.momentY;
    }
    this.gasArea = area > NO_GAS * whole ? area : 0;
    this.x = this.gasArea > 0 ? Math.min(Math.max(middleX + momentX / area, x0), x1) : middleX;
    this.y = this.gasArea > 0 ? Math.min(Math.max(middleY + momentY / area, y0), y1) : middleY;
  }

  static of({ x0, y0, x1, y1 }: Rect, solids: readonly Ring[]): Patch {
    const inX = clipAll(clipAll(solids, ALONG_X, x0, 1), ALONG_X, x1, -1);
    return new Patch(x0, y0, x1, y1, clipAll(clipAll(inX, ALONG_Y, y0, 1), ALONG_Y, y1, -1));
  }

  get gasShare(): number {
    return this.gasArea / areaOf(this);
  }

  split(axis: Axis, at = axis === ALONG_X ? (this.x0 + this.x1) / 2 : (this.y0 + this.y1) / 2): [Patch, Patch] {
    const { x0, y0, x1, y1, solids } = this;
    const [low, high] = [clipAll(solids, axis, at, -1), clipAll(solids, axis, at, 1)];
    if (axis === ALONG_X) return [new Patch(x0, y0, at, y1, low), new Patch(at, y0, x1, y1, high)];
    return [new Patch(x0, y0, x1, at, low), new Patch(x0, at, x1, y1, high)];
  }

  /** How many times a wall enters the patch. With two or more, a thin body may part its gas. */
  get wallPasses(): number {
    const edgesAt = (x: number, y: number): number =>
      Number(x === this.x0) |
      (Number(x === this.x1) << 1) |
      (Number(y === this.y0) << 2) |
      (Number(y === this.y1) << 3);
    let passes = 0;
    for (const ring of this.solids) {
      for (let to = 0, from = ring.length - 2; to < ring.length; from = to, to += 2) {
        const start = edgesAt(ring[from], ring[from + 1]);
        if (start !== 0 && (start & edgesAt(ring[to], ring[to + 1])) === 0) passes++;
      }
    }
    return passes;
  }
}
