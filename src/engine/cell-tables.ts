// What the kernel keeps for each cell from step to step: its sums over time, and what it remembers of its gas.
import * as Layout from "../generated/layout.js";
import type { CellTable, Division } from "./division.js";
import type { Heap } from "./heap.js";

/** Sums over time for every cell, as the kernel holds them: see Tally in the layout. */
export interface Tallies {
  sums: Float64Array;
  origins: Float32Array;
  /** InnerTally, which is empty without molecules. */
  inner: Float64Array;
}

/** Sums that are apart from the time averages. */
export type OtherTallies = "snapshot" | "exposure";
type Addresses = Record<string, number>;

export function keepsTrends({ order, matched, method }: Layout.WorldRecord): boolean {
  return order === 2 || matched === 1 || method === Layout.METHOD_HYBRID;
}

/** By the name of each table's address in the world: its bytes for a cell. */
function tallyBytes({ speciesCount, molecular }: Layout.WorldRecord): Addresses {
  return {
    tallies: speciesCount * Layout.TallyRecord.size,
    tallyOrigins: 16,
    innerTallies: molecular * speciesCount * Layout.InnerTallyRecord.size,
  };
}

function memoryBytes(world: Layout.WorldRecord): Addresses {
  const trends = Number(keepsTrends(world));
  return {
    credits: world.weighted * 4 * world.speciesCount,
    trends: trends * Layout.TrendRecord.size,
    depthTrends: world.layers ? trends * Layout.DepthTrendRecord.size : 0,
    currents: world.traces ? Layout.CurrentRecord.size : 0,
    warmths: world.ratesVary * Layout.WarmthRecord.size,
    // Otherwise all cells share one entry, which is written with the model.
    ...(world.ratesVary && { relaxations: world.speciesCount * Layout.RelaxationRecord.size }),
  };
}

export class CellTables {
  private readonly sets: Partial<Record<OtherTallies | "averages", Addresses>> = {};
  private readonly memories: Addresses;

  /** Allocates the tables for the world's cells. */
  constructor(
    private readonly heap: Heap,
    private readonly world: Layout.WorldRecord,
    private readonly division: Division,
  ) {
    this.memories = this.allocate(memoryBytes(world));
    Object.assign(world, this.memories);
    this.sampleInto();
  }

  /** Points the kernel at a set of sums, by default the time averages. */
  sampleInto(set?: OtherTallies): void {
    Object.assign(this.world, this.addressesOf(set));
  }

  /** Those of every cell, whichever rank has it. */
  tallies(set?: OtherTallies): Tallies {
    const tables = this.tablesOf(this.addressesOf(set), tallyBytes(this.world));
    this.division.shareCells(tables);
    const [sums, origins, inner] = tables.map(([address, bytes]) => [address, bytes * this.world.cellCount]);
    const { buffer } = this.heap;
    return {
      sums: new Float64Array(buffer, sums[0], sums[1] / 8),
      origins: new Float32Array(buffer, origins[0], origins[1] / 4),
      inner: new Float64Array(buffer, inner[0], inner[1] / 8),
    };
  }

  clear(set?: OtherTallies): void {
    for (const [address, bytes] of this.tablesOf(this.addressesOf(set), tallyBytes(this.world)))
      this.heap.clear(address, bytes * this.world.cellCount);
  }

  shareMemories(bounds?: number[]): void {
    this.division.shareCells(this.tablesOf(this.memories, memoryBytes(this.world)), bounds);
  }

  /** Follows a change of the cells' owners from these bounds. */
  handOver(bounds: number[]): void {
    this.shareMemories(bounds);
    for (const addresses of [this.sets.averages, this.sets.exposure])
      if (addresses) this.division.shareCells(this.tablesOf(addresses, tallyBytes(this.world)), bounds);
  }

  private addressesOf(set: OtherTallies | "averages" = "averages"): Addresses {
    this.sets[set] ??= this.allocate(tallyBytes(this.world));
    return this.sets[set];
  }

  private allocate(bytes: Addresses): Addresses {
    return Object.fromEntries(
      Object.entries(bytes).map(([name, each]) => [name, this.heap.allocate(each * this.world.cellCount)]),
    );
  }

  private tablesOf(addresses: Addresses, bytes: Addresses): CellTable[] {
    return Object.keys(bytes).map((name) => [addresses[name], bytes[name]]);
  }
}
