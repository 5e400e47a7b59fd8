import type { ChemicalData } from "../types.js";
import type { ParsedReaction } from "./schema.js";

/**
 * Formation energies are enthalpies of formation at 298 K, over k: of N, O and NO from PICLas's species database, and of the
 * rest CODATA's key values. The degeneracies are those of the ground terms, and the rotational temperatures are hB/k (for
 * three degrees, the geometric mean of the three), all textbook figures at second hand.
 */
export const builtInChemistry: Readonly<Record<string, Omit<ChemicalData, "elements">>> = {
  ...Object.fromEntries(["He", "Ne", "Ar", "Kr", "Xe"].map((id) => [id, { formationEnergy: 0, degeneracy: 1 }])),
  H: { formationEnergy: 26219, degeneracy: 2 },
  N: { formationEnergy: 56822, degeneracy: 4 },
  O: { formationEnergy: 29976, degeneracy: 9 },
  N2: { formationEnergy: 0, degeneracy: 1, rotationalTemperature: 2.863, symmetry: 2 },
  O2: { formationEnergy: 0, degeneracy: 3, rotationalTemperature: 2.069, symmetry: 2 },
  NO: { formationEnergy: 10962, degeneracy: 4, rotationalTemperature: 2.44, symmetry: 1 },
  CO: { formationEnergy: -13294, degeneracy: 1, rotationalTemperature: 2.766, symmetry: 1 },
  CO2: { formationEnergy: -47329, degeneracy: 1, rotationalTemperature: 0.561, symmetry: 2 },
  H2: { formationEnergy: 0, degeneracy: 1, rotationalTemperature: 85.3, symmetry: 2 },
  H2O: { formationEnergy: -29085, degeneracy: 1, rotationalTemperature: 22.4, symmetry: 2 },
  CH4: { formationEnergy: -8972, degeneracy: 1, rotationalTemperature: 7.54, symmetry: 12 },
};

function dissociation(sides: string, molecules: number, atoms: number, b: number, theta: number): ParsedReaction {
  const efficiency = Number((atoms / molecules).toPrecision(5));
  return {
    equation: sides,
    A: molecules,
    b,
    activationTemperature: theta,
    efficiencies: { N: efficiency, O: efficiency },
  };
}

/** Park (1993), as PICLas's species database has it. Any other partner, such as argon, counts as a molecule does. */
export const airReactions: readonly ParsedReaction[] = [
  dissociation("O2 + M <=> O + O + M", 3.32e-9, 1.66e-8, -1.5, 59360),
  dissociation("N2 + M <=> N + N + M", 1.16e-8, 4.98e-8, -1.6, 113200),
  dissociation("NO + M <=> N + O + M", 8.3027e-15, 1.8266e-13, 0, 75500),
  { equation: "NO + O <=> O2 + N", A: 1.3949e-17, b: 0, activationTemperature: 19450 },
  { equation: "N2 + O <=> NO + N", A: 1.0627e-12, b: -1, activationTemperature: 38370 },
];
