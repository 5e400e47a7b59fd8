// A column of the field or the surface, ready to paint, and its colour bar.
import { ColorScale } from "../../report/color-scale.js";
import { shownOf } from "../../report/draw-map.js";
import { withError } from "../../report/quantities.js";
import { sampledValues } from "../../report/sampled.js";
import type { Mesh } from "../../results/mesh.js";
import type { NumberTable } from "../../results/table.js";
import { make } from "../dom.js";
import { themeNow } from "./scene.js";

export interface Layer {
  label: string;
  table: NumberTable;
  column: string;
  values: ArrayLike<number>;
  scale: ColorScale;
  /** A pixel for each row. */
  colors: Uint32Array;
}

/** With a mesh it is of the field, and takes its range from the cells in that mesh. */
export function layerOf(label: string, table: NumberTable, column: string, mesh?: Mesh): Layer {
  const values = mesh ? sampledValues(table, column) : table[column];
  const scale = new ColorScale(column, mesh ? shownOf(mesh, values) : values, mesh !== undefined);
  return { label, table, column, values, scale, colors: scale.wordsOf(values, themeNow().unknown) };
}

export function describeValue({ label, table, column, values }: Layer, row: number): string {
  return `${label}: ${Number.isNaN(values[row]) ? "too few particles" : withError(values[row], table[`${column}_se`]?.[row])}`;
}

export function barOf({ label, scale, values }: Layer): HTMLElement {
  const bar = make("div", { className: "bar-colors" });
  const stops = scale.palette.filter((_, index) => index % 15 === 0).map((color) => `rgb(${color})`);
  bar.style.background = `linear-gradient(to right, ${stops})`;
  const { ticks } = scale;
  const isEmpty = !Array.prototype.some.call(values, Boolean);
  for (const { share, label: text } of isEmpty ? [] : ticks.filter((_, index) => ticks.length < 6 || index % 2 === 0))
    bar.appendChild(make("span", { className: "tick" }, text)).style.left = `${100 * share}%`;
  return make("div", { className: "color-bar" }, make("b", {}, label), bar);
}
