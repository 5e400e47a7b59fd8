// Elementary functions that give the same bits in every JavaScript engine. Math.exp, log, pow, sin and cos do not,
// so nothing that feeds the particles or the output files may call them. Math.sqrt is exact and safe.
export { default as atan2 } from "@stdlib/math-base-special-atan2";
export { default as cos } from "@stdlib/math-base-special-cos";
export { default as erfc } from "@stdlib/math-base-special-erfc";
export { default as exp } from "@stdlib/math-base-special-exp";
export { default as gamma } from "@stdlib/math-base-special-gamma";
export { default as ln } from "@stdlib/math-base-special-ln";
export { default as pow } from "@stdlib/math-base-special-pow";
export { default as sin } from "@stdlib/math-base-special-sin";

export function norm(x: number, y: number, z = 0): number {
  return Math.sqrt(x * x + y * y + z * z);
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  // The columns of a large grid would spend most of their time in the iterator.
  if (values instanceof Float64Array) for (let at = 0; at < values.length; at++) total += values[at];
  else for (const value of values) total += value;
  return total;
}

/** Rounds to a few significant digits, for settings and messages that people read. */
export function rounded(value: number, digits = 3): number {
  return Number(value.toPrecision(digits));
}
