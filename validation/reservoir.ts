// Relaxation in one cell: the paper's section IV A.
import { bundledCase } from "../src/input/bundled.js";
import type { Results } from "../src/results/results.js";
import { reference } from "./bins.js";
import { type Suite, within } from "./suite.js";

/** The paper's table of the time in which argon cools to 6471.5 K. */
const PAPER = { Ne: { esbgk: 2.26103e-8, dsmc: 2.18689e-8 }, He: { esbgk: 1.23369e-8, dsmc: 3.88548e-8 } };
const PARTNERS = ["Ne", "He"] as const;
const METHODS = { esbgk: [], dsmc: ["solver.method=dsmc"], matched: ["solver.exchange=matched"] };
const LABELS = { esbgk: "ESBGK", dsmc: "DSMC", matched: "ESBGK, matched" };
const METHOD_NAMES = ["esbgk", "dsmc", "matched"] as const;

/** When a falling curve passes a level. */
export function crossingTime(times: ArrayLike<number>, values: ArrayLike<number>, level: number): number {
  const after = Array.from(values).findIndex((value) => value < level);
  return (
    times[after] - ((times[after] - times[after - 1]) * (level - values[after])) / (values[after - 1] - values[after])
  );
}

/** Both gases at 1000 K, with argon drifting through the other. */
function drifting(partner: string, method: keyof typeof METHODS) {
  const states = [
    "initial.0.temperature=1000",
    "initial.0.velocity=[400, 0, 0]",
    "solver.particles=4000000",
    "solver.timeStep=2.5e-10",
  ];
  const end = partner === "He" ? 1.6e-8 : 2.4e-8;
  return bundledCase(`reservoir-ar-${partner.toLowerCase()}`, {
    set: [...states, ...METHODS[method], `time={ end: ${end}, sampleFrom: ${end} }`],
  });
}

function driftDecay({ field }: Results, partner: string): number {
  return Math.log(400 / (field.ux_Ar[0] - field[`ux_${partner}`][0]));
}

export const reservoir: Suite = {
  name: "reservoir",
  runs: Object.fromEntries(
    PARTNERS.flatMap((partner) => [
      ...METHOD_NAMES.map((method) => [
        `reservoir-${partner}-${method}`,
        bundledCase(`reservoir-ar-${partner.toLowerCase()}`, { set: METHODS[method] }),
      ]),
      ...(["dsmc", "matched"] as const).map((method) => [`drift-${partner}-${method}`, drifting(partner, method)]),
    ]),
  ),
  judge(run) {
    const checks = PARTNERS.flatMap((partner) => {
      const timed = (method: keyof typeof METHODS, expected: number, source: string, limit: number) => {
        const { history } = run(`reservoir-${partner}-${method}`);
        const time = crossingTime(history.time, history.T_Ar, 6471.5);
        return within(
          `Ar-${partner}, ${LABELS[method]}: relaxation time against ${source}`,
          [time / expected - 1],
          limit,
          `${time.toExponential(3)} s`,
        );
      };
      const ends = ["esbgk", "dsmc"].flatMap((method) =>
        ["T", "T_Ar", `T_${partner}`].map((name) => run(`reservoir-${partner}-${method}`).field[name][0] / 5000 - 1),
      );
      const [matched, dsmc] = ["matched", "dsmc"].map((method) =>
        driftDecay(run(`drift-${partner}-${method}`), partner),
      );
      return [
        timed("esbgk", PAPER[partner].esbgk, "the paper", 3),
        timed("dsmc", PAPER[partner].dsmc, "the paper", 4),
        timed("matched", PAPER[partner].dsmc, "the paper's DSMC", 5),
        within(`Ar-${partner}, ESBGK and DSMC: final temperatures against 5000 K`, ends, 1),
        within(`Ar-${partner}, matched: decay rate of a drift against our DSMC`, [matched / dsmc - 1], 5),
      ];
    });
    const panels = PARTNERS.map((partner) => {
      const sparta = reference(`reservoir-ar-${partner.toLowerCase()}`);
      const fifth = (values: ArrayLike<number>): number[] => Array.from(values).filter((_, row) => row % 5 === 0);
      const series = ["T_Ar", `T_${partner}`].flatMap((column) => [
        { name: "SPARTA", x: fifth(sparta.time), y: fifth(sparta[column]), color: 0, points: true },
        ...METHOD_NAMES.map((method, index) => {
          const { history } = run(`reservoir-${partner}-${method}`);
          return {
            name: LABELS[method],
            x: history.time,
            y: history[column],
            color: index + 1,
            dash: Number(method === "matched"),
          };
        }),
      ]);
      return { title: `Ar and ${partner}: temperatures (K)`, xName: "Time", xUnit: "s", series };
    });
    return { checks, figures: { reservoir: { panels, columns: 2 } } };
  },
};
