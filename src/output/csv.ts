import { stringify } from "csv-stringify/browser/esm/sync";
import { type Column, rowCount, type Table } from "../results/table.js";

const ROWS_A_CHUNK = 500;

/** Quoted where needed, and with an apostrophe before anything that a spreadsheet would take for a formula. */
export function csvText(text: string): string {
  return stringify([[text]], { escape_formulas: true, eof: false });
}

/** A value to the digits that its type holds, less the last few of an f64, which are round-off. */
export function formatNumber(value: number, digits: number): string {
  if (Number.isInteger(value) && Math.abs(value) < 1e9) return String(value);
  const short = Number(value.toPrecision(digits));
  return Math.abs(short) >= 1e9 ? short.toExponential() : String(short);
}

function formatterOf(name: string, column: Column): (row: number) => string {
  if (Array.isArray(column)) return (row) => csvText(column[row]);
  const digits = name.endsWith("_se") ? 4 : column instanceof Float32Array ? 7 : 12;
  return (row) => formatNumber(column[row], digits);
}

export function* csvChunks(table: Table): Generator<string> {
  const formatters = Object.entries(table).map(([name, column]) => formatterOf(name, column));
  yield `${Object.keys(table).map(csvText).join(",")}\n`;
  for (let first = 0, rows = rowCount(table); first < rows; first += ROWS_A_CHUNK) {
    let chunk = "";
    for (let row = first; row < Math.min(first + ROWS_A_CHUNK, rows); row++)
      chunk += `${formatters.map((format) => format(row)).join(",")}\n`;
    yield chunk;
  }
}
