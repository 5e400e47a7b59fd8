// The keys of a reaction.
import { z } from "zod";
import { group, list, quantity, table, text } from "../fields.js";
import { molecularEnergy } from "../species/schema.js";

const FACTOR =
  "The factor A in k = A·T^b·exp(−θ/T): in m^3/s for two reactants and m^6/s for three, or with a unit such as cm^3/mol/s.";
const REACTIONS = "The reactions in the gas: air, a SPARTA .tce file, a Cantera .yaml file, or a list.";

const efficiency = (description: string) => quantity("number", { min: 0, max: 1e6 }, description);

export const reactionSchema = group(
  {
    equation: text("An equation, such as O2 + M <=> O + O + M. With => it runs one way only, and M is any partner."),
    A: z
      .union([z.number(), z.string()], { error: `Expected ${FACTOR.replace("T", "t")}` })
      .meta({ description: FACTOR }),
    b: quantity("number", { min: -10, max: 10 }, "The exponent b. Default 0.").optional(),
    activationTemperature: molecularEnergy(
      -1e4,
      "The activation energy θ, over k or with a unit of energy. Default 0.",
    ).optional(),
    efficiencies: table(efficiency("A factor."), "With M: a table of the factor on A for each partner.").optional(),
    defaultEfficiency: efficiency("That of the partners which the table leaves out. Default 1.").optional(),
  },
  "One reaction.",
);

export const reactionsSchema = z
  .union([z.string(), list(reactionSchema, "A list of reactions.")], {
    error: `Expected ${REACTIONS.replace("T", "t")}`,
  })
  .meta({ description: REACTIONS });

export type ParsedReaction = z.output<typeof reactionSchema>;
