import { expect, test } from "vitest";
import { meanOver } from "../../validation/vessels.js";
import { betweenCllWalls, CLL, coefficientsOf, pastWall } from "../../validation/walls.js";
import { BOLTZMANN, BOX, expectNear, faces, GAS_A, mean, onSurface, run, stream, WALL } from "../helpers.js";

test("CLL walls leave a gas in equilibrium as it is", async () => {
  const { field } = await run(betweenCllWalls(4e-3));
  for (const name of ["Tx", "Ty", "Tz"]) expectNear(meanOver(field, field[name]), 300, 0.015, name);
});

test("CLL walls return the coefficients that they were given", async () => {
  const { normal, tangential } = coefficientsOf(await run(pastWall({ temperature: 300, ...CLL }, 3e-3)));
  expectNear(normal, CLL.normalAccommodation, 0.05);
  expectNear(tangential, CLL.tangentialAccommodation, 0.01);
});

test("accommodation may differ by species", async () => {
  const heatWith = async (accommodation) => {
    const gas = { numberDensity: 1e18, temperature: 900, fractions: { Ar: 0.5, He: 0.5 } };
    const boundaries = { xmin: stream(gas), xmax: { ...WALL, accommodation } };
    const { summary } = await run({
      domain: { x: [0, 0.01] },
      boundaries,
      solver: { method: "free", particles: 10_000 },
      time: { end: 1e-3 },
    });
    return summary.surfaces.xmax.heat;
  };
  const faster = Math.sqrt(6.63e-26 / 6.65e-27);
  expectNear((await heatWith({ He: 0.3 })) / (await heatWith(1)), (1 + 0.3 * faster) / (1 + faster), 0.03);
});

/** Each molecule brings 2kT and its drift's energy, and leaves with 2kT of the wall's. */
const RECOVERY = 900 + (6.63e-26 * 500 * 500) / (4 * BOLTZMANN);

test("an adiabatic wall comes to the recovery temperature", async () => {
  const { surface } = await run(pastWall({ temperature: "adiabatic" }, 3e-3));
  expectNear(surface.temperature[0], RECOVERY, 0.01);
  expect(Math.abs(surface.heatFlux[0])).toBeLessThan(0.002 * 2 * BOLTZMANN * RECOVERY * surface.incidentFlux[0]);
});

test("a radiating wall gives off what it takes", async () => {
  const { surface } = await run(pastWall({ emissivity: 0.02, ambientTemperature: 200 }, 3e-3));
  const [temperature] = surface.temperature;
  expectNear(surface.heatFlux[0], 0.02 * 5.670374e-8 * (temperature ** 4 - 200 ** 4), 0.02);
  expectNear(surface.heatFlux[0], 2 * BOLTZMANN * (RECOVERY - temperature) * surface.incidentFlux[0], 0.02);
});

test("a wall's temperature may vary along it", async () => {
  const sloped = {
    type: "wall",
    temperature: {
      x: [
        [0, 300],
        [0.1, 900],
      ],
    },
  };
  const results = await run({
    domain: { x: [0, 0.1], y: [0, 0.004], cells: [20, 1] },
    initial: [{ ...GAS_A, numberDensity: 1e21, temperature: 600 }],
    boundaries: { ...faces(sloped, ...BOX) },
    solver: { particles: 4000 },
    time: { end: 3e-3 },
  });
  expectNear(onSurface(results, "ymin", "temperature"), 600, 1e-6);
  const { x, T } = results.field;
  expect(mean(Array.from(T, (temperature, cell) => Math.abs(temperature / (300 + 6000 * x[cell]) - 1)))).toBeLessThan(
    0.025,
  );
});
