// A command under --mpi. Rank 0 carries it out, and the others follow.
import { cpus } from "node:os";
import { messageOf } from "../case/errors.js";
import type { Platform } from "../engine/platform.js";
import { clamp } from "../math/portable.js";
import { fileSource } from "../platform/disk.js";
import { joinMpi, type Mpi } from "../platform/mpi.js";
import { nodePlatform } from "../platform/node.js";
import { follow } from "../simulation/follower.js";
import { Leader } from "../simulation/leader.js";
import { say } from "./terminal.js";

function abort(mpi: Mpi, error: unknown): void {
  say(`Rank ${mpi.rank} failed, which ends the job. The last checkpoint stands. ${messageOf(error)}`);
  if (process.env.KNUDSEN_DEBUG) console.error(error);
  mpi.abort(1);
}

export async function onRanks(
  wanted: boolean | undefined,
  command: (platform: Platform) => Promise<void>,
): Promise<void> {
  if (!wanted) return command(nodePlatform);
  const mpi = await joinMpi();
  const cores = clamp(Math.floor(cpus().length / mpi.neighbours), 1, nodePlatform.cores);
  const platform = { ...nodePlatform, cores, ranks: mpi };
  const leader = Leader.of(mpi);
  // A launcher passes signals to every rank, and only the first may decide when to stop.
  if (!leader) for (const signal of ["SIGINT", "SIGTERM", "SIGUSR2"]) process.on(signal, () => undefined);
  try {
    await (leader ? command(platform) : follow(platform, mpi, fileSource));
  } catch (error) {
    if (!leader || leader.isWithinOrder) abort(mpi, error);
    throw error;
  } finally {
    leader?.stop();
    mpi.finalize();
  }
}
