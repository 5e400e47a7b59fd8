// With traces a block is laid out in two parts: first all the other species, cell by cell, and then the traces. Each part
// has runs of its own, in which the other's species are empty, so every stage can work on either as on a whole block.
import { from, get, put } from "../access";
import { world } from "../layout";
import { work } from "../workspace";

function layOut(runs: usize, start: u32, wanted: u32): u32 {
  const species = world.speciesCount;
  const sorted = work.runs;
  let next = start;
  let run: u32 = 0;
  for (let cell = work.firstCell; cell < work.endCell; cell++)
    for (let s: u32 = 0; s < species; s++, run++) {
      put<u32>(runs, run, next);
      if (((world.traces >> s) & 1) !== wanted) continue;
      for (let index = get<u32>(sorted, run), end = get<u32>(sorted, run + 1); index < end; index++)
        put<u32>(world.places, next++, get<u32>(world.keys, index));
    }
  put<u32>(runs, run, next);
  return next;
}

/** Comes before the gather, whose order it changes. The last step's keys are of no more use, and serve as scratch. */
export function orderParts(): void {
  for (let index = work.first; index < work.end; index++) put<u32>(world.keys, index, get<u32>(world.places, index));
  work.otherRuns = from(work.partRuns, (work.endCell - work.firstCell) * world.speciesCount + 1);
  work.otherFirst = layOut(work.partRuns, work.first, 0);
  work.otherEnd = layOut(work.otherRuns, work.otherFirst, 1);
}

/** Follows the gather, and leaves the first part in hand. */
export function takeFirstPart(): void {
  work.runs = work.partRuns;
  work.end = work.otherFirst;
  work.otherLowWeight = work.lowWeight;
}

export function switchParts(): void {
  const first = work.first;
  const end = work.end;
  const runs = work.runs;
  const thinned = work.thinnedRuns;
  const lowWeight = work.lowWeight;
  work.first = work.otherFirst;
  work.end = work.otherEnd;
  work.runs = work.otherRuns;
  work.thinnedRuns = work.otherThinnedRuns;
  work.lowWeight = work.otherLowWeight;
  work.otherFirst = first;
  work.otherEnd = end;
  work.otherRuns = runs;
  work.otherThinnedRuns = thinned;
  work.otherLowWeight = lowWeight;
}
