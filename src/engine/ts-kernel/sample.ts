// Sums for the time averages, as in assembly/step/sample.ts. In f64 they can be taken about zero.
import { METHOD_DSMC, ParticleWords as P, TallyWords } from "../../generated/layout.js";
import type { Context } from "./context.js";

export function sample({ heap, world, work }: Context): void {
  const { f32, f64, i32 } = heap;
  const target = world.target >>> 2;
  const dsmcShare = Number(world.method === METHOD_DSMC);
  const firstRun = work.firstCell * world.speciesCount;
  let tally = (world.tallies >>> 2) + firstRun * TallyWords.size;
  for (
    let run = work.runs >>> 2, endRun = run + work.endCell * world.speciesCount - firstRun;
    run < endRun;
    run++, tally += TallyWords.size
  ) {
    let w1 = 0,
      sx = 0,
      sy = 0,
      sz = 0,
      xx = 0,
      yy = 0,
      zz = 0,
      xy = 0,
      yz = 0,
      zx = 0,
      qx = 0,
      qy = 0,
      qz = 0;
    for (let p = target + P.size * i32[run], last = target + P.size * i32[run + 1]; p < last; p += P.size) {
      const w = f32[p + P.weight],
        vx = f32[p + P.vx],
        vy = f32[p + P.vy],
        vz = f32[p + P.vz];
      const wx = w * vx,
        wy = w * vy,
        wz = w * vz;
      const square = vx * vx + vy * vy + vz * vz;
      w1 += w;
      sx += wx;
      sy += wy;
      sz += wz;
      xx += wx * vx;
      yy += wy * vy;
      zz += wz * vz;
      xy += wx * vy;
      yz += wy * vz;
      zx += wz * vx;
      qx += wx * square;
      qy += wy * square;
      qz += wz * square;
    }
    const count = i32[run + 1] - i32[run];
    f64[(tally + TallyWords.weight) >> 1] += w1;
    f64[(tally + TallyWords.particles) >> 1] += count;
    f64[(tally + TallyWords.collided) >> 1] += count * dsmcShare;
    addThree(f64, tally + TallyWords.cx, sx, sy, sz);
    addThree(f64, tally + TallyWords.cxx, xx, yy, zz);
    addThree(f64, tally + TallyWords.cxy, xy, yz, zx);
    addThree(f64, tally + TallyWords.qx, qx, qy, qz);
  }
}

function addThree(f64: Float64Array, word: number, x: number, y: number, z: number): void {
  f64[word >> 1] += x;
  f64[(word >> 1) + 1] += y;
  f64[(word >> 1) + 2] += z;
}
