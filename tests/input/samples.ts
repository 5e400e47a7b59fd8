import { bundledCases, InputError, parseCase } from "../../src/node.js";

export const OUTLINE_CSV = "x,y\n-0.015,0\n-0.0125,0.0105\n0.01,0.012\n0.015,0\n";

export const SPARTA_SURFACE =
  "# a wedge\n\n4 points\n3 lines\n\nPoints\n\n1 -0.015 0\n2 -0.0125 0.0105\n3 0.01 0.012\n4 0.015 0\n\nLines\n\n1 1 2\n2 2 3\n3 3 4\n";

export const SPARTA_SPECIES =
  "# name, weight, mass, rotation, vibration, charge\nAr 40 6.6E-26 0 0 0 0 0 1.0 0.0\nQ 6 1e-26 0 0 0 0 0 1.0 0.0\nXY 30 5e-26 2 0.2 2 5e-5 2700 1.0 0.0\n";

export const SPARTA_VSS =
  "# diameter, omega, tref, alpha\nAr 4.11e-10 0.81 273.15 1.4\nQ 3e-10 0.77 300 1\nXY 4e-10 0.8 273 1 7.5 119 9.1 220\nAr Q 3.3e-10 0.7 273 1\n";

export const PICLAS_INI = `! three species
Part-Species1-SpeciesName = Ar
Part-Species1-InteractionID = 1
Part-Species1-MassIC = 6.6D-26 ! kg
Part-Species1-dref = 4.11E-10
Part-Species1-omega = 0.31
Part-Species1-Tref = 273.15
Part-Species1-alphaVSS = 1.4
part-species2-speciesname = Q
part-species2-massic = 1e-26
part-species2-dref = 3e-10
part-species2-omega = 0.27
part-species2-tref = 300
Part-Species3-SpeciesName = XY
Part-Species3-InteractionID = 2
`;

/** The cylinder case with changes, able to read these files. */
export function withFiles(files, ...set) {
  const readFile = (name) => {
    if (!(name in files)) throw new InputError({ message: `There is no ${name}.` });
    return { name, bytes: Buffer.from(files[name]) };
  };
  return parseCase(bundledCases.cylinder, { set, readFile });
}
