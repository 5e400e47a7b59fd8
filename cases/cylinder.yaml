# Planar flow. Half the cylinder is enough: the face y = 0 is a mirror, so double the drag in summary.json.
name: Cylinder in argon at Mach 5
domain: { x: [-60 mm, 80 mm], y: [0, 70 mm], cells: [70, 35] }
initial:
  - &stream
    numberDensity: 6e20
    temperature: 200 K
    velocity: [1317, 0, 0]
    fractions: { Ar: 1 }
boundaries:
  xmin: { type: stream, gas: *stream }
  ymax: { type: stream, gas: *stream }
  ymin: { type: symmetry }
  xmax: { type: vacuum }
bodies:
  - name: cylinder
    wall: { temperature: 500 K }
    outline:
      - [-15 mm, 0]
      - { to: [15 mm, 0], center: [0, 0], clockwise: true }
probes:
  - { name: wake, from: [15 mm, 0], to: [80 mm, 0] }
solver: { method: hybrid, particles: 150000, timeStep: 4e-7 }
time: { end: 1.2 ms, sampleFrom: 0.6 ms }
