// The paper's figures of the cone, from our runs.
import type { Chart } from "../src/report/charts.js";
import { columnOf, labelOf } from "../src/report/quantities.js";
import type { Results } from "../src/results/results.js";
import { type Bin, binsOf, fieldIn, reference, seriesOver, surfaceIn } from "./bins.js";
import { mapsSvg } from "./draw.js";
import type { Figure } from "./suite.js";

const LABELS: Record<string, string> = {
  dsmc: "DSMC",
  esbgk: "ESBGK",
  hybrid: "Hybrid",
  wilke: "ESBGK, Wilke",
  matched: "ESBGK, matched",
};

export function coneFigures(number: number, run: (variant: string) => Results, radius: number): Record<string, Figure> {
  const variants = Object.keys(LABELS).slice(0, [3, 5, 4][number - 1]);
  const ours = (bins: Bin[], values: (results: Results) => number[]) =>
    variants.map((variant, index) =>
      seriesOver(bins, LABELS[variant], values(run(variant)), index + 1, { dash: index < 2 ? 0 : 1 }),
    );

  const line = reference(`cone-${number}-stagnation`);
  const along = binsOf(line, "x");
  const stagnation = [undefined, ...Object.keys(run("dsmc").summary.case.species)].flatMap((id) =>
    ["n", "ux", "T"].map((quantity): Chart => {
      const column = columnOf(quantity, id);
      const series = [
        seriesOver(along, "SPARTA", line[column], 0, { points: true }),
        ...ours(along, (results) => fieldIn(results, column, "x", along, radius)),
      ];
      return { title: labelOf(quantity, id), xName: "x", xUnit: "m", series };
    }),
  );

  const tables = ["shield", ...(number < 3 ? ["aft"] : [])].map((part) => reference(`cone-${number}-${part}`));
  const bands = tables.flatMap((table) => binsOf(table, "s"));
  const surface = ["pressure", "heatFlux"].map((column) => {
    const sparta = seriesOver(
      bands,
      "SPARTA",
      tables.flatMap((table) => [...table[column]]),
      0,
      { points: true },
    );
    const series = [sparta, ...ours(bands, (results) => surfaceIn(results, column, bands))];
    return {
      title: labelOf(column),
      xName: "Arc length s",
      xUnit: "m",
      series,
      logarithmic: number < 3 && column === "pressure",
    };
  });

  const map = (variant: string, column: string) => ({
    title: `${LABELS[variant]}: ${labelOf(column)}`,
    results: run(variant),
    column,
  });
  const maps = [
    [map("dsmc", "T"), map("esbgk", "T")],
    [],
    [map("esbgk", "alphaPrandtl"), map("hybrid", "dsmcFraction")],
  ][number - 1];
  return {
    [`cone-${number}-stagnation`]: { panels: stagnation, columns: 3 },
    [`cone-${number}-surface`]: { panels: surface, columns: 2 },
    ...(maps.length > 0 ? { [`cone-${number}-field`]: mapsSvg(maps) } : {}),
  };
}
