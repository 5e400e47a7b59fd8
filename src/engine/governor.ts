// How many of a run's threads should work. On a busy machine every phase waits for a thread that is not running, and fewer
// are then much faster. The results do not depend on the choice.

/** Steps are compared in windows of at least this long, and of whole periods of the work that only some steps have. */
const WINDOW_MS = 40;
const PERIOD = 12;
/** Longer steps span many of the system's turns, so no thread holds the others up for long. */
const LONG_STEP_MS = 50;
/** The first thread waits less than this share of its time on a quiet machine. */
const NOTABLE_WAITING = 0.2;
/** A trial must be faster by this factor to stay. */
const GAIN = 1.1;
/** The windows between trials double while they fail. */
const PAUSES = { least: 8, most: 128 };
/** A thread that wakes has yet to get a core of its own, and perhaps its code compiled. It has so many windows to show its worth, or fewer slow ones. */
const PATIENCE = 8;

interface Trial {
  /** The threads before it, and their cost. */
  from: number;
  cost: number;
  windowsLeft: number;
}

export class Governor {
  threads: number;
  private window = { milliseconds: 0, waiting: 0, particles: 0, steps: 0 };
  private trial: Trial | undefined;
  private pause = PAUSES.least;
  private untilTrial = PATIENCE;

  constructor(private readonly most: number) {
    this.threads = most;
  }

  /** Follows each step: how long it took, how much of that the first thread waited, and its particles. */
  note(milliseconds: number, waiting: number, particles: number): void {
    const { window } = this;
    window.milliseconds += milliseconds;
    window.waiting += waiting;
    window.particles += particles + 1;
    if (++window.steps % PERIOD !== 0 || window.milliseconds < WINDOW_MS) return;
    this.window = { milliseconds: 0, waiting: 0, particles: 0, steps: 0 };
    const cost = window.milliseconds / window.particles;
    if (this.trial) this.judge(this.trial, cost);
    else if (--this.untilTrial <= 0) {
      const isHeldUp =
        window.waiting > NOTABLE_WAITING * window.milliseconds && window.milliseconds < LONG_STEP_MS * window.steps;
      const threads =
        isHeldUp && this.threads > 1 ? Math.ceil(this.threads / 2) : Math.min(2 * this.threads, this.most);
      if (threads !== this.threads)
        this.trial = { from: this.threads, cost, windowsLeft: threads > this.threads ? PATIENCE : 0 };
      this.threads = threads;
    }
  }

  private judge(trial: Trial, cost: number): void {
    const isBetter = GAIN * cost < trial.cost;
    trial.windowsLeft -= cost / trial.cost;
    if (!isBetter && trial.windowsLeft > 0) return;
    if (!isBetter) this.threads = trial.from;
    this.pause = isBetter ? PAUSES.least : Math.min(2 * this.pause, PAUSES.most);
    this.untilTrial = this.pause;
    this.trial = undefined;
  }
}
