// The 70° cone in nitrogen at 20° of incidence, from its mesh and with automatic settings.
import { bundledCase } from "../src/input/bundled.js";
import { sum } from "../src/math/portable.js";
import { magnitude, minus, type Vector } from "../src/math/vectors.js";
import { labelOf } from "../src/report/quantities.js";
import { numbers, type Table } from "../src/results/table.js";
import { type Suite, within } from "./suite.js";

const SPARTA = { force: [0.05667, 0.00839, 0] as Vector, moment: 1.743e-4, heat: 14.22 };
/** Arc length and heat flux at the four gauges (J. Spacecraft and Rockets 34, 1997), as PICLas's tutorial gives them. */
const ALLEGRE = { x: [0, 0.0065, 0.013, 0.0195], y: [7590, 6780, 6930, 7530] };
/** The radius of the nose, and the angle between the shield and the plane across the axis. */
const [NOSE, SLOPE] = [0.0125, Math.PI / 9];
const [BAND, STRIP] = [0.002, 0.0025];

/** The heat flux on the shield, in bands of arc length along a strip through the nose. The windward side is positive. */
function alongTheWind(surface: Table): { x: number[]; y: number[] } {
  const [x, y, z, area, flux, normal] = ["x", "y", "z", "area", "heatFlux", "normalX"].map((name) =>
    numbers(surface, name),
  );
  const arcAt = (radius: number): number =>
    radius < NOSE * Math.sin(SLOPE)
      ? NOSE * Math.asin(radius / NOSE)
      : NOSE * SLOPE + (radius - NOSE * Math.sin(SLOPE)) / Math.cos(SLOPE);
  const strip = [...x.keys()].filter((row) => Math.abs(z[row]) < STRIP && normal[row] < -0.5 && x[row] < 0.01);
  const arcs = Array.from({ length: 25 }, (_, band) => (band - 12) * BAND);
  const means = arcs.map((arc) => {
    const rows = strip.filter((row) => Math.abs(-Math.sign(y[row]) * arcAt(Math.abs(y[row])) - arc) <= BAND / 2);
    return sum(rows.map((row) => area[row] * flux[row])) / sum(rows.map((row) => area[row]));
  });
  return { x: arcs, y: means };
}

export const coneInSpace: Suite = {
  name: "cone-3d",
  runs: { "cone-3d": bundledCase("cone-3d") },
  judge(run) {
    const { summary, surface } = run("cone-3d");
    const { force, moment, heat } = summary.surfaces.cone;
    const checks = [
      ...["x", "y"].map((name, axis) =>
        within(`Force along ${name}`, [force[axis] / SPARTA.force[axis] - 1], 2.5, `${force[axis].toPrecision(4)} N`),
      ),
      within("Difference of the force vectors", [magnitude(minus(force, SPARTA.force)) / magnitude(SPARTA.force)], 2.5),
      within("Pitching moment", [moment[2] / SPARTA.moment - 1], 4, `${moment[2].toExponential(3)} N m`),
      within("Heat", [heat / SPARTA.heat - 1], 6, `${heat.toPrecision(4)} W`),
    ];
    const series = [
      { name: "Automatic settings", ...alongTheWind(surface), color: 1 },
      { name: "Allègre, measured", ...ALLEGRE, color: 3, points: true },
    ];
    const panel = { title: labelOf("heatFlux"), xName: "Arc length towards the wind", xUnit: "m", series };
    return { checks, figures: { "cone-3d": { panels: [panel], columns: 1 } } };
  },
};
