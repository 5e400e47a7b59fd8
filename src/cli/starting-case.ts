export const STARTING_CASE = `# A case states the physics. Knudsen chooses the numerical settings that are left out.
# Numbers are in SI units, or carry a unit: 25 mm, 0.5 mbar, 15 deg.
name: Sphere at 100 km

# The gas at time zero, and at every face that "boundaries" leaves out.
freeStream:
  altitude: 100 km
  speed: 7.5 km/s # or mach. In planar flow, add angleOfAttack
  # In place of an altitude:
  # pressure: 0.5 Pa # or numberDensity, or density
  # temperature: 200 K
  # fractions: air # or by mole, as { Ar: 0.8, He: 0.2 }

# Or planar. To give its size: { x: [-1, 1], r: [0, 1] }, with y in place of r for planar flow.
domain: axisymmetric

# A face may also be a wall, symmetry, periodic, vacuum or a stream of its own:
# boundaries: { xmax: { type: vacuum } }

# For three dimensions, leave out the domain, and write mesh: part.stl and unit: mm in place of the outline.
# An outline is a list of points and arcs, or the name of a CSV or SPARTA surface file.
bodies:
  - name: sphere
    wall: { temperature: 300 K }
    outline:
      - [-25 cm, 0]
      - { to: [25 cm, 0], center: [0, 0], clockwise: true }

# Without "end", the run finds its steady state and averages until the loads are this precise.
time:
  relativeError: 3 %

# To choose for yourself:
# solver: { method: dsmc, particles: 200000, timeStep: 1e-6, seed: 1 }
# time: { end: 4 ms, sampleFrom: 2 ms }
`;
