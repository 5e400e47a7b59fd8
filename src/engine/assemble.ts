// Makes an engine's memory, writes the model into it, and starts its kernel and threads.

import type { TransportModel } from "../gas/transport.js";
import { kernelBinaries } from "../generated/kernel-binaries.js";
import * as Layout from "../generated/layout.js";
import { metersOf } from "../geometry/meters.js";
import { fromBase64 } from "../math/base64.js";
import { Control } from "./control.js";
import { Heap } from "./heap.js";
import type { KernelKind } from "./kernel.js";
import { reserveOf } from "./memory.js";
import type { Model } from "./model.js";
import { Pipeline, type PipelineSetup } from "./pipeline.js";
import type { Platform } from "./platform.js";
import { Pool } from "./pool.js";
import { checkKernelSuits } from "./ts-kernel/scope.js";
import { allocateBuffers, allocateWorkspace } from "./workspace.js";
import { type Written, writeModel } from "./write-model.js";

export interface EngineOptions {
  threads: number;
  kernel: KernelKind;
  transport?: TransportModel;
}

export interface Parts {
  heap: Heap;
  world: Layout.WorldRecord;
  written: Written;
  workspaces: Layout.WorkspaceRecord[];
  pipeline: Pipeline;
  pool: Pool;
}

const modules = new Map<boolean, Promise<WebAssembly.Module>>();

function kernelModule(shared: boolean): Promise<WebAssembly.Module> {
  const module = modules.get(shared) ?? WebAssembly.compile(fromBase64(kernelBinaries[shared ? "shared" : "plain"]));
  modules.set(shared, module);
  return module;
}

export async function assemble(platform: Platform, model: Model, options: EngineOptions): Promise<Parts> {
  checkKernelSuits(model, options.kernel);
  const { threads, kernel } = options;
  const { ranks } = platform;
  const { capacity, bytes } = reserveOf(model, threads, ranks?.size);
  const heap = Heap.create(threads > 1, bytes);
  const world = new Layout.WorldRecord(heap, Layout.WORLD_ADDRESS);
  Object.assign(world, {
    threadCount: threads,
    mostThreads: threads,
    capacity,
    rank: ranks?.rank ?? 0,
    rankCount: ranks?.size ?? 1,
  });
  const written = writeModel(heap, world, model);
  const control = heap.allocate(Control.bytes(threads));
  const workspaces = Array.from({ length: threads }, (_, thread) => allocateWorkspace(heap, world, thread));
  allocateBuffers(heap, world, metersOf(model.surfaces).length, ranks !== undefined);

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
  return { heap, world, written, workspaces, pipeline, pool };
}
