// Checks cases, or runs one simulation or one benchmark, off the page's thread.
import "./no-eval.js";
import { zipSync } from "fflate";
import { bench } from "../bench/bench.js";
import { WORKLOADS } from "../bench/workloads.js";
import { outputFiles, resumeSimulation } from "../browser.js";
import { messageOf } from "../case/errors.js";
import { resultsIn } from "../output/read.js";
import { browserPlatform } from "../platform/browser.js";
import type { Results } from "../results/results.js";
import { Simulation } from "../simulation/simulation.js";
import type { Files, Order } from "./protocol.js";
import { check } from "./worker/check.js";
import { bytesOf, post } from "./worker/post.js";
import { Runner } from "./worker/runner.js";

let runner: Runner | undefined;
let opened: Results | undefined;
let wanted = { running: false, particles: false };
let queue = Promise.resolve();

async function sendFiles(results: Results): Promise<void> {
  const files: Files = new Map((await outputFiles(results)).map(({ name, chunks }) => [name, new Blob([...chunks()])]));
  const contents: Record<string, Uint8Array> = {};
  for (const [name, blob] of files) contents[name] = await bytesOf(blob);
  const zip = new Blob([new Uint8Array(zipSync(contents, { level: 1 }))]);
  post({ type: "files", files: new Map([["results.zip", zip], ...files]) });
}

async function read(name: string, outputs: Files): Promise<void> {
  const texts = new Map<string, string>();
  for (const [file, blob] of outputs) texts.set(file, await blob.text());
  opened = resultsIn({ name, read: (file) => texts.get(file) });
  const { steps: step, time, particles } = opened.summary;
  const progress = { step, time, particles, phase: "finished", fraction: 1 } as const;
  post({ type: "frame", frame: { results: opened, progress, running: false, threads: 0 } });
}

async function runBench(work: string): Promise<void> {
  const platform = browserPlatform();
  const onProgress = (message: string): void => post({ type: "bench-progress", message });
  const options = { rounds: 5, threads: Math.min(platform.cores, 4), length: 0.4, onProgress };
  post({ type: "bench", result: await bench(platform, WORKLOADS[work](), options) });
}

async function adopt(simulation: Simulation): Promise<void> {
  runner = new Runner(simulation);
  runner.wantsParticles = wanted.particles;
  if (!wanted.running) await runner.sendFrame(false);
}

async function runWhileWanted(): Promise<void> {
  if (!runner || !wanted.running) return;
  await runner.run();
  if (runner.simulation.progress.phase !== "finished") return;
  wanted.running = false;
  await runner.sendFrame(false);
  await runner.save();
}

async function obey(order: Order): Promise<void> {
  if (order.type === "bench") await runBench(order.work);
  else if (order.type === "check") await check(order.source);
  else if (order.type === "read") await read(order.name, order.outputs);
  else if (order.type === "resume")
    await adopt(await resumeSimulation(await bytesOf(order.checkpoint), { threads: order.threads }));
  else if (order.type === "load") {
    const model = await check(order.source);
    if (model) await adopt(await Simulation.start(browserPlatform(), model, { threads: order.threads }));
  } else if (order.type === "files") {
    const results = opened ?? (await runner?.simulation.results());
    if (results) await sendFiles(results);
  } else if (order.type === "threads") {
    await runner?.useThreads(order.threads);
    if (!wanted.running) await runner?.sendFrame(false);
  } else if (order.type === "pause") {
    await runner?.sendFrame(false);
    await runner?.save();
    post({ type: "idle" });
  }
}

/** Orders take turns. Each stops the run, which goes on after the last if it is still wanted. */
let waiting = 0;
self.onmessage = ({ data: order }: MessageEvent<Order>) => {
  if (order.type === "drawn") {
    wanted.particles = order.particles;
    if (runner) runner.wantsParticles = order.particles;
    return runner?.noteDrawing(order.milliseconds);
  }
  if (order.type === "run" || order.type === "pause") wanted = { ...wanted, running: order.type === "run" };
  runner?.stop();
  waiting++;
  queue = queue
    .then(() => obey(order).finally(() => waiting--))
    .then(() => (waiting === 0 ? runWhileWanted() : undefined))
    .catch((error) => {
      wanted.running = false;
      post({ type: "error", message: messageOf(error) });
    });
};
