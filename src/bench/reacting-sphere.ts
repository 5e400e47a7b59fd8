// A sphere in air at 7.5 km/s and a Knudsen number of 0.05, with only such physics as SPARTA has too.
import { airReactions } from "../case/reactions/built-in.js";
import type { Case } from "../case/types.js";
import { defineCase } from "../input/load.js";

/** SPARTA has no equilibrium constants. These are the fits in its data/air.tce for the two exchanges run backwards. */
const REVERSES = [
  { equation: "O2 + N => NO + O", A: 4.601e-15, b: -0.546 },
  { equation: "NO + N => N2 + O", A: 4.059e-12, b: -1.359 },
];

export function reactingSphere(...set: string[]): Case {
  const constant = { rotation: { collisionNumber: 5 }, vibration: { collisionNumber: 50 } };
  return defineCase(
    {
      name: "Sphere in reacting air",
      species: { N2: constant, O2: constant, NO: constant },
      reactions: [...airReactions.map((one) => ({ ...one, equation: one.equation.replace("<=>", "=>") })), ...REVERSES],
      freeStream: { numberDensity: 8e19, temperature: 200, fractions: { N2: 0.79, O2: 0.21 }, speed: 7500 },
      domain: { x: [-0.35, 0.2], r: [0, 0.35] },
      bodies: [{ name: "sphere", sphere: { radius: 0.15 }, wall: { temperature: 1000 } }],
    },
    { set },
  );
}
