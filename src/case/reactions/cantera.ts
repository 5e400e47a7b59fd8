// The elementary and three-body reactions of a Cantera YAML file, in its units.
import { BOLTZMANN } from "../../math/constants.js";
import { pow } from "../../math/portable.js";
import { parseDocument, plainCopy, valueAt } from "../document.js";
import { amendingProblems, type FieldPath, InputError } from "../errors.js";
import { splitNumber, UNITS } from "../units.js";
import { parseEquation } from "./equation.js";
import { BASE_UNITS, factorOf } from "./rate-units.js";
import type { WrittenReaction } from "./written.js";

const TYPES = ["elementary", "Arrhenius", "three-body", "three-body-Arrhenius"];
const DEFAULT_UNITS = { length: "m", quantity: "kmol", time: "s", energy: "J" };
const JOULES: Record<string, number> = { J: 1, kJ: 1e3, cal: 4.184, kcal: 4184, erg: 1e-7 };

interface Source {
  data: unknown;
  refuse(path: FieldPath, message: string): never;
}

/** A reaction's own units go before the file's. */
function unitOf({ data }: Source, reaction: FieldPath, kind: string): [name: unknown, path: FieldPath] {
  const path = [[...reaction, "units", kind]].find((own) => valueAt(data, own) !== undefined) ?? ["units", kind];
  return [valueAt(data, path) ?? valueAt(DEFAULT_UNITS, [kind]), path];
}

function worth(source: Source, table: Record<string, number>, [name, path]: [unknown, FieldPath]): number {
  if (Object.hasOwn(table, String(name))) return table[String(name)];
  return source.refuse(path, `Knudsen does not know the unit ${name}. Use ${Object.keys(table).join(", ")}.`);
}

function activationOf(source: Source, reaction: FieldPath, path: FieldPath): number {
  const { value, rest } =
    splitNumber(String(valueAt(source.data, path) ?? 0)) ?? source.refuse(path, "This is not a number. Give Ea.");
  const [named, place] = rest ? [rest, path] : unitOf(source, reaction, "activation-energy");
  const [energy, amount] = named
    ? String(named).split("/")
    : ["energy", "quantity"].map((kind) => unitOf(source, reaction, kind)[0]);
  if (amount === undefined) return value * worth(source, UNITS["molecular energy"], [energy, place]);
  return (
    (value * worth(source, JOULES, [energy, place])) / worth(source, BASE_UNITS.quantity, [amount, place]) / BOLTZMANN
  );
}

function readReaction(source: Source, path: FieldPath): WrittenReaction {
  const at = (...keys: FieldPath): unknown => valueAt(source.data, [...path, ...keys]);
  const numberAt = (otherwise: number, ...keys: FieldPath): number =>
    Number.isFinite(Number(at(...keys) ?? otherwise))
      ? Number(at(...keys) ?? otherwise)
      : source.refuse([...path, ...keys], "This is not a number. Give one.");
  const fail = (message: string): never => source.refuse([...path, "equation"], message);
  const equation = parseEquation(String(at("equation") ?? fail("This is missing. Give the equation.")), fail);
  const [A, exponent, Ea] = Array.isArray(at("rate-constant")) ? [0, 1, 2] : ["A", "b", "Ea"];
  const b = numberAt(0, "rate-constant", exponent);
  const factor = (): number => {
    if (!TYPES.includes(String(at("type") ?? TYPES[0])))
      source.refuse([...path, "type"], "Knudsen has only elementary and three-body reactions. Remove this one.");
    if (at("orders") !== undefined)
      source.refuse([...path, "orders"], "A reaction between molecules has the orders of its equation. Remove this.");
    const refuse = (message: string): never => source.refuse([...path, "rate-constant", A], message);
    const [length, quantity, time] = (["length", "quantity", "time"] as const).map((kind) =>
      worth(source, BASE_UNITS[kind], unitOf(source, path, kind)),
    );
    const reactants = equation.reactants.length;
    const bareUnit = pow((length * length * length) / quantity, reactants - 1) / time;
    return factorOf(
      String(at("rate-constant", A) ?? refuse("This is missing. Give A.")),
      { reactants, b, bareUnit },
      refuse,
    );
  };
  const partners = Object.keys(Object(at("efficiencies")));
  return {
    ...equation,
    factor,
    b,
    activationTemperature: activationOf(source, path, [...path, "rate-constant", Ea]),
    ...(partners.length > 0 && {
      efficiencies: () => Object.fromEntries(partners.map((name) => [name, numberAt(1, "efficiencies", name)])),
    }),
    ...(at("default-efficiency") !== undefined && { defaultEfficiency: numberAt(1, "default-efficiency") }),
    fail,
  };
}

/** Those of the sections that the first phase lists, or else of `reactions`. */
export function readCanteraReactions(text: string, file: string): WrittenReaction[] {
  const { data, lineOf } = amendingProblems(
    () => {
      const document = parseDocument(text);
      return { ...document, data: plainCopy(document.data) };
    },
    (problem) => ({ ...problem, file }),
  );
  const source: Source = {
    data,
    refuse(path, message) {
      throw new InputError({ file, line: lineOf(path), path, value: valueAt(data, path), message });
    },
  };
  const listed = valueAt(data, ["phases", 0, "reactions"]);
  return (Array.isArray(listed) ? listed : ["reactions"]).flatMap((entry: unknown, place) => {
    const [section] = typeof entry === "string" ? [entry] : Object.keys(Object(entry));
    const reactions = valueAt(data, [section]);
    if (Array.isArray(reactions)) return reactions.map((_, index) => readReaction(source, [section, index]));
    return Array.isArray(listed)
      ? source.refuse(["phases", 0, "reactions", place], "This file has no such list. Copy those reactions into it.")
      : [];
  });
}
