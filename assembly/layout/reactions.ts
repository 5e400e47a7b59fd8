// What only a run with reactions has.

/** The channels by which two or three species react. There is one for each order that they may be picked in. */
@unmanaged
export class Meeting {
  firstChannel: u32;
  endChannel: u32;
}

/** One way of one reaction. Its tables have an f64 for each bin of energy: see src/gas/reactions/channels.ts. */
@unmanaged
export class Channel {
  threshold: f32;
  cost: f32;
  /** Half the degrees of freedom in the relative motion of the products. */
  halfFreedom: f32;
  /** The reactant that becomes the first product: the partner, if there is one. */
  firstReactant: u32;
  productCount: u32;
  firstProduct: u32;
  secondProduct: u32;
  thirdProduct: u32;
  chances: usize;
  shortfalls: usize;
  lumped: usize;
  /** The number of its ReactionTally. */
  tally: u32;

  product(place: u32): u32 {
    return load<u32>(changetype<usize>(this) + 4 * place, offsetof<Channel>("firstProduct"));
  }
}

/** Whole numbers, which add up the same in any order: events, their weight in a Gauge's counts, and their shortfalls. */
@unmanaged
export class ReactionTally {
  events: f64;
  amount: f64;
  wanted: f64;
}
