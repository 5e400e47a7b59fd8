// The free stream: from its altitude, speed and angles to a gas state, and the scales that it gives to loads.
import { BOLTZMANN } from "../math/constants.js";
import { cos, norm, sin } from "../math/portable.js";
import { airAt } from "./atmosphere.js";
import { valueAt } from "./document.js";
import { refuse } from "./errors.js";
import { AMOUNTS, meanMassOf, oneOf } from "./gas-states.js";
import { soundSpeed } from "./heat-capacity.js";
import type { Finding } from "./remarks.js";
import type { ParsedGas } from "./schema.js";
import type { Case, FreeStream, GasState, Vector } from "./types.js";
import { readNumber } from "./units.js";

const PATH = ["freeStream"];
export const SPEEDS = ["velocity", "speed", "mach"] as const;
export const ANGLES = ["angleOfAttack", "sideslip"] as const;
/** What an altitude stands for. */
export const STATE_KEYS = [...AMOUNTS, "temperature", "fractions"] as const;

/** The most that a component of a gas's velocity may be. */
const FASTEST = 1e6;

/** The stream's gas as it would be written without an altitude, and at rest. */
export function gasOfStream(stream: FreeStream): ParsedGas {
  const { altitude, velocity: _, ...gas } = stream;
  if (altitude !== undefined) {
    const extra = STATE_KEYS.find((key) => stream[key] !== undefined);
    if (extra) refuse([...PATH, extra], stream[extra], "The altitude already gives this. Keep one of them.");
    return { ...gas, ...airAt(altitude) };
  }
  const missing = (key: string, what: string): never =>
    refuse([...PATH, key], undefined, `This is missing. Give ${what}, or an altitude in place of the gas's state.`);
  return {
    ...gas,
    temperature: gas.temperature ?? missing("temperature", "the temperature in kelvin"),
    fractions: gas.fractions ?? missing("fractions", "the gas, such as air or { Ar: 0.75, He: 0.25 }"),
  };
}

function soundSpeedOf({ fractions, temperature }: GasState, species: Case["species"]): number {
  const members = Object.keys(fractions).map((id) => species[id]);
  return soundSpeed(members, Object.values(fractions), temperature);
}

function velocityOf(stream: FreeStream, gas: GasState, species: Case["species"]): Vector {
  const key = oneOf(stream, SPEEDS, PATH);
  const angle = ANGLES.find((name) => stream[name] !== undefined);
  if (angle && key !== "speed" && key !== "mach") {
    const remedy = key ? "The velocity has its own direction. Give speed in its place" : "Give speed or mach too";
    refuse([...PATH, angle], stream[angle], `${remedy}, or remove the angle.`);
  }
  if (stream.velocity) return stream.velocity;
  const { mach, angleOfAttack = 0, sideslip = 0 } = stream;
  if (mach && gas.temperature === 0) refuse([...PATH, "mach"], mach, "A gas at 0 K carries no sound. Give speed.");
  const speed = mach ? mach * soundSpeedOf(gas, species) : (stream.speed ?? 0);
  if (speed > FASTEST) refuse([...PATH, "mach"], mach, `This is over ${FASTEST} m/s. Lower it, or the temperature.`);
  // The cosine of a right angle is not quite zero in floating point.
  const along = (share: number): number => (Math.abs(share) < 1e-12 ? 0 : speed * share + 0);
  return [along(cos(angleOfAttack) * cos(sideslip)), along(sin(angleOfAttack) * cos(sideslip)), along(sin(sideslip))];
}

/** `gas` is the stream's state at rest. */
export function movingStream(stream: FreeStream, gas: GasState, species: Case["species"]): GasState {
  const amount = AMOUNTS.find((key) => stream[key] === 0);
  if (amount) refuse([...PATH, amount], 0, "A free stream needs gas. Give more than 0, or use faces of type: vacuum.");
  const { numberDensity, temperature, fractions, ...internal } = gas;
  return { numberDensity, temperature, fractions, velocity: velocityOf(stream, gas, species), ...internal };
}

/** A stream may not cross an axis, nor the mirror of a half model. */
export function checkDirection(
  stream: FreeStream,
  { velocity: [, vy, vz] = [0, 0, 0] }: GasState,
  { domain, boundaries, bodies }: Pick<Case, "domain" | "boundaries" | "bodies">,
): void {
  const fail = (message: string, isAttack = vy !== 0): never => {
    const key = stream.velocity ? "velocity" : isAttack ? "angleOfAttack" : "sideslip";
    return refuse([...PATH, key], stream[key], message);
  };
  if (domain.r && (vy || vz))
    fail(
      "A stream at an angle to the axis is not axisymmetric. Point it along x, or use three dimensions or, for a section of a long body, domain: planar.",
    );
  const mirror = (["ymin", "ymax", "zmin", "zmax"] as const).find(
    (name) => boundaries[name]?.type === "symmetry" && (name[0] === "y" ? vy : vz),
  );
  if (mirror && bodies.length > 0)
    fail(
      `The stream would cross the mirror at ${mirror}. Point it along x, or draw the whole body and remove that face.`,
      mirror[0] === "y",
    );
}

/**
 * A number without a unit is in SI, which few people mean for an angle or an altitude. This looks at the case as it was
 * written, where such numbers can still be told. `isNew` tells the keys that have not been validated before.
 */
export function checkBareNumbers(data: unknown, isNew: (key: string) => boolean): Finding[] {
  const bare = (key: string): number => (isNew(key) && readNumber(String(valueAt(data, [...PATH, key])))) || 0;
  for (const key of ANGLES) {
    const angle = bare(key);
    if (Math.abs(angle) > Math.PI || (Math.abs(angle) >= 1 && Number.isInteger(2 * angle)))
      refuse([...PATH, key], angle, `A bare angle is in radians, and this looks like degrees. Write "${angle} deg".`);
  }
  const altitude = bare("altitude");
  const message = `A bare altitude is in metres. Write "${altitude} km" if that is meant, or else "${altitude} m".`;
  return altitude > 0 && altitude <= 1000 ? [{ field: "freeStream.altitude", message }] : [];
}

export interface StreamScales {
  /** kg/m³. */
  density: number;
  pressure: number;
  speed: number;
  /** A gas at 0 K has none. */
  mach?: number;
  /** ½ρU². */
  dynamicPressure: number;
}

export function scalesOf(gas: GasState, species: Case["species"]): StreamScales {
  const density = gas.numberDensity * meanMassOf(gas, species);
  const speed = norm(...(gas.velocity ?? [0, 0, 0]));
  return {
    density,
    pressure: gas.numberDensity * BOLTZMANN * gas.temperature,
    speed,
    ...(gas.temperature > 0 ? { mach: speed / soundSpeedOf(gas, species) } : {}),
    dynamicPressure: 0.5 * density * speed * speed,
  };
}

/** Those of a case's free stream, if it has one that moves. */
export function streamScalesOf({ derived, species }: Case): StreamScales | undefined {
  const scales = derived && scalesOf(derived.stream, species);
  return scales && scales.dynamicPressure > 0 ? scales : undefined;
}
