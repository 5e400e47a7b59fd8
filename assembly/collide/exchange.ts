// Matched exchange: each species gets a target with its own velocity and temperature, placed so that the expected
// exchange of momentum and energy in a step is the Boltzmann equation's. docs/theory.md derives the terms.
// Each lane is a cell.
import { at, getFour, putFour } from "../access";
import { Gas, Pair, SpeciesTarget, world } from "../layout";
import { add, all, allW, div, dots, mul, mulAdd, scale, sub, sum3, takeW, takeX, takeY, takeZ } from "../math/simd";
import { componentOf, entry, work } from "../workspace";
import { gasQuadAt, inverseOf, massOf, speciesQuadAt } from "./quads";

/** Adds the exchange between species s and r to their changes. Returns their drag times both their masses in the cell. */
function exchangePair(slot: u32, s: u32, r: u32, pair: u32): v128 {
  const gas = gasQuadAt(slot);
  const a = speciesQuadAt(slot, s);
  const b = speciesQuadAt(slot, r);
  const massA = massOf(s);
  const massB = massOf(r);

  // Each rate is damped by half the step's decay. That is the trapezoidal rule: stable at any step, and it keeps
  // the diffusion coefficient exact when moving and relaxing take turns.
  const friction = mul(gas.perWeight, getFour(work.friction, entry(pair, slot)));
  const drag = div(friction, mulAdd(scale(friction, 0.5), gas.mass, all(massA * massB)));
  const warming = div(add(friction, friction), mulAdd(friction, gas.weight, all(massA + massB)));

  // Thermal diffusion: the heat flux that each species carries acts as a slip between them.
  const carried = sub(
    scale(getFour(work.heatShare, entry(s, slot)), massB),
    scale(getFour(work.heatShare, entry(r, slot)), massA),
  );
  const softness = <f32>0.4 * at<Pair>(world.pairs, s * world.speciesCount + r).exponent;
  const perHeat = div(scale(carried, softness / (massA + massB)), gas.temperature);
  const slipX = mulAdd(gas.heatX, perHeat, sub(a.driftX, b.driftX));
  const slipY = mulAdd(gas.heatY, perHeat, sub(a.driftY, b.driftY));
  const slipZ = mulAdd(gas.heatZ, perHeat, sub(a.driftZ, b.driftZ));
  const pullA = mul(drag, scale(b.weight, -massB));
  const pullB = mul(drag, scale(a.weight, massA));
  a.changeX = mulAdd(slipX, pullA, a.changeX);
  a.changeY = mulAdd(slipY, pullA, a.changeY);
  a.changeZ = mulAdd(slipZ, pullA, a.changeZ);
  b.changeX = mulAdd(slipX, pullB, b.changeX);
  b.changeY = mulAdd(slipY, pullB, b.changeY);
  b.changeZ = mulAdd(slipZ, pullB, b.changeZ);

  // With energies m·c² about the mixture's velocity, this one difference holds heating by drift too.
  const together = dots(a.driftX, a.driftY, a.driftZ, b.driftX, b.driftY, b.driftZ);
  const flow = mul(warming, sub(sub(a.energy, b.energy), scale(together, massA - massB)));
  a.energyGain = sub(a.energyGain, mul(flow, b.weight));
  b.energyGain = mulAdd(flow, a.weight, b.energyGain);
  return mul(pullB, scale(b.weight, massB));
}

/** The variance that a step adds to a mean velocity, over its variance in equilibrium, if it redraws the given share. */
function shakingOf(probability: v128): v128 {
  return mul(probability, sub(all(2), probability));
}

/** Means over the species: of the probability of relaxing by number and by mass, and of the shaking by mass. */
let probabilityByNumber = all(0);
let probabilityByMass = all(0);
let shakingByMass = all(0);

/**
 * Sets those means, and returns the share b of each species' change in drift to keep.
 *
 * Redrawing particles shakes a species' mean velocity at the rate of relaxation, while friction calms it at the rate
 * of exchange. Left so, drifts would hold more than their share of the energy, and light species would settle colder
 * than heavy ones. Keeping b of the change, from targets placed 1/b as far, balances the two.
 */
function balanceShaking(slot: u32, drags: v128): v128 {
  const gas = gasQuadAt(slot);
  const perMass = div(all(1), gas.mass);
  let driftShaking = all(0);
  let drifts = all(0);
  let shareSoFar = all(0);
  let shareProducts = all(0);
  probabilityByNumber = probabilityByMass = shakingByMass = all(0);
  for (let s: u32 = 0; s < world.speciesCount; s++) {
    const weight = speciesQuadAt(slot, s).weight;
    const probability = getFour(work.probabilities, entry(s, slot));
    const share = mul(scale(weight, massOf(s)), perMass);
    const others = v128.and(sub(all(1), share), f32x4.gt(weight, all(0)));
    probabilityByNumber = mulAdd(weight, probability, probabilityByNumber);
    probabilityByMass = mulAdd(share, probability, probabilityByMass);
    shakingByMass = mulAdd(share, shakingOf(probability), shakingByMass);
    driftShaking = mulAdd(others, shakingOf(probability), driftShaking);
    drifts = add(drifts, others);
    shareProducts = mulAdd(shareSoFar, share, shareProducts);
    shareSoFar = add(shareSoFar, share);
  }
  probabilityByNumber = div(probabilityByNumber, gas.weight);
  // The error of the target's mean is common to all, so it shakes the drifts by the variance of P among species.
  driftShaking = add(driftShaking, sub(shakingOf(probabilityByMass), shakingByMass));
  const calming = shakingOf(div(mul(drags, perMass), shareProducts));
  const kept = f32x4.sqrt(f32x4.pmax(div(mul(calming, drifts), driftShaking), all(0.01)));
  return v128.bitselect(kept, all(1), f32x4.gt(shareProducts, all(1e-5)));
}

/** Places one species' target so that its drift and energy change, on average, by the amounts found for them. */
function placeTarget(slot: u32, species: u32, kept: v128): void {
  const gas = gasQuadAt(slot);
  const own = speciesQuadAt(slot, species);
  const mass = massOf(species);
  const probability = getFour(work.probabilities, entry(species, slot));
  const perRelaxation = div(all(1), probability);
  const perKept = div(all(1), kept);
  const x = mul(own.changeX, perKept);
  const y = mul(own.changeY, perKept);
  const z = mul(own.changeZ, perKept);
  const offsetX = mulAdd(x, perRelaxation, own.driftX);
  const offsetY = mulAdd(y, perRelaxation, own.driftY);
  const offsetZ = mulAdd(z, perRelaxation, own.driftZ);
  const grainEnergy = scale(mul(gas.temperature, gas.grain), 3);
  // m times the variance of the cell's mean velocity.
  const meanEnergy = div(scale(grainEnergy, mass), gas.mass);

  // The energy that keeping only part of the change takes out of the drift must go back in as heat.
  const ownNoise = sub(mul(grainEnergy, inverseOf(own.weight)), add(meanEnergy, meanEnergy));
  const noise = mulAdd(shakingOf(probability), ownNoise, mul(shakingByMass, meanEnergy));
  const squared = mul(add(kept, all(1)), mulAdd(dots(x, y, z, x, y, z), all(mass), noise));
  const takenBack = mul(
    sub(all(1), kept),
    mulAdd(dots(x, y, z, own.driftX, own.driftY, own.driftZ), all(2 * mass), squared),
  );
  // Restoring the cell's momentum, and then its energy, costs a species that relaxes faster than the rest a part in N.
  const staying = sub(all(1), probability);
  const momentumCost = mul(add(meanEnergy, meanEnergy), mul(sub(probability, probabilityByMass), staying));
  const energyCost = mul(
    div(scale(grainEnergy, <f32>(2.0 / 3)), gas.weight),
    mul(probability, add(staying, probabilityByNumber)),
  );

  const gain = add(add(own.energyGain, takenBack), add(momentumCost, energyCost));
  const drifting = scale(dots(offsetX, offsetY, offsetZ, offsetX, offsetY, offsetZ), mass);
  const thermal = f32x4.pmax(mulAdd(gain, perRelaxation, sub(add(own.energy, meanEnergy), drifting)), all(0));
  const speed = f32x4.sqrt(div(thermal, scale(gas.temperature, 3 * mass)));
  componentOf(slot, species).target = takeX(offsetX, offsetY, offsetZ, speed);
  componentOf(slot + 1, species).target = takeY(offsetX, offsetY, offsetZ, speed);
  componentOf(slot + 2, species).target = takeZ(offsetX, offsetY, offsetZ, speed);
  componentOf(slot + 3, species).target = takeW(offsetX, offsetY, offsetZ, speed);
}

/** Sets the species' targets for four cells, whose probabilities of relaxing are known. */
export function matchExchange(slot: u32): void {
  let drags = all(0);
  let pair: u32 = 0;
  for (let s: u32 = 1; s < world.speciesCount; s++) {
    for (let r: u32 = 0; r < s; r++) drags = add(drags, exchangePair(slot, s, r, pair++));
  }
  const kept = balanceShaking(slot, drags);
  putFour(work.keptShares, slot, kept);
  for (let s: u32 = 0; s < world.speciesCount; s++) placeTarget(slot, s, kept);
}

/**
 * For one cell: turns each species' momentum `gain` into the shift that leaves it `kept` of its change in drift.
 * Returns the energy that the shifts add.
 */
export function planShifts(gas: Gas, slot: u32, momentumGain: v128, kept: f32): f32 {
  const common = scale(momentumGain, 1 / gas.mass);
  let energyGain = all(0);
  for (let s: u32 = 0; s < world.speciesCount; s++) {
    const target = at<SpeciesTarget>(work.speciesTargets, s);
    const velocity = componentOf(slot, s).velocity;
    const mass = scale(allW(velocity), target.mass);
    const change = div(target.gain, add(mass, all(1e-30)));
    const shift = scale(sub(change, common), kept - 1);
    const drift = add(sub(velocity, gas.velocity), change);
    energyGain = mulAdd(mul(mass, shift), add(add(drift, drift), shift), energyGain);
    target.gain = shift;
  }
  return sum3(energyGain);
}
