// The flows of a summary, and the conductance between two openings.
import { fedStatesOf, gasOutside, gasStatesOf, usualTemperatureOf, wallsOf } from "../case/boundaries.js";
import type { Case } from "../case/types.js";
import type { Model } from "../engine/model.js";
import { metersOf } from "../geometry/meters.js";
import { BOLTZMANN } from "../math/constants.js";
import { norm, rounded, sum } from "../math/portable.js";
import type { Averages } from "./averages.js";
import { type FlowRow, flowRowsOf } from "./flow-rows.js";
import { rowsOf } from "./rows.js";

/** kg/s. `net` is into the domain, or through a gate the way that it faces. */
export interface Flow {
  in: number;
  out: number;
  net: number;
  in_se?: number;
  out_se?: number;
  net_se?: number;
  /** The net flow in Pa m³/s, at the summary's `throughputTemperature`. */
  throughput?: number;
  throughput_se?: number;
}

export interface MassFlow extends Flow {
  species?: Record<string, Flow>;
  /** Of a body. */
  parts?: Record<string, MassFlow>;
}

/** m³/s: the throughput from one opening to the other, over the difference of their pressures. */
export interface Conductance {
  from: string;
  to: string;
  pressures: [number, number];
  value: number;
  value_se?: number;
}

export interface Flows {
  massFlow: Record<string, MassFlow>;
  throughputTemperature?: number;
  conductance?: Conductance;
}

/** That of the first gas to be fed or to stand outside an opening, or else of the first wall or gas. */
export function throughputTemperatureOf(spec: Case): number {
  const brought = gasStatesOf({ ...spec, initial: [], startFrom: undefined });
  const temperatures = [...fedStatesOf(spec), ...brought].map(({ temperature }) => temperature);
  return [
    ...temperatures,
    ...wallsOf(spec).map(usualTemperatureOf),
    ...gasStatesOf(spec).map(({ temperature }) => temperature),
  ][0];
}

/** The pressure outside an opening, that which a pump's speed implies, or that on a feed. Then its standard error. */
function pressureAt(
  { surfaces, mixture }: Model,
  { elements: loads, errors }: Averages,
  end: FlowRow,
  throughputs: Record<string, Flow>,
): [number, number] {
  const { boundary, area } = metersOf(surfaces)[end.meters[0]];
  if (boundary.type !== "inflow" && boundary.type !== "pump") {
    const { numberDensity = 0, temperature = 0 } = gasOutside(boundary) ?? {};
    return [numberDensity * BOLTZMANN * temperature, 0];
  }
  if (boundary.type === "pump") {
    const speeds = mixture.ids.map((id) => (typeof boundary.speed === "object" ? boundary.speed[id] : boundary.speed));
    if (speeds.every(Boolean))
      return [sum(mixture.ids.map((id, s) => -(throughputs[id].throughput ?? 0) / speeds[s])), 0];
  }
  const own = new Set(end.elements);
  const shares = rowsOf(surfaces).wallElements.map((element) =>
    own.has(element) ? surfaces.elements[element].area / area : 0,
  );
  const errorsOf = shares.map((share, row) => share * (errors.elements.pressure_se?.[row] ?? 0));
  return [
    sum(shares.map((share, row) => share * loads.pressure[row])),
    Math.sqrt(sum(errorsOf.map((error) => error * error))),
  ];
}

function conductanceOf(
  model: Model,
  averages: Averages,
  ends: { row: FlowRow; flow: MassFlow }[],
): Conductance | undefined {
  const [low, high] = ends
    .map(({ row, flow }) => ({ name: row.name, flow, pressure: pressureAt(model, averages, row, flow.species ?? {}) }))
    .sort((a, b) => a.pressure[0] - b.pressure[0]);
  const drop = high ? high.pressure[0] - low.pressure[0] : 0;
  // A drop that is lost in its noise gives no conductance.
  if (!(drop > 1e-9 * high?.pressure[0] + 5 * norm(high?.pressure[1], low?.pressure[1]))) return undefined;
  const { throughput = 0, throughput_se: error } = high.flow;
  const value = throughput / drop;
  return {
    from: high.name,
    to: low.name,
    pressures: [rounded(high.pressure[0], 10), rounded(low.pressure[0], 10)],
    value: rounded(value, 10),
    ...(error !== undefined && {
      value_se: rounded(norm(error, value * high.pressure[1], value * low.pressure[1]) / drop, 4),
    }),
  };
}

export function flowsOf(model: Model, averages: Averages): Flows {
  const { mixture, spec, settings } = model;
  const columns = { ...averages.faces, ...averages.errors.faces };
  const temperature = throughputTemperatureOf(spec);
  /** `source` names the column, and gives the factor, for each key. */
  const flowOf = (row: number, suffix: string, throughput: [name: string, factor: number]): Flow => {
    const sources = [
      ...["in", "out", "net"].map((way) => [way, way + suffix, 1] as const),
      ["throughput", ...throughput] as const,
    ];
    const entries = ["", "_se"].flatMap((ending) =>
      sources.flatMap(([key, name, factor]) =>
        columns[name + ending] ? [[key + ending, rounded(factor * columns[name + ending][row], ending ? 4 : 10)]] : [],
      ),
    );
    return Object.fromEntries(entries);
  };
  const all = flowRowsOf(model).map((row, index) => {
    const species = mixture.ids.map((id, s) => [
      id,
      flowOf(index, `:${id}`, [`net:${id}`, (BOLTZMANN * temperature) / mixture.masses[s]]),
    ]);
    const flow: MassFlow = {
      ...flowOf(index, "", ["number", BOLTZMANN * temperature]),
      ...(settings.metered && { species: Object.fromEntries(species) }),
    };
    return { row, flow };
  });
  const listed = all
    .filter(({ row }) => row.kind !== "part" && row.kind !== "end")
    .map(({ row: { name }, flow }) => {
      const parts = all.filter(({ row }) => row.body === name).map((part) => [part.row.name, part.flow]);
      return [name, parts.length > 0 ? { ...flow, parts: Object.fromEntries(parts) } : flow];
    });
  const conductance = conductanceOf(
    model,
    averages,
    all.filter(({ row }) => row.kind === "end"),
  );
  return {
    massFlow: Object.fromEntries(listed),
    ...(settings.metered && all.length > 0 && { throughputTemperature: temperature }),
    ...(conductance && { conductance }),
  };
}
