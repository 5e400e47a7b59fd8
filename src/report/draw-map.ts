// Draws a field as a colour map, with the bodies, axes and a colour bar.
import * as Plot from "@observablehq/plot";
import { clamp } from "../math/portable.js";
import type { Mesh } from "../results/mesh.js";
import type { NumberTable } from "../results/table.js";
import { cellRaster, NO_GAS } from "./cell-raster.js";
import { ColorScale, type ImageEncoder, type Raster, wordOf } from "./color-scale.js";
import { PLOT_STYLE, type Size } from "./draw-chart.js";
import { formatTick, prefixed } from "./quantities.js";
import { sampledValues } from "./sampled.js";

const MARGIN = { left: 50, right: 84, top: 10, bottom: 36 };
const UNKNOWN = wordOf([244, 246, 249]);
const SOLID_COLOR = [201, 209, 219];
/** Pixels of the picture for each of the drawing, along an axis. */
const FINENESS = 2;

function rasterOf(mesh: Mesh, colors: Uint32Array, size: Size): Raster {
  const solid = wordOf(SOLID_COLOR);
  const words = cellRaster(mesh, mesh.frame, size).map((cell) => (cell === NO_GAS ? solid : colors[cell]));
  return { ...size, pixels: new Uint8ClampedArray(words.buffer as ArrayBuffer) };
}

/** The largest drawing of the domain that fits, true to shape unless the domain is very slender. */
function fittedSize({ frame }: Mesh, room: Size): Size {
  const [width, height] = [room.width - MARGIN.left - MARGIN.right, room.height - MARGIN.top - MARGIN.bottom];
  const aspect =
    frame.dimensions === 2 ? clamp((frame.x1 - frame.x0) / (frame.y1 - frame.y0), 0.25, 8) : width / height;
  return {
    width: Math.max(Math.round(Math.min(width, height * aspect)), 20),
    height: Math.max(Math.round(Math.min(height, width / aspect)), 20),
  };
}

/** A slice's colours suit the cells that are in it. */
export function shownOf({ slice, cells }: Mesh, column: ArrayLike<number>): ArrayLike<number> {
  return slice ? Float32Array.from(cells, (cell) => column[cell]) : column;
}

/** The ends of a slice's walls with a break after each, rounded to half pixels so that a fine mesh draws no more than shows. */
function wallPoints(lines: number[], factor: number, pixel: number): number[][] {
  const distinct = new Map<string, number[]>();
  for (let at = 0; at < lines.length; at += 4) {
    const ends = lines.slice(at, at + 4).map((value) => Math.round((2 * value * factor) / pixel) * (pixel / 2));
    distinct.set(String(ends), ends);
  }
  return [...distinct.values()].flatMap((ends) => [ends.slice(0, 2), ends.slice(2), [Number.NaN, Number.NaN]]);
}

/** Where a slice lies, for a caption. */
export function describeSlice({ slice, frame }: Mesh): string {
  const { unit, factor } = prefixed("m", frame.widest);
  return slice
    ? `, at ${"xyz"[3 - slice.axes[0] - slice.axes[1]]} = ${formatTick(Number((slice.level * factor).toPrecision(3)))} ${unit}`
    : "";
}

export function drawMap(
  mesh: Mesh,
  field: NumberTable,
  column: string,
  document: Document,
  room: Size,
  encode: ImageEncoder,
): Element {
  const { frame } = mesh;
  const values = sampledValues(field, column);
  const scale = new ColorScale(column, shownOf(mesh, values), true);
  const { width, height } = fittedSize(mesh, room);
  const raster = rasterOf(mesh, scale.wordsOf(values, UNKNOWN), { width: FINENESS * width, height: FINENESS * height });

  const { unit, factor } = prefixed("m", frame.widest);
  const [x0, x1, y0, y1] = [frame.x0, frame.x1, frame.y0, frame.y1].map((value) => value * factor);
  const outlines = mesh.outlines.map((ring) => {
    const stride = Math.ceil(ring.length / 8000);
    return Array.from({ length: Math.ceil(ring.length / 2 / stride) }, (_, index) => [
      ring[2 * index * stride] * factor,
      ring[2 * index * stride + 1] * factor,
    ]);
  });
  const axis = (name: string, has: boolean, domain: number[], pixels: number): Plot.ScaleOptions =>
    has
      ? {
          domain,
          label: `${name} (${unit})`,
          labelAnchor: "center",
          labelArrow: false,
          tickFormat: formatTick,
          ticks: Math.max(2, pixels / 70),
        }
      : { domain, axis: null };
  return Plot.plot({
    document,
    width: width + MARGIN.left + MARGIN.right,
    height: height + MARGIN.top + MARGIN.bottom,
    marginLeft: MARGIN.left,
    marginRight: MARGIN.right,
    marginTop: MARGIN.top,
    marginBottom: MARGIN.bottom,
    style: PLOT_STYLE,
    x: axis("xyz"[mesh.slice?.axes[0] ?? 0], frame.hasX, [x0, x1], width),
    y: axis(frame.axisymmetric ? "r" : "xyz"[mesh.slice?.axes[1] ?? 1], frame.hasY, [y0, y1], height),
    marks: [
      Plot.image([0], { src: encode(raster), height, preserveAspectRatio: "none", width, frameAnchor: "middle" }),
      mesh.slice &&
        Plot.line(wallPoints(mesh.slice.lines, factor, (x1 - x0) / width), {
          stroke: "#1d2733",
          strokeWidth: 1,
          clip: true,
        }),
      ...outlines.map((points, body) =>
        Plot.line(points, {
          curve: mesh.kinds[body] === "sheet" ? "linear" : "linear-closed",
          // A solid may have a chamber within it, so with any chamber the raster paints the solids.
          fill: mesh.kinds[body] === "solid" && !mesh.kinds.includes("chamber") ? `rgb(${SOLID_COLOR})` : "none",
          stroke: mesh.kinds[body] === "sheet" ? `rgb(${SOLID_COLOR})` : "#1d2733",
          strokeWidth: mesh.kinds[body] === "sheet" ? 2 : 1,
          clip: true,
        }),
      ),
      Plot.frame(),
      ...scale.marks(encode, height, y0, y1),
    ],
  });
}
