// Reacting air in equilibrium and by the rate equations. It shares no code and no constants with the solver.
import type { Case } from "../src/case/types.js";

export const AIR = ["N2", "O2", "NO", "N", "O"] as const;
export type Densities = Record<string, number>;

const [K, H] = [1.380649e-23, 6.62607015e-34];
/** Mass, formation energy, ground-state degeneracy, and for a molecule σ·θ of rotation and θ of vibration. */
const DATA: Record<
  string,
  [mass: number, formation: number, degeneracy: number, rotation?: number, vibration?: number]
> = {
  N2: [4.652e-26, 0, 1, 5.726, 3393],
  O2: [5.314e-26, 0, 3, 4.138, 2273],
  NO: [4.983e-26, 10962, 4, 2.44, 2739],
  N: [2.326e-26, 56822, 4],
  O: [2.657e-26, 29976, 9],
};

function partition(id: string, T: number): number {
  const [mass, formation, degeneracy, rotation, vibration] = DATA[id];
  const inner = rotation && vibration ? T / rotation / (1 - Math.exp(-vibration / T)) : 1;
  return degeneracy * ((2 * Math.PI * mass * K * T) / (H * H)) ** 1.5 * inner * Math.exp(-formation / T);
}

/** Over k, in a cubic metre. */
function energyOf(densities: Densities, T: number): number {
  return AIR.reduce((total, id) => {
    const [, formation, , , vibration] = DATA[id];
    const inner = vibration ? T + vibration / (Math.exp(vibration / T) - 1) : 0;
    return total + densities[id] * (formation + 1.5 * T + inner);
  }, 0);
}

/** Where a rising function passes zero. */
function root(rising: (value: number) => number, low: number, high: number): number {
  const middle = (low + high) / 2;
  if (high - low < 1e-11 * high) return middle;
  return rising(middle) > 0 ? root(rising, low, middle) : root(rising, middle, high);
}

function compositionAt(T: number, nitrogen: number, oxygen: number): Densities {
  const [n2, o2, no] = [
    ["N2", "N", "N"],
    ["O2", "O", "O"],
    ["NO", "N", "O"],
  ].map(([molecule, a, b]) => partition(molecule, T) / (partition(a, T) * partition(b, T)));
  const withAtoms = (N: number): Densities => {
    const O = (2 * oxygen) / (1 + no * N + Math.sqrt((1 + no * N) ** 2 + 8 * o2 * oxygen));
    return { N, O, N2: n2 * N * N, O2: o2 * O * O, NO: no * N * O };
  };
  const excess = ({ N, N2, NO }: Densities): number => N + 2 * N2 + NO - nitrogen;
  return withAtoms(root((N) => excess(withAtoms(N)), 0, nitrogen));
}

export interface AirState {
  T: number;
  densities: Densities;
}

export function startOf({ initial: [{ numberDensity, temperature, fractions }] }: Case): AirState {
  return { T: temperature, densities: Object.fromEntries(AIR.map((id) => [id, numberDensity * (fractions[id] ?? 0)])) };
}

/** At the same volume and energy. */
export function equilibriumOf({ T: first, densities }: AirState): AirState {
  const { N, O, N2, O2, NO } = densities;
  const at = (T: number): Densities => compositionAt(T, N + 2 * N2 + NO, O + 2 * O2 + NO);
  const T = root((trial) => energyOf(at(trial), trial) - energyOf(densities, first), 1000, 50_000);
  return { T, densities: at(T) };
}

export interface Step {
  reactants: string[];
  products: string[];
  A: number;
  b: number;
  activationTemperature: number;
}

/** The reactions in a cubic metre and second, forward and back. */
export function ratesOf(
  { reactants, products, A, b, activationTemperature }: Step,
  { T, densities }: AirState,
): number[] {
  const productOf = (ids: string[], value: (id: string) => number): number =>
    ids.reduce((total, id) => total * value(id), 1);
  const coefficient = A * T ** b * Math.exp(-activationTemperature / T);
  const constant = productOf(products, (id) => partition(id, T)) / productOf(reactants, (id) => partition(id, T));
  return [
    coefficient * productOf(reactants, (id) => densities[id]),
    (coefficient / constant) * productOf(products, (id) => densities[id]),
  ];
}

/** All modes have one temperature. The state at each of the times, by the midpoint rule. */
export function followRates(steps: Step[], start: AirState, times: ArrayLike<number>, longestStep: number): AirState[] {
  const energy = energyOf(start.densities, start.T);
  const advanced = (from: AirState, by: AirState, duration: number): AirState => {
    const densities = { ...from.densities };
    for (const step of steps) {
      const [forward, back] = ratesOf(step, by);
      for (const id of step.reactants) densities[id] -= (forward - back) * duration;
      for (const id of step.products) densities[id] += (forward - back) * duration;
    }
    return { densities, T: root((T) => energyOf(densities, T) - energy, 100, 1e5) };
  };
  let [state, now] = [start, 0];
  return Array.from(times, (time) => {
    while (now < time) {
      const duration = Math.min(longestStep, time - now);
      state = advanced(state, advanced(state, state, duration / 2), duration);
      now = Math.min(now + longestStep, time);
    }
    return state;
  });
}
