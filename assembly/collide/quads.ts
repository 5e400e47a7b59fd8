// Matched exchange has long chains of arithmetic for each cell, so it works on four cells at a time. This turns the
// moments of four cells on their side, and gives the host the pair temperatures that its friction needs.
import { at, getFour, putFour } from "../access";
import { Cell, Component, Gas, GasQuad, Species, SpeciesQuad, Trend, world } from "../layout";
import { add, all, allW, div, dots, mul, mulAdd, scale, sub, TINY, takeW, takeX, takeY, takeZ } from "../math/simd";
import { componentOf, entry, pairColumn, work } from "../workspace";
import { variationAt } from "./trend";

/** The friction's first correction for drift is that of a temperature higher by this times m*Δu². */
const DRIFT_WARMTH: f32 = 0.2;
/**
 * A pair's temperature counts as the mixture's within √15, or nearly four, standard deviations of its noise, which
 * equilibrium seldom passes. This is their square, times the ⅔ in the variance ⅔T²/(N − 1) of a temperature.
 */
const NOISE_GATE: f32 = 10;
/** Three components of velocity along two axes, or three. Fitted to thermal motion, each slope explains a variance kT/Σm. */
function slopeCount(): f32 {
  return world.layers ? 9 : 6;
}

/** `slot` is the first of the four. */
export function gasQuadAt(slot: u32): GasQuad {
  return at<GasQuad>(work.gasQuads, slot >> 2);
}

export function speciesQuadAt(slot: u32, species: u32): SpeciesQuad {
  return at<SpeciesQuad>(work.speciesQuads, (slot >> 2) * world.speciesCount + species);
}

export function massOf(species: u32): f32 {
  return at<Species>(world.species, species).mass;
}

/** 1/w, or zero where a species is absent. */
export function inverseOf(weight: v128): v128 {
  return v128.and(div(all(1), weight), f32x4.gt(weight, all(0)));
}

function densityOf(gas: Gas): f32 {
  return at<Cell>(world.cells, gas.cell).density;
}

function heatFluxOf(gas: Gas): v128 {
  return at<Trend>(world.trends, gas.cell).heatFlux;
}

/**
 * Thermal diffusion is linear in q only while q is small beside p·√(kT/m). Ahead of a shock, where a few hot
 * particles carry many times that, the linear term would drive light atoms faster than the stream, so it fades out.
 */
function describeHeatFlux(quad: GasQuad, a: v128, b: v128, c: v128, d: v128): void {
  const x = takeX(a, b, c, d);
  const y = takeY(a, b, c, d);
  const z = takeZ(a, b, c, d);
  const temperature = quad.temperature;
  const natural = mulAdd(mul(temperature, temperature), div(mul(temperature, quad.weight), quad.mass), all(TINY));
  const fading = div(natural, add(natural, dots(x, y, z, x, y, z)));
  quad.heatX = mul(x, fading);
  quad.heatY = mul(y, fading);
  quad.heatZ = mul(z, fading);
}

/** The velocity, and the relative warmth, that the slopes give the flow at a species' centroid, which is not quite the cell's. */
function flowAt(component: Component, gas: Gas): v128 {
  return variationAt(gas, sub(div(component.places, add(allW(component.velocity), all(TINY))), gas.centroid));
}

/** `shear` is the part of c² that is the flow's variation across the cell, which the target's slopes put back. */
function describeSpecies(slot: u32, s: u32, a: Gas, b: Gas, c: Gas, d: Gas, shear: v128): void {
  const quad = speciesQuadAt(slot, s);
  const first = componentOf(slot, s);
  const second = componentOf(slot + 1, s);
  const third = componentOf(slot + 2, s);
  const fourth = componentOf(slot + 3, s);
  const d0 = sub(first.velocity, a.velocity);
  const d1 = sub(second.velocity, b.velocity);
  const d2 = sub(third.velocity, c.velocity);
  const d3 = sub(fourth.velocity, d.velocity);
  const x = takeX(d0, d1, d2, d3);
  const y = takeY(d0, d1, d2, d3);
  const z = takeZ(d0, d1, d2, d3);
  const spread = f32x4(first.spread, second.spread, third.spread, fourth.spread);
  quad.weight = takeW(d0, d1, d2, d3);
  quad.meanX = x;
  quad.meanY = y;
  quad.meanZ = z;
  quad.heat = scale(spread, massOf(s));
  const f0 = flowAt(first, a);
  const f1 = flowAt(second, b);
  const f2 = flowAt(third, c);
  const f3 = flowAt(fourth, d);
  const mixture = gasQuadAt(slot).temperature;
  const energy = scale(mulAdd(spread, inverseOf(quad.weight), sub(dots(x, y, z, x, y, z), shear)), massOf(s));
  quad.driftX = sub(x, takeX(f0, f1, f2, f3));
  quad.driftY = sub(y, takeY(f0, f1, f2, f3));
  quad.driftZ = sub(z, takeZ(f0, f1, f2, f3));
  quad.energy = mulAdd(takeW(f0, f1, f2, f3), scale(mixture, -3), energy);

  // The host's transport takes every species at the mixture's temperature; chances.ts scales each rate for its own.
  const own = getFour(work.speciesTemperature, entry(s, slot));
  quad.temperatureRatio = v128.bitselect(div(own, mixture), all(1), f32x4.gt(own, all(0)));
  putFour(work.speciesTemperature, entry(s, slot), mixture);
}

/**
 * m*(T₁/m₁ + T₂/m₂), plus the drift energy m*Δu²/5 that gives the friction's first correction for drift.
 * A difference from the mixture's temperature that is within the noise is dropped: a rate that followed the noise
 * would cool the light species whenever it happened to be hot, by more than it warmed it when cold.
 */
function pairTemperature(slot: u32, s: u32, r: u32): v128 {
  const gas = gasQuadAt(slot);
  const a = speciesQuadAt(slot, s);
  const b = speciesQuadAt(slot, r);
  const shareB = massOf(s) / (massOf(s) + massOf(r));
  const shareA: f32 = 1 - shareB;
  const x = sub(a.driftX, b.driftX);
  const y = sub(a.driftY, b.driftY);
  const z = sub(a.driftZ, b.driftZ);
  const drift = div(scale(dots(x, y, z, x, y, z), DRIFT_WARMTH * massOf(s) * shareA), gas.temperature);
  const excess = add(mulAdd(a.temperatureRatio, all(shareA), scale(b.temperatureRatio, shareB)), sub(drift, all(1)));
  const noise = add(
    div(all(shareA * shareA), f32x4.pmax(sub(a.weight, gas.grain), gas.grain)),
    div(all(shareB * shareB), f32x4.pmax(sub(b.weight, gas.grain), gas.grain)),
  );
  const doubt = div(scale(mul(gas.grain, noise), NOISE_GATE), mulAdd(excess, excess, all(TINY)));
  return mul(gas.temperature, mulAdd(excess, f32x4.pmax(sub(all(1), doubt), all(0)), all(1)));
}

/** Lanes past the last slot hold leftovers, whose results nobody reads. */
export function describeFour(slot: u32, lastSlot: u32): void {
  const a = at<Gas>(work.gases, slot);
  const b = at<Gas>(work.gases, min(slot + 1, lastSlot));
  const c = at<Gas>(work.gases, min(slot + 2, lastSlot));
  const d = at<Gas>(work.gases, min(slot + 3, lastSlot));
  const quad = gasQuadAt(slot);
  quad.weight = takeX(a.totals, b.totals, c.totals, d.totals);
  quad.mass = takeY(a.totals, b.totals, c.totals, d.totals);
  quad.temperature = takeW(a.totals, b.totals, c.totals, d.totals);
  quad.grain = f32x4(a.grain, b.grain, c.grain, d.grain);
  quad.perWeight = scale(f32x4(densityOf(a), densityOf(b), densityOf(c), densityOf(d)), <f32>world.timeStep);
  describeHeatFlux(quad, heatFluxOf(a), heatFluxOf(b), heatFluxOf(c), heatFluxOf(d));

  const thermal = scale(mul(quad.temperature, sub(quad.weight, quad.grain)), 3);
  const shear = div(sub(takeZ(a.totals, b.totals, c.totals, d.totals), thermal), quad.mass);
  quad.doubtfulShear = f32x4.pmin(shear, div(scale(mul(quad.temperature, quad.grain), slopeCount()), quad.mass));
  for (let s: u32 = 0; s < world.speciesCount; s++) {
    describeSpecies(slot, s, a, b, c, d, shear);
    for (let r: u32 = 0; r < s; r++)
      putFour(work.pairTemperature, entry(pairColumn(s, r), slot), pairTemperature(slot, s, r));
  }
}
