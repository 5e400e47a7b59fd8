// The outside programs that some tests need. Without one, its tests are skipped, unless KNUDSEN_ALL_TESTS is set.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const onPath = (name) =>
  (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, name))
    .filter(existsSync);

export const findChromium = () =>
  process.env.CHROMIUM ?? ["chromium", "chromium-browser", "google-chrome"].flatMap(onPath)[0];

export const findFirefox = () => process.env.FIREFOX ?? ["firefox-esr", "firefox"].flatMap(onPath)[0];

export const findVtkPython = () =>
  onPath("python3").find((python) => spawnSync(python, ["-c", "import vtkmodules.vtkIOXML"]).status === 0);

/** Debian keeps each launcher under a name of its own. */
export const findLauncher = (kind) => onPath(`mpirun.${kind}`)[0];

export default function reportMissingTools() {
  const missing = [
    ...(findChromium() ? [] : ["the browser tests: there is no Chromium on PATH or in $CHROMIUM"]),
    ...(findFirefox() ? [] : ["the tests in Firefox: there is none on PATH or in $FIREFOX"]),
    ...(findVtkPython() ? [] : ["the VTK reader tests: no python3 on PATH has VTK (Debian: python3-vtk9)"]),
    ...["openmpi", "mpich"].flatMap((kind) =>
      findLauncher(kind) ? [] : [`the tests under ${kind}: there is no mpirun.${kind} on PATH`],
    ),
  ];
  if (missing.length > 0 && process.env.KNUDSEN_ALL_TESTS) throw new Error(`Cannot run ${missing.join("; nor ")}.`);
  return () => {
    for (const what of missing) console.warn(`SKIPPED ${what}.`);
  };
}
