// The quick move: four particles at a time in f32, with their sort keys. A particle that might meet a face or a
// body is left where it is and marked, and `trace` moves it afterwards.
import { at, get, getFour, Particle, particleAfter, put, putFour, Square, Tile, world } from "../layout";
import { add, all, highHalves, highLanes, lowHalves, lowLanes, mul, mulAdd, sub, wholeToInteger } from "../math/simd";
import { endOfBlock, particleAt, work } from "../workspace";
import { keyOf } from "./locate";
import { trace } from "./trace";

// Stand-ins for a key: the particle has yet to move, or has moved but is too heavy for its new cell.
const TO_TRACE: u32 = 0xffffffff;
const TO_SPLIT: u32 = 0xfffffffe;

function tileWord(index: i32): v128 {
  return at<Tile>(world.tiles, index).word;
}

function squareWord(index: i32): v128 {
  return at<Square>(world.squares, index).word;
}

/** The squares under four points, given their base cells and where in those they lie. */
function squaresAt(bases: v128, withinX: v128, withinY: v128): v128 {
  const a = tileWord(i32x4.extract_lane(bases, 0));
  const b = tileWord(i32x4.extract_lane(bases, 1));
  const c = tileWord(i32x4.extract_lane(bases, 2));
  const d = tileWord(i32x4.extract_lane(bases, 3));
  const columns = highHalves(lowLanes(a, b), lowLanes(c, d));
  const rows = lowHalves(highLanes(a, b), highLanes(c, d));
  const local = mulAdd(f32x4.floor(mul(withinY, rows)), columns, f32x4.floor(mul(withinX, columns)));
  return i32x4.add(lowHalves(lowLanes(a, b), lowLanes(c, d)), wholeToInteger(local));
}

function pushGroups(first: u32, end: u32): void {
  const timeStep = all(<f32>world.timeStep);
  const stepX = world.columnScale > 0 ? timeStep : all(0);
  const stepY = world.rowScale > 0 ? timeStep : all(0);
  const bottom = all(<f32>world.bottom);
  const columnScale = all(world.columnScale);
  const rowScale = all(world.rowScale);
  const columns = all(<f32>world.columns);
  const rows = all(<f32>world.rows);
  const speciesCount = i32x4.splat(world.speciesCount);
  const axisymmetric = world.axisymmetric !== 0;
  const mapped = world.mapped !== 0;
  const keys = world.keys;
  for (let index = first, p = particleAt(first); index < end; index += 4, p = particleAfter(p, 4)) {
    const p1 = particleAfter(p, 1);
    const p2 = particleAfter(p, 2);
    const p3 = particleAfter(p, 3);
    const places01 = lowLanes(p.position, p1.position);
    const places23 = lowLanes(p2.position, p3.position);
    const speeds01 = lowLanes(p.velocity, p1.velocity);
    const speeds23 = lowLanes(p2.velocity, p3.velocity);
    const rest01 = highLanes(p.velocity, p1.velocity);
    const rest23 = highLanes(p2.velocity, p3.velocity);
    const x = lowHalves(places01, places23);
    const y = highHalves(places01, places23);
    const vx = lowHalves(speeds01, speeds23);
    const vy = highHalves(speeds01, speeds23);
    const species = highHalves(rest01, rest23);

    const dx = mul(vx, stepX);
    const dy = mul(vy, stepY);
    const newX = add(x, dx);
    const along = add(y, dy);
    const vz = lowHalves(rest01, rest23);
    const dz = axisymmetric ? mul(vz, timeStep) : all(0);
    const newY = axisymmetric ? f32x4.sqrt(mulAdd(along, along, mul(dz, dz))) : along;

    // As unsigned integers, negative numbers are above all positive ones, so one comparison checks both ends.
    const across = mul(newX, columnScale);
    const up = mul(sub(newY, bottom), rowScale);
    let clear = v128.and(i32x4.lt_u(across, columns), i32x4.lt_u(up, rows));
    const column = f32x4.floor(across);
    const row = f32x4.floor(up);
    const bases = v128.and(wholeToInteger(mulAdd(row, columns, column)), clear);
    let key = i32x4.add(i32x4.mul(bases, speciesCount), wholeToInteger(species));

    if (mapped) {
      const squares = squaresAt(bases, v128.and(sub(across, column), clear), v128.and(sub(up, row), clear));
      const a = squareWord(i32x4.extract_lane(squares, 0));
      const b = squareWord(i32x4.extract_lane(squares, 1));
      const c = squareWord(i32x4.extract_lane(squares, 2));
      const d = squareWord(i32x4.extract_lane(squares, 3));
      const reach = mulAdd(dx, dx, mulAdd(dy, dy, mul(dz, dz)));
      clear = v128.and(clear, f32x4.lt(reach, highHalves(lowLanes(a, b), lowLanes(c, d))));
      key = i32x4.add(lowHalves(lowLanes(a, b), lowLanes(c, d)), wholeToInteger(species));
      if (axisymmetric) {
        const weights = highHalves(highLanes(p.position, p1.position), highLanes(p2.position, p3.position));
        const heavy = f32x4.gt(weights, lowHalves(highLanes(a, b), highLanes(c, d)));
        key = v128.bitselect(i32x4.splat(TO_SPLIT), key, heavy);
        clear = v128.and(clear, f32x4.gt(newY, all(0)));
        turnVelocities(p, vx, vy, vz, species, f32x4.div(along, newY), f32x4.div(dz, newY), clear);
      }
    }

    const keptX = v128.bitselect(newX, x, clear);
    const keptY = v128.bitselect(newY, y, clear);
    p.storePlace(lowLanes(keptX, keptY), p1);
    p2.storePlace(highLanes(keptX, keptY), p3);
    putFour(keys, index, v128.or(key, v128.not(clear)));
  }
}

/**
 * Turns four velocities into the meridian plane of their new positions. For small angles the cosine rounds to 1,
 * which would add energy at every step, so 1 − cos comes from the sine there.
 */
function turnVelocities(p: Particle, vx: v128, vy: v128, vz: v128, species: v128, cosine: v128, sine: v128, clear: v128): void {
  const square = mul(sine, sine);
  const series = mul(square, mulAdd(square, all(0.125), all(0.5)));
  const versine = v128.and(v128.bitselect(series, sub(all(1), cosine), f32x4.gt(cosine, all(0.999))), clear);
  const turn = v128.and(sine, clear);
  const newVy = add(vy, sub(mul(turn, vz), mul(versine, vy)));
  const newVz = sub(vz, mulAdd(turn, vy, mul(versine, vz)));
  p.velocity = lowHalves(lowLanes(vx, newVy), lowLanes(newVz, species));
  particleAfter(p, 1).velocity = highHalves(lowLanes(vx, newVy), lowLanes(newVz, species));
  particleAfter(p, 2).velocity = lowHalves(highLanes(vx, newVy), highLanes(newVz, species));
  particleAfter(p, 3).velocity = highHalves(highLanes(vx, newVy), highLanes(newVz, species));
}

function finishMarked(first: u32, end: u32): void {
  const keys = world.keys;
  for (let group = first; group < end; group += 4) {
    const marks = i32x4.ge_u(getFour(keys, group), i32x4.splat(TO_SPLIT));
    for (let marked = i32x4.bitmask(marks); marked !== 0; marked &= marked - 1) {
      const index = group + ctz(marked);
      put<u32>(keys, index, get<u32>(keys, index) === TO_TRACE ? trace(index) : keyOf(particleAt(index)));
    }
  }
}

export function push(): void {
  const first = work.first;
  const end = endOfBlock();
  const groupsEnd = end - ((end - first) & 3);
  pushGroups(first, groupsEnd);
  finishMarked(first, groupsEnd);
  for (let index = groupsEnd; index < end; index++) put<u32>(world.keys, index, trace(index));
}
