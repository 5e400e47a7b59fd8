// The bodies of a case, with their files read and their lengths in metres.
import { sum } from "../math/portable.js";
import { formOf, needsDepth, outlineOfShape } from "./body-forms.js";
import type { ParsedBody } from "./body-schema.js";
import { isOpenBoundary } from "./boundaries.js";
import { decodeText } from "./decode.js";
import type { Axis } from "./domain.js";
import { amendingProblems, refuse } from "./errors.js";
import { suggest } from "./fields.js";
import { LIMITS } from "./limits.js";
import { readMesh } from "./meshes/read.js";
import { type Box, boxAround } from "./outlines/plane.js";
import { type Shape, type Sides, type Surroundings, shapesOf } from "./outlines/sparta-sides.js";
import { isSpartaSurface, readSpartaSurface } from "./outlines/sparta-surface.js";
import { readTable } from "./outlines/table.js";
import type { Finding } from "./remarks.js";
import type { ParsedCase } from "./schema.js";
import type { Body, Case, FileReader, Interval, Point } from "./types.js";

/** `open` are the axes whose ranges are yet to be chosen. */
type Setting = Pick<Case, "domain" | "boundaries" | "initial"> & {
  open: Axis[];
  surfaces: Pick<Body, "wall" | "parts">[];
};

interface ResolvedBodies {
  bodies: Body[];
  /** Each body's place in the case file's list, since one outline file may hold several. */
  sources: number[];
  findings: Finding[];
}

function surroundingsOf({ domain, boundaries, initial }: Setting): Surroundings | undefined {
  const [x, y] = [domain.x, domain.y ?? domain.r];
  if (!x || !y) return undefined;
  const { xmin, xmax, ymin, ymax, rmin, rmax } = boundaries;
  const openFaces = [xmin, xmax, ymin ?? rmin, ymax ?? rmax].flatMap((face, index) =>
    face && [face, ...(face.patches ?? [])].some(isOpenBoundary) ? [index] : [],
  );
  return { box: [x, y], openFaces, startsWithGas: initial.some(({ numberDensity }) => numberDensity > 0) };
}

/** A domain that is yet to be sized will have its faces clear of the bodies, but for an axis or a mirror. */
function boxFor(chains: Point[][], room: Box, open: Axis[]): Box {
  const tight = boxAround(chains.flat());
  const size = Math.max(...tight.map(([min, max]) => max - min));
  const range = (axis: number, isOpen: boolean): Interval =>
    isOpen
      ? [Math.max(tight[axis][0] - size, room[axis][0]), Math.min(tight[axis][1] + size, room[axis][1])]
      : room[axis];
  return [range(0, open.includes("x")), range(1, open.includes("y") || open.includes("r"))];
}

/** Only a SPARTA file can hold more than one outline. */
function readShapes(
  { name: file, bytes }: ReturnType<FileReader>,
  { unit, ...sides }: Sides & { unit?: string },
  around: Surroundings,
  open: Axis[],
  warn: (message: string) => void,
): Shape[] {
  const source = { file, text: decodeText(bytes, file), unit, warn };
  if (!isSpartaSurface(source.text)) return [{ outline: readTable(source), ...sides }];
  const chains = readSpartaSurface(source);
  if (chains.length > LIMITS.listLength) return chains.map((outline) => ({ outline }));
  return shapesOf(chains, sides, { ...around, box: boxFor(chains, around.box, open) }, warn);
}

/** The outlines of one entry of the case's list, or none if it has no outline. */
function outlinesOf(
  given: ParsedBody,
  index: number,
  setting: Setting,
  readFile: FileReader,
  findings: Finding[],
): Pick<Body, "outline" | "closed" | "gas">[] {
  const { outline = [], unit, closed, gas } = given;
  const sides = { ...(closed === undefined ? {} : { closed }), ...(gas ? { gas } : {}) };
  const path = ["bodies", index];
  const around =
    surroundingsOf(setting) ??
    refuse(
      path,
      undefined,
      `A body needs two axes or three. Give the domain ${needsDepth(given) ? "x, y and z, or add a freeStream" : "x and y, or x and r"}.`,
    );
  if (typeof outline !== "string")
    return [{ outline: outlineOfShape(given, setting.domain, path) ?? outline, ...sides }];
  const warn = (message: string): void => {
    findings.push({ field: `bodies.${index}.outline`, message: `In ${outline}, ${message}` });
  };
  return amendingProblems(
    () => readShapes(readFile(outline), { unit, ...sides }, around, setting.open, warn),
    (problem) => (problem.file ? problem : { ...problem, path: [...path, "outline"], value: outline }),
  );
}

function meshOf({ mesh, unit, parts }: ParsedBody, index: number, readFile: FileReader): Pick<Body, "mesh" | "unit"> {
  if (mesh === undefined) return {};
  const stored =
    typeof mesh === "string"
      ? amendingProblems(
          () => readMesh(mesh, readFile),
          (problem) => (problem.file ? problem : { ...problem, path: ["bodies", index, "mesh"], value: mesh }),
        )
      : mesh;
  const names = stored.parts.map(({ name }) => name).filter((name) => name !== "");
  const unknown = Object.entries(parts ?? {}).find(([name, { region }]) => !region && !names.includes(name))?.[0];
  if (unknown !== undefined) {
    const remedy =
      names.length > 0
        ? suggest(unknown, names)
        : "Name its solids (ASCII STL) or groups (OBJ), or give the part a region.";
    refuse(["bodies", index, "parts", unknown], undefined, `${stored.file} has no part of this name. ${remedy}`);
  }
  return { mesh: stored, ...(unit ? { unit } : {}) };
}

export function resolveBodies(parsed: ParsedCase, setting: Setting, readFile: FileReader): ResolvedBodies {
  const { bodies, sources, findings }: ResolvedBodies = { bodies: [], sources: [], findings: [] };
  let [points, triangles] = [0, 0];
  for (const [index, given] of (parsed.bodies ?? []).entries()) {
    const path = ["bodies", index];
    const name = given.name || `body${index + 1}`;
    const shapes = outlinesOf(given, index, setting, readFile, findings);
    const form = { ...formOf(given, setting.domain, path), ...meshOf(given, index, readFile) };
    points += sum(shapes.map((shape) => shape.outline.length));
    triangles += sum(form.mesh?.parts.map((part) => part.triangles) ?? []);
    if (points > LIMITS.outlinePoints || bodies.length + shapes.length > LIMITS.listLength) {
      refuse(
        [...path, "outline"],
        undefined,
        `The limits are ${LIMITS.outlinePoints} points and ${LIMITS.listLength} bodies in all. Thin them out.`,
      );
    }
    if (triangles > LIMITS.triangles)
      refuse([...path, "mesh"], undefined, `The limit is ${LIMITS.triangles} triangles in all. Decimate the meshes.`);
    for (const [part, shape] of shapes.entries()) {
      const partName = shapes.length > 1 ? `${name}-${part + 1}` : name;
      const isFace = /^([xyr]m(in|ax)|__proto__)$/.test(partName) || Object.hasOwn(setting.boundaries, partName);
      if (isFace || bodies.some((body) => body.name === partName))
        refuse([...path, "name"], name, "This name is taken by a face or another body. Choose another.");
      bodies.push({ name: partName, ...setting.surfaces[index], ...shape, ...form });
      sources.push(index);
    }
  }
  return { bodies, sources, findings };
}
