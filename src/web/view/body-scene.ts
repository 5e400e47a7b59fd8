// A body in three dimensions, coloured by a load, with a slice of the field through it. Dragging turns it.
import { boxOfPoints } from "../../geometry/spatial/box-tree.js";
import { clamp } from "../../math/portable.js";
import { AXES, axisVector, dot, eachAxis, type Vector } from "../../math/vectors.js";
import { type BodyRaster, bodyRaster, type Camera, cameraOn, SHADE } from "../../report/body-raster.js";
import { NO_GAS } from "../../report/cell-raster.js";
import { toned, wordOf } from "../../report/color-scale.js";
import type { Size } from "../../report/draw-chart.js";
import type { Mesh } from "../../results/mesh.js";
import type { SpatialMesh } from "../../results/spatial-mesh.js";
import { describeValue, type Layer } from "./layer.js";
import { type Framing, Memo, paintPixels, type Scene, themeNow } from "./scene.js";
import { cellsIn } from "./slices.js";

/** The way to the eye at first, in radians: about y from the z axis, and upwards. */
const START = { turn: -0.75, tilt: 0.3 };
const RADIANS_A_PIXEL = 0.008;
const SLICE_SIZE = { width: 900, height: 900 };
/** The picture has room for this many times the body, with a slice and without. */
const ROOM = { sliced: 1.2, alone: 0.95 };
const ARROW = 24;
const UNLOADED = wordOf([214, 220, 228]);

/** For each pixel: a row of the surface, or with the slice in front its cell as −2 − cell, or −1. */
type Picture = Pick<BodyRaster, "rows" | "facing">;

export class BodyScene implements Scene {
  private readonly picture = new Memo<Picture>();
  private readonly sliceCells = new Memo<Int32Array>();
  private readonly ball = new Memo<{ centre: Vector; size: number }>();
  private last: { rows: Int32Array; width: number } | undefined;

  constructor(
    public spatial: SpatialMesh,
    public wall: Layer,
    public slice: { mesh: Mesh; layer: Layer } | undefined,
  ) {}

  describe(x: number, y: number): string | undefined {
    const row = this.last?.rows[Math.floor(y) * this.last.width + Math.floor(x)] ?? -1;
    if (row >= 0) return describeValue(this.wall, row);
    return row < -1 && this.slice ? describeValue(this.slice.layer, -2 - row) : undefined;
  }

  paint(context: CanvasRenderingContext2D, size: Size, framing: Framing): void {
    const camera = this.cameraFor(size, framing);
    const { rows, facing } = this.picture.of([this.spatial, this.slice?.mesh, JSON.stringify([size, camera])], () =>
      this.look(camera, size),
    );
    const [walls, cells] = [this.wall.colors, this.slice?.layer.colors ?? []];
    const isLoaded = Array.prototype.some.call(this.wall.values, Boolean);
    const words = new Uint32Array(rows.length);
    for (let pixel = 0; pixel < rows.length; pixel++) {
      const row = rows[pixel];
      if (row >= 0) words[pixel] = toned(isLoaded ? walls[row] : UNLOADED, 128, SHADE * (1 - facing[pixel]));
      else if (row < -1) words[pixel] = cells[-2 - row];
    }
    this.last = { rows, width: size.width };
    paintPixels(context, words, size);
    this.paintAxes(context, camera, size);
  }

  private cameraFor(size: Size, { k, x, y }: Framing): Camera {
    const { corners } = this.spatial;
    const { centre, size: across } = this.ball.of([this.spatial], () => {
      const box = boxOfPoints(corners);
      return {
        centre: eachAxis((axis) => (box[axis] + box[axis + 3]) / 2),
        size: Math.hypot(...AXES.map((axis) => box[axis + 3] - box[axis])),
      };
    });
    // The framing's shift is that of a drag, since zooming here is about the middle.
    const [right, down] = [x + ((k - 1) * size.width) / 2, y + ((k - 1) * size.height) / 2].map((shift) => shift / k);
    const [turn, tilt] = [START.turn - RADIANS_A_PIXEL * right, clamp(START.tilt + RADIANS_A_PIXEL * down, -1.5, 1.5)];
    const { axes } = cameraOn(
      [],
      [Math.sin(turn) * Math.cos(tilt), Math.sin(tilt), Math.cos(turn) * Math.cos(tilt)],
      size,
    );
    const scale = (k * Math.min(size.width, 1.2 * size.height)) / (across * (this.slice ? ROOM.sliced : ROOM.alone));
    return { axes, middle: axes.map((axis) => dot(axis, centre)) as Vector, scale };
  }

  private look(camera: Camera, size: Size): Picture {
    const { rows, facing, nearness } = bodyRaster(this.spatial, camera, size);
    const mesh = this.slice?.mesh;
    if (!mesh?.slice) return { rows, facing };
    const { frame, slice } = mesh;
    const cells = this.sliceCells.of([mesh], () => cellsIn(mesh, frame, SLICE_SIZE));
    const { axes, middle, scale } = camera;
    const across = 3 - slice.axes[0] - slice.axes[1];
    /** Where the ray of a pixel meets the slice: the nearness, and the column and row of its cells. */
    const meeting = (x: number, y: number): number[] => {
      const [right, up] = [middle[0] + (x - size.width / 2) / scale, middle[1] - (y - size.height / 2) / scale];
      const out = (slice.level - right * axes[0][across] - up * axes[1][across]) / axes[2][across];
      const [a, b] = slice.axes.map((axis) => right * axes[0][axis] + up * axes[1][axis] + out * axes[2][axis]);
      return [
        out - middle[2],
        ((a - frame.x0) / (frame.x1 - frame.x0)) * SLICE_SIZE.width,
        ((frame.y1 - b) / (frame.y1 - frame.y0)) * SLICE_SIZE.height,
      ];
    };
    for (let y = 0; y < size.height; y++) {
      const [start, next] = [meeting(0, y), meeting(1, y)];
      for (let x = 0, pixel = y * size.width; x < size.width; x++, pixel++) {
        const column = Math.floor(start[1] + x * (next[1] - start[1]));
        const row = Math.floor(start[2] + x * (next[2] - start[2]));
        if (!(column >= 0 && row >= 0 && column < SLICE_SIZE.width && row < SLICE_SIZE.height)) continue;
        const cell = cells[row * SLICE_SIZE.width + column];
        if (cell !== NO_GAS && start[0] + x * (next[0] - start[0]) > nearness[pixel]) rows[pixel] = -2 - cell;
      }
    }
    return { rows, facing };
  }

  private paintAxes(context: CanvasRenderingContext2D, { axes }: Camera, { height }: Size): void {
    const [x, y] = [1.7 * ARROW, height - 1.7 * ARROW];
    const { ink } = themeNow();
    context.beginPath();
    context.arc(x, y, 1.65 * ARROW, 0, 2 * Math.PI);
    context.fillStyle = getComputedStyle(document.body).backgroundColor;
    context.fill();
    Object.assign(context, {
      strokeStyle: ink,
      fillStyle: ink,
      font: "11px system-ui, sans-serif",
      textAlign: "center",
      textBaseline: "middle",
    });
    context.beginPath();
    for (const axis of AXES) {
      const [right, up] = axes.map((way) => ARROW * dot(way, axisVector(axis)));
      context.moveTo(x, y);
      context.lineTo(x + right, y - up);
      context.fillText("xyz"[axis], x + 1.3 * right, y - 1.3 * up);
    }
    context.stroke();
  }
}
