// Writes the tables that stay the same throughout a run into the kernel's memory.
import { isCatalytic } from "../case/reactions/catalysis.js";
import * as Layout from "../generated/layout.js";
import { baseOf, skinAlong } from "../geometry/frame.js";
import { lengthOf, normalOf } from "../geometry/lines.js";
import { BOLTZMANN } from "../math/constants.js";
import { ln, sum } from "../math/portable.js";
import { Emitters } from "./emitters.js";
import type { Heap } from "./heap.js";
import { type Model, shareOf } from "./model.js";
import { planeObstacles, type Surroundings, surroundingsOf } from "./surroundings.js";
import { writeBoundaries } from "./write-boundaries.js";
import { writeFacets } from "./write-facets.js";
import { writeMolecules } from "./write-molecules.js";
import { reacts, writeReactions } from "./write-reactions.js";

const METHODS = {
  free: Layout.METHOD_FREE,
  esbgk: Layout.METHOD_ESBGK,
  dsmc: Layout.METHOD_DSMC,
  hybrid: Layout.METHOD_HYBRID,
};
/** As a share of the largest coordinate: 450 steps of f64, where a flight's errors come to a few. */
const CLEARANCE = 1e-13;

/** What the velocity that traces are dragged towards is a mean over. docs/theory.md gives the reason. */
const CURRENT_MEMORY = { particles: 20_000, steps: 1000, stepsInFrames: 50 };

function writeSettings(world: Layout.WorldRecord, { spec, settings, frame, mixture }: Model): void {
  const { method, columns, rows, layers } = settings;
  world.seed = settings.seed;
  world.method = METHODS[method];
  world.order = settings.order;
  world.matched = Number(settings.exchange === "matched" && mixture.count > 1);
  world.speciesCount = mixture.count;
  world.columns = columns;
  world.rows = rows;
  world.axisymmetric = Number(frame.axisymmetric);
  // Both methods accept unequal weights in a cell, but both are biased by them where particles are few.
  world.weighted = Number(frame.axisymmetric || settings.reweighs !== undefined || isCatalytic(spec));
  [world.kickX, world.kickY, world.kickZ] = (spec.acceleration ?? [0, 0, 0]).map((part) => part / 2);
  if (frame.hasX) {
    world.width = frame.x1 - frame.x0;
    world.columnScale = columns / world.width;
  }
  if (frame.hasY) {
    world.bottom = frame.y0 - baseOf(frame);
    world.top = frame.y1 - baseOf(frame);
    world.rowScale = rows / (frame.y1 - frame.y0);
  }
  if (layers) {
    world.layers = layers;
    world.depth = frame.z1 - frame.z0;
    world.layerScale = layers / world.depth;
  }
  // A domain far from zero has walls that are rounded more coarsely than its own size would need.
  const rounding =
    8 * Number.EPSILON * Math.max(...[frame.x0, frame.x1, frame.y0, frame.y1, frame.originZ].map(Math.abs));
  world.clearance = Math.max(CLEARANCE * Math.max(world.width, world.top, world.depth), rounding);
  world.skin = Math.max(
    skinAlong(frame, Number(frame.hasX), Number(frame.hasY), Number(frame.hasZ)),
    4 * world.clearance,
  );
}

function writeSpecies(heap: Heap, world: Layout.WorldRecord, model: Model): void {
  const { mixture, spec } = model;
  const { count, masses } = mixture;
  world.traces = sum(masses.map((_, s) => (shareOf(model, s) < 1 ? 2 ** s : 0)));
  world.currentMemory = CURRENT_MEMORY.particles;
  world.currentSteps = CURRENT_MEMORY[spec.time.frames ? "stepsInFrames" : "steps"];
  world.species = heap.allocate(count * Layout.SpeciesRecord.size);
  world.pairs = heap.allocate(count * count * Layout.PairRecord.size);
  world.hasSoftPairs = Number(mixture.pairs.flat().some(({ alpha }) => alpha !== 1));
  for (const [s, mass] of masses.entries()) {
    Object.assign(Layout.SpeciesRecord.at(heap, world.species, s), {
      mass: mass / BOLTZMANN,
      speed: Math.sqrt(BOLTZMANN / mass),
      share: shareOf(model, s),
    });
    for (const [r, { sweepFactor, omega, alpha }] of mixture.pairs[s].entries()) {
      // The two recoils must sum to exactly 1 in f32, or every collision would gain or lose the same bit of energy.
      const larger = Math.fround(Math.max(mass, masses[r]) / (mass + masses[r]));
      const recoil = masses[r] >= mass ? larger : 1 - larger;
      const pair = { logRate: ln(sweepFactor), exponent: 1 - omega, recoil, inverseAlpha: 1 / alpha };
      Object.assign(Layout.PairRecord.at(heap, world.pairs, s * count + r), pair);
    }
  }
}

/** Segments follow their outlines, so neighbours in the list are neighbours in space and make a good tree as they are. */
function writeSegments(heap: Heap, world: Layout.WorldRecord, { surfaces: { segments }, frame }: Model): void {
  let branches = 1;
  while (3 * branches + 1 < segments.length) branches = 4 * branches + 1;
  world.segmentCount = segments.length;
  world.branchCount = branches;
  world.segments = heap.allocate(segments.length * Layout.SegmentRecord.size);
  world.branches = heap.allocate(branches * Layout.BranchRecord.size);
  const { f32 } = heap;
  const { lowX, lowY, highX, highY, size } = Layout.BranchWords;
  const first = world.branches >>> 2;
  for (let branch = 0; branch < branches; branch++) {
    f32.fill(Number.POSITIVE_INFINITY, first + branch * size + lowX, first + branch * size + highX);
    f32.fill(Number.NEGATIVE_INFINITY, first + branch * size + highX, first + (branch + 1) * size);
  }
  for (const [index, segment] of segments.entries()) {
    const [x0, y0, x1, y1] = [
      segment.x0 - frame.originX,
      segment.y0 - frame.originY,
      segment.x1 - frame.originX,
      segment.y1 - frame.originY,
    ];
    const [normalX, normalY] = normalOf(segment);
    Object.assign(Layout.SegmentRecord.at(heap, world.segments, index), {
      x0: x0 + world.clearance * normalX,
      y0: segment.y0 - baseOf(frame) + world.clearance * normalY,
      normalX,
      normalY,
      length: lengthOf(segment),
      skin: skinAlong(frame, normalX, normalY),
      element: segment.element,
    });
    const margin = 3 * world.skin;
    for (let node = branches + index; node > 0; node = (node - 1) >> 2) {
      const lane = first + ((node - 1) >> 2) * size + ((node - 1) & 3);
      f32[lane + lowX] = Math.min(f32[lane + lowX], x0 - margin, x1 - margin);
      f32[lane + lowY] = Math.min(f32[lane + lowY], y0 - margin, y1 - margin);
      f32[lane + highX] = Math.max(f32[lane + highX], x0 + margin, x1 + margin);
      f32[lane + highY] = Math.max(f32[lane + highY], y0 + margin, y1 + margin);
    }
  }
}

/** What the engine needs to write each grid. */
export interface Written {
  emitters: Emitters;
  surroundings: Surroundings;
}

export function writeModel(heap: Heap, world: Layout.WorldRecord, model: Model): Written {
  const { facets } = model.surfaces;
  writeSettings(world, model);
  writeSpecies(heap, world, model);
  if (model.mixture.hasMolecules) writeMolecules(heap, world, model);
  if (reacts(model)) writeReactions(heap, world, model);
  writeBoundaries(heap, world, model);
  writeSegments(heap, world, model);
  const emitters = new Emitters(heap, world, model);
  const walls = facets ? writeFacets(heap, world, model, facets) : planeObstacles(model, world.skin);
  const hasWalls = world.facetCount + world.segmentCount > 0;
  return { emitters, surroundings: surroundingsOf(heap, world, model, hasWalls ? walls : undefined) };
}
