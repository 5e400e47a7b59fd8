// An outline from a table of points, as a spreadsheet, a script or an airfoil collection saves it.
import { parse } from "csv-parse/browser/esm/sync";
import type { NumberedLine } from "../decode.js";
import { messageOf } from "../errors.js";
import { LIMITS } from "../limits.js";
import type { Point } from "../types.js";
import { readNumber, scaled, splitNumber, UNITS, unitFactor } from "../units.js";
import { airfoilOrder } from "./airfoil.js";
import { fail, linesOf, type OutlineFile } from "./rows.js";

const MOST_TITLE_ROWS = 100;
/** What programs write for a number that they do not have. */
const MISSING = /^([-+]?(nan|inf(inity)?)|n\/?a|null|none|#.*)$/i;
/** A number typed with O for 0, or l for 1. */
const MISTYPED = /^[-+]?[\d.,Ol]+([eE][-+]?\d+)?$/;

interface Row {
  line: number;
  cells: string[];
}

interface Column {
  index: number;
  /** The unit that the header or a row of units gives. */
  unit?: string;
}

interface Layout {
  /** The first row of points. */
  start: number;
  columns: Column[];
  width: number;
}

/** A number, and the unit that its own cell gives. */
interface Length {
  value: number;
  unit?: string;
}

function lengthFactor(unit: string): number | undefined {
  return unitFactor(unit, "length") ?? unitFactor(unit.toLowerCase(), "length");
}

function lengthIn(cell = ""): Length | undefined {
  const parts = splitNumber(cell);
  if (!parts || !Number.isFinite(parts.value)) return undefined;
  if (parts.rest === "") return { value: parts.value };
  return lengthFactor(parts.rest) === undefined ? undefined : { value: parts.value, unit: parts.rest };
}

const numbersIn = ({ cells }: Row): number => cells.filter(lengthIn).length;
const widthOf = ({ cells }: Row): number => cells.findLastIndex((cell) => cell !== "") + 1;

/** Whether a row is text, rather than a point with a fault. Only between spaces may text hold a number: "NACA 0012". */
function isText(row: Row, spaced: boolean): boolean {
  if (numbersIn(row) === 0) return !row.cells.every((cell) => cell === "" || MISSING.test(cell) || MISTYPED.test(cell));
  const isWord = (cell: string): boolean =>
    /^\p{L}|\p{L}{2}|[=>]/u.test(cell) && !lengthIn(cell) && !MISSING.test(cell) && !MISTYPED.test(cell);
  return spaced && row.cells.some(isWord);
}

/** The delimiter of the rows of numbers. With any but a comma, a comma in a number is a decimal comma. */
function delimiterOf(lines: NumberedLine[]): string {
  const rows = lines.filter(({ text }) => /^[\s"';,|]*[-+−]?\.?\d/.test(text)).slice(-20);
  const used = (mark: string): boolean =>
    2 * rows.filter(({ text }) => text.trim().includes(mark)).length > rows.length;
  const spaced = 2 * rows.filter(({ text }) => /\d( ?\p{L}{1,2})?\s+[-+−]?\.?\d/u.test(text)).length > rows.length;
  return [";", "\t", "|"].find(used) ?? (spaced ? " " : ",");
}

/** A unit stays with its column's name or its number. */
function wordsOf(text: string): string[] {
  const words: string[] = [];
  for (const word of text.replaceAll('"', "").trim().split(/\s+/)) {
    const last = words.at(-1);
    const isUnit =
      /^[[(](?![-.\d])/.test(word) || (lengthFactor(word) !== undefined && readNumber(last ?? "") !== undefined);
    if (isUnit && last !== undefined) words[words.length - 1] = `${last} ${word}`;
    else words.push(word);
  }
  return words;
}

function rowsOf(lines: NumberedLine[], delimiter: string, file: string): Row[] {
  const cellsOf = ({ text, line }: NumberedLine): string[] => {
    if (delimiter === " ") return wordsOf(text);
    if (!text.includes('"')) return text.split(delimiter).map((cell) => cell.trim());
    try {
      return (parse(text, { delimiter, trim: true, relax_quotes: true })[0] ?? []).map((cell) => cell.trim());
    } catch (error) {
      return fail(file, line, `${messageOf(error).split(":")[0]}. Balance the quotation marks.`);
    }
  };
  return lines.map((row) => ({ line: row.line, cells: cellsOf(row) }));
}

/** Finds a header such as "x", "X (mm)" or "r_mm". "x/c", a share of the chord, has no unit. */
function namedColumn({ cells, line }: Row, name: RegExp, file: string): Column | undefined {
  const matches = cells.map((cell) => /^([a-z]+)(?:\s*[[(_/ ]\s*([^\])\s]+)\s*[\])]?)?$/i.exec(cell));
  const found = matches.flatMap((match, index): Column[] =>
    match && name.test(match[1]) ? [{ index, unit: /\/c$/i.test(match[0]) ? undefined : match[2] }] : [],
  );
  if (found.length > 1) {
    const names = found.map(({ index }) => cells[index]).join(" and ");
    fail(file, line, `Two columns could be the same coordinate: ${names}. Keep one.`);
  }
  return found[0];
}

function layoutByHeader(rows: Row[], file: string): Layout | undefined {
  for (const [at, row] of rows.slice(0, MOST_TITLE_ROWS).entries()) {
    const [x, y] = [/^x$/i, /^(y|r|radius)$/i].map((name) => namedColumn(row, name, file));
    if (!x || !y) continue;
    const odd = [x, y].find(({ unit }) => unit !== undefined && lengthFactor(unit) === undefined);
    if (odd)
      fail(file, row.line, `"${row.cells[odd.index]}" has no known unit. Use ${Object.keys(UNITS.length).join(", ")}.`);
    const units = unitsIn(rows[at + 1], [x, y], file);
    return { start: at + (units ? 2 : 1), columns: units ?? [x, y], width: widthOf(row) };
  }
  return undefined;
}

/** The columns with their units, if this is a row of units such as "mm,mm" or "[mm] [mm]". A dash gives none. */
function unitsIn(row: Row | undefined, columns: Column[], file: string): Column[] | undefined {
  if (!row) return undefined;
  const cells = row.cells.flatMap((cell) => cell.split(/(?<=[\])]) /));
  const units = columns.map(({ index }) => (cells[index] ?? "").replace(/^[[(]\s*|\s*[\])]$/g, ""));
  if (units.some((unit) => unit !== "-" && lengthFactor(unit) === undefined)) return undefined;
  return columns.map(({ index, unit }, axis) => {
    if (units[axis] === "-") return { index, unit };
    if (unit !== undefined && lengthFactor(unit) !== lengthFactor(units[axis]))
      fail(file, row.line, `Column ${index + 1} is in ${units[axis]} here, and in ${unit} above. Keep one unit.`);
    return { index, unit: units[axis] };
  });
}

function firstPointOf(rows: Row[], spaced: boolean, { file, warn }: OutlineFile): number {
  const first = rows.findIndex((row) => numbersIn(row) >= 2 && /^[^a-z]/i.test(row.cells.join("")));
  if (first < 0) fail(file, rows[0]?.line, "No row holds two numbers. Give one point a row, as x and y.");
  const [row, next] = [rows[first], rows.slice(first + 1, first + 4)];
  const hasMore = row.cells.slice(2).some((cell) => readNumber(cell));
  if (!spaced || !hasMore || next.length < 3 || next.some((other) => widthOf(other) !== 2)) return first;
  // MSES puts the four bounds of its grid under the title.
  if (numbersIn(row) !== 4)
    warn(`line ${row.line} has more columns than the rest, and is taken for a title. Start it with # if it is one.`);
  return first + 1;
}

function layoutByShape(rows: Row[], spaced: boolean, source: OutlineFile): Layout {
  const { file } = source;
  const first = firstPointOf(rows, spaced, source);
  const { cells, line } = rows[first];
  const remedy = "Add a header that names x and y, with any unit, such as x (mm).";
  const filled = cells.flatMap((cell, index) => (cell === "" ? [] : [index]));
  const columns = filled.slice(0, 2).map((index) => ({ index }));
  const units = unitsIn(rows[first - 1], columns, file);
  if (!units && /[[(]\s*([cmuµμn]m|in)\s*[\])]/.test(rows[first - 1]?.cells.join(" ") ?? ""))
    fail(file, rows[first - 1].line, `This gives a unit, but does not say which columns are x and y. ${remedy}`);
  const flat = filled.length === 3 && rows.slice(first).every((row) => !lengthIn(row.cells[filled[2]])?.value);
  if (filled.length > 2 && !flat) {
    const commas = 'If the commas are decimal commas, separate the columns with ";".';
    fail(file, line, `There are ${filled.length} columns. ${remedy} ${commas}`);
  }
  // A row of the same shape with a number in it is a point with a fault, which must not pass for a title.
  const faulty = rows
    .slice(0, first)
    .findIndex((row) => row.cells.length === cells.length && numbersIn(row) > 0 && !isText(row, spaced));
  return { start: faulty < 0 ? first : faulty, columns: units ?? columns, width: widthOf(rows[first]) };
}

/** Notes may follow the points. Text with points after it stays, to be refused. */
function withoutNotes(rows: Row[], { columns, width }: Layout, spaced: boolean): Row[] {
  const isPoint = (row: Row): boolean =>
    widthOf(row) <= width && columns.every(({ index }) => lengthIn(row.cells[index]));
  const end = rows.findLastIndex(isPoint) + 1;
  return end > 0 && end < rows.length && isText(rows[end], spaced) ? rows.slice(0, end) : rows;
}

function lengthsOf(row: Row, { columns, width }: Layout, file: string): Length[] {
  const { cells, line } = row;
  if (widthOf(row) > width)
    fail(file, line, 'This row has more columns than the first. With decimal commas, separate the columns with ";".');
  return columns.map(({ index }) => {
    const found = `"${(cells[index] ?? "").slice(0, 30)}" in column ${index + 1}`;
    return (
      lengthIn(cells[index]) ?? fail(file, line, `${found} is not a number. Correct it, or start the line with #.`)
    );
  });
}

/** A number takes the unit of its cell, or else of its column, or else of the body. */
function inMetres(lengths: Length[][], rows: Row[], columns: Column[], { file, unit, warn }: OutlineFile): Point[] {
  const inCells = lengths.flat().find((length) => length.unit !== undefined)?.unit;
  const inHeader = columns.find((column) => column.unit !== undefined && column.unit !== "m")?.unit;
  if (inHeader && !unit && columns.some((column) => column.unit === undefined))
    warn(`one column is in ${inHeader}, and the other, which has no unit, is read in metres. Give each its unit.`);
  return lengths.map((row, at) => {
    const [x, y] = row.map(({ value, unit: ofCell }, axis) => {
      const own = ofCell ?? columns[axis].unit;
      const { line } = rows[at];
      if (own !== undefined && unit !== undefined && lengthFactor(own) !== lengthFactor(unit))
        fail(file, line, `The file gives this in ${own}, and the body has unit: ${unit}. Remove the body's unit.`);
      if ((own ?? unit) === undefined && inCells !== undefined && value !== 0)
        fail(file, line, `${value} has no unit, while other cells are in ${inCells}. Give it one, or the body a unit.`);
      const factor = lengthFactor(own ?? unit ?? "m") ?? 1;
      return factor === 1 ? value : scaled(value, factor);
    });
    return [x, y];
  });
}

export function readTable(source: OutlineFile): Point[] {
  const { file } = source;
  const lines = linesOf(source, LIMITS.outlinePoints).filter((line) => /[^\s,;|"]/.test(line.text));
  const delimiter = delimiterOf(lines);
  const delimited = rowsOf(lines, delimiter, file);
  const headed = layoutByHeader(delimited, file);
  // Between two columns without a header, tabs only line the numbers up, and may be doubled or mixed with spaces.
  const wide = delimited.filter(({ cells }) => cells.filter((cell) => cell !== "").length > 2);
  const respaced = delimiter === "\t" && !headed && 2 * wide.length < delimited.length;
  const spaced = delimiter === " " || respaced;
  const all = respaced ? rowsOf(lines, " ", file) : delimited;
  const layout = headed ?? (respaced ? layoutByHeader(all, file) : undefined) ?? layoutByShape(all, spaced, source);
  const rows = withoutNotes(all.slice(layout.start), layout, spaced);
  const lengths = rows.map((row) => lengthsOf(row, layout, file));
  const points = inMetres(lengths, rows, layout.columns, source);
  if (headed || rows.length === 0) return points;
  const asWritten = lengths.map(([x, y]): Point => [x.value, y.value]);
  return airfoilOrder(asWritten, rows[0].line, source).map((index) => points[index]);
}
