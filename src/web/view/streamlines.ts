// Evenly spaced streamlines, traced on the pixels of a map.
import type { Size } from "../../report/draw-chart.js";

/** In pixels: the room that a line keeps to itself, and a step along it. */
const [SPACING, STEP] = [13, 2];
const STEPS = { fewest: 25, most: 900, anArrow: 70 };

export function paintStreamlines(
  context: CanvasRenderingContext2D,
  cells: Int32Array,
  { width, height }: Size,
  [right, up]: ArrayLike<number>[],
): void {
  const columns = Math.ceil(width / SPACING);
  const owners = new Int32Array(columns * Math.ceil(height / SPACING));
  const squareAt = (x: number, y: number): number => Math.floor(y / SPACING) * columns + Math.floor(x / SPACING);
  const trace = (startX: number, startY: number, way: number, line: number): number[][] => {
    const points: number[][] = [];
    for (let x = startX, y = startY; points.length < STEPS.most && x >= 0 && y >= 0 && x < width && y < height; ) {
      const cell = cells[Math.floor(y) * width + Math.floor(x)];
      const speed = Math.hypot(right[cell], up[cell]);
      if (!(speed > 0) || (owners[squareAt(x, y)] || line) !== line) break;
      const [dx, dy] = [right[cell] / speed, -up[cell] / speed];
      points.push([x, y, dx, dy]);
      [x, y] = [x + way * STEP * dx, y + way * STEP * dy];
    }
    return points;
  };
  context.beginPath();
  for (let x = SPACING / 2, line = 1; x < width; x += 2 * SPACING)
    for (let y = height - SPACING / 2; y > 0; y -= 2 * SPACING, line++) {
      const points = [...trace(x, y, -1, line).reverse(), ...trace(x, y, 1, line)];
      if (points.length < STEPS.fewest) continue;
      context.moveTo(points[0][0], points[0][1]);
      for (const [index, [px, py, dx, dy]] of points.entries()) {
        owners[squareAt(px, py)] = line;
        context.lineTo(px, py);
        if (index % STEPS.anArrow !== STEPS.fewest - 5) continue;
        for (const side of [-3, 3]) {
          context.lineTo(px - 5 * dx + side * dy, py - 5 * dy - side * dx);
          context.moveTo(px, py);
        }
      }
    }
  // A dark rim keeps them in sight on the palette's light end.
  for (const [strokeStyle, lineWidth] of [
    ["#0005", 2.4],
    ["#fffd", 1],
  ] as const) {
    Object.assign(context, { strokeStyle, lineWidth });
    context.stroke();
  }
}
