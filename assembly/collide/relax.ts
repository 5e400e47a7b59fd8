// Stage 3 of ESBGK: redraw some of each cell's particles from the target, then restore momentum and energy.
import { at, get } from "../access";
import { DRAW_COUNT, Gas, Particle, Shape, Species, SpeciesTarget, Trend, world } from "../layout";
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
  mul,
  mulAdd,
  scale,
  sub,
  sum3,
  withW,
  xyz,
} from "../math/simd";
import { componentOf, entry, runsOf, work } from "../workspace";
import { planChances } from "./chances";
import { restore } from "./conserve";
import { placeTarget, planExchange } from "./exchange";
import { planSettling, settle } from "./settle";
import { planShape, uncertainSpeeds } from "./target";
import { depthTrendOf, LEAST_WARMTH, takesDsmc } from "./trend";

/** The number of particles passed over before one relaxes is geometric, so those that stay cost nothing. */
function passedOver(exponential: f32, gap: f32): u32 {
  return <u32>(<i32>(exponential * gap));
}

/**
 * Redraws particle `index`, and others after it up to `end`, from their species' targets with every thermal speed
 * times `speed` and every mean moved by `meanError`. Returns what that adds to Σw·m·c, then to Σw·m·c².
 */
function redraw(slot: u32, index: u32, end: u32, gap: f32, speed: f32, meanError: v128): v128 {
  const gas = at<Gas>(work.gases, slot);
  const shape = at<Shape>(work.shapes, slot);
  const columnX = scale(shape.columnX, speed);
  const columnY = scale(shape.columnY, speed);
  const columnZ = scale(shape.columnZ, speed);
  const sloped = world.order === 2;
  const hasDepth = world.layers !== 0;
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
        let local = mulAdd(trend.slopeX, allX(place), mul(trend.slopeY, allY(place)));
        if (hasDepth) local = mulAdd(depthTrendOf(gas).slopeZ, allZ(place), local);
        thermal = mul(thermal, f32x4.sqrt(f32x4.pmax(add(all(1), allW(local)), all(LEAST_WARMTH))));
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
  return withW(momentum, sum3(energy));
}

function relaxAtOneRate(slot: u32): void {
  const gas = at<Gas>(work.gases, slot);
  const opening = draw();
  const gap = get<f32>(work.gaps, slot);
  const index = gas.first + passedOver(laneW(opening), gap);
  if (index >= gas.end) return;
  const speed = sqrt(gas.temperature) * laneX(uncertainSpeeds(all(gas.grain / (gas.weight - gas.grain)), draw()));
  const meanError = scale(xyz(opening), speed * sqrt(gas.grain / gas.mass));
  const gain = redraw(slot, index, gas.end, gap, speed, meanError);
  restore(gas, xyz(gain), laneW(gain));
}

function redrawEachSpecies(slot: u32): void {
  const runs = runsOf(at<Gas>(work.gases, slot).cell);
  for (let s: u32 = 0; s < world.speciesCount; s++) {
    const gap = get<f32>(work.gaps, entry(s, slot));
    const first = get<u32>(runs, s);
    const index = first + passedOver(get<f32>(work.skips, entry(s, slot)), gap);
    const end = get<u32>(runs, s + 1);
    const component = componentOf(slot, s);
    const target = at<SpeciesTarget>(work.speciesTargets, s);
    target.offset = component.target;
    target.speed = laneW(component.target);
    // A lone particle has no shape to relax, and settling would only put it back.
    component.gain = index < end && end - first > 1 ? redraw(slot, index, end, gap, 1, all(0)) : all(0);
  }
}

/** At one rate, the targets differ only by the species' thermal speeds. */
function resetTargets(): void {
  for (let s: u32 = 0; s < world.speciesCount; s++) {
    const species = at<Species>(world.species, s);
    const target = at<SpeciesTarget>(work.speciesTargets, s);
    target.offset = all(0);
    target.speed = species.speed;
    target.mass = species.mass;
  }
}

/** A survey or a rating also measures the cells that take DSMC. */
function relaxes(slot: u32): bool {
  return !takesDsmc(at<Gas>(work.gases, slot).cell);
}

function relaxMatched(slots: u32): void {
  for (let slot: u32 = 0; slot < slots; slot += 4)
    for (let s: u32 = 0; s < world.speciesCount; s++) placeTarget(slot, s);
  for (let slot: u32 = 0; slot < slots; slot++) if (relaxes(slot)) redrawEachSpecies(slot);
  for (let slot: u32 = 0; slot < slots; slot += 4) planSettling(slot);
  for (let slot: u32 = 0; slot < slots; slot++) if (relaxes(slot)) settle(slot);
}

export function relax(slots: u32): void {
  resetTargets();
  if (world.matched) for (let slot: u32 = 0; slot < slots; slot += 4) planExchange(slot);
  for (let slot: u32 = 0; slot < slots; slot += 4) planChances(slot, slots - 1);
  for (let slot: u32 = 0; slot < slots; slot++) planShape(slot);
  if (world.matched) relaxMatched(slots);
  else for (let slot: u32 = 0; slot < slots; slot++) if (relaxes(slot)) relaxAtOneRate(slot);
}
