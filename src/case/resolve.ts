// The checks that involve more than one field, and the reading of the files that a case names.

import { resolveBodies } from "./bodies.js";
import { isSolid, wallsOf } from "./boundaries.js";
import { derivedOf, withoutStaleParts } from "./derived.js";
import { type Axis, axesOf, checkDomain, checkRegion, hasChamber, readDomain } from "./domain.js";
import { amendingProblems, type FieldPath, refuse } from "./errors.js";
import { checkDirection, gasOfStream, movingStream, SPEEDS, streamScalesOf } from "./free-stream.js";
import { GasStates } from "./gas-states.js";
import { checkInstruments } from "./instruments.js";
import { addCatalysis } from "./reactions/catalysis.js";
import { addReactions } from "./reactions/resolve.js";
import type { Finding, Findings } from "./remarks.js";
import { BoundaryReader } from "./resolve-boundary.js";
import type { ParsedCase } from "./schema.js";
import { SpeciesCatalog } from "./species/catalog.js";
import { readStartingField } from "./starting-field.js";
import type { ParsedSurface } from "./surface-schema.js";
import type { Body, Boundary, Case, Domain, Face, FaceName, FileReader, GasState, Probe, Wall } from "./types.js";

/** These need geometry, which comes later. */
export interface DomainSizer {
  /** Gives the `open` axes of a case their ranges, within those that they have. */
  aroundBodies(spec: Case, stream: GasState, open: Axis[], sources: number[]): Domain;
  /** The same for a case whose gas is all in chambers, with the faces that are clear of those. */
  aroundChambers(spec: Case, open: Axis[], sources: number[]): { domain: Domain; clear: FaceName[] };
}

const MISSING_FACE =
  "This is missing. Give it a type: wall, symmetry, periodic, vacuum, stream, pressure, inflow or pump.";

function checkFaceWall(wall: Wall, name: FaceName, domain: Domain, path: FieldPath): void {
  const normal = name[0] === "r" ? 1 : "xyz".indexOf(name[0]);
  if (wall.velocity?.[normal])
    refuse(
      [...path, "velocity"],
      wall.velocity,
      `A wall can only slide along itself. Make component ${normal + 1} zero.`,
    );
  if (wall.spin && !domain.r)
    refuse([...path, "spin"], wall.spin, "Only a face of an axisymmetric domain can spin. Use velocity.");
}

function resolveBoundary(
  given: ParsedSurface,
  name: FaceName,
  domain: Domain,
  reader: BoundaryReader,
  path: FieldPath,
): Boundary {
  const boundary = reader.read(given, path);
  if (isSolid(boundary)) checkFaceWall(boundary, name, domain, path);
  return boundary;
}

function facesOf(domain: Domain): FaceName[] {
  return axesOf(domain)
    .flatMap((axis): FaceName[] => [`${axis}min`, `${axis}max`])
    .filter((name) => name !== "rmin" || domain.r?.[0] !== 0);
}

/** The faces that the case gives. Without a free stream or a chamber it must give them all. */
function resolveFaces(parsed: ParsedCase, domain: Domain, reader: BoundaryReader): Case["boundaries"] {
  const given = parsed.boundaries ?? {};
  const needed = facesOf(domain);
  for (const name of Object.keys(given) as FaceName[]) {
    const why = name === "rmin" && domain.r ? "The axis needs no boundary" : `The domain has no ${name[0]} axis`;
    if (!needed.includes(name)) refuse(["boundaries", name], undefined, `${why}. Remove this face.`);
  }
  const resolveFace = (name: FaceName): Face => {
    const path = ["boundaries", name];
    const { patches: parts, ...face } = given[name] ?? refuse(path, undefined, MISSING_FACE);
    const opposite = `${name[0]}${name.endsWith("min") ? "max" : "min"}` as FaceName;
    if (face.type === "periodic" && (name[0] === "r" || given[opposite]?.type !== "periodic" || parts)) {
      refuse(
        [...path, "type"],
        face.type,
        `Periodic faces come in pairs along x, y or z, without patches. ${name[0] === "r" ? "Choose another type" : `Make ${opposite} periodic too`}.`,
      );
    }
    const patches = parts?.map(({ region, name: label, ...patch }, index) => {
      const within = [...path, "patches", index];
      if (axesOf(region).length === 0)
        refuse([...within, "region"], region, "Give the range that the patch covers along the face.");
      return Object.assign(resolveBoundary(patch, name, domain, reader, within), { region }, label && { name: label });
    });
    return Object.assign(resolveBoundary(face, name, domain, reader, path), patches && { patches });
  };
  return Object.fromEntries(
    needed
      .filter((name) => given[name] || !(parsed.freeStream || hasChamber(parsed)))
      .map((name) => [name, resolveFace(name)]),
  );
}

function checkRegions({ domain, initial, boundaries }: Case): void {
  for (const [index, { region }] of initial.entries())
    if (region) checkRegion(region, domain, axesOf(domain), ["initial", index, "region"]);
  for (const [name, { patches = [] }] of Object.entries(boundaries)) {
    const along = axesOf(domain).filter((axis) => axis !== name[0]);
    for (const [index, { region }] of patches.entries())
      checkRegion(region, domain, along, ["boundaries", name, "patches", index, "region"]);
  }
}

function checkProbes(probes: Probe[], domain: Domain): void {
  const ranges = [domain.x, domain.y ?? domain.r, domain.z].map((range) => range ?? [-0.5, 0.5]);
  for (const [index, probe] of probes.entries()) {
    const path = ["probes", index];
    if (axesOf(domain).length === 0) refuse(path, undefined, "A reservoir has no lines to probe. Remove this.");
    if (
      !/^[\w-]{1,60}$/.test(probe.name) ||
      probes.slice(0, index).some(({ name }) => name.toLowerCase() === probe.name.toLowerCase())
    ) {
      refuse(
        [...path, "name"],
        probe.name,
        "This names a file. Use a name of its own, of up to 60 letters, digits, - and _.",
      );
    }
    for (const end of ["from", "to"] as const) {
      if (domain.z && probe[end][2] === undefined)
        refuse([...path, end], probe[end], "The domain has a z axis. Give [x, y, z].");
      if (!domain.z && probe[end][2]) refuse([...path, end], probe[end], "The domain has no z axis. Give [x, y].");
    }
    const ends = (axis: number): number[] => [probe.from[axis] ?? 0, probe.to[axis] ?? 0];
    if (ranges.some(([low, high], axis) => Math.max(...ends(axis)) < low || Math.min(...ends(axis)) > high)) {
      refuse([...path, "from"], probe.from, "The line lies outside the domain. Check its ends and their units.");
    }
  }
}

function checkReference(spec: Case): void {
  for (const [key, value] of Object.entries(spec.reference ?? {})) {
    if (wallsOf(spec).length === 0) refuse(["reference", key], value, "There is no wall to take loads. Remove this.");
    if (key !== "center" && !spec.freeStream)
      refuse(
        ["reference", key],
        value,
        "Only coefficients use this, and they need a freeStream. Add one, or remove this.",
      );
  }
}

function streamWarnings(spec: Case): Finding[] {
  const { freeStream, derived, bodies } = spec;
  if (!freeStream || !derived) return [];
  const isUsed = Object.keys(derived.parts).some((part) => /^(initial|boundaries)/.test(part));
  const isForgotten =
    bodies.length > 0 && !streamScalesOf(spec) && SPEEDS.every((key) => freeStream[key] === undefined);
  return [
    isUsed
      ? ""
      : "The case gives the initial gas and every face, so this only scales the coefficients. Leave those out, and it fills them.",
    isForgotten
      ? "The gas is at rest, so there are no coefficients. Give speed or mach, or speed: 0 if that is meant."
      : "",
  ].flatMap((message) => (message ? [{ field: "freeStream", message }] : []));
}

type Gases = Pick<Case, "species" | "pairs" | "reactions" | "initial" | "startFrom" | "boundaries"> & {
  stream?: GasState;
  found: Findings;
  /** Those of each entry in the list of bodies. */
  surfaces: Pick<Body, "wall" | "parts">[];
};

/** That of the first wall which has a plain one, or else of the first gas. */
function usualTemperatureIn({ bodies = [], boundaries = {}, initial = [] }: ParsedCase): number | undefined {
  const all = [...bodies.map(({ wall }) => wall), ...Object.values(boundaries), ...initial];
  return all.map((one) => one?.temperature).find((value): value is number => typeof value === "number" && value > 0);
}

/** The species, and every place where the case has gas. The free stream is wherever it names no other. */
function resolveGases(parsed: ParsedCase, domain: Domain, readFile: FileReader): Gases {
  const { freeStream } = parsed;
  const catalog = amendingProblems(
    () => new SpeciesCatalog(parsed, readFile),
    (problem) => (problem.file || problem.path ? problem : { ...problem, path: ["speciesFiles"] }),
  );
  const states = new GasStates(catalog, Object.keys(parsed.species ?? {}));
  const atRest = freeStream && states.read(gasOfStream(freeStream), ["freeStream"]);
  const initial = parsed.initial?.map(({ region, ...gas }, index) =>
    Object.assign(states.read(gas, ["initial", index]), region ? { region } : {}),
  );
  if (parsed.startFrom && initial?.length)
    refuse(["startFrom"], undefined, "The case has an initial gas too. Keep one of them.");
  const startFrom = parsed.startFrom ? readStartingField(parsed.startFrom, domain, states, readFile) : undefined;
  const reader = new BoundaryReader(states, domain, usualTemperatureIn(parsed));
  const faces = resolveFaces(parsed, domain, reader);
  const surfaces = (parsed.bodies ?? []).map(({ wall, parts }, index) => ({
    wall: reader.readWall(wall, ["bodies", index, "wall"]),
    ...(parts && {
      parts: Object.fromEntries(
        Object.entries(parts).map(([name, part]) => [name, reader.readPart(part, ["bodies", index, "parts", name])]),
      ),
    }),
  }));
  const completeReactions = addReactions(parsed.reactions, catalog, readFile);
  const completeCatalysis = addCatalysis({ boundaries: faces, bodies: surfaces }, catalog);
  const { species, pairs, warnings, sources } = catalog.resolve(parsed.pairs ?? []);
  states.complete(species);
  completeCatalysis(species);
  const { reactions, findings } = completeReactions(species);
  const gases = {
    species,
    pairs,
    reactions,
    surfaces,
    startFrom,
    found: { warnings: [...warnings, ...findings], sources },
  };
  if (!freeStream || !atRest) return { ...gases, initial: initial ?? [], boundaries: faces };
  const stream = movingStream(freeStream, atRest, species);
  const faceAt = (name: FaceName): Face => faces[name] ?? { type: "stream", gas: structuredClone(stream) };
  const boundaries = Object.fromEntries(facesOf(domain).map((name) => [name, faceAt(name)]));
  return { ...gases, stream, initial: initial ?? (startFrom ? [] : [structuredClone(stream)]), boundaries };
}

/** `sources` gives each body's place in the case file's list. The case has no remarks yet. */
export function resolveCase(
  written: ParsedCase,
  readFile: FileReader,
  sizer: DomainSizer,
): { spec: Case; sources: number[]; found: Findings } {
  const { given: parsed, kept } = withoutStaleParts(written);
  const { freeStream, reference, probes = [], gates, points, acceleration, solver = {} } = parsed;
  const { domain, open } = readDomain(parsed);
  checkDomain(domain);
  const { species, pairs, reactions, initial, startFrom, boundaries, surfaces, stream, found } = resolveGases(
    parsed,
    domain,
    readFile,
  );
  const { bodies, sources, findings } = resolveBodies(
    parsed,
    { domain, open, boundaries, initial, surfaces },
    readFile,
  );
  const time = { ...parsed.time };
  if (time.end !== undefined) time.sampleFrom ??= time.end / 2;
  const spec: Case = {
    name: parsed.name || "Untitled case",
    species,
    pairs,
    ...(reactions?.length && { reactions }),
    ...(freeStream ? { freeStream } : {}),
    domain,
    initial,
    ...(startFrom && { startFrom }),
    boundaries,
    bodies,
    ...(reference ? { reference } : {}),
    probes,
    ...(gates && { gates }),
    ...(points && { points }),
    ...(acceleration && { acceleration }),
    solver,
    time,
  };
  if (freeStream && stream) {
    checkDirection(freeStream, stream, spec);
    if (open.length > 0) spec.domain = sizer.aroundBodies(spec, stream, open, sources);
    checkDomain(spec.domain);
    spec.derived = derivedOf(spec, stream, parsed, kept);
  } else if (facesOf(domain).some((name) => !boundaries[name]) || open.length > 0) {
    const { domain: around, clear } = sizer.aroundChambers(spec, open, sources);
    spec.domain = around;
    checkDomain(around);
    // No gas reaches such a face, so any type serves.
    for (const name of facesOf(around))
      boundaries[name] ??= clear.includes(name)
        ? { type: "symmetry" }
        : refuse(["boundaries", name], undefined, `The chamber reaches this face. ${MISSING_FACE}`);
  }
  checkInstruments(spec);
  checkRegions(spec);
  checkProbes(probes, spec.domain);
  checkReference(spec);
  return { spec, sources, found: { ...found, warnings: [...found.warnings, ...findings, ...streamWarnings(spec)] } };
}
