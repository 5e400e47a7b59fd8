// Arithmetic on four f32 lanes. Everything is built from IEEE operations, so it gives the same bits everywhere.

/** Keeps a divisor from zero. It is far below any real value, and far enough above f32's least to divide by. */
export const TINY: f32 = 1e-30;

export function all(value: f32): v128 {
  return f32x4.splat(value);
}
export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}
export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}
export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}
export function div(a: v128, b: v128): v128 {
  return f32x4.div(a, b);
}
export function scale(a: v128, factor: f32): v128 {
  return f32x4.mul(a, f32x4.splat(factor));
}
/** a·b + c, rounded twice. */
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

export function laneX(a: v128): f32 {
  return f32x4.extract_lane(a, 0);
}
export function laneY(a: v128): f32 {
  return f32x4.extract_lane(a, 1);
}
export function laneZ(a: v128): f32 {
  return f32x4.extract_lane(a, 2);
}
export function laneW(a: v128): f32 {
  return f32x4.extract_lane(a, 3);
}
export function allX(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 0, 0, 0, 0);
}
export function allY(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 1, 1, 1, 1);
}
export function allZ(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 2, 2, 2, 2);
}
export function allW(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 3, 3, 3, 3);
}

/** The first three lanes, with zero in the last. */
export function xyz(a: v128): v128 {
  return v128.and(a, i32x4(-1, -1, -1, 0));
}
export function withW(a: v128, w: f32): v128 {
  return f32x4.replace_lane(a, 3, w);
}
/** (y, z, x, w): multiplied by (x, y, z, w) it gives a tensor's off-diagonal terms. */
export function rotate(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 1, 2, 0, 3);
}
export function sum3(a: v128): f32 {
  return laneX(add(add(a, allY(a)), allZ(a)));
}
export function dot3(a: v128, b: v128): f32 {
  return sum3(mul(a, b));
}

export function lowLanes(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 4, 1, 5);
}
export function highLanes(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 2, 6, 3, 7);
}
export function lowHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}
export function highHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

/** The x of four words, and likewise their y, z and w. */
export function takeX(a: v128, b: v128, c: v128, d: v128): v128 {
  return lowHalves(lowLanes(a, b), lowLanes(c, d));
}
export function takeY(a: v128, b: v128, c: v128, d: v128): v128 {
  return highHalves(lowLanes(a, b), lowLanes(c, d));
}
export function takeZ(a: v128, b: v128, c: v128, d: v128): v128 {
  return lowHalves(highLanes(a, b), highLanes(c, d));
}
export function takeW(a: v128, b: v128, c: v128, d: v128): v128 {
  return highHalves(highLanes(a, b), highLanes(c, d));
}

/** Four dot products at once, of vectors given by their x, y and z. */
export function dots(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return mulAdd(ax, bx, mulAdd(ay, by, mul(az, bz)));
}

/** Whole numbers below 2²³, from f32 to i32 lanes, without a conversion's range checks. */
export function wholeToInteger(a: v128): v128 {
  return v128.xor(add(a, all(8388608)), all(8388608));
}

/** The larger of two numbers. The built-in spends several instructions on NaN and signed zero. */
export function larger(a: f32, b: f32): f32 {
  return laneX(f32x4.pmax(all(a), all(b)));
}
export function smaller(a: f32, b: f32): f32 {
  return laneX(f32x4.pmin(all(a), all(b)));
}

/** Natural logarithm of positive numbers: the exponent, plus 2·artanh((m − 1)/(m + 1)) for m in [√½, √2). */
export function log(a: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(a, all(<f32>Math.SQRT1_2)), 23);
  const m = i32x4.sub(a, i32x4.shl(exponent, 23));
  const s = f32x4.div(sub(m, all(1)), add(m, all(1)));
  const s2 = mul(s, s);
  let series = mulAdd(s2, all(<f32>(2.0 / 7)), all(<f32>(2.0 / 5)));
  series = mulAdd(series, s2, all(<f32>(2.0 / 3)));
  series = mulAdd(series, s2, all(2));
  return mulAdd(f32x4.convert_i32x4_s(exponent), all(<f32>Math.LN2), mul(series, s));
}

/** eᵃ, with a held to ±87: a power of two times a Taylor series in the remainder. */
export function exp(a: v128): v128 {
  const held = f32x4.pmin(f32x4.pmax(a, all(-87)), all(87));
  const twos = f32x4.nearest(mul(held, all(<f32>Math.LOG2E)));
  // ln 2 in two parts, the first exact in few bits, so that the remainder keeps its precision.
  const r = sub(sub(held, mul(twos, all(0.693359375))), mul(twos, all(<f32>(Math.LN2 - 0.693359375))));
  let series = mulAdd(r, all(<f32>(1.0 / 720)), all(<f32>(1.0 / 120)));
  series = mulAdd(series, r, all(<f32>(1.0 / 24)));
  series = mulAdd(series, r, all(<f32>(1.0 / 6)));
  series = mulAdd(series, r, all(0.5));
  series = mulAdd(series, r, all(1));
  series = mulAdd(series, r, all(1));
  return mul(series, i32x4.shl(wholeToInteger(add(twos, all(127))), 23));
}

/** Sine on [−π/2, π/2], by its Taylor series. */
export function sin(a: v128): v128 {
  const a2 = mul(a, a);
  let series = mulAdd(a2, all(<f32>(-1.0 / 39916800)), all(<f32>(1.0 / 362880)));
  series = mulAdd(series, a2, all(<f32>(-1.0 / 5040)));
  series = mulAdd(series, a2, all(<f32>(1.0 / 120)));
  series = mulAdd(series, a2, all(<f32>(-1.0 / 6)));
  return mul(mulAdd(series, a2, all(1)), a);
}

/** Cosine on [−π/2, π/2], by its Taylor series. */
export function cos(a: v128): v128 {
  const a2 = mul(a, a);
  let series = mulAdd(a2, all(<f32>(-1.0 / 3628800)), all(<f32>(1.0 / 40320)));
  series = mulAdd(series, a2, all(<f32>(-1.0 / 720)));
  series = mulAdd(series, a2, all(<f32>(1.0 / 24)));
  series = mulAdd(series, a2, all(-0.5));
  return mulAdd(series, a2, all(1));
}

export function logOf(a: f32): f32 {
  return laneX(log(all(a)));
}
export function expOf(a: f32): f32 {
  return laneX(exp(all(a)));
}
