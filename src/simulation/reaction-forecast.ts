// Reactions that will not run as the case has them.
import type { Model } from "../engine/model.js";
import { leastExponentOf, MATCHED_TEMPERATURE } from "../gas/reactions/channels.js";
import { processesOf } from "../gas/reactions/processes.js";
import { rounded } from "../math/portable.js";

/** In kelvin. An activation temperature this far below the heat of reaction costs 5 % of the rate at 4000 K. */
const NOTABLE_LACK = 1500;

export function reactionForecast({ spec, mixture, settings }: Model): string[] {
  const { reactions = [], solver } = spec;
  if (settings.method === "free")
    return reactions.length > 0 && solver.method
      ? ["With solver.method: free nothing collides, so the gas does not react."]
      : [];
  const warnings = processesOf(spec).flatMap((process) => {
    const { source, b, cost, activationTemperature } = process;
    const start = `The rate of ${reactions[source].equation} holds only near ${MATCHED_TEMPERATURE} K`;
    const least = leastExponentOf(mixture, process);
    if (b < least)
      return [`${start}: no cross-section falls as fast as T^${b}. Fit it again, with a b of ${least} or more.`];
    const lack = Math.max(cost, 0) - activationTemperature;
    return lack > NOTABLE_LACK
      ? [
          `${start}: its activation temperature is ${rounded(lack)} K below the energy that it takes. Raise that to ${rounded(Math.max(cost, 0), 6)} K.`,
        ]
      : [];
  });
  return [...new Set(warnings)];
}
