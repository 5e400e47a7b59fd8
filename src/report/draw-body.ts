// Draws the walls of a run in three dimensions, coloured by a load, with the axes and a colour bar.
import * as Plot from "@observablehq/plot";
import { AXES, axisVector, dot, type Vector } from "../math/vectors.js";
import type { SpatialMesh } from "../results/spatial-mesh.js";
import { numbers, type Table } from "../results/table.js";
import { bodyRaster, cameraOn, SHADE } from "./body-raster.js";
import { ColorScale, type ImageEncoder, toned } from "./color-scale.js";
import { PLOT_STYLE, type Size } from "./draw-chart.js";

/** The ways to the eye: from the windward side of a body at a positive angle of attack, and from opposite. */
export const VIEWS: Record<"front" | "back", Vector> = { front: [-0.72, -0.35, 0.6], back: [0.72, 0.35, -0.6] };

const MARGIN = { left: 70, right: 84, top: 10, bottom: 10 };
const ARROW = 26;

export function drawBody(
  { mesh, surface, column, toEye }: { mesh: SpatialMesh; surface: Table; column: string; toEye: Vector },
  document: Document,
  room: Size,
  encode: ImageEncoder,
): Element {
  const values = numbers(surface, column);
  const scale = new ColorScale(column, values, false);
  const [width, height] = [room.width - MARGIN.left - MARGIN.right, room.height - MARGIN.top - MARGIN.bottom];
  const size = { width: 2 * width, height: 2 * height };
  const camera = cameraOn(mesh.corners, toEye, size);
  const [{ rows, facing }, colors] = [bodyRaster(mesh, camera, size), scale.wordsOf(values, 0)];
  const words = rows.map((row, pixel) => (row < 0 ? 0 : toned(colors[row], 128, SHADE * (1 - facing[pixel]))));
  const raster = { ...size, pixels: new Uint8ClampedArray(words.buffer) };
  const [footX, footY] = [-MARGIN.left / 2 - 4, 1.2 * ARROW];
  const tipOf = (axis: number, length: number): number[] =>
    [footX, footY].map((foot, way) => foot + length * dot(camera.axes[way], axisVector(axis)));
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
