// The keys of a species and of a pair.
import { z } from "zod";
import { rounded } from "../../math/portable.js";
import { choice, group, list, quantity, table } from "../fields.js";
import { splitNumber } from "../units.js";

function omegaHint(value: number): string | undefined {
  if (value < 0 || value >= 0.5) return undefined;
  return `omega is the viscosity exponent, from 0.5 to 1. PICLas files hold omega − 0.5, so ${rounded(value + 0.5, 6)} is probably meant.`;
}

function massHint(value: number): string | undefined {
  return value >= 0.5 && value < 1000
    ? `The mass is in kilograms. For atomic mass units write "${value} amu".`
    : undefined;
}

export const collisionKeys = {
  diameter: quantity(
    "length",
    { min: 1e-12, max: 1e-8 },
    "The collision diameter at the reference temperature.",
  ).optional(),
  omega: quantity(
    "number",
    { min: 0.5, max: 1, hint: omegaHint },
    "The viscosity exponent ω, from 0.5 to 1.",
  ).optional(),
  referenceTemperature: quantity(
    "temperature",
    { min: 1, max: 1e6 },
    "The temperature at which the diameter holds.",
  ).optional(),
  alpha: quantity("number", { min: 1, max: 3 }, "The VSS scattering exponent. The default, 1, is VHS.").optional(),
};

export const MOST_MODES = 16;
/** A mode with this collision number does not relax in any run. */
export const FROZEN = 1e12;
export const FIT_SLOPES = { min: 1, max: 1e3 };

/** A word among a union's forms. It calls all else the wrong type, so that a bad number is reported as a number. */
function word<const T extends string>(only: T, description: string): z.ZodType<T, T> {
  const ifWord = (input: T): unknown => (typeof input === "string" && !splitNumber(input) ? input : null);
  const spelt: z.ZodType<T> = choice([only], description);
  return z.preprocess(ifWord, z.string().pipe(spelt as z.ZodType<T, string>)).meta({ enum: [only] });
}

function probabilityHint(value: number): string | undefined {
  return value >= 0 && value < 1
    ? `Z counts collisions, so it is at least 1. For a probability, give about its inverse, and for a mode that never relaxes, ${FROZEN.toExponential()}.`
    : undefined;
}

const constant = (description: string) =>
  quantity("number", { min: 1, max: FROZEN, hint: probabilityHint }, description);

const ROTATION_NUMBER = "The collision number Z of rotation: a number, or Parker's { limit, temperature }.";
const VIBRATION_NUMBER = "The collision number Z of vibration: a number, millikan-white, or a fit { a, b }.";
const VIBRATION = "The vibration of a molecule: { temperatures, collisionNumber }, or none.";
const expected = (description: string) => ({ error: `Expected t${description.slice(1)}` });

const parker = group(
  {
    limit: constant("Z∞, which Parker's Z approaches in hot gas."),
    temperature: quantity("temperature", { min: 0, max: 1e4 }, "T*, the depth of the molecules' attraction over k."),
  },
  "The two constants of Parker's collision number.",
);

const fit = group(
  {
    a: quantity("number", FIT_SLOPES, "The slope a in pτ = exp(a·(T^(−1/3) − b) − 18.42) atm s."),
    b: quantity("number", { min: -1e3, max: 1e3 }, "The offset b in pτ = exp(a·(T^(−1/3) − b) − 18.42) atm s."),
  },
  "A relaxation time in Millikan and White's form.",
);

const rotation = group(
  {
    degrees: quantity(
      "number",
      {
        min: 2,
        max: 3,
        whole: true,
        hint: () => "Use 2 for a linear molecule and 3 for any other. An atom has no rotation.",
      },
      "The degrees of freedom of rotation: 2 for a linear molecule, and 3 for any other.",
    )
      .transform((degrees): 2 | 3 => (degrees === 2 ? 2 : 3))
      .optional(),
    collisionNumber: z
      .union([parker, constant(ROTATION_NUMBER)], expected(ROTATION_NUMBER))
      .meta({ description: `${ROTATION_NUMBER} Default 5.` })
      .optional(),
  },
  "The rotation of a molecule, such as { degrees: 2 }. A species without it is an atom.",
);

const mode = quantity(
  "temperature",
  { min: 10, max: 1e5, hint: () => "Give θ = hν/k, from 10 to 100000 K: 1.4388 times the wavenumber in 1/cm." },
  "The characteristic temperature θ of a mode.",
);

const vibration = group(
  {
    temperatures: list(mode, "A list of θ in kelvin, one for each mode, with a degenerate mode repeated.", MOST_MODES)
      .min(1, "This is empty. Give θ of each mode, or write vibration: none.")
      .optional(),
    collisionNumber: z
      .union([fit, word("millikan-white", VIBRATION_NUMBER), constant(VIBRATION_NUMBER)], expected(VIBRATION_NUMBER))
      .meta({ description: `${VIBRATION_NUMBER} Default millikan-white.` })
      .optional(),
  },
  VIBRATION,
);

/** Over k, so a bare number that is tiny was meant in joules. */
export function molecularEnergy(min: number, description: string): z.ZodType<number, number | string> {
  return quantity("molecular energy", { min, max: 1e6 }, description).refine(
    (value) => value === 0 || Math.abs(value) > 1e-10,
    'A bare number here is in kelvin. For joules, write the unit, as "8.2e-19 J".',
  );
}

const chemistry = group(
  {
    formationEnergy: molecularEnergy(-1e6, "The energy of formation, over k or with a unit of energy.").optional(),
    elements: table(
      quantity("number", { min: 0, max: 1000, whole: true }, "A number of atoms."),
      "A table of its atoms, such as { C: 1, N: 1 }. Default: its name, read as a formula.",
    ).optional(),
    degeneracy: quantity("number", { min: 1, max: 1e3 }, "That of its electronic ground state.").optional(),
    rotationalTemperature: quantity(
      "temperature",
      { min: 1e-4, max: 1e3 },
      "The θ of a molecule's rotation, hB/k. With three degrees, the geometric mean of the three.",
    ).optional(),
    symmetry: quantity("number", { min: 1, max: 120, whole: true }, "The symmetry number of a molecule.").optional(),
  },
  "What a species needs in order to react. Only a reversible reaction needs the last three.",
);

export const speciesSchema = group(
  {
    mass: quantity("mass", { min: 1e-28, max: 1e-22, hint: massHint }, "The mass of one atom or molecule.").optional(),
    ...collisionKeys,
    rotation: rotation.optional(),
    vibration: z
      .union([vibration, word("none", VIBRATION)], expected(VIBRATION))
      .meta({ description: `${VIBRATION} Default none.` })
      .optional(),
    dissociationTemperature: quantity(
      "temperature",
      { min: 1e3, max: 1e6 },
      "The energy of a molecule's weakest bond, over k. It serves to warn of gas that is hot enough to dissociate.",
    ).optional(),
    chemistry: chemistry.optional(),
  },
  "The data of one species. A built-in species supplies the keys that are left out.",
);

/** A species as a case gives it, with any key left out. */
export type GivenSpecies = z.output<typeof speciesSchema>;
