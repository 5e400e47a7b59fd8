// What the threads share, and what each owns.
import { WORLD_ADDRESS } from "./constants";

/** What all threads share: the settings of the run and the address of each table. */
@unmanaged
export class World {
  timeStep: f64;
  width: f64;
  /** The inner radius, or zero in the plane. */
  bottom: f64;
  top: f64;
  depth: f64;
  /** A few f32 steps of the largest coordinate. */
  skin: f64;
  /** How far each segment or facet stands in front of its wall: hundreds of f64 steps of the largest coordinate. */
  clearance: f64;
  /** Fixed-point counts per unit of w, w·m, w·m·v and w·m·v² in an ElementTally. */
  numberScale: f64;
  massScale: f64;
  momentumScale: f64;
  energyScale: f64;

  /** A Gauge's counts for a unit of weight, and the mass over k and the speed that its sums are measured in. */
  gaugeScale: f64;
  gaugeMass: f64;
  gaugeSpeed: f64;
  /** The velocity that the body force adds in half a second. */
  kickX: f32;
  kickY: f32;
  kickZ: f32;
  /** The particles that a Current remembers, and the most steps. */
  currentMemory: f32;
  currentSteps: f32;
  seed: u32;
  step: u32;
  method: u32;
  order: u32;
  matched: u32;
  sampling: u32;
  surveying: u32;
  takingCensus: u32;
  molecular: u32;
  innerWords: u32;
  /** Whether each cell has rates of relaxation of its own, and whether this step renews them. */
  ratesVary: u32;
  rating: u32;

  speciesCount: u32;
  cellCount: u32;
  columns: u32;
  rows: u32;
  /** Zero without a z axis. */
  layers: u32;
  /** Base cells per metre; zero along an axis that the domain does not have. */
  columnScale: f32;
  rowScale: f32;
  layerScale: f32;
  axisymmetric: u32;
  /** Whether cells are found through tiles and squares. Otherwise they are the base grid. */
  mapped: u32;
  /** Whether particles are split and thinned to their cell's weight. Otherwise they keep theirs. */
  weighted: u32;

  /** The threads that are at work, and those that have tables. */
  threadCount: u32;
  mostThreads: u32;
  /** This process among those that share the domain, its cells, and the cells of a chunk: see src/engine/division.ts. */
  rank: u32;
  rankCount: u32;
  firstCell: u32;
  endCell: u32;
  chunkCells: u32;
  /** Among all the particles that enter in this step, the first that this rank makes. */
  firstEntrant: u32;
  countStride: u32;
  cellBlockCount: u32;
  blockCount: u32;
  emitterCount: u32;
  segmentCount: u32;
  branchCount: u32;
  facetCount: u32;
  gateCount: u32;
  /** The FlowTallies from those of one thread to those of the next. */
  flowStride: u32;
  /** Only with reactions: the ReactionTallies of a thread, and whether they are only counted. */
  channelCount: u32;
  frozen: u32;
  /** The particles that the buffers hold, where those that this step's reactions make will go, and how many there are. */
  capacity: u32;
  firstNewborn: u32;
  births: u32;
  /** Whether any pair scatters by VSS, and whether any molecule rotates about three axes. */
  hasSoftPairs: u32;
  hasTops: u32;
  /** A bit for each species that is a trace. */
  traces: u32;
  /** The square of the longest flight that a Guard vouches for. */
  guardReach: f32;

  /** Particles as the last step left them, and the buffer that this step gathers them into. */
  source: usize;
  target: usize;
  /** u32 a particle: its sort key, and the index in `source` of each sorted place. */
  keys: usize;
  places: usize;
  /** u32 a run: where it starts once sorted. One more run, at the end, collects removed particles. */
  starts: usize;
  /** u32 a run and thread: a histogram during the move, then cursors during the sort. */
  counts: usize;
  spans: usize;
  /** See src/engine/mail.ts. Only ranks have the rest: u32 a rank, or a rank and kind of mail, and u32 a leaver. */
  arrivals: usize;
  rankRuns: usize;
  mailCounts: usize;
  mailCursors: usize;
  leavers: usize;
  mailKeys: usize;
  /** u32 a thread: the particles in its share of the runs. */
  shareTotals: usize;
  blocks: usize;
  censuses: usize;
  species: usize;
  pairs: usize;
  cells: usize;
  tiles: usize;
  squares: usize;
  forks: usize;
  /** f32 a run: the part of a particle that thinning owes it. */
  credits: usize;
  trends: usize;
  tallies: usize;
  /** v128 a cell: the velocity that its tallies are taken about. The last lane is 1 once it is set. */
  tallyOrigins: usize;
  boundaries: usize;
  faces: usize;
  elements: usize;
  elementTallies: usize;
  segments: usize;
  branches: usize;
  emitters: usize;
  /** A FlowTally for each thread, meter and species, a Gauge for each element, and with traces a Current for each cell. */
  flowTallies: usize;
  gauges: usize;
  gates: usize;
  currents: usize;

  /** Only in three dimensions. */
  depthTrends: usize;
  facets: usize;
  boughs: usize;
  guards: usize;
  inlets: usize;

  /** Only with molecules: the Inner of `source` and of `target`, and the tables of molecules.ts. */
  innerSource: usize;
  innerTarget: usize;
  molecules: usize;
  inelasticPairs: usize;
  /** For each run, or for each species unless `ratesVary`. */
  relaxations: usize;
  warmths: usize;
  innerTallies: usize;
  innerCensuses: usize;

  /** Only with reactions: the tables of reactions.ts, an f64 a bin that bounds the chances of triples, and a u32 a block. */
  channels: usize;
  pairMeetings: usize;
  tripleMeetings: usize;
  reactionTallies: usize;
  tripleBounds: usize;
  newborns: usize;
}

/** What one thread owns: the block in hand, and scratch space. */
@unmanaged
export class Workspace {
  /** Bounds on the velocity and position words of the block's particles. */
  lowVelocity: v128;
  highVelocity: v128;
  lowWeight: f32;
  highWeight: f32;
  collisions: f64;
  /** Written and never read, so that the compiler keeps the gather's reads ahead. */
  prefetched: u32;
  thread: u32;
  block: u32;
  firstCell: u32;
  endCell: u32;
  first: u32;
  end: u32;
  /** The particles at the block's end that reactions have removed. */
  deaths: u32;
  /** Starts of the block's runs: part of World.starts, or `thinnedRuns`. */
  runs: usize;
  thinnedRuns: usize;
  /** With traces a block has two parts, and these stand for the one that is not in hand: see traces.ts. */
  otherFirst: u32;
  otherEnd: u32;
  otherRuns: usize;
  otherThinnedRuns: usize;
  otherLowWeight: f32;
  partRuns: usize;
  /** usize a thread: the histograms that reach this thread's share of the runs. */
  counters: usize;
  draws: usize;
  rawDraws: usize;
  logTable: usize;
  /** u32 a DSMC trial: the first particle of its cell, and how many the cell has... */
  trialStarts: usize;
  trialSizes: usize;
  /** ...and for each four of them the random bits that pick their pairs, and a Trials. */
  trialBits: usize;
  trials: usize;
  /** u32 a cell: the random bits that round its number of trials. */
  roundings: usize;
  /** f32 a species: the radius of a sphere around its velocities. */
  reaches: usize;
  /** The random bits behind one species' targets in four cells. */
  targetBits: usize;
  moves: usize;
  /** u32 for each of those groups that has a particle which may meet a wall: the group, and below it a bit for each. */
  doubtful: usize;
  flight: usize;
  stack: usize;
  nearby: usize;
  gases: usize;
  shapes: usize;
  components: usize;
  gasQuads: usize;
  speciesQuads: usize;
  speciesTargets: usize;
  /** Columns of MAX_BLOCK_CELLS f32 that the host's transport model reads... */
  temperature: usize;
  speciesDensity: usize;
  speciesTemperature: usize;
  pairTemperature: usize;
  /** ...and writes: p/μ, αPr, (16/3)m*Ω⁽¹⁾(1)/k a pair, and heat flux a molecule over the mean. */
  stressRate: usize;
  alphaPrandtl: usize;
  friction: usize;
  heatShare: usize;
  /** Like columns, of the kernel's own: see chances.ts, exchange.ts (skips, drags) and settle.ts (surpluses). */
  probabilities: usize;
  gaps: usize;
  skips: usize;
  kappas: usize;
  drags: usize;
  surpluses: usize;
  /** Only with molecules. Columns that the host reads: the recent temperature and the density of one particle... */
  recentTemperature: usize;
  grainDensity: usize;
  /** ...and writes, for each species: see Relaxation. */
  rotationChance: usize;
  rotationRate: usize;
  vibrationRate: usize;
  vibrationCapacity: usize;
  /** usize a DSMC trial: the Relaxation of its cell's first species. */
  trialRates: usize;
  /** f32 for each species' rotation and vibration: the exchanges to expect, added up to there. */
  channels: usize;
  /** u32 for each of the particles that react: its index. */
  members: usize;
}

export const world = changetype<World>(WORLD_ADDRESS);
