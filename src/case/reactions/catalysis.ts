// Which atoms recombine on a wall, and what they become.
import { type Bounded, isSolid, placedBoundariesOf, valueFor, wallsOf } from "../boundaries.js";
import { refuse } from "../errors.js";
import type { SpeciesCatalog } from "../species/catalog.js";
import type { Case } from "../types.js";
import { completeChemistry, formationEnergyOf } from "./chemical-data.js";

const ATOMS = ["H", "N", "O"];

export function moleculeOfAtom(id: string): string {
  return `${id}2`;
}

/** For each atom, over k. */
export function recombinationHeatOf(species: Case["species"], id: string): number {
  return formationEnergyOf(species, [id]) - formationEnergyOf(species, [moleculeOfAtom(id)]) / 2;
}

/** Those among `ids` that some wall recombines. */
export function catalysedAtoms(spec: Bounded, ids: readonly string[]): string[] {
  return ATOMS.filter(
    (id) => ids.includes(id) && wallsOf(spec).some(({ catalysis }) => valueFor(catalysis, id, 0) > 0),
  );
}

export function isCatalytic(spec: Bounded & Pick<Case, "species">): boolean {
  return catalysedAtoms(spec, Object.keys(spec.species)).length > 0;
}

/** Adds the molecules that the walls make to the case's species. Returns a function that completes their data. */
export function addCatalysis(spec: Bounded, catalog: SpeciesCatalog): (species: Case["species"]) => void {
  for (const { boundary, path } of placedBoundariesOf(spec)) {
    const catalysis = isSolid(boundary) ? boundary.catalysis : undefined;
    const other = Object.keys(typeof catalysis === "object" ? catalysis : {}).find((id) => !ATOMS.includes(id));
    if (other)
      refuse([...path, "catalysis", other], undefined, `Only ${ATOMS.join(", ")} recombine on walls. Remove this.`);
    if (catalysis && !ATOMS.some((id) => catalog.ids.includes(id)))
      refuse(
        [...path, "catalysis"],
        catalysis,
        `The gas has no atoms of ${ATOMS.join(", ")} to recombine. Add reactions that make some, or remove this.`,
      );
  }
  const taking = catalysedAtoms(spec, catalog.ids).flatMap((id) => [id, catalog.use(moleculeOfAtom(id), ["species"])]);
  return (species) => {
    for (const id of taking) completeChemistry(species, id, false);
  };
}
