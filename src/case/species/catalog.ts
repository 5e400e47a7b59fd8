// The species that a case names, under their proper spellings.
import { builtInSpecies } from "../built-in-species.js";
import { type FieldPath, refuse } from "../errors.js";
import { suggest } from "../fields.js";
import { LIMITS } from "../limits.js";
import type { Finding } from "../remarks.js";
import type { ParsedCase } from "../schema.js";
import type { FileReader, SpeciesPair } from "../types.js";
import { REQUIRED } from "./data.js";
import { type Entry, isSimulated, showPlace } from "./entries.js";
import { readSpeciesFiles, type SpeciesFiles } from "./files.js";
import { entriesFor, type GasData, mergeGasData } from "./merge.js";
import { misleadingNames } from "./molecules.js";
import {
  atomNamed,
  commonMoleculeNamed,
  isBuiltInMolecule,
  isElementSymbol,
  isIonName,
  isMoleculeOf,
  moleculeNamed,
  nobleGasNamed,
  sameLetters,
} from "./names.js";
import type { GivenSpecies } from "./schema.js";

function refuseKind(id: string, path: FieldPath, kind = "charged particle"): never {
  const gases = Object.keys(builtInSpecies).join(", ");
  refuse(path, undefined, `${id} is a ${kind}, and Knudsen models neutral gases only. Use one such as ${gases}.`);
}

/** The names in each `fractions` within a part of a case. */
function namesTogether(part: unknown): string[][] {
  if (typeof part !== "object" || part === null) return [];
  return Object.entries(part).flatMap(([key, inner]) =>
    key === "fractions" ? [Object.keys(inner ?? {})] : key === "outline" ? [] : namesTogether(inner),
  );
}

/** Finds the species that a case names: in its own table, then in its species files, then among the built-in ones. */
export class SpeciesCatalog {
  /** What the case itself gives for each species, and where it first names it. */
  private readonly found = new Map<string, { own: GivenSpecies; path: FieldPath }>();
  private readonly files: SpeciesFiles;
  private readonly together: string[][];
  private readonly warnings: Finding[] = [];

  constructor(parsed: ParsedCase, readFile: FileReader) {
    this.files = readSpeciesFiles(parsed.speciesFiles ?? [], readFile);
    this.together = namesTogether(parsed);
    const declared = Object.entries(parsed.species ?? {});
    if (declared.length > LIMITS.species)
      refuse(["species"], undefined, `There are ${declared.length}. Use at most ${LIMITS.species}.`);
    for (const [name, data] of declared) {
      const hasTwin = declared.some(([other]) => other !== name && sameLetters(other, name));
      const id = hasTwin ? name : (atomNamed(name) ?? this.builtInMeant(name, data) ?? name);
      if (this.found.has(id)) refuse(["species", name], undefined, `${id} is given twice. Keep one.`);
      this.add(id, data, ["species", name]);
    }
  }

  /** The species used so far. */
  get ids(): string[] {
    return [...this.found.keys()];
  }

  /** The proper spelling of a species that the case uses. */
  use(name: string, path: FieldPath): string {
    const known = this.spelling(name) ?? this.firstUse(name, path);
    const isOther = known !== name && isBuiltInMolecule(name);
    const standApart = isOther && this.together.some((names) => names.includes(name) && names.includes(known));
    const id = standApart ? name : known;
    if (isOther && !standApart) {
      const message = `${name} is read as this species, since letter case does not count. For the built-in molecule, add "${name}: {}" under species.`;
      this.warnings.push({ field: `species.${id}`, message });
    }
    if (!this.found.has(id)) this.add(id, {}, path);
    return id;
  }

  /** The data of all the species used so far, and of their pairs. */
  resolve(pairs: readonly SpeciesPair[]): GasData {
    const entries = entriesFor(this.files.entries, this.ids);
    for (const [id, { own, path }] of this.found) {
      const direct = entries.filter(({ names, indirect }) => !indirect && names[0] === id);
      const refused = direct.find((entry) => !isSimulated(entry));
      if (refused) refuseKind(id, path, refused.kind);
      if (isIonName(id) && !this.isWholeAtom(id, own, direct)) refuseKind(id, path);
    }
    const own = new Map([...this.found].map(([id, { own }]) => [id, own]));
    const gas = mergeGasData(this.files, entries, own, this.properPairs(pairs));
    return { ...gas, warnings: [...gas.warnings, ...this.warnings, ...misleadingNames(gas.species)] };
  }

  private firstUse(name: string, path: FieldPath): string {
    const single = this.files.entries.filter(({ names }) => names.length === 1);
    const inFiles = [...new Set(single.map(({ names }) => names[0]))];
    const isMolecule = (other: string): boolean =>
      isBuiltInMolecule(other) || single.some(({ names, kind }) => names[0] === other && kind === "molecule");
    const inFile =
      inFiles.find((other) => other === name) ??
      inFiles.find((other) => sameLetters(other, name) && !(isElementSymbol(name) && isMolecule(other)));
    const atom = atomNamed(name);
    if (atom !== undefined) return atom;
    if (inFile === undefined) return this.builtInMeant(name, {}) ?? this.refuseUnknown(name, path, inFiles);
    if (isBuiltInMolecule(name) && !this.isWholeAtom(inFile, {}, single)) return name;
    return this.builtInMeant(inFile, {}) ?? inFile;
  }

  private linesOf(name: string): Entry[] {
    return this.files.entries.filter(({ names }) => names.length === 1 && sameLetters(names[0], name));
  }

  /** Whether the case and its files give all that a species of this name needs, without the built-in data. */
  private isWhole(name: string, own: GivenSpecies): boolean {
    const inFiles = this.linesOf(name);
    return REQUIRED.every((key) => key in own || inFiles.some(({ data }) => key in data));
  }

  private isWholeAtom(name: string, own: GivenSpecies, entries: Entry[]): boolean {
    const isMolecule = own.rotation || entries.some(({ names, kind }) => names[0] === name && kind === "molecule");
    return !isMolecule && this.isWhole(name, own);
  }

  /** "nitrogen" and "n2" are N2, unless they have all their data and no file makes them that molecule. */
  private builtInMeant(name: string, own: GivenSpecies): string | undefined {
    const id = moleculeNamed(name) ?? nobleGasNamed(name);
    if (id === undefined || id === name || !this.isWhole(name, own)) return id;
    const inFiles = this.linesOf(name);
    const isSaid = isBuiltInMolecule(id) && inFiles.some(({ kind, indirect }) => kind === "molecule" && !indirect);
    return isSaid && isMoleculeOf(id, inFiles) && !REQUIRED.every((key) => key in own) ? id : undefined;
  }

  private properPairs(given: readonly SpeciesPair[]): SpeciesPair[] {
    const seen = new Set<string>();
    return given.map((pair, index) => {
      const path = ["pairs", index, "species"];
      const [a, b] = pair.species.map(
        (name) =>
          this.spelling(name) ??
          this.spelling(moleculeNamed(name) ?? nobleGasNamed(name) ?? name) ??
          refuse(path, name, `Not in this case. ${suggest(name, this.ids)}`),
      );
      if (a === b)
        refuse(path, pair.species, 'A pair is two different species. Give one species\' data under "species".');
      const key = JSON.stringify([a, b].sort());
      if (seen.has(key)) refuse(path, pair.species, "This pair is given twice. Keep one.");
      seen.add(key);
      return { ...pair, species: [a, b] };
    });
  }

  private spelling(name: string): string | undefined {
    if (this.found.has(name)) return name;
    return [...this.found.keys()].find(
      (id) => sameLetters(id, name) && !(isElementSymbol(name) && isBuiltInMolecule(id)),
    );
  }

  private refuseUnknown(name: string, path: FieldPath, inFiles: string[]): never {
    if (isIonName(name)) refuseKind(name, path);
    const molecule = commonMoleculeNamed(name);
    if (molecule !== undefined) {
      const remedy = `Give its ${REQUIRED.join(", ")} and rotation under "species", or list a file that has them.`;
      refuse(path, undefined, `${molecule} is not a built-in species. ${remedy}`);
    }
    const choices = [...new Set([...this.found.keys(), ...Object.keys(builtInSpecies), ...inFiles.slice(0, 20)])];
    const [unnamed] = this.files.unnamed;
    const naming = unnamed
      ? ` If it is the species at ${showPlace(unnamed)}, add Part-Species${unnamed.number}-SpeciesName.`
      : "";
    refuse(path, name, `Unknown species. ${suggest(name, choices)} Or give its data under "species".${naming}`);
  }

  private add(id: string, own: GivenSpecies, path: FieldPath): void {
    if (this.found.size === LIMITS.species) refuse(path, undefined, `Too many species. Use at most ${LIMITS.species}.`);
    if (id === "" || id.length > 100 || /(^|_)se$|^__proto__$/.test(id) || /[\p{Cc}\uFFFD]/u.test(id)) {
      refuse(
        path,
        undefined,
        'A name has 1 to 100 printable characters in UTF-8, and "se" marks standard errors. Choose another name.',
      );
    }
    this.found.set(id, { own, path });
  }
}
