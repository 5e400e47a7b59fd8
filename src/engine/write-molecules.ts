// Writes the tables of a run with molecules into the kernel's memory.

import { modesOf } from "../case/types.js";
import { rotationNumber, rotationShare } from "../gas/collision-numbers.js";
import { innerWords, levelBits } from "../gas/levels.js";
import * as Layout from "../generated/layout.js";
import { BOLTZMANN } from "../math/constants.js";
import type { Heap } from "./heap.js";
import type { Model } from "./model.js";
import { reacts } from "./write-reactions.js";

/** Only DSMC with a constant Z and no vibration relaxes alike at every temperature. */
export function ratesVary({ species, hasMolecules }: Model["mixture"], method: Model["settings"]["method"]): boolean {
  const varies = species.some((one) => modesOf(one).length > 0 || typeof one.rotation?.collisionNumber === "object");
  return hasMolecules && method !== "free" && (method !== "dsmc" || varies);
}

export function writeMolecules(heap: Heap, world: Layout.WorldRecord, model: Model): void {
  const { mixture, settings } = model;
  const { count, species, pairs } = mixture;
  world.molecular = 1;
  world.innerWords = innerWords(mixture);
  // Recombination needs the recent temperatures.
  world.ratesVary = Number(ratesVary(mixture, settings.method) || reacts(model));
  world.molecules = heap.allocate(count * Layout.MoleculeRecord.size);
  world.inelasticPairs = heap.allocate(count * count * Layout.InelasticPairRecord.size);
  world.relaxations = heap.allocate(count * Layout.RelaxationRecord.size);
  for (const [s, one] of species.entries()) {
    if (one.rotation?.degrees === 3) world.hasTops = 1;
    const temperatures = modesOf(one);
    const modes = heap.allocate(4 * temperatures.length);
    heap.f32.set(temperatures, modes >>> 2);
    Object.assign(Layout.MoleculeRecord.at(heap, world.molecules, s), {
      rotationDegrees: one.rotation?.degrees ?? 0,
      modeCount: temperatures.length,
      levelBits: levelBits(temperatures.length),
      modes,
    });
    Layout.RelaxationRecord.at(heap, world.relaxations, s).rotationChance = 1 / rotationNumber(mixture, s, 1);
    for (const [r, pair] of pairs[s].entries()) {
      const share = rotationShare(one, pair);
      Object.assign(Layout.InelasticPairRecord.at(heap, world.inelasticPairs, s * count + r), {
        perEnergy: (2 * BOLTZMANN) / pair.reducedMass,
        halfFreedom: 2.5 - pair.omega,
        reach: 1 / (1 - share),
        halfShare: share / 2,
      });
    }
  }
}
