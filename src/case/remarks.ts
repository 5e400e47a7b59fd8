// What reading a case found, kept with it for as long as it holds.
import CRC32 from "crc-32";
import { valueAt } from "./document.js";
import { LIMITS } from "./limits.js";
import type { Case, Remarks } from "./types.js";

/** A warning that only the reading of the files could give. */
export interface Finding {
  /** What it is about, such as species.Ar. */
  field: string;
  message: string;
}

export interface Findings {
  warnings: Finding[];
  /** Where the data came from, for each species that took any from a file. */
  sources: Record<string, string>;
}

/** The part of a case that a remark on a field depends on. */
function subjectOf(spec: Case, field: string): unknown {
  const [section, ...rest] = field.split(".");
  if (section === "speciesFiles") return Object.keys(spec.species);
  if (section === "species" && Object.hasOwn(spec.species, rest.join("."))) return spec.species[rest.join(".")];
  // Files add bodies and pairs, so a place in the case file's list is not a place in these.
  if (section === "pairs") return spec.pairs;
  if (section === "bodies")
    return spec.bodies.map(({ wall, parts: _, ...shape }) => (rest[1] === "wall" ? wall : shape));
  if (field === "freeStream") return [spec.freeStream, spec.initial, spec.boundaries];
  return valueAt(spec, [section, ...rest.slice(0, 1)]);
}

/** The same in whatever order the keys are. */
export function checksum(data: unknown): number {
  const inOrder = (_: string, value: unknown): unknown =>
    typeof value === "object" && value !== null && !Array.isArray(value)
      ? Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))
      : value;
  return CRC32.str(JSON.stringify(data ?? null, inOrder)) >>> 0;
}

function checksumOf(spec: Case, field: string): number {
  return checksum(subjectOf(spec, field));
}

/**
 * The case with its remarks: those it came with, unless what they are about has changed since, and the new ones.
 * `derived` are warnings that follow from the case alone, and so are found anew each time.
 */
export function withRemarks(spec: Case, earlier: Remarks, found: Findings, derived: string[]): Case {
  const basis = Object.entries(earlier.basis ?? {});
  const holding = basis.filter(([field, checksum]) => checksum === checksumOf(spec, field));
  const stale = basis.filter((entry) => !holding.includes(entry)).map(([field]) => field);
  const warnings = new Set([
    ...(earlier.warnings ?? []).filter((warning) => !stale.some((field) => warning.startsWith(`${field}: `))),
    ...found.warnings.map(({ field, message }) => `${field}: ${message}`),
    ...derived,
  ]);
  const sources = Object.entries(earlier.sources ?? {}).filter(
    ([id]) => Object.hasOwn(spec.species, id) && !stale.includes(`species.${id}`),
  );
  const fields = [
    ...found.warnings.map(({ field }) => field),
    ...Object.keys(found.sources).map((id) => `species.${id}`),
  ];
  const parts = Object.entries({
    warnings: [...warnings].slice(0, LIMITS.listLength),
    sources: { ...Object.fromEntries(sources), ...found.sources },
    basis: Object.fromEntries([...holding, ...[...new Set(fields)].map((field) => [field, checksumOf(spec, field)])]),
  }).filter(([, part]) => Object.keys(part).length > 0);
  return parts.length > 0 ? { ...spec, remarks: Object.fromEntries(parts) } : spec;
}
