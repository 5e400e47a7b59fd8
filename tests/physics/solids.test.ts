// Random solids in a closed box: the grid finds their volume, and no particle is lost or gets into one.
import fc from "fast-check";
import { expect, test } from "vitest";
import { AR_HE, CUBE, faces, MIRROR, particlesOf, total, using, WALL } from "../helpers.js";
import { brick, textStl, withMeshes } from "../meshes.js";

const real = (min, max) => fc.integer({ min: 0, max: 1e6 }).map((step) => min + ((max - min) * step) / 1e6);
const three = (arbitrary) => fc.tuple(arbitrary, arbitrary, arbitrary);
const eighths = (min, max) => fc.integer({ min, max }).map((count) => count / 8);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const minus = (a, b) => a.map((value, axis) => value - b[axis]);

/** Bricks that may overlap, touch or leave a cavity. Their corners are on eighths, so small cubes count their volume. */
const bricks = fc
  .array(fc.tuple(three(eighths(-3, 1)), three(eighths(1, 2))), { minLength: 1, maxLength: 5 })
  .map((list) => {
    const boxes = list.map(([low, size]) => [low, low.map((value, axis) => value + size[axis])]);
    const holds = (point, depth) =>
      boxes.some(([low, high]) =>
        point.every((value, axis) => value > low[axis] + depth && value < high[axis] - depth),
      );
    const cubes = Array.from({ length: 512 }, (_, index) =>
      [index & 7, (index >> 3) & 7, index >> 6].map((place) => (place - 3.5) / 8),
    );
    return {
      triangles: boxes.flatMap((box) => brick(...box)),
      holds,
      volume: cubes.filter((cube) => holds(cube, 0)).length / 512,
    };
  });

/** A ball whose points are each at a radius of their own, so that it has spikes and hollows. It is made of pyramids. */
const star = fc.array(real(0.1, 0.5), { minLength: 26, maxLength: 26 }).map((radii) => {
  const pointAt = (ring, sector) => {
    const radius = radii[ring % 4 === 0 ? 24 + ring / 4 : (ring - 1) * 8 + (sector % 8)];
    const [across, turn] = [ring % 4 === 0 ? 0 : Math.sin((ring * Math.PI) / 4), ((sector % 8) * Math.PI) / 4];
    return [Math.cos((ring * Math.PI) / 4), across * Math.cos(turn), across * Math.sin(turn)].map(
      (part) => radius * part,
    );
  };
  const triangles = Array.from({ length: 32 }, (_, index) => [index >> 3, index & 7]).flatMap(([ring, sector]) => [
    ...(ring < 3 ? [[pointAt(ring, sector), pointAt(ring + 1, sector), pointAt(ring + 1, sector + 1)]] : []),
    ...(ring > 0 ? [[pointAt(ring, sector), pointAt(ring + 1, sector + 1), pointAt(ring, sector + 1)]] : []),
  ]);
  const holds = (point, depth) =>
    triangles.some(([a, b, c]) => {
      const normal = cross(minus(b, a), minus(c, a));
      const isWithin = [cross(a, b), cross(b, c), cross(c, a)].every((side) => dot(side, point) >= 0);
      return isWithin && dot(normal, minus(a, point)) > depth * Math.hypot(...normal);
    });
  return { triangles, holds, volume: total(triangles.map(([a, b, c]) => dot(a, cross(b, c)) / 6)) };
});

const anyhow = fc.record({ rotate: three(real(-Math.PI, Math.PI)), translate: three(real(-0.3, 0.3)) });
const onGridPlanes = fc.record({
  rotate: three(fc.integer({ min: -2, max: 2 }).map((turns) => (turns * Math.PI) / 2)),
  translate: three(eighths(-4, 4)),
});

function inOwnFrame({ x, y, z }, { rotate, translate }) {
  const point = minus([x, y, z], translate);
  for (const axis of [2, 1, 0]) {
    const [u, v, cosine, sine] = [(axis + 1) % 3, (axis + 2) % 3, Math.cos(rotate[axis]), Math.sin(rotate[axis])];
    [point[u], point[v]] = [cosine * point[u] + sine * point[v], cosine * point[v] - sine * point[u]];
  }
  return point;
}

test.each([
  ["bricks, placed anyhow", bricks, anyhow],
  ["bricks on grid planes", bricks, onGridPlanes],
  ["stars, placed anyhow", star, anyhow],
  ["stars with points on grid planes", star, onGridPlanes],
])("%s", async (_, solids, placings) => {
  const settings = fc.record({
    cells: three(fc.constantFrom(1, 2, 4, 8, 16)),
    face: fc.constantFrom(WALL, MIRROR),
    accommodation: fc.constantFrom(0, 1),
    timeStep: fc.constantFrom(2e-5, 1e-4, 2e-3),
    method: fc.constantFrom("free", "dsmc"),
  });
  const property = fc.asyncProperty(
    solids,
    placings,
    settings,
    async (solid, placing, { cells, face, accommodation, timeStep, method }) => {
      const input = {
        initial: [{ ...AR_HE, numberDensity: 1e17 }],
        domain: { x: [-1, 1], y: [-1, 1], z: [-1, 1], cells },
        boundaries: faces(face, ...CUBE),
        bodies: [{ mesh: "a.stl", ...placing, wall: { temperature: 300, accommodation } }],
        solver: { method, particles: 4000, timeStep },
        time: { end: 1, sampleFrom: 0 },
      };
      await using(withMeshes(input, { "a.stl": textStl(solid.triangles) }), async (simulation) => {
        const count = simulation.progress.particles;
        for (let look = 0; look < 3; look++) {
          await simulation.step(15);
          const particles = await particlesOf(simulation);
          expect(particles).toHaveLength(count);
          expect(particles.filter((particle) => solid.holds(inOwnFrame(particle, placing), 1e-9))).toEqual([]);
        }
        expect(total((await simulation.results()).field.volume)).toBeCloseTo(8 - solid.volume, 5);
      });
    },
  );
  await fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 10) });
});
