import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { RECORDS } from "../../src/generated/layout.js";
import { bundledCase, resumeSimulation } from "../../src/node.js";
import { decodeContainer, encodeContainer, joinBytes } from "../../src/simulation/checkpoint-format.js";
import { copyRecords, packedLayout } from "../../src/simulation/records.js";
import { expectNear, expectSameTexts, finish, SHORT_CONE, textsOf, total, using, warningsOf } from "../helpers.js";

const fixture = (name, ending) => readFileSync(`tests/fixtures/${name}.${ending}`);

async function resumed(bytes, action = finish) {
  const simulation = await resumeSimulation(bytes, { threads: 1 });
  return action(simulation).finally(() => simulation.dispose());
}

/** A sum that changes if rows change places. */
const fingerprint = (column) => total(Array.from(column, (value, row) => Math.abs(value) * (1 + (row % 7))));

async function expectParticles(simulation, { count, moleculesPerWeight, sums }) {
  const { data, origin, ...particles } = await simulation.particles();
  expect(particles).toMatchObject({ count, moleculesPerWeight });
  for (const [word, sum] of sums.entries()) {
    const values = Array.from({ length: count }, (_, index) => data[8 * index + word] + (origin[word] ?? 0));
    expect(Math.abs(total(values) - sum), `word ${word}`).toBeLessThanOrEqual(1e-7 * Math.abs(sum));
  }
}

function expectStoredResults(results, { stored, columns }, isFirstFormat) {
  expect(results.summary).toMatchObject(stored);
  for (const [table, sums] of Object.entries(columns)) {
    for (const [name, sum] of Object.entries(sums)) {
      // Format 1's version gave what no particle visited an error of zero.
      const unseen =
        table === "history" || !isFirstFormat
          ? undefined
          : results[table][
              table === "field" ? name.replace(/^[^_]+|_se$/g, (part) => (part === "_se" ? "" : "n")) : "incidentFlux"
            ];
      const column = Array.from(results[table][name], (value, row) =>
        isFirstFormat && name.endsWith("_se") && unseen[row] === 0 ? 0 : value,
      );
      expect(Math.abs(fingerprint(column) - sum), `${table}.${name}`).toBeLessThanOrEqual(1e-6 * sum);
    }
  }
}

/** Two runs from one checkpoint part ways, and each ends with its own noise. */
function expectFinalLoads({ surfaces, massFlow }, final) {
  const expectAlike = (ours, error, theirs, theirError, label) =>
    expect(Math.abs(ours - theirs), label).toBeLessThanOrEqual(4.5 * Math.hypot(error, theirError));
  for (const [name, { area, force, force_se, heat, heat_se }] of Object.entries(final.surfaces)) {
    expectNear(surfaces[name].area, area, 1e-9);
    expectAlike(surfaces[name].heat, surfaces[name].heat_se, heat, heat_se, `${name} heat`);
    for (const axis of [0, 1])
      expectAlike(
        surfaces[name].force[axis],
        surfaces[name].force_se[axis],
        force[axis],
        force_se[axis],
        `${name} force`,
      );
  }
  for (const [name, { net, net_se }] of Object.entries(final.massFlow))
    expectAlike(massFlow[name].net, massFlow[name].net_se, net, net_se, `${name} flow`);
}

describe.each([
  "format-1/cone-transient",
  "format-1/cone-averaging",
  "format-1/cone-automatic-transient",
  "format-1/foil-transient",
  "format-1/foil-averaging",
  "format-1/annulus-averaging",
  "format-2/cone-transient",
  "format-2/sheet-averaging",
  "format-2/satellite-averaging",
  "format-2/reactor-averaging",
  "format-2/walls-automatic-transient",
  "format-2/trace-averaging",
])("the stored checkpoint %s", (name) => {
  const expected = JSON.parse(fixture(name, "json"));
  test("opens with all its particles and sums, and goes on to the loads that it would have had", () =>
    resumed(fixture(name, "checkpoint"), async (simulation) => {
      expect(simulation.progress.phase).toBe(expected.phase);
      await expectParticles(simulation, expected.particles);
      expectStoredResults(await simulation.results(), expected, name.startsWith("format-1"));
      const again = joinBytes(await simulation.checkpoint());
      const results = await finish(simulation);
      expectFinalLoads(results.summary, expected.final);
      if (!name.includes("automatic")) expect(results.summary.steps).toBe(expected.final.steps);
      expectSameTexts(await textsOf(await resumed(again)), await textsOf(results));
    }));
});

test("the coarse cone of format 1 opens whole, and goes on", async () => {
  const stored = JSON.parse(fixture("format-1/coarse-cone", "json"));
  await resumed(fixture("format-1/coarse-cone", "checkpoint"), async (simulation) => {
    const { summary, field, history } = await simulation.results();
    expect(summary).toMatchObject(stored.summary);
    const errors = field.T_se.filter((_, cell) => field.n[cell] > 0);
    expect([total(field.T), total(errors), total(history.T)]).toEqual(
      stored.totals.map((value) => expect.closeTo(value, 1)),
    );
    expect((await finish(simulation)).summary.steps).toBe(260);
  });
});

test("a run of format 1 whose cells reach across a thin wall says so", async () => {
  expect(warningsOf(await resumed(fixture("format-1/foil-averaging", "checkpoint")))).toMatch(
    /both sides of a thin wall.*run the case again/,
  );
  expect(warningsOf(await resumed(fixture("format-1/annulus-averaging", "checkpoint")))).not.toMatch(
    /run the case again/,
  );
});

describe("a checkpoint", () => {
  const spec = bundledCase("cone-2", { set: [...SHORT_CONE, "solver.method=hybrid"] });
  const saved = () =>
    using(spec, async (simulation) => {
      await simulation.step(220);
      return { bytes: joinBytes(await simulation.checkpoint()), results: await finish(simulation) };
    });

  test("opens from pieces that are cut anywhere", async () => {
    const { bytes, results } = await saved();
    const cuts = [0, 3, 13, 1000, 70_001, bytes.length - 2, bytes.length];
    const pieces = cuts.slice(1).map((end, index) => bytes.subarray(cuts[index], end));
    expectSameTexts(await textsOf(await resumed(pieces)), await textsOf(results));
  });

  test("opens by the names of its records' fields, however they are laid out", async () => {
    const { bytes, results } = await saved();
    const { header, sections } = decodeContainer([bytes], "checkpoint");
    for (const [name, type] of [
      ["particles", "f32"],
      ["tallies", "f64"],
      ["wallPending", "i64"],
      ["segments", "f64"],
    ]) {
      const from = { layout: header.records[name], bytes: sections[name] };
      const layout = packedLayout(type, ["extra", ...Object.keys(from.layout.fields).reverse()]);
      header.records[name] = layout;
      sections[name] = new Uint8Array((from.bytes.length / from.layout.size) * layout.size);
      copyRecords(from, { layout, bytes: sections[name] }, name);
    }
    expectSameTexts(await textsOf(await resumed(encodeContainer({ header, sections }))), await textsOf(results));
  });

  test("keeps its own grid and wall elements, whatever its case would now be cut into", async () => {
    const { bytes, results } = await saved();
    const { header, sections } = decodeContainer([bytes], "checkpoint");
    header.case.bodies[0].outline = [
      [0, 0],
      [0.01, 0.01],
      [0.01, 0],
    ];
    const { field, surface } = await resumed(encodeContainer({ header, sections }));
    expect([field.n, surface.pressure]).toEqual([results.field.n, results.surface.pressure]);
  });

  test("whose tables do not fit its grid is an error, never a run with fewer particles", async () => {
    const { header, sections } = decodeContainer([(await saved()).bytes], "checkpoint");
    sections.tallies = sections.tallies.subarray(RECORDS.Tally.size);
    await expect(resumed(encodeContainer({ header, sections }))).rejects.toThrow(/tallies, where its grid needs/);
  });
});
