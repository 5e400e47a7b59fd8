import type { Case } from "../types.js";
import type { Equation } from "./equation.js";

/** A reaction as a case or a file gives it, before its species are known. */
export interface WrittenReaction extends Equation {
  /** Reads A, in SI units, once the reaction is known to be of a kind that we have. */
  factor(): number;
  b: number;
  activationTemperature: number;
  /** With M: the factor for each partner, by name, and for those left out. */
  efficiencies?(species: Case["species"]): Record<string, number>;
  defaultEfficiency?: number;
  /** The heat that the file says it gives off, over k. */
  statedHeat?: number;
  /** Refuses the reaction, naming its line. */
  fail(message: string): never;
}
