// The reactions of a case, with one for each partner that M stands for.
import { valueFor } from "../../case/boundaries.js";
import { catalysedAtoms, moleculeOfAtom } from "../../case/reactions/catalysis.js";
import { formationEnergyOf } from "../../case/reactions/chemical-data.js";
import { ANY_PARTNER, changedIn, type Equation, equationOf } from "../../case/reactions/equation.js";
import type { Case, Species } from "../../case/types.js";
import { BOLTZMANN, PLANCK } from "../../math/constants.js";
import { pow } from "../../math/portable.js";

export interface Process extends Equation {
  /** The place of its reaction in the case's list. */
  source: number;
  A: number;
  b: number;
  activationTemperature: number;
  /** The energy that it takes, over k. */
  cost: number;
}

export function processesOf({ reactions = [], species }: Pick<Case, "reactions" | "species">): Process[] {
  return reactions.flatMap((reaction, source) => {
    const { reactants, products, reversible } = equationOf(reaction);
    const { A, b, activationTemperature, efficiencies, defaultEfficiency = 1 } = reaction;
    const [lost, made] = [changedIn(reactants, products), changedIn(products, reactants)];
    const cost = formationEnergyOf(species, made) - formationEnergyOf(species, lost);
    const common = { reversible, source, b, activationTemperature, cost };
    const all = reactants.includes(ANY_PARTNER)
      ? Object.keys(species).map((id) => {
          const named = (side: string[]): string[] => side.map((one) => (one === ANY_PARTNER ? id : one));
          const factor = valueFor(efficiencies, id, defaultEfficiency);
          return { ...common, reactants: named(reactants), products: named(products), A: A * factor };
        })
      : [{ ...common, reactants, products, A }];
    return all.filter((process) => process.A > 0);
  });
}

/** The species that some reaction or wall makes or uses up. */
export function changingSpecies(spec: Case): Set<string> {
  const inGas = (spec.reactions ?? [])
    .map(equationOf)
    .flatMap(({ reactants, products }) => [...reactants, ...products]);
  const onWalls = catalysedAtoms(spec, Object.keys(spec.species)).flatMap((id) => [id, moleculeOfAtom(id)]);
  return new Set([...inGas, ...onWalls]);
}

/** The partition function of a cubic metre, without its power of T and its vibration. The rotor is rigid. */
function statesOf({ mass, rotation, chemistry = {} }: Species): number {
  const { degeneracy = 1, rotationalTemperature = 1, symmetry = 1 } = chemistry;
  const turning = rotation
    ? Math.sqrt(rotation.degrees === 3 ? Math.PI : 1) / (symmetry * pow(rotationalTemperature, rotation.degrees / 2))
    : 1;
  return degeneracy * turning * pow((2 * Math.PI * mass * BOLTZMANN) / (PLANCK * PLANCK), 1.5);
}

/** The constant factor in the equilibrium constant. */
export function statesRatioOf({ reactants, products }: Process, species: Case["species"]): number {
  const productOf = (ids: string[]): number => ids.reduce((total, id) => total * statesOf(species[id]), 1);
  return productOf(changedIn(products, reactants)) / productOf(changedIn(reactants, products));
}
