// Stage 3 of ESBGK: redraw some of each cell's particles from the target, then restore momentum and energy.
import { at, get } from "../access";
import { DRAW_COUNT, Gas, Particle, Species, SpeciesTarget, Trend, world } from "../layout";
import { draw, drawn, refillDraws, setDrawn } from "../math/random";
import {
  add,
  all,
  allW,
  allX,
  allY,
  allZ,
  laneW,
  laneX,
  laneY,
  laneZ,
  larger,
  mul,
  mulAdd,
  scale,
  sub,
  sum3,
  xyz,
} from "../math/simd";
import { componentOf, entry, runsOf, work } from "../workspace";
import { restore } from "./conserve";
import { planShifts } from "./exchange";
import { planTargets } from "./target";
import { takesDsmc } from "./trend";

/** The number of particles passed over before one relaxes is geometric, so those that stay cost nothing. */
function passedOver(exponential: f32, gap: f32): u32 {
  return <u32>(<i32>(exponential * gap));
}

/**
 * √(n/χ²ₙ) for the n degrees of freedom behind the cell's temperature (Wilson and Hilferty's approximation).
 *
 * A cell's velocity and temperature are estimates. Each relaxation draws the target's from their uncertainty,
 * which makes it leave a gas in equilibrium exactly as it is, however few the particles. Without this, heavy
 * species settle colder than light ones by about T·mₛ/Σm.
 */
function uncertainSpeed(gas: Gas, normal: f32): f32 {
  const variance = (<f32>(2.0 / 27) * gas.grain) / (gas.weight - gas.grain);
  const root = larger(1 - variance + normal * sqrt(variance), 0.1);
  return 1 / (root * sqrt(root));
}

/** The target of the cell in hand, which `redraw` reads: the columns of its factor, and the error of its mean. */
let columnX = all(0);
let columnY = all(0);
let columnZ = all(0);
let meanError = all(0);
/** What `redraw` has added to the cell's Σw·m·c and, by axis, to its Σw·m·c². */
let momentumGain = all(0);
let energyGain = all(0);

function openTarget(gas: Gas, normals: v128, normal: f32): void {
  const speed = sqrt(gas.temperature) * uncertainSpeed(gas, normal);
  const diagonal = scale(gas.diagonal, speed);
  const below = scale(gas.offDiagonal, speed);
  columnX = f32x4(laneX(diagonal), laneX(below), laneZ(below), 0);
  columnY = f32x4(0, laneY(diagonal), laneY(below), 0);
  columnZ = f32x4(0, 0, laneZ(diagonal), 0);
  meanError = scale(xyz(normals), speed * sqrt(gas.grain / gas.mass));
  momentumGain = all(0);
  energyGain = all(0);
}

/** Redraws particle `index`, and others after it up to `end`. Returns the momentum that adds. */
function redraw(gas: Gas, index: u32, end: u32, gap: f32): v128 {
  const sloped = world.order === 2;
  const trend = at<Trend>(world.trends, gas.cell);
  let momentum = all(0);
  let energy = all(0);
  do {
    if (drawn === DRAW_COUNT) refillDraws();
    const buffer = world.target;
    const draws = work.draws;
    const targets = work.speciesTargets;
    let next = drawn;
    do {
      const particle = at<Particle>(buffer, index);
      const target = at<SpeciesTarget>(targets, particle.speciesIndex);
      const random = get<v128>(draws, next++);
      let thermal = mulAdd(columnX, allX(random), mulAdd(columnY, allY(random), mul(columnZ, allZ(random))));
      let center = add(meanError, target.offset);
      if (sloped) {
        const place = sub(particle.position, gas.centroid);
        const local = mulAdd(trend.slopeX, allX(place), mul(trend.slopeY, allY(place)));
        thermal = mul(thermal, f32x4.sqrt(f32x4.pmax(add(all(1), allW(local)), all(0.1))));
        center = add(center, local);
      }
      const velocity = particle.velocity;
      const before = sub(velocity, gas.velocity);
      const after = mulAdd(thermal, all(target.speed), center);
      const change = xyz(sub(after, before));
      particle.velocity = add(velocity, change);
      const impulse = mul(change, mul(particle.weights, all(target.mass)));
      momentum = add(momentum, impulse);
      energy = mulAdd(impulse, add(after, before), energy);
      index += 1 + passedOver(laneW(random), gap);
    } while (index < end && next < DRAW_COUNT);
    setDrawn(next);
  } while (index < end);
  momentumGain = add(momentumGain, momentum);
  energyGain = add(energyGain, energy);
  return momentum;
}

function relaxAtOneRate(gas: Gas, slot: u32): void {
  const opening = draw();
  const gap = get<f32>(work.gaps, slot);
  const index = gas.first + passedOver(laneW(opening), gap);
  if (index >= gas.end) return;
  openTarget(gas, opening, laneX(draw()));
  redraw(gas, index, gas.end, gap);
  restore(gas, momentumGain, sum3(energyGain), false);
}

function relaxEachSpecies(gas: Gas, slot: u32): void {
  const runs = runsOf(gas.cell);
  const opening = draw();
  const second = draw();
  let relaxed = false;
  openTarget(gas, opening, laneX(second));
  for (let s: u32 = 0; s < world.speciesCount; s++) {
    const gap = get<f32>(work.gaps, entry(s, slot));
    const index = get<u32>(runs, s) + passedOver(laneW(s === 0 ? opening : s === 1 ? second : draw()), gap);
    const end = get<u32>(runs, s + 1);
    const target = at<SpeciesTarget>(work.speciesTargets, s);
    target.offset = componentOf(slot, s).target;
    target.speed = laneW(target.offset);
    target.gain = index < end ? redraw(gas, index, end, gap) : all(0);
    if (index < end) relaxed = true;
  }
  if (relaxed)
    restore(
      gas,
      momentumGain,
      sum3(energyGain) + planShifts(gas, slot, momentumGain, get<f32>(work.keptShares, slot)),
      true,
    );
}

export function relax(slots: u32): void {
  for (let s: u32 = 0; s < world.speciesCount; s++) {
    const species = at<Species>(world.species, s);
    const target = at<SpeciesTarget>(work.speciesTargets, s);
    target.offset = all(0);
    target.speed = species.speed;
    target.mass = species.mass;
  }
  planTargets(slots);
  for (let slot: u32 = 0; slot < slots; slot++) {
    const gas = at<Gas>(work.gases, slot);
    if (takesDsmc(gas.cell)) continue;
    if (world.matched) relaxEachSpecies(gas, slot);
    else relaxAtOneRate(gas, slot);
  }
}
