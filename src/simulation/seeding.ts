// The particles at time zero.
import type { InitialGas } from "../case/types.js";
import type { Model } from "../engine/model.js";
import { inflowsOf } from "../gas/flux.js";
import { ParticleWords } from "../generated/layout.js";
import { areaOf, depthAt, type Rect, within } from "../geometry/frame.js";
import type { Grid } from "../geometry/grid.js";
import { Patch } from "../geometry/patch.js";
import { BOLTZMANN } from "../math/constants.js";
import { norm, sum } from "../math/portable.js";
import { Random } from "../math/random.js";

const { size: WORDS, vx: VX } = ParticleWords;
const SEEDING_STREAM = -1;
const MOST_TRIES = 1000;

/** Calls `visit` for each leaf that a state fills, with the rectangle it fills and the gas volume over the weight there. */
function forEachPlace(
  grid: Grid,
  { region }: InitialGas,
  visit: (rect: Rect, room: number, weight: number, cut: boolean) => void,
): void {
  for (let leaf = 0; leaf < grid.leaves.count; leaf++) {
    const cell = grid.cellOfLeaf[leaf];
    const rect = within(grid.leaves.rect(leaf), region);
    if (cell < 0 || areaOf(rect) === 0) continue;
    const cut = grid.leaves.cut.get(leaf);
    const gas = cut ? Patch.of(rect, cut.solids) : { gasArea: areaOf(rect), y: (rect.y0 + rect.y1) / 2 };
    const weight = grid.weightAt(grid.y[cell]);
    visit(rect, (gas.gasArea * depthAt(grid.frame, gas.y)) / weight, weight, cut !== undefined);
  }
}

function roomOf(grid: Grid, state: InitialGas): number {
  let total = 0;
  forEachPlace(grid, state, (_, room) => {
    total += room;
  });
  return total;
}

/** Enough that the initial gas, or what the streams will hold in the domain, comes to `solver.particles`. */
export function firstMoleculesPerWeight({ spec, settings, frame, mixture, surfaces }: Model, grid: Grid): number {
  const initial = sum(spec.initial.map((state) => state.numberDensity * roomOf(grid, state)));
  const held = surfaces.elements.flatMap((element) =>
    inflowsOf(element, mixture).map(({ rate, thermalSpeed }) => {
      const [vx, vy] = (element.boundary.type === "stream" && element.boundary.gas.velocity) || [0, 0];
      return (
        ((rate / grid.weightAt((element.from[1] + element.to[1]) / 2)) * frame.widest) /
        (norm(vx, vy) + 1.6 * thermalSpeed)
      );
    }),
  );
  return (Math.max(initial, sum(held)) || 1) / settings.particles;
}

/** Shifts and scales sampled velocities to exactly the mean and temperature asked for. */
function calibrate(particles: Float32Array, velocity: readonly number[], thermalSpeed: number): void {
  const means = [0, 0, 0];
  let [weight, squares] = [0, 0];
  for (let p = 0; p < particles.length; p += WORDS) {
    const w = particles[p + ParticleWords.weight];
    weight += w;
    for (let axis = 0; axis < 3; axis++) {
      means[axis] += w * particles[p + VX + axis];
      squares += w * particles[p + VX + axis] * particles[p + VX + axis];
    }
  }
  const enough = particles.length >= 4 * WORDS;
  const shifts = means.map((total) => (enough ? total / weight : 0));
  const scale = enough
    ? thermalSpeed * Math.sqrt(3 / (squares / weight - sum(shifts.map((mean) => mean * mean))))
    : thermalSpeed;
  for (let p = 0; p < particles.length; p += WORDS) {
    for (let axis = 0; axis < 3; axis++)
      particles[p + VX + axis] = velocity[axis] + scale * (particles[p + VX + axis] - shifts[axis]);
  }
}

class Seeder {
  count = 0;
  private readonly random: Random;

  constructor(
    private readonly model: Model,
    private readonly grid: Grid,
    private readonly particles: Float32Array,
  ) {
    this.random = new Random(model.settings.seed, 0, SEEDING_STREAM);
  }

  /** Fractions of a particle carry from leaf to leaf, so the total is right to half a particle. */
  addSpecies(state: InitialGas, species: number, perRoom: number): void {
    const first = this.count;
    let owed = 0.5;
    forEachPlace(this.grid, state, (rect, room, weight, cut) => {
      for (owed += perRoom * room; owed >= 1 && this.addParticle(rect, cut, weight, species); ) owed--;
    });
    const thermalSpeed = Math.sqrt((BOLTZMANN * state.temperature) / this.model.mixture.masses[species]);
    calibrate(this.particles.subarray(first * WORDS, this.count * WORDS), state.velocity ?? [0, 0, 0], thermalSpeed);
  }

  private addParticle({ x0, y0, x1, y1 }: Rect, cut: boolean, weight: number, species: number): boolean {
    const { particles, random } = this;
    const { frame, solids } = this.model;
    const p = this.count * WORDS;
    for (let tries = 0; tries < MOST_TRIES && p < particles.length; tries++) {
      const share = random.uniform();
      const y = frame.axisymmetric ? Math.sqrt(y0 * y0 + share * (y1 * y1 - y0 * y0)) : y0 + share * (y1 - y0);
      particles[p + ParticleWords.x] = frame.hasX ? x0 + random.uniform() * (x1 - x0) - frame.originX : 0;
      particles[p + ParticleWords.y] = frame.hasY ? y - frame.originY : 0;
      if (
        cut &&
        solids.bodyAt(particles[p + ParticleWords.x] + frame.originX, particles[p + ParticleWords.y] + frame.originY) >=
          0
      )
        continue;
      particles[p + ParticleWords.weight] = weight;
      particles[p + ParticleWords.species] = species;
      for (let axis = 0; axis < 3; axis++) particles[p + VX + axis] = random.normal();
      this.count++;
      return true;
    }
    return false;
  }
}

/** Writes the initial gas into the buffer that `inbox` gives, and returns how many particles it has. */
export function seed(
  model: Model,
  grid: Grid,
  moleculesPerWeight: number,
  inbox: (count: number) => Float32Array,
): number {
  const { spec, mixture } = model;
  const perRoom = spec.initial.map((state) =>
    mixture.densitiesOf(state).map((density) => density / moleculesPerWeight),
  );
  const needed = sum(
    spec.initial.flatMap((state, index) =>
      [roomOf(grid, state)].flatMap((room) => perRoom[index].map((rate) => Math.round(rate * room))),
    ),
  );
  const seeder = new Seeder(model, grid, inbox(needed));
  for (const [index, state] of spec.initial.entries()) {
    for (const [species, rate] of perRoom[index].entries()) if (rate > 0) seeder.addSpecies(state, species, rate);
  }
  return seeder.count;
}

/** Copies or drops particles evenly along their sorted order, to leave `ratio` times as many. Returns the new count. */
export function resample(from: Float32Array, to: Float32Array, ratio: number, random: Random): number {
  const [source, target] = [from, to].map((words) => new Int32Array(words.buffer, words.byteOffset, words.length));
  let owed = random.uniform();
  let written = 0;
  for (let p = 0; p < source.length; p += WORDS) {
    for (owed += ratio; owed >= 1; owed--)
      for (let word = 0; word < WORDS; word++) target[written++] = source[p + word];
  }
  return written / WORDS;
}
