// The domain of a case whose gas is all within chambers: the box around them, with a little to spare.
import type { Axis } from "../case/domain.js";
import type { Case, Domain, FaceName } from "../case/types.js";
import { faceName, levelOf, sidesOf } from "../geometry/faces.js";
import { frameOf } from "../geometry/frame.js";
import { shapeOf } from "../geometry/outline.js";
import { boundsOf } from "../geometry/solids.js";
import { boxOfPoints } from "../geometry/spatial/box-tree.js";
import { boxOfBody } from "../geometry/spatial/placed.js";
import { placeBeyond } from "./size-domain.js";

/** As a share of the chambers' extent along each axis. */
const MARGIN = 0.01;

export function aroundChambers(spec: Case, open: Axis[], sources: number[]): { domain: Domain; clear: FaceName[] } {
  const room = frameOf(spec.domain);
  const corners = spec.bodies.flatMap((body, index) => {
    const path = ["bodies", sources[index]];
    if (body.gas !== "inside") return [];
    if (room.hasZ) return [...boxOfBody(body, path)];
    const { x0, y0, x1, y1 } = boundsOf(shapeOf(body, path));
    return [x0, y0, 0, x1, y1, 0];
  });
  const box = boxOfPoints(corners);
  const ranges = open.map((name) => {
    const axis = { x: 0, y: 1, r: 1, z: 2 }[name];
    const margin = MARGIN * (box[axis + 3] - box[axis]) || 1e-9;
    const low = Math.max(placeBeyond(box[axis], -margin), levelOf(room, 2 * axis));
    return [name, [name === "r" ? 0 : low, Math.min(placeBeyond(box[axis + 3], margin), levelOf(room, 2 * axis + 1))]];
  });
  const domain = { ...spec.domain, ...Object.fromEntries(ranges) };
  const frame = frameOf(domain);
  const isClear = (side: number): boolean =>
    (side % 2 === 0 ? box[side >> 1] - levelOf(frame, side) : levelOf(frame, side) - box[(side >> 1) + 3]) >
    1e-6 * frame.widest;
  return {
    domain,
    clear: sidesOf(frame)
      .filter(isClear)
      .map((side) => faceName(frame, side)),
  };
}
