// STL files, binary and ASCII. Their normals are not read: the sides of a wall follow from its shape.
import { InputError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { Scanner } from "./scanner.js";
import { FARTHEST, TriangleList, type Triangles } from "./triangles.js";

const HEADER_BYTES = 84;
const TRIANGLE_BYTES = 50;
/** No triangle of an ASCII file is shorter. */
const LEAST_TEXT_BYTES = 39;
const AGAIN = "Copy or export it again.";

export function tooManyTriangles(count: number): string {
  return `The mesh has ${count} triangles or more, and the limit is ${LIMITS.triangles}. Export it coarser, or decimate it.`;
}

function countIn(bytes: Uint8Array): number {
  return new DataView(bytes.buffer, bytes.byteOffset).getUint32(HEADER_BYTES - 4, true);
}

/** Many binary files begin with "solid" too, so their length and their bytes decide. */
function isText(bytes: Uint8Array): boolean {
  if (bytes.length >= HEADER_BYTES && bytes.length === HEADER_BYTES + TRIANGLE_BYTES * countIn(bytes)) return false;
  const start = bytes.subarray(0, 1000);
  return /^\s*(solid|facet)/i.test(new TextDecoder().decode(start)) && !start.some((byte) => byte < 9);
}

function readBinary(bytes: Uint8Array, file: string): Triangles {
  const fail = (message: string): never => {
    throw new InputError({ file, message });
  };
  if (!bytes.subarray(0, 1000).some((byte) => byte < 9) && bytes.length > HEADER_BYTES)
    fail('This is not an STL file: it is text, and does not begin with "solid". Export the model as STL or OBJ.');
  if (bytes.length < HEADER_BYTES) fail(`The file is truncated: it ends within the header of a binary STL. ${AGAIN}`);
  const [count, held] = [countIn(bytes), Math.floor((bytes.length - HEADER_BYTES) / TRIANGLE_BYTES)];
  if (count !== held) {
    const cause = count > held ? "It is truncated, or its triangle count is false" : "Its triangle count is false";
    fail(`The header gives ${count} triangles, and the file holds ${held}. ${cause}. ${AGAIN}`);
  }
  if (count > LIMITS.triangles) fail(tooManyTriangles(count));
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const coordinate = (triangle: number, index: number): number =>
    view.getFloat32(HEADER_BYTES + TRIANGLE_BYTES * triangle + 12 + 4 * index, true);
  for (let triangle = 0; triangle < count; triangle++)
    for (let index = 0; index < 9; index++)
      if (!(Math.abs(coordinate(triangle, index)) <= FARTHEST))
        fail(
          `Triangle ${triangle + 1} has the coordinate ${coordinate(triangle, index)}. Repair the model, and export it again.`,
        );
  const list = new TriangleList();
  const point = (triangle: number, at: number): number =>
    list.point(coordinate(triangle, at), coordinate(triangle, at + 1), coordinate(triangle, at + 2));
  for (let triangle = 0; triangle < count; triangle++)
    list.add(point(triangle, 0), point(triangle, 3), point(triangle, 6));
  return list.finish();
}

/** What can be seen of a long file in a fraction of the time that reading it takes. */
function checkText(bytes: Uint8Array, file: string): void {
  if (!/endsolid[^\n\r]*[\s\p{Cc}]*$/iu.test(new TextDecoder().decode(bytes.subarray(-1000))))
    throw new InputError({ file, message: `The file is truncated: it does not end with "endsolid". ${AGAIN}` });
  if (bytes.length < LEAST_TEXT_BYTES * LIMITS.triangles) return;
  // Of the keywords only "vertex" has an x.
  let vertices = 0;
  for (let at = 0; at < bytes.length; at++) if ((bytes[at] | 32) === 120) vertices++;
  if (vertices > 3 * LIMITS.triangles + LIMITS.listLength)
    throw new InputError({ file, message: tooManyTriangles(LIMITS.triangles + 1) });
}

function readText(bytes: Uint8Array, file: string): Triangles {
  checkText(bytes, file);
  const [scanner, list] = [new Scanner(bytes, file), new TriangleList()];
  let corners: number[] = [];
  const closeFacet = (): void => {
    if (corners.length !== 3) scanner.fail(`A facet has ${corners.length} vertices, and needs 3. ${AGAIN}`);
    list.add(corners[0], corners[1], corners[2]);
    if (list.count > LIMITS.triangles) scanner.fail(tooManyTriangles(list.count));
    corners = [];
  };
  while (scanner.next()) {
    if (scanner.is("vertex"))
      corners.push(list.point(scanner.coordinate(), scanner.coordinate(), scanner.coordinate()));
    else if (scanner.is("normal")) for (let part = 0; part < 3; part++) scanner.nextOnLine();
    else if (scanner.is("endfacet")) closeFacet();
    else if (scanner.is("solid") || scanner.is("endsolid")) {
      if (corners.length > 0) scanner.fail(`A facet has no "endfacet". ${AGAIN}`);
      list.startPart(scanner.restOfLine());
    } else if (scanner.is("color")) scanner.skipLine();
    else if (!(scanner.is("facet") || scanner.is("outer") || scanner.is("loop") || scanner.is("endloop")))
      scanner.fail(`"${scanner.word}" is not a word of STL. The file is damaged. ${AGAIN}`);
  }
  return list.finish();
}

export function readStl(bytes: Uint8Array, file: string): Triangles {
  return isText(bytes) ? readText(bytes, file) : readBinary(bytes, file);
}
