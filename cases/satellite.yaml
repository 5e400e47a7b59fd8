name: Cubesat with wings at 300 km
# The mean free path is kilometres, so the run is free-molecular. Each named part of the file gets its own loads.
freeStream: { altitude: 300 km, speed: 7.73 km/s, angleOfAttack: 20 deg, sideslip: 10 deg }
bodies:
  - name: satellite
    mesh: satellite.obj
    unit: mm
    wall: { temperature: 290 K }
    parts:
      wings: { wall: { temperature: 340 K } }
time: { relativeError: 2 % }
