// Stage 2 of ESBGK: how likely a particle is to relax, and the shape of the Gaussian it relaxes to.
// Brull's model (Pfeiffer, Mirza and Nizenkov, doi:10.1063/5.0037915) has covariance (kT/mₛ)·A for species s,
// with A = I + κ(Π − I), where Π is the pressure tensor over the pressure and κ = 1 − 1/αPr.
import { at, get, getFour, put, putFour } from "../access";
import { Gas, Species, world } from "../layout";
import { add, all, dot3, exp, laneX, laneY, laneZ, larger, log, mul, mulAdd, scale, sub } from "../math/simd";
import { entry, work } from "../workspace";
import { matchExchange } from "./exchange";
import { speciesQuadAt } from "./quads";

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

/**
 * Mathiaud and Mieussens's limit. Most cells are spared the eigenvalue, which exceeds 1 by at most √(⅔|Π − I|²).
 * That can pass 2 in order 2, where taking out the shear may leave Π indefinite.
 */
export function limitAnisotropy(kappa: f32, gas: Gas): f32 {
  const deviation = sub(gas.diagonal, all(1));
  const size = dot3(deviation, deviation) + 2 * dot3(gas.offDiagonal, gas.offDiagonal);
  if (kappa >= 0 || kappa * kappa * size <= 1.5006) return kappa;
  return larger(kappa, -1 / larger(largestEigenvalue(gas.diagonal, gas.offDiagonal) - 1, 1e-6));
}

/**
 * The probability of relaxing, given νΔt, into one column, and into another the `gap` −1/ln(1 − P) that scales an
 * exponential deviate into the number of particles passed over.
 *
 * Order 1 has the paper's 1 − exp(−νΔt). Moving and relaxing in turn shows a conductivity in proportion to
 * Δt(1/P − 1/2), so order 2 has νΔt/(1 + νΔt/2), which makes it exact up to νΔt = 2.
 */
function planProbability(decay: v128, place: u32): v128 {
  const small = f32x4.lt(decay, all(0.01));
  const trapezoidal = f32x4.pmin(f32x4.div(decay, mulAdd(decay, all(0.5), all(1))), all(0.999999));
  let probability = trapezoidal;
  let exponent = decay;
  if (world.order === 2) exponent = v128.bitselect(decay, f32x4.neg(log(sub(all(1), probability))), small);
  else if (world.matched) probability = v128.bitselect(trapezoidal, sub(all(1), exp(f32x4.neg(decay))), small);
  putFour(work.probabilities, place, probability);
  putFour(work.gaps, place, f32x4.div(all(1), exponent));
  return world.order === 2 ? probability : decay;
}

/**
 * With matched exchange each species relaxes at its own rate: the one that gives it its share of the mixture's
 * conductivity, times (Tₛ/T)^¼ for a species that is hotter or colder than the rest. Returns the mean of 1/P (order 2) or 1/νΔt (order 1) by partial pressure.
 */
function planSpecies(decay: v128, slot: u32): v128 {
  let density = all(0);
  let inverseMasses = all(0);
  for (let s: u32 = 0; s < world.speciesCount; s++) {
    const own = getFour(work.speciesDensity, entry(s, slot));
    density = add(density, own);
    inverseMasses = mulAdd(own, all(1 / at<Species>(world.species, s).mass), inverseMasses);
  }
  const harmonicMass = f32x4.div(density, inverseMasses);
  let pressure = all(0);
  let sluggishness = all(0);
  for (let s: u32 = 0; s < world.speciesCount; s++) {
    const place = entry(s, slot);
    const temperature = speciesQuadAt(slot, s).temperature;
    const ratio = f32x4.div(
      mul(f32x4.sqrt(f32x4.sqrt(temperature)), harmonicMass),
      scale(getFour(work.heatShare, place), at<Species>(world.species, s).mass),
    );
    const partial = mul(f32x4.div(getFour(work.speciesDensity, place), density), temperature);
    pressure = add(pressure, partial);
    sluggishness = add(
      sluggishness,
      f32x4.div(partial, planProbability(mul(decay, f32x4.pmin(f32x4.pmax(ratio, all(0.02)), all(50))), place)),
    );
  }
  return f32x4.div(sluggishness, pressure);
}

/**
 * Plans four cells. Whatever the probabilities, κ makes a relaxation remove the share of the stress that gives the
 * right viscosity: X = pΔt/μ for order 1, and X/(1 + X/2) for order 2.
 */
function planRates(slot: u32): void {
  const x = f32x4.pmax(scale(getFour(work.stressRate, slot), <f32>world.timeStep), all(1e-20));
  const decay = mul(x, getFour(work.alphaPrandtl, slot));
  const sluggishness = world.matched ? planSpecies(decay, slot) : f32x4.div(all(1), planProbability(decay, slot));
  const removed = world.order === 2 ? f32x4.div(x, mulAdd(x, all(0.5), all(1))) : x;
  putFour(work.kappas, slot, sub(all(1), mul(removed, sluggishness)));
  if (world.matched) matchExchange(slot);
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
  for (let slot: u32 = 0; slot < slots; slot += 4) planRates(slot);
  for (let slot: u32 = 0; slot < slots; slot++) {
    const gas = at<Gas>(work.gases, slot);
    const wanted = get<f32>(work.kappas, slot);
    const kappa = limitAnisotropy(wanted, gas);
    // Where the limit acts, the paper raises ν to keep the viscosity.
    if (kappa !== wanted && world.order === 1 && !world.matched)
      put<f32>(work.gaps, slot, (get<f32>(work.gaps, slot) * (1 - kappa)) / (1 - wanted));
    factorTarget(gas, kappa);
  }
}
