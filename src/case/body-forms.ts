// The ways to give a body its form, and which of them suit which domain.
import { type ParsedBody, SHAPES } from "./body-schema.js";
import { valueAt } from "./document.js";
import { type FieldPath, refuse } from "./errors.js";
import type { Finding } from "./remarks.js";
import type { Body, Domain, Point, Vector } from "./types.js";
import { readNumber } from "./units.js";

const FORMS = ["outline", "mesh", ...SHAPES] as const;

/** Whether a body that is given no domain asks for three dimensions. */
export function needsDepth({ mesh, revolve, extrude, sphere, cylinder, box }: ParsedBody): boolean {
  return Boolean(mesh ?? extrude ?? sphere ?? cylinder ?? (revolve || box?.size.length === 3));
}

function rectangle(x0: number, y0: number, x1: number, y1: number): Point[] {
  return [
    [x0, y0],
    [x1, y0],
    [x1, y1],
    [x0, y1],
  ];
}

/** The outline of a simple shape, if in this domain it has one. */
export function outlineOfShape(given: ParsedBody, domain: Domain, path: FieldPath): Body["outline"] | undefined {
  const { sphere, cylinder, circle, box } = given;
  const key = SHAPES.find((name) => given[name]);
  if (!key || (domain.z && !circle && box?.size.length !== 2)) return undefined;
  const [x, y, z] = given[key]?.center ?? [0, 0];
  if (z || (y && (sphere || cylinder) && domain.r))
    refuse(
      [...path, key, "center"],
      given[key]?.center,
      `This lies off the ${z ? "plane. Give [x, y]" : "axis. Give [x, 0]"}.`,
    );
  if (circle) return [[x - circle.radius, y], { to: [x - circle.radius, y], center: [x, y], clockwise: true }];
  if (box?.size.length === 2)
    return rectangle(x - box.size[0] / 2, y - box.size[1] / 2, x + box.size[0] / 2, y + box.size[1] / 2);
  if (sphere && domain.r)
    return [[x - sphere.radius, 0], { to: [x + sphere.radius, 0], center: [x, 0], clockwise: true }];
  if (cylinder && domain.r) return rectangle(x - cylinder.length / 2, 0, x + cylinder.length / 2, cylinder.radius);
  const remedy = box
    ? "Give the domain a z axis, or the box two lengths"
    : "Give the domain a z or r axis, or use a circle";
  return refuse([...path, key], undefined, `This is a shape in three dimensions. ${remedy}.`);
}

function checkInPlane(given: ParsedBody, path: FieldPath): void {
  const key = (["mesh", "revolve", "extrude"] as const).find((name) => given[name]);
  if (key)
    refuse(
      [...path, key],
      undefined,
      "This needs three dimensions. Give the domain x, y and z or, with a freeStream, leave it out.",
    );
  if (given.rotate?.[0] || given.rotate?.[1])
    refuse([...path, "rotate"], given.rotate, "An outline can turn only in its plane. Write [0, 0, angle].");
  if (given.translate?.[2]) refuse([...path, "translate"], given.translate, "The domain has no z axis. Give [x, y].");
}

function checkInSpace({ revolve, extrude, wall, parts = {} }: ParsedBody, isFlat: boolean, path: FieldPath): void {
  if (isFlat && !revolve && !extrude)
    refuse(path, undefined, "An outline needs depth in three dimensions. Add revolve: true, or extrude: [zmin, zmax].");
  if (revolve && extrude)
    refuse([...path, "extrude"], extrude, "An outline is revolved or extruded. Keep one of them.");
  if (!isFlat && (revolve || extrude))
    refuse([...path, revolve ? "revolve" : "extrude"], revolve ?? extrude, "This applies to an outline. Remove it.");
  if (extrude && !(extrude[1] > extrude[0]))
    refuse([...path, "extrude"], extrude, "The range is empty. Write [min, max].");
  const walls = [
    [["wall"], wall] as const,
    ...Object.entries(parts).map(
      ([name, part]) => [["parts", name, ...(part.wall ? ["wall"] : [])], part.wall ?? part] as const,
    ),
  ];
  for (const [within, { spin }] of walls)
    if (spin)
      refuse(
        [...path, ...within, "spin"],
        spin,
        "Only a planar or axisymmetric body can spin. Remove this, or use such a domain.",
      );
}

/** From −π to π, which `checkBareTurns` lets pass when the validated case is read again. */
function wrapped(angle: number): number {
  return Math.abs(angle) > Math.PI ? angle - Math.sign(angle) * 2 * Math.PI : angle;
}

/** The keys of a body's form and place that its validated case keeps, but for its outline or mesh. */
export function formOf(given: ParsedBody, domain: Domain, path: FieldPath): Partial<Body> {
  // A validated body has an empty outline beside its mesh or shape.
  const [form, second] = FORMS.filter(
    (key) => given[key] !== undefined && (key !== "outline" || given.outline?.length !== 0),
  );
  if (!form)
    refuse(
      [...path, "outline"],
      given.outline,
      `This is missing. Give points [x, y] or a file, or a mesh, ${SHAPES.join(", ")} in its place.`,
    );
  if (second)
    refuse(
      [...path, second],
      undefined,
      `The body has ${form === "outline" ? "an" : "a"} ${form} already. Keep one of them.`,
    );
  for (const [name, { region }] of form === "mesh" ? [] : Object.entries(given.parts ?? {}))
    if (!region)
      refuse(
        [...path, "parts", name, "region"],
        undefined,
        "This is missing. Give the box that the part's walls are in, such as { x: [0, 0] }.",
      );
  const isFlat = form === "outline" || form === "circle" || given.box?.size.length === 2;
  if (domain.z) checkInSpace(given, isFlat, path);
  else checkInPlane(given, path);
  const { revolve, extrude, sphere, box, cylinder, rotate, translate } = given;
  const kept = {
    ...(domain.z && !isFlat ? { sphere, box, cylinder } : { revolve: revolve || undefined, extrude }),
    rotate: rotate?.map(wrapped) as Vector | undefined,
    translate,
  };
  return Object.fromEntries(Object.entries(kept).filter(([, value]) => value !== undefined));
}

/** A number without a unit is in radians, which few people mean. This looks at the case as it was written. */
export function checkBareTurns(data: unknown): Finding[] {
  const bodies = valueAt(data, ["bodies"]);
  return (Array.isArray(bodies) ? bodies : []).flatMap((body, index) =>
    [0, 1, 2].flatMap((axis) => {
      const angle = readNumber(String(valueAt(body, ["rotate", axis]))) ?? 0;
      const message = `A bare angle is in radians, and ${angle} looks like degrees. Write "${angle} deg"`;
      if (Math.abs(angle) > Math.PI) refuse(["bodies", index, "rotate", axis], angle, `${message}.`);
      const isRound = Math.abs(angle) >= 1 && Number.isInteger(2 * angle);
      return isRound ? [{ field: `bodies.${index}.rotate`, message: `${message} if that is meant.` }] : [];
    }),
  );
}
