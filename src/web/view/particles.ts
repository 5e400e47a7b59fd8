// Moving particles over a map. Each dot is one of the run's particles, flown on in a straight line for a moment.
import { NO_GAS } from "../../report/cell-raster.js";
import { byId } from "../dom.js";
import type { FlatScene } from "./flat-scene.js";
import { cleared, type Stage } from "./stage.js";

/** The dots on a stage of this many pixels, their life in ticks, and the share of the view that one of the mean speed crosses in it. */
const DOTS = { pixelsEach: 800, ticks: 18, crossing: 0.1 };
const TICK_MS = 60;
/** A slice shows the particles within this share of the domain. */
const SLAB = 0.04;

interface Dot {
  x: number;
  y: number;
  vx: number;
  vy: number;
  age: number;
}

export class Particles {
  /** Milliseconds. Its reader resets it. */
  spent = 0;
  private dots: Dot[] = [];
  private supply: Dot[] = [];
  private speed = 1;
  private timer: ReturnType<typeof setInterval> | undefined;
  private scene: FlatScene | undefined;

  constructor(private readonly stage: Stage) {}

  /** Without a scene or a sample, it clears them. */
  show(scene: FlatScene | undefined, sample: Float32Array | undefined): void {
    this.scene = scene;
    this.supply = [];
    if (!scene || !sample) {
      clearInterval(this.timer);
      [this.timer, this.dots] = [undefined, []];
      cleared(byId("dots"), this.stage.size, 1);
      return;
    }
    const [[right, up], { slice, frame }] = [scene.axes, scene.mesh];
    for (let at = 0; at < sample.length; at += 6) {
      const [x, y] = [sample[at + right], sample[at + up]];
      const isNear = !slice || Math.abs(sample[at + 3 - right - up] - slice.level) < SLAB * frame.widest;
      if (isNear && scene.cellUnder(...scene.pixelOf(x, y)) !== NO_GAS)
        this.supply.push({ x, y, vx: sample[at + 3 + right], vy: sample[at + 3 + up], age: 0 });
    }
    this.speed = this.supply.reduce((total, { vx, vy }) => total + Math.hypot(vx, vy), 0) / this.supply.length;
    this.timer ??= setInterval(() => this.tick(), TICK_MS);
  }

  private tick(): void {
    const [started, scene, supply, { size }] = [performance.now(), this.scene, this.supply, this.stage];
    const { window } = scene ?? {};
    if (!scene || !window || document.hidden) return;
    const step =
      (DOTS.crossing * Math.min(window.x1 - window.x0, 3 * (window.y1 - window.y0))) / (this.speed * DOTS.ticks) || 0;
    const wanted = Math.min((size.width * size.height) / DOTS.pixelsEach, supply.length);
    for (let born = 0; born < wanted / DOTS.ticks; born++)
      this.dots.push({ ...supply[Math.floor(Math.random() * supply.length)] });
    const context = cleared(byId("dots"), size, 1);
    context.fillStyle = "#fff";
    this.dots = this.dots.filter((dot) => {
      dot.x += step * dot.vx;
      dot.y += step * dot.vy;
      const [x, y] = scene.pixelOf(dot.x, dot.y);
      if (++dot.age > DOTS.ticks || scene.cellUnder(x, y) === NO_GAS) return false;
      context.globalAlpha = 0.8 * Math.sin((Math.PI * dot.age) / DOTS.ticks);
      context.fillRect(x - 0.8, y - 0.8, 1.6, 1.6);
      return true;
    });
    this.spent += performance.now() - started;
  }
}
