import { csvChunks } from "../output/csv.js";
import { frameName } from "../output/frame-name.js";
import { formatJson } from "../output/json.js";
import { collectionPvd, fieldVtu, surfaceVtp } from "../output/vtk.js";
import type { Results } from "../results/results.js";

export interface OutputFile {
  name: string;
  /** The text in pieces, made as they are asked for, so that a large file is never in memory whole. */
  chunks(): Iterable<string>;
}

/** The files of a run. summary.json comes last, so that a folder which has it is complete. */
export async function outputFiles(results: Results): Promise<OutputFile[]> {
  const { summary, history, field, surface, probes, mesh, frames = [], series } = results;
  const file = (name: string, chunks: OutputFile["chunks"]): OutputFile => ({ name, chunks });
  // The plotting library takes a while to load, so it waits until a report is wanted.
  const { reportHtml } = await import("./report.js");
  const hasShape = mesh.frame.dimensions > 0;
  return [
    file("history.csv", () => csvChunks(history)),
    file("field.csv", () => csvChunks(field)),
    file("surface.csv", () => csvChunks(surface)),
    ...Object.entries(probes).map(([name, table]) => file(`probe-${name}.csv`, () => csvChunks(table))),
    ...(hasShape
      ? [file("field.vtu", () => fieldVtu(mesh, field)), file("surface.vtp", () => surfaceVtp(surface, mesh))]
      : []),
    ...frames.flatMap((frame, index) => [
      file(`${frameName(index)}.csv`, () => csvChunks(frame.field)),
      ...(hasShape ? [file(`${frameName(index)}.vtu`, () => fieldVtu(mesh, frame.field))] : []),
    ]),
    ...(series ? [file("series.csv", () => csvChunks(series))] : []),
    ...(series && hasShape
      ? [
          file("field.pvd", () => [
            collectionPvd(frames.map(({ time }, index) => ({ time, file: `${frameName(index)}.vtu` }))),
          ]),
        ]
      : []),
    file("report.html", () => [reportHtml(results)]),
    file("summary.json", () => [formatJson(summary)]),
  ];
}
