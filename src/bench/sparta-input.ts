// SPARTA's input for the benchmark's cases, and those only: one gas state, plain faces, constant collision numbers, and
// reactions that run one way.

import type { Case, Face, Species } from "../case/types.js";
import { processesOf } from "../gas/reactions/processes.js";
import { faceName, SIDES } from "../geometry/faces.js";
import { frameOf, sizeOfBox } from "../geometry/frame.js";
import { momentsOf, reversed, ringOf } from "../geometry/outline.js";
import { placeBodies } from "../geometry/spatial/placed.js";
import { BOLTZMANN } from "../math/constants.js";
import { vectorAt } from "../math/vectors.js";

const SIDE_NAMES = ["xlo", "xhi", "ylo", "yhi", "zlo", "zhi"];
const STYLES: Partial<Record<Face["type"], string>> = {
  wall: "s",
  symmetry: "r",
  periodic: "p",
  vacuum: "o",
  stream: "o",
};

/** One body that starts and ends on the axis, cut off where the domain ends. SPARTA has the gas to the left of a line. */
function surfaceFile(spec: Case, longest: number): string {
  const given = ringOf(spec.bodies[0].outline);
  const ring = momentsOf(given).area > 0 ? reversed(given) : given;
  const { x1, widest } = frameOf(spec.domain);
  const all = Array.from({ length: ring.length / 2 }, (_, index) => [ring[2 * index], ring[2 * index + 1]]);
  // A point for every fifth degree of arc is as fine as its users would go, and spares it work.
  const spaced = all.filter(
    ([x, y], index) =>
      index % 5 === 0 ||
      [all[index - 1], all[index + 1]].some((other) => !other || Math.hypot(other[0] - x, other[1] - y) > widest / 150),
  );
  const corners = spaced
    .slice(0, spaced.findIndex(([x]) => x >= x1) + 1 || undefined)
    .map(([x, y]) => [Math.min(x, x1), y]);
  const points = corners.flatMap(([x, y], index) => {
    const [fromX, fromY] = corners[index - 1] ?? [x, y];
    const pieces = Math.max(Math.ceil(Math.hypot(x - fromX, y - fromY) / longest), 1);
    return Array.from({ length: pieces }, (_, piece) => {
      const left = 1 - (piece + 1) / pieces;
      return [x + left * (fromX - x), y + left * (fromY - y)];
    });
  });
  const lines = points.slice(1).map((_, index) => `${index + 1} ${index + 1} ${index + 2}`);
  return [
    "body",
    "",
    `${points.length} points`,
    `${lines.length} lines`,
    "",
    "Points",
    "",
    ...points.map(([x, y], index) => `${index + 1} ${x} ${y}`),
    "",
    "Lines",
    "",
    ...lines,
    "",
  ].join("\n");
}

/** One mesh, which must be watertight and face outwards. */
function meshFile(spec: Case): string {
  const [{ points, corners }] = placeBodies(spec).bodies;
  const rows = (values: ArrayLike<number>, offset: number): string[] =>
    Array.from({ length: values.length / 3 }, (_, row) =>
      [row + 1, ...vectorAt(values, row).map((value) => value + offset)].join(" "),
    );
  const counts = [`${points.length / 3} points`, `${corners.length / 3} triangles`];
  return [
    "body",
    "",
    ...counts,
    "",
    "Points",
    "",
    ...rows(points, 0),
    "",
    "Triangles",
    "",
    ...rows(corners, 1),
    "",
  ].join("\n");
}

/** Its degrees, and the P that gives a constant Z when both partners exchange in turn: (1 − f)·P·(1 − f·P/2) = 1/Z. */
function rotationOf({ rotation, omega }: Species): string {
  if (typeof rotation?.collisionNumber !== "number") return "0 0";
  const share = rotation.degrees / (rotation.degrees + 5 - 2 * omega);
  const probability = (1 - Math.sqrt(1 - (2 * share) / ((1 - share) * rotation.collisionNumber))) / share;
  return `${rotation.degrees} ${probability}`;
}

/** Its degrees, the P that gives its Z in hot gas, and its θ. */
function vibrationOf({ vibration, omega }: Species): string {
  if (typeof vibration !== "object" || typeof vibration.collisionNumber !== "number") return "0 0 0";
  return `2 ${(1 + 2 / (5 - 2 * omega)) / vibration.collisionNumber} ${vibration.temperatures[0]}`;
}

function reactionLines(spec: Case): string[] {
  return processesOf(spec).flatMap(({ reactants, products, A, b, activationTemperature, cost }) => [
    `${reactants.join(" + ")} --> ${products.join(" + ")}`,
    `${products.length === 3 ? "D A 1" : "E A 0"} ${BOLTZMANN * activationTemperature} ${A} ${b} ${-BOLTZMANN * cost}`,
  ]);
}

/** `setUp` builds the run. `rules` are the settings that a restart file does not keep. */
export function inputOf(spec: Case, reorder: number): { setUp: string[]; rules: string[] } {
  const frame = frameOf(spec.domain);
  const [{ numberDensity, temperature, velocity = [0, 0, 0], fractions }] = spec.initial;
  const { cells = [1], r } = spec.domain;
  const { particles = 1, timeStep } = spec.solver;
  const faces = SIDES.map((side) => spec.boundaries[faceName(frame, side)]);
  const styles = faces.map((face, side) => (face ? STYLES[face.type] : r && side === 2 ? "a" : "p"));
  const [columns, rows, layers = 1] = cells.length > 1 ? cells : [1, cells[0]];
  // With radial weights a cell holds n·2π·Δx·Δr over fnum particles.
  const room = sizeOfBox(frame) * (r ? 2 * Math.PI : 1);
  const ids = Object.keys(spec.species).join(" ");
  const streams = SIDE_NAMES.filter((_, side) => faces[side]?.type === "stream");
  const walls = faces.flatMap((face, side) =>
    face?.type === "wall"
      ? [
          `surf_collide wall${side} diffuse ${face.temperature} 1 translate ${(face.velocity ?? [0, 0, 0]).join(" ")}`,
          `bound_modify ${SIDE_NAMES[side]} collide wall${side}`,
        ]
      : [],
  );
  const setUp = [
    `dimension ${frame.hasZ ? 3 : 2}`,
    `boundary ${styles[0]}${styles[1]} ${styles[2]}${styles[3]} ${styles[4]}${styles[5]}`,
    "global gridcut -1",
    `create_box ${frame.x0} ${frame.x1} ${frame.y0} ${frame.y1} ${frame.z0} ${frame.z1}`,
    `create_grid ${columns} ${rows} ${layers}`,
    `global nrho ${numberDensity} fnum ${(numberDensity * room) / particles}${r ? " weight cell radius/only" : ""}`,
    `species gas.species ${ids}`,
    `mixture gas ${ids} temp ${temperature} vstream ${velocity.join(" ")}`,
    ...Object.entries(fractions).map(([id, fraction]) => `mixture gas ${id} frac ${fraction}`),
    ...spec.bodies.map(() => `read_surf body.surf${frame.hasZ ? " clip" : ""}`),
    "create_particles gas n 0",
  ];
  const rules = [
    "seed 1",
    `global particle/reorder ${reorder}`,
    // Its quicker move for an even grid without bodies.
    ...(spec.bodies.length === 0 ? ["global optmove yes"] : []),
    "collide vss gas gas.vss",
    ...(spec.reactions
      ? ["collide_modify vibrate discrete", "react tce gas.tce", "react_modify partial_energy no"]
      : []),
    ...walls,
    ...spec.bodies.flatMap(({ wall }) => [
      `surf_collide body diffuse ${wall.temperature} 1`,
      "surf_modify all collide body",
    ]),
    ...(streams.length > 0 ? [`fix inflow emit/face gas ${streams.join(" ")}`] : []),
    `timestep ${timeStep}`,
  ];
  return { setUp, rules };
}

/** The lines of each file that the input reads. No line of an outline is longer than `longest`. */
export function dataFilesOf(spec: Case, longest = Number.POSITIVE_INFINITY): Record<string, string[]> {
  const species = Object.entries(spec.species);
  return {
    "gas.species": species.map(
      ([id, one]) => `${id} ${one.mass / 1.66054e-27} ${one.mass} ${rotationOf(one)} ${vibrationOf(one)} 1 0`,
    ),
    "gas.vss": species.map(
      ([id, { diameter, omega, referenceTemperature, alpha = 1 }]) =>
        `${id} ${diameter} ${omega} ${referenceTemperature} ${alpha}`,
    ),
    "gas.tce": reactionLines(spec),
    ...(spec.bodies.length > 0 && { "body.surf": [spec.domain.z ? meshFile(spec) : surfaceFile(spec, longest)] }),
  };
}
