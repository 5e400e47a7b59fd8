// Which cell is under each pixel of a picture of a flat mesh.
import type { Rect } from "../geometry/frame.js";
import type { Ring } from "../geometry/outline.js";
import { clamp } from "../math/portable.js";
import type { Mesh } from "../results/mesh.js";
import type { Size } from "./draw-chart.js";

export const NO_GAS = -1;

/** Where a polygon's edges cross a height, in rising order. */
function crossingsOf(ring: Ring, y: number): number[] {
  const crossings: number[] = [];
  for (let to = 0, from = ring.length - 2; to < ring.length; from = to, to += 2) {
    if (ring[from + 1] <= y === ring[to + 1] <= y) continue;
    crossings.push(ring[from] + ((ring[to] - ring[from]) * (y - ring[from + 1])) / (ring[to + 1] - ring[from + 1]));
  }
  return crossings.sort((a, b) => a - b);
}

/** The row of the field at each pixel of a window, from the top. */
export function cellRaster({ rects, cells, polygons }: Mesh, window: Rect, { width, height }: Size): Int32Array {
  const raster = new Int32Array(width * height).fill(NO_GAS);
  const [across, down] = [width / (window.x1 - window.x0), height / (window.y1 - window.y0)];
  // Two edges that differ by round-off must fall on one pixel, also where they halve it.
  const column = (x: number): number => clamp(Math.floor((x - window.x0) * across + 0.4871), 0, width);
  const row = (y: number): number => clamp(Math.floor((window.y1 - y) * down + 0.4871), 0, height);
  for (let index = 0; index < cells.length; index++) {
    const left = column(rects[4 * index]);
    const right = column(rects[4 * index + 2]);
    const rings = left < right ? polygons.get(index) : undefined;
    for (let line = row(rects[4 * index + 3]), end = row(rects[4 * index + 1]); left < right && line < end; line++) {
      const ends = rings?.flatMap((ring) => crossingsOf(ring, window.y1 - (line + 0.5129) / down).map(column)) ?? [
        left,
        right,
      ];
      for (let at = 0; at < ends.length; at += 2)
        raster.fill(cells[index], line * width + ends[at], line * width + ends[at + 1]);
    }
  }
  return raster;
}
