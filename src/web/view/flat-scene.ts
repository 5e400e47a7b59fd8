// A field in a plane: the map, its axes, and what may be laid over it.
import type { Rect } from "../../geometry/frame.js";
import { NO_GAS } from "../../report/cell-raster.js";
import { ticksOf, toned } from "../../report/color-scale.js";
import type { Size } from "../../report/draw-chart.js";
import { formatFigure, formatTick, prefixed } from "../../report/quantities.js";
import type { Mesh } from "../../results/mesh.js";
import { describeValue, type Layer } from "./layer.js";
import { type Framing, Memo, paintPixels, type Scene, themeNow } from "./scene.js";
import { cellsIn } from "./slices.js";
import { paintStreamlines } from "./streamlines.js";

export interface Overlays {
  grid: boolean;
  method: boolean;
  streamlines: boolean;
}

const MARGIN = { left: 46, right: 12, top: 18, bottom: 24 };
/** A domain is stretched to be no more slender than this. */
const MOST_ASPECT = 6;

export class FlatScene implements Scene {
  /** The part of the domain that is in sight, where it is on the stage, and the cell under each of its pixels. */
  private sight: { window: Rect; left: number; top: number; size: Size; cells: Int32Array } | undefined;
  private readonly cells = new Memo<Int32Array>();

  constructor(
    public mesh: Mesh,
    public layer: Layer,
    public overlays: Overlays,
  ) {}

  /** The axes of the case that run right and up. */
  get axes(): [number, number] {
    return this.mesh.slice?.axes ?? [0, 1];
  }

  get window(): Rect | undefined {
    return this.sight?.window;
  }

  pixelOf(x: number, y: number): [number, number] {
    if (!this.sight) return [0, 0];
    const { window, left, top, size } = this.sight;
    return [
      left + ((x - window.x0) / (window.x1 - window.x0)) * size.width,
      top + ((window.y1 - y) / (window.y1 - window.y0)) * size.height,
    ];
  }

  pointAt(x: number, y: number): [number, number] {
    if (!this.sight) return [0, 0];
    const { window, left, top, size } = this.sight;
    return [
      window.x0 + ((x - left) / size.width) * (window.x1 - window.x0),
      window.y1 - ((y - top) / size.height) * (window.y1 - window.y0),
    ];
  }

  cellUnder(x: number, y: number): number {
    if (!this.sight) return NO_GAS;
    const { left, top, size, cells } = this.sight;
    const [column, row] = [Math.floor(x - left), Math.floor(y - top)];
    return column >= 0 && row >= 0 && column < size.width && row < size.height
      ? cells[row * size.width + column]
      : NO_GAS;
  }

  describe(x: number, y: number): string | undefined {
    const cell = this.cellUnder(x, y);
    if (cell === NO_GAS) return undefined;
    const { unit, factor } = prefixed("m", this.mesh.frame.widest);
    const place = this.pointAt(x, y).map((value, axis) => `${this.nameOf(axis)} ${formatFigure(value * factor, 3)}`);
    return `${describeValue(this.layer, cell)}, at ${place.join(", ")} ${unit}`;
  }

  paint(context: CanvasRenderingContext2D, stage: Size, framing: Framing): void {
    this.look(stage, framing);
    if (!this.sight) return;
    const { left, top, size, cells } = this.sight;
    paintPixels(context, this.pixels(cells, size.width), size, left, top);
    context.save();
    context.beginPath();
    context.rect(left, top, size.width, size.height);
    context.clip();
    this.paintWalls(context);
    context.translate(left, top);
    if (this.overlays.streamlines)
      paintStreamlines(
        context,
        cells,
        size,
        this.axes.map((axis) => this.layer.table[`u${"xyz"[axis]}`]),
      );
    context.restore();
    this.paintAxes(context, this.sight.window);
  }

  private nameOf(axis: number): string {
    return axis === 1 && this.mesh.frame.axisymmetric ? "r" : "xyz"[this.axes[axis]];
  }

  private look(stage: Size, { k, x, y }: Framing): void {
    const { frame } = this.mesh;
    const room = [stage.width - MARGIN.left - MARGIN.right, stage.height - MARGIN.top - MARGIN.bottom];
    const aspect = Math.min(Math.max((frame.x1 - frame.x0) / (frame.y1 - frame.y0), 1 / MOST_ASPECT), MOST_ASPECT);
    const [width, height] = [k * Math.min(room[0], room[1] * aspect), k * Math.min(room[1], room[0] / aspect)];
    const corner = [x + k * (MARGIN.left + room[0] / 2) - width / 2, y + k * (MARGIN.top + room[1] / 2) - height / 2];
    const [left, top] = [Math.round(Math.max(corner[0], MARGIN.left)), Math.round(Math.max(corner[1], MARGIN.top))];
    const [right, bottom] = [
      Math.round(Math.min(corner[0] + width, MARGIN.left + room[0])),
      Math.round(Math.min(corner[1] + height, MARGIN.top + room[1])),
    ];
    const xAt = (column: number): number =>
      Math.min(Math.max(frame.x0 + ((column - corner[0]) / width) * (frame.x1 - frame.x0), frame.x0), frame.x1);
    const yAt = (row: number): number =>
      Math.min(Math.max(frame.y1 - ((row - corner[1]) / height) * (frame.y1 - frame.y0), frame.y0), frame.y1);
    const [window, size] = [
      { x0: xAt(left), x1: xAt(right), y0: yAt(bottom), y1: yAt(top) },
      { width: right - left, height: bottom - top },
    ];
    const cells = (): Int32Array =>
      this.cells.of([this.mesh, JSON.stringify([window, size])], () => cellsIn(this.mesh, window, size));
    this.sight = size.width > 0 && size.height > 0 ? { window, left, top, size, cells: cells() } : undefined;
  }

  /** The grid is a darker pixel wherever the cell changes, and DSMC is hatched. */
  private pixels(cells: Int32Array, width: number): Uint32Array {
    const [{ colors, table }, { grid, method }, { solid }] = [this.layer, this.overlays, themeNow()];
    const words = new Uint32Array(cells.length);
    for (let pixel = 0; pixel < cells.length; pixel++)
      words[pixel] = cells[pixel] === NO_GAS ? solid : colors[cells[pixel]];
    for (let pixel = width; (grid || method) && pixel < cells.length; pixel++) {
      const cell = cells[pixel];
      const isEdge = grid && (cell !== cells[pixel - 1] || cell !== cells[pixel - width]);
      const isHatched =
        method && ((pixel % width) + Math.floor(pixel / width)) % 6 === 0 && table.dsmcFraction[cell] > 0.5;
      if (isEdge) words[pixel] = toned(words[pixel], 140, 0.55);
      else if (isHatched) words[pixel] = toned(words[pixel], 255, 0.6);
    }
    return words;
  }

  private paintWalls(context: CanvasRenderingContext2D): void {
    const { outlines, kinds, slice } = this.mesh;
    context.beginPath();
    for (const [body, ring] of outlines.entries()) {
      const stride = 2 * Math.ceil(ring.length / 8000);
      for (let at = 0; at < ring.length; at += stride)
        context[at === 0 ? "moveTo" : "lineTo"](...this.pixelOf(ring[at], ring[at + 1]));
      if (kinds[body] !== "sheet") context.closePath();
    }
    for (let at = 0; slice && at < slice.lines.length; at += 2)
      context[at % 4 === 0 ? "moveTo" : "lineTo"](...this.pixelOf(slice.lines[at], slice.lines[at + 1]));
    Object.assign(context, { strokeStyle: "#e8edf3", lineWidth: 1.2 });
    context.stroke();
  }

  private paintAxes(context: CanvasRenderingContext2D, { x0, y0, x1, y1 }: Rect): void {
    const { unit, factor } = prefixed("m", this.mesh.frame.widest);
    const [[left, bottom], [right, top]] = [this.pixelOf(x0, y0), this.pixelOf(x1, y1)];
    const ticks = (low: number, high: number, room: number): number[] => {
      const all = ticksOf({ low: low * factor, high: high * factor, logarithmic: false });
      return all.filter((_, index) => index % Math.ceil(all.length / room) === 0);
    };
    Object.assign(context, {
      fillStyle: themeNow().ink,
      font: "11px system-ui, sans-serif",
      textAlign: "center",
      textBaseline: "top",
    });
    for (const tick of ticks(x0, x1, (right - left) / 45)) {
      const [column] = this.pixelOf(tick / factor, y0);
      context.fillRect(column, bottom, 1, 4);
      if (column < right - 62) context.fillText(formatTick(tick), column, bottom + 7);
    }
    context.textAlign = "right";
    context.fillText(`${this.nameOf(0)} (${unit})`, right, bottom + 7);
    context.textBaseline = "middle";
    for (const tick of ticks(y0, y1, (bottom - top) / 18)) {
      const [, row] = this.pixelOf(x0, tick / factor);
      context.fillRect(left - 4, row, 4, 1);
      context.fillText(formatTick(tick), left - 7, row);
    }
    context.textAlign = "left";
    context.fillText(`${this.nameOf(1)} (${unit})`, left, top - 9);
  }
}
