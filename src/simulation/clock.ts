export interface ClockState {
  step: number;
  timeStep: number;
  /** When the time step last changed. */
  epochStep: number;
  epochTime: number;
}

/** Steps and time. Time counts from the last change of step, so that it gathers no rounding error. */
export class Clock {
  private readonly now: ClockState;

  constructor(state: ClockState) {
    this.now = { ...state };
  }

  get step(): number {
    return this.now.step;
  }

  get timeStep(): number {
    return this.now.timeStep;
  }

  get time(): number {
    const { step, epochStep, epochTime, timeStep } = this.now;
    return epochTime + (step - epochStep) * timeStep;
  }

  stepAt(time: number): number {
    const { epochStep, epochTime, timeStep } = this.now;
    return epochStep + Math.round((time - epochTime) / timeStep);
  }

  tick(): void {
    this.now.step++;
  }

  changeTimeStep(timeStep: number): void {
    Object.assign(this.now, { epochTime: this.time, epochStep: this.step, timeStep });
  }

  save(): ClockState {
    return { ...this.now };
  }
}
