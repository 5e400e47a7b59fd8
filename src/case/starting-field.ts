// The field of another run, read as the gas at time zero.
import { parse } from "csv-parse/browser/esm/sync";
import { base64Pieces, fromBase64 } from "../math/base64.js";
import { sum } from "../math/portable.js";
import { decodeText } from "./decode.js";
import { amendingProblems, InputError, messageOf, refuse } from "./errors.js";
import type { GasStates } from "./gas-states.js";
import type { ParsedCase, ParsedGas } from "./schema.js";
import type { Domain, FileReader, StoredField, Vector } from "./types.js";

export type FieldColumns = Record<string, Float32Array>;

const NEEDED = /^(x|y|z|volume|u[xyz]|(n|u[xyz]|T|Trot|Tvib)_.*)$/s;
const AGAIN = "Give the output folder of a run, or its field.csv.";

export function speciesIn(columns: FieldColumns): string[] {
  return Object.keys(columns).flatMap((name) => (name.startsWith("n_") ? [name.slice(2)] : []));
}

function readColumns(text: string, file: string): FieldColumns {
  let table: string[][];
  try {
    table = parse(text, { bom: true });
  } catch (error) {
    throw new InputError({ file, message: `This is not a table as Knudsen writes it (${messageOf(error)}). ${AGAIN}` });
  }
  const [header = [], ...rows] = table;
  const wanted = header.flatMap((name, index) =>
    NEEDED.test(name) && !name.endsWith("_se") ? [[name, index] as const] : [],
  );
  return Object.fromEntries(
    wanted.map(([name, index]) => [name, Float32Array.from(rows, (row) => Number(row[index] || Number.NaN))]),
  );
}

function checkColumns(columns: FieldColumns, domain: Domain, fail: (message: string) => never): void {
  const ids = speciesIn(columns);
  const needed = [
    "x",
    "y",
    "volume",
    "ux",
    "uy",
    "uz",
    ...ids.flatMap((id) => ["T", "ux", "uy", "uz"].map((name) => `${name}_${id}`)),
  ];
  const missing = ids.length === 0 ? "n_ of a species" : needed.find((name) => !Object.hasOwn(columns, name));
  if (missing) fail(`It has no column ${missing}. ${AGAIN}`);
  if (!columns.z !== !domain.z)
    fail(`That run has ${domain.z ? "no" : "a"} z axis. Start from one with the axes of this case.`);
  for (const [name, column] of Object.entries(columns)) {
    const row = column.findIndex((value) => !Number.isFinite(value) || (value < 0 && /^[nTv]/.test(name)));
    if (row >= 0 || column.length !== columns.x.length) fail(`Line ${row + 2} has no fit number for ${name}. ${AGAIN}`);
  }
  if (!ids.some((id) => columns[`n_${id}`].some((density) => density > 0)))
    fail("It holds no gas. Start from another run, or from none.");
}

/** The densest cell and the thinnest, and the hottest and the fastest of those that are not nearly empty. */
function extremeStates(columns: FieldColumns): ParsedGas[] {
  const ids = speciesIn(columns);
  const cells = Array.from(columns.x, (_, row) => {
    const densities = ids.map((id) => columns[`n_${id}`][row]);
    const numberDensity = sum(densities);
    return {
      numberDensity,
      temperature: sum(ids.map((id, s) => densities[s] * columns[`T_${id}`][row])) / numberDensity,
      fractions: Object.fromEntries(ids.map((id, s) => [id, densities[s] / numberDensity])),
      velocity: [columns.ux[row], columns.uy[row], columns.uz[row]] as Vector,
    };
  }).filter(({ numberDensity }) => numberDensity >= 1);
  const most = (among: typeof cells, measure: (cell: (typeof cells)[number]) => number): (typeof cells)[number] =>
    among.reduce((a, b) => (measure(b) > measure(a) ? b : a));
  const densest = most(cells, (cell) => cell.numberDensity);
  const full = cells.filter(({ numberDensity }) => numberDensity > 0.01 * densest.numberDensity);
  return [
    densest,
    most(cells, (cell) => -cell.numberDensity),
    most(full, (cell) => cell.temperature),
    most(full, ({ velocity }) => sum(velocity.map((part) => part * part))),
  ];
}

export function columnsOf({ columns }: Pick<StoredField, "columns">): FieldColumns {
  try {
    return Object.fromEntries(
      Object.entries(columns).map(([name, text]) => [name, new Float32Array(fromBase64(text).buffer)]),
    );
  } catch {
    return refuse(["startFrom"], undefined, `This field is not as Knudsen wrote it. ${AGAIN}`);
  }
}

export function readStartingField(
  given: NonNullable<ParsedCase["startFrom"]>,
  domain: Domain,
  states: GasStates,
  readFile: FileReader,
): StoredField {
  const file =
    typeof given !== "string"
      ? given.file
      : /\.csv$/i.test(given)
        ? given
        : `${given.replace(/[/\\]+$/, "")}/field.csv`;
  const columns = amendingProblems(
    () => (typeof given === "string" ? readColumns(decodeText(readFile(file).bytes, file), file) : columnsOf(given)),
    (problem) => (problem.file ? problem : { ...problem, path: ["startFrom"] }),
  );
  checkColumns(columns, domain, (message) => refuse(["startFrom"], file, message));
  const encoded = Object.entries(columns).map(([name, column]) => [
    name,
    [...base64Pieces(new Uint8Array(column.buffer))].join(""),
  ]);
  return {
    file,
    columns: Object.fromEntries(encoded),
    states: extremeStates(columns).map((state) => states.read(state, ["startFrom"])),
  };
}
