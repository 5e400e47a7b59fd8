// A wall that finds its own temperature: one that takes no heat, or one that radiates all that it takes.
import type { Wall } from "../../case/types.js";
import { firstTemperatureOf } from "../../engine/write-boundaries.js";
import { BOLTZMANN, STEFAN_BOLTZMANN } from "../../math/constants.js";
import { clamp } from "../../math/portable.js";
import { type Controlled, type Controller, type Reading, setTemperature } from "./controller.js";

const COLDEST = 1e-3;

interface Spot {
  temperature: number;
  strikes: number;
  /** Of a wall that radiates, as running means: the strikes in a period, and `load` − `slope`·T as the heat flux. */
  pace: number;
  load: number;
  slope: number;
}

function fourth(value: number): number {
  return value * value * value * value;
}

export class HotWall implements Controller {
  state: { updates: number; spots: Spot[] };
  private readonly radiance: number;

  constructor(
    private readonly own: Controlled,
    private readonly wall: Wall,
  ) {
    const { model, meter } = own;
    this.radiance = (wall.emissivity ?? 0) * STEFAN_BOLTZMANN;
    const spots = meter.elements.map((element): Spot => {
      const temperature = firstTemperatureOf(model.surfaces.elements[element], model);
      return { temperature, strikes: 0, pace: 0, load: this.radiated(temperature), slope: 0 };
    });
    this.state = { updates: 0, spots };
  }

  update(readings: Reading[]): void {
    this.state.updates++;
    for (const [index, spot] of this.state.spots.entries()) {
      const reading = readings[index];
      spot.strikes += reading.arrivals / reading.grain;
      if (this.radiance > 0) this.radiate(spot, reading);
      else this.warm(spot, reading);
    }
  }

  write(): void {
    for (const [index, element] of this.own.meter.elements.entries())
      setTemperature(this.own.engine, element, this.state.spots[index].temperature);
  }

  private radiated(temperature: number): number {
    return this.radiance * (fourth(temperature) - fourth(this.wall.ambientTemperature ?? 0));
  }

  /** The wall has the heat capacity of some strikes, so it gives back all that it takes. More of them calm it as it settles. */
  private warm(spot: Spot, { heat, arrivals, grain }: Reading): void {
    const strikes = Math.max(clamp(spot.strikes / 200, 50, 1000), (4 * arrivals) / grain);
    spot.temperature = Math.max(
      spot.temperature + heat / (2 * BOLTZMANN * grain * strikes),
      spot.temperature / 2,
      COLDEST,
    );
  }

  /** Each molecule that leaves takes about 2kT, which tells how the heat flux falls as the wall warms. */
  private radiate(spot: Spot, { heat, arrivals, grain }: Reading): void {
    const share = Math.min(
      Math.max(4 / (this.state.updates + 3), spot.pace / clamp(spot.strikes / 30, 100, 3000)),
      0.25,
    );
    const slope = 2 * BOLTZMANN * arrivals;
    spot.pace += share * (arrivals / grain - spot.pace);
    spot.slope += share * (slope - spot.slope);
    spot.load += share * (heat + slope * spot.temperature - spot.load);
    // Newton's method falls steadily to the root from the temperature that radiation alone would give.
    let temperature = Math.sqrt(Math.sqrt(Math.max(spot.load - this.radiated(0), 0) / this.radiance));
    for (let step = temperature; step > 1e-6 * temperature; temperature -= step)
      step =
        (this.radiated(temperature) + spot.slope * temperature - spot.load) /
        ((4 * this.radiance * fourth(temperature)) / temperature + spot.slope);
    spot.temperature = Math.max(temperature, COLDEST);
  }
}
