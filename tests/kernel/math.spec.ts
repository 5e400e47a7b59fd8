import { at } from "../../assembly/access";
import { quickLog } from "../../assembly/collide/cross-section";
import { factorTarget, largestEigenvalue, limitAnisotropy } from "../../assembly/collide/target";
import { Gas, Shape } from "../../assembly/layout";
import { below, draw, openStream, randomBits } from "../../assembly/math/random";
import { all, cos, expOf, laneW, laneX, laneY, laneZ, logOf, mul, mulAdd, rotate, sin } from "../../assembly/math/simd";
import { fluxSpeed } from "../../assembly/move/inflow";
import { work } from "../../assembly/workspace";
import { setUp } from "./scene";

const SAMPLES = 200000;

describe("SIMD arithmetic", () => {
  it("has the logarithm of Math", () => {
    setUp(0, false);
    let worst: f64 = 0;
    let worstQuick: f64 = 0;
    for (let x: f32 = 1e-12; x < 1e12; x *= 1.037) {
      worst = max(worst, abs(<f64>logOf(x) - Math.log(x)) / max(1, abs(Math.log(x))));
      worstQuick = max(worstQuick, abs(<f64>quickLog(x) - Math.log(x)));
    }
    expect(worst).toBeLessThan(3e-7);
    expect(worstQuick).toBeLessThan(5.2e-4);
  });

  it("has the exponential of Math", () => {
    let worst: f64 = 0;
    for (let x: f32 = -80; x < 80; x += 0.0173) worst = max(worst, abs(<f64>expOf(x) / Math.exp(x) - 1));
    expect(worst).toBeLessThan(4e-7);
  });

  it("has the sine and cosine of Math on a half circle", () => {
    let worst: f64 = 0;
    for (let x: f32 = -1.5707; x < 1.5707; x += 0.001) {
      worst = max(worst, max(abs(<f64>laneX(sin(all(x))) - Math.sin(x)), abs(<f64>laneX(cos(all(x))) - Math.cos(x))));
    }
    expect(worst).toBeLessThan(7e-7);
  });
});

describe("random numbers", () => {
  it("draws independent normal and exponential deviates", () => {
    setUp(0, false);
    let mean: f64 = 0;
    let square: f64 = 0;
    let fourth: f64 = 0;
    let cross: f64 = 0;
    let exponential: f64 = 0;
    for (let sample = 0; sample < SAMPLES; sample++) {
      const random = draw();
      const x = <f64>laneX(random);
      const y = <f64>laneY(random);
      const z = <f64>laneZ(random);
      mean += x + y + z;
      square += x * x + y * y + z * z;
      fourth += x * x * x * x + y * y * y * y + z * z * z * z;
      cross += x * y + y * z + z * x + x * x * (<f64>laneW(random) - 1);
      exponential += laneW(random);
    }
    // Four standard errors of each.
    const error = 4 / Math.sqrt(SAMPLES);
    expect(abs(mean / SAMPLES)).toBeLessThan(error * Math.sqrt(3));
    expect(abs(square / SAMPLES - 3)).toBeLessThan(error * Math.sqrt(6));
    expect(abs(fourth / SAMPLES - 9)).toBeLessThan(error * Math.sqrt(288));
    expect(abs(cross / SAMPLES)).toBeLessThan(error * Math.sqrt(6));
    expect(abs(exponential / SAMPLES - 1)).toBeLessThan(error);
  });

  it("repeats a stream, and no other", () => {
    setUp(0, false);
    openStream(3);
    const first = laneX(draw());
    openStream(4);
    expect(laneX(draw())).not.toBe(first);
    openStream(3);
    expect(laneX(draw())).toBe(first);
  });

  it("picks whole numbers evenly below a limit", () => {
    setUp(0, false);
    let total: f64 = 0;
    let highest = 0;
    for (let sample = 0; sample < SAMPLES; sample++) {
      const pick = i32x4.extract_lane(below(i32x4.splat(7), randomBits()), 3);
      total += pick;
      highest = max(highest, pick);
    }
    expect(highest).toBe(6);
    expect(abs(total / SAMPLES - 3)).toBeLessThan(8 / Math.sqrt(SAMPLES));
  });

  it("samples the flux of a drifting Maxwellian", () => {
    setUp(0, false);
    // The mean of z under z·exp(−(z − a)²/2) is a + Φ(a)/(φ(a) + aΦ(a)).
    const drifts = [-1.0, 0.0, 1.0];
    const means = [0.904271, 1.253314, 1.776639];
    for (let index = 0; index < 3; index++) {
      let total: f64 = 0;
      for (let sample = 0; sample < SAMPLES; sample++) total += fluxSpeed(drifts[index]);
      expect(abs(total / SAMPLES - means[index])).toBeLessThan(3.2 / Math.sqrt(SAMPLES));
    }
  });
});

describe("the ellipsoidal target", () => {
  it("finds the largest eigenvalue", () => {
    expect(largestEigenvalue(f32x4(1, 1, 1, 0), f32x4(0.5, 0.5, 0.5, 0))).toBeCloseTo(2, 5);
    expect(largestEigenvalue(f32x4(0.2, 2.6, 0.2, 0), all(0))).toBeCloseTo(2.6, 5);
  });

  it("limits the anisotropy only where the target would not be positive", () => {
    setUp(0, false);
    const gas = at<Gas>(work.gases, 0);
    gas.stressDiagonal = f32x4(2.6, 0.2, 0.2, 0);
    expect(limitAnisotropy(-0.6, gas)).toBe(-0.6);
    expect(limitAnisotropy(-0.9, gas)).toBeCloseTo(-0.625, 5);
  });

  it("factors A exactly", () => {
    setUp(0, false);
    const gas = at<Gas>(work.gases, 0);
    gas.stressDiagonal = f32x4(1.6, 0.9, 0.5, 0);
    gas.stressOffDiagonal = f32x4(0.4, -0.2, 0.3, 0);
    const shape = at<Shape>(work.shapes, 0);
    factorTarget(shape, gas, -0.5);
    const x = shape.columnX;
    const y = shape.columnY;
    const z = shape.columnZ;
    const diagonal = mulAdd(x, x, mulAdd(y, y, mul(z, z)));
    const offDiagonal = mulAdd(x, rotate(x), mulAdd(y, rotate(y), mul(z, rotate(z))));
    expect(laneX(diagonal)).toBeCloseTo(0.7, 5);
    expect(laneY(diagonal)).toBeCloseTo(1.05, 5);
    expect(laneZ(diagonal)).toBeCloseTo(1.25, 5);
    expect(laneX(offDiagonal)).toBeCloseTo(-0.2, 5);
    expect(laneY(offDiagonal)).toBeCloseTo(0.1, 5);
    expect(laneZ(offDiagonal)).toBeCloseTo(-0.15, 5);
  });
});
