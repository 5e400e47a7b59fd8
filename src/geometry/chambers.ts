// The parts of the gas that walls seal off from each other, or that only gaps join.
import type { Place } from "../case/types.js";
import { along, vectorAt } from "../math/vectors.js";
import { type BaseGrid, Pockets } from "./cut-grid.js";
import { DisjointSets } from "./disjoint-sets.js";
import { levelOf, pointOn, sidesOf } from "./faces.js";
import { depthAt } from "./frame.js";
import type { Grid } from "./grid.js";
import { lengthOf, middleOf } from "./lines.js";
import { type Opening, placeBeside } from "./openings.js";
import { weldDistance } from "./solids.js";
import type { AnySpace } from "./space.js";
import { areaOfPolygon, middleOfPolygon, triangleAt } from "./spatial/polygons.js";
import type { Surfaces } from "./surfaces.js";

export interface Chamber {
  volume: number;
  /** The centroid of its gas. */
  x: number;
  y: number;
  z?: number;
}

/** Any grid finds the same chambers, and soonest if each leaf has few walls. */
function gridFor({ walls, frame }: AnySpace): BaseGrid {
  if (walls.length === 0) return { columns: 1, rows: 1, layers: 1 };
  const count = frame.hasZ ? 12 : Math.max(16, Math.round(Math.sqrt(walls.length) / 2));
  return { columns: count, rows: count, layers: frame.hasZ ? count : 1 };
}

export class Chambers {
  readonly all: Chamber[] = [];
  /** The chamber that each wall element faces, or −1 for one that is hidden. */
  readonly ofElement: Int32Array;
  private readonly pockets: Pockets;
  private readonly ofPocket: Int32Array;

  constructor(
    private readonly space: AnySpace,
    openings: readonly Opening[],
    private readonly surfaces: Surfaces,
  ) {
    const { elements, segments, facets } = surfaces;
    const divided = space.dividedBy(openings.filter(({ stretch }) => !stretch));
    this.pockets = new Pockets(divided, gridFor(space));
    this.ofPocket = this.measure(this.connect(divided, elements));
    this.ofElement = Int32Array.from(elements, ({ side, middle, area }) =>
      side < 0 || area === 0 || facets ? -1 : this.onFace(side, middle),
    );
    for (const segment of segments)
      if (this.ofElement[segment.element] < 0) this.ofElement[segment.element] = this.beside(segment, 1);
    const largest = new Float64Array(elements.length);
    for (let facet = 0; facets && facet < facets.wetted; facet++) {
      const [element, points] = [facets.elements[facet], triangleAt(facets.corners, facet)];
      if (areaOfPolygon(points) <= largest[element]) continue;
      largest[element] = areaOfPolygon(points);
      this.ofElement[element] = this.at(
        ...along(middleOfPolygon(points), vectorAt(facets.normals, facet), space.tolerance),
      );
    }
  }

  /** The chambers on the two sides of a gap, or the one at an opening in a face. */
  endsOf(opening: Opening): number[] {
    const { stretch, throat, mouth } = opening;
    if (mouth) return [this.ofElement[mouth.element]];
    if (!stretch) return [1, -1].map((way) => this.beside(opening, way));
    if (!throat) return [this.onFace(stretch.side, middleOf(opening))];
    // The middle of a face may be hidden.
    return [
      this.ofElement[
        this.surfaces.elements.findIndex(
          ({ side, patch, area }) => side === stretch.side && patch === stretch.patch && area > 0,
        )
      ],
    ];
  }

  /** The chamber of each cell, or −1 for one that curves so that its centroid is not in it. */
  ofCells(grid: Grid): Int32Array {
    return new Int32Array(grid.count).map((_, cell) => {
      if (this.all.length === 1) return 0;
      const center = grid.centerOf(cell);
      return grid.cellAt(...center) === cell && !this.space.isSolid(...center) ? this.at(...center) : -1;
    });
  }

  private at(x: number, y: number, z?: number): number {
    return this.ofPocket[this.pockets.at(x, y, z)] ?? -1;
  }

  /** The chamber to the right (1) or left (−1) of a line's middle, or ahead of a throat or behind it. */
  private beside(line: Opening, side: number): number {
    const step = line.throat ? lengthOf(line) / 8 : Math.min(weldDistance(this.space.frame) / 2, lengthOf(line));
    return this.at(...placeBeside(line, side * step));
  }

  private onFace(side: number, [x, y]: Place): number {
    return this.at(...pointOn(this.space.frame, side, side < 2 ? y : x, 2 * this.space.tolerance));
  }

  private connect(divided: AnySpace, elements: Surfaces["elements"]): DisjointSets {
    const { pockets } = this;
    const { frame, tolerance } = divided;
    const sets = new DisjointSets();
    const wrapping = sidesOf(frame).filter((side) =>
      elements.some((element) => element.side === side && element.boundary.type === "periodic"),
    );
    const wrapped = (door: Place): Place => {
      const outward = (side: number): number => (side % 2 === 0 ? -1 : 1);
      const side = wrapping.find((one) => outward(one) * ((door[one >> 1] ?? 0) - levelOf(frame, one)) > 0);
      return side === undefined
        ? door
        : (door.with(side >> 1, levelOf(frame, side ^ 1) + outward(side) * 2 * tolerance) as Place);
    };
    for (let leaf = 0; leaf < pockets.leaves.count; leaf++) {
      const parcel = pockets.cut.get(leaf) ?? divided.patchOf(pockets.leaves.rect(leaf));
      const count = Math.min(pockets.firsts[leaf + 1] - pockets.firsts[leaf], parcel.pockets.length);
      for (let index = 0; index < count; index++)
        for (const other of parcel.doorsOf(index).map((door) => pockets.at(...wrapped(door))))
          if (other >= 0) sets.join(pockets.firsts[leaf] + index, other);
    }
    return sets;
  }

  private measure(sets: DisjointSets): Int32Array {
    const numbers = new Map<number, number>();
    const areas: number[] = [];
    const ofPocket = new Int32Array(this.pockets.count);
    this.pockets.forEach((pocket, area, x, y, z) => {
      const root = sets.rootOf(pocket);
      const number = numbers.get(root) ?? this.all.push({ volume: 0, x: 0, y: 0 }) - 1;
      const chamber = this.all[number];
      numbers.set(root, number);
      ofPocket[pocket] = number;
      areas[number] = (areas[number] ?? 0) + area;
      chamber.volume += area * depthAt(this.space.frame, y);
      chamber.x += (area / areas[number]) * (x - chamber.x);
      chamber.y += (area / areas[number]) * (y - chamber.y);
      if (this.space.frame.hasZ) chamber.z = (chamber.z ?? 0) + (area / areas[number]) * (z - (chamber.z ?? 0));
    });
    return ofPocket;
  }
}
