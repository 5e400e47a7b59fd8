import { builtInSpecies, commonMolecules } from "./built-in-species.js";
import { type FieldPath, InputError, refuse } from "./errors.js";
import { suggest } from "./fields.js";
import { LIMITS } from "./limits.js";
import { type ParsedCase, speciesSchema } from "./schema.js";
import { readSpeciesFiles, type SpeciesFile } from "./species-files.js";
import type { FileReader, Species, SpeciesPair } from "./types.js";

const REQUIRED = ["mass", "diameter", "omega", "referenceTemperature"] as const;

function sameLetters(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

function checkFileData(data: Partial<Species>, name: string, place: { file: string; line: number }): void {
  const issue = speciesSchema.safeParse(data).error?.issues[0];
  if (!issue) return;
  const key = issue.path[0] as keyof Species;
  throw new InputError({ ...place, path: [name, key], value: data[key], message: issue.message });
}

/** Finds the species that a case names: in its own table, then in its species files, then among the built-in ones. */
export class SpeciesCatalog {
  private readonly found = new Map<string, Species>();
  private readonly files: SpeciesFile;

  constructor(parsed: ParsedCase, readFile: FileReader) {
    this.files = readSpeciesFiles((parsed.speciesFiles ?? []).map(readFile));
    const declared = Object.entries(parsed.species ?? {});
    if (declared.length > LIMITS.species)
      refuse(["species"], undefined, `There are ${declared.length}. Use at most ${LIMITS.species}.`);
    for (const [name, data] of declared) {
      const hasTwin = declared.some(([other]) => other !== name && sameLetters(other, name));
      this.add(hasTwin ? name : (this.builtInName(name) ?? name), data, ["species", name]);
    }
  }

  /** The proper spelling of a species that the case uses. */
  use(name: string, path: FieldPath): string {
    const known = this.spelling(name);
    if (known !== undefined) return known;
    const inFile = this.files.species.map((entry) => entry.name);
    const proper = inFile.find((other) => other === name) ?? inFile.find((other) => sameLetters(other, name)) ?? name;
    const id = this.builtInName(name) ?? proper;
    if (this.builtInName(name) === undefined && !inFile.includes(id)) {
      this.checkIsAtom(commonMolecules.find((molecule) => sameLetters(molecule, name)) ?? name, path);
      const choices = [...new Set([...this.found.keys(), ...Object.keys(builtInSpecies), ...inFile.slice(0, 20)])];
      refuse(path, name, `Unknown species. ${suggest(name, choices)} Or give its data under "species".`);
    }
    this.add(id, {}, path);
    return id;
  }

  species(): Record<string, Species> {
    return Object.fromEntries(this.found);
  }

  pairs(given: readonly SpeciesPair[]): SpeciesPair[] {
    const pairs = new Map<string, SpeciesPair>();
    const keyOf = (ids: readonly string[]): string => JSON.stringify([...ids].sort());
    for (const { species, data, file, line } of this.files.pairs) {
      const [a, b] = species.map((name) => this.spelling(name));
      if (a === undefined || b === undefined || a === b) continue;
      checkFileData(data, species.join("-"), { file, line });
      pairs.set(keyOf([a, b]), { species: [a, b], ...data });
    }
    const seen = new Set<string>();
    for (const [index, pair] of given.entries()) {
      const path = ["pairs", index, "species"];
      const [a, b] = pair.species.map(
        (name) =>
          this.spelling(name) ?? refuse(path, name, `Not in this case. ${suggest(name, [...this.found.keys()])}`),
      );
      if (a === b)
        refuse(path, pair.species, 'A pair is two different species. Give one species\' data under "species".');
      if (seen.has(keyOf([a, b]))) refuse(path, pair.species, "This pair is given twice. Keep one.");
      seen.add(keyOf([a, b]));
      pairs.set(keyOf([a, b]), { ...pairs.get(keyOf([a, b])), ...pair, species: [a, b] });
    }
    return [...pairs.values()];
  }

  private spelling(name: string): string | undefined {
    return this.found.has(name) ? name : [...this.found.keys()].find((id) => sameLetters(id, name));
  }

  private builtInName(name: string): string | undefined {
    return Object.keys(builtInSpecies).find((id) => sameLetters(id, name));
  }

  private checkIsAtom(id: string, path: FieldPath, kind?: string): void {
    if (kind === undefined && !commonMolecules.includes(id)) return;
    const atoms = Object.keys(builtInSpecies).join(", ");
    refuse(
      path,
      undefined,
      `${id} is a ${kind ?? "molecule"}, and Knudsen models neutral atoms only. Use an atomic gas, such as ${atoms}.`,
    );
  }

  private add(id: string, own: Partial<Species>, path: FieldPath): void {
    if (this.found.size === LIMITS.species) refuse(path, undefined, `Too many species. Use at most ${LIMITS.species}.`);
    if (id === "" || id.length > 100 || /(^|_)se$/.test(id) || /[\p{Cc}\uFFFD]/u.test(id)) {
      refuse(
        path,
        undefined,
        'A name has 1 to 100 printable characters in UTF-8, and "se" marks standard errors. Choose another name.',
      );
    }
    const exact = this.files.species.filter((entry) => entry.name === id);
    const entries = exact.length > 0 ? exact : this.files.species.filter((entry) => sameLetters(entry.name, id));
    this.checkIsAtom(id, path, entries.find((entry) => entry.kind)?.kind);
    for (const entry of entries) checkFileData(entry.data, entry.name, { file: entry.file, line: entry.line });
    const builtIn = builtInSpecies[this.builtInName(id) ?? ""];
    const data: Partial<Species> = Object.assign({}, builtIn, ...entries.map((entry) => entry.data), own);
    const [mass, diameter, omega, referenceTemperature] = REQUIRED.map(
      (key) =>
        data[key] ??
        refuse(
          ["species", id, key],
          undefined,
          `This is missing. ${id} is not built in, so give its ${REQUIRED.join(", ")}.`,
        ),
    );
    this.found.set(id, {
      mass,
      diameter,
      omega,
      referenceTemperature,
      ...(data.alpha === undefined ? {} : { alpha: data.alpha }),
    });
  }
}
