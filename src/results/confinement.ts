// Whether the domain cuts off the disturbance that the bodies make in a free stream.
//
// A face lets in the free stream, which is wrong where the gas beside it is disturbed. That matters as far as the bodies
// see that part of the face, as far as gas from there moves towards them, and as far as the gas collides: without
// collisions, what leaves would never have changed what enters. So rays are cast from the bodies to the faces, and the
// disturbance is averaged over them, each by the momentum that arrives along it.
import { isDerived } from "../case/derived.js";
import { streamScalesOf } from "../case/free-stream.js";
import type { FaceName, Vector } from "../case/types.js";
import type { Model } from "../engine/model.js";
import { faceName, levelOf, SIDES, sidesOf } from "../geometry/faces.js";
import { axesIn } from "../geometry/frame.js";
import { BOLTZMANN } from "../math/constants.js";
import { clamp, cos, erfc, exp, ln, norm, rounded, sin, sum } from "../math/portable.js";
import { along, eachAxis, tangentsOf, times } from "../math/vectors.js";
import type { RunFacts } from "./facts.js";

const RAYS = 4000;
/** Rays are too few to find the beam of a faster stream, so it is widened to that of this speed ratio. */
const FASTEST = 3;
/** The error in the loads that is worth a warning. */
const NOTABLE = 0.02;
/** It must also be this many standard errors. */
const BEYOND_NOISE = 3;

interface Hit {
  side: number;
  place: Vector;
  distance: number;
  /** The way back along the ray, in the components that the gas's velocity has there. */
  back: Vector;
}

/** Directions that are spread as the molecules which strike a wall are, by the additive sequence of the plastic number. */
function directionOf(ray: number, normal: Vector): Vector {
  const [spread, turn] = [0.7548776662, 0.569840291].map((step) => (0.5 + ray * step) % 1);
  const [out, aside] = [Math.sqrt(1 - spread), Math.sqrt(spread)];
  const [first, second] = tangentsOf(normal);
  return along(
    along(times(normal, out), first, aside * cos(2 * Math.PI * turn)),
    second,
    aside * sin(2 * Math.PI * turn),
  );
}

/** Where a ray leaves the domain, after at most one mirror across each axis. Bodies do not stop it. */
function hitOf(model: Pick<Model, "frame" | "spec">, from: Vector, way: Vector, mirrored: number[] = [0]): Hit {
  const { frame, spec } = model;
  const sideAlong = (axis: number): number => 2 * axis + Number(way[axis] > 0);
  const reach = (axis: number): number =>
    way[axis] === 0 ? Number.POSITIVE_INFINITY : (levelOf(frame, sideAlong(axis)) - from[axis]) / way[axis];
  if (frame.axisymmetric) {
    const [[x, y], [dx, dy, dz]] = [from, way];
    const across = dy * dy + dz * dz;
    const toRim = (Math.sqrt(Math.max(across * frame.y1 * frame.y1 - y * y * dz * dz, 0)) - y * dy) / across;
    const distance = Math.min(reach(0), toRim);
    const radius = norm(y + distance * dy, distance * dz);
    const back: Vector = [-dx, -(y * dy + distance * across) / radius, (-y * dz) / radius];
    return { side: toRim < reach(0) ? 3 : sideAlong(0), place: [x + distance * dx, radius, 0], distance, back };
  }
  const axis = axesIn(frame).reduce((first, other) => (reach(other) < reach(first) ? other : first));
  const hit: Hit = {
    side: sideAlong(axis),
    place: along(from, way, reach(axis)),
    distance: reach(axis),
    back: times(way, -1),
  };
  if (mirrored.includes(axis) || spec.boundaries[faceName(frame, hit.side)]?.type !== "symmetry") return hit;
  const next = hitOf(model, hit.place, way.with(axis, -way[axis]) as Vector, [...mirrored, axis]);
  return { ...next, distance: hit.distance + next.distance };
}

/** Rays start evenly over the bodies' area. */
function hitsOf(model: Model): Hit[] {
  const elements = model.surfaces.elements.filter(({ side }) => side < 0);
  const perArea = RAYS / sum(elements.map(({ area }) => area));
  const hits: Hit[] = [];
  let owed = 0;
  for (const { middle, normal, area } of elements)
    for (owed += area * perArea; owed >= 1; owed--) hits.push(hitOf(model, middle, directionOf(hits.length, normal)));
  return hits;
}

/** ∫c⁴·exp(−|c − s|²) dc along a direction in which a Maxwellian of speed ratio s has a `drift`. */
function beamOf(ratio: number, drift: number): number {
  const square = drift * drift;
  const tail = (Math.sqrt(Math.PI) / 2) * erfc(-drift) * (square * square + 3 * square + 0.75);
  return Math.max(exp(square - ratio * ratio) * tail + exp(-ratio * ratio) * drift * (square / 2 + 1.25), 0);
}

/** How much of a disturbance so many free paths from the body comes back to it. The logarithm is that of a plane flow. */
function collidingShare(freePaths: number): number {
  return freePaths > 0 ? freePaths * ln(1 + 1 / freePaths) : 0;
}

/**
 * The error in the loads for each unit of disturbance, fitted to runs in domains of several sizes. In subsonic flow a face
 * holds the velocity beside it close to the stream's, so less of the disturbance shows there.
 */
function gainAt(mach: number): number {
  return 0.3 + 1.6 * Math.max(1 / mach - 1, 0);
}

export interface Disturbance {
  face: FaceName;
  /** The face's part in the mean of |u − U|/U, and its standard error. */
  size: number;
  error: number;
}

export function disturbancesOf({ model, grid, averages: { field, errors } }: RunFacts): Disturbance[] {
  const { spec, frame, mixture, extremes } = model;
  const [speed, stream] = [streamScalesOf(spec)?.speed, spec.derived?.stream];
  if (!speed || !stream?.velocity || !errors.field.ux_se || model.settings.method === "free") return [];
  const { velocity } = stream;
  const mass = mixture.meanMass(mixture.densitiesOf(stream));
  const inset = 1e-6 * frame.narrowest;
  /** For each side, the weight that each cell beside it has. */
  const weights = SIDES.map(() => new Map<number, number>());
  let total = 0;
  for (const { side, place, distance, back } of hitsOf(model)) {
    const cell = grid.cellAt(
      ...eachAxis((axis) => clamp(place[axis], levelOf(frame, 2 * axis) + inset, levelOf(frame, 2 * axis + 1) - inset)),
    );
    if (cell < 0 || !(field.T[cell] > 0)) continue;
    const local = [field.ux[cell], field.uy[cell], field.uz[cell]] as const;
    const scale = Math.max(Math.sqrt((2 * BOLTZMANN * field.T[cell]) / mass), norm(...local) / FASTEST);
    const towards = sum(local.map((part, axis) => part * back[axis]));
    const weight = field.n[cell] * scale * scale * beamOf(norm(...local) / scale, towards / scale);
    total += weight;
    weights[side].set(cell, (weights[side].get(cell) ?? 0) + weight * collidingShare(distance / extremes.meanFreePath));
  }
  return sidesOf(frame).flatMap((side) => {
    const face = faceName(frame, side);
    if (!(total > 0) || !(isDerived(spec, `boundaries.${face}`) || spec.boundaries[face]?.type === "vacuum")) return [];
    const terms = (value: (cell: number) => number): number[] =>
      [...weights[side]].map(([cell, weight]) => (weight * value(cell)) / (total * speed));
    // Signs are kept along a face, so that noise averages out. Around an axis, so does the radial velocity.
    const axes = frame.axisymmetric ? ["ux"] : ["ux", "uy", "uz"].slice(0, frame.dimensions);
    const [x, y = 0, z = 0] = axes.map((name, axis) => sum(terms((cell) => field[name][cell] - velocity[axis])));
    const variance = sum(
      axes.flatMap((name) => terms((cell) => errors.field[`${name}_se`][cell])).map((term) => term * term),
    );
    return [{ face, size: norm(x, y, z), error: Math.sqrt(variance) }];
  });
}

export function confinementWarnings(facts: RunFacts): string[] {
  const { spec } = facts.model;
  const found = disturbancesOf(facts)
    .filter(({ size, error }) => size > BEYOND_NOISE * error)
    .sort((a, b) => b.size - a.size);
  const total = sum(found.map(({ size }) => size));
  const error = total * gainAt(streamScalesOf(spec)?.mach ?? 1);
  if (!(error > NOTABLE)) return [];
  const faces = found.filter(({ size }) => size > total / 5).map(({ face }) => face);
  const vacuum = faces.find((face) => spec.boundaries[face]?.type === "vacuum");
  const isChosen = faces.every((face) => isDerived(spec, `domain.${face[0]}`));
  const remedy = vacuum
    ? `Leave boundaries.${vacuum} out, so that the free stream holds there in place of a vacuum`
    : `Move ${faces.length > 1 ? "those faces" : "that face"} further out${isChosen ? " by giving the domain's axes" : `, or write domain: ${spec.domain.r ? "axisymmetric" : spec.domain.z ? "3d" : "planar"} to have the size chosen`}`;
  return [
    `The domain is too small: the bodies disturb the stream as far as ${faces.join(" and ")}, so the loads may be off by some ${rounded(100 * error, 1)} %. ${remedy}.`,
  ];
}
