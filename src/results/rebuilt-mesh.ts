// The shapes of the cells from field.csv, which gives each cell's centroid and the size of its box, but not the slivers that joined it.
import type { Case } from "../case/types.js";
import { levelOf } from "../geometry/faces.js";
import { type Box, divide, type Frame, frameOf } from "../geometry/frame.js";
import { type Ring, shapeOf } from "../geometry/outline.js";
import { polygonsOf } from "../geometry/pockets.js";
import { Space } from "../geometry/space.js";
import { halvesOf } from "../geometry/spatial/chips.js";
import type { Room } from "../geometry/spatial/room.js";
import type { Surfaces } from "../geometry/surfaces.js";
import { clamp, norm } from "../math/portable.js";
import { AXES } from "../math/vectors.js";
import { type Mesh, outlinesOf } from "./mesh.js";
import { spatialMeshOf } from "./spatial-mesh.js";
import type { NumberTable } from "./table.js";

/** A box of the grid, the cells that were built around it, and if there are none, cells that are near. */
type Visit = (box: Box, own: number[], near: () => number[]) => void;

function baseCountsOf({ domain: { cells = [] } }: Case, { hasX, hasY }: Frame): number[] {
  return [hasX ? cells[0] : 1, hasY ? cells[Number(hasX)] : 1, cells[2]].map((count) => count ?? 1);
}

/** Halves each base cell as refinement did: along any axis in which all its cells are smaller than it. */
function forEachBox(spec: Case, frame: Frame, field: NumberTable, visit: Visit): void {
  const counts = baseCountsOf(spec, frame);
  const [centres, sizes] = [
    [field.x, field.y, field.z],
    [field.width, field.height, field.depth],
  ];
  const line = (axis: number, index: number): number =>
    divide(levelOf(frame, 2 * axis), levelOf(frame, 2 * axis + 1), index, counts[axis]);
  const numberOf = ([column, row, layer]: number[]): number => (layer * counts[1] + row) * counts[0] + column;
  const members = Array.from({ length: counts[0] * counts[1] * counts[2] }, (): number[] => []);
  for (const cell of field.x.keys()) {
    const share = (axis: number): number =>
      ((centres[axis]?.[cell] ?? 0) - line(axis, 0)) / (line(axis, 1) - line(axis, 0));
    members[numberOf(AXES.map((axis) => clamp(Math.floor(share(axis)), 0, counts[axis] - 1)))].push(cell);
  }
  const halve = (box: Box, own: number[], near: () => number[]): void => {
    const sizeAlong = (axis: number): number => levelOf(box, 2 * axis + 1) - levelOf(box, 2 * axis);
    const axis = AXES.find(
      (one) =>
        own.length > 0 && own.every((cell) => sizes[one]?.[cell] > 0 && sizes[one][cell] < 0.75 * sizeAlong(one)),
    );
    if (axis === undefined) visit(box, own, near);
    else {
      const middle = levelOf(box, 2 * axis) + sizeAlong(axis) / 2;
      for (const [side, half] of halvesOf(box, axis, middle).entries())
        halve(
          half,
          own.filter((cell) => Number(centres[axis][cell] >= middle) === side),
          () => own,
        );
    }
  };
  for (const [base, own] of members.entries()) {
    const place = [
      base % counts[0],
      Math.floor(base / counts[0]) % counts[1],
      Math.floor(base / (counts[0] * counts[1])),
    ];
    const [[x0, x1], [y0, y1], [z0, z1]] = AXES.map((axis) => [line(axis, place[axis]), line(axis, place[axis] + 1)]);
    const around = (): number[] =>
      Array.from({ length: 27 }, (_, way) => [way % 3, Math.floor(way / 3) % 3, Math.floor(way / 9)])
        .map((steps) => place.map((index, axis) => clamp(index + steps[axis] - 1, 0, counts[axis] - 1)))
        .flatMap((other) => members[numberOf(other)]);
    halve({ x0, y0, z0, x1, y1, z1 }, own, around);
  }
}

/** Each pocket of gas goes to the cell whose centroid is nearest. `walls` are those of a case in three dimensions. */
export function rebuiltMesh(spec: Case, field: NumberTable, walls?: { room: Room; surfaces: Surfaces }): Mesh {
  const frame = frameOf(spec.domain);
  const space = walls
    ? undefined
    : Space.of(
        frame,
        spec.bodies.map((body) => shapeOf(body)),
      );
  const [rects, spans, cells]: number[][] = [[], [], []];
  const polygons = new Map<number, Ring[]>();
  const add = (box: Box, among: number[], x = (box.x0 + box.x1) / 2, y = (box.y0 + box.y1) / 2): void => {
    const gapTo = (cell: number): number =>
      norm(field.x[cell] - x, field.y[cell] - y, walls ? field.z[cell] - (box.z0 + box.z1) / 2 : 0);
    cells.push(among.reduce((a, b) => (gapTo(b) < gapTo(a) ? b : a)));
    rects.push(box.x0, box.y0, box.x1, box.y1);
    spans.push(box.z0, box.z1);
  };
  forEachBox(spec, frame, field, (box, own, near) => {
    const among = own.length > 0 ? own : near();
    if (among.length === 0) return;
    if (!space) {
      for (const cell of own) add(box, [cell]);
      if (own.length === 0 && walls?.room.patchOf(box).pockets.length) add(box, among);
      return;
    }
    const patch = space.patchOf(box);
    for (const [pocket, { x, y }] of patch.pockets.entries()) {
      if (patch.hasWalls) polygons.set(cells.length, polygonsOf(patch.division, pocket));
      add(box, among, x, y);
    }
  });
  const boxes = { rects: Float64Array.from(rects), cells: Int32Array.from(cells) };
  if (walls) return spatialMeshOf({ ...boxes, spans: Float64Array.from(spans) }, { ...walls, spec });
  return { frame, ...boxes, polygons, ...outlinesOf(space?.solids.shapes ?? []) };
}
