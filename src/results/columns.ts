// The types of the tables that a simulation gives its user. docs/outputs.md says what each column is, and which runs have it.
import type { Results } from "./results.js";
import type { NumberColumn, NumberTable, Table } from "./table.js";

const AVERAGED = [
  ...(["n", "ux", "uy", "uz", "T", "p", "Trot", "Tvib", "Tx", "Ty", "Tz"] as const),
  ...(["pxy", "pyz", "pzx", "qx", "qy", "qz", "particles", "dsmcFraction"] as const),
];
const LOADS = [
  ...(["pressure", "shear", "forceX", "forceY", "forceZ", "heatFlux", "catalyticHeatFlux", "incidentFlux"] as const),
  ...(["pressureCoefficient", "frictionCoefficient", "heatCoefficient"] as const),
];

function withErrors<Name extends string>(names: Name[]): (Name | `${Name}_se`)[] {
  return names.flatMap((name) => [name, `${name}_se` as const]);
}

/** The columns of numbers, and the quantities that each species has a column of. */
export const COLUMNS = {
  field: [
    ...withErrors(AVERAGED),
    ...(["x", "y", "z", "volume", "width", "height", "depth"] as const),
    ...(["mach", "alphaPrandtl", "nuDt", "meanFreePath", "cellOverMeanFreePath"] as const),
  ],
  surface: [
    ...withErrors(LOADS),
    ...(["s", "sFrom", "sTo", "x", "y", "z", "xFrom", "yFrom", "xTo", "yTo"] as const),
    ...(["area", "normalX", "normalY", "normalZ", "temperature"] as const),
  ],
  history: ["time", "particles", "T", "Trot", "Tvib"] as const,
  species: ["n", "ux", "uy", "uz", "T", "Trot", "Tvib"] as const,
};

type Named<Name extends string> = Record<Name, NumberColumn>;
type OfSpecies = Named<`${(typeof COLUMNS.species)[number]}_${string}`>;

/**
 * Every name that is written out matches one of these, and `string` matches neither. So a misspelt column cannot be used,
 * while a name that is only known at run time still can.
 */
type NoSuchColumn = Record<Capitalize<string> | Uncapitalize<string>, unknown>;

export type FieldTable = Named<(typeof COLUMNS.field)[number]> & OfSpecies & NumberTable & NoSuchColumn;
export type HistoryTable = Named<(typeof COLUMNS.history)[number]> & OfSpecies & NumberTable & NoSuchColumn;
export type SurfaceTable = Named<(typeof COLUMNS.surface)[number]> & { surface: string[]; part: string[] } & Table &
  NoSuchColumn;

export interface TypedResults extends Results {
  history: HistoryTable;
  field: FieldTable;
  surface: SurfaceTable;
  probes: Record<string, FieldTable & Named<"distance">>;
  frames?: { time: number; field: FieldTable }[];
}
