import { CellWords, ParticleWords as P, WorkspaceWords } from "../../generated/layout.js";
import type { Kernel } from "../kernel.js";
import type { Context } from "./context.js";
import { bounce, type PlainFace } from "./faces.js";

/** Particles are copied as four f64, which is half the loads and stores. No such pair of f32 makes a NaN. */
export function gather({ heap, world, work }: Context): void {
  const { f64, i32 } = heap;
  const source = world.source >>> 3;
  const places = world.places >>> 2;
  for (
    let index = work.first | 0, end = work.end | 0, to = (world.target >>> 3) + 4 * index;
    index < end;
    index++, to += 4
  ) {
    const from = source + 4 * i32[places + index];
    const a = f64[from],
      b = f64[from + 1],
      c = f64[from + 2],
      d = f64[from + 3];
    f64[to] = a;
    f64[to + 1] = b;
    f64[to + 2] = c;
    f64[to + 3] = d;
  }
}

/** The ranges of velocity and weight that the WebAssembly gather notes in passing. */
export function noteRanges({ heap: { f32 }, world, work }: Context, end: number): void {
  const first = (world.target >>> 2) + P.size * work.first;
  let lowX = f32[first + P.vx],
    lowY = f32[first + P.vy],
    lowZ = f32[first + P.vz],
    lowWeight = f32[first + P.weight];
  let highX = lowX,
    highY = lowY,
    highZ = lowZ,
    highWeight = lowWeight;
  for (let p = first | 0, last = ((world.target >>> 2) + P.size * end) | 0; p < last; p += P.size) {
    const vx = f32[p + P.vx],
      vy = f32[p + P.vy],
      vz = f32[p + P.vz],
      weight = f32[p + P.weight];
    if (vx < lowX) lowX = vx;
    if (vx > highX) highX = vx;
    if (vy < lowY) lowY = vy;
    if (vy > highY) highY = vy;
    if (vz < lowZ) lowZ = vz;
    if (vz > highZ) highZ = vz;
    if (weight < lowWeight) lowWeight = weight;
    if (weight > highWeight) highWeight = weight;
  }
  f32.set([lowX, lowY, lowZ], (work.address >>> 2) + WorkspaceWords.lowVelocity);
  f32.set([highX, highY, highZ], (work.address >>> 2) + WorkspaceWords.highVelocity);
  work.lowWeight = lowWeight;
  work.highWeight = highWeight;
}

export function endOfBlock({ heap, world, work }: Context): number {
  return heap.i32[(work.runs >>> 2) + (work.endCell - work.firstCell) * world.speciesCount];
}

export function push(context: Context, wasm: Kernel, faces?: PlainFace[]): void {
  const { heap, world, work } = context;
  const { f32, i32 } = heap;
  const { columnScale, rowScale, columns, rows, speciesCount } = world;
  const stepX = columnScale > 0 ? world.timeStep : 0;
  const stepY = rowScale > 0 ? world.timeStep : 0;
  const keys = world.keys >>> 2;
  for (
    let index = work.first, end = endOfBlock(context), p = (world.target >>> 2) + P.size * index;
    index < end;
    index++, p += P.size
  ) {
    const x = f32[p + P.x] + f32[p + P.vx] * stepX;
    const y = f32[p + P.y] + f32[p + P.vy] * stepY;
    const across = x * columnScale;
    const up = y * rowScale;
    if (across >= 0 && across < columns && up >= 0 && up < rows) {
      f32[p + P.x] = x;
      f32[p + P.y] = y;
      i32[keys + index] = ((up | 0) * columns + (across | 0)) * speciesCount + (f32[p + P.species] | 0);
    } else i32[keys + index] = faces ? bounce(context, faces, p) : wasm.trace(index);
  }
}

/** Without bodies or refinement the cells are the base grid, so no lookup is needed. */
export function pushAroundAxis(context: Context, wasm: Kernel): void {
  const { heap, world, work } = context;
  const { f32, i32 } = heap;
  const { columnScale, rowScale, columns, rows, speciesCount, timeStep, bottom } = world;
  const cellWeights = (world.cells >>> 2) + CellWords.weight;
  const keys = world.keys >>> 2;
  for (
    let index = work.first, end = endOfBlock(context), p = (world.target >>> 2) + P.size * index;
    index < end;
    index++, p += P.size
  ) {
    const vy = f32[p + P.vy];
    const vz = f32[p + P.vz];
    const x = f32[p + P.x] + f32[p + P.vx] * timeStep;
    const along = bottom + f32[p + P.y] + vy * timeStep;
    const sideways = vz * timeStep;
    const y = Math.sqrt(along * along + sideways * sideways);
    const across = x * columnScale;
    const up = (y - bottom) * rowScale;
    const cell = (up | 0) * columns + (across | 0);
    const clearOfCore = bottom === 0 || along > bottom;
    if (
      across >= 0 &&
      across < columns &&
      up > 0 &&
      up < rows &&
      clearOfCore &&
      f32[p + P.weight] <= f32[cellWeights + cell * CellWords.size]
    ) {
      f32[p + P.x] = x;
      f32[p + P.y] = y - bottom;
      f32[p + P.vy] = (along * vy + sideways * vz) / y;
      f32[p + P.vz] = (along * vz - sideways * vy) / y;
      i32[keys + index] = cell * speciesCount + (f32[p + P.species] | 0);
    } else i32[keys + index] = wasm.trace(index);
  }
}
