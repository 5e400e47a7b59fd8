import { describe, expect, test } from "vitest";
import { bundledCase, defineCase, InputError, parseCase } from "../../src/node.js";
import { A, BOLTZMANN, expectNear, GAS_A } from "../helpers.js";
import { SPARTA_SURFACE } from "./samples.js";

const WALL = { temperature: 300 };
const PLATE = {
  freeStream: { ...GAS_A, mach: 4, angleOfAttack: "10 deg" },
  domain: "planar",
  bodies: [
    {
      wall: WALL,
      outline: [
        [0, 0],
        [0.1, 0],
      ],
    },
  ],
};
const HALF = [[-0.5, 0], { to: [0.5, 0], center: [0, 0], clockwise: true }];
const SPHERE = {
  freeStream: { altitude: "100 km", speed: "7.5 km/s" },
  domain: "axisymmetric",
  bodies: [{ wall: WALL, outline: HALF }],
};

const changed = (input, ...set) => defineCase(input, { set });
const stateOf = (gas) => defineCase({ initial: [{ temperature: 300, ...gas }] }).initial[0];

describe("a gas state", () => {
  test("takes a density of mass", () =>
    expectNear(stateOf({ density: "6.63e-3 g/m3", fractions: "argon" }).numberDensity, 1e20, 1e-3));

  test("takes air, alone or in a mixture", () => {
    expect(stateOf({ pressure: 1, fractions: "Air" }).fractions).toEqual({ N2: 0.78084, O2: 0.20948, Ar: 0.00968 });
    const { fractions } = stateOf({ pressure: 1, fractions: { air: 0.5, Ar: 0.4, He: 0.1 } });
    expect(fractions).toEqual({ N2: 0.39042, O2: 0.10474, Ar: expect.closeTo(0.40484, 9), He: 0.1 });
  });

  test.each([
    [{ pressure: 1, density: 1e-6, fractions: "Ar" }, /density = 1e-6: pressure is given too/],
    [{ density: 1e20, fractions: "Ar" }, /use numberDensity/],
    [{ pressure: 1, fractions: "Arr" }, /fractions = "Arr": Unknown species/],
    [{ pressure: 1, fractions: { air: 0.5, AIR: 0.5 } }, /given twice/],
    [{ pressure: 1, fractions: 1 }, /Expected the mole fractions/],
    [{ ...GAS_A, rotationalTemperature: 500 }, /rotationalTemperature = 500: Nothing in this gas \(Ar\) rotates/],
  ])("%j is refused", (gas, message) => expect(() => stateOf(gas)).toThrow(message));

  test("has a temperature of vibration only if something vibrates", () => {
    const set = ["freeStream.vibrationalTemperature=500"];
    expect(() => bundledCase("cone-nitrogen", { set })).toThrow(/Nothing in this gas \(N2\) vibrates/);
    expect(changed(SPHERE, ...set).boundaries.xmin.gas.vibrationalTemperature).toBe(500);
  });
});

describe("a free stream", () => {
  test("is the initial gas, and the gas at the faces that are left out", () => {
    const { initial, boundaries } = changed(PLATE, "freeStream.sideslip=30°", "boundaries.xmax={ type: vacuum }");
    const speed = 4 * Math.sqrt((5 * BOLTZMANN * 300) / (3 * A.mass));
    for (const [axis, share] of [0.852869, 0.150384, 0.5].entries())
      expectNear(initial[0].velocity[axis], share * speed, 5e-4);
    const face = { type: "stream", gas: initial[0] };
    expect(boundaries).toEqual({ xmin: face, xmax: { type: "vacuum" }, ymin: face, ymax: face });
  });

  test("of air at sea level has the standard's speed of sound", () =>
    expectNear(defineCase({ freeStream: { altitude: 0, mach: 1 } }).initial[0].velocity[0], 340.29, 5e-4));

  test.each([PLATE, SPHERE, bundledCase("cone-nitrogen")])("validates again to the same text", (input) => {
    const text = JSON.stringify(defineCase(input));
    expect(JSON.stringify(parseCase(text))).toBe(text);
  });

  test.each([
    [PLATE, "freeStream.mach=1.5"],
    [PLATE, "freeStream.angleOfAttack=1 rad"],
    [PLATE, "freeStream.pressure=2"],
    [PLATE, "freeStream.fractions=He"],
    [PLATE, "freeStream.altitude=120 km"],
    [PLATE, "freeStream.velocity=[-900, 0, 0]"],
    [PLATE, "boundaries.xmax={ type: vacuum }"],
    [PLATE, "bodies.0.outline.1.0=0.3"],
    [PLATE, "domain.x=[-1, 1]"],
    [PLATE, "solver.method=free"],
    [SPHERE, "freeStream.altitude=400 km"],
    [SPHERE, "freeStream.temperature=500"],
    [SPHERE, "domain=planar"],
  ])("changes a validated case as it does the written one (%#)", (input, change) => {
    const direct = changed(input, change);
    expect(direct).not.toEqual(defineCase(input));
    expect(changed(defineCase(input), change)).toEqual(direct);
    expect(defineCase(direct)).toEqual(direct);
  });

  test("leaves alone a part that was edited", () => {
    const edited = changed(defineCase(PLATE), "boundaries.ymax.gas.temperature=50", "domain.y=[-3, 3]");
    const { boundaries, domain } = changed(edited, "freeStream.temperature=600");
    expect([boundaries.ymax.gas.temperature, boundaries.ymin.gas.temperature, domain.y]).toEqual([50, 600, [-3, 3]]);
  });

  test("keeps what a changed key does not speak of", () => {
    const skew = changed(PLATE, "freeStream.velocity=[300, 400, 0]");
    const velocityWith = (change) => changed(skew, change).initial[0].velocity.map((part) => Math.round(part));
    expect(velocityWith("freeStream.speed=1000")).toEqual([600, 800, 0]);
    expect(velocityWith("freeStream.angleOfAttack=90 deg")).toEqual([0, 500, 0]);
    const [high, thick] = [defineCase(SPHERE), changed(SPHERE, "freeStream.numberDensity=1e21")];
    expect(thick.initial).toEqual([{ ...high.initial[0], numberDensity: 1e21 }]);
  });

  test.each([
    [PLATE, ["freeStream.angleOfAttack=15"], /angleOfAttack = 15: .*radians.*Write "15 deg"/],
    [PLATE, ["freeStream.angleOfAttack=2"], /Write "2 deg"/],
    [PLATE, ["freeStream.speed=100", "freeStream.mach=2"], /speed is given too/],
    [PLATE, ["freeStream.mach="], /angleOfAttack.*Give speed or mach too/],
    [PLATE, ["freeStream.temperature="], /temperature: This is missing/],
    [PLATE, ["freeStream.numberDensity=0"], /needs gas/],
    [PLATE, ["boundaries.ymin={ type: symmetry }"], /cross the mirror at ymin/],
    [PLATE, ["boundaries.ymin={ type: wall, temperature: 300 }"], /Give domain\.y/],
    [PLATE, ["domain="], /Write domain: planar or domain: axisymmetric/],
    [PLATE, ["domain=plane"], /Did you mean "planar"/],
    [PLATE, ["bodies="], /only around a chamber, or bodies/],
    [PLATE, ["probes=[{ name: a, from: [50, 0], to: [60, 0] }]"], /outside the domain/],
    [SPHERE, ["freeStream.angleOfAttack=5 deg"], /angleOfAttack = .*not axisymmetric.*domain: planar/],
    [SPHERE, ["freeStream.altitude=1001 km"], /0 to 1000 km/],
    [SPHERE, ["freeStream.altitude=90 km", "freeStream.pressure=1"], /altitude already gives this/],
    [SPHERE, ["bodies.0.gas=inside"], /gas outside/],
    [bundledCase("cylinder"), ["reference.area=1"], /need a freeStream/],
  ])("is refused with a remedy (%#)", (input, set, message) => {
    expect(() => changed(input, ...set)).toThrow(InputError);
    expect(() => changed(input, ...set)).toThrow(message);
  });

  test.each([
    ["freeStream.altitude=100", /in metres. Write "100 km"/],
    ["freeStream.speed=", /at rest/],
  ])("with %s draws a warning", (change, message) =>
    expect(changed(SPHERE, change).remarks.warnings).toEqual([expect.stringMatching(message)]),
  );
});

describe("a chosen domain", () => {
  const aheadOf = (...set) => -0.5 - changed(SPHERE, ...set).domain.x[0];

  test("reaches further for a slower stream and a longer free path, and hugs a body without collisions", () => {
    expect(aheadOf("freeStream.mach=1.3")).toBeGreaterThan(2 * aheadOf());
    expect(aheadOf("freeStream.altitude=85 km")).toBeLessThan(aheadOf() / 2);
    expect(aheadOf("freeStream.altitude=400 km")).toBeCloseTo(0.1, 1);
  });

  test("turns with the stream, and starts at the mirror of a half model", () => {
    const { x } = changed(SPHERE, "freeStream.velocity=[-7500, 0, 0]").domain;
    expect(x).toEqual(
      defineCase(SPHERE)
        .domain.x.map((end) => -end)
        .reverse(),
    );
    const half = changed(SPHERE, "domain=planar", "boundaries.ymin={ type: symmetry }", "domain.cells=[9, 7]");
    expect([half.domain.y[0], half.domain.cells]).toEqual([0, [9, 7]]);
  });

  test("holds the bodies of a SPARTA file", () => {
    const readFile = (name) => ({ name, bytes: Buffer.from(SPARTA_SURFACE) });
    const { bodies, domain } = defineCase({ ...SPHERE, bodies: [{ wall: WALL, outline: "a.surf" }] }, { readFile });
    expect(Math.max(...bodies[0].outline.map(([x]) => x))).toBeLessThan(domain.x[1]);
    expect(bodies).toEqual(
      defineCase({ ...SPHERE, domain, bodies: [{ wall: WALL, outline: "a.surf" }] }, { readFile }).bodies,
    );
  });
});
