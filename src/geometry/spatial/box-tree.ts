// A four-way tree of boxes, for finding what is near a place or along a ray. The kernel traces particles in the same
// layout (Bough, in assembly/layout), which is why it is not a library's.
import { BoughWords } from "../../generated/layout.js";
import type { Vector } from "../../math/vectors.js";

const { lowX: LOW, highX: HIGH, children: CHILDREN, size: WORDS } = BoughWords;
/** Below this depth the items are halved by count, which bounds the depth and so the kernel's stack. */
const MOST_UNEVEN_LEVELS = 24;
/** Two steps of f32. */
const ROUNDING = 2 ** -22;

/** Sets the box of an item: its low x, y and z, and then its high ones. */
export type BoxOf = (item: number, box: Float64Array) => void;

export function boxOfPoints(points: ArrayLike<number>, box: Float64Array = new Float64Array(6)): Float64Array {
  for (let axis = 0; axis < 3; axis++) {
    let low = Number.POSITIVE_INFINITY;
    let high = Number.NEGATIVE_INFINITY;
    for (let at = axis; at < points.length; at += 3) {
      if (points[at] < low) low = points[at];
      if (points[at] > high) high = points[at];
    }
    box[axis] = low;
    box[axis + 3] = high;
  }
  return box;
}

class Builder {
  readonly f32: Float32Array;
  readonly i32: Int32Array;
  nodes = 0;
  private readonly boxes: Float32Array;
  private readonly order: Int32Array;
  private readonly range = new Float64Array(6);

  constructor(count: number, boxOf: BoxOf, margin: number) {
    this.f32 = new Float32Array(Math.max(count, 1) * WORDS);
    this.i32 = new Int32Array(this.f32.buffer);
    this.boxes = new Float32Array(6 * count);
    this.order = new Int32Array(count);
    const box = new Float64Array(6);
    for (let item = 0; item < count; item++) {
      this.order[item] = item;
      boxOf(item, box);
      for (let at = 0; at < 6; at++)
        this.boxes[6 * item + at] = box[at] + (at < 3 ? -1 : 1) * (margin + ROUNDING * Math.abs(box[at]));
    }
  }

  /** Returns the node's number. A lane without a child has an empty box, and zero for its child. */
  build(first: number, end: number, level: number): number {
    const { f32, i32, boxes, order } = this;
    const node = this.nodes++;
    const at = node * WORDS;
    const cuts = [first, first + 1, first + 2, first + 3, end];
    if (end - first > 4) {
      cuts[2] = this.halve(first, end, level);
      cuts[1] = this.halve(first, cuts[2], level);
      cuts[3] = this.halve(cuts[2], end, level);
    }
    f32.fill(Number.POSITIVE_INFINITY, at + LOW, at + HIGH).fill(Number.NEGATIVE_INFINITY, at + HIGH, at + CHILDREN);
    for (let lane = 0; lane < 4; lane++) {
      const size = Math.min(cuts[lane + 1], end) - cuts[lane];
      if (size < 1) continue;
      const child = size === 1 ? ~order[cuts[lane]] : this.build(cuts[lane], cuts[lane + 1], level + 1);
      i32[at + CHILDREN + lane] = child;
      for (let bound = 0; bound < 6; bound++) {
        const from = child * WORDS + 4 * bound;
        if (child < 0) f32[at + 4 * bound + lane] = boxes[6 * ~child + bound];
        else if (bound < 3)
          f32[at + 4 * bound + lane] = Math.min(f32[from], f32[from + 1], f32[from + 2], f32[from + 3]);
        else f32[at + 4 * bound + lane] = Math.max(f32[from], f32[from + 1], f32[from + 2], f32[from + 3]);
      }
    }
    return node;
  }

  /** Parts some items at the middle of their centres' longest range, and returns where the second half starts. */
  private halve(first: number, end: number, level: number): number {
    const { boxes, order, range } = this;
    if (end - first < 3 || level > MOST_UNEVEN_LEVELS) return (first + end) >> 1;
    range.fill(Number.POSITIVE_INFINITY, 0, 3).fill(Number.NEGATIVE_INFINITY, 3);
    for (let index = first; index < end; index++)
      for (let axis = 0, at = 6 * order[index]; axis < 3; axis++, at++) {
        const twice = boxes[at] + boxes[at + 3];
        if (twice < range[axis]) range[axis] = twice;
        if (twice > range[axis + 3]) range[axis + 3] = twice;
      }
    const axis = longestAxis(range);
    const middle = (range[axis] + range[axis + 3]) / 2;
    let low = first;
    for (let index = first; index < end; index++) {
      const item = order[index];
      if (boxes[6 * item + axis] + boxes[6 * item + axis + 3] >= middle) continue;
      order[index] = order[low];
      order[low++] = item;
    }
    return low === first || low === end ? (first + end) >> 1 : low;
  }
}

export function longestAxis(box: ArrayLike<number>): number {
  const [x, y, z] = [box[3] - box[0], box[4] - box[1], box[5] - box[2]];
  return x >= y && x >= z ? 0 : y >= z ? 1 : 2;
}

export class BoxTree {
  /** The nodes, with the root first. */
  readonly words: Int32Array;
  private readonly f32: Float32Array;

  /** Each box is widened by `margin`. */
  constructor(count: number, boxOf: BoxOf, margin = 0) {
    const builder = new Builder(count, boxOf, margin);
    builder.build(0, count, 0);
    this.words = builder.i32.slice(0, builder.nodes * WORDS);
    this.f32 = new Float32Array(this.words.buffer);
  }

  /** Visits the items whose boxes touch a box, until `visit` returns true. Returns whether it did. */
  someIn(box: ArrayLike<number>, visit: (item: number) => unknown, node = 0): boolean {
    const { f32, words } = this;
    for (let at = node * WORDS, end = at + 4; at < end; at++) {
      if (f32[at] > box[3] || f32[at + 4] > box[4] || f32[at + 8] > box[5]) continue;
      if (f32[at + HIGH] < box[0] || f32[at + HIGH + 4] < box[1] || f32[at + HIGH + 8] < box[2]) continue;
      const child = words[at + CHILDREN];
      if (child < 0 ? visit(~child) === true : child > 0 && this.someIn(box, visit, child)) return true;
    }
    return false;
  }

  someNear([x, y, z]: Vector, reach: number, visit: (item: number) => unknown): boolean {
    return this.someIn([x - reach, y - reach, z - reach, x + reach, y + reach, z + reach], visit);
  }

  /** The same for the boxes that the points from + t·way meet, for t from 0 to `limit`. */
  someAlong(from: Vector, way: Vector, limit: number, visit: (item: number) => unknown): boolean {
    const { f32, words } = this;
    const x = from[0];
    const y = from[1];
    const z = from[2];
    const perX = 1 / (way[0] || 1e-200);
    const perY = 1 / (way[1] || 1e-200);
    const perZ = 1 / (way[2] || 1e-200);
    // The bound that the ray passes first is the low one if it rises along that axis.
    const nearX = perX > 0 ? 0 : HIGH;
    const nearY = perY > 0 ? 0 : HIGH;
    const nearZ = perZ > 0 ? 0 : HIGH;
    const stack = [0];
    for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
      for (let at = node * WORDS, end = at + 4; at < end; at++) {
        const enters = Math.max(
          (f32[at + nearX] - x) * perX,
          (f32[at + 4 + nearY] - y) * perY,
          (f32[at + 8 + nearZ] - z) * perZ,
          0,
        );
        const leaves = Math.min(
          (f32[at + HIGH - nearX] - x) * perX,
          (f32[at + 4 + HIGH - nearY] - y) * perY,
          (f32[at + 8 + HIGH - nearZ] - z) * perZ,
          limit,
        );
        if (enters > leaves) continue;
        const child = words[at + CHILDREN];
        if (child > 0) stack.push(child);
        else if (visit(~child) === true) return true;
      }
    }
    return false;
  }

  /**
   * A lower bound on the distance from a point to the items, and at most `cap`. `distanceOf` gives one for an item. A
   * box that is smaller than `coarseness` times its distance stands for all that it holds.
   */
  distanceFrom(point: Vector, cap: number, coarseness: number, distanceOf: (item: number) => number, node = 0): number {
    const { f32, words } = this;
    let least = cap;
    // The nearest lane goes first, so that it rules out the others.
    for (let done = 0; ; ) {
      let [nearest, square] = [-1, least * least];
      for (let lane = 0, at = node * WORDS; lane < 4; lane++, at++) {
        if (done & (1 << lane)) continue;
        const x = Math.max(f32[at] - point[0], point[0] - f32[at + HIGH], 0);
        const y = Math.max(f32[at + 4] - point[1], point[1] - f32[at + HIGH + 4], 0);
        const z = Math.max(f32[at + 8] - point[2], point[2] - f32[at + HIGH + 8], 0);
        if (x * x + y * y + z * z >= square) continue;
        nearest = lane;
        square = x * x + y * y + z * z;
      }
      if (nearest < 0) return least;
      done |= 1 << nearest;
      const [at, gap] = [node * WORDS + nearest, Math.sqrt(square)];
      const child = words[at + CHILDREN];
      if (this.sizeAt(at) < coarseness * gap) least = gap;
      else if (child < 0) least = Math.min(least, Math.max(gap, distanceOf(~child)));
      else least = this.distanceFrom(point, least, coarseness, distanceOf, child);
    }
  }

  /**
   * An upper bound on way·p over the points p of the items within a box. `heightOf` gives one for an item. A box that is
   * smaller than `fineness` stands for all that it holds.
   */
  highestIn(
    box: ArrayLike<number>,
    way: Vector,
    fineness: number,
    heightOf: (item: number) => number,
    most = Number.NEGATIVE_INFINITY,
    node = 0,
  ): number {
    const { f32, words } = this;
    let highest = most;
    for (let at = node * WORDS, end = at + 4; at < end; at++) {
      let top = 0;
      for (let axis = 0; axis < 3; axis++) {
        const low = Math.max(f32[at + 4 * axis], box[axis]);
        const high = Math.min(f32[at + HIGH + 4 * axis], box[axis + 3]);
        top += low > high ? Number.NEGATIVE_INFINITY : way[axis] * (way[axis] > 0 ? high : low);
      }
      if (top <= highest) continue;
      const child = words[at + CHILDREN];
      if (child < 0) highest = Math.max(highest, Math.min(top, heightOf(~child)));
      else highest = this.sizeAt(at) < fineness ? top : this.highestIn(box, way, fineness, heightOf, highest, child);
    }
    return highest;
  }

  /** The longest side of a lane's box. */
  private sizeAt(at: number): number {
    const { f32 } = this;
    return Math.max(f32[at + HIGH] - f32[at], f32[at + HIGH + 4] - f32[at + 4], f32[at + HIGH + 8] - f32[at + 8]);
  }
}
