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
    const { heap, world, division, moleculesPerWeight } = this.engine;
    const stride = (world.channelCount * ReactionTallyRecord.size) / 8;
    const tallies = new Float64Array(heap.buffer, world.reactionTallies, world.threadCount * stride);
    for (let at = stride; at < tallies.length; at++) tallies[at % stride] += tallies[at];
    division.ranks?.add(tallies.subarray(0, stride));
    for (const [channel, count] of this.state.total.entries()) {
      const { events, amount, wanted } = ReactionTallyRecord.at(heap, world.reactionTallies, channel);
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
