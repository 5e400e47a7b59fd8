// Pressure openings, feeds and pumps, against their definitions.
import type { Case } from "../src/case/types.js";
import { BOLTZMANN } from "../src/math/constants.js";
import { sum } from "../src/math/portable.js";
import type { Results } from "../src/results/results.js";
import { caseOf, holds, type Suite, within } from "./suite.js";

const TEMPERATURE = 300;
const WALL = { type: "wall", temperature: TEMPERATURE };
const argonAt = (pressure: number): object => ({ pressure, temperature: TEMPERATURE, fractions: "argon" });

export function meanOver({ volume }: Results["field"], values: ArrayLike<number>): number {
  return sum(Array.from(volume, (size, cell) => size * values[cell])) / sum(volume);
}

/** 1 Pa at both ends of 20 mean free paths, with nothing else to hold the gas back. */
export function atOnePressure(perCell: number, startsEmpty: boolean, end: number): Case {
  const opening = { type: "pressure", gas: argonAt(1) };
  return caseOf({
    domain: { x: [0, 0.1], cells: [50] },
    initial: startsEmpty ? [] : [argonAt(1)],
    boundaries: { xmin: opening, xmax: opening },
    solver: { particles: 50 * perCell },
    time: { end, sampleFrom: Math.min(end / 2, 0.1) },
  });
}

/** The relative errors of its mean pressure and temperature, and its speed over √(kT/m). */
export function unrestOf({ field }: Results): { pressure: number; temperature: number; speed: number } {
  return {
    pressure: meanOver(field, field.p) - 1,
    temperature: meanOver(field, field.T) / TEMPERATURE - 1,
    speed: meanOver(field, field.ux) / 250,
  };
}

export const FEED = {
  type: "inflow",
  massFlow: 1e-8,
  gas: { temperature: TEMPERATURE, fractions: { He: 0.5, Ar: 0.5 } },
};

const fedBox = caseOf({
  domain: { x: [0, 0.1], y: [0, 0.1], z: [0, 0.1] },
  boundaries: {
    ...Object.fromEntries(["xmax", "ymin", "ymax", "zmin", "zmax"].map((face) => [face, WALL])),
    xmin: { ...WALL, patches: [{ ...FEED, region: { y: [0.04, 0.06], z: [0.04, 0.06] } }] },
  },
  solver: { particles: 50_000 },
  time: { end: 0.02 },
});

export const PUMP_SPEED = 0.05;
const [RADIUS, LENGTH] = [0.1, 0.2];
export const VOLUME = Math.PI * RADIUS * RADIUS * LENGTH;

/** A drum around an axis, with a pump of 100 mm across in one end. */
export function drum(rest: object, feed?: object): Case {
  const parts = {
    pump: { region: { x: [LENGTH / 2, LENGTH / 2], r: [0, 0.05] }, type: "pump", speed: PUMP_SPEED },
    ...(feed && { feed: { region: { x: [-LENGTH / 2, -LENGTH / 2] }, ...feed } }),
  };
  const body = {
    name: "drum",
    cylinder: { radius: RADIUS, length: LENGTH },
    gas: "inside",
    wall: { temperature: TEMPERATURE },
    parts,
  };
  return caseOf({ domain: { x: [-0.11, 0.11], r: [0, 0.11], cells: [22, 11] }, bodies: [body], ...rest });
}

export function pumpDown(pressure: number, particles: number): Case {
  return drum({
    initial: [argonAt(pressure)],
    solver: { particles },
    time: { end: (3 * VOLUME) / PUMP_SPEED, frames: 12 },
  });
}

/** Each frame's pressure over p₀·exp(−St/V), less 1. */
export function decayErrors({ frames = [] }: Results, pressure: number): number[] {
  return frames.map(
    ({ time, field }) => meanOver(field, field.p) / (pressure * Math.exp((-PUMP_SPEED * time) / VOLUME)) - 1,
  );
}

function fedDrum(pressure: number): Case {
  const feed = {
    type: "inflow",
    massFlow: `${pressure * PUMP_SPEED} Pa m^3/s`,
    gas: { temperature: TEMPERATURE, fractions: "argon" },
  };
  return drum({ solver: { particles: 20_000 } }, feed);
}

const AT_REST = { "2": [2, false, 100], "20": [20, false, 10], "200": [200, false, 1], empty: [20, true, 10] } as const;
const PRESSURES = [1e-3, 0.3];

export const vessels: Suite = {
  name: "vessels",
  runs: Object.fromEntries([
    ...Object.entries(AT_REST).map(([name, [perCell, isEmpty, end]]) => [
      `at-rest-${name}`,
      atOnePressure(perCell, isEmpty, end / 5),
    ]),
    ["fed-box", fedBox],
    ...PRESSURES.flatMap((pressure) => [
      [`pump-down-${pressure}`, pumpDown(pressure, 100_000)],
      [`fed-drum-${pressure}`, fedDrum(pressure)],
    ]),
  ]),
  judge(run) {
    const resting = Object.entries(AT_REST).flatMap(([name, [perCell, isEmpty]]) => {
      const { pressure, temperature, speed } = unrestOf(run(`at-rest-${name}`));
      const what = `One pressure at both ends, ${perCell} particles a cell${isEmpty ? ", from empty" : ""}`;
      return [
        within(`${what}: p and T`, [pressure, temperature], 1),
        holds(`${what}: speed over √(kT/m)`, speed.toFixed(4), "0.02", Math.abs(speed) < 0.02),
      ];
    });
    const { history, summary } = run("fed-box");
    const [helium, argon] = ["He", "Ar"].map((id) => (history[`n_${id}`].at(-1) ?? 0) * 1e-3);
    const mass = helium * summary.case.species.He.mass + argon * summary.case.species.Ar.mass;
    const pumped = PRESSURES.flatMap((pressure) => {
      const { field } = run(`fed-drum-${pressure}`);
      return [
        within(
          `Pumping down from ${pressure} Pa: 12 frames against exp(−St/V), to St/V = 3`,
          decayErrors(run(`pump-down-${pressure}`), pressure),
          2,
        ),
        within(
          `With a feed: the mean pressure against Q/S = ${pressure} Pa`,
          [(meanOver(field, field.n) * BOLTZMANN * TEMPERATURE) / pressure - 1],
          2,
        ),
      ];
    });
    return {
      checks: [
        ...resting,
        within("Feeding a closed box: mass against rate times time", [mass / (FEED.massFlow * summary.time) - 1], 0.5),
        within("Feeding a closed box: helium against argon", [helium / argon - 1], 0.5),
        ...pumped,
      ],
      figures: {},
    };
  },
};
