// What only the surfaces of a case can show to be wrong with its pumps, feeds, points and frames.
import { isSolid, peakOf, placedBoundariesOf, speciesFedBy, wallsOf } from "../case/boundaries.js";
import { type FieldPath, refuse } from "../case/errors.js";
import type { Model } from "../engine/model.js";
import { pumpsOf } from "../gas/pumps.js";
import { DisjointSets } from "../geometry/disjoint-sets.js";
import { describeMeter, type Meter, metersOf } from "../geometry/meters.js";
import { refuseFilling, removes } from "../input/check-flows.js";
import { rounded, sum } from "../math/portable.js";

const MOST_FRAME_BYTES = 2 ** 30;

function pathOf({ spec }: Model, { surface, side, patch, part }: Meter): FieldPath {
  if (side >= 0) return ["boundaries", surface, ...(patch < 0 ? [] : ["patches", patch])];
  const body = spec.bodies.findIndex(({ name }) => name === surface);
  const own = part !== undefined && spec.bodies[body].parts?.[part];
  return [
    "bodies",
    body,
    ...(own && (own.type || own.wall) ? ["parts", part, ...(own.type ? [] : ["wall"])] : ["wall"]),
  ];
}

function checkPumps(model: Model): void {
  for (const { meter, speeds, limits, temperature } of pumpsOf(model)) {
    const peak = isSolid(meter.boundary) ? peakOf(meter.boundary) : 1;
    const excesses = speeds.map((speed, s) => (peak * speed) / limits[s]);
    const s = excesses.indexOf(Math.max(...excesses));
    if (excesses[s] <= 1) continue;
    const { hasZ, axisymmetric, dimensions } = model.frame;
    const each =
      hasZ || axisymmetric
        ? ""
        : dimensions === 1
          ? " (a domain with one axis is 1 m² across)"
          : " (a planar domain is 1 m deep)";
    refuse(
      [...pathOf(model, meter), "speed"],
      speeds[s],
      `The pump is faster than its opening allows: a hole of ${rounded(meter.area)} m²${each} passes at most ${rounded(1000 * limits[s])} L/s of ${model.mixture.ids[s]} at ${rounded(temperature)} K, and it asks for ${rounded(1000 * peak * speeds[s])}. Lower the speed, or widen the opening.`,
    );
  }
}

/** A feed or a pump that no gas touches would do nothing, in silence. */
function checkWetted(model: Model): void {
  const wetted = new Set(
    metersOf(model.surfaces).flatMap((meter) => (meter.area > 0 ? [JSON.stringify(pathOf(model, meter))] : [])),
  );
  for (const { boundary, path } of placedBoundariesOf(model.spec))
    if (["inflow", "pump", "pressure"].includes(boundary.type) && !wetted.has(JSON.stringify(path)))
      refuse(
        path,
        undefined,
        `No gas touches this ${boundary.type === "pressure" ? "opening" : boundary.type}: it is hidden, or has no area. Check its place and its region.`,
      );
}

function checkWaysOut(model: Model): void {
  const { spec, surfaces, chambers, openings } = model;
  if (spec.time.end !== undefined) return;
  const joined = new DisjointSets();
  for (const ends of openings.map((opening) => chambers.endsOf(opening)))
    if (ends.length === 2 && !ends.includes(-1)) joined.join(ends[0], ends[1]);
  const meters = metersOf(surfaces).map((meter) => ({
    ...meter,
    groups: new Set(
      meter.elements.flatMap((element) =>
        chambers.ofElement[element] < 0 ? [] : [joined.rootOf(chambers.ofElement[element])],
      ),
    ),
  }));
  for (const meter of meters) {
    const { boundary, groups } = meter;
    if (!isSolid(boundary)) continue;
    const trapped = speciesFedBy(boundary).find((id) =>
      [...groups].some((group) => !meters.some((other) => other.groups.has(group) && removes(other.boundary, id))),
    );
    if (trapped)
      refuseFilling(boundary, pathOf(model, meter), `The ${trapped} from ${describeMeter(meter)} is walled in. It`);
  }
}

function checkAcceleration({ spec, frame }: Model): void {
  const { acceleration, time } = spec;
  if (!acceleration?.some(Boolean)) return;
  if (frame.axisymmetric && (acceleration[1] || acceleration[2]))
    refuse(
      ["acceleration"],
      acceleration,
      "Around an axis a force can act only along it. Make the last two components 0.",
    );
  const wraps = Object.values(spec.boundaries).every(({ type }) => type === "periodic" || type === "symmetry");
  const isFree = ["xmin", "ymin", "zmin"].some(
    (face, axis) => acceleration[axis] && spec.boundaries[face as "xmin"]?.type !== "symmetry",
  );
  if (time.end === undefined && wraps && isFree && wallsOf(spec).length === 0)
    refuse(
      ["acceleration"],
      acceleration,
      "No wall holds the gas back, so it speeds up for ever and there is no steady state. Add a wall, or give time.end.",
    );
}

function checkReadings({ spec, space, settings, mixture }: Model): void {
  for (const [index, { at }] of (spec.points ?? []).entries())
    if (space.isSolid(at[0], at[1], at[2]))
      refuse(
        ["points", index, "at"],
        at,
        "There is no gas here: the point is within a body, or outside a chamber. Move it.",
      );
  const { frames } = spec.time;
  const columns = 17 + sum(mixture.species.map(({ rotation }) => (rotation ? 8 : 5)));
  const bytes = 4 * columns * settings.columns * settings.rows * (settings.layers ?? 1);
  if (frames && frames * bytes > MOST_FRAME_BYTES)
    refuse(
      ["time", "frames"],
      frames,
      `A run keeps its frames in memory, up to 1 GiB. Use at most ${Math.floor(MOST_FRAME_BYTES / bytes)}, or fewer domain.cells.`,
    );
}

export function checkPlumbing(model: Model): void {
  checkWetted(model);
  checkPumps(model);
  checkWaysOut(model);
  checkAcceleration(model);
  checkReadings(model);
}
