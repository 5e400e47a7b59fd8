// The particles that leave for the cells of another rank. See src/engine/mail.ts.
import { at, get, getFour, put } from "../access";
import { innerIn } from "../inner/state";
import { MAIL_KINDS, Particle, RUN_MASK, world } from "../layout";
import { endOwnRun, firstOwnRun, removedRun } from "../workspace";

/** A leaver is sorted into the run after the removed particles. Its own key waits in its place, which is free by now. */
function leavingRun(): u32 {
  return endOwnRun() + 1;
}

/** Marks those that are not in this rank's cells or, to take their turn among what other ranks send, all. */
export function markLeavers(first: u32, end: u32, all: bool): void {
  const keys = world.keys;
  const firstRun = firstOwnRun();
  const length = all ? 0 : endOwnRun() - firstRun;
  for (let group = first; group < end; group += 4) {
    const runs = v128.and(getFour(keys, group), i32x4.splat(RUN_MASK));
    const foreign = i32x4.ge_u(i32x4.sub(runs, i32x4.splat(firstRun)), i32x4.splat(length));
    for (let lanes = i32x4.bitmask(foreign); lanes !== 0 && group + ctz(lanes) < end; lanes &= lanes - 1) {
      const index = group + ctz(lanes);
      const key = get<u32>(keys, index);
      put<u32>(world.places, index, key);
      put<u32>(keys, index, key === removedRun() ? endOwnRun() : leavingRun());
    }
  }
}

/** The last rank whose cells start at or before the leaver's. */
function destinationOf(index: u32): u32 {
  const run = get<u32>(world.places, index) & RUN_MASK;
  let low: u32 = 0;
  let high = world.rankCount - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (get<u32>(world.rankRuns, middle) <= run) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Adds the leavers in a range to a list that has so many, and counts them as mail of a kind. Returns the list's length. */
export function listLeavers(first: u32, end: u32, kind: u32, listed: u32): u32 {
  const keys = world.keys;
  const leaving = i32x4.splat(leavingRun());
  let count = listed;
  for (let group = first; group < end; group += 4) {
    let lanes = i32x4.bitmask(i32x4.eq(getFour(keys, group), leaving));
    for (; lanes !== 0 && group + ctz(lanes) < end; lanes &= lanes - 1) {
      const entry = MAIL_KINDS * destinationOf(group + ctz(lanes)) + kind;
      put<u32>(world.mailCounts, entry, get<u32>(world.mailCounts, entry) + 1);
      put<u32>(world.leavers, count++, group + ctz(lanes));
    }
  }
  return count;
}

/** Copies the listed leavers to the idle buffer, from the cursor of each one's destination on. */
export function packLeavers(count: u32): void {
  const words = world.innerWords;
  for (let entry: u32 = 0; entry < count; entry++) {
    const index = get<u32>(world.leavers, entry);
    const destination = destinationOf(index);
    const slot = get<u32>(world.mailCursors, destination);
    put<u32>(world.mailCursors, destination, slot + 1);
    put<u32>(world.mailKeys, slot, get<u32>(world.places, index));
    at<Particle>(world.target, slot).position = at<Particle>(world.source, index).position;
    at<Particle>(world.target, slot).velocity = at<Particle>(world.source, index).velocity;
    if (words) innerIn(world.innerTarget, slot, words).copyFrom(innerIn(world.innerSource, index, words), words);
  }
}
