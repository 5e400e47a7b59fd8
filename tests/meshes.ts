// Meshes for the tests, as lists of triangles of three points each, and the files that hold them.
import { defineCase } from "../src/node.js";

const QUADS = [
  [0, 2, 3, 1],
  [4, 5, 7, 6],
  [0, 1, 5, 4],
  [2, 6, 7, 3],
  [0, 4, 6, 2],
  [1, 3, 7, 5],
];

export const quad = (a, b, c, d) => [
  [a, b, c],
  [a, c, d],
];

/** Its faces are the low and high one across z, then across y, then across x. They face outwards. */
export function brick(low, high) {
  const corner = (index) => [0, 1, 2].map((axis) => ((index >> axis) & 1 ? high : low)[axis]);
  return QUADS.flatMap((face) => quad(...face.map(corner)));
}

export const UNIT_CUBE = brick([0, 0, 0], [1, 1, 1]);
export const flipped = (triangle) => triangle.toReversed();

/** `parts` is a list of triangles, or a table of such lists by name. */
export function textStl(parts) {
  const facet = (triangle) =>
    ` facet normal 0 0 0\n  outer loop\n${triangle.map((point) => `   vertex ${point.join(" ")}\n`).join("")}  endloop\n endfacet\n`;
  return Object.entries(Array.isArray(parts) ? { "": parts } : parts)
    .map(([name, triangles]) => `solid ${name}\n${triangles.map(facet).join("")}endsolid ${name}\n`)
    .join("");
}

export function binaryStl(triangles, { header = "", count = triangles.length } = {}) {
  const bytes = Buffer.alloc(84 + 50 * triangles.length);
  bytes.write(header);
  bytes.writeUInt32LE(count, 80);
  for (const [index, triangle] of triangles.entries())
    for (const [at, value] of triangle.flat().entries()) bytes.writeFloatLE(value, 96 + 50 * index + 4 * at);
  return bytes;
}

export const objOf = (polygons) =>
  polygons
    .map(
      (points) =>
        `${points.map((point) => `v ${point.join(" ")}\n`).join("")}f ${points.map((_, at) => at - points.length).join(" ")}\n`,
    )
    .join("");

/** A case whose files are given by name. */
export const withMeshes = (input, files) =>
  defineCase(input, { readFile: (name) => ({ name, bytes: Buffer.from(files[name]) }) });
