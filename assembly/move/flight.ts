// One particle in f64, while it is traced among walls. In axisymmetric flow y is the radius and vz the swirl.
import { Particle, world } from "../layout";

export let x: f64 = 0;
export let y: f64 = 0;
export let vx: f64 = 0;
export let vy: f64 = 0;
export let vz: f64 = 0;

export function setPosition(newX: f64, newY: f64): void {
  x = newX;
  y = newY;
}

export function setVelocity(newX: f64, newY: f64, newZ: f64): void {
  vx = newX;
  vy = newY;
  vz = newZ;
}

export function takeOff(particle: Particle): void {
  setPosition(particle.x, particle.y);
  setVelocity(particle.vx, particle.vy, particle.vz);
}

/** y after flying for a time: in axisymmetric flow, the distance of a straight line from the axis. */
export function yAfter(time: f64): f64 {
  const along = y + vy * time;
  if (!world.axisymmetric) return along;
  const across = vz * time;
  return sqrt(along * along + across * across);
}

/** The least y on the way to `endY`, which is reached after `time`. */
export function lowestY(time: f64, endY: f64): f64 {
  const squaredSpeed = vy * vy + vz * vz;
  if (world.axisymmetric && vy < 0 && -y * vy < squaredSpeed * time) return (y * abs(vz)) / sqrt(squaredSpeed);
  return min(y, endY);
}

export function fly(time: f64): void {
  if (world.columnScale > 0) x += vx * time;
  if (world.rowScale === 0) return;
  const endY = yAfter(time);
  if (world.axisymmetric && endY > 0) {
    const cosine = (y + vy * time) / endY;
    const sine = (vz * time) / endY;
    setVelocity(vx, cosine * vy + sine * vz, cosine * vz - sine * vy);
  }
  y = endY;
}
