// Draws the walls of a run in three dimensions, coloured by a load, with the axes and a colour bar.
import * as Plot from "@observablehq/plot";
import { areaVectorOf, triangleAt } from "../geometry/spatial/polygons.js";
import { AXES, axisVector, cross, dot, unit, type Vector, vectorAt } from "../math/vectors.js";
import type { SpatialMesh } from "../results/spatial-mesh.js";
import { numbers, type Table } from "../results/table.js";
import { ColorScale, type ImageEncoder, type Raster, wordOf } from "./color-scale.js";
import { PLOT_STYLE, type Size } from "./draw-chart.js";

/** The ways to the eye: from the windward side of a body at a positive angle of attack, and from opposite. */
export const VIEWS: Record<"front" | "back", Vector> = { front: [-0.72, -0.35, 0.6], back: [0.72, 0.35, -0.6] };

const MARGIN = { left: 70, right: 84, top: 10, bottom: 10 };
/** A wall seen edge on is greyer by this share, which shows the shape. */
const SHADE = 0.4;
const ARROW = 26;

/** Right, up and towards the eye. Up is along y. */
function cameraOf(toEye: Vector): Vector[] {
  const out = unit(toEye);
  const right = unit(cross([0, 1, 0], out));
  return [right, cross(out, right), out];
}

/** Each corner's column, row and nearness, with the walls filling the picture. */
function project(corners: Float64Array, camera: Vector[], { width, height }: Size): Float32Array {
  const [low, high] = [Infinity, -Infinity].map((start) => [start, start, start]);
  const seen = new Float64Array(corners.length);
  for (let corner = 0; 3 * corner < corners.length; corner++) {
    const point = vectorAt(corners, corner);
    for (const axis of AXES) {
      seen[3 * corner + axis] = dot(camera[axis], point);
      low[axis] = Math.min(low[axis], seen[3 * corner + axis]);
      high[axis] = Math.max(high[axis], seen[3 * corner + axis]);
    }
  }
  const scale = 0.98 * Math.min(width / (high[0] - low[0]), height / (high[1] - low[1]));
  const [middles, ways] = [
    [width / 2, height / 2, 0],
    [scale, -scale, scale],
  ];
  return Float32Array.from(
    seen,
    (value, at) => middles[at % 3] + ways[at % 3] * (value - (low[at % 3] + high[at % 3]) / 2),
  );
}

/** Walls show only from their gas's side, so the near walls of a chamber leave its inside in view. */
function rasterOf(
  { corners, rows }: SpatialMesh,
  camera: Vector[],
  colorOf: (row: number) => number[],
  size: Size,
): Raster {
  const { width, height } = size;
  const pixels = new Uint8ClampedArray(4 * width * height);
  const [words, nearest] = [new Uint32Array(pixels.buffer), new Float32Array(width * height).fill(-Infinity)];
  const seen = project(corners, camera, size);
  for (const [triangle, row] of rows.entries()) {
    const facing = dot(unit(areaVectorOf(triangleAt(corners, triangle))), camera[2]);
    if (facing <= 0) continue;
    const word = wordOf(colorOf(row).map((part) => part + (128 - part) * SHADE * (1 - facing)));
    const [ax, ay, az, bx, by, bz, cx, cy, cz] = seen.subarray(9 * triangle, 9 * triangle + 9);
    const area = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
    for (let y = Math.ceil(Math.min(ay, by, cy)); y <= Math.max(ay, by, cy); y++)
      for (let x = Math.ceil(Math.min(ax, bx, cx)); x <= Math.max(ax, bx, cx); x++) {
        const b = ((x - ax) * (cy - ay) - (y - ay) * (cx - ax)) / area;
        const c = ((bx - ax) * (y - ay) - (by - ay) * (x - ax)) / area;
        const nearness = az + b * (bz - az) + c * (cz - az);
        if (!(Math.min(b, c, 1 - b - c) > -1e-4 && nearness > nearest[y * width + x])) continue;
        nearest[y * width + x] = nearness;
        words[y * width + x] = word;
      }
  }
  return { width, height, pixels };
}

export function drawBody(
  { mesh, surface, column, toEye }: { mesh: SpatialMesh; surface: Table; column: string; toEye: Vector },
  document: Document,
  room: Size,
  encode: ImageEncoder,
): Element {
  const values = numbers(surface, column);
  const scale = new ColorScale(column, values, numbers(surface, "area"));
  const [width, height] = [room.width - MARGIN.left - MARGIN.right, room.height - MARGIN.top - MARGIN.bottom];
  const camera = cameraOf(toEye);
  const raster = rasterOf(mesh, camera, (row) => scale.colorOf(values[row]), { width: 2 * width, height: 2 * height });
  const [footX, footY] = [-MARGIN.left / 2 - 4, 1.2 * ARROW];
  const tipOf = (axis: number, length: number): number[] =>
    [footX, footY].map((foot, way) => foot + length * dot(camera[way], axisVector(axis)));
  return Plot.plot({
    document,
    ...room,
    marginLeft: MARGIN.left,
    marginRight: MARGIN.right,
    marginTop: MARGIN.top,
    marginBottom: MARGIN.bottom,
    style: PLOT_STYLE,
    x: { domain: [0, width], axis: null },
    y: { domain: [0, height], axis: null },
    marks: [
      Plot.image([0], { src: encode(raster), width, height, frameAnchor: "middle" }),
      ...AXES.map((axis) => Plot.line([[footX, footY], tipOf(axis, ARROW)], { strokeWidth: 1, markerEnd: "arrow" })),
      Plot.text(
        AXES.map((axis) => tipOf(axis, 1.4 * ARROW)),
        { text: ["x", "y", "z"] },
      ),
      ...scale.marks(encode, height, 0, height),
    ],
  });
}
