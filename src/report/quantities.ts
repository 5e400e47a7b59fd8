// What the columns of the results are called in plots.

import type { Case, SolverSettings } from "../case/types.js";
import { rounded } from "../math/portable.js";

const QUANTITIES: Record<string, [name: string, unit: string]> = {
  T: ["Temperature", "K"],
  Trot: ["Rotational temperature", "K"],
  Tvib: ["Vibrational temperature", "K"],
  n: ["Number density", "m⁻³"],
  ux: ["Velocity, x", "m/s"],
  uy: ["Velocity, y or r", "m/s"],
  uz: ["Velocity, z or swirl", "m/s"],
  p: ["Pressure", "Pa"],
  mach: ["Mach number", ""],
  Tx: ["Temperature along x", "K"],
  Ty: ["Temperature along y or r", "K"],
  pxy: ["Shear stress", "Pa"],
  qx: ["Heat flux, x", "W/m²"],
  qy: ["Heat flux, y or r", "W/m²"],
  alphaPrandtl: ["αPr", ""],
  nuDt: ["Collisions a step, νΔt", ""],
  cellOverMeanFreePath: ["Cell size over mean free path", ""],
  particles: ["Particles", ""],
  dsmcFraction: ["Share of DSMC", ""],
  pressure: ["Surface pressure", "Pa"],
  heatFlux: ["Heat flux into the wall", "W/m²"],
  catalyticHeatFlux: ["Heat flux of recombination", "W/m²"],
  shear: ["Surface shear", "Pa"],
  temperature: ["Wall temperature", "K"],
};

/** An error that is smaller than these digits show is round-off. */
const MOST_DIGITS = 6;

export const WALL_QUANTITIES = ["pressure", "heatFlux", "catalyticHeatFlux", "shear", "temperature"];

/** The quantities of the field that are worth a map, and those among them that each species has too. */
export const FIELD_QUANTITIES = Object.keys(QUANTITIES).filter((name) => !WALL_QUANTITIES.includes(name));
export const SPECIES_QUANTITIES = ["T", "Trot", "Tvib", "n", "ux", "uy", "uz"];

export function labelOf(quantity: string, species?: string): string {
  const [name, unit] = QUANTITIES[quantity] ?? [quantity, ""];
  return `${name}${species === undefined ? "" : ` of ${species}`}${unit ? ` (${unit})` : ""}`;
}

export function columnOf(quantity: string, species?: string): string {
  return species === undefined ? quantity : `${quantity}_${species}`;
}

/** A unit in which the values of an axis are of modest size, and the factor that converts to it. */
export function prefixed(unit: string, largest: number): { unit: string; factor: number } {
  const steps = [
    [0.3, "", 1],
    [9e-4, "m", 1e3],
    [9e-7, "μ", 1e6],
  ] as const;
  const [, prefix, factor] = steps.find(([least]) => largest >= least) ?? [0, "n", 1e9];
  return { unit: `${prefix}${unit}`, factor };
}

export function formatTick(value: number): string {
  const size = Math.abs(value);
  const short = Number(value.toPrecision(6));
  return (
    size !== 0 && (size >= 1e5 || size < 1e-3) ? short.toExponential().replace("e+", "e") : String(short)
  ).replace(/^-/, "−");
}

export function decadeOf(value: number): number {
  return Number(value.toExponential().split("e")[1]);
}

/** To a few digits, as people write it. */
export function formatFigure(value: number, digits = 4): string {
  return formatTick(rounded(value, digits));
}

/** A value with two standard errors, if they are known. The error has two digits, and the value ends where it does. */
export function withError(value: number, error?: number): string {
  if (!error) return formatFigure(value);
  const margin = rounded(2 * error, 2);
  const [first, last] = [decadeOf(Math.max(Math.abs(value), margin)), decadeOf(margin) - 1];
  if (first - last > MOST_DIGITS) return formatFigure(value, MOST_DIGITS);
  const exponent = first >= 5 || first < -3 ? first : 0;
  const shown = (number: number): string =>
    Number(`${Math.round(number / Number(`1e${last}`))}e${last - exponent}`)
      .toFixed(Math.max(exponent - last, 0))
      .replace("-", "−");
  return exponent === 0 ? `${shown(value)} ± ${shown(margin)}` : `(${shown(value)} ± ${shown(margin)})e${exponent}`;
}

export function describeMethod({ method, order, exchange, transport }: SolverSettings): string {
  if (method === "dsmc" || method === "free") return method === "dsmc" ? "DSMC" : "Free-molecular flow";
  const rule = transport === "wilke" ? "Wilke's rules" : "collision integrals";
  return `${method === "esbgk" ? "ESBGK" : "Hybrid DSMC and ESBGK"} (order ${order}, ${exchange} exchange, ${rule})`;
}

/** Totals are for a metre of depth in planar flow, and for a square metre in one dimension. */
export function perExtent({ domain: { x, y, z, r } }: Case): string {
  return r || z ? "" : x && y ? "/m" : "/m²";
}
