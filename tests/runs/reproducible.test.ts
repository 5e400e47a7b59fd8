import { describe, expect, test } from "vitest";
import { bundledCase, resumeSimulation } from "../../src/node.js";
import { nodePlatform } from "../../src/platform/node.js";
import { joinBytes } from "../../src/simulation/checkpoint-format.js";
import { Simulation } from "../../src/simulation/simulation.js";
import {
  expectNear,
  expectSameTexts,
  finish,
  particlesOf,
  REACTOR,
  run,
  SHORT_CONE,
  SHORT_COUETTE,
  SHORT_SATELLITE,
  textsOf,
  total,
  using,
} from "../helpers.js";

const couette = (...set) => bundledCase("couette-ar50-he50", { set: [...SHORT_COUETTE, ...set] });
const cone = (...set) => bundledCase("cone-2", { set: [...SHORT_CONE, ...set] });
const checkpointAfter = (spec, steps, options) =>
  using(
    spec,
    (simulation) => simulation.step(steps).then(async () => joinBytes(await simulation.checkpoint())),
    options,
  );

async function resumed(bytes, options, action = finish) {
  const simulation = await resumeSimulation(bytes, options);
  return action(simulation).finally(() => simulation.dispose());
}

describe.each([
  ["Couette by ESBGK", couette(), "wasm"],
  ["Couette by DSMC in TypeScript", couette("solver.method=dsmc"), "ts"],
  ["the cone by DSMC", cone("solver.method=dsmc"), "wasm"],
  [
    "the cone in molecules by the hybrid method",
    bundledCase("cone-nitrogen", {
      set: [
        ...SHORT_CONE,
        "freeStream.fractions={ N2: 0.5, CO2: 0.3, He: 0.2 }",
        "species.CO2.vibration.collisionNumber=20",
      ],
    }),
    "wasm",
  ],
  ["a satellite in air, on a refined grid in space", bundledCase("satellite", { set: SHORT_SATELLITE }), "wasm"],
  ["a reactor with every kind of wall", REACTOR, "wasm"],
  ["the cone with automatic settings", cone("solver={ particles: 5000 }", "time={ relativeError: 0.3 }"), "wasm"],
])("%s", (_, spec, kernel) => {
  test("gives the same bytes on any number of threads, and across a restart", async () => {
    const results = await run(spec, { kernel });
    const expected = await textsOf(results);
    // More threads than cores are slow, so only the small cases have five.
    for (const threads of spec.bodies?.length === 0 ? [2, 5] : [3])
      expectSameTexts(await textsOf(await run(spec, { kernel, threads })), expected);
    for (const share of [0.3, 0.9]) {
      const bytes = await checkpointAfter(spec, Math.round(share * results.summary.steps), { kernel });
      expectSameTexts(await textsOf(await resumed(bytes, { threads: share < 0.5 ? 2 : 1 })), expected);
    }
  });
});

test("another seed gives other bytes", async () => {
  expect((await run(couette("solver.seed=2"))).field.T).not.toEqual((await run(couette())).field.T);
});

test("a finished run that is extended matches one that never stopped", async () => {
  const short = couette("solver.particles=500", "time.end=0.004");
  const extended = await resumed(await checkpointAfter(short, 400), { set: ["time.end=0.045"] });
  expectSameTexts(await textsOf(extended), await textsOf(await run(couette("solver.particles=500", "time.end=0.045"))));
  await expect(resumeSimulation(await checkpointAfter(short, 400), { set: ["solver.seed=2"] })).rejects.toThrow(
    /can change only/,
  );
});

test("looking at a run does not change it", async () => {
  const watched = await using(cone(), async (simulation) => {
    for (let look = 0; look < 6; look++)
      await Promise.all([
        simulation.step(37),
        simulation.results(),
        simulation.snapshot(),
        simulation.particles(),
        simulation.checkpoint(),
      ]);
    return finish(simulation);
  });
  expectSameTexts(await textsOf(watched), await textsOf(await run(cone())));
});

describe("the TypeScript kernel", () => {
  test.each([
    ["a plane", couette("solver.method=free", "boundaries={ ymin: { type: symmetry }, ymax: { type: symmetry } }")],
    [
      "a cylinder",
      cone(
        "solver.method=free",
        "bodies=[]",
        "domain.cells=[9, 1]",
        "initial.0.temperature=900",
        "boundaries={ xmin: { type: periodic }, xmax: { type: periodic }, rmax: { type: symmetry } }",
      ),
    ],
  ])("moves and samples particles in %s as the WebAssembly kernel does", async (_, spec) => {
    const moved = (kernel) =>
      using(
        spec,
        (simulation) =>
          simulation.step(25).then(async () => [await particlesOf(simulation), await simulation.snapshot()]),
        { kernel },
      );
    const [[wasm, wasmField], [ts, tsField]] = [await moved("wasm"), await moved("ts")];
    const heights = (particles) => particles.map(({ y }) => y).sort((a, b) => a - b);
    const others = heights(ts);
    expect(Math.max(...heights(wasm).map((y, index) => Math.abs(y - others[index])))).toBeLessThan(25 * 1.2e-7);
    for (const name of ["n", "T", "Ty"]) expectNear(total(tsField[name]), total(wasmField[name]), 1e-4, name);
  });

  test.each(["esbgk", "dsmc"])("conserves energy with %s", async (method) => {
    const { history } = await run(
      bundledCase("reservoir-ar-he", { set: ["solver.particles=2000", `solver.method=${method}`] }),
      { kernel: "ts" },
    );
    expectNear(history.T.at(-1), 5000, 3e-6);
  });

  test("refuses what it does not do", () =>
    expect(run(cone(), { kernel: "ts" })).rejects.toThrow(/lacks what this case has: bodies/));
});

test("a worker that dies ends the run with an error", async () => {
  const workers = [];
  const platform = {
    ...nodePlatform,
    startWorker: (...given) => workers[workers.push(nodePlatform.startWorker(...given)) - 1],
  };
  const simulation = await Simulation.create(platform, couette("time.end=100"), { threads: 3 });
  await expect(simulation.run({ onProgress: () => workers[1].terminate() })).rejects.toThrow(/worker thread died/);
  await expect(simulation.results()).rejects.toThrow(/worker thread died/);
  await simulation.dispose();
});

test("simulations live side by side, stop on a signal, and are gone once disposed of", async () => {
  const [a, b] = await Promise.all([run(couette(), { threads: 2 }), run(couette(), { threads: 2 })]);
  expect(a.field.T).toEqual(b.field.T);
  const simulation = await using(couette("time.end=100"), async (running) => {
    const controller = new AbortController();
    await expect(
      running.run({ signal: controller.signal, onProgress: () => controller.abort(new Error("enough")) }),
    ).rejects.toThrow("enough");
    expect((await running.results()).summary.warnings.join()).toMatch(/not reached its end|has not started/);
    return running;
  });
  await expect(simulation.step()).rejects.toThrow(/disposed/);
});
