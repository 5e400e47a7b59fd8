// Chooses a domain around the bodies in a stream, just so large that its faces change the loads by under 1 %.
// The forms follow from how a disturbance spreads, and their factors from the runs in docs/case-files.md.

import { usualTemperatureOf } from "../case/boundaries.js";
import { refuse } from "../case/errors.js";
import { scalesOf } from "../case/free-stream.js";
import type { DomainSizer } from "../case/resolve.js";
import type { Case, GasState, Interval } from "../case/types.js";
import { Mixture } from "../gas/mixture.js";
import { faceName, levelOf } from "../geometry/faces.js";
import { type Frame, frameOf } from "../geometry/frame.js";
import { shapeOf } from "../geometry/outline.js";
import { boundsOf } from "../geometry/solids.js";
import { boxOfBody } from "../geometry/spatial/placed.js";
import { BOLTZMANN } from "../math/constants.js";
import { clamp, ln, norm } from "../math/portable.js";
import { axisVector, dot, eachAxis, minus, type Vector } from "../math/vectors.js";

/** The share by which the faces may change a load. */
const TOLERANCE = 0.008;
/** Margins, in units of the bodies' size. Beyond the widest, too few particles would come near the bodies. */
const NARROWEST = 0.1;
const WIDEST = 100;

interface Flow {
  /** Whether the disturbance spreads in three dimensions, as it does around an axis too. */
  spreads: boolean;
  /** The bodies' extents along the stream and across it. */
  length: number;
  width: number;
  /** Along the axes of the domain. */
  mach: number;
  /** The stream's speed over that of the molecules which leave the coldest wall. */
  crowding: number;
  /** In the stream once it is heated by stopping. Infinite without collisions. */
  freePath: number;
}

interface Margins {
  ahead: number;
  beside: number;
  behind: number;
}

/** The width of a blunt body that disturbs the gas as much. A slender one acts through its boundary layer. */
function bluntWidth({ length, width, freePath }: Flow): number {
  return Math.max(width, length * clamp(2 * Math.sqrt(freePath / length), 0.15, 0.7));
}

/**
 * The margin that suffices at any Mach number. The drag drives a flow that falls as Stokes's does out to a viscous length,
 * and as that of a source beyond. In thin gas that length is a free path, and the flow is that of the molecules which come
 * off the body and scatter those on their way to it.
 */
function farField(flow: Flow): number {
  const { spreads, mach, crowding, freePath } = flow;
  const size = Math.max(flow.length, flow.width);
  if (!Number.isFinite(freePath)) return NARROWEST * size;
  const width = bluntWidth(flow);
  const viscous = freePath * Math.max(1, 1 / mach);
  const drag = 1.2 + ((4.5 / mach + (spreads ? 0.3 : 0.05) * crowding) * freePath) / (freePath + width / 4);
  const errorAt = (distance: number): number =>
    spreads
      ? (0.045 * drag * width * width) / (distance * (distance + viscous))
      : (0.17 * drag * width * ln(1 + viscous / distance)) / viscous;
  let margin = NARROWEST * size;
  while (margin < WIDEST * size && errorAt(margin + width / 2) > TOLERANCE) margin *= 1.05;
  return margin;
}

/** A supersonic stream is disturbed only from its bow shock on, which stands off further and thickens towards Mach 1. */
function marginsOf(flow: Flow): Margins {
  const { spreads, length, mach, freePath } = flow;
  const far = farField(flow);
  if (mach <= 1) return { ahead: far, beside: far, behind: far };
  const [width, excess] = [bluntWidth(flow), mach * mach - 1];
  const standoff = width * (spreads ? 0.4 + 0.6 / excess : 0.9 + 2.6 / excess);
  const ahead = Math.min(standoff + freePath * (1.6 + 2.2 / (mach - 1)), far);
  // Near Mach 1 the slow gas behind the shock reaches far to the sides, and furthest in a plane.
  const slow = (ahead * (spreads ? 0.5 : 1.4)) / (mach * mach);
  return {
    ahead,
    // A Mach wave that a side reflects must pass behind the body.
    beside: Math.min(0.65 * ahead + slow + length / (2 * Math.sqrt(excess)), far),
    behind: Math.min(1.5 * width + 0.7 * slow, far),
  };
}

/** The box around the bodies, as far as they are within the `room` that the case leaves: its low corner, then its high one. */
function boxOf({ bodies }: Case, sources: number[], room: Frame): Vector[] {
  const boxes = bodies.map((body, index): ArrayLike<number> => {
    const path = ["bodies", sources[index]];
    if (body.gas === "inside")
      refuse(
        [...path, "gas"],
        "inside",
        "Knudsen sizes a domain only around bodies with the gas outside. Give the domain's axes.",
      );
    if (room.hasZ) return boxOfBody(body, path);
    const { x0, y0, x1, y1 } = boundsOf(shapeOf(body, path));
    return [x0, y0, 0, x1, y1, 0];
  });
  return [
    eachAxis((axis) => Math.max(Math.min(...boxes.map((box) => box[axis])), levelOf(room, 2 * axis))),
    eachAxis((axis) => Math.min(Math.max(...boxes.map((box) => box[axis + 3])), levelOf(room, 2 * axis + 1))),
  ];
}

/** `extents` are those of the whole body, on both sides of an axis or a mirror. */
function flowOf(spec: Case, stream: GasState, velocity: Vector, extents: Vector): Flow {
  const speed = norm(...velocity);
  const cosines = speed > 0 ? eachAxis((axis) => Math.abs(velocity[axis]) / speed) : axisVector(0);
  // In space it is as wide as the root of the area that its box shows.
  const [span, height, depth] = extents;
  const shown = dot(cosines, [height * depth, span * depth, span * height]);
  const { mach = 1e3 } = scalesOf({ ...stream, velocity }, spec.species);
  const mixture = new Mixture(spec);
  const densities = mixture.densitiesOf(stream);
  const mass = mixture.meanMass(densities);
  const stopped = Math.max(stream.temperature + (mass * speed * speed) / (5 * BOLTZMANN), 1e-3);
  const wall = Math.min(...spec.bodies.map((body) => usualTemperatureOf(body.wall)));
  return {
    spreads: (spec.domain.r ?? spec.domain.z) !== undefined,
    length: dot(extents, cosines),
    width: spec.domain.z ? Math.sqrt(shown) : span * cosines[1] + height * cosines[0],
    mach: Math.max(mach, 0.01),
    crowding: Math.min(speed / Math.sqrt((2 * BOLTZMANN * wall) / mass), 30),
    freePath: spec.solver.method === "free" ? Number.POSITIVE_INFINITY : mixture.meanFreePath(densities, stopped),
  };
}

/** A face's place, a margin beyond an edge, in figures that are as round as the margin allows. */
export function placeBeyond(edge: number, margin: number): number {
  const exponent = Number(Math.abs(margin).toExponential().split("e")[1]) - 1;
  const steps = (edge + margin) / Number(`1e${exponent}`);
  return Number(`${BigInt(margin > 0 ? Math.ceil(steps) : Math.floor(steps))}e${exponent}`);
}

export const sizeDomain: DomainSizer["aroundBodies"] = (spec, stream, open, sources) => {
  const room = frameOf(spec.domain);
  const [low, high] = boxOf(spec, sources, room);
  const spans = minus(high, low);
  const extents = eachAxis((axis) => {
    const side = [2 * axis, 2 * axis + 1].find((one) => axis > 0 && levelOf(room, one) === 0);
    const mirror = side === undefined ? undefined : faceName(room, side);
    const isClear = spans[axis] < 0 || Math.min(Math.abs(low[axis]), Math.abs(high[axis])) > 1e-6 * Math.max(...spans);
    if (mirror && !room.axisymmetric && open.some((name) => name === mirror[0]) && isClear)
      refuse(
        ["boundaries", mirror, "type"],
        "symmetry",
        `A mirror in a chosen domain is at ${mirror[0]} = 0, which no body reaches. Move the bodies there, or give domain.${mirror[0]}.`,
      );
    const isHalf = (room.axisymmetric && axis === 1) || (mirror && spec.boundaries[mirror]?.type === "symmetry");
    return isHalf ? 2 * Math.max(high[axis], -low[axis]) : spans[axis];
  });
  if (!(Math.min(...spans) >= 0 && Math.max(...extents) > 1e-12))
    refuse(["bodies"], undefined, "They lie outside the domain, or have no size. Check their positions and units.");
  const velocity = eachAxis((axis) => (axis < 2 || room.hasZ ? (stream.velocity?.[axis] ?? 0) : 0));
  const { ahead, beside, behind } = marginsOf(flowOf(spec, stream, velocity, extents));
  /** For a face that the stream leaves through at this share of its speed. */
  const margin = (outward: number): number => beside + Math.abs(outward) * ((outward < 0 ? ahead : behind) - beside);
  const rangeOf = (axis: number): Interval => {
    const share = velocity[axis] / (norm(...velocity) || 1);
    return [
      levelOf(room, 2 * axis) === 0 ? 0 : placeBeyond(low[axis], -margin(-share)),
      levelOf(room, 2 * axis + 1) === 0 ? 0 : placeBeyond(high[axis], margin(share)),
    ];
  };
  return {
    ...spec.domain,
    ...Object.fromEntries(open.map((axis) => [axis, rangeOf({ x: 0, y: 1, r: 1, z: 2 }[axis])])),
  };
};
