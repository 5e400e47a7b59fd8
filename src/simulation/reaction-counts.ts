// How often each reaction has happened, each way.
import type { Engine } from "../engine/engine.js";
import { ReactionTallyRecord, SHORTFALL_COUNTS } from "../generated/layout.js";
import type { ReactionCount, ReactionFacts } from "../results/facts.js";

export class ReactionCounts {
  private readonly state: ReactionFacts;

  constructor(
    private readonly engine: Engine,
    saved?: ReactionFacts,
  ) {
    const none = (): ReactionCount[] =>
      Array.from({ length: engine.world.channelCount }, () => ({ events: 0, molecules: 0, wanted: 0 }));
    this.state = saved ? structuredClone(saved) : { total: none(), beforeAveraging: none() };
  }

  /** Follows each step, while the weights are still those that the kernel counted in. */
  collect(): void {
    const { heap, world, moleculesPerWeight } = this.engine;
    const words = ReactionTallyRecord.size / 8;
    const stride = world.channelCount * words;
    const tallies = new Float64Array(heap.buffer, world.reactionTallies, world.threadCount * stride);
    for (const [channel, count] of this.state.total.entries()) {
      let [events, amount, wanted] = [0, 0, 0];
      for (let at = channel * words; at < tallies.length; at += stride) {
        if (tallies[at] === 0) continue;
        const tally = new ReactionTallyRecord(heap, world.reactionTallies + 8 * at);
        events += tally.events;
        amount += tally.amount;
        wanted += tally.wanted;
      }
      count.events += events;
      count.molecules += (amount / world.gaugeScale) * moleculesPerWeight;
      count.wanted += wanted / SHORTFALL_COUNTS;
    }
    tallies.fill(0);
  }

  startAveraging(): void {
    this.state.beforeAveraging = structuredClone(this.state.total);
  }

  save(): ReactionFacts {
    return this.state;
  }
}
