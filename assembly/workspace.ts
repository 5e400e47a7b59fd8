// The calling thread's workspace. Each thread has its own instance of the module, so globals are thread-local.
import { at, from, get, Particle, Workspace, world } from "./layout";

export let work = changetype<Workspace>(0);

export function useWorkspace(address: usize): void {
  work = changetype<Workspace>(address);
}

/** A particle of the step in progress, in sorted order. */
export function particleAt(index: u32): Particle {
  return at<Particle>(world.target, index);
}

/** The starts of a cell's runs, one for each species, followed by the cell's end. */
export function runsOf(cell: u32): usize {
  return from(work.runs, (cell - work.firstCell) * world.speciesCount);
}

export function endOfBlock(): u32 {
  return get<u32>(runsOf(work.endCell), 0);
}

/** The run that removed particles are sorted into. */
export function removedRun(): u32 {
  return world.cellCount * world.speciesCount;
}

export function countsOf(thread: u32): usize {
  return from(world.counts, thread * world.countStride);
}
