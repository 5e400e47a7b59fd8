// A case as a link. It travels in the fragment, which browsers do not send to the server.
import { deflateSync, Inflate } from "fflate";
import { InputError } from "../case/errors.js";
import { LIMITS } from "../case/limits.js";
import { base64Pieces, fromBase64 } from "../math/base64.js";
import type { Source } from "./protocol.js";

const PIECE = 1024;
/** Browsers refuse an address of more than one or two million characters. */
const LONGEST_LINK = 1_000_000;
const FILE = "file:";

function packed(bytes: Uint8Array): string {
  const text = [...base64Pieces(deflateSync(bytes, { level: 9 }))].join("");
  return text.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function unpacked(text: string): Blob {
  const bytes = fromBase64(text.replaceAll("-", "+").replaceAll("_", "/"));
  const parts: Uint8Array<ArrayBuffer>[] = [];
  let length = 0;
  const inflater = new Inflate((part) => {
    length += part.length;
    if (length > LIMITS.fileBytes) throw new RangeError("too long");
    parts.push(part.slice());
  });
  for (let at = 0; at < bytes.length; at += PIECE)
    inflater.push(bytes.subarray(at, at + PIECE), at + PIECE >= bytes.length);
  return new Blob(parts);
}

/** There is none if the files are too large. */
export async function linkTo({ text, files }: Source): Promise<string | undefined> {
  const fields = new URLSearchParams({ case: packed(new TextEncoder().encode(text)) });
  for (const [name, blob] of files) {
    if (blob.size > 10 * LONGEST_LINK) return undefined;
    fields.set(`${FILE}${name}`, packed(new Uint8Array(await blob.arrayBuffer())));
  }
  const link = `${location.href.replace(/#.*/, "")}#${fields}`;
  return link.length > LONGEST_LINK ? undefined : link;
}

export async function linkedCase(fields: URLSearchParams): Promise<Source> {
  try {
    const files = [...fields].filter(([key]) => key.startsWith(FILE));
    return {
      text: await unpacked(fields.get("case") ?? "").text(),
      files: new Map(files.map(([key, value]) => [key.slice(FILE.length), unpacked(value)])),
    };
  } catch {
    throw new InputError({ message: "The link is cut short or damaged. Ask for it again." });
  }
}
