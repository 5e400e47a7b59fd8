// Whatever is done to an input file, the outcome is a result or an InputError: never a crash, a hang or a NaN.
import fc from "fast-check";
import { expect, test } from "vitest";
import { bundledCase, bundledCases, defineCase, estimate, InputError, parseCase } from "../../src/node.js";
import { decodeContainer, joinBytes } from "../../src/simulation/checkpoint-format.js";
import { SHORT_COUETTE, using } from "../helpers.js";
import { OUTLINE_CSV, PICLAS_INI, SPARTA_SPECIES, SPARTA_SURFACE, SPARTA_VSS, withFiles } from "./samples.js";

const NUMBERS = ["0", "-1", "1", "2", "0.5", "1e-9", "1e-30", "1e9", "1e27", "1e400", ".nan", "1e6", "1e-3", "300"];
const WORDS = [
  ...NUMBERS,
  "",
  "\n",
  " ",
  ",",
  ";",
  ":",
  "[",
  "]",
  "{",
  "}",
  '"',
  "#",
  "*stream",
  "&a",
  "null",
  "\t",
  "\0",
  "é",
  "Ar",
  "constructor",
  "__proto__",
];

/** Replaces a few numbers, or a few stretches of text. */
function mutationsOf(text) {
  const numbers = [...text.matchAll(/-?\d[\d.]*(e-?\d+)?/gi)];
  const ofNumber = fc
    .tuple(fc.constantFrom(...numbers), fc.constantFrom(...NUMBERS))
    .map(([match, word]) => [match.index, match[0].length, word]);
  const ofText = fc.tuple(fc.nat(text.length), fc.nat(8), fc.constantFrom(...WORDS));
  return fc
    .array(fc.oneof({ arbitrary: ofNumber, weight: 3 }, { arbitrary: ofText, weight: 2 }), {
      minLength: 1,
      maxLength: 2,
    })
    .map((edits) =>
      edits
        .toSorted(([a], [b]) => b - a)
        .reduce((sofar, [at, length, word]) => sofar.slice(0, at) + word + sofar.slice(at + length), text),
    );
}

/** Returns whether the case was accepted. An accepted one takes a few steps, at a small size. */
async function survives(read) {
  let spec;
  try {
    spec = read();
    expect(
      Number.isFinite(
        estimate({ ...spec, domain: { ...spec.domain, cells: spec.domain.cells?.map((count) => Math.min(count, 99)) } })
          .seconds,
      ),
    ).toBe(true);
    const cells = spec.domain.cells?.map((count) => Math.min(count, 8));
    spec = defineCase({ ...spec, domain: { ...spec.domain, cells }, solver: { ...spec.solver, particles: 300 } });
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
  const { summary, history, field, surface } = await using(spec, (simulation) =>
    simulation.step(4).then(() => simulation.results()),
  );
  const columns = [history, field, surface].flatMap(Object.entries).filter(([name]) => name !== "surface");
  expect(columns.filter(([, column]) => !column.every(Number.isFinite)).map(([name]) => name)).toEqual([]);
  expect(JSON.stringify(summary)).not.toMatch(/null|NaN/);
  return true;
}

const outline = (text) => withFiles({ body: text }, "bodies.0.outline=body");
const species = (files) =>
  withFiles(files, `speciesFiles=[${Object.keys(files)}]`, "initial.0.fractions={ Ar: 0.5, Q: 0.5 }");

test.each([
  ...["cone-2", "couette-ar50-he50", "reservoir-ar-he", "jet", "shock-tube"].map((name) => [
    name,
    bundledCases[name],
    parseCase,
  ]),
  ["JSON", JSON.stringify(bundledCase("cylinder")), parseCase],
  ["a CSV outline", OUTLINE_CSV, outline],
  ["a SPARTA surface", SPARTA_SURFACE, outline],
  ["a .species file", SPARTA_SPECIES, (text) => species({ "a.species": text, "a.vss": SPARTA_VSS })],
  ["a .vss file", SPARTA_VSS, (text) => species({ "a.species": SPARTA_SPECIES, "a.vss": text })],
  ["a PICLas file", PICLAS_INI, (text) => species({ "a.ini": text })],
])("mutations of %s", async (_, text, read) => {
  const outcomes = new Set();
  const property = fc.asyncProperty(
    mutationsOf(text),
    async (mutated) => void outcomes.add(await survives(() => read(mutated))),
  );
  await fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 80) });
  expect(outcomes).toEqual(new Set([true, false]));
});

test("a checkpoint that is cut or has any byte changed is refused", async () => {
  const bytes = await using(bundledCase("couette-ar50-he50", { set: SHORT_COUETTE }), async (simulation) =>
    joinBytes(await simulation.checkpoint()),
  );
  const property = fc.property(fc.nat(bytes.length - 1), fc.integer({ min: 1, max: 255 }), (at, flip) => {
    expect(() => decodeContainer([bytes.with(at, bytes[at] ^ flip)], "file")).toThrow(InputError);
    expect(() => decodeContainer([bytes.subarray(0, at)], "file")).toThrow(InputError);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});
