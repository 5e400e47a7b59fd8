// A case's species files, each given to its reader, and the lines in them that are about the case's species.
import { builtInSpecies, elementNames } from "../built-in-species.js";
import { decodeText } from "../decode.js";
import { InputError } from "../errors.js";
import type { FileReader } from "../types.js";
import type { Entry, FileContents, SourceFile } from "./entries.js";
import { readPiclas } from "./piclas.js";
import { readSpartaCollisions, readSpartaSpecies } from "./sparta.js";

export interface SpeciesFiles extends FileContents {
  files: SourceFile[];
}

export function sameLetters(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

/** The symbol of a built-in species, from its symbol in any letter case. */
export function builtInName(name: string): string | undefined {
  return Object.keys(builtInSpecies).find((id) => sameLetters(id, name));
}

/** The symbol of a built-in species, from its element's name. */
export function symbolOf(name: string): string | undefined {
  return Object.keys(elementNames).find((id) => sameLetters(elementNames[id].name, name));
}

function refuseEmpty({ path }: SourceFile): never {
  throw new InputError({ file: path, message: "This file holds no species data. Remove it from speciesFiles." });
}

function readSparta(file: SourceFile): Entry[] {
  if (!/\.(species|vss|vhs|hs)$/i.test(file.path)) {
    throw new InputError({
      file: file.path,
      message: "The ending does not tell the format. Use .species or .vss (SPARTA), or .ini (PICLas).",
    });
  }
  const entries = /\.species$/i.test(file.path) ? readSpartaSpecies(file) : readSpartaCollisions(file);
  return entries.length > 0 ? entries : refuseEmpty(file);
}

/** The entries are in the order of the files, and a later one overrides an earlier. */
export function readSpeciesFiles(names: readonly string[], readFile: FileReader): SpeciesFiles {
  const files = names.map((name): SourceFile => {
    const { name: path, bytes } = readFile(name);
    return { name, path, text: decodeText(bytes, path) };
  });
  const isIni = ({ path }: SourceFile): boolean => /\.ini$/i.test(path);
  const sparta = files.filter((file) => !isIni(file)).flatMap(readSparta);
  const { empty, ...piclas } = readPiclas(files.filter(isIni));
  if (empty.length > 0) refuseEmpty(empty[0]);
  // PICLas's files are read as one, so they take the place of the last of them that names or gives data to a species.
  const placeOf = new Map<string, number>();
  for (const { names, file } of piclas.entries)
    placeOf.set(names.join("\n"), Math.max(placeOf.get(names.join("\n")) ?? 0, files.indexOf(file)));
  const ranked = [
    ...sparta.map((entry) => ({ entry, rank: files.indexOf(entry.file) })),
    ...piclas.entries.map((entry) => ({ entry, rank: placeOf.get(entry.names.join("\n")) ?? 0 })),
  ];
  return { ...piclas, files, entries: ranked.sort((a, b) => a.rank - b.rank).map(({ entry }) => entry) };
}

/** Whether the files' "Argon" is the atom Ar. "Nitrogen" is more often N₂, so for it they must give the atom's mass. */
function isAtomOf(id: string, entries: Entry[]): boolean {
  if (entries.some(({ kind }) => kind)) return false;
  const hasItsMass = entries.some(({ data }) => Math.abs((data.mass ?? 0) / builtInSpecies[id].mass - 1) < 0.2);
  return !elementNames[id].formsMolecules || hasItsMass;
}

/**
 * Which of the case's species each name in the files stands for: the one spelt the same, or else one that the files do
 * not spell exactly, in another letter case or by its element's name.
 */
export function matchNames(entries: Entry[], ids: string[]): Map<string, string> {
  const inFiles = new Set(entries.flatMap(({ names }) => names));
  const about = (name: string): Entry[] => entries.filter(({ names }) => names.length === 1 && names[0] === name);
  const filesOf = (name: string): SourceFile[] => about(name).map(({ file }) => file);
  const byElement = (name: string, id: string): boolean => {
    const symbol = symbolOf(name) === id ? id : symbolOf(id) === name ? name : undefined;
    if (symbol === undefined || !isAtomOf(symbol, about(name))) return false;
    const own = new Set(filesOf(id));
    return !filesOf(name).some((file) => own.has(file));
  };
  return new Map(
    [...inFiles].flatMap((name): [string, string][] => {
      const id =
        ids.find((other) => other === name) ??
        ids.find((other) => sameLetters(other, name) && about(other).length === 0) ??
        ids.find((other) => byElement(name, other));
      return id === undefined ? [] : [[name, id]];
    }),
  );
}
