// Draws a field as a colour map, with the bodies, axes and a colour bar.
import * as Plot from "@observablehq/plot";
import { clamp, ln } from "../math/portable.js";
import type { Mesh } from "../results/mesh.js";
import type { NumberTable } from "../results/table.js";
import { PLOT_STYLE, type Size } from "./draw-chart.js";
import { formatTick, prefixed } from "./quantities.js";

export interface Raster extends Size {
  /** RGBA, row by row from the top. */
  pixels: Uint8ClampedArray<ArrayBuffer>;
}

/** Turns a raster into the address of an image. */
export type ImageEncoder = (raster: Raster) => string;

interface Range {
  low: number;
  high: number;
  logarithmic: boolean;
}

const MARGIN = { left: 50, right: 84, top: 10, bottom: 36 };
const BAR = { gap: 12, width: 12 };
const EMPTY = [238, 241, 245];

function paletteOf(column: string): number[][] {
  const scale = Plot.scale({ color: { scheme: column.startsWith("T") ? "inferno" : "viridis", domain: [0, 255] } });
  return Array.from({ length: 256 }, (_, index) =>
    [1, 3, 5].map((at) => Number.parseInt(String(scale.apply(index)).slice(at, at + 2), 16)),
  );
}

/** Leaves out the most extreme cells, which are noise. Densities that span decades get a logarithmic scale. */
function rangeOf(column: string, values: ArrayLike<number>, occupied: ArrayLike<number>): Range {
  const sorted = Float32Array.from(values)
    .filter((_, cell) => occupied[cell] > 0)
    .sort();
  const at = (share: number): number => sorted[Math.round(share * (sorted.length - 1))] ?? 0;
  const [low, high] = [at(0.002), at(0.998)];
  const logarithmic = /^(n|p)(_|$)/.test(column) && low > 0 && high > 30 * low;
  return { low, high: high > low ? high : low + (Math.abs(low) * 1e-3 || 1), logarithmic };
}

function shareOf({ low, high, logarithmic }: Range, value: number): number {
  return clamp(logarithmic ? ln(Math.max(value, low) / low) / ln(high / low) : (value - low) / (high - low), 0, 1);
}

function rasterOf({ frame, rects, cells }: Mesh, colorOf: (cell: number) => number[], { width, height }: Size): Raster {
  const pixels = new Uint8ClampedArray(4 * width * height);
  const words = new Uint32Array(pixels.buffer);
  const column = (x: number): number => Math.round(((x - frame.x0) / (frame.x1 - frame.x0)) * width);
  const row = (y: number): number => Math.round(((frame.y1 - y) / (frame.y1 - frame.y0)) * height);
  for (const [index, cell] of cells.entries()) {
    const [left, right, top, bottom] = [
      column(rects[4 * index]),
      column(rects[4 * index + 2]),
      row(rects[4 * index + 3]),
      row(rects[4 * index + 1]),
    ];
    if (left === right || top === bottom) continue;
    const [red, green, blue] = colorOf(cell);
    for (let line = top; line < bottom; line++)
      words.fill(0xff000000 | (blue << 16) | (green << 8) | red, line * width + left, line * width + right);
  }
  return { width, height, pixels };
}

function barTicks(range: Range): { share: number; label: string }[] {
  const { low, high, logarithmic } = range;
  const decade = (value: number): number => Math.floor(ln(value) / Math.LN10);
  const multiples = (step: number): number[] =>
    Array.from(
      { length: Math.floor(high / step) - Math.ceil(low / step) + 1 },
      (_, index) => (Math.ceil(low / step) + index) * step,
    );
  const unit = Number(`1e${decade((high - low) / 5)}`);
  const values = logarithmic
    ? Array.from({ length: decade(high) - decade(low) }, (_, index) => Number(`1e${decade(low) + 1 + index}`))
    : multiples(unit * ([1, 2, 5].find((factor) => (high - low) / (factor * unit) < 7) ?? 10));
  return values.map((value) => ({ share: shareOf(range, value), label: formatTick(value) }));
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

export function drawMap(
  mesh: Mesh,
  field: NumberTable,
  column: string,
  document: Document,
  room: Size,
  encode: ImageEncoder,
): Element {
  const { frame } = mesh;
  const values = field[column];
  const occupied = field[column.replace(/^[^_]+/, "n")];
  const range = rangeOf(column, values, occupied);
  const palette = paletteOf(column);
  const { width, height } = fittedSize(mesh, room);
  const raster = rasterOf(
    mesh,
    (cell) => (occupied[cell] > 0 ? palette[Math.round(255 * shareOf(range, values[cell]))] : EMPTY),
    { width: 2 * width, height: 2 * height },
  );
  const bar = {
    width: 1,
    height: 256,
    pixels: Uint8ClampedArray.from(palette.toReversed().flatMap((color) => [...color, 255])),
  };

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
  const image = (src: string, options: Plot.ImageOptions): Plot.Markish =>
    Plot.image([0], { src, height, preserveAspectRatio: "none", ...options });
  return Plot.plot({
    document,
    width: width + MARGIN.left + MARGIN.right,
    height: height + MARGIN.top + MARGIN.bottom,
    marginLeft: MARGIN.left,
    marginRight: MARGIN.right,
    marginTop: MARGIN.top,
    marginBottom: MARGIN.bottom,
    style: PLOT_STYLE,
    x: axis("x", frame.hasX, [x0, x1], width),
    y: axis(frame.axisymmetric ? "r" : "y", frame.hasY, [y0, y1], height),
    marks: [
      image(encode(raster), { width, frameAnchor: "middle" }),
      ...outlines.map((points) =>
        Plot.line(points, { curve: "linear-closed", fill: "#c9d1db", stroke: "#1d2733", strokeWidth: 1, clip: true }),
      ),
      Plot.frame(),
      image(encode(bar), { width: BAR.width, frameAnchor: "right", dx: BAR.gap + BAR.width / 2 }),
      Plot.text(barTicks(range), {
        y: ({ share }) => y0 + share * (y1 - y0),
        text: "label",
        frameAnchor: "right",
        textAnchor: "start",
        dx: BAR.gap + BAR.width + 5,
      }),
    ],
  });
}
