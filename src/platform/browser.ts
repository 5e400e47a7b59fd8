import type { Platform } from "../engine/platform.js";
import { workerSource } from "../generated/browser-worker.js";

let workerAddress: string | undefined;

/** The worker's code travels as text inside the package, so bundlers need no configuration for it. */
export function browserPlatform(): Platform {
  const inWorker = typeof document === "undefined";
  return {
    // A page's main thread can only spin while it waits, so there threads must be asked for.
    cores: inWorker ? navigator.hardwareConcurrency : 1,
    threads: globalThis.crossOriginIsolated === true,
    canBlock: inWorker,
    startWorker(setup, report) {
      workerAddress ??= URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" }));
      const worker = new Worker(workerAddress);
      worker.onmessage = ({ data }) => report(data);
      worker.onerror = ({ message }) => report(message ?? "it could not start");
      worker.postMessage(setup);
      return { release: () => undefined, terminate: async () => worker.terminate() };
    },
    // Unlike a timer, a message is not delayed in a background tab.
    pause: () =>
      new Promise((resolve) => {
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => {
          port1.close();
          resolve();
        };
        port2.postMessage(null);
      }),
  };
}
