// Writes the faces, the walls' properties and the gates into the kernel's memory. There is a Boundary for each meter.

import { isOpenBoundary, isSolid, ROOM_TEMPERATURE, valueFor, valueOn } from "../case/boundaries.js";
import { catalysedAtoms, moleculeOfAtom, recombinationHeatOf } from "../case/reactions/catalysis.js";
import type { Boundary, SolidBoundary } from "../case/types.js";
import * as Layout from "../generated/layout.js";
import { crossesX, SIDES } from "../geometry/faces.js";
import { baseOf, type Frame, originOf } from "../geometry/frame.js";
import { planeOfGate } from "../geometry/gates.js";
import { metersOf } from "../geometry/meters.js";
import type { SurfaceElement } from "../geometry/surfaces.js";
import { dot, minus, type Vector } from "../math/vectors.js";
import type { Heap } from "./heap.js";
import type { Model } from "./model.js";

/** The point from which the kernel measures flights and walls. */
export function kernelOrigin(frame: Frame): Vector {
  return [frame.originX, baseOf(frame), frame.originZ];
}

/** Sets a record's fields that are named for a vector and an axis, such as normalX. */
export function writeVectors(record: object, vectors: Record<string, Vector>): void {
  for (const [name, [x, y, z]] of Object.entries(vectors))
    Object.assign(record, name ? { [`${name}X`]: x, [`${name}Y`]: y, [`${name}Z`]: z } : { x, y, z });
}

function kindOf(boundary: Boundary): number {
  if (isSolid(boundary)) return Layout.KIND_WALL;
  if (isOpenBoundary(boundary)) return Layout.KIND_OPEN;
  return boundary.type === "symmetry" ? Layout.KIND_MIRROR : Layout.KIND_PERIODIC;
}

/** An adiabatic wall starts as hot as the gas would be at rest. */
export function firstTemperatureOf({ boundary, middle, sFrom, sTo }: SurfaceElement, { extremes }: Model): number {
  const temperature = ("temperature" in boundary && boundary.temperature) || ROOM_TEMPERATURE;
  if (typeof temperature !== "object") return temperature === "adiabatic" ? extremes.temperature : temperature;
  const [[axis, curve]] = Object.entries(temperature);
  const [x, y, z] = middle;
  return valueOn(curve, { x, y, z, r: y, s: (sFrom + sTo) / 2 }[axis] ?? 0);
}

function writeContacts(heap: Heap, { spec, mixture }: Model, wall: Partial<SolidBoundary>): number {
  const atoms = catalysedAtoms(spec, mixture.ids);
  const contacts = heap.allocate(mixture.count * Layout.ContactRecord.size);
  for (const [s, id] of mixture.ids.entries())
    Object.assign(Layout.ContactRecord.at(heap, contacts, s), {
      accommodation: valueFor(wall.accommodation, id, 1),
      normal: valueFor(wall.normalAccommodation, id, 1),
      tangential: valueFor(wall.tangentialAccommodation, id, 1),
      sticking: valueFor(wall.sticking, id, 0),
      ...(atoms.includes(id) && {
        catalysis: valueFor(wall.catalysis, id, 0),
        heat: recombinationHeatOf(spec.species, id),
        product: mixture.ids.indexOf(moleculeOfAtom(id)),
      }),
    });
  return contacts;
}

function writeMeters(heap: Heap, world: Layout.WorldRecord, model: Model): void {
  const { surfaces, frame } = model;
  const meters = metersOf(surfaces);
  world.boundaries = heap.allocate(meters.length * Layout.BoundaryRecord.size);
  for (const [index, { boundary, elements }] of meters.entries()) {
    const wall: Partial<SolidBoundary> = isSolid(boundary) ? boundary : {};
    const { spin = 0, velocity: [vx, vy, vz] = [0, 0, 0] } = wall;
    const { center } = surfaces.elements[elements[0]];
    const contacts = writeContacts(heap, model, wall);
    Object.assign(Layout.BoundaryRecord.at(heap, world.boundaries, index), {
      kind: kindOf(boundary),
      strength: 1,
      openShare: 1,
      contacts,
      scatters: Number(wall.model === "cll"),
      bearsFlow: Number(isSolid(boundary)),
      spin,
      vx,
      vy,
      vz,
      centerX: center[0] - frame.originX,
      centerY: center[1] - baseOf(frame),
    });
    for (const element of elements) Layout.ElementRecord.at(heap, world.elements, element).meter = index;
  }
}

function writeElements(heap: Heap, world: Layout.WorldRecord, model: Model): void {
  const { frame } = model;
  const { elements } = model.surfaces;
  world.elements = heap.allocate(elements.length * Layout.ElementRecord.size);
  world.elementTallies = heap.allocate(elements.length * Layout.ElementTallyRecord.size);
  world.gauges = heap.allocate(elements.length * Layout.GaugeRecord.size);
  world.faces = heap.allocate(SIDES.length * Layout.FaceRecord.size);
  for (const [index, element] of elements.entries()) {
    const { side, to } = element;
    const inPlane = crossesX(side) ? to[1] - baseOf(frame) : to[0] - frame.originX;
    const inSpace = (step: number): number => to[step] - originOf(frame)[((side >> 1) + step + 1) % 3];
    const [upTo, rowUpTo] = frame.hasZ ? [inSpace(0), inSpace(1)] : [inPlane, 0];
    Object.assign(Layout.ElementRecord.at(heap, world.elements, index), {
      upTo,
      rowUpTo,
      temperature: firstTemperatureOf(element, model),
    });
  }
  for (const side of SIDES) {
    const face = Layout.FaceRecord.at(heap, world.faces, side);
    face.firstElement = Math.max(
      elements.findIndex((element) => element.side === side),
      0,
    );
    face.endElement = elements.findLastIndex((element) => element.side === side) + 1;
    const own = elements.slice(face.firstElement, face.endElement);
    face.rowLength = own.filter(({ to }) => !frame.hasZ || to[1] === own[0].to[1]).length;
  }
}

function writeGates(heap: Heap, world: Layout.WorldRecord, { spec: { gates = [] }, frame, surfaces }: Model): void {
  const origin = kernelOrigin(frame);
  world.gateCount = gates.length;
  world.gates = heap.allocate(gates.length * Layout.GateRecord.size);
  for (const [index, gate] of gates.entries()) {
    const { normal, point, low, high } = planeOfGate(gate, frame);
    const record = Layout.GateRecord.at(heap, world.gates, index);
    const margin: Vector = [world.skin, world.skin, world.skin];
    writeVectors(record, { normal, low: minus(minus(low, origin), margin), high: minus(high, minus(origin, margin)) });
    record.offset = dot(normal, minus(point, origin));
    record.meter = metersOf(surfaces).length + index;
  }
}

export function writeBoundaries(heap: Heap, world: Layout.WorldRecord, model: Model): void {
  writeElements(heap, world, model);
  writeMeters(heap, world, model);
  writeGates(heap, world, model);
}
