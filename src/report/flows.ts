// The flows of a run and the state at its named points, as text for the report and the terminal.
import type { Flow, MassFlow } from "../results/flows.js";
import type { Summary } from "../results/results.js";
import { type LoadTable, partLabel } from "./loads.js";
import { formatFigure, perExtent, withError } from "./quantities.js";

/** A row for each opening, part and gate, and with `bySpecies` for each species of a mixture that passes it. */
export function flowTable({ massFlow, throughputTemperature, case: spec }: Summary, bySpecies: boolean): LoadTable {
  const per = perExtent(spec);
  const cellsOf = (flow: Flow): string[] => [
    withError(flow.in, flow.in_se),
    withError(flow.out, flow.out_se),
    withError(flow.net, flow.net_se),
    ...(flow.throughput === undefined ? [] : [withError(flow.throughput, flow.throughput_se)]),
  ];
  const rowsOf = (name: string, flow: MassFlow): string[][] => {
    const [parts, species] = [Object.entries(flow.parts ?? {}), Object.entries(flow.species ?? {})];
    const shown =
      bySpecies && species.length > 1 && parts.length === 0 ? species.filter(([, own]) => own.in + own.out > 0) : [];
    return [
      [name, ...cellsOf(flow)],
      ...shown.map(([id, own]) => [`${name}: ${id}`, ...cellsOf(own)]),
      ...parts.flatMap(([part, own]) => rowsOf(partLabel(name, part), own)),
    ];
  };
  return {
    header: [
      "Through",
      ...["In", "Out", "Net in"].map((way) => `${way} (kg/s${per})`),
      ...(throughputTemperature === undefined ? [] : [`Throughput (Pa m³/s${per})`]),
    ],
    rows: Object.entries(massFlow).flatMap(([name, flow]) => rowsOf(name, flow)),
  };
}

export function pointTable({ points = {} }: Summary): LoadTable {
  return {
    header: ["Point", "Pressure (Pa)", "Number density (m⁻³)", "Temperature (K)"],
    rows: Object.entries(points).map(([name, state]) => [
      name,
      ...["p", "n", "T"].map((key) => withError(state[key], state[`${key}_se`])),
    ]),
  };
}

export function describeFlows({ throughputTemperature, conductance, case: spec }: Summary): string[] {
  const notes =
    throughputTemperature === undefined ? [] : [`Throughputs are at ${formatFigure(throughputTemperature)} K.`];
  if (!conductance) return notes;
  const { from, to, pressures, value, value_se } = conductance;
  return [
    ...notes,
    `The conductance from ${from} at ${formatFigure(pressures[0])} Pa to ${to} at ${formatFigure(pressures[1])} Pa is ${withError(value, value_se)} m³/s${perExtent(spec)}.`,
  ];
}
