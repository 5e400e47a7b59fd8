// Reaches the entries of tables in linear memory, whose records layout/ defines.
import { Particle } from "./layout";

/** The record at an index of a table. Records are padded to 8 bytes, and to 16 if they are longer than that. */
export function at<T>(table: usize, index: u32): T {
  const padding: usize = offsetof<T>() > 16 ? 15 : 7;
  return changetype<T>(table + <usize>index * ((<usize>offsetof<T>() + padding) & ~padding));
}

export function get<T>(table: usize, index: u32): T {
  return load<T>(table + index * sizeof<T>());
}

export function put<T>(table: usize, index: u32, value: T): void {
  store<T>(table + index * sizeof<T>(), value);
}

/** Four neighbouring 32-bit entries. */
export function getFour(table: usize, index: u32): v128 {
  return v128.load(table + index * 4);
}

export function putFour(table: usize, index: u32, values: v128): void {
  v128.store(table + index * 4, values);
}

/** The address of a 32-bit entry, to treat the rest of a table as a table. */
export function from(table: usize, index: u32): usize {
  return table + index * 4;
}

/** The addresses of four particles of a buffer. */
export function particlesAt(buffer: usize, indices: v128): v128 {
  return i32x4.add(i32x4.splat(<i32>buffer), i32x4.shl(indices, 5));
}

export function particleAfter(particle: Particle, places: u32): Particle {
  return at<Particle>(changetype<usize>(particle), places);
}

export function isBefore(particle: Particle, end: Particle): bool {
  return changetype<usize>(particle) < changetype<usize>(end);
}

/** The 32-bit values at four addresses, and the storing of four there. */
export function loadEach(addresses: v128): v128 {
  let values = v128.load32_zero(i32x4.extract_lane(addresses, 0));
  values = v128.load32_lane(i32x4.extract_lane(addresses, 1), values, 1);
  values = v128.load32_lane(i32x4.extract_lane(addresses, 2), values, 2);
  return v128.load32_lane(i32x4.extract_lane(addresses, 3), values, 3);
}

export function storeEach(addresses: v128, values: v128): void {
  v128.store32_lane(i32x4.extract_lane(addresses, 0), values, 0);
  v128.store32_lane(i32x4.extract_lane(addresses, 1), values, 1);
  v128.store32_lane(i32x4.extract_lane(addresses, 2), values, 2);
  v128.store32_lane(i32x4.extract_lane(addresses, 3), values, 3);
}
