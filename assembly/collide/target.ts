// Stage 2 of ESBGK: how likely a particle is to relax, and the shape of the Gaussian it relaxes to.
// Brull's model (Pfeiffer, Mirza and Nizenkov, doi:10.1063/5.0037915) has covariance (kT/mₛ)·A for species s,
// with A = I + κ(Π − I), where Π is the pressure tensor over the pressure and κ = 1 − 1/αPr.
import { at, Gas, get, world } from "../layout";
import { add, all, expOf, laneX, laneY, laneZ, larger, logOf, scale, smaller, sub } from "../math/simd";
import { work } from "../workspace";

/** An upper bound that is tight to f32: Newton's method on the characteristic polynomial, from above. */
export function largestEigenvalue(diagonal: v128, offDiagonal: v128): f32 {
  const xx = <f64>laneX(diagonal);
  const yy = <f64>laneY(diagonal);
  const zz = <f64>laneZ(diagonal);
  const xy = <f64>laneX(offDiagonal);
  const yz = <f64>laneY(offDiagonal);
  const zx = <f64>laneZ(offDiagonal);
  const trace = xx + yy + zz;
  const minors = xx * yy + yy * zz + zz * xx - xy * xy - yz * yz - zx * zx;
  const determinant = xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * zx) + zx * (xy * yz - yy * zx);
  let root = sqrt(trace * trace - 2 * minors) * 1.001;
  for (let iteration = 0; iteration < 40; iteration++) {
    const change = (((root - trace) * root + minors) * root - determinant) / ((3 * root - 2 * trace) * root + minors);
    if (!(change > 1e-7)) break;
    root -= change;
  }
  return <f32>root;
}

/** Mathiaud and Mieussens's limit. Π has trace 3, so A is positive for any κ from −1/2 up without it. */
export function limitAnisotropy(kappa: f32, gas: Gas): f32 {
  if (kappa >= -0.5001) return kappa;
  return larger(kappa, -1 / larger(largestEigenvalue(gas.diagonal, gas.offDiagonal) - 1, 1e-6));
}

/** The paper's probability, 1 − exp(−νΔt), with ν = αPr·p/μ. Returns κ. */
function planFirstOrder(gas: Gas, x: f32, alphaPrandtl: f32): f32 {
  const kappa = limitAnisotropy(1 - 1 / alphaPrandtl, gas);
  gas.gap = (1 - kappa) / x;
  if (world.matched) {
    const decay: f32 = 1 / gas.gap;
    gas.probability = decay < 0.01 ? decay * (1 - 0.5 * decay) : 1 - expOf(-decay);
  }
  return kappa;
}

/**
 * Moving and relaxing in turn shows a viscosity pΔt(1/r − 1/2) if a relaxation removes the share r of the stress,
 * and likewise for heat. These shares make both coefficients exact up to νΔt = 2. Returns κ.
 */
function planSecondOrder(gas: Gas, x: f32, alphaPrandtl: f32): f32 {
  const decay = alphaPrandtl * x;
  const probability = smaller(decay / (1 + 0.5 * decay), 0.999999);
  gas.probability = probability;
  gas.gap = decay < 0.01 ? 1 / decay : -1 / logOf(1 - probability);
  return limitAnisotropy(1 - x / ((1 + 0.5 * x) * probability), gas);
}

/** Replaces Π with the Cholesky factor of A: (xx, yy, zz) and, below the diagonal, (yx, zy, zx). */
export function factorTarget(gas: Gas, kappa: f32): void {
  const diagonal = add(all(1), scale(sub(gas.diagonal, all(1)), kappa));
  const offDiagonal = scale(gas.offDiagonal, kappa);
  const floor: f32 = 1e-5;
  const xx = sqrt(larger(laneX(diagonal), floor));
  const yx = laneX(offDiagonal) / xx;
  const zx = laneZ(offDiagonal) / xx;
  const yy = sqrt(larger(laneY(diagonal) - yx * yx, floor));
  const zy = (laneY(offDiagonal) - zx * yx) / yy;
  const zz = sqrt(larger(laneZ(diagonal) - zx * zx - zy * zy, 0));
  gas.diagonal = f32x4(xx, yy, zz, 0);
  gas.offDiagonal = f32x4(yx, zy, zx, 0);
}

export function planTargets(slots: u32): void {
  const timeStep = <f32>world.timeStep;
  for (let slot: u32 = 0; slot < slots; slot++) {
    const gas = at<Gas>(work.gases, slot);
    const x = larger(get<f32>(work.stressRate, slot) * timeStep, 1e-20);
    const alphaPrandtl = get<f32>(work.alphaPrandtl, slot);
    const kappa = world.order === 2 ? planSecondOrder(gas, x, alphaPrandtl) : planFirstOrder(gas, x, alphaPrandtl);
    factorTarget(gas, kappa);
  }
}
