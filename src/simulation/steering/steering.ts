// Boundaries that change as the run goes: by a table in time, or by what their gauges read.
import { findsItsTemperature, isSolid, tablesInTime } from "../../case/boundaries.js";
import type { Engine } from "../../engine/engine.js";
import type { Model } from "../../engine/model.js";
import { pumpsOf } from "../../gas/pumps.js";
import { BoundaryRecord, ElementRecord, GaugeWords } from "../../generated/layout.js";
import { metersOf } from "../../geometry/meters.js";
import { BOLTZMANN } from "../../math/constants.js";
import type { Clock } from "../clock.js";
import { type Controlled, type Controller, type Reading, setTemperature } from "./controller.js";
import { HotWall } from "./hot-wall.js";
import { PressureOpening } from "./pressure.js";
import { PumpSpeed } from "./pump.js";
import { Timetable } from "./timetable.js";

export interface SteeringState {
  /** When the gauges were last read. */
  readAt: number;
  controllers: unknown[][];
  /** Since averaging began: the time, and each element's temperature integrated over it. Empty unless some wall's varies. */
  duration: number;
  warmths: number[];
}

interface Steered extends Controlled {
  controllers: Controller[];
  tables: Partial<Record<"schedule" | "open" | "temperature", Timetable>>;
}

const STEPS_AN_UPDATE = 8;

function steeredOf(model: Model, engine: Engine): Steered[] {
  const pumps = pumpsOf(model);
  return metersOf(model.surfaces).flatMap((meter, index) => {
    const given = meter.boundary;
    const own = { model, engine, meter, boundary: BoundaryRecord.at(engine.heap, engine.world.boundaries, index) };
    const controllers = [
      ...(given.type === "pressure" ? [new PressureOpening(own, given.gas)] : []),
      ...pumps.filter((pump) => pump.meter === meter).map((pump) => new PumpSpeed(own, pump)),
      ...(isSolid(given) && findsItsTemperature(given) ? [new HotWall(own, given)] : []),
    ];
    const tables = tablesInTime(given).map(([[key], curve]) => [
      key,
      new Timetable(curve, "period" in given ? given.period : undefined),
    ]);
    own.boundary.gauged = Number(controllers.length > 0);
    return controllers.length + tables.length > 0 ? [{ ...own, controllers, tables: Object.fromEntries(tables) }] : [];
  });
}

export class Steering {
  private readonly steered: Steered[];
  private readonly state: Omit<SteeringState, "controllers">;

  /** The engine must have its grid. */
  constructor(
    private readonly model: Model,
    private readonly engine: Engine,
    private readonly clock: Clock,
    saved?: SteeringState,
  ) {
    const { mixture, extremes, surfaces } = model;
    this.steered = steeredOf(model, engine);
    const varies = surfaces.elements.some(
      ({ boundary }) =>
        isSolid(boundary) && (typeof boundary.temperature !== "number" || findsItsTemperature(boundary)),
    );
    const { controllers, ...state } = structuredClone(saved) ?? {
      readAt: clock.time,
      duration: 0,
      warmths: varies ? surfaces.elements.map(() => 0) : [],
    };
    this.state = state;
    engine.world.gaugeMass = mixture.meanMass(extremes.densities) / BOLTZMANN;
    engine.world.gaugeSpeed = extremes.thermalSpeed;
    for (const [index, own] of this.steered.entries())
      for (const [place, controller] of own.controllers.entries()) {
        controller.state = controllers?.[index][place] ?? controller.state;
        controller.write(1);
      }
  }

  get isIdle(): boolean {
    return this.steered.length + this.state.warmths.length === 0;
  }

  /** The kernel's sums since they were last read. */
  get gauges(): BigInt64Array {
    const { heap, world, division } = this.engine;
    const length = (this.model.surfaces.elements.length * GaugeWords.size) / 2;
    return division.summed(new BigInt64Array(heap.buffer, world.gauges, length));
  }

  beforeStep(): void {
    if (this.isIdle) return;
    const { step, time, timeStep } = this.clock;
    if (step % STEPS_AN_UPDATE === 0) this.update();
    for (const { tables, boundary, controllers, meter } of this.steered) {
      const [strength = 1, openShare = 1, temperature] = [tables.schedule, tables.open, tables.temperature].map(
        (table) => table?.meanOver(time, time + timeStep),
      );
      boundary.strength = strength * openShare;
      boundary.openShare = openShare;
      if (temperature !== undefined)
        for (const element of meter.elements) setTemperature(this.engine, element, temperature);
      if (tables.schedule)
        for (const controller of controllers) if (controller instanceof PumpSpeed) controller.write(strength);
    }
  }

  /** Reads the gauges and acts on them. It must come before any change of weights. */
  update(): void {
    const { state, clock, engine } = this;
    const duration = clock.time - state.readAt;
    if (duration <= 0 || this.isIdle) return;
    for (const element of state.warmths.keys())
      state.warmths[element] += duration * ElementRecord.at(engine.heap, engine.world.elements, element).temperature;
    state.duration += duration;
    for (const { controllers, tables, meter } of this.steered) {
      const readings = controllers.length > 0 ? this.take(meter.elements, duration) : [];
      const [strength = 1, openShare = 1] = [tables.schedule, tables.open].map((table) =>
        table?.meanOver(state.readAt, clock.time),
      );
      for (const controller of controllers) {
        controller.update(readings, { duration, strength, openShare });
        controller.write(strength);
      }
    }
    state.readAt = clock.time;
  }

  /** Starts the means that the results give afresh. */
  clear(): void {
    this.state.duration = 0;
    this.state.warmths.fill(0);
    for (const { controllers } of this.steered) for (const controller of controllers) controller.clear?.();
  }

  /** The mean of each element, if any wall's is not one given number. */
  temperatures(): number[] | undefined {
    const { duration, warmths } = this.state;
    const { heap, world } = this.engine;
    if (warmths.length === 0) return undefined;
    return warmths.map((total, element) =>
      duration > 0 ? total / duration : ElementRecord.at(heap, world.elements, element).temperature,
    );
  }

  warnings(): string[] {
    return this.steered.flatMap(({ controllers }) =>
      controllers.flatMap((one) => (one instanceof PressureOpening ? one.warnings() : [])),
    );
  }

  save(): SteeringState | undefined {
    return this.isIdle
      ? undefined
      : { ...this.state, controllers: this.steered.map(({ controllers }) => controllers.map(({ state }) => state)) };
  }

  private take(elements: number[], duration: number): Reading[] {
    const { gauges } = this;
    const { world, grid, moleculesPerWeight } = this.engine;
    const [mass, speed] = [world.gaugeMass * BOLTZMANN, world.gaugeSpeed];
    return elements.map((element) => {
      const { area, middle, normal } = this.model.surfaces.elements[element];
      const perWeight = moleculesPerWeight / (area * duration);
      const taken = (word: number): number => {
        const at = (element * GaugeWords.size + word) / 2;
        const counts = Number(gauges[at]);
        gauges[at] = 0n;
        return (counts / world.gaugeScale) * perWeight;
      };
      return {
        arrivals: taken(GaugeWords.arrivals),
        netMass: taken(GaugeWords.netMass) * mass,
        momentum: taken(GaugeWords.momentum) * mass * speed,
        dwell: (taken(GaugeWords.dwell) * mass) / speed,
        heat: taken(GaugeWords.heat) * mass * speed * speed,
        grain: grid.weightBefore(middle, normal) * perWeight,
      };
    });
  }
}
