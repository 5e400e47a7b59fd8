// Gas that is too hot for molecules that only rotate and vibrate.

import { internalCapacity } from "../case/heat-capacity.js";
import { changedIn } from "../case/reactions/equation.js";
import { modesOf } from "../case/types.js";
import type { Model } from "../engine/model.js";
import { topLevel } from "../gas/levels.js";
import { processesOf } from "../gas/reactions/processes.js";
import { rounded, sum } from "../math/portable.js";

/** A thin gas dissociates by several per cent, given time, at this share of its bond's energy: oxygen at 2400 K. */
const DISSOCIATING = 1 / 25;
/** For a molecule that gives none: about that of the weakest bonds among common gases. */
const USUAL_BOND = 50_000;
/** That of air which is stopped from about 9 km/s. */
const IONISING = 32_000;
/** With a mean free path of this many domains, too few molecules collide for their dissociating to matter. */
const FREE = 10;
/** e⁻⁷, or a thousandth, of the molecules then belong above the top level. */
const TOP_LEVEL_DEPTH = 7;

/** The temperature of the stream once it has stopped and its vibration has taken its share, or the hottest given. */
function settledTemperature({ mixture, extremes: { densities, temperature, hottest } }: Model): number {
  const capacityAt = (warmth: number): number =>
    2.5 + sum(mixture.species.map((one, s) => densities[s] * internalCapacity(one, warmth))) / sum(densities);
  return hottest + ((temperature - hottest) * capacityAt(0)) / capacityAt((temperature + hottest) / 3);
}

export function hotMoleculeWarnings(model: Model): string[] {
  const { spec, mixture, extremes, frame, settings } = model;
  const temperature = settledTemperature(model);
  const collides = settings.method !== "free" && extremes.meanFreePath < FREE * frame.widest;
  const reaches = `The gas reaches about ${rounded(temperature, 2)} K`;
  const broken = processesOf(spec).flatMap(({ reactants, products, reversible }) => [
    ...(products.length === 3 ? changedIn(reactants, products) : []),
    ...(reactants.length === 3 && reversible ? changedIn(products, reactants) : []),
  ]);
  const breaking = mixture.ids.filter((id, s) => {
    const { rotation, dissociationTemperature = USUAL_BOND } = mixture.species[s];
    return collides && rotation && !broken.includes(id) && temperature > DISSOCIATING * dissociationTemperature;
  });
  const crowded = mixture.ids.flatMap((id, s) => {
    const modes = modesOf(mixture.species[s]);
    const limit = (Math.min(...modes) * topLevel(modes.length)) / TOP_LEVEL_DEPTH;
    if (!(temperature > limit)) return [];
    return [
      `${reaches}, but with ${modes.length} modes ${id} has room for only ${topLevel(modes.length)} levels in each, so above ${rounded(limit, 2)} K it holds too little energy. Leave out its highest modes.`,
    ];
  });
  const dissociation = `${reaches}, where ${breaking.join(" and ")} can dissociate, and the case has no reactions${spec.reactions ? " for that" : ""}. Unless the gas passes too quickly to react, temperatures and heating come out too high. Add them, as with reactions: air, or take those as upper bounds.`;
  const ionisation = `${reaches} before it reacts, so it ionises and radiates, which Knudsen does not model. Temperatures come out too high, and radiative heating is missing.`;
  const ionises = collides && spec.reactions && temperature > IONISING;
  return [...(breaking.length > 0 ? [dissociation] : []), ...(ionises ? [ionisation] : []), ...crowded];
}
