// Owns the kernel's memory and threads, and takes the particles through one step at a time.

import type { TransportModel } from "../gas/transport.js";
import { kernelBinaries } from "../generated/kernel-binaries.js";
import * as Layout from "../generated/layout.js";
import type { Grid } from "../geometry/grid.js";
import { metersOf } from "../geometry/meters.js";
import { fromBase64 } from "../math/base64.js";
import { sum } from "../math/portable.js";
import { Control, Phase } from "./control.js";
import type { Emitters } from "./emitters.js";
import { Heap } from "./heap.js";
import type { KernelKind } from "./kernel.js";
import { kernelBytes } from "./memory.js";
import { type Model, shareOf } from "./model.js";
import { Pipeline, type PipelineSetup } from "./pipeline.js";
import type { Platform } from "./platform.js";
import { Pool } from "./pool.js";
import { checkKernelSuits } from "./ts-kernel/scope.js";
import { allocateWorkspace } from "./workspace.js";
import { writeCeilings, writeLookup } from "./write-grid.js";
import { type Written, writeModel } from "./write-model.js";

export interface EngineOptions {
  threads: number;
  kernel: KernelKind;
  transport?: TransportModel;
}

export interface StepOrders {
  step: number;
  timeStep: number;
  /** One of the layout's SAMPLE_ constants. */
  sampling: number;
  takingCensus: boolean;
}

/** Sums over time for every cell, as the kernel holds them: see Tally in the layout. */
export interface Tallies {
  sums: Float64Array;
  origins: Float32Array;
  /** InnerTally, which is empty without molecules. */
  inner: Float64Array;
}

type OtherTallies = "snapshot" | "exposure";
type TallyAddresses = Pick<Layout.WorldRecord, "tallies" | "tallyOrigins" | "innerTallies">;

/** Steps between updates of the cells' trends. */
const SURVEY_PERIOD = 12;
/** Steps between updates of their recent temperatures. A reservoir is run for its history, and updates at every step. */
const RATING_PERIOD = 6;
/** Counts of a Gauge for the heaviest particle. */
const GAUGE_COUNTS = 2 ** 31;
export const PARTICLE_WORDS = Layout.ParticleWords.size;

const modules = new Map<boolean, Promise<WebAssembly.Module>>();

function kernelModule(shared: boolean): Promise<WebAssembly.Module> {
  const module = modules.get(shared) ?? WebAssembly.compile(fromBase64(kernelBinaries[shared ? "shared" : "plain"]));
  modules.set(shared, module);
  return module;
}

export class Engine {
  /** The particles in the domain. */
  count = 0;
  private readonly gridStart: number;
  private molecules = 1;
  private squareCount = 0;
  private otherTallies: Partial<Record<OtherTallies, TallyAddresses>> = {};
  private currentGrid: Grid | undefined;

  private constructor(
    private readonly model: Model,
    readonly heap: Heap,
    readonly world: Layout.WorldRecord,
    private readonly written: Written,
    private readonly workspaces: Layout.WorkspaceRecord[],
    readonly pipeline: Pipeline,
    private readonly pool: Pool,
  ) {
    this.gridStart = heap.top;
  }

  /** Starts an engine for `prepare` to set up, and stops it again if that fails. */
  static async using<T>(
    platform: Platform,
    model: Model,
    options: EngineOptions,
    prepare: (engine: Engine) => Promise<T>,
  ): Promise<T> {
    const engine = await Engine.create(platform, model, options);
    try {
      return await prepare(engine);
    } catch (error) {
      await engine.stop();
      throw error;
    }
  }

  private static async create(platform: Platform, model: Model, options: EngineOptions): Promise<Engine> {
    checkKernelSuits(model, options.kernel);
    const { threads, kernel } = options;
    const heap = Heap.create(threads > 1, kernelBytes(model, model.settings, threads).generous);
    const world = new Layout.WorldRecord(heap, Layout.WORLD_ADDRESS);
    const written = writeModel(heap, world, model);
    const control = heap.allocate(Control.bytes(threads));
    const workspaces = Array.from({ length: threads }, (_, thread) => allocateWorkspace(heap, world, thread));
    const capacity = model.settings.maxParticles;
    // Eight FlowTallies fill a cache line.
    world.flowStride = 8 * Math.ceil(((metersOf(model.surfaces).length + world.gateCount) * world.speciesCount) / 8);
    Object.assign(world, {
      threadCount: threads,
      capacity,
      reactionTallies: heap.allocate(threads * world.channelCount * Layout.ReactionTallyRecord.size),
      flowTallies: heap.allocate(threads * world.flowStride * Layout.FlowTallyRecord.size),
      shareTotals: heap.allocate(4 * threads),
      source: heap.allocate(capacity * Layout.ParticleRecord.size),
      target: heap.allocate(capacity * Layout.ParticleRecord.size),
      keys: heap.allocate(4 * capacity),
      places: heap.allocate(4 * capacity),
      innerSource: heap.allocate(4 * world.innerWords * capacity),
      innerTarget: heap.allocate(4 * world.innerWords * capacity),
    });

    const { species, pairs } = model.spec;
    const transport = options.transport ?? model.settings.transport;
    const common = { module: await kernelModule(threads > 1), kernel, mixture: { species, pairs }, transport, control };
    const [own, ...others] = workspaces.map(({ address }): PipelineSetup => ({ ...common, workspace: address }));
    const pipeline = await Pipeline.create(heap, own);
    const pool = new Pool(platform, pipeline);
    try {
      await pool.start(others.map((setup) => ({ ...setup, memory: heap.memory })));
    } catch (error) {
      await pool.stop();
      throw error;
    }
    return new Engine(model, heap, world, written, workspaces, pipeline, pool);
  }

  get grid(): Grid {
    if (!this.currentGrid) throw new Error("The engine has no grid yet.");
    return this.currentGrid;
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
    return this.world.order === 2 || this.world.matched === 1 || this.world.method === Layout.METHOD_HYBRID;
  }

  /** Takes the collisions counted since the last call. */
  takeCollisions(): number {
    const collisions = sum(this.workspaces.map((work) => work.collisions));
    for (const work of this.workspaces) work.collisions = 0;
    return collisions;
  }

  /** Replaces the grid and all that the cells remember. `load` must follow. */
  setGrid(grid: Grid, moleculesPerWeight: number): void {
    const { heap, world } = this;
    const capacity = this.model.settings.maxParticles;
    this.currentGrid = grid;
    this.otherTallies = {};
    heap.top = this.gridStart;
    world.cellCount = grid.count;
    world.mapped = Number(
      world.weighted + world.segmentCount + world.facetCount + world.gateCount > 0 || grid.leaves.tiles.size > 0,
    );
    // Past the cells' runs come the removed particles and the end of the table.
    world.countStride = Math.ceil((this.runCount + 2) / 32) * 32;
    const cellBlocks = Math.ceil((capacity + Layout.CELL_COST * grid.count) / Layout.BLOCK_SIZE) + 2;
    Object.assign(world, {
      starts: heap.allocate(4 * world.countStride),
      counts: heap.allocate(4 * world.countStride * world.threadCount),
      blocks: heap.allocate((cellBlocks + Math.ceil(capacity / Layout.INFLOW_BLOCK_SIZE)) * Layout.BlockRecord.size),
      censuses: heap.allocate(cellBlocks * world.speciesCount * Layout.CensusRecord.size),
      newborns: heap.allocate(world.channelCount > 0 ? 4 * cellBlocks : 0),
      cells: heap.allocate(grid.count * Layout.CellRecord.size),
      credits: heap.allocate(world.weighted ? 4 * this.runCount : 0),
      trends: heap.allocate(this.keepsTrends ? grid.count * Layout.TrendRecord.size : 0),
      depthTrends: heap.allocate(this.keepsTrends && world.layers ? grid.count * Layout.DepthTrendRecord.size : 0),
      ...this.allocateTallies(),
      innerCensuses: heap.allocate(world.molecular * cellBlocks * world.speciesCount * Layout.InnerTallyRecord.size),
      currents: heap.allocate(world.traces ? grid.count * Layout.CurrentRecord.size : 0),
      warmths: heap.allocate(world.ratesVary * grid.count * Layout.WarmthRecord.size),
    });
    if (world.ratesVary) world.relaxations = heap.allocate(this.runCount * Layout.RelaxationRecord.size);
    if (world.mapped) this.squareCount = writeLookup(heap, world, this.model, grid, this.written.surroundings);
    // Views of the memory do not outlive its growth, so what a checkpoint holds is allocated now.
    if (this.model.spec.time.frames) this.addressesOf("exposure");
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
    this.currentGrid = this.grid.withWeights(weights);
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
    const { heap, world, count } = this;
    return new Uint32Array(heap.buffer, world.innerTarget, world.innerWords * count);
  }

  /** Finds the cells of the first `count` particles in the inbox, and sorts them. */
  async load(count: number): Promise<void> {
    await this.pool.run(Phase.locate, count);
    await this.sort();
  }

  /** As `load`, for particles that are already sorted, with the starts of their runs. */
  loadSorted(starts: Uint32Array): void {
    const { heap, world } = this;
    if (starts.length !== this.runCount + 1)
      throw new RangeError(`There are ${starts.length - 1} runs of particles for ${this.runCount}.`);
    heap.u32.set(starts, world.starts >>> 2);
    this.count = starts[this.runCount];
    for (let index = 0, first = world.places >>> 2; index < this.count; index++) heap.u32[first + index] = index;
    this.pipeline.kernel.planBlocks();
  }

  async step({ step, timeStep, sampling, takingCensus }: StepOrders): Promise<void> {
    const { world } = this;
    world.step = step;
    world.timeStep = timeStep;
    world.sampling = sampling;
    world.takingCensus = Number(takingCensus);
    world.surveying = Number(this.keepsTrends && step % SURVEY_PERIOD === 0);
    world.rating = Number(world.cellCount === 1 || step % RATING_PERIOD === 0);
    world.firstNewborn = this.pipeline.kernel.planInflow(world.capacity) >>> 0;
    this.checkRoom(world.firstNewborn);
    this.pool.deal(world.blockCount);
    await this.pool.run(Phase.step);
    if (world.births > 0) {
      // They are copied down from the end of the buffer.
      this.checkRoom(world.firstNewborn + 2 * world.births);
      this.pipeline.kernel.adoptNewborns();
    }
    [world.source, world.target] = [world.target, world.source];
    [world.innerSource, world.innerTarget] = [world.innerTarget, world.innerSource];
  }

  /** Follows each `step`. Until then, `census` still tells of the state that the step began with. */
  async sort(): Promise<void> {
    const { heap, world, pool } = this;
    if (world.threadCount > 1) await pool.run(Phase.total);
    await pool.run(Phase.place);
    this.checkRoom(heap.u32[(world.starts >>> 2) + this.runCount + 1]);
    await pool.run(Phase.rank);
    world.births = 0;
    this.count = heap.u32[(world.starts >>> 2) + this.runCount];
    this.pipeline.kernel.planBlocks();
  }

  /** Takes a census, and returns the particles in sorted order. The view holds until the next step. */
  async measure(sampling = Layout.SAMPLE_NONE): Promise<Float32Array> {
    this.world.sampling = sampling;
    this.world.takingCensus = 1;
    this.pool.deal(this.world.cellBlockCount);
    await this.pool.run(Phase.measure);
    return new Float32Array(this.heap.buffer, this.world.target, this.count * PARTICLE_WORDS);
  }

  /** One sample of the present state, apart from the time averages. */
  snapshot(): Promise<Tallies> {
    this.clearTallies("snapshot");
    return this.sampleInto("snapshot");
  }

  /** Adds a sample of the present state to sums that are apart from the time averages. */
  async sampleInto(set: OtherTallies): Promise<Tallies> {
    const { world } = this;
    const { tallies, tallyOrigins, innerTallies } = world;
    Object.assign(world, this.addressesOf(set));
    await this.measure(Layout.SAMPLE_BEFORE);
    Object.assign(world, { tallies, tallyOrigins, innerTallies });
    return this.tallies(set);
  }

  tallies(set?: OtherTallies): Tallies {
    const { heap, world } = this;
    const { tallies, tallyOrigins, innerTallies } = set ? this.addressesOf(set) : world;
    return {
      sums: new Float64Array(heap.buffer, tallies, (this.runCount * Layout.TallyRecord.size) / 8),
      origins: new Float32Array(heap.buffer, tallyOrigins, 4 * world.cellCount),
      inner: new Float64Array(
        heap.buffer,
        innerTallies,
        (world.molecular * this.runCount * Layout.InnerTallyRecord.size) / 8,
      ),
    };
  }

  clearTallies(set?: OtherTallies): void {
    for (const table of Object.values(this.tallies(set))) table.fill(0);
  }

  /** For each species: its molecules, and their Σv (three components), Σv², and Σε/k of rotation and of vibration. */
  census(): number[][] {
    const { heap, world, moleculesPerWeight } = this;
    return this.model.mixture.ids.map((_, s) => {
      let [weight, vx, vy, vz, squared, rotation, vibration] = [0, 0, 0, 0, 0, 0, 0];
      for (let block = 0; block < world.cellBlockCount; block++) {
        const census = Layout.CensusRecord.at(heap, world.censuses, block * world.speciesCount + s);
        weight += census.weight;
        vx += census.vx;
        vy += census.vy;
        vz += census.vz;
        squared += census.squared;
        if (!world.molecular) continue;
        const inner = Layout.InnerTallyRecord.at(heap, world.innerCensuses, block * world.speciesCount + s);
        rotation += inner.rotation;
        vibration += inner.vibration;
      }
      return [weight, vx, vy, vz, squared, rotation, vibration].map(
        (total) => total * moleculesPerWeight * shareOf(this.model, s),
      );
    });
  }

  async stop(): Promise<void> {
    await this.pool.stop();
    if (this.world.threadCount > 1) this.heap.hintAtCollection();
  }

  private addressesOf(set: OtherTallies): TallyAddresses {
    this.otherTallies[set] ??= this.allocateTallies();
    return this.otherTallies[set];
  }

  private allocateTallies(): TallyAddresses {
    const { heap, world, runCount } = this;
    return {
      tallies: heap.allocate(runCount * Layout.TallyRecord.size),
      tallyOrigins: heap.allocate(16 * world.cellCount),
      innerTallies: heap.allocate(world.molecular * runCount * Layout.InnerTallyRecord.size),
    };
  }

  private checkRoom(count: number): void {
    const { maxParticles, particles } = this.model.settings;
    if (count <= maxParticles) return;
    throw new RangeError(
      `Out of particle memory at step ${this.world.step}: the run needs more than the ${maxParticles} particles it has room for. ` +
        `Raise solver.maxParticles, or start averaging later (time.sampleFrom): until then the run keeps itself near solver.particles, ${particles}.`,
    );
  }
}
