// The little plane geometry that it takes to understand an outline file.
import Flatbush from "flatbush";
import { orient2d } from "robust-predicates";
import { sum } from "../../math/portable.js";
import type { Interval, Point } from "../types.js";

export type Box = [x: Interval, y: Interval];
export type Segment = [from: Point, to: Point];

export function samePoint(a: Point, b: Point): boolean {
  return a[0] === b[0] && a[1] === b[1];
}

export function boxAround(points: readonly Point[]): Box {
  const range = (axis: number): Interval => [
    points.reduce((low, point) => Math.min(low, point[axis]), Number.POSITIVE_INFINITY),
    points.reduce((high, point) => Math.max(high, point[axis]), Number.NEGATIVE_INFINITY),
  ];
  return [range(0), range(1)];
}

export function segmentsOf(points: readonly Point[]): Segment[] {
  return points.slice(1).map((to, index) => [points[index], to]);
}

/** Positive if the points, with the last joined to the first, run anticlockwise. */
export function signedArea(points: readonly Point[]): number {
  return -sum(segmentsOf(points).map(([from, to]) => orient2d(...points[0], ...from, ...to))) / 2;
}

/** Whether a point lies within a polygon, by the number of edges that a ray from it crosses. */
export function encloses(polygon: readonly Point[], [x, y]: Point): boolean {
  return polygon.reduce((inside, [x0, y0], index) => {
    const [x1, y1] = polygon[(index + 1) % polygon.length];
    return y0 > y !== y1 > y && x < x0 + ((y - y0) * (x1 - x0)) / (y1 - y0) ? !inside : inside;
  }, false);
}

/** The part of a segment within a box or on its edge, if that has any length. */
export function clipSegment([from, to]: Segment, box: Box): Segment | undefined {
  const ends: Segment = [from, to];
  for (const [axis, range] of box.entries()) {
    for (const [side, limit] of range.entries()) {
      const beyond = ends.map((point) => (side === 0 ? point[axis] < limit : point[axis] > limit));
      if (beyond[0] && beyond[1]) return undefined;
      if (!beyond[0] && !beyond[1]) continue;
      const [out, kept] = beyond[0] ? ends : [ends[1], ends[0]];
      const share = (limit - kept[axis]) / (out[axis] - kept[axis]);
      const across = kept[1 - axis] + share * (out[1 - axis] - kept[1 - axis]);
      ends[beyond.indexOf(true)] = axis === 0 ? [limit, across] : [across, limit];
    }
  }
  return samePoint(...ends) ? undefined : ends;
}

/** Whether any two segments cross away from their ends. */
export function anyCross(segments: readonly Segment[]): boolean {
  const boundsOf = (segment: Segment): [number, number, number, number] => {
    const [[x0, x1], [y0, y1]] = boxAround(segment);
    return [x0, y0, x1, y1];
  };
  const straddles = ([a, b]: Segment, [c, d]: Segment): boolean =>
    orient2d(...a, ...b, ...c) * orient2d(...a, ...b, ...d) < 0;
  const index = new Flatbush(segments.length);
  for (const segment of segments) index.add(...boundsOf(segment));
  index.finish();
  return segments.some((one) =>
    index.search(...boundsOf(one)).some((other) => straddles(one, segments[other]) && straddles(segments[other], one)),
  );
}
