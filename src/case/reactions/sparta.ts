// SPARTA's .tce files: a line with the equation, then one with its type, its style and five coefficients.
import { BOLTZMANN } from "../../math/constants.js";
import { contentLines } from "../decode.js";
import { InputError } from "../errors.js";
import type { Case } from "../types.js";
import { readNumber } from "../units.js";
import { ANY_PARTNER, parseEquation } from "./equation.js";
import { factorOf } from "./rate-units.js";
import type { WrittenReaction } from "./written.js";

const COEFFICIENTS = "Expected the type (D, E, I or R), the style A, and five numbers: degrees, Ea, A, b and the heat.";

/** A recombination names its partner among its products alone: a species, "atom", "mol", or none for any. */
interface Recombination {
  pair: string;
  partner: string | undefined;
}

/** Of the recombinations of one pair, only the one that names a partner most closely has it. */
function takes(own: Recombination, all: Recombination[], id: string, species: Case["species"]): boolean {
  const named = all.filter(({ pair }) => pair === own.pair).map(({ partner }) => partner);
  return [id, species[id].rotation ? "mol" : "atom"].find((one) => named.includes(one)) === own.partner;
}

export function readSpartaReactions(text: string, file: string): WrittenReaction[] {
  const lines = [...contentLines(text, /#.*/)];
  const recombinations: Recombination[] = [];
  return lines.flatMap(({ line, text: written }, index): WrittenReaction[] => {
    if (index % 2 === 1) return [];
    const failAt = (at: number) => (message: string) => {
      throw new InputError({ file, line: at, message: `${written.trim()}: ${message}` });
    };
    const fail: (message: string) => never = failAt(line);
    const { reactants, products } = parseEquation(written, fail);
    const next = lines[index + 1] ?? fail(`The file ends here. ${COEFFICIENTS}`);
    const failBelow: (message: string) => never = failAt(next.line);
    const [type, style = "", ...words] = next.text.trim().toUpperCase().split(/\s+/);
    const numbers = words.map((word) => readNumber(word) ?? Number.NaN);
    if (style === "Q") failBelow("Knudsen lacks the quantum-kinetic model. Give Arrhenius rates, with the style A.");
    if (!/^[DEIR]$/.test(type) || style !== "A" || numbers.length !== 5 || numbers.some(Number.isNaN))
      failBelow(COEFFICIENTS);
    const [, activation, A, b, heat] = numbers;
    const reaction: WrittenReaction = {
      reactants,
      products,
      reversible: false,
      factor: () => factorOf(A, { reactants: reactants.length, b }, failBelow),
      b,
      activationTemperature: activation / BOLTZMANN,
      statedHeat: heat / BOLTZMANN,
      fail,
    };
    if (type !== "R") return [reaction];
    const own = { pair: reactants.toSorted().join(" "), partner: products.at(1) };
    recombinations.push(own);
    const isNamed = own.partner !== undefined && !["atom", "mol"].includes(own.partner);
    products[1] = isNamed ? products[1] : ANY_PARTNER;
    reactants.push(products[1]);
    const efficiencies = (species: Case["species"]): Record<string, number> =>
      Object.fromEntries(Object.keys(species).map((id) => [id, Number(takes(own, recombinations, id, species))]));
    return [isNamed ? reaction : { ...reaction, efficiencies }];
  });
}
