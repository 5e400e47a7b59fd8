// The keys of walls and openings: on faces, on patches of faces, and on parts of bodies.
import { z } from "zod";
import { choice, group, list, quantity, table, text } from "./fields.js";
import { coordinate, duration, gasKeys, region, velocity } from "./quantities.js";

type Quantity = ReturnType<typeof quantity>;

const MOST_ROWS = 10_000;

/** Rows of two numbers, with straight lines between them. */
const curve = (along: Quantity, value: Quantity, description: string) =>
  list(z.tuple([along, value], { error: "Expected a row of two values, such as [0, 1]." }), description, MOST_ROWS).min(
    1,
    "Give at least one row.",
  );

const bySpecies = (value: Quantity, description: string) =>
  z
    .union([value, table(value, "A table by species.")], {
      error: "Expected a number, or a table of numbers by species.",
    })
    .meta({ description: `${description} One number, or a table by species.` });

const share = (description: string) => quantity("number", { min: 0, max: 1 }, description);
const time = duration("A time.", 0);
const warmth = quantity("temperature", { min: 1e-3, max: 1e7 }, "A temperature.");
const along = (what: string) => curve(coordinate, warmth, `Rows of [${what}, temperature].`).optional();

const TEMPERATURE = "The temperature of the wall; or adiabatic; or a table along one of x, y, z, r, s or time.";

const temperature = z
  .union(
    [
      z.literal("adiabatic"),
      warmth,
      group(
        {
          x: along("x"),
          y: along("y"),
          z: along("z"),
          r: along("r"),
          s: along("arc length"),
          time: curve(time, warmth, "Rows of [time, temperature].").optional(),
        },
        "A temperature that varies.",
      ),
    ],
    { error: `Expected ${TEMPERATURE.replace("T", "t")}` },
  )
  .meta({ description: TEMPERATURE });

export const wallKeys = {
  temperature: temperature.optional(),
  emissivity: share(
    "For a wall that radiates all the heat that it takes. Its temperature is then only where it starts.",
  ).optional(),
  ambientTemperature: quantity(
    "temperature",
    { min: 0, max: 1e5 },
    "The temperature of what such a wall radiates to. Default 0 K.",
  ).optional(),
  velocity: velocity("The velocity at which the wall slides, as three components, in m/s.").optional(),
  spin: quantity(
    "rotation",
    { min: -1e9, max: 1e9 },
    "The rate of rotation: about the axis, or for a planar body anticlockwise about its centroid.",
  ).optional(),
  model: choice(
    ["maxwell", "cll"],
    "How the wall reflects: by Maxwell's model, the default, or Cercignani, Lampis and Lord's.",
  ).optional(),
  accommodation: bySpecies(
    share("A fraction."),
    "The fraction of particles reflected diffusely, by default 1. With cll, that of molecules whose internal modes accommodate.",
  ).optional(),
  normalAccommodation: bySpecies(
    share("A fraction."),
    "With cll: that of the energy along the normal. Default 1.",
  ).optional(),
  tangentialAccommodation: bySpecies(
    quantity("number", { min: 0, max: 2 }, "A coefficient."),
    "With cll: that of the momentum along the wall. Default 1.",
  ).optional(),
  sticking: bySpecies(
    share("A fraction."),
    "The fraction of the molecules that strike the wall which stay on it.",
  ).optional(),
  catalysis: bySpecies(
    share("A fraction."),
    "The fraction of the atoms of N, O and H that strike the wall which recombine on it.",
  ).optional(),
  outgassing: group(
    {
      rate: quantity(
        "outgassing",
        { min: 0, max: 1e9 },
        "The throughput of each unit of area, at the wall's temperature.",
      ),
      fractions: gasKeys.fractions,
    },
    "The gas that the wall gives off.",
  ).optional(),
  schedule: curve(
    time,
    quantity("number", { min: 0, max: 1e6 }, "A factor."),
    "Rows of [time, factor]. The factor multiplies the mass flow, the speed, the outgassing or the density outside.",
  ).optional(),
  period: duration("The time after which the tables in time repeat.").optional(),
};

const MASS_FLOW =
  "What an inflow feeds: in kg/s, or with a unit of mass flow, standard flow or throughput, such as 10 sccm.";

const surfaceKeys = {
  ...wallKeys,
  gas: group(gasKeys, "The gas outside a stream or a pressure opening, or that which an inflow feeds.").optional(),
  massFlow: z
    .union([z.number(), z.string()], { error: `Expected ${MASS_FLOW.replace("W", "w")}` })
    .meta({ description: MASS_FLOW })
    .optional(),
  speed: bySpecies(
    quantity("volume flow", { min: 0, max: 1e12 }, "A speed."),
    "The speed of a pump, in m^3/s or such as 50 L/s.",
  ).optional(),
  open: curve(
    time,
    share("A fraction."),
    "For a valve: rows of [time, the fraction that is open]. The rest is a wall.",
  ).optional(),
};

const TYPES = ["wall", "symmetry", "vacuum", "stream", "pressure", "inflow", "pump"] as const;

const patch = group(
  {
    type: choice(TYPES, "What this part of the face is."),
    name: text("A name for its flow in the results.").optional(),
    region: region("The part of the face, such as { r: [0, 1 mm] }."),
    ...surfaceKeys,
  },
  "A part of a face with a type of its own.",
);

export const face = group(
  {
    type: choice([...TYPES, "periodic"], "What the face is."),
    ...surfaceKeys,
    patches: list(patch, "A list of parts of the face that differ from the rest, such as an orifice.").optional(),
  },
  "A face of the domain, such as { type: symmetry }.",
);

export const part = group(
  {
    region: region(
      "The box that the part's walls are in, unless the mesh file names it. It may be flat, as { x: [0, 0] } is.",
    ).optional(),
    wall: group(wallKeys, "The part's surface, if it has no type.").optional(),
    type: choice(["wall", "vacuum", "stream", "pressure", "inflow", "pump"], "What the part is.").optional(),
    ...surfaceKeys,
  },
  "A part of a body.",
);

export type ParsedFace = z.output<typeof face>;
export type ParsedPart = z.output<typeof part>;
export type ParsedSurface = Omit<ParsedFace, "patches">;
export type ParsedWall = NonNullable<ParsedPart["wall"]>;
