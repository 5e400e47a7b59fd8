// Gas states as written become states by number density, with every species under its proper name.
import { BOLTZMANN } from "../math/constants.js";
import { rounded, sum } from "../math/portable.js";
import { builtInMixtures } from "./built-in-species.js";
import { type FieldPath, refuse } from "./errors.js";
import type { ParsedGas } from "./schema.js";
import type { SpeciesCatalog } from "./species/catalog.js";
import { type Case, type GasState, modesOf } from "./types.js";

/** The ways to say how much gas there is. */
export const AMOUNTS = ["numberDensity", "pressure", "density"] as const;

/** The one of some alternative keys that is given, if any is. */
export function oneOf<Key extends string>(
  given: Partial<Record<Key, unknown>>,
  keys: readonly Key[],
  path: FieldPath,
): Key | undefined {
  const [first, second] = keys.filter((key) => given[key] !== undefined);
  if (second) refuse([...path, second], given[second], `${first} is given too. Keep one of them.`);
  return first;
}

/** The mass of the mean molecule. */
export function meanMassOf({ fractions }: Pick<GasState, "fractions">, species: Case["species"]): number {
  return sum(Object.entries(fractions).map(([id, share]) => share * species[id].mass)) / sum(Object.values(fractions));
}

function numberDensityOf(gas: ParsedGas, meanMass: number, path: FieldPath): number {
  const key =
    oneOf(gas, AMOUNTS, path) ??
    refuse(
      [...path, "numberDensity"],
      undefined,
      "This is missing. Give numberDensity in m^-3, pressure in Pa, or density in kg/m^3.",
    );
  const amount = gas[key] ?? 0;
  if (key === "pressure" && !(gas.temperature >= 1e-3))
    refuse([...path, key], amount, "A gas at 0 K has no pressure. Give numberDensity.");
  const density = amount / { numberDensity: 1, pressure: BOLTZMANN * gas.temperature, density: meanMass }[key];
  if (density > 1e28 || (density > 0 && density < 1))
    refuse([...path, key], amount, "The number density must be 0, or from 1 to 1e28 m^-3. Check the unit.");
  return density;
}

function checkModes(gas: ParsedGas, { fractions }: GasState, species: Case["species"], path: FieldPath): void {
  const present = Object.keys(fractions).filter((id) => fractions[id] > 0);
  const modes = [
    ["rotationalTemperature", "rotates", present.some((id) => species[id].rotation)],
    ["vibrationalTemperature", "vibrates", present.some((id) => modesOf(species[id]).length > 0)],
  ] as const;
  for (const [key, moves, isPossible] of modes)
    if (gas[key] !== undefined && !isPossible)
      refuse([...path, key], gas[key], `Nothing in this gas (${present.join(", ")}) ${moves}. Remove this.`);
}

/** The data of the species are known only once every state has named its own, so states are read in two stages. */
export class GasStates {
  private readonly pending: { gas: ParsedGas; state: GasState; path: FieldPath }[] = [];

  private readonly waiting: ((species: Case["species"]) => unknown)[] = [];

  /** `declared` are the names in the case's table of species, which go before those of mixtures. */
  constructor(
    private readonly catalog: SpeciesCatalog,
    private readonly declared: readonly string[],
  ) {}

  /** The state has no density until `complete` is called. */
  read(gas: ParsedGas, path: FieldPath): GasState {
    const { temperature, velocity, rotationalTemperature, vibrationalTemperature } = gas;
    const state = {
      numberDensity: Number.NaN,
      temperature,
      fractions: this.fractionsOf(gas.fractions, [...path, "fractions"]),
      ...(velocity ? { velocity } : {}),
      ...(rotationalTemperature === undefined ? {} : { rotationalTemperature }),
      ...(vibrationalTemperature === undefined ? {} : { vibrationalTemperature }),
    };
    this.pending.push({ gas, state, path });
    return state;
  }

  complete(species: Case["species"]): void {
    for (const { gas, state, path } of this.pending) {
      state.numberDensity = numberDensityOf(gas, meanMassOf(state, species), path);
      checkModes(gas, state, species, path);
    }
    for (const action of this.waiting) action(species);
  }

  whenComplete(action: (species: Case["species"]) => unknown): void {
    this.waiting.push(action);
  }

  /** A table by species, under their proper names. A mixture's name stands for each of its species that is not named itself. */
  bySpecies(values: Record<string, number>, path: FieldPath): Record<string, number> {
    const rows = Object.entries(values).sort(
      ([a], [b]) => Number(!this.mixtureNamed(a)) - Number(!this.mixtureNamed(b)),
    );
    return Object.fromEntries(
      rows.flatMap(([name, value]) =>
        Object.keys(this.mixtureNamed(name) ?? { [name]: 1 }).map((member) => [
          this.catalog.use(member, [...path, name]),
          value,
        ]),
      ),
    );
  }

  private mixtureNamed(name: string): Readonly<Record<string, number>> | undefined {
    const plain = name.trim().toLowerCase();
    const isTaken = this.declared.some((id) => id.toLowerCase() === plain);
    return !isTaken && Object.hasOwn(builtInMixtures, plain) ? builtInMixtures[plain] : undefined;
  }

  /** A species may be named once, and come from a mixture besides. */
  fractionsOf(given: ParsedGas["fractions"], path: FieldPath): Record<string, number> {
    const isWord = typeof given === "string";
    const fractions = new Map<string, number>();
    const named = new Set<unknown>();
    for (const [name, fraction] of isWord ? [[given, 1] as const] : Object.entries(given)) {
      const place = isWord ? path : [...path, name];
      const mixture = this.mixtureNamed(name);
      const members = Object.entries(mixture ?? { [name]: 1 }).map(
        ([member, share]) => [this.catalog.use(member, place), share] as const,
      );
      const [[first]] = members;
      if (named.has(mixture ?? first)) refuse(place, fraction, `${mixture ? name : first} is given twice. Keep one.`);
      named.add(mixture ?? first);
      for (const [id, share] of members) fractions.set(id, (fractions.get(id) ?? 0) + share * fraction);
    }
    const total = sum(fractions.values());
    if (Math.abs(total - 1) > 1.001e-3)
      refuse(path, given, `These sum to ${rounded(total, 6)}. Make the mole fractions sum to 1.`);
    return Object.fromEntries(fractions);
  }
}
