// The loads of a run as tables of text, for the report and the terminal.
import { isCatalytic } from "../case/reactions/catalysis.js";
import type { Vector } from "../case/types.js";
import { COEFFICIENTS } from "../results/resultants.js";
import type { Summary, SurfaceTotals } from "../results/results.js";
import { formatFigure, perExtent, withError } from "./quantities.js";

export interface LoadTable {
  header: string[];
  rows: string[][];
}

/** What is in no named part has the empty name. */
export function partLabel(surface: string, part: string): string {
  return `${surface}: ${part || "the rest"}`;
}

export function loadTables({
  surfaces,
  case: spec,
}: Summary): Record<"forces" | "moments" | "coefficients", LoadTable> {
  const per = perExtent(spec);
  const tableOf = (header: string[], cellsOf: (totals: SurfaceTotals) => string[]): LoadTable => ({
    header: ["Surface", ...header],
    rows: Object.entries(surfaces)
      .flatMap(([name, totals]) => [
        [name, ...cellsOf(totals)],
        ...Object.entries(totals.parts ?? {}).map(([part, own]) => [partLabel(name, part), ...cellsOf(own)]),
      ])
      .filter((row) => row.length > 1),
  });
  const components = (name: string, unit: string): string[] =>
    ["x", "y", "z"].map((axis) => `${name} ${axis} (${unit}${per})`);
  // A run of an earlier version has no moments.
  const vector = (values?: Vector, errors?: Vector): string[] =>
    (values ?? []).map((value, axis) => withError(value, errors?.[axis]));
  return {
    forces: tableOf(
      [...components("Force", "N"), `Heat (W${per})`, ...(isCatalytic(spec) ? [`Of it, recombination (W${per})`] : [])],
      ({ force, force_se, heat, heat_se, catalyticHeat, catalyticHeat_se }) => [
        ...vector(force, force_se),
        withError(heat, heat_se),
        ...(catalyticHeat === undefined ? [] : [withError(catalyticHeat, catalyticHeat_se)]),
      ],
    ),
    moments: tableOf(components("Moment", "N m"), ({ moment, moment_se }) => vector(moment, moment_se)),
    coefficients: tableOf(
      COEFFICIENTS.map((name) => `C ${name}`),
      ({ coefficients, coefficients_se }) =>
        coefficients ? COEFFICIENTS.map((name) => withError(coefficients[name], coefficients_se?.[name])) : [],
    ),
  };
}

/** What the coefficients are measured against, in sentences. */
export function describeReference({ freeStream, reference, surfaces, case: spec }: Summary): string[] {
  if (!freeStream || !reference || Object.keys(surfaces).length === 0) return [];
  const { area, length, center } = reference;
  const hasMirror =
    spec.bodies.length > 0 &&
    Object.entries(spec.boundaries).some(([name, face]) => /^[yz]/.test(name) && face.type === "symmetry");
  return [
    `The coefficients refer to ${formatFigure(freeStream.dynamicPressure)} Pa, ${formatFigure(area)} m²${perExtent(spec)}, ${formatFigure(length)} m and the point (${center.map((value) => formatFigure(value)).join(", ")}).`,
    ...(hasMirror
      ? [
          "Of a body that the mirror halves, forces and heat are those of the half, and coefficients those of the whole.",
        ]
      : []),
  ];
}
