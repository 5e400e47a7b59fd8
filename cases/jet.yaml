# A sonic orifice in a wall. The density falls by four decades along the axis, from continuum to free-molecular flow.
# The hybrid method takes ESBGK near the orifice and DSMC beyond: see dsmcFraction in the results.
name: Argon-helium jet into vacuum
domain: { x: [0, 55 mm], r: [0, 30 mm], cells: [110, 60] }
boundaries:
  xmin:
    type: wall
    temperature: 300 K
    patches:
      - type: stream
        region: { r: [0, 0.5 mm] }
        gas:
          numberDensity: 8e22
          temperature: 225 K
          velocity: [308, 0, 0]
          fractions: { Ar: 0.8, He: 0.2 }
  xmax: { type: vacuum }
  rmax: { type: vacuum }
solver: { method: hybrid, particles: 150000, timeStep: 4e-8, refine: true }
time: { end: 0.32 ms, sampleFrom: 0.18 ms }
