// What only a run with molecules has.

/**
 * A particle's internal state. It lies in a table of its own, so that a run of atoms carries none. The table is packed,
 * and has only the first `World.innerWords` fields: those that some species of the run needs.
 */
@unmanaged
export class Inner {
  rotation: f32;
  /** The levels of the even modes and of the odd ones, `Molecule.levelBits` each, from the lowest bit up. */
  evenLevels: u32;
  oddLevels: u32;

  copyFrom(other: Inner, words: u32): void {
    this.rotation = other.rotation;
    if (words === 1) return;
    this.evenLevels = other.evenLevels;
    if (words === 3) this.oddLevels = other.oddLevels;
  }
  level(mode: u32, bits: u32): u32 {
    return ((mode & 1 ? this.oddLevels : this.evenLevels) >> ((mode >> 1) * bits)) & ((1 << bits) - 1);
  }
  addQuanta(mode: u32, bits: u32, quanta: i32): void {
    if (mode & 1) this.oddLevels += quanta << ((mode >> 1) * bits);
    else this.evenLevels += quanta << ((mode >> 1) * bits);
  }
}

/** One for each species. An atom has no degrees and no modes. */
@unmanaged
export class Molecule {
  rotationDegrees: u32;
  modeCount: u32;
  levelBits: u32;
  /** f32 a mode: its θ. */
  modes: usize;
}

/** An ordered pair of species, for the rotation of the first. It takes the mean share f of the energy at stake. */
@unmanaged
export class InelasticPair {
  /** 2/m*: the g² that a kelvin gives. */
  perEnergy: f32;
  /** Half the degrees of freedom of their relative motion in collisions, 5/2 − ω. */
  halfFreedom: f32;
  /** 1/(1 − f) and f/2. */
  reach: f32;
  halfShare: f32;

  get word(): v128 {
    return v128.load(changetype<usize>(this));
  }
}

/** How fast one species relaxes in one cell, as the host last found. */
@unmanaged
export class Relaxation {
  /** 1/Z. */
  rotationChance: f32;
  /** ν/Z for each unit of number density. */
  rotationRate: f32;
  vibrationRate: f32;
  /** The heat capacity of a mean mode, over k. */
  vibrationCapacity: f32;
}

/** A cell's running mean temperature, the running mean of that, and the particles behind them. */
@unmanaged
export class Warmth {
  rough: f32;
  recent: f32;
  samples: f32;
}

/** One species' Σw·ε of each kind. For a run over time, also Σw·ε·c about the cell's tally origin. */
@unmanaged
export class InnerTally {
  qx: f64;
  qy: f64;
  qz: f64;
  rotation: f64;
  vibration: f64;
}
