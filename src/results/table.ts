export type NumberColumn = Float32Array | Float64Array;
export type Column = NumberColumn | string[];

/** Columns of equal length by name, in the order that their CSV file has them. */
export type Table = Record<string, Column>;
export type NumberTable = Record<string, NumberColumn>;

export function rowCount(table: Table): number {
  return Object.values(table)[0]?.length ?? 0;
}

/** A column of numbers. A name that the table lacks is an error. */
export function numbers(table: Table, name: string): NumberColumn {
  const column = table[name];
  if (!ArrayBuffer.isView(column))
    throw new RangeError(`There is no column of numbers "${name}". The columns are ${Object.keys(table).join(", ")}.`);
  return column;
}

export function selectRows<T extends Table>(table: T, rows: readonly number[]): T {
  const pick = (column: Column): Column => {
    if (Array.isArray(column)) return rows.map((row) => column[row]);
    const values = rows.map((row) => column[row]);
    return column instanceof Float32Array ? Float32Array.from(values) : Float64Array.from(values);
  };
  return Object.fromEntries(Object.entries(table).map(([name, column]) => [name, pick(column)])) as T;
}
