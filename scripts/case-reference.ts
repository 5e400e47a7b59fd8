// `npm run docs`: writes docs/case-reference.md from the schema, the built-in species, the units and the limits.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { builtInSpecies } from "../src/case/built-in-species.js";
import { LIMITS } from "../src/case/limits.js";
import { caseJsonSchema } from "../src/case/schema.js";
import { modesOf } from "../src/case/types.js";
import { UNITS } from "../src/case/units.js";

interface Node {
  description?: string;
  properties?: Record<string, Node>;
  additionalProperties?: Node | false;
  required?: string[];
  items?: Node | Node[];
  anyOf?: Node[];
  enum?: string[];
  minimum?: number;
  maximum?: number;
}

export const REFERENCE_PAGE = "docs/case-reference.md";

/** Keys whose contents are listed elsewhere on the page. */
const SEE_ELSEWHERE: Record<string, string> = {
  derived: "Leave it as it is.",
  "bodies.N.mesh": "A validated case holds its triangles here: leave them as they are.",
  startFrom: "A validated case holds that field here: leave it as it is.",
  "bodies.N.wall": "Its keys are those of a face of type `wall`.",
  "bodies.N.parts":
    "Each has a `region` unless its file names it, and a `wall` or else a `type` with the keys of such a face.",
  "boundaries.FACE.gas": "Its keys are those of `initial.N`, without `region`.",
  "boundaries.FACE.patches":
    "Each has a `region`, perhaps a `name` for its flow, and the keys of a face, without `patches`.",
};

const LIMIT_NAMES: Record<keyof typeof LIMITS, string> = {
  yamlCharacters: "Characters in a YAML case",
  fileBytes: "Bytes in any other file, a JSON case included",
  meshBytes: "Bytes in a mesh file",
  triangles: "Triangles in all",
  nesting: "Depth of nesting",
  aliases: "YAML aliases",
  values: "Values in a case, with aliases expanded",
  species: "Species",
  cells: "Base cells",
  cellsAlongAxis: "Base cells along one axis",
  runs: "Base cells times species",
  outlinePoints: "Outline points in all, with one for each degree of arc",
  reactions: "Reactions, with one for each partner",
  listLength: "Bodies, initial states, pairs or patches",
  frames: "`time.frames`",
  particles: "`solver.particles`, of which one process holds about 45 million",
  particleCapacity: "`solver.maxParticles`",
  steps: "Steps",
  threads: "Threads",
};

function table(header: string[], rows: unknown[][]): string {
  return [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

function short(value: number): string {
  return value !== 0 && (Math.abs(value) >= 1e5 || Math.abs(value) < 1e-2) && value !== 0xffffffff
    ? value.toExponential().replace("e+", "e")
    : String(value);
}

/** A union's forms, and theirs. */
function formsOf(node: Node): Node[] {
  return [node, ...(node.anyOf ?? []).flatMap(formsOf)];
}

function valuesOf(node: Node): string {
  return formsOf(node)
    .flatMap(({ minimum, maximum, enum: choices = [] }) =>
      minimum !== undefined && maximum !== undefined
        ? [`${short(minimum)} to ${short(maximum)}`]
        : choices.map((choice) => `\`${choice}\``),
    )
    .join(", ");
}

function rowsWithin(node: Node, path: string): string[][] {
  if (path in SEE_ELSEWHERE) return [];
  const item = [node, ...(node.anyOf ?? [])]
    .map(({ items }) => items)
    .find((items) => items && !Array.isArray(items)) as Node | undefined;
  const forms = item ? rowsWithin(item, `${path}.N`) : [];
  const named = node.additionalProperties ? rowsWithin(node.additionalProperties, `${path}.ID`) : [];
  const keys = Object.entries(path === "boundaries" ? { FACE: node.properties?.xmin ?? {} } : (node.properties ?? {}));
  const own = keys.flatMap(([key, child]) => {
    const full = path ? `${path}.${key}` : key;
    const meaning = [child.description, SEE_ELSEWHERE[full], node.required?.includes(key) && "Required."]
      .filter(Boolean)
      .join(" ");
    return [[`\`${full}\``, meaning, valuesOf(child)], ...(key === "region" ? [] : rowsWithin(child, full))];
  });
  const mappings = (node.anyOf ?? []).filter(({ properties }) => properties).flatMap((form) => rowsWithin(form, path));
  return [...own, ...mappings, ...forms, ...named];
}

export function referencePage(): string {
  const species = Object.entries(builtInSpecies).map(([id, data]) => [
    id,
    data.mass,
    data.diameter,
    data.omega,
    data.referenceTemperature,
    data.rotation?.degrees ?? "",
    modesOf(data).join(", "),
  ]);
  const units = Object.entries(UNITS).map(([kind, names]) => [
    kind,
    Object.keys(names)
      .filter(Boolean)
      .map((name) => `\`${name}\``)
      .join(", "),
  ]);
  return `# Case reference

\`npm run docs\` writes this page from the code. [Case files](case-files.md) shows how the keys work together.

## Keys

\`N\` is a place in a list, counted from 0. \`ID\` is a species. \`FACE\` is \`xmin\`, \`xmax\`, \`ymin\`, \`ymax\`, \`zmin\`, \`zmax\`, \`rmin\` or \`rmax\`.

${table(["Key", "Meaning", "Values"], rowsWithin(caseJsonSchema(), ""))}

## Built-in species

${table(["", "Mass, kg", "Diameter, m", "ω", "Reference temperature, K", "Degrees of rotation", "θ, K"], species)}

All are VHS. [Gases](gases.md) has their sources and rates of relaxation.

## Units

${table(["Quantity", "Units"], units)}

## Limits

Input past one of these is refused before anything large is allocated.

${table(
  ["", "At most"],
  Object.entries(LIMITS).map(([name, most]) => [LIMIT_NAMES[name as keyof typeof LIMITS], most.toLocaleString("en")]),
)}
`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(REFERENCE_PAGE, referencePage());
