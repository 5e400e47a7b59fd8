// The reactions of a summary, and the warnings that their counts give.

import { isOpen } from "../case/boundaries.js";
import { isCatalytic } from "../case/reactions/catalysis.js";
import { formatEquation } from "../case/reactions/equation.js";
import { tallyOf } from "../engine/write-reactions.js";
import { processesOf } from "../gas/reactions/processes.js";
import { rounded, sum } from "../math/portable.js";
import type { RunFacts } from "./facts.js";

export interface ReactionWay {
  /** Over the whole run: among the particles, and among the molecules that those stand for. */
  events: number;
  molecules: number;
  /** Molecular reactions a second in the whole domain, since averaging began. */
  rate: number;
  rate_se: number;
  /** The share of its Arrhenius rate that collisions could supply. */
  supplied: number;
}

export interface ReactionTotals {
  equation: string;
  forward: ReactionWay;
  reverse?: ReactionWay;
}

const NOTABLE_SHORTFALL = 0.05;
/** Standard deviations between the two ways that show a closed gas still to be reacting. */
const SIGNIFICANT = 5;
const MOST_NAMED = 8;

export function reactionsOf({ model, reactions, averaging, step, timeStep }: RunFacts): ReactionTotals[] {
  const duration = averaging ? (step - averaging.start) * timeStep : 0;
  const wayOf = (process: number, isReverse: boolean): ReactionWay => {
    const [total, before] = [reactions?.total, reactions?.beforeAveraging].map(
      (counts) => counts?.[tallyOf({ process, isReverse })] ?? { events: 0, molecules: 0, wanted: 0 },
    );
    const rate = duration > 0 ? (total.molecules - before.molecules) / duration : 0;
    return {
      events: total.events,
      molecules: rounded(total.molecules, 10),
      rate: rounded(rate, 10),
      rate_se: rounded(rate / Math.sqrt(total.events - before.events || 1), 4),
      supplied: total.events > 0 ? rounded(total.events / total.wanted) : 1,
    };
  };
  return processesOf(model.spec).map((process, index) => ({
    equation: formatEquation(process),
    forward: wayOf(index, false),
    ...(process.reversible && { reverse: wayOf(index, true) }),
  }));
}

function shortfallWarnings(rows: ReactionTotals[]): string[] {
  const short = rows
    .map(({ equation, forward, reverse }) => {
      const ways = [forward, ...(reverse ? [reverse] : [])];
      const events = sum(ways.map((way) => way.events));
      return { equation, share: events / sum(ways.map((way) => way.events / way.supplied)) };
    })
    .filter(({ share }) => share < 1 - NOTABLE_SHORTFALL)
    .sort((a, b) => a.share - b.share);
  if (short.length === 0) return [];
  const named = short
    .slice(0, MOST_NAMED)
    .map(({ equation, share }) => `${equation} ran at ${rounded(100 * share, 2)} %`);
  const more = short.length > MOST_NAMED ? `, and summary.json has ${short.length - MOST_NAMED} more` : "";
  return [
    `Collisions cannot supply every Arrhenius rate: ${named.join(", ")} of it${more}. Equilibrium is not affected. If the full rate matters, give those pairs a larger diameter, or lower A.`,
  ];
}

/** In a closed gas that has come to rest, what the reactions make of each species adds up to nothing. */
function unfinishedWarnings({ model: { spec }, averaging }: RunFacts, rows: ReactionTotals[]): string[] {
  if (!averaging || isOpen(spec) || spec.time.end !== undefined || spec.solver.frozen) return [];
  const processes = processesOf(spec);
  const changing = Object.keys(spec.species).find((id) => {
    const gains = processes.map(({ reactants, products }) =>
      sum([products, reactants].map((side, back) => (1 - 2 * back) * side.filter((one) => one === id).length)),
    );
    const net = sum(rows.map(({ forward, reverse }, row) => gains[row] * (forward.rate - (reverse?.rate ?? 0))));
    const errors = rows.flatMap(({ forward, reverse }, row) =>
      [forward, reverse].map((way) => gains[row] * (way?.rate_se ?? 0)),
    );
    return Math.abs(net) > SIGNIFICANT * Math.sqrt(sum(errors.map((error) => error * error)));
  });
  return changing && !isCatalytic(spec)
    ? [
        `The gas is still reacting, too slowly for the run to wait: the amount of ${changing} has not settled. Give time.end.`,
      ]
    : [];
}

export function reactionWarnings(facts: RunFacts): string[] {
  const rows = reactionsOf(facts);
  return [...shortfallWarnings(rows), ...unfinishedWarnings(facts, rows)];
}
