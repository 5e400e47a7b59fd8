// Faces, walls and inflow.

@unmanaged
export class Boundary {
  /** What multiplies the rates of its emitters, and the share of an opening that is open. */
  strength: f64;
  openShare: f64;
  vx: f64;
  vy: f64;
  vz: f64;
  spin: f64;
  centerX: f64;
  centerY: f64;
  kind: u32;
  /** A Contact for each species. */
  contacts: usize;
  /** Whether it reflects as Cercignani, Lampis and Lord have it, and not as Maxwell does. */
  scatters: u32;
  /** Whether what enters and leaves through it pushes on it, and whether its elements' Gauges are kept. */
  bearsFlow: u32;
  gauged: u32;
}

/** How a wall treats one species. */
@unmanaged
export class Contact {
  /** The share that leaves with the wall's temperature: in Maxwell's model in all ways, and else in its internal modes. */
  accommodation: f64;
  /** Of the energy along the normal, and of the momentum along the wall. */
  normal: f64;
  tangential: f64;
  sticking: f64;
  /** The share that recombines, the heat of that for each atom, and the species that it makes. */
  catalysis: f64;
  heat: f64;
  product: f64;
}

/**
 * The elements of xmin, xmax, ymin, ymax, zmin or zmax, in rising order along the face. In three dimensions they form
 * rows: a row runs along the axis after the face's own, in the cycle x, y, z, and rows follow each other along the last.
 */
@unmanaged
export class Face {
  firstElement: u32;
  endElement: u32;
  rowLength: u32;
}

@unmanaged
export class Element {
  /** Where the element ends along its face, and where its row does. */
  upTo: f64;
  rowUpTo: f64;
  temperature: f64;
  /** The number of its Boundary, and of the FlowTallies that count what passes it. */
  meter: u32;
}

/** Fixed-point sums: whole numbers add up the same in any order, so threads may share them. */
@unmanaged
export class ElementTally {
  number: i64;
  normal: i64;
  tangential: i64;
  forceX: i64;
  forceY: i64;
  forceZ: i64;
  heat: i64;
  massIn: i64;
  massOut: i64;
  /** The part of `heat` that recombination gives. */
  catalyticHeat: i64;
}

/** The weight of one species that has passed an opening or a gate each way, in the counts of an ElementTally's number. */
@unmanaged
export class FlowTally {
  entered: i64;
  left: i64;
}

/** What the host steers an element by, since it last looked: Σw, and Σw·m times 1, |vₙ|, 1/|vₙ| and the loss of v²/2. */
@unmanaged
export class Gauge {
  arrivals: i64;
  netMass: i64;
  momentum: i64;
  dwell: i64;
  heat: i64;
}

/** A piece of a plane that counts the particles which cross it: the points with n·p = offset that are within a box. */
@unmanaged
export class Gate {
  normalX: f64;
  normalY: f64;
  normalZ: f64;
  offset: f64;
  lowX: f64;
  lowY: f64;
  lowZ: f64;
  highX: f64;
  highY: f64;
  highZ: f64;
  meter: u32;
}

/** A piece of a body that particles enter through: a corner, the edges from it, and the normal. A line has one edge. */
@unmanaged
export class Port {
  x: f64;
  y: f64;
  z: f64;
  firstX: f64;
  firstY: f64;
  firstZ: f64;
  secondX: f64;
  secondY: f64;
  secondZ: f64;
  normalX: f64;
  normalY: f64;
  normalZ: f64;
}

/** One side of a straight piece of wall. The normal points into the gas, to the right of the way it runs. */
@unmanaged
export class Segment {
  x0: f64;
  y0: f64;
  normalX: f64;
  normalY: f64;
  length: f64;
  /** Nearer than this, an f32 position could be taken for one on the other side. */
  skin: f32;
  element: u32;
}

/** Measured as particles are: the boxes of a tree node's four children, 4i + 1 to 4i + 4. Nodes past the last branch are segments. */
@unmanaged
export class Branch {
  lowX: v128;
  lowY: v128;
  highX: v128;
  highY: v128;
}

/** The points with x·X + y·Y + z·Z = offset. */
@unmanaged
export class Plane {
  x: f64;
  y: f64;
  z: f64;
  offset: f64;

  heightOf(x: f64, y: f64, z: f64): f64 {
    return this.x * x + this.y * y + this.z * z - this.offset;
  }
}

/** One side of a triangle of wall. It starts with four Planes: its own, which faces the gas, and three that face it from its edges. */
@unmanaged
export class Facet {
  ownLow: v128;
  ownHigh: v128;
  firstLow: v128;
  firstHigh: v128;
  secondLow: v128;
  secondHigh: v128;
  thirdLow: v128;
  thirdHigh: v128;
  element: u32;

  plane(index: u32): Plane {
    return changetype<Plane>(changetype<usize>(this) + index * offsetof<Plane>());
  }
}

/** The boxes of four children, as src/geometry/spatial/box-tree.ts lays them out. A child is a Bough, or the facet ~child. */
@unmanaged
export class Bough {
  lowX: v128;
  lowY: v128;
  lowZ: v128;
  highX: v128;
  highY: v128;
  highZ: v128;
  children: v128;

  child(lane: u32): i32 {
    return load<i32>(changetype<usize>(this) + 4 * lane, offsetof<Bough>("children"));
  }
}

/** A triangle that particles enter through, in the two coordinates along its face: a corner, and the edges from it. */
@unmanaged
export class Inlet {
  u: f64;
  v: f64;
  firstU: f64;
  firstV: f64;
  secondU: f64;
  secondV: f64;
}

/** One species entering through one element or, in three dimensions, through the Inlet of the same index. */
@unmanaged
export class Emitter {
  from: f64;
  to: f64;
  vx: f64;
  vy: f64;
  vz: f64;
  thermalSpeed: f64;
  rotationalTemperature: f32;
  vibrationalTemperature: f32;
  /** Mean number of particles a second. */
  rate: f64;
  weight: f32;
  species: u32;
  face: u32;
  element: u32;
  /** The addresses of its Boundary and, on a body, of its Port. */
  boundary: usize;
  port: usize;
  /** Whether particles come at even intervals, as from a feed or where they are heavy. Otherwise they come at random. */
  isEven: u32;
  /** Index just past this step's particles. */
  end: u32;

  drift(axis: u32): f64 {
    return load<f64>(changetype<usize>(this) + 8 * axis, offsetof<Emitter>("vx"));
  }
}
