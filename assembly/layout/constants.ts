export const WORLD_ADDRESS: u32 = 1024;
export const MAX_SPECIES: u32 = 32;

/** A block closes once its particles, plus CELL_COST for each cell, reach BLOCK_SIZE. */
export const BLOCK_SIZE: u32 = 1024;
export const CELL_COST: u32 = 4;
export const MAX_BLOCK_CELLS: u32 = 260;
export const INFLOW_BLOCK_SIZE: u32 = 128;
/** Sums in f32 run over at most this many particles before they join a larger total. */
export const SUM_CHUNK: u32 = 512;

/** A sort key is a run (cell × species count + species), with the number of extra copies above it. */
export const COPIES_SHIFT: u32 = 26;
export const RUN_MASK: u32 = 67108863;
export const MAX_COPIES: u32 = 64;

export const MOVE_GROUPS: u32 = 32;
export const DRAW_COUNT: u32 = 64;
export const TRIAL_CAPACITY: u32 = 256;
/** Vectors of random bits that a target takes: three for its mean, one for its temperature, one for the first skip. */
export const TARGET_BITS: u32 = 5;
export const LOG_TABLE_BITS: u32 = 10;
export const TREE_STACK_DEPTH: u32 = 160;

export const METHOD_FREE: u32 = 0;
export const METHOD_ESBGK: u32 = 1;
export const METHOD_DSMC: u32 = 2;
export const METHOD_HYBRID: u32 = 3;

export const KIND_WALL: u32 = 0;
export const KIND_MIRROR: u32 = 1;
export const KIND_PERIODIC: u32 = 2;
export const KIND_OPEN: u32 = 3;

export const SAMPLE_NONE: u32 = 0;
export const SAMPLE_BEFORE: u32 = 1;
export const SAMPLE_AFTER: u32 = 2;

export const REACTION_BINS: u32 = 320;
/** The chance of a triple grows without bound as its energy falls, so those below T over this have one chance. */
export const LUMPING: u32 = 2;
/** Counts of a ReactionTally for an event that lacks nothing of its rate. */
export const SHORTFALL_COUNTS: u32 = 1024;

/** Particles that change rank have moved, entered, or been made by a reaction. */
export const MAIL_KINDS: u32 = 3;
