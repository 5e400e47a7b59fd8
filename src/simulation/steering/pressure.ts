// A pressure opening holds the static pressure on each of its elements, by the drift of the gas that it lets in.
// docs/theory.md gives the method.
import { wallsOf } from "../../case/boundaries.js";
import type { GasState } from "../../case/types.js";
import { oneWaySpeed } from "../../gas/flux.js";
import { describeMeter } from "../../geometry/meters.js";
import { BOLTZMANN } from "../../math/constants.js";
import { clamp, rounded, sum } from "../../math/portable.js";
import type { Controlled, Controller, Period, Reading } from "./controller.js";

/** The particles that pass while a drift is corrected, and those that a velocity is a mean over. */
const DRIFT_MEMORY = 1000;
const VELOCITY_MEMORY = 300;
const MOST_GAIN = 0.5;
/** In units of √(kT/m). Gas cannot be drawn in faster than sound, nor held back once it leaves faster. */
const DRIFTS = { least: -3, most: 1.3 };
/** Pulls a drift back to rest where nothing else would. It costs this share of the pressure for a drift of √(kT/m). */
const LEAK = 0.02;
const NOTABLE_MISS = 0.02;

interface State {
  /** The drift that all elements share, and each one's own besides, in units of √(kT/m). */
  drift: number;
  elements: { drift: number; netMass: number; dwell: number }[];
  /** Since averaging began: the particles that have passed, and the sum over them of the share of the pressure that lacks. */
  passed: number;
  lack: number;
}

export class PressureOpening implements Controller {
  state: State;
  private readonly speed: number;
  private readonly leak: number;

  constructor(
    private readonly own: Controlled,
    private readonly gas: GasState,
  ) {
    const { mixture, spec } = own.model;
    const mass = mixture.meanMass(mixture.densitiesOf({ ...gas, numberDensity: 1 }));
    this.speed = Math.sqrt((BOLTZMANN * gas.temperature) / mass);
    this.leak = wallsOf(spec).length === 0 ? LEAK : 0;
    const elements = own.meter.elements.map(() => ({ drift: 0, netMass: 0, dwell: mass * gas.numberDensity }));
    this.state = { drift: 0, elements, passed: 0, lack: 0 };
  }

  update(readings: Reading[], { duration, strength, openShare }: Period): void {
    const { state, gas, speed } = this;
    const { meter, model } = this.own;
    const density = gas.numberDensity * strength * openShare;
    if (density === 0) return;
    // A correction that is faster than sound crosses the domain would make it ring, which only an unsteady run may want.
    const most = Math.min(model.spec.time.frames ? MOST_GAIN : (duration * speed) / model.frame.widest, MOST_GAIN);
    const passing = readings.map(({ grain }) => (2 * density * oneWaySpeed(0, speed)) / grain);
    const lacks = readings.map(({ momentum, netMass, dwell }, index) => {
      const own = state.elements[index];
      const share = Math.min(passing[index] / VELOCITY_MEMORY, 1);
      own.netMass += share * (netMass - own.netMass);
      own.dwell += share * (dwell - own.dwell);
      return (
        1 -
        (momentum - (own.dwell > 0 ? (own.netMass * own.netMass) / own.dwell : 0)) /
          (density * BOLTZMANN * gas.temperature)
      );
    });
    const passed = sum(passing);
    const lack = sum(lacks.map((one, index) => one * passing[index])) / passed;
    const gain = (particles: number): number => Math.min(particles / DRIFT_MEMORY, most);
    state.drift = clamp(state.drift + gain(passed) * (lack - this.leak * state.drift), DRIFTS.least, DRIFTS.most);
    for (const [index, own] of state.elements.entries()) {
      const moved = own.drift + gain(passing[index]) * (lacks[index] - lack - LEAK * own.drift);
      own.drift = meter.elements.length > 1 ? clamp(moved, DRIFTS.least - state.drift, DRIFTS.most - state.drift) : 0;
    }
    state.passed += passed;
    state.lack += passed * lack;
  }

  write(): void {
    const { engine, meter } = this.own;
    for (const [index, element] of meter.elements.entries())
      engine.emitters.setDrift(element, this.speed * (this.state.drift + this.state.elements[index].drift));
  }

  clear(): void {
    Object.assign(this.state, { passed: 0, lack: 0 });
  }

  warnings(): string[] {
    const { passed, lack } = this.state;
    if (!(Math.abs(lack / passed) > NOTABLE_MISS + 5 / Math.sqrt(passed))) return [];
    const cause =
      lack > 0
        ? "Gas is drawn from it at the speed of sound. Move it upstream, to where the flow is slow, or use type: stream for a reservoir"
        : "Gas leaves there too fast to feel it. Move it downstream, or use type: vacuum";
    return [
      `The pressure at ${describeMeter(this.own.meter)} is not held: it is ${rounded((100 * Math.abs(lack)) / passed, 2)} % too ${lack > 0 ? "low" : "high"}. ${cause}.`,
    ];
  }
}
