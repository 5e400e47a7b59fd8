// The temperatures of rotation and vibration, as the field and the history have them.
import { modesOf } from "../case/types.js";
import { vibrationalTemperature } from "../gas/levels.js";
import type { Mixture } from "../gas/mixture.js";

export class InnerTemperatures {
  /** Trot and Tvib of the mixture and of each species, as far as they have those modes. */
  readonly names: string[];
  private readonly capacities: number[];
  private readonly modes: number[][];
  private readonly rotating: number[];
  private readonly vibrating: number[];

  constructor({ ids, species }: Pick<Mixture, "ids" | "species">) {
    this.capacities = species.map(({ rotation }) => (rotation?.degrees ?? 0) / 2);
    this.modes = species.map(modesOf);
    this.rotating = [...ids.keys()].filter((s) => this.capacities[s] > 0);
    this.vibrating = [...ids.keys()].filter((s) => this.modes[s].length > 0);
    const namesOf = (name: string, having: number[]): string[] =>
      having.length > 0 ? [name, ...having.map((s) => `${name}_${ids[s]}`)] : [];
    this.names = [...namesOf("Trot", this.rotating), ...namesOf("Tvib", this.vibrating)];
  }

  /** In the order of `names`, from each species' amount and its whole energies over k. What is absent reads zero. */
  of(amounts: ArrayLike<number>, rotation: ArrayLike<number>, vibration: ArrayLike<number>): number[] {
    const { capacities, modes, rotating, vibrating } = this;
    let turning = 0;
    let capacity = 0;
    let swinging = 0;
    for (let s = 0; s < amounts.length; s++) {
      turning += rotation[s];
      capacity += amounts[s] * capacities[s];
      swinging += vibration[s];
    }
    const all = [turning / capacity || 0];
    for (const s of rotating) all.push(rotation[s] / (amounts[s] * capacities[s]) || 0);
    if (vibrating.length > 0) all.push(vibrationalTemperature(modes, amounts, swinging));
    for (const s of vibrating) all.push(vibrationalTemperature([modes[s]], [amounts[s]], vibration[s]));
    return all;
  }
}
