// The parts of a body that the case names by the boxes that they are in.
import type { Body } from "../case/types.js";
import type { Frame } from "./frame.js";

/** A wall this share of the domain from a box is in it, so that a box may be flat. */
const NEAR = 1e-6;

export class Regions {
  /** The planes that bound the boxes: an axis, and a level along it. */
  readonly bounds: [axis: number, level: number][];
  readonly tolerance: number;
  private readonly boxes: { name: string; ranges: [axis: number, low: number, high: number][] }[];

  constructor({ parts = {} }: Body, frame: Frame) {
    this.tolerance = NEAR * frame.widest;
    this.boxes = Object.entries(parts).flatMap(([name, { region }]) => {
      const ranges = [region?.x, region?.y ?? region?.r, region?.z].flatMap(
        (range, axis): [number, number, number][] => (range ? [[axis, ...range]] : []),
      );
      return region ? [{ name, ranges }] : [];
    });
    this.bounds = this.boxes.flatMap(({ ranges }) =>
      ranges.flatMap(([axis, ...ends]) => ends.map((end): [number, number] => [axis, end])),
    );
  }

  /** A later box covers an earlier one. */
  nameAt(place: readonly number[]): string | undefined {
    return this.boxes.findLast(({ ranges }) =>
      ranges.every(([axis, low, high]) => place[axis] >= low - this.tolerance && place[axis] <= high + this.tolerance),
    )?.name;
  }
}
