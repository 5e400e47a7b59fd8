// Numbers as people write them: with a unit, a Fortran exponent or a decimal comma.
import { AVOGADRO, BOLTZMANN } from "../math/constants.js";

const GAS_CONSTANT = AVOGADRO * BOLTZMANN;
const DALTON = 1.6605390666e-27;
const TORR = 101325 / 760;

/** The SI value of each unit. The first is the SI unit itself. */
export const UNITS = {
  number: { "": 1, "%": 0.01 },
  length: { m: 1, km: 1e3, cm: 1e-2, mm: 1e-3, um: 1e-6, μm: 1e-6, nm: 1e-9, Å: 1e-10, pm: 1e-12, in: 0.0254 },
  time: { s: 1, ms: 1e-3, us: 1e-6, μs: 1e-6, ns: 1e-9, ps: 1e-12 },
  mass: { kg: 1, g: 1e-3, amu: DALTON, u: DALTON, Da: DALTON, "g/mol": DALTON },
  temperature: { K: 1, "°C": 1, degC: 1 },
  // Over Boltzmann's constant.
  "molecular energy": {
    K: 1,
    J: 1 / BOLTZMANN,
    eV: 1.602176634e-19 / BOLTZMANN,
    "J/mol": 1 / GAS_CONSTANT,
    "kJ/mol": 1e3 / GAS_CONSTANT,
    "cal/mol": 4.184 / GAS_CONSTANT,
    "kcal/mol": 4184 / GAS_CONSTANT,
  },
  pressure: { Pa: 1, mPa: 1e-3, hPa: 100, kPa: 1e3, bar: 1e5, mbar: 100, atm: 101325, Torr: TORR, mTorr: TORR / 1e3 },
  density: { "m^-3": 1, "cm^-3": 1e6 },
  "mass density": { "kg/m^3": 1, "g/m^3": 1e-3, "g/cm^3": 1e3 },
  area: { "m^2": 1, "cm^2": 1e-4, "mm^2": 1e-6 },
  angle: { rad: 1, deg: Math.PI / 180, "°": Math.PI / 180 },
  speed: { "m/s": 1, "km/s": 1e3, "cm/s": 1e-2, "mm/s": 1e-3 },
  acceleration: { "m/s^2": 1, "km/s^2": 1e3 },
  "volume flow": { "m^3/s": 1, "L/s": 1e-3, "L/min": 1e-3 / 60, "m^3/h": 1 / 3600 },
  "mass flow": { "kg/s": 1, "g/s": 1e-3, "mg/s": 1e-6 },
  throughput: { "Pa m^3/s": 1, "Pa L/s": 1e-3, "mbar L/s": 0.1, "Torr L/s": TORR / 1e3 },
  // The throughput of gas at 0 °C.
  "standard flow": { sccm: 0.101325 / 60, sccs: 0.101325, slm: 101.325 / 60 },
  outgassing: { "Pa m^3/s/m^2": 1, "Pa m/s": 1, "mbar L/s/cm^2": 1e3, "Torr L/s/cm^2": 10 * TORR },
  rotation: { "rad/s": 1, rpm: Math.PI / 30, Hz: 2 * Math.PI },
} as const satisfies Record<string, Record<string, number>>;

export type Dimension = keyof typeof UNITS;

const NUMBER = /^([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+))(?:[eEdD]([+-]?\d{1,4}))?/;
/** 1,000 is a thousand to some and one to others. */
const AMBIGUOUS_COMMA = /^[+-]?[1-9]\d{0,2},\d{3}$/;

/** Multiplies by shifting the decimal exponent where it can, so that "25 mm" is exactly the number 0.025. */
export function scaled(value: number, factor: number): number {
  const [factorDigits, factorExponent] = factor.toExponential().split("e");
  if (factorDigits !== "1" || !Number.isFinite(value)) return value * factor;
  const [digits, exponent] = value.toExponential().split("e");
  return Number(`${digits}e${Number(exponent) + Number(factorExponent)}`);
}

export function splitNumber(text: string): { digits: string; value: number; rest: string; plain: boolean } | undefined {
  const cleaned = text.normalize("NFKC").replaceAll("−", "-").trim();
  const match = NUMBER.exec(cleaned);
  if (!match) return undefined;
  const value = Number(`${match[1].replace(",", ".")}e${match[2] ?? 0}`);
  return { digits: match[1], value, rest: cleaned.slice(match[0].length).trim(), plain: match[2] === undefined };
}

/** A number with nothing after it. A comma is a decimal comma. */
export function readNumber(text: string): number | undefined {
  const parts = splitNumber(text);
  return parts?.rest === "" && Number.isFinite(parts.value) ? parts.value : undefined;
}

export function unitFactor(unit: string, dimension: Dimension): number | undefined {
  const units: Record<string, number> = UNITS[dimension];
  const name = unit
    .normalize("NFKC")
    .replace(/^(?:1?\/(c?m)\^?3|(c?m)-3)$/, "$1$2^-3")
    .replace(/^(k?g\/c?m|[cm]?m)([23])$/, "$1^$2")
    .replace(/^degrees?$/, "deg")
    .replace(/^(k?m\/s)2$/, "$1^2")
    .replace(/\s*[·⋅*]\s*|\s+/g, " ")
    .replace(/\b(c?m)([23])\b/g, "$1^$2")
    .replace(/\bl\//, "L/")
    .replace(/^(?:sccm|sccs|slm)$/i, (word) => word.toLowerCase())
    .replace(/torr\b/, "Torr");
  return Object.hasOwn(units, name) ? units[name] : undefined;
}

/** The SI value of a quantity written as text, or what is wrong with it. */
export function readQuantity(text: string, dimension: Dimension): number | { problem: string } {
  const parts = splitNumber(text);
  if (!parts) return { problem: "This is not a number." };
  if (parts.plain && AMBIGUOUS_COMMA.test(parts.digits)) {
    const choices = `${parts.digits.replace(",", "")} or ${parts.digits.replace(",", ".")}`;
    return { problem: `The comma could mark thousands or decimals. Write ${choices}.` };
  }
  if (parts.rest === "") return parts.value;
  const factor = unitFactor(parts.rest, dimension);
  if (factor === undefined) {
    const known = dimension === "number" ? "Write a plain number" : `Use ${Object.keys(UNITS[dimension]).join(", ")}`;
    return { problem: `"${parts.rest.slice(0, 20)}" is not a unit of ${dimension}. ${known}.` };
  }
  return dimension === "temperature" && parts.rest !== "K" ? parts.value + 273.15 : scaled(parts.value, factor);
}
