// Stage 3 of ESBGK: redraw some of each cell's particles from the target, then restore momentum and energy.
import { at, DRAW_COUNT, Gas, get, Species, SpeciesTarget, Trend, world } from "../layout";
import { draw, drawn, refillDraws, setDrawn } from "../math/random";
import { add, all, allW, allX, allY, allZ, laneW, laneX, laneY, laneZ, larger, mul, mulAdd, scale, sub, sum3, xyz } from "../math/simd";
import { particleAt, work } from "../workspace";
import { restore } from "./conserve";
import { matchExchange } from "./exchange";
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

function relaxCell(gas: Gas, slot: u32): void {
  const opening = draw();
  const gap = gas.gap;
  const end = gas.end;
  let index = gas.first + passedOver(laneW(opening), gap);
  if (index >= end) return;
  if (world.matched) matchExchange(gas, slot);

  const speed = sqrt(gas.temperature) * uncertainSpeed(gas, laneX(draw()));
  const diagonal = scale(gas.diagonal, speed);
  const below = scale(gas.offDiagonal, speed);
  const columnX = f32x4(laneX(diagonal), laneX(below), laneZ(below), 0);
  const columnY = f32x4(0, laneY(diagonal), laneY(below), 0);
  const columnZ = f32x4(0, 0, laneZ(diagonal), 0);
  const meanError = scale(xyz(opening), speed * sqrt(gas.grain / gas.mass));
  const mean = gas.velocity;
  const sloped = world.order === 2;
  const trend = at<Trend>(world.trends, gas.cell);
  const draws = work.draws;
  const targets = work.speciesTargets;
  let momentumGain = all(0);
  let energyGain = all(0);
  do {
    if (drawn === DRAW_COUNT) refillDraws();
    let next = drawn;
    do {
      const particle = particleAt(index);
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
      const before = sub(velocity, mean);
      const after = mulAdd(thermal, all(target.speed), center);
      const change = xyz(sub(after, before));
      particle.velocity = add(velocity, change);
      const impulse = mul(change, mul(particle.weights, all(target.mass)));
      momentumGain = add(momentumGain, impulse);
      energyGain = mulAdd(impulse, add(after, before), energyGain);
      index += 1 + passedOver(laneW(random), gap);
    } while (index < end && next < DRAW_COUNT);
    setDrawn(next);
  } while (index < end);
  restore(gas, momentumGain, sum3(energyGain));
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
    if (!takesDsmc(gas.cell)) relaxCell(gas, slot);
  }
}
