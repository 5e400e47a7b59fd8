// Writes where and how fast particles enter into the kernel's memory.
import { inflowsOf } from "../gas/flux.js";
import * as Layout from "../generated/layout.js";
import { crossesX } from "../geometry/faces.js";
import { baseOf, originOf } from "../geometry/frame.js";
import { areaOfPolygon, triangleAt } from "../geometry/spatial/polygons.js";
import type { Heap } from "./heap.js";
import type { Model } from "./model.js";

/** The molecules a second that an emitter gives, and the height at which. Its weight follows from those and the grid. */
export interface Source {
  rate: number;
  y: number;
}

/** What emits: an element, or in three dimensions each triangle of one. */
interface Mouth {
  index: number;
  area: number;
  corners?: number[];
}

function mouthsOf({ elements, facets }: Model["surfaces"]): Mouth[] {
  if (!facets) return elements.map(({ area }, index) => ({ index, area }));
  const mouths: Mouth[] = [];
  for (let facet = 0; facet < facets.wetted && elements[facets.elements[facet]].side >= 0; facet++) {
    const corners = triangleAt(facets.corners, facet);
    mouths.push({ index: facets.elements[facet], area: areaOfPolygon(corners), corners });
  }
  return mouths;
}

export function writeEmitters(heap: Heap, world: Layout.WorldRecord, { surfaces, mixture, frame }: Model): Source[] {
  const emitters = mouthsOf(surfaces).flatMap((mouth) =>
    inflowsOf({ ...surfaces.elements[mouth.index], area: mouth.area }, mixture).map((inflow) => ({
      ...mouth,
      ...inflow,
    })),
  );
  world.emitterCount = emitters.length;
  world.emitters = heap.allocate(emitters.length * Layout.EmitterRecord.size);
  world.inlets = heap.allocate(frame.hasZ ? emitters.length * Layout.InletRecord.size : 0);
  return emitters.map(({ index, corners, species, thermalSpeed, rate }, place) => {
    const { from, to, side, boundary, middle } = surfaces.elements[index];
    const along = ([x, y]: number[]): number =>
      frame.dimensions !== 2 ? 0 : crossesX(side) ? y - baseOf(frame) : x - frame.originX;
    const gas = boundary.type === "stream" ? boundary.gas : undefined;
    const [vx, vy, vz] = gas?.velocity ?? [0, 0, 0];
    const emitter = {
      from: along(from),
      to: along(to),
      vx,
      vy,
      vz,
      thermalSpeed,
      rotationalTemperature: gas?.rotationalTemperature ?? gas?.temperature,
      vibrationalTemperature: gas?.vibrationalTemperature ?? gas?.temperature,
      species,
      face: side,
      element: index,
    };
    Object.assign(Layout.EmitterRecord.at(heap, world.emitters, place), emitter);
    if (corners) {
      const [[u, firstU, secondU], [v, firstV, secondV]] = [1, 2]
        .map((step) => ((side >> 1) + step) % 3)
        .map((axis) => [
          corners[axis] - originOf(frame)[axis],
          corners[3 + axis] - corners[axis],
          corners[6 + axis] - corners[axis],
        ]);
      Object.assign(Layout.InletRecord.at(heap, world.inlets, place), { u, v, firstU, firstV, secondU, secondV });
    }
    return { rate, y: middle[1] };
  });
}
