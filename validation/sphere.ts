// A sphere in a mixture at a Knudsen number near 0.05: in three dimensions against around the axis.
import type { CaseInput } from "../src/case/schema.js";
import type { Case } from "../src/case/types.js";
import { defineCase } from "../src/input/load.js";
import { estimate } from "../src/simulation/estimate.js";
import { holds, type Suite, within } from "./suite.js";

const STREAM = { numberDensity: 8e20, temperature: 200, fractions: { Ar: 0.5, He: 0.5 }, speed: 1500 };
const BODY = { name: "sphere", sphere: { radius: 0.04 }, wall: { temperature: 500 } };
const SKEW = { angleOfAttack: "35 deg", sideslip: "25 deg" };

function sphereIn(domain: CaseInput["domain"], skew = false): Case {
  return defineCase({
    freeStream: { ...STREAM, ...(skew && SKEW) },
    domain,
    bodies: [{ ...BODY, ...(skew && { rotate: [0, "-25 deg", "35 deg"] }) }],
    // The silhouette of a turned mesh is not quite the same.
    reference: { area: Math.PI * 0.04 * 0.04 },
  });
}

const around = sphereIn("axisymmetric");

export const sphere: Suite = {
  name: "sphere",
  runs: { "sphere-axisymmetric": around, "sphere-3d": sphereIn("3d"), "sphere-skew": sphereIn("3d", true) },
  judge(run) {
    const compare = (label: string, name: string, against: string): ReturnType<typeof within>[] => {
      const [ours, theirs] = [name, against].map((one) => run(one).summary.surfaces.sphere);
      const [drag, expected] = [ours, theirs].map(({ coefficients }) => coefficients?.drag ?? Number.NaN);
      return [
        within(`${label}: drag coefficient`, [drag / expected - 1], 1.5, drag.toPrecision(4)),
        within(`${label}: heat`, [ours.heat / theirs.heat - 1], 3, `${ours.heat.toPrecision(4)} W`),
      ];
    };
    const knudsen = estimate(around).knudsenNumber ?? 0;
    const checks = [
      holds(
        "Knudsen number, on the diameter",
        knudsen.toPrecision(2),
        "0.04 to 0.06",
        Math.abs(knudsen - 0.05) <= 0.01,
      ),
      ...compare("3D against axisymmetric", "sphere-3d", "sphere-axisymmetric"),
      ...compare("Skew against straight", "sphere-skew", "sphere-3d"),
    ];
    return { checks, figures: {} };
  },
};
