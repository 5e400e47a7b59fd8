// Outlines that cannot be simulated, each refused with the place where it goes wrong.
import { refuse } from "../case/errors.js";
import { LIMITS } from "../case/limits.js";
import type { Case } from "../case/types.js";
import { coveredParts } from "../geometry/faces.js";
import { type Frame, frameOf } from "../geometry/frame.js";
import { ringOf, showPoint } from "../geometry/outline.js";
import { Patch } from "../geometry/patch.js";
import { type Edge, meet, Solids } from "../geometry/solids.js";
import { clamp } from "../math/portable.js";

/** Pairs of edges with overlapping boxes. A smooth outline has three for each point. */
const MOST_PAIRS = 12_000_000;

type Fail = (body: number, message: string) => never;

function crossingOf(a: Edge, b: Edge): string {
  const cross = (a.x1 - a.x0) * (b.y1 - b.y0) - (a.y1 - a.y0) * (b.x1 - b.x0);
  const along = cross === 0 ? 1 : clamp(((b.x0 - a.x0) * (b.y1 - b.y0) - (b.y0 - a.y0) * (b.x1 - b.x0)) / cross, 0, 1);
  return showPoint(a.x0 + along * (a.x1 - a.x0), a.y0 + along * (a.y1 - a.y0));
}

function doublesBack(a: Edge, b: Edge): boolean {
  const [ax, ay, bx, by] = [a.x1 - a.x0, a.y1 - a.y0, b.x1 - b.x0, b.y1 - b.y0];
  return ax * by === ay * bx && ax * bx + ay * by < 0;
}

function checkCrossings(solids: Solids, names: string[], fail: Fail): void {
  let pairs = 0;
  for (const edge of solids.edges) {
    const last = solids.outlines[edge.body].length / 2 - 1;
    const near = solids.near(edge);
    pairs += near.length;
    if (pairs > MOST_PAIRS)
      fail(
        edge.body,
        `Too many long edges crowd together near ${showPoint(edge.x0, edge.y0)}. Smooth or thin out the outline.`,
      );
    for (const other of near) {
      if (other.body < edge.body && meet(edge, other)) {
        fail(
          edge.body,
          `This touches or overlaps "${names[other.body]}" at ${crossingOf(edge, other)}. Move them apart, or draw them as one outline.`,
        );
      }
      if (other.body !== edge.body || other.index <= edge.index) continue;
      const adjacent = other.index === edge.index + 1 || (edge.index === 0 && other.index === last);
      if (adjacent ? doublesBack(edge, other) : meet(edge, other)) {
        fail(
          edge.body,
          `The outline crosses itself at ${crossingOf(edge, other)}. List its points in order around the body.`,
        );
      }
    }
  }
}

function checkPeriodic(spec: Case, frame: Frame, solids: Solids, fail: Fail): void {
  for (const [side, name] of [
    [0, "x"],
    [2, "y"],
  ] as const) {
    if (spec.boundaries[`${name}min`]?.type !== "periodic") continue;
    const [low, high] = [side, side + 1].map((face) => coveredParts(frame, solids, face).flat());
    if (low.length === high.length && low.every((value, index) => Math.abs(value - high[index]) < 1e-7 * frame.widest))
      continue;
    const reaching = solids.edges.find((edge) =>
      [edge[`${name}0`]].some((value) => value <= frame[`${name}0`] || value >= frame[`${name}1`]),
    );
    fail(
      reaching?.body ?? 0,
      `The bodies cover different parts of the periodic faces ${name}min and ${name}max. Make them match, or keep them clear of both.`,
    );
  }
}

/** `sources` gives each body's place in the case file's list. */
export function checkBodies(spec: Case, sources: number[]): void {
  if (spec.bodies.length === 0) return;
  const frame = frameOf(spec.domain);
  const pathOf = (body: number): (string | number)[] => ["bodies", sources[body], "outline"];
  const names = spec.bodies.map(({ name }) => name);
  const fail: Fail = (body, message) => refuse(pathOf(body), undefined, `Body "${names[body]}": ${message}`);
  let points = 0;
  const solids = new Solids(
    spec.bodies.map(({ outline }, body) => {
      const ring = ringOf(outline, pathOf(body));
      points += ring.length / 2;
      return points > LIMITS.outlinePoints
        ? fail(
            body,
            `With a point for each degree of arc, the bodies have over ${LIMITS.outlinePoints}. Simplify them.`,
          )
        : ring;
    }),
  );
  checkCrossings(solids, names, fail);
  for (const [body, ring] of solids.rings.entries()) {
    const start = showPoint(solids.outlines[body][0], solids.outlines[body][1]);
    const around = solids.bodyAt(ring[0], ring[1], body);
    if (around >= 0) fail(body, `It lies inside "${names[around]}", at ${start}. Remove it, or move it out.`);
    const { gasShare } = Patch.of(frame, [ring]);
    const domain = `the domain, ${showPoint(frame.x0, frame.y0)} to ${showPoint(frame.x1, frame.y1)}`;
    if (gasShare > 1 - 1e-13)
      fail(body, `It starts at ${start} and lies outside ${domain}. Check its position and units.`);
    if (gasShare < 1e-4) fail(body, `It fills ${domain}. An outline encloses the solid: check its position and units.`);
  }
  checkPeriodic(spec, frame, solids, fail);
}
