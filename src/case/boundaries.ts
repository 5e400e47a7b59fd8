// Questions about the walls and openings of a validated case.
import type { Vector } from "../math/vectors.js";
import type { FieldPath } from "./errors.js";
import type {
  Body,
  Boundary,
  BySpecies,
  Case,
  Curve,
  GasState,
  OpenBoundary,
  SolidBoundary,
  Timed,
  Wall,
} from "./types.js";

export function isSolid(boundary: Boundary | undefined): boundary is SolidBoundary {
  return boundary?.type === "wall" || boundary?.type === "inflow" || boundary?.type === "pump";
}

export function isOpenBoundary(boundary: Boundary | undefined): boundary is OpenBoundary {
  return boundary?.type === "stream" || boundary?.type === "pressure" || boundary?.type === "vacuum";
}

/** Whether gas can enter or leave there. */
export function passesGas(boundary: Boundary): boolean {
  if (boundary.type !== "wall") return isSolid(boundary) || isOpenBoundary(boundary);
  return boundary.outgassing !== undefined || largestOf(boundary.sticking) > 0;
}

export function gasOutside(boundary: Boundary | undefined): GasState | undefined {
  return boundary?.type === "stream" || boundary?.type === "pressure" ? boundary.gas : undefined;
}

export function boundaryOfPart({ wall, parts = {} }: Pick<Body, "wall" | "parts">, name?: string): Boundary {
  const part = name !== undefined && Object.hasOwn(parts, name) ? parts[name] : {};
  return part.type ? part : { type: "wall", ...(part.wall ?? wall) };
}

export type Bounded = Pick<Case, "boundaries"> & { bodies?: Pick<Body, "wall" | "parts">[] };

/** Every face, patch, body and part, each with its place in the case. */
export function placedBoundariesOf({ boundaries, bodies = [] }: Bounded): { boundary: Boundary; path: FieldPath }[] {
  return [
    ...Object.entries(boundaries).flatMap(([name, face]) => [
      { boundary: face, path: ["boundaries", name] },
      ...(face.patches ?? []).map((boundary, index) => ({ boundary, path: ["boundaries", name, "patches", index] })),
    ]),
    ...bodies.flatMap((body, index) => [
      { boundary: boundaryOfPart(body), path: ["bodies", index, "wall"] },
      ...Object.entries(body.parts ?? {}).map(([name, part]) => ({
        boundary: boundaryOfPart(body, name),
        path: ["bodies", index, "parts", name, ...(part.type ? [] : ["wall"])],
      })),
    ]),
  ];
}

export function boundariesOf(spec: Bounded): Boundary[] {
  return placedBoundariesOf(spec).map(({ boundary }) => boundary);
}

export function wallsOf(spec: Bounded): SolidBoundary[] {
  return boundariesOf(spec).filter(isSolid);
}

export function isOpen(spec: Bounded): boolean {
  return boundariesOf(spec).some(passesGas);
}

export function hasVacuum(spec: Bounded): boolean {
  return boundariesOf(spec).some(({ type }) => type === "vacuum");
}

/** The gas outside the openings, at its densest. */
export function outsideStatesOf(spec: Bounded): GasState[] {
  return boundariesOf(spec)
    .filter(isOpenBoundary)
    .flatMap((opening) =>
      opening.type === "vacuum" ? [] : [{ ...opening.gas, numberDensity: opening.gas.numberDensity * peakOf(opening) }],
    )
    .filter(({ numberDensity }) => numberDensity > 0);
}

/** The initial states and those outside, without any that hold no gas. */
export function gasStatesOf(spec: Bounded & Pick<Case, "initial" | "startFrom">): GasState[] {
  return [...spec.initial, ...(spec.startFrom?.states ?? []), ...outsideStatesOf(spec)].filter(
    (state) => state.numberDensity > 0,
  );
}

function statesFedBy(wall: SolidBoundary): GasState[] {
  return [
    ...(wall.type === "inflow" && wall.massFlow > 0 ? [wall.gas] : []),
    ...(wall.outgassing?.rate
      ? [{ numberDensity: 0, temperature: usualTemperatureOf(wall), fractions: wall.outgassing.fractions }]
      : []),
  ];
}

/** What the walls feed and give off, as states without a density. */
export function fedStatesOf(spec: Bounded): GasState[] {
  return wallsOf(spec).flatMap(statesFedBy);
}

export function speciesFedBy(wall: SolidBoundary): string[] {
  return statesFedBy(wall).flatMap(({ fractions }) => Object.keys(fractions).filter((id) => fractions[id] > 0));
}

export function valueFor(values: BySpecies | undefined, id: string, otherwise: number): number {
  return typeof values === "object" ? (Object.hasOwn(values, id) ? values[id] : otherwise) : (values ?? otherwise);
}

export function largestOf(values: BySpecies = 0): number {
  return typeof values === "object" ? Math.max(0, ...Object.values(values)) : values;
}

/** Those that the case gives it. One that is adiabatic has none. */
export function temperaturesOf({ temperature }: Wall): number[] {
  if (typeof temperature !== "object") return temperature === "adiabatic" ? [] : [temperature];
  return Object.values(temperature).flatMap((curve) => curve.map(([, value]) => value));
}

export function findsItsTemperature({ temperature, emissivity }: Wall): boolean {
  return temperature === "adiabatic" || emissivity !== undefined;
}

export const ROOM_TEMPERATURE = 293.15;

/** One temperature to stand for a wall's. */
export function usualTemperatureOf(wall: Wall): number {
  const all = temperaturesOf(wall);
  return all.length > 0 ? (Math.min(...all) + Math.max(...all)) / 2 : ROOM_TEMPERATURE;
}

/** Beyond its ends a curve is level. At a step it has the later value. */
export function valueOn(curve: Curve, at: number): number {
  const next = curve.findIndex(([place]) => place > at);
  if (next < 1) return curve[next === 0 ? 0 : curve.length - 1][1];
  const [[from, low], [to, high]] = [curve[next - 1], curve[next]];
  return low + ((high - low) * (at - from)) / (to - from);
}

export function peakOf({ schedule }: Timed): number {
  return schedule ? schedule.reduce((most, [, factor]) => Math.max(most, factor), 0) : 1;
}

/** A boundary's tables in time, each with its key. */
export function tablesInTime(boundary: Boundary): [key: FieldPath, curve: Curve][] {
  if (!isSolid(boundary) && !isOpenBoundary(boundary)) return [];
  const { temperature, schedule } = boundary;
  const tables: [FieldPath, Curve | undefined][] = [
    [["schedule"], schedule],
    [["open"], isOpenBoundary(boundary) ? boundary.open : undefined],
    [["temperature", "time"], typeof temperature === "object" ? temperature.time : undefined],
  ];
  return tables.flatMap(([key, curve]) => (curve ? [[key, curve]] : []));
}

/** Whether the case asks about flows and pressures within it, and not about the loads on its walls. */
export function isDuct(spec: Case): boolean {
  const isMade = (boundary: Boundary): boolean =>
    passesGas(boundary) && boundary.type !== "stream" && boundary.type !== "vacuum";
  return (
    !spec.freeStream && (boundariesOf(spec).some(isMade) || spec.acceleration !== undefined || spec.gates !== undefined)
  );
}

/** The velocity of the first gas outside that moves. */
export function streamDirectionOf(spec: Case): Vector | undefined {
  return outsideStatesOf(spec).find(({ velocity }) => velocity?.some(Boolean))?.velocity;
}
