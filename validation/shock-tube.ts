// The frames of the bundled shock tube, against the exact solution of Euler's equations.
import { bundledCase } from "../src/input/bundled.js";
import { BOLTZMANN } from "../src/math/constants.js";
import { sum } from "../src/math/portable.js";
import { labelOf } from "../src/report/quantities.js";
import type { TimeFrame } from "../src/results/series.js";
import { type Suite, within } from "./suite.js";

type State = Record<"p" | "ux" | "n", number>;

/** Cells to a bin. The noise of one is then about 1 %. */
const BIN = 40;
const GAMMA = 5 / 3;
const [DRIVER, DRIVEN] = [
  { p: 50, mass: 6.65e-27 },
  { p: 5, mass: 6.63e-26 },
].map(({ p, mass }) => ({ p, n: p / (BOLTZMANN * 300), sound: Math.sqrt((GAMMA * BOLTZMANN * 300) / mass) }));
const POWER = (GAMMA - 1) / (2 * GAMMA);

function expanded(p: number): State {
  return {
    p,
    ux: ((2 * DRIVER.sound) / (GAMMA - 1)) * (1 - (p / DRIVER.p) ** POWER),
    n: DRIVER.n * (p / DRIVER.p) ** (1 / GAMMA),
  };
}

function shocked(p: number): State & { speed: number } {
  const speed = DRIVEN.sound * Math.sqrt(((GAMMA + 1) * p) / DRIVEN.p / (2 * GAMMA) + POWER);
  const ux = (DRIVEN.sound * DRIVEN.sound * (p / DRIVEN.p - 1)) / (GAMMA * speed);
  return { p, ux, n: (DRIVEN.n * speed) / (speed - ux), speed };
}

/** The pressure at which the expansion and the shock give one velocity. */
function middlePressure(): number {
  let [low, high] = [DRIVEN.p, DRIVER.p];
  while (high - low > 1e-9) {
    const p = (low + high) / 2;
    if (expanded(p).ux > shocked(p).ux) low = p;
    else high = p;
  }
  return low;
}

const BEHIND = shocked(middlePressure());

/** At a distance from the diaphragm over the time. */
function exactAt(speed: number): State {
  if (speed > BEHIND.speed) return { ...DRIVEN, ux: 0 };
  if (speed > BEHIND.ux) return BEHIND;
  const sound = Math.max((2 - ((GAMMA - 1) * speed) / DRIVER.sound) / (GAMMA + 1), 0);
  return expanded(Math.min(Math.max(DRIVER.p * sound ** (1 / POWER), BEHIND.p), DRIVER.p));
}

function exactOf({ time, field }: TimeFrame, name: keyof State): number[] {
  return Array.from(field.x, (x) => exactAt((x - 0.5) / time)[name]);
}

/** Where a jump from the exact pressure behind the shock would hold as much. */
function shockSpeedOf({ time, field }: TimeFrame): number {
  const start = 0.5 + time * BEHIND.ux;
  const rises = Array.from(
    field.x,
    (x, cell) =>
      Math.min(Math.max(x + field.width[cell] / 2 - start, 0), field.width[cell]) * (field.p[cell] - DRIVEN.p),
  );
  return BEHIND.ux + sum(rises) / (BEHIND.p - DRIVEN.p) / time;
}

/** Ten times the bundled case's density, so that the shock is thin beside the tube from early on. */
const DENSER = 10;

export const shockTube: Suite = {
  name: "shock-tube",
  runs: {
    "shock-tube": bundledCase("shock-tube", {
      set: [
        "initial.0.pressure=500",
        "initial.1.pressure=50",
        "domain.cells=[2000]",
        "solver.timeStep=1e-7",
        "time={ end: 0.4 ms, frames: 4, exposure: 4e-6 }",
      ],
    }),
  },
  judge(run) {
    const frames: TimeFrame[] = (run("shock-tube").frames ?? []).map(({ time, field }) => ({
      time,
      field: { ...field, p: field.p.map((p) => p / DENSER), n: field.n.map((n) => n / DENSER) },
    }));
    const plateauError = ({ time, field }: TimeFrame, name: "p" | "ux"): number => {
      const cells = [...field.x.keys()].filter(
        (cell) => field.x[cell] > 0.5 - 300 * time && field.x[cell] < 0.5 + 0.8 * BEHIND.speed * time,
      );
      return sum(cells.map((cell) => field[name][cell])) / (cells.length * BEHIND[name]) - 1;
    };
    const meanError = (frame: TimeFrame, name: keyof State): number => {
      const exact = exactOf(frame, name);
      const gaps = Array.from({ length: exact.length / BIN }, (_, bin) =>
        sum(exact.slice(BIN * bin, BIN * (bin + 1)).map((value, cell) => frame.field[name][BIN * bin + cell] - value)),
      );
      return sum(gaps.map(Math.abs)) / sum(exact);
    };
    const panels = (["n", "p", "ux"] as const).map((name) => ({
      title: labelOf(name),
      xName: "x",
      xUnit: "m",
      series: [frames[1], frames[3]].flatMap((frame, index) => [
        {
          name: `${1000 * frame.time} ms`,
          x: frame.field.x,
          y: frame.field[name].map((value) => (name === "ux" ? value : DENSER * value)),
          color: 2 + index,
        },
        {
          name: "Euler",
          x: frame.field.x,
          y: exactOf(frame, name).map((value) => (name === "ux" ? value : DENSER * value)),
          color: 0,
          dash: 1,
        },
      ]),
    }));
    return {
      checks: [
        within(
          "The shock's speed, in each of four frames",
          frames.map((frame) => shockSpeedOf(frame) / BEHIND.speed - 1),
          3,
        ),
        within(
          "Pressure between the expansion and the shock",
          frames.map((frame) => plateauError(frame, "p")),
          2,
        ),
        within(
          "Velocity there",
          frames.map((frame) => plateauError(frame, "ux")),
          3,
        ),
        ...(["n", "p"] as const).map((name) =>
          within(
            `Mean difference of ${name} along the tube, in bins of 20 mm`,
            frames.map((frame) => meanError(frame, name)),
            2,
          ),
        ),
      ],
      figures: { "shock-tube": { panels, columns: 3 } },
    };
  },
};
