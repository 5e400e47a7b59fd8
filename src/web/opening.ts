// What some files that were picked or dropped amount to: results, a case, a shape, or more files for the present case.

import { unzip } from "fflate";
import { checkFileSize, decodeText, isMeshFile } from "../case/decode.js";
import { InputError, messageOf } from "../case/errors.js";
import { readMesh } from "../case/meshes/read.js";
import { restoreMesh } from "../case/meshes/triangles.js";
import { formatJson } from "../output/json.js";
import { CaseText } from "./case-text.js";
import type { Files, Source } from "./protocol.js";

export type Opened = { source: Source; outputs?: Files } | { more: Files };

const SUMMARY = "summary.json";
/** The page has no use for these, and they are the largest files of a run. */
const UNUSED = /(^|\/)(checkpoint[^/]*\.bin|[^/]*\.(vtu|vtp|pvd|html)|__MACOSX\/.*|\.[^/]*)$/;
const LARGEST_UNPACKED = 5e8;
const LARGEST_IN_METRES = 15;

async function entriesOf(entry: FileSystemEntry): Promise<[string, Blob][]> {
  if (entry.isFile)
    return [
      [entry.fullPath.slice(1), await new Promise((done, fail) => (entry as FileSystemFileEntry).file(done, fail))],
    ];
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const next = (): Promise<FileSystemEntry[]> => new Promise((done, fail) => reader.readEntries(done, fail));
  const all: [string, Blob][] = [];
  for (let some = await next(); some.length > 0; some = await next())
    for (const one of some) all.push(...(await entriesOf(one)));
  return all;
}

export function pickedFiles(list: Iterable<File>): Files {
  return new Map([...list].map((file) => [file.webkitRelativePath || file.name, file]));
}

/** By their paths, with all that is in folders. A drop's items are gone after its event, so this takes them at once. */
export async function droppedFiles({ items, files }: DataTransfer): Promise<Files> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  return entries.some(({ isDirectory }) => isDirectory)
    ? new Map((await Promise.all(entries.map(entriesOf))).flat())
    : pickedFiles(files);
}

async function unzipped(name: string, blob: Blob): Promise<[string, Blob][]> {
  const bytes = new Uint8Array(await blob.arrayBuffer());
  let total = 0;
  const filter = ({ name: path, originalSize }: { name: string; originalSize: number }): boolean => {
    if (path.endsWith("/") || UNUSED.test(path)) return false;
    total += originalSize;
    return total <= LARGEST_UNPACKED;
  };
  const fail = (message: string): InputError => new InputError({ file: name, message });
  const contents = await new Promise<Record<string, Uint8Array>>((done, refuse) =>
    unzip(bytes, { filter }, (error, data) =>
      error ? refuse(fail(`This zip cannot be read (${messageOf(error)}). Make it again.`)) : done(data),
    ),
  );
  if (total > LARGEST_UNPACKED)
    throw fail(`It holds over ${LARGEST_UNPACKED / 1e6} MB of tables. Open field.vtu in ParaView.`);
  return Object.entries(contents).map(([path, data]) => [path.replaceAll("\\", "/"), new Blob([data.slice()])]);
}

/** A copy that stays whole when the file on the disk changes. */
async function copyOf(blob: Blob): Promise<Blob> {
  return new Blob([await blob.arrayBuffer()]);
}

async function resultsAmong(files: Files, summaries: string[]): Promise<Opened> {
  if (summaries.length > 1)
    throw new InputError({
      message: `These are ${summaries.length} runs. Open the folder of one, or for a sweep its sweep.html.`,
    });
  const folder = summaries[0].slice(0, -SUMMARY.length);
  const outputs: Files = new Map();
  for (const [path, blob] of files)
    if (path.startsWith(folder)) outputs.set(path.slice(folder.length), await copyOf(blob));
  try {
    const { case: spec } = JSON.parse((await outputs.get(SUMMARY)?.text()) ?? "");
    return { source: { text: formatJson(spec), files: new Map() }, outputs };
  } catch (error) {
    throw new InputError({
      file: summaries[0],
      message: `This is not as Knudsen wrote it (${messageOf(error)}). \`knudsen resume\` writes it again.`,
    });
  }
}

/** A mesh does not say its unit. One that cannot be read is left to the check of its case, which says why. */
async function likelyUnitOf(name: string, mesh: Blob): Promise<string> {
  const bytes = new Uint8Array(await mesh.arrayBuffer());
  try {
    const { points } = restoreMesh(readMesh(name, () => ({ name, bytes })));
    return points.some((value, at) => Math.abs(value - points[at % 3]) > LARGEST_IN_METRES) ? "mm" : "m";
  } catch (error) {
    if (error instanceof InputError) return "m";
    throw error;
  }
}

/** An outline that stays above the axis is taken for half of a round body. The controls can say otherwise. */
async function caseAround(name: string, shape: Blob): Promise<string> {
  const isMesh = isMeshFile(name);
  const isRound = !isMesh && !/[\d.][\s,;]+-[\d.]*[1-9][\d.]*(e[+-]?\d+)?\s*$/im.test(await shape.text());
  const lines = [
    "name: A body",
    "freeStream: { altitude: 120 km, speed: 7.5 km/s }",
    ...(isMesh ? [] : [`domain: ${isRound ? "axisymmetric" : "planar"}`]),
    "bodies:",
    "  - name: body",
    `    ${isMesh ? "mesh" : "outline"}: file`,
    ...(isMesh ? [`    unit: ${await likelyUnitOf(name, shape)}`] : []),
    "    wall: { temperature: 300 K }",
    "time: { relativeError: 2 % }\n",
  ];
  return new CaseText(lines.join("\n")).with(["name"], name).with(["bodies", 0, isMesh ? "mesh" : "outline"], name)
    .text;
}

/** `present` is the text of the case that is open, if one is. */
export async function opened(given: Files, present: string | undefined): Promise<Opened> {
  const all: Files = new Map();
  for (const [path, blob] of given)
    for (const [name, content] of /\.zip$/i.test(path) ? await unzipped(path, blob) : [[path, blob] as const])
      if (!UNUSED.test(name)) all.set(name, content);
  const summaries = [...all.keys()].filter((path) => path === SUMMARY || path.endsWith(`/${SUMMARY}`));
  if (summaries.length > 0) return resultsAmong(all, summaries);
  const files: Files = new Map();
  for (const [path, blob] of all) {
    checkFileSize(blob.size, path);
    files.set(path.replace(/.*\//, ""), await copyOf(blob));
  }
  if (files.has("start.json"))
    throw new InputError({ message: "This run has not finished. `knudsen resume` goes on with it." });
  const names = [...files.keys()];
  if (names.length > 0 && names.every((name) => present?.includes(name))) return { more: files };
  const isNamed = async (name: string): Promise<boolean> =>
    (await Promise.all(texts.map((other) => other !== name && files.get(other)?.text()))).some(
      (text) => typeof text === "string" && text.includes(name),
    );
  const texts = names.filter((name) => /\.(ya?ml|json)$/i.test(name) && !name.endsWith(".schema.json"));
  for (const name of texts) {
    // A file of reactions is YAML too, and the case names it.
    if (await isNamed(name)) continue;
    const text = decodeText(new Uint8Array((await files.get(name)?.arrayBuffer()) ?? []), name);
    files.delete(name);
    return { source: { text: text.replace(/\r\n?/g, "\n"), files } };
  }
  const [name, shape] = [...files].find(([one]) => /\.(stl|obj|csv|tsv|dat|txt|surf)$|^data\./i.test(one)) ?? [];
  if (name !== undefined && shape) return { source: { text: await caseAround(name, shape), files } };
  if (present !== undefined && names.every((one) => /\.(species|vss|ini|tce)$/i.test(one)) && names.length > 0)
    return { more: files };
  throw new InputError({
    file: names[0] ?? [...given.keys()][0],
    message:
      "The page cannot tell what this is. Give it a case, an STL or OBJ mesh, an outline, or a folder or zip of results.",
  });
}
