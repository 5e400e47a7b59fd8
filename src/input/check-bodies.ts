// Outlines that cannot be simulated, each refused with the place where it goes wrong.
import { refuse } from "../case/errors.js";
import { LIMITS } from "../case/limits.js";
import type { Case, Interval } from "../case/types.js";
import { stretchesOf } from "../geometry/faces.js";
import { areaOf, frameOf } from "../geometry/frame.js";
import { crossingOf, meet } from "../geometry/lines.js";
import { type Shape, shapeOf, showPoint } from "../geometry/outline.js";
import { boundsOf, type Edge, Solids } from "../geometry/solids.js";
import { Space } from "../geometry/space.js";

/** Pairs of edges with overlapping boxes. A smooth outline has three for each point. */
const MOST_PAIRS = 12_000_000;

type Fail = (body: number, message: string) => never;

function doublesBack(a: Edge, b: Edge): boolean {
  const [ax, ay, bx, by] = [a.x1 - a.x0, a.y1 - a.y0, b.x1 - b.x0, b.y1 - b.y0];
  return ax * by === ay * bx && ax * bx + ay * by < 0;
}

/** A closed outline that meets itself has no one inside. Sheets, and different bodies, may meet as they like. */
export function checkCrossings({ edges, shapes }: Solids, fail: Fail): void {
  let pairs = 0;
  for (const edge of edges.all) {
    const { kind, points } = shapes[edge.body];
    const near = edges.near(edge);
    pairs += near.length;
    if (pairs > MOST_PAIRS)
      fail(
        edge.body,
        `Too many long edges crowd together near ${showPoint(edge.x0, edge.y0)}. Smooth or thin out the outline.`,
      );
    for (const other of kind === "sheet" ? [] : near) {
      if (other.body !== edge.body || other.index <= edge.index) continue;
      const adjacent = other.index === edge.index + 1 || (edge.index === 0 && other.index === points.length / 2 - 1);
      if (adjacent ? doublesBack(edge, other) : meet(edge, other)) {
        fail(
          edge.body,
          `The outline crosses itself at ${showPoint(...crossingOf(edge, other))}. List its points in order around the body, or add closed: false for a wall of no thickness.`,
        );
      }
    }
  }
}

function checkPeriodic(spec: Case, space: Space, fail: Fail): void {
  const { frame } = space;
  const hiddenParts = (side: number): number[] => {
    const spans = stretchesOf(spec, space, side).flatMap(({ span, boundary }): Interval[] => (boundary ? [] : [span]));
    return spans.flat().filter((end, index, ends) => end !== ends[index - 1] && end !== ends[index + 1]);
  };
  for (const [side, name] of [
    [0, "x"],
    [2, "y"],
  ] as const) {
    if (spec.boundaries[`${name}min`]?.type !== "periodic") continue;
    const [low, high] = [hiddenParts(side), hiddenParts(side + 1)];
    if (low.length === high.length && low.every((value, index) => Math.abs(value - high[index]) < 1e-7 * frame.widest))
      continue;
    const reaching = space.solids.edges.all.find(
      (edge) => edge[`${name}0`] <= frame[`${name}0`] || edge[`${name}0`] >= frame[`${name}1`],
    );
    fail(
      reaching?.body ?? 0,
      `The bodies cover different parts of the periodic faces ${name}min and ${name}max. Make them match, or keep them clear of both.`,
    );
  }
}

function checkPlaces(space: Space, fail: Fail): void {
  const { frame, solids, walls } = space;
  const domain = `the domain, ${showPoint(frame.x0, frame.y0)} to ${showPoint(frame.x1, frame.y1)}`;
  const around = solids.outlinesAround((frame.x0 + frame.x1) / 2, (frame.y0 + frame.y1) / 2);
  const wetted = new Set(walls.map(({ body }) => body));
  for (const [body, shape] of solids.shapes.entries()) {
    if (wetted.has(body) || around.includes(body) || Space.of(frame, [shape]).walls.length > 0) continue;
    const start = showPoint(shape.points[0], shape.points[1]);
    fail(body, `It starts at ${start} and lies outside ${domain}, or along its faces. Check its position and units.`);
  }
  if (walls.length > 0 || !solids.isSolidWithin(around)) return;
  const largest = solids.shapes.map((shape) => areaOf(boundsOf(shape)));
  fail(
    largest.indexOf(Math.max(...largest)),
    `It fills ${domain}. An outline encloses the solid, unless it has gas: inside. Check its position and units.`,
  );
}

function shapesOf({ bodies }: Case, sources: number[], fail: Fail): Shape[] {
  let points = 0;
  return bodies.map((body, index) => {
    const shape = shapeOf(body, ["bodies", sources[index]]);
    points += shape.points.length / 2;
    if (points > LIMITS.outlinePoints)
      fail(index, `With a point for each degree of arc, the bodies have over ${LIMITS.outlinePoints}. Simplify them.`);
    return shape;
  });
}

/** `sources` gives each body's place in the case file's list. Returns the room that the bodies leave the gas. */
export function checkBodies(spec: Case, sources: number[]): Space {
  const frame = frameOf(spec.domain);
  if (spec.bodies.length === 0) return Space.of(frame, []);
  const fail: Fail = (body, message) =>
    refuse(["bodies", sources[body], "outline"], undefined, `Body "${spec.bodies[body].name}": ${message}`);
  const shapes = shapesOf(spec, sources, fail);
  checkCrossings(new Solids(shapes), fail);
  const space = Space.of(frame, shapes);
  checkPlaces(space, fail);
  checkPeriodic(spec, space, fail);
  return space;
}
