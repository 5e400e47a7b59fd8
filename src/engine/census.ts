// The totals of the whole domain, from those of its blocks.
import { BlockRecord, CensusRecord, InnerTallyRecord, type WorldRecord } from "../generated/layout.js";
import type { Division } from "./division.js";
import type { Heap } from "./heap.js";

const ENTRIES = 7;

/**
 * For each species: Σw, Σw·v (three components), Σw·v², and Σw·ε/k of rotation and of vibration. They are added up by
 * chunks, which gives the same bits however the ranks share those.
 */
export function censusOf(heap: Heap, world: WorldRecord, division: Division): number[][] {
  const { speciesCount, chunkCells, molecular } = world;
  const sums = new Float64Array(division.chunkCount * speciesCount * ENTRIES);
  for (let block = 0; block < world.cellBlockCount; block++) {
    const chunk = Math.floor(BlockRecord.at(heap, world.blocks, block).firstCell / chunkCells);
    for (let s = 0, at = chunk * speciesCount * ENTRIES; s < speciesCount; s++, at += ENTRIES) {
      const census = CensusRecord.at(heap, world.censuses, block * speciesCount + s);
      sums[at] += census.weight;
      sums[at + 1] += census.vx;
      sums[at + 2] += census.vy;
      sums[at + 3] += census.vz;
      sums[at + 4] += census.squared;
      if (!molecular) continue;
      const inner = InnerTallyRecord.at(heap, world.innerCensuses, block * speciesCount + s);
      sums[at + 5] += inner.rotation;
      sums[at + 6] += inner.vibration;
    }
  }
  division.ranks?.add(sums);
  const width = speciesCount * ENTRIES;
  for (let at = width; at < sums.length; at++) sums[at % width] += sums[at];
  return Array.from({ length: speciesCount }, (_, s) => [...sums.subarray(s * ENTRIES, (s + 1) * ENTRIES)]);
}
