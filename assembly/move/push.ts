// The quick move: four particles at a time in f32, with their sort keys. A particle that might meet a face or a
// body is left where it is and marked, and `trace` moves it afterwards.
import { at, from, get, getFour, isBefore, particleAfter, put, putFour } from "../access";
import { Guard, MOVE_GROUPS, Move, Particle, Square, Tile, world } from "../layout";
import {
  add,
  all,
  allX,
  allY,
  highLanes,
  lowHalves,
  lowLanes,
  mul,
  mulAdd,
  sub,
  takeW,
  takeX,
  takeY,
  takeZ,
  wholeToInteger,
} from "../math/simd";
import { endOfBlock, particleAt, work } from "../workspace";
import { keyOf } from "./locate";
import { pushInSpace } from "./push-space";
import { trace } from "./trace";

// Stand-ins for a key: the particle has yet to move, or has moved but is too heavy for its new cell.
const TO_TRACE: u32 = 0xffffffff;
const TO_SPLIT: u32 = 0xfffffffe;
/** Added to the square of a radius, it keeps a particle on the axis from dividing by zero, and moves no other. */
const NO_RADIUS: f32 = 1e-37;
/** The sin² below which two terms of the series for 1 − cos are better than f32's own subtraction. */
const SMALL_TURN: f32 = 0.002;

/** The base cells of four points, given in units of base cells; or all ones for a point outside the domain. */
function baseCells(across: v128, up: v128, columns: v128, rows: v128): v128 {
  const outside = v128.or(v128.or(f32x4.ge(across, columns), f32x4.ge(up, rows)), i32x4.shr_s(v128.or(across, up), 31));
  return v128.or(wholeToInteger(mulAdd(f32x4.floor(up), columns, f32x4.floor(across))), outside);
}

/** The same for points that also lie `deep` layers in, from their cells within a layer. */
function inLayers(cells: v128, deep: v128): v128 {
  const outside = v128.or(f32x4.ge(deep, all(<f32>world.layers)), i32x4.shr_s(v128.or(deep, cells), 31));
  const before = wholeToInteger(mul(f32x4.floor(deep), all(<f32>(world.columns * world.rows))));
  return v128.or(i32x4.add(cells, before), outside);
}

/** How far a velocity word carries a position word: nowhere along an axis that the domain lacks. */
function stepsAlongAxes(): v128 {
  const timeStep = <f32>world.timeStep;
  return f32x4(world.columnScale > 0 ? timeStep : 0, world.rowScale > 0 ? timeStep : 0, world.layers ? timeStep : 0, 0);
}

/** For the base grid with equal weights, where a cell's number follows from the position alone. Returns whether it marked any. */
function pushOnBaseGrid(first: u32, end: u32): bool {
  const steps = stepsAlongAxes();
  const columnScale = all(world.columnScale);
  const rowScale = all(world.rowScale);
  const columns = all(<f32>world.columns);
  const rows = all(<f32>world.rows);
  const speciesCount = i32x4.splat(world.speciesCount);
  const hasDepth = world.layers !== 0;
  const last = particleAt(end);
  let marked = false;
  let keys = from(world.keys, first);
  let p = particleAt(first);
  do {
    const v0 = p.velocity;
    const v1 = particleAfter(p, 1).velocity;
    const v2 = particleAfter(p, 2).velocity;
    const v3 = particleAfter(p, 3).velocity;
    const species = wholeToInteger(takeW(v0, v1, v2, v3));
    const x0 = mulAdd(v0, steps, p.position);
    const x1 = mulAdd(v1, steps, particleAfter(p, 1).position);
    const x2 = mulAdd(v2, steps, particleAfter(p, 2).position);
    const x3 = mulAdd(v3, steps, particleAfter(p, 3).position);
    const across = mul(takeX(x0, x1, x2, x3), columnScale);
    const up = mul(takeY(x0, x1, x2, x3), rowScale);
    let cells = baseCells(across, up, columns, rows);
    if (hasDepth) cells = inLayers(cells, mul(takeZ(x0, x1, x2, x3), all(world.layerScale)));
    const outside = i32x4.bitmask(cells);
    const key = i32x4.add(i32x4.mul(cells, speciesCount), species);
    if (outside === 0) {
      p.position = x0;
      particleAfter(p, 1).position = x1;
      particleAfter(p, 2).position = x2;
      particleAfter(p, 3).position = x3;
      putFour(keys, 0, key);
    } else {
      marked = true;
      if (!(outside & 1)) p.position = x0;
      if (!(outside & 2)) particleAfter(p, 1).position = x1;
      if (!(outside & 4)) particleAfter(p, 2).position = x2;
      if (!(outside & 8)) particleAfter(p, 3).position = x3;
      putFour(keys, 0, v128.or(key, i32x4.shr_s(cells, 31)));
    }
    keys = from(keys, 4);
    p = particleAfter(p, 4);
  } while (isBefore(p, last));
  return marked;
}

/** Where four particles would go: the scratch that the stages of `pushOnMap` hand on. */
function moveAt(group: u32): Move {
  return at<Move>(work.moves, group);
}

function planMoves(first: Particle, groups: u32): void {
  const steps = stepsAlongAxes();
  const innerRadius = all(<f32>world.bottom);
  const swirlStep = all(world.axisymmetric ? <f32>world.timeStep : 0);
  let p = first;
  let group: u32 = 0;
  do {
    const move = moveAt(group);
    const v0 = p.velocity;
    const v1 = particleAfter(p, 1).velocity;
    const v2 = particleAfter(p, 2).velocity;
    const v3 = particleAfter(p, 3).velocity;
    const dx = mul(takeX(v0, v1, v2, v3), allX(steps));
    const dy = mul(takeY(v0, v1, v2, v3), allY(steps));
    const dz = mul(takeZ(v0, v1, v2, v3), swirlStep);
    move.keys = wholeToInteger(takeW(v0, v1, v2, v3));
    move.reach = mulAdd(dx, dx, mulAdd(dy, dy, mul(dz, dz)));
    const x0 = p.position;
    const x1 = particleAfter(p, 1).position;
    const x2 = particleAfter(p, 2).position;
    const x3 = particleAfter(p, 3).position;
    const along = add(takeY(x0, x1, x2, x3), dy);
    move.weights = takeW(x0, x1, x2, x3);
    move.x = add(takeX(x0, x1, x2, x3), dx);
    move.y = along;
    if (world.axisymmetric) {
      const fromAxis = add(along, innerRadius);
      const radius = f32x4.sqrt(mulAdd(fromAxis, fromAxis, mulAdd(dz, dz, all(NO_RADIUS))));
      const sine = f32x4.div(dz, radius);
      // In an annulus the radius has too few digits to take the inner one from, so y gains only what the swirl adds.
      move.y = world.bottom > 0 ? add(along, f32x4.div(mul(dz, dz), add(radius, f32x4.abs(fromAxis)))) : radius;
      move.sine = sine;
      move.versine = versineOf(f32x4.div(fromAxis, radius), sine);
    }
    p = particleAfter(p, 4);
  } while (++group < groups);
}

/** 1 − cos. For small angles the cosine rounds to 1, which would add energy at every step, so it comes from the sine. */
function versineOf(cosine: v128, sine: v128): v128 {
  const square = mul(sine, sine);
  const series = mul(square, mulAdd(square, all(0.125), all(0.5)));
  return v128.bitselect(series, sub(all(1), cosine), f32x4.lt(square, mul(cosine, all(SMALL_TURN))));
}

function findSquares(groups: u32): void {
  const columnScale = all(world.columnScale);
  const rowScale = all(world.rowScale);
  const columns = all(<f32>world.columns);
  const rows = all(<f32>world.rows);
  const tiles = world.tiles;
  let group: u32 = 0;
  do {
    const move = moveAt(group);
    const across = mul(move.x, columnScale);
    const up = mul(move.y, rowScale);
    const cells = baseCells(across, up, columns, rows);
    const outside = i32x4.shr_s(cells, 31);
    const bases = v128.andnot(cells, outside);
    const a = at<Tile>(tiles, i32x4.extract_lane(bases, 0)).word;
    const b = at<Tile>(tiles, i32x4.extract_lane(bases, 1)).word;
    const c = at<Tile>(tiles, i32x4.extract_lane(bases, 2)).word;
    const d = at<Tile>(tiles, i32x4.extract_lane(bases, 3)).word;
    const tileColumns = takeY(a, b, c, d);
    const column = f32x4.floor(mul(sub(across, f32x4.floor(across)), tileColumns));
    const row = f32x4.floor(mul(sub(up, f32x4.floor(up)), takeZ(a, b, c, d)));
    const squares = i32x4.add(takeX(a, b, c, d), wholeToInteger(mulAdd(row, tileColumns, column)));
    move.squares = v128.andnot(squares, outside);
    // All ones is not a number, and so is less than no clearance.
    move.reach = v128.or(move.reach, outside);
  } while (++group < groups);
}

/** Turns four velocities into the meridian plane of their new positions. */
function turnVelocities(p: Particle, sine: v128, versine: v128): void {
  const v0 = p.velocity;
  const v1 = particleAfter(p, 1).velocity;
  const v2 = particleAfter(p, 2).velocity;
  const v3 = particleAfter(p, 3).velocity;
  const vy = takeY(v0, v1, v2, v3);
  const vz = takeZ(v0, v1, v2, v3);
  const newVy = add(vy, sub(mul(sine, vz), mul(versine, vy)));
  const newVz = sub(vz, mulAdd(sine, vy, mul(versine, vz)));
  p.storeSwirl(lowLanes(newVy, newVz), particleAfter(p, 1));
  particleAfter(p, 2).storeSwirl(highLanes(newVy, newVz), particleAfter(p, 3));
}

/**
 * Which of four short flights start and end in front of their squares' guards. Around an axis a flight is an arc, which
 * sags below its chord by at most its length squared over eight times its least radius.
 */
function areGuarded(p: Particle, move: Move, forks: v128): v128 {
  const numbers = i32x4.max_s(forks, i32x4.splat(0));
  const guards = world.guards;
  const a = at<Guard>(guards, i32x4.extract_lane(numbers, 0)).word;
  const b = at<Guard>(guards, i32x4.extract_lane(numbers, 1)).word;
  const c = at<Guard>(guards, i32x4.extract_lane(numbers, 2)).word;
  const d = at<Guard>(guards, i32x4.extract_lane(numbers, 3)).word;
  const x0 = p.position;
  const x1 = particleAfter(p, 1).position;
  const x2 = particleAfter(p, 2).position;
  const x3 = particleAfter(p, 3).position;
  const normalX = takeX(a, b, c, d);
  const normalY = takeY(a, b, c, d);
  const before = mulAdd(normalX, takeX(x0, x1, x2, x3), mul(normalY, takeY(x0, x1, x2, x3)));
  const height = sub(f32x4.pmin(before, mulAdd(normalX, move.x, mul(normalY, move.y))), takeW(a, b, c, d));
  const guarded = v128.and(f32x4.gt(height, all(0)), f32x4.lt(move.reach, all(world.guardReach)));
  if (!world.axisymmetric) return guarded;
  const radius = add(move.y, all(<f32>world.bottom - sqrt(world.guardReach)));
  return v128.and(guarded, f32x4.gt(mul(mul(height, radius), all(8)), move.reach));
}

function makeMoves(first: Particle, keys: usize, groups: u32): void {
  const squares = world.squares;
  let p = first;
  let group: u32 = 0;
  do {
    const move = moveAt(group);
    const a = at<Square>(squares, move.square(0)).word;
    const b = at<Square>(squares, move.square(1)).word;
    const c = at<Square>(squares, move.square(2)).word;
    const d = at<Square>(squares, move.square(3)).word;
    let clear = f32x4.lt(move.reach, takeY(a, b, c, d));
    if (!i32x4.all_true(clear)) clear = v128.or(clear, areGuarded(p, move, takeW(a, b, c, d)));
    const heavy = f32x4.gt(move.weights, takeZ(a, b, c, d));
    const key = i32x4.add(takeX(a, b, c, d), move.keys);
    put<v128>(keys, group, v128.or(v128.bitselect(i32x4.splat(TO_SPLIT), key, heavy), v128.not(clear)));
    const p1 = particleAfter(p, 1);
    const p2 = particleAfter(p, 2);
    const p3 = particleAfter(p, 3);
    if (world.axisymmetric) turnVelocities(p, v128.and(move.sine, clear), v128.and(move.versine, clear));
    const x = move.x;
    const y = move.y;
    p.storePlace(v128.bitselect(lowLanes(x, y), lowHalves(p.position, p1.position), lowLanes(clear, clear)), p1);
    p2.storePlace(v128.bitselect(highLanes(x, y), lowHalves(p2.position, p3.position), highLanes(clear, clear)), p3);
    p = particleAfter(p, 4);
  } while (++group < groups);
}

/** For grids with bodies, refinement or weights. Three short loops overlap their lookups better than one long one. */
function pushOnMap(first: u32, end: u32): void {
  for (let index = first; index < end; index += 4 * MOVE_GROUPS) {
    const groups = min((end - index) >> 2, MOVE_GROUPS);
    planMoves(particleAt(index), groups);
    findSquares(groups);
    makeMoves(particleAt(index), from(world.keys, index), groups);
  }
}

function finishMarked(first: u32, end: u32): void {
  const keys = world.keys;
  for (let group = first; group < end; group += 4) {
    // The marks have their top bit set. So has the key of a particle split 64 ways, but those come only from here.
    for (let marked = i32x4.bitmask(getFour(keys, group)); marked !== 0; marked &= marked - 1) {
      const index = group + ctz(marked);
      put<u32>(keys, index, get<u32>(keys, index) === TO_TRACE ? trace(index) : keyOf(particleAt(index)));
    }
  }
}

export function push(): void {
  const first = work.first;
  const end = endOfBlock() - work.deaths;
  work.deaths = 0;
  const groupsEnd = end - ((end - first) & 3);
  if (world.mapped && world.layers) pushInSpace(first, groupsEnd);
  else if (world.mapped) {
    pushOnMap(first, groupsEnd);
    finishMarked(first, groupsEnd);
  } else if (groupsEnd > first && pushOnBaseGrid(first, groupsEnd)) finishMarked(first, groupsEnd);
  for (let index = groupsEnd; index < end; index++) put<u32>(world.keys, index, trace(index));
}
