// Random numbers: four xoshiro128+ generators side by side (Blackman and Vigna, doi:10.1145/3460772).
// A stream is keyed on (seed, step, block), so it does not matter which thread draws it.
import { from, get, put } from "../access";
import { DRAW_COUNT, world } from "../layout";
import { work } from "../workspace";
import { add, all, cos, laneX, log, mul, sin, takeW, takeX, takeY, takeZ } from "./simd";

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
  fillWithBits(work.rawDraws, 1);
  return get<v128>(work.rawDraws, 0);
}

/** An f32 holds 24 bits exactly, so a uniform deviate drops the lowest 8 of 32 and counts in steps of 2⁻²⁴. */
const SPARE_BITS = 8;
const UNIFORM_STEP = <f32>(1.0 / 16777216);
/** Takes a signed word to ±√3. */
const EVEN_STEP = <f32>(1.7320508075688772 / 2147483648);

/** Uniform on [0, 1). */
export function uniformOf(bits: v128): v128 {
  return mul(f32x4.convert_i32x4_s(i32x4.shr_u(bits, SPARE_BITS)), all(UNIFORM_STEP));
}

/** The same for one word of bits. */
export function fractionOf(bits: u32): f32 {
  return <f32>(<i32>(bits >> SPARE_BITS)) * UNIFORM_STEP;
}

export function uniform(): f32 {
  return laneX(uniformOf(randomBits()));
}

/** Uniform with mean 0 and variance 1. Where only the variance matters, it is far cheaper than a normal deviate. */
export function evenNoiseOf(bits: v128): v128 {
  return mul(f32x4.convert_i32x4_s(bits), all(EVEN_STEP));
}

/** −ln of a uniform deviate on (0, 1]. */
export function exponentialOf(bits: v128): v128 {
  const odd = v128.or(i32x4.shr_u(bits, 1), i32x4.splat(1));
  return f32x4.abs(log(mul(f32x4.convert_i32x4_s(odd), all(<f32>(1.0 / 2147483648)))));
}

/** Whole numbers from 0 to just below each lane's limit. */
export function below(limits: v128, bits: v128): v128 {
  const low = i64x2.extmul_low_i32x4_u(bits, limits);
  const high = i64x2.extmul_high_i32x4_u(bits, limits);
  return v128.shuffle<u32>(low, high, 1, 3, 5, 7);
}

/** Fills `count` vectors of a table with random bits. */
export function fillWithBits(table: usize, count: u32): void {
  let s0 = state0;
  let s1 = state1;
  let s2 = state2;
  let s3 = state3;
  let index: u32 = 0;
  do {
    put<v128>(table, index, i32x4.add(s0, s3));
    const mixed2 = v128.xor(s2, s0);
    const mixed3 = v128.xor(s3, s1);
    s0 = v128.xor(s0, mixed3);
    s2 = v128.xor(mixed2, i32x4.shl(s1, 9));
    s1 = v128.xor(s1, mixed2);
    s3 = v128.or(i32x4.shl(mixed3, 11), i32x4.shr_u(mixed3, 21));
  } while (++index < count);
  state0 = s0;
  state1 = s1;
  state2 = s2;
  state3 = s3;
}

/** Turns `count` vectors of random bits into exponential deviates. */
export function makeExponential(table: usize, count: u32): void {
  let index: u32 = 0;
  do {
    put<v128>(table, index, exponentialOf(get<v128>(table, index)));
  } while (++index < count);
}

/**
 * Box and Muller's method on a half circle, mirrored by one random bit. It replaces `count` vectors of exponential
 * deviates, and as many of random bits, with normal deviates.
 */
function makeNormal(exponentials: usize, angles: usize, count: u32): void {
  let index: u32 = 0;
  do {
    const exponential = get<v128>(exponentials, index);
    const bits = get<v128>(angles, index);
    const radius = f32x4.sqrt(add(exponential, exponential));
    const angle = mul(f32x4.convert_i32x4_s(i32x4.shl(bits, 1)), all(<f32>(Math.PI / 4294967296)));
    put<v128>(exponentials, index, mul(radius, sin(angle)));
    put<v128>(angles, index, v128.xor(mul(radius, cos(angle)), v128.and(bits, i32x4.splat(0x80000000))));
  } while (++index < count);
}

/** Works in short loops over a buffer, each with few enough constants to keep them in registers. */
export function refillDraws(): void {
  // The buffer is four columns of this many vectors: the exponential deviates, then three of normal ones.
  const column = DRAW_COUNT / 4;
  const raw = work.rawDraws;
  const pairs = (3 * column) / 2;
  fillWithBits(raw, DRAW_COUNT);
  makeExponential(raw, column + pairs);
  makeNormal(from(raw, 4 * column), from(raw, 4 * (column + pairs)), pairs);
  const draws = work.draws;
  let index: u32 = 0;
  do {
    const row = from(raw, index);
    const x = get<v128>(row, column);
    const y = get<v128>(row, 2 * column);
    const z = get<v128>(row, 3 * column);
    const w = get<v128>(row, 0);
    const four = from(draws, 4 * index);
    put<v128>(four, 0, takeX(x, y, z, w));
    put<v128>(four, 1, takeY(x, y, z, w));
    put<v128>(four, 2, takeZ(x, y, z, w));
    put<v128>(four, 3, takeW(x, y, z, w));
    index += 4;
  } while (index < DRAW_COUNT);
  drawn = 0;
}

/** Three standard normal deviates and one exponential: what a relaxation, a scattering or a wall needs. */
export function draw(): v128 {
  if (drawn === DRAW_COUNT) refillDraws();
  return get<v128>(work.draws, drawn++);
}
