// Plane Poiseuille flow, by a body force and between two pressures.
import type { Case } from "../src/case/types.js";
import { BOLTZMANN } from "../src/math/constants.js";
import { sum } from "../src/math/portable.js";
import type { Results } from "../src/results/results.js";
import { caseOf, holds, type Suite, within } from "./suite.js";

/** δ and the reduced flow rate G of the linearised BGK equation between diffuse walls, as Sharipov and Seleznev tabulate it (1998). */
const TABLE = [
  [0.2, 1.8079],
  [0.5, 1.6017],
  [1, 1.5389],
  [2, 1.5942],
  [4, 1.844],
  [5, 1.9883],
  [7, 2.2914],
  [10, 2.7638],
];
const DELTAS = [0.2, 0.5, 1, 2, 5, 10];
/** SPARTA's rate at the first δ, for the same gas. reference/README.md has the method. */
const SPARTA_RATE = 1.704;

const HEIGHT = 1e-3;
const LENGTH = 30 * HEIGHT;
/** Built-in argon at its reference temperature, and its viscosity there as a VHS gas. */
const [TEMPERATURE, MASS, DIAMETER, OMEGA] = [273, 6.63e-26, 4.17e-10, 0.81];
const VISCOSITY =
  (15 * Math.sqrt(Math.PI * MASS * BOLTZMANN * TEMPERATURE)) /
  (2 * Math.PI * (5 - 2 * OMEGA) * (7 - 2 * OMEGA) * DIAMETER ** 2);
const SPEED = Math.sqrt((2 * BOLTZMANN * TEMPERATURE) / MASS);
const WALL = { type: "wall", temperature: TEMPERATURE };
/** δ at the two ends of the long channel. */
const ENDS = [4, 2];

function gasAt(delta: number): { pressure: number; temperature: number; fractions: string } {
  return { pressure: (delta * VISCOSITY * SPEED) / HEIGHT, temperature: TEMPERATURE, fractions: "argon" };
}

export function tabulatedRate(delta: number): number {
  const next = Math.max(
    TABLE.findIndex(([at]) => at >= delta),
    1,
  );
  const [[from, low], [to, high]] = [TABLE[next - 1], TABLE[next]];
  return low + ((high - low) * (delta - from)) / (to - from);
}

/** The force gives a mean speed near a tenth of √(2kT/m), which is still linear flow. */
export function forcedChannel(delta: number, ...set: string[]): Case {
  const acceleration = [(0.1 * SPEED * SPEED) / (HEIGHT * tabulatedRate(delta)), 0, 0];
  return caseOf(
    { domain: { y: [0, HEIGHT] }, initial: [gasAt(delta)], boundaries: { ymin: WALL, ymax: WALL }, acceleration },
    { set },
  );
}

export function reducedRate({ field, summary }: Results): number {
  const speed = sum(Array.from(field.ux, (ux, cell) => ux * field.n[cell])) / sum(field.n);
  return (speed * SPEED) / (HEIGHT * (summary.case.acceleration?.[0] ?? 0));
}

const longChannel = caseOf({
  domain: { x: [0, LENGTH], y: [0, HEIGHT / 2], cells: [150, 6] },
  initial: [gasAt(sum(ENDS) / 2)],
  boundaries: {
    xmin: { type: "pressure", gas: gasAt(ENDS[0]) },
    xmax: { type: "pressure", gas: gasAt(ENDS[1]) },
    ymin: { type: "symmetry" },
    ymax: WALL,
  },
  gates: [{ name: "middle", from: [LENGTH / 2, 0], to: [LENGTH / 2, HEIGHT / 2] }],
  solver: { particles: 36_000 },
  time: { end: 10e-3, sampleFrom: 1.5e-3 },
});

/** The pressure on a face, from the two columns of cells before it. */
function pressureOnFace({ field }: Results, face: number): number {
  const [first, second] = [0, 1].map((column) => {
    const cells = [...field.x.keys()].filter(
      (cell) => Math.floor(Math.abs(field.x[cell] - face) / field.width[cell]) === column,
    );
    return sum(cells.map((cell) => field.p[cell])) / cells.length;
  });
  return 1.5 * first - 0.5 * second;
}

export const poiseuille: Suite = {
  name: "poiseuille",
  runs: {
    ...Object.fromEntries(
      DELTAS.map((delta) => [`poiseuille-${delta}`, forcedChannel(delta, "time.relativeError=0.004")]),
    ),
    "long-channel": longChannel,
  },
  judge(run) {
    const rates = DELTAS.map((delta) => reducedRate(run(`poiseuille-${delta}`)));
    const least = DELTAS[rates.indexOf(Math.min(...rates))];
    const channel = run("long-channel");
    const pressures = ENDS.map((delta) => gasAt(delta).pressure);
    const flowFor = (rate: number): number =>
      (rate * HEIGHT * HEIGHT * (pressures[0] - pressures[1])) / (2 * SPEED * LENGTH);
    // The table gives the shape between our own rates at the nearest δ.
    const ours = sum([2, 5].map((delta) => rates[DELTAS.indexOf(delta)] / tabulatedRate(delta))) / 2;
    const tabulated = tabulatedRate(sum(ENDS) / 2);
    const { net } = channel.summary.massFlow.middle;
    const series = [
      { name: "BGK", x: TABLE.map(([delta]) => delta), y: TABLE.map(([, rate]) => rate), color: 0 },
      { name: "Knudsen", x: DELTAS, y: rates, color: 3, points: true },
    ];
    return {
      checks: [
        ...DELTAS.map((delta, index) =>
          within(`Flow rate at δ = ${delta}`, [rates[index] / tabulatedRate(delta) - 1], 5, rates[index].toFixed(3)),
        ),
        within(`Flow rate at δ = ${DELTAS[0]}, against SPARTA`, [rates[0] / SPARTA_RATE - 1], 1.5),
        holds("The δ with the least flow rate", String(least), "1", least === 1),
        within("Long channel: flow against that which our rates predict", [net / flowFor(ours * tabulated) - 1], 4),
        within("Long channel: flow against that which the table predicts", [net / flowFor(tabulated) - 1], 4),
        within(
          "Long channel: pressure on each face",
          [0, LENGTH].map((face, end) => pressureOnFace(channel, face) / pressures[end] - 1),
          1,
        ),
      ],
      figures: {
        poiseuille: { panels: [{ title: "Reduced flow rate G", xName: "δ", xUnit: "", series }], columns: 1 },
      },
    };
  },
};
