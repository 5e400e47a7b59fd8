import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, expect } from "vitest";
import { createSimulation, defineCase, loadCase, outputFiles } from "../src/node.js";

/** KNUDSEN_SEED=2 runs the statistical tests on other random numbers: it shifts the seed of every case that `using` runs. */
export const SEED_SHIFT = 1000 * (Number(process.env.KNUDSEN_SEED ?? 1) - 1);

export const BOLTZMANN = 1.380649e-23;

/** Gas A: built-in argon at 300 K and 1e20 m⁻³, with its pressure, one-way flux and collision frequency. */
export const GAS_A = { numberDensity: 1e20, temperature: 300, fractions: { Ar: 1 } };
export const A = { pressure: 0.4142, flux: 9.971e21, collisionRate: 2.993e4, mass: 6.63e-26 };
export const AR_HE = { ...GAS_A, fractions: { Ar: 0.5, He: 0.5 } };

export const WALL = { type: "wall", temperature: 300 };
export const MIRROR = { type: "symmetry" };
export const PERIODIC = { type: "periodic" };
export const VACUUM = { type: "vacuum" };
export const stream = (gas) => ({ type: "stream", gas });
export const faces = (face, ...names) => Object.fromEntries(names.map((name) => [name, face]));
export const BOX = ["xmin", "xmax", "ymin", "ymax"];
export const CUBE = [...BOX, "zmin", "zmax"];
export const CAN = ["xmin", "xmax", "rmax"];

/** Every way of colliding. */
export const SCHEMES = {
  esbgk: { method: "esbgk" },
  dsmc: { method: "dsmc" },
  "esbgk, order 2, matched": { method: "esbgk", order: 2, exchange: "matched" },
  hybrid: { method: "hybrid" },
};
export const schemes = Object.entries(SCHEMES);
export const schemesAndFree = [...schemes, ["free", { method: "free" }]];

export async function using(input, action, options = {}) {
  const set = SEED_SHIFT ? [`solver.seed=${(input.solver?.seed ?? 1) + SEED_SHIFT}`] : [];
  const simulation = await createSimulation(defineCase(input, { set }), { threads: 1, ...options });
  try {
    return await action(simulation);
  } finally {
    await simulation.dispose();
  }
}

/** A small input that once gave a wrong answer in silence. Its first line has the right one. */
export const fault = (name, ...set) => loadCase(`tests/fixtures/faults/${name}.yaml`, { set });
export const warningsOf = ({ summary }) => summary.warnings.join("\n");

export const finish = (simulation) => simulation.run().then(() => simulation.results());
export const run = (input, options = {}) => using(input, finish, options);

export const total = (values) => Array.from(values).reduce((a, b) => a + b, 0);
export const mean = (values) => total(values) / values.length;

/** Two-sided, and fails on NaN. */
export function expectNear(value, expected, relative, label = "") {
  expect(Math.abs(value / expected - 1), `${label} ${value} against ${expected}`).toBeLessThanOrEqual(relative);
}

/** The mean of a column of surface.csv over one surface, by area. */
export function onSurface({ surface }, name, column) {
  const rows = [...surface.surface.keys()].filter((row) => surface.surface[row] === name);
  return (
    total(rows.map((row) => surface[column][row] * surface.area[row])) / total(rows.map((row) => surface.area[row]))
  );
}

export async function particlesOf(simulation) {
  const { data, count, origin } = await simulation.particles();
  return Array.from({ length: count }, (_, index) => {
    const [x, y, z, weight, vx, vy, vz, species] = data.subarray(8 * index, 8 * index + 8);
    return { x: x + origin[0], y: y + origin[1], z: z + (origin[2] ?? 0), weight, velocity: [vx, vy, vz], species };
  });
}

export const withoutTiming = (text) => text.replace(/"loopSeconds": [^,]+/, "");

/** The text of each output file, apart from the one figure that is a time. */
export async function textsOf(results) {
  return Object.fromEntries(
    (await outputFiles(results)).map(({ name, chunks }) => [name, withoutTiming([...chunks()].join(""))]),
  );
}

export function textsIn(folder) {
  const names = readdirSync(folder).filter((name) => !/^(checkpoint|start|frames$)/.test(name));
  return Object.fromEntries(names.map((name) => [name, withoutTiming(readFileSync(join(folder, name), "utf8"))]));
}

/** Names the files that differ, where a diff of megabytes would help nobody. */
export function expectSameTexts(actual, expected) {
  expect(Object.keys(actual).sort()).toEqual(Object.keys(expected).sort());
  expect(Object.keys(expected).filter((name) => actual[name] !== expected[name])).toEqual([]);
}

/** A folder that is removed after the file's tests. Call it at the top of the file. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "knudsen-test-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (...names) => join(folder, ...names);
}

export const CLI = resolve("dist/cli.js");

export function execute(program, args, options = {}) {
  return new Promise((done) => {
    execFile(program, args, { maxBuffer: 1e8, ...options }, (error, stdout, stderr) =>
      done({ status: error?.code ?? 0, stdout, stderr }),
    );
  });
}

export const knudsen = (...args) => execute(process.execPath, [CLI, ...args]);
export const sets = (...changes) => changes.flatMap((change) => ["--set", change]);

/** Small, quick forms of the bundled cases. */
export const SHORT_COUETTE = ["solver.particles=4000", "domain.cells=[20]", "time={ end: 0.003, sampleFrom: 0.001 }"];
export const SHORT_SATELLITE = [
  "freeStream.altitude=105 km",
  "domain={ x: [-0.4, 0.4], y: [-0.3, 0.4], z: [-0.7, 0.7], cells: [5, 4, 8] }",
  "solver={ particles: 9000, timeStep: 8e-6 }",
  "time={ end: 1.3e-3, sampleFrom: 9.6e-4 }",
];
export const SHORT_CONE = [
  "solver.particles=12000",
  "domain.cells=[18, 10]",
  "solver.timeStep=5e-7",
  "time={ end: 1.3e-4, sampleFrom: 9e-5 }",
];

/** A small case with a reaction, a catalytic and a radiating wall, a feed, a pump, a trace, local weights and frames. */
export const REACTOR = {
  reactions: "air",
  domain: { x: [0, 0.02], r: [0, 0.01], cells: [8, 4] },
  initial: [{ pressure: 60, temperature: 9000, fractions: { N2: 0.6, O2: 0.3, O: 0.0999, Xe: 1e-4 } }],
  boundaries: {
    xmin: {
      type: "pressure",
      gas: { pressure: 80, temperature: 12_000, fractions: { N2: 0.8, O2: 0.1999, Xe: 1e-4 } },
    },
    xmax: { type: "pump", speed: "20 L/s", temperature: 3000 },
    rmax: { type: "wall", temperature: 1500, emissivity: 0.5, catalysis: 0.3 },
  },
  gates: [{ name: "middle", from: [0.01, 0], to: [0.01, 0.01] }],
  solver: { particles: 2500, weights: "local", timeStep: 2e-7 },
  time: { end: 1e-4, frames: 4 },
};
