// What the stage shows, and what its painters share.

import { wordOf } from "../../report/color-scale.js";
import type { Size } from "../../report/draw-chart.js";

/** How the user has moved the picture: a pixel p is now at k·p + (x, y). */
export interface Framing {
  k: number;
  x: number;
  y: number;
}

export interface Scene {
  paint(context: CanvasRenderingContext2D, size: Size, framing: Framing): void;
  /** What is under a pixel of the last painting. */
  describe(x: number, y: number): string | undefined;
}

export interface Theme {
  ink: string;
  solid: number;
  /** A dark grey, since the gas beside what is barely sampled is thin, and so dark. */
  unknown: number;
}

export function themeNow(): Theme {
  return document.documentElement.dataset.theme === "dark"
    ? { ink: "#aab6c5", solid: wordOf([92, 103, 118]), unknown: wordOf([44, 52, 63]) }
    : { ink: "#465364", solid: wordOf([201, 209, 219]), unknown: wordOf([74, 82, 94]) };
}

const scratch = document.createElement("canvas");

export function paintPixels(
  context: CanvasRenderingContext2D,
  words: Uint32Array | Int32Array,
  { width, height }: Size,
  x = 0,
  y = 0,
): void {
  Object.assign(scratch, { width, height });
  scratch
    .getContext("2d")
    ?.putImageData(new ImageData(new Uint8ClampedArray(words.buffer as ArrayBuffer), width, height), 0, 0);
  context.imageSmoothingEnabled = false;
  context.drawImage(scratch, x, y);
}

/** Keeps the last result of some work for as long as what it was made from stays the same. */
export class Memo<T> {
  private last: { from: unknown[]; value: T } | undefined;

  of(from: unknown[], make: () => T): T {
    if (!this.last || from.some((part, index) => part !== this.last?.from[index])) this.last = { from, value: make() };
    return this.last.value;
  }
}
