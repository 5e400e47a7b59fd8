import { InputError } from "./errors.js";
import { LIMITS } from "./limits.js";

export function isMeshFile(name: string): boolean {
  return /\.(stl|obj)$/i.test(name);
}

export function checkFileSize(bytes: number, file: string): void {
  const limit = isMeshFile(file) ? LIMITS.meshBytes : LIMITS.fileBytes;
  if (bytes <= limit) return;
  const sizes = `${Math.ceil(bytes / 1e6)} MB, and the limit is ${limit / 1e6} MB`;
  throw new InputError({
    file,
    message: `The file is ${sizes}. Check that it is the right file, or thin out its points.`,
  });
}

export function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // Without a byte-order mark, UTF-16 shows as a zero byte beside the first letter.
  if (bytes.length > 1 && (bytes[0] === 0) !== (bytes[1] === 0)) return bytes[0] === 0 ? "utf-16be" : "utf-16le";
  return "utf-8";
}

/** Whether a file that is not UTF-16 holds bytes that are not UTF-8. */
export function hasLegacyBytes(source: string | Uint8Array): boolean {
  if (typeof source === "string" || encodingOf(source) !== "utf-8") return false;
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(source);
    return false;
  } catch {
    return true;
  }
}

/** Each run of bytes beyond ASCII is UTF-8 if it can be, and else Windows-1252: an old comment spoils no new name. */
function decodeMixed(bytes: Uint8Array): string {
  const [modern, legacy] = [new TextDecoder(), new TextDecoder("windows-1252")];
  // Unless it streams, Node 20 decodes Windows-1252 as Latin-1. Either way a byte gives one character.
  return legacy.decode(bytes, { stream: true }).replace(/[^\p{ASCII}]+/gu, (run, at: number) => {
    const text = modern.decode(bytes.subarray(at, at + run.length));
    return text.includes("\uFFFD") ? run : text;
  });
}

function decodeBytes(bytes: Uint8Array): string {
  return hasLegacyBytes(bytes) && !bytes.includes(0)
    ? decodeMixed(bytes)
    : new TextDecoder(encodingOf(bytes)).decode(bytes);
}

/** Text with "\n" line ends and no byte-order mark. */
export function decodeText(source: string | Uint8Array, file: string): string {
  checkFileSize(source.length, file);
  const text = typeof source === "string" ? source : decodeBytes(source);
  if (text.includes("\0")) {
    throw new InputError({ file, message: "This is not a text file in UTF-8 or UTF-16. Save it as UTF-8 text." });
  }
  return text
    .replace(/^\uFEFF+/, "")
    .replace(/\r\n?/g, "\n")
    .replaceAll("\u00a0", " ")
    .replaceAll("\u001a", "");
}

export interface NumberedLine {
  line: number;
  text: string;
}

/** The lines that hold something once comments are cut, with their numbers. */
export function* contentLines(text: string, comment: RegExp): Generator<NumberedLine> {
  let line = 1;
  let position = 0;
  for (const match of text.matchAll(/[^\n]+/g)) {
    line += match.index - position;
    position = match.index + match[0].length;
    const content = match[0].replace(comment, "").trimEnd();
    if (content !== "") yield { line, text: content };
  }
}
