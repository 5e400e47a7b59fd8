# A drum of 28 litres with a gas feed in one end and a pump in the other. It needs no domain: the gas is inside the body.
# The pressure settles near the throughput over the pump's speed, and a little above that towards the feed.
name: Pumped chamber with a feed
bodies:
  - name: chamber
    cylinder: { radius: 150 mm, length: 400 mm }
    gas: inside
    wall: { temperature: 293 K }
    parts:
      feed:
        region: { x: [-200 mm, -200 mm], y: [-10 mm, 10 mm], z: [-10 mm, 10 mm] }
        type: inflow
        massFlow: 2 sccm
        gas: { temperature: 293 K, fractions: { Ar: 0.8, He: 0.2 } }
      pump:
        region: { x: [200 mm, 200 mm], y: [-70 mm, 70 mm], z: [-70 mm, 70 mm] }
        type: pump
        speed: { Ar: 600 L/s, He: 450 L/s }
points:
  - { name: gauge, at: [0, 0, 130 mm] }
solver: { particles: 60000 }
