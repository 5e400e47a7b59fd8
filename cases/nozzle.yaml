# A cold-gas thruster in vacuum. The density falls by over six decades from the feed to the space behind the nozzle,
# and the particles' weights follow it. The force along x on the nozzle and on xmin together is the thrust.
name: Argon thruster and its plume
domain: { x: [-7 mm, 17 mm], r: [0, 12 mm] }
boundaries:
  xmin:
    type: vacuum
    patches:
      - name: feed
        type: inflow
        region: { r: [0, 0.8 mm] }
        massFlow: 4 sccm
        gas: { temperature: 300 K, fractions: argon }
  xmax: { type: vacuum }
  rmax: { type: vacuum }
bodies:
  - name: nozzle
    unit: mm
    wall: { temperature: 300 K }
    outline: [[-7, 0.8], [-5.6, 0.8], [-5, 0.4], [-4.7, 0.4], [0, 2], [0, 2.3], [-7, 2.3]]
gates:
  - { name: throat, from: [-4.85 mm, 0], to: [-4.85 mm, 0.4 mm] }
  - { name: backflow, from: [-1 mm, 12 mm], to: [-1 mm, 2.3 mm] }
points:
  - { name: chamber, at: [-6.3 mm, 0.4 mm] }
solver: { particles: 150000 }
time: { relativeError: 0.05 }
