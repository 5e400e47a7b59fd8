// Particles that reactions add and remove.
//
// A new particle takes a place at the far end of the buffer, in whatever order the threads come, and joins its block's
// list. After the step they are all brought down behind the others, block by block, so their order is that of one thread.
import { get, put } from "../access";
import { innerAt } from "../inner/state";
import { WORLD_ADDRESS, World, world } from "../layout";
import { add } from "../math/simd";
import { halfKick } from "../move/force";
import { trace } from "../move/trace";
import { endOfBlock, particleAt, removedRun, work } from "../workspace";

/** No particle has this place. */
export const NOWHERE: u32 = 0xffffffff;

function copyParticle(to: u32, from: u32): void {
  particleAt(to).position = particleAt(from).position;
  particleAt(to).velocity = particleAt(from).velocity;
  innerAt(to).copyFrom(innerAt(from), world.innerWords);
}

export function forgetNewborns(): void {
  put<u32>(world.newborns, work.block, NOWHERE);
}

/** The place of a copy of a particle, which `launch` must move. Without room it is NOWHERE, and the host ends the run. */
export function bear(parent: u32): u32 {
  const counter = WORLD_ADDRESS + offsetof<World>("births");
  const earlier = ASC_FEATURE_THREADS ? atomic.add<u32>(counter, 1) : world.births++;
  if (world.firstNewborn + earlier >= world.capacity) return NOWHERE;
  const index = world.capacity - 1 - earlier;
  put<u32>(world.places, index, get<u32>(world.newborns, work.block));
  put<u32>(world.newborns, work.block, index);
  copyParticle(index, parent);
  return index;
}

export function launch(index: u32): void {
  const particle = particleAt(index);
  particle.velocity = add(particle.velocity, halfKick());
  put<u32>(world.keys, index, trace(index));
  particle.velocity = add(particle.velocity, halfKick());
}

/** Fills the places of the block's particles that have no weight from its end. Its runs then hold no more. */
export function bury(): void {
  const end = endOfBlock();
  for (let index = end; index-- > work.first; ) {
    if (particleAt(index).weight > 0) continue;
    const last = end - ++work.deaths;
    copyParticle(index, last);
    put<u32>(world.keys, last, removedRun());
  }
}

/** Follows the step, on one thread. */
export function adoptNewborns(): void {
  let next = world.firstNewborn;
  for (let block: u32 = 0; block < world.cellBlockCount; block++)
    for (let index = get<u32>(world.newborns, block); index !== NOWHERE; index = get<u32>(world.places, index)) {
      put<u32>(world.keys, next, get<u32>(world.keys, index));
      copyParticle(next++, index);
    }
}
