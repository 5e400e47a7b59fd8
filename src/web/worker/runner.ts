// Runs a simulation for the page, and sends it frames and checkpoints without slowing it much.
import { resumeSimulation } from "../../browser.js";
import type { Mesh } from "../../results/mesh.js";
import type { Simulation } from "../../simulation/simulation.js";
import { bytesOf, post } from "./post.js";

/** Frames and their drawing get this share of the solver's time, and a start on it, so that a flow is seen to form. */
const DRAWING = { share: 0.08, advanceMs: 200, leastGapMs: 150, patienceMs: 2500 };
/** A running case is saved this often, unless that would take more than this share of the time. */
const SAVING = { gapMs: 30_000, share: 0.02 };
const PARTICLES = { looked: 60_000, sent: 12_000 };

export class Runner {
  wantsParticles = false;
  private stopper: AbortController | undefined;
  private sentMesh: Mesh | undefined;
  private savedStep: number;
  /** The first builds the picture, which is part of setting up and not of drawing. */
  private framesSent = 0;
  /** In milliseconds. */
  private readonly spent = { solving: 0, drawing: 0 };

  constructor(public simulation: Simulation) {
    this.savedStep = simulation.progress.step;
  }

  noteDrawing(milliseconds: number): void {
    if (this.stopper && this.framesSent > 1) this.spent.drawing += milliseconds;
  }

  stop(): void {
    this.stopper?.abort();
  }

  async run(): Promise<void> {
    const { simulation, spent } = this;
    const stopper = new AbortController();
    this.stopper = stopper;
    let [resumed, shown, nextSave] = [performance.now(), Number.NEGATIVE_INFINITY, performance.now() + SAVING.gapMs];
    const onProgress = async (): Promise<void> => {
      const now = performance.now();
      spent.solving += now - resumed;
      const isDue =
        now > shown + (simulation.isBetweenWindows ? DRAWING.patienceMs : DRAWING.leastGapMs) &&
        spent.drawing < DRAWING.share * spent.solving + DRAWING.advanceMs / (1 + spent.solving / 5000);
      if (isDue) {
        await this.sendFrame(true);
        shown = performance.now();
        this.noteDrawing(shown - now);
      } else if (now > nextSave) {
        await this.save();
        nextSave = now + Math.max(SAVING.gapMs, (performance.now() - now) / SAVING.share);
      }
      resumed = performance.now();
    };
    try {
      await simulation.run({ signal: stopper.signal, onProgress });
    } catch (error) {
      if (error !== stopper.signal.reason) throw error;
    } finally {
      this.stopper = undefined;
    }
  }

  /** A run that stands still has its warnings, and the errors that its files would have. */
  async sendFrame(running: boolean): Promise<void> {
    const { simulation, spent } = this;
    const { progress, threads } = simulation;
    const { mesh, ...results } = await (running || progress.phase === "transient"
      ? simulation.preview()
      : simulation.results());
    const frame = {
      results: { ...results, mesh: mesh === this.sentMesh ? undefined : mesh },
      progress,
      running,
      threads,
      particles:
        this.wantsParticles && running && mesh.frame.dimensions > 1 ? await this.someParticles(mesh) : undefined,
      drawingShare: spent.drawing / spent.solving,
    };
    this.sentMesh = mesh;
    this.framesSent++;
    post({ type: "frame", frame });
  }

  async save(): Promise<void> {
    if (this.simulation.progress.step === this.savedStep) return;
    this.savedStep = this.simulation.progress.step;
    post({ type: "saved", checkpoint: await this.checkpoint() });
  }

  async useThreads(threads?: number): Promise<void> {
    const bytes = await bytesOf(await this.checkpoint());
    await this.simulation.dispose();
    this.simulation = await resumeSimulation(bytes, { threads });
  }

  /** A blob takes no view of shared memory. */
  private async checkpoint(): Promise<Blob> {
    return new Blob((await this.simulation.checkpoint()).map((part) => part.slice()));
  }

  /** Each is picked by its weight, and around an axis against its radius. */
  private async someParticles({ frame }: Mesh): Promise<Float32Array> {
    const { data, count, stride, origin } = await this.simulation.particles();
    const step = stride * Math.ceil(count / PARTICLES.looked);
    const shareAt = (at: number): number =>
      data[at + 3] / (frame.axisymmetric ? data[at + 1] + origin[1] + 0.02 * frame.y1 : 1);
    let total = 0;
    for (let at = 0; at < count * stride; at += step) total += shareAt(at);
    const picked: number[] = [];
    for (let at = 0, owed = 0; at < count * stride; at += step) {
      owed += (PARTICLES.sent * shareAt(at)) / total;
      if (owed < 1) continue;
      owed %= 1;
      picked.push(
        data[at] + origin[0],
        data[at + 1] + origin[1],
        data[at + 2] + (origin[2] ?? 0),
        data[at + 4],
        data[at + 5],
        data[at + 6],
      );
    }
    return Float32Array.from(picked);
  }
}
