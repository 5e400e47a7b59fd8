import { expect, test } from "vitest";
import { defineCase, estimate } from "../../src/node.js";
import { BOLTZMANN, expectNear, faces, GAS_A, PERIODIC, VACUUM, WALL } from "../helpers.js";

const FEED = { type: "inflow", massFlow: "10 sccm", gas: { temperature: 300, fractions: "argon" } };
const duct = (xmin, xmax, rest = {}) => ({
  domain: { x: [0, 0.1], r: [0, 0.05] },
  boundaries: { xmin, xmax, rmax: WALL },
  ...rest,
});
const baffle = {
  name: "baffle",
  outline: [
    [0.05, 0],
    [0.05, 0.05],
  ],
  wall: { temperature: 300 },
};
const timed = { time: { end: 1 } };

test.each([
  [
    /boundaries\.xmax\.speed.*faster than its opening allows: a hole of 0\.00785 m² passes at most 783 L\/s of Ar at 300 K, and it asks for 900/s,
    duct(FEED, { type: "pump", speed: "900 L/s" }),
  ],
  [/xmax\.speed.*asks for 1000/s, duct(FEED, { type: "pump", speed: "500 L/s", schedule: [[0, 2]] }, timed)],
  [/xmin\.massFlow.*The Ar that this feeds has no way out.*time\.end/s, duct(FEED, WALL)],
  [/xmin\.massFlow.*The Ar that this feeds has no way out/s, duct(FEED, { type: "pump", speed: { He: 0.1 } })],
  [/xmin\.massFlow.*from xmin is walled in/s, duct(FEED, VACUUM, { bodies: [baffle] })],
  [
    /xmin\.schedule\.2.*out of order: this time comes after 0\.002/s,
    duct(
      {
        ...FEED,
        schedule: [
          [0, 0],
          ["2 ms", 1],
          ["1 ms", 0],
        ],
      },
      VACUUM,
      timed,
    ),
  ],
  [/xmin\.schedule.*no steady state.*time\.end/s, duct({ ...FEED, schedule: [[0, 1]] }, VACUUM)],
  [/xmin\.massFlow.*not a unit of flow.*sccm/s, duct({ ...FEED, massFlow: "3 L/s" }, VACUUM)],
  [/xmax.*none enters/s, duct(WALL, { type: "pump", speed: 0.1 }, { initial: [GAS_A] })],
  [
    /patches\.0.*No gas touches this pump/s,
    duct(
      FEED,
      { ...VACUUM, patches: [{ type: "pump", speed: 1e-3, region: { r: [0, 0.01] } }] },
      {
        bodies: [
          {
            name: "plug",
            outline: [
              [0.08, 0],
              [0.08, 0.02],
              [0.1, 0.02],
              [0.1, 0],
            ],
            wall: { temperature: 300 },
          },
        ],
      },
    ),
  ],
  [
    /points\.0\.at.*no gas here/s,
    duct(FEED, VACUUM, {
      bodies: [{ name: "ball", sphere: { radius: 0.01, center: [0.05, 0] }, wall: { temperature: 300 } }],
      points: [{ name: "in", at: [0.05, 0.001] }],
    }),
  ],
  [/gates\.0\.name.*taken/s, duct(FEED, VACUUM, { gates: [{ name: "xmin", from: [0.05, 0], to: [0.05, 0.05] }] })],
  [/acceleration.*only along it/s, duct(FEED, VACUUM, { acceleration: [0, 9.8, 0] })],
  [
    /acceleration.*speeds up for ever/s,
    { domain: { x: [0, 1] }, initial: [GAS_A], boundaries: faces(PERIODIC, "xmin", "xmax"), acceleration: [1, 0, 0] },
  ],
  [/time\.frames.*Add time\.end/s, duct(FEED, VACUUM, { time: { frames: 3 } })],
  [
    /time\.exposure.*longer than the time between frames/s,
    duct(FEED, VACUUM, { time: { end: 1, frames: 4, exposure: 0.3 } }),
  ],
  [/normalAccommodation.*model: cll/s, duct(FEED, { ...WALL, normalAccommodation: 0.5 }, timed)],
])("is refused: %s", (message, spec) => {
  expect(() => estimate(defineCase(spec))).toThrow(message);
});

test("a standard flow is at 0 °C and one atmosphere, and a throughput at the gas's temperature", () => {
  const flowOf = (massFlow) => defineCase(duct({ ...FEED, massFlow }, VACUUM)).boundaries.xmin.massFlow / 6.63e-26;
  expectNear(flowOf("10 sccm"), 4.478e18, 1e-3);
  expectNear(flowOf("1 mbar L/s"), 0.1 / (BOLTZMANN * 300), 1e-9);
});

test("a fed case gets settings for the density that the feed builds up", () => {
  const { meanFreePath, settlingTime } = estimate(defineCase(duct(FEED, { type: "pump", speed: "10 L/s" })));
  expectNear(meanFreePath, 1.33e18 / 4.478e20, 0.1);
  expectNear(settlingTime, 7.85e-4 / 0.01, 0.1);
});
