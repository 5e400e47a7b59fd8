// The kinds of value that keys in several parts of a case share.
import { z } from "zod";
import { group, pair, quantity, table, triple } from "./fields.js";

export const coordinate = quantity("length", { min: -1e7, max: 1e7 }, "A coordinate.");
export const point = (description: string) => pair(coordinate, description);
export const size = (description: string) => quantity("length", { min: 1e-12, max: 1e7 }, description);

/** A point with or without z. */
export const place = (description: string) =>
  z
    .tuple([coordinate, coordinate, coordinate.optional()], {
      error: "Give two or three coordinates, such as [0, 5 mm].",
    })
    .meta({ description });

export const velocity = (description: string) =>
  triple(quantity("speed", { min: -1e6, max: 1e6 }, "A velocity component."), description);

export const angle = (description: string) =>
  quantity("angle", { min: -2 * Math.PI, max: 2 * Math.PI, hint: () => "Use −360 deg to 360 deg." }, description);

export const interval = (axis: string) => pair(coordinate, `The range of ${axis} as [min, max], in metres.`).optional();

export const region = (description: string) =>
  group({ x: interval("x"), y: interval("y"), z: interval("z"), r: interval("r") }, description);

export const duration = (description: string, min = 1e-18) => quantity("time", { min, max: 1e9 }, description);

const FRACTIONS =
  "The mole fractions, such as { Ar: 0.75, He: 0.25 }, which sum to 1; or one name, such as air or argon.";

function densityHint(value: number): string | undefined {
  return value > 1e6
    ? "This is the density of mass, in kg/m^3. For molecules in a cubic metre, use numberDensity."
    : undefined;
}

export const gasKeys = {
  numberDensity: quantity(
    "density",
    { min: 0, max: 1e28 },
    "The number density. Give this, the pressure or the density.",
  ).optional(),
  pressure: quantity("pressure", { min: 0, max: 1e8 }, "The pressure, in place of the number density.").optional(),
  density: quantity(
    "mass density",
    { min: 0, max: 1e3, hint: densityHint },
    "The density of mass, in place of the number density.",
  ).optional(),
  temperature: quantity("temperature", { min: 0, max: 1e7 }, "The temperature of the gas."),
  rotationalTemperature: quantity(
    "temperature",
    { min: 0, max: 1e7 },
    "The temperature of the molecules' rotation. Default: temperature.",
  ).optional(),
  vibrationalTemperature: quantity(
    "temperature",
    { min: 0, max: 1e7 },
    "The temperature of the molecules' vibration. Default: temperature.",
  ).optional(),
  fractions: z
    .union([table(quantity("number", { min: 0, max: 1 }, "A mole fraction."), FRACTIONS), z.string()], {
      error: ({ input }) =>
        `${input === undefined ? "This is missing. Give" : "Expected"} ${FRACTIONS.replace("T", "t")}`,
    })
    .meta({ description: FRACTIONS }),
  velocity: velocity("The velocity as three components, in m/s. With an r axis: axial, radial, swirl.").optional(),
};
