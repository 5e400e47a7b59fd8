// Drag in free-molecular flow, on walls that reflect diffusely (Schaaf and Chambré, Flow of Rarefied Gases, 1961).
// `s` is the stream's speed over √(2kT/m), and `warmth` the wall's temperature over the stream's.
import { erfc } from "../src/math/portable.js";

const ROOT_PI = Math.sqrt(Math.PI);

/** On its frontal area. */
export function sphereDrag(s: number, warmth: number): number {
  return (
    ((2 * s * s + 1) * Math.exp(-s * s)) / (ROOT_PI * s ** 3) +
    ((4 * s ** 4 + 4 * s * s - 1) * (1 - erfc(s))) / (2 * s ** 4) +
    (2 * ROOT_PI * Math.sqrt(warmth)) / (3 * s)
  );
}

/** Both sides of a plate at an angle to the stream, on the area of one. */
export function plateDrag(s: number, warmth: number, angle: number): number {
  const sine = Math.sin(angle);
  return (
    (2 * Math.exp(-((s * sine) ** 2))) / (ROOT_PI * s) +
    sine * (2 + 1 / (s * s)) * (1 - erfc(s * sine)) +
    (ROOT_PI * sine * sine * Math.sqrt(warmth)) / s
  );
}
