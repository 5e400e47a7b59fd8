// Every key of a case file, declared once. Types, validation, the JSON Schema and the reference page come from here.

import { z } from "zod";
import { body } from "./body-schema.js";
import { choice, flag, group, list, pair, quantity, table, text, title, triple } from "./fields.js";
import { GOALS } from "./goals.js";
import { LIMITS } from "./limits.js";
import { angle, coordinate, duration, gasKeys, interval, place, region } from "./quantities.js";
import { reactionsSchema } from "./reactions/schema.js";
import { collisionKeys, speciesSchema } from "./species/schema.js";
import { face as anyFace, type ParsedFace } from "./surface-schema.js";

const count = (min: number, max: number, description: string) =>
  quantity("number", { min, max, whole: true }, description);

export const freeStreamSchema = group(
  {
    altitude: quantity(
      "length",
      {
        min: 0,
        max: 1e6,
        hint: () => "The standard atmosphere reaches from 0 to 1000 km. Elsewhere give the gas's state.",
      },
      "The altitude in the U.S. Standard Atmosphere 1976, in place of density, temperature and fractions.",
    ).optional(),
    ...gasKeys,
    temperature: gasKeys.temperature.optional(),
    fractions: gasKeys.fractions.optional(),
    speed: quantity("speed", { min: 0, max: 1e6 }, "The speed, in place of the velocity.").optional(),
    mach: quantity("number", { min: 0, max: 1e3 }, "The Mach number, in place of the speed.").optional(),
    angleOfAttack: angle("The angle by which the stream turns from x towards y, such as 15 deg. Default 0.").optional(),
    sideslip: angle("The angle by which the stream turns towards z. Default 0.").optional(),
  },
  "The stream around the bodies: the initial gas, and the gas at every face that the case leaves out.",
);

const reference = group(
  {
    area: quantity(
      "area",
      { min: 1e-24, max: 1e14 },
      "The area in the coefficients. Default: the frontal area.",
    ).optional(),
    length: quantity(
      "length",
      { min: 1e-12, max: 1e7 },
      "The length in the moments' coefficients. Default: that of the bodies.",
    ).optional(),
    center: list(coordinate, "The point [x, y] or [x, y, z] that moments are about. Default: the origin.", 3)
      .min(2, "Give two or three coordinates.")
      .optional(),
  },
  "What moments and coefficients refer to.",
);

const GEOMETRIES = ["planar", "axisymmetric", "3d"] as const;
const DOMAIN =
  "The axes: none for a reservoir, x or y for one dimension, x and y for planar, x and r for axisymmetric flow, or x, y and z. With a freeStream, just planar or axisymmetric will do, or nothing for a mesh.";

const axes = group(
  {
    type: choice(GEOMETRIES, "The geometry. With a freeStream, the axes that are left out are then chosen.").optional(),
    x: interval("x"),
    y: interval("y"),
    z: interval("z"),
    r: interval("the radius"),
    cells: list(
      count(1, LIMITS.cellsAlongAxis, "A number of cells."),
      "A list of cell counts, one for each axis. Default: chosen.",
      3,
    ).optional(),
  },
  DOMAIN,
);

// The word is first of all text, so that a message about anything else speaks of the axes.
const domain = z
  .union(
    [axes, z.string().pipe(choice(GEOMETRIES, "The geometry.") as z.ZodType<(typeof GEOMETRIES)[number], string>)],
    {
      error: `Expected ${DOMAIN.replace("T", "t")}`,
    },
  )
  .meta({ description: DOMAIN });

const derived = group(
  {
    stream: group(gasKeys, "The gas of the free stream."),
    basis: z.number(),
    parts: table(z.number(), "A table of checksums, for the parts of the case that follow from the free stream."),
  },
  "What the freeStream filled in. Knudsen writes this, to fill it in anew when the case changes.",
);

const face = anyFace.optional();

const gate = group(
  {
    name: text("A name for its flow in the results."),
    from: place("One end of the line, or in three dimensions one corner of a rectangle across an axis."),
    to: place("The other end, or the opposite corner."),
  },
  "A line whose flow is counted.",
);

const spot = group(
  { name: text("A name for it in the results."), at: place("The place, [x, y] or [x, y, z].") },
  "A point at which to read the gas's state.",
);

const probe = group(
  {
    name: text("A name of letters, digits, - and _. The file is probe-NAME.csv."),
    from: place("The first point, [x, y] or [x, y, z], of the line."),
    to: place("The last point of the line."),
    points: count(2, 10_000, "The number of evenly spaced points. Default 200.").optional(),
  },
  "A line along which to write the field.",
);

const solver = group(
  {
    method: choice(
      ["esbgk", "dsmc", "hybrid", "free"],
      "The collision method. Default hybrid, or free for a body in three dimensions in very thin gas.",
    ).optional(),
    transport: choice(["collision-integrals", "wilke"], "The mixing rule. Default collision-integrals.").optional(),
    order: count(1, 2, "The order of ESBGK in space and time. Default 1 for esbgk, 2 for hybrid.").optional(),
    exchange: choice(
      ["single-rate", "matched"],
      "How ESBGK's species trade momentum and energy. Default single-rate for esbgk, matched for hybrid.",
    ).optional(),
    particles: count(
      1,
      LIMITS.particles,
      "The number of particles once the flow has settled. Default: chosen.",
    ).optional(),
    maxParticles: count(
      1,
      LIMITS.particleCapacity,
      "The particles to reserve memory for. Default: four times as many.",
    ).optional(),
    timeStep: duration("The time step. Default: chosen, and adapted until averaging starts.").optional(),
    seed: count(0, 0xffffffff, "The seed of the random numbers. Default 1.").optional(),
    weights: choice(
      ["even", "local", "walls"],
      "The particles' weights from place to place. Default: local, which follow the gas, where its density spans decades; and walls, which are light near the walls, for a body in a supersonic stream without time.end. With even, traces get no weights of their own either.",
    ).optional(),
    frozen: flag("Whether reactions in the gas are only counted, and not carried out. Default false.").optional(),
    refine: flag(
      "Whether to refine the grid before averaging starts. Default true with bodies or small openings.",
    ).optional(),
  },
  "The numerical settings.",
);

const time = group(
  {
    end: duration("The time at which the run ends. Default: once relativeError is met.").optional(),
    sampleFrom: duration(
      "The time at which averaging starts. Default: half of end, or without end once steady.",
      0,
    ).optional(),
    relativeError: quantity(
      "number",
      { min: 1e-5, max: 1 },
      "Without end: the precision to reach in the wall loads, or without walls in the field. Default 0.01.",
    ).optional(),
    quantities: list(
      choice(GOALS, "A total, a load along the walls, the flows or the field."),
      "Without end: a list of what must be known to relativeError, such as [drag]. Default: all the loads.",
    )
      .min(1, "Name at least one, such as drag, or remove this.")
      .optional(),
    frames: count(1, LIMITS.frames, "The number of frames to write, at even intervals up to the end.").optional(),
    exposure: duration(
      "The time around each frame that its field is averaged over. Default: too short to blur it.",
    ).optional(),
    sampleEvery: count(
      1,
      1e6,
      "The steps between samples of the field. Default 1 to 4. Walls count every step.",
    ).optional(),
  },
  "When to average and when to stop.",
);

const storedField = group(
  {
    file: z.string(),
    columns: z.record(z.string(), z.string()),
    states: z.array(group(gasKeys, "A gas state.")).max(4),
  },
  "A field as Knudsen stores it.",
);

const remarks = group(
  {
    warnings: list(z.string(), "A list of warnings, which the run repeats.").optional(),
    sources: table(z.string(), "A table of where each species' data came from.").optional(),
    basis: table(
      z.number(),
      "A table of checksums. A remark is dropped once the field that it is about has changed.",
    ).optional(),
  },
  "What reading the case and its files found. Knudsen writes this, and it changes no result.",
);

export const caseSchema = group(
  {
    $schema: text("The address of the JSON Schema, for editors.").optional(),
    name: title("A title for the case.").optional(),
    species: table(speciesSchema, "A table of species by name. Built-in species need no entry.").optional(),
    speciesFiles: list(
      text("A file name."),
      "A list of SPARTA .species and .vss files or PICLas .ini files.",
      20,
    ).optional(),
    pairs: list(
      group({ species: pair(text("A species."), "The two species, such as [Ar, He]."), ...collisionKeys }, "One pair."),
      "A list of collision data for unlike pairs. Default: the means of the two species' data.",
    ).optional(),
    reactions: reactionsSchema.optional(),
    freeStream: freeStreamSchema.optional(),
    domain: domain.optional(),
    initial: list(
      group(
        { ...gasKeys, region: region("Where this gas is, such as { x: [0, 0.5] }. Default: everywhere.").optional() },
        "A gas state.",
      ),
      "A list of gas states at time zero, added together. Default: the freeStream.",
    ).optional(),
    startFrom: z
      .union([z.string(), storedField], { error: "Expected the output folder of another run, or its field.csv." })
      .meta({ description: "The output folder of another run, or a field.csv, in place of the initial gas." })
      .optional(),
    boundaries: group(
      { xmin: face, xmax: face, ymin: face, ymax: face, zmin: face, zmax: face, rmin: face, rmax: face },
      "The faces of the domain.",
    ).optional(),
    bodies: list(body, "A list of solid bodies.").optional(),
    reference: reference.optional(),
    probes: list(probe, "A list of line probes.", 100).optional(),
    gates: list(gate, "A list of lines whose mass flow is counted.", 100).optional(),
    points: list(spot, "A list of named points at which the pressure is read.", 100).optional(),
    acceleration: triple(
      quantity("acceleration", { min: -1e15, max: 1e15 }, "A component."),
      "A body force on the gas, as three components, in m/s^2.",
    ).optional(),
    solver: solver.optional(),
    time: time.optional(),
    derived: derived.optional(),
    remarks: remarks.optional(),
  },
  "A case.",
);

/** A case as written: numbers may be text with a unit, and much may be left out. */
export type CaseInput = z.input<typeof caseSchema>;
export type ParsedCase = z.output<typeof caseSchema>;
export type ParsedGas = NonNullable<ParsedFace["gas"]>;

export function caseJsonSchema(): Record<string, unknown> {
  return { ...z.toJSONSchema(caseSchema, { io: "input", target: "draft-7" }), title: "Knudsen case" };
}
