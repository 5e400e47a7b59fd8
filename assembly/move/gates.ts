// Counts the particles that cross gates. Near a gate every flight is traced, as it is near a wall.
import { at } from "../access";
import { Flight, Gate, Particle, world } from "../layout";
import { squaredCrossSpeed, yAfter } from "./flight";
import { recordFlow } from "./tallies";

function isWithin(gate: Gate, flight: Flight, time: f64): bool {
  const x = flight.x + flight.vx * time;
  const y = yAfter(flight, time);
  const z = flight.z + flight.vz * time;
  return x >= gate.lowX && x <= gate.highX && y >= gate.lowY && y <= gate.highY && z >= gate.lowZ && z <= gate.highZ;
}

function crossPlane(gate: Gate, flight: Flight, particle: Particle, duration: f64): void {
  const height = gate.normalX * flight.x + gate.normalY * flight.y + gate.normalZ * flight.z - gate.offset;
  const climb = gate.normalX * flight.vx + gate.normalY * flight.vy + gate.normalZ * flight.vz;
  if (height > 0 !== height + climb * duration > 0 && isWithin(gate, flight, -height / climb))
    recordFlow(gate.meter, particle, climb > 0);
}

/** Around an axis a gate is a cone, nᵧ·r(t) = a + b·t. The roots of its square are crossings if the signs agree too. */
function crossCone(gate: Gate, flight: Flight, particle: Particle, duration: f64): void {
  const a = gate.offset - gate.normalX * flight.x;
  const b = -gate.normalX * flight.vx;
  const k = gate.normalY * gate.normalY;
  const square = k * squaredCrossSpeed(flight) - b * b;
  const half = k * flight.y * flight.vy - a * b;
  const constant = k * flight.y * flight.y - a * a;
  const discriminant = half * half - square * constant;
  if (discriminant <= 0) return;
  const q = -half - copysign(sqrt(discriminant), half);
  for (let root = 0; root < 2; root++) {
    const time = root === 0 ? constant / q : q / square;
    if (time > 0 && time <= duration && (a + b * time) * gate.normalY > 0 && isWithin(gate, flight, time))
      recordFlow(gate.meter, particle, (square * time + half) * gate.normalY > 0);
  }
}

export function countCrossings(flight: Flight, particle: Particle, duration: f64): void {
  for (let index: u32 = 0; index < world.gateCount; index++) {
    const gate = at<Gate>(world.gates, index);
    if (world.axisymmetric && gate.normalY !== 0) crossCone(gate, flight, particle, duration);
    else crossPlane(gate, flight, particle, duration);
  }
}
