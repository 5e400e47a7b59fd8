// Species data in the formats of SPARTA (.species, .vss) and PICLas (.ini).
import { rounded } from "../math/portable.js";
import { contentLines, decodeText } from "./decode.js";
import { InputError } from "./errors.js";
import type { CollisionData, Species } from "./types.js";
import { readNumber } from "./units.js";

export interface FileSpecies {
  name: string;
  file: string;
  line: number;
  data: Partial<Species>;
  /** Why the species cannot be simulated, if it cannot. */
  kind?: "molecule" | "charged particle";
}

export interface SpeciesFile {
  species: FileSpecies[];
  pairs: { species: [string, string]; data: CollisionData; file: string; line: number }[];
}

const MOST_LINES = 50_000;

function* rowsOf(text: string, file: string, comment: RegExp): Generator<{ line: number; text: string }> {
  let count = 0;
  for (const row of contentLines(text, comment)) {
    if (++count > MOST_LINES)
      throw new InputError({
        file,
        line: row.line,
        message: `More than ${MOST_LINES} lines. Keep the species you need.`,
      });
    if (row.text.trim() !== "") yield row;
  }
}

function numbersOf(words: string[], least: number, place: { file: string; line: number }, columns: string): number[] {
  const numbers = words.map(readNumber);
  const bad = numbers.indexOf(undefined);
  if (bad < 0 && numbers.length >= least) return numbers as number[];
  const found = bad < 0 ? "This line is too short" : `"${words[bad].slice(0, 30)}" is not a number`;
  throw new InputError({ ...place, message: `${found}. Expected ${columns}; start other lines with #.` });
}

function readSpartaSpecies(text: string, file: string): SpeciesFile {
  const species = [...rowsOf(text, file, /#.*/)].map(({ line, text: row }): FileSpecies => {
    const [name, ...words] = row.trim().split(/\s+/);
    const [, mass, rotation, , vibration, , , , charge] = numbersOf(
      words,
      9,
      { file, line },
      "a name and nine numbers",
    );
    const kind = rotation > 0 || vibration > 0 ? "molecule" : charge !== 0 ? "charged particle" : undefined;
    return { name, file, line, data: { mass }, kind };
  });
  return { species, pairs: [] };
}

function readSpartaCollisions(text: string, file: string): SpeciesFile {
  const result: SpeciesFile = { species: [], pairs: [] };
  for (const { line, text: row } of rowsOf(text, file, /#.*/)) {
    const [name, ...words] = row.trim().split(/\s+/);
    const partner = /^[A-Za-z]/.test(words[0] ?? "") ? words.shift() : undefined;
    const columns = "one or two names, then diameter, omega, reference temperature and alpha";
    const [diameter, omega, referenceTemperature, alpha] = numbersOf(words, 4, { file, line }, columns);
    const data = { diameter, omega, referenceTemperature, ...(alpha === 1 ? {} : { alpha }) };
    if (partner === undefined || partner === name) result.species.push({ name, file, line, data });
    else result.pairs.push({ species: [name, partner], data, file, line });
  }
  return result;
}

const PICLAS_KEYS = new Map<string, keyof Species>([
  ["massic", "mass"],
  ["dref", "diameter"],
  ["omega", "omega"],
  ["omegavhs", "omega"],
  ["tref", "referenceTemperature"],
  ["alphavss", "alpha"],
]);

/** PICLas numbers its species, and spreads them over files. Entries with no name in any file keep "#" and the number. */
function readPiclas(text: string, file: string, names: Map<string, string>): SpeciesFile {
  const species: FileSpecies[] = [];
  for (const { line, text: row } of rowsOf(text, file, /[!#].*/)) {
    const match = /^\s*part-species(\d+)-(\w+)\s*=(.*)$/i.exec(row);
    if (!match) continue;
    const [name, key, word] = [`#${match[1]}`, match[2].toLowerCase(), match[3].trim()];
    const number = (): number => numbersOf([word], 1, { file, line }, `a number for ${match[2]}`)[0];
    const field = PICLAS_KEYS.get(key);
    if (key === "speciesname") names.set(name, word.replace(/["']/g, ""));
    else if (key === "interactionid" && number() !== 1) {
      species.push({ name, file, line, data: {}, kind: [2, 20].includes(number()) ? "molecule" : "charged particle" });
    } else if (field === "omega") {
      if (number() > 0.5)
        throw new InputError({
          file,
          line,
          message: `omega = ${word}: PICLas files hold ω − 0.5, from 0 to 0.5. Subtract 0.5.`,
        });
      species.push({ name, file, line, data: { omega: rounded(number() + 0.5, 12) } });
    } else if (field) species.push({ name, file, line, data: { [field]: number() } });
  }
  return { species, pairs: [] };
}

/** Reads the files in order. Later entries for a species add to earlier ones. */
export function readSpeciesFiles(files: readonly { name: string; bytes: Uint8Array }[]): SpeciesFile {
  const names = new Map<string, string>();
  const read = files.map(({ name, bytes }) => {
    const text = decodeText(bytes, name);
    if (/\.species$/i.test(name)) return readSpartaSpecies(text, name);
    if (/\.(vss|vhs|hs)$/i.test(name)) return readSpartaCollisions(text, name);
    if (/\.ini$/i.test(name)) return readPiclas(text, name, names);
    throw new InputError({
      file: name,
      message: "The ending does not tell the format. Use .species or .vss (SPARTA), or .ini (PICLas).",
    });
  });
  const empty = read.findIndex(({ species, pairs }) => species.length + pairs.length === 0);
  if (empty >= 0)
    throw new InputError({
      file: files[empty].name,
      message: "This file holds no species data. Remove it from speciesFiles.",
    });
  const species = read
    .flatMap((file) => file.species)
    .map((entry) => ({ ...entry, name: names.get(entry.name) ?? entry.name }));
  const unnamed = species.find(({ name }) => name.startsWith("#"));
  if (unnamed) {
    const message = `Species ${unnamed.name.slice(1)} has no name. Add Part-Species${unnamed.name.slice(1)}-SpeciesName, or list the file that has it.`;
    throw new InputError({ file: unnamed.file, line: unnamed.line, message });
  }
  return { species, pairs: read.flatMap((file) => file.pairs) };
}
