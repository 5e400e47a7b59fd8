// Walls on which atoms recombine.
import type { Case } from "../src/case/types.js";
import { BOLTZMANN } from "../src/math/constants.js";
import { sum } from "../src/math/portable.js";
import type { Summary } from "../src/results/results.js";
import { caseOf } from "./suite.js";

/** Of each atom: its mass, and its energy of formation in joules. */
const ATOMS = { N: [2.326e-26, 56822 * BOLTZMANN], O: [2.657e-26, 29976 * BOLTZMANN] };
const GAS = { numberDensity: 1e18, temperature: 1000, fractions: { N: 0.5, O: 0.5 } };
export const SHARES = { N: 0.2, O: 0.6 };

/** Atoms at the wall's own temperature reach it without collisions. */
export function catalyticPlate(end: number): Case {
  return caseOf({
    domain: { x: [0, 0.01], cells: [5] },
    initial: [GAS],
    boundaries: { xmin: { type: "stream", gas: GAS }, xmax: { type: "wall", temperature: 1000, catalysis: SHARES } },
    solver: { method: "free", particles: 20_000 },
    time: { end },
  });
}

/** Two atoms bring 2kT each, and their molecule takes away 3kT and its vibration. */
export function plateTheory(): { catalytic: number; whole: number } {
  const each = Object.entries(ATOMS).map(([id, [mass, heat]]) => {
    const flux = SHARES[id as "N"] * 0.5 * GAS.numberDensity * Math.sqrt((BOLTZMANN * 1000) / (2 * Math.PI * mass));
    const mode = id === "N" ? 3393 : 2273;
    return [flux * heat, (flux * BOLTZMANN * (1000 - mode / (Math.exp(mode / 1000) - 1))) / 2];
  });
  return { catalytic: sum(each.map(([heat]) => heat)), whole: sum(each.flat()) };
}

/** The heat of the atoms that reactions make and that do not leave the domain, since those must have gone to the wall. */
export function heatOfLostAtoms({ reactions = [], massFlow }: Summary): number {
  return sum(
    Object.entries(ATOMS).map(([id, [mass, heat]]) => {
      const made = reactions.map(({ equation, forward, reverse }) => {
        const [left, right] = equation
          .split(/<?=>/)
          .map((side) => side.split("+").filter((name) => name.trim() === id).length);
        return (right - left) * (forward.rate - (reverse?.rate ?? 0));
      });
      const entering = Object.values(massFlow).map(({ species }) => (species?.[id].net ?? 0) / mass);
      return heat * (sum(made) + sum(entering));
    }),
  );
}
