import { stringify } from "csv-stringify/browser/esm/sync";
import { ln } from "../math/portable.js";
import { type Column, rowCount, type Table } from "../results/table.js";

const ROWS_A_CHUNK = 500;

/** Quoted where needed, and with an apostrophe before anything that a spreadsheet would take for a formula. */
export function csvText(text: string): string {
  return stringify([[text]], { escape_formulas: true, eof: false });
}

const POWERS_OF_TEN = Array.from({ length: 121 }, (_, index) => Number(`1e${index - 60}`));
/** So few digits stand far above the rounding of a product of two f64, unless it comes this near a half. */
const QUICK = { digits: 7, nearHalf: 1e-6 };

/** Faster than the engine's rounding, to which it leaves the doubtful cases. */
function formatQuickly(size: number, digits: number): string | undefined {
  const exponent = Math.floor(ln(size) / Math.LN10);
  const scaled = size * POWERS_OF_TEN[60 + digits - 1 - exponent];
  let whole = Math.round(scaled);
  const isSure = scaled > POWERS_OF_TEN[59 + digits] && whole < POWERS_OF_TEN[60 + digits];
  if (!isSure || Math.abs(scaled - whole) > 0.5 - QUICK.nearHalf) return undefined;
  while (whole % 10 === 0) whole /= 10;
  const text = String(whole);
  if (exponent >= 9 || exponent < -6)
    return `${text[0]}${text.length > 1 ? "." : ""}${text.slice(1)}e${exponent < 0 ? "" : "+"}${exponent}`;
  if (exponent < 0) return `${"0.00000".slice(0, 1 - exponent)}${text}`;
  const before = exponent + 1;
  return text.length <= before ? text.padEnd(before, "0") : `${text.slice(0, before)}.${text.slice(before)}`;
}

/** A value to the digits that its type holds, less the last few of an f64, which are round-off. */
export function formatNumber(value: number, digits: number): string {
  if (Number.isInteger(value) && Math.abs(value) < 1e9) return String(value);
  const quick = digits <= QUICK.digits && formatQuickly(Math.abs(value), digits);
  if (quick) return value < 0 ? `-${quick}` : quick;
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
