// The area of the shadow that triangles cast along an axis, by the lengths that they cover of evenly spaced lines.
import { clamp } from "../../math/portable.js";
import { boxOfPoints } from "./box-tree.js";

/** There are as many lines as give about this many crossings of a triangle, within these bounds. */
const CROSSINGS = 2e6;
const LINES = { least: 256, most: 8192 };

/** The length that some intervals cover, given by their starts and their ends. */
function coveredBy(starts: Float64Array, ends: Float64Array): number {
  let [length, reached] = [0, Number.NEGATIVE_INFINITY];
  // Sorting the starts and the ends apart pairs them anew, and covers the same.
  ends.sort();
  starts.sort();
  for (let index = 0; index < starts.length; index++) {
    length += ends[index] - Math.max(starts[index], reached);
    reached = ends[index];
  }
  return length;
}

/** `corners` has nine numbers for each triangle. */
export function areaSeenAlong(corners: readonly number[], axis: number): number {
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  const box = boxOfPoints(corners);
  const height = box[v + 3] - box[v];
  if (!(height > 0)) return 0;
  const rangeOf = (at: number): number[] =>
    [Math.min, Math.max].map(
      (end) => (end(corners[at + v], corners[at + 3 + v], corners[at + 6 + v]) - box[v]) / height,
    );
  let shares = 0;
  for (let at = 0; at < corners.length; at += 9) shares += rangeOf(at).reduce((low, high) => high - low);
  const count = Math.round(clamp(CROSSINGS / shares, LINES.least, LINES.most));
  const [starts, ends] = [0, 1].map(() => Array.from({ length: count }, (): number[] => []));
  for (let at = 0; at < corners.length; at += 9) {
    const [low, high] = rangeOf(at);
    for (let line = Math.max(Math.ceil(low * count - 0.5), 0); line + 0.5 <= high * count; line++) {
      const level = box[v] + ((line + 0.5) / count) * height;
      let [start, end] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
      for (let to = at, from = at + 6; to < at + 9; from = to, to += 3) {
        if (corners[from + v] <= level === corners[to + v] <= level) continue;
        const share = (level - corners[from + v]) / (corners[to + v] - corners[from + v]);
        const place = corners[from + u] + share * (corners[to + u] - corners[from + u]);
        start = Math.min(start, place);
        end = Math.max(end, place);
      }
      if (end <= start) continue;
      starts[line].push(start);
      ends[line].push(end);
    }
  }
  return starts.reduce(
    (area, own, line) => area + (coveredBy(new Float64Array(own), new Float64Array(ends[line])) * height) / count,
    0,
  );
}
