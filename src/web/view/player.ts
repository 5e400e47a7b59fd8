// The slider and the button that play a run's frames.
import { formatFigure, prefixed } from "../../report/quantities.js";
import type { TimeFrame } from "../../results/series.js";
import { byId } from "../dom.js";

const FRAME_MS = 250;

export class Player {
  private frames: TimeFrame[] = [];
  /** Without one, the view follows the run. */
  private chosen: number | undefined;
  private timer: ReturnType<typeof setInterval> | undefined;
  private readonly slider = byId<HTMLInputElement>("frame");

  constructor(private readonly onChange: () => void) {
    this.slider.oninput = () => this.choose(this.slider.valueAsNumber);
    byId("play").onclick = () => this.play(this.timer === undefined);
  }

  get frame(): TimeFrame | undefined {
    return this.frames[this.chosen ?? -1];
  }

  /** The slider's last place is the run's own field. */
  offer(frames: TimeFrame[] = []): void {
    this.frames = frames;
    if (frames.length === 0) {
      this.play(false);
      this.chosen = undefined;
    }
    byId("player").hidden = frames.length === 0;
    this.slider.max = String(frames.length);
    this.slider.valueAsNumber = this.chosen ?? frames.length;
    const { unit, factor } = prefixed("s", frames.at(-1)?.time ?? 1);
    byId("frame-time").textContent = this.frame ? `${formatFigure(this.frame.time * factor, 3)} ${unit}` : "latest";
  }

  private choose(index: number): void {
    this.chosen = index < this.frames.length ? index : undefined;
    this.offer(this.frames);
    this.onChange();
  }

  private play(playing: boolean): void {
    clearInterval(this.timer);
    this.timer = playing
      ? setInterval(() => this.choose(((this.chosen ?? -1) + 1) % this.frames.length), FRAME_MS)
      : undefined;
    byId("play").textContent = playing ? "Stop" : "Play";
  }
}
