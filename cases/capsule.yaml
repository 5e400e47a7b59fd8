name: Capsule at 95 km and 15 degrees
# A heat shield of 0.6 m radius on a capsule 0.5 m across, made by turning its outline about x.
freeStream: { altitude: 95 km, speed: 2 km/s, angleOfAttack: 15 deg }
bodies:
  - name: capsule
    unit: mm
    revolve: true
    outline:
      - [0, 0]
      - { to: [48, 235.151], center: [600, 0], clockwise: true }
      - { to: [84.421, 246.42], center: [71, 225.353], clockwise: true }
      - [330, 90]
      - [330, 0]
    wall: { temperature: 500 K }
reference: { center: [0.13, 0, 0] }
