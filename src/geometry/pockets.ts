// The gas in a rectangle that walls run through, as pockets that no wall parts.
//
// A vertical line through each end of each wall cuts the rectangle into slabs. Walls do not cross, so within a slab
// they lie one above another, with trapezoids between. Trapezoids that share a stretch of open side are one pocket.
import type { Interval, Point } from "../case/types.js";
import { clamp, sum } from "../math/portable.js";
import { DisjointSets } from "./disjoint-sets.js";
import type { Rect } from "./frame.js";
import type { Line } from "./lines.js";
import type { Ring } from "./outline.js";
import type { PocketMeasures } from "./parcel.js";

/** A line that parts gas. */
export interface Barrier extends Line {
  /** 1 if it has solid to its left, −1 to its right, and 0 if it has gas on both sides. */
  solidSide: number;
}

/** A barrier within one slab: its height at the slab's left and right, and whether solid starts (1) or ends (−1) at it. */
interface Level {
  left: number;
  right: number;
  step: number;
}

export interface Trapezoid {
  x0: number;
  x1: number;
  floor: Level;
  roof: Level;
  pocket: number;
}

/** A stretch of one side of the rectangle, numbered as the domain's are, through which a pocket is open. */
export interface Door {
  side: number;
  span: Interval;
}

export interface Pocket extends PocketMeasures {
  doors: Door[];
}

/** The trapezoids of gas in each slab, from left to right and from the bottom up, and the pockets that they form. */
export interface Division {
  slabs: Trapezoid[][];
  pockets: Pocket[];
}

type IsSolid = (x: number, y: number) => boolean;

/** The slabs' edges, and the edge of each x. Places within the tolerance of each other share one. */
function cutsOf({ x0, x1 }: Rect, barriers: readonly Barrier[], tolerance: number): [number[], Map<number, number>] {
  const cuts = [x0];
  const places = new Map<number, number>();
  const ends = new Float64Array(2 * barriers.length).map((_, at) => barriers[at >> 1][at & 1 ? "x1" : "x0"]);
  for (const x of ends.sort()) {
    if (x1 - x > tolerance && x - cuts[cuts.length - 1] > tolerance) cuts.push(x);
    places.set(x, cuts.length - Number(x1 - x > tolerance));
  }
  return [[...cuts, x1], places];
}

function middleOf({ x0, x1, floor, roof }: Trapezoid): Point {
  return [(x0 + x1) / 2, (floor.left + floor.right + roof.left + roof.right) / 4];
}

function heightOf({ floor, roof }: Trapezoid): number {
  return (roof.left + roof.right - floor.left - floor.right) / 2;
}

/**
 * Counting the solid that starts and ends on the way up does not depend on the order of levels that coincide, as the
 * two sides of a hair-thin wall do. Only a slab in which the count never changes needs to ask what it holds.
 */
function gasInSlab(rect: Rect, levels: Level[], isSolid: IsSolid, tolerance: number): Trapezoid[] {
  const level = (y: number): Level => ({ left: y, right: y, step: 0 });
  const stack = [level(rect.y0), ...levels.sort((a, b) => a.left + a.right - b.left - b.right), level(rect.y1)];
  const found: { trapezoid: Trapezoid; depth: number }[] = [];
  let [depth, least, most] = [0, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let index = 1; index < stack.length; depth += stack[index++].step) {
    const trapezoid = { x0: rect.x0, x1: rect.x1, floor: stack[index - 1], roof: stack[index], pocket: -1 };
    if (heightOf(trapezoid) <= tolerance / 2) continue;
    found.push({ trapezoid, depth });
    [least, most] = [Math.min(least, depth), Math.max(most, depth)];
  }
  const isGas = ({ trapezoid, depth }: (typeof found)[number]): boolean =>
    most === least + 1 ? depth === least : !isSolid(...middleOf(trapezoid));
  return found.filter(isGas).map(({ trapezoid }) => trapezoid);
}

/** What upright barriers leave open of a span. They are sorted by their lower ends. */
function openParts([low, high]: Interval, uprights: readonly Interval[], tolerance: number): Interval[] {
  const parts: Interval[] = [];
  let from = low;
  for (const [start, end] of [...uprights, [high, high]]) {
    if (Math.min(start, high) - from > tolerance) parts.push([from, Math.min(start, high)]);
    from = Math.max(from, end);
  }
  return parts;
}

/** Numbers the trapezoids' pockets from 0, and returns how many there are. */
function connect(slabs: Trapezoid[][], uprights: Interval[][], tolerance: number): number {
  const all = slabs.flat();
  for (const [index, trapezoid] of all.entries()) trapezoid.pocket = index;
  const sets = new DisjointSets();
  for (let cut = 1; cut < slabs.length; cut++) {
    const [before, after] = [slabs[cut - 1], slabs[cut]];
    for (let a = 0, b = 0; a < before.length && b < after.length; ) {
      const low = Math.max(before[a].floor.right, after[b].floor.left);
      const high = Math.min(before[a].roof.right, after[b].roof.left);
      const isOpen =
        high - low > tolerance &&
        (uprights[cut].length === 0 || openParts([low, high], uprights[cut], tolerance).length > 0);
      if (isOpen) sets.join(after[b].pocket, before[a].pocket);
      if (before[a].roof.right === high) a++;
      else b++;
    }
  }
  const numbers = new Map<number, number>();
  for (const trapezoid of all) {
    const root = sets.rootOf(trapezoid.pocket);
    if (!numbers.has(root)) numbers.set(root, numbers.size);
    trapezoid.pocket = numbers.get(root) ?? 0;
  }
  return numbers.size;
}

function measure(rect: Rect, slabs: Trapezoid[][], count: number): Pocket[] {
  const pockets = Array.from({ length: count }, (): Pocket => ({ size: 0, x: 0, y: 0, inside: [0, 0], doors: [] }));
  const largest = new Float64Array(count);
  for (const trapezoid of slabs.flat()) {
    const { x0, x1, floor, roof } = trapezoid;
    const [left, right] = [roof.left - floor.left, roof.right - floor.right];
    const [midLeft, midRight] = [(roof.left + floor.left) / 2 - rect.y0, (roof.right + floor.right) / 2 - rect.y0];
    const area = (x1 - x0) * heightOf(trapezoid);
    const share = clamp((left + 2 * right) / (3 * (left + right)), 0, 1);
    const pocket = pockets[trapezoid.pocket];
    pocket.size += area;
    pocket.x += (area / pocket.size) * (x0 + share * (x1 - x0) - pocket.x);
    pocket.y += (area / pocket.size) * (rect.y0 + midLeft + share * (midRight - midLeft) - pocket.y);
    if (area > largest[trapezoid.pocket]) [largest[trapezoid.pocket], pocket.inside] = [area, middleOf(trapezoid)];
  }
  return pockets;
}

/** `barriers` lie within the rectangle or on its edges. */
export function divideGas(rect: Rect, barriers: readonly Barrier[], isSolid: IsSolid, tolerance: number): Division {
  const [cuts, places] = cutsOf(rect, barriers, tolerance);
  const levels = cuts.slice(1).map((): Level[] => []);
  const uprights = cuts.map((): Interval[] => []);
  for (const { x0, y0, x1, y1, solidSide } of barriers) {
    const [from, to] = [places.get(x0) ?? 0, places.get(x1) ?? 0];
    if (from === to) uprights[from].push([Math.min(y0, y1), Math.max(y0, y1)]);
    const heightAt = (cut: number): number =>
      cut === to ? y1 : y0 + ((y1 - y0) * (cuts[cut] - cuts[from])) / (cuts[to] - cuts[from]);
    for (let slab = Math.min(from, to); slab < Math.max(from, to); slab++)
      levels[slab].push({ left: heightAt(slab), right: heightAt(slab + 1), step: from < to ? solidSide : -solidSide });
  }
  for (const list of uprights) list.sort((a, b) => a[0] - b[0]);
  const slabs = levels.map((list, slab) =>
    gasInSlab({ x0: cuts[slab], y0: rect.y0, x1: cuts[slab + 1], y1: rect.y1 }, list, isSolid, tolerance),
  );
  const pockets = measure(rect, slabs, connect(slabs, uprights, tolerance));

  for (const [slab, trapezoids] of slabs.entries()) {
    for (const { x0, x1, floor, roof, pocket } of trapezoids) {
      const open = (side: number, spans: Interval[]): number =>
        pockets[pocket].doors.push(...spans.map((span) => ({ side, span })));
      if (slab === 0) open(0, openParts([floor.left, roof.left], uprights[0], tolerance));
      if (slab === slabs.length - 1) open(1, openParts([floor.right, roof.right], uprights[slab + 1], tolerance));
      if (!levels[slab].includes(floor)) open(2, [[x0, x1]]);
      if (!levels[slab].includes(roof)) open(3, [[x0, x1]]);
    }
  }
  return { slabs, pockets };
}

/** A pocket as anticlockwise polygons without holes. Trapezoids that follow each other share one. */
export function polygonsOf({ slabs }: Division, pocket: number): Ring[] {
  const strips: Trapezoid[][] = [];
  let open: Trapezoid[][] = [];
  for (const slab of slabs) {
    const free = new Set(open);
    open = slab
      .filter((trapezoid) => trapezoid.pocket === pocket)
      .map((next) => {
        const follows = ({ floor, roof }: Trapezoid): boolean =>
          Math.min(roof.right, next.roof.left) > Math.max(floor.right, next.floor.left);
        const strip = [...free].find((one) => follows(one[one.length - 1])) ?? strips[strips.push([]) - 1];
        free.delete(strip);
        strip.push(next);
        return strip;
      });
  }
  return strips.map((strip) => {
    const below = strip.flatMap(({ x0, x1, floor }) => [x0, floor.left, x1, floor.right]);
    const above = strip.toReversed().flatMap(({ x0, x1, roof }) => [x1, roof.right, x0, roof.left]);
    const ring = [...below, ...above];
    const repeats = (at: number): boolean => ring[at] === ring.at(at - 2) && ring[at + 1] === ring.at(at - 1);
    return ring.filter((_, at) => !repeats(at - (at % 2)));
  });
}

/** The point with a share of some trapezoids' area before it, and a share of the height there below it. */
export function pointIn(trapezoids: readonly Trapezoid[], before: number, below: number): Point {
  const areas = trapezoids.map((trapezoid) => (trapezoid.x1 - trapezoid.x0) * heightOf(trapezoid));
  let left = before * sum(areas);
  let index = 0;
  for (; index < areas.length - 1 && left > areas[index]; index++) left -= areas[index];
  const { x0, x1, floor, roof } = trapezoids[index];
  const [first, last, part] = [roof.left - floor.left, roof.right - floor.right, clamp(left / areas[index], 0, 1)];
  const height = Math.sqrt(first * first + part * (last * last - first * first));
  const share = (part * (first + last)) / (first + height || 1);
  return [x0 + share * (x1 - x0), floor.left + share * (floor.right - floor.left) + below * height];
}
