// Every record in linear memory, and the only folder that knows a byte offset.
// scripts/generate-layout.js reads its fields and constants and gives the host the same offsets.
//
// Units are SI, with two exceptions: a mass is divided by Boltzmann's constant, so that energies are in kelvin,
// and a weight counts units of `moleculesPerWeight` molecules. A particle's position is measured from the
// domain's lower corner. So are the f64 positions of flights and walls, except that their radius is from the axis.

export * from "./constants";
export * from "./gas";
export * from "./molecules";
export * from "./particles";
export * from "./reactions";
export * from "./walls";
export * from "./world";
