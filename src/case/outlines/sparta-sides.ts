// Which side of a SPARTA surface is gas: the left of each line, seen from its first point towards its second.
import { rounded } from "../../math/portable.js";
import { InputError } from "../errors.js";
import type { Body, Point } from "../types.js";
import { closeChains, endsOf, facesAt, snapEnds } from "./close-chains.js";
import { type Box, boxAround, encloses, samePoint, signedArea } from "./plane.js";

export type Sides = Pick<Body, "closed" | "gas">;
export type Shape = Sides & { outline: Point[] };

/** What the case around a surface says about where its gas can be. */
export interface Surroundings {
  box: Box;
  /** The faces through which gas enters or leaves, numbered as by `facesAt`. */
  openFaces: number[];
  startsWithGas: boolean;
}

type Warn = (message: string) => void;

const isLoop = (chain: Point[]): boolean => samePoint(...endsOf(chain));

/** The chain with the largest area, of those that have an inside: all but chains from a face to the opposite one. */
function outermostOf(chains: Point[][], box: Box): { chain: Point[]; area: number } | undefined {
  const spans = (chain: Point[]): boolean => {
    const [first, last] = endsOf(chain).map((end) => facesAt(end, box));
    return !first.some((face) => last.includes(face)) && first.some((face) => last.includes(face ^ 1));
  };
  return chains
    .filter((chain) => !spans(chain))
    .map((chain) => ({ chain, area: signedArea(chain) }))
    .filter(({ area }) => area !== 0)
    .sort((a, b) => Math.abs(b.area) - Math.abs(a.area))[0];
}

/** Whether to swap the sides, as SPARTA's `invert` does in a script that Knudsen does not see. */
function isInverted(chains: Point[][], gas: Body["gas"], around: Surroundings, warn: Warn): boolean {
  const outermost = outermostOf(chains, around.box);
  if (gas !== undefined) {
    if (outermost) return outermost.area > 0 !== (gas === "inside");
    const remedy = "Remove the body's gas key: the gas is to the left of each line.";
    throw new InputError({ message: `The lines of this file enclose nothing, so they have no ${gas}. ${remedy}` });
  }
  if (!outermost || outermost.area < 0 || around.openFaces.length === 0) return false;
  const reached = new Set(chains.flat().flatMap((point) => facesAt(point, around.box)));
  if (around.openFaces.some((face) => reached.has(face))) return false;
  const meaning = "its lines run anticlockwise, which in SPARTA puts the gas inside them";
  warn(
    around.startsWithGas
      ? `${meaning}, cut off from the domain's open faces. For a solid, as with SPARTA's invert, give the body gas: outside.`
      : `${meaning}. No gas could get there, so they are taken for a solid. Give the body gas: outside to confirm it.`,
  );
  return !around.startsWithGas;
}

/** Whether the outlines that lie within no other all have the gas on the same side. */
function agree(shapes: Shape[]): boolean {
  if (new Set(shapes.map(({ gas }) => gas)).size < 2) return true;
  const boxes = shapes.map(({ outline }) => boxAround(outline));
  const isWithin = (shape: Shape): boolean =>
    shapes.some(
      (other, index) =>
        other !== shape &&
        facesAt(shape.outline[0], boxes[index]).length === 0 &&
        encloses(other.outline, shape.outline[0]),
    );
  return new Set(shapes.filter((shape) => !isWithin(shape)).map(({ gas }) => gas)).size < 2;
}

function warnOfLooseEnd(chain: Point[], box: Box, warn: Warn): void {
  const end = endsOf(chain).find((point) => facesAt(point, box).length === 0) ?? chain[0];
  const taken = chain.length > 2 ? "A straight line closes it into a solid" : "It is taken for a wall of no thickness";
  warn(
    `a chain of lines ends inside the domain, at (${end.map((value) => rounded(value, 6)).join(", ")}), which SPARTA refuses as not watertight. ${taken}. Close it, end it on a face, or give the body closed: false.`,
  );
}

/** The bodies that the chains of a SPARTA file stand for. */
export function shapesOf(given: Point[][], sides: Sides, around: Surroundings, warn: Warn): Shape[] {
  if (sides.closed === false) return given.map((outline) => ({ outline, ...sides }));
  const { box } = around;
  const snapped = given.map((chain) => (isLoop(chain) ? chain : snapEnds(chain, box)));
  const isTight = (chain: Point[]): boolean =>
    isLoop(chain) || endsOf(chain).every((end) => facesAt(end, box).length > 0);
  const [tight, loose] = [snapped.filter(isTight), snapped.filter((chain) => !isTight(chain))];
  if (loose.length > 0) warnOfLooseEnd(loose[0], box, warn);
  const inverted = tight.length > 0 && isInverted(tight, sides.gas, around, warn);
  const sign = inverted ? -1 : 1;
  const open = tight.filter((chain) => !isLoop(chain));
  const solids = closeChains(inverted ? open.map((chain) => chain.toReversed()) : open, box);
  // An outline that was closed in reverse is turned back, so that it starts where its chain does.
  const restored = (outline: Point[]): Point[] => {
    const backwards = outline.toReversed();
    const start = Math.max(0, ...open.map(([first]) => backwards.findIndex((point) => samePoint(point, first))));
    return [...backwards.slice(start), ...backwards.slice(0, start)];
  };
  const shapes: Shape[] = [
    ...(solids ?? []).map((outline) => ({ outline: inverted ? restored(outline) : outline })),
    ...tight
      .filter(isLoop)
      .map((outline): Shape => (sign * signedArea(outline) > 0 ? { outline, gas: "inside" } : { outline })),
  ];
  if (solids && agree(shapes)) return [...loose.map((outline) => ({ outline, ...sides })), ...shapes];
  warn(
    "its chains disagree about where the gas is, so each is taken to enclose a solid. Make every line run with the gas on its left.",
  );
  return snapped.map((outline) => ({ outline }));
}
