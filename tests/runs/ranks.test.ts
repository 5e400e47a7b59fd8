// One domain under a real mpirun on loopback.
import { spawn } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import {
  CLI,
  execute,
  expectSameTexts,
  knudsen,
  REACTOR,
  SHORT_CONE,
  SHORT_SATELLITE,
  scratch,
  sets,
  textsIn,
} from "../helpers.js";
import { findLauncher } from "../tools.js";

const at = scratch();
const [OPEN_MPI, MPICH] = ["openmpi", "mpich"].map(findLauncher);
// Other tests share the cores, so a rank that waits must give way.
const env = {
  ...process.env,
  OMPI_ALLOW_RUN_AS_ROOT: "1",
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
  OMPI_MCA_mpi_yield_when_idle: "1",
};

const launching = (ranks, args, launcher = OPEN_MPI) => [
  launcher,
  [
    ...(launcher === OPEN_MPI ? ["--oversubscribe", "--bind-to", "none"] : []),
    "-n",
    String(ranks),
    process.execPath,
    CLI,
    ...args,
    "--mpi",
    "--quiet",
  ],
  { env },
];
const onRanks = (...how) => execute(...launching(...how));

async function succeeding(run) {
  const { status, stderr } = await run;
  expect(status, stderr).toBe(0);
}

const CONE = ["cone-2", ...sets(...SHORT_CONE, "solver.particles=32000")];
const alone = (name, source) => succeeding(knudsen("run", ...source, "--out", at(name), "--threads", "1", "--quiet"));

describe.skipIf(!OPEN_MPI)("under MPI", () => {
  test("1, 2, 3 and 8 ranks write the bytes of one process, with threads of their own too", async () => {
    await alone("cone", CONE);
    for (const ranks of [1, 2, 3, 8]) {
      const threads = ranks === 1 ? "3" : "1";
      await succeeding(onRanks(ranks, ["run", ...CONE, "--out", at(`cone-${ranks}`), "--threads", threads]));
      expectSameTexts(textsIn(at(`cone-${ranks}`)), textsIn(at("cone")));
    }
  });

  test.skipIf(!MPICH)("so does MPICH", async () => {
    await succeeding(onRanks(2, ["run", ...CONE, "--out", at("mpich"), "--threads", "1"], MPICH));
    expectSameTexts(textsIn(at("mpich")), textsIn(at("cone")));
  });

  test("so do three dimensions", async () => {
    const source = ["satellite", ...sets(...SHORT_SATELLITE, "solver.particles=20000")];
    await alone("satellite", source);
    await succeeding(onRanks(3, ["run", ...source, "--out", at("satellite-3"), "--threads", "1"]));
    expectSameTexts(textsIn(at("satellite-3")), textsIn(at("satellite")));
  });

  test("so does a reactor with every kind of wall, across checkpoints of 3 ranks, 2 and none", async () => {
    const spec = {
      ...REACTOR,
      solver: { ...REACTOR.solver, particles: 16_000 },
      time: { end: 8e-5, sampleFrom: 1e-5, frames: 4 },
    };
    writeFileSync(at("reactor.json"), JSON.stringify(spec));
    await alone("reactor", [at("reactor.json")]);
    const folder = at("reactor-3");
    await succeeding(
      onRanks(3, [
        "run",
        at("reactor.json"),
        ...sets("time.end=4e-5", "time.frames=2"),
        "--out",
        folder,
        "--threads",
        "1",
      ]),
    );
    await succeeding(onRanks(2, ["resume", folder, ...sets("time.end=6e-5"), "--threads", "1"]));
    await succeeding(knudsen("resume", folder, ...sets("time.end=8e-5"), "--quiet"));
    for (const name of ["field.csv", "surface.csv", "series.csv", "frames/field-0003.csv"])
      expect(readFileSync(`${folder}/${name}`, "utf8") === readFileSync(at("reactor", name), "utf8"), name).toBe(true);
  });

  test("a rank that is killed ends the job, and leaves the last checkpoint whole", async () => {
    const folder = at("killed");
    const job = spawn(
      ...launching(2, ["run", ...CONE, ...sets("time.end=1"), "--out", folder, "--checkpoint-seconds", "0"]),
    );
    const said = [];
    for (const stream of [job.stdout, job.stderr]) stream.on("data", (text) => said.push(text));
    const ended = new Promise((done) => job.on("close", done));
    await vi.waitUntil(() => existsSync(`${folder}/checkpoint-previous.bin`), { timeout: 100_000 });
    process.kill(
      Number(readFileSync(`/proc/${job.pid}/task/${job.pid}/children`, "utf8").trim().split(" ")[1]),
      "SIGKILL",
    );
    expect(await ended).not.toBe(0);
    expect(said.join("")).toMatch(/rank 1 .*signal 9/s);
    await succeeding(knudsen("resume", folder, ...sets("time.end=4e-4"), "--quiet"));
  });

  test("a rank that runs out of memory ends the job, and says so", async () => {
    // Gas piles up before a wall so cold, and the run may not thin it.
    const flooded = sets(
      "solver.method=free",
      "solver.maxParticles=32000",
      "solver.timeStep=4e-6",
      "boundaries.xmax={ type: wall, temperature: 0.1 }",
      "time={ end: 2e-3, sampleFrom: 0 }",
    );
    const { status, stderr } = await onRanks(2, ["run", ...CONE, ...flooded, "--out", at("flooded")]);
    expect(status).toBe(1);
    expect(stderr).toMatch(/Rank \d failed.*Out of particle memory.*Use more ranks/);
  });

  test("bad input is told of once, with status 2", async () => {
    const { status, stderr } = await onRanks(2, ["run", "cone-2", ...sets("solver.method=guess")]);
    expect([status, stderr.match(/Not a choice/g).length]).toEqual([2, 1]);
  });
});

test("without MPI, --mpi says what to install", async () => {
  const lacking = { env: { ...process.env, KNUDSEN_MPI_LIBRARY: at("libnone.so") } };
  const { status, stderr } = await execute(process.execPath, [CLI, "run", "cone-2", "--mpi"], lacking);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/Install Open MPI or MPICH/)]);
});

test("a case too large for one process says how many ranks it needs", async () => {
  const large = ["check", "couette-ar50-he50", ...sets("solver.particles=1e8")];
  expect((await knudsen(...large)).stderr).toMatch(/--mpi on 3 ranks or more/);
  expect((await knudsen(...large, "--ranks", "3")).status).toBe(0);
});
