// The paper's ESBGK, as in assembly/collide: moments.ts, target.ts, relax.ts and conserve.ts.
import { CellWords, MAX_BLOCK_CELLS, ParticleWords as P } from "../../generated/layout.js";
import { type Context, Gas, quickLog } from "./context.js";

/** Sums in f64 need no shift of origin. Returns false if the cell has nothing to relax to. */
function measureCell({ heap, world, work, gases, masses }: Context, cell: number, runs: number, slot: number): boolean {
  const { f32, i32 } = heap;
  const target = world.target >>> 2;
  const density = f32[(world.cells >>> 2) + cell * CellWords.size + CellWords.density];
  const densities = (work.speciesDensity >>> 2) + slot;
  const temperatures = (work.speciesTemperature >>> 2) + slot;
  let weight = 0,
    mass = 0,
    grain = 0,
    px = 0,
    py = 0,
    pz = 0,
    xx = 0,
    yy = 0,
    zz = 0,
    xy = 0,
    yz = 0,
    zx = 0;
  for (let s = 0, species = world.speciesCount; s < species; s++) {
    const m = masses[s];
    let w1 = 0,
      w2 = 0,
      sx = 0,
      sy = 0,
      sz = 0,
      sxx = 0,
      syy = 0,
      szz = 0,
      sxy = 0,
      syz = 0,
      szx = 0;
    for (let p = target + P.size * i32[runs + s], last = target + P.size * i32[runs + s + 1]; p < last; p += P.size) {
      const w = f32[p + P.weight],
        vx = f32[p + P.vx],
        vy = f32[p + P.vy],
        vz = f32[p + P.vz];
      const wx = w * vx,
        wy = w * vy,
        wz = w * vz;
      w1 += w;
      w2 += w * w;
      sx += wx;
      sy += wy;
      sz += wz;
      sxx += wx * vx;
      syy += wy * vy;
      szz += wz * vz;
      sxy += wx * vy;
      syz += wy * vz;
      szx += wz * vx;
    }
    const freedom = w1 * w1 - w2;
    f32[densities + s * MAX_BLOCK_CELLS] = w1 * density;
    f32[temperatures + s * MAX_BLOCK_CELLS] =
      freedom > 0 ? (m * (w1 * (sxx + syy + szz) - sx * sx - sy * sy - sz * sz)) / (3 * freedom) : 0;
    weight += w1;
    mass += m * w1;
    grain += m * w2;
    px += m * sx;
    py += m * sy;
    pz += m * sz;
    xx += m * sxx;
    yy += m * syy;
    zz += m * szz;
    xy += m * sxy;
    yz += m * syz;
    zx += m * szx;
  }
  const ux = px / mass,
    uy = py / mass,
    uz = pz / mass;
  const energy = xx + yy + zz - px * ux - py * uy - pz * uz;
  if (energy <= 1e-12 * (xx + yy + zz)) return false;
  const at = slot * Gas.size;
  const perPressure = 3 / energy;
  gases[at + Gas.first] = i32[runs];
  gases[at + Gas.end] = i32[runs + world.speciesCount];
  gases[at + Gas.mass] = mass;
  gases[at + Gas.weight] = weight;
  gases[at + Gas.grain] = grain / mass;
  gases[at + Gas.energy] = energy;
  gases[at + Gas.ux] = ux;
  gases[at + Gas.uy] = uy;
  gases[at + Gas.uz] = uz;
  gases[at + Gas.xx] = (xx - px * ux) * perPressure;
  gases[at + Gas.yy] = (yy - py * uy) * perPressure;
  gases[at + Gas.zz] = (zz - pz * uz) * perPressure;
  gases[at + Gas.xy] = (xy - px * uy) * perPressure;
  gases[at + Gas.yz] = (yz - py * uz) * perPressure;
  gases[at + Gas.zx] = (zx - pz * ux) * perPressure;
  f32[(work.temperature >>> 2) + slot] = energy / (3 * (weight - grain / mass));
  return true;
}

export function sumMoments(context: Context): number {
  const { heap, world, work } = context;
  const species = world.speciesCount;
  let slots = 0;
  for (
    let cell = work.firstCell, endCell = work.endCell, runs = work.runs >>> 2;
    cell < endCell;
    cell++, runs += species
  ) {
    if (heap.i32[runs + species] - heap.i32[runs] > 1 && measureCell(context, cell, runs, slots)) slots++;
  }
  return slots;
}

/** Newton's method on the characteristic polynomial of Π, whose trace is 3, from above. */
function largestEigenvalue(gases: Float64Array, at: number): number {
  const [xx, yy, zz, xy, yz, zx] = gases.subarray(at + Gas.xx, at + Gas.zx + 1);
  const minors = xx * yy + yy * zz + zz * xx - xy * xy - yz * yz - zx * zx;
  const determinant = xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * zx) + zx * (xy * yz - yy * zx);
  let root = 3.001;
  for (let iteration = 0; iteration < 25; iteration++)
    root -= (((root - 3) * root + minors) * root - determinant) / ((3 * root - 6) * root + minors);
  return root;
}

function restore(
  { heap: { f32 }, world, gases }: Context,
  at: number,
  px: number,
  py: number,
  pz: number,
  energyGain: number,
): void {
  const mass = gases[at + Gas.mass];
  const energy = gases[at + Gas.energy];
  const factor = Math.sqrt(energy / (energy + energyGain - (px * px + py * py + pz * pz) / mass));
  const shiftX = gases[at + Gas.ux] * (1 - factor) - (px / mass) * factor;
  const shiftY = gases[at + Gas.uy] * (1 - factor) - (py / mass) * factor;
  const shiftZ = gases[at + Gas.uz] * (1 - factor) - (pz / mass) * factor;
  const target = world.target >>> 2;
  for (
    let p = target + P.size * (gases[at + Gas.first] | 0), last = target + P.size * (gases[at + Gas.end] | 0);
    p < last;
    p += P.size
  ) {
    f32[p + P.vx] = f32[p + P.vx] * factor + shiftX;
    f32[p + P.vy] = f32[p + P.vy] * factor + shiftY;
    f32[p + P.vz] = f32[p + P.vz] * factor + shiftZ;
  }
}

function relaxCell(context: Context, slot: number): void {
  const {
    heap: { f32 },
    world,
    work,
    gases,
    masses,
    speeds,
    random,
  } = context;
  const at = slot * Gas.size;
  let kappa = 1 - 1 / f32[(work.alphaPrandtl >>> 2) + slot];
  if (kappa < -0.5001) kappa = Math.max(kappa, -1 / Math.max(largestEigenvalue(gases, at) - 1, 1e-6));
  const gap = (1 - kappa) / Math.max(f32[(work.stressRate >>> 2) + slot] * world.timeStep, 1e-20);
  const end = gases[at + Gas.end];
  let index = gases[at + Gas.first] + Math.floor(Math.abs(quickLog(random.uniform())) * gap);
  if (index >= end) return;

  const grain = gases[at + Gas.grain];
  const variance = ((2 / 27) * grain) / (gases[at + Gas.weight] - grain);
  const root = Math.max(1 - variance + random.normal() * Math.sqrt(variance), 0.1);
  const speed = Math.sqrt(f32[(work.temperature >>> 2) + slot] / (root * root * root));
  const xx = Math.sqrt(Math.max(1 + kappa * (gases[at + Gas.xx] - 1), 1e-5));
  const yx = (kappa * gases[at + Gas.xy]) / xx;
  const zx = (kappa * gases[at + Gas.zx]) / xx;
  const yy = Math.sqrt(Math.max(1 + kappa * (gases[at + Gas.yy] - 1) - yx * yx, 1e-5));
  const zy = (kappa * gases[at + Gas.yz] - zx * yx) / yy;
  const zz = Math.sqrt(Math.max(1 + kappa * (gases[at + Gas.zz] - 1) - zx * zx - zy * zy, 0));
  const meanError = speed * Math.sqrt(grain / gases[at + Gas.mass]);
  const errorX = meanError * random.normal(),
    errorY = meanError * random.normal(),
    errorZ = meanError * random.normal();
  const ux = gases[at + Gas.ux],
    uy = gases[at + Gas.uy],
    uz = gases[at + Gas.uz];
  const target = world.target >>> 2;
  let px = 0,
    py = 0,
    pz = 0,
    energyGain = 0;
  for (; index < end; index += 1 + Math.floor(Math.abs(quickLog(random.uniform())) * gap)) {
    const p = target + P.size * (index | 0);
    const s = f32[p + P.species] | 0;
    const thermal = speed * speeds[s];
    const a = thermal * random.normal(),
      b = thermal * random.normal(),
      c = thermal * random.normal();
    const cx = errorX + xx * a,
      cy = errorY + yx * a + yy * b,
      cz = errorZ + zx * a + zy * b + zz * c;
    const oldX = f32[p + P.vx] - ux,
      oldY = f32[p + P.vy] - uy,
      oldZ = f32[p + P.vz] - uz;
    const mass = f32[p + P.weight] * masses[s];
    px += mass * (cx - oldX);
    py += mass * (cy - oldY);
    pz += mass * (cz - oldZ);
    energyGain += mass * (cx * cx + cy * cy + cz * cz - oldX * oldX - oldY * oldY - oldZ * oldZ);
    f32[p + P.vx] = ux + cx;
    f32[p + P.vy] = uy + cy;
    f32[p + P.vz] = uz + cz;
  }
  restore(context, at, px, py, pz, energyGain);
}

export function relax(context: Context, slots: number): void {
  for (let slot = 0; slot < slots; slot++) relaxCell(context, slot);
}
