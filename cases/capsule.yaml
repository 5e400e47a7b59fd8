name: Capsule at 95 km and 15 degrees
# A heat shield of 0.6 m radius on a capsule 0.5 m across, made by turning its outline about x.
freeStream: { altitude: 95 km, speed: 2 km/s, angleOfAttack: 15 deg }
bodies:
  - name: capsule
    unit: mm
    revolve: true
    outline:
      [
        [0, 0],
        [0.8, 30.2],
        [3, 60.3],
        [6.8, 90.3],
        [12.1, 120],
        [18.9, 149.4],
        [27.2, 178.5],
        [36.9, 207.1],
        [48, 235.2],
        [52.7, 242.4],
        [59.6, 247.6],
        [67.8, 250.2],
        [76.5, 249.7],
        [84.4, 246.4],
        [330, 90],
        [330, 0],
      ]
    wall: { temperature: 500 K }
reference: { center: [0.13, 0, 0] }
