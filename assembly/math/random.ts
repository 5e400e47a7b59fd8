// Random numbers: four xoshiro128+ generators side by side (Blackman and Vigna, doi:10.1145/3460772).
// A stream is keyed on (seed, step, block), so it does not matter which thread draws it.
import { DRAW_COUNT, get, put, world } from "../layout";
import { work } from "../workspace";
import { all, cos, highHalves, highLanes, laneX, log, lowHalves, lowLanes, mul, sin } from "./simd";

let state0 = i32x4.splat(0);
let state1 = i32x4.splat(0);
let state2 = i32x4.splat(0);
let state3 = i32x4.splat(0);

/** Index of the next unused draw. Hot loops hold it in a local and hand it back with `setDrawn`. */
export let drawn: u32 = DRAW_COUNT;

export function setDrawn(index: u32): void {
  drawn = index;
}

/** A bijective scramble of 32 bits: two rounds of xor-shift and multiply, with MurmurHash3's constants. */
function scramble(bits: v128): v128 {
  let mixed = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 16)), i32x4.splat(0x85ebca6b));
  mixed = i32x4.mul(v128.xor(mixed, i32x4.shr_u(mixed, 13)), i32x4.splat(0xc2b2ae35));
  return v128.xor(mixed, i32x4.shr_u(mixed, 16));
}

export function openStream(stream: u32): void {
  const seeded = scramble(i32x4.add(i32x4.splat(world.seed), i32x4(0x243f6a88, 0x13198a2e, 0x299f31d0, 0x452821e6)));
  const stepped = scramble(i32x4.add(seeded, i32x4.splat(world.step)));
  const lanes = scramble(i32x4.add(i32x4.splat(stream << 2), i32x4(0, 1, 2, 3)));
  state0 = scramble(v128.xor(lanes, v128.shuffle<u32>(stepped, stepped, 0, 0, 0, 0)));
  state1 = scramble(v128.xor(lanes, v128.shuffle<u32>(stepped, stepped, 1, 1, 1, 1)));
  state2 = scramble(v128.xor(lanes, v128.shuffle<u32>(stepped, stepped, 2, 2, 2, 2)));
  state3 = scramble(v128.xor(lanes, v128.shuffle<u32>(stepped, stepped, 3, 3, 3, 3)));
  drawn = DRAW_COUNT;
}

/** 32 random bits a lane. The highest are the best. */
export function randomBits(): v128 {
  const s0 = state0;
  const s1 = state1;
  const s2 = v128.xor(state2, s0);
  const s3 = v128.xor(state3, s1);
  const result = i32x4.add(s0, state3);
  state0 = v128.xor(s0, s3);
  state1 = v128.xor(s1, s2);
  state2 = v128.xor(s2, i32x4.shl(s1, 9));
  state3 = v128.or(i32x4.shl(s3, 11), i32x4.shr_u(s3, 21));
  return result;
}

/** Uniform on [0, 1). */
export function uniforms(): v128 {
  return mul(f32x4.convert_i32x4_s(i32x4.shr_u(randomBits(), 8)), all(<f32>(1.0 / 16777216)));
}

export function uniform(): f32 {
  return laneX(uniforms());
}

/** The logarithm of a uniform deviate on (0, 1]. */
export function logUniforms(): v128 {
  const odd = v128.or(i32x4.shr_u(randomBits(), 1), i32x4.splat(1));
  return log(mul(f32x4.convert_i32x4_s(odd), all(<f32>(1.0 / 2147483648))));
}

/** Whole numbers from 0 to just below each lane's limit. */
export function randomBelow(limits: v128): v128 {
  const bits = randomBits();
  const low = i64x2.extmul_low_i32x4_u(bits, limits);
  const high = i64x2.extmul_high_i32x4_u(bits, limits);
  return v128.shuffle<u32>(low, high, 1, 3, 5, 7);
}

let spareNormals = i32x4.splat(0);

/** Box and Muller's method on a half circle, mirrored by one random bit. The second four go to `spareNormals`. */
function normals(): v128 {
  const radius = f32x4.sqrt(mul(logUniforms(), all(-2)));
  const bits = randomBits();
  const angle = mul(f32x4.convert_i32x4_s(i32x4.shl(bits, 1)), all(<f32>(Math.PI / 4294967296)));
  spareNormals = mul(radius, sin(angle));
  return v128.xor(mul(radius, cos(angle)), v128.and(bits, i32x4.splat(0x80000000)));
}

function storeDraws(index: u32, x: v128, y: v128, z: v128): void {
  const w = f32x4.abs(logUniforms());
  const draws = work.draws;
  put<v128>(draws, index, lowHalves(lowLanes(x, y), lowLanes(z, w)));
  put<v128>(draws, index + 1, highHalves(lowLanes(x, y), lowLanes(z, w)));
  put<v128>(draws, index + 2, lowHalves(highLanes(x, y), highLanes(z, w)));
  put<v128>(draws, index + 3, highHalves(highLanes(x, y), highLanes(z, w)));
}

export function refillDraws(): void {
  for (let index: u32 = 0; index < DRAW_COUNT; index += 8) {
    const a = normals();
    const b = spareNormals;
    const c = normals();
    const d = spareNormals;
    const e = normals();
    storeDraws(index, a, b, c);
    storeDraws(index + 4, d, e, spareNormals);
  }
  drawn = 0;
}

/** Three standard normal deviates and one exponential: what a relaxation, a scattering or a wall needs. */
export function draw(): v128 {
  if (drawn === DRAW_COUNT) refillDraws();
  return get<v128>(work.draws, drawn++);
}
