// Keys that say one thing in different ways. The one that `--set` gives takes the place of the one in the file.
import { atan2, norm } from "../math/portable.js";
import { airAt } from "./atmosphere.js";
import { valueAt } from "./document.js";
import { ANGLES, SPEEDS, STATE_KEYS } from "./free-stream.js";
import { AMOUNTS } from "./gas-states.js";
import type { Override } from "./overrides.js";
import { freeStreamSchema } from "./schema.js";

type Keys = Record<string, unknown>;

function isGasState(path: readonly string[]): boolean {
  return /^(freeStream|initial\.\d+|(boundaries|bodies\.\d+\.parts)\..*\.gas)$/.test(path.join("."));
}

/** A velocity or an altitude holds several things. To change one of them, it is written out as all of them. */
function spellOut(stream: Keys, isSet: (key: string) => boolean): void {
  const replace = (key: string, parts: Keys): void => {
    delete stream[key];
    for (const [name, value] of Object.entries(parts)) stream[name] ??= value;
  };
  const velocity = freeStreamSchema.shape.velocity.safeParse(stream.velocity).data;
  if (velocity && !isSet("velocity") && [...SPEEDS, ...ANGLES].some(isSet)) {
    const [x, y, z] = velocity;
    replace("velocity", {
      speed: norm(x, y, z),
      ...(y || x < 0 ? { angleOfAttack: `${atan2(y, x)} rad` } : {}),
      ...(z ? { sideslip: `${atan2(z, norm(x, y))} rad` } : {}),
    });
  }
  const altitude = freeStreamSchema.shape.altitude.safeParse(stream.altitude).data;
  if (altitude !== undefined && !isSet("altitude") && STATE_KEYS.some(isSet))
    replace("altitude", { ...airAt(altitude) });
}

/** Follows the overrides. Where two of them contradict each other both stay, for validation to refuse. */
export function dropReplacedKeys(data: unknown, applied: readonly Override[]): void {
  const given = applied.filter(({ path, value }) => value !== undefined && isGasState(path.slice(0, -1)));
  for (const place of new Set(given.map(({ path }) => path.slice(0, -1).join(".")))) {
    const state = valueAt(data, place.split("."));
    if (typeof state !== "object" || state === null) continue;
    const isSet = (key: string): boolean =>
      key in state && given.some(({ path }) => path.join(".") === `${place}.${key}`);
    const displace = (keys: readonly string[], rivals = keys): void => {
      if (keys.some(isSet)) for (const rival of rivals) if (!isSet(rival)) Reflect.deleteProperty(state, rival);
    };
    if (place === "freeStream") {
      spellOut(state as Keys, isSet);
      displace(["altitude"], STATE_KEYS);
      displace(["velocity"], ANGLES);
      displace(SPEEDS);
    }
    displace(AMOUNTS);
  }
}
