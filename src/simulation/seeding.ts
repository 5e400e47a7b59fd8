// The particles at time zero.
import type { InitialGas, Point, Region } from "../case/types.js";
import type { Engine } from "../engine/engine.js";
import type { Model } from "../engine/model.js";
import { inflowsOf } from "../gas/flux.js";
import { innerWords } from "../gas/levels.js";
import { ParticleWords } from "../generated/layout.js";
import { SOLID } from "../geometry/forks.js";
import { type Box, depthAt, sizeOfBox, speedIn, within } from "../geometry/frame.js";
import type { Grid } from "../geometry/grid.js";
import { pointIn, type Trapezoid } from "../geometry/pockets.js";
import { highOf, lowOf } from "../geometry/spatial/polygons.js";
import { Room } from "../geometry/spatial/room.js";
import { BOLTZMANN } from "../math/constants.js";
import { sum } from "../math/portable.js";
import { Random } from "../math/random.js";
import { seedInner } from "./inner-states.js";

const { size: WORDS, vx: VX } = ParticleWords;
const SEEDING_STREAM = -1;
const MOST_TRIES = 1000;

/** Where a state fills one pocket of gas. `room` is its volume over the weight there. */
interface Place {
  /** For a pocket that walls bound: its trapezoids. Otherwise it is the whole rectangle. */
  trapezoids?: Trapezoid[];
  /** In space: whether walls run through the box, all of whose pockets are then filled together. */
  isCut?: boolean;
  rect: Box;
  room: number;
  weight: number;
}

/** Cutting a box in space costs too much to do again for each species. */
const cutVolumes = new WeakMap<Grid, Map<string, (number | undefined)[]>>();

function placeInSpace(room: Room, grid: Grid, region: Region | undefined): (leaf: number, rect: Box) => Place {
  const known = cutVolumes.get(grid) ?? new Map<string, number[]>();
  const volumes = known.get(JSON.stringify(region ?? {})) ?? [];
  cutVolumes.set(grid, known.set(JSON.stringify(region ?? {}), volumes));
  return (leaf, rect) => {
    const isCut = room.wallIndex.tree.someIn([...lowOf(rect), ...highOf(rect)], () => true);
    volumes[leaf] ??= isCut || region ? sum(room.patchOf(rect).pockets.map(({ size }) => size)) : sizeOfBox(rect);
    return { isCut, rect, room: volumes[leaf], weight: 1 };
  };
}

function forEachPlace({ space }: Model, grid: Grid, { region }: InitialGas, visit: (place: Place) => void): void {
  const inSpace = space instanceof Room ? placeInSpace(space, grid, region) : undefined;
  for (let leaf = 0; leaf < grid.leaves.count; leaf++) {
    const rect = within(grid.leaves.rect(leaf), region);
    if (grid.data.entries[leaf] === SOLID || sizeOfBox(rect) === 0) continue;
    if (inSpace) visit(inSpace(leaf, rect));
    if (space instanceof Room) continue;
    const patch = space.patchOf(rect);
    for (const [index, { size, y, inside }] of patch.pockets.entries()) {
      const weight = grid.weightAt(grid.y[grid.cellAt(...inside)]);
      const trapezoids = patch.clear ? undefined : patch.division.slabs.flat().filter(({ pocket }) => pocket === index);
      visit({ trapezoids, rect, room: (size * depthAt(grid.frame, y)) / weight, weight });
    }
  }
}

/** The particles that a state takes, for each unit of number density over the molecules in a unit of weight. With
 * no grid, all weights are alike. */
export function roomOf(model: Model, grid: Grid | undefined, state: InitialGas): number {
  if (!grid) {
    const box = within(model.frame, state.region);
    if (!state.region) return sum(model.chambers.all.map(({ volume }) => volume));
    return sizeOfBox(box) > 0 ? sum(model.space.patchOf(box).pockets.map(({ size }) => size)) : 0;
  }
  if (!state.region) return sum(grid.volume.map((volume, cell) => volume / grid.weightAt(grid.y[cell])));
  let total = 0;
  forEachPlace(model, grid, state, ({ room }) => {
    total += room;
  });
  return total;
}

/** Enough that the initial gas, or what the streams will hold in the domain, comes to `solver.particles`. */
export function firstMoleculesPerWeight(model: Model, grid?: Grid): number {
  const { spec, settings, frame, mixture, surfaces } = model;
  const initial = sum(spec.initial.map((state) => state.numberDensity * roomOf(model, grid, state)));
  const held = surfaces.elements.flatMap((element) =>
    inflowsOf(element, mixture).map(({ rate, thermalSpeed }) => {
      const velocity = (element.boundary.type === "stream" && element.boundary.gas.velocity) || [0, 0, 0];
      return (
        ((rate / (grid?.weightAt(element.middle[1]) ?? 1)) * frame.widest) /
        (speedIn(frame, velocity) + 1.6 * thermalSpeed)
      );
    }),
  );
  return (Math.max(initial, sum(held)) || 1) / settings.particles;
}

/** Shifts and scales sampled velocities to exactly the mean and temperature asked for. */
function calibrate(particles: Float32Array, velocity: readonly number[], thermalSpeed: number): void {
  const means = [0, 0, 0];
  let [weight, squares] = [0, 0];
  for (let p = 0; p < particles.length; p += WORDS) {
    const w = particles[p + ParticleWords.weight];
    weight += w;
    for (let axis = 0; axis < 3; axis++) {
      means[axis] += w * particles[p + VX + axis];
      squares += w * particles[p + VX + axis] * particles[p + VX + axis];
    }
  }
  const enough = particles.length >= 4 * WORDS;
  const shifts = means.map((total) => (enough ? total / weight : 0));
  const scale = enough
    ? thermalSpeed * Math.sqrt(3 / (squares / weight - sum(shifts.map((mean) => mean * mean))))
    : thermalSpeed;
  for (let p = 0; p < particles.length; p += WORDS) {
    for (let axis = 0; axis < 3; axis++)
      particles[p + VX + axis] = velocity[axis] + scale * (particles[p + VX + axis] - shifts[axis]);
  }
}

class Seeder {
  count = 0;
  private readonly random: Random;

  constructor(
    private readonly model: Model,
    private readonly grid: Grid,
    private readonly particles: Float32Array,
    private readonly inner: Uint32Array,
  ) {
    this.random = new Random(model.settings.seed, 0, SEEDING_STREAM);
  }

  /** Fractions of a particle carry from leaf to leaf, so the total is right to half a particle. */
  addSpecies(state: InitialGas, species: number, perRoom: number): void {
    const first = this.count;
    let owed = 0.5;
    forEachPlace(this.model, this.grid, state, (place) => {
      for (owed += perRoom * place.room; owed >= 1 && this.addParticle(place, species); ) owed--;
    });
    const thermalSpeed = Math.sqrt((BOLTZMANN * state.temperature) / this.model.mixture.masses[species]);
    calibrate(this.particles.subarray(first * WORDS, this.count * WORDS), state.velocity ?? [0, 0, 0], thermalSpeed);
    const words = innerWords(this.model.mixture);
    seedInner(this.inner.subarray(first * words, this.count * words), this.model.mixture, species, state, this.random);
  }

  /** Even in volume: around an axis, a point in a pocket is kept in proportion to its radius. */
  private pointOf({ rect: { x0, y0, x1, y1 }, trapezoids }: Place): Point | undefined {
    const { random } = this;
    const { axisymmetric } = this.model.frame;
    const [across, up] = [random.uniform(), random.uniform()];
    if (trapezoids) {
      const point = pointIn(trapezoids, across, up);
      return axisymmetric && random.uniform() * y1 > point[1] ? undefined : point;
    }
    return [
      x0 + across * (x1 - x0),
      axisymmetric ? Math.sqrt(y0 * y0 + up * (y1 * y1 - y0 * y0)) : y0 + up * (y1 - y0),
    ];
  }

  private addParticle(place: Place, species: number): boolean {
    const { particles, random } = this;
    const { frame, space } = this.model;
    const p = this.count * WORDS;
    for (let tries = 0; tries < MOST_TRIES && p < particles.length; tries++) {
      const point = this.pointOf(place);
      if (!point) continue;
      const [x, y] = [frame.hasX ? point[0] - frame.originX : 0, frame.hasY ? point[1] - frame.originY : 0].map(
        Math.fround,
      );
      const { z0, z1 } = place.rect;
      const z = frame.hasZ ? Math.fround(z0 + random.uniform() * (z1 - z0) - frame.originZ) : 0;
      if ((place.trapezoids || place.isCut) && !space.admits(x + frame.originX, y + frame.originY, z + frame.originZ))
        continue;
      particles[p + ParticleWords.z] = z;
      particles[p + ParticleWords.x] = x;
      particles[p + ParticleWords.y] = y;
      particles[p + ParticleWords.weight] = place.weight;
      particles[p + ParticleWords.species] = species;
      for (let axis = 0; axis < 3; axis++) particles[p + VX + axis] = random.normal();
      this.count++;
      return true;
    }
    return false;
  }
}

/** Writes the initial gas into the engine's inbox, and returns how many particles it has. */
export function seed(
  model: Model,
  grid: Grid,
  moleculesPerWeight: number,
  engine: Pick<Engine, "inbox" | "innerInbox">,
): number {
  const { spec, mixture } = model;
  const perRoom = spec.initial.map((state) =>
    mixture.densitiesOf(state).map((density) => density / moleculesPerWeight),
  );
  const needed = sum(
    spec.initial.flatMap((state, index) =>
      [roomOf(model, grid, state)].flatMap((room) => perRoom[index].map((rate) => Math.round(rate * room))),
    ),
  );
  const seeder = new Seeder(model, grid, engine.inbox(needed), engine.innerInbox(needed));
  for (const [index, state] of spec.initial.entries()) {
    for (const [species, rate] of perRoom[index].entries()) if (rate > 0) seeder.addSpecies(state, species, rate);
  }
  return seeder.count;
}
