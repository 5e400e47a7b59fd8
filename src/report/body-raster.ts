// Which wall is under each pixel of a picture of a body, seen from afar.
import { cross, unit, type Vector } from "../math/vectors.js";
import type { SpatialMesh } from "../results/spatial-mesh.js";
import type { Size } from "./draw-chart.js";

/** A wall seen edge on is greyer by this share, which shows the shape. */
export const SHADE = 0.4;

export interface Camera {
  /** Right, up and towards the eye. */
  axes: Vector[];
  /** The point in the middle of the picture, along those axes, and the pixels in a metre. */
  middle: Vector;
  scale: number;
}

export interface BodyRaster {
  /** For each pixel: the row of the surface table or −1, the cosine at which it is seen, and its nearness in metres. */
  rows: Int32Array;
  facing: Float32Array;
  nearness: Float32Array;
}

/** A camera in which some points fill the picture. Up is along y. */
export function cameraOn(points: ArrayLike<number>, toEye: Vector, { width, height }: Size): Camera {
  const out = unit(toEye);
  const right = unit(cross([0, 1, 0], out));
  const axes = [right, cross(out, right), out];
  const spans = axes.map(([x, y, z]) => {
    let [low, high] = [Infinity, -Infinity];
    for (let at = 0; at < points.length; at += 3) {
      const place = x * points[at] + y * points[at + 1] + z * points[at + 2];
      if (place < low) low = place;
      if (place > high) high = place;
    }
    return { middle: (low + high) / 2, size: high - low };
  });
  const scale = 0.98 * Math.min(width / spans[0].size, height / spans[1].size);
  return { axes, middle: spans.map(({ middle }) => middle) as Vector, scale };
}

/** Walls show only from their gas's side, so the near walls of a chamber leave its inside in view. */
export function bodyRaster(
  { corners, rows }: SpatialMesh,
  { axes, middle, scale }: Camera,
  { width, height }: Size,
): BodyRaster {
  const raster = {
    rows: new Int32Array(width * height).fill(-1),
    facing: new Float32Array(width * height),
    nearness: new Float32Array(width * height).fill(-Infinity),
  };
  const seen = (at: number, axis: number): number =>
    axes[axis][0] * corners[at] + axes[axis][1] * corners[at + 1] + axes[axis][2] * corners[at + 2] - middle[axis];
  for (let triangle = 0, at = 0; triangle < rows.length; triangle++, at += 9) {
    const ax = width / 2 + scale * seen(at, 0),
      ay = height / 2 - scale * seen(at, 1);
    const bx = width / 2 + scale * seen(at + 3, 0) - ax,
      by = height / 2 - scale * seen(at + 3, 1) - ay;
    const cx = width / 2 + scale * seen(at + 6, 0) - ax,
      cy = height / 2 - scale * seen(at + 6, 1) - ay;
    // Rows run down, so a wall that faces the eye has a negative area.
    const area = bx * cy - by * cx;
    if (!(area < 0)) continue;
    const az = seen(at, 2),
      bz = seen(at + 3, 2) - az,
      cz = seen(at + 6, 2) - az;
    const tiltX = scale * (by * cz - bz * cy),
      tiltY = scale * (bz * cx - bx * cz);
    const facing = -area / Math.sqrt(area * area + tiltX * tiltX + tiltY * tiltY);
    const left = Math.max(Math.ceil(ax + Math.min(0, bx, cx)), 0),
      right = Math.min(ax + Math.max(0, bx, cx), width - 1);
    const bottom = Math.min(ay + Math.max(0, by, cy), height - 1);
    for (let y = Math.max(Math.ceil(ay + Math.min(0, by, cy)), 0); y <= bottom; y++)
      for (let x = left; x <= right; x++) {
        const b = ((x - ax) * cy - (y - ay) * cx) / area;
        const c = (bx * (y - ay) - by * (x - ax)) / area;
        const nearness = az + b * bz + c * cz;
        if (!(Math.min(b, c, 1 - b - c) > -1e-4 && nearness > raster.nearness[y * width + x])) continue;
        raster.nearness[y * width + x] = nearness;
        raster.facing[y * width + x] = facing;
        raster.rows[y * width + x] = rows[triangle];
      }
  }
  return raster;
}
