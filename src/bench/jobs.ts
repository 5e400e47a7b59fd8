// Whole jobs, timed as a user waits for them: from the case's text to a run that is ready, or to an answer.

import type { Case } from "../case/types.js";
import type { Platform } from "../engine/platform.js";
import { bundledCase } from "../input/bundled.js";
import { defineCase } from "../input/load.js";
import { rounded } from "../math/portable.js";
import { times, type Vector } from "../math/vectors.js";
import { Simulation } from "../simulation/simulation.js";
import { ANSWERS, type Plan } from "./answers.js";

export interface JobResult {
  name: string;
  threads: number;
  seconds: number;
  /** For a job that runs to its end: the force along x, two standard errors of it over it, and the heat into the body. */
  drag?: number;
  dragError?: number;
  heat?: number;
}

export interface Job {
  name: string;
  /** What this returns is timed. Making its input is not. */
  prepare(): () => Case;
  toEnd?: boolean;
  /** A job that SPARTA can do too is timed on one thread, as SPARTA is. */
  threads?: number;
  sparta?: Plan;
}

/** A binary STL file of a ball with bumps and hollows, of about so many triangles. */
export function bumpyBall(triangles: number): Uint8Array {
  const rings = Math.round(Math.sqrt(triangles / 4));
  const pointAt = (ring: number, sector: number): Vector => {
    const [polar, turn] = [(Math.PI * ring) / rings, (Math.PI * (sector % (2 * rings))) / rings];
    const across = ring % rings === 0 ? 0 : Math.sin(polar);
    const radius = 0.25 * (1 + 0.15 * across * Math.sin(7 * polar) * Math.cos(5 * turn));
    return times([Math.cos(polar), across * Math.cos(turn), across * Math.sin(turn)], radius);
  };
  const count = 4 * rings * (rings - 1);
  const file = new DataView(new ArrayBuffer(84 + 50 * count));
  file.setUint32(80, count, true);
  let next = 0;
  const add = (...corners: Vector[]): void => {
    for (const [index, value] of corners.flat().entries()) file.setFloat32(96 + 50 * next + 4 * index, value, true);
    next++;
  };
  for (let ring = 0; ring < rings; ring++)
    for (let sector = 0; sector < 2 * rings; sector++) {
      if (ring < rings - 1) add(pointAt(ring, sector), pointAt(ring + 1, sector), pointAt(ring + 1, sector + 1));
      if (ring > 0) add(pointAt(ring, sector), pointAt(ring + 1, sector + 1), pointAt(ring, sector + 1));
    }
  return new Uint8Array(file.buffer);
}

function meshJob(name: string, triangles: number): Job {
  const prepare = (): (() => Case) => {
    const bytes = bumpyBall(triangles);
    const input = {
      freeStream: { altitude: "100 km", speed: 7500 },
      bodies: [{ mesh: "ball.stl", unit: "m" as const, wall: { temperature: 1000 } }],
    };
    return () => defineCase(input, { readFile: (file) => ({ name: file, bytes }) });
  };
  return { name, prepare };
}

export const JOBS: Record<string, Job[]> = {
  meshes: [meshJob("100,000 triangles, until ready", 1e5), meshJob("A million triangles, until ready", 1e6)],
  satellite: [{ name: "The satellite, to its end", prepare: () => () => bundledCase("satellite"), toEnd: true }],
  answers: ANSWERS.map(({ name, make, sparta }) => ({ name, prepare: () => make, toEnd: true, threads: 1, sparta })),
};

export async function timeJob(platform: Platform, { name, prepare, toEnd }: Job, threads: number): Promise<JobResult> {
  const read = prepare();
  const started = performance.now();
  const simulation = await Simulation.create(platform, read(), { threads });
  try {
    if (toEnd) await simulation.run();
    const [loads] = toEnd ? Object.values((await simulation.results()).summary.surfaces) : [];
    const seconds = rounded((performance.now() - started) / 1000);
    const timed = { name, threads: simulation.threads, seconds };
    if (!loads) return timed;
    const { force, force_se: errors, heat } = loads;
    return { ...timed, drag: force[0], dragError: errors && rounded((2 * errors[0]) / force[0], 2), heat };
  } finally {
    await simulation.dispose();
  }
}
