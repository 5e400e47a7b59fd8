// The products of a reaction share its energy with every state equally likely, as those that would undo it do.
import { at, get } from "../access";
import { drawShare } from "../inner/share";
import { innerAt, moleculeOf, thermalise, vibrationOf } from "../inner/state";
import { Channel, Species, world } from "../layout";
import { draw } from "../math/random";
import {
  add,
  all,
  dot3,
  expOf,
  laneW,
  larger,
  logOf,
  mulAdd,
  scale,
  smaller,
  sub,
  TINY,
  withW,
  xyz,
} from "../math/simd";
import { particleAt, work } from "../workspace";

/** In kelvin. It keeps a reaction with nothing to spare from dividing by zero. */
const LEAST_ENERGY: f32 = 1e-3;
/** A mode is empty at this θ/T, and its exponential is still within f32. */
const COLDEST: f32 = 60;

function memberAt(place: u32): u32 {
  return get<u32>(work.members, place);
}

/** The energy of the products' vibration in equilibrium, over T. */
function vibrationOverWarmth(channel: Channel, temperature: f32): f32 {
  let total: f32 = 0;
  for (let place: u32 = 0; place < channel.productCount; place++) {
    const molecule = moleculeOf(channel.product(place));
    for (let mode: u32 = 0; mode < molecule.modeCount; mode++) {
      const coldness = smaller(get<f32>(molecule.modes, mode) / temperature, COLDEST);
      total += smaller(coldness / (expOf(coldness) - 1 + TINY), 1);
    }
  }
  return total;
}

/**
 * Draws all levels at once from Boltzmann's distribution, and tests them against the weight eᵃ⁻¹ of the energy e that they
 * leave to 2a other degrees. Any temperature would do, and this one wastes few draws. Returns e.
 */
function drawLevels(channel: Channel, energy: f32, halfFreedom: f32): f32 {
  const exponent = halfFreedom - 1;
  let temperature = energy / halfFreedom;
  for (let pass = 0; pass < 3; pass++)
    temperature = sqrt((temperature * energy) / (exponent + vibrationOverWarmth(channel, temperature)));
  let left: f32 = 0;
  let refused = false;
  do {
    left = energy;
    for (let place: u32 = 0; place < channel.productCount; place++) {
      thermalise(particleAt(memberAt(place)), 0, temperature);
      left -= vibrationOf(innerAt(memberAt(place)), moleculeOf(channel.product(place)));
    }
    const ratio = left / (exponent * temperature);
    refused = left <= 0 || exponent * (logOf(ratio) + 1 - ratio) < -laneW(draw());
  } while (refused);
  return left;
}

/** Returns what is left for translation. */
function drawInnerStates(channel: Channel, energy: f32): f32 {
  let halfFreedom = channel.halfFreedom;
  for (let place: u32 = 0; place < channel.productCount; place++)
    halfFreedom += 0.5 * <f32>moleculeOf(channel.product(place)).rotationDegrees;
  let left = drawLevels(channel, energy, halfFreedom);
  for (let place: u32 = 0; place < channel.productCount; place++) {
    const degrees = moleculeOf(channel.product(place)).rotationDegrees;
    if (degrees === 0 || left <= 0) continue;
    halfFreedom -= 0.5 * <f32>degrees;
    const rotation = drawShare(left, halfFreedom, degrees, 0, left);
    innerAt(memberAt(place)).rotation = rotation;
    left -= rotation;
  }
  return left;
}

/** The velocity of the centre of mass of the first `count` members. */
export function centreOf(count: u32): v128 {
  let momentum = all(0);
  for (let place: u32 = 0; place < count; place++) {
    const particle = particleAt(memberAt(place));
    momentum = mulAdd(
      withW(particle.velocity, 1),
      all(at<Species>(world.species, particle.speciesIndex).mass),
      momentum,
    );
  }
  return xyz(scale(momentum, 1 / laneW(momentum)));
}

export function kineticEnergyOf(count: u32, centre: v128): f32 {
  let energy: f32 = 0;
  for (let place: u32 = 0; place < count; place++) {
    const particle = particleAt(memberAt(place));
    const c = sub(particle.velocity, centre);
    energy += 0.5 * at<Species>(world.species, particle.speciesIndex).mass * dot3(c, c);
  }
  return energy;
}

/** Turns the members into the products, with this energy in all about this velocity. */
export function makeProducts(channel: Channel, energy: f32, centre: v128): void {
  const count = channel.productCount;
  for (let place: u32 = 0; place < count; place++) {
    const species = channel.product(place);
    const velocity = scale(draw(), at<Species>(world.species, species).speed);
    particleAt(memberAt(place)).velocity = withW(velocity, <f32>species);
  }
  const drift = centreOf(count);
  const stretch = sqrt(drawInnerStates(channel, larger(energy, LEAST_ENERGY)) / (kineticEnergyOf(count, drift) + TINY));
  for (let place: u32 = 0; place < count; place++) {
    const particle = particleAt(memberAt(place));
    particle.velocity = withW(add(centre, scale(sub(particle.velocity, drift), stretch)), particle.species);
  }
}
