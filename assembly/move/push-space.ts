// The quick move in three dimensions, among bodies or on a refined grid. A position is a whole word there, so every
// particle moves at once, and the few that may have met a wall or a face go back to be traced.
import { at, from, get, particleAfter, put } from "../access";
import { Guard, Leap, MOVE_GROUPS, Particle, Square, Tile, world } from "../layout";
import { all, dot3, laneW, mul, mulAdd, sub, takeW, takeX, takeY, takeZ, wholeToInteger } from "../math/simd";
import { particleAt, work } from "../workspace";
import { trace } from "./trace";

function advance(first: Particle, groups: u32): void {
  const timeStep = <f32>world.timeStep;
  const steps = f32x4(timeStep, timeStep, timeStep, 0);
  const squaredStep = all(timeStep * timeStep);
  const leaps = work.moves;
  let p = first;
  let group: u32 = 0;
  do {
    const leap = at<Leap>(leaps, group);
    const v0 = p.velocity;
    const v1 = particleAfter(p, 1).velocity;
    const v2 = particleAfter(p, 2).velocity;
    const v3 = particleAfter(p, 3).velocity;
    leap.firstFrom = p.position;
    leap.secondFrom = particleAfter(p, 1).position;
    leap.thirdFrom = particleAfter(p, 2).position;
    leap.fourthFrom = particleAfter(p, 3).position;
    const x0 = mulAdd(v0, steps, p.position);
    const x1 = mulAdd(v1, steps, particleAfter(p, 1).position);
    const x2 = mulAdd(v2, steps, particleAfter(p, 2).position);
    const x3 = mulAdd(v3, steps, particleAfter(p, 3).position);
    p.position = x0;
    particleAfter(p, 1).position = x1;
    particleAfter(p, 2).position = x2;
    particleAfter(p, 3).position = x3;
    leap.across = takeX(x0, x1, x2, x3);
    leap.up = takeY(x0, x1, x2, x3);
    leap.deep = takeZ(x0, x1, x2, x3);
    const vx = takeX(v0, v1, v2, v3);
    const vy = takeY(v0, v1, v2, v3);
    const vz = takeZ(v0, v1, v2, v3);
    leap.reach = mul(mulAdd(vx, vx, mulAdd(vy, vy, mul(vz, vz))), squaredStep);
    leap.keys = wholeToInteger(takeW(v0, v1, v2, v3));
    p = particleAfter(p, 4);
  } while (++group < groups);
}

function findTiles(groups: u32): void {
  const columnScale = all(world.columnScale);
  const rowScale = all(world.rowScale);
  const layerScale = all(world.layerScale);
  const columns = all(<f32>world.columns);
  const rows = all(<f32>world.rows);
  const layers = all(<f32>world.layers);
  const leaps = work.moves;
  let group: u32 = 0;
  do {
    const leap = at<Leap>(leaps, group);
    const across = mul(leap.across, columnScale);
    const up = mul(leap.up, rowScale);
    const deep = mul(leap.deep, layerScale);
    const column = f32x4.floor(across);
    const row = f32x4.floor(up);
    const layer = f32x4.floor(deep);
    leap.across = sub(across, column);
    leap.up = sub(up, row);
    leap.deep = sub(deep, layer);
    const beyond = v128.or(v128.or(f32x4.ge(across, columns), f32x4.ge(up, rows)), f32x4.ge(deep, layers));
    const outside = v128.or(beyond, i32x4.shr_s(v128.or(v128.or(across, up), deep), 31));
    leap.squares = v128.andnot(wholeToInteger(mulAdd(mulAdd(layer, rows, row), columns, column)), outside);
    // All ones is not a number, and so is less than no clearance.
    leap.reach = v128.or(leap.reach, outside);
  } while (++group < groups);
}

function findSquares(groups: u32): void {
  const tiles = world.tiles;
  const leaps = work.moves;
  // A point just below zero has a share of exactly 1.
  const most = all(1 - f32.EPSILON);
  let group: u32 = 0;
  do {
    const leap = at<Leap>(leaps, group);
    const a = at<Tile>(tiles, leap.square(0)).word;
    const b = at<Tile>(tiles, leap.square(1)).word;
    const c = at<Tile>(tiles, leap.square(2)).word;
    const d = at<Tile>(tiles, leap.square(3)).word;
    const columns = takeY(a, b, c, d);
    const rows = takeZ(a, b, c, d);
    const column = f32x4.floor(mul(f32x4.pmin(most, leap.across), columns));
    const row = f32x4.floor(mul(f32x4.pmin(most, leap.up), rows));
    const layer = f32x4.floor(mul(f32x4.pmin(most, leap.deep), takeW(a, b, c, d)));
    leap.squares = i32x4.add(takeX(a, b, c, d), wholeToInteger(mulAdd(mulAdd(layer, rows, row), columns, column)));
  } while (++group < groups);
}

/** Gives every particle the key of its square. Lists those that the square does not clear, and returns their count. */
function findKeys(keys: usize, groups: u32): u32 {
  const squares = world.squares;
  const leaps = work.moves;
  const doubtful = work.doubtful;
  let count: u32 = 0;
  let group: u32 = 0;
  do {
    const leap = at<Leap>(leaps, group);
    const a = at<Square>(squares, leap.square(0)).word;
    const b = at<Square>(squares, leap.square(1)).word;
    const c = at<Square>(squares, leap.square(2)).word;
    const d = at<Square>(squares, leap.square(3)).word;
    put<v128>(keys, group, i32x4.add(takeX(a, b, c, d), leap.keys));
    if (world.weighted) {
      // One that is too heavy for its square is traced too, which splits it.
      const weights = takeW(leap.firstFrom, leap.secondFrom, leap.thirdFrom, leap.fourthFrom);
      leap.reach = v128.or(leap.reach, f32x4.gt(weights, takeZ(a, b, c, d)));
    }
    const lanes = i32x4.bitmask(f32x4.lt(leap.reach, takeY(a, b, c, d))) ^ 15;
    put<u32>(doubtful, count, (group << 4) | lanes);
    count += <u32>(lanes !== 0);
  } while (++group < groups);
  return count;
}

function isGuarded(leap: Leap, lane: u32, particle: Particle): bool {
  const number = at<Square>(world.squares, leap.square(lane)).fork;
  if (number <= 0 || !(leap.reachOf(lane) < world.guardReach)) return false;
  const guard = at<Guard>(world.guards, number).word;
  return min(dot3(guard, particle.position), dot3(guard, leap.from(lane))) > laneW(guard);
}

function settleDoubts(first: u32, count: u32): void {
  for (let entry: u32 = 0; entry < count; entry++) {
    const doubt = get<u32>(work.doubtful, entry);
    const leap = at<Leap>(work.moves, doubt >> 4);
    for (let lanes = doubt & 15; lanes !== 0; lanes &= lanes - 1) {
      const lane = ctz(lanes);
      const index = first + 4 * (doubt >> 4) + lane;
      const particle = particleAt(index);
      if (isGuarded(leap, lane, particle)) continue;
      particle.position = leap.from(lane);
      put<u32>(world.keys, index, trace(index));
    }
  }
}

/** The first square of the base cell that is a row on from a particle's, in the way that this thread goes. */
function squareAhead(particle: Particle): u32 {
  const row = <i32>(particle.z * world.layerScale) * world.rows + <i32>(particle.y * world.rowScale);
  const base = (row + select<i32>(-1, 1, work.thread & 1)) * world.columns + <i32>(particle.x * world.columnScale);
  return at<Tile>(world.tiles, max(min<i32>(base, world.layers * world.rows * world.columns - 1), 0)).firstSquare;
}

/** Reads in order the squares that the next blocks will look up out of order, as the gather does with particles. */
function prefetch(first: u32, end: u32): void {
  const squares = world.squares;
  let seen: u32 = 0;
  for (let square = squareAhead(particleAt(first)), last = squareAhead(particleAt(end - 1)); square < last; square += 4)
    seen |= at<Square>(squares, square).firstRun;
  work.prefetched = seen;
}

/** Short loops overlap their lookups better than one long one. */
export function pushInSpace(first: u32, end: u32): void {
  if (end > first) prefetch(first, end);
  for (let index = first; index < end; index += 4 * MOVE_GROUPS) {
    const groups = min((end - index) >> 2, MOVE_GROUPS);
    advance(particleAt(index), groups);
    findTiles(groups);
    findSquares(groups);
    settleDoubts(index, findKeys(from(world.keys, index), groups));
  }
}
