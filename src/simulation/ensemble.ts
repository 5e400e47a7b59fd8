// The particles as a sample of the gas: what they measure, and how their number changes.

import type { Engine } from "../engine/engine.js";
import type { Model } from "../engine/model.js";
import type { TransportModel } from "../gas/transport.js";
import { ParticleWords } from "../generated/layout.js";
import type { Grid } from "../geometry/grid.js";
import { Random } from "../math/random.js";
import { averageField, type Field, resolutionOf } from "../results/field.js";
import { type Loads, type WallScales, WallTallies } from "../results/wall-loads.js";
import type { Clock } from "./clock.js";
import { Steering, type SteeringState } from "./steering/steering.js";
import { alikeWeights, amountsOf, localWeights, raisedWeights } from "./weights.js";

const RESAMPLING_STREAM = -2;
/** A multiple of `solver.particles`. */
const OVERFULL = 1.6;
/** The share of the most particles that thinning leaves at most. */
export const AFTER_THINNING = 0.75;

/**
 * Copies or drops records evenly along their sorted order, to leave `ratio` times as many. Returns the new count.
 * `start`, from 0 to 1, decides which, and `before` is the number of records that earlier ranks have.
 */
function resample(
  from: Float32Array | Uint32Array,
  to: Float32Array | Uint32Array,
  size: number,
  { ratio, start, before }: { ratio: number; start: number; before: number },
): number {
  const [source, target] = [from, to].map((words) => new Int32Array(words.buffer, words.byteOffset, words.length));
  let made = Math.floor(start + before * ratio);
  let written = 0;
  for (let p = 0, seen = before + 1; p < source.length; p += size, seen++) {
    for (const due = Math.floor(start + seen * ratio); made < due; made++)
      for (let word = 0; word < size; word++) target[written++] = source[p + word];
  }
  return written / size;
}

export class Ensemble {
  readonly walls: WallTallies;
  readonly steering: Steering;

  /** The engine must have its grid. */
  constructor(
    private readonly model: Model,
    private readonly engine: Engine,
    private readonly clock: Clock,
    saved: { wallScales: WallScales; steering?: SteeringState },
    private readonly transport: TransportModel | undefined,
  ) {
    this.walls = new WallTallies(model, engine, saved.wallScales);
    this.steering = new Steering(model, engine, clock, saved.steering);
  }

  get grid(): Grid {
    return this.engine.grid;
  }

  get count(): number {
    return this.engine.count;
  }

  get moleculesPerWeight(): number {
    return this.engine.moleculesPerWeight;
  }

  /** The means since the tallies were cleared, which have `samples` of the field and `duration` on the walls. */
  means(samples: number, duration: number): Loads & { field: Field } {
    const field = averageField(
      this.model,
      this.grid,
      this.engine.cellTables.tallies(),
      samples,
      this.moleculesPerWeight,
    );
    return { field, ...this.walls.loads(duration) };
  }

  /** The field at this instant. */
  async snapshot(): Promise<Field> {
    return averageField(this.model, this.grid, await this.engine.snapshot(), 1, this.moleculesPerWeight);
  }

  resolutionOf(field: Field, timeStep: number): Field {
    return resolutionOf(this.model, this.grid, field, timeStep, this.transport);
  }

  clearTallies(): void {
    this.engine.cellTables.clear();
    this.walls.clear();
  }

  /** The count above which weights must rise at once, before the memory is full. */
  get mostParticles(): number {
    const { particles, maxParticles, reweighs } = this.model.settings;
    const room = particles + 0.7 * (maxParticles - particles);
    return reweighs === "walls" ? room : Math.min(OVERFULL * particles + 1000, room);
  }

  /** Changes the cells' weights to suit a field, by default the present one. All sums over time stay true. */
  async reweigh(field?: Field): Promise<void> {
    const { model, grid, moleculesPerWeight } = this;
    const weighing = {
      grid,
      moleculesPerWeight,
      timeStep: this.clock.timeStep,
      mostParticles: 0.9 * this.mostParticles,
    };
    const weights =
      model.settings.reweighs === "locally"
        ? localWeights(model, { ...weighing, amounts: amountsOf(model, grid, field ?? (await this.snapshot())) })
        : alikeWeights(model, weighing, this.count);
    if (weights) this.setWeights(weights);
  }

  /** Makes room, and keeps the pattern of the weights. What overfills a steady flow is a burst of twins in its lightest cells. */
  async thinLightest(): Promise<void> {
    const { particles } = await this.snapshot();
    this.setWeights(raisedWeights(this.grid, particles, AFTER_THINNING * this.mostParticles));
  }

  setWeights(weights: Float32Array): void {
    this.steering.update();
    this.engine.setWeights(weights);
    this.walls.rescale(this.grid.heaviestWeight);
  }

  /** Multiplies the particles by `ratio`, and their weight by its inverse, on a new grid if one is given. */
  async redistribute(ratio: number, grid?: Grid): Promise<void> {
    const { engine } = this;
    this.steering.update();
    const particles = await engine.measure();
    const room = Math.ceil(engine.ownCount * ratio);
    const start = new Random(this.model.settings.seed, this.clock.step, RESAMPLING_STREAM).uniform();
    const plan = { ratio, start, before: engine.division.boundsOfParts(engine.ownCount)[engine.world.rank] };
    const count = resample(particles, engine.inbox(room), ParticleWords.size, plan);
    resample(engine.measuredInner, engine.innerInbox(room), engine.world.innerWords, plan);
    if (grid) engine.setGrid(grid, engine.moleculesPerWeight / ratio);
    else engine.setMoleculesPerWeight(engine.moleculesPerWeight / ratio);
    await engine.load(count, grid !== undefined);
  }
}
