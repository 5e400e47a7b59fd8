// The few figures that a run was made for, and whether they can be trusted. The report and the page lead with these.

import { isDuct, streamDirectionOf } from "../case/boundaries.js";
import type { Case } from "../case/types.js";
import { norm } from "../math/portable.js";
import { dot, type Vector } from "../math/vectors.js";
import type { MassFlow } from "../results/flows.js";
import { windAxesOf } from "../results/resultants.js";
import type { Results, Summary, SurfaceTotals } from "../results/results.js";
import { partLabel } from "./loads.js";
import { formatFigure, perExtent, withError } from "./quantities.js";
import { sampledValues } from "./sampled.js";

export interface Headline {
  label: string;
  text: string;
}

const MOST_BODIES = 2;
const MOST_OF_A_KIND = 4;

/** The way that the gas flows around the bodies, if it does. */
export function streamOf(spec: Case): Vector | undefined {
  return spec.bodies.length > 0 && !isDuct(spec) ? streamDirectionOf(spec) : undefined;
}

/** Drag and lift in a stream, and otherwise the components of the force that are not zero. */
export function forcesOn(
  { force, force_se: errors, coefficients, coefficients_se }: SurfaceTotals,
  spec: Case,
): { label: string; value: number; error?: number }[] {
  const stream = streamOf(spec);
  const axes = windAxesOf(stream ?? [1, 0, 0]);
  return (stream ? ["Drag", "Lift"] : ["Force x", "Force y", "Force z"]).flatMap((label, axis) => {
    // Head on there is no lift to speak of, and on half a model it is not the body's.
    if (label === "Lift" && !stream?.[1]) return [];
    // The components of a force move together, and the coefficients' errors allow for that.
    const own = stream && coefficients?.drag ? coefficients_se?.[axis === 0 ? "drag" : "lift"] : undefined;
    const error = own
      ? Math.abs((own * dot(axes[0], force)) / (coefficients?.drag ?? 1))
      : errors && norm(...(errors.map((part, index) => part * axes[axis][index]) as Vector));
    const value = dot(axes[axis], force);
    return value === 0 && axis > 0 ? [] : [{ label, value, error }];
  });
}

function loadsOn(name: string, totals: SurfaceTotals, { case: spec }: Summary): Headline[] {
  const { heat, heat_se, coefficients, coefficients_se } = totals;
  const [per, stream] = [perExtent(spec), streamOf(spec)];
  const forces = forcesOn(totals, spec).map(({ label, value, error }) => ({
    label: `${label} on ${name} (N${per})`,
    text: withError(value, error),
  }));
  const keys = { drag: "Drag", ...(stream?.[1] && { lift: "Lift", pitch: "Pitching moment" }) };
  const ratios = Object.entries(coefficients ? keys : {}).map(([key, label]) => ({
    label: `${label} coefficient`,
    text: withError(coefficients?.[key as "drag"] ?? 0, coefficients_se?.[key as "drag"]),
  }));
  return [...forces, { label: `Heat into ${name} (W${per})`, text: withError(heat, heat_se) }, ...ratios];
}

function flowsOf({ massFlow, conductance, points = {}, case: spec }: Summary): Headline[] {
  const per = perExtent(spec);
  const flows = Object.entries(massFlow).flatMap(([name, flow]): [string, MassFlow][] =>
    flow.parts ? Object.entries(flow.parts).map(([part, own]) => [partLabel(name, part), own]) : [[name, flow]],
  );
  const isGate = (name: string): boolean => spec.gates?.some((gate) => gate.name === name) ?? false;
  const asked = flows.filter(
    ([name, flow]) => flow.in + flow.out > 0 && (isGate(name) || isDuct(spec) || spec.bodies.length === 0),
  );
  return [
    ...Object.entries(points)
      .slice(0, MOST_OF_A_KIND)
      .map(([name, { p, p_se }]) => ({ label: `Pressure at ${name} (Pa)`, text: withError(p, p_se) })),
    ...(conductance
      ? [{ label: `Conductance (m³/s${per})`, text: withError(conductance.value, conductance.value_se) }]
      : []),
    ...asked.slice(0, MOST_OF_A_KIND).map(([name, { net, net_se }]) => ({
      label: `Flow ${isGate(name) ? "through" : "in at"} ${name} (kg/s${per})`,
      text: withError(net, net_se),
    })),
  ];
}

/** The loads of the first bodies, or of the walls of a closed flow; the flows and pressures; or else the gas's temperature. */
export function headlinesOf({ summary, history }: Pick<Results, "summary" | "history">): Headline[] {
  const { case: spec, surfaces } = summary;
  const names = spec.bodies.length > 0 ? spec.bodies.map(({ name }) => name) : Object.keys(surfaces).slice(-1);
  const loaded = isDuct(spec) ? [] : names.filter((name) => Object.hasOwn(surfaces, name)).slice(0, MOST_BODIES);
  const figures = [...loaded.flatMap((name) => loadsOn(name, surfaces[name], summary)), ...flowsOf(summary)];
  return figures.length > 0
    ? figures
    : [{ label: "Temperature of the whole gas (K)", text: formatFigure(history.T.at(-1) ?? 0) }];
}

/** Without a stream the Mach number is that which one cell in a hundred exceeds. */
export function regimeFigures({ summary: { regime }, field }: Pick<Results, "summary" | "field">): Headline[] {
  if (!regime) return [];
  const knudsen = {
    label: `Knudsen number, ${regime.mach ? "of the stream" : "in the densest gas"}, on ${formatFigure(regime.length, 3)} m`,
    text: formatFigure(regime.knudsenNumber, 3),
  };
  if (regime.mach) return [knudsen, { label: "Mach number of the stream", text: formatFigure(regime.mach, 3) }];
  const machs = sampledValues(field, "mach").filter(Number.isFinite).sort();
  const highest = machs[Math.floor(0.99 * machs.length)];
  return highest === undefined
    ? [knudsen]
    : [knudsen, { label: "Highest Mach number", text: formatFigure(highest, 2) }];
}

export function verdictOf({ averaging, warnings }: Summary): { isSound: boolean; text: string } {
  if (!averaging) return { isSound: false, text: "Not an answer yet: the run has not begun to average." };
  const count = warnings.length === 1 ? "warning" : `${warnings.length} warnings`;
  if (warnings.length > 0) return { isSound: false, text: `Read the ${count} before you rely on these figures.` };
  return { isSound: true, text: "The run's checks of its input, resolution, sampling and steadiness gave no warning." };
}
