// What a run will take, as the labels and texts that `check` and the page show.
import { isDerived } from "../case/derived.js";
import { axesOf } from "../case/domain.js";
import { scalesOf } from "../case/free-stream.js";
import { speciesSources } from "../case/species/sources.js";
import type { Case } from "../case/types.js";
import { rounded } from "../math/portable.js";
import { describeDuration, type Estimate } from "../simulation/estimate.js";
import { describeMethod, formatFigure } from "./quantities.js";

const MOST_REACTIONS_SHOWN = 6;

function streamRows(spec: Case): string[][] {
  if (!spec.derived) return [];
  const { stream } = spec.derived;
  const { density, pressure, speed, mach } = scalesOf(stream, spec.species);
  const numbers = (values: readonly number[]): string => values.map((value) => formatFigure(value)).join(", ");
  const shares = Object.entries(stream.fractions).map(([id, share]) => `${formatFigure(100 * share)} % ${id}`);
  const axes = axesOf(spec.domain).map(
    (axis) =>
      `${axis} from ${spec.domain[axis]?.map((value) => formatFigure(value)).join(" to ")} m${isDerived(spec, `domain.${axis}`) ? " (chosen)" : ""}`,
  );
  const direction = stream.velocity?.[0] === speed ? "" : `, as (${numbers(stream.velocity ?? [])})`;
  return [
    [
      "Free stream",
      `${formatFigure(stream.numberDensity)} m^-3, ${formatFigure(density)} kg/m^3, ${formatFigure(pressure)} Pa, ${formatFigure(stream.temperature)} K`,
    ],
    ["Composition", shares.join(", ")],
    ["Speed", `${formatFigure(speed)} m/s${direction}${mach === undefined ? "" : `, Mach ${formatFigure(mach)}`}`],
    ...(axes.length > 0 ? [["Domain", axes.join(", ")]] : []),
  ];
}

function reactionRows({ reactions = [] }: Case): string[][] {
  const more = reactions.length - MOST_REACTIONS_SHOWN;
  const lines = [
    ...reactions.slice(0, MOST_REACTIONS_SHOWN).map(({ equation }) => equation),
    ...(more > 0 ? [`and ${more} more`] : []),
  ];
  return lines.map((line, index) => [index === 0 ? "Reactions" : "", line]);
}

export function estimateRows(given: Case, result: Estimate): string[][] {
  const { case: spec, chosen, knudsenNumber, regime } = result;
  const { solver, time, domain } = spec;
  const row = (label: string, value: string, key = ""): string[] => [
    label,
    chosen.includes(key) ? `${value} (chosen)` : value,
  ];
  const number = (value: number): string => formatFigure(value, 3);
  const adapted = chosen.includes("solver.timeStep") ? " at first" : "";
  const inStream = regime?.mach ? ` when heated, ${number(regime.knudsenNumber)} in the stream` : "";
  return [
    row("Case", spec.name),
    row("Species", Object.keys(spec.species).join(", ")),
    ...Object.entries(speciesSources(given)).map(([id, source]) => row(`Data of ${id}`, source)),
    ...reactionRows(spec),
    ...streamRows(given),
    ...(regime && spec.bodies.length > 0 ? [row("Largest body", `${number(regime.length)} m`)] : []),
    row("Mean free path", `${number(result.meanFreePath)} m`),
    ...(knudsenNumber === undefined ? [] : [row("Knudsen number", `${number(knudsenNumber)}${inStream}`)]),
    row("Method", describeMethod(solver), "solver.method"),
    row("Cells", `${(domain.cells ?? [1]).join(" × ")}${solver.refine ? ", then refined" : ""}`, "domain.cells"),
    row("Particles", String(solver.particles), "solver.particles"),
    row("Time step", `${number(solver.timeStep ?? 0)} s${adapted}`, "solver.timeStep"),
    row("Settling time", `${number(result.settlingTime)} s${result.slowness ? `. ${result.slowness}.` : ""}`),
    row(
      "Averaging",
      time.sampleFrom === undefined ? "once the flow is steady" : `from ${number(time.sampleFrom)} s`,
      "time.sampleFrom",
    ),
    row(
      "End",
      time.end === undefined
        ? `once the relative error${time.quantities ? ` of ${time.quantities.join(", ")}` : ""} is within ${100 * (time.relativeError ?? 0.01)} %`
        : `${number(time.end)} s`,
      "time.end",
    ),
    row("Steps", `${time.end === undefined || adapted ? "about " : ""}${result.steps}`),
    row("Memory", `about ${rounded(result.memoryBytes / 1e6, 2)} MB`),
    row("Run time", `about ${describeDuration(result.seconds)} on one core`),
  ];
}
