import { checkFileSize, encodingOf, isMeshFile } from "../decode.js";
import { InputError } from "../errors.js";
import type { FileReader, StoredMesh } from "../types.js";
import { readObj } from "./obj.js";
import { readStl } from "./stl.js";
import { storeMesh } from "./triangles.js";

/** A shell's redirection on Windows saves text as UTF-16. A binary STL may start with anything but such a keyword. */
function inUtf8(bytes: Uint8Array, isObj: boolean): Uint8Array {
  const encoding = encodingOf(bytes);
  if (encoding === "utf-8") return bytes;
  const decoder = new TextDecoder(encoding);
  const isText = isObj || /^\s*solid.*facet/is.test(decoder.decode(bytes.subarray(0, 2000)));
  return isText ? new TextEncoder().encode(decoder.decode(bytes)) : bytes;
}

/** `name` is as the case gives it. */
export function readMesh(name: string, readFile: FileReader): StoredMesh {
  if (!isMeshFile(name))
    throw new InputError({ message: "A mesh is a file that ends in .stl or .obj. Export the model as one of those." });
  const { name: file, bytes } = readFile(name);
  checkFileSize(bytes.length, file);
  if (bytes.length === 0) throw new InputError({ file, message: "The file is empty. Export the model again." });
  const isObj = /\.obj$/i.test(name);
  const mesh = (isObj ? readObj : readStl)(inUtf8(bytes, isObj), file);
  if (mesh.corners.length === 0)
    throw new InputError({
      file,
      message: "The mesh is empty: it has no triangles. The file may be truncated. Export the model's surfaces again.",
    });
  return storeMesh(mesh, name.replace(/.*[/\\]/, ""));
}
