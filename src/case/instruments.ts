// Gates, named points and named parts: that they lie where they can measure something, and that their names differ.
import { clamp } from "../math/portable.js";
import { axesOf } from "./domain.js";
import { type FieldPath, refuse } from "./errors.js";
import type { Case, Domain, Gate, Interval, Place } from "./types.js";

function rangesOf({ x, y, z, r }: Domain): (Interval | undefined)[] {
  return [x, y ?? r, z];
}

function checkPlace(place: Place, domain: Domain, path: FieldPath): void {
  if (axesOf(domain).length === 0) refuse(path.slice(0, 2), undefined, "A reservoir has no places. Remove this.");
  if (domain.z && place[2] === undefined) refuse(path, place, "The domain has a z axis. Give [x, y, z].");
  if (!domain.z && place[2]) refuse(path, place, "The domain has no z axis. Give [x, y].");
}

function checkGate({ from, to }: Gate, domain: Domain, path: FieldPath): void {
  const axes = rangesOf(domain).flatMap((range, axis) =>
    range
      ? [{ range, low: Math.min(from[axis] ?? 0, to[axis] ?? 0), high: Math.max(from[axis] ?? 0, to[axis] ?? 0) }]
      : [],
  );
  const flat = axes.filter(({ low, high }) => low === high).length;
  const remedies = [
    flat === 1 || "In one dimension a gate is a point. Give both ends the same place along the domain.",
    flat < 2 || "The line has no length. Give two different points.",
    flat === 1 || "A gate is a rectangle across one axis. Give opposite corners that share exactly one coordinate.",
  ];
  const remedy = remedies[axes.length - 1];
  if (remedy !== true) refuse([...path, "to"], to, remedy);
  if (axes.some(({ range, low, high }) => high <= range[0] || low >= range[1]))
    refuse(
      [...path, "from"],
      from,
      "The gate lies outside the domain, or on a face, whose flow is given anyway. Check its ends and their units.",
    );
}

function checkNames(named: [name: string, path: FieldPath][], taken: string[]): void {
  const seen = new Set(["__proto__", ...taken]);
  for (const [name, path] of named) {
    if (seen.has(name)) refuse(path, name, "This name is taken in the results. Choose another.");
    seen.add(name);
  }
}

export function checkInstruments({ domain, gates = [], points = [], boundaries, bodies }: Case): void {
  for (const [index, gate] of gates.entries()) {
    for (const end of ["from", "to"] as const) checkPlace(gate[end], domain, ["gates", index, end]);
    checkGate(gate, domain, ["gates", index]);
  }
  for (const [index, { at }] of points.entries()) {
    checkPlace(at, domain, ["points", index, "at"]);
    if (rangesOf(domain).some((range, axis) => range && clamp(at[axis] ?? 0, ...range) !== (at[axis] ?? 0)))
      refuse(["points", index, "at"], at, "This lies outside the domain. Check it and its unit.");
  }
  for (const [index, { parts = {} }] of bodies.entries())
    for (const [name, { region = {} }] of Object.entries(parts))
      for (const axis of axesOf(region)) {
        const [path, [low, high] = [0, 0]] = [["bodies", index, "parts", name, "region", axis], region[axis]];
        if (!domain[axis])
          refuse(path, region[axis], `There is no such axis here. Use ${axesOf(domain).join(" or ")}.`);
        if (low > high) refuse(path, region[axis], "This covers nothing. Write [min, max].");
      }
  const patches = Object.entries(boundaries).flatMap(([face, { patches: all = [] }]) =>
    all.flatMap(({ name }, index): [string, FieldPath][] =>
      name ? [[name, ["boundaries", face, "patches", index, "name"]]] : [],
    ),
  );
  checkNames(
    [...patches, ...gates.map(({ name }, index): [string, FieldPath] => [name, ["gates", index, "name"]])],
    [...Object.keys(boundaries), ...bodies.map(({ name }) => name)],
  );
  checkNames(
    points.map(({ name }, index) => [name, ["points", index, "name"]]),
    [],
  );
}
