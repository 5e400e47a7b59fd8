import * as Layout from "../generated/layout.js";
import type { Grid } from "../geometry/grid.js";
import { sum } from "../math/portable.js";
import { assemble, type EngineOptions } from "./assemble.js";
import { CellTables, keepsTrends, type OtherTallies, type Tallies } from "./cell-tables.js";
import { censusOf } from "./census.js";
import { Phase } from "./control.js";
import { clearHistograms, Division } from "./division.js";
import type { Emitters } from "./emitters.js";
import { Governor } from "./governor.js";
import type { Heap } from "./heap.js";
import { Mail } from "./mail.js";
import { type Model, shareOf } from "./model.js";
import type { Pipeline } from "./pipeline.js";
import type { Platform } from "./platform.js";
import type { Pool } from "./pool.js";
import type { Ranks } from "./ranks.js";
import { allocateBlocks } from "./workspace.js";
import { writeCeilings, writeLookup } from "./write-grid.js";
import type { Written } from "./write-model.js";

export interface StepOrders {
  step: number;
  timeStep: number;
  /** One of the layout's SAMPLE_ constants. */
  sampling: number;
  takingCensus: boolean;
}

/** Steps between updates of the cells' trends. */
const SURVEY_PERIOD = 12;
/** Steps between updates of their recent temperatures. A reservoir is run for its history, and updates at every step. */
const RATING_PERIOD = 6;
/** Counts of a Gauge for the heaviest particle. */
const GAUGE_COUNTS = 2 ** 31;
export const PARTICLE_WORDS = Layout.ParticleWords.size;

export class Engine {
  /** The particles in the domain, and those of them that this process has. */
  count = 0;
  ownCount = 0;
  readonly division: Division;
  private readonly mail: Mail;
  private readonly governor: Governor;
  private readonly gridStart: number;
  private molecules = 1;
  private squareCount = 0;
  private current: { grid: Grid; tables: CellTables } | undefined;
  private stepStart = 0;

  private constructor(
    private readonly model: Model,
    readonly heap: Heap,
    readonly world: Layout.WorldRecord,
    private readonly written: Written,
    private readonly workspaces: Layout.WorkspaceRecord[],
    readonly pipeline: Pipeline,
    private readonly pool: Pool,
    ranks: Ranks | undefined,
  ) {
    this.gridStart = heap.top;
    this.division = new Division(heap, world, ranks);
    this.mail = new Mail(heap, world, pipeline.kernel, ranks, (count) => this.checkRoom(count));
    this.governor = new Governor(world.threadCount);
  }

  /** Starts an engine for `prepare` to set up, and stops it again if that fails. */
  static async using<T>(
    platform: Platform,
    model: Model,
    options: EngineOptions,
    prepare: (engine: Engine) => Promise<T>,
  ): Promise<T> {
    const { heap, world, written, workspaces, pipeline, pool } = await assemble(platform, model, options);
    const engine = new Engine(model, heap, world, written, workspaces, pipeline, pool, platform.ranks);
    try {
      return await prepare(engine);
    } catch (error) {
      await engine.stop();
      throw error;
    }
  }

  get grid(): Grid {
    return this.present.grid;
  }

  get cellTables(): CellTables {
    return this.present.tables;
  }

  /** The molecules that a particle of weight 1 stands for. */
  get moleculesPerWeight(): number {
    return this.molecules;
  }

  get emitters(): Emitters {
    return this.written.emitters;
  }

  get runCount(): number {
    return this.world.cellCount * this.world.speciesCount;
  }

  get keepsTrends(): boolean {
    return keepsTrends(this.world);
  }

  /** Takes the collisions counted since the last call. */
  takeCollisions(): number {
    const collisions = sum(this.workspaces.map((work) => work.collisions));
    for (const work of this.workspaces) work.collisions = 0;
    return this.division.total(collisions);
  }

  /** Replaces the grid and all that the cells remember. `load` must follow. */
  setGrid(grid: Grid, moleculesPerWeight: number): void {
    const { heap, world } = this;
    heap.top = this.gridStart;
    world.cellCount = grid.count;
    world.mapped = Number(
      world.weighted + world.segmentCount + world.facetCount + world.gateCount > 0 || grid.leaves.tiles.size > 0,
    );
    // The sort has a few entries past the cells' runs.
    world.countStride = Math.ceil((this.runCount + 8) / 32) * 32;
    world.counts = heap.allocate(4 * world.countStride * world.mostThreads);
    this.division.reset(this.model.settings.particles);
    allocateBlocks(heap, world, this.division.chunkCount);
    this.current = { grid, tables: new CellTables(heap, world, this.division) };
    if (world.mapped) this.squareCount = writeLookup(heap, world, this.model, grid, this.written.surroundings);
    // Views of the memory do not outlive its growth, so what a checkpoint holds is allocated now.
    if (this.model.spec.time.frames) this.cellTables.clear("exposure");
    this.setMoleculesPerWeight(moleculesPerWeight);
  }

  setMoleculesPerWeight(molecules: number): void {
    const { heap, world, grid } = this;
    const weights = new Float32Array(grid.count).map((_, cell) => grid.weightOf(cell));
    this.molecules = molecules;
    world.gaugeScale = GAUGE_COUNTS / grid.heaviestWeight;
    for (let index = 0; index < grid.count; index++) {
      const cell = Layout.CellRecord.at(heap, world.cells, index);
      cell.density = molecules / grid.volume[index];
      cell.weight = weights[index];
    }
    if (world.weighted) writeCeilings(heap, world, this.squareCount, weights);
    this.emitters.weigh(grid, molecules);
  }

  /** The next steps split and thin the particles to these, so all sums over time stay true. */
  setWeights(weights: Float32Array): void {
    this.present.grid = this.grid.withWeights(weights);
    this.setMoleculesPerWeight(this.molecules);
  }

  /** The buffer that `load` reads, with room for `count` particles. */
  inbox(count: number): Float32Array {
    this.checkRoom(count);
    return new Float32Array(this.heap.buffer, this.world.source, count * PARTICLE_WORDS);
  }

  /** The internal states of the inbox, and of what `measure` gave. They are empty without molecules. */
  innerInbox(count: number): Uint32Array {
    return new Uint32Array(this.heap.buffer, this.world.innerSource, this.world.innerWords * count);
  }

  get measuredInner(): Uint32Array {
    const { heap, world, ownCount } = this;
    return new Uint32Array(heap.buffer, world.innerTarget, world.innerWords * ownCount);
  }

  get measured(): Float32Array {
    return new Float32Array(this.heap.buffer, this.world.target, this.ownCount * PARTICLE_WORDS);
  }

  /** Finds the cells of the first `count` particles in the inbox, and sorts them. Only a new grid may be cut afresh. */
  async load(count: number, isNewGrid = true): Promise<void> {
    await this.pool.run(Phase.locate, count);
    if (isNewGrid) this.division.suitKeys(count);
    await this.pool.run(Phase.count);
    await this.sortAll([count, count, count]);
  }

  /** For particles that are sorted, given the starts of all runs. Returns the range of them that the inbox must have. */
  adoptSorted(starts: Uint32Array): [first: number, end: number] {
    const { heap, world } = this;
    if (starts.length !== this.runCount + 1)
      throw new RangeError(`There are ${starts.length - 1} runs of particles for ${this.runCount}.`);
    this.division.suitStarts(starts);
    const [firstRun, endRun] = [world.firstCell * world.speciesCount, world.endCell * world.speciesCount];
    const [first, end] = [starts[firstRun], starts[endRun]];
    this.checkRoom(end - first);
    for (let run = firstRun; run <= endRun; run++) heap.u32[(world.starts >>> 2) + run] = starts[run] - first;
    [this.count, this.ownCount] = [starts[this.runCount], end - first];
    for (let index = 0, places = world.places >>> 2; index < end - first; index++) heap.u32[places + index] = index;
    this.pipeline.kernel.planBlocks();
    return [first, end];
  }

  /** The start of every run among the particles of all ranks, and the end of the last. */
  allStarts(): Uint32Array {
    const { heap, world, division, runCount } = this;
    const own = new Uint32Array(heap.buffer, world.starts, runCount + 1);
    if (!division.ranks) return own;
    const before = division.boundsOfParts(this.ownCount)[world.rank];
    const starts = own.map((start) => before + start);
    division.ranks.share(
      starts,
      division.cellBounds.map((cell) => cell * world.speciesCount),
    );
    return starts.fill(this.count, runCount);
  }

  async step({ step, timeStep, sampling, takingCensus }: StepOrders): Promise<void> {
    const { world, pool, division } = this;
    if (this.governor.threads !== world.threadCount) await this.useThreads(this.governor.threads);
    const oldBounds = division.rebalance(step, this.ownCount);
    this.stepStart = performance.now();
    pool.waiting = 0;
    world.step = step;
    world.timeStep = timeStep;
    world.sampling = sampling;
    world.takingCensus = Number(takingCensus);
    world.surveying = Number(this.keepsTrends && step % SURVEY_PERIOD === 0);
    world.rating = Number(world.cellCount === 1 || step % RATING_PERIOD === 0);
    world.firstNewborn = this.pipeline.kernel.planInflow() >>> 0;
    this.checkRoom(world.firstNewborn);
    division.beforeAdding();
    pool.deal(world.blockCount);
    await pool.run(Phase.step);
    if (world.births > 0) {
      // They are copied down from the end of the buffer.
      this.checkRoom(world.firstNewborn + 2 * world.births);
      this.pipeline.kernel.adoptNewborns();
    }
    division.noteBusy(performance.now() - this.stepStart);
    if (oldBounds) this.cellTables.handOver(oldBounds);
    [world.source, world.target] = [world.target, world.source];
    [world.innerSource, world.innerTarget] = [world.innerTarget, world.innerSource];
  }

  /** Follows each `step`. Until then, `census` still tells of the state that the step began with. */
  async sort(): Promise<void> {
    const { world } = this;
    const { firstNewborn, births } = world;
    world.births = 0;
    await this.sortAll([this.ownCount, firstNewborn, firstNewborn + births]);
    if (world.mostThreads > 1) this.governor.note(performance.now() - this.stepStart, this.pool.waiting, this.ownCount);
  }

  /** Takes a census, and returns this process's particles in sorted order. The view holds until the next step. */
  async measure(sampling = Layout.SAMPLE_NONE): Promise<Float32Array> {
    this.world.sampling = sampling;
    this.world.takingCensus = 1;
    this.pool.deal(this.world.cellBlockCount);
    await this.pool.run(Phase.measure);
    return this.measured;
  }

  /** One sample of the present state, apart from the time averages. */
  async snapshot(): Promise<Tallies> {
    this.cellTables.clear("snapshot");
    await this.sampleInto("snapshot");
    return this.cellTables.tallies("snapshot");
  }

  /** Adds a sample of the present state to sums that are apart from the time averages. */
  async sampleInto(set: OtherTallies): Promise<void> {
    this.cellTables.sampleInto(set);
    await this.measure(Layout.SAMPLE_BEFORE);
    this.cellTables.sampleInto();
  }

  /** For each species: its molecules, and their Σv (three components), Σv², and Σε/k of rotation and of vibration. */
  census(): number[][] {
    return censusOf(this.heap, this.world, this.division).map((totals, s) =>
      totals.map((total) => total * this.moleculesPerWeight * shareOf(this.model, s)),
    );
  }

  async stop(): Promise<void> {
    await this.pool.stop();
    if (this.world.mostThreads > 1) this.heap.hintAtCollection();
  }

  private get present(): NonNullable<Engine["current"]> {
    if (!this.current) throw new Error("The engine has no grid yet.");
    return this.current;
  }

  private async useThreads(threads: number): Promise<void> {
    await this.pool.resize(threads);
    this.world.threadCount = threads;
    clearHistograms(this.heap, this.world);
  }

  private async sortAll(ends: Parameters<Mail["deliver"]>[0]): Promise<void> {
    const { heap, world, pool } = this;
    this.mail.deliver(ends);
    if (world.threadCount > 1) await pool.run(Phase.total);
    await pool.run(Phase.place);
    const end = (world.starts >>> 2) + world.endCell * world.speciesCount;
    this.checkRoom(heap.u32[end + 2]);
    await pool.run(Phase.rank);
    this.ownCount = heap.u32[end];
    this.count = this.division.total(this.ownCount);
    this.pipeline.kernel.planBlocks();
  }

  private checkRoom(count: number): void {
    const { step, capacity } = this.world;
    if (count <= capacity) return;
    const [who, remedy] = this.division.ranks ? ["this rank", "Use more ranks, raise"] : ["the run", "Raise"];
    throw new RangeError(
      `Out of particle memory at step ${step}: ${who} needs more than the ${capacity} particles it has room for. ` +
        `${remedy} solver.maxParticles, or start averaging later (time.sampleFrom): until then the run keeps itself near solver.particles, ${this.model.settings.particles}.`,
    );
  }
}
