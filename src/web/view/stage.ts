// The canvas that a scene is painted on, and the pointer and keys that move it.
import { select } from "d3-selection";
import { zoom, zoomIdentity, zoomTransform } from "d3-zoom";
import type { Size } from "../../report/draw-chart.js";
import { byId } from "../dom.js";
import type { Scene } from "./scene.js";

const PAN_KEYS: Record<string, [number, number]> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
const ZOOM_KEYS: Record<string, number> = { "+": 1.5, "=": 1.5, "-": 1 / 1.5 };
const PAN_PIXELS = 40;

/** A context of a canvas that has been cleared, and that counts in the page's pixels. */
export function cleared(
  canvas: HTMLCanvasElement,
  { width, height }: Size,
  ratio = devicePixelRatio,
): CanvasRenderingContext2D {
  const [columns, rows] = [Math.round(width * ratio), Math.round(height * ratio)];
  if (canvas.width !== columns || canvas.height !== rows) Object.assign(canvas, { width: columns, height: rows });
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  context.clearRect(0, 0, width, height);
  return context;
}

export class Stage {
  /** Whether a drag turns the scene, and so has no bounds. */
  private turns = false;
  private scene: Scene | undefined;
  private pointer: [number, number] | undefined;
  private isPaintDue = false;
  private readonly canvas = byId<HTMLCanvasElement>("canvas");
  private readonly selection = select(this.canvas);
  private readonly gestures = zoom<HTMLCanvasElement, unknown>().scaleExtent([1, 200]);

  constructor(private readonly onPaint: () => void) {
    const { canvas, gestures, selection } = this;
    gestures.on("zoom", () => this.paintSoon());
    selection.call(gestures).on("dblclick.zoom", () => this.reset());
    // A scene that turns zooms about its middle.
    canvas.addEventListener(
      "wheel",
      (event) => {
        event.preventDefault();
        if (!this.turns) return;
        event.stopImmediatePropagation();
        gestures.scaleBy(selection, event.deltaY < 0 ? 1.15 : 1 / 1.15);
      },
      { capture: true, passive: false },
    );
    for (const type of ["pointermove", "pointerdown"] as const)
      canvas.addEventListener(type, ({ offsetX, offsetY }) => this.point([offsetX, offsetY]));
    canvas.onpointerleave = ({ pointerType }) => pointerType === "mouse" && this.point(undefined);
    canvas.onkeydown = (event) => this.press(event);
    byId("zoom-in").onclick = () => gestures.scaleBy(selection, ZOOM_KEYS["+"]);
    byId("zoom-out").onclick = () => gestures.scaleBy(selection, ZOOM_KEYS["-"]);
    byId("zoom-reset").onclick = () => this.reset();
  }

  get size(): Size {
    return { width: this.canvas.clientWidth, height: this.canvas.clientHeight };
  }

  show(scene: Scene | undefined, turns = false): void {
    const { width, height } = this.size;
    const reach = turns ? Infinity : 0;
    this.gestures.translateExtent([
      [-reach, -reach],
      [width + reach, height + reach],
    ]);
    if (turns !== this.turns) this.reset();
    [this.scene, this.turns] = [scene, turns];
    this.paint();
  }

  reset(): void {
    this.gestures.transform(this.selection, zoomIdentity);
  }

  private paintSoon(): void {
    if (!this.isPaintDue) requestAnimationFrame(() => this.paint());
    this.isPaintDue = true;
  }

  private paint(): void {
    const { size } = this;
    this.isPaintDue = false;
    if (size.width > 0 && size.height > 0)
      this.scene?.paint(cleared(this.canvas, size), size, zoomTransform(this.canvas));
    this.point(this.pointer);
    this.onPaint();
  }

  private point(pointer: [number, number] | undefined): void {
    this.pointer = pointer;
    byId("pointed").textContent = (pointer && this.scene?.describe(...pointer)) ?? "";
  }

  /** With the keys, the value shown is that in the middle. */
  private press(event: KeyboardEvent): void {
    const { key, ctrlKey, metaKey, altKey } = event;
    const { gestures, selection, size } = this;
    if (ctrlKey || metaKey || altKey || !(key in PAN_KEYS || key in ZOOM_KEYS || key === "0")) return;
    event.preventDefault();
    this.pointer = [size.width / 2, size.height / 2];
    const step = PAN_PIXELS / (this.turns ? -1 : zoomTransform(this.canvas).k);
    if (key in PAN_KEYS) gestures.translateBy(selection, step * PAN_KEYS[key][0], step * PAN_KEYS[key][1]);
    else if (key in ZOOM_KEYS) gestures.scaleBy(selection, ZOOM_KEYS[key]);
    else this.reset();
  }
}
