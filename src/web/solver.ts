import type { Notice, Order } from "./protocol.js";

/** The text of solver-worker.ts, which the build puts here so that the page is one script. */
declare const SOLVER_WORKER_SOURCE: string;

const address = URL.createObjectURL(new Blob([SOLVER_WORKER_SOURCE], { type: "text/javascript" }));

/** The page's end of a solver worker. */
export class Solver {
  private readonly worker = new Worker(address);

  constructor(hear: (notice: Notice) => void) {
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
