// The particles at time zero.
import type { GasState, InitialGas, Point } from "../case/types.js";
import type { Engine } from "../engine/engine.js";
import { type Model, shareOf } from "../engine/model.js";
import { innerWords } from "../gas/levels.js";
import { ParticleWords } from "../generated/layout.js";
import type { Grid } from "../geometry/grid.js";
import { pointIn } from "../geometry/pockets.js";
import { BOLTZMANN } from "../math/constants.js";
import { sum } from "../math/portable.js";
import { Random } from "../math/random.js";
import { seedInner } from "./inner-states.js";
import { forEachPlace, type Place, roomOf } from "./places.js";
import { type CellStates, startingStates } from "./starting-gas.js";

const { size: WORDS, vx: VX } = ParticleWords;
const SEEDING_STREAM = -1;
const MOST_TRIES = 1000;
const BATCH = 8192;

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

/** Makes one of several even parts of the initial gas. Each batch has random numbers of its own, so the others' cost nothing. */
class Seeder {
  count = 0;
  private readonly random = new Random();
  /** The places of the particles that are planned and not yet made, and how many came before those. */
  private waiting: Place[] = [];
  private planned = 0;

  constructor(
    private readonly model: Model,
    private readonly grid: Grid,
    private readonly particles: Float32Array,
    private readonly inner: Uint32Array,
    /** It makes the batches that start within this range of all the particles. */
    private readonly part: [first: number, end: number],
  ) {}

  /** Fractions of a particle carry from leaf to leaf, so the total is right to half a particle. */
  addSpecies(state: InitialGas, species: number, perRoom: number): void {
    let owed = 0.5;
    forEachPlace(this.model, this.grid, state.region, (place) => {
      for (owed += perRoom * place.room; owed >= 1; owed--) this.plan(place, species, state);
    });
    this.make(this.waiting.length, species, state);
  }

  /** The same for a field with a state in each cell. */
  addField(states: CellStates, species: number, perDensity: number): void {
    let owed = 0.5;
    forEachPlace(this.model, this.grid, undefined, (place) => {
      const state = states[place.cell ?? 0][species];
      for (owed += state.numberDensity * perDensity * place.room; owed >= 1; owed--) this.plan(place, species, state);
      this.make(this.waiting.length, species, state);
    });
  }

  /** A batch is kept waiting, so that the last is never too small to be given its temperature. */
  private plan(place: Place, species: number, state: GasState): void {
    if (this.waiting.push(place) === 2 * BATCH) this.make(BATCH, species, state);
  }

  private make(count: number, species: number, state: GasState): void {
    const [places, start, first] = [this.waiting.splice(0, count), this.planned, this.count];
    this.planned += count;
    if (count === 0 || start < this.part[0] || start >= this.part[1]) return;
    this.random.open(this.model.settings.seed, start, SEEDING_STREAM);
    for (const place of places) this.addParticle(place, species);
    if (this.count > first) this.warm(first, species, state);
  }

  /** Gives the particles from `first` on the velocity and temperatures of a state. */
  private warm(first: number, species: number, state: GasState): void {
    const thermalSpeed = Math.sqrt((BOLTZMANN * state.temperature) / this.model.mixture.masses[species]);
    calibrate(this.particles.subarray(first * WORDS, this.count * WORDS), state.velocity ?? [0, 0, 0], thermalSpeed);
    const words = innerWords(this.model.mixture);
    seedInner(this.inner.subarray(first * words, this.count * words), this.model.mixture, species, state, this.random);
  }

  /** Even in volume: around an axis, a point in a pocket is kept in proportion to its radius. */
  private pointOf({ rect: { x0, y0, x1, y1 }, trapezoids }: Place): Point | undefined {
    const { random } = this;
    const { axisymmetric } = this.model.frame;
    const [across, up] = [random.uniform(), random.uniform()];
    if (trapezoids) {
      const point = pointIn(trapezoids, across, up);
      return axisymmetric && random.uniform() * y1 > point[1] ? undefined : point;
    }
    return [
      x0 + across * (x1 - x0),
      axisymmetric ? Math.sqrt(y0 * y0 + up * (y1 * y1 - y0 * y0)) : y0 + up * (y1 - y0),
    ];
  }

  private addParticle(place: Place, species: number): void {
    const { particles, random } = this;
    const { frame, space } = this.model;
    const p = this.count * WORDS;
    for (let tries = 0; tries < MOST_TRIES && p < particles.length; tries++) {
      const point = this.pointOf(place);
      if (!point) continue;
      const [x, y] = [frame.hasX ? point[0] - frame.originX : 0, frame.hasY ? point[1] - frame.originY : 0].map(
        Math.fround,
      );
      const { z0, z1 } = place.rect;
      const z = frame.hasZ ? Math.fround(z0 + random.uniform() * (z1 - z0) - frame.originZ) : 0;
      if ((place.trapezoids || place.isCut) && !space.admits(x + frame.originX, y + frame.originY, z + frame.originZ))
        continue;
      if (
        place.isCut &&
        place.cell !== undefined &&
        this.grid.cellAt(x + frame.originX, y + frame.originY, z + frame.originZ) !== place.cell
      )
        continue;
      particles[p + ParticleWords.z] = z;
      particles[p + ParticleWords.x] = x;
      particles[p + ParticleWords.y] = y;
      particles[p + ParticleWords.weight] = place.weight;
      particles[p + ParticleWords.species] = species;
      for (let axis = 0; axis < 3; axis++) particles[p + VX + axis] = random.normal();
      this.count++;
      return;
    }
  }
}

/** Writes this rank's part of the initial gas into the engine's inbox, and returns how many particles it has. */
export function seed(
  model: Model,
  grid: Grid,
  moleculesPerWeight: number,
  engine: Pick<Engine, "inbox" | "innerInbox" | "world">,
): number {
  const { spec, mixture } = model;
  const grains = mixture.ids.map((_, s) => moleculesPerWeight * shareOf(model, s));
  const perRoom = spec.initial.map((state) => mixture.densitiesOf(state).map((density, s) => density / grains[s]));
  const field = spec.startFrom && startingStates(model, grid, spec.startFrom);
  const inField = grains.map((grain, s) =>
    field
      ? Math.ceil(
          sum(grid.volume.map((volume, cell) => (field[cell][s].numberDensity * volume) / grid.weightOf(cell))) / grain,
        )
      : 0,
  );
  const needed =
    sum(inField) +
    sum(
      spec.initial.flatMap((state, index) =>
        [roomOf(model, grid, state.region)].flatMap((room) => perRoom[index].map((rate) => Math.round(rate * room))),
      ),
    );
  const { rank, rankCount } = engine.world;
  const share = needed / rankCount;
  const room = Math.min(needed, Math.ceil(share) + 2 * BATCH);
  const part: [number, number] = [rank * share, rank === rankCount - 1 ? Number.POSITIVE_INFINITY : (rank + 1) * share];
  const seeder = new Seeder(model, grid, engine.inbox(room), engine.innerInbox(room), part);
  for (const [index, state] of spec.initial.entries()) {
    for (const [species, rate] of perRoom[index].entries()) if (rate > 0) seeder.addSpecies(state, species, rate);
  }
  if (field) for (const [species, grain] of grains.entries()) seeder.addField(field, species, 1 / grain);
  return seeder.count;
}
