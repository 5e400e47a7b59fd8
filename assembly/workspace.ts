// The calling thread's workspace. Each thread has its own instance of the module, so globals are thread-local.
import { at, from, get } from "./access";
import { Block, Component, MAX_BLOCK_CELLS, Particle, Workspace, world } from "./layout";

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

/** The place of a gas in column `column` of a table of columns. */
export function entry(column: u32, slot: u32): u32 {
  return column * MAX_BLOCK_CELLS + slot;
}

/** The column of two different species in a table with one for each pair. */
export function pairColumn(s: u32, r: u32): u32 {
  const later = max(s, r);
  return ((later * (later - 1)) >> 1) + min(s, r);
}

export function componentOf(slot: u32, species: u32): Component {
  return at<Component>(work.components, slot * world.speciesCount + species);
}

export function endOfBlock(): u32 {
  return get<u32>(runsOf(work.endCell), 0);
}

/** The number, among all that enter in this step, of the particle at a place behind the sorted ones. */
export function entrantAt(place: u32): u32 {
  return world.firstEntrant + place - at<Block>(world.blocks, world.cellBlockCount).first;
}

/** The run that removed particles are sorted into. */
export function removedRun(): u32 {
  return world.cellCount * world.speciesCount;
}

/** The runs of this rank's cells. A process that is alone has all. */
export function firstOwnRun(): u32 {
  return world.firstCell * world.speciesCount;
}

export function endOwnRun(): u32 {
  return world.endCell * world.speciesCount;
}

export function countsOf(thread: u32): usize {
  return from(world.counts, thread * world.countStride);
}
