// Airfoil files whose first pair of numbers is no point: Lednicer's counts, or a title such as "63 412".
import type { Point } from "../types.js";
import { boxAround, samePoint } from "./plane.js";
import { fail, type OutlineFile } from "./rows.js";

/** Where the second side starts, if the points run from the leading edge to the trailing edge twice. */
function secondSideOf(points: Point[]): number | undefined {
  const [[front, back]] = boxAround(points);
  const share = (index: number): number => (points[index][0] - front) / (back - front);
  const second = points.findIndex((_, index) => index > 0 && share(index - 1) - share(index) > 0.5);
  return second >= 2 && second <= points.length - 2 && Math.max(share(0), share(second)) < 0.05 ? second : undefined;
}

function hasUnitChord(points: Point[]): boolean {
  const [[front, back], [bottom, top]] = boxAround(points);
  return points.length >= 4 && Math.abs(front) < 0.05 && Math.abs(back - 1) < 0.05 && bottom > -0.5 && top < 0.5;
}

/**
 * The order in which to take the rows of a table without a header, as indices. Lednicer's layout is turned into Selig's
 * order: from the trailing edge over the upper side, and back along the lower.
 */
export function airfoilOrder(rows: Point[], line: number, { file, warn }: OutlineFile): number[] {
  const all = [...rows.keys()];
  const [first, ...points] = rows;
  if (points.length < 4 || !first.every((value) => Number.isInteger(value) && value >= 0)) return all;
  const [upper, lower] = first;
  const second = Math.min(upper, lower) >= 2 ? secondSideOf(points) : undefined;
  if (second === upper && upper + lower === points.length) {
    const shared = samePoint(points[0], points[upper]) ? 1 : 0;
    return [...all.slice(1, 1 + upper).reverse(), ...all.slice(1 + upper + shared)];
  }
  if (Math.max(upper, lower) < 3 || !hasUnitChord(points)) return all;
  if (second !== undefined) {
    const found = `${second} and ${points.length - second}`;
    fail(
      file,
      line,
      `This promises sides of ${upper} and ${lower} points, and they have ${found}. Correct the counts.`,
    );
  }
  warn(
    `line ${line}, "${upper} ${lower}", is taken for the title of an airfoil. Start it with # if it is one, or add the header "x y" if it is a point.`,
  );
  return all.slice(1);
}
