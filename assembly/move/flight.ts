// One particle in f64, while it is traced among walls. In axisymmetric flow y is the radius and vz the swirl.
import { Flight, Particle, world } from "../layout";

export function setVelocity(flight: Flight, vx: f64, vy: f64, vz: f64): void {
  flight.vx = vx;
  flight.vy = vy;
  flight.vz = vz;
}

export function takeOff(flight: Flight, particle: Particle): void {
  flight.x = particle.x;
  flight.y = world.bottom + particle.y;
  flight.z = world.layers ? particle.z : 0;
  setVelocity(flight, particle.vx, particle.vy, particle.vz);
}

/** y after flying for a time: in axisymmetric flow, the distance of a straight line from the axis. */
export function yAfter(flight: Flight, time: f64): f64 {
  const along = flight.y + flight.vy * time;
  if (!world.axisymmetric) return along;
  const across = flight.vz * time;
  return sqrt(along * along + across * across);
}

/** The square of the speed across the axis. */
export function squaredCrossSpeed(flight: Flight): f64 {
  return flight.vy * flight.vy + flight.vz * flight.vz;
}

/** The least y on the way to `endY`, which is reached after `time`. */
export function lowestY(flight: Flight, time: f64, endY: f64): f64 {
  const squaredSpeed = squaredCrossSpeed(flight);
  const turns = world.axisymmetric !== 0 && flight.vy < 0 && -flight.y * flight.vy < squaredSpeed * time;
  return turns ? (flight.y * abs(flight.vz)) / sqrt(squaredSpeed) : min(flight.y, endY);
}

export function fly(flight: Flight, time: f64): void {
  if (world.columnScale > 0) flight.x += flight.vx * time;
  if (world.layers) flight.z += flight.vz * time;
  if (world.rowScale === 0) return;
  const endY = yAfter(flight, time);
  if (world.axisymmetric && endY > 0) {
    const vy = flight.vy;
    const vz = flight.vz;
    const cosine = (flight.y + vy * time) / endY;
    const sine = (vz * time) / endY;
    flight.vy = cosine * vy + sine * vz;
    flight.vz = cosine * vz - sine * vy;
  }
  flight.y = endY;
}
