// What each cell remembers of recent steps: the slopes of the second-order target, the heat flux that drives
// thermal diffusion, and the hybrid method's choice between DSMC and ESBGK.
import { at, get, isBefore, particleAfter } from "../access";
import { DepthTrend, Gas, METHOD_DSMC, METHOD_HYBRID, Species, Trend, world } from "../layout";
import {
  add,
  all,
  allX,
  allY,
  allZ,
  dot3,
  dots,
  laneW,
  laneX,
  laneY,
  laneZ,
  larger,
  mul,
  mulAdd,
  rotate,
  scale,
  smaller,
  sub,
  sum3,
  TINY,
  withW,
  xyz,
} from "../math/simd";
import { particleAt, work } from "../workspace";

/** Running means cover about this many particles, which leaves a noise of 2 % of the thermal speed... */
const MEMORY: f32 = 2000;
/** ...and at most this many surveys, so that a nearly empty cell still follows the flow. */
const LONGEST_MEMORY: f32 = 64;
/** A survey's share in the running mean of the velocity, which must lag little in a flow that changes. */
const FLOW_SHARE: f32 = 0.25;
/** In kT/Σm: the square of a change in velocity beyond which it is not noise. Separate particles give 3 on average, and twins more. */
const MOST_SHAKING: f32 = 60;
/** With fewer particles behind them, slopes would be mostly noise. */
const LEAST_SAMPLES: f32 = 40;
/** Added to each axis's share of the cell's extent. It keeps the fit solvable in one dimension and in slivers. */
const RIDGE: f32 = 1e-3;
/** The most that T may vary by its slopes, as a root mean square over T: at the ends of an even cell, ±70 %. */
const MOST_VARIATION: f32 = 0.4;
/** The slope of T may not take a particle's temperature below this share of the cell's, however far out it is. */
export const LEAST_WARMTH: f32 = 0.1;
/** Sampling adds this, over the number of particles, to ½|Π − I|² + |q/pc|² in equilibrium: 5 and 7.5, rounded. */
const BREAKDOWN_NOISE: f32 = 12;
/** DSMC counts as resolved, and is taken even in equilibrium, where its estimated error is below this. */
const RESOLVED: f32 = 0.01;
/** ESBGK's error in the fluxes, over the departure from equilibrium. In a strong shock that is near 1, and its heat flux is 10 % off. */
const ESBGK_ERROR: f32 = 0.25;
/**
 * The rate at which a fast particle parts from a few others, in √(kT/m) over the standard deviation of position. With this,
 * 20 particles a cell conduct as 500 do, in cells of one to five mean free paths.
 */
const PARTING: f32 = 0.7;
/** Keeps products with it within f32. */
const LONGEST_DWELL: f32 = 1e9;

export function takesDsmc(cell: u32): bool {
  if (world.method === METHOD_HYBRID) return at<Trend>(world.trends, cell).takesDsmc !== 0;
  return world.method === METHOD_DSMC;
}

export function depthTrendOf(gas: Gas): DepthTrend {
  return at<DepthTrend>(world.depthTrends, gas.cell);
}

/** What the slopes add to (ux, uy, uz, ln T) at a place, measured from the cell's centroid. */
export function variationAt(gas: Gas, place: v128): v128 {
  const trend = at<Trend>(world.trends, gas.cell);
  const inPlane = mulAdd(trend.slopeX, allX(place), mul(trend.slopeY, allY(place)));
  return world.layers ? mulAdd(depthTrendOf(gas).slopeZ, allZ(place), inPlane) : inPlane;
}

/** Covariance of z with (x, y, z), which is zero without a z axis. */
function depthExtentOf(gas: Gas): v128 {
  return world.layers ? depthTrendOf(gas).extent : all(0);
}

function blend(mean: v128, value: v128, share: f32): v128 {
  return mulAdd(sub(value, mean), all(share), mean);
}

/**
 * The noise in the cell's velocity, and zero for a change in the flow. Twins at one side of a cell pull its velocity towards
 * theirs, so heat that is measured about that velocity reads low on their side. A slope fitted so would pump heat to the lighter cells.
 */
function takeShaking(trend: Trend, gas: Gas): v128 {
  const flow = f32x4(trend.flowX, trend.flowY, trend.flowZ, 0);
  const shaking = sub(gas.velocity, flow);
  const isNoise = dot3(shaking, shaking) * gas.mass < MOST_SHAKING * gas.temperature * gas.grain;
  const next = blend(flow, gas.velocity, isNoise ? FLOW_SHARE : 1);
  trend.flowX = laneX(next);
  trend.flowY = laneY(next);
  trend.flowZ = laneZ(next);
  return isNoise ? shaking : all(0);
}

function remember(trend: Trend, gas: Gas, slot: u32): void {
  const stressRate = get<f32>(work.stressRate, slot);
  const mean = gas.velocity;
  const centroid = gas.centroid;
  const enthalpy = (<f32>2.5 * gas.energy) / (3 * gas.weight);
  const species = world.species;
  const twiceShaking = world.weighted ? scale(takeShaking(trend, gas), 2) : all(0);
  let momentX = all(0);
  let momentY = all(0);
  let momentZ = all(0);
  let extent = all(0);
  let depthExtent = all(0);
  let heatFlux = all(0);
  for (let p = particleAt(gas.first), last = particleAt(gas.end); isBefore(p, last); p = particleAfter(p, 1)) {
    const mass = at<Species>(species, p.speciesIndex).mass;
    const c = sub(p.velocity, mean);
    const energy = mass * dot3(c, c);
    const place = sub(p.position, centroid);
    const lever = scale(place, p.weight * mass);
    const values = withW(c, (energy + mass * dot3(c, twiceShaking)) * <f32>(1.0 / 3));
    momentX = mulAdd(values, allX(lever), momentX);
    momentY = mulAdd(values, allY(lever), momentY);
    extent = mulAdd(v128.shuffle<f32>(lever, lever, 0, 1, 0, 0), v128.shuffle<f32>(place, place, 0, 1, 1, 1), extent);
    if (world.layers) {
      momentZ = mulAdd(values, allZ(lever), momentZ);
      depthExtent = mulAdd(place, allZ(lever), depthExtent);
    }
    heatFlux = mulAdd(c, all(p.weight * (0.5 * energy - enthalpy)), heatFlux);
  }

  const count = <f32>(<i32>(gas.end - gas.first));
  trend.samples = larger(count, smaller(trend.samples + count, smaller(MEMORY, LONGEST_MEMORY * count)));
  const share = count / trend.samples;
  const perMass: f32 = 1 / gas.mass;
  // A third moment about the sample's own mean reads low by (N − 1)(N − 2)/N². The flux that matters is the
  // mean of those before and after relaxation.
  const unbiased = (count * count) / larger((count - 1) * (count - 2), 2);
  const midStep: f32 = 1 / (1 + smaller(0.5 * stressRate * <f32>world.timeStep * get<f32>(work.alphaPrandtl, slot), 1));
  trend.momentX = blend(trend.momentX, scale(momentX, perMass), share);
  trend.momentY = blend(trend.momentY, scale(momentY, perMass), share);
  trend.extent = blend(trend.extent, xyz(scale(extent, perMass)), share);
  if (world.layers) {
    const depth = depthTrendOf(gas);
    depth.momentZ = blend(depth.momentZ, scale(momentZ, perMass), share);
    depth.extent = blend(depth.extent, xyz(scale(depthExtent, perMass)), share);
  }
  trend.heatFlux = blend(trend.heatFlux, xyz(scale(heatFlux, (unbiased * midStep) / gas.weight)), share);
  trend.stressDiagonal = blend(trend.stressDiagonal, xyz(gas.stressDiagonal), share);
  trend.stressOffDiagonal = blend(trend.stressOffDiagonal, xyz(gas.stressOffDiagonal), share);
  trend.temperature += (gas.temperature - trend.temperature) * share;
  trend.stressRate += (stressRate - trend.stressRate) * share;
}

/**
 * Least-squares slopes of velocity and temperature against position within the cell. With them a relaxation
 * keeps, on average, where in the cell the momentum and energy are, as collisions at a point would. They need no
 * neighbours, so walls, cut cells and changes of cell size take no special care.
 */
function fitSlopes(trend: Trend, gas: Gas): void {
  const depthExtent = depthExtentOf(gas);
  const size = laneX(trend.extent) + laneY(trend.extent) + laneZ(depthExtent);
  if (!(size > 0) || trend.samples < LEAST_SAMPLES) return;
  const xx = laneX(trend.extent) / size + RIDGE;
  const yy = laneY(trend.extent) / size + RIDGE;
  const zz = laneZ(depthExtent) / size + RIDGE;
  const xy = laneZ(trend.extent) / size;
  const zx = laneX(depthExtent) / size;
  const zy = laneY(depthExtent) / size;
  // Eliminating z leaves two equations, which without a z axis are those of the plane.
  const momentZ = world.layers ? depthTrendOf(gas).momentZ : all(0);
  const restX = sub(trend.momentX, scale(momentZ, zx / zz));
  const restY = sub(trend.momentY, scale(momentZ, zy / zz));
  const restXX = xx - (zx * zx) / zz;
  const restYY = yy - (zy * zy) / zz;
  const restXY = xy - (zx * zy) / zz;
  const inverse: f32 = 1 / ((restXX * restYY - restXY * restXY) * size);
  let slopeX = scale(sub(scale(restX, restYY), scale(restY, restXY)), inverse);
  let slopeY = scale(sub(scale(restY, restXX), scale(restX, restXY)), inverse);
  let slopeZ = scale(sub(scale(momentZ, 1 / size), add(scale(slopeX, zx), scale(slopeY, zy))), 1 / zz);

  // In a shock, the slopes may explain no more variance of velocity than kT/m, a third of the thermal one.
  const temperature = trend.temperature;
  const explained = dots(slopeX, slopeY, slopeZ, trend.momentX, trend.momentY, momentZ);
  const velocityLimit = smaller(1, sqrt((temperature * gas.weight) / (gas.mass * larger(sum3(explained), TINY))));
  const heatLimit = smaller(1 / temperature, MOST_VARIATION / sqrt(larger(laneW(explained), TINY)));
  const limits = withW(all(velocityLimit), heatLimit);
  slopeX = mul(slopeX, limits);
  slopeY = mul(slopeY, limits);
  slopeZ = mul(slopeZ, limits);
  if (world.layers) depthTrendOf(gas).slopeZ = slopeZ;
  trend.slopeX = slopeX;
  trend.slopeY = slopeY;
  const alongX = scale(dots(slopeX, slopeY, slopeZ, all(xx), all(xy), all(zx)), size);
  const alongY = scale(dots(slopeX, slopeY, slopeZ, all(xy), all(yy), all(zy)), size);
  const alongZ = scale(dots(slopeX, slopeY, slopeZ, all(zx), all(zy), all(zz)), size);
  trend.shearDiagonal = xyz(dots(slopeX, slopeY, slopeZ, alongX, alongY, alongZ));
  trend.shearOffDiagonal = xyz(dots(slopeX, slopeY, slopeZ, rotate(alongX), rotate(alongY), rotate(alongZ)));
}

/**
 * Takes the method with the smaller estimated error in the local fluxes. ESBGK's grows with the departure from
 * equilibrium, to which it is right only in first order. DSMC's is from cell size and time step.
 */
function chooseMethod(trend: Trend, gas: Gas): void {
  const variance = (trend.temperature * gas.weight) / gas.mass;
  const deviation = sub(trend.stressDiagonal, all(1));
  const stress: f32 = 0.5 * dot3(deviation, deviation) + dot3(trend.stressOffDiagonal, trend.stressOffDiagonal);
  const heat = dot3(trend.heatFlux, trend.heatFlux) / (trend.temperature * trend.temperature * variance);
  const noise: f32 = BREAKDOWN_NOISE / trend.samples;
  const breakdown = sqrt(larger(stress + heat - noise, 0));

  // Δx²/12 is the variance of position. Beside μ the errors are about ρνΔx²/12 and pνΔt²/12, with ν near p/μ.
  const rate = trend.stressRate;
  const timeStep = <f32>world.timeStep;
  const inPlane = smaller(positive(laneX(trend.extent)), positive(laneY(trend.extent)));
  const width = smaller(inPlane, positive(laneZ(depthExtentOf(gas))));
  const cellError = width < f32.MAX_VALUE ? width / variance : 0;
  const discretisation = rate * rate * (cellError + (timeStep * timeStep) / 12);
  trend.takesDsmc = <u32>(discretisation < RESOLVED + ESBGK_ERROR * breakdown);
}

/** An axis that the domain lacks has no extent, and must not count as the narrowest. */
function positive(extent: f32): f32 {
  return extent > 0 ? extent : f32.MAX_VALUE;
}

/** Groups of particles break up as fast as their members cross the cell, along the axes that it has. */
function dwellOf(trend: Trend, gas: Gas): f32 {
  const step = <f32>world.timeStep * sqrt((trend.temperature * gas.weight) / gas.mass);
  let perLength: f32 = 1 / sqrt(positive(laneX(trend.extent))) + 1 / sqrt(positive(laneY(trend.extent)));
  if (world.layers) perLength += 1 / sqrt(positive(laneZ(depthExtentOf(gas))));
  // A reservoir conducts no heat, and so has no flux to correct.
  return world.columnScale + world.rowScale > 0 ? 1 / (PARTING * step * perLength + TINY) : 0;
}

export function survey(slots: u32): void {
  for (let slot: u32 = 0; slot < slots; slot++) {
    const gas = at<Gas>(work.gases, slot);
    const trend = at<Trend>(world.trends, gas.cell);
    remember(trend, gas, slot);
    trend.dwell = smaller(dwellOf(trend, gas), LONGEST_DWELL);
    if (world.order === 2) fitSlopes(trend, gas);
    if (world.method === METHOD_HYBRID) chooseMethod(trend, gas);
  }
}
