// The controls, the text and the completion of the page, without a browser.

import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { bundledCases, estimate, parseCase } from "../../src/node.js";
import { apartFromMethod, controlsOf, withMethod } from "../../src/web/case-controls.js";
import { CaseText } from "../../src/web/case-text.js";
import { suggestionsAfter } from "../../src/web/completion.js";
import { opened } from "../../src/web/opening.js";
import { binaryStl, brick } from "../meshes.js";

const BLOCK = `# A probe.
freeStream:
  altitude: 120 km # Perigee.
  speed: 7.5 km/s
domain: axisymmetric
bodies:
  - name: probe
    outline: [[0, 0], [0.1, 0.05], [0.1, 0]]
    wall: { temperature: 300 K } # Cooled.
`;

const control = (text, label) => controlsOf(new CaseText(text)).find((one) => one.label === label);
const changed = (text, label, value) => control(text, label).change(value).text;

test("a control changes its own value alone, and a bare number takes the unit that was there", () => {
  expect(changed(BLOCK, "Altitude", "95")).toBe(BLOCK.replace("120 km", "95 km"));
  expect(changed(BLOCK, "Speed", "7000 m/s")).toBe(BLOCK.replace("7.5 km/s", "7000 m/s"));
  expect(changed(BLOCK, "Speed", "")).toBe(BLOCK);
  expect(control(BLOCK, "Speed").slider.place).toBe(7500);
  expect(control(BLOCK, "Speed").slider.textOf(6250)).toBe("6.25 km/s");
});

test("a gas takes the place of an altitude and gives it back, with every comment", () => {
  const argon = changed(BLOCK, "Gas", "argon");
  expect(parseCase(argon).initial[0].fractions).toEqual({ Ar: 1 });
  expect(argon.match(/#.*/g)).toEqual(BLOCK.match(/#.*/g));
  expect(changed(changed(argon, "Gas", "atmosphere"), "Altitude", "120")).toBe(BLOCK);
});

test("whatever is typed in a control stays one value, in YAML and in JSON", () => {
  const paths = [
    ["freeStream", "altitude"],
    ["freeStream", "angleOfAttack"],
    ["bodies", 0, "wall", "temperature"],
    ["time", "relativeError"],
  ];
  const texts = [BLOCK, JSON.stringify(parse(BLOCK), null, 2), bundledCases.reentry];
  fc.assert(
    fc.property(fc.constantFrom(...texts), fc.constantFrom(...paths), fc.string(), (text, path, typed) => {
      const value = `x${typed}y`;
      const [edited, expected] = [new CaseText(text).with(path, value), parse(text)];
      path.slice(0, -1).reduce((holder, key) => (holder[key] ??= {}), expected)[path.at(-1)] = value;
      expect(parse(edited.text)).toEqual(expected);
    }),
    { seed: 1, numRuns: 200 },
  );
});

test.each(Object.keys(bundledCases))("the method of %s switches, and nothing else does", (name) => {
  const text = new CaseText(bundledCases[name]);
  const switched = withMethod(text, "dsmc");
  const [{ solver: _, ...before }, { solver, ...after }] = [text, switched].map((one) => parse(one.text));
  expect([solver.method, solver.order, after]).toEqual(["dsmc", undefined, before]);
  expect(apartFromMethod(switched)).toBe(apartFromMethod(text));
});

test.each([
  ["", "freeStream", "altitude"],
  ["freeStream:\n  speed: 1\n  ", "altitude", "freeStream"],
  ["freeStream: { speed: 1, ", "angleOfAttack", "bodies"],
  ["bodies:\n  - name: a\n    wall: { ", "temperature", "outline"],
  ["bodies:\n  - name: a\n    wall: { temperature: 1 }\n    ", "mesh", "temperature"],
  ["solver:\n  method: ", "dsmc", "particles"],
])("after %j the editor offers %s, and not %s", (before, offered, other) => {
  const labels = suggestionsAfter(before).map(({ label }) => label);
  expect(labels).toContain(offered);
  expect(labels).not.toContain(other);
});

test.each([
  ["metres.stl", binaryStl(brick([100, 0, 0], [105, 2, 2])), "5 m"],
  ["millimetres.stl", binaryStl(brick([0, 0, 0], [300, 100, 100])), "0.3 m"],
  ["nose.csv", "x (mm),y (mm)\n0,0\n20,30\n120,50\n120,0\n", "0.12 m"],
])("%s alone becomes a valid case, of a likely size", async (name, content, size) => {
  const { source } = await opened(new Map([[name, new Blob([content])]]), undefined);
  const spec = parseCase(source.text, { readFile: () => ({ name, bytes: Buffer.from(content) }) });
  expect(`${estimate(spec).regime.length} m`).toBe(size);
});
