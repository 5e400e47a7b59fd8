// Reactions, in every method: pairs and triples of a cell's particles are tried at random, apart from their other
// collisions, and react with a chance that depends on all their energy. docs/theory.md gives the model.
import { at, get, put } from "../access";
import { logOfBound, logRateOf } from "../collide/cross-section";
import { commonWeight } from "../collide/dsmc";
import { pairOf } from "../collide/scatter";
import { energyOf } from "../inner/state";
import {
  Cell,
  Channel,
  InelasticPair,
  LUMPING,
  Meeting,
  REACTION_BINS,
  ReactionTally,
  SHORTFALL_COUNTS,
  Warmth,
  world,
} from "../layout";
import { below, randomBits, uniform } from "../math/random";
import { dot3, expOf, larger, smaller, sub } from "../math/simd";
import { endOfBlock, particleAt, runsOf, work } from "../workspace";
import { bear, bury, forgetNewborns, launch, NOWHERE } from "./births";
import { centreOf, kineticEnergyOf, makeProducts } from "./products";

/** Trials for each particle in a step. Only a step far too long asks for more, and the shortfall is counted. */
const MOST_TRIALS: f64 = 30;
/** Keeps the sums of shortfalls whole. */
const MOST_SHORTFALL: f64 = 1e4;
const PER_WORD: f64 = 1.0 / 4294967296;

/** Of the cell in hand: its heaviest weight, and the trials that it should have over those that it gets. */
let heaviest: f32 = 0;
let haste: f64 = 1;
let hasDeaths = false;

/** Five bits of the mantissa of the energy plus 2¹⁰, below its exponent. */
function binOf(energy: f32): u32 {
  return min<u32>((reinterpret<u32>(energy + 1024) >> 18) - (137 << 5), REACTION_BINS - 1);
}

function count(channel: Channel, bin: u32, weight: f32): void {
  const tally = at<ReactionTally>(world.reactionTallies, work.thread * world.channelCount + channel.tally);
  tally.events += 1;
  tally.amount += nearest(weight * world.gaugeScale);
  tally.wanted += nearest(min(haste * get<f64>(channel.shortfalls, bin), MOST_SHORTFALL) * SHORTFALL_COUNTS);
}

/** Leaves each member with this weight. What a heavier one has beyond it goes on as a new particle. */
function evenOut(members: u32, weight: f32): bool {
  for (let place: u32 = 0; place < members; place++) {
    const index = get<u32>(work.members, place);
    if (particleAt(index).weight === weight) continue;
    const rest = bear(index);
    if (rest === NOWHERE) return false;
    particleAt(rest).weight -= weight;
    particleAt(index).weight = weight;
    launch(rest);
  }
  return true;
}

/** The members are in `work.members`. The partner goes first, so that it keeps its place in the cell. */
function carryOut(channel: Channel, members: u32, energy: f32, weight: f32): void {
  const indices = work.members;
  for (let place: u32 = 1; place < members; place++) {
    const index = get<u32>(indices, place);
    if (particleAt(index).speciesIndex !== channel.firstReactant) continue;
    put<u32>(indices, place, get<u32>(indices, 0));
    put<u32>(indices, 0, index);
  }
  if (!evenOut(members, weight)) return;
  const centre = centreOf(members);
  if (channel.productCount > members) put<u32>(indices, 2, bear(get<u32>(indices, 1)));
  if (channel.productCount > members && get<u32>(indices, 2) === NOWHERE) return;
  makeProducts(channel, energy - channel.cost, centre);
  if (channel.productCount > members) launch(get<u32>(indices, 2));
  if (channel.productCount < members) {
    particleAt(get<u32>(indices, 2)).weight = 0;
    hasDeaths = true;
  }
}

/**
 * The members react by the first channel at which the chances add up to `level`. The lightest weight reacts, so their rate
 * goes as the product of the others. Bins up to `lumpedBin` have one chance.
 */
function choose(meeting: Meeting, members: u32, energy: f32, level: f64, lumpedBin: i32): void {
  let lightest = heaviest;
  let left = level;
  for (let place: u32 = 0; place < members; place++) {
    const weight = particleAt(get<u32>(work.members, place)).weight;
    if (weight === 0) return;
    lightest = smaller(lightest, weight);
    left *= <f64>(heaviest / weight);
  }
  left *= <f64>(lightest / heaviest);
  for (let index = meeting.firstChannel; index < meeting.endChannel; index++) {
    const channel = at<Channel>(world.channels, index);
    if (energy < channel.threshold) continue;
    const bin = binOf(energy - channel.threshold);
    left -= <i32>bin <= lumpedBin ? get<f64>(channel.lumped, lumpedBin) : get<f64>(channel.chances, bin);
    if (left >= 0) continue;
    count(channel, bin, lightest);
    if (!world.frozen) carryOut(channel, members, energy, lightest);
    return;
  }
}

/** A meeting's first channel has its lowest threshold. `logBound` is that of σg. */
function tryPair(first: u32, size: u32, logBound: f32): void {
  const bits = randomBits();
  const picks = below(i32x4(size, size - 1, 0, 0), bits);
  const one = first + i32x4.extract_lane(picks, 0);
  let other = first + i32x4.extract_lane(picks, 1);
  other += <u32>(other >= one);
  const a = particleAt(one);
  const b = particleAt(other);
  const kinds = a.speciesIndex * world.speciesCount + b.speciesIndex;
  const meeting = at<Meeting>(world.pairMeetings, kinds);
  if (meeting.firstChannel === meeting.endChannel) return;
  const relative = sub(a.velocity, b.velocity);
  const squaredSpeed = dot3(relative, relative);
  const energy = squaredSpeed / at<InelasticPair>(world.inelasticPairs, kinds).perEnergy + energyOf(a) + energyOf(b);
  if (energy < at<Channel>(world.channels, meeting.firstChannel).threshold) return;
  const level = <f64>(<u32>i32x4.extract_lane(bits, 2)) * PER_WORD;
  put<u32>(work.members, 0, one);
  put<u32>(work.members, 1, other);
  choose(meeting, 2, energy, level * expOf(smaller(logBound - logRateOf(pairOf(a, b), squaredSpeed), 60)), -1);
}

function tryTriple(first: u32, size: u32, lumpedBin: u32): void {
  const bits = randomBits();
  const picks = below(i32x4(size, size - 1, size - 2, 0), bits);
  const one = first + i32x4.extract_lane(picks, 0);
  let two = first + i32x4.extract_lane(picks, 1);
  two += <u32>(two >= one);
  let three = first + i32x4.extract_lane(picks, 2);
  three += <u32>(three >= min(one, two));
  three += <u32>(three >= max(one, two));
  const species = world.speciesCount;
  const kinds = (particleAt(one).speciesIndex * species + particleAt(two).speciesIndex) * species;
  const meeting = at<Meeting>(world.tripleMeetings, kinds + particleAt(three).speciesIndex);
  if (meeting.firstChannel === meeting.endChannel) return;
  put<u32>(work.members, 0, one);
  put<u32>(work.members, 1, two);
  put<u32>(work.members, 2, three);
  const energy =
    kineticEnergyOf(3, centreOf(3)) +
    energyOf(particleAt(one)) +
    energyOf(particleAt(two)) +
    energyOf(particleAt(three));
  const level = <f64>(<u32>i32x4.extract_lane(bits, 3)) * PER_WORD;
  choose(meeting, 3, energy, level * get<f64>(world.tripleBounds, lumpedBin), lumpedBin);
}

/** Comes last before the move, since it leaves the species out of their runs. Parts of a trial carry over from cell to cell. */
export function react(): void {
  forgetNewborns();
  if (endOfBlock() - work.first < 2) return;
  const logBound = logOfBound();
  const halfSweep = 0.5 * world.timeStep * expOf(logBound);
  let pairs = <f64>uniform();
  let triples = (<f64>(<u32>i32x4.extract_lane(randomBits(), 0)) + 0.5) * PER_WORD;
  hasDeaths = false;
  for (let cell = work.firstCell; cell < work.endCell; cell++) {
    const first = get<u32>(runsOf(cell), 0);
    const size = get<u32>(runsOf(cell), world.speciesCount) - first;
    if (size < 2) continue;
    heaviest = work.lowWeight === work.highWeight ? work.highWeight : abs(commonWeight(first, first + size));
    const n = <f64>(<i32>size);
    const density = <f64>at<Cell>(world.cells, cell).density * heaviest;
    const orderedPairs = density * n * (n - 1);
    const lumpedBin = binOf(larger(at<Warmth>(world.warmths, cell).recent, 0) / <f32>LUMPING);
    const sweep = world.tripleBounds ? world.timeStep * get<f64>(world.tripleBounds, lumpedBin) * (1.0 / 6) : 0;
    const pairTrials = halfSweep * orderedPairs;
    const tripleTrials = sweep * orderedPairs * density * (n - 2);
    haste = pairTrials + tripleTrials > MOST_TRIALS * n ? (pairTrials + tripleTrials) / (MOST_TRIALS * n) : 1;
    pairs += pairTrials / haste;
    triples += tripleTrials / haste;
    // Only in random order do the two undo each other. A molecule made after all the pairs would cool before it could break.
    while (triples >= 1 || pairs >= 1) {
      if (triples >= 1 && uniform() * (floor(pairs) + floor(triples)) < floor(triples)) {
        tryTriple(first, size, lumpedBin);
        triples--;
      } else {
        tryPair(first, size, logBound);
        pairs--;
      }
    }
  }
  if (hasDeaths) bury();
}
