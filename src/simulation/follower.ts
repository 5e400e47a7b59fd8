// The life of every rank but the first.
import type { Platform } from "../engine/platform.js";
import type { Ranks } from "../engine/ranks.js";
import { openCheckpoint, ownParticleBytes, restoreRun, saveRun } from "./checkpoint.js";
import type { ByteSource } from "./checkpoint-format.js";
import { nextOrder, type Order } from "./leader.js";
import { machineryOf } from "./machinery.js";
import { modelOf } from "./model.js";
import { Run } from "./run.js";

async function begin(platform: Platform, order: Order, open: (file: string) => ByteSource): Promise<Run | undefined> {
  if (order.kind === "start") {
    const model = modelOf(order.spec, order.kernel, platform.ranks?.size);
    return Run.start(platform, model, machineryOf(platform, model, order));
  }
  if (order.kind !== "resume") return undefined;
  const checkpoint = openCheckpoint(open(order.file), order.file, order.set, { isChecked: true });
  const { kernel } = checkpoint.stored;
  return restoreRun(platform, checkpoint, machineryOf(platform, checkpoint.model, { threads: order.threads, kernel }));
}

export async function follow(platform: Platform, ranks: Ranks, open: (file: string) => ByteSource): Promise<void> {
  const run = await begin(platform, nextOrder(ranks), open);
  if (!run) return;
  for (let order = nextOrder(ranks); order.kind !== "stop"; order = nextOrder(ranks)) {
    if (order.kind === "step") await run.advance();
    else if (order.kind === "facts") await run.facts();
    else if (order.kind === "checkpoint") await saveRun(run);
    else if (order.kind === "lend" && order.rank === ranks.rank) {
      const { buffer, byteOffset } = ownParticleBytes(run.engine)[order.section];
      ranks.send(new Uint32Array(buffer, byteOffset + order.from, (order.to - order.from) / 4));
    }
  }
  await run.engine.stop();
}
