// Opens a checkpoint of format 1, by supplying all that it leaves unsaid: its grid, wall elements and records.

import { gasStatesOf, temperaturesOf, wallsOf } from "../../case/boundaries.js";
import type { Case } from "../../case/types.js";
import type { KernelKind } from "../../engine/kernel.js";
import type { Settings } from "../../engine/model.js";
import { Mixture } from "../../gas/mixture.js";
import { type Frame, frameOf } from "../../geometry/frame.js";
import { Grid, type GridData } from "../../geometry/grid.js";
import { ringOf, type Shape, showPoint } from "../../geometry/outline.js";
import { Solids } from "../../geometry/solids.js";
import { Space } from "../../geometry/space.js";
import { BOLTZMANN } from "../../math/constants.js";
import { norm, sum } from "../../math/portable.js";
import { type AverageTable, forEachTable } from "../../results/averages.js";
import type { ColumnState } from "../../results/error-bars.js";
import type { Work } from "../../results/facts.js";
import type { WallScales } from "../../results/wall-loads.js";
import type { AveragingState } from "../averaging.js";
import type { Container } from "../checkpoint-format.js";
import type { ClockState } from "../clock.js";
import { aligned, bytesOf, packedLayout, type RecordLayout } from "../records.js";
import type { RunState } from "../run.js";
import { type StoredRun, TABLES, type Tables } from "../stored-run.js";
import type { TransientState } from "../transient.js";
import { firstFormatGrid } from "./grid.js";
import { firstFormatSurfaces } from "./surfaces.js";

interface FirstErrorBars {
  batches: number;
  length: number;
  weight: number;
  /** By column, in the order that their memory has them. */
  lags: Record<string, [product: number, square: number]>;
}

export interface FirstHeader {
  case: Case;
  settings: Settings;
  kernel: KernelKind;
  ownTransport: boolean;
  state: ClockState &
    Work &
    TransientState & { moleculesPerWeight: number; history: number[][]; averaging?: AveragingState };
  errorBars: Record<AverageTable, FirstErrorBars>;
}

const WALL_SUMS = ["number", "normal", "tangential", "forceX", "forceY", "forceZ", "heat", "massIn", "massOut"];
const TREND_VECTORS =
  "slopeX slopeY shearDiagonal shearOffDiagonal heatFlux momentX momentY extent stressDiagonal stressOffDiagonal";

const LAYOUTS: Record<(typeof TABLES)[number], RecordLayout> = {
  particles: packedLayout("f32", ["x", "y", "z", "weight", "vx", "vy", "vz", "species"]),
  starts: packedLayout("u32", ["first"]),
  credits: packedLayout("f32", ["credit"]),
  trends: {
    size: 176,
    fields: {
      ...packedLayout("v128", TREND_VECTORS.split(" ")).fields,
      // These two are the last lanes of `extent` and `stressDiagonal`.
      temperature: { type: "f32", offset: 124 },
      stressRate: { type: "f32", offset: 140 },
      samples: { type: "f32", offset: 160 },
      takesDsmc: { type: "u32", offset: 164 },
    },
  },
  tallies: packedLayout("f64", "cx cy cz weight cxx cyy czz particles cxy cyz czx collided qx qy qz".split(" "), 128),
  tallyOrigins: packedLayout("f32", ["vx", "vy", "vz", "isSet"]),
  wallPending: packedLayout("i64", WALL_SUMS, 80),
  wallTotals: packedLayout("f64", WALL_SUMS),
};

/** The walls' sums count in units that follow from the densest gas and the fastest motion of the case. */
function wallScalesOf(spec: Case, frame: Frame, heaviest: number): WallScales {
  const mixture = new Mixture(spec);
  const [states, walls] = [gasStatesOf(spec), wallsOf(spec)];
  const everywhere = spec.initial.filter(({ region }) => !region).map((state) => mixture.densitiesOf(state));
  const together = mixture.ids.map((_, s) => sum(everywhere.map((densities) => densities[s])));
  const densest = states
    .map((state) => mixture.densitiesOf(state))
    .reduce((a, b) => (sum(b) > sum(a) ? b : a), together);
  const molecule = mixture.meanMass(densest);
  const rim = Math.max(
    0,
    ...walls.map(({ spin = 0 }) => Math.abs(spin) * (frame.axisymmetric ? frame.y1 : frame.widest / 2)),
  );
  const velocities = [...states, ...walls].map(({ velocity }) => velocity ?? [0, 0, 0]);
  const [x, y, z] = [0, 1, 2].map(
    (axis) => Math.max(...velocities.map((v) => v[axis])) - Math.min(...velocities.map((v) => v[axis])),
  );
  const difference = norm(x, y, z) + rim;
  const hottest = Math.max(...[...states, ...walls].flatMap(temperaturesOf));
  const temperature = Math.max(hottest + (molecule * difference * difference) / (5 * BOLTZMANN), 1e-3);
  const speed =
    Math.max(...velocities.map((v) => norm(v[0], v[1], v[2]))) + rim + Math.sqrt((BOLTZMANN * temperature) / molecule);
  const number = 2 ** 28 / heaviest;
  const mass = (number * BOLTZMANN) / molecule;
  return { number, mass, momentum: mass / speed, energy: mass / (speed * speed) };
}

/** Format 1 measures a radius from the axis, and lets a particle lie on a wall. */
function migratedParticles(bytes: Uint8Array, space: Space): Uint8Array {
  const { axisymmetric, y0, y1 } = space.frame;
  const innerRadius = axisymmetric ? y0 : 0;
  if (innerRadius === 0 && space.walls.length === 0) return bytes;
  const words = new Float32Array(aligned(bytes));
  for (let p = 0; p < words.length; p += 8) {
    words[p + 1] = Math.min(Math.max(words[p + 1] - innerRadius, 0), y1 - y0);
    [words[p], words[p + 1]] = space.placeNear(words[p], words[p + 1]) ?? [words[p], words[p + 1]];
  }
  return bytesOf(words);
}

function errorBarsOf({ lags, ...common }: FirstErrorBars, bytes: Uint8Array): Record<string, ColumnState> {
  const memory = new Float32Array(aligned(bytes));
  const each = memory.length / Object.keys(lags).length;
  return Object.fromEntries(
    Object.entries(lags).map(([name, [product, square]], index) => [
      name,
      { ...common, product, square, memory: memory.subarray(index * each, (index + 1) * each) },
    ]),
  );
}

/** The stored sums belong to the old cells, so a run that goes on keeps those, faults and all. */
function inheritedFaults(data: GridData, space: Space): string[] {
  const { frame } = space;
  const { leaves } = new Grid(frame, data);
  const parted = [...data.entries.keys()].find((leaf) => {
    const patch = space.walls.length > 0 && data.entries[leaf] >= 0 ? space.patchOf(leaves.rect(leaf)) : undefined;
    return (patch?.pockets.length ?? 0) > 1;
  });
  const remedy = "This run began in a version with that fault. If it matters, run the case again.";
  const { x0, y0 } = leaves.rect(parted ?? 0);
  const thinAnnulus = frame.axisymmetric && frame.y1 - frame.y0 < 1e-3 * frame.y1;
  return [
    ...(parted === undefined
      ? []
      : [
          `A cell at ${showPoint(x0, y0, 3)} holds the gas on both sides of a thin wall, so heat may leak through it. ${remedy}`,
        ]),
    ...(thinAnnulus ? [`The radii of the particles were too coarsely rounded for so thin an annulus. ${remedy}`] : []),
  ];
}

export function migrateFirstFormat({ header, sections }: Container<FirstHeader>): StoredRun {
  const { case: spec, settings, kernel, ownTransport, errorBars } = header;
  const { step, timeStep, epochStep, epochTime, particleSteps, collisions, loopSeconds, window, windows } =
    header.state;
  const { settledAt, neverSettled, history, averaging, moleculesPerWeight } = header.state;
  const frame = frameOf(spec.domain);
  const shapes = spec.bodies.map(({ outline }): Shape => ({ kind: "solid", points: ringOf(outline) }));
  const [solids, space] = [new Solids(shapes), Space.of(frame, shapes)];
  const grid = firstFormatGrid(frame, settings.columns, settings.rows, solids, sections.splits);
  const state: RunState = {
    clock: { step, timeStep, epochStep, epochTime },
    work: { particleSteps, collisions, loopSeconds },
    wallScales: wallScalesOf(spec, frame, grid.rowWeights[settings.rows - 1]),
    history,
    transient: { window, windows, settledAt, neverSettled },
    averaging: averaging && {
      state: averaging,
      errorBars: forEachTable((table) => errorBarsOf(errorBars[table], sections[`errors.${table}`])),
    },
    falseStarts: [],
    warnings: inheritedFaults(grid, space),
  };
  const tables = Object.fromEntries(
    TABLES.map((name) => [name, { layout: LAYOUTS[name], bytes: sections[name] }]),
  ) as Tables;
  tables.particles.bytes = migratedParticles(sections.particles, space);
  const surfaces = firstFormatSurfaces(spec, frame, solids, settings.columns, settings.rows);
  return { case: spec, settings, kernel, ownTransport, moleculesPerWeight, state, shapes, surfaces, grid, tables };
}
