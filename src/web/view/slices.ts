// A slice through three dimensions at any place, quick enough to follow a slider: whole boxes, with the solids carved out pixel by pixel.
import { levelOf } from "../../geometry/faces.js";
import type { Rect } from "../../geometry/frame.js";
import { clamp } from "../../math/portable.js";
import { cellRaster, NO_GAS } from "../../report/cell-raster.js";
import type { Size } from "../../report/draw-chart.js";
import type { Mesh } from "../../results/mesh.js";
import type { SpatialMesh } from "../../results/spatial-mesh.js";

/** For a slice across x, y and z: the axes that run right and up in it. */
const PLANES: [number, number][] = [
  [2, 1],
  [0, 2],
  [0, 1],
];

/** The walls in a plane, each running with its gas on the left. */
function linesIn({ corners }: SpatialMesh, across: number, level: number): number[] {
  const [right, up] = PLANES[across];
  const isMirrored = (right + 1) % 3 !== up;
  const lines: number[] = [];
  for (let at = 0; at < corners.length; at += 9) {
    const ends: number[][] = [];
    for (let corner = 0; corner < 3; corner++) {
      const [a, b] = [at + 3 * corner, at + 3 * ((corner + 1) % 3)];
      const rises = corners[b + across] > level;
      if (rises === corners[a + across] > level) continue;
      const share = (level - corners[a + across]) / (corners[b + across] - corners[a + across]);
      ends[Number(rises === isMirrored)] = [right, up].map(
        (axis) => corners[a + axis] + share * (corners[b + axis] - corners[a + axis]),
      );
    }
    if (ends.length > 0) lines.push(...ends[0], ...ends[1]);
  }
  return lines;
}

/** `share` runs from one face of the domain to the other. */
export function sliceAt({ frame, rects, cells }: Mesh, spatial: SpatialMesh, across: number, share: number): Mesh {
  const [low, high] = [levelOf(frame, 2 * across), levelOf(frame, 2 * across + 1)];
  const level = low + share * (high - low);
  // Walls and the boxes' faces like round numbers, so the cut is made just beside them.
  const cut = low + clamp(share + 1.7e-6, 1e-5, 1 - 1e-5) * (high - low);
  const side = (box: number, axis: number, end: number): number =>
    axis === 2 ? spatial.spans[2 * box + end] : rects[4 * box + axis + 2 * end];
  const [right, up] = PLANES[across];
  const boxes: number[] = [];
  for (let box = 0; box < cells.length; box++)
    if (side(box, across, 0) <= cut && cut < side(box, across, 1)) boxes.push(box);
  const [x0, x1, y0, y1] = [2 * right, 2 * right + 1, 2 * up, 2 * up + 1].map((face) => levelOf(frame, face));
  return {
    frame: { ...frame, x0, x1, y0, y1, hasZ: false, dimensions: 2 },
    rects: Float64Array.from(
      boxes.flatMap((box) => [side(box, right, 0), side(box, up, 0), side(box, right, 1), side(box, up, 1)]),
    ),
    cells: Int32Array.from(boxes, (box) => cells[box]),
    polygons: new Map(),
    outlines: [],
    kinds: [],
    slice: {
      axes: PLANES[across],
      level: Math.abs(level) < 1e-9 * (high - low) ? 0 : level,
      lines: linesIn(spatial, across, cut),
    },
  };
}

/** The cell under each pixel, of a plane mesh or of such a slice. */
export function cellsIn(mesh: Mesh, window: Rect, size: Size): Int32Array {
  const [raster, { width, height }, lines] = [cellRaster(mesh, window, size), size, mesh.slice?.lines ?? []];
  const rows = new Map<number, [column: number, deeper: number][]>();
  for (let at = 0; at < lines.length; at += 4) {
    const [xa, xb] = [lines[at], lines[at + 2]].map((x) => ((x - window.x0) / (window.x1 - window.x0)) * width);
    const [ya, yb] = [lines[at + 1], lines[at + 3]].map(
      (y) => ((window.y1 - y) / (window.y1 - window.y0)) * height - 0.513,
    );
    for (let row = Math.max(Math.ceil(Math.min(ya, yb)), 0); row < Math.min(Math.max(ya, yb), height); row++) {
      const crossings = rows.get(row) ?? [];
      crossings.push([Math.round(xa + ((xb - xa) * (row - ya)) / (yb - ya)), ya > yb ? 1 : -1]);
      rows.set(row, crossings);
    }
  }
  for (const [row, crossings] of rows) {
    // The two sides of a sheet cancel, if the way in comes first.
    crossings.sort((a, b) => a[0] - b[0] || b[1] - a[1]);
    const depths = [0];
    for (const [, deeper] of crossings) depths.push(depths[depths.length - 1] + deeper);
    const ends = [-Infinity, ...crossings.map(([column]) => column), Infinity];
    const gas = Math.min(...depths.filter((_, part) => ends[part + 1] > ends[part] + 1));
    for (const [part, depth] of depths.entries())
      if (depth > gas)
        raster.fill(NO_GAS, row * width + clamp(ends[part], 0, width), row * width + clamp(ends[part + 1], 0, width));
  }
  return raster;
}
