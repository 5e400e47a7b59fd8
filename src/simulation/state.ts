// The host's share of a run's state: plain data, which a checkpoint stores as it is.

/** A stretch of the transient, at whose end the run adapts to what it measured. */
export interface Window {
  start: number;
  end: number;
  samples: number;
}

/** Totals over the domain and its walls, with the size against which a change in each is judged. */
export interface Monitor {
  name: string;
  value: number;
  scale: number;
}

export interface Averaging {
  start: number;
  every: number;
  samples: number;
  /** The step at which the batch in progress ends. */
  batchEnd: number;
  /** After each batch: the steps averaged, and the monitors' running averages. */
  batches: { steps: number; monitors: Monitor[] }[];
  /** What `time.relativeError` limits, after the last batch. */
  relativeError?: number;
}

export interface RunState {
  step: number;
  timeStep: number;
  /** When the time step last changed. */
  epochStep: number;
  epochTime: number;
  moleculesPerWeight: number;
  particleSteps: number;
  collisions: number;
  loopSeconds: number;
  history: number[][];
  window?: Window;
  /** The monitors of each window so far. */
  windows: Monitor[][];
  /** When a run that finds its own steady state starts to average. */
  settledAt?: number;
  neverSettled?: boolean;
  averaging?: Averaging;
}

export function timeOf({ step, epochStep, epochTime, timeStep }: RunState): number {
  return epochTime + (step - epochStep) * timeStep;
}

export function stepAt({ epochStep, epochTime, timeStep }: RunState, time: number): number {
  return epochStep + Math.round((time - epochTime) / timeStep);
}
