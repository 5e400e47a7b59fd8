// What the rows of the flows stand for: faces and bodies that pass gas, their named patches and parts, and gates.
import { gasOutside, passesGas } from "../case/boundaries.js";
import type { Model } from "../engine/model.js";
import { describeMeter, grouped, type Meter, metersOf } from "../geometry/meters.js";

export interface FlowRow {
  /** The surfaces together balance the gas in the domain. The last kind is one end of a conductance. */
  kind: "surface" | "patch" | "part" | "gate" | "end";
  name: string;
  /** The body that a part belongs to. */
  body?: string;
  /** The numbers of its meters, and their elements. A gate has none of those. */
  meters: number[];
  elements: number[];
}

type Setting = Pick<Model, "spec" | "surfaces" | "settings">;

const known = new WeakMap<Model["surfaces"], FlowRow[]>();

/** Openings to one gas, or to vacuum, are one end. Each feed and each pump is an end of its own. */
function endsOf({ spec }: Setting, meters: Meter[]): number[][] {
  const open = [...meters.keys()].filter((index) => passesGas(meters[index].boundary));
  if (
    spec.freeStream ||
    open.some(
      (index) => meters[index].boundary.type === "wall" || gasOutside(meters[index].boundary)?.velocity?.some(Boolean),
    )
  )
    return [];
  const keyOf = (index: number): string | number => {
    const { boundary } = meters[index];
    return boundary.type === "inflow" || boundary.type === "pump"
      ? index
      : JSON.stringify(gasOutside(boundary) ?? null);
  };
  const ends = [...grouped(open, keyOf).values()];
  return ends.length === 2 ? ends : [];
}

function findFlowRows(setting: Setting): FlowRow[] {
  const meters = metersOf(setting.surfaces);
  const row = (kind: FlowRow["kind"], name: string, own: number[]): FlowRow => ({
    kind,
    name,
    meters: own,
    elements: own.flatMap((index) => meters[index].elements),
  });
  const open = [...meters.keys()].filter((index) => passesGas(meters[index].boundary));
  const surfaces = [...grouped(meters.keys(), (index) => meters[index].surface)]
    .filter(([, own]) => own.some((index) => open.includes(index)))
    .map(([name, own]) => row("surface", name, own));
  if (!setting.settings.metered) return surfaces;
  const named = open.flatMap((index) => {
    const { boundary, part, surface } = meters[index];
    if (part) return [{ ...row("part", part, [index]), body: surface }];
    return "name" in boundary && typeof boundary.name === "string" ? [row("patch", boundary.name, [index])] : [];
  });
  const gates = (setting.spec.gates ?? []).map(
    ({ name }, index): FlowRow => ({ kind: "gate", name, meters: [meters.length + index], elements: [] }),
  );
  const ends = endsOf(setting, meters).map((own) =>
    row("end", own.map((index) => describeMeter(meters[index]).replaceAll('"', "")).join(", "), own),
  );
  return [...surfaces, ...named, ...gates, ...ends];
}

export function flowRowsOf(setting: Setting): FlowRow[] {
  const rows = known.get(setting.surfaces) ?? findFlowRows(setting);
  known.set(setting.surfaces, rows);
  return rows;
}
