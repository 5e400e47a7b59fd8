// Gas at rest in a closed box, around a concave body of two parts that overlap: a cup with a bar through its wall.
import { defineCase } from "../src/input/load.js";
import { BOLTZMANN } from "../src/math/constants.js";
import { sum } from "../src/math/portable.js";
import { createSimulation, type Simulation } from "../src/node.js";
import type { Results } from "../src/results/results.js";
import { numbers } from "../src/results/table.js";
import { type Check, holds, rootMeanSquare, type Suite, within } from "./suite.js";

const GAS = { numberDensity: 2e19, temperature: 300, fractions: { Ar: 0.5, He: 0.5 } };
const WALL = { temperature: 300 };
const TURN = 0.6;
const [PARTICLES, STEPS, LOOKS, TIME_STEP] = [200_000, 5000, 50, 4e-5];

const spec = defineCase({
  initial: [GAS],
  domain: { x: [-0.5, 0.5], y: [-0.5, 0.5], z: [-0.5, 0.5], cells: [16, 16, 16] },
  boundaries: Object.fromEntries(
    ["xmin", "xmax", "ymin", "ymax", "zmin", "zmax"].map((face) => [face, { type: "wall", ...WALL }]),
  ),
  bodies: [
    {
      name: "cup",
      outline: [
        [-0.25, 0],
        [-0.25, 0.3],
        [0.25, 0.3],
        [0.25, 0.24],
        [-0.15, 0.24],
        [-0.15, 0],
      ],
      revolve: true,
      rotate: [0, 0, TURN],
      wall: WALL,
    },
    { name: "bar", box: { size: [0.125, 0.125, 0.875] }, wall: WALL },
  ],
  solver: { particles: PARTICLES, timeStep: TIME_STEP, refine: false },
  time: { end: STEPS * TIME_STEP, sampleFrom: 0 },
});

/** The mesh's chords lie within 0.024 % of the radius. */
function isSolid(x: number, y: number, z: number): boolean {
  const along = x * Math.cos(TURN) + y * Math.sin(TURN);
  const radius = Math.hypot(y * Math.cos(TURN) - x * Math.sin(TURN), z);
  const inCup = Math.abs(along) < 0.25 && radius < 0.3 * (1 - 2.4e-4) && (along < -0.15 || radius > 0.24);
  return inCup || (Math.max(Math.abs(x), Math.abs(y)) < 0.0625 && Math.abs(z) < 0.4375);
}

async function countInSolids(simulation: Simulation): Promise<number> {
  const { data, count, stride } = await simulation.particles();
  let inside = 0;
  for (let at = 0; at < count * stride; at += stride)
    inside += Number(isSolid(data[at] - 0.5, data[at + 1] - 0.5, data[at + 2] - 0.5));
  return inside;
}

function uniformityOf({ field, surface, summary }: Results): Check[] {
  const full = Math.max(...field.width) ** 3;
  const cut = [...field.n.keys()].filter((cell) => Math.abs(field.volume[cell] / full - 1) > 1e-6);
  const meanIn = (column: string): number =>
    sum(cut.map((cell) => field[column][cell] * field.volume[cell])) / sum(cut.map((cell) => field.volume[cell]));
  const scatter = rootMeanSquare(cut.map((cell) => (field.n[cell] - GAS.numberDensity) / field.n_se[cell]));
  const [area, pressure, errors] = ["area", "pressure", "pressure_se"].map((name) => numbers(surface, name));
  const expected = GAS.numberDensity * BOLTZMANN * GAS.temperature;
  const pressures = Object.entries(summary.surfaces).map(
    ([name, totals]) =>
      sum(area.map((own, row) => (surface.surface[row] === name ? own * pressure[row] : 0))) / totals.area / expected -
      1,
  );
  const spread = rootMeanSquare(Array.from(pressure, (value, row) => (value - expected) / errors[row]));
  return [
    within(`Density in the ${cut.length} cut cells`, [meanIn("n") / GAS.numberDensity - 1], 0.3),
    within("Temperature in them", [meanIn("T") / GAS.temperature - 1], 0.3),
    holds("Scatter of their densities, in standard errors", scatter.toFixed(2), "under 1.3", scatter < 1.3),
    within("Pressure on each body and face", pressures, 0.5),
    holds(
      `Scatter of the pressures on ${area.length} elements, in standard errors`,
      spread.toFixed(2),
      "under 1.3",
      spread < 1.3,
    ),
  ];
}

export const concave: Suite = {
  name: "concave",
  runs: {},
  // It looks at the particles as it goes, so it runs here and not from the command line.
  async judge() {
    const simulation = await createSimulation(spec);
    try {
      const first = simulation.progress.particles;
      let inside = 0;
      for (let look = 0; look < LOOKS; look++) {
        await simulation.step(STEPS / LOOKS);
        inside += await countInSolids(simulation);
      }
      const results = await simulation.results();
      const { particles, particleSteps } = results.summary;
      const checks = [
        holds(
          `Particles lost in ${particleSteps.toExponential(1)} moves`,
          String(first - particles),
          "0",
          first === particles && particleSteps > 0.999e9,
        ),
        holds(`Particles within a solid, at ${LOOKS} looks`, String(inside), "0", inside === 0),
        ...uniformityOf(results),
      ];
      return { checks, figures: {} };
    } finally {
      await simulation.dispose();
    }
  },
};
