// A row of cells holding two species, set up without the host.

import { at } from "../../assembly/access";
import { attach } from "../../assembly/index";
import { Cell, Pair, Particle, Species, Workspace, World, world } from "../../assembly/layout";
import { draw, openStream, uniform } from "../../assembly/math/random";
import { laneX, laneY, laneZ } from "../../assembly/math/simd";

export const CELLS: u32 = 5;
const TABLE_BYTES: usize = 32768;

function table(): usize {
  const address = (heap.alloc(TABLE_BYTES + 16) + 15) & ~15;
  memory.fill(address, 0, TABLE_BYTES);
  return address;
}

/** Points every address of a record, from one field to its end, at a table of its own. */
function fillAddresses(record: usize, from: usize, end: usize): void {
  for (let offset = from; offset < end; offset += sizeof<usize>()) store<usize>(record + offset, table());
}

export function massOf(particle: Particle): f64 {
  return <f64>particle.weight * at<Species>(world.species, particle.speciesIndex).mass;
}

export function setUp(count: u32, unequalWeights: bool): void {
  const workspace = table();
  memory.fill(changetype<usize>(world), 0, offsetof<World>());
  fillAddresses(changetype<usize>(world), offsetof<World>("source"), offsetof<World>());
  fillAddresses(workspace, offsetof<Workspace>("runs"), offsetof<Workspace>());
  attach(workspace);
  world.seed = 7;
  world.order = 1;
  world.timeStep = 1e-5;
  world.speciesCount = 2;
  world.cellCount = world.columns = world.endCell = CELLS;
  world.chunkCells = 8;
  world.rows = world.threadCount = 1;
  world.width = CELLS;
  world.columnScale = 1;
  world.countStride = 32;
  for (let s: u32 = 0; s < 2; s++) {
    const species = at<Species>(world.species, s);
    species.mass = s === 0 ? 0.003 : 0.001;
    species.speed = sqrt<f32>(1 / species.mass);
    for (let r: u32 = 0; r < 2; r++) {
      const pair = at<Pair>(world.pairs, 2 * s + r);
      pair.logRate = -38;
      pair.exponent = 0.25;
      pair.recoil = s === r ? 0.5 : s === 0 ? 0.25 : 0.75;
      pair.inverseAlpha = s === r ? 1 : 0.7;
    }
  }
  for (let cell: u32 = 0; cell < CELLS; cell++) at<Cell>(world.cells, cell).density = 1e18;
  openStream(99);
  for (let index: u32 = 0; index < count; index++) {
    const particle = at<Particle>(world.source, index);
    const random = draw();
    particle.position = f32x4(uniform() * <f32>CELLS, 0, <f32>index, unequalWeights ? 0.5 + uniform() : 1);
    particle.velocity = f32x4(1500 + 500 * laneX(random), 200 * laneY(random), 300 * laneZ(random), <f32>(index % 2));
  }
}
