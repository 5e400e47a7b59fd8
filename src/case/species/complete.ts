// From merged data to a whole species: what is required, the defaults, and the peers' rates as collision numbers.
import { commonMolecules } from "../built-in-species.js";
import { refuse } from "../errors.js";
import type { Case, Species } from "../types.js";
import { type Molecule, REQUIRED, type SpeciesData } from "./data.js";
import { type Entry, showPlace } from "./entries.js";
import { leastNumberWith, roundedUp } from "./exchange.js";
import type { GivenSpecies } from "./schema.js";

const DEFAULT_ROTATION_NUMBER = 5;

function vibrationOf(id: string, data: SpeciesData, own: GivenSpecies, molecule: Molecule): Species["vibration"] {
  const given = data["vibration.collisionNumber"] ?? "millikan-white";
  if (molecule.modes.length > 0) {
    const collisionNumber = typeof given === "function" ? given(molecule) : structuredClone(given);
    return { temperatures: [...molecule.modes], collisionNumber };
  }
  if (typeof own.vibration === "object") {
    const remedy = "Give θ of each mode in kelvin, or write vibration: none.";
    refuse(["species", id, "vibration", "temperatures"], undefined, `This is missing. ${remedy}`);
  }
  return data["vibration.temperatures"] && "none";
}

/** `data` is all that is known of the species, and `own` is the part that the case gives. */
export function complete(id: string, data: SpeciesData, own: GivenSpecies): Species {
  const remedy = `This is missing. ${id} is not built in, so give its ${REQUIRED.join(", ")}.`;
  const [mass, diameter, omega, referenceTemperature] = REQUIRED.map(
    (key) => data[key] ?? refuse(["species", id, key], undefined, remedy),
  );
  const { alpha, dissociationTemperature, "rotation.degrees": degrees } = data;
  const atom = { mass, diameter, omega, referenceTemperature, ...(alpha === undefined ? {} : { alpha }) };
  const chemistry = own.chemistry && { chemistry: structuredClone(own.chemistry) };
  if (degrees === undefined) {
    if (!own.rotation && !commonMolecules.includes(id) && !data["vibration.temperatures"]?.length)
      return { ...atom, ...chemistry };
    refuse(
      ["species", id, "rotation", "degrees"],
      undefined,
      `This is missing. ${id} is a molecule, so give it rotation: { degrees: 2 }, or 3 if it is not linear.`,
    );
  }
  const molecule = { ...atom, degrees, modes: data["vibration.temperatures"] ?? [] };
  const given = data["rotation.collisionNumber"] ?? DEFAULT_ROTATION_NUMBER;
  const collisionNumber = typeof given === "function" ? given(molecule) : structuredClone(given);
  const vibration = vibrationOf(id, data, own, molecule);
  return {
    ...atom,
    rotation: { degrees: degrees === 2 ? 2 : 3, collisionNumber },
    ...(vibration ? { vibration } : {}),
    ...(dissociationTemperature === undefined ? {} : { dissociationTemperature }),
    ...chemistry,
  };
}

/** Slows the rotation that a file gives, if it is faster than collisions with some species of the case can make it. */
export function raiseToLeast(
  { species, pairs }: Pick<Case, "species" | "pairs">,
  id: string,
  giver: Entry,
  warn: (message: string) => void,
): void {
  const { rotation, omega } = species[id];
  if (!rotation) return;
  const withEach = Object.entries(species).map(([other, partner]) => {
    const pair = pairs.find((each) => other !== id && each.species.includes(id) && each.species.includes(other));
    return leastNumberWith(species[id], partner, pair?.omega ?? (omega + partner.omega) / 2);
  });
  const given = rotation.collisionNumber;
  const [number, least] = [typeof given === "number" ? given : given.limit, Math.max(...withEach)];
  if (number >= least) return;
  const raised = roundedUp(least);
  rotation.collisionNumber = typeof given === "number" ? raised : { ...given, limit: raised };
  warn(`${showPlace(giver)} gives rotation a Z of ${number}. The least in this gas is ${raised}, which Knudsen takes.`);
}
