// How much of the kernel's memory a run takes, known before it starts.
import { innerWords } from "../gas/levels.js";
import * as Layout from "../generated/layout.js";
import type { Model, Settings } from "./model.js";

/** WebAssembly's addresses have 32 bits. */
export const KERNEL_MEMORY = 2 ** 32;

/** Two buffers, a sort key and a place, and a share of the blocks that they are dealt out in. */
export function bytesAParticle(mixture: Model["mixture"]): number {
  const record = Layout.ParticleRecord.size + 4 * innerWords(mixture);
  return 2 * record + 8 + Layout.BlockRecord.size / 100;
}

/** The settings and the species, and room for the walls of the largest outline. */
const FIXED_BYTES = 2 ** 25;
/** A triangle may have two sides, or be divided. */
const FACETS_A_WALL = 2;
/** Refinement leaves no fewer particles in a cell than this. */
const FEWEST_IN_A_CELL = 5;

export type Size = Pick<
  Settings,
  "method" | "order" | "exchange" | "particles" | "maxParticles" | "refine" | "columns" | "rows" | "layers" | "reweighs"
>;

/** `needed` is for starting. `generous` has room for all that refinement and snapshots could add. */
export function kernelBytes(
  { mixture, frame, space }: Pick<Model, "mixture" | "frame" | "space">,
  size: Size,
  threads: number,
): { needed: number; generous: number } {
  const species = mixture.count;
  const keepsTrends = size.order === 2 || size.exchange === "matched" || size.method === "hybrid";
  const mapped = frame.axisymmetric || space.walls.length > 0 || size.refine || size.reweighs;
  const molecular = Number(mixture.hasMolecules);
  const tallies = species * (Layout.TallyRecord.size + molecular * Layout.InnerTallyRecord.size) + 16;
  const rates = molecular * (species * Layout.RelaxationRecord.size + Layout.WarmthRecord.size);
  // A run has a start, a count for each thread and perhaps a credit. A census goes with each block of 256 cells.
  const runs = species * (4 * (1 + threads + Number(frame.axisymmetric)) + Layout.CensusRecord.size / 256);
  const lookup = mapped ? Layout.TileRecord.size + Layout.SquareRecord.size : 0;
  const trend = Layout.TrendRecord.size + (frame.hasZ ? Layout.DepthTrendRecord.size : 0);
  const cell = tallies + rates + runs + lookup + Layout.CellRecord.size + (keepsTrends ? trend : 0);
  const particle =
    bytesAParticle(mixture) +
    (species * (Layout.CensusRecord.size + molecular * Layout.InnerTallyRecord.size)) / Layout.BLOCK_SIZE;
  const workspaces = threads * (2 ** 17 + species * (species + 64) * 4 * Layout.MAX_BLOCK_CELLS);
  const cells = size.columns * size.rows * (size.layers ?? 1);
  const walls = frame.hasZ
    ? FACETS_A_WALL * space.walls.length * (Layout.FacetRecord.size + Layout.BoughRecord.size / 2)
    : 0;
  const needed = FIXED_BYTES + walls + workspaces + size.maxParticles * particle + cells * cell;
  const refined = size.refine ? size.particles / FEWEST_IN_A_CELL : 0;
  return { needed, generous: needed + refined * cell + (cells + refined) * tallies };
}

/** A rank also lists its leavers, and their keys. */
const MAIL_BYTES = 8;
/** A rank has room for this many times its share of `maxParticles`, and for some chunks more. While a grid changes it may hold two shares. */
const RANK_ROOM = { shares: 3, particles: 200_000, least: 1.5 };

/** The particles that one of several ranks could hold beside its other tables. */
function roomOfRank(parts: Parameters<typeof kernelBytes>[0], size: Size, threads: number): number {
  const { needed, generous } = kernelBytes(parts, { ...size, maxParticles: 0 }, threads);
  const tables = Math.min(generous, 2 * needed);
  return Math.max(Math.floor((KERNEL_MEMORY - tables) / (1.03 * (bytesAParticle(parts.mixture) + MAIL_BYTES))), 0);
}

/** The particles that so many ranks can hold in all. */
export function roomOfRanks(parts: Parameters<typeof kernelBytes>[0], size: Size, ranks: number): number {
  return Math.floor((ranks * roomOfRank(parts, size, 1)) / RANK_ROOM.least);
}

/** The particles that a process has room for, and the bytes to start its memory with. */
export function reserveOf(
  model: Model,
  threads: number,
  ranks: number | undefined,
): { capacity: number; bytes: number } {
  const { settings } = model;
  const wanted = ranks ? Math.ceil((RANK_ROOM.shares * settings.maxParticles) / ranks) + RANK_ROOM.particles : 0;
  const capacity = ranks ? Math.min(wanted, roomOfRank(model, settings, threads)) : settings.maxParticles;
  const { generous } = kernelBytes(model, { ...settings, maxParticles: capacity }, threads);
  return { capacity, bytes: generous + (ranks ? MAIL_BYTES * capacity : 0) };
}
