import type { Notice, Order } from "./protocol.js";

/** The text of solver-worker.ts, which the build puts here so that the page is one script. */
declare const SOLVER_WORKER_SOURCE: string;

const address = URL.createObjectURL(new Blob([SOLVER_WORKER_SOURCE], { type: "text/javascript" }));
/** A worker is started ahead of its use, once the one before has had this long to itself. */
const SPARE_AFTER_MS = 4000;
let spare: Worker | undefined = new Worker(address);

/** The page's end of a solver worker. */
export class Solver {
  private readonly worker = spare ?? new Worker(address);

  constructor(hear: (notice: Notice) => void) {
    spare = undefined;
    setTimeout(() => {
      spare ??= new Worker(address);
    }, SPARE_AFTER_MS);
    this.worker.onmessage = ({ data }) => hear(data);
    this.worker.onerror = ({ message }) => hear({ type: "error", message: message ?? "The solver could not start." });
  }

  send(order: Order): void {
    this.worker.postMessage(order);
  }

  /** Also ends the threads that it started, and frees their memory. */
  end(): void {
    this.worker.onmessage = null;
    this.worker.terminate();
  }
}
