// Runs one simulation, or one benchmark, off the page's thread. The page starts a new worker for each.
import { zipSync } from "fflate";
import { bench } from "../bench/bench.js";
import { WORKLOADS } from "../bench/workloads.js";
import { createSimulation, outputFiles, type Simulation } from "../browser.js";
import { messageOf } from "../case/errors.js";
import { browserPlatform } from "../platform/browser.js";
import type { Notice, Order } from "./protocol.js";

/** Frames come at most this often, and take at most about a tenth of the time. */
const FRAME_MS = 250;

let loading: Promise<Simulation> | undefined;
let stopper: AbortController | undefined;

function post(notice: Notice): void {
  self.postMessage(notice);
}

async function sendFrame(simulation: Simulation): Promise<void> {
  const results = await simulation.results();
  post({
    type: "frame",
    frame: { results, progress: simulation.progress, running: stopper !== undefined, threads: simulation.threads },
  });
}

async function run(simulation: Simulation): Promise<void> {
  if (stopper) return;
  const own = new AbortController();
  stopper = own;
  let nextFrame = 0;
  try {
    await simulation.run({
      signal: own.signal,
      async onProgress({ phase }) {
        const started = performance.now();
        if (started < nextFrame || phase === "finished") return;
        await sendFrame(simulation);
        nextFrame = started + Math.max(FRAME_MS, 10 * (performance.now() - started));
      },
    });
  } catch (error) {
    if (!own.signal.aborted) throw error;
  } finally {
    if (stopper === own) stopper = undefined;
  }
  await sendFrame(simulation);
}

async function sendFiles(simulation: Simulation): Promise<void> {
  const files = (await outputFiles(await simulation.results())).map(({ name, chunks }) => ({
    name,
    blob: new Blob([...chunks()]),
  }));
  const contents = await Promise.all(
    files.map(async ({ name, blob }) => [name, new Uint8Array(await blob.arrayBuffer())]),
  );
  const zip = new Uint8Array(zipSync(Object.fromEntries(contents), { level: 1 }));
  post({ type: "files", files: [{ name: "results.zip", blob: new Blob([zip]) }, ...files] });
}

async function obey(order: Order): Promise<void> {
  if (order.type === "bench") {
    const platform = browserPlatform();
    const onProgress = (message: string): void => post({ type: "bench-progress", message });
    return post({
      type: "bench",
      result: await bench(platform, WORKLOADS[order.work](), {
        rounds: 5,
        threads: Math.min(platform.cores, 4),
        length: 0.4,
        onProgress,
      }),
    });
  }
  if (order.type === "load") loading = createSimulation(order.case);
  const simulation = await loading;
  if (!simulation) return;
  if (order.type === "load") await sendFrame(simulation);
  else if (order.type === "run") await run(simulation);
  else if (order.type === "files") await sendFiles(simulation);
  else {
    stopper?.abort();
    stopper = undefined;
  }
}

self.onmessage = ({ data }: MessageEvent<Order>) =>
  void obey(data).catch((error) => post({ type: "error", message: messageOf(error) }));
