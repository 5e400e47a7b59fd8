// The axes of a domain: those that the case gives, and those that it leaves for Knudsen to choose.
import { needsDepth } from "./body-forms.js";
import { type FieldPath, refuse } from "./errors.js";
import { LIMITS } from "./limits.js";
import type { ParsedCase } from "./schema.js";
import type { Domain, Interval, Region } from "./types.js";

const AXES = ["x", "y", "z", "r"] as const;
export type Axis = (typeof AXES)[number];

const AXES_OF: Record<string, Axis[]> = { planar: ["x", "y"], axisymmetric: ["x", "r"], "3d": ["x", "y", "z"] };
const FAR = 1e7;

export function axesOf(region: Region): Axis[] {
  return AXES.filter((axis) => region[axis] !== undefined);
}

export function checkDomain(domain: Domain): void {
  const axes = axesOf(domain);
  if (domain.r && (domain.y || !domain.x))
    refuse(["domain", "r"], domain.r, "An axisymmetric domain has x and r, and no y. Give those two.");
  if (domain.z && !(domain.x && domain.y))
    refuse(["domain", "z"], domain.z, "A domain with z has x and y too. Give all three.");
  if (domain.r && domain.r[0] < 0)
    refuse(["domain", "r"], domain.r, "A radius cannot be negative. Start at 0, the axis.");
  for (const axis of axes) {
    const [min, max] = domain[axis] ?? [0, 0];
    if (!(max - min >= Math.max(1e-12, 1e-6 * Math.abs(max)))) {
      refuse(
        ["domain", axis],
        domain[axis],
        "The range is empty, or too narrow for its distance from zero. Write [min, max] with max well above min.",
      );
    }
  }
  if (domain.cells && domain.cells.length !== axes.length) {
    refuse(
      ["domain", "cells"],
      domain.cells,
      axes.length
        ? `Give one count for each axis: [${axes.join(", ")}].`
        : "A reservoir has no cells. Remove this, or add an axis.",
    );
  }
  if ((domain.cells ?? []).reduce((a, b) => a * b, 1) > LIMITS.cells)
    refuse(["domain", "cells"], domain.cells, `Too many cells. Use at most ${LIMITS.cells} in all.`);
}

export function checkRegion(region: Region, domain: Domain, allowed: Axis[], path: FieldPath): void {
  for (const axis of axesOf(region)) {
    const [min, max] = region[axis] ?? [0, 0];
    const [low, high] = domain[axis] ?? [0, 0];
    if (!allowed.includes(axis))
      refuse(
        [...path, axis],
        region[axis],
        `There is no such axis here. ${allowed.length ? `Use ${allowed.join(" or ")}` : "Remove it"}.`,
      );
    if (!(Math.min(max, high) > Math.max(min, low)))
      refuse([...path, axis], region[axis], `This covers nothing. Write [min, max] within [${low}, ${high}].`);
  }
}

/** The widest range that an axis may come to have. The mirror of a half model is at y = 0 or z = 0. */
function roomAlong(axis: Axis, { boundaries = {} }: ParsedCase): Interval {
  const [low, high] = (["min", "max"] as const).map((end) => {
    const type = boundaries[`${axis}${end}`]?.type;
    const isMirror =
      (axis === "y" || axis === "z") &&
      type === "symmetry" &&
      (end === "min" || boundaries[`${axis}min`]?.type !== type);
    if (type && type !== "stream" && type !== "vacuum" && !isMirror)
      refuse(
        ["boundaries", `${axis}${end}`, "type"],
        type,
        `Knudsen cannot choose where such a face lies. Give domain.${axis} as [min, max].`,
      );
    return isMirror;
  });
  return [low || axis === "r" ? 0 : -FAR, high ? 0 : FAR];
}

export function hasChamber({ bodies = [] }: ParsedCase): boolean {
  return bodies.some(({ gas }) => gas === "inside");
}

/** The domain with as much room as there is along each axis that is `open`: left to be chosen. */
export function readDomain(parsed: ParsedCase): { domain: Domain; open: Axis[] } {
  const isWord = typeof parsed.domain === "string";
  const { type: stated, ...given }: Exclude<ParsedCase["domain"], string> =
    typeof parsed.domain === "string" ? { type: parsed.domain } : (parsed.domain ?? {});
  const canBeSized = (parsed.freeStream !== undefined && (parsed.bodies ?? []).length > 0) || hasChamber(parsed);
  const isSpatial = given.z !== undefined || (!given.r && !given.y && (parsed.bodies ?? []).some(needsDepth));
  const implied = isSpatial ? "3d" : given.r ? "axisymmetric" : given.y && "planar";
  const type = stated ?? (canBeSized ? implied : undefined);
  if (!type) {
    if (canBeSized)
      refuse(
        ["domain"],
        parsed.domain,
        "An outline may be a section or a body of revolution. Write domain: planar or domain: axisymmetric, or give x with y or r.",
      );
    return { domain: given, open: [] };
  }
  const axes = AXES_OF[type];
  const extra = axesOf(given).find((axis) => !axes.includes(axis));
  if (extra)
    refuse(["domain", extra], given[extra], `A domain that is ${type} has ${axes.join(" and ")}. Remove this.`);
  const open = axes.filter((axis) => !given[axis]);
  if (open.length > 0 && !canBeSized)
    refuse(
      isWord ? ["domain"] : ["domain", "type"],
      type,
      `Knudsen sizes a domain only around a chamber, or bodies in a freeStream. Add those, or give ${open.join(" and ")} as [min, max].`,
    );
  const ranges = Object.fromEntries(axes.map((axis) => [axis, given[axis] ?? roomAlong(axis, parsed)]));
  return { domain: { ...ranges, ...(given.cells ? { cells: given.cells } : {}) }, open };
}
