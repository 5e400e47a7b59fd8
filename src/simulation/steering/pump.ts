// Keeps a pump at its speed as the gas before it becomes denser or thinner.
import { oneWaySpeed } from "../../gas/flux.js";
import { type Pump, stickingOf } from "../../gas/pumps.js";
import { ContactRecord } from "../../generated/layout.js";
import { BOLTZMANN } from "../../math/constants.js";
import { sum } from "../../math/portable.js";
import type { Controlled, Controller, Reading } from "./controller.js";

/** The strikes that the density before the pump is a mean over. */
const MEMORY = 1000;

export class PumpSpeed implements Controller {
  state: { density: number };
  /** The density at which the mean free path is the pump's width, and the flux that a unit of density sends to it. */
  private readonly crowded: number;
  private readonly strikingSpeed: number;

  constructor(
    private readonly own: Controlled,
    private readonly pump: Pump,
  ) {
    const { mixture, extremes, frame, spec } = own.model;
    const { area } = own.meter;
    const width = frame.hasZ || frame.axisymmetric ? Math.sqrt(area) : area;
    this.crowded = (sum(extremes.densities) * mixture.meanFreePath(extremes.densities, pump.temperature)) / width;
    this.strikingSpeed = oneWaySpeed(
      0,
      Math.sqrt((BOLTZMANN * pump.temperature) / mixture.meanMass(extremes.densities)),
    );
    this.state = { density: Math.max(0, ...spec.initial.map(({ numberDensity }) => numberDensity)) };
  }

  update(readings: Reading[]): void {
    const { meter, model } = this.own;
    const flux =
      sum(readings.map(({ arrivals }, index) => arrivals * model.surfaces.elements[meter.elements[index]].area)) /
      meter.area;
    const strikes = sum(readings.map(({ arrivals, grain }) => arrivals / grain));
    this.state.density += Math.min(strikes / MEMORY, 1) * (flux / this.strikingSpeed - this.state.density);
  }

  write(strength: number): void {
    const { engine, model, boundary } = this.own;
    const knudsen = model.settings.method === "free" ? Number.POSITIVE_INFINITY : this.crowded / this.state.density;
    for (const [s, sticking] of stickingOf(this.pump, strength, knudsen).entries())
      ContactRecord.at(engine.heap, boundary.contacts, s).sticking = sticking;
  }
}
