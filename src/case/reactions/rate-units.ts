// The unit of a rate coefficient, which depends on how many molecules meet.
import { AVOGADRO } from "../../math/constants.js";
import { pow } from "../../math/portable.js";
import { splitNumber } from "../units.js";

/** What each is worth in metres, molecules or seconds. */
export const BASE_UNITS: Record<"length" | "quantity" | "time", Record<string, number>> = {
  length: { m: 1, dm: 0.1, cm: 1e-2, mm: 1e-3 },
  quantity: { molec: 1, molecule: 1, mol: AVOGADRO, gmol: AVOGADRO, kmol: 1e3 * AVOGADRO },
  time: { s: 1, ms: 1e-3, us: 1e-6, min: 60 },
};
type Base = keyof typeof BASE_UNITS;

/** By the number of reactants: the A·Tᵇ at 5000 K beyond which a rate can only be in another unit. */
const PLAUSIBLE: Record<number, [least: number, most: number]> = { 2: [1e-35, 1e-4], 3: [0, 1e-28] };

/** Reads cm^3/mol/s, cm3/(mol s) and m^3 s^-1 alike. */
function readUnit(text: string): { factor: number; powers: Record<Base, number> } | undefined {
  const powers = { length: 0, quantity: 0, time: 0 };
  let factor = 1;
  for (const [index, part] of text.split("/").entries())
    for (const word of part.split(/[\s*·⋅()]+/).filter((one) => one !== "" && one !== "1")) {
      const [, name = "", exponent = "1"] = /^([a-z]+)\^?(-?\d)?$/.exec(word) ?? [];
      const base = (Object.keys(powers) as Base[]).find((one) => Object.hasOwn(BASE_UNITS[one], name));
      if (!base) return undefined;
      const power = Number(exponent) * (index > 0 ? -1 : 1);
      powers[base] += power;
      factor *= pow(BASE_UNITS[base][name], power);
    }
  return { factor, powers };
}

/** The SI value of A for so many reactants. A bare number is in `bareUnit`, which is by default SI. */
export function factorOf(
  given: number | string,
  { reactants, b, bareUnit = 1 }: { reactants: number; b: number; bareUnit?: number },
  fail: (message: string) => never,
): number {
  const others = reactants - 1;
  const [count, si] = others === 1 ? ["two", "m^3/s"] : ["three", "m^6/s"];
  const wanted = `With ${count} reactants, A is in ${si}, or has a unit such as ${others === 1 ? "cm^3/mol/s" : "cm^6/mol^2/s"}.`;
  const { value, rest } = splitNumber(String(given)) ?? fail(`This is not a number. ${wanted}`);
  if (!(value >= 0 && Number.isFinite(value))) fail("A rate cannot be negative. Give an A from 0 up.");
  const unit = rest === "" ? undefined : (readUnit(rest) ?? fail(`"${rest}" is not a unit of a rate. ${wanted}`));
  const { length, quantity, time } = unit?.powers ?? { length: 3 * others, quantity: 0, time: -1 };
  if (length !== 3 * others || time !== -1 || (quantity !== 0 && quantity !== -others))
    fail(`${rest} is the wrong unit for the order of this reaction. ${wanted}`);
  const factor = value * (unit?.factor ?? bareUnit);
  const [typical, [least, most]] = [factor * pow(5000, b), PLAUSIBLE[reactants]];
  if (typical > most || (factor > 0 && typical < least))
    fail(
      `At 5000 K, A·T^b is ${typical.toExponential(1)} ${si}, which no gas has, so it is in the wrong unit for the order of this reaction. ${wanted}`,
    );
  return factor;
}
