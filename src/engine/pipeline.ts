// One thread's share of a time step. Every thread, the main one too, runs this and nothing else.

import { modesOf } from "../case/types.js";
import { gasColumns, MODE_COLUMNS, type ModeColumns } from "../gas/gas-columns.js";
import { Mixture, type MixtureSpec } from "../gas/mixture.js";
import { ModeRates } from "../gas/mode-rates.js";
import { BlockTransport, type TransportChoice } from "../gas/transport.js";
import {
  BlockRecord,
  MAX_BLOCK_CELLS,
  METHOD_DSMC,
  METHOD_ESBGK,
  METHOD_FREE,
  METHOD_HYBRID,
  SAMPLE_AFTER,
  SAMPLE_BEFORE,
  WORLD_ADDRESS,
  WorkspaceRecord,
  WorldRecord,
} from "../generated/layout.js";
import { Control, Phase, STAGES, type Stage } from "./control.js";
import type { Heap } from "./heap.js";
import { instantiateKernel, type Kernel, type KernelKind } from "./kernel.js";
import { readArrivals } from "./mail.js";
import { typeScriptKernel } from "./ts-kernel/index.js";

export interface PipelineSetup {
  module: WebAssembly.Module;
  kernel: KernelKind;
  mixture: MixtureSpec;
  transport: TransportChoice;
  /** Addresses. */
  workspace: number;
  control: number;
}

export class Pipeline {
  /** Seconds that this thread spent in each stage, while `profiling`. */
  readonly stageSeconds = Object.fromEntries(STAGES.map((stage) => [stage, 0])) as Record<Stage, number>;
  profiling = false;
  readonly control: Control;
  readonly thread: number;
  private readonly isDivided: boolean;
  private readonly world: WorldRecord;
  private readonly work: WorkspaceRecord;
  private readonly mixture: Mixture;
  private transport: BlockTransport;
  private modes: ModeRates | undefined;
  private readonly vibrates: boolean;
  private readonly accelerates: boolean;
  private readonly reacts: boolean;
  /** The particles that this thread has counted, and so must rank. */
  private first = 0;
  private end = 0;
  private lapStart = 0;

  private constructor(
    private readonly heap: Heap,
    readonly kernel: Kernel,
    private readonly setup: PipelineSetup,
  ) {
    this.world = new WorldRecord(heap, WORLD_ADDRESS);
    this.work = new WorkspaceRecord(heap, setup.workspace);
    this.control = new Control(heap, setup.control);
    this.thread = this.work.thread;
    this.isDivided = this.world.leavers !== 0;
    this.mixture = new Mixture(setup.mixture);
    this.vibrates = this.mixture.species.some((species) => modesOf(species).length > 0);
    this.accelerates = [this.world.kickX, this.world.kickY, this.world.kickZ].some(Boolean);
    this.reacts = this.world.channelCount > 0;
    this.transport = this.bindTransport();
    this.modes = this.bindModes();
    kernel.attach(setup.workspace);
  }

  static async create(heap: Heap, setup: PipelineSetup): Promise<Pipeline> {
    const wasm = await instantiateKernel(setup.module, heap.memory);
    return new Pipeline(heap, setup.kernel === "ts" ? typeScriptKernel(wasm, heap, setup.workspace) : wasm, setup);
  }

  run(phase: Phase): void {
    const { kernel } = this;
    this.heap.refresh();
    if (this.transport.gas.temperature.length === 0) {
      this.transport = this.bindTransport();
      this.modes = this.bindModes();
    }
    if (this.profiling) this.lapStart = performance.now();
    if (phase === Phase.step) this.step();
    else if (phase === Phase.measure) this.forEachBlock(this.measureBlock);
    else if (phase === Phase.locate) this.locate();
    else if (phase === Phase.count) this.countLocated();
    else if (phase === Phase.total) kernel.totalShare();
    else if (phase === Phase.place) kernel.placeRuns();
    else if (phase === Phase.rank) this.rank();
    this.lap("sort");
  }

  /** The whole step for one block, while its particles are in cache: sort into place, collide, move. */
  private stepBlock(block: number): void {
    const { kernel, world, work } = this;
    const { first, end } = work;
    if (block >= world.cellBlockCount) {
      kernel.emit();
      if (this.accelerates) kernel.accelerate();
    } else if (world.traces) this.stepInParts();
    else {
      kernel.gather();
      this.lap("gather");
      if (world.takingCensus) kernel.takeCensus();
      this.prepare();
      this.collideCells();
      this.move(true);
    }
    this.lap("push");
    if (this.isDivided) kernel.markLeavers(first, end, block >= world.cellBlockCount);
    kernel.countKeys(first, end, this.thread);
    this.lap("sort");
  }

  /** The traces are set apart, so that the others collide as if there were none. */
  private stepInParts(): void {
    const { kernel, world } = this;
    if (world.takingCensus) {
      kernel.gather();
      kernel.takeCensus();
    }
    kernel.orderParts();
    kernel.gather();
    kernel.takeFirstPart();
    this.lap("gather");
    for (let part = 0; part < 2; part++) {
      this.prepare();
      kernel.switchParts();
    }
    this.collideCells();
    if (world.method !== METHOD_FREE) kernel.collideTraces();
    this.lap("collide");
    for (let part = 0; part < 2; part++) {
      this.move(part === 0);
      kernel.switchParts();
    }
  }

  private prepare(): void {
    if (this.world.weighted) this.kernel.thin();
    if (this.world.sampling === SAMPLE_BEFORE) this.kernel.sample();
    this.lap("sample");
  }

  private collideCells(): void {
    const { method } = this.world;
    if (method === METHOD_ESBGK || method === METHOD_HYBRID) this.relaxBlock();
    else if (this.modes) this.rateBlock(this.modes, this.kernel.sumMoments());
    if (method === METHOD_DSMC || method === METHOD_HYBRID) this.collideBlock();
  }

  /** No trace takes part in a reaction. */
  private move(mayReact: boolean): void {
    const { kernel, accelerates } = this;
    if (this.world.sampling === SAMPLE_AFTER) kernel.sample();
    this.lap("sample");
    if (mayReact && this.reacts) {
      kernel.react();
      this.lap("collide");
    }
    if (accelerates) kernel.accelerate();
    kernel.push();
    if (accelerates) kernel.accelerate();
  }

  private relaxBlock(): void {
    const { kernel, world, transport, modes } = this;
    const cells = kernel.sumMoments();
    this.lap("moments");
    transport.evaluate(cells);
    if (world.matched) transport.evaluateFriction(cells);
    this.lap("transport");
    // The first step has no earlier rates to foretell its middle by.
    if (modes && world.step === 0) this.rateBlock(modes, cells);
    if (modes) this.rateBlock(modes, cells);
    if (world.matched) modes?.conductBySpecies(cells);
    else modes?.conductAtOneRate(cells);
    this.lap("transport");
    if (world.surveying) kernel.survey(cells);
    kernel.relax(cells);
    if (modes) kernel.exchangeRelaxed(cells);
    this.lap("relax");
  }

  /** Renews the rates at which the molecules relax, in the cells that were measured. */
  private rateBlock(modes: ModeRates, cells: number): void {
    this.lap("moments");
    this.kernel.recallTemperatures(cells);
    modes.evaluate(cells);
    this.kernel.keepRates(cells);
    this.lap("transport");
  }

  private collideBlock(): void {
    this.kernel.collide();
    if (this.vibrates) this.kernel.exchangeCollided();
    this.lap("collide");
  }

  /** Puts the particles in order in the target buffer and measures them, changing nothing that a step reads. */
  private measureBlock(): void {
    this.kernel.gather();
    this.kernel.takeCensus();
    if (this.world.sampling === SAMPLE_BEFORE) this.kernel.sample();
  }

  private step(): void {
    this.kernel.clearCounts();
    this.forEachBlock(this.stepBlock);
  }

  private forEachBlock(action: (this: Pipeline, block: number) => void): void {
    const { control, kernel } = this;
    const line = Control.pairLine(this.work.thread >> 1);
    const forwards = this.work.thread % 2 === 0;
    const firstBlock = control.load(line + Control.FIRST_BLOCK);
    const endBlock = control.load(line + Control.END_BLOCK);
    const timed = forwards && this.world.threadCount > 2;
    const started = timed ? performance.now() : 0;
    let done = 0;
    for (; control.add(line + Control.CLAIMED, 1) < endBlock - firstBlock; done++) {
      const block = forwards ? firstBlock + done : endBlock - 1 - done;
      kernel.openBlock(block);
      action.call(this, block);
    }
    this.first = this.startOf(forwards ? firstBlock : endBlock - done);
    this.end = this.startOf(forwards ? firstBlock + done : endBlock);
    if (timed) control.store(line + Control.MICROSECONDS, 1000 * (performance.now() - started));
  }

  private rank(): void {
    const { heap, kernel, world, thread } = this;
    if (thread === 0) for (const [first, end] of readArrivals(heap, world, "early")) kernel.rank(first, end);
    kernel.rank(this.first, this.end);
    if (thread === world.threadCount - 1)
      for (const [first, end] of readArrivals(heap, world, "late")) kernel.rank(first, end);
  }

  private locate(): void {
    const share = this.control.load(Control.ARGUMENT) / this.world.threadCount;
    this.first = Math.round(share * this.work.thread);
    this.end = Math.round(share * (this.work.thread + 1));
    this.kernel.locate(this.first, this.end);
  }

  private countLocated(): void {
    const { kernel, first, end } = this;
    kernel.clearCounts();
    if (this.isDivided) kernel.markLeavers(first, end, false);
    kernel.countKeys(first, end, this.thread);
  }

  private startOf(block: number): number {
    return BlockRecord.at(this.heap, this.world.blocks, block).first;
  }

  private lap(stage: Stage): void {
    if (!this.profiling) return;
    const now = performance.now();
    this.stageSeconds[stage] += (now - this.lapStart) / 1000;
    this.lapStart = now;
  }

  /** Growing a memory that is not shared empties every view of it. */
  private bindTransport(): BlockTransport {
    const columns = gasColumns(
      MAX_BLOCK_CELLS,
      this.mixture.count,
      (name, length) => new Float32Array(this.heap.buffer, this.work[name], length),
    );
    return new BlockTransport(this.mixture, this.setup.transport, columns);
  }

  private bindModes(): ModeRates | undefined {
    if (!this.world.ratesVary) return undefined;
    const length = MAX_BLOCK_CELLS * this.mixture.count;
    const columns = MODE_COLUMNS.map((name) => [name, new Float32Array(this.heap.buffer, this.work[name], length)]);
    const isOwn = typeof this.setup.transport === "function";
    return new ModeRates(this.mixture, this.transport.gas, Object.fromEntries(columns) as ModeColumns, isOwn);
  }
}
