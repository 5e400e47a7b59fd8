// Bodies in three dimensions without collisions, against closed forms.
import { builtInSpecies } from "../src/case/built-in-species.js";
import type { CaseInput } from "../src/case/schema.js";
import type { Case } from "../src/case/types.js";
import { defineCase } from "../src/input/load.js";
import { BOLTZMANN } from "../src/math/constants.js";
import { estimate } from "../src/simulation/estimate.js";
import { plateDrag, sphereDrag } from "./closed-forms.js";
import { type Suite, within } from "./suite.js";

const GAS = { numberDensity: 1e14, temperature: 900, fractions: { Ar: 1 } };
const WALL = { temperature: 300 };
const SPEED_RATIOS = [1, 8];
const ANGLES = [0, 10, 30, 60, 90];
const PLATE_SPEED_RATIO = 4;
/** For a tube as long as it is wide (Cole, J. Inst. Maths Applics 20, 1977). */
const CLAUSING = 0.51423;

const speedAt = (ratio: number): number =>
  ratio * Math.sqrt((2 * BOLTZMANN * GAS.temperature) / builtInSpecies.Ar.mass);

function sphere(ratio: number, numberDensity = GAS.numberDensity, solver: CaseInput["solver"] = {}): Case {
  return defineCase({
    freeStream: { ...GAS, numberDensity, speed: speedAt(ratio), angleOfAttack: "25 deg", sideslip: "15 deg" },
    domain: "3d",
    bodies: [{ name: "body", sphere: { radius: 0.5 }, wall: WALL }],
    reference: { area: Math.PI / 4 },
    solver,
    time: { relativeError: 0.003 },
  });
}

function plate(angle: number): Case {
  return defineCase({
    freeStream: { ...GAS, speed: speedAt(PLATE_SPEED_RATIO) },
    bodies: [
      {
        name: "body",
        outline: [
          [0, 0],
          [1, 0],
        ],
        extrude: [0, 1],
        rotate: [0, 0, `${angle} deg`],
        wall: WALL,
      },
    ],
    reference: { area: 1 },
    time: { relativeError: 0.004 },
  });
}

/** The densest stream in which the solver still leaves collisions out, to within 5 %. */
function densestFree(ratio: number): number {
  let density = 1e18;
  while (estimate(sphere(ratio, density)).case.solver.method !== "free") density /= 2;
  while (estimate(sphere(ratio, 1.05 * density)).case.solver.method === "free") density *= 1.05;
  return density;
}

const tube = defineCase({
  initial: [{ ...GAS, numberDensity: GAS.numberDensity / 2 }],
  domain: { x: [0, 1], y: [-0.55, 0.55], z: [-0.55, 0.55] },
  boundaries: {
    xmin: { type: "stream", gas: GAS },
    ...Object.fromEntries(["xmax", "ymin", "ymax", "zmin", "zmax"].map((face) => [face, { type: "vacuum" }])),
  },
  bodies: [
    {
      outline: [
        [0, 0.5],
        [1, 0.5],
      ],
      revolve: true,
      gas: "inside",
      wall: WALL,
    },
  ],
  solver: { method: "free" },
  time: { relativeError: 0.01 },
});

export const freeMolecular: Suite = {
  name: "free-molecular",
  get runs() {
    return {
      ...Object.fromEntries(SPEED_RATIOS.map((ratio) => [`free-sphere-${ratio}`, sphere(ratio)])),
      ...Object.fromEntries(ANGLES.map((angle) => [`free-plate-${angle}`, plate(angle)])),
      "free-tube": tube,
      "free-sphere-colliding": { ...sphere(8, densestFree(8), { method: "dsmc" }), time: { relativeError: 0.005 } },
    };
  },
  judge(run) {
    const warmth = WALL.temperature / GAS.temperature;
    const drag = (what: string, name: string, expected: number): ReturnType<typeof within> => {
      const measured = run(name).summary.surfaces.body.coefficients?.drag ?? Number.NaN;
      return within(what, [measured / expected - 1], 0.5, measured.toPrecision(4));
    };
    const { xmin, xmax } = run("free-tube").summary.massFlow;
    const checks = [
      ...SPEED_RATIOS.map((ratio) =>
        drag(`Sphere at speed ratio ${ratio}: drag coefficient`, `free-sphere-${ratio}`, sphereDrag(ratio, warmth)),
      ),
      ...ANGLES.map((angle) =>
        drag(
          `Plate at ${angle}°: drag coefficient`,
          `free-plate-${angle}`,
          plateDrag(PLATE_SPEED_RATIO, warmth, (angle * Math.PI) / 180),
        ),
      ),
      within(
        "Open tube: Clausing's factor",
        [xmax.out / xmin.in / CLAUSING - 1],
        1,
        (xmax.out / xmin.in).toPrecision(4),
      ),
      drag(
        "Sphere by DSMC, in the densest gas that counts as free-molecular",
        "free-sphere-colliding",
        sphereDrag(8, warmth),
      ),
    ];
    return { checks, figures: {} };
  },
};
