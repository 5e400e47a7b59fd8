// Reactions as written become a list in SI units, of kinds that we have, between species that the case then holds.
import { rounded, sum } from "../../math/portable.js";
import { decodeText } from "../decode.js";
import { amendingProblems, type FieldPath, InputError, refuse } from "../errors.js";
import { suggest } from "../fields.js";
import { LIMITS } from "../limits.js";
import type { Finding } from "../remarks.js";
import type { ParsedCase } from "../schema.js";
import type { SpeciesCatalog } from "../species/catalog.js";
import { builtInData, isIonName, sameLetters } from "../species/names.js";
import type { Case, FileReader, Reaction } from "../types.js";
import { airReactions } from "./built-in.js";
import { readCanteraReactions } from "./cantera.js";
import { completeChemistry, formationEnergyOf } from "./chemical-data.js";
import { ANY_PARTNER, changedIn, formatEquation, parseEquation } from "./equation.js";
import { factorOf } from "./rate-units.js";
import { type ParsedReaction, reactionSchema } from "./schema.js";
import { readSpartaReactions } from "./sparta.js";
import type { WrittenReaction } from "./written.js";

const READERS = [
  [/\.tce$/i, readSpartaReactions],
  [/\.ya?ml$/i, readCanteraReactions],
] as const;
/** Tables of species give masses to three digits. */
const MASS_TOLERANCE = 0.01;
const HEAT_TOLERANCE = 0.03;
const MOST_NAMED = 3;

function speciesNamed(name: string, species: Case["species"]): string | undefined {
  return Object.hasOwn(species, name) ? name : Object.keys(species).find((id) => sameLetters(id, name));
}

function fromList({ equation, A, b = 0, efficiencies, ...rest }: ParsedReaction, path: FieldPath): WrittenReaction {
  const fail = (message: string): never => refuse([...path, "equation"], equation, message);
  const sides = parseEquation(equation, fail);
  const checked = (species: Case["species"]): Record<string, number> => {
    const unknown = Object.keys(efficiencies ?? {}).find((name) => !speciesNamed(name, species) && !builtInData(name));
    if (unknown === undefined) return efficiencies ?? {};
    return refuse(
      [...path, "efficiencies", unknown],
      unknown,
      `Unknown species. ${suggest(unknown, Object.keys(species))}`,
    );
  };
  return {
    ...sides,
    activationTemperature: 0,
    ...rest,
    b,
    factor: () =>
      factorOf(A, { reactants: sides.reactants.length, b }, (message) => refuse([...path, "A"], A, message)),
    ...(efficiencies && { efficiencies: checked }),
    fail,
  };
}

function readWritten(given: NonNullable<ParsedCase["reactions"]>, readFile: FileReader): WrittenReaction[] {
  if (typeof given !== "string") return given.map((one, index) => fromList(one, ["reactions", index]));
  if (sameLetters(given.trim(), "air")) return airReactions.map((one) => fromList(one, ["reactions"]));
  const [, read] =
    READERS.find(([ending]) => ending.test(given)) ??
    refuse(["reactions"], given, "Use air, a SPARTA .tce file, a Cantera .yaml file, or a list of reactions.");
  const { name, bytes } = amendingProblems(
    () => readFile(given),
    (problem) => (problem.file ? problem : { ...problem, path: ["reactions"] }),
  );
  const written = read(decodeText(bytes, name), name);
  if (written.length > 0 && written.length <= LIMITS.reactions) return written;
  throw new InputError({
    file: name,
    message: `This file has ${written.length} reactions. Give one with 1 to ${LIMITS.reactions}.`,
  });
}

function hasIons({ reactants, products }: WrittenReaction): boolean {
  return [...reactants, ...products].some((name) => isIonName(name.replace("^", "")));
}

function checkKind({ reactants, products, efficiencies, defaultEfficiency, fail }: WrittenReaction): void {
  const [left, right] = [reactants, products].map((side) => side.filter((name) => name === ANY_PARTNER).length);
  if (left !== right || left > 1) fail("M is a partner that stays as it is. Write it once on each side.");
  if (left === 0 && (efficiencies || defaultEfficiency !== undefined))
    fail("Only a reaction with M has efficiencies. Add + M to both sides, or remove them.");
  if (Math.min(reactants.length, products.length) !== 2 || Math.max(reactants.length, products.length) > 3)
    fail(
      `Knudsen has reactions of two molecules to two or three, and of three to two, not of ${reactants.length} to ${products.length}. A dissociation or recombination needs a partner, as in O2 + M <=> O + O + M.`,
    );
}

function checkBalance({ reactants, products, reversible, fail }: WrittenReaction, species: Case["species"]): void {
  const sides = [changedIn(reactants, products), changedIn(products, reactants)];
  if (sides.flat().length === 0) fail("Both sides are the same. Correct the equation.");
  const atoms = sides.map((ids) => ids.map((id) => completeChemistry(species, id, reversible).elements));
  for (const element of atoms.flat().flatMap(Object.keys)) {
    const [left, right] = atoms.map((side) => sum(side.map((elements) => elements[element] ?? 0)));
    if (left !== right)
      fail(`This does not balance: ${left} ${element} on the left become ${right} on the right. Correct the equation.`);
  }
  const [before, after] = sides.map((ids) => sum(ids.map((id) => species[id].mass)));
  if (Math.abs(after / before - 1) > MASS_TOLERANCE)
    fail(`This does not balance: ${rounded(before)} kg become ${rounded(after)} kg. Correct the species' masses.`);
}

/** A file may give efficiencies for partners that the case lacks. */
function completed(written: WrittenReaction, species: Case["species"]): Reaction {
  checkBalance(written, species);
  const { b, activationTemperature, defaultEfficiency, efficiencies, fail } = written;
  const partners = Object.entries(efficiencies?.(species) ?? {}).flatMap(([name, factor]) => {
    const id = speciesNamed(name, species) ?? (builtInData(name) && name);
    return id ? [[id, factor]] : [];
  });
  const reaction = {
    equation: formatEquation(written),
    A: written.factor(),
    b,
    activationTemperature,
    ...(partners.length > 0 && { efficiencies: Object.fromEntries(partners) }),
    ...(defaultEfficiency !== undefined && { defaultEfficiency }),
  };
  const [issue] = reactionSchema.safeParse(reaction).error?.issues ?? [];
  return issue ? fail(`${issue.path.join(".")}: ${issue.message}`) : reaction;
}

function someOf(reactions: WrittenReaction[]): string {
  return `${reactions.slice(0, MOST_NAMED).map(formatEquation).join(", ")}${reactions.length > MOST_NAMED ? ", …" : ""}`;
}

function findingsOf(charged: WrittenReaction[], neutral: WrittenReaction[], species: Case["species"]): Finding[] {
  const disputed = neutral.filter(({ reactants, products, statedHeat }) => {
    const heat =
      formationEnergyOf(species, changedIn(reactants, products)) -
      formationEnergyOf(species, changedIn(products, reactants));
    return statedHeat !== undefined && Math.abs(statedHeat - heat) > HEAT_TOLERANCE * Math.abs(heat);
  });
  return [
    charged.length > 0 &&
      `Knudsen models no charge, so it leaves out the ${charged.length === 1 ? "reaction" : `${charged.length} reactions`} with ions: ${someOf(charged)}. That matters above about 9 km/s in air.`,
    disputed.length > 0 &&
      `The file's heat for ${someOf(disputed)} disagrees with the energies of formation. Knudsen takes those, so that no cycle of reactions makes energy.`,
  ].flatMap((message) => (message ? [{ field: "reactions", message }] : []));
}

/** Adds their species to the catalog. Returns a function that completes them, once the species have their data. */
export function addReactions(
  given: ParsedCase["reactions"] = [],
  catalog: SpeciesCatalog,
  readFile: FileReader,
): (species: Case["species"]) => { reactions: Reaction[]; findings: Finding[] } {
  const written = readWritten(given, readFile);
  const neutral = written
    .filter((one) => !hasIons(one))
    .map((one) => {
      checkKind(one);
      const properName = (name: string): string =>
        name === ANY_PARTNER
          ? name
          : amendingProblems(
              () => catalog.use(name, ["reactions"]),
              ({ message }) => one.fail(message.replace(/^Unknown species/, `${name} is an unknown species`)),
            );
      return { ...one, reactants: one.reactants.map(properName), products: one.products.map(properName) };
    });
  return (species) => ({
    reactions: neutral.map((one) => completed(one, species)),
    findings: findingsOf(written.filter(hasIons), neutral, species),
  });
}
