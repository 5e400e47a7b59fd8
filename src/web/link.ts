// A case as a link. It travels in the fragment, which browsers do not send to the server.
import { deflateSync, Inflate } from "fflate";
import { InputError } from "../case/errors.js";
import { LIMITS } from "../case/limits.js";
import { base64Pieces } from "../math/base64.js";

const PREFIX = "#case=";
const PIECE = 1024;

export function linkTo(text: string): string {
  const packed = [...base64Pieces(deflateSync(new TextEncoder().encode(text), { level: 9 }))].join("");
  return `${location.href.replace(/#.*/, "")}${PREFIX}${packed.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** The case in the page's address, if it has one. */
export function linkedCase(): string | undefined {
  if (!location.hash.startsWith(PREFIX)) return undefined;
  try {
    const packed = Uint8Array.from(
      atob(location.hash.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/")),
      (character) => character.charCodeAt(0),
    );
    const decoder = new TextDecoder();
    let text = "";
    const inflater = new Inflate((bytes) => {
      text += decoder.decode(bytes, { stream: true });
      if (text.length > LIMITS.fileBytes) throw new RangeError("too long");
    });
    for (let at = 0; at < packed.length; at += PIECE)
      inflater.push(packed.subarray(at, at + PIECE), at + PIECE >= packed.length);
    return text;
  } catch {
    throw new InputError({ message: "The link is cut short or damaged. Ask for it again." });
  }
}
