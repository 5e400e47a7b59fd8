// The life of a worker thread, on any platform.
import { Control, Phase } from "./control.js";
import { Heap } from "./heap.js";
import { Pipeline, type PipelineSetup } from "./pipeline.js";

export interface WorkerSetup extends PipelineSetup {
  memory: WebAssembly.Memory;
}

/** A worker posts null once it is ready, and the text of an error if it fails. */
export type WorkerReport = string | null;

/** Returns the generation at which the thread is wanted again. */
function sleep(control: Control, thread: number): number {
  for (let awake = control.load(Control.AWAKE); awake <= thread; awake = control.load(Control.AWAKE))
    control.awaitChange(Control.AWAKE, awake, Number.POSITIVE_INFINITY);
  return control.load(Control.WOKEN_AT);
}

export async function serve(setup: WorkerSetup, post: (report: WorkerReport) => void): Promise<void> {
  const heap = new Heap(setup.memory);
  const control = new Control(heap, setup.control);
  try {
    const pipeline = await Pipeline.create(heap, setup);
    post(null);
    for (let generation = 0; ; generation = (generation + 1) | 0) {
      while (control.load(Control.GENERATION) === generation)
        control.awaitChange(Control.GENERATION, generation, Number.POSITIVE_INFINITY);
      const phase = control.load(Control.PHASE) as Phase;
      if (phase === Phase.stop) return;
      const parks = phase === Phase.park && pipeline.thread >= control.load(Control.ARGUMENT);
      pipeline.run(phase);
      if (control.add(Control.PENDING, -1) === 1) control.notify(Control.PENDING);
      if (parks) generation = (sleep(control, pipeline.thread) - 1) | 0;
    }
  } catch (error) {
    post(String(error));
  }
}
