// Supersonic Couette flow: the paper's section IV B.
import { bundledCase } from "../src/input/bundled.js";
import { labelOf } from "../src/report/quantities.js";
import type { Results } from "../src/results/results.js";
import { binsOf, fieldIn, reference, relativeErrors, seriesOver } from "./bins.js";
import { type Check, knownError, type Suite, within, worst } from "./suite.js";

/** SPARTA's wall shear, Pa. */
export const MIXTURES = {
  "ar50-he50": { label: "Ar-He 50/50", shear: 0.01561 },
  "ar75-he25": { label: "Ar-He 75/25", shear: 0.0162 },
  "n50-o50": { label: "N-O", shear: 0.01703 },
};
type MixtureName = keyof typeof MIXTURES;
const NAMES = Object.keys(MIXTURES) as MixtureName[];

/** The authors' own temperatures over the middle fifth of the 50/50 Ar-He channel. */
const AUTHORS = { integrals: 305.9, wilke: 299.8 };

/** How far the paper's scheme, on its own grid, is from resolved DSMC, in per cent: in temperature and in shear. */
const PAPER_ERRORS: Record<MixtureName, Record<"wilke" | "integrals", [number, number]>> = {
  "ar50-he50": { wilke: [-1.0, 6.6], integrals: [0.8, 7.7] },
  "ar75-he25": { wilke: [-1.4, 6.3], integrals: [1.4, 9.3] },
  "n50-o50": { wilke: [-0.2, -2.4], integrals: [-0.1, -2.3] },
};

export const HANDS_OFF = ["domain.cells=", "solver.particles=", "solver.timeStep=", "solver.method=", "time="];

const VARIANTS = {
  dsmc: { label: "DSMC, 800 cells", set: ["solver.method=dsmc", "domain.cells=[800]", "solver.timeStep=4e-6"] },
  wilke: { label: "ESBGK, Wilke", set: ["solver.transport=wilke"] },
  integrals: { label: "ESBGK, collision integrals", set: [] },
  "order-2": {
    label: "Order 2, 50 cells",
    set: ["solver.order=2", "domain.cells=[50]", "solver.timeStep=4e-5", "time.end=1.5"],
  },
  automatic: { label: "Automatic settings", set: HANDS_OFF },
};
type Variant = keyof typeof VARIANTS;

export function wallShear({ summary: { surfaces } }: Results): number {
  return (surfaces.ymin.force[0] - surfaces.ymax.force[0]) / 2;
}

function checksOf(name: MixtureName, run: (variant: Variant) => Results): Check[] {
  const { label, shear } = MIXTURES[name];
  const sparta = reference(`couette-${name}`);
  const temperatures = (variant: Variant): number[] =>
    relativeErrors(fieldIn(run(variant), "T", "y", binsOf(sparta, "y")), sparta.T);
  const shearError = (variant: Variant): number => wallShear(run(variant)) / shear - 1;
  const against = (variant: Variant, shearLimit: number): Check[] => [
    within(`${label}, ${VARIANTS[variant].label}: temperature in each tenth`, temperatures(variant), 0.5),
    within(`${label}, ${VARIANTS[variant].label}: wall shear`, [shearError(variant)], shearLimit),
  ];
  const paperSchemes = (["wilke", "integrals"] as const).flatMap((variant) => {
    const [middle] = fieldIn(run(variant), "T", "y", [[-0.1, 0.1]]);
    const authors = within(
      `${label}, ${VARIANTS[variant].label}: mid-channel temperature against the authors'`,
      [middle / AUTHORS[variant] - 1],
      0.4,
      `${middle.toFixed(1)} K`,
    );
    // The margins are those that the resolved runs are held to.
    const [warmth, drag] = PAPER_ERRORS[name][variant];
    const resolved = [
      knownError(`${label}, ${VARIANTS[variant].label}: temperature in the worst tenth`, worst(temperatures(variant)), [
        warmth - 0.5,
        warmth + 0.5,
      ]),
      knownError(`${label}, ${VARIANTS[variant].label}: wall shear`, shearError(variant), [drag - 1.5, drag + 1.5]),
    ];
    return name === "ar50-he50" ? [authors, ...resolved] : resolved;
  });
  return [...against("dsmc", 1.5), ...paperSchemes, ...against("order-2", 3), ...against("automatic", 3)];
}

export const couette: Suite = {
  name: "couette",
  runs: Object.fromEntries(
    NAMES.flatMap((name) =>
      Object.entries(VARIANTS).map(([variant, { set }]) => [
        `couette-${name}-${variant}`,
        bundledCase(`couette-${name}`, { set }),
      ]),
    ),
  ),
  judge(run) {
    const panels = ["T", "n"].flatMap((column) =>
      NAMES.map((name) => {
        const sparta = reference(`couette-${name}`);
        const bins = Array.from({ length: 25 }, (_, index): [number, number] => [
          -0.5 + index / 25,
          -0.5 + (index + 1) / 25,
        ]);
        const ours = (["dsmc", "wilke", "integrals", "order-2"] as const).map((variant, index) =>
          seriesOver(
            bins,
            VARIANTS[variant].label,
            fieldIn(run(`couette-${name}-${variant}`), column, "y", bins),
            index + 1,
            { dash: Number(variant === "order-2") },
          ),
        );
        const series = [seriesOver(binsOf(sparta, "y"), "SPARTA", sparta[column], 0, { points: true }), ...ours];
        return { title: `${MIXTURES[name].label}: ${labelOf(column)}`, xName: "y", xUnit: "m", series };
      }),
    );
    return {
      checks: NAMES.flatMap((name) => checksOf(name, (variant) => run(`couette-${name}-${variant}`))),
      figures: { couette: { panels, columns: 3 } },
    };
  },
};
