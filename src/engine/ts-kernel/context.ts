import { MAX_BLOCK_CELLS, MAX_SPECIES, ParticleWords, SpeciesRecord, WORLD_ADDRESS, WorkspaceRecord, WorldRecord } from "../../generated/layout.js";
import { ln } from "../../math/portable.js";
import { Random } from "../../math/random.js";
import type { Heap } from "../heap.js";

/** Word offsets within a particle. */
export const { x: X, y: Y, weight: WEIGHT, vx: VX, vy: VY, vz: VZ, species: SPECIES, size: WORDS } = ParticleWords;

const TABLE_BITS = 12;
const logTable = Float64Array.from({ length: 1 << TABLE_BITS }, (_, index) => ln(1 + (index + 0.5) / (1 << TABLE_BITS)) - 127 * Math.LN2);
const scratch = new Float32Array(1);
const scratchBits = new Int32Array(scratch.buffer);

/** The logarithm to ±1e-4, with no mean error, in every engine alike. */
export function quickLog(value: number): number {
  scratch[0] = value;
  const bits = scratchBits[0];
  return (bits >> 23) * Math.LN2 + logTable[(bits >> (23 - TABLE_BITS)) & ((1 << TABLE_BITS) - 1)];
}

/** The fields of `Context.gases`. */
export const Gas = { first: 0, end: 1, mass: 2, weight: 3, grain: 4, energy: 5, ux: 6, uy: 7, uz: 8, xx: 9, yy: 10, zz: 11, xy: 12, yz: 13, zx: 14, size: 16 } as const;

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
