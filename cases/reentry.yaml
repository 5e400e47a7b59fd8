name: Capsule at 85 km and 7.5 km/s
# The air dissociates in the shock layer, and some of the atoms recombine on the heat shield, which radiates what it takes.
freeStream: { altitude: 85 km, speed: 7.5 km/s }
reactions: air
domain: axisymmetric
bodies:
  - name: capsule
    unit: mm
    outline:
      - [0, 0]
      - { to: [48, 235.151], center: [600, 0], clockwise: true }
      - { to: [84.421, 246.42], center: [71, 225.353], clockwise: true }
      - [330, 90]
      - [330, 0]
    wall: { temperature: 1500 K, emissivity: 0.85, catalysis: 0.1 }
