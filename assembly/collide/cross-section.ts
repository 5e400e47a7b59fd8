// σg of a pair, and a bound on it for a block. The bound comes afresh each step from the block's velocities, so the
// collision rate depends on no first guess and no history.
import { at, get, isBefore, particleAfter, put } from "../access";
import { Cell, LOG_TABLE_BITS, Pair, world } from "../layout";
import { add, all, dot3, expOf, laneX, logOf, scale, sub } from "../math/simd";
import { particleAt, runsOf, work } from "../workspace";

/** On g², for the speeds that collisions within the step add. */
const SPEED_MARGIN: f32 = 1.1;
/** The tight bound's pass costs more than it spares with fewer particles a run, or a lower σg·n·Δt, than these. */
const TIGHT_RUN: u32 = 64;
const TIGHT_SWEEP: f32 = 0.6;
/** The format of an f32. */
const MANTISSA_BITS = 23;
const EXPONENT_BIAS = 127;
const TABLE_SHIFT = MANTISSA_BITS - LOG_TABLE_BITS;
const TABLE_SIZE: u32 = 1 << LOG_TABLE_BITS;

export function fillLogTable(): void {
  for (let index: u32 = 0; index < TABLE_SIZE; index++) {
    put<f32>(work.logTable, index, logOf(1 + (<f32>index + 0.5) / <f32>TABLE_SIZE) - <f32>(EXPONENT_BIAS * Math.LN2));
  }
}

/** The logarithm to ±5e-4, with no mean error. */
export function quickLog(value: f32): f32 {
  const bits = reinterpret<u32>(value);
  return (
    <f32>(<i32>(bits >> MANTISSA_BITS)) * <f32>Math.LN2 +
    get<f32>(work.logTable, (bits >> TABLE_SHIFT) & (TABLE_SIZE - 1))
  );
}

export function logRateOf(pair: Pair, squaredSpeed: f32): f32 {
  return pair.logRate + pair.exponent * quickLog(squaredSpeed);
}

/** A bound from the box around all the velocities, which the gather has already found. */
export function logOfLooseBound(): f32 {
  const range = sub(work.highVelocity, work.lowVelocity);
  const squaredSpeed = SPEED_MARGIN * dot3(range, range);
  let bound = -f32.MAX_VALUE;
  for (let index: u32 = 0; index < world.speciesCount * world.speciesCount; index++) {
    bound = max(bound, logRateOf(at<Pair>(world.pairs, index), squaredSpeed));
  }
  return bound;
}

/** The greatest distance of a species' velocities from a centre. */
function reachOf(species: u32, centre: v128): f32 {
  let farthest = all(0);
  for (let cell = work.firstCell; cell < work.endCell; cell++) {
    const last = particleAt(get<u32>(runsOf(cell), species + 1));
    for (let p = particleAt(get<u32>(runsOf(cell), species)); isBefore(p, last); p = particleAfter(p, 1)) {
      const c = sub(p.velocity, centre);
      farthest = f32x4.pmax(farthest, all(dot3(c, c)));
    }
  }
  return sqrt(laneX(farthest));
}

/** A bound from a sphere around each species' velocities. It costs a pass, and spares about a third of the trials. */
function logOfTightBound(): f32 {
  const species = world.speciesCount;
  const centre = scale(add(work.lowVelocity, work.highVelocity), 0.5);
  const reaches = work.reaches;
  let bound = -f32.MAX_VALUE;
  for (let s: u32 = 0; s < species; s++) {
    put<f32>(reaches, s, reachOf(s, centre));
    for (let r: u32 = 0; r <= s; r++) {
      const speed = get<f32>(reaches, s) + get<f32>(reaches, r);
      bound = max(bound, logRateOf(at<Pair>(world.pairs, s * species + r), SPEED_MARGIN * speed * speed));
    }
  }
  return bound;
}

/** The tight bound pays where runs are long and trials many. */
export function logOfBound(): f32 {
  const loose = logOfLooseBound();
  const perCell = (work.end - work.first) / (work.endCell - work.firstCell);
  if (perCell < TIGHT_RUN * world.speciesCount) return loose;
  const density = at<Cell>(world.cells, work.firstCell).density * work.highWeight * <f32>perCell;
  return <f32>world.timeStep * expOf(loose) * density < TIGHT_SWEEP ? loose : min(loose, logOfTightBound());
}
