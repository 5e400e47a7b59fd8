// Runs that are to find a steady state, and have none.
import {
  fedStatesOf,
  isOpenBoundary,
  isSolid,
  outsideStatesOf,
  passesGas,
  placedBoundariesOf,
  speciesFedBy,
  tablesInTime,
  valueFor,
} from "../case/boundaries.js";
import { type FieldPath, refuse } from "../case/errors.js";
import type { Boundary, Case, SolidBoundary } from "../case/types.js";

export function removes(boundary: Boundary, id: string): boolean {
  if (!isSolid(boundary)) return isOpenBoundary(boundary);
  return valueFor(boundary.type === "pump" ? boundary.speed : boundary.sticking, id, 0) > 0;
}

export function refuseFilling(wall: SolidBoundary, path: FieldPath, what: string): never {
  return refuse(
    [...path, wall.type === "inflow" ? "massFlow" : "outgassing"],
    wall.type === "inflow" ? wall.massFlow : undefined,
    `${what} has no way out, so it builds up for ever and there is no steady state. Add a pump or an opening, or give time.end to watch it fill.`,
  );
}

export function checkFlows(spec: Case): void {
  const { end, frames } = spec.time;
  if (end !== undefined) return;
  if (frames !== undefined) refuse(["time", "frames"], frames, "Frames divide a time that is given. Add time.end.");
  const placed = placedBoundariesOf(spec);
  for (const { boundary, path } of placed) {
    const [[key] = []] = tablesInTime(boundary);
    if (key)
      refuse(
        [...path, ...key],
        undefined,
        "A flow that follows a table in time has no steady state to find. Add time.end.",
      );
    if (!isSolid(boundary)) continue;
    const trapped = speciesFedBy(boundary).find((id) => !placed.some((other) => removes(other.boundary, id)));
    if (trapped) refuseFilling(boundary, path, `The ${trapped} that this feeds`);
  }
  const sink = placed.find(
    ({ boundary }) =>
      isSolid(boundary) && passesGas(boundary) && Object.keys(spec.species).every((id) => removes(boundary, id)),
  );
  if (sink && fedStatesOf(spec).length + outsideStatesOf(spec).length === 0)
    refuse(
      sink.path,
      undefined,
      "Gas leaves here and none enters, so it thins for ever and there is no steady state. Add a feed or outgassing, or give time.end to watch it empty.",
    );
}
