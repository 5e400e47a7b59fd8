import { writeFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { LIMITS } from "../../src/case/limits.js";
import { defineCase, InputError } from "../../src/node.js";
import { modelOf } from "../../src/simulation/model.js";
import { CUBE, expectNear, faces, GAS_A, knudsen, MIRROR, scratch, total, using } from "../helpers.js";
import { binaryStl, brick, flipped, objOf, quad, textStl, UNIT_CUBE, withMeshes } from "../meshes.js";
import { warningsOf } from "./samples.js";

const at = scratch();
const ROOM = 27;
const inBox = (body) => ({
  initial: [GAS_A],
  domain: { x: [-1, 2], y: [-1, 2], z: [-1, 2], cells: [4, 5, 3] },
  boundaries: faces(MIRROR, ...CUBE),
  bodies: [{ name: "part", wall: { temperature: 300 }, ...body }],
  solver: { method: "free", particles: 500 },
});
const read = (content, name = "a.stl", body = {}) => withMeshes(inBox({ mesh: name, ...body }), { [name]: content });

function measure(spec) {
  const { chambers, surfaces } = modelOf(spec);
  return {
    volume: total(chambers.all.map(({ volume }) => volume)),
    area: total(surfaces.elements.map(({ side, area }) => (side < 0 ? area : 0))),
    warnings: warningsOf(spec).join("\n"),
  };
}

function expectBody(spec, solid, area, warning = /^$/, digits = 6) {
  const measured = measure(spec);
  expect([ROOM - measured.volume, measured.area]).toEqual([
    expect.closeTo(solid, digits),
    expect.closeTo(area, digits),
  ]);
  expect(measured.warnings).toMatch(warning);
}

const CUBE_OBJ = `# A cube
mtllib a.mtl
${[0, 1, 2, 3, 4, 5, 6, 7].map((index) => `v ${index & 1} ${(index >> 1) & 1} ${index >> 2}`).join("\n")}
vn 0 0 1
vt 0 0
g bottom
f 1/1/1 3/1/1 4/1/1 2/1/1
g rest
s off
f 5//1 6//1 8//1 7//1
f 1 2 6 5
f 3 7 8 4
f 1 5 7 3
f -7 -5 -1 -3
`;

describe("a cube reads the same", () =>
  test.each([
    ["as ASCII STL", textStl(UNIT_CUBE), "a.stl"],
    ["in capitals, with CRLF", textStl(UNIT_CUBE).toUpperCase().replaceAll("\n", "\r\n"), "A.STL"],
    ["in UTF-16", Buffer.from(`\ufeff${textStl(UNIT_CUBE)}`, "utf16le"), "a.stl"],
    ["as binary STL", binaryStl(UNIT_CUBE), "a.stl"],
    ['as binary STL that begins with "solid"', binaryStl(UNIT_CUBE, { header: "solid cube" }), "a.stl"],
    ["as OBJ", CUBE_OBJ, "a.obj"],
  ])("%s", (_, content, name) => expectBody(read(content, name), 1, 6)));

test("a face of OBJ may be concave", () => {
  const ell = [
    [0, 0],
    [1, 0],
    [1, 0.5],
    [0.5, 0.5],
    [0.5, 1],
    [0, 1],
  ];
  const sides = ell.map((from, index) => {
    const to = ell[(index + 1) % ell.length];
    return [
      [...from, 0],
      [...to, 0],
      [...to, 1],
      [...from, 1],
    ];
  });
  const lids = [ell.map((point) => [...point, 0]).toReversed(), ell.map((point) => [...point, 1])];
  expectBody(read(objOf([...sides, ...lids]), "a.obj"), 0.75, 5.5);
});

test("the unit comes first, then the turns, then the shift", () => {
  const spec = read(textStl(brick([0, 0, 0], [1000, 500, 200])), "a.stl", {
    unit: "mm",
    rotate: ["90 deg", 0, "90 deg"],
    translate: [0.1, 0, 0],
  });
  const [{ x0, y0, z0, x1, y1, z1 }] = modelOf(spec).space.bodyBoxes;
  expect([x0, y0, z0, x1, y1, z1]).toEqual([0.1, 0, 0, 0.3, 1, 0.5].map((value) => expect.closeTo(value, 12)));
});

test("a validated case holds its mesh, and needs no file again", () => {
  expectBody(defineCase(JSON.parse(JSON.stringify(read(CUBE_OBJ, "a.obj")))), 1, 6);
});

test.each([
  ["a sphere", { sphere: { radius: 0.8, center: [0.5, 0.4, 0.3] } }, (4 / 3) * Math.PI * 0.8 ** 3, 4 * Math.PI * 0.64],
  ["a box", { box: { size: [1, 0.5, 0.2] }, rotate: [0.3, 0.2, 0.1] }, 0.1, 1.6],
  ["a cylinder", { cylinder: { radius: 0.5, length: 1 } }, Math.PI / 4, 1.5 * Math.PI],
  [
    "a revolved triangle",
    {
      outline: [
        [0, 0],
        [1, 0],
        [1, 0.75],
      ],
      revolve: true,
    },
    (Math.PI * 0.75 ** 2) / 3,
    1.5 * Math.PI,
  ],
  [
    "an extruded triangle",
    {
      outline: [
        [0, 0],
        [1, 0],
        [1, 0.75],
      ],
      extrude: [-0.5, 1.5],
    },
    0.75,
    6.75,
  ],
])("%s has its volume and area", (_, body, solid, area) => {
  const measured = measure(defineCase(inBox(body)));
  expectNear(ROOM - measured.volume, solid, 1e-3);
  expectNear(measured.area, area, 1e-3);
});

describe("a mesh as people have it", () => {
  const stl = (triangles, body) => read(textStl(triangles), "a.stl", body);
  const shrunk = (triangle) =>
    triangle.map((point) =>
      point.map((value, axis) => value + 2e-5 * (total(triangle.map((one) => one[axis])) / 3 - value)),
    );
  const fan = Array.from({ length: 200 }, (_, index) => [
    [0, 0, 1],
    [1, index / 200, 1],
    [1, (index + 1) / 200, 1],
  ]);

  test("flipped triangles", () =>
    expectBody(
      stl(UNIT_CUBE.map((one, index) => (index % 4 ? one : flipped(one)))),
      1,
      6,
      /turned 3 flipped triangles/,
    ));
  test("all normals inwards", () => expectBody(stl(UNIT_CUBE.map(flipped)), 1, 6, /point inwards.*gas: inside/));
  test("repeated and flat triangles", () =>
    expectBody(
      stl([
        ...UNIT_CUBE,
        flipped(UNIT_CUBE[2]),
        [
          [0, 0, 0],
          [0.5, 0, 0],
          [1, 0, 0],
        ],
      ]),
      1,
      6,
      /dropped 1 repeated triangle, dropped 1 triangle of zero area/,
    ));
  test("hairline cracks", () =>
    expectBody(stl(UNIT_CUBE.map(shrunk)), 1, 6, /closed hairline cracks along 36 edges/, 3));
  test("slivers that end on one long edge", () => expectBody(stl(UNIT_CUBE.toSpliced(2, 1, ...fan)), 1, 6, /hairline/));
  test("parts that overlap", () =>
    expectBody(stl([...UNIT_CUBE, ...brick([0.5, 0.5, 0.5], [1.5, 1.5, 1.5])]), 1.875, 10.5));
  test("parts that share a face", () =>
    expectBody(stl([...UNIT_CUBE, ...brick([1, 0.25, 0.25], [1.5, 0.75, 0.75])]), 1.125, 7));
  test("parts that are flush along an edge", () =>
    expectBody(stl([...UNIT_CUBE, ...brick([1, 0, 0], [1.5, 1, 1.5])]), 1.75, 9.5));
  test("parts that each have their own of the same triangles", () =>
    expectBody(stl([...UNIT_CUBE, ...brick([1, 0, 0], [1.5, 1, 1]), ...brick([0, 0, 0], [1, 1, 0.5])]), 1.5, 8));
  test("a mesh that has every triangle from both sides", () =>
    expectBody(stl([...UNIT_CUBE, ...UNIT_CUBE.map(flipped)]), 1, 6, /dropped 12 repeated/));
  test("two panels on one edge of a solid", () => {
    const fins = [
      [1.5, 1],
      [1, 1.5],
    ].flatMap(([x, y]) => quad([1, 1, 0], [x, y, 0], [x, y, 1], [1, 1, 1]));
    expectBody(stl([...UNIT_CUBE, ...fins]), 1, 8);
  });
  test("a panel that starts within the solid", () =>
    expectBody(
      stl([...UNIT_CUBE, ...quad([0.5, 0.5, 0.25], [1.75, 0.5, 0.25], [1.75, 0.5, 0.75], [0.5, 0.5, 0.75])]),
      1,
      6.75,
    ));
  test("an open tube has gas on both sides", () => expectBody(stl(brick([0, 0, -0.5], [1, 1, 0.5]).slice(4)), 0, 8));
  test("a hole is told with its place", () =>
    expectBody(stl(UNIT_CUBE.toSpliced(2, 2)), 0, 10, /1 hole: 1.4 m across at \(0.5, 0.5, 1\).*gas gets in/));
  test("a body that must be closed is refused with the place", () =>
    expect(() => stl(UNIT_CUBE.toSpliced(2, 2), { gas: "inside" })).toThrow(/bodies.0.gas.*hole.*\(0.5, 0.5, 1\)/s));
  test("the gas may be inside", () => expectBody(stl(UNIT_CUBE, { gas: "inside" }), ROOM - 1, 6));
  test("a chamber may be drawn with its thick wall, and a sample in it", () =>
    expectBody(
      stl(
        [
          ...brick([-0.1, -0.1, -0.1], [1.1, 1.1, 1.1]),
          ...UNIT_CUBE.map(flipped),
          ...brick([0.4, 0.4, 0.4], [0.6, 0.6, 0.6]),
        ],
        { gas: "inside" },
      ),
      ROOM - 0.992,
      6.24,
    ));
});

test("a mesh whose size suggests the wrong unit draws a warning", () => {
  const flying = (unit) =>
    withMeshes(
      {
        freeStream: { altitude: "400 km", speed: 7600 },
        bodies: [{ mesh: "a.stl", unit, wall: { temperature: 300 } }],
      },
      { "a.stl": binaryStl(brick([0, 0, 0], [300, 100, 100])) },
    );
  expect(warningsOf(flying())).toEqual([
    expect.stringMatching(/300 m across, which suggests the wrong unit.*unit: mm/),
  ]);
  expect(warningsOf(flying("mm"))).toEqual([]);
  expect(measure(read(textStl(UNIT_CUBE), "a.stl", { unit: "mm" })).warnings).toMatch(/unit/);
});

test("a part that the file lacks is refused, with the names that it has", () =>
  expect(() => read(CUBE_OBJ, "a.obj", { parts: { botom: { wall: { temperature: 500 } } } })).toThrow(
    /bodies.0.parts.botom.*bottom/s,
  ));

describe("a bad mesh exits 2, naming the file and the cause", () => {
  const withNaN = UNIT_CUBE.with(4, [
    [0, 0, 0],
    [1, Number.NaN, 0],
    [0, 1, 0],
  ]);
  const tooMany = () =>
    Buffer.concat([binaryStl([], { count: LIMITS.triangles + 1 }), Buffer.alloc(50 * (LIMITS.triangles + 1))]);
  test.each([
    ["empty.stl", () => "", /is empty/],
    ["bare.stl", () => textStl([]), /no triangles/],
    ["bare.obj", () => "v 0 0 0\n", /no triangles/],
    ["cut.stl", () => binaryStl(UNIT_CUBE).subarray(0, 400), /truncated/],
    ["cut-text.stl", () => textStl(UNIT_CUBE).slice(0, 900), /truncated/],
    ["cut.obj", () => CUBE_OBJ.slice(0, -7), /truncated/],
    [
      "count.stl",
      () => binaryStl(UNIT_CUBE, { count: 4e9 }),
      /4000000000 triangles, and the file holds 12.*count is false/,
    ],
    ["nan.stl", () => binaryStl(withNaN), /Triangle 5 has the coordinate NaN/],
    ["nan-text.stl", () => textStl(withNaN), /:33.*NaN/],
    ["nan.obj", () => objOf(withNaN), /:18.*NaN/],
    ["many.stl", tooMany, /the limit is 2000000/],
    ["part.step", () => "ISO-10303-21;", /\.stl or \.obj/],
  ])("%s", async (name, content, cause) => {
    writeFileSync(at(name), content());
    writeFileSync(at(`${name}.json`), JSON.stringify(inBox({ mesh: name })));
    const { status, stderr } = await knudsen("check", at(`${name}.json`));
    expect([status, stderr]).toEqual([2, expect.stringContaining(name)]);
    expect(stderr).toMatch(cause);
  });
});

const WORDS = [
  "",
  "0",
  "-1",
  "0.5",
  "1e-9",
  "1e30",
  "nan",
  "7",
  "99",
  "\n",
  " ",
  "/",
  "f",
  "v",
  "vertex",
  "endsolid",
  "solid a",
  "\0",
];
const ofText = (text) =>
  fc
    .array(
      fc.tuple(
        fc.constantFrom(...[...text.matchAll(/\b[\d]\b|\n/g)].map(({ index }) => index)),
        fc.constantFrom(1, 1, 1, 0, 9),
        fc.constantFrom(...WORDS),
      ),
      { minLength: 1, maxLength: 3 },
    )
    .map((edits) =>
      edits.reduce((sofar, [from, length, word]) => sofar.slice(0, from) + word + sofar.slice(from + length), text),
    );
const ofBytes = (bytes) =>
  fc
    .tuple(
      fc.array(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), { minLength: 1, maxLength: 6 }),
      fc.constantFrom(0, 0, 0, 1, 50),
    )
    .map(([edits, lost]) =>
      edits.reduce((sofar, [place, byte]) => sofar.with(place, byte), bytes).subarray(0, bytes.length - lost),
    );

test.each([
  ["ASCII STL", "a.stl", ofText(textStl(UNIT_CUBE))],
  ["binary STL", "a.stl", ofBytes(binaryStl(UNIT_CUBE))],
  ["OBJ", "a.obj", ofText(CUBE_OBJ)],
])("a mutation of %s is refused, or runs and keeps its particles", async (_, name, mutations) => {
  const outcomes = new Set();
  const property = fc.asyncProperty(mutations, async (content) => {
    try {
      await using(read(content, name), async (simulation) => {
        const { particles } = simulation.progress;
        await simulation.step(4);
        const { summary } = await simulation.results();
        expect(summary.particles).toBe(particles);
        expect(JSON.stringify(summary)).not.toMatch(/:null|[[,]null/);
      });
      outcomes.add("runs");
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      outcomes.add("refused");
    }
  });
  await fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 40) });
  expect(outcomes.size).toBe(2);
});
