import { fedStatesOf, gasStatesOf, temperaturesOf, wallsOf } from "../case/boundaries.js";
import type { Case } from "../case/types.js";
import { frameOf } from "../geometry/frame.js";
import { BOLTZMANN } from "../math/constants.js";
import { norm, sum } from "../math/portable.js";
import type { Mixture } from "./mixture.js";

/** The scales of a flow, as far as the case alone tells them. */
export interface Extremes {
  /** Species densities of the densest gas. Initial states that fill the domain count together. */
  densities: number[];
  /** The highest temperature given, plus what stopping the relative motion would add. */
  temperature: number;
  coldest: number;
  hottest: number;
  /** The fastest gas or wall, and the largest difference between two. */
  flowSpeed: number;
  speedDifference: number;
  /** √(kT/m) of the mean molecule. */
  thermalSpeed: number;
  /** A speed that few particles pass. */
  speed: number;
  collisionRate: number;
  meanFreePath: number;
}

/** `fed` has the densities that feeds and outgassing add. */
export function extremesOf(spec: Case, mixture: Mixture, fed: number[] = []): Extremes {
  const states = [...gasStatesOf(spec), ...fedStatesOf(spec)];
  const walls = wallsOf(spec);
  const everywhere = spec.initial.filter((state) => !state.region).map((state) => mixture.densitiesOf(state));
  const together = mixture.ids.map((_, s) => sum(everywhere.map((densities) => densities[s])));
  const densities = states
    .map((state) => mixture.densitiesOf(state))
    .concat([fed])
    .reduce((a, b) => (sum(b) > sum(a) ? b : a), together);
  const mass = mixture.meanMass(densities);

  const frame = frameOf(spec.domain);
  const rimSpeed = Math.max(
    0,
    ...walls.map(({ spin = 0 }) => Math.abs(spin) * (frame.axisymmetric ? frame.y1 : frame.widest / 2)),
  );
  const velocities = [...states, ...walls].map(({ velocity }) => velocity ?? [0, 0, 0]);
  const spans = [0, 1, 2].map(
    (axis) => Math.max(...velocities.map((v) => v[axis])) - Math.min(...velocities.map((v) => v[axis])),
  );
  const speedDifference = norm(spans[0], spans[1], spans[2]) + rimSpeed;
  const flowSpeed = Math.max(...velocities.map(([x, y, z]) => norm(x, y, z))) + rimSpeed;

  const inner = states.flatMap((state) =>
    [state.rotationalTemperature ?? [], state.vibrationalTemperature ?? []].flat(),
  );
  const temperatures = [...states.map(({ temperature }) => temperature), ...walls.flatMap(temperaturesOf), ...inner];
  const degrees =
    5 + sum(mixture.species.map(({ rotation }, s) => densities[s] * (rotation?.degrees ?? 0))) / sum(densities);
  const hottest = Math.max(...temperatures);
  const temperature = Math.max(hottest + (mass * speedDifference * speedDifference) / (degrees * BOLTZMANN), 1e-3);
  return {
    densities,
    temperature,
    coldest: Math.min(...temperatures),
    hottest,
    flowSpeed,
    speedDifference,
    thermalSpeed: Math.sqrt((BOLTZMANN * temperature) / mass),
    speed: flowSpeed + Math.sqrt((3 * BOLTZMANN * temperature) / Math.min(...mixture.masses)),
    collisionRate: mixture.collisionRate(densities, temperature),
    meanFreePath: mixture.meanFreePath(densities, temperature),
  };
}
