// Runs that end on their errors: weights for the walls, and the quantities that a case names.
import { expect, test } from "vitest";
import { defineCase, estimate, resumeSimulation } from "../../src/node.js";
import { finish, GAS_A, run, total, using, WALL, warningsOf } from "../helpers.js";

const rod = (time = {}, solver = {}, numberDensity = 3e20) => ({
  freeStream: { ...GAS_A, numberDensity, mach: 5 },
  domain: { x: [-0.04, 0.04], y: [0, 0.05] },
  boundaries: { ymin: { type: "symmetry" } },
  bodies: [
    {
      name: "rod",
      wall: { temperature: 300 },
      outline: [[-0.01, 0], { to: [0.01, 0], center: [0, 0], clockwise: true }],
    },
  ],
  solver,
  time,
});
const FEW = { particles: 12_000 };
const loadsOf = ({ summary }) => summary.surfaces.rod;

test("weights for the walls give the loads of even ones, with the particles near the body", async () => {
  const [walls, even] = [
    await run(rod({ relativeError: 0.04 }, FEW)),
    await run(rod({ relativeError: 0.04 }, { ...FEW, weights: "even" })),
  ];
  expect(walls.summary.case.solver.weights).toBe("walls");
  const [a, b] = [walls, even].map(loadsOf);
  expect(Math.abs(a.force[0] - b.force[0])).toBeLessThan(4.5 * Math.hypot(a.force_se[0], b.force_se[0]));
  expect(Math.abs(a.heat - b.heat)).toBeLessThan(4.5 * Math.hypot(a.heat_se, b.heat_se));
  const nearShare = ({ field: { x, y, particles } }) =>
    total(particles.filter((_, cell) => Math.hypot(x[cell], y[cell]) < 0.02)) / total(particles);
  expect(nearShare(walls)).toBeGreaterThan(1.5 * nearShare(even));
});

test("a run that names the drag stops when that is known, and can be asked for more", async () => {
  const [first, checkpoint] = await using(
    rod({ relativeError: 0.02, quantities: ["drag"] }, FEW),
    async (simulation) => [await finish(simulation), await simulation.checkpoint()],
  );
  const { force, force_se } = loadsOf(first);
  expect(first.summary.averaging.relativeError).toBeCloseTo((2 * force_se[0]) / force[0], 3);
  expect(first.summary.averaging.relativeError).toBeLessThanOrEqual(0.02);
  const resumed = await resumeSimulation(checkpoint, { threads: 1, set: ["time.quantities=[heatFlux]"] });
  const second = await finish(resumed).finally(() => resumed.dispose());
  expect(second.summary.averaging.steps).toBeGreaterThan(2 * first.summary.averaging.steps);
});

test("forces alone take fewer particles, and the run says what their grid leaves unresolved", async () => {
  const particlesFor = (...quantities) => estimate(defineCase(rod({ quantities }))).case.solver.particles;
  expect(particlesFor("drag", "lift")).toBeLessThan(particlesFor("drag", "heat") / 3);
  const results = await run(rod({ relativeError: 0.1, quantities: ["drag"] }, { particles: 16_000 }, 1.5e21));
  expect(warningsOf(results)).toMatch(/suits the forces alone.*add heat to time.quantities/);
});

const SLAB = { domain: { y: [0, 0.1] }, initial: [GAS_A], boundaries: { ymin: WALL, ymax: WALL } };

test.each([
  [rod({ quantities: ["drag"], end: 1 }), /time.quantities.*time.end already/s],
  [rod({ quantities: ["darg"] }), /Did you mean "drag"/],
  [rod({ quantities: [] }), /Name at least one/],
  [{ ...SLAB, time: { quantities: ["drag"] } }, /no moving stream/],
  [{ ...SLAB, time: { quantities: ["flow"] } }, /no opening or gate/],
  [{ initial: [GAS_A], time: { quantities: ["heat"] } }, /no wall/],
  [{ ...SLAB, solver: { weights: "walls" } }, /for a body in a stream/],
])("what cannot be known is refused: %#", (input, message) => {
  expect(() => defineCase(input)).toThrow(message);
});
