// A validated case has all that its free stream implies written out, and must still follow that stream when it is changed
// and validated again. So it lists those parts, each with a checksum: one that was edited since is the user's own.
import { valueAt } from "./document.js";
import { checksum } from "./remarks.js";
import type { ParsedCase } from "./schema.js";
import type { Case, Derived, GasState } from "./types.js";

const PART = /^(initial$|(domain|boundaries|species)\.)/;

function pathOf(part: string): string[] {
  const [section, ...rest] = part.split(".");
  return rest.length > 0 ? [section, rest.join(".")] : [section];
}

/** All that the parts were derived from. */
function basisOf(spec: ParsedCase | Case): number {
  const { freeStream, species, pairs, initial, boundaries, bodies, solver } = spec;
  const axes = ["x", "y", "r"].map((axis) => valueAt(spec, ["domain", axis]));
  // Cases without z keep the checksum that they were stored with.
  if (valueAt(spec, ["domain", "z"])) axes.push(valueAt(spec, ["domain", "z"]));
  return checksum([freeStream, species, pairs, initial, boundaries, bodies, axes, solver?.method === "free"]);
}

/**
 * The case without the parts that are to be derived anew, and the names of those that it keeps. While nothing has
 * changed it keeps them all, so a run resumes in its own domain whatever a later version would choose.
 */
export function withoutStaleParts(parsed: ParsedCase): { given: ParsedCase; kept: string[] } {
  const { derived, ...rest } = parsed;
  if (!derived || !parsed.freeStream) return { given: rest, kept: [] };
  const parts = Object.keys(derived.parts).filter((part) => {
    const value = valueAt(parsed, pathOf(part));
    return PART.test(part) && typeof value === "object" && derived.parts[part] === checksum(value);
  });
  if (derived.basis === basisOf(parsed)) return { given: rest, kept: parts };
  const given = structuredClone(rest);
  if (typeof given.domain === "object" && Object.keys(derived.parts).some((part) => part.startsWith("domain.")))
    given.domain.type ??= given.domain.z
      ? "3d"
      : given.domain.r || (!given.domain.y && "domain.r" in derived.parts)
        ? "axisymmetric"
        : "planar";
  // A pair names its species, so they must stay.
  const stale = parts.filter((part) => !(part.startsWith("species.") && parsed.pairs?.length));
  for (const path of stale.map(pathOf))
    Reflect.deleteProperty(Object(valueAt(given, path.slice(0, -1))), path[path.length - 1]);
  return { given, kept: [] };
}

/** The record of what `spec` has and the case as `given` had not. */
export function derivedOf(spec: Case, stream: GasState, given: ParsedCase, kept: readonly string[]): Derived {
  // A species with data from the case or its files cannot be found again from its name.
  const own = Object.keys(given.species ?? {}).map((id) => id.toLowerCase());
  const isFromFiles = (given.speciesFiles ?? []).length > 0;
  const isRenamed = own.some((name) => !Object.keys(spec.species).some((id) => id.toLowerCase() === name));
  const builtIn = Object.keys(spec.species).filter(
    (id) => !isFromFiles && !isRenamed && !own.includes(id.toLowerCase()),
  );
  const filled = [
    "initial",
    ...Object.keys(spec.domain).map((axis) => `domain.${axis}`),
    ...Object.keys(spec.boundaries).map((face) => `boundaries.${face}`),
  ].filter((part) => valueAt(given, pathOf(part)) === undefined);
  const parts = [...kept, ...filled, ...builtIn.map((id) => `species.${id}`)].sort();
  return {
    stream,
    basis: basisOf(spec),
    parts: Object.fromEntries(parts.map((part) => [part, checksum(valueAt(spec, pathOf(part)))])),
  };
}

/** Whether Knudsen filled in a part, such as domain.x. */
export function isDerived({ derived }: Case, part: string): boolean {
  return derived !== undefined && Object.hasOwn(derived.parts, part);
}
