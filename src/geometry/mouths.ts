// Feeds and pumps, and the openings of bodies, as narrow places that gas must pass.
import { isOpenBoundary } from "../case/boundaries.js";
import { along, eachAxis, magnitude, plus, tangentsOf, times, unit, type Vector } from "../math/vectors.js";
import type { Frame } from "./frame.js";
import { type Meter, metersOf } from "./meters.js";
import type { Opening } from "./openings.js";
import type { Surfaces } from "./surfaces.js";

/** In the plane, the diagonal of the box around its elements. In space, a line as long as a square of its area is wide. */
function mouthOf(frame: Frame, { elements: all }: Surfaces, meter: Meter): Opening {
  const { side, patch, boundary, area } = meter;
  const elements = meter.elements.map((index) => all[index]);
  const isWhole = side >= 0 && patch < 0 && all.every((other) => other.side !== side || other.patch < 0);
  const shared = { stretch: { side, patch, boundary, isWhole }, mouth: { element: meter.elements[0], area } };
  if (frame.hasZ) {
    const mean = (key: "middle" | "normal"): Vector =>
      elements.reduce(
        (total, element) => along(total, element[key], element.area / area),
        eachAxis(() => 0),
      );
    const normal = magnitude(mean("normal")) > 0.1 ? unit(mean("normal")) : elements[0].normal;
    const half = times(tangentsOf(normal)[0], Math.sqrt(area) / 2);
    const [[x0, y0, z0], [x1, y1, z1]] = [along(mean("middle"), half, -1), plus(mean("middle"), half)];
    return { x0, y0, z0, x1, y1, z1, throat: { area, normal, lid: [] }, ...shared };
  }
  const ends = elements.flatMap(({ from, to }) => [from, to]);
  const [[x0, y0], [x1, y1]] = [Math.min, Math.max].map((pick) =>
    [0, 1].map((axis) => ends.reduce((best, end) => pick(best, end[axis]), ends[0][axis])),
  );
  return elements[0].normal[0] * elements[0].normal[1] > 0
    ? { x0, y0: y1, x1, y1: y0, ...shared }
    : { x0, y0, x1, y1, ...shared };
}

export function mouthsOf(frame: Frame, surfaces: Surfaces): Opening[] {
  return metersOf(surfaces)
    .filter(
      ({ side, boundary, area }) =>
        area > 0 && (boundary.type === "inflow" || boundary.type === "pump" || (side < 0 && isOpenBoundary(boundary))),
    )
    .map((meter) => mouthOf(frame, surfaces, meter));
}
