// Matched exchange: each species gets a target with its own velocity and temperature, placed so that the expected
// exchange of momentum and energy in a step is the Boltzmann equation's (docs/theory.md derives the terms).
import { at, Cell, Gas, get, Pair, Species, SpeciesTarget, Trend, world } from "../layout";
import { add, all, dot3, laneW, larger, mulAdd, scale, sub, xyz } from "../math/simd";
import { work } from "../workspace";
import { componentOf, entry } from "./moments";

function targetOf(species: u32): SpeciesTarget {
  return at<SpeciesTarget>(work.speciesTargets, species);
}

/** Adds the exchange between species s and r to their targets' `offset` and `energyGain`. Returns their drag times their masses. */
function exchangePair(gas: Gas, slot: u32, s: u32, r: u32, friction: f32): f32 {
  const a = targetOf(s);
  const b = targetOf(r);
  const weightA = laneW(componentOf(slot, s).velocity);
  const weightB = laneW(componentOf(slot, r).velocity);
  const pairMass = a.mass + b.mass;

  // Each rate is damped by half the step's decay. That is the trapezoidal rule: stable at any step, and it keeps
  // the diffusion coefficient exact when moving and relaxing take turns.
  const bothMasses = a.mass * b.mass;
  const drag: f32 = friction / (bothMasses + 0.5 * friction * gas.mass);
  const warming: f32 = (2 * friction) / (pairMass + friction * gas.weight);

  // Thermal diffusion: the heat flux that each species carries acts as a slip between them.
  const carried = get<f32>(work.heatShare, entry(s, slot)) * b.mass - get<f32>(work.heatShare, entry(r, slot)) * a.mass;
  const softness = <f32>0.4 * at<Pair>(world.pairs, s * world.speciesCount + r).exponent;
  const thermalSlip = scale(at<Trend>(world.trends, gas.cell).heatFlux, (softness * carried) / (pairMass * gas.temperature));
  const slip = add(sub(a.drift, b.drift), thermalSlip);
  a.offset = sub(a.offset, scale(slip, drag * weightB * b.mass));
  b.offset = add(b.offset, scale(slip, drag * weightA * a.mass));

  // With energies m·c² about the mixture's velocity, this one difference holds heating by drift too.
  const difference = a.energy - b.energy - (a.mass - b.mass) * dot3(a.drift, b.drift);
  a.energyGain -= warming * weightB * difference;
  b.energyGain += warming * weightA * difference;
  return drag * weightA * weightB * bothMasses;
}

/** Notes each species' drift and energy. Returns Σ MₛMᵣ over the pairs of species, with M their masses in the cell. */
function describeSpecies(gas: Gas, slot: u32): f32 {
  // The part of the cell's energy that is the flow's variation across it, which the target's slopes put back.
  const shear: f32 = (gas.energy - 3 * gas.temperature * (gas.weight - gas.grain)) / gas.mass;
  let massSoFar: f32 = 0;
  let massProducts: f32 = 0;
  for (let s: u32 = 0; s < world.speciesCount; s++) {
    const target = targetOf(s);
    const component = componentOf(slot, s);
    const weight = laneW(component.velocity);
    const drift = xyz(sub(component.velocity, gas.velocity));
    target.drift = drift;
    target.inverseWeight = weight > 0 ? 1 / weight : 0;
    target.energy = target.mass * (component.spread * target.inverseWeight + dot3(drift, drift) - shear);
    target.offset = all(0);
    target.gain = all(0);
    target.energyGain = 0;
    massProducts += massSoFar * weight * target.mass;
    massSoFar += weight * target.mass;
  }
  return massProducts;
}

function probabilityOf(slot: u32, species: u32): f32 {
  return get<f32>(work.probabilities, entry(species, slot));
}

/** The variance that one relaxation adds to a species' mean velocity, as a share of that mean's variance in equilibrium. */
function shakingOf(probability: f32): f32 {
  return probability * (2 - probability);
}

/** Means over the cell's species: of the probability by number and by mass, and of the shaking by mass. */
let probabilityByNumber: f32 = 0;
let probabilityByMass: f32 = 0;
let shakingByMass: f32 = 0;

/** Also returns the shaking of the drifts between species, in which the light ones count most; or 0 if there are none. */
function averageSpecies(gas: Gas, slot: u32): f32 {
  const perMass: f32 = 1 / gas.mass;
  let driftShaking: f32 = 0;
  let drifts: f32 = 0;
  probabilityByNumber = probabilityByMass = shakingByMass = 0;
  for (let s: u32 = 0; s < world.speciesCount; s++) {
    const weight = laneW(componentOf(slot, s).velocity);
    const probability = probabilityOf(slot, s);
    const share = weight * targetOf(s).mass * perMass;
    const others = select<f32>(1 - share, 0, weight > 0);
    probabilityByNumber += weight * probability;
    probabilityByMass += share * probability;
    shakingByMass += share * shakingOf(probability);
    driftShaking += others * shakingOf(probability);
    drifts += others;
  }
  probabilityByNumber /= gas.weight;
  return drifts > 1e-5 ? driftShaking / drifts : 0;
}

/** Places one species' target so that its drift and energy change, on average, by the amounts found for them. */
function placeTarget(gas: Gas, slot: u32, species: u32, kept: f32): void {
  const target = targetOf(species);
  const mass = target.mass;
  const probability = probabilityOf(slot, species);
  const perRelaxation: f32 = 1 / probability;
  const change = scale(target.offset, 1 / kept);
  const offset = add(target.drift, scale(change, perRelaxation));
  // Of the mean velocity, summed over the axes.
  const variance: f32 = (3 * gas.temperature * gas.grain) / gas.mass;

  // The energy that keeping only part of the change takes out of the drift must go back in as heat.
  const noise = variance * (shakingOf(probability) * (gas.mass * target.inverseWeight - 2 * mass) + mass * shakingByMass);
  const drifting = mass * dot3(change, mulAdd(change, all(kept + 1), add(target.drift, target.drift)));
  const takenBack: f32 = (1 - kept) * (drifting + (kept + 1) * noise);
  // Restoring the cell's momentum, and then its energy, costs a species that relaxes faster than the rest a part in N.
  const momentumCost: f32 = 2 * mass * variance * (probability - probabilityByMass) * (1 - probability);
  const energyCost: f32 = ((2 * gas.temperature * gas.grain) / gas.weight) * probability * (1 - probability + probabilityByNumber);

  const gain = target.energyGain + takenBack + momentumCost + energyCost;
  const thermal = target.energy + gain * perRelaxation + mass * (variance - dot3(offset, offset));
  target.offset = offset;
  target.speed = at<Species>(world.species, species).speed * sqrt(larger(thermal, 0) / (3 * gas.temperature));
}

/**
 * Sets the species' targets for one cell, and returns the share b of each species' change in drift to keep.
 *
 * Redrawing particles shakes a species' mean velocity at the rate of relaxation, while friction calms it at the rate
 * of exchange. Left so, drifts would hold more than their share of the energy, and light species would settle colder
 * than heavy ones. Keeping b of the change, from targets placed 1/b as far, balances the two.
 */
export function matchExchange(gas: Gas, slot: u32): f32 {
  const species = world.speciesCount;
  const massProducts = describeSpecies(gas, slot);
  const perWeight = at<Cell>(world.cells, gas.cell).density * <f32>world.timeStep;
  let drags: f32 = 0;
  let pair: u32 = 0;
  for (let s: u32 = 1; s < species; s++) {
    for (let r: u32 = 0; r < s; r++) drags += exchangePair(gas, slot, s, r, perWeight * get<f32>(work.friction, entry(pair++, slot)));
  }
  const shaking = averageSpecies(gas, slot);
  const kept: f32 = shaking > 0 ? sqrt(larger(shakingOf((drags * gas.mass) / massProducts) / shaking, 0.01)) : 1;
  for (let s: u32 = 0; s < species; s++) placeTarget(gas, slot, s, kept);
  return kept;
}

/** Turns each species' momentum `gain` into the shift that leaves it `kept` of its change in drift. Returns the energy that adds. */
export function planShifts(gas: Gas, slot: u32, momentumGain: v128, kept: f32): f32 {
  const common = scale(momentumGain, 1 / gas.mass);
  let energyGain: f32 = 0;
  for (let s: u32 = 0; s < world.speciesCount; s++) {
    const target = targetOf(s);
    const change = scale(target.gain, target.inverseWeight / target.mass);
    const shift = scale(sub(change, common), kept - 1);
    const mean = add(target.drift, change);
    energyGain += target.mass * laneW(componentOf(slot, s).velocity) * dot3(shift, add(add(mean, mean), shift));
    target.gain = shift;
  }
  return energyGain;
}
