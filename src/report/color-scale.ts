// Colours for the values of a column, and the bar that explains them.
import * as Plot from "@observablehq/plot";
import { clamp, ln } from "../math/portable.js";
import type { Size } from "./draw-chart.js";
import { decadeOf, formatTick } from "./quantities.js";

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
/** A field's range is at least this many times its median second difference, or 25 σ of noise, so that noise stays faint. */
const NOISE = { times: 15, fewestCells: 200 };
/** Ranges come from about so many values. */
const MOST_VALUES = 20_000;

const palettes = new Map<string, number[][]>();

function paletteOf(column: string): number[][] {
  const scheme = /^(T|heat|temperature|catalytic)/.test(column) ? "inferno" : "viridis";
  const made = (): number[][] => {
    const scale = Plot.scale({ color: { scheme, domain: [0, 255] } });
    return Array.from({ length: 256 }, (_, index) =>
      [1, 3, 5].map((at) => Number.parseInt(String(scale.apply(index)).slice(at, at + 2), 16)),
    );
  };
  return palettes.get(scheme) ?? (palettes.set(scheme, made()).get(scheme) as number[][]);
}

function sortedSample(count: number, valueAt: (index: number) => number): Float64Array {
  const stride = Math.ceil(count / MOST_VALUES) | 1;
  return new Float64Array(Math.ceil(count / stride))
    .map((_, index) => valueAt(index * stride))
    .filter(Number.isFinite)
    .sort();
}

/** Leaves out the most extreme values, which are noise. Densities that span decades get a logarithmic scale. */
function rangeOf(column: string, values: ArrayLike<number>, isField: boolean): Range {
  if (column === "dsmcFraction") return { low: 0, high: 1, logarithmic: false };
  const sorted = sortedSample(values.length, (index) => values[index]);
  const at = (share: number): number => sorted[Math.round(share * (sorted.length - 1))] ?? 0;
  const [low, high] = [at(0.002), at(0.998)];
  if (/^(n|p|meanFreePath)(_|$)/.test(column) && low > 0 && high > 30 * low) return { low, high, logarithmic: true };
  const bends = sortedSample(isField ? values.length : 0, (at) =>
    Math.abs(values[at] - 2 * values[at + 1] + values[at + 2]),
  );
  const noise = bends.length >= NOISE.fewestCells ? NOISE.times * bends[bends.length >> 1] : 0;
  const span = Math.max(high - low, noise, 1e-3 * Math.abs(high)) || 1;
  const start = Math.max((low + high - span) / 2, low < 0 ? Number.NEGATIVE_INFINITY : 0);
  return { low: start, high: start + span, logarithmic: false };
}

function shareOf({ low, high, logarithmic }: Range, value: number): number {
  return clamp(logarithmic ? ln(Math.max(value, low) / low) / ln(high / low) : (value - low) / (high - low), 0, 1);
}

/** From two to about seven round values within a range. */
export function ticksOf({ low, high, logarithmic }: Range): number[] {
  if (logarithmic) {
    const decades = decadeOf(high) - decadeOf(low) + 1;
    const stride = Math.ceil(decades / 8);
    return Array.from({ length: decades }, (_, index) => decadeOf(low) + index)
      .filter((decade) => decade % stride === 0)
      .flatMap((decade) => (high < 300 * low ? [1, 3] : [1]).map((digit) => Number(`${digit}e${decade}`)))
      .filter((tick) => tick >= low && tick <= high);
  }
  const unit = Number(`1e${decadeOf((high - low) / 5)}`);
  const step = unit * ([1, 2, 5].find((factor) => (high - low) / (factor * unit) < 7) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, index) => (first + index) * step);
}

/** A pixel of a raster, as a little-endian word. */
export function wordOf([red, green, blue]: number[]): number {
  return 0xff000000 | (blue << 16) | (green << 8) | red;
}

/** A pixel that is moved towards a grey, from 0 to 255, by a share. */
export function toned(word: number, grey: number, share: number): number {
  const [kept, added] = [Math.floor(256 * (1 - share)), Math.floor(grey * share) * 0x010101];
  return (
    0xff000000 | (((((word & 0xff00ff) * kept) >>> 8) & 0xff00ff) + ((((word & 0xff00) * kept) >>> 8) & 0xff00) + added)
  );
}

export class ColorScale {
  private readonly range: Range;
  readonly palette: number[][];

  /** Values that are NaN have no colour, and do not set the range. Those of a field are in the order of its cells. */
  constructor(column: string, values: ArrayLike<number>, isField: boolean) {
    this.range = rangeOf(column, values, isField);
    this.palette = paletteOf(column);
  }

  /** `share` is from the bar's low end. */
  get ticks(): { share: number; label: string }[] {
    return ticksOf(this.range).map((value) => ({ share: shareOf(this.range, value), label: formatTick(value) }));
  }

  /** A pixel for each value, which is `unknown` for NaN. */
  wordsOf(values: ArrayLike<number>, unknown: number): Uint32Array {
    const colors = this.palette.map(wordOf);
    return new Uint32Array(values.length).map((_, index) =>
      Number.isNaN(values[index]) ? unknown : colors[Math.round(255 * shareOf(this.range, values[index]))],
    );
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
      Plot.text(this.ticks, {
        y: ({ share }) => y0 + share * (y1 - y0),
        text: "label",
        frameAnchor: "right",
        textAnchor: "start",
        dx: BAR.gap + BAR.width + 5,
      }),
    ];
  }
}
