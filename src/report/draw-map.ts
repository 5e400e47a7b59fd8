// Draws a field as a colour map, with the bodies, axes and a colour bar.
import * as Plot from "@observablehq/plot";
import type { Ring } from "../geometry/outline.js";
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
const SOLID_COLOR = [201, 209, 219];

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

/** Where a polygon's edges cross a height, in rising order. */
function crossingsOf(ring: Ring, y: number): number[] {
  const crossings: number[] = [];
  for (let to = 0, from = ring.length - 2; to < ring.length; from = to, to += 2) {
    if (ring[from + 1] <= y === ring[to + 1] <= y) continue;
    crossings.push(ring[from] + ((ring[to] - ring[from]) * (y - ring[from + 1])) / (ring[to + 1] - ring[from + 1]));
  }
  return crossings.sort((a, b) => a - b);
}

function rasterOf(mesh: Mesh, colorOf: (cell: number) => number[], { width, height }: Size): Raster {
  const { frame, rects, cells, polygons } = mesh;
  const pixels = new Uint8ClampedArray(4 * width * height);
  const wordOf = ([red, green, blue]: number[]): number => 0xff000000 | (blue << 16) | (green << 8) | red;
  const words = new Uint32Array(pixels.buffer).fill(mesh.kinds.includes("chamber") ? wordOf(SOLID_COLOR) : 0);
  const column = (x: number): number => Math.round(((x - frame.x0) / (frame.x1 - frame.x0)) * width);
  const row = (y: number): number => Math.round(((frame.y1 - y) / (frame.y1 - frame.y0)) * height);
  for (const [index, cell] of cells.entries()) {
    const [x0, y0, x1, y1] = rects.subarray(4 * index, 4 * index + 4);
    if (column(x0) === column(x1) || row(y0) === row(y1)) continue;
    const [word, rings] = [wordOf(colorOf(cell)), polygons.get(index)];
    for (let line = row(y1); line < row(y0); line++) {
      const y = frame.y1 - ((line + 0.5) / height) * (frame.y1 - frame.y0);
      const ends = rings ? rings.flatMap((ring) => crossingsOf(ring, y)) : [x0, x1];
      for (let at = 0; at < ends.length; at += 2)
        words.fill(word, line * width + column(ends[at]), line * width + column(ends[at + 1]));
    }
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
