import { expect, test } from "vitest";
import { bundledCase, bundledCases, createSimulation, parseCase, resumeSimulation } from "../../src/node.js";
import { COLUMNS } from "../../src/results/columns.js";
import { knudsen, REACTOR, run, SHORT_SATELLITE } from "../helpers.js";

test("the typed columns are those that runs have", async () => {
  const steady = { ...REACTOR, time: { end: 2e-5, sampleFrom: 1e-5 } };
  const runs = [await run(steady), await run(bundledCase("satellite", { set: SHORT_SATELLITE }))];
  const ofSpecies = new RegExp(`^(${COLUMNS.species.join("|")})_(?!se$)`);
  for (const table of ["field", "surface", "history"]) {
    const names = runs.flatMap((results) => Object.keys(results[table]));
    const numbers = names.filter((name) => !ofSpecies.test(name) && name !== "surface" && name !== "part");
    expect([...new Set(numbers)].sort()).toEqual([...COLUMNS[table]].sort());
  }
});

test.each([
  ["a name", () => createSimulation("cone-1"), "bundledCase(name)"],
  ["plain data", () => createSimulation(REACTOR), "defineCase(data)"],
  ["a promise", () => createSimulation(Promise.resolve(bundledCase("cone-1"))), "Await it"],
  ["nothing", () => createSimulation(), "defineCase"],
  ["a number for the options", () => createSimulation(bundledCase("cone-1"), 2), "{ threads: 2 }"],
  ["a path for a checkpoint", () => resumeSimulation("out/checkpoint.bin"), "Uint8Array"],
])("given %s, the library says what to pass", (_, call, remedy) =>
  expect(call()).rejects.toMatchObject({ name: "InputError", message: expect.stringContaining(remedy) }),
);

test("one mistake in an aliased gas is reported once, and two are both reported", () => {
  const problemsOf = (text) => {
    try {
      return parseCase(text) && [];
    } catch ({ problems }) {
      return problems.map(({ value }) => value);
    }
  };
  const text = bundledCases.cylinder.replace("200 K", "200 kg");
  expect(text).toMatch(/\*\w+/);
  expect(problemsOf(text)).toEqual(["200 kg"]);
  expect(problemsOf(text.replace("500 K", "500 kg")).sort()).toEqual(["200 kg", "500 kg"]);
});

test("resume's help offers only what it accepts", async () => {
  const { stdout } = await knudsen("resume", "--help");
  expect(stdout).toContain("time.end");
  expect(stdout).not.toMatch(/solver\.method|--kernel|--force|--out/);
});
