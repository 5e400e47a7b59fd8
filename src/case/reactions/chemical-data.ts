// What a species needs in order to react: its elements, its energy of formation and, for a reverse rate, its states.
import { sum } from "../../math/portable.js";
import { refuse } from "../errors.js";
import type { Case, ChemicalData } from "../types.js";
import { builtInChemistry } from "./built-in.js";

function elementsOf(formula: string): ChemicalData["elements"] | undefined {
  if (!/^([A-Z][a-z]?\d{0,2})+$/.test(formula)) return undefined;
  const elements: ChemicalData["elements"] = {};
  for (const [, symbol, count] of formula.matchAll(/([A-Z][a-z]?)(\d*)/g))
    elements[symbol] = (elements[symbol] ?? 0) + Number(count || 1);
  return elements;
}

/** Writes the built-in data into the species, and refuses one that still lacks what is needed. */
export function completeChemistry(species: Case["species"], id: string, isReversible: boolean): ChemicalData {
  const builtIn = Object.hasOwn(builtInChemistry, id) ? builtInChemistry[id] : {};
  const data = { elements: elementsOf(id), ...builtIn, ...species[id].chemistry };
  const states = species[id].rotation ? ["degeneracy", "rotationalTemperature", "symmetry"] : ["degeneracy"];
  const missing = ["elements", "formationEnergy", ...(isReversible ? states : [])].filter(
    (key) => Reflect.get(data, key) === undefined,
  );
  if (missing.length > 0)
    refuse(
      ["species", id, "chemistry", missing[0]],
      undefined,
      `This is missing. ${id} takes part in a ${isReversible ? "reversible " : ""}reaction, so give it chemistry: { ${missing.join(", ")} }.`,
    );
  species[id].chemistry = data;
  return data as ChemicalData;
}

/** Over k, of species whose data are complete. */
export function formationEnergyOf(species: Case["species"], ids: readonly string[]): number {
  return sum(ids.map((id) => species[id].chemistry?.formationEnergy ?? 0));
}
