// Outlines from files: a table of points as a spreadsheet or a script saves it, or a SPARTA 2D surface file.
import { parse } from "csv-parse/browser/esm/sync";
import { contentLines, decodeText, type NumberedLine } from "./decode.js";
import { InputError, messageOf } from "./errors.js";
import { LIMITS } from "./limits.js";
import type { Point } from "./types.js";
import { readNumber, scaled, UNITS, unitFactor } from "./units.js";

const MOST_TITLE_ROWS = 100;
/** A comment starts with #, but a spreadsheet's #N/A or #DIV/0! is a value that has gone wrong. */
const COMMENT = /#(?!N\/A|[A-Z/0]+[!?]).*/;

function fail(file: string, line: number | undefined, message: string): never {
  throw new InputError({ file, line, message });
}

function linesOf(text: string, file: string, most: number): NumberedLine[] {
  const lines: NumberedLine[] = [];
  for (const line of contentLines(text, COMMENT)) {
    if (lines.length > most + 100) fail(file, line.line, `More than ${LIMITS.outlinePoints} points. Thin them out.`);
    if (line.text.length > 2000)
      fail(file, line.line, "This line is over 2000 characters long. Give one point a line.");
    lines.push(line);
  }
  return lines;
}

/** The delimiter of the rows of numbers. With any but a comma, a comma in a number is a decimal comma. */
function delimiterOf(lines: NumberedLine[]): string {
  const rows = lines.filter(({ text }) => /^[\s"';,|]*[-+−.]?\d/.test(text)).slice(-20);
  const used = (mark: string): boolean =>
    2 * rows.filter(({ text }) => text.trim().includes(mark)).length > rows.length;
  const spaced = 2 * rows.filter(({ text }) => /\d\s+[-+−.]?\d/.test(text)).length > rows.length;
  return [";", "\t", "|"].find(used) ?? (spaced ? " " : ",");
}

function cellsOf(lines: NumberedLine[], file: string): string[][] {
  const delimiter = delimiterOf(lines);
  // A unit stays with its column's name.
  const words = (text: string): string[] =>
    text
      .trim()
      .split(/\s+(?![[(\s])/)
      .map((word) => word.replaceAll('"', ""));
  return lines.map(({ text, line }) => {
    if (delimiter === " ") return words(text);
    if (!text.includes('"')) return text.split(delimiter).map((cell) => cell.trim());
    try {
      return (parse(text, { delimiter, trim: true, relax_quotes: true })[0] ?? []).map((cell) => cell.trim());
    } catch (error) {
      return fail(file, line, `${messageOf(error).split(":")[0]}. Balance the quotation marks.`);
    }
  });
}

interface Column {
  index: number;
  factor: number;
}

/** Finds a header such as "x", "X (mm)" or "r_mm". */
function namedColumn(header: string[], name: RegExp, file: string, line: number): Column | undefined {
  const matches = header.map((cell) => /^([a-z]+)(?:\s*[[(_/ ]\s*([^\])\s]+)\s*[\])]?)?$/i.exec(cell));
  const found = matches.flatMap((match, index) =>
    match && name.test(match[1]) ? [{ index, unit: match[2] ?? "m" }] : [],
  );
  if (found.length > 1)
    fail(
      file,
      line,
      `Two columns could be the same coordinate: ${found.map(({ index }) => header[index]).join(" and ")}. Keep one.`,
    );
  if (found.length === 0) return undefined;
  const { index, unit } = found[0];
  const factor = unitFactor(unit, "length") ?? unitFactor(unit.toLowerCase(), "length");
  return {
    index,
    factor:
      factor ?? fail(file, line, `"${header[index]}" has no known unit. Use ${Object.keys(UNITS.length).join(", ")}.`),
  };
}

interface Layout {
  /** The first row of points. */
  start: number;
  columns: [Column, Column];
}

function layoutByHeader(rows: string[][], lines: NumberedLine[], file: string): Layout | undefined {
  for (const [row, cells] of rows.slice(0, MOST_TITLE_ROWS).entries()) {
    const [x, y] = [/^x$/i, /^(y|r|radius)$/i].map((name) => namedColumn(cells, name, file, lines[row].line));
    if (x && y) return { start: row + 1, columns: [x, y] };
  }
  return undefined;
}

function layoutByShape(rows: string[][], lines: NumberedLine[], file: string): Layout {
  const numbersIn = (cells: string[]): number => cells.filter((cell) => readNumber(cell) !== undefined).length;
  const first = rows.findIndex((cells) => numbersIn(cells) >= 2 && /^[^a-z]/i.test(cells.join("")));
  if (first < 0) fail(file, lines[0]?.line, "No row holds two numbers. Give one point a row, as x and y.");
  const remedy = "Add a header that names x and y, with any unit, such as x (mm).";
  if (/[[(]\s*([cmuµμn]m|in)\s*[\])]/.test(rows[first - 1]?.join(" ") ?? ""))
    fail(file, lines[first - 1].line, `This gives a unit, but does not say which columns are x and y. ${remedy}`);
  const filled = rows[first].flatMap((cell, index) => (cell === "" ? [] : [index]));
  const flat = filled.length === 3 && rows.slice(first).every((cells) => !readNumber(cells[filled[2]] ?? ""));
  if (filled.length > 2 && !flat) {
    fail(
      file,
      lines[first].line,
      `There are ${filled.length} columns. ${remedy} If the commas are decimal commas, separate the columns with ";".`,
    );
  }
  // A row of the same shape with a number in it is a point with a fault, which must not pass for a title.
  const start = rows.findIndex((cells) => cells.length === rows[first].length && numbersIn(cells) > 0);
  return {
    start,
    columns: [
      { index: filled[0], factor: 1 },
      { index: filled[1], factor: 1 },
    ],
  };
}

function readTable(text: string, file: string): Point[] {
  const lines = linesOf(text, file, LIMITS.outlinePoints).filter((line) => /[^\s,;|"]/.test(line.text));
  const rows = cellsOf(lines, file);
  const headed = layoutByHeader(rows, lines, file);
  const { start, columns } = headed ?? layoutByShape(rows, lines, file);
  const width = (cells: string[] = []): number => cells.findLastIndex((cell) => cell !== "") + 1;
  const widest = width(rows[headed ? start - 1 : start]);
  return rows.slice(start).map((cells, offset): Point => {
    const { line } = lines[start + offset];
    if (width(cells) > widest)
      fail(file, line, 'This row has more columns than the first. With decimal commas, separate the columns with ";".');
    const [x, y] = columns.map(({ index, factor }) => {
      const cell = cells[index] ?? "";
      const value = readNumber(cell);
      if (value !== undefined) return factor === 1 ? value : scaled(value, factor);
      return fail(
        file,
        line,
        `"${cell.slice(0, 30)}" in column ${index + 1} is not a number. Correct it, or start the line with #.`,
      );
    });
    return [x, y];
  });
}

/** Follows lines from point to point. A chain that does not close, as on the axis, is walked from its start. */
function chain(links: Map<number, number>, points: Map<number, Point>): Point[][] {
  const ends = new Set(links.values());
  const starts = [...[...links.keys()].filter((id) => !ends.has(id)), ...links.keys()];
  const outlines: Point[][] = [];
  for (const start of starts) {
    const ids = [start];
    for (let next = links.get(start); next !== undefined; next = links.get(next)) {
      links.delete(ids[ids.length - 1]);
      ids.push(next);
    }
    if (ids.length > 1) outlines.push(ids.map((id) => points.get(id) as Point));
  }
  return outlines;
}

function readSpartaSurface(text: string, file: string): Point[][] {
  const points = new Map<number, Point>();
  const links = new Map<number, number>();
  const idsByPlace = new Map<string, number>();
  const aliases = new Map<number, number>();
  const idAt = (x: number, y: number): number => {
    const id = idsByPlace.get(`${x} ${y}`) ?? idsByPlace.size;
    idsByPlace.set(`${x} ${y}`, id);
    points.set(id, [x, y]);
    return id;
  };
  let section = "";
  let declared: number | undefined;
  for (const { line, text: row } of linesOf(text, file, 2 * LIMITS.outlinePoints)) {
    const words = row.trim().toLowerCase().split(/\s+/);
    if (words.length <= 2 && words.includes("triangles"))
      fail(file, line, "This surface is three-dimensional. Use a 2D surface of lines.");
    if (words.length === 1 && ["points", "lines"].includes(words[0])) section = words[0];
    else if (section === "") declared = words[1] === "lines" ? readNumber(words[0]) : declared;
    else if (words[0] !== "") {
      const numbers = words.map(
        (word) => readNumber(word) ?? fail(file, line, `"${word.slice(0, 30)}" is not a number. Correct it.`),
      );
      const inline = section === "lines" && aliases.size === 0;
      if (numbers.length < (inline ? 5 : 3))
        fail(file, line, `This row is too short. Give an index, then ${inline ? "x1 y1 x2 y2" : "two numbers"}.`);
      if (section === "points") {
        aliases.set(numbers[0], idAt(numbers[1], numbers[2]));
        continue;
      }
      const [x1, y1, x2, y2] = numbers.slice(-4);
      const listed = (id: number): number =>
        aliases.get(id) ?? fail(file, line, `There is no point ${id}. Add it under Points.`);
      const [from, to] = inline ? [idAt(x1, y1), idAt(x2, y2)] : numbers.slice(-2).map(listed);
      if (links.has(from))
        fail(file, line, "Two lines start at the same point. Make all lines of a body run the same way.");
      links.set(from, to);
    }
  }
  if (links.size === 0 || links.size !== (declared ?? links.size)) {
    fail(
      file,
      undefined,
      `The header promises ${declared ?? "some"} lines and the file has ${links.size}. Check that it is whole.`,
    );
  }
  return chain(links, points);
}

/** The outlines in a file. Only a SPARTA file can hold more than one. */
export function readOutlines(bytes: Uint8Array, file: string): Point[][] {
  const text = decodeText(bytes, file);
  return /^[ \t]*(Lines|Triangles)[ \t]*(#.*)?$/im.test(text) ? readSpartaSurface(text, file) : [readTable(text, file)];
}
