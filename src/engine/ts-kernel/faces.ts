// A particle that meets a face, in a closed plane whose faces are each all mirror or all diffuse wall, while no loads are
// recorded. That is what the benchmark has. See assembly/move/trace.ts and walls.ts.
import {
  BoundaryRecord,
  ContactRecord,
  ElementRecord,
  FaceRecord,
  KIND_MIRROR,
  KIND_WALL,
  ParticleWords as P,
} from "../../generated/layout.js";
import { ln } from "../../math/portable.js";
import type { Context } from "./context.js";

/** A mirror has no `wall`. */
export interface PlainFace {
  wall?: { element: ElementRecord; velocity: number[] };
}

const MOST_LEGS = 10_000;

function plainFace({ heap, world }: Context, side: number): PlainFace | undefined {
  const { firstElement, endElement } = FaceRecord.at(heap, world.faces, side);
  if (firstElement === endElement) return {};
  const elements = Array.from({ length: endElement - firstElement }, (_, index) =>
    ElementRecord.at(heap, world.elements, firstElement + index),
  );
  const [element] = elements;
  if (elements.some(({ meter, temperature }) => meter !== element.meter || temperature !== element.temperature))
    return undefined;
  const { kind, contacts, scatters, gauged, vx, vy, vz } = BoundaryRecord.at(heap, world.boundaries, element.meter);
  if (kind === KIND_MIRROR) return {};
  const species = Array.from({ length: world.speciesCount }, (_, s) => ContactRecord.at(heap, contacts, s));
  const isDiffuse = species.every(({ accommodation, sticking }) => accommodation === 1 && sticking === 0);
  return kind === KIND_WALL && isDiffuse && !scatters && !gauged
    ? { wall: { element, velocity: [vx, vy, vz] } }
    : undefined;
}

/** Those of x and y, if the run has only such. */
export function plainFacesOf(context: Context): PlainFace[] | undefined {
  const faces = [0, 1, 2, 3].flatMap((side) => plainFace(context, side) ?? []);
  return faces.length === 4 && !context.world.weighted && context.world.emitterCount === 0 ? faces : undefined;
}

function reflect({ heap: { f32 }, random, speeds }: Context, p: number, side: number, { wall }: PlainFace): void {
  const normal = p + P.vx + (side >> 1);
  if (!wall) {
    f32[normal] = -f32[normal];
    return;
  }
  const speed = speeds[f32[p + P.species]] * Math.sqrt(wall.element.temperature);
  for (let axis = 0; axis < 3; axis++) f32[p + P.vx + axis] = wall.velocity[axis] + speed * random.normal();
  f32[normal] = (side & 1 ? -speed : speed) * Math.sqrt(-2 * ln(1 - random.uniform()));
}

/** Moves the particle at word `p` through the step, and returns its sort key. */
export function bounce(context: Context, faces: PlainFace[], p: number): number {
  const {
    heap: { f32 },
    world,
  } = context;
  const { width, top, columnScale, rowScale, columns, rows } = world;
  let x = f32[p + P.x];
  let y = f32[p + P.y];
  for (let left = world.timeStep, leg = 0; left > 0 && leg < MOST_LEGS; leg++) {
    const vx = columnScale > 0 ? f32[p + P.vx] : 0;
    const vy = rowScale > 0 ? f32[p + P.vy] : 0;
    const alongX = vx === 0 ? left : ((vx > 0 ? width : 0) - x) / vx;
    const alongY = vy === 0 ? left : ((vy > 0 ? top : 0) - y) / vy;
    const time = Math.max(Math.min(left, alongX, alongY), 0);
    x += vx * time;
    y += vy * time;
    left -= time;
    const side = alongX <= alongY ? Number(vx > 0) : 2 + Number(vy > 0);
    if (left > 0) reflect(context, p, side, faces[side]);
  }
  f32[p + P.x] = Math.min(Math.max(x, 0), width);
  f32[p + P.y] = Math.min(Math.max(y, 0), top);
  const column = Math.min((f32[p + P.x] * columnScale) | 0, columns - 1);
  const row = Math.min((f32[p + P.y] * rowScale) | 0, rows - 1);
  return (row * columns + column) * world.speciesCount + f32[p + P.species];
}
