import { instantiate } from "@assemblyscript/loader";

/** The stages of a step. assembly/index.ts exports them, and src/engine/ts-kernel has the hot ones in TypeScript. */
export interface Kernel {
  attach(workspace: number): void;
  openBlock(block: number): void;
  gather(): void;
  thin(): void;
  takeCensus(): void;
  sample(): void;
  sumMoments(): number;
  survey(slots: number): void;
  relax(slots: number): void;
  collide(): void;
  recallTemperatures(slots: number): void;
  keepRates(slots: number): void;
  exchangeRelaxed(slots: number): void;
  exchangeCollided(): void;
  orderParts(): void;
  takeFirstPart(): void;
  switchParts(): void;
  collideTraces(): void;
  react(): void;
  adoptNewborns(): void;
  accelerate(): void;
  push(): void;
  trace(index: number): number;
  emit(): void;
  planInflow(): number;
  locate(first: number, end: number): void;
  clearCounts(): void;
  countKeys(first: number, end: number, thread: number): void;
  markLeavers(first: number, end: number, all: boolean): void;
  listLeavers(first: number, end: number, kind: number, listed: number): number;
  packLeavers(count: number): void;
  totalShare(): void;
  placeRuns(): void;
  rank(first: number, end: number): void;
  planBlocks(): void;
}

export type KernelKind = "wasm" | "ts";

export async function instantiateKernel(module: WebAssembly.Module, memory: WebAssembly.Memory): Promise<Kernel> {
  const { instance } = await instantiate(module, { env: { memory } });
  // The instance's own exports: the loader's copies of them add a wrapper to every call.
  return instance.exports as unknown as Kernel;
}
