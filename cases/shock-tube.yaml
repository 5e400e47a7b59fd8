# An unsteady flow: each frame, and the final field, is averaged over only a few steps, so it takes many particles.
# Helium at high pressure drives a shock into argon. Behind the shock, the contact surface spreads by diffusion.
name: Shock tube, helium driving argon
domain: { x: [0, 1], cells: [500] }
initial:
  - { pressure: 50 Pa, temperature: 300 K, fractions: { He: 1 }, region: { x: [0, 0.5] } }
  - { pressure: 5 Pa, temperature: 300 K, fractions: { Ar: 1 }, region: { x: [0.5, 1] } }
boundaries:
  xmin: { type: symmetry }
  xmax: { type: symmetry }
solver: { method: hybrid, particles: 1000000, timeStep: 4e-7 }
time: { end: 0.4 ms, sampleFrom: 0.394 ms, sampleEvery: 1, frames: 20 }
