// The keys of a body, and those of a wall, which faces share.
import { z } from "zod";
import { valueAt } from "./document.js";
import { choice, flag, group, list, pair, table, title, triple } from "./fields.js";
import { LIMITS } from "./limits.js";
import { angle, coordinate, place, point, size } from "./quantities.js";
import { part, wallKeys } from "./surface-schema.js";
import { readNumber, UNITS } from "./units.js";

export const arcSchema = group(
  {
    to: point("The point [x, y] where the arc ends."),
    center: point("The centre [x, y] of the arc."),
    clockwise: flag("The direction of the arc. Default: the shorter way round.").optional(),
  },
  "An arc from the point before.",
);

const OUTLINE =
  "A list of points [x, y] and arcs, or the name of a table of points, an airfoil file or a SPARTA surface file.";

const LENGTH_UNITS = Object.keys(UNITS.length) as [keyof typeof UNITS.length];

const MESH = "The name of an STL or OBJ file. A validated case holds the triangles here.";

const storedMesh = group(
  {
    file: z.string(),
    bits: z.literal([32, 64]),
    points: z.string(),
    corners: z.string(),
    parts: z.array(z.strictObject({ name: z.string(), triangles: z.number().int().min(1) })).max(LIMITS.listLength),
  },
  "A mesh as Knudsen stores it.",
);

const center = place("Its centre. Default: the origin.").optional();
const radius = size("Its radius.");

/** The keys that give a body a simple shape. */
export const SHAPES = ["sphere", "box", "cylinder", "circle"] as const;

export const body = group(
  {
    name: title("A name for the body in the results. Default: body1, body2, …").optional(),
    wall: group(wallKeys, "The body's surface, such as { temperature: 300 }."),
    outline: z
      .union([list(z.union([point("A point [x, y]."), arcSchema]), OUTLINE, LIMITS.outlinePoints), z.string()], {
        error: `Expected ${OUTLINE.replace("A", "a")}`,
      })
      .meta({ description: OUTLINE })
      .optional(),
    revolve: flag("With true the outline turns about the x axis, into a body in three dimensions.").optional(),
    extrude: pair(
      coordinate,
      "The range of z, as [min, max], over which the outline is drawn out into a body.",
    ).optional(),
    mesh: z
      .union([z.string(), storedMesh], { error: "Expected the name of an STL or OBJ file." })
      .meta({ description: MESH })
      .optional(),
    parts: table(part, "A table of the body's named parts that have a wall or a type of their own.").optional(),
    sphere: group({ radius, center }, "A sphere, in three dimensions or around an axis.").optional(),
    box: group(
      {
        size: list(size("A length."), "Its lengths along x, y and z, or in the plane along x and y.", 3).min(
          2,
          "Give two or three lengths.",
        ),
        center,
      },
      "A box.",
    ).optional(),
    cylinder: group(
      { radius, length: size("Its length."), center },
      "A cylinder along x, in three dimensions or around an axis.",
    ).optional(),
    circle: group({ radius, center }, "A circle in the plane. It serves as an outline.").optional(),
    unit: choice(
      LENGTH_UNITS,
      "The unit of the bare numbers in the outline or the shape, or in the file. Default m.",
    ).optional(),
    rotate: triple(angle("An angle."), "Turns about x, y and z, in that order, such as [0, 0, 15 deg].").optional(),
    translate: place("A shift, after the turns. The body's unit does not apply to it.").optional(),
    closed: flag(
      "With false the body is a wall of no thickness, with gas on both sides. Default true, but for two points or an open mesh.",
    ).optional(),
    gas: choice(
      ["outside", "inside"],
      "Which side of a closed body holds the gas. Default outside, or as a SPARTA file's lines run.",
    ).optional(),
  },
  "A solid body.",
);

export type ParsedBody = z.output<typeof body>;

/** Writes a body's `unit` after the bare numbers of its outline or shape, while they can still be told from those with a unit. */
export function applyOutlineUnits(data: unknown): void {
  const bodies = valueAt(data, ["bodies"]);
  for (const given of Array.isArray(bodies) ? bodies : []) {
    const unit = body.shape.unit.safeParse(valueAt(given, ["unit"])).data;
    const withUnit = (value: unknown): unknown => {
      if (Array.isArray(value)) return value.map(withUnit);
      if (typeof value === "object" && value !== null)
        return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, withUnit(inner)]));
      return readNumber(String(value)) === undefined ? value : `${value} ${unit}`;
    };
    for (const key of unit === undefined ? [] : ["outline", "extrude", ...SHAPES])
      if (typeof given[key] === "object") given[key] = withUnit(given[key]);
  }
}
