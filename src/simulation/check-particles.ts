import { refuse } from "../case/errors.js";
import type { Model } from "../engine/model.js";
import { ParticleWords } from "../generated/layout.js";

const { size: WORDS, x: X, y: Y, z: Z, weight: WEIGHT, vx: VX, species: SPECIES } = ParticleWords;

/** Refuses particles from a caller that the kernel could not handle, and returns a copy with none left on a wall. */
export function checkedParticles(given: Float32Array, { frame, space, mixture }: Model, skin: number): Float32Array {
  const data = given.slice();
  if (data.length % WORDS !== 0) refuse(["particles", "length"], data.length, `Give ${WORDS} numbers a particle.`);
  const spans = (value: number, has: boolean, low: number, high: number): boolean =>
    has ? value >= low - skin && value <= high + skin : value === 0;
  for (let p = 0; p < data.length; p += WORDS) {
    const fail = (message: string): never =>
      refuse(["particles", p / WORDS], [...data.subarray(p, p + WORDS)], message);
    const [x, y] = [data[p + X] + frame.originX, data[p + Y] + frame.originY];
    const isInDepth = !frame.hasZ || spans(data[p + Z] + frame.originZ, true, frame.z0, frame.z1);
    if (!spans(x, frame.hasX, frame.x0, frame.x1) || !spans(y, frame.hasY, frame.y0, frame.y1) || !isInDepth)
      fail("This is outside the domain. Measure positions from `origin`.");
    if (!(data[p + WEIGHT] >= 1e-6 && data[p + WEIGHT] <= 1e6)) fail("Use a weight from 1e-6 to 1e6.");
    if (![0, 1, 2].every((axis) => Math.abs(data[p + VX + axis]) <= 1e7)) fail("Use velocities up to 1e7 m/s.");
    if (mixture.ids[data[p + SPECIES]] === undefined) fail(`Use a species index from 0 to ${mixture.count - 1}.`);
    const place =
      space.placeNear(data[p + X], data[p + Y], data[p + Z]) ?? fail("This is inside a body. Move it into the gas.");
    data.set(place as number[], p + X);
  }
  return data;
}

/** Multiplies each particle's weight by its species' factor. Within the kernel a trace's weights have a unit of their own. */
export function scaleWeights(particles: Float32Array, factors?: readonly number[]): void {
  for (let p = 0; factors && p < particles.length; p += ParticleWords.size)
    particles[p + ParticleWords.weight] *= factors[particles[p + ParticleWords.species]];
}
