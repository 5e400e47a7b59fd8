// Writes the tables of a run with reactions into the kernel's memory.
import { changedIn } from "../case/reactions/equation.js";
import { type Channel, channelsOf, meetingKeyOf } from "../gas/reactions/channels.js";
import { processesOf } from "../gas/reactions/processes.js";
import * as Layout from "../generated/layout.js";
import { sum } from "../math/portable.js";
import type { Heap } from "./heap.js";
import type { Model } from "./model.js";

export function reacts({
  spec,
  settings,
}: Pick<Model, "spec"> & { settings: Pick<Model["settings"], "method"> }): boolean {
  return settings.method !== "free" && processesOf(spec).length > 0;
}

/** Each process has a tally for its way forward, and then one for its way back. */
export function tallyOf({ process, isReverse }: Pick<Channel, "process" | "isReverse">): number {
  return 2 * process + Number(isReverse);
}

function writeTable(heap: Heap, values: number[]): number {
  const address = heap.allocate(8 * values.length);
  new Float64Array(heap.buffer, address, values.length).set(values);
  return address;
}

function writeChannel(heap: Heap, address: number, index: number, channel: Channel, { mixture }: Model): void {
  const { reactants, threshold, cost } = channel;
  const made = changedIn(channel.products, reactants);
  const partners = changedIn(channel.products, made);
  const [firstProduct, secondProduct, thirdProduct = 0] = [...partners, ...made];
  const productCount = channel.products.length;
  const [chances, shortfalls, lumped] = [channel.chances, channel.shortfalls, channel.lumped].map((values) =>
    writeTable(heap, values),
  );
  Object.assign(Layout.ChannelRecord.at(heap, address, index), {
    threshold,
    cost,
    // Two products leave as those that collide arrive, with the faster more likely.
    halfFreedom: productCount === 2 ? 2.5 - mixture.pairs[firstProduct][secondProduct].omega : 3,
    firstReactant: partners[0] ?? reactants[0],
    productCount,
    firstProduct,
    secondProduct,
    thirdProduct,
    chances,
    shortfalls,
    lumped,
    tally: tallyOf(channel),
  });
}

/** `keys` are those of the channels, in their order. */
function writeMeetings(heap: Heap, keys: string[], species: number, members: 2 | 3): number {
  const count = species * species * (members === 3 ? species : 1);
  const address = heap.allocate(count * Layout.MeetingRecord.size);
  for (let index = 0; index < count; index++) {
    const digits = [1, species, species * species].slice(0, members).map((unit) => Math.floor(index / unit) % species);
    const key = meetingKeyOf({ reactants: digits });
    if (!keys.includes(key)) continue;
    Object.assign(Layout.MeetingRecord.at(heap, address, index), {
      firstChannel: keys.indexOf(key),
      endChannel: keys.lastIndexOf(key) + 1,
    });
  }
  return address;
}

/** The most that the chances of any triple add up to, when the bins up to each are lumped. */
function tripleBoundsOf(triples: Channel[]): number[] {
  const meetings = [...new Set(triples.map(meetingKeyOf))].map((key) =>
    triples.filter((one) => meetingKeyOf(one) === key),
  );
  return triples[0].lumped.map((_, bin) =>
    Math.max(
      ...meetings.map((own) => sum(own.map(({ chances, lumped }) => Math.max(lumped[bin], ...chances.slice(bin + 1))))),
    ),
  );
}

export function writeReactions(heap: Heap, world: Layout.WorldRecord, model: Model): void {
  const { spec, mixture } = model;
  const processes = processesOf(spec);
  const unsorted = channelsOf(mixture, processes);
  const rankOf = (channel: Channel): number => unsorted.findIndex((one) => meetingKeyOf(one) === meetingKeyOf(channel));
  const channels = unsorted
    .map((channel) => ({ channel, rank: rankOf(channel) }))
    .sort((a, b) => a.rank - b.rank || a.channel.threshold - b.channel.threshold)
    .map(({ channel }) => channel);
  const keys = channels.map(meetingKeyOf);
  const triples = channels.filter(({ reactants }) => reactants.length === 3);
  world.frozen = Number(spec.solver.frozen ?? false);
  world.channelCount = 2 * processes.length;
  world.channels = heap.allocate(channels.length * Layout.ChannelRecord.size);
  for (const [index, channel] of channels.entries()) writeChannel(heap, world.channels, index, channel, model);
  world.pairMeetings = writeMeetings(heap, keys, mixture.count, 2);
  if (triples.length === 0) return;
  world.tripleMeetings = writeMeetings(heap, keys, mixture.count, 3);
  world.tripleBounds = writeTable(heap, tripleBoundsOf(triples));
}
