// A wall or an opening as written becomes one whose keys agree with its type, in SI units and with its species spelt out.
import { BOLTZMANN } from "../math/constants.js";
import { isSolid, ROOM_TEMPERATURE, tablesInTime } from "./boundaries.js";
import { type FieldPath, refuse } from "./errors.js";
import { AMOUNTS, type GasStates, meanMassOf } from "./gas-states.js";
import { type ParsedPart, type ParsedSurface, type ParsedWall, wallKeys } from "./surface-schema.js";
import type { Boundary, Case, Curve, Domain, GasState, Part, Wall } from "./types.js";
import { readQuantity, splitNumber, UNITS, unitFactor } from "./units.js";

const WALL_KEYS = Object.keys(wallKeys);
const VALVE_KEYS = ["open", "period", "temperature"];
const KEYS: Record<ParsedSurface["type"], string[]> = {
  wall: WALL_KEYS,
  inflow: [...WALL_KEYS, "massFlow", "gas"],
  pump: [...WALL_KEYS.filter((key) => key !== "sticking"), "speed"],
  stream: [...VALVE_KEYS, "gas", "schedule"],
  pressure: [...VALVE_KEYS, "gas", "schedule"],
  vacuum: VALVE_KEYS,
  symmetry: [],
  periodic: [],
};
const BY_SPECIES = [
  "accommodation",
  "normalAccommodation",
  "tangentialAccommodation",
  "sticking",
  "catalysis",
  "speed",
] as const;
const FLOW_UNITS = ["mass flow", "standard flow", "throughput"] as const;
const STANDARD_TEMPERATURE = 273.15;

function checkKeys(given: ParsedSurface, path: FieldPath): void {
  const { type } = given;
  for (const [key, value] of Object.entries(given)) {
    const isShut = key === "temperature" && KEYS[type].includes("open") && !given.open;
    if (key === "type" || value === undefined || (KEYS[type].includes(key) && !isShut)) continue;
    const [owner] = Object.entries(KEYS).find(([, keys]) => keys.includes(key)) ?? ["wall"];
    const name = key === "gas" ? "stream" : owner;
    const remedy = "gas" in given && ["temperature", "velocity"].includes(key) ? 'Move it into "gas"' : "Remove it";
    refuse(
      [...path, key],
      typeof value === "object" && !Array.isArray(value) ? undefined : value,
      `Only ${name === "inflow" ? "an" : "a"} ${name} has this. ${remedy}, or use type: ${name}.`,
    );
  }
}

function checkOrder(curve: Curve, path: FieldPath, what: string): void {
  const late = curve.findIndex(([at], row) => row > 0 && at < curve[row - 1][0]);
  if (late > 0)
    refuse(
      [...path, late],
      curve[late],
      `The table is out of order: this ${what} comes after ${curve[late - 1][0]}. List its rows by rising ${what}.`,
    );
}

function checkTables(boundary: Boundary, period: number | undefined, path: FieldPath): void {
  const tables = tablesInTime(boundary);
  if (period !== undefined && tables.length === 0)
    refuse([...path, "period"], period, "There is no table in time to repeat. Add a schedule, or remove this.");
  for (const [key, curve] of tables) {
    checkOrder(curve, [...path, ...key], "time");
    if (period !== undefined && curve[curve.length - 1][0] > period * (1 + 1e-9))
      refuse(
        [...path, "period"],
        period,
        `The table of ${key[0]} goes on to ${curve[curve.length - 1][0]} s. Lengthen the period, or shorten the table.`,
      );
  }
}

function checkWall(wall: Wall & { type: string }, domain: Domain, path: FieldPath): void {
  const { temperature, emissivity, ambientTemperature, outgassing } = wall;
  const fail = (key: keyof Wall, message: string): never =>
    refuse([...path, key], typeof wall[key] === "object" ? undefined : wall[key], message);
  if (typeof temperature === "object") {
    const [
      [axis, curve] = fail("temperature", "This is empty. Give a table, such as { x: [[0, 300], [1, 600]] }."),
      second,
    ] = Object.entries(temperature);
    if (second) fail("temperature", `It varies along ${axis} and ${second[0]}. Keep one of them.`);
    const axes = ["time", ...Object.keys(domain), ...(!domain.z && domain.x && (domain.y ?? domain.r) ? ["s"] : [])];
    if (!axes.includes(axis))
      refuse(
        [...path, "temperature", axis],
        undefined,
        `The domain has no such coordinate. Use ${axes.filter((one) => one !== "cells").join(", ")}.`,
      );
    if (axis !== "time") checkOrder(curve, [...path, "temperature", axis], "place");
  }
  if (emissivity !== undefined && typeof temperature !== "number")
    fail("emissivity", "A wall that radiates finds its own temperature. Remove this, or the temperature.");
  if (ambientTemperature !== undefined && !emissivity)
    fail("ambientTemperature", "Only a wall that radiates has this. Add an emissivity, or remove this.");
  for (const key of wall.model === "cll" ? [] : (["normalAccommodation", "tangentialAccommodation"] as const))
    if (wall[key] !== undefined) fail(key, "Only the cll model has this. Add model: cll, or use accommodation.");
  if (wall.schedule && wall.type === "wall" && !outgassing)
    fail(
      "schedule",
      "This wall has no outgassing for it to multiply. For a temperature that changes, write temperature: { time: [...] }.",
    );
}

/** In kg/s. A throughput is at the gas's own temperature. */
function massFlowOf(given: number | string, gas: GasState, species: Case["species"], path: FieldPath): number {
  const unit = splitNumber(String(given))?.rest ?? "";
  const kind = FLOW_UNITS.find((one) => unit === "" || unitFactor(unit, one) !== undefined);
  if (!kind)
    refuse(
      path,
      given,
      `This is not a unit of flow. Use ${FLOW_UNITS.flatMap((one) => Object.keys(UNITS[one])).join(", ")}.`,
    );
  const value = typeof given === "number" ? given : readQuantity(given, kind);
  if (typeof value !== "number") refuse(path, given, value.problem);
  if (!(value >= 0 && value <= 1e9))
    refuse(path, given, "Out of range. Use a flow from 0 up; to take gas out, use a pump.");
  if (kind === "mass flow") return value;
  return (
    (value * meanMassOf(gas, species)) / (BOLTZMANN * (kind === "throughput" ? gas.temperature : STANDARD_TEMPERATURE))
  );
}

export class BoundaryReader {
  /** `usualTemperature` serves for the wall of a pump or a valve that gives none. */
  constructor(
    private readonly states: GasStates,
    private readonly domain: Domain,
    private readonly usualTemperature: number = ROOM_TEMPERATURE,
  ) {}

  read(given: ParsedSurface, path: FieldPath): Boundary {
    checkKeys(given, path);
    const { type, outgassing, massFlow, emissivity } = given;
    const missing = (key: string, what: string): never =>
      refuse([...path, key], undefined, `This is missing. Give ${what}.`);
    const gas = KEYS[type].includes("gas")
      ? this.gasOf(
          given.gas ??
            missing("gas", type === "inflow" ? "its temperature and fractions" : "the state of the gas outside"),
          type,
          path,
        )
      : undefined;
    const needsWall = KEYS[type].includes("spin") || given.open;
    const temperature =
      given.temperature ??
      (type === "wall" && emissivity === undefined
        ? missing("temperature", "the temperature of the wall in kelvin")
        : gas?.temperature || this.usualTemperature);
    if (type === "pump" && given.speed === undefined) missing("speed", "the pump's speed, such as 50 L/s");
    if (given.open && typeof temperature !== "number")
      refuse([...path, "temperature"], undefined, "A valve has one temperature. Give a number.");
    const tables = BY_SPECIES.flatMap((key) => {
      const values = given[key];
      return typeof values === "object" ? [[key, this.states.bySpecies(values, [...path, key])]] : [];
    });
    const boundary = {
      ...given,
      ...(needsWall && { temperature }),
      ...(gas && { gas }),
      ...Object.fromEntries(tables),
      ...(outgassing && {
        outgassing: {
          ...outgassing,
          fractions: this.states.fractionsOf(outgassing.fractions, [...path, "outgassing", "fractions"]),
        },
      }),
    } as Boundary;
    if (boundary.type === "inflow") {
      const flow = massFlow ?? missing("massFlow", "what it feeds, such as 10 sccm");
      this.states.whenComplete((species) =>
        Object.assign(boundary, { massFlow: massFlowOf(flow, boundary.gas, species, [...path, "massFlow"]) }),
      );
    }
    if (isSolid(boundary)) checkWall(boundary, this.domain, path);
    checkTables(boundary, given.period, path);
    return boundary;
  }

  readWall(given: ParsedWall, path: FieldPath): Wall {
    const { type: _, ...wall } = this.read({ type: "wall", ...given }, path);
    return wall as Wall;
  }

  readPart({ region, wall, type, ...keys }: ParsedPart, path: FieldPath): Part {
    const [loose] = Object.keys(keys);
    if (wall && type)
      refuse([...path, "wall"], undefined, `The part has type: ${type}. Write the keys of its wall beside that.`);
    if (!type && loose) refuse([...path, loose], undefined, 'The part has no type. Add one, or move this into "wall".');
    const own = type
      ? (this.read({ type, ...keys }, path) as Part)
      : wall && { wall: this.readWall(wall, [...path, "wall"]) };
    // A flow is converted in place, once the species are known.
    return Object.assign(own ?? {}, region && { region });
  }

  private gasOf(gas: NonNullable<ParsedSurface["gas"]>, type: string, within: FieldPath): GasState {
    const path = [...within, "gas"];
    if (type !== "stream" && gas.velocity)
      refuse(
        [...path, "velocity"],
        gas.velocity,
        "The flow finds its own velocity here. Remove this, or use type: stream.",
      );
    if (type !== "stream" && !(gas.temperature > 0))
      refuse([...path, "temperature"], gas.temperature, "This gas needs a temperature above 0 K.");
    if (type !== "inflow") return this.states.read(gas, path);
    const amount = AMOUNTS.find((key) => gas[key]);
    if (amount)
      refuse(
        [...path, amount],
        gas[amount],
        "An inflow has a massFlow in place of this. Remove it, or use type: pressure.",
      );
    return this.states.read({ ...gas, pressure: undefined, density: undefined, numberDensity: 0 }, path);
  }
}
