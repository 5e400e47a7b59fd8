// Open chains that end on the domain's faces become closed outlines, by going round outside the domain.
import type { Point } from "../types.js";
import { type Box, clipSegment, samePoint, segmentsOf, signedArea } from "./plane.js";

/** An end this near a face, as a share of the domain, is on it. Files often hold only six digits. */
const ON_FACE = 1e-6;
/** The way round is the domain's rectangle, enlarged by this factor about its centre. */
const DETOUR = 1.1;

/** The faces that a point is on or beyond, as 0 to 3 for xmin, xmax, ymin and ymax. */
export function facesAt(point: Point, box: Box): number[] {
  return box.flatMap(([low, high], axis) => [
    ...(point[axis] <= low ? [2 * axis] : []),
    ...(point[axis] >= high ? [2 * axis + 1] : []),
  ]);
}

export function endsOf(chain: Point[]): [Point, Point] {
  return [chain[0], chain[chain.length - 1]];
}

/** The chain, with an end that all but lies on a face moved onto it. */
export function snapEnds(chain: Point[], box: Box): Point[] {
  const snap = (value: number, [low, high]: Box[0]): number =>
    [low, high].find((face) => Math.abs(value - face) <= ON_FACE * (high - low)) ?? value;
  const [first, last] = endsOf(chain).map(([x, y]): Point => [snap(x, box[0]), snap(y, box[1])]);
  return [first, ...chain.slice(1, -1), last];
}

/** A clockwise chain that returns to the face it left needs no way round. */
function closesAlongFace(chain: Point[], box: Box): boolean {
  const [first, last] = endsOf(chain).map((end) => facesAt(end, box));
  return first.some((face) => last.includes(face)) && signedArea(chain) < 0;
}

function piecesWithin(chain: Point[], box: Box): Point[][] {
  const pieces: Point[][] = [];
  for (const segment of segmentsOf(chain)) {
    const part = clipSegment(segment, box);
    if (!part) continue;
    const piece = pieces.at(-1);
    if (piece && samePoint(piece[piece.length - 1], part[0])) piece.push(part[1]);
    else pieces.push(part);
  }
  return pieces;
}

/** The place of a point on the box's edge, clockwise from the corner (xmin, ymin). The corners are 0, 1, 2 and 3. */
function placeOf([x, y]: Point, [[x0, x1], [y0, y1]]: Box): number {
  const [across, up] = [(x - x0) / (x1 - x0), (y - y0) / (y1 - y0)];
  const gaps = [across, 1 - up, 1 - across, up];
  const side = gaps.indexOf(Math.min(...gaps));
  return (side + [up, across, 1 - up, 1 - across][side]) % 4;
}

function wayRound(from: Point, to: Point, box: Box): Point[] {
  const [[x0, x1], [y0, y1]] = box;
  const cornerAt = (place: number): Point => [place % 4 < 2 ? x0 : x1, (place + 1) % 4 < 2 ? y0 : y1];
  const [start, end] = [placeOf(from, box), placeOf(to, box)];
  const corners = [1, 2, 3, 4, 5, 6, 7].filter((place) => place > start && place < (end < start ? end + 4 : end));
  const [centerX, centerY] = [(x0 + x1) / 2, (y0 + y1) / 2];
  return [from, ...corners.map(cornerAt), to].map(([x, y]) => [
    centerX + DETOUR * (x - centerX),
    centerY + DETOUR * (y - centerY),
  ]);
}

/**
 * Clockwise outlines of the solid that lies to the right of the chains. Each starts where its first chain does, or
 * enters the domain. From a chain's end the solid goes on clockwise along the faces, to the next start of a chain.
 * Undefined if an end comes before that start: the chains then disagree about where the gas is.
 */
export function closeChains(chains: Point[][], box: Box): Point[][] | undefined {
  if (chains.every((chain) => closesAlongFace(chain, box))) return chains;
  const pieces = chains.flatMap((chain) => piecesWithin(chain, box));
  if (pieces.length === 0) return chains;
  const marks = pieces
    .flatMap((piece) => endsOf(piece).map((end, isEnd) => ({ piece, isEnd, place: placeOf(end, box) })))
    .sort((a, b) => a.place - b.place || b.isEnd - a.isEnd);
  const following = new Map<Point[], Point[]>();
  for (const [index, { piece, isEnd }] of marks.entries()) {
    const next = marks[(index + 1) % marks.length];
    if (isEnd === next.isEnd) return undefined;
    if (isEnd) following.set(piece, next.piece);
  }
  return pieces.flatMap((first) => {
    const parts: Point[][] = [];
    for (let piece = first, next = following.get(piece); next; piece = next, next = following.get(piece)) {
      following.delete(piece);
      const [end, start] = [endsOf(piece)[1], next[0]];
      parts.push(piece, samePoint(end, start) ? [] : wayRound(end, start, box));
    }
    return parts.length > 0 ? [parts.flat()] : [];
  });
}
