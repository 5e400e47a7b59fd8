// What cutting and refining a grid need of a box with walls in it. A Patch is one in the plane, and a Block in space.
import type { Place } from "../case/types.js";
import type { Fork } from "./forks.js";
import type { Box } from "./frame.js";

export const ALONG_X = 0;
export const ALONG_Y = 1;
export const ALONG_Z = 2;
export type Axis = typeof ALONG_X | typeof ALONG_Y | typeof ALONG_Z;

/** Gas that no wall parts. */
export interface PocketMeasures {
  /** Its area in the plane, or its volume in space. */
  size: number;
  /** The centroid, which a curved pocket need not hold. */
  x: number;
  y: number;
  z?: number;
  /** A point that is in it. */
  inside: Place;
}

export interface Parcel extends Box {
  /** Whether a wall runs through or along it. If none does, it is all solid or all clear. */
  readonly hasWalls: boolean;
  readonly solid: boolean;
  readonly clear: boolean;
  readonly pockets: readonly PocketMeasures[];
  readonly gasShare: number;
  sizeAlong(axis: Axis): number;
  /** At the middle, unless a place is given. */
  split(axis: Axis, at?: number): [Parcel, Parcel];
  /** Points just outside the parcel, to which a pocket is open. */
  doorsOf(pocket: number): Place[];
  /** Adds the forks that lead to its pockets' cells, and returns its entry: see forks.ts. */
  addForks(forks: Fork[], cellOf: (pocket: number) => number): number;
}
