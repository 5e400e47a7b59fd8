// DSMC, as in assembly/collide/dsmc.ts.
import { CellWords, ParticleWords as P, PairWords, WorkspaceWords } from "../../generated/layout.js";
import { exp } from "../../math/portable.js";
import type { Kernel } from "../kernel.js";
import { type Context, quickLog } from "./context.js";
import { endOfBlock, noteRanges } from "./move.js";

function logOfRateBound({ heap: { f32 }, world, work }: Context): number {
  const ranges = work.address >>> 2;
  let squaredSpeed = 0;
  for (let axis = 0; axis < 3; axis++) {
    const range = f32[ranges + WorkspaceWords.highVelocity + axis] - f32[ranges + WorkspaceWords.lowVelocity + axis];
    squaredSpeed += 1.1 * range * range;
  }
  let bound = Number.NEGATIVE_INFINITY;
  for (
    let index = 0, pair = world.pairs >>> 2;
    index < world.speciesCount * world.speciesCount;
    index++, pair += PairWords.size
  ) {
    bound = Math.max(bound, f32[pair + PairWords.logRate] + f32[pair + PairWords.exponent] * quickLog(squaredSpeed));
  }
  return bound;
}

/** Turns the relative velocity of particles a and b, by Marsaglia's method for a point on a sphere. */
function scatter({ heap: { f32 }, random }: Context, a: number, b: number, pair: number): void {
  const gx = f32[a + P.vx] - f32[b + P.vx];
  const gy = f32[a + P.vy] - f32[b + P.vy];
  const gz = f32[a + P.vz] - f32[b + P.vz];
  const speed = Math.sqrt(gx * gx + gy * gy + gz * gz);
  let u: number;
  let v: number;
  let square: number;
  do {
    u = 2 * random.uniform() - 1;
    v = 2 * random.uniform() - 1;
    square = u * u + v * v;
  } while (square >= 1);
  const radius = 2 * Math.sqrt(1 - square);
  let nx = u * radius;
  let ny = v * radius;
  let nz = 1 - 2 * square;
  const inverseAlpha = f32[pair + PairWords.inverseAlpha];
  if (inverseAlpha !== 1 && speed > 0) {
    const cosine = Math.min(2 * exp(quickLog(random.uniform()) * inverseAlpha) - 1, 1);
    const along = (nx * gx + ny * gy + nz * gz) / speed;
    const across = Math.sqrt((1 - cosine * cosine) / (1 - along * along + 1e-300));
    const forwards = (cosine - across * along) / speed;
    nx = across * nx + forwards * gx;
    ny = across * ny + forwards * gy;
    nz = across * nz + forwards * gz;
  }
  const recoil = f32[pair + PairWords.recoil];
  const dx = nx * speed - gx;
  const dy = ny * speed - gy;
  const dz = nz * speed - gz;
  f32[a + P.vx] += recoil * dx;
  f32[a + P.vy] += recoil * dy;
  f32[a + P.vz] += recoil * dz;
  f32[b + P.vx] -= (1 - recoil) * dx;
  f32[b + P.vy] -= (1 - recoil) * dy;
  f32[b + P.vz] -= (1 - recoil) * dz;
}

export function collide(context: Context, wasm: Kernel): void {
  const { heap, world, work, random } = context;
  const { f32, i32 } = heap;
  const end = endOfBlock(context);
  if (end - work.first < 2) return;
  noteRanges(context, end);
  if (work.lowWeight !== work.highWeight) {
    // That opens its random stream. Only a run with weights has other runs than the block's own, and it has opened it.
    if (!world.weighted) wasm.openBlock(work.block);
    wasm.collide();
    return;
  }
  const logBound = logOfRateBound(context);
  const halfSweep = 0.5 * world.timeStep * exp(logBound) * work.highWeight;
  const species = world.speciesCount;
  const target = world.target >>> 2;
  const pairs = world.pairs >>> 2;
  const densities = (world.cells >>> 2) + CellWords.density;
  let collisions = 0;
  for (
    let cell = work.firstCell, endCell = work.endCell, runs = work.runs >>> 2;
    cell < endCell;
    cell++, runs += species
  ) {
    const first = target + P.size * i32[runs];
    const size = i32[runs + species] - i32[runs];
    for (
      let trials = (halfSweep * f32[densities + cell * CellWords.size] * size * (size - 1) + random.uniform()) | 0;
      trials > 0;
      trials--
    ) {
      const one = (random.uniform() * size) | 0;
      const other = (random.uniform() * (size - 1)) | 0;
      const a = first + P.size * one;
      const b = first + P.size * (other + Number(other >= one));
      const pair = pairs + ((f32[a + P.species] | 0) * species + (f32[b + P.species] | 0)) * PairWords.size;
      const gx = f32[a + P.vx] - f32[b + P.vx];
      const gy = f32[a + P.vy] - f32[b + P.vy];
      const gz = f32[a + P.vz] - f32[b + P.vz];
      const logRate =
        f32[pair + PairWords.logRate] + f32[pair + PairWords.exponent] * quickLog(gx * gx + gy * gy + gz * gz);
      if (logRate < logBound + quickLog(random.uniform())) continue;
      scatter(context, a, b, pair);
      collisions++;
    }
  }
  work.collisions += collisions;
}
