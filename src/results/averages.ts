import type { Field } from "./field.js";
import type { NumberTable } from "./table.js";
import type { Loads } from "./wall-loads.js";

export const AVERAGE_TABLES = ["field", "elements", "walls", "faces"] as const;
export type AverageTable = (typeof AVERAGE_TABLES)[number];

export interface Averages extends Loads {
  field: Field;
  /** The `_se` columns of each table. */
  errors: Record<AverageTable, NumberTable>;
}

export function forEachTable<T>(make: (table: AverageTable) => T): Record<AverageTable, T> {
  return { field: make("field"), elements: make("elements"), walls: make("walls"), faces: make("faces") };
}
