// The bundled cases as the gallery shows them.
import { bundledCaseTexts } from "../generated/bundled-cases.js";
import { bundledFiles } from "../generated/bundled-files.js";
import { fromBase64 } from "../math/base64.js";
import type { Source } from "./protocol.js";

export interface Example {
  title: string;
  /** What to look at, and the quantity that shows it. */
  hint: string;
  quantity: string;
}

function examples(rows: Record<string, [title: string, quantity: string, hint: string]>): Record<string, Example> {
  return Object.fromEntries(
    Object.entries(rows).map(([name, [title, quantity, hint]]) => [name, { title, quantity, hint }]),
  );
}

export const SHELVES: Record<string, Record<string, Example>> = {
  "Bodies in a stream": examples({
    cylinder: ["Cylinder at Mach 5", "T", "A bow shock forms ahead of the cylinder, and a thin, hot wake behind it."],
    reentry: [
      "Re-entry at 85 km",
      "T",
      "The shock layer gets hot enough to split the air. Show the number density of O to see where.",
    ],
    capsule: [
      "Capsule at an angle",
      "T",
      "The windward edge of the heat shield takes the most heat. Drag to turn the capsule.",
    ],
    satellite: [
      "Satellite at 300 km",
      "n",
      "Molecules do not meet each other here. The body leaves a long shadow in the stream.",
    ],
    "cone-nitrogen": [
      "Blunt cone in nitrogen",
      "T",
      "A wind-tunnel test. In the shock, the molecules' rotation lags behind their temperature.",
    ],
    "cone-3d": ["The cone at 20°", "p", "The same cone in three dimensions. The stagnation point moves off the nose."],
  }),
  "Vacuum, thrusters and waves": examples({
    nozzle: [
      "Thruster and its plume",
      "n",
      "The gas fills the nozzle and then thins by six decades. A little flows back behind it.",
    ],
    jet: [
      "Jet into vacuum",
      "n",
      "A continuum at the orifice becomes free flight. Turn on DSMC cells to see where that method takes over.",
    ],
    chamber: [
      "Pumped chamber",
      "p",
      "The pressure rises until the pump takes what the feed gives, and is highest by the feed.",
    ],
    microchannel: ["Microchannel", "p", "The pressure falls along the channel, and the gas speeds up as it thins."],
    "shock-tube": [
      "Shock tube",
      "p",
      "A shock runs right into the argon, and an expansion left into the helium. Play the frames afterwards.",
    ],
  }),
  "The paper's cases": examples({
    "cone-1": [
      "Cone in N and O",
      "T",
      "A thick shock stands off the cone. Switch the method to compare ESBGK with DSMC.",
    ],
    "cone-2": [
      "Cone in Ar and He",
      "T",
      "Light helium warms ahead of argon: see the temperatures on the stagnation line.",
    ],
    "cone-3": ["Cone in a denser gas", "T", "Three species at three times the density give a thinner shock."],
    "couette-ar50-he50": [
      "Couette flow, Ar and He",
      "ux",
      "The moving walls drag the gas along, and it slips at both. Friction then heats the middle.",
    ],
    "couette-ar75-he25": [
      "Couette flow, mostly Ar",
      "T",
      "Friction heats the middle, and the gas at each wall stays warmer than the wall.",
    ],
    "couette-n50-o50": ["Couette flow, N and O", "ux", "The two species have nearly one mass, and flow as one gas."],
    "reservoir-ar-he": ["Hot Ar meets cold He", "T", "Two temperatures meet. Unlike masses trade energy slowly."],
    "reservoir-ar-ne": [
      "Hot Ar meets cold Ne",
      "T",
      "Two temperatures meet, with masses that are nearer than those of argon and helium.",
    ],
  }),
};

export const EXAMPLES = new Map(Object.values(SHELVES).flatMap((shelf) => Object.entries(shelf)));

export function sourceOf(name: string): Source {
  const text = bundledCaseTexts[name];
  const files = Object.entries(bundledFiles).filter(([file]) => text.includes(file));
  return { text, files: new Map(files.map(([file, bytes]) => [file, new Blob([fromBase64(bytes)])])) };
}
