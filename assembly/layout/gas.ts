// The gas of a cell, as ESBGK works on it and remembers it.

/** The gas in a cell during one relaxation. Vectors have three lanes; tensors are (xx, yy, zz) and (xy, yz, zx). */
@unmanaged
export class Gas {
  velocity: v128;
  centroid: v128;
  /** Π, the pressure tensor over the pressure. */
  stressDiagonal: v128;
  stressOffDiagonal: v128;
  weight: f32;
  mass: f32;
  /** Σw·m·c², which relaxation must keep. */
  energy: f32;
  temperature: f32;
  /** Σw²m / Σw·m: the weight that the estimate of the mean velocity uses up. */
  grain: f32;
  cell: u32;
  first: u32;
  end: u32;

  /** (weight, mass, energy, temperature). */
  get totals(): v128 {
    return v128.load(changetype<usize>(this), offsetof<Gas>("weight"));
  }
}

/** The Cholesky factor of a Gas's target A: it turns three normal deviates into a velocity of covariance A. */
@unmanaged
export class Shape {
  columnX: v128;
  columnY: v128;
  columnZ: v128;
}

/** One species of a Gas. Only matched exchange reads it. */
@unmanaged
export class Component {
  /** (ux, uy, uz, Σw). */
  velocity: v128;
  /** Σw·x, to find its centroid. */
  places: v128;
  /** Its target's velocity less the mixture's, then the target's thermal speed. */
  target: v128;
  /** What redrawing added to its Σw·m·c, then to its Σw·m·c². */
  gain: v128;
  /** The shift, then the stretch, that settle it: v gains shift + stretch·c. */
  correction: v128;
  /** Σw·c² about its own velocity. */
  spread: f32;
}

/** Four gases, one a lane, as matched exchange works on them. */
@unmanaged
export class GasQuad {
  weight: v128;
  mass: v128;
  temperature: v128;
  grain: v128;
  /** The number density of a unit of weight, times the time step. */
  perWeight: v128;
  heatX: v128;
  heatY: v128;
  heatZ: v128;
  /** The part of the variance of velocity that the slopes explain which may be mere noise. */
  doubtfulShear: v128;
}

/** One species of a GasQuad. Velocities and energies are about the mixture's velocity. */
@unmanaged
export class SpeciesQuad {
  weight: v128;
  /** The species' own temperature over the mixture's. */
  temperatureRatio: v128;
  /** Its mean velocity, and its heat: Σw·m·c² about that mean. */
  meanX: v128;
  meanY: v128;
  meanZ: v128;
  heat: v128;
  /** Its mean velocity and its mean m·c², without what the flow's variation across the cell adds to them. */
  driftX: v128;
  driftY: v128;
  driftZ: v128;
  energy: v128;
  /** The sum over the other species of the drag times their mass in the cell. */
  slowing: v128;
  /** What exchange with the other species adds to the drift and the energy in this step, on average. */
  changeX: v128;
  changeY: v128;
  changeZ: v128;
  energyGain: v128;
  /** The random part of the momentum that it receives, and the expected square of that. */
  kickX: v128;
  kickY: v128;
  kickZ: v128;
  kickVariance: v128;
  /** The random part of the heat that it receives. */
  heatKick: v128;
  /** Its heat after redrawing, or zero if that is too little to stretch, and what stretching should add to it. */
  pliableHeat: v128;
  missingHeat: v128;
  /** What must be added to its mean velocity after redrawing, and that mean. */
  shiftX: v128;
  shiftY: v128;
  shiftZ: v128;
  redrawnX: v128;
  redrawnY: v128;
  redrawnZ: v128;
}

/** The Gaussian from which one species of the cell in hand is redrawn. */
@unmanaged
export class SpeciesTarget {
  /** Its mean, less the cell's velocity. */
  offset: v128;
  /** Its thermal speed, over the one that all species share. */
  speed: f32;
  mass: f32;
}

/** What a cell remembers of recent steps: running means, and the slopes fitted to them. */
@unmanaged
export class Trend {
  /** d/dx and d/dy of (ux, uy, uz, ln T). */
  slopeX: v128;
  slopeY: v128;
  /** The velocity covariance that those slopes account for. */
  shearDiagonal: v128;
  shearOffDiagonal: v128;
  /** Heat flux a molecule, without the enthalpy that diffusion carries. */
  heatFlux: v128;
  /** Covariance of x and of y with (vx, vy, vz, T). */
  momentX: v128;
  momentY: v128;
  /** Covariance of position (xx, yy, xy). */
  extent: v128;
  /** The pressure tensor over the pressure. */
  stressDiagonal: v128;
  stressOffDiagonal: v128;
  /** Particles behind the running means. */
  samples: f32;
  takesDsmc: u32;
  temperature: f32;
  /** p/μ. */
  stressRate: f32;
  /** The steps for which a few particles stay in the cell together. */
  dwell: f32;
  /** The velocity, as a short running mean. */
  flowX: f32;
  flowY: f32;
  flowZ: f32;
}

/** The part of a Trend that only a domain with a z axis has. */
@unmanaged
export class DepthTrend {
  slopeZ: v128;
  momentZ: v128;
  /** Covariance of z with (x, y, z). */
  extent: v128;
}
