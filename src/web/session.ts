// One run, or one set of opened results, in its worker.

import type { Checked, Files, Frame, Notice, Order } from "./protocol.js";
import { Solver } from "./solver.js";

export interface Listener {
  checked(checked: Checked): void;
  frame(frame: Frame): void;
  files(files: Files): void;
  failed(message: string): void;
}

/** The share of each new snapshot in what is shown, before averaging starts. */
const FRESHNESS = 0.5;

/** Takes the edge off the noise of a steady flow's transient, and bridges the moments at which the walls' sums are new. */
function steady({ results }: Frame, { results: earlier }: Frame): void {
  const { summary, field, surface } = results;
  if (summary.averaging || earlier.summary.steps === 0) return;
  if (!(surface.incidentFlux as Float64Array).some(Boolean)) {
    results.surface = earlier.surface;
    Object.assign(summary, { surfaces: earlier.summary.surfaces, massFlow: earlier.summary.massFlow });
  }
  if (results.mesh !== earlier.mesh || results.frames) return;
  for (const [name, column] of Object.entries(field)) {
    const [old, isAmount] = [earlier.field[name], /^(n|p|particles)(_|$)/.test(name)];
    for (let cell = 0; column instanceof Float32Array && cell < column.length; cell++)
      if (isAmount || old[cell] !== 0)
        column[cell] += (isAmount || column[cell] !== 0 ? 1 - FRESHNESS : 1) * (old[cell] - column[cell]);
  }
}

export class Session {
  frame: Frame | undefined;
  running = false;
  hasFailed = false;
  private readonly solver = new Solver((notice) => this.hear(notice));
  private isClosed = false;
  private pauses = 0;

  /** `text` is the case that it began from. `keep` gets its checkpoints, also after it is closed. */
  constructor(
    readonly text: string,
    start: Order,
    private readonly listener: Listener,
    private readonly keep: (checkpoint: Blob) => void,
  ) {
    this.solver.send(start);
  }

  get isOver(): boolean {
    return this.hasFailed || this.frame?.progress.phase === "finished";
  }

  send(order: Order): void {
    this.solver.send(order);
  }

  setRunning(running: boolean): void {
    if (running === this.running) return;
    this.running = running;
    if (!running) this.pauses++;
    this.solver.send({ type: running ? "run" : "pause" });
  }

  /** One that is kept pauses first, and ends once its checkpoint has come. */
  close(isKept: boolean): void {
    this.isClosed = true;
    if (isKept && this.frame && !this.hasFailed) {
      this.running = true;
      this.setRunning(false);
    } else this.solver.end();
  }

  private hear(notice: Notice): void {
    if (notice.type === "saved") this.keep(notice.checkpoint);
    if (notice.type === "idle") this.pauses--;
    if (this.isClosed) {
      if (this.pauses === 0 || notice.type === "error") this.solver.end();
    } else if (notice.type === "files") this.listener.files(notice.files);
    else if (notice.type === "checked") {
      if (notice.checked.problems.length > 0) Object.assign(this, { hasFailed: true, running: false });
      this.listener.checked(notice.checked);
    } else if (notice.type === "error") {
      Object.assign(this, { hasFailed: true, running: false });
      this.listener.failed(notice.message);
    } else if (notice.type === "frame") {
      const { results } = notice.frame;
      const frame = {
        ...notice.frame,
        results: { ...results, mesh: results.mesh ?? this.frame?.results.mesh },
      } as Frame;
      if (this.frame) steady(frame, this.frame);
      this.frame = frame;
      if (this.isOver) this.running = false;
      this.listener.frame(frame);
    }
  }
}
