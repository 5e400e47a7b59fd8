// Matched exchange: each species gets a target with its own velocity and temperature, placed so that the expected
// exchange of momentum and energy in a step is the Boltzmann equation's (docs/theory.md derives the terms).
import { at, Cell, Gas, get, Pair, Species, SpeciesTarget, Trend, world } from "../layout";
import { add, all, dot3, laneW, larger, scale, sub, xyz } from "../math/simd";
import { work } from "../workspace";
import { componentOf, entry } from "./moments";

function targetOf(species: u32): SpeciesTarget {
  return at<SpeciesTarget>(work.speciesTargets, species);
}

/** Adds the exchange between species s and r to their targets' `offset` and `energyGain`. */
function exchangePair(gas: Gas, slot: u32, s: u32, r: u32, friction: f32): void {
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
}

export function matchExchange(gas: Gas, slot: u32): void {
  const species = world.speciesCount;
  // The part of the cell's energy that is the flow's variation across it, which the target's slopes put back.
  const shear: f32 = (gas.energy - 3 * gas.temperature * (gas.weight - gas.grain)) / gas.mass;
  for (let s: u32 = 0; s < species; s++) {
    const target = targetOf(s);
    const component = componentOf(slot, s);
    const weight = laneW(component.velocity);
    const drift = xyz(sub(component.velocity, gas.velocity));
    target.drift = drift;
    target.energy = target.mass * (component.spread / (weight + 1e-30) + dot3(drift, drift) - shear);
    target.offset = all(0);
    target.energyGain = 0;
  }

  const perWeight = at<Cell>(world.cells, gas.cell).density * <f32>world.timeStep;
  let pair: u32 = 0;
  for (let s: u32 = 1; s < species; s++) {
    for (let r: u32 = 0; r < s; r++) exchangePair(gas, slot, s, r, perWeight * get<f32>(work.friction, entry(pair++, slot)));
  }

  const perRelaxation: f32 = 1 / gas.probability;
  const meanVariance: f32 = (3 * gas.temperature * gas.grain) / gas.mass;
  for (let s: u32 = 0; s < species; s++) {
    const target = targetOf(s);
    const offset = add(target.drift, scale(target.offset, perRelaxation));
    const thermal = target.energy + target.energyGain * perRelaxation + target.mass * (meanVariance - dot3(offset, offset));
    target.offset = offset;
    target.speed = at<Species>(world.species, s).speed * sqrt(larger(thermal, 0) / (3 * gas.temperature));
  }
}
