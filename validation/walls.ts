// Cercignani-Lampis-Lord walls, and walls that find their own temperature.
import type { Case } from "../src/case/types.js";
import { BOLTZMANN, STEFAN_BOLTZMANN } from "../src/math/constants.js";
import { sum } from "../src/math/portable.js";
import type { Results } from "../src/results/results.js";
import { caseOf, type Suite, within } from "./suite.js";
import { meanOver } from "./vessels.js";

const MASS = 6.63e-26;
const DENSITY = 1e18;
export const CLL = { model: "cll", normalAccommodation: 0.4, tangentialAccommodation: 0.7 };

/** Without collisions, which would hide what the walls do to the distribution. */
export function betweenCllWalls(end: number): Case {
  const wall = { type: "wall", temperature: 300, ...CLL };
  return caseOf({
    domain: { x: [0, 0.01], cells: [5] },
    initial: [{ numberDensity: DENSITY, temperature: 300, fractions: "argon" }],
    boundaries: { xmin: wall, xmax: wall },
    solver: { method: "free", particles: 20_000 },
    time: { end },
  });
}

const STREAM = { numberDensity: DENSITY, temperature: 900, fractions: "argon", velocity: [0, 500, 0] };

/** A hot gas that slides past a wall. What the wall returns leaves through the opening. */
export function pastWall(wall: object, end: number): Case {
  return caseOf({
    domain: { x: [0, 0.01], cells: [5] },
    initial: [STREAM],
    boundaries: { xmin: { type: "stream", gas: STREAM }, xmax: { type: "wall", ...wall } },
    solver: { method: "free", particles: 20_000 },
    time: { end },
  });
}

/** The tangential one follows from the shear. The normal one follows from what is left of the heat, once that is known. */
export function coefficientsOf({ surface }: Results): { normal: number; tangential: number } {
  const [flux, speed, cooling] = [surface.incidentFlux[0], STREAM.velocity[1], BOLTZMANN * (STREAM.temperature - 300)];
  const tangential = Number(surface.forceY[0]) / (Number(flux) * MASS * speed);
  const alongWall = tangential * (2 - tangential) * (cooling + (MASS * speed * speed) / 2);
  return { normal: (Number(surface.heatFlux[0]) / Number(flux) - alongWall) / cooling, tangential };
}

function sphereWith(wall: object): Case {
  return caseOf({
    freeStream: { numberDensity: 1e20, temperature: 200, fractions: "nitrogen", speed: 2500 },
    bodies: [{ name: "sphere", outline: [[-0.05, 0], { to: [0.05, 0], center: [0, 0], clockwise: true }], wall }],
    domain: { x: [-0.25, 0.25], r: [0, 0.25] },
    solver: { particles: 100_000 },
    time: { end: 0.012, sampleFrom: 0.004 },
  });
}

const EMISSIVITY = 0.8;

export const walls: Suite = {
  name: "walls",
  runs: {
    "cll-equilibrium": betweenCllWalls(0.05),
    "cll-coefficients": pastWall({ temperature: 300, ...CLL }, 0.02),
    "sphere-cold": sphereWith({ temperature: 300 }),
    "sphere-adiabatic": sphereWith({ temperature: "adiabatic" }),
    "sphere-radiating": sphereWith({ emissivity: EMISSIVITY }),
  },
  judge(run) {
    const { field } = run("cll-equilibrium");
    const { normal, tangential } = coefficientsOf(run("cll-coefficients"));
    const heatOf = (name: string): number => run(name).summary.surfaces.sphere.heat;
    const { area, temperature, heatFlux } = run("sphere-radiating").surface as Record<string, Float64Array>;
    const radiated = temperature.map((one) => EMISSIVITY * STEFAN_BOLTZMANN * one ** 4);
    const front = [...area.keys()].filter((row) => radiated[row] > 0.3 * Math.max(...radiated));
    return {
      checks: [
        within(
          "Between CLL walls: the temperature along each axis",
          ["Tx", "Ty", "Tz"].map((name) => meanOver(field, field[name]) / 300 - 1),
          0.5,
        ),
        within(
          "Between CLL walls: the density in each cell",
          Array.from(field.n, (n) => n / DENSITY - 1),
          0.5,
        ),
        within(
          "CLL: the normal coefficient returned, of 0.4",
          [normal / CLL.normalAccommodation - 1],
          2,
          normal.toFixed(3),
        ),
        within(
          "CLL: the tangential coefficient returned, of 0.7",
          [tangential / CLL.tangentialAccommodation - 1],
          2,
          tangential.toFixed(3),
        ),
        within(
          "Adiabatic sphere: its heat, as a share of a cold one's",
          [heatOf("sphere-adiabatic") / heatOf("sphere-cold")],
          2,
        ),
        within(
          "Radiating sphere: its heat against ∫εσT⁴",
          [heatOf("sphere-radiating") / sum(radiated.map((flux, row) => flux * area[row])) - 1],
          2,
        ),
        within(
          "Radiating sphere: the same on each element of its front",
          front.map((row) => heatFlux[row] / radiated[row] - 1),
          2,
        ),
      ],
      figures: {},
    };
  },
};
