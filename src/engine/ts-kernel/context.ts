import {
  MAX_BLOCK_CELLS,
  MAX_SPECIES,
  SpeciesRecord,
  WORLD_ADDRESS,
  WorkspaceRecord,
  WorldRecord,
} from "../../generated/layout.js";
import { ln } from "../../math/portable.js";
import { Random } from "../../math/random.js";
import type { Heap } from "../heap.js";

enum LogTable {
  bits = 12,
  size = 1 << bits,
}
const logTable = Float64Array.from(
  { length: LogTable.size },
  (_, index) => ln(1 + (index + 0.5) / LogTable.size) - 127 * Math.LN2,
);
const scratch = new Float32Array(1);
const scratchBits = new Int32Array(scratch.buffer);

/** The logarithm to ±1e-4, with no mean error, in every engine alike. */
export function quickLog(value: number): number {
  scratch[0] = value;
  const bits = scratchBits[0];
  return (bits >> 23) * Math.LN2 + logTable[(bits >> (23 - LogTable.bits)) & (LogTable.size - 1)];
}

/** The fields of `Context.gases`. */
export enum Gas {
  first,
  end,
  mass,
  weight,
  grain,
  energy,
  ux,
  uy,
  uz,
  xx,
  yy,
  zz,
  xy,
  yz,
  zx,
  size,
}

/** One thread's state. Addresses are turned into word indices, which stay below 2³⁰. */
export class Context {
  readonly world: WorldRecord;
  readonly work: WorkspaceRecord;
  readonly random = new Random();
  readonly gases = new Float64Array(MAX_BLOCK_CELLS * Gas.size);
  readonly masses = new Float64Array(MAX_SPECIES);
  readonly speeds = new Float64Array(MAX_SPECIES);

  constructor(
    readonly heap: Heap,
    workspace: number,
  ) {
    this.world = new WorldRecord(heap, WORLD_ADDRESS);
    this.work = new WorkspaceRecord(heap, workspace);
    for (let s = 0; s < this.world.speciesCount; s++) {
      const species = SpeciesRecord.at(heap, this.world.species, s);
      this.masses[s] = species.mass;
      this.speeds[s] = species.speed;
    }
  }
}
