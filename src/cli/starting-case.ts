export const STARTING_CASE = `# A case states the physics. Knudsen chooses the numerical settings that are left out.
# Numbers are in SI units, or carry a unit: 25 mm, 0.5 mbar, 39.95 amu.
name: Sphere in an argon-helium stream

# x and r: axisymmetric. x and y: planar. One of them: one dimension. None: a reservoir.
domain:
  x: [-40 mm, 40 mm]
  r: [0, 35 mm]

# The gas at time zero. "&stream" names it, so that the faces below can use it as "*stream".
initial:
  - &stream
    numberDensity: 5e20 # or pressure
    temperature: 100 K
    velocity: [1000, 0, 0]
    fractions: { Ar: 0.8, He: 0.2 } # by mole. Built in: He, Ne, Ar, Kr, Xe, H, N, O

# Each face is a wall, symmetry, periodic, vacuum or stream. The axis needs none.
boundaries:
  xmin: { type: stream, gas: *stream }
  rmax: { type: stream, gas: *stream }
  xmax: { type: vacuum }

# An outline is a list of points and arcs, or the name of a CSV or SPARTA surface file.
bodies:
  - name: sphere
    wall: { temperature: 300 K }
    outline:
      - [-10 mm, 0]
      - { to: [10 mm, 0], center: [0, 0], clockwise: true }

# Without "end", the run finds its steady state and averages until the loads are this precise.
time:
  relativeError: 3 %

# To choose for yourself:
# solver: { method: esbgk, particles: 200000, timeStep: 2e-7, seed: 1 }
# time: { end: 1 ms, sampleFrom: 0.5 ms }
`;
