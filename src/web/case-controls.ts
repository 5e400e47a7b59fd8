// Which controls suit a case, and what each does to its text.
import type { FieldPath } from "../case/errors.js";
import { type Dimension, splitNumber, UNITS, unitFactor } from "../case/units.js";
import { rounded } from "../math/portable.js";
import type { CaseText } from "./case-text.js";

export interface Control {
  /** Also tells it from the others. */
  label: string;
  value: string;
  /** It is a list with these, and otherwise a line of text. */
  options?: [value: string, label: string][];
  placeholder?: string;
  /** In SI units. `textOf` writes a place on it in the unit that the case has. */
  slider?: { min: number; max: number; step: number; place: number; textOf(place: number): string };
  change(value: string): CaseText;
}

interface Quantity {
  label: string;
  dimension: Dimension;
  /** For a bare number, where the case has no value yet. */
  unit: string;
  range?: [min: number, max: number, step: number];
  placeholder?: string;
}

const DEGREE = Math.PI / 180;
const QUANTITIES = {
  altitude: { label: "Altitude", dimension: "length", unit: "km", range: [7e4, 4e5, 1e3] },
  pressure: { label: "Pressure", dimension: "pressure", unit: "Pa" },
  numberDensity: { label: "Molecules in 1 m³", dimension: "density", unit: "" },
  density: { label: "Density", dimension: "mass density", unit: "kg/m^3" },
  temperature: { label: "Temperature", dimension: "temperature", unit: "K" },
  speed: { label: "Speed", dimension: "speed", unit: "m/s", range: [0, 9000, 50] },
  mach: { label: "Mach number", dimension: "number", unit: "", range: [0, 30, 0.1] },
  angleOfAttack: {
    label: "Angle of attack",
    dimension: "angle",
    unit: "deg",
    range: [-90 * DEGREE, 90 * DEGREE, DEGREE],
    placeholder: "0 deg",
  },
  wall: { label: "Wall temperature", dimension: "temperature", unit: "K" },
  relativeError: { label: "Precision", dimension: "number", unit: "%", placeholder: "1 %" },
} satisfies Record<string, Quantity>;

const AMOUNTS = ["pressure", "numberDensity", "density"] as const;
const GASES = ["air", "nitrogen", "oxygen", "argon", "helium", "xenon", "CO2"];
const ATMOSPHERE = "atmosphere";

function quantity(text: CaseText, path: FieldPath, { label, dimension, unit, range, placeholder }: Quantity): Control {
  const value = text.at(...path) ?? "";
  const written = splitNumber(value);
  const ownUnit = written ? written.rest : unit;
  const factor = unitFactor(ownUnit, dimension) ?? 1;
  const withUnit = (typed: string): string => (splitNumber(typed)?.rest === "" ? `${typed} ${ownUnit}`.trim() : typed);
  const slider = range && {
    min: range[0],
    max: range[1],
    step: range[2],
    place: (written?.value ?? 0) * factor,
    textOf: (place: number) => withUnit(String(Math.abs(place) < range[2] / 2 ? 0 : rounded(place / factor, 4))),
  };
  // An empty field removes only what has a default.
  const change = (typed: string): CaseText =>
    typed.trim() ? text.with(path, withUnit(typed.trim())) : placeholder ? text.with(path, undefined) : text;
  const [bare] = Object.keys(UNITS[dimension]);
  const isBare = written?.rest === "" && bare !== "" && dimension !== "density";
  return { label: isBare ? `${label} (${bare})` : label, value, slider, placeholder, change };
}

function choice(label: string, value: string, options: [string, string][], change: Control["change"]): Control {
  const own: [string, string][] = options.some(([key]) => key === value) ? [] : [[value, value]];
  return { label, value, options: [...options, ...own], change };
}

function gasChoice(text: CaseText, path: FieldPath): Control {
  const [isStream, hasAltitude] = [path[0] === "freeStream", text.has(...path, "altitude")];
  const key = (name: string): FieldPath => [...path, name];
  const amount = AMOUNTS.find((name) => text.has(...key(name))) ?? "pressure";
  const options = GASES.map((name): [string, string] => [name, name]);
  const value = hasAltitude ? ATMOSPHERE : (text.at(...key("fractions")) ?? "");
  return choice("Gas", value, isStream ? [[ATMOSPHERE, "air at an altitude"], ...options] : options, (gas) => {
    if (gas === value) return text;
    if (gas === ATMOSPHERE)
      return text
        .renamed(key(amount), "altitude")
        .with(key("altitude"), "110 km")
        .with(key("temperature"), undefined)
        .with(key("fractions"), undefined);
    const stated = hasAltitude
      ? text.renamed(key("altitude"), "pressure").with(key("pressure"), "0.01 Pa").with(key("temperature"), "300 K")
      : text;
    return (gas !== "air" && text.at("reactions") === "air" ? stated.with(["reactions"], undefined) : stated).with(
      key("fractions"),
      gas,
    );
  });
}

/** Those of the free stream, or of the one gas that fills the domain. */
function gasControls(text: CaseText): Control[] {
  const isStream = text.has("freeStream");
  if (!isStream && (!text.has("initial", 0) || text.has("initial", 1))) return [];
  const path = isStream ? ["freeStream"] : ["initial", 0];
  const given = (["altitude", ...AMOUNTS, "temperature", "speed", "mach"] as const).filter((key) =>
    text.has(...path, key),
  );
  const isRound = /axisymmetric|\br"?:/.test(text.at("domain") ?? "");
  const turns = isStream && !isRound && !text.has(...path, "velocity");
  return [
    gasChoice(text, path),
    ...given.map((key) => quantity(text, [...path, key], QUANTITIES[key])),
    ...(text.has(...path, "velocity")
      ? [quantity(text, [...path, "velocity", 0], { ...QUANTITIES.speed, label: "Speed along x" })]
      : []),
    ...(turns ? [quantity(text, [...path, "angleOfAttack"], QUANTITIES.angleOfAttack)] : []),
  ];
}

export function hasShapeFile(text: CaseText): boolean {
  return ["mesh", "outline"].some((key) => /^[^[{-]/.test(text.at("bodies", 0, key) ?? ""));
}

function bodyControls(text: CaseText): Control[] {
  const body = ["bodies", 0];
  if (!text.has(...body)) return [];
  const [domain = "", reactions = ""] = [text.at("domain"), text.at("reactions")];
  const units = ["m", "cm", "mm", "um", "in"].map((unit): [string, string] => [unit, unit]);
  const shapes: [string, string][] = [
    ["axisymmetric", "round about x"],
    ["planar", "a long body's section"],
  ];
  const isAir = text.has("freeStream", "altitude") || text.at("freeStream", "fractions") === "air";
  return [
    ...(isAir
      ? [
          choice(
            "Reactions",
            reactions,
            [
              ["", "none"],
              ["air", "those of air"],
            ],
            (value) => text.with(["reactions"], value || undefined),
          ),
        ]
      : []),
    ...(hasShapeFile(text)
      ? [
          choice("Unit of the file", text.at(...body, "unit") ?? "", [["", "its own, or m"], ...units], (unit) =>
            text.with([...body, "unit"], unit || undefined),
          ),
        ]
      : []),
    ...(shapes.some(([key]) => key === domain)
      ? [
          choice("The outline is", domain, shapes, (shape) =>
            text.with(["domain"], shape).with(["freeStream", "angleOfAttack"], undefined),
          ),
        ]
      : []),
    quantity(text, [...body, "wall", "temperature"], QUANTITIES.wall),
  ];
}

/** A case as run has what follows from its free stream written in, so its values cannot change one at a time. */
export function controlsOf(text: CaseText): Control[] {
  if (!text.isReadable || text.has("derived")) return [];
  const precision = text.has("time", "end")
    ? []
    : [quantity(text, ["time", "relativeError"], QUANTITIES.relativeError)];
  return [...gasControls(text), ...bodyControls(text), ...precision];
}

/** ESBGK's own settings do not suit DSMC. */
export function withMethod(text: CaseText, method: string | undefined): CaseText {
  const kept =
    method === "esbgk" || method === "hybrid"
      ? text
      : text.with(["solver", "order"], undefined).with(["solver", "exchange"], undefined);
  return kept.with(["solver", "method"], method);
}

/** Two texts that differ only in their method give the same. */
export function apartFromMethod(text: CaseText): string {
  return text.isReadable ? withMethod(withMethod(text, undefined), "dsmc").text.replace(/\s+/g, "") : text.text;
}
