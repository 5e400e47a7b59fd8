// SPARTA's .species and .vss files, as its species and collide commands read them.
import { rounded } from "../../math/portable.js";
import { readNumber, UNITS } from "../units.js";
import { type Entry, fail, type Place, rowsOf, type SourceFile, showPlace } from "./entries.js";

const COMMENT = /#.*/;

/** The first `count` words as numbers. A bad one is a fault only of its own species, whose line SPARTA may never read. */
function numbersOf(
  words: string[],
  count: number,
  place: Place,
  columns: string,
): { numbers: number[]; fault?: string } {
  const remedy = `Expected ${columns}; start other lines with #.`;
  if (words.length < count) fail(place, `This line is too short. ${remedy}`);
  const numbers = words.slice(0, count).map((word) => readNumber(word) ?? Number.NaN);
  const bad = numbers.findIndex(Number.isNaN);
  return bad < 0 ? { numbers } : { numbers, fault: `"${words[bad].slice(0, 30)}" is not a number. ${remedy}` };
}

/** SPARTA takes the first line that has a name. */
export function readSpartaSpecies(file: SourceFile): Entry[] {
  const entries = new Map<string, Entry>();
  for (const { line, text } of rowsOf(file, COMMENT)) {
    const [name, ...words] = text.trim().split(/\s+/);
    const { numbers, fault } = numbersOf(words, 9, { file, line }, "a name and nine numbers");
    const [weight, mass, rotation, , vibration, , , , charge] = numbers;
    const first = entries.get(name);
    if (first) {
      if (first.data.mass !== mass)
        first.warning = `${showPlace({ file, line })} gives ${name} a second mass. As in SPARTA, the first holds. Keep one.`;
      continue;
    }
    const kind = rotation > 0 || vibration > 0 ? "molecule" : charge ? "charged particle" : undefined;
    const inGrams = Math.abs(mass / (1000 * weight * UNITS.mass.amu) - 1) < 0.1;
    const warning = inGrams
      ? `${showPlace({ file, line })} seems to give the mass in grams, but it is read in kilograms. Write ${rounded(mass / 1000, 6)}.`
      : undefined;
    entries.set(name, { names: [name], file, line, data: { mass }, kind, fault, warning });
  }
  return [...entries.values()];
}

/** A later line replaces an earlier one whole. In a pair's line, a negative value stands for the species' mean. */
export function readSpartaCollisions(file: SourceFile): Entry[] {
  return [...rowsOf(file, COMMENT)].map(({ line, text }): Entry => {
    const [name, ...words] = text.trim().split(/\s+/);
    const partner = /^[-+−.\d]/.test(words[0] ?? "") ? name : (words.shift() ?? name);
    const columns = "one or two names, then diameter, omega, reference temperature and alpha";
    const { numbers, fault } = numbersOf(words, 4, { file, line }, columns);
    const isPair = partner !== name;
    const [diameter, omega, referenceTemperature, alpha] = numbers.map((value) =>
      isPair && value < 0 ? undefined : value,
    );
    const data = { diameter, omega, referenceTemperature, alpha: alpha === 1 && !isPair ? undefined : alpha };
    return { names: isPair ? [name, partner] : [name], file, line, data, fault };
  });
}
