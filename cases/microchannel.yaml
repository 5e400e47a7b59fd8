# Nitrogen between two pressures, in half of a channel that is 2 μm high and 20 μm long. The gas slips along the wall.
name: Nitrogen in a microchannel
domain: { x: [0, 20 um], y: [0, 1 um] }
initial: [{ pressure: 15 kPa, temperature: 300 K, fractions: nitrogen }]
boundaries:
  xmin: { type: pressure, gas: { pressure: 20 kPa, temperature: 300 K, fractions: nitrogen } }
  xmax: { type: pressure, gas: { pressure: 10 kPa, temperature: 300 K, fractions: nitrogen } }
  ymin: { type: symmetry }
  ymax: { type: wall, temperature: 300 K }
gates:
  - { name: middle, from: [10 um, 0], to: [10 um, 1 um] }
points:
  - { name: middle, at: [10 um, 0.1 um] }
solver: { particles: 50000 }
