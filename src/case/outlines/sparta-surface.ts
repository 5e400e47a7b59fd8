// SPARTA's 2D surface files, as its read_surf command reads them, turned into chains of points.
import { LIMITS } from "../limits.js";
import type { Point } from "../types.js";
import { readNumber, scaled, unitFactor } from "../units.js";
import { anyCross, type Segment } from "./plane.js";
import { fail, linesOf, type OutlineFile } from "./rows.js";

interface Row {
  line: number;
  numbers: number[];
}

interface Sections {
  points: Row[];
  lines: Row[];
}

/** One way to read the Lines section. */
interface Reading {
  /** The column at which a line's ends start: 1, or 2 after a type. */
  column: number;
  segments: Segment[];
  /** Why this cannot be the way, if it cannot. */
  fault?: { line: number; message: string };
  looseEnds: number;
}

const keyOf = ([x, y]: Point): string => `${x} ${y}`;

export function isSpartaSurface(text: string): boolean {
  return /^[ \t]*(Lines|Triangles)[ \t]*(#.*)?$/im.test(text);
}

function sectionsOf(source: OutlineFile): Sections {
  const { file } = source;
  const sections: Sections = { points: [], lines: [] };
  let section: Row[] | undefined;
  let keywordLine = 0;
  let declared: number | undefined;
  for (const { line, text } of linesOf(source, 2 * LIMITS.outlinePoints)) {
    const words = text.trim().toLowerCase().split(/\s+/);
    const [word] = words;
    // The first line of the file and the line after a keyword may hold any text.
    const isFree = line === 1 || line === keywordLine + 1;
    if (line > 1 && words.length <= 2 && words.includes("triangles"))
      fail(file, line, "This surface is three-dimensional. Use a 2D surface of lines.");
    if (words.length === 1 && (word === "points" || word === "lines")) [section, keywordLine] = [sections[word], line];
    else if (!section || (keywordLine === 1 && /^(points|lines)$/.test(words[1] ?? "")))
      declared = words[1] === "lines" ? readNumber(word) : declared;
    else if (!isFree || readNumber(word) !== undefined) {
      const numbers = words.map(
        (each) => readNumber(each) ?? fail(file, line, `"${each.slice(0, 30)}" is not a number. Correct it.`),
      );
      section.push({ line, numbers });
    }
  }
  const found = sections.lines.length;
  if (found === 0 || found !== (declared ?? found)) {
    const counts = `The header promises ${declared ?? "some"} lines and the file has ${found}`;
    fail(file, undefined, `${counts}. Check that it is whole.`);
  }
  const inline = sections.points.length === 0;
  const short = [...sections.points, ...sections.lines].find(({ numbers }) => numbers.length < (inline ? 5 : 3));
  if (short)
    fail(file, short.line, `This row is too short. Give an index, then ${inline ? "x1 y1 x2 y2" : "two numbers"}.`);
  return sections;
}

function readingOf(lines: Row[], column: number, points: Map<number, Point> | undefined): Reading {
  const segments: Segment[] = [];
  const starts = new Set<string>();
  for (const { line, numbers } of lines) {
    const faulty = (message: string): Reading => ({ column, segments, fault: { line, message }, looseEnds: 0 });
    const [a, b, c, d] = numbers.slice(column);
    if ((points ? b : d) === undefined) return faulty("This row is shorter than the first. Give all the same columns.");
    if (column > 1 && !Number.isInteger(numbers[1])) return faulty("A line's type is a whole number. Correct it.");
    const [from, to] = points ? [points.get(a), points.get(b)] : [[a, b] as Point, [c, d] as Point];
    if (!from || !to) return faulty(`There is no point ${from ? b : a}. Add it under Points.`);
    if (keyOf(from) === keyOf(to)) return faulty("This line ends where it starts. Remove it.");
    if (starts.has(keyOf(from)))
      return faulty("Two lines start at the same point. Make all lines of a body run the same way.");
    starts.add(keyOf(from));
    segments.push([from, to]);
  }
  const reached = new Set(segments.map(([, to]) => keyOf(to)));
  return { column, segments, looseEnds: [...starts].filter((start) => !reached.has(start)).length };
}

/**
 * Only SPARTA's input script says whether a type stands before a line's ends, and how many values follow them. The
 * right reading is the one whose lines join up best. If none works, it is the one that gets furthest.
 */
function bestReading(lines: Row[], points: Map<number, Point> | undefined): Reading {
  const last = lines[0].numbers.length - (points ? 2 : 4);
  const columns = [...new Set([Math.min(2, last), 1, last])];
  const readings = columns.map((column) => readingOf(lines, column, points));
  return readings.sort((a, b) => b.segments.length - a.segments.length || a.looseEnds - b.looseEnds)[0];
}

/** SPARTA counts the points from 1 and ignores their labels. The labels serve where counting gives no outline. */
function readLines({ points, lines }: Sections, { warn }: OutlineFile): Reading {
  if (points.length === 0) return bestReading(lines, undefined);
  const numbered = (numberOf: (row: Row, index: number) => number): Reading =>
    bestReading(lines, new Map(points.map((row, index) => [numberOf(row, index), [row.numbers[1], row.numbers[2]]])));
  const byPlace = numbered((_, index) => index + 1);
  if (points.every(({ numbers }, index) => numbers[0] === index + 1)) return byPlace;
  const byLabel = numbered(({ numbers }) => numbers[0]);
  if (byLabel.fault) return byPlace;
  if (byPlace.fault || byPlace.looseEnds > byLabel.looseEnds || anyCross(byPlace.segments)) {
    warn(
      "its lines fit only the points' labels, so those are used. SPARTA would count the points from 1 instead. List them in order, from 1.",
    );
    return byLabel;
  }
  warn(
    "its points are not labelled 1, 2, 3, … in order. As in SPARTA, a line names a point by its place in the list. Sort the points if their labels are meant.",
  );
  return byPlace;
}

function warnOfUnusedColumns({ points, lines }: Sections, { column }: Reading, { warn }: OutlineFile): void {
  const end = column + (points.length > 0 ? 2 : 4);
  const remedy = "The body's wall holds for every line.";
  if (lines.some(({ numbers }) => numbers.length > end))
    warn(`the values after column ${end} of its lines are not used. ${remedy}`);
  if (column > 1 && lines.some(({ numbers }) => numbers[1] !== lines[0].numbers[1]))
    warn(`the types in column 2 of its lines are not used. ${remedy}`);
}

/** Follows lines from point to point. A loop ends on its first point, and a chain that is open is walked from its start. */
function chainsOf(segments: Segment[]): Point[][] {
  const links = new Map(segments.map((segment) => [keyOf(segment[0]), segment]));
  const reached = new Set(segments.map(([, to]) => keyOf(to)));
  const chains: Point[][] = [];
  for (const start of [...[...links.keys()].filter((key) => !reached.has(key)), ...links.keys()]) {
    const chain: Point[] = [];
    for (let link = links.get(start); link; link = links.get(keyOf(link[1]))) {
      links.delete(keyOf(link[0]));
      chain.push(...(chain.length === 0 ? link : [link[1]]));
    }
    if (chain.length > 0) chains.push(chain);
  }
  return chains;
}

/** Chains in metres, each with the gas on its left. */
export function readSpartaSurface(source: OutlineFile): Point[][] {
  const sections = sectionsOf(source);
  const reading = readLines(sections, source);
  if (reading.fault) fail(source.file, reading.fault.line, reading.fault.message);
  warnOfUnusedColumns(sections, reading, source);
  const factor = unitFactor(source.unit ?? "m", "length") ?? 1;
  const chains = chainsOf(reading.segments);
  return factor === 1 ? chains : chains.map((chain) => chain.map(([x, y]) => [scaled(x, factor), scaled(y, factor)]));
}
