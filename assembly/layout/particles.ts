// Particles, the cells that they are sorted into, and what is summed over them.
import { MAX_SPECIES } from "./constants";

/** Two 128-bit words. Only a domain with a z axis reads or writes `z`. */
@unmanaged
export class Particle {
  x: f32;
  y: f32;
  z: f32;
  weight: f32;
  vx: f32;
  vy: f32;
  vz: f32;
  species: f32;

  get position(): v128 {
    return v128.load(changetype<usize>(this));
  }
  set position(word: v128) {
    v128.store(changetype<usize>(this), word);
  }
  get velocity(): v128 {
    return v128.load(changetype<usize>(this), 16);
  }
  set velocity(word: v128) {
    v128.store(changetype<usize>(this), word, 16);
  }
  /** Sets x and y of this particle from the low half of a word, and those of `other` from the high half. */
  storePlace(places: v128, other: Particle): void {
    v128.store64_lane(changetype<usize>(this), places, 0);
    v128.store64_lane(changetype<usize>(other), places, 1);
  }
  /** Likewise for vy and vz. */
  storeSwirl(velocities: v128, other: Particle): void {
    v128.store64_lane(changetype<usize>(this), velocities, 0, offsetof<Particle>("vy"));
    v128.store64_lane(changetype<usize>(other), velocities, 1, offsetof<Particle>("vy"));
  }
  get weights(): v128 {
    return v128.load32_splat(changetype<usize>(this), 12);
  }
  /** Adding 2²³ leaves a small whole number in the low bits, without a conversion's range checks. */
  get speciesIndex(): u32 {
    return reinterpret<u32>(this.species + 8388608) & (MAX_SPECIES - 1);
  }
}

@unmanaged
export class Species {
  mass: f32;
  /** 1/√mass: the thermal speed at 1 K. */
  speed: f32;
  /** The molecules of a unit of its weight, over those of the others'. It is below 1 for a trace. */
  share: f64;
}

/** The velocity of a cell's gas, as a long and a short running mean. The last lane of each has the particles behind it. */
@unmanaged
export class Current {
  lasting: v128;
  recent: v128;
  /** The energy in the difference between the present velocity and the lasting one, over 3kT/2. Twins make it above 1. */
  unrest: f32;
}

/** An ordered pair of species, with ln(σg) = logRate + exponent · ln(g²). */
@unmanaged
export class Pair {
  logRate: f32;
  exponent: f32;
  /** The first particle's share of a change in relative velocity: m₂/(m₁ + m₂). */
  recoil: f32;
  inverseAlpha: f32;

  get word(): v128 {
    return v128.load(changetype<usize>(this));
  }
}

/** Four DSMC trials, one a lane, with all that can be known before their velocities are. */
@unmanaged
export class Trials {
  /** The addresses of the partners. */
  firsts: v128;
  seconds: v128;
  /** The g² that passes the test, and the first partner's share of a change in g. */
  least: v128;
  recoils: v128;
  /** A random direction, of any length. For VSS also 1/α, which becomes the cosine of the deflection. */
  x: v128;
  y: v128;
  z: v128;
  cosines: v128;
  /** Only with molecules: the partners' species, the address of their cell's Relaxation, a uniform and an exponential deviate... */
  speciesA: v128;
  speciesB: v128;
  rates: v128;
  picks: v128;
  exponentials: v128;
  /** ...and the address of the Inner that may exchange, the share of the stake that it would get or −1, and the g² of a kelvin. */
  inners: v128;
  shares: v128;
  perEnergy: v128;
  /** Whether the four must take turns. */
  takeTurns: u32;

  first(lane: u32): Particle {
    return load<Particle>(changetype<usize>(this) + 4 * lane, offsetof<Trials>("firsts"));
  }
  second(lane: u32): Particle {
    return load<Particle>(changetype<usize>(this) + 4 * lane, offsetof<Trials>("seconds"));
  }
  lane<T>(offset: usize, lane: u32): T {
    return load<T>(changetype<usize>(this) + offset + 4 * lane);
  }
}

@unmanaged
export class Block {
  firstCell: u32;
  first: u32;
}

/** The runs that a thread's histogram holds lie between these. Each is on a cache line of its own. */
@unmanaged
export class Span {
  first: u32;
  end: u32;
  spare: v128;
  alsoSpare: v128;
  lastSpare: v128;
}

/** One species in one block: Σw, Σw·v and Σw·v². */
@unmanaged
export class Census {
  weight: f64;
  vx: f64;
  vy: f64;
  vz: f64;
  squared: f64;
}

@unmanaged
export class Cell {
  /** Number density that a unit of weight adds. */
  density: f32;
  weight: f32;
}

/** A base cell, divided evenly into squares. The whole numbers are held as f32 for the SIMD lookup. */
@unmanaged
export class Tile {
  firstSquare: u32;
  columns: f32;
  rows: f32;
  layers: f32;

  get word(): v128 {
    return v128.load(changetype<usize>(this));
  }
}

@unmanaged
export class Square {
  firstRun: u32;
  /** Square of a distance within which there is no wall; negative on or inside one. */
  clearance: f32;
  /** A heavier particle is split. */
  ceiling: f32;
  /** Negative where walls part the square: then it is the entry of the Fork that finds the cell. If it is positive,
   * it is the number of the square's Guard. */
  fork: i32;

  get word(): v128 {
    return v128.load(changetype<usize>(this));
  }
}

/** A plane that has behind it every wall within `world.guardReach` of a square. A short flight in front of it meets none. */
@unmanaged
export class Guard {
  x: f32;
  y: f32;
  z: f32;
  offset: f32;

  get word(): v128 {
    return v128.load(changetype<usize>(this));
  }
}

/** A plane that sends a point to the entry on its side: a cell from 0 up, or the fork −2 − entry. */
@unmanaged
export class Fork {
  x0: f64;
  y0: f64;
  z0: f64;
  normalX: f64;
  normalY: f64;
  normalZ: f64;
  below: i32;
  above: i32;
}

/** A particle that is being traced. */
@unmanaged
export class Flight {
  x: f64;
  y: f64;
  z: f64;
  vx: f64;
  vy: f64;
  vz: f64;
  /** What its present leg ends on: a face, or the address of a segment or facet. */
  face: u32;
  struck: usize;
  /** Whether that leg ends within a wall's skin. */
  grazing: u32;

  /** By axis, from 0 for x. */
  place(axis: u32): f64 {
    return load<f64>(changetype<usize>(this) + 8 * axis);
  }
  setPlace(axis: u32, value: f64): void {
    store<f64>(changetype<usize>(this) + 8 * axis, value);
  }
  setSpeed(axis: u32, value: f64): void {
    store<f64>(changetype<usize>(this) + 8 * axis, value, offsetof<Flight>("vx"));
  }
}

/** Four particles on their way, one a lane. */
@unmanaged
export class Move {
  squares: v128;
  x: v128;
  y: v128;
  /** The square of the distance flown. */
  reach: v128;
  weights: v128;
  /** The species, to which the new cell's first run is added. */
  keys: v128;
  /** Of the angle turned about the axis: sin and 1 − cos. */
  sine: v128;
  versine: v128;

  square(lane: u32): u32 {
    return load<u32>(changetype<usize>(this) + 4 * lane);
  }
}

/** The same in three dimensions, where the particles move at once and go back if they have to. */
@unmanaged
export class Leap {
  /** First their base cells, and then their squares. */
  squares: v128;
  /** How far into its base cell each is, as a share of the cell. */
  across: v128;
  up: v128;
  deep: v128;
  reach: v128;
  keys: v128;
  /** Each one's position before. */
  firstFrom: v128;
  secondFrom: v128;
  thirdFrom: v128;
  fourthFrom: v128;

  square(lane: u32): u32 {
    return load<u32>(changetype<usize>(this) + 4 * lane);
  }
  reachOf(lane: u32): f32 {
    return load<f32>(changetype<usize>(this) + 4 * lane, offsetof<Leap>("reach"));
  }
  from(lane: u32): v128 {
    return v128.load(changetype<usize>(this) + 16 * lane, offsetof<Leap>("firstFrom"));
  }
}

/** Sums over time for one run, with c measured from the cell's tally origin. */
@unmanaged
export class Tally {
  cx: f64;
  cy: f64;
  cz: f64;
  weight: f64;
  cxx: f64;
  cyy: f64;
  czz: f64;
  particles: f64;
  cxy: f64;
  cyz: f64;
  czx: f64;
  /** Particles sampled while the cell took DSMC. */
  collided: f64;
  qx: f64;
  qy: f64;
  qz: f64;
  unused: f64;

  /** Adds four f32 to the four fields of a row, counted from zero in the order above. */
  add(row: u32, sums: v128): void {
    const address = changetype<usize>(this) + row * 32;
    const upper = v128.shuffle<f32>(sums, sums, 2, 3, 2, 3);
    v128.store(address, f64x2.add(v128.load(address), f64x2.promote_low_f32x4(sums)));
    v128.store(address, f64x2.add(v128.load(address, 16), f64x2.promote_low_f32x4(upper)), 16);
  }
}
