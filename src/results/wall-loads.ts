// Loads on walls and flow through open faces, from the kernel's fixed-point tallies.

import { catalysedAtoms, isCatalytic, recombinationHeatOf } from "../case/reactions/catalysis.js";
import type { Engine } from "../engine/engine.js";
import type { Model } from "../engine/model.js";
import { ElementTallyWords } from "../generated/layout.js";
import { BOLTZMANN } from "../math/constants.js";
import { norm, sum } from "../math/portable.js";
import { along, dot, magnitude, type Vector } from "../math/vectors.js";
import { flowRowsOf } from "./flow-rows.js";
import { FlowTallies } from "./flow-tallies.js";
import { Resultants } from "./resultants.js";
import { type Row, rowsOf } from "./rows.js";

/** The sums that each element has. */
export const FIELDS = [
  "number",
  "normal",
  "tangential",
  "forceX",
  "forceY",
  "forceZ",
  "heat",
  "massIn",
  "massOut",
  "catalyticHeat",
] as const;
type TallyField = (typeof FIELDS)[number];

/** Counts for a typical hit of the heaviest weight. 64 bits then hold 3e10 such hits between two flushes. */
const RESOLUTION = 2 ** 28;

export type Columns = Record<string, Float64Array>;

export interface Loads {
  /** A row for each wall element, per unit area. */
  elements: Columns;
  /** A row for each of the `walls` of `rowsOf`, and one for each of `flowRowsOf`. */
  walls: Columns;
  faces: Columns;
}

/** Fixed-point counts for each unit of w, w·m, w·m·v and w·m·v². */
export interface WallScales {
  number: number;
  mass: number;
  momentum: number;
  energy: number;
}

/** They suit a typical hit of the heaviest weight. */
export function wallScalesOf(
  { spec, mixture, extremes }: Pick<Model, "spec" | "mixture" | "extremes">,
  heaviest: number,
): WallScales {
  const number = RESOLUTION / heaviest;
  const mass = (number * BOLTZMANN) / mixture.meanMass(extremes.densities);
  const speed = extremes.flowSpeed + extremes.thermalSpeed;
  const heats = catalysedAtoms(spec, mixture.ids).map((id) => Math.abs(recombinationHeatOf(spec.species, id)));
  return {
    number,
    mass,
    momentum: mass / speed,
    energy: Math.min(mass / (speed * speed), ...heats.map((heat) => number / heat)),
  };
}

export class WallTallies {
  /** Flushed sums, in counts: the FIELDS of each element in turn. */
  readonly totals: Float64Array;
  readonly flows: FlowTallies;
  /** The first step in the sums. A run that has resumed does not know it until they are cleared. */
  firstStep: number | undefined;
  private readonly resultants: Resultants;

  constructor(
    private readonly model: Model,
    private readonly engine: Engine,
    public scales: WallScales,
  ) {
    this.totals = new Float64Array(model.surfaces.elements.length * FIELDS.length);
    this.flows = new FlowTallies(model, engine);
    this.resultants = new Resultants(model);
  }

  /** Until this is called the kernel records nothing. */
  enable(): void {
    const { number, mass, momentum, energy } = this.scales;
    Object.assign(this.engine.world, {
      numberScale: number,
      massScale: mass,
      momentumScale: momentum,
      energyScale: energy,
    });
  }

  /** Suits the counts to another heaviest weight, and keeps the sums. */
  rescale(heaviest: number): void {
    const scales = wallScalesOf(this.model, heaviest);
    const factor = scales.number / this.scales.number;
    if (factor === 1) return;
    this.flush();
    for (const totals of [this.totals, this.flows.totals]) totals.set(totals.map((counts) => factor * counts));
    this.scales = scales;
    if (this.engine.world.numberScale > 0) this.enable();
  }

  /** The kernel's sums since the last flush. */
  pending(): BigInt64Array {
    const { heap, world, division } = this.engine;
    const length = (this.model.surfaces.elements.length * ElementTallyWords.size) / 2;
    return division.summed(new BigInt64Array(heap.buffer, world.elementTallies, length));
  }

  clear(): void {
    this.firstStep = this.engine.world.step + 1;
    this.flows.clear();
    this.totals.fill(0);
    this.pending().fill(0n);
  }

  flush(): void {
    this.flows.flush();
    const pending = this.pending();
    for (let element = 0; element < this.model.surfaces.elements.length; element++) {
      for (const [index, field] of FIELDS.entries())
        this.totals[element * FIELDS.length + index] = this.total(pending, element, field);
    }
    pending.fill(0n);
  }

  loads(duration: number): Loads {
    const { wallElements, walls } = rowsOf(this.model.surfaces);
    const openFaces = flowRowsOf(this.model);
    const {
      surfaces: { elements },
      frame,
    } = this.model;
    const { number, mass, momentum, energy } = this.scales;
    const pending = this.pending();
    const catalytic = isCatalytic(this.model.spec);
    const perSecond = duration > 0 ? this.engine.moleculesPerWeight / duration : 0;
    const rate = (element: number, field: TallyField): number => {
      const scale = field === "heat" || field === "catalyticHeat" ? energy : field.startsWith("mass") ? mass : momentum;
      return this.total(pending, element, field) * perSecond * (field === "number" ? 1 / number : BOLTZMANN / scale);
    };
    const perArea = (value: (element: number) => number): Float64Array =>
      Float64Array.from(wallElements, (element) => value(element) / elements[element].area);
    const flux = (field: TallyField): Float64Array => perArea((element) => rate(element, field));
    const summed = (rows: Pick<Row, "elements">[], value: (element: number) => number): Float64Array =>
      Float64Array.from(rows, (row) => sum(row.elements.map(value)));
    const forceOn = (element: number): Vector => [
      rate(element, "forceX"),
      rate(element, "forceY"),
      rate(element, "forceZ"),
    ];
    const shearOn = (element: number): number => {
      if (!frame.hasZ) return norm(rate(element, "tangential"), rate(element, "forceZ"));
      const [force, { normal }] = [forceOn(element), elements[element]];
      return magnitude(along(force, normal, -dot(force, normal)));
    };
    // Around an axis, radial and swirling forces cancel.
    const force = (field: TallyField): Float64Array =>
      summed(walls, (element) => (frame.axisymmetric && field !== "forceX" ? 0 : rate(element, field)));
    return {
      elements: {
        pressure: flux("normal"),
        shear: perArea(shearOn),
        forceX: flux("forceX"),
        heatFlux: flux("heat"),
        forceY: flux("forceY"),
        forceZ: flux("forceZ"),
        incidentFlux: flux("number"),
        ...(catalytic && { catalyticHeatFlux: flux("catalyticHeat") }),
      },
      walls: {
        forceX: force("forceX"),
        forceY: force("forceY"),
        forceZ: force("forceZ"),
        heat: summed(walls, (element) => rate(element, "heat")),
        ...(catalytic && { catalyticHeat: summed(walls, (element) => rate(element, "catalyticHeat")) }),
        ...this.resultants.of(walls, forceOn),
      },
      faces: this.model.settings.metered
        ? this.flows.flows(perSecond / number)
        : {
            in: summed(openFaces, (element) => rate(element, "massIn")),
            out: summed(openFaces, (element) => rate(element, "massOut")),
            net: summed(openFaces, (element) => rate(element, "massIn") - rate(element, "massOut")),
          },
    };
  }

  private total(pending: BigInt64Array, element: number, field: TallyField): number {
    return (
      this.totals[element * FIELDS.length + FIELDS.indexOf(field)] +
      Number(pending[(element * ElementTallyWords.size + ElementTallyWords[field]) / 2])
    );
  }
}
