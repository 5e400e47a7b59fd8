// Colours for the values of a column, and the bar that explains them.
import * as Plot from "@observablehq/plot";
import { clamp, ln } from "../math/portable.js";
import type { Size } from "./draw-chart.js";
import { formatTick } from "./quantities.js";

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

const BAR = { gap: 12, width: 12 };

function paletteOf(column: string): number[][] {
  const scale = Plot.scale({ color: { scheme: /^(T|heat)/.test(column) ? "inferno" : "viridis", domain: [0, 255] } });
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

/** A pixel of a raster, as a little-endian word. */
export function wordOf([red, green, blue]: number[]): number {
  return 0xff000000 | (blue << 16) | (green << 8) | red;
}

export class ColorScale {
  private readonly range: Range;
  private readonly palette: number[][];

  /** Only the values that are `occupied` set its range. */
  constructor(column: string, values: ArrayLike<number>, occupied: ArrayLike<number>) {
    this.range = rangeOf(column, values, occupied);
    this.palette = paletteOf(column);
  }

  colorOf(value: number): number[] {
    return this.palette[Math.round(255 * shareOf(this.range, value))];
  }

  /** The bar, to the right of a plot that is `height` pixels high and whose y runs from `y0` to `y1`. */
  marks(encode: ImageEncoder, height: number, y0: number, y1: number): Plot.Markish[] {
    const pixels = Uint8ClampedArray.from(this.palette.toReversed().flatMap((color) => [...color, 255]));
    return [
      Plot.image([0], {
        src: encode({ width: 1, height: 256, pixels }),
        height,
        preserveAspectRatio: "none",
        width: BAR.width,
        frameAnchor: "right",
        dx: BAR.gap + BAR.width / 2,
      }),
      Plot.text(barTicks(this.range), {
        y: ({ share }) => y0 + share * (y1 - y0),
        text: "label",
        frameAnchor: "right",
        textAnchor: "start",
        dx: BAR.gap + BAR.width + 5,
      }),
    ];
  }
}
