// A line over a map, whose ends the user drags, and the field along it.
import { clamp } from "../../math/portable.js";
import { NO_GAS } from "../../report/cell-raster.js";
import type { Line } from "../../report/charts.js";
import { selectRows } from "../../results/table.js";
import { byId } from "../dom.js";
import type { FlatScene } from "./flat-scene.js";
import { cellsIn } from "./slices.js";

const POINTS = 240;
const NUDGES: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const NUDGE_PIXELS = 6;

export class Profile {
  /** As shares of the domain's width and height. */
  private readonly ends = [
    [0.1, 0.3],
    [0.9, 0.3],
  ];
  private readonly handles = [byId("profile-from"), byId("profile-to")];
  private scene: FlatScene | undefined;

  constructor(onMove: () => void) {
    for (const [end, handle] of this.handles.entries()) {
      const moveTo = (x: number, y: number): void => {
        const { scene } = this;
        if (!scene?.window) return;
        const [[px, py], { frame }, { x0, y0, x1, y1 }] = [scene.pointAt(x, y), scene.mesh, scene.window];
        this.ends[end] = [
          (clamp(px, x0, x1) - frame.x0) / (frame.x1 - frame.x0),
          (clamp(py, y0, y1) - frame.y0) / (frame.y1 - frame.y0),
        ];
        this.show(scene);
        onMove();
      };
      handle.onpointerdown = ({ pointerId }) => handle.setPointerCapture(pointerId);
      handle.onpointermove = ({ pointerId, clientX, clientY }) => {
        const { left, top } = byId("canvas").getBoundingClientRect();
        if (handle.hasPointerCapture(pointerId)) moveTo(clientX - left, clientY - top);
      };
      handle.onkeydown = (event) => {
        if (!(event.key in NUDGES) || !this.scene) return;
        event.preventDefault();
        const [[x, y], [right, down]] = [this.scene.pixelOf(...this.pointOf(this.scene, end)), NUDGES[event.key]];
        moveTo(x + NUDGE_PIXELS * right, y + NUDGE_PIXELS * down);
      };
    }
  }

  /** Without a scene, it hides. */
  show(scene: FlatScene | undefined): void {
    this.scene = scene;
    byId("profile").hidden = !scene;
    for (const [end, { style }] of scene ? this.handles.entries() : []) {
      const [x, y] = scene?.pixelOf(...this.pointOf(scene, end)) ?? [];
      Object.assign(style, { left: `${x}px`, top: `${y}px` });
      byId("profile-line").setAttribute(`x${end + 1}`, String(x));
      byId("profile-line").setAttribute(`y${end + 1}`, String(y));
    }
  }

  /** The cells at even points of the line. Those within a body have no values, which breaks the curves there. */
  get line(): Line | undefined {
    const { scene } = this;
    if (!scene) return undefined;
    const [[xa, ya], [xb, yb]] = [this.pointOf(scene, 0), this.pointOf(scene, 1)];
    const margin = 1e-5 * scene.mesh.frame.widest;
    const { frame } = scene.mesh;
    const window = {
      x0: Math.max(Math.min(xa, xb) - margin, frame.x0),
      x1: Math.min(Math.max(xa, xb) + margin, frame.x1),
      y0: Math.max(Math.min(ya, yb) - margin, frame.y0),
      y1: Math.min(Math.max(ya, yb) + margin, frame.y1),
    };
    const raster = cellsIn(scene.mesh, window, { width: POINTS, height: POINTS });
    const placeOf = (point: number, rises: boolean): number => (rises ? point : POINTS - 1 - point);
    const cells = Array.from(
      { length: POINTS },
      (_, point) => raster[placeOf(point, yb < ya) * POINTS + placeOf(point, xb > xa)],
    );
    if (cells.every((cell) => cell === NO_GAS)) return undefined;
    const distance = Float64Array.from(cells, (_, point) => ((point + 0.5) / POINTS) * Math.hypot(xb - xa, yb - ya));
    return {
      title: "along your line",
      table: { ...selectRows(scene.layer.table, cells), distance },
      along: "distance",
      xName: "Distance from A",
    };
  }

  private pointOf({ mesh: { frame } }: FlatScene, end: number): [number, number] {
    const [across, up] = this.ends[end];
    return [frame.x0 + across * (frame.x1 - frame.x0), frame.y0 + up * (frame.y1 - frame.y0)];
  }
}
