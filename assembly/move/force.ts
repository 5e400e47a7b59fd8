// The body force. Half a step's worth before the move and half after it make a scheme of second order.
import { isBefore, particleAfter } from "../access";
import { world } from "../layout";
import { add, scale } from "../math/simd";
import { particleAt, work } from "../workspace";

export function halfKick(): v128 {
  return scale(f32x4(world.kickX, world.kickY, world.kickZ, 0), <f32>world.timeStep);
}

export function accelerate(): void {
  const kick = halfKick();
  for (let p = particleAt(work.first), last = particleAt(work.end); isBefore(p, last); p = particleAfter(p, 1))
    p.velocity = add(p.velocity, kick);
}
