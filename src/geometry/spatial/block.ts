// A box with the walls that lie in it, and the pockets of gas that they leave. It is to space what a Patch is to the plane.
import { sum } from "../../math/portable.js";
import { along, minus, times, type Vector } from "../../math/vectors.js";
import { levelOf, SIDES } from "../faces.js";
import { type Fork, forkIndex, SOLID } from "../forks.js";
import type { Box } from "../frame.js";
import type { Axis, Parcel, PocketMeasures } from "../parcel.js";
import { type Chip, type Cut, cutBox, halvesOf, isSolidBox, type Medium, splitWalls, wholeChip } from "./chips.js";
import { Groups } from "./edges.js";
import { axisPlane, heightOver, highOf, lowOf } from "./polygons.js";
import type { Wall } from "./walls.js";

/** Gas of less than this share of the box, which seems open to nothing, is a splinter that its doors missed. */
const SPLINTER = 1e-3;

interface Division {
  cut: Cut;
  pockets: (PocketMeasures & { chips: Chip[] })[];
}

function chipsOf(cut: Cut): Chip[] {
  return !cut ? [] : "plane" in cut ? [...chipsOf(cut.below), ...chipsOf(cut.above)] : [cut];
}

function chipAt(cut: Cut, point: Vector): Chip | undefined {
  return cut && "plane" in cut ? chipAt(heightOver(cut.plane, point) > 0 ? cut.above : cut.below, point) : cut;
}

export class Block implements Parcel {
  readonly x0: number;
  readonly y0: number;
  readonly z0: number;
  readonly x1: number;
  readonly y1: number;
  readonly z1: number;
  private divided: Division | undefined;
  private halves: [Block, Block][] | undefined;
  private whole: PocketMeasures[] | undefined;

  private constructor(
    box: Box,
    private readonly walls: readonly Wall[],
    private readonly medium: Medium,
    /** Whether it is solid throughout. Its parts inherit that, and so need not ask. */
    readonly solid = walls.length === 0 && isSolidBox(box, medium),
  ) {
    this.x0 = box.x0;
    this.y0 = box.y0;
    this.z0 = box.z0;
    this.x1 = box.x1;
    this.y1 = box.y1;
    this.z1 = box.z1;
  }

  static of(box: Box, near: readonly Wall[], medium: Medium): Block {
    const within = SIDES.reduce(
      (walls, side) => splitWalls(axisPlane(side >> 1, levelOf(box, side)), walls, medium, true)[1 - (side % 2)],
      near,
    );
    return new Block(box, within, medium);
  }

  get hasWalls(): boolean {
    return this.walls.length > 0;
  }

  get clear(): boolean {
    return !this.hasWalls && !this.solid;
  }

  get pockets(): readonly PocketMeasures[] {
    if (!this.clear) return this.division.pockets;
    // Nearly all blocks are clear, so they are spared the chips.
    const x = (this.x0 + this.x1) / 2;
    const y = (this.y0 + this.y1) / 2;
    const z = (this.z0 + this.z1) / 2;
    this.whole ??= [{ size: this.volume, x, y, z, inside: [x, y, z] }];
    return this.whole;
  }

  get gasShare(): number {
    return this.hasWalls ? sum(this.pockets.map(({ size }) => size)) / this.volume : Number(!this.solid);
  }

  sizeAlong(axis: Axis): number {
    return levelOf(this, 2 * axis + 1) - levelOf(this, 2 * axis);
  }

  /** Refinement tries a halving before it takes it, so a block with walls keeps its halves until they are taken. */
  split(axis: Axis, at?: number): [Block, Block] {
    const tried = at === undefined && this.halves?.[axis];
    if (tried) {
      this.halves = undefined;
      return tried;
    }
    const level = at ?? (levelOf(this, 2 * axis) + levelOf(this, 2 * axis + 1)) / 2;
    const boxes = halvesOf(this, axis, level);
    const { walls, medium, solid } = this;
    if (!this.hasWalls) return [new Block(boxes[0], walls, medium, solid), new Block(boxes[1], walls, medium, solid)];
    const parts = splitWalls(axisPlane(axis, level), walls, medium, true);
    const halves: [Block, Block] = [new Block(boxes[0], parts[0], medium), new Block(boxes[1], parts[1], medium)];
    if (at === undefined) this.halves = Object.assign(this.halves ?? [], { [axis]: halves });
    return halves;
  }

  doorsOf(pocket: number): Vector[] {
    return this.division.pockets[pocket].chips.flatMap((chip) => chip.doors()).filter((door) => !this.holds(door));
  }

  addForks(forks: Fork[], cellOf: (pocket: number) => number): number {
    const { cut, pockets } = this.division;
    if (pockets.length < 2) return pockets.length === 0 ? SOLID : cellOf(0);
    const cells = new Map(pockets.flatMap(({ chips }, pocket) => chips.map((chip) => [chip, cellOf(pocket)])));
    const entryOf = (part: Cut): number => {
      if (!part || !("plane" in part)) return (part && cells.get(part)) ?? SOLID;
      const [below, above] = [entryOf(part.below), entryOf(part.above)];
      if (below === SOLID || above === SOLID || below === above) return below === SOLID ? above : below;
      const [normalX, normalY, normalZ] = part.plane.normal;
      const [x0, y0, z0] = times(part.plane.normal, part.plane.offset);
      return forkIndex(forks.push({ x0, y0, z0, normalX, normalY, normalZ, below, above }) - 1);
    };
    return entryOf(cut);
  }

  private get volume(): number {
    return this.sizeAlong(0) * this.sizeAlong(1) * this.sizeAlong(2);
  }

  private holds(point: Vector): boolean {
    return [minus(point, lowOf(this)), minus(highOf(this), point)].every((gaps) => Math.min(...gaps) >= 0);
  }

  private get division(): Division {
    if (this.divided) return this.divided;
    const cut = this.hasWalls
      ? cutBox(this, this.walls, this.medium)
      : this.solid
        ? undefined
        : wholeChip(this, this.medium);
    const chips = chipsOf(cut);
    const pockets = this.connect(
      cut,
      chips.filter(({ isThin }) => !isThin),
    ).map((members) => {
      const size = sum(members.map(({ volume }) => volume));
      const [x, y, z] = members.reduce(
        (mean: Vector, chip) => along(mean, chip.centroid, chip.volume / size),
        [0, 0, 0],
      );
      return { size, x, y, z, inside: members.reduce((a, b) => (b.volume > a.volume ? b : a)).inside, chips: members };
    });
    // The gas of thin chips and splinters counts with the largest pocket.
    const rest = sum(chips.map(({ volume }) => volume)) - sum(pockets.map(({ size }) => size));
    if (pockets.length > 0) pockets.reduce((a, b) => (b.size > a.size ? b : a)).size += rest;
    this.divided = { cut, pockets };
    return this.divided;
  }

  /** A door is clear of every wall, so no two chips are ever joined through one. */
  private connect(cut: Cut, chips: Chip[]): Chip[][] {
    if (chips.length < 2) return chips.map((chip) => [chip]);
    const numbers = new Map<Chip | undefined, number>(chips.map((chip, index) => [chip, index]));
    const groups = new Groups(chips.length);
    const leadsOut = chips.map((chip, index) => {
      const doors = chip.doors();
      const inner = doors.filter((door) => this.holds(door));
      for (const door of inner) groups.join(index, numbers.get(chipAt(cut, door)) ?? index);
      return inner.length < doors.length;
    });
    const members = new Map<number, number[]>();
    for (const [index, root] of groups.roots().entries()) {
      if (root === index) members.set(root, []);
      members.get(root)?.push(index);
    }
    return [...members.values()]
      .filter(
        (group) =>
          group.some((index) => leadsOut[index]) ||
          sum(group.map((index) => chips[index].volume)) > SPLINTER * this.volume,
      )
      .map((group) => group.map((index) => chips[index]));
  }
}
