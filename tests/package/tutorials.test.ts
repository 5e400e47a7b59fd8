// Does what docs/tutorials.md says, and compares the results with the figures that it has in bold.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { CLI, execute, scratch } from "../helpers.js";

const at = scratch();
const tutorials = readFileSync("docs/tutorials.md", "utf8").split("\n## ").slice(1);
const summaryOf = (name) => JSON.parse(readFileSync(at(name, name, "summary.json"), "utf8"));

/** For each case, the values and errors that its tutorial quotes, in its order. */
const RESULTS = {
  capsule() {
    const { heat, heat_se, force, force_se } = summaryOf("capsule").surfaces.capsule;
    return [
      [heat, heat_se],
      [force[0], force_se[0]],
    ];
  },
  satellite() {
    expect(readFileSync(at("satellite", "drag", "sweep.html"), "utf8")).toContain("<figcaption>Drag on cubesat (N)");
    const rows = parse(readFileSync(at("satellite", "drag", "sweep.csv")), { columns: true, cast: true });
    expect(rows.map(({ warnings }) => warnings)).toEqual([0, 0, 0]);
    return rows.map((row) => [row["cubesat.forceX"], row["cubesat.forceX_se"]]);
  },
  chamber() {
    const { massFlow, points } = summaryOf("chamber");
    const { throughput, throughput_se } = massFlow.chamber.parts.feed;
    return [
      [throughput, throughput_se],
      [points.gauge.p, points.gauge.p_se],
    ];
  },
};

test.each(Object.keys(RESULTS))("the tutorial of the %s gives its figures", async (name) => {
  const text = tutorials.find((one) => one.includes(`# ${name}.yaml`));
  const block = (kind) => new RegExp(`\`\`\`${kind}\n([^\`]*)`).exec(text)[1];
  mkdirSync(at(name));
  writeFileSync(at(name, `${name}.yaml`), block("yaml"));
  const script = `set -e; knudsen() { "$NODE" "$CLI" "$@"; }\n${block("sh")}`;
  const { status, stderr } = await execute("sh", ["-c", script], {
    cwd: at(name),
    env: { ...process.env, NODE: process.execPath, CLI },
  });
  expect(status, stderr).toBe(0);
  expect(stderr).not.toContain("Warning");
  const quoted = [...text.matchAll(/\*\*(\d\S*) /g)].map(([, figure]) => Number(figure));
  const results = RESULTS[name]();
  expect(results).toHaveLength(quoted.length);
  // The quoted figures have three digits.
  for (const [index, [value, error]] of results.entries())
    expect(Math.abs(value - quoted[index]), `${value} for ${quoted[index]}`).toBeLessThan(4 * error + 0.003 * value);
});
