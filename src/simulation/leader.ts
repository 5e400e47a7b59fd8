// With MPI, rank 0 leads: only it has a user, a clock and a folder. It tells the other ranks of each thing that it is about to
// do with the run, and they do the same with theirs.
import type { Case } from "../case/types.js";
import type { KernelKind } from "../engine/kernel.js";
import type { Ranks } from "../engine/ranks.js";

export type Order =
  | { kind: "start"; spec: Case; threads?: number; kernel?: KernelKind }
  | { kind: "resume"; file: string; set: readonly string[]; threads?: number }
  | { kind: "step" | "facts" | "checkpoint" | "stop" }
  /** A rank is to send these bytes of its own part of a section. */
  | { kind: "lend"; rank: number; section: "particles" | "inner"; from: number; to: number };

export const STEP: Order = { kind: "step" };

/** An order is the length of its JSON, and then that. A step, which is nearly every order, has the length zero. */
function transmit(ranks: Ranks, order: Order = STEP): Order {
  const text = order.kind === "step" ? new Uint8Array(0) : new TextEncoder().encode(JSON.stringify(order));
  const length = Uint32Array.of(text.length);
  ranks.broadcast(length);
  if (length[0] === 0) return STEP;
  const words = new Uint32Array(Math.ceil(length[0] / 4));
  const bytes = new Uint8Array(words.buffer, 0, length[0]);
  bytes.set(text);
  ranks.broadcast(words);
  return JSON.parse(new TextDecoder().decode(bytes));
}

export function nextOrder(ranks: Ranks): Order {
  return transmit(ranks);
}

const leaders = new WeakMap<Ranks, Leader>();

export class Leader {
  /** After a failure within an order, the other ranks wait for messages that will not come, and must be aborted. */
  isWithinOrder = false;
  private hasStopped = false;

  private constructor(readonly ranks: Ranks) {}

  static of(ranks: Ranks | undefined): Leader | undefined {
    if (ranks?.rank !== 0) return undefined;
    return leaders.get(ranks) ?? leaders.set(ranks, new Leader(ranks)).get(ranks);
  }

  async lead<T>(order: Order, action: () => Promise<T>): Promise<T> {
    transmit(this.ranks, order);
    this.isWithinOrder = true;
    const result = await action();
    this.isWithinOrder = false;
    return result;
  }

  borrow(order: Order & { kind: "lend" }, into: Uint8Array): void {
    transmit(this.ranks, order);
    this.ranks.receive(order.rank, new Uint32Array(into.buffer, into.byteOffset, into.length / 4));
  }

  stop(): void {
    if (this.isWithinOrder || this.hasStopped) return;
    this.hasStopped = true;
    transmit(this.ranks, { kind: "stop" });
  }
}
