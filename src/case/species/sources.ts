// Where each species' data came from, in words.
import { builtInSpecies } from "../built-in-species.js";
import type { Case, Species } from "../types.js";

export const BUILT_IN = "built in";
export const THE_CASE = "the case";

/** From the source of each key: "built in", or "air.species (mass); air.vss (diameter, omega)". */
export function describeSources(origins: [key: string, source: string][]): string {
  const sources = [...new Set(origins.map(([, source]) => source))];
  const keysOf = (source: string): string[] => origins.filter((origin) => origin[1] === source).map(([key]) => key);
  return sources.length === 1
    ? sources[0]
    : sources.map((source) => `${source} (${keysOf(source).join(", ")})`).join("; ");
}

/** For every species of a case. One that took nothing from a file is built in as far as its values are. */
export function speciesSources({ species, remarks }: Case): Record<string, string> {
  const recorded = new Map(Object.entries(remarks?.sources ?? {}));
  return Object.fromEntries(
    Object.entries(species).map(([id, data]) => {
      const builtIn = Object.hasOwn(builtInSpecies, id) ? builtInSpecies[id] : undefined;
      const origins = (Object.keys(data) as (keyof Species)[]).map((key): [string, string] => [
        key,
        data[key] === builtIn?.[key] ? BUILT_IN : THE_CASE,
      ]);
      return [id, recorded.get(id) ?? describeSources(origins)];
    }),
  );
}
