// The moment on each wall, and its coefficients in a free stream. They are columns beside the forces, so each has a
// standard error from its own batches.

import { gasStatesOf, wallsOf } from "../case/boundaries.js";
import { streamScalesOf } from "../case/free-stream.js";
import type { Vector } from "../case/types.js";
import type { Model } from "../engine/model.js";
import { norm } from "../math/portable.js";
import { cross, dot, minus, plus } from "../math/vectors.js";
import { centerOfMoments, type Mirror, mirrorsOf, referenceOf } from "./reference.js";
import type { Row } from "./rows.js";
import type { NumberTable } from "./table.js";

export const COEFFICIENTS = ["drag", "lift", "side", "roll", "pitch", "yaw"] as const;
export type Coefficient = (typeof COEFFICIENTS)[number];
export type Coefficients = Record<Coefficient, number>;

export function eachCoefficient<T>(make: (name: Coefficient) => T): Record<Coefficient, T> {
  return Object.fromEntries(COEFFICIENTS.map((name) => [name, make(name)])) as Record<Coefficient, T>;
}

const MOMENTS = ["momentX", "momentY", "momentZ"];

/** The directions of drag, lift and side force: x, y and z, turned with the stream. */
export function windAxesOf([x, y, z]: Vector): Vector[] {
  const [speed, inPlane] = [norm(x, y, z), norm(x, y)];
  const drag: Vector = [x / speed, y / speed, z / speed];
  const lift: Vector = inPlane > 0 ? [-y / inPlane, x / inPlane, 0] : [0, 1, 0];
  return [drag, lift, cross(drag, lift)];
}

interface Load {
  force: Vector;
  moment: Vector;
}

export class Resultants {
  private readonly center: Vector;
  /** The wind axes, and the force and moment whose coefficients are 1. */
  private readonly wind?: { axes: Vector[]; force: number; moment: number; mirrors: Map<string, Mirror[]> };
  private readonly names: string[];
  /** Around an axis with nothing to turn the gas, the torque is zero by symmetry and its tally only noise. */
  private readonly swirls: boolean;

  constructor(private readonly model: Model) {
    this.center = centerOfMoments(model);
    const walls = wallsOf(model.spec);
    this.swirls =
      walls.some(({ spin }) => spin) || [...walls, ...gasStatesOf(model.spec)].some((one) => one.velocity?.[2]);
    const [scales, velocity] = [streamScalesOf(model.spec), model.spec.derived?.stream.velocity];
    if (scales && velocity) {
      const { area, length } = referenceOf(model);
      const force = scales.dynamicPressure * area;
      this.wind = { axes: windAxesOf(velocity), force, moment: force * length, mirrors: mirrorsOf(model) };
    }
    this.names = [...MOMENTS, ...(this.wind ? COEFFICIENTS : [])];
  }

  /** A row for each of `walls`, from the force on each element. */
  of(walls: readonly Row[], forceOn: (element: number) => Vector): Record<string, Float64Array> {
    const columns = this.names.map(() => new Float64Array(walls.length));
    for (const [row, { elements }] of walls.entries())
      for (const element of elements)
        for (const [index, value] of this.shareOf(element, forceOn(element)).entries()) columns[index][row] += value;
    return Object.fromEntries(this.names.map((name, index) => [name, columns[index]]));
  }

  /** The walls' errors. One that nothing struck has those of its unseen force, wherever on it that would count most. */
  withUnseen(walls: readonly Row[], means: NumberTable, errors: NumberTable): NumberTable {
    const forces = ["forceX", "forceY", "forceZ"];
    if (!errors.momentX_se) return errors;
    const unstruck = walls.flatMap(({ elements }, row) =>
      forces.every((key) => means[key][row] === 0) ? elements.map((element) => [row, element]) : [],
    );
    const columns = this.names.map((name) => errors[`${name}_se`].slice());
    for (const [row, element] of unstruck) {
      for (const [axis, key] of forces.entries()) {
        const force: Vector = [0, 0, 0];
        force[axis] = errors[`${key}_se`][row];
        for (const [index, value] of this.shareOf(element, force).entries())
          columns[index][row] = Math.max(columns[index][row], Math.abs(value));
      }
    }
    return { ...errors, ...Object.fromEntries(this.names.map((name, index) => [`${name}_se`, columns[index]])) };
  }

  /** Around an axis the force is spread over a ring, where its radial part cancels and its swirl is a couple. */
  private loadAt(place: Vector, force: Vector): Load {
    if (!this.model.frame.axisymmetric) return { force, moment: cross(minus(place, this.center), force) };
    const [, centerY, centerZ] = this.center;
    const [axial, , swirl] = force;
    return { force: [axial, 0, 0], moment: [this.swirls ? place[1] * swirl : 0, -centerZ * axial, centerY * axial] };
  }

  /** What a force on the middle of an element adds to each column. */
  private shareOf(element: number, force: Vector): number[] {
    const { wind } = this;
    const { surface, middle } = this.model.surfaces.elements[element];
    const own = this.loadAt(middle, force);
    if (!wind) return own.moment;
    const copies: [place: Vector, force: Vector][] = [[middle, force]];
    for (const { axis, level } of wind.mirrors.get(surface) ?? [])
      for (const [place, push] of [...copies])
        copies.push([place.with(axis, 2 * level - place[axis]) as Vector, push.with(axis, -push[axis]) as Vector]);
    const whole = copies
      .map((copy) => this.loadAt(...copy))
      .reduce((a, b) => ({ force: plus(a.force, b.force), moment: plus(a.moment, b.moment) }));
    const [aboutX, aboutY, aboutZ] = whole.moment.map((part) => part / wind.moment);
    // The nose points along −x, so a moment about −z lifts it.
    return [...own.moment, ...wind.axes.map((axis) => dot(axis, whole.force) / wind.force), aboutX, -aboutZ, aboutY];
  }
}
