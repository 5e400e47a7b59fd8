// What surfaces and gates record. Sums are whole numbers, which come out the same in any order.

import { at } from "../access";
import { Boundary, Element, ElementTally, Flight, FlowTally, Gauge, Particle, Species, world } from "../layout";
import { work } from "../workspace";

/** A particle slower than this share of the typical speed counts in a gauge's density as if it were so fast. */
const SLOWEST: f64 = 0.02;

function addTo(address: usize, counts: f64): void {
  const whole = <i64>nearest(counts);
  if (ASC_FEATURE_THREADS) atomic.add<i64>(address, whole);
  else store<i64>(address, load<i64>(address) + whole);
}

export function record(element: u32, field: usize, counts: f64): void {
  addTo(changetype<usize>(at<ElementTally>(world.elementTallies, element)) + field, counts);
}

/** In units of weight of a species that is no trace. */
export function amountOf(particle: Particle): f64 {
  return <f64>particle.weight * at<Species>(world.species, particle.speciesIndex).share;
}

export function massOf(particle: Particle): f64 {
  return amountOf(particle) * at<Species>(world.species, particle.speciesIndex).mass;
}

export function recordFlow(meter: u32, particle: Particle, enters: bool): void {
  const tally = at<FlowTally>(
    world.flowTallies,
    work.thread * world.flowStride + meter * world.speciesCount + particle.speciesIndex,
  );
  const counts = <i64>nearest(particle.weight * world.numberScale);
  if (enters) tally.entered += counts;
  else tally.left += counts;
}

function recordInGauge(element: u32, field: usize, value: f64): void {
  addTo(changetype<usize>(at<Gauge>(world.gauges, element)) + field, value * world.gaugeScale);
}

/** A particle strikes a gauged wall, and leaves it an energy over k, for its whole weight. */
export function gaugeHit(element: u32, particle: Particle, energy: f64): void {
  recordInGauge(element, offsetof<Gauge>("arrivals"), amountOf(particle));
  recordInGauge(element, offsetof<Gauge>("heat"), energy / (world.gaugeMass * world.gaugeSpeed * world.gaugeSpeed));
}

function gaugePassage(element: u32, particle: Particle, inward: f64): void {
  const mass = massOf(particle) / world.gaugeMass;
  const speed = abs(inward) / world.gaugeSpeed;
  recordInGauge(element, offsetof<Gauge>("netMass"), copysign(mass, inward));
  recordInGauge(element, offsetof<Gauge>("momentum"), mass * speed);
  recordInGauge(element, offsetof<Gauge>("dwell"), mass / max(speed, SLOWEST));
}

/** A particle enters or leaves the gas through an element. `inward` is its speed along the normal. */
export function recordPassage(
  flight: Flight,
  particle: Particle,
  element: u32,
  boundary: Boundary,
  inward: f64,
  enters: bool,
): void {
  if (boundary.gauged) gaugePassage(element, particle, inward);
  if (world.numberScale === 0) return;
  const mass = massOf(particle);
  record(
    element,
    enters ? offsetof<ElementTally>("massIn") : offsetof<ElementTally>("massOut"),
    mass * world.massScale,
  );
  recordFlow(at<Element>(world.elements, element).meter, particle, enters);
  if (!boundary.bearsFlow) return;
  const push = (enters ? -mass : mass) * world.momentumScale;
  record(element, offsetof<ElementTally>("normal"), -push * inward);
  record(element, offsetof<ElementTally>("forceX"), push * flight.vx);
  record(element, offsetof<ElementTally>("forceY"), push * flight.vy);
  record(element, offsetof<ElementTally>("forceZ"), push * flight.vz);
}
