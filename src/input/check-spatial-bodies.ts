// Bodies in three dimensions: those that cannot be simulated are refused, and what was repaired or looks amiss is told.
import { boundaryOfPart, isSolid } from "../case/boundaries.js";
import { refuse } from "../case/errors.js";
import type { Body, Case } from "../case/types.js";
import { UNITS } from "../case/units.js";
import { type Frame, frameOf } from "../geometry/frame.js";
import { drawnShapeOf, showPlace } from "../geometry/outline.js";
import { Solids } from "../geometry/solids.js";
import { boxOfPoints } from "../geometry/spatial/box-tree.js";
import { polygonOf, triangleOf } from "../geometry/spatial/edges.js";
import { diagonalOf } from "../geometry/spatial/mend.js";
import { type PlacedBody, placeBodies } from "../geometry/spatial/placed.js";
import { areaOfPolygon, areaVectorOf, highOf, lowOf, middleOfPolygon } from "../geometry/spatial/polygons.js";
import { rounded } from "../math/portable.js";
import { AXES, dot, unit, type Vector, vectorAt } from "../math/vectors.js";
import { droppedVelocity, sizeWarning } from "./body-warnings.js";
import { checkCrossings } from "./check-bodies.js";

/** A panel whose openings have less than this share of its area looks like a solid with holes. A cube without a face has a fifth. */
const NEARLY_CLOSED = 0.25;
const MOST_HOLES_NAMED = 3;
/** Where no domain gives a scale: few craft or chambers are larger than this, in metres, or smaller. */
const [LARGEST, SMALLEST] = [50, 1e-4];

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** Where the holes are, largest first. With `all`, every rim counts as one. */
function holesOf(mesh: PlacedBody, all: boolean): string | undefined {
  const { rims, panelOf, points } = mesh;
  if (rims.length === 0) return undefined;
  const panelAt = (triangle: number): number => Math.min(panelOf[2 * triangle], panelOf[2 * triangle + 1]);
  const spare = new Map<number, number>();
  const add = (triangle: number, area: number): unknown =>
    spare.set(panelAt(triangle), (spare.get(panelAt(triangle)) ?? 0) + area);
  for (let triangle = 0; triangle < mesh.partOf.length; triangle++)
    add(triangle, NEARLY_CLOSED * areaOfPolygon(polygonOf(mesh, triangle)));
  const loops = rims.map(({ points: around, edge }) => {
    const loop = around.flatMap((point) => vectorAt(points, point));
    add(triangleOf(edge), -areaOfPolygon(loop));
    return { loop, edge, size: diagonalOf(boxOfPoints(loop)) };
  });
  const holes = loops
    .filter(({ edge }) => all || (spare.get(panelAt(triangleOf(edge))) ?? 0) > 0)
    .sort((a, b) => b.size - a.size);
  const size = diagonalOf(mesh.box);
  const places = holes.slice(0, MOST_HOLES_NAMED).map(({ loop, size: across }) => {
    const middle = middleOfPolygon(loop).map((value) => (Math.abs(value) < 1e-6 * size ? 0 : value));
    return `${rounded(across, 2)} m across at ${showPlace([middle[0], middle[1], middle[2]], 4)}`;
  });
  const more = holes.length > places.length ? `, and ${holes.length - places.length} more` : "";
  return holes.length === 0 ? undefined : `${counted(holes.length, "hole")}: ${places.join("; ")}${more}`;
}

/** The triangles that face the other way from most of their panel, and those that face into what they enclose. */
function facingOf({ panelOf, skinOf, volumes, partOf }: PlacedBody): {
  flipped: number;
  inward: number;
  enclosing: number;
} {
  const fronts = new Int32Array(panelOf.length);
  for (let side = 0; side < panelOf.length; side += 2) fronts[panelOf[side]]++;
  let [flipped, inward, enclosing] = [0, 0, 0];
  for (let triangle = 0; triangle < partOf.length; triangle++) {
    const [front, back] = [panelOf[2 * triangle], panelOf[2 * triangle + 1]];
    if (fronts[front] < fronts[back] || (fronts[front] === fronts[back] && front > back)) flipped++;
    if (skinOf[2 * triangle] !== skinOf[2 * triangle + 1]) enclosing++;
    if ((volumes.get(skinOf[2 * triangle]) ?? 0) < 0 && skinOf[2 * triangle] !== skinOf[2 * triangle + 1]) inward++;
  }
  return { flipped, inward, enclosing };
}

function repairWarnings({ gas, unit: name = "m" }: Body, mesh: PlacedBody): string[] {
  const { repeated, flat, closed, widest } = mesh.repairs;
  const { flipped, inward, enclosing } = facingOf(mesh);
  const done = [
    flipped > 0 && `turned ${counted(flipped, "flipped triangle")} to face as their neighbours do`,
    repeated > 0 && `dropped ${counted(repeated, "repeated triangle")}`,
    flat > 0 && `dropped ${counted(flat, "triangle")} of zero area`,
    closed > 0 &&
      `closed hairline cracks along ${counted(closed, "edge")}, up to ${rounded(widest * UNITS.length[name], 2)} m wide`,
  ].filter(Boolean);
  const isInsideOut = mesh.kind === "solid" && gas === undefined && enclosing > 0 && inward === enclosing;
  return [
    ...(done.length > 0 ? [`Knudsen repaired its mesh: it ${done.join(", ")}.`] : []),
    ...(isInsideOut
      ? [
          "Its normals all point inwards. They were flipped, and it is taken for a solid. For a chamber add gas: inside, or else gas: outside.",
        ]
      : []),
  ];
}

/** STL and OBJ files do not say their unit, and most are drawn in millimetres. */
function unitWarning(body: Body, size: number, frame: Frame): string | undefined {
  const stated = sizeWarning(body.mesh ? "Its mesh" : "It", size, frame);
  if (stated || !body.mesh || (size < LARGEST && size > SMALLEST) || (body.unit === "m" && size > SMALLEST))
    return stated;
  const remedy = body.unit
    ? `Check that its unit is ${body.unit}`
    : "If its numbers are in another unit, give the body that unit, such as unit: mm. If they are metres, write unit: m";
  return `Its mesh is ${rounded(size)} m across, which suggests the wrong unit. ${remedy}.`;
}

function slidingWarning(body: Body, mesh: PlacedBody): string | undefined {
  const velocities = mesh.parts
    .map((name) => boundaryOfPart(body, name))
    .map((own) => (isSolid(own) ? own.velocity : undefined));
  if (!velocities.some(Boolean)) return undefined;
  let worst = { normal: 0, velocity: [0, 0, 0] as Vector };
  for (const [triangle, part] of mesh.partOf.entries()) {
    const velocity = velocities[part] ?? [0, 0, 0];
    const normal = Math.abs(dot(unit(areaVectorOf(polygonOf(mesh, triangle))), velocity));
    if (normal > worst.normal) worst = { normal, velocity };
  }
  return droppedVelocity(worst.normal, worst.velocity);
}

/** `sources` gives each body's place in the case file's list. Returns the warnings. */
export function checkSpatialBodies(spec: Case, sources: number[]): string[] {
  const frame = frameOf(spec.domain);
  const fail = (index: number, key: string[], message: string): never =>
    refuse(["bodies", sources[index], ...key], undefined, `Body "${spec.bodies[index].name}": ${message}`);
  for (const [index, body] of spec.bodies.entries())
    if (body.outline.length > 0)
      checkCrossings(
        new Solids([drawnShapeOf({ ...body, gas: undefined }, ["bodies", sources[index]])]),
        (_, message) => fail(index, ["outline"], message),
      );
  const [low, high] = [lowOf(frame), highOf(frame)];
  return placeBodies(spec, sources).bodies.flatMap((mesh, index) => {
    const body = spec.bodies[index];
    const { box, kind, volumes } = mesh;
    if (AXES.some((axis) => box[axis] >= high[axis] || box[axis + 3] <= low[axis])) {
      const extent = `${showPlace(vectorAt(box, 0))} to ${showPlace(vectorAt(box, 1))}`;
      fail(
        index,
        [],
        `It reaches from ${extent}, and so lies outside the domain, ${showPlace(low)} to ${showPlace(high)}, or along its faces. Check its position and unit.`,
      );
    }
    if (body.gas && body.closed === false)
      fail(index, ["gas"], "With closed: false it has gas on both sides. Remove one of them.");
    if ((kind === "chamber" || body.closed) && volumes.size === 0)
      fail(
        index,
        [body.closed ? "closed" : "gas"],
        `It encloses nothing, for it has ${holesOf(mesh, true) ?? "open edges"}. Close them, or end the domain where they are.`,
      );
    const holes = kind === "sheet" ? undefined : holesOf(mesh, false);
    return [
      unitWarning(body, Math.max(...AXES.map((axis) => box[axis + 3] - box[axis])), frame),
      ...(body.mesh ? repairWarnings(body, mesh) : []),
      holes &&
        `It has ${holes}. So gas gets in, and it is taken for a shell of no thickness. Close them for a solid, or write closed: false if that is meant.`,
      slidingWarning(body, mesh),
    ].flatMap((warning) => (warning ? [`Body "${body.name}": ${warning}`] : []));
  });
}
