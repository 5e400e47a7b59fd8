// The area, length and centre that moments and coefficients refer to.
import { isSolid } from "../case/boundaries.js";
import type { Interval, Vector } from "../case/types.js";
import type { Model } from "../engine/model.js";
import { faceName, levelOf, sidesOf } from "../geometry/faces.js";
import { depthAt } from "../geometry/frame.js";
import { type Line, lineBetween } from "../geometry/lines.js";
import { boxOfPoints } from "../geometry/spatial/box-tree.js";
import type { Facets } from "../geometry/spatial/facets.js";
import { areaSeenAlong } from "../geometry/spatial/silhouette.js";
import type { Surfaces } from "../geometry/surfaces.js";
import { rounded, sum } from "../math/portable.js";

export interface Reference {
  area: number;
  length: number;
  center: Vector;
}

type Setting = Pick<Model, "spec" | "frame" | "surfaces">;

/** An extent under this share of the other is rounding, as in a plate that a script has turned. */
const FLAT = 1e-6;

export interface Mirror {
  axis: number;
  level: number;
}

/** Finding these takes a pass over all of a mesh, and the loads ask for them at every batch. */
const known = {
  mirrors: new WeakMap<Surfaces, Map<string, Mirror[]>>(),
  defaults: new WeakMap<Surfaces, Omit<Reference, "center">>(),
};

/** The bodies with a corner at a level along an axis. */
function bodiesAt({ frame, surfaces: { segments, facets, elements } }: Setting, { axis, level }: Mirror): Set<string> {
  const isThere = (value: number): boolean => Math.abs(value - level) <= 1e-9 * frame.widest;
  const touching = segments.flatMap(({ y0, y1, element }) => (isThere(y0) || isThere(y1) ? [element] : []));
  for (let corner = 0; facets && corner < 3 * facets.wetted; corner++)
    if (isThere(facets.corners[3 * corner + axis])) touching.push(facets.elements[Math.floor(corner / 3)]);
  return new Set(touching.filter((element) => elements[element].side < 0).map((element) => elements[element].surface));
}

/** The mirrors that halve each body. One that stands clear of them is whole, and one between two has no whole. */
export function mirrorsOf(model: Setting): Map<string, Mirror[]> {
  const { spec, frame, surfaces } = model;
  if (!known.mirrors.has(surfaces)) {
    const mirrors = sidesOf(frame)
      .filter((side) => side > 1 && !frame.axisymmetric && spec.boundaries[faceName(frame, side)]?.type === "symmetry")
      .map((side) => ({ axis: side >> 1, level: levelOf(frame, side) }))
      .map((mirror) => ({ mirror, bodies: bodiesAt(model, mirror) }));
    const entries = spec.bodies.map(({ name }): [string, Mirror[]] => {
      const own = mirrors.filter(({ bodies }) => bodies.has(name)).map(({ mirror }) => mirror);
      return [name, own.filter((one) => own.every((other) => other === one || other.axis !== one.axis))];
    });
    known.mirrors.set(surfaces, new Map(entries));
  }
  return known.mirrors.get(surfaces) ?? new Map();
}

/** The walls of the bodies, with the other half of each that is halved. Without bodies, the faces that are walls. */
function outlineOf(model: Setting): Line[] {
  const { segments, elements } = model.surfaces;
  if (segments.length === 0)
    return elements.filter(({ boundary }) => isSolid(boundary)).map(({ from, to }) => lineBetween(from, to));
  const mirrors = mirrorsOf(model);
  return segments.flatMap((line) => {
    const level = mirrors.get(elements[line.element].surface)?.[0]?.level;
    return level === undefined ? [line] : [line, { ...line, y0: 2 * level - line.y0, y1: 2 * level - line.y1 }];
  });
}

/** The parts of an axis that lines cover, in rising order. */
function shadowOf(lines: Line[], axis: "x" | "y"): Interval[] {
  const spans = lines
    .map(
      (line): Interval => [Math.min(line[`${axis}0`], line[`${axis}1`]), Math.max(line[`${axis}0`], line[`${axis}1`])],
    )
    .sort(([a], [b]) => a - b);
  const joined: Interval[] = [];
  for (const span of spans) {
    const last = joined.at(-1);
    if (last && span[0] <= last[1]) last[1] = Math.max(last[1], span[1]);
    else joined.push(span);
  }
  return joined;
}

/**
 * The frontal area is that seen along x, so it is the same at every angle of attack. What has none, such as a plate along
 * x, takes the area seen along y. What has no length along x takes its height.
 */
function defaultsOf(model: Setting): Omit<Reference, "center"> {
  const { frame } = model;
  const lines = outlineOf(model);
  if (lines.length === 0) return { area: 1, length: 1 };
  const [along, across] = [shadowOf(lines, "x"), shadowOf(lines, "y")];
  const covered = (spans: Interval[]): number => sum(spans.map(([from, to]) => to - from));
  const top = across[across.length - 1][1];
  const height = frame.axisymmetric ? 2 * top : top - across[0][0];
  return {
    area:
      covered(across) > FLAT * covered(along)
        ? sum(across.map(([from, to]) => (to - from) * depthAt(frame, (from + to) / 2)))
        : covered(along) * (frame.axisymmetric ? height : 1),
    length: covered(along) > FLAT * covered(across) ? along[along.length - 1][1] - along[0][0] : height,
  };
}

/** The same in space, where what is flat along x and along y takes the area seen along z. */
function spatialDefaultsOf(model: Setting, facets: Facets): Omit<Reference, "center"> {
  const { elements } = model.surfaces;
  const mirrors = mirrorsOf(model);
  const hasBodies = elements.some(({ side }) => side < 0);
  const corners: number[] = [];
  for (let facet = 0; facet < facets.wetted; facet++) {
    const { side, boundary, surface } = elements[facets.elements[facet]];
    if (hasBodies ? side >= 0 : !isSolid(boundary)) continue;
    const first = corners.length;
    for (let at = 0; at < 9; at++) corners.push(facets.corners[9 * facet + at]);
    for (const { axis, level } of mirrors.get(surface) ?? [])
      corners.push(...corners.slice(first).map((value, at) => (at % 3 === axis ? 2 * level - value : value)));
  }
  if (corners.length === 0) return { area: 1, length: 1 };
  const box = boxOfPoints(corners);
  const sizes = [0, 1, 2].map((axis) => box[axis + 3] - box[axis]);
  const largest = Math.max(...sizes);
  let area = 0;
  for (let axis = 0; axis < 3 && area <= FLAT * largest * largest; axis++) area = areaSeenAlong(corners, axis);
  return { area, length: sizes.find((size) => size > FLAT * largest) ?? largest };
}

export function centerOfMoments({ spec }: Pick<Model, "spec">): Vector {
  const [x = 0, y = 0, z = 0] = spec.reference?.center ?? [];
  return [x, y, z];
}

export function referenceOf(model: Setting): Reference {
  const { surfaces } = model;
  const defaults =
    known.defaults.get(surfaces) ?? (surfaces.facets ? spatialDefaultsOf(model, surfaces.facets) : defaultsOf(model));
  known.defaults.set(surfaces, defaults);
  const { area = rounded(defaults.area, 10), length = rounded(defaults.length, 10) } = model.spec.reference ?? {};
  return { area, length, center: centerOfMoments(model) };
}
