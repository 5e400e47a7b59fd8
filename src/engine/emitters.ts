// Where and how fast particles enter, in the kernel's memory.
import { passesGas } from "../case/boundaries.js";
import { type Inflow, inflowsOf, oneWaySpeed } from "../gas/flux.js";
import * as Layout from "../generated/layout.js";
import { crossesX } from "../geometry/faces.js";
import { baseOf, depthAt, originOf } from "../geometry/frame.js";
import type { Grid } from "../geometry/grid.js";
import { lengthOf, normalOf } from "../geometry/lines.js";
import { grouped, metersOf } from "../geometry/meters.js";
import { areaOfPolygon, triangleAt } from "../geometry/spatial/polygons.js";
import { BOLTZMANN } from "../math/constants.js";
import { along, minus, times, type Vector, vectorAt } from "../math/vectors.js";
import type { Heap } from "./heap.js";
import { type Model, shareOf } from "./model.js";
import { kernelOrigin, writeVectors } from "./write-boundaries.js";

/** What emits: an element of a face, a segment of an outline, or in three dimensions a triangle of either. */
interface Piece {
  element: number;
  area: number;
  normal: Vector;
  middle: Vector;
  /** Of a segment or a triangle: a corner, and the edges from it. */
  shape?: [Vector, Vector, Vector];
}

type Source = Piece & Inflow & { meter: number };

function piecesOf({ surfaces: { elements, segments, facets }, frame }: Model): Piece[] {
  const pieces: Piece[] = [];
  const emits = elements.map(({ boundary }) => passesGas(boundary));
  const add = (
    element: number,
    area: number,
    normal: Vector,
    shape: Required<Piece>["shape"],
    toMiddle: number,
  ): void => {
    pieces.push({
      element,
      area,
      normal,
      shape,
      middle: along(along(shape[0], shape[1], toMiddle), shape[2], toMiddle),
    });
  };
  for (const [element, { side, area, normal, middle }] of elements.entries())
    if (!facets && side >= 0 && emits[element]) pieces.push({ element, area, normal, middle });
  for (const segment of segments.filter(({ element }) => emits[element])) {
    const { element, x0, y0, x1, y1 } = segment;
    const shape: Piece["shape"] = [
      [x0, y0, 0],
      [x1 - x0, y1 - y0, 0],
      [0, 0, 0],
    ];
    add(element, lengthOf(segment) * depthAt(frame, (y0 + y1) / 2), [...normalOf(segment), 0], shape, 1 / 2);
  }
  for (let facet = 0; facets && facet < facets.wetted; facet++) {
    if (!emits[facets.elements[facet]]) continue;
    const corners = triangleAt(facets.corners, facet);
    const [a, b, c] = [0, 1, 2].map((corner) => vectorAt(corners, corner));
    add(
      facets.elements[facet],
      areaOfPolygon(corners),
      vectorAt(facets.normals, facet),
      [a, minus(b, a), minus(c, a)],
      1 / 3,
    );
  }
  return pieces;
}

export class Emitters {
  private readonly sources: Source[];
  private readonly ofElement: Map<number, number[]>;
  /** The molecules that a particle from each stands for. */
  private readonly grains: Float64Array;

  constructor(
    private readonly heap: Heap,
    private readonly world: Layout.WorldRecord,
    private readonly model: Model,
  ) {
    const meters = metersOf(model.surfaces);
    this.sources = piecesOf(model).flatMap((piece) => {
      const { meter } = Layout.ElementRecord.at(heap, world.elements, piece.element);
      return piece.area > 0
        ? inflowsOf(meters[meter], piece.normal, model.mixture).map((inflow) => ({ ...piece, ...inflow, meter }))
        : [];
    });
    const { sources } = this;
    const onBodies = sources.filter(({ element }) => model.surfaces.elements[element].side < 0);
    this.ofElement = grouped(sources.keys(), (index) => sources[index].element);
    this.grains = new Float64Array(sources.length);
    world.emitterCount = sources.length;
    world.emitters = heap.allocate(sources.length * Layout.EmitterRecord.size);
    world.inlets = heap.allocate(model.frame.hasZ ? sources.length * Layout.InletRecord.size : 0);
    const ports = heap.allocate(onBodies.length * Layout.PortRecord.size);
    // Those on faces come first.
    const onFaces = sources.length - onBodies.length;
    for (const [index, source] of sources.entries()) {
      this.write(index, source);
      if (index < onFaces) this.placeOnFace(index, source);
      else this.placeOnBody(index, source, Layout.PortRecord.at(heap, ports, index - onFaces));
    }
  }

  /** Gives each the weight of the gas in front of it. */
  weigh(grid: Grid, moleculesPerWeight: number): void {
    for (const [index, { middle, normal, species, flux, area }] of this.sources.entries()) {
      const record = this.recordOf(index);
      record.weight = grid.weightBefore(middle, normal);
      this.grains[index] = record.weight * moleculesPerWeight * shareOf(this.model, species);
      record.rate = (flux * area) / this.grains[index];
    }
  }

  /** Makes the gas outside an element move along its normal. */
  setDrift(element: number, drift: number): void {
    for (const index of this.ofElement.get(element) ?? []) {
      const source = this.sources[index];
      const { gas, species, normal, thermalSpeed, area } = source;
      const record = this.recordOf(index);
      // A heavy species would be sampled for ever against a drift that the light ones still come through.
      const own = Math.max(drift, -5 * thermalSpeed);
      source.flux = this.model.mixture.densitiesOf(gas)[species] * oneWaySpeed(own, thermalSpeed);
      [record.vx, record.vy, record.vz] = times(normal, own);
      record.rate = (source.flux * area) / this.grains[index];
    }
  }

  /** What a wall gives off has its temperature. */
  setWallTemperature(element: number, temperature: number): void {
    for (const index of this.ofElement.get(element) ?? [])
      if (this.sources[index].kind === "outgassing")
        Object.assign(this.recordOf(index), {
          thermalSpeed: Math.sqrt((BOLTZMANN * temperature) / this.model.mixture.masses[this.sources[index].species]),
          rotationalTemperature: temperature,
          vibrationalTemperature: temperature,
        });
  }

  private recordOf(index: number): Layout.EmitterRecord {
    return Layout.EmitterRecord.at(this.heap, this.world.emitters, index);
  }

  private write(index: number, { element, meter, species, gas, kind, thermalSpeed }: Source): void {
    const [vx, vy, vz] = gas.velocity ?? [0, 0, 0];
    Object.assign(this.recordOf(index), {
      vx,
      vy,
      vz,
      thermalSpeed,
      rotationalTemperature: gas.rotationalTemperature ?? gas.temperature,
      vibrationalTemperature: gas.vibrationalTemperature ?? gas.temperature,
      species,
      element,
      boundary: Layout.BoundaryRecord.at(this.heap, this.world.boundaries, meter).address,
      isEven: Number(kind !== "outside" || this.model.settings.reweighs === "walls"),
    });
  }

  private placeOnFace(index: number, { element, shape }: Source): void {
    const { frame, surfaces } = this.model;
    const { from, to, side } = surfaces.elements[element];
    const onFace = ([x, y]: number[]): number =>
      frame.dimensions !== 2 ? 0 : crossesX(side) ? y - baseOf(frame) : x - frame.originX;
    Object.assign(this.recordOf(index), { from: onFace(from), to: onFace(to), face: side });
    if (!shape) return;
    const [[u, firstU, secondU], [v, firstV, secondV]] = [1, 2]
      .map((step) => ((side >> 1) + step) % 3)
      .map((axis) => [shape[0][axis] - originOf(frame)[axis], shape[1][axis], shape[2][axis]]);
    Object.assign(Layout.InletRecord.at(this.heap, this.world.inlets, index), {
      u,
      v,
      firstU,
      firstV,
      secondU,
      secondV,
    });
  }

  /** A port stands in front of its wall, which stands a clearance in front of the true one. */
  private placeOnBody(index: number, { shape, normal }: Source, port: Layout.PortRecord): void {
    if (!shape) return;
    const corner = along(minus(shape[0], kernelOrigin(this.model.frame)), normal, 2 * this.world.clearance);
    writeVectors(port, { "": corner, first: shape[1], second: shape[2], normal });
    this.recordOf(index).port = port.address;
  }
}
